"""One source's rainflow counter, with each UTC hour kept apart."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import extend_bounds
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.alerts import Finding
from spanwatch.engine.changes import Checkpoint, Gap, PeriodTotals, Trace
from spanwatch.engine.stream.frames import Samples
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram


@dataclass(slots=True)
class OpenHour:
    start_ns: int
    samples: int = 0
    """Or records of vehicles."""
    quiet_ns: int = 0
    gaps: int = 0
    pauses: int = 0
    weighing_ns: int = 0
    """The time that those records stand for."""
    high: float | None = None
    low: float | None = None


@dataclass(slots=True)
class CounterState:
    """The state, apart from the open hour's bins."""

    first_ns: int | None = None
    end_ns: int | None = None
    """The end of the last good data."""
    hour: OpenHour | None = None
    residue: Samples = field(default_factory=lambda: np.empty(0))
    max_range: float = 0.0


@dataclass(frozen=True, slots=True)
class HourEnd:
    start_ns: int
    tally: PeriodTotals
    residue: Histogram
    turning_points: Floats


StageOutput = Finding | Gap | HourEnd | Trace


class HourlyCounter:
    """Each hour that ends is appended to `news`."""

    def __init__(
        self, state: CounterState, bins: Histogram, gate: float, rate_hz: float, news: list[StageOutput]
    ) -> None:
        self.stream = Stream(gate, state.residue, replace(bins, max_range=state.max_range))
        self.gate = gate
        self._state = state
        self._rate_hz = rate_hz
        self._news = news
        self._saved_bins = bins

    def at(self, time_ns: int) -> OpenHour:
        """The open hour, moved on if this time is past it. Jitter never moves it back."""
        hour = self._state.hour
        if hour is None or time_ns >= hour.start_ns + HOUR_NS:
            self.end()
            hour = self._state.hour = OpenHour(time_ns - time_ns % HOUR_NS)
        return hour

    def note_peaks(self, values: Floats) -> None:
        """Ranges would not do for these: the highest peak stays in the residue until a higher one comes."""
        if hour := self._state.hour:
            hour.low, hour.high = extend_bounds(values, hour.low or 0.0, hour.high or 0.0)

    def end(self) -> None:
        if hour := self._state.hour:
            tally = self._tally(hour, self.stream.take_closed())
            self._news.append(HourEnd(hour.start_ns, tally, self.stream.total(), self.stream.residue))
            self._state.hour = OpenHour(hour.start_ns)

    def open_totals(self) -> PeriodTotals:
        """The open hour, with the residue as half cycles."""
        return self._tally(self._state.hour or OpenHour(0), self.stream.total())

    def save(self) -> Histogram:
        """Bring the state up to date, and return the open hour's bins."""
        bins = self.stream.closed()
        self._state.residue, self._state.max_range = self.stream.residue, bins.max_range
        return bins

    def checkpoint(self, source: str, as_json: Callable[[], bytes], *, new_hour: bool) -> Checkpoint:
        """The source's state, and the bins that have changed since the last checkpoint."""
        bins = self.save()
        grown = bins if new_hour else bins.changed_since(self._saved_bins)
        self._saved_bins = bins
        ranges = np.abs(np.diff(self._state.residue))
        return Checkpoint(source, as_json().decode(), grown, ranges[ranges > self.gate].tolist())

    def _tally(self, hour: OpenHour, histogram: Histogram) -> PeriodTotals:
        sampled_s = hour.samples / self._rate_hz + hour.weighing_ns / SECOND_NS
        quiet_s = hour.quiet_ns / SECOND_NS
        return PeriodTotals(
            histogram, hour.samples, sampled_s, quiet_s, hour.gaps, hour.pauses, hour.high, hour.low
        )
