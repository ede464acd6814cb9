"""The time in which the scale was working. It sends nothing between vehicles, so only its records tell."""

from bisect import bisect, insort
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.base.times import HOUR_NS
from spanwatch.engine import clock
from spanwatch.engine.sources.trucks.lanes import LaneDoubts
from spanwatch.engine.sources.trucks.outages import ALL_LANES, Outage, Silences, union, without
from spanwatch.engine.stream.batches import Step
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.traffic.crossing import ALWAYS_NS
from spanwatch.methods.traffic.event_rate import TICK_NS, EventRate, SilenceRule
from spanwatch.methods.traffic.vehicles import SLACK_NS, Vehicles

OUTAGES_KEPT = 1000
_QUIET_KEPT = 50


@dataclass(slots=True)
class ObservedHour:
    """What an hour has added to the scale's totals."""

    observed_ns: int = 0
    trucks: int = 0


@dataclass(slots=True)
class Coverage:
    """The stretches of time that the scale has observed, and the gaps between them."""

    first_ns: int | None = None
    end_ns: int | None = None
    """The time of the latest record."""
    observed_ns: int = 0
    records: int = 0
    gaps: int = 0
    failed_ns: int = 0
    """The total time in which the scale was losing trucks."""
    failing_since_ns: int | None = None
    astray_ns: int | None = None
    """The time of the latest record that lay outside all known time."""
    rate: EventRate = field(default_factory=EventRate)
    latest_hours: dict[int, ObservedHour] = field(default_factory=dict)
    """The hours that a lane's silence may yet cost, by their start."""
    lacks_a_lane: bool = False
    """Whether a lane has been silent in the hour of the latest record."""
    outages: list[Outage] = field(default_factory=list)
    """The latest gaps and rare silences that late records may fill, in order."""
    blind: list[Stretch] = field(default_factory=list)
    """The stretches in which records may have been lost. The silence around each is a gap, however short."""

    def advance(
        self, times_ns: Integers, is_truck: Flags, is_failing: Flags, lanes: LaneDoubts, rule: SilenceRule
    ) -> list[Step]:
        """Add records from `end_ns` on, and return their steps. A failing scale's time is not observed."""
        steps = []
        changes = np.diff([times_ns // HOUR_NS, is_failing, *lanes], prepend=0).any(axis=0)
        for start, end in runs(np.cumsum(changes)):
            times, trucks = times_ns[start:end], int(is_truck[start:end].sum())
            before = np.append(self._begin_at(int(times[0])), times[:-1])
            doubted_ns = None if lanes.from_ns[start] == ALWAYS_NS else int(lanes.from_ns[start])
            if lanes.is_lost[start]:
                steps += self._lose_hours(doubted_ns or 0, times, trucks)
            else:
                own = self._end_lost_hours(int(before[0]))
                if is_failing[start]:
                    own += self._fail(int(before[0]), times, trucks)
                else:
                    own += self._observe(before, times, own[0].until_ns if own else int(before[0]), rule)
                    self._latest_hour(int(times[0])).trucks += trucks
                steps += (step._replace(doubted_from_ns=doubted_ns) for step in own)
                oldest_ns = min(int(times[0]), int(lanes.from_ns[start])) - HOUR_NS
                self.latest_hours = {ns: hour for ns, hour in self.latest_hours.items() if ns > oldest_ns}
            self.end_ns, self.records = int(times[-1]), self.records + len(times)
            self.blind = [stretch for stretch in self.blind if stretch[1] > self.end_ns]
        return steps

    def fill(
        self, late: Vehicles, is_failing: Flags, silences: Mapping[str, Silences], withheld: list[Stretch]
    ) -> list[Stretch]:
        """Add late records in time order, and return the time that they show to have been observed."""
        observed, first_ns = list[Stretch](), self.first_ns or 0
        if is_earlier := late.times_ns[0] < first_ns:
            if not self.outages or self.outages[0].from_ns >= first_ns:
                self.outages.insert(0, Outage(first_ns, first_ns + SLACK_NS + 1, {ALL_LANES: []}))
            self.first_ns = int(late.times_ns[0])
            self.outages[0].from_ns = self.first_ns - SLACK_NS - 1
        for outage, own in self.by_outage(late.times_ns):
            self.gaps -= len(before := outage.unobserved)
            if is_earlier and outage is self.outages[0]:
                hole = int(late.times_ns[0]), first_ns
                outage.add_hole(hole, silences, withheld)
                before = union([*before, hole])
            elif not outage.holes:
                outage.add_hole(before[0], silences, withheld)
            outage.fill(late[own], is_failing[own], silences)
            self.gaps += len(after := outage.unobserved)
            observed += without(before, after)
        self.observed_ns += sum(end - start for start, end in observed)
        self.records += len(late)
        return observed

    def by_outage(self, times_ns: Integers) -> Iterator[tuple[Outage, slice]]:
        """Each outage that holds some of these times, which are in order, and which ones."""
        first = bisect(self.outages, times_ns[0], key=lambda outage: outage.until_ns) if len(times_ns) else 0
        for outage in self.outages[first:] if len(times_ns) else ():
            if outage.from_ns >= times_ns[-1]:
                return
            start, end = times_ns.searchsorted([outage.from_ns + 1, outage.until_ns])
            if start < end:
                yield outage, slice(start, end)

    def outage_at(self, time_ns: int) -> Outage | None:
        after = bisect(self.outages, time_ns, key=lambda outage: outage.until_ns)
        return next((outage for outage in self.outages[after : after + 1] if outage.from_ns < time_ns), None)

    def observe_mistimed(self, time_ns: int, rule: SilenceRule) -> list[Stretch]:
        """Add a record whose clock is far out, and return the time since the last such one as observed."""
        before_ns, self.astray_ns = self.astray_ns, time_ns
        if before_ns is None or abs(time_ns - before_ns) > rule.limit_ns(self.rate, self.end_ns or 0):
            return []
        self.astray_ns = max(before_ns, time_ns)
        if self.lacks_a_lane:  # the open hour, in which its cycles count, is lost
            return []
        self.observed_ns += self.astray_ns - before_ns
        self._latest_hour(self.end_ns or 0).observed_ns += self.astray_ns - before_ns
        return [(before_ns, self.astray_ns)]

    def forget_times(self) -> None:
        self.end_ns, self.outages, self.blind = None, [], []
        self.latest_hours, self.lacks_a_lane = {}, False

    def covers(self, time_ns: int) -> bool:
        if self.first_ns is None or self.end_ns is None:
            return False
        outage = self.outage_at(time_ns)
        return self.first_ns <= time_ns <= self.end_ns and not (outage and outage.has_hole_at(time_ns))

    def is_in_an_outage(self, time_ns: int) -> bool:
        """Whether this time has been a gap, even if it is filled by now."""
        outage = self.outage_at(time_ns)
        return outage is not None and not outage.was_quiet

    def _observe(
        self, before_ns: Integers, times_ns: Integers, from_ns: int, rule: SilenceRule
    ) -> list[Step]:
        """The steps of records that each follow one at `before_ns`. No time before `from_ns` is observed."""
        self.failing_since_ns = self.astray_ns = None
        is_gap, steps = times_ns - before_ns > rule.longest_ns, []
        for lost_ns, until_ns in self.blind:
            is_gap |= (before_ns < until_ns) & (times_ns > lost_ns)
        for at in np.flatnonzero((times_ns // TICK_NS > before_ns // TICK_NS) & ~is_gap).tolist():
            silence = int(before_ns[at]), int(times_ns[at])
            is_rare = rule.is_rare(self.rate, *silence)
            is_gap[at] = not rule.was_quiet(self.rate, *silence)
            if is_rare and not is_gap[at]:
                self._keep(Outage.quiet(*silence))
        for first, stop in runs(np.cumsum(is_gap)):
            step = Step(max(int(before_ns[first]), from_ns), int(times_ns[stop - 1]), stop - first, None, 0)
            if is_gap[first]:
                gap = step.from_ns, int(times_ns[first])
                step = step._replace(from_ns=gap[1], gap_from_ns=gap[0], new_gaps=1)
                self._keep(Outage(*gap))
                self.gaps += 1
            self.observed_ns += step.until_ns - step.from_ns
            for hour_ns in range(step.from_ns - step.from_ns % HOUR_NS, step.until_ns, HOUR_NS):
                within_ns = min(step.until_ns, hour_ns + HOUR_NS) - max(step.from_ns, hour_ns)
                self._latest_hour(hour_ns).observed_ns += within_ns
            steps.append(step)
        return steps

    def _keep(self, outage: Outage) -> None:
        insort(self.outages, outage, key=lambda one: one.until_ns)
        alike = [at for at, one in enumerate(self.outages) if one.was_quiet == outage.was_quiet]
        if len(alike) > (_QUIET_KEPT if outage.was_quiet else OUTAGES_KEPT):
            del self.outages[alike[0]]

    def _fail(self, from_ns: int, times_ns: Integers, trucks: int) -> list[Step]:
        """The steps of records in unobserved time. The first has its own, which ends the hour before."""
        first_ns, last_ns = int(times_ns[0]), int(times_ns[-1])
        is_new = self.failing_since_ns is None
        since_ns = self.failing_since_ns = from_ns if self.failing_since_ns is None else self.failing_since_ns
        self.gaps, self.failed_ns = self.gaps + is_new, self.failed_ns + last_ns - from_ns
        first = Step(first_ns, first_ns, 0, None, is_new, unobserved_trucks=trucks)
        return [first, Step(last_ns, last_ns, len(times_ns), since_ns, 0)]

    def _lose_hours(self, from_ns: int, times_ns: Integers, trucks: int) -> list[Step]:
        """The steps of records in an hour that lacks a lane. They withdraw the hours from `from_ns` on."""
        lost = {ns: self.latest_hours.pop(ns) for ns in list(self.latest_hours) if ns >= from_ns}
        self.observed_ns -= sum(hour.observed_ns for hour in lost.values())
        since_ns = max(min(lost, default=int(times_ns[0]) // HOUR_NS * HOUR_NS), self.first_ns or 0)
        before_ns = since_ns if self.failing_since_ns is None or self.end_ns is None else self.end_ns
        first, last = self._fail(before_ns, times_ns, trucks + sum(hour.trucks for hour in lost.values()))
        self.lacks_a_lane = True
        withdrawn = [(ns, hour.observed_ns) for ns, hour in lost.items()]
        return [first._replace(lost_from_ns=from_ns, withdrawn=withdrawn), last]

    def _end_lost_hours(self, latest_ns: int) -> list[Step]:
        """If the latest record's hour lacked a lane, a step that takes the gap on to the end of that hour."""
        if not self.lacks_a_lane:
            return []
        self.lacks_a_lane, end_ns = False, latest_ns - latest_ns % HOUR_NS + HOUR_NS
        return [Step(end_ns, end_ns, 0, self.failing_since_ns, 0)]

    def _latest_hour(self, time_ns: int) -> ObservedHour:
        return self.latest_hours.setdefault(time_ns - time_ns % HOUR_NS, ObservedHour())

    def _begin_at(self, time_ns: int) -> int:
        """The time of the record before this one, or its own time if nothing precedes it on this clock."""
        if self.end_ns is None or self.first_ns is None:
            self.first_ns = time_ns if self.first_ns is None else min(self.first_ns, time_ns)
            return time_ns
        if clock.was_reset(self.end_ns, time_ns):
            self.first_ns += time_ns - self.end_ns
            self.outages, self.lacks_a_lane = [], False
            return time_ns
        return self.end_ns
