"""Turns one channel's rows into frames, leaving out every instant that has been counted."""

import math
from collections.abc import Iterator

from spanwatch.base.arrays import Floats, Integers, runs
from spanwatch.base.errors import InputError
from spanwatch.base.times import EARLIEST_NS, SECOND_NS, iso
from spanwatch.engine.changes import LogSpan
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.stream.frames import Frame
from spanwatch.readers.comparison import Comparisons
from spanwatch.readers.samples.log import SampleLog
from spanwatch.readers.samples.overlap import values_agree
from spanwatch.readers.samples.stored_rows import StoredChannel, StoredRows, checksum

_CHECKED_ROWS = 1000


class FrameBuilder:
    """Turns one channel's rows into frames, leaving out those that another log or the database has given.

    A log has a time for every row, so order and repeats are settled here, more exactly than frames can.
    `comparisons` is None if nothing is stored.
    """

    def __init__(self, channel: Channel, stored: StoredChannel, comparisons: Comparisons | None) -> None:
        self._channel = channel
        self._period_ns = SECOND_NS / channel.state.settings.rate_hz
        self._slack_ns = round(self._period_ns / 4)
        self._keeps_digests = comparisons is not None
        next_ns = channel.state.position.next_ns
        self._last_ns = None if next_ns is None else next_ns - round(self._period_ns)
        self.stored_rows = None
        if comparisons and self._last_ns is not None:
            self.stored_rows = StoredRows(channel, self._last_ns, stored, comparisons)
        self._latest: tuple[SampleLog, Integers, Floats] | None = None
        self._open_spans: dict[SampleLog, LogSpan] = {}
        self._spans: list[LogSpan] = []
        self._new_from_ns = EARLIEST_NS if self._last_ns is None else self._last_ns + self._slack_ns
        self.overlapping: set[SampleLog] = set()
        """The logs that repeated rows of another."""

    @property
    def new_spans(self) -> list[LogSpan]:
        """The unbroken stretches of logs that reach past what the database had."""
        return [span for span in self._spans if span.last_ns >= self._new_from_ns]

    def frames(self, log: SampleLog, times_ns: Integers, values: Floats) -> Iterator[Frame]:
        """Yield frames of the new rows. Give runs without a gap, in the order of their first times."""
        self._note_span(log, times_ns, values)
        is_another_log = not self._latest or self._latest[0] is not log
        repeated = self._count_repeated(log, times_ns, values) if is_another_log else 0
        stored = int(times_ns.searchsorted(self._new_from_ns))
        if repeated < len(times_ns):
            self._latest = log, times_ns[repeated:], values[repeated:]
        if self.stored_rows:
            fills = self.stored_rows.sort(log, times_ns, values, repeated)
            for start, end in runs(fills) if fills.any() else ():
                if fills[start]:
                    yield from self._late_frames(times_ns[start:end], values[start:end])
        if repeated > stored:
            self._channel.count_duplicates(repeated - stored)
            self.overlapping.add(log)
        if (counted := max(repeated, stored)) < len(times_ns):
            if self._keeps_digests:
                digests = self._channel.state.digests
                if is_another_log:  # so that each can be compared by itself
                    digests.close()
                digests.add_rows(self._channel.state.settings, times_ns[counted:], values[counted:])
            yield from self._frames(log, times_ns[counted:], values[counted:])

    def _frames(self, log: SampleLog, times_ns: Integers, values: Floats) -> Iterator[Frame]:
        first_ns = int(times_ns[0])
        step_ns = 0 if self._last_ns is None else first_ns - self._last_ns
        missing = round(step_ns / self._period_ns) - 1 if step_ns > log.gap_step_ns else 0
        self._last_ns = int(times_ns[-1])
        # A frame's samples are timed by the rate. If the log's clock differs, its last row sets it right.
        drift_ns = self._last_ns - first_ns - (len(times_ns) - 1) * self._period_ns
        end = -1 if abs(drift_ns) > self._period_ns / 10 else None
        yield Frame(first_ns, {self._channel.name: values[:end]}, missing_before=missing)
        if end:
            yield Frame(self._last_ns, {self._channel.name: values[end:]}, missing_before=0)

    def _late_frames(self, times_ns: Integers, values: Floats) -> Iterator[Frame]:
        """Frames for a hole, short enough for the log's clock to drift by under a period in each."""
        span_ns, steps = int(times_ns[-1] - times_ns[0]), max(len(values) - 1, 1)
        pieces = 1 + int(2 * abs(span_ns / self._period_ns - (len(values) - 1)))
        length = math.ceil(len(values) / pieces)
        for start in range(0, len(values), length):
            time_ns = int(times_ns[0]) + span_ns * start // steps
            yield Frame(time_ns, {self._channel.name: values[start : start + length]}, is_late=True)

    def _count_repeated(self, log: SampleLog, times_ns: Integers, values: Floats) -> int:
        """How many of the rows another log of this replay has already given. They must agree with it."""
        if not self._latest:
            return 0
        other, other_ns, other_values = self._latest
        repeated = int(times_ns.searchsorted(other_ns[-1] + self._slack_ns))
        if repeated and not values_agree(times_ns, values, other_ns, other_values, self._slack_ns):
            raise InputError(
                f"{log.path} and {other.path} hold different values of {self._channel.name!r} for the time "
                f"from {iso(int(times_ns[0]))}. Leave one of them out, or correct its times."
            )
        return repeated

    def _note_span(self, log: SampleLog, times_ns: Integers, values: Floats) -> None:
        span, first_ns = self._open_spans.get(log), int(times_ns[0])
        if span is None or first_ns - span.last_ns > log.gap_step_ns + SECOND_NS:
            checked, name = values[:_CHECKED_ROWS], log.path.name.encode(errors="replace").decode()
            span = LogSpan(self._channel.name, first_ns, first_ns, len(checked), checksum(checked), name)
            self._open_spans[log] = span
            self._spans.append(span)
        span.last_ns = int(times_ns[-1])
