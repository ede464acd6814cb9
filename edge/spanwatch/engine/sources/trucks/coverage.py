"""The time in which the scale was working. It sends nothing between vehicles, so only its records tell."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.base.times import DAY_NS, HOUR_NS
from spanwatch.engine import clock
from spanwatch.engine.stream.position import LONGEST_QUIET_NS, Stretch

_HEADWAYS = 100  # so many mean headways without a vehicle are no longer a quiet night
_HOLES_KEPT = 200


class Step(NamedTuple):
    """Observed time up to the last of some records, which lie in one hour."""

    from_ns: int
    until_ns: int
    records: int
    gap_from_ns: int | None
    """The start of the gap before it, if there is one."""
    new_gaps: int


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
    usual_quiet_ns: int = DAY_NS
    """The longest silence that is not a gap. It is set once an hour, so that batching cannot change it."""
    holes: list[Stretch] = field(default_factory=list)
    """The parts of the latest gaps that late records have not filled."""
    outages: list[Stretch] = field(default_factory=list)
    """The latest gaps at their full length. A backlog may go on after its hole would pass for quiet."""
    blind: list[Stretch] = field(default_factory=list)
    """The stretches in which records may have been lost. The silence around each is a gap, however short."""

    def advance(self, times_ns: Integers, is_failing: Flags, quiet_ns: int | None) -> list[Step]:
        """Add records from `end_ns` on, and return their steps. A failing scale's time is not observed."""
        steps = []
        for start, end in runs(2 * (times_ns // HOUR_NS) + is_failing):
            times = times_ns[start:end]
            before = np.append(self._begin_at(int(times[0])), times[:-1])
            if is_failing[start]:
                steps.append(self._fail(int(before[0]), int(times[-1]), len(times)))
            else:
                steps += self._observe(before, times, quiet_ns or self.usual_quiet_ns)
            self.end_ns, self.records = int(times[-1]), self.records + len(times)
            self.blind = [stretch for stretch in self.blind if stretch[1] > self.end_ns]
        return steps

    def fill(self, time_ns: int, quiet_ns: int | None) -> list[Stretch]:
        """Add a late record, and return the parts of a gap that it shows to have been observed."""
        if self.first_ns is not None and 0 < self.first_ns - time_ns <= LONGEST_QUIET_NS:
            parts, self.first_ns = [(time_ns, self.first_ns)], time_ns
            self.outages = [(time_ns - 1, parts[0][1]), *self.outages[1 - _HOLES_KEPT :]]
        elif hole := self._hole_at(time_ns):
            self.holes.remove(hole)
            parts = [(hole[0], time_ns), (time_ns, hole[1])]
        else:
            return [] if self.covers(time_ns) else self.observe_mistimed(time_ns, quiet_ns)
        observed = [part for part in parts if part[1] - part[0] <= (quiet_ns or self.usual_quiet_ns)]
        self.holes = sorted(self.holes + [part for part in parts if part not in observed])[-_HOLES_KEPT:]
        self.observed_ns += sum(end - start for start, end in observed)
        return observed

    def observe_mistimed(self, time_ns: int, quiet_ns: int | None) -> list[Stretch]:
        """Add a record whose clock is far out, and return the time since the last such one as observed."""
        before_ns, self.astray_ns = self.astray_ns, time_ns
        if before_ns is None or abs(time_ns - before_ns) > (quiet_ns or self.usual_quiet_ns):
            return []
        self.astray_ns = max(before_ns, time_ns)
        self.observed_ns += self.astray_ns - before_ns
        return [(before_ns, self.astray_ns)]

    def forget_times(self) -> None:
        self.end_ns, self.holes, self.outages, self.blind = None, [], [], []

    def covers(self, time_ns: int) -> bool:
        if self.first_ns is None or self.end_ns is None:
            return False
        return self.first_ns <= time_ns <= self.end_ns and not self._hole_at(time_ns)

    def is_in_an_outage(self, time_ns: int) -> bool:
        return any(start < time_ns < end for start, end in self.outages)

    def close_outage_until(self, time_ns: int) -> None:
        """Cut off the part of an outage before this time."""
        self.outages = [(time_ns if start < time_ns < end else start, end) for start, end in self.outages]

    def _observe(self, before_ns: Integers, times_ns: Integers, quiet_ns: int) -> Iterator[Step]:
        self.failing_since_ns = self.astray_ns = None
        is_gap = times_ns - before_ns > quiet_ns
        for from_ns, until_ns in self.blind:
            is_gap |= (before_ns < until_ns) & (times_ns > from_ns)
        for first, stop in runs(np.cumsum(is_gap)):
            step = Step(int(before_ns[first]), int(times_ns[stop - 1]), stop - first, None, 0)
            if is_gap[first]:
                gap = step.from_ns, int(times_ns[first])
                step = step._replace(from_ns=gap[1], gap_from_ns=gap[0], new_gaps=1)
                self.holes, self.outages = ([*old, gap][-_HOLES_KEPT:] for old in (self.holes, self.outages))
                self.gaps += 1
            self.observed_ns += step.until_ns - step.from_ns
            yield step

    def _fail(self, from_ns: int, until_ns: int, records: int) -> Step:
        if is_new := self.failing_since_ns is None:
            self.failing_since_ns = from_ns
        self.gaps, self.failed_ns = self.gaps + is_new, self.failed_ns + until_ns - from_ns
        return Step(until_ns, until_ns, records, self.failing_since_ns, is_new)

    def _hole_at(self, time_ns: int) -> Stretch | None:
        return next((hole for hole in self.holes if hole[0] < time_ns < hole[1]), None)

    def _begin_at(self, time_ns: int) -> int:
        """The time of the record before this one, or its own time if nothing precedes it on this clock."""
        if self.end_ns is None or self.first_ns is None:
            self.first_ns = time_ns if self.first_ns is None else min(self.first_ns, time_ns)
            return time_ns
        if clock.was_reset(self.end_ns, time_ns):
            self.first_ns += time_ns - self.end_ns
            self.holes, self.outages = [], []
            return time_ns
        if time_ns // HOUR_NS != self.end_ns // HOUR_NS and self.records >= _HEADWAYS:
            self.usual_quiet_ns = min(max(_HEADWAYS * self.observed_ns // self.records, HOUR_NS), DAY_NS)
        return self.end_ns
