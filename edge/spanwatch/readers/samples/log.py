"""One log of samples: its columns matched to channels, and its rows checked against the rate."""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.background import read_ahead
from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS
from spanwatch.base.units import gauge_unit
from spanwatch.config import Config
from spanwatch.engine.stream.frames import without_no_values
from spanwatch.methods.signal.sampling import JITTER_PERIODS
from spanwatch.readers.samples.formats import open_sheets
from spanwatch.readers.samples.rate import rate_of, rounded_step_ns
from spanwatch.readers.samples.sheet import PADDING_NS, HeaderClock, Sheet
from spanwatch.readers.tables.clock import ColumnClock
from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.layout import NoRowsError

_ROWS_AT_A_TIME = 2**16
_RATE_TOLERANCE = 0.02
_ROWS_OF_A_RATE = 8192  # so that a rate cannot change unnoticed within a long block
_ROWS_COMPARED = 1000


@dataclass(frozen=True)
class Rows:
    """Some rows of a log: their times, and each channel's raw values by its name."""

    times_ns: Integers
    values: dict[str, Floats]

    def __getitem__(self, part: slice | Integers) -> "Rows":
        return Rows(self.times_ns[part], {name: values[part] for name, values in self.values.items()})

    def __add__(self, later: "Rows") -> "Rows":
        values = {name: np.append(self.values[name], more) for name, more in later.values.items()}
        return Rows(np.append(self.times_ns, later.times_ns), values)


def open_logs(path: Path, config: Config) -> list["SampleLog"]:
    """A log for each sheet that has a channel. A file without any gives one log, to say what it holds."""
    sheets = _sheets(path, config)
    logs = [SampleLog(sheet, number, config) for number, sheet in enumerate(sheets)]
    if not logs:
        raise NoRowsError(f"{path}: it has no channels.")
    return [log for log in logs if log.channels] or logs[:1]


