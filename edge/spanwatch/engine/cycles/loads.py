"""The observed time and the load in each hour of a day. That is small enough to be kept for ever."""

from collections.abc import Iterable, Sequence
from datetime import tzinfo
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.times import DAY_NS, HOUR_NS, to_datetime
from spanwatch.engine.cycles.periods import Period
from spanwatch.methods.rates.days import Days

HOURS_TYPE = np.dtype("<f4")
SAMPLED, QUIET, LOAD = range(3)
_LARGEST_LOAD = 1e35  # keeps the sums within single precision


class DayLoad(NamedTuple):
    """One generation's part of a UTC day."""

    start_ns: int
    generation: int
    largest: float
    """The largest range."""
    hours: NDArray[np.float32]
    """The rows `SAMPLED`, `QUIET` and `LOAD`, with a column for each hour."""

    @classmethod
    def of_hour(cls, hour: Period) -> "DayLoad":
        totals, hours = hour.totals, np.zeros((3, 24), HOURS_TYPE)
        load = min(totals.histogram.load, _LARGEST_LOAD)
        hours[:, hour.start_ns % DAY_NS // HOUR_NS] = totals.sampled_s, totals.quiet_s, load
        return cls(hour.start_ns - hour.start_ns % DAY_NS, hour.generation, totals.histogram.max_range, hours)

    def before(self, time_ns: int) -> "DayLoad":
        """The same day without the hours that begin at this time or later."""
        return self._replace(hours=self.hours * (self.start_ns + HOUR_NS * np.arange(24) < time_ns))

    def scaled(self, factor: float) -> "DayLoad":
        """The same day with every range multiplied."""
        hours = self.hours.copy()
        hours[LOAD] = np.minimum(hours[LOAD].astype(float) * factor**3, _LARGEST_LOAD)
        return self._replace(largest=factor * self.largest, hours=hours)


class DayLoads:
    """All the days of one source. Its rows are replaced and never changed, so copies share them."""

    def __init__(self, saved: Iterable[DayLoad], recording: str, zone: tzinfo) -> None:
        self._zone = zone
        self._kept = np.array([SAMPLED, QUIET, LOAD] if recording == "triggered" else [SAMPLED, LOAD])
        """The rows of `DayLoad.hours` that count. Quiet time is observed only by a triggered logger."""
        hours = ("hours", HOURS_TYPE, (len(self._kept), 24))
        self._type = np.dtype(
            [("day", "i4"), ("offset_h", "i4"), ("generation", "i4"), ("largest", "f8"), hours]
        )
        self._rows = self._rows_of(saved)

    def add(self, day: DayLoad) -> None:
        rows = self._rows
        if same := np.flatnonzero(
            (rows["day"] == day.start_ns // DAY_NS) & (rows["generation"] == day.generation)
        ).tolist():
            self._rows = rows = rows.copy()
            rows["hours"][same] += day.hours[self._kept]
            rows["largest"][same] = np.maximum(rows["largest"][same], day.largest)
        else:
            self._rows = np.append(rows, self._rows_of([day]))

    def days(self, factors: Sequence[float], unfinished: Iterable[Period] = ()) -> Days:
        """Its days, with these hours added. `factors` multiply each generation's ranges."""
        rows = np.concatenate([self._rows, self._rows_of(map(DayLoad.of_hour, unfinished))])
        scales = np.array(factors)[rows["generation"] - 1]
        observed_s = rows["hours"][:, :-1].sum(axis=1, dtype=float)
        loads = rows["hours"][:, -1] * scales[:, None] ** 3
        numbers, offsets_h = (rows[name].astype(np.int64) for name in ("day", "offset_h"))
        return Days(numbers, offsets_h, observed_s, loads, rows["largest"] * scales).merged()

    def _rows_of(self, days: Iterable[DayLoad]) -> NDArray[np.void]:
        return np.fromiter(map(self._row, days), self._type)

    def _row(self, day: DayLoad) -> tuple[int, int, int, float, NDArray[np.float32]]:
        offset = self._zone.utcoffset(to_datetime(day.start_ns + DAY_NS // 2).replace(tzinfo=None))
        offset_h = round(offset.total_seconds() / 3600) if offset else 0
        return day.start_ns // DAY_NS, offset_h, day.generation, day.largest, day.hours[self._kept]
