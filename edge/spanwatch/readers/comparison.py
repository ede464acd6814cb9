"""Comparing replayed data with the digests of what a database already holds for the same times."""

import logging
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, iso
from spanwatch.config import WIM
from spanwatch.engine.stream.digests import ROUNDING, Digest
from spanwatch.methods.traffic.vehicles import SLACK_NS, lane_name

_NEW_DATABASE = "Nothing was changed. To replace the stored data, replay all the logs into a new database."
_NOT_TAKEN = (
    "%s: %d values of %s from %s to %s are left out. They lie in a maintenance, in a gap in which the gauge "
    "or its scale was changed, or over a year before the record."
)

JITTER_NS = SECOND_NS // 2
"""How far the times of live frames may be from those in the logger's file."""

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Extent:
    """The time that a file covers, including its gaps."""

    path: Path
    first_ns: int
    last_ns: int
    is_dated: bool = True


class Uncompared(NamedTuple):
    """A run of values at times that the database has counted, but has no whole digest of."""

    path: Path
    first_ns: int
    last_ns: int
    values: int


UncomparedJson = TypedDict("UncomparedJson", {"file": str, "from": str, "to": str, "count": int})
"""An uncompared stretch as a replay reports it: ISO 8601 times, and the values of all its sources."""


class Comparison:
    """Compares one channel's samples, or one lane's vehicles, with the stored digests of the same times.

    It takes the values in time order, and raises InputError if they differ. `stored` are the digests, oldest
    first, of a source that has been counted up to `until_ns`. Times within `slack_ns` of one another are the
    same. `subject` names the source for people.
    """

    def __init__(self, subject: str, stored: Iterator[Digest], until_ns: int, slack_ns: int) -> None:
        self.subject = subject
        self._digests = _without_overlaps(stored, slack_ns)
        self._until_ns = until_ns
        self._slack_ns = slack_ns
        self._jitter_ns = max(slack_ns, JITTER_NS)
        self._times_ns, self._values = np.empty(0, np.int64), np.empty(0)
        self._compared_at_last_note = -1
        self._has_begun = self._is_adrift = False
        self._next_digest()
        self.since_ns = self._stored.first_ns - slack_ns if self._stored else LATEST_NS
        """What the database holds before this time, it stored without digests."""
        self.extents: list[Extent] = []
        """The times of the files that the values come from. The caller keeps them up to date."""
        self.compared = 0
        self.is_recognised = False
        """Whether a log begins with the very values of one that was stored."""
        self.uncompared: list[Uncompared] = []
        self.edges_ns = np.empty(0, np.int64)
        """The ends of the holes, in order. If a file's times are off, it is unsure which rows lie in one."""
        self.may_lack = False
        """Whether a file may lack stored values of the time that it covers."""
        self.left_out: Uncompared | None = None
        """All its values for times that the database lacks, and does not take."""

    def leave_out(self, times_ns: Integers) -> None:
        """Take the times of values that the database lacks, and does not take."""
        if len(times_ns):
            first_ns = int(times_ns[0])
            so_far = self.left_out or Uncompared(self._extent_at(first_ns).path, first_ns, first_ns, 0)
            self.left_out = so_far._replace(last_ns=int(times_ns[-1]), values=so_far.values + len(times_ns))

    def add(self, times_ns: Integers, values: Floats) -> None:
        """Take the next values, of which none is missing. Those after the stored time are passed over."""
        if len(times_ns) and not self._has_begun:
            self._has_begun = True
            if times_ns[0] >= self.since_ns - self._jitter_ns:
                self.since_ns = EARLIEST_NS
        start, end = times_ns.searchsorted(
            [min(self.since_ns, self._until_ns + self._slack_ns), self._until_ns + self._jitter_ns]
        )
        if start:
            self._note_uncompared(int(times_ns[0]), int(times_ns[start - 1]), int(start))
        if start < end:
            self._times_ns = np.append(self._times_ns, times_ns[start:end])
            self._values = np.append(self._values, values[start:end])
            while self._stored and times_ns[end - 1] > self._stored.last_ns + self._jitter_ns:
                self._compare_digest(self._stored)
            if not self._stored:
                self.finish()
            elif not self._is_adrift:  # the last ones may belong to the next digest
                self._take(self._stored, self._count_until(self._stored.last_ns - self._jitter_ns))

    def finish(self) -> None:
        """Compare what is left, now that no more values come."""
        last_ns = max((extent.last_ns for extent in self.extents), default=EARLIEST_NS)
        while self._stored and (len(self._times_ns) or self._stored.first_ns <= last_ns):
            self._compare_digest(self._stored)
        if self._count_until(self._until_ns - self._jitter_ns) and not self._is_adrift:
            raise self.not_stored(int(self._times_ns[0]))
        if left := self._count_until(self._until_ns + self._slack_ns):  # at the very end of the stored time
            self._note_uncompared(int(self._times_ns[0]), int(self._times_ns[left - 1]), left)
            self._times_ns, self._values = self._times_ns[left:], self._values[left:]

    def not_stored(self, time_ns: int) -> InputError:
        """The error for a value at a time that the database has passed, but has nothing for."""
        return InputError(
            f"{self._extent_at(time_ns).path}: what it has for {self.subject} from {iso(time_ns)} is older "
            "than what the database has counted, and is not in it. Nothing was changed. "
            "Replay all the logs together into a new database."
        )

    def differs(self, first_ns: int, last_ns: int) -> InputError:
        """The error for a stretch of time in which the files and the database disagree."""
        extents = [e for e in self.extents if e.first_ns <= last_ns and first_ns <= e.last_ns]
        extents = extents or [self._extent_at(first_ns)]
        cure = _NEW_DATABASE if extents[0].is_dated else "Give each log without dates its own start in [log]."
        return InputError(
            f"{' or '.join(str(extent.path) for extent in extents[:5])}: it holds other values for "
            f"{self.subject} than the database, between {iso(first_ns)} and {iso(last_ns)}. {cure}"
        )

    def _next_digest(self) -> None:
        self._stored = stored = next(self._digests, None)
        if stored:
            self._seen, self._squares = Digest(stored.source, stored.lane, 0, 0, stored.first_index), 0.0

    def _count_until(self, time_ns: int) -> int:
        return int(self._times_ns.searchsorted(time_ns, "right"))

    def _take(self, stored: Digest, count: int) -> None:
        """Move the first `count` waiting values into what has been seen of this digest's time."""
        if count:
            if self._times_ns[0] < stored.first_ns - self._jitter_ns:
                raise self.not_stored(int(self._times_ns[0]))
            self._seen, self._squares = self._seen_with(count)
            self._times_ns, self._values = self._times_ns[count:], self._values[count:]

    def _seen_with(self, count: int) -> tuple[Digest, float]:
        """The digest and the sum of squares of the values seen so far, plus `count` waiting ones."""
        times_ns, values, seen = self._times_ns[:count], self._values[:count], replace(self._seen)
        seen.first_ns, seen.last_ns = seen.first_ns if seen.count else int(times_ns[0]), int(times_ns[-1])
        seen.add(times_ns, values)
        return seen, self._squares + float(values @ values)

    def _compare_digest(self, stored: Digest) -> None:
        """Compare a digest with its values, and go to the next. If times jitter, its count ends it."""
        if self._is_adrift:
            self._find_start(stored)
        lacking, self._is_adrift = stored.count - self._seen.count, not self._is_comparable(stored)
        fits = 0 < lacking <= self._count_until(stored.last_ns + self._jitter_ns)
        if fits and _agree(stored, *self._seen_with(lacking)):
            self._take(stored, lacking)
        else:
            margin_ns = -self._jitter_ns if self._is_adrift else self._slack_ns
            self._take(stored, self._count_until(stored.last_ns + margin_ns))
        seen = self._seen
        if _agree(stored, seen, self._squares):
            self.compared += seen.count
        elif not self._is_adrift and (seen.count >= stored.count or self._is_covered(stored)):
            raise self.differs(stored.first_ns, stored.last_ns)
        elif seen.count:
            self._note_uncompared(seen.first_ns, seen.last_ns, seen.count)
        self._next_digest()

    def _find_start(self, stored: Digest) -> None:
        """Pass over the waiting values before this digest's first, where the one before has not shown it."""
        earliest, latest = (self._count_until(stored.first_ns + side * self._jitter_ns) for side in (-1, 1))
        for start in range(earliest, min(latest, len(self._values) - stored.count) + 1):
            seen, values = replace(self._seen), self._values[start : start + stored.count]
            seen.add(self._times_ns[start : start + stored.count], values)
            if _agree(stored, seen, float(values @ values)):
                break
        else:
            start = self._count_until(stored.first_ns - self._slack_ns)
        if start:
            self._note_uncompared(int(self._times_ns[0]), int(self._times_ns[start - 1]), start)
            self._times_ns, self._values = self._times_ns[start:], self._values[start:]

    def _is_comparable(self, stored: Digest) -> bool:
        from_ns, until_ns = stored.first_ns - 3 * self._jitter_ns, stored.last_ns + 3 * self._jitter_ns
        is_beside_a_hole = np.diff(self.edges_ns.searchsorted([from_ns, until_ns]))[0] > 0
        off_ns = np.abs(self._times_ns[: self._count_until(until_ns)] - stored.last_ns).min(initial=LATEST_NS)
        is_off = self._slack_ns / 10 < off_ns < self._jitter_ns
        return not (math.isnan(stored.sum_a) or (is_beside_a_hole and is_off))

    def _is_covered(self, stored: Digest) -> bool:
        first_ns, last_ns = stored.first_ns + self._slack_ns, stored.last_ns - self._slack_ns
        return not self.may_lack and any(e.first_ns < first_ns and last_ns < e.last_ns for e in self.extents)

    def _extent_at(self, time_ns: int) -> Extent:
        return min(
            self.extents, key=lambda extent: max(extent.first_ns - time_ns, time_ns - extent.last_ns, 0)
        )

    def _note_uncompared(self, first_ns: int, last_ns: int, count: int) -> None:
        path = self._extent_at(first_ns).path
        if self._compared_at_last_note != self.compared or self.uncompared[-1].path != path:
            self.uncompared.append(Uncompared(path, first_ns, last_ns, 0))
        self._compared_at_last_note, latest = self.compared, self.uncompared[-1]
        self.uncompared[-1] = latest._replace(last_ns=last_ns, values=latest.values + count)


