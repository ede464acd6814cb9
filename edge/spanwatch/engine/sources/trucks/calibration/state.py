"""The state of calibration, which is stored as a part of the scale's."""

from dataclasses import dataclass, field

from spanwatch.engine.sources.trucks.calibration.timing import LaneLag
from spanwatch.engine.sources.trucks.roadway import RoadwayState
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.structure.calibration import Calibration


@dataclass(slots=True)
class GapFillerState:
    roadway: RoadwayState = field(default_factory=RoadwayState)
    unconfirmed: Stretch | None = None
    """It has stood in for this time of the gauge's, which that may yet send."""
    lead_ns: int = 0
    """Of that time over the scale's."""
    gauge_end_ns: int | None = None
    heard_ns: int | None = None
    """The scale's time when the gauge's data came as far as that."""


@dataclass(slots=True)
class MatchingState:
    settings: str = ""
    timings: dict[str, LaneLag] = field(default_factory=dict)
    offset_ns: int = 0
    """How far the gauges' clock is ahead, by the lane that has shown it most often."""
    clear_ns: int | None = None
    """When the trucks so far have left the bridge, by that clock."""


@dataclass(slots=True)
class PairingState:
    matching: MatchingState = field(default_factory=MatchingState)
    calibrations: dict[str, Calibration] = field(default_factory=dict)
    stand_ins: dict[str, GapFillerState] = field(default_factory=dict)
