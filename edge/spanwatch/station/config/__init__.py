"""The station's configuration. The descriptions of the keys are the text of docs/configuration.md."""

from spanwatch.station.config.bridge import Bridge, PlateGirder
from spanwatch.station.config.channel import Channel
from spanwatch.station.config.condition import Condition, Element
from spanwatch.station.config.corrosion import Corrosion, Loss, Recoating
from spanwatch.station.config.detail import Curve, Detail, Uncertainty
from spanwatch.station.config.limit_state import LimitState, LiveVariable
from spanwatch.station.config.logger import Logger
from spanwatch.station.config.section import Bars, Section, Stirrups, Tendons
from spanwatch.station.config.station import Broker, Log, Metrics, Station
from spanwatch.station.config.structure import Deck, Effect
from spanwatch.station.config.table import Table
from spanwatch.station.config.traffic import WIM, Lane, Legal, Wim
from spanwatch.station.config.whole import Config

__all__ = [
    "WIM",
    "Bars",
    "Bridge",
    "Broker",
    "Channel",
    "Condition",
    "Config",
    "Corrosion",
    "Curve",
    "Deck",
    "Detail",
    "Effect",
    "Element",
    "Lane",
    "Legal",
    "LimitState",
    "LiveVariable",
    "Log",
    "Logger",
    "Loss",
    "Metrics",
    "PlateGirder",
    "Recoating",
    "Section",
    "Station",
    "Stirrups",
    "Table",
    "Tendons",
    "Uncertainty",
    "Wim",
]
