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
        self._spans = {span.first_ns: span for span in stored.spans}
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
        first_ns, fills = int(times_ns[0]), np.zeros(len(times_ns), np.bool_)
        extent = self._extents.setdefault(log, Extent(log.path, first_ns, first_ns, log.is_dated))
        if not (begun := self._extend(extent, times_ns)):
            return fills
        if (span := self._spans.get(first_ns)) and span.rows <= len(values):
            if span.checksum == checksum(values[: span.rows]):
                begun[0].is_recognised = True
            elif first_ns < begun[0].since_ns:
                raise begun[0].differs(first_ns, int(times_ns[span.rows - 1]))
        fills[repeated:] = self._compare(*begun, times_ns[repeated:], values[repeated:])
        return fills

    def compare(self, extent: Extent, times_ns: Integers, values: Floats) -> None:
        """Take the next samples of a recording's unbroken stretch."""
        if begun := self._extend(extent, times_ns):
            self._compare(*begun, times_ns, values)

    def _extend(self, extent: Extent, times_ns: Integers) -> tuple[Comparison, Comparison] | None:
        """Let a file's extent reach these rows. Returns the comparisons, unless all rows so far are new."""
        if self._begun or times_ns[0] < self._until_ns + self._slack_ns:
            self._begun = self._begun or self._begin()
            if not any(known is extent for known in self._begun[0].extents):
                self._begun[0].extents.append(extent)
            extent.last_ns = int(times_ns[-1])
        return self._begun

    def _compare(self, stream: Comparison, late: Comparison, times_ns: Integers, values: Floats) -> Flags:
        fills = self._fill_holes(times_ns)
        times_ns, values = without_missing(self._settings, times_ns[~fills], values[~fills])
        is_closed = self._lie_in(self._closed, times_ns)
        is_late = self._lie_in(self._late, times_ns) & ~is_closed
        stream.leave_out(times_ns[is_closed])
        late.add(times_ns[is_late], values[is_late])
        stream.add(times_ns[~(is_closed | is_late)], values[~(is_closed | is_late)])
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


def checksum(values: Floats) -> int:
    return zlib.crc32(np.nan_to_num(values).astype("<f8").tobytes())


def _stretches(pairs: Sequence[tuple[int, float]]) -> Integers:
    """A row of starts and a row of ends. Each end is the latest so far, in case one lies within another."""
    starts_ns, ends_ns = np.array([(start, round(end)) for start, end in pairs], np.int64).reshape(-1, 2).T
    return np.array([starts_ns, np.maximum.accumulate(ends_ns)])
