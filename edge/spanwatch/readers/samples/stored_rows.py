"""Sorting a log's rows at times that a database has passed: to be compared, or to fill its holes."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Integers, runs
from spanwatch.base.times import EARLIEST_NS, SECOND_NS
from spanwatch.engine.changes import LogSpan
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.stream.digests import Digest, without_missing
from spanwatch.engine.stream.holes import Hole
from spanwatch.readers.comparison import JITTER_NS, Comparison, Comparisons, Extent
from spanwatch.readers.samples.log import SampleLog

_SAME_PERIODS = 0.05


class StoredChannel(NamedTuple):
    """What a database knows of a channel's input, besides the digests of its stream. Each is oldest first."""

    spans: Sequence[LogSpan]
    holes: Sequence[Hole]
    late_digests: Sequence[Digest]


class StoredRows:
    """Compares a channel's rows with what the database has for their times, and finds those in its holes."""

    def __init__(
        self, channel: Channel, until_ns: int, stored: StoredChannel, comparisons: Comparisons
    ) -> None:
        self._period_ns = SECOND_NS / channel.rate_hz
        self._slack_ns = round(self._period_ns / 4)
        self._settings, self._until_ns = channel.state.settings, until_ns
        self._comparisons, self._late_digests = comparisons, stored.late_digests
        self._begun: tuple[Comparison, Comparison] | None = None
        self._extents: dict[SampleLog, Extent] = {}
        self._known_since_ns = channel.state.position.known_since_ns
        self._spans = {span.first_ns: span for span in stored.spans}
        self._firsts_ns = np.array(sorted(self._spans), dtype=np.int64)
        self._lasts_ns = np.maximum.accumulate([self._spans[ns].last_ns for ns in sorted(self._spans)])
        self._open = _stretches([(one.start_ns, one.end_ns) for one in stored.holes if one.generation])
        closed = [(one.start_ns, one.end_ns) for one in stored.holes if not one.generation]
        if stored.holes and stored.holes[0].start_ns < (channel.first_ns or 0):
            closed.insert(0, (EARLIEST_NS, stored.holes[0].start_ns))
        self._closed = _stretches(closed)
        self._late = _stretches(
            [(one.first_ns, one.last_ns + self._period_ns) for one in stored.late_digests]
        )

    def sort(self, log: SampleLog, times_ns: Integers, values: Floats, repeated: int) -> Flags:
        """Which of a log's next rows fill a hole. Another log has given the first `repeated`."""
        first_ns, last_ns = times_ns[[0, -1]].tolist()
        fills = np.zeros(len(times_ns), np.bool_)
        if not self._begun and first_ns >= self._until_ns + self._slack_ns:
            return fills
        stream, late = self._begun = self._begun or self._begin()
        if log not in self._extents:
            self._extents[log] = Extent(log.path, first_ns, last_ns, log.is_dated)
            stream.extents.append(self._extents[log])
        self._extents[log].last_ns = last_ns
        if (span := self._spans.get(first_ns)) and span.rows <= len(values):
            if span.checksum == checksum(values[: span.rows]):
                stream.is_recognised = True
            elif first_ns < stream.since_ns and not self._lie_in(self._open, times_ns[:1]).any():
                raise stream.differs(first_ns, int(times_ns[span.rows - 1]))
        times_ns, values = times_ns[repeated:], values[repeated:]
        fills[repeated:] = self._fill_holes(times_ns)
        times_ns, values = without_missing(
            self._settings, times_ns[~fills[repeated:]], values[~fills[repeated:]]
        )
        is_closed, is_late = self._lie_in(self._closed, times_ns), self._lie_in(self._late, times_ns)
        stream.leave_out(times_ns[is_closed])
        late.add(times_ns[is_late & ~is_closed], values[is_late & ~is_closed])
        times_ns, values = times_ns[~(is_closed | is_late)], values[~(is_closed | is_late)]
        if len(unknown_ns := self._never_counted(times_ns, stream.since_ns)) > 1:
            raise stream.not_stored(int(unknown_ns[0]))
        stream.add(times_ns, values)
        return fills

    def _begin(self) -> tuple[Comparison, Comparison]:
        """The comparisons with the stream as it came, and with the samples that came late."""
        settings = self._settings.name, self._until_ns, self._period_ns
        stream, late = (
            self._comparisons.of_channel(*settings),
            self._comparisons.of_channel(*settings, self._late_digests),
        )
        late.extents = stream.extents
        late.edges_ns = stream.edges_ns = np.unique(
            np.concatenate([self._open, self._closed, self._late], axis=1)
        )
        return stream, late

    def _fill_holes(self, times_ns: Integers) -> Flags:
        """Which rows lie in a hole that takes them, but for a few that a clock's error pushed into one."""
        fills = self._lie_in(self._open, times_ns)
        for start, end in runs(fills) if fills.any() and not fills.all() else ():
            if (
                fills[start]
                and (start == 0 or end == len(fills))
                and (end - start) * self._period_ns < JITTER_NS
            ):
                edge_ns = times_ns[start or end]
                fills[start:end] = np.abs(self._open - edge_ns).min() < _SAME_PERIODS * self._period_ns
        return fills

    def _lie_in(self, stretches: Integers, times_ns: Integers) -> Flags:
        (starts_ns, ends_ns), middles_ns = stretches, times_ns + round(self._period_ns / 2)
        return np.asarray(
            middles_ns < np.append(ends_ns, EARLIEST_NS)[starts_ns.searchsorted(middles_ns, "right") - 1]
        )

    def _never_counted(self, times_ns: Integers, digests_since_ns: int) -> Integers:
        """The times that neither a digest nor a stored log can account for."""
        times_ns = times_ns[: times_ns.searchsorted(self._until_ns + self._slack_ns)] + self._slack_ns
        is_unknown = times_ns < min(self._known_since_ns, digests_since_ns)
        if self._spans:
            spans = self._firsts_ns.searchsorted(times_ns) - 1
            is_unknown &= (spans < 0) | (times_ns > self._lasts_ns[spans] + 2 * self._slack_ns)
        return times_ns[is_unknown] - self._slack_ns


def checksum(values: Floats) -> int:
    return zlib.crc32(np.nan_to_num(values).astype("<f8").tobytes())


def _stretches(pairs: Sequence[tuple[int, float]]) -> Integers:
    """A row of starts and a row of ends. Each end is the latest so far, in case one lies within another."""
    starts_ns, ends_ns = np.array([(start, round(end)) for start, end in pairs], np.int64).reshape(-1, 2).T
    return np.array([starts_ns, np.maximum.accumulate(ends_ns)])
