"""One source's rainflow counter, with each UTC hour kept apart."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from spanwatch.base.arrays import Floats
from spanwatch.base.bounds import extend_bounds
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.alerts import Finding
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.cycles.records import Checkpoint, Gap, Trace
from spanwatch.engine.stream.frames import Samples
from spanwatch.engine.stream.holes import BackfillRecord
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram


@dataclass(slots=True)
class OpenHour:
    """The time and the peaks of the hour that is being counted."""

    start_ns: int
    samples: int = 0
    """The samples of a gauge, or the records of a scale."""
    quiet_ns: int = 0
    gaps: int = 0
    pauses: int = 0
    weighing_ns: int = 0
    """The observed time that a scale's records stand for."""
    high: float | None = None
    low: float | None = None


def _from_lists(stored: Any) -> Histogram:
    bins, cycles, range_sums, max_range = stored
    return Histogram(
        np.array(bins, np.int64), np.array(cycles, float), np.array(range_sums, float), max_range
    )


def _as_lists(bins: Histogram) -> list[Any]:
    return [bins.bins.tolist(), bins.cycles.tolist(), bins.range_sums.tolist(), bins.max_range]


StoredBins = Annotated[Histogram, PlainValidator(_from_lists), PlainSerializer(_as_lists)]


@dataclass(slots=True)
class HeldHour:
    """An hour that is over, but whose time may yet prove to have been an outage."""

    hour: OpenHour
    bins: StoredBins
    residue: Samples


@dataclass(slots=True)
class CounterState:
    """A counter's stored state, apart from the open hour's bins."""

    first_ns: int | None = None
    end_ns: int | None = None
    """The end of the last good data."""
    hour: OpenHour | None = None
    residue: Samples = field(default_factory=lambda: np.empty(0))
    max_range: float = 0.0
    held: list[HeldHour] = field(default_factory=list)
    held_from_ns: int | None = None
    """Hours that end after this time are held."""
    open_bins: StoredBins | None = None
    """The open hour's bins while hours are held, since the stored bins then include theirs."""

    @property
    def unstored_hours(self) -> list[OpenHour]:
        """The held hours and the open one."""
        return [held.hour for held in self.held] + ([self.hour] if self.hour else [])


@dataclass(frozen=True, slots=True)
class HourEnd:
    """An hour that has just ended, with the residue at its end as half cycles and as points."""

    start_ns: int
    totals: PeriodTotals
    residue: Histogram
    turning_points: Floats


StageOutput = Finding | Gap | HourEnd | Trace | BackfillRecord


