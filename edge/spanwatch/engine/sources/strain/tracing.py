"""Keep a gauge's raw samples around an overstress, a lasting step, a fault, and its largest events."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.engine.cycles.records import Trace
from spanwatch.engine.sources.strain.compensation import WAIT_S
from spanwatch.engine.stream.frames import SampleBlock, Samples

LARGEST_KEPT = 20
"""The number of each channel's largest events whose traces are kept."""
STEP = "step"
"""The reason for the trace of a lasting step, until that proves to be a structural change."""

_EACH_SIDE_S = 20.0
_FEWEST_EACH_SIDE, _MOST_EACH_SIDE = 50, 25_000
_MOST_WAITING = 250_000


@dataclass(slots=True)
class TracingState:
    """The stored state of a trace recorder."""

    wanted: list[tuple[str, int]] = field(default_factory=list)
    """The reason and time of each trace whose end is still to come."""
    start_ns: int = 0
    raw: Samples = field(default_factory=lambda: np.empty(0))
    """The latest samples. To spare flash, they are stored only while an alert may need them."""


class TraceRecorder:
    """Buffers a gauge's latest raw samples, and cuts traces from them on request and around large events."""

    def __init__(
        self,
        state: TracingState,
        settings: config.ChannelConfig,
        largest_mpa: Iterable[float],
        keep: Callable[[Trace], None],
    ) -> None:
        self._state = state
        self._settings = settings
        self._keep = keep
        self._period_ns = SECOND_NS / settings.rate_hz
        self._side = int(np.clip(_EACH_SIDE_S * settings.rate_hz, _FEWEST_EACH_SIDE, _MOST_EACH_SIDE))
        # The overstress of a compensated gauge is found only once its temperature has come.
        waiting = min(round(WAIT_S * settings.rate_hz), _MOST_WAITING) if settings.temperature_channel else 0
        self._carried = 2 * self._side + waiting
        self._raw = np.empty(self._carried + max(self._side, 4096))
        self._is_rejected = np.zeros(len(self._raw), dtype=np.bool_)
        self._filled = self._searched = min(len(state.raw), self._carried)
        self._raw[: self._filled] = state.raw[len(state.raw) - self._filled :]
        self._anchor = state.start_ns, self._filled - len(state.raw)
        """One sample's time, and its index in the buffer."""
        self._is_unflushed = False
        self.largest_mpa = sorted(largest_mpa)

    def switched_off(self) -> "TraceRecorder":
        """A recorder to take its place that has no buffer, and keeps nothing."""
        idle = copy.copy(self)
        idle._state, idle._keep, idle._filled, idle._searched = TracingState(), lambda _: None, 0, 0
        idle._raw, idle._is_rejected = np.empty(0), np.empty(0, np.bool_)
        return idle

    def request(self, reason: str, time_ns: int) -> None:
        """Request a trace around this time, whether or not its samples have been added yet."""
        if (reason, time_ns) not in self._state.wanted:
            self._state.wanted.append((reason, time_ns))
            self._is_unflushed = True

    def confirm_step(self, reason: str, time_ns: int) -> None:
        """Give a step's trace its final reason. One without samples renames the trace that has been kept."""
        settings, state = self._settings, self._state
        state.wanted = [request for request in state.wanted if request != (STEP, time_ns)]
        self._keep(
            Trace(settings.name, reason, time_ns, 0.0, 0, settings.rate_hz, settings.factor, np.empty(0))
        )
        self.request(reason, time_ns)

    def add(self, block: SampleBlock, raw: Floats, screened: Floats | None) -> None:
        """Add the raw samples of a block. If any were rejected, `screened` has them as NaN."""
        if not len(self._raw):
            return
        if block.missing_before > self._side or block.interrupted:
            self.end_record(block.time_ns)
        elif block.missing_before:
            self._append(np.full(block.missing_before, np.nan), None)
        self._anchor, self._is_unflushed = (block.time_ns, self._filled), True
        self._append(raw, screened)
        if self._state.wanted:
            self._cut_wanted(self._filled - self._side)

    def flush(self) -> None:
        """Hand over the requested traces so far. Each is handed over again once it is complete."""
        if self._is_unflushed:
            self._is_unflushed, wanted = False, self._state.wanted
            self._cut_wanted(self._filled)
            self._state.wanted = wanted

    def end_record(self, next_ns: int | None = None) -> None:
        """Hand over the traces and empty the buffer. Requests from `next_ns` on stay for the next record."""
        self.search_to_the_end()
        self._cut_wanted(self._filled)
        self._state.wanted = [w for w in self._state.wanted if next_ns is not None and w[1] >= next_ns]
        self._filled = self._searched = 0
        self._is_rejected[:] = False

    def search_to_the_end(self) -> None:
        self._search(self._filled)

    def save(self, *, alert_is_near: bool) -> None:
        state = self._state
        start = max(self._filled - self._carried, 0) if alert_is_near or state.wanted else self._filled
        state.raw = self._raw[start : self._filled].copy()
        state.start_ns = self._time_ns(start) if len(state.raw) else 0

    def _append(self, raw: Floats, screened: Floats | None) -> None:
        while (end := self._filled + len(raw)) > len(self._raw):
            room = len(self._raw) - self._filled
            self._append(raw[:room], None if screened is None else screened[:room])
            self._make_room()
            raw, screened = raw[room:], None if screened is None else screened[room:]
        self._raw[self._filled : end] = raw
        if screened is not None:
            self._is_rejected[self._filled : end] = np.isnan(screened)
        self._filled = end

    def _make_room(self) -> None:
        self._search(self._filled - self._side)
        self._cut_wanted(self._filled - self._side)
        dropped = self._filled - self._carried
        for buffer in (self._raw, self._is_rejected):
            buffer[: self._carried] = buffer[dropped:]
        self._is_rejected[self._carried :] = False
        self._filled, self._searched = self._carried, self._searched - dropped
        self._anchor = self._anchor[0], self._anchor[1] - dropped

    def _search(self, end: int) -> None:
        """Keep the highest peak before `end`, if it is among the largest so far."""
        start, self._searched = self._searched, max(end, self._searched)
        first = max(start - self._side, 0)
        least_mpa = self.largest_mpa[0] if len(self.largest_mpa) >= LARGEST_KEPT else self._settings.gate_mpa
        least = least_mpa / abs(self._settings.factor)
        if end <= start or _range(sound := self._sound(first, self._filled)) <= least:
            return
        heights = np.fmax(np.abs(sound - _median(sound[::16] if sound[0] == sound[0] else sound)), 0)
        peak = start - first + int(heights[start - first : end - first].argmax())
        around = slice(max(peak - self._side, 0), peak + self._side + 1)
        # A higher peak nearby has its own trace.
        if around.start + heights[around].argmax() == peak and _range(sound[around]) > least:
            trace = self._cut("largest", self._time_ns(first + peak))
            self.largest_mpa = sorted([*self.largest_mpa, trace.range_mpa])[-LARGEST_KEPT:]
            self._keep(trace)

    def _cut_wanted(self, end: int) -> None:
        wanted = self._state.wanted
        self._state.wanted = [request for request in wanted if self._place(request[1]) >= end]
        for reason, time_ns in wanted:
            if 0 <= self._place(time_ns) < end:
                self._keep(self._cut(reason, time_ns))

    def _cut(self, reason: str, time_ns: int) -> Trace:
        settings, place = self._settings, self._place(time_ns)
        start, end = max(place - self._side, 0), min(place + self._side + 1, self._filled)
        range_mpa = _range(self._sound(start, end)) * abs(settings.factor)
        with np.errstate(over="ignore"):  # the store keeps no more digits, and all channels may cut at once
            raw, start_ns = self._raw[start:end].astype(np.float32), self._time_ns(start)
        return Trace(
            settings.name, reason, time_ns, range_mpa, start_ns, settings.rate_hz, settings.factor, raw
        )

    def _sound(self, start: int, end: int) -> Floats:
        raw, is_rejected = self._raw[start:end], self._is_rejected[start:end]
        return np.where(is_rejected, np.nan, raw) if is_rejected.any() else raw

    def _time_ns(self, place: int) -> int:
        return self._anchor[0] + round((place - self._anchor[1]) * self._period_ns)

    def _place(self, time_ns: int) -> int:
        return self._anchor[1] + round((time_ns - self._anchor[0]) / self._period_ns)


def _median(values: Floats) -> float:
    """The median of the values that are not NaN, in a tenth of the time of `np.nanmedian`."""
    ordered = np.sort(values[~np.isnan(values)])
    return float(ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2


def _range(values: Floats) -> float:
    """The range of the values that are not NaN, or 0 if there are none."""
    size = float(np.fmax.reduce(values)) - float(np.fmin.reduce(values))
    return size if size > 0 else 0.0
