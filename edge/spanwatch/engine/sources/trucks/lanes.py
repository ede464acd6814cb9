"""Watch each lane of a scale for a silence while the others flow."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from spanwatch.base.arrays import Flags, Integers
from spanwatch.base.times import HOUR_NS, iso
from spanwatch.config import WIM
from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.sources.faults import Faults, note_cause
from spanwatch.engine.sources.trucks.outages import Silences
from spanwatch.engine.wording import listed
from spanwatch.methods.traffic.crossing import ALWAYS_NS
from spanwatch.methods.traffic.event_rate import (
    LONGEST_SILENCE_NS,
    OUTAGE_EVENTS,
    TICK_NS,
    EventRate,
    SilenceRule,
)
from spanwatch.methods.traffic.vehicles import MOST_LANES, Vehicles, lane_name

_LEAST_SHARE = 0.02  # of the records. A rarer label may be a misreading, or a hard shoulder.
_LONGEST_LAG_NS = 2 * HOUR_NS

LANE_SILENT = AlertWording(
    "lane_silent",
    SENSOR_FAULT,
    "warning",
    "The scale has had no record from {lanes} since {since}, while other traffic went on. This time is not "
    "observed. Check its sensors. If it is closed for long, run `spanwatch replace-gauge` for wim.",
)
LANES_BACK = AlertWording("lanes_back", SENSOR_FAULT, None, "Every lane of the scale sends records again.")


@dataclass(slots=True)
class LaneActivity:
    """When one lane last had a record, and how often it has one."""

    last_ns: int
    last_number: int = 0
    """The place of its latest record among those of all lanes."""
    records: int = 0
    rate: EventRate = field(default_factory=EventRate)
    lag_ns: int = 0
    """The longest that its records have come after those of the others, as when it sends its own batches."""
    overdue_from_ns: int | None = None
    """The start of the hour that was open when its present silence became a rare one."""
    is_silent: bool = False

    @property
    def is_watched(self) -> bool:
        return self.records >= _LEAST_SHARE * self.last_number


@dataclass(slots=True)
class LanesState:
    """The stored state of the watch on the lanes."""

    lanes: dict[str, LaneActivity] = field(default_factory=dict)
    records: int = 0
    latest_ns: int | None = None
    lost_until_ns: int = -ALWAYS_NS
    """The end of the latest hour in which a lane was silent."""


class LaneDoubts(NamedTuple):
    """What was known of the lanes at each of some records."""

    from_ns: Integers
    """The start of the first hour that a lane's silence may cost, or ALWAYS_NS."""
    is_lost: Flags
    """Whether a lane has proved silent in the record's hour. The time since `from_ns` is then unobserved."""

    @classmethod
    def of(cls, doubts: list[tuple[int, bool]]) -> Self:
        return cls(*map(np.array, zip(*doubts, strict=True)))


