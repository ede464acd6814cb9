"""Find a log's time column, and read it as nanoseconds."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import UTC, datetime, tzinfo
from itertools import pairwise

import numpy as np

from spanwatch.base.arrays import Integers, runs
from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.names import folded
from spanwatch.base.times import DAY_NS, EARLIEST_NS, LATEST_NS, SECOND_NS, UNIX_FROM_S, to_datetime, to_ns
from spanwatch.config import Log
from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.dates import NO_DATE, AmbiguousDateError, day_comes_first, parse_moment
from spanwatch.readers.tables.layout import CLOCK, DATE, name_and_unit
from spanwatch.readers.tables.scan import Spans, split_off_seconds

_UNIT_WORDS = {
    1e-9: "ns nanos nanoseconds",
    1e-6: "us μs usec μsec micros microseconds",
    1e-3: "ms msec msecs millis millisec millisecond milliseconds",
    1.0: "s sec secs second seconds sek sekunden",
    60.0: "min mins minute minutes minuten",
    3600.0: "h hr hrs hour hours std stunden",
    86400.0: "d day days",
}
_SECONDS_IN = {word: unit_s for unit_s, words in _UNIT_WORDS.items() for word in words.split()}
_TIME_NAME = re.compile(
    r"(?:elapsed|unix|epoch|rel|test|run)?(?:time|timestamp|zeit|tempo|t)?"
    r"(s|secs?|seconds|ms|msec|millis|milliseconds|us|micros|)"
)
_LABVIEW_FROM_S = 3e9  # 1999 if counted from 1904 as LabVIEW does, and 2065 in Unix time
_LABVIEW_EPOCH_S = -2_082_844_800
_TO_THE_SECONDS = re.compile(r"([^:]*\d:\d\d:)(\d\d(?:[.,]\d+)?)([^\d:].*|)", re.ASCII)
_PLAIN_ISO = re.compile(r"(?:(?:19[7-9]|20\d)\d-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?Z?\n)++", re.ASCII)
_SET_FORMAT = 'set time_format in [log], such as "%d/%m/%Y %H:%M:%S.%f".'
_MINUTE_NS = 60 * SECOND_NS


class UnknownDayOrderError(InputError):
    """No date in the log shows whether the day or the month comes first."""


class ColumnClock:
    """Gives each row's time from a table's time columns, or from `rate_hz` if it has none.

    In a log without dates, that is the time since an unknown start. No `taken` column is guessed to be the
    time.
    """

    def __init__(
        self, table: Columns, settings: Log, zone: tzinfo, taken: Collection[int], rate_hz: float
    ) -> None:
        self._table = table
        self._format = settings.time_format
        self._zone = zone
        self._period_ns = SECOND_NS / rate_hz
        self._day_first = settings.day_first
        self._is_typed = bool(table.moment_columns) and (
            settings.time_column is None
            or table.find(settings.time_column or table.width + 1) in table.moment_columns
        )
        self.columns = (
            list(table.moment_columns) if self._is_typed else self._find_columns(settings.time_column, taken)
        )
        first = table.first_rows[0][self.columns[0]].strip() if self.columns else ""
        self._is_text = bool(self.columns and (self._is_typed or self._format or as_number(first) is None))
        self._unit_s, self._epoch_s = 1.0, 0
        self.assumes_seconds = False
        self.is_dated = False
        """Whether the times have dates. It is known once a block has been read."""
        if self.columns and not self._is_text:
            self._choose_unit(as_number(first) or 0.0)
        self._rows_read = 0
        self.previous_ns: int | None = None
        """The latest time read, which tells the two passes of a repeated hour apart."""
        self.first_fold_ns = 0
        """How much later the first row's local time comes round again, if the clocks go back then."""

    @property
    def numeric_columns(self) -> list[int]:
        """The time columns that are read as numbers."""
        return [] if self._is_text else self.columns

    def join(self, columns: list[int]) -> None:
        """Take the time from these columns, joined by spaces into one text."""
        self.columns, self._is_text, self.is_dated = columns, True, False

    def times_ns(self, block: Block) -> Integers:
        """The times of the next block's rows. Give the blocks in order."""
        rows = len(block.line_numbers)
        self._rows_read += rows
        if not self.columns:
            elapsed_ns = np.arange(self._rows_read - rows, self._rows_read) * self._period_ns
            return np.array(np.rint(elapsed_ns), dtype=np.int64)
        if self._is_typed and block.moments_ns is not None:
            return self._from_moments(block, block.moments_ns)
        return self._from_texts(block) if self._is_text else self._from_numbers(block)

    def _find_columns(self, chosen: str | int | None, taken: Collection[int]) -> list[int]:
        """The columns that give the time: one, or a date and a time of day, perhaps with AM or PM."""
        table, row = self._table, [cell.strip() for cell in self._table.first_rows[0]]
        if chosen == 0:
            return []
        free = [column for column in range(table.width) if column not in taken]
        dates = [column for column in free if DATE.match(row[column]) and as_number(row[column]) is None]
        clocks = [column for column in free if CLOCK.match(row[column])]
        if chosen is None:
            column = next(iter(dates + clocks), None)
            column = next((c for c in free if self._is_time_column(c)), None) if column is None else column
        elif (column := table.find(chosen)) is None:
            cure = suggestion(str(chosen), table.names)
            raise InputError(f"{table.path}: there is no column {chosen!r}, the time_column of [log]. {cure}")
        bare_dates = [date for date in dates if ":" not in row[date]]
        if column is None:
            return []
        found = [column]
        if column in bare_dates and clocks:
            found = [column, clocks[0]]
        elif column in clocks and bare_dates:
            found = [bare_dates[0], column]
        after = found[-1] + 1
        return [*found, after] if after in free and row[after].upper() in ("AM", "PM") else found

    def _is_time_column(self, column: int) -> bool:
        """Whether a column is the time: by its name, or as a first column that rises steadily."""
        name = folded(name_and_unit(self._table.name(column))[0])
        is_named = bool(name and _TIME_NAME.fullmatch(name))
        if is_named and len(name) > 3:
            return True
        steps = np.diff(np.array([as_number(row[column]) for row in self._table.first_rows], dtype=float))
        if not len(steps) or not (steps >= 0).all():
            return False
        usual = np.median(steps)
        is_row_number = usual == 1 and self._period_ns != SECOND_NS
        is_steady = usual > 0 and np.mean(np.abs(steps - usual) < 0.2 * usual) > 0.8
        return bool(is_steady and (is_named or (column == 0 and not is_row_number)))

    def _choose_unit(self, first: float) -> None:
        """Set the unit and epoch of a numeric time column, from its heading and its first value."""
        name = self._table.name(self.columns[0])
        hints = [*self._table.units(self.columns[0]), name.rpartition("_")[2]]
        hints += _TIME_NAME.findall(folded(name))[:1] if _TIME_NAME.fullmatch(folded(name)) else []
        stated_s = next((_SECONDS_IN[folded(hint)] for hint in hints if folded(hint) in _SECONDS_IN), None)
        self._unit_s = stated_s or 1.0
        while first * self._unit_s >= 1000 * UNIX_FROM_S and self._unit_s > 2e-9:  # Unix ms, µs or ns
            self._unit_s /= 1000
        self.is_dated = first * self._unit_s >= UNIX_FROM_S
        self.assumes_seconds = not (stated_s or self.is_dated)
        if self._unit_s == 1 and first >= _LABVIEW_FROM_S:
            self._epoch_s = _LABVIEW_EPOCH_S

    def _from_numbers(self, block: Block) -> Integers:
        seconds = self._table.numbers(block, self.columns[0]) * self._unit_s + self._epoch_s
        usable = (seconds > -UNIX_FROM_S) & (seconds < LATEST_NS / SECOND_NS)
        cure = "is not a time in seconds. Mend or remove the line, or set time_column in [log]."
        self._table.refuse(block, self.columns[0], ~usable, cure)
        # A Unix time in a float is good to a microsecond only.
        tick_ns = 1000 if self.is_dated else 1
        return np.rint(seconds * (SECOND_NS / tick_ns)).astype(np.int64) * tick_ns

    def _from_moments(self, block: Block, moments_ns: Integers) -> Integers:
        """The times of a format that has a type for them, moved from the station's zone if they are local."""
        usable = (moments_ns > EARLIEST_NS + DAY_NS) & (moments_ns < LATEST_NS)
        cure = "is missing, or lies outside the years 1900 to 2199. Mend or remove the row."
        self._table.refuse(block, self.columns[0], ~usable, cure)
        self.is_dated = True
        if self._table.moments_are_utc or self._zone is UTC:
            return moments_ns
        minutes, seconds_ns = np.divmod(moments_ns, _MINUTE_NS)

        def minute_at(row: int) -> tuple[int, int]:
            return self._in_ns(to_datetime(int(minutes[row]) * _MINUTE_NS).replace(tzinfo=None), block, row)

        return self._by_the_minute([start for start, _ in runs(minutes)], seconds_ns, minute_at)

    def _from_texts(self, block: Block) -> Integers:
        def texts() -> list[str]:
            return list(map(" ".join, zip(*(block.cells[column] for column in self.columns), strict=True)))

        spans = [block.spans[column] for column in self.columns if column in block.spans]
        if spans and all(later == column + 1 for column, later in pairwise(self.columns)):
            whole = Spans(spans[0].data, spans[0].starts, spans[-1].ends)
        else:
            spans = [whole := Spans.of(texts())]
        starts, seconds_ns = split_off_seconds(whole)
        if 8 * len(starts) > len(seconds_ns) and (plain_ns := self._from_plain_iso(texts())) is not None:
            return plain_ns

        def minute_at(row: int) -> tuple[int, int]:
            text = " ".join(column.text(row) for column in spans)
            if parts := _TO_THE_SECONDS.fullmatch(text):
                return self._parse(f"{parts[1]}00{parts[3]}", block, row)
            time_ns, fold_ns = self._parse(text, block, row)
            return time_ns - int(seconds_ns[row]), fold_ns

        return self._by_the_minute(starts.tolist(), seconds_ns, minute_at)

    def _by_the_minute(
        self, starts: list[int], seconds_ns: Integers, minute_at: Callable[[int], tuple[int, int]]
    ) -> Integers:
        """The rows' times, from one parsed time for each run of rows in a minute, plus their seconds."""
        minutes_ns, ends = [], [*starts[1:], len(seconds_ns)]
        for start, end in zip(starts, ends, strict=True):
            minute_ns, fold_ns = minute_at(start)
            if self.previous_ns is None:
                self.first_fold_ns = max(fold_ns, 0) if self.is_dated else 0
            # The clocks went back an hour, or a time without a date passed midnight.
            elif (back_ns := self.previous_ns - minute_ns - int(seconds_ns[start])) > fold_ns // 2 > 0:
                minute_ns += fold_ns * (1 if self.is_dated else round(back_ns / fold_ns))
            self.previous_ns = minute_ns + int(seconds_ns[end - 1])
            minutes_ns.append(minute_ns)
        return np.repeat(np.array(minutes_ns, np.int64), np.subtract(ends, starts)) + seconds_ns

    def _from_plain_iso(self, texts: list[str]) -> Integers | None:
        """The times if all are plain ISO 8601 in UTC, which numpy reads ten times as fast. Otherwise None."""
        joined = "\n".join(texts) + "\n"
        is_in_utc = self._zone is UTC or joined.count("Z") == len(texts)
        if is_in_utc and not self._format and _PLAIN_ISO.fullmatch(joined):
            with suppress(ValueError):
                times_ns = np.array(joined.replace("Z", "").splitlines(), "datetime64[ns]").astype(np.int64)
                self.is_dated, self.previous_ns = True, int(times_ns[-1])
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
            raise UnknownDayOrderError(
                self._table.error(
                    block,
                    row,
                    self.columns[0],
                    "may be day or month first: set day_first in [log] to true or false.",
                )
            ) from None
        except (ValueError, OverflowError):
            cure = (
                f"does not fit time_format {self._format!r}."
                if self._format
                else f"is not a time. Mend or remove the line. If all are like it, {_SET_FORMAT}"
            )
            raise self._table.error(block, row, self.columns[-1], cure) from None
        return self._in_ns(moment, block, row)

    def _in_ns(self, moment: datetime, block: Block, row: int) -> tuple[int, int]:
        """A parsed time in nanoseconds, and how much later the same wall time comes round again, or 0."""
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


def as_number(cell: str) -> float | None:
    """A cell's number, with a decimal point or comma, or None if it holds none."""
    with suppress(ValueError):
        return float(cell.replace(",", "."))
    return None
