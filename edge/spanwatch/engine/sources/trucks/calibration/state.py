"""The state of calibration, which is stored as a part of the scale's."""

from dataclasses import dataclass, field

from spanwatch.engine.sources.trucks.calibration.timing import LaneLag
from spanwatch.engine.stream.batches import RoadwayState
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.structure.calibration import Calibration


@dataclass(slots=True)
class GapFillerState:
    """The stored state of a gap filler."""

    roadway: RoadwayState = field(default_factory=RoadwayState)
    unconfirmed: Stretch | None = None
    """The stretch, by the gauge's clock, that has been filled and that the gauge may yet send."""
    lead_ns: int = 0
    """How far the gauge's clock is ahead of the scale's."""
    gauge_end_ns: int | None = None
    heard_ns: int | None = None
    """The scale's time when the gauge's data reached `gauge_end_ns`."""


@dataclass(slots=True)
class MatchingState:
    """The stored state of the matcher, with each lane's lag."""

    settings: str = ""
    """The configured offset and distances that the lags hold for, as JSON."""
    timings: dict[str, LaneLag] = field(default_factory=dict)
    offset_ns: int = 0
    """How far the gauges' clock is ahead of the scale's, by the lane with the most trucks."""
    clear_ns: int | None = None
    """When the trucks so far have left the bridge, by the gauges' clock."""


@dataclass(slots=True)
class PairingState:
    """The stored state of the matcher, and of each virtual gauge's calibration and gap filler."""

    matching: MatchingState = field(default_factory=MatchingState)
    calibrations: dict[str, Calibration] = field(default_factory=dict)
    stand_ins: dict[str, GapFillerState] = field(default_factory=dict)
