"""What is stored of the scale."""

from dataclasses import dataclass, field
from typing import Any

from spanwatch.engine.sources.faults import Faults
from spanwatch.engine.sources.trucks.arrivals import ArrivalsState
from spanwatch.engine.sources.trucks.calibration.state import PairingState
from spanwatch.engine.sources.trucks.calibration.waitlist import Waitlist
from spanwatch.engine.sources.trucks.coverage import Coverage
from spanwatch.engine.sources.trucks.health import WimHealthState
from spanwatch.engine.sources.trucks.lanes import LanesState
from spanwatch.engine.sources.trucks.logbook import LogbookState
from spanwatch.engine.sources.trucks.overloads import Overloads
from spanwatch.engine.state import StateFormat, add_fields
from spanwatch.engine.stream.batches import RoadwayState
from spanwatch.engine.stream.losses import UnreadMessages
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.traffic.estimates import Estimator


@dataclass(slots=True)
class ScaleState:
    """The scale's stored state, with that of each of its stages."""

    totals: dict[str, dict[str, int]] = field(default_factory=dict)
    """Some measures of the daily census, summed over all time."""
    maintenance: Maintenance | None = None
    withheld: list[Stretch] = field(default_factory=list)
    """The latest maintenances that are over. A backlog may still hold their records."""
    faults: Faults = field(default_factory=dict)
    overloads: Overloads = field(default_factory=Overloads)
    health: WimHealthState = field(default_factory=WimHealthState)
    counting: Coverage = field(default_factory=Coverage)
    lanes: LanesState = field(default_factory=LanesState)
    queue: ArrivalsState = field(default_factory=ArrivalsState)
    roadway: RoadwayState = field(default_factory=RoadwayState)
    waitlist: Waitlist = field(default_factory=Waitlist)
    pairing: PairingState = field(default_factory=PairingState)
    estimator: Estimator = field(default_factory=Estimator)
    losses: UnreadMessages = field(default_factory=UnreadMessages)
    logbook: LogbookState = field(default_factory=LogbookState)

    @property
    def latest_ns(self) -> int:
        """The time of the latest counted record or, before there is one, of the latest message."""
        return (self.queue.station_ns or 0) if self.counting.end_ns is None else self.counting.end_ns


def _rename_signs(state: dict[str, Any]) -> None:
    state["health"] = state.pop("signs")


def _learn_silences(state: dict[str, Any]) -> None:
    del state["counting"]["usual_quiet_ns"]


def _summarise_overloads(state: dict[str, Any]) -> None:
    del state["overload"]


def _keep_outages_whole(state: dict[str, Any]) -> None:
    """Only the holes stay open, since a log could not tell which records have filled the rest."""
    coverage = state["counting"]
    coverage["outages"] = [{"from_ns": start, "until_ns": end} for start, end in coverage.pop("holes")]


SCALE_STATE = StateFormat(
    ScaleState,
    _rename_signs,
    _learn_silences,
    add_fields,
    _summarise_overloads,
    _keep_outages_whole,
    add_fields,
)
