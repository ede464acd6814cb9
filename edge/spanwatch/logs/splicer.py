"""Cuts one channel's rows into frames, leaving out every instant that has been counted."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from spanwatch.errors import InputError
from spanwatch.logs.samples import SampleLog
from spanwatch.numeric import Floats, Integers
from spanwatch.station.changes import LogSpan
from spanwatch.station.channel import Channel
from spanwatch.station.frames import Frame
from spanwatch.station.times import SECOND_NS, iso


class Splicer:
    """A log has a time for every row, so order and repeats are settled here, more exactly than frames can."""

    def __init__(self, channel: Channel, stored: list[LogSpan]) -> None:
        self._channel = channel
        self._period_ns = SECOND_NS / channel.state.settings.rate_hz
        self._slack_ns = round(self._period_ns / 2)
        self._stored = [span for span in stored if span.source == channel.name]
        next_ns = channel.state.position.next_ns
        self._stored_until_ns = self._last_ns = None if next_ns is None else next_ns - round(self._period_ns)
        self._last_log: SampleLog | None = None
        self.spans: dict[SampleLog, LogSpan] = {}
        self.already_stored: set[SampleLog] = set()
        self.overlapping: set[SampleLog] = set()

    def frames(self, log: SampleLog, times_ns: Integers, values: Floats) -> Iterator[Frame]:
        self._note_span(log, times_ns, values)
        if log is not self._last_log:
            stored = self._rows_until(self._stored_until_ns, times_ns)
            counted = self._rows_until(self._last_ns, times_ns)
            if stored:
                self._check_was_counted(log, times_ns[:stored])
                self.already_stored.add(log)
            if counted > stored:
                self._channel.count_duplicates(counted - stored)
                self.overlapping.add(log)
            times_ns, values = times_ns[counted:], values[counted:]
        if not len(times_ns):
            return
        previous_ns = times_ns[0] if self._last_ns is None else self._last_ns
        self._last_log, self._last_ns = log, int(times_ns[-1])
        for start, end, missing in self._runs(log, times_ns, int(previous_ns)):
            # A frame's samples are timed by the rate. If the log's clock differs, its last row sets it right.
            drift_ns = times_ns[end - 1] - times_ns[start] - (end - 1 - start) * self._period_ns
            cut = end - 1 if abs(drift_ns) > self._period_ns / 10 else end
            yield Frame(int(times_ns[start]), {self._channel.name: values[start:cut]}, missing_before=missing)
            if cut < end:
                yield Frame(int(times_ns[cut]), {self._channel.name: values[cut:end]}, missing_before=0)

    def _runs(self, log: SampleLog, times_ns: Integers, previous_ns: int) -> Iterator[tuple[int, int, int]]:
        """Each unbroken run's start and end, and the samples that are missing before it."""
        steps_ns = np.diff(times_ns, prepend=previous_ns)
        is_gap = steps_ns > 1.99 * self._period_ns + log.tick_ns
        for start, end in pairwise([0, *(np.flatnonzero(is_gap[1:]) + 1).tolist(), len(times_ns)]):
            yield start, end, round(steps_ns[start] / self._period_ns) - 1 if is_gap[start] else 0

    def _rows_until(self, limit_ns: int | None, times_ns: Integers) -> int:
        return 0 if limit_ns is None else int(np.searchsorted(times_ns, limit_ns + self._slack_ns // 2))

    def _note_span(self, log: SampleLog, times_ns: Integers, values: Floats) -> None:
        if log not in self.spans:
            first_value = float(values[0]) if np.isfinite(values[0]) else None
            span = LogSpan(self._channel.name, int(times_ns[0]), 0, first_value, _storable_name(log))
            for other in self._stored:
                if other.first_ns == span.first_ns and other.first_value != first_value:
                    raise InputError(
                        f"{log.path}: it starts at {iso(span.first_ns)}, as {other.file} in the "
                        "database does, but holds other values. Give each log without dates its own "
                        "start in [log]."
                    )
            self.spans[log] = span
        self.spans[log].last_ns = int(times_ns[-1])

    def _check_was_counted(self, log: SampleLog, times_ns: Integers) -> None:
        """Counting goes forward only, so rows behind the database must be ones that it has."""
        for span in self._stored:
            if (
                span.first_ns - self._slack_ns <= times_ns[-1]
                and times_ns[0] <= span.last_ns + self._slack_ns
            ):
                outside = (times_ns < span.first_ns - self._slack_ns) | (
                    times_ns > span.last_ns + self._slack_ns
                )
                if not len(times_ns := times_ns[outside]):
                    return
        for start, end, _ in self._runs(log, times_ns, int(times_ns[0])):
            if self._channel.sequencer.never_counted(int(times_ns[start]), end - start) > 1:
                raise InputError(
                    f"{log.path}: its rows from {iso(int(times_ns[start]))} are older than what the "
                    f"database has counted for {self._channel.name!r}, and are not in it. "
                    "Nothing was changed. Replay all the logs together into a new database."
                )


def _storable_name(log: SampleLog) -> str:
    """A file's name as text that can be stored, whatever bytes it is made of."""
    return log.path.name.encode(errors="replace").decode()
