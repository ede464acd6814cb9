"""The station's configuration. The descriptions of the keys are the text of docs/configuration.md."""

from spanwatch.config.bridge import Bridge, PlateGirder
from spanwatch.config.channel import Channel
from spanwatch.config.condition import Condition, Element
from spanwatch.config.corrosion import Corrosion, Loss, Recoating
from spanwatch.config.detail import Curve, Detail, Uncertainty
from spanwatch.config.limit_state import LimitState, LiveVariable
from spanwatch.config.logger import Logger
from spanwatch.config.section import Bars, Section, Stirrups, Tendons
from spanwatch.config.station import Broker, Log, Metrics, Station
from spanwatch.config.structure import Deck, Effect
from spanwatch.config.table import Table
from spanwatch.config.traffic import WIM, Lane, Legal, Wim
from spanwatch.config.whole import Config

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