class LaneWatch:
    """Raises and clears the fault of a silent lane, and says which hours it costs."""

    def __init__(
        self, state: LanesState, faults: Faults, rule: SilenceRule, outputs: list[StageOutput]
    ) -> None:
        self._state, self._faults, self._rule, self._outputs = state, faults, rule, outputs

    @property
    def silences(self) -> dict[str, Silences]:
        """How the silences of each watched lane are judged."""
        lanes = self._state.lanes.items()
        return {way: Silences(self._rule, lane.rate) for way, lane in lanes if lane.is_watched}

    def follow(self, vehicles: Vehicles) -> Iterator[tuple[Vehicles, LaneDoubts]]:
        """Add records that follow on from the last ones. The lanes are judged at the first of each tick.

        Yields the records in parts that end before each finding, so that all alerts keep their order.
        """
        state, start, doubts = self._state, 0, list[tuple[int, bool]]()
        doubt = self._doubt(state.latest_ns or 0)
        for time_ns, way in zip(vehicles.times_ns.tolist(), vehicles.ways.tolist(), strict=True):
            latest_ns, state.latest_ns = time_ns if state.latest_ns is None else state.latest_ns, time_ns
            is_back = self._hear(way, time_ns)
            is_due = is_back or time_ns // TICK_NS != latest_ns // TICK_NS
            if is_due and (finding := self._judge(time_ns, latest_ns, is_back=is_back)):
                if doubts:
                    yield vehicles[start : start + len(doubts)], LaneDoubts.of(doubts)
                start, doubts = start + len(doubts), []
                self._report(finding)
            if is_due or doubt[0] < ALWAYS_NS:  # this may be the record that was overdue
                doubt = self._doubt(time_ns)
            doubts.append(doubt)
        yield vehicles[start:] if start else vehicles, LaneDoubts.of(doubts)

    def note_late(self, vehicles: Vehicles) -> None:
        """Add late records, which show that their lanes work, though behind the others."""
        latest_ns = self._state.latest_ns
        for time_ns, way in zip(vehicles.times_ns.tolist(), vehicles.ways.tolist(), strict=True):
            if latest_ns and (lane := self._state.lanes.get(way)) and time_ns > lane.last_ns:
                lane.lag_ns = min(max(lane.lag_ns, latest_ns - time_ns), _LONGEST_LAG_NS)
                if self._hear(way, time_ns) and (finding := self._judge(latest_ns, latest_ns, is_back=True)):
                    self._report(finding)

    def forget_lanes(self, clearing: Finding) -> None:
        """Learn the lanes anew, so that one which is gone is no longer awaited."""
        self._state.lanes, self._state.records = {}, 0
        if "lane" in self._faults:
            self._report(clearing)

    def forget_times(self) -> None:
        self._state.latest_ns, self._state.lost_until_ns = None, -ALWAYS_NS
        for lane in self._state.lanes.values():
            lane.last_ns, lane.overdue_from_ns = -ALWAYS_NS, None

    def _hear(self, way: str, time_ns: int) -> bool:
        """Add a lane's record, and return whether that lane was silent."""
        state = self._state
        state.records += 1
        if not (lane := state.lanes.get(way)):
            if len(state.lanes) == MOST_LANES:
                return False
            lane = state.lanes[way] = LaneActivity(time_ns)
        if time_ns // TICK_NS > lane.last_ns // TICK_NS:
            self._rule.learn(lane.rate, lane.last_ns, time_ns)
        was_silent, lane.is_silent, lane.overdue_from_ns = lane.is_silent, False, None
        lane.last_ns, lane.last_number, lane.records = time_ns, state.records, lane.records + 1
        return was_silent

    def _judge(self, time_ns: int, latest_ns: int, *, is_back: bool) -> Finding | None:
        """Judge the lanes at a record, which has come after one at `latest_ns`. Returns any change."""
        state, has_changed = self._state, is_back
        for lane in state.lanes.values():
            if lane.last_ns == -ALWAYS_NS:  # the clock has been set
                lane.last_ns = time_ns
            # Most lanes have only just had a record. An hour that ends must still wait for one that has not.
            is_awaited = lane.last_ns < max(time_ns - TICK_NS, _hour_of(time_ns))
            if is_awaited and not lane.is_silent and lane.is_watched:
                has_changed |= self._judge_lane(lane, time_ns, latest_ns)
        if has_changed or "lane" in self._faults:
            state.lost_until_ns = _hour_of(time_ns) + HOUR_NS
        return self._finding(time_ns) if has_changed else None

    def _finding(self, time_ns: int) -> Finding:
        if not (silent := {way: lane for way, lane in sorted(self._state.lanes.items()) if lane.is_silent}):
            return LANES_BACK.at(time_ns, WIM)
        since = iso(min(lane.last_ns for lane in silent.values()))
        return LANE_SILENT.at(time_ns, WIM, lanes=listed(map(lane_name, silent)), since=since)

    def _report(self, finding: Finding) -> None:
        self._outputs.append(note_cause(self._faults, "lane", finding))

    def _judge_lane(self, lane: LaneActivity, time_ns: int, latest_ns: int) -> bool:
        """Note whether a lane is overdue, and return True if it has only now proved silent.

        For that, both the time and the others' records must be too long a run. Time alone would take a
        holiday for a fault, and records alone a convoy.
        """
        if lane.overdue_from_ns is None:
            if time_ns - lane.last_ns <= self._rule.overdue_ns(lane.rate, lane.last_ns):
                return False
            lane.overdue_from_ns = _hour_of(latest_ns)
        others_share = 1 - lane.records / (lane.last_number + 1)
        is_passed_over = (self._state.records - lane.last_number) * -math.log(others_share) > OUTAGE_EVENTS
        lane.is_silent = is_passed_over and self._rule.is_outage(
            lane.rate, lane.last_ns, time_ns - lane.lag_ns
        )
        return lane.is_silent

    def _doubt(self, time_ns: int) -> tuple[int, bool]:
        """One record's part of `LaneDoubts`."""
        is_lost, hour_ns = time_ns < self._state.lost_until_ns, _hour_of(time_ns)
        overdue_ns = (lane.overdue_from_ns for lane in self._state.lanes.values())
        from_ns = min((ns for ns in overdue_ns if ns is not None), default=hour_ns if is_lost else ALWAYS_NS)
        return max(from_ns, hour_ns - LONGEST_SILENCE_NS), is_lost


def _hour_of(time_ns: int) -> int:
    return time_ns - time_ns % HOUR_NS