class HourlyCounter:
    """Counts a signal's rainflow cycles, and appends each hour that ends to `outputs`."""

    def __init__(
        self, state: CounterState, bins: Histogram, gate: float, rate_hz: float, outputs: list[StageOutput]
    ) -> None:
        closed = replace(state.open_bins or bins, max_range=state.max_range)
        self.stream = Stream(gate, state.residue, closed, is_lasting=True)
        self.gate = gate
        self._state = state
        self._rate_hz = rate_hz
        self._outputs = outputs
        self._saved_bins = bins

    def at(self, time_ns: int) -> OpenHour:
        """The open hour. If this time is past it, it is ended and the next begun. It never moves back."""
        hour = self._state.hour
        if hour is None or time_ns >= hour.start_ns + HOUR_NS:
            if hour and self._is_held(hour):
                self._state.held.append(HeldHour(hour, self.stream.take_closed(), self.stream.residue))
            else:
                self.end()
            hour = self._state.hour = OpenHour(time_ns - time_ns % HOUR_NS)
        return hour

    def rewind(self, hour_ns: int, stream: Stream) -> None:
        """Set this new counter to the end of an earlier hour, whose residue the stream holds."""
        self._state.hour, self.stream = OpenHour(hour_ns), stream

    def note_peaks(self, values: Floats) -> None:
        """Widen the open hour's peaks. Ranges cannot give them, as the highest stays in the residue."""
        if hour := self._state.hour:
            hour.low, hour.high = extend_bounds(values, hour.low or 0.0, hour.high or 0.0)

    def end(self) -> None:
        """Append the held hours and the open hour so far to the outputs, and empty it."""
        while self._state.held:
            self._release_oldest()
        if hour := self._state.hour:
            totals = self._totals(hour, self.stream.take_closed())
            self._outputs.append(HourEnd(hour.start_ns, totals, self.stream.total(), self.stream.residue))
            self._state.hour = OpenHour(hour.start_ns)

    def hold_hours(self, from_ns: int | None) -> None:
        """Keep back the hours that end after this time, while a silence is undecided. None releases all."""
        state = self._state
        state.held_from_ns = from_ns
        while state.held and not self._is_held(state.held[0].hour):
            self._release_oldest()

    def withdraw_samples(self, from_ns: int, until_ns: int) -> int:
        """Take the samples of this time out of the open and the held hours, and return their number."""
        withdrawn = 0
        for hour in self._state.unstored_hours:
            within_ns = min(until_ns, hour.start_ns + HOUR_NS) - max(from_ns, hour.start_ns)
            samples = min(max(round(within_ns / SECOND_NS * self._rate_hz), 0), hour.samples)
            hour.samples, withdrawn = hour.samples - samples, withdrawn + samples
        return withdrawn

    def withdraw_weighing(self, from_ns: int) -> None:
        """Leave the open and the held hours from this time on without observed time. Their cycles stay."""
        for hour in self._state.unstored_hours:
            if hour.start_ns >= from_ns:
                hour.weighing_ns = 0

    def open_totals(self) -> PeriodTotals:
        """The totals of the open hour and of any held ones, with the residue as half cycles."""
        totals = self._totals(self._state.hour or OpenHour(0), self.stream.total())
        return sum((self._totals(held.hour, held.bins) for held in self._state.held), totals)

    def unfinished_hours(self, generation: int) -> list[Period]:
        """The held hours and the open one, without the residue."""
        hours = [(held.hour, held.bins) for held in self._state.held]
        hours += [(self._state.hour, self.stream.closed())] if self._state.hour else []
        return [Period(hour.start_ns, generation, self._totals(hour, bins)) for hour, bins in hours]

    def save(self) -> Histogram:
        """Bring the state up to date, and return the bins of the open hour and of any held ones."""
        bins = self.stream.closed()
        self._state.residue, self._state.max_range = self.stream.residue, bins.max_range
        self._state.open_bins = bins if self._state.held else None
        return sum((held.bins for held in self._state.held), bins)

    def checkpoint(self, source: str, write_state: Callable[[], str], *, new_hour: bool) -> Checkpoint:
        """The source's state, and the bins that have changed since the last checkpoint."""
        bins = self.save()
        grown = bins if new_hour else bins.changed_since(self._saved_bins)
        self._saved_bins = bins
        ranges = np.abs(np.diff(self._state.residue))
        return Checkpoint(source, write_state(), grown, ranges[ranges > self.gate].tolist())

    def _is_held(self, hour: OpenHour) -> bool:
        return self._state.held_from_ns is not None and hour.start_ns + HOUR_NS > self._state.held_from_ns

    def _release_oldest(self) -> None:
        held = self._state.held.pop(0)
        totals, residue = self._totals(held.hour, held.bins), Stream(self.gate, held.residue).total()
        self._outputs.append(HourEnd(held.hour.start_ns, totals, residue, held.residue))

    def _totals(self, hour: OpenHour, histogram: Histogram) -> PeriodTotals:
        sampled_s = hour.samples / self._rate_hz + hour.weighing_ns / SECOND_NS
        quiet_s = hour.quiet_ns / SECOND_NS
        return PeriodTotals(
            histogram, hour.samples, sampled_s, quiet_s, hour.gaps, hour.pauses, hour.high, hour.low
        )
