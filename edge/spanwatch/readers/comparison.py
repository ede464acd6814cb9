"""Comparing replayed data with the digests of what a database already holds for the same times."""

import logging
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, iso
from spanwatch.config import WIM
from spanwatch.engine.stream.digests import Digest
from spanwatch.methods.traffic.vehicles import SLACK_NS, lane_name

_NEW_DATABASE = "Nothing was changed. To replace the stored data, replay all the logs into a new database."

_ROUNDING = 2e-5  # seven standard deviations of the error of six significant digits, at its largest
_JITTER_NS = SECOND_NS // 2  # between the times of live frames and those in the logger's file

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
        self._jitter_ns = max(slack_ns, _JITTER_NS)
        self._times_ns, self._values = np.empty(0, np.int64), np.empty(0)
        self._compared_at_last_note = -1
        self._has_begun = False
        self._next_digest()
        self.since_ns = self._stored.first_ns - slack_ns if self._stored else LATEST_NS
        """What the database holds before this time, it stored without digests."""
        self.extents: list[Extent] = []
        """The times of the files that the values come from. The caller keeps them up to date."""
        self.compared = 0
        self.is_recognised = False
        """Whether a log begins with the very values of one that was stored."""
        self.uncompared: list[Uncompared] = []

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
            if self._stored:  # the last ones may belong to the next digest
                self._take(self._stored, self._count_until(self._stored.last_ns - self._jitter_ns))
            else:
                self.finish()

    def finish(self) -> None:
        """Compare what is left, now that no more values come."""
        last_ns = max((extent.last_ns for extent in self.extents), default=EARLIEST_NS)
        while self._stored and (len(self._times_ns) or self._stored.first_ns <= last_ns):
            self._compare_digest(self._stored)
        if self._count_until(self._until_ns - self._jitter_ns):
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
        lacking = stored.count - self._seen.count
        fits = 0 < lacking <= self._count_until(stored.last_ns + self._jitter_ns)
        if fits and _agree(stored, *self._seen_with(lacking)):
            self._take(stored, lacking)
        else:
            self._take(stored, self._count_until(stored.last_ns + self._slack_ns))
        seen = self._seen
        if _agree(stored, seen, self._squares):
            self.compared += seen.count
        elif seen.count >= stored.count or any(self._covers(extent, stored) for extent in self.extents):
            raise self.differs(stored.first_ns, stored.last_ns)
        elif seen.count:
            self._note_uncompared(seen.first_ns, seen.last_ns, seen.count)
        self._next_digest()

    def _covers(self, extent: Extent, stored: Digest) -> bool:
        slack_ns = self._slack_ns
        return extent.first_ns - slack_ns < stored.first_ns and stored.last_ns < extent.last_ns + slack_ns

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

    def of_channel(self, name: str, until_ns: int, period_ns: float) -> Comparison:
        """Begin the comparison of a channel that has been counted up to `until_ns`."""
        return self._begin(f"channel {name!r}", self._stored(name, ""), until_ns, round(period_ns / 2))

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
            for stretch in comparison.uncompared:
                subjects[stretch].append(comparison.subject)
        has_compared = any(one.compared or one.is_recognised for one in self._all)
        for stretch, named in subjects.items():
            text = (
                f"{stretch.path}: what it has for {', '.join(named)} from {iso(stretch.first_ns)} to "
                f"{iso(stretch.last_ns)} cannot be compared with the database, which has counted that time"
            )
            if not (has_compared or has_added):
                raise InputError(f"{text}. {_NEW_DATABASE}")
            _log.warning("%s. It is left out. If it was corrected, replay it into a new database.", text)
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
            earlier.sum_a += digest.sum_a
            earlier.sum_b += digest.sum_b
        else:
            yield earlier
            earlier = digest
    yield earlier


def _agree(stored: Digest, seen: Digest, squares: float) -> bool:
    """Whether the sums differ by no more than rounding, whose errors add up as those of a random walk."""
    difference = max(abs(stored.sum_a - seen.sum_a), abs(stored.sum_b - seen.sum_b))
    return stored.count == seen.count and difference <= _ROUNDING * math.sqrt(squares)
