"""The station's configuration. The descriptions of the keys are the text of docs/configuration.md."""

from spanwatch.config.bridge import Bridge, PlateGirder
from spanwatch.config.channel import ChannelConfig
from spanwatch.config.condition import ConditionConfig, ElementConfig
from spanwatch.config.corrosion import CorrosionConfig, Loss, Recoating
from spanwatch.config.detail import Curve, Detail, FactorChange, Uncertainty
from spanwatch.config.heavy_vehicles import HeavyVehicles
from spanwatch.config.limit_state import LimitStateConfig, LiveVariable
from spanwatch.config.logger import Logger
from spanwatch.config.root import Config
from spanwatch.config.section import Bars, Section, Stirrups, Tendons
from spanwatch.config.station import Broker, Era, Log, Metrics, Station, Upstream
from spanwatch.config.structure import Deck, EffectConfig
from spanwatch.config.table import Table
from spanwatch.config.traffic import WIM, Lane, Legal, Wim

__all__ = [
    "WIM",
    "Bars",
    "Bridge",
    "Broker",
    "ChannelConfig",
    "ConditionConfig",
    "Config",
    "CorrosionConfig",
    "Curve",
    "Deck",
    "Detail",
    "EffectConfig",
    "ElementConfig",
    "Era",
    "FactorChange",
    "HeavyVehicles",
    "Lane",
    "Legal",
    "LimitStateConfig",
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
    "Upstream",
    "Wim",
]
