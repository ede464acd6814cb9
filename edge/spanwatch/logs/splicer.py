"""Turns one channel's rows into frames, leaving out every instant that has been counted."""

import zlib
from collections.abc import Iterator

import numpy as np

from spanwatch.errors import InputError
from spanwatch.logs.overlap import values_agree
from spanwatch.logs.samples import SampleLog
from spanwatch.numeric import Floats, Integers
from spanwatch.station.changes import LogSpan
from spanwatch.station.channel import Channel
from spanwatch.station.frames import Frame
from spanwatch.station.times import SECOND_NS, iso

_CHECKED_ROWS = 1000
_CURES = {
    True: "To replace the stored data, replay all the logs into a new database.",
    False: "Give each log without dates its own start in [log].",
}


class Splicer:
    """A log has a time for every row, so order and repeats are settled here, more exactly than frames can."""

    def __init__(self, channel: Channel, stored: list[LogSpan]) -> None:
        self._channel = channel
        self._period_ns = SECOND_NS / channel.state.settings.rate_hz
        self._slack_ns = round(self._period_ns / 4)
        self._stored = {span.first_ns: span for span in stored if span.source == channel.name}
        self._firsts_ns = np.array(sorted(self._stored), dtype=np.int64)
        self._lasts_ns = np.maximum.accumulate([self._stored[ns].last_ns for ns in sorted(self._stored)])
        next_ns = channel.state.position.next_ns
        self._stored_until_ns = self._last_ns = None if next_ns is None else next_ns - round(self._period_ns)
        self._latest: tuple[SampleLog, Integers, Floats] | None = None
        self._open_spans: dict[SampleLog, LogSpan] = {}
        self.spans: list[LogSpan] = []
        self.already_stored: set[SampleLog] = set()
        self.overlapping: set[SampleLog] = set()

    def frames(self, log: SampleLog, times_ns: Integers, values: Floats) -> Iterator[Frame]:
        """The rows have no gap among them, and come in the order of their first times."""
        self._note_span(log, times_ns, values)
        counted = 0 if self._latest and self._latest[0] is log else self._skip(log, times_ns, values)
        if counted == len(times_ns):
            return
        times_ns, values = times_ns[counted:], values[counted:]
        step_ns = 0 if self._last_ns is None else int(times_ns[0]) - self._last_ns
        missing = round(step_ns / self._period_ns) - 1 if step_ns > log.gap_step_ns else 0
        self._latest, self._last_ns = (log, times_ns, values), int(times_ns[-1])
        # A frame's samples are timed by the rate. If the log's clock differs, its last row sets it right.
        drift_ns = times_ns[-1] - times_ns[0] - (len(times_ns) - 1) * self._period_ns
        end = -1 if abs(drift_ns) > self._period_ns / 10 else None
        yield Frame(int(times_ns[0]), {self._channel.name: values[:end]}, missing_before=missing)
        if end:
            yield Frame(self._last_ns, {self._channel.name: values[end:]}, missing_before=0)

    def _skip(self, log: SampleLog, times_ns: Integers, values: Floats) -> int:
        """How many of the rows the database, or another log of this replay, has already given."""
        stored, counted = (
            0 if limit_ns is None else int(np.searchsorted(times_ns, limit_ns + self._slack_ns))
            for limit_ns in (self._stored_until_ns, self._last_ns)
        )
        if stored:
            self._check_was_stored(log, times_ns[:stored])
            self.already_stored.add(log)
        if counted > stored:
            self._check_agrees(log, times_ns, values)
            self._channel.count_duplicates(counted - stored)
            self.overlapping.add(log)
        return counted

    def _check_agrees(self, log: SampleLog, times_ns: Integers, values: Floats) -> None:
        if not self._latest:
            return
        other, other_ns, other_values = self._latest
        if not values_agree(times_ns, values, other_ns, other_values, self._slack_ns):
            raise InputError(
                f"{log.path} and {other.path} hold different values of {self._channel.name!r} for the time "
                f"from {iso(int(times_ns[0]))}. Leave one of them out, or correct its times."
            )

    def _check_was_stored(self, log: SampleLog, times_ns: Integers) -> None:
        """Counting goes forward only, so rows behind the database must be ones that it has."""
        if self._stored:
            spans = np.searchsorted(self._firsts_ns, times_ns + self._slack_ns) - 1
            times_ns = times_ns[(spans < 0) | (times_ns > self._lasts_ns[spans] + self._slack_ns)]
        if len(times_ns) and self._channel.sequencer.never_counted(int(times_ns[0]), len(times_ns)) > 1:
            raise InputError(
                f"{log.path}: its rows from {iso(int(times_ns[0]))} are older than what the database has "
                f"counted for {self._channel.name!r}, and are not in it. Nothing was changed. "
                "Replay all the logs together into a new database."
            )

    def _note_span(self, log: SampleLog, times_ns: Integers, values: Floats) -> None:
        span, first_ns = self._open_spans.get(log), int(times_ns[0])
        if span is None or first_ns - span.last_ns > log.gap_step_ns + SECOND_NS:
            other = self._stored.get(first_ns)
            if other and other.rows <= len(values) and other.checksum != _checksum(values[: other.rows]):
                raise InputError(
                    f"{log.path}: it has rows from {iso(first_ns)}, as {other.file} in the database has, but "
                    f"holds other values. {_CURES[log.is_dated]}"
                )
            checked, name = values[:_CHECKED_ROWS], log.path.name.encode(errors="replace").decode()
            span = LogSpan(self._channel.name, first_ns, first_ns, len(checked), _checksum(checked), name)
            self._open_spans[log] = span
            self.spans.append(span)
        span.last_ns = int(times_ns[-1])


def _checksum(values: Floats) -> int:
    return zlib.crc32(np.nan_to_num(values).astype("<f8").tobytes())
