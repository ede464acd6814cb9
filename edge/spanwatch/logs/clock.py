"""Find a log's time column, and read it as nanoseconds."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import UTC, tzinfo

import numpy as np

from spanwatch.errors import InputError, suggestion
from spanwatch.logs.dates import NO_DATE, AmbiguousDateError, day_comes_first, parse_moment
from spanwatch.logs.layout import CLOCK, DATE, folded, name_and_unit
from spanwatch.logs.table import Block, Table
from spanwatch.numeric import Integers
from spanwatch.station.config import Log
from spanwatch.station.times import DAY_NS, EARLIEST_NS, LATEST_NS, SECOND_NS, to_ns

_TIME_NAME = re.compile(
    r"(elapsed|unix|epoch|rel)?(time|timestamp|zeit|tempo|seconds|secs?|t)?(s|sec|ms|us)?"
)
_SECONDS_IN = {"ms": 1e-3, "us": 1e-6, "μs": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0}
_UNIX_FROM_S = 1e8  # 1973; no elapsed time is that long
_TO_THE_SECONDS = re.compile(r"([^:]*\d:\d\d:)(\d\d(?:[.,]\d+)?)([^\d:].*|)")
_PLAIN_ISO = re.compile(r"(?:(?:19[7-9]|20\d)\d-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?Z?\n)++", re.ASCII)
_SET_FORMAT = 'set time_format in [log], such as "%d/%m/%Y %H:%M:%S.%f".'


class Clock:
    """Gives each row's time. In a log without dates, that is the time since an unknown start."""

    def __init__(
        self, table: Table, settings: Log, zone: tzinfo, taken: Collection[int], rate_hz: float
    ) -> None:
        self._table = table
        self._format = settings.time_format
        self._zone = zone
        self._period_ns = SECOND_NS / rate_hz
        self._day_first: bool | None = None
        self.columns = self._find_columns(settings.time_column, taken)
        first = table.first_rows[0][self.columns[0]].strip() if self.columns else ""
        self._is_text = bool(self.columns and (self._format or _as_number(first) is None))
        self._unit_s = 1.0
        self.is_dated = False
        """Known once a block has been read."""
        if self.columns and not self._is_text:
            self._choose_unit(_as_number(first) or 0.0)
        self._rows_read = 0
        self._previous_ns: int | None = None

    def join(self, columns: list[int]) -> None:
        """Read these columns as one text."""
        self.columns, self._is_text, self.is_dated = columns, True, False

    def times_ns(self, block: Block) -> Integers:
        rows = len(block.line_numbers)
        self._rows_read += rows
        if not self.columns:
            elapsed_ns = np.arange(self._rows_read - rows, self._rows_read) * self._period_ns
            return np.array(np.rint(elapsed_ns), dtype=np.int64)
        return self._from_texts(block) if self._is_text else self._from_numbers(block)

    def _find_columns(self, chosen: str | int | None, taken: Collection[int]) -> list[int]:
        table, row = self._table, [cell.strip() for cell in self._table.first_rows[0]]
        if chosen == 0:
            return []
        free = [column for column in range(table.width) if column not in taken]
        dates = [column for column in free if DATE.match(row[column]) and _as_number(row[column]) is None]
        clocks = [column for column in free if CLOCK.match(row[column])]
        if chosen is None:
            column = next(iter(dates + clocks), None)
            column = next((c for c in free if self._counts_time(c)), None) if column is None else column
        elif (column := table.find(chosen)) is None:
            cure = suggestion(str(chosen), table.names)
            raise InputError(f"{table.path}: there is no column {chosen!r}, the time_column of [log]. {cure}")
        bare_dates = [date for date in dates if ":" not in row[date]]
        if column in bare_dates and clocks:
            return [column, clocks[0]]
        if column in clocks and bare_dates:
            return [bare_dates[0], column]
        return [] if column is None else [column]

    def _counts_time(self, column: int) -> bool:
        """Whether a column is the time: by its name, or as a first column that rises steadily."""
        name = folded(name_and_unit(self._table.name(column))[0])
        is_named = bool(name and _TIME_NAME.fullmatch(name))
        if is_named and len(name) > 3:
            return True
        steps = np.diff(np.array([_as_number(row[column]) for row in self._table.first_rows], dtype=float))
        if not len(steps) or not (steps >= 0).all():
            return False
        usual = np.median(steps)
        is_row_number = usual == 1 and self._period_ns != SECOND_NS
        is_steady = usual > 0 and np.mean(np.abs(steps - usual) < 0.2 * usual) > 0.8
        return bool(is_steady and (is_named or (column == 0 and not is_row_number)))

    def _choose_unit(self, first: float) -> None:
        name = self._table.name(self.columns[0])
        hints = [*self._table.units(self.columns[0]), name.rpartition("_")[2]]
        self._unit_s = next((_SECONDS_IN[folded(hint)] for hint in hints if folded(hint) in _SECONDS_IN), 1.0)
        while first * self._unit_s >= 1000 * _UNIX_FROM_S and self._unit_s > 2e-9:  # Unix ms, µs or ns
            self._unit_s /= 1000
        self.is_dated = first * self._unit_s >= _UNIX_FROM_S

    def _from_numbers(self, block: Block) -> Integers:
        seconds = self._table.numbers(block, self.columns[0]) * self._unit_s
        usable = (seconds > -_UNIX_FROM_S) & (seconds < LATEST_NS / SECOND_NS)
        if not usable.all():
            cure = "is not a time in seconds. Mend or remove the line, or set time_column in [log]."
            raise self._table.error(block, int(usable.argmin()), self.columns[0], cure)
        # A Unix time in a float is good to a microsecond only.
        tick_ns = 1000 if self.is_dated else 1
        return np.rint(seconds * (SECOND_NS / tick_ns)).astype(np.int64) * tick_ns

    def _from_texts(self, block: Block) -> Integers:
        """Each minute is parsed once; its rows only add their seconds."""
        texts = list(map(" ".join, zip(*(block.cells[column] for column in self.columns), strict=True)))
        if (plain_ns := self._from_plain_iso(texts)) is not None:
            return plain_ns
        times_ns = []
        minute, minute_ns, fold_ns = ("", ""), 0, 0
        for row, text in enumerate(texts):
            if parts := _TO_THE_SECONDS.fullmatch(text):
                if (parts[1], parts[3]) != minute:
                    minute = parts[1], parts[3]
                    minute_ns, fold_ns = self._parse(f"{parts[1]}00{parts[3]}", block, row)
                time_ns = minute_ns + round(float(parts[2].replace(",", ".")) * SECOND_NS)
            else:
                minute, (time_ns, fold_ns) = ("", ""), self._parse(text, block, row)
            if self._previous_ns is not None and self._previous_ns - time_ns > fold_ns // 2 > 0:
                # The clocks went back an hour, or a time without a date passed midnight.
                time_ns += fold_ns * (1 if self.is_dated else round((self._previous_ns - time_ns) / fold_ns))
            self._previous_ns = time_ns
            times_ns.append(time_ns)
        return np.array(times_ns, dtype=np.int64)

    def _from_plain_iso(self, texts: list[str]) -> Integers | None:
        """The usual form in UTC, which numpy reads ten times as fast."""
        joined = "\n".join(texts) + "\n"
        is_in_utc = self._zone is UTC or joined.count("Z") == len(texts)
        if is_in_utc and not self._format and _PLAIN_ISO.fullmatch(joined):
            with suppress(ValueError):
                times_ns = np.array(joined.replace("Z", "").splitlines(), "datetime64[ns]").astype(np.int64)
                self.is_dated, self._previous_ns = True, int(times_ns[-1])
                return times_ns
        return None

    def _parse(self, text: str, block: Block, row: int) -> tuple[int, int]:
        """A time, and how much later the same text comes round again, if it does."""
        try:
            try:
                moment = parse_moment(text, self._format, self._day_first)
            except AmbiguousDateError:
                self._day_first = self._scan_for_day_order()
                moment = parse_moment(text, self._format, self._day_first)
        except AmbiguousDateError:
            raise self._table.error(
                block, row, self.columns[0], f"may be day or month first: {_SET_FORMAT}"
            ) from None
        except (ValueError, OverflowError):
            cure = (
                f"does not fit time_format {self._format!r}."
                if self._format
                else f"is not a time. Mend or remove the line. If all are like it, {_SET_FORMAT}"
            )
            raise self._table.error(block, row, self.columns[-1], cure) from None
        if moment.date() == NO_DATE.date():
            return (moment.replace(tzinfo=None) - NO_DATE) // NO_DATE.resolution * 1000, DAY_NS
        self.is_dated = True
        moment = moment if moment.tzinfo else moment.replace(tzinfo=self._zone)
        if not EARLIEST_NS <= (time_ns := to_ns(moment)) < LATEST_NS:
            raise self._table.error(
                block, row, self.columns[0], "lies outside the years 1900 to 2199. Mend it."
            )
        return time_ns, to_ns(moment.replace(fold=1)) - time_ns

    def _scan_for_day_order(self) -> bool | None:
        for block in self._table.blocks(self.columns, quiet=True):
            for text in dict.fromkeys(cell.strip()[:11] for cell in block.cells[self.columns[0]]):
                if (day_first := day_comes_first(text)) is not None:
                    return day_first
        return None


def _as_number(cell: str) -> float | None:
    with suppress(ValueError):
        return float(cell.replace(",", "."))
    return None