class Comparisons:
    """All the comparisons of one replay. `stored` gives the digests of a source's lane, oldest first."""

    def __init__(self, stored: Callable[[str, str], Iterator[Digest]] = lambda *_: iter(())) -> None:
        self._stored = stored
        self._all: list[Comparison] = []

    def of_channel(
        self, name: str, until_ns: int, period_ns: float, late: Iterable[Digest] | None = None
    ) -> Comparison:
        """Begin the comparison of a channel that is counted up to `until_ns`, or of its `late` samples."""
        stored = self._stored(name, "") if late is None else map(replace, late)
        comparison = self._begin(f"channel {name!r}", stored, until_ns, round(period_ns / 2))
        comparison.may_lack = late is not None
        return comparison

    def of_lane(self, way: str, until_ns: int) -> Comparison:
        """Begin the comparison of a lane whose vehicles have been counted up to `until_ns`."""
        subject = f"the vehicles in {lane_name(way)}"
        return self._begin(subject, self._stored(WIM, way), until_ns, SLACK_NS)

    def conclude(self, *, has_added: bool) -> list[UncomparedJson]:
        """Finish all comparisons, and return and log the stretches that were left out uncompared.

        A replay that could neither compare nor add anything is refused, since its success would mean nothing.
        """
        subjects = defaultdict[Uncompared, list[str]](list)
        for comparison in self._all:
            comparison.finish()
            for run in comparison.uncompared:
                subjects[run].append(comparison.subject)
        has_compared = any(one.compared or one.is_recognised for one in self._all)
        for run, named in subjects.items():
            text = (
                f"{run.path}: what it has for {', '.join(named)} from {iso(run.first_ns)} to "
                f"{iso(run.last_ns)} cannot be compared with the database, which has counted that time"
            )
            if not (has_compared or has_added):
                raise InputError(f"{text}. {_NEW_DATABASE}")
            _log.warning("%s. It is left out. If it was corrected, replay it into a new database.", text)
        for one in self._all:
            if stretch := one.left_out:
                if not (has_compared or has_added):
                    raise one.not_stored(stretch.first_ns)
                _log.warning(
                    _NOT_TAKEN,
                    stretch.path,
                    stretch.values,
                    one.subject,
                    iso(stretch.first_ns),
                    iso(stretch.last_ns),
                )
                subjects[stretch].append(one.subject)
        if any(one.compared for one in self._all):
            _log.info("What could be compared with the data that the database already holds is the same.")
        return [
            {
                "file": str(one.path),
                "from": iso(one.first_ns),
                "to": iso(one.last_ns),
                "count": one.values * len(named),
            }
            for one, named in subjects.items()
        ]

    def _begin(self, subject: str, stored: Iterator[Digest], until_ns: int, slack_ns: int) -> Comparison:
        self._all.append(Comparison(subject, stored, until_ns, slack_ns))
        return self._all[-1]


def _without_overlaps(digests: Iterator[Digest], slack_ns: int) -> Iterator[Digest]:
    """The digests, with those that share a time added up. A late vehicle's lies within another."""
    if not (earlier := next(digests, None)):
        return
    for digest in digests:
        if digest.first_ns <= earlier.last_ns + slack_ns:
            earlier.last_ns = max(earlier.last_ns, digest.last_ns)
            earlier.count += digest.count
            earlier.sum_a += digest.sum_a if digest.source == WIM else math.nan  # their indexes interleave
            earlier.sum_b += digest.sum_b
        else:
            yield earlier
            earlier = digest
    yield earlier


def _agree(stored: Digest, seen: Digest, squares: float) -> bool:
    """Whether the sums differ by no more than rounding, whose errors add up as those of a random walk."""
    difference = np.maximum(abs(stored.sum_a - seen.sum_a), abs(stored.sum_b - seen.sum_b))
    return stored.count == seen.count and bool(difference <= ROUNDING * math.sqrt(squares))