class SampleLog:
    """One sheet of a file, with its columns matched to the configured channels.

    It opens the file anew to read the rows, since there may be thousands of logs.
    """

    def __init__(self, sheet: Sheet, number: int, config: Config) -> None:
        table = sheet.table
        self.path, self.names = table.path, table.names
        self._number = number
        self._config = config
        self.bytes_read = 0
        self.offset_ns = 0
        """Added to every time, to place a log that has no dates."""
        self.columns: dict[str, int] = {}
        self.units: dict[str, str] = {}
        for channel in config.channels:
            if (column := table.find(channel.log_column)) is not None and column in sheet.columns:
                if unit := gauge_unit(table.units(column)):
                    if conflict := channel.unit_conflict(unit):
                        name = table.name(column) or column + 1
                        raise InputError(f"{self.path}: column {name!r} {conflict}")
                    self.units[channel.name] = unit
                self.columns[channel.name] = column
        self.channels = [channel for channel in config.channels if channel.name in self.columns]
        if not self.channels:
            return
        self._period_ns = SECOND_NS / self.channels[0].rate_hz
        self._is_after_fold = False
        clock = self._clock(sheet)
        times_ns = np.empty(0, np.int64)
        if block := next(self._blocks(sheet, clock, quiet=True), None):
            times_ns = (times_ns := clock.times_ns(block))[times_ns != PADDING_NS]
        if not block or not len(times_ns):
            raise NoRowsError(f"{self.path}: there is no whole row of data.")
        self.first_ns, self.is_dated = int(times_ns[0]), clock.is_dated
        self.tick_ns = _coarse_tick_ns(np.diff(times_ns), self._period_ns)
        self.gap_step_ns = (1 + JITTER_PERIODS) * self._period_ns + self.tick_ns
        if not self.tick_ns and (step_ns := rounded_step_ns(times_ns)):
            self._check_rate(np.rint(np.arange(100) * SECOND_NS / (rate_of(times_ns) or 1)).astype(np.int64))
            self.gap_step_ns = max(self.gap_step_ns, 1.1 * step_ns)
        self.fold_ns = clock.first_fold_ns if isinstance(clock, ColumnClock) else 0
        """How much later its first local time comes round again, if the clocks go back then."""
        first_values = (
            () if self.is_dated else (table.numbers(block, c)[:_ROWS_COMPARED] for c in self.columns.values())
        )
        self.fingerprint = self.first_ns, *self.columns, *(zlib.crc32(one.tobytes()) for one in first_values)
        """Equal for copies of one log. Without dates, only its values tell a copy from another recording."""

    def rows(self) -> Iterator[Rows]:
        """Yield all rows in order, in runs without a gap."""
        for number, rows in enumerate(self._spread(self._read()) if self.tick_ns else self._read()):
            if number == 0 or len(rows.times_ns) > 1000:
                for times_ns in np.array_split(rows.times_ns, max(len(rows.times_ns) // _ROWS_OF_A_RATE, 1)):
                    self._check_rate(times_ns)
            after_gaps = np.flatnonzero(np.diff(rows.times_ns) > self.gap_step_ns) + 1
            for start, end in pairwise([0, *after_gaps.tolist(), len(rows.times_ns)]):
                for first in range(start, end, _ROWS_AT_A_TIME):
                    yield rows[first : min(first + _ROWS_AT_A_TIME, end)]

    def move_after_fold(self) -> None:
        """Take the log to begin in the second pass of the hour that repeats when the clocks go back."""
        self.first_ns, self._is_after_fold = self.first_ns + self.fold_ns, True

    def _clock(self, sheet: Sheet) -> ColumnClock | HeaderClock:
        config = self._config
        clock = sheet.clock(config.log, config.station.zone, self.columns.values(), self.channels[0].rate_hz)
        if self._is_after_fold and isinstance(clock, ColumnClock):
            clock.previous_ns = self.first_ns
        return clock

    def _blocks(self, sheet: Sheet, clock: ColumnClock | HeaderClock, *, quiet: bool) -> Iterator[Block]:
        own = self.columns.values()
        return sheet.table.blocks([*clock.columns, *own], [*clock.numeric_columns, *own], quiet=quiet)

    def _read(self) -> Iterator[Rows]:
        sheet = _sheets(self.path, self._config)[self._number]
        table, clock, previous_ns = sheet.table, self._clock(sheet), self.first_ns
        timed = ((block, clock.times_ns(block)) for block in self._blocks(sheet, clock, quiet=False))
        for block, times_ns in read_ahead(timed):
            rows = Rows(times_ns, {name: self._values(table, block, c) for name, c in self.columns.items()})
            own = np.flatnonzero(rows.times_ns != PADDING_NS)
            rows, self.bytes_read = rows[own] if len(own) < len(rows.times_ns) else rows, block.bytes_read
            if (back := np.diff(rows.times_ns, prepend=previous_ns) < -self._period_ns).any():
                cure = (
                    "is earlier than the row before. Sort the rows by time, or split the file here. "
                    "If this is local time, set timezone in [station]."
                )
                column = [*self.columns.values(), *clock.columns][-1]
                raise table.error(block, int(own[back.argmax()]), column, cure)
            if len(own):
                previous_ns = int(rows.times_ns[-1])
                yield self._without_repeats(rows)

    def _values(self, table: Columns, block: Block, column: int) -> Floats:
        return without_no_values(table.numbers(block, column), self._config.log.no_values)

    def _without_repeats(self, rows: Rows) -> Rows:
        """The rows plus `offset_ns`, without any that repeats the time and values of the one before."""
        repeats = np.append(False, np.diff(rows.times_ns) == 0) & (not self.tick_ns)
        if repeats.any():
            for column in rows.values.values():
                repeats[1:] &= column[1:] == column[:-1]
            rows = rows[np.flatnonzero(~repeats)]
        return Rows(np.maximum.accumulate(rows.times_ns) + self.offset_ns, rows.values)

    def _spread(self, blocks: Iterator[Rows]) -> Iterator[Rows]:
        """Give rows that share a time their own, evenly through the clock's step."""
        waiting, is_first = next(blocks), True
        for block in blocks:
            if (whole := int(np.searchsorted(waiting.times_ns, block.times_ns[0]))) > 0:
                yield self._spread_whole(waiting[:whole], is_first, is_last=False)
                is_first = False
            elif len(waiting.times_ns) > 2 * self.tick_ns / self._period_ns:
                raise InputError(
                    f"{self.path}: its time stands still. Set time_column in [log], or 0 for none."
                )
            waiting = waiting[whole:] + block
        yield self._spread_whole(waiting, is_first, is_last=True)

    def _spread_whole(self, rows: Rows, is_first: bool, is_last: bool) -> Rows:
        """Spread rows that fill whole steps of a coarse clock evenly through those steps."""
        _, starts, sizes = np.unique(rows.times_ns, return_index=True, return_counts=True)
        spacings_ns, leads_ns = self.tick_ns / sizes, np.zeros(len(sizes))
        if is_last:  # the file may end, and begin, part of the way through a step
            spacings_ns[-1] = min(spacings_ns[-1], self._period_ns)
        if is_first and len(sizes) > 1:
            spacings_ns[0] = min(spacings_ns[0], self._period_ns)
            leads_ns[0] = self.tick_ns - sizes[0] * spacings_ns[0]
        ranks = np.arange(len(rows.times_ns)) - np.repeat(starts, sizes)
        later_ns = np.repeat(leads_ns, sizes) + ranks * np.repeat(spacings_ns, sizes)
        return Rows(rows.times_ns + np.rint(later_ns).astype(np.int64), rows.values)

    def _check_rate(self, times_ns: Integers) -> None:
        """Refuse times that contradict `rate_hz`.

        Gaps spoil the mean step and rounded times spoil the median, so it is enough if either agrees.
        """
        if len(times_ns) < 3:
            return
        mean_s = int(times_ns[-1] - times_ns[0]) / SECOND_NS / (len(times_ns) - 1)
        if all(abs(mean_s * channel.rate_hz - 1) < _RATE_TOLERANCE / 10 for channel in self.channels):
            return
        steps_s = np.diff(times_ns) / SECOND_NS
        median_s = float(np.median(steps_s))
        for channel in self.channels:
            unbroken_s = steps_s[steps_s * channel.rate_hz < 2]
            estimates_s = [median_s, *([unbroken_s.mean()] if 2 * len(unbroken_s) >= len(steps_s) else [])]
            error = min(abs(step_s * channel.rate_hz - 1) for step_s in estimates_s)
            if error > _RATE_TOLERANCE + 0.5 / len(steps_s):
                found = f"{1 / median_s:.5g} rows a second" if median_s else "the same time on most rows"
                raise InputError(
                    f"{self.path}: it has {found}, but channel {channel.name!r} has rate_hz = "
                    f"{channel.rate_hz:g}. Correct rate_hz, or set time_column in [log]."
                )


def _coarse_tick_ns(steps_ns: Integers, period_ns: float) -> int:
    """The step of a clock that is too coarse to give each row its own time, or else 0."""
    tick_ns = int(steps_ns[steps_ns > 0].min()) if (steps_ns > 0).any() else SECOND_NS
    if tick_ns <= 1.001 * period_ns or not (steps_ns == 0).any():
        return 0
    # A few repeated rows are no coarse clock: about this share of all rows would repeat a time.
    expected_share = 1 - period_ns / tick_ns
    return tick_ns if (steps_ns == 0).mean() > expected_share - 0.3 else 0


def _sheets(path: Path, config: Config) -> list[Sheet]:
    wanted = (channel.log_column for channel in config.channels)
    return open_sheets(path, [name for name in wanted if isinstance(name, str)], config.log.day_first)
