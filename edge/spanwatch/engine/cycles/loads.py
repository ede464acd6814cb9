"""The observed time and the load in each hour of a day. That is small enough to be kept for ever."""

import hashlib
import zlib
from collections.abc import Iterable, Sequence
from datetime import timedelta, tzinfo
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.times import DAY_NS, EARLIEST_NS, HOUR_NS, LATEST_NS, to_datetime
from spanwatch.engine.cycles.periods import Period
from spanwatch.methods.rates.days import Days

HOURS_TYPE = np.dtype("<f4")
SAMPLED, QUIET, LOAD = range(3)
_LARGEST_LOAD = 1e35  # keeps the sums within single precision
_PAGE_DAYS = 128
_PAGE_NS = _PAGE_DAYS * DAY_NS
_FIRST_NOON = to_datetime(DAY_NS // 2).replace(tzinfo=None)

_Rows = NDArray[np.void]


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
    """All the days of one source, in pages. Only the page that was last added to is not compressed.

    Pages are replaced and never changed, so copies share them.
    """

    def __init__(self, saved: Iterable[DayLoad], recording: str, zone: tzinfo) -> None:
        self._zone = zone
        self._kept = np.array([SAMPLED, QUIET, LOAD] if recording == "triggered" else [SAMPLED, LOAD])
        """The rows of `DayLoad.hours` that count. Quiet time is observed only by a triggered logger."""
        hours = ("hours", HOURS_TYPE, (len(self._kept), 24))
        self._type = np.dtype(
            [("day", "i4"), ("offset_h", "i4"), ("generation", "i4"), ("largest", "f8"), hours]
        )
        self._packed: dict[int, bytes] = {}
        self._open_page, self._open_rows = 0, self._rows_of([])
        for page, days in groupby(saved, _page_of):
            self._turn_to(page)
            self._open_rows = np.append(self._open_rows, self._rows_of(list(days)))

    def add(self, day: DayLoad) -> None:
        self._turn_to(_page_of(day))
        rows = self._open_rows
        if same := np.flatnonzero(
            (rows["day"] == day.start_ns // DAY_NS) & (rows["generation"] == day.generation)
        ).tolist():
            self._open_rows = rows = rows.copy()
            rows["hours"][same] += day.hours[self._kept]
            rows["largest"][same] = np.maximum(rows["largest"][same], day.largest)
        else:
            self._open_rows = np.append(rows, self._rows_of([day]))

    def days(
        self,
        factors: Sequence[float],
        unfinished: Iterable[Period] = (),
        from_ns: int = EARLIEST_NS,
        until_ns: int = LATEST_NS,
    ) -> Days:
        """At least its days between two times, with these hours added.

        `factors` multiply each generation's ranges.
        """
        added = [*map(DayLoad.of_hour, unfinished)]
        pages = sorted({*self._packed, self._open_page, *map(_page_of, added)})
        pages = [page for page in pages if from_ns // _PAGE_NS <= page <= until_ns // _PAGE_NS]
        parts = (
            self._days_of(page, [one for one in added if _page_of(one) == page], factors) for page in pages
        )
        return Days.chained(parts, len(pages) * _PAGE_DAYS)

    def digest(self, factors: Sequence[float], unfinished: Iterable[Period], before_ns: int) -> bytes:
        """A few bytes that change whenever one of its `days` before this midnight does."""
        added = self._rows_of([DayLoad.of_hour(hour) for hour in unfinished if hour.start_ns < before_ns])
        parts = [*self._packed.values(), self._open_rows[self._open_rows["day"] < before_ns // DAY_NS], added]
        digest = hashlib.sha256(np.array(factors).data if any(map(len, parts)) else b"")
        for part in parts:
            digest.update(bytes(part))
        return digest.digest()

    def _days_of(self, page: int, added: list[DayLoad], factors: Sequence[float]) -> Days:
        rows = np.append(self._rows_in(page), self._rows_of(added)) if added else self._rows_in(page)
        scales = np.array(factors)[rows["generation"] - 1]
        observed_s = rows["hours"][:, :-1].sum(axis=1, dtype=float)
        loads = rows["hours"][:, -1] * scales[:, None] ** 3
        numbers, offsets_h = (rows[name].astype(np.int64) for name in ("day", "offset_h"))
        return Days(numbers, offsets_h, observed_s, loads, rows["largest"] * scales).merged()

    def _turn_to(self, page: int) -> None:
        if page != self._open_page:
            packed = {number: rows for number, rows in self._packed.items() if number != page}
            if len(self._open_rows):
                packed[self._open_page] = _pack(self._open_rows)
            self._packed, self._open_page, self._open_rows = packed, page, self._rows_in(page)

    def _rows_in(self, page: int) -> _Rows:
        if page == self._open_page:
            return self._open_rows
        return _unpack(self._packed[page], self._type) if page in self._packed else self._rows_of([])

    def _rows_of(self, days: Sequence[DayLoad]) -> _Rows:
        rows = np.empty(len(days), self._type)
        if days:
            starts_ns, rows["generation"], rows["largest"], hours = zip(*days, strict=True)
            rows["day"] = numbers = [start_ns // DAY_NS for start_ns in starts_ns]
            rows["offset_h"] = [self._offset_h(number) for number in numbers]
            rows["hours"] = np.array(hours)[:, self._kept]
        return rows

    def _offset_h(self, day: int) -> int:
        offset = self._zone.utcoffset(_FIRST_NOON + timedelta(day))
        return round(offset.total_seconds() / 3600) if offset else 0


def _page_of(day: DayLoad) -> int:
    return day.start_ns // _PAGE_NS


def _pack(rows: _Rows) -> bytes:
    """The rows compressed without loss. Like bytes of all their numbers stand together, since many agree."""
    packer = zlib.compressobj(memLevel=5, strategy=zlib.Z_RLE)
    return packer.compress(rows.view(np.uint8).reshape(len(rows), -1, 4).T.tobytes()) + packer.flush()


def _unpack(packed: bytes, row_type: np.dtype[np.void]) -> _Rows:
    columns = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(4, row_type.itemsize // 4, -1)
    return np.frombuffer(columns.T.tobytes(), row_type)
