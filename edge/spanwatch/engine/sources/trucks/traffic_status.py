"""The scale's part of the status."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import DAY_NS, SECOND_NS, iso_or_none
from spanwatch.config import WIM, Config, Lane
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.sources.notes import IN_THE_FUTURE
from spanwatch.engine.sources.trucks.loading import lane_of
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.methods.traffic.screening import RULES
from spanwatch.methods.traffic.vehicles import ASSUMED_SPEED_KMH, CAUTIOUS_SPEED_KMH, lane_name, way_of

_RECORDS_FOR_EVERY_LANE = 200

RULES_SKIPPED = NoteWording(
    "rules_skipped",
    "information",
    "These rules were skipped, for so many trucks that lack their field: {rules}.",
)
SPEED_ASSUMED = NoteWording(
    "speed_assumed",
    "information",
    f"A truck without a credible speed is taken to drive at {ASSUMED_SPEED_KMH:g} km/h, "
    f"with the impact of {CAUTIOUS_SPEED_KMH:g} km/h.",
)
ESTIMATED = NoteWording(
    "damage_estimated",
    "information",
    "{records} rejected records may be trucks, so their damage is estimated.",
)
PARTLY_READ = NoteWording(
    "record_partly_read",
    "information",
    "Not every record could be read in full. The latest problem was in {problem}",
)
_AS_IF = "{trucks} trucks count as if alone on the bridge, since they "
COUNTED_ALONE = {
    "late": NoteWording(
        "late_trucks",
        "caution",
        "{trucks} trucks came too late to be added to the others on the bridge. ",
        "Check the scale's clock and link, or raise reorder_s.",
    ),
    "mistimed": NoteWording(
        "mistimed_trucks", "caution", _AS_IF, "had a wild time. Check the scale's clock."
    ),
    "coarse": NoteWording(
        "colliding_trucks",
        "information",
        _AS_IF,
        "found no room, or lay inside the one ahead. Give times to 0.1 s, and lanes.",
    ),
}
REUSED_IDS = NoteWording(
    "reused_ids",
    "information",
    "{records} records had the id of another, and were left out as repeats. "
    "If they were other vehicles, have the scale give each its own id.",
)
LOSING_TRUCKS = NoteWording(
    "scale_lost_trucks",
    "information",
    "For {seconds:duration} the scale was losing trucks. That time is a gap.",
)
TOO_OLD = NoteWording(
    "records_too_old",
    "information",
    "{records} records came for times that were counted before, and were left out.",
)
MOSTLY_GAPS = NoteWording(
    "mostly_gaps",
    "information",
    "Its records span {elapsed_s:duration}, of which {observed_s:duration} count as observed. "
    "A time without a record is a gap if the traffic makes it improbable, which now takes "
    "{max_quiet_s:duration}. For a regular closure, set max_quiet_s in [wim].",
)
UNKNOWN_LANE = NoteWording(
    "unknown_lane", "information", "{records} records of {lane} fit no [[lane]], and took the largest share."
)
SHARED_LANE = NoteWording(
    "lanes_share_a_table",
    "doubt",
    "{lanes} took the share of one [[lane]], so the damage may be far too low. "
    "Give each its own, with direction.",
)
EMPTY_LANE = NoteWording(
    "lane_without_records",
    "doubt",
    "No record has come from {lane}. Check its sensor, and its name in [[lane]].",
)


@dataclass(frozen=True, slots=True)
class FrontAxles:
    """One lane's mean front axle in kN."""

    reference: float | None
    latest: float


@dataclass(frozen=True, slots=True)
class TrafficStatus:
    """What the scale has weighed and left out. docs/status.md describes the fields."""

    records: int
    accepted: int
    rejected: dict[str, int]
    estimated: int
    skipped: dict[str, int]
    overloaded: int | None
    counted_alone: int
    duplicates: int
    late_records: int
    observed_seconds: float
    gaps: int
    trucks_per_day: float | None
    steering_kn: dict[str, FrontAxles]
    last_data: str | None
    notes: list[Note]


