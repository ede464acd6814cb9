"""The time in which the scale was working. It sends nothing between vehicles, so only its records tell."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.numeric import Integers, runs
from spanwatch.station import clock
from spanwatch.station.position import LONGEST_QUIET_NS, Stretch
from spanwatch.station.times import DAY_NS, HOUR_NS

_HEADWAYS = 100  # so many mean headways without a vehicle are no longer a quiet night
_HOLES_KEPT = 200


class Step(NamedTuple):
    """Observed time up to the last of some records, which lie in one hour."""

    from_ns: int
    until_ns: int
    records: int
    gap_from_ns: int | None
    """If a gap comes before it."""


@dataclass(slots=True)
class Coverage:
    first_ns: int | None = None
    end_ns: int | None = None
    """The time of the latest record."""
    observed_ns: int = 0
    records: int = 0
    gaps: int = 0
    usual_quiet_ns: int = DAY_NS
    """Set anew in each hour, so that it does not depend on how records are batched."""
    holes: list[Stretch] = field(default_factory=list)
    """What late records have not filled of the latest gaps."""
    outages: list[Stretch] = field(default_factory=list)
    """Those gaps whole. A backlog may go on after its hole has become short enough to pass for quiet."""
    blind: list[Stretch] = field(default_factory=list)
    """Records may have been lost in these, so the time around each is a gap however short it is."""

    def advance(self, times_ns: Integers, quiet_ns: int | None) -> list[Step]:
        """Take rising times, from the end on. Without `quiet_ns`, the traffic decides what is a gap."""
        steps = []
        for start, end in runs(times_ns // HOUR_NS):
            times = times_ns[start:end]
            last_ns = self._begin_at(int(times[0]))
            before = np.append(last_ns, times[:-1])
            is_gap = times - before > (quiet_ns or self.usual_quiet_ns)
            for from_ns, until_ns in self.blind:
                is_gap |= (before < until_ns) & (times > from_ns)
            for first, stop in runs(np.cumsum(is_gap)):
                previous_ns, until_ns = int(before[first]), int(times[stop - 1])
                if is_gap[first]:
                    steps.append(Step(int(times[first]), until_ns, stop - first, previous_ns))
                    gap = previous_ns, steps[-1].from_ns
                    self.holes, self.outages = (
                        [*old, gap][-_HOLES_KEPT:] for old in (self.holes, self.outages)
                    )
                    self.gaps += 1
                else:
                    steps.append(Step(previous_ns, until_ns, stop - first, None))
                self.observed_ns += until_ns - steps[-1].from_ns
            self.end_ns, self.records = int(times[-1]), self.records + len(times)
            self.blind = [stretch for stretch in self.blind if stretch[1] > self.end_ns]
        return steps

    def fill(self, time_ns: int, quiet_ns: int | None) -> list[Stretch]:
        """Take a late record. Returns the parts of a gap that it shows to have been observed."""
        self.records += 1
        if self.first_ns is not None and 0 < self.first_ns - time_ns <= LONGEST_QUIET_NS:
            parts, self.first_ns = [(time_ns, self.first_ns)], time_ns
            self.outages = [(time_ns - 1, parts[0][1]), *self.outages[1 - _HOLES_KEPT :]]
        elif hole := self._hole_at(time_ns):
            self.holes.remove(hole)
            parts = [(hole[0], time_ns), (time_ns, hole[1])]
        else:
            return []
        observed = [part for part in parts if part[1] - part[0] <= (quiet_ns or self.usual_quiet_ns)]
        self.holes = sorted(self.holes + [part for part in parts if part not in observed])[-_HOLES_KEPT:]
        self.observed_ns += sum(end - start for start, end in observed)
        return observed

    def forget_times(self) -> None:
        self.end_ns, self.holes, self.outages, self.blind = None, [], [], []

    def covers(self, time_ns: int) -> bool:
        if self.first_ns is None or self.end_ns is None:
            return False
        return self.first_ns <= time_ns <= self.end_ns and not self._hole_at(time_ns)

    def is_in_an_outage(self, time_ns: int) -> bool:
        return any(start < time_ns < end for start, end in self.outages)

    def close_outage_until(self, time_ns: int) -> None:
        self.outages = [(time_ns if start < time_ns < end else start, end) for start, end in self.outages]

    def _hole_at(self, time_ns: int) -> Stretch | None:
        return next((hole for hole in self.holes if hole[0] < time_ns < hole[1]), None)

    def _begin_at(self, time_ns: int) -> int:
        """Returns the time of the record before this one."""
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
