"""What is stored of a channel."""

from dataclasses import dataclass, field
from typing import Any

from spanwatch.config import ChannelConfig
from spanwatch.engine.alerts import Finding
from spanwatch.engine.sources.faults import Faults
from spanwatch.engine.sources.source import drop_repairs
from spanwatch.engine.sources.strain.compensation import CompensationState
from spanwatch.engine.sources.strain.counting import CountingState
from spanwatch.engine.sources.strain.neighbours import Reference
from spanwatch.engine.sources.strain.screening import ScreeningState
from spanwatch.engine.sources.strain.tracing import TracingState
from spanwatch.engine.state import StateFormat, add_fields
from spanwatch.engine.stream.digests import SampleDigests
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.position import Position
from spanwatch.engine.stream.sample_rate import OverdueReadings, WrongRate


@dataclass(slots=True)
class ChannelState:
    """A channel's stored state, with that of each of its stages."""

    settings: ChannelConfig
    generation: int = 1
    fitted_ns: int | None = None
    """When the gauge was last replaced or rescaled, if ever."""
    settings_changed_ns: int | None = None
    scale_is_in_question: bool = False
    """Whether its scale has changed without anyone saying if that applies to the past."""
    rejected: int = 0
    maintenance: Maintenance | None = None
    faults: Faults = field(default_factory=dict)
    clock_doubted_ns: int = 0
    """When its clock last showed a fault."""
    uncleared: dict[str, Finding] = field(default_factory=dict)
    """The clearing of each overstress that ended while the gauge was failing, by detail."""
    references: dict[str, Reference] = field(default_factory=dict)
    calibration_ratios: dict[int, float] = field(default_factory=dict)
    """Its stress over that predicted from weighed trucks, in each generation that calibrated an effect."""
    wrong_rates: list[WrongRate] = field(default_factory=list)
    position: Position = field(default_factory=Position)
    backlog: OverdueReadings = field(default_factory=OverdueReadings)
    screening: ScreeningState = field(default_factory=ScreeningState)
    tracing: TracingState = field(default_factory=TracingState)
    temperatures: CompensationState = field(default_factory=CompensationState)
    counting: CountingState = field(default_factory=CountingState)
    digests: SampleDigests = field(default_factory=SampleDigests)


def _migrate_from_version_3(state: dict[str, Any]) -> None:
    """It had only its last value, four verdicts fewer before the faults, and a shorter baseline."""
    position = state["position"]
    last_value = position.pop("last_value")
    position["last_values"] = [last_value] if position["last_start_ns"] else []
    detector, baseline = state["screening"]["detector"], state["counting"]["baseline"]
    if detector and detector[4]:
        detector[4] += 4
    if baseline:
        baseline[5:5] = [0.0] * 9


CHANNEL_STATE = StateFormat(ChannelState, drop_repairs, add_fields, _migrate_from_version_3)