def traffic_status(scale: WimSensor, config: Config) -> TrafficStatus:
    """The status of a scale that has released what it could."""
    state, verdicts = scale.state, scale.total("verdict")
    observed_ns = state.counting.observed_ns
    observed_trucks = verdicts["accepted"] - scale.total("unobserved").total()
    return TrafficStatus(
        records=verdicts.total(),
        accepted=verdicts["accepted"],
        rejected=dict.fromkeys(RULES, 0) | {why: n for why, n in verdicts.items() if why != "accepted"},
        estimated=scale.total("estimated").total(),
        skipped=dict(scale.total("skipped")),
        overloaded=scale.total("overloaded").total() if any(config.wim.legal_limits) else None,
        counted_alone=scale.total("alone").total(),
        duplicates=state.queue.duplicates,
        late_records=state.queue.too_old,
        observed_seconds=observed_ns / SECOND_NS,
        gaps=state.counting.gaps,
        trucks_per_day=observed_trucks * DAY_NS / observed_ns if observed_ns else None,
        steering_kn={
            way: FrontAxles(config.wim.steering_kn or lane.reference_kn, lane.latest_kn)
            for way, lane in sorted(state.health.steering.items())
            if lane.latest_kn
        },
        last_data=iso_or_none(scale.last_data_ns),
        notes=list(_notes(scale, config)),
    )


def _notes(scale: WimSensor, config: Config) -> Iterator[Note]:
    queue, coverage = scale.state.queue, scale.state.counting
    skipped, alone = scale.total("skipped"), scale.total("alone")
    if skipped:
        yield RULES_SKIPPED(WIM, rules=[f"{rule} ({count})" for rule, count in skipped.items()])
    if skipped["speed"]:
        yield SPEED_ASSUMED(WIM)
    if estimated := scale.total("estimated").total():
        yield ESTIMATED(WIM, records=estimated)
    if queue.problem:
        yield PARTLY_READ(WIM, problem=queue.problem)
    yield from (wording(WIM, trucks=alone[why]) for why, wording in COUNTED_ALONE.items() if alone[why])
    if queue.differing:
        yield REUSED_IDS(WIM, records=queue.differing)
    if coverage.failed_ns:
        yield LOSING_TRUCKS(WIM, seconds=coverage.failed_ns / SECOND_NS)
    if queue.too_old:
        yield TOO_OLD(WIM, records=queue.too_old)
    if config.lanes and config.effects:
        yield from _on_lanes(scale.total("lane_records"), config.lanes)
    if scale.is_in_the_future:
        yield IN_THE_FUTURE(WIM)
    elapsed_ns = 0 if coverage.end_ns is None else coverage.end_ns - (coverage.first_ns or 0)
    if elapsed_ns > 2 * coverage.observed_ns:
        elapsed_s, observed_s = elapsed_ns / SECOND_NS, coverage.observed_ns / SECOND_NS
        yield MOSTLY_GAPS(WIM, elapsed_s=elapsed_s, observed_s=observed_s, max_quiet_s=scale.max_quiet_s)


def _on_lanes(records: Counter[str], lanes: list[Lane]) -> Iterator[Note]:
    for way, count in records.items():
        if lane_of(way, lanes) is None:
            yield UNKNOWN_LANE(WIM, records=count, lane=lane_name(way))
    for number, lane in enumerate(lanes):
        ways = [way for way in records if lane_of(way, lanes) == number]
        if len(ways) > 1:
            yield SHARED_LANE(WIM, lanes=" and ".join(map(lane_name, ways)))
        elif not ways and records.total() >= _RECORDS_FOR_EVERY_LANE:
            yield EMPTY_LANE(WIM, lane=lane_name(way_of(lane.direction, lane.name)))
