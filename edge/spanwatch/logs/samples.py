"""One log of samples: its columns matched to channels, and its rows checked against the rate."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from spanwatch.errors import InputError
from spanwatch.logs.clock import Clock
from spanwatch.logs.layout import find_layout, folded
from spanwatch.logs.table import Block, Table
from spanwatch.numeric import Floats, Integers
from spanwatch.station.config import Channel, Config
from spanwatch.station.position import JITTER_PERIODS
from spanwatch.station.times import SECOND_NS

_ROWS_AT_A_TIME = 4096
_RATE_TOLERANCE = 0.02
_SPELLINGS = {
    "m/m": "m/m mm/mm",
    "microstrain": "microstrain um/m μm/m με μe ue ustrain μstrain",
    "MPa": "mpa n/mm2 n/mm²",
    "degC": "degc °c",
}
_UNITS = {folded(spelling): unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


@dataclass(frozen=True)
class Rows:
    times_ns: Integers
    values: dict[str, Floats]

    def __getitem__(self, part: slice) -> "Rows":
        return Rows(self.times_ns[part], {name: values[part] for name, values in self.values.items()})

    def __add__(self, later: "Rows") -> "Rows":
        values = {name: np.append(self.values[name], more) for name, more in later.values.items()}
        return Rows(np.append(self.times_ns, later.times_ns), values)


class SampleLog:
    def __init__(self, path: Path, config: Config) -> None:
        self.path = path
        self._config = config
        self.bytes_read = 0
        self.offset_ns = 0
        """Added to every time, to place a log that has no dates."""
        table, self.columns = self._open()
        self.names = table.names
        self.channels = [channel for channel in config.channels if channel.name in self.columns]
        if not self.channels:
            return
        self._period_ns = SECOND_NS / self.channels[0].rate_hz
        clock = self._clock(table)
        block = next(table.blocks([*clock.columns, *self.columns.values()], quiet=True), None)
        if block is None:
            raise InputError(f"{path}: there is no whole row of data.")
        times_ns = clock.times_ns(block)
        self.first_ns, self.is_dated = int(times_ns[0]), clock.is_dated
        self.tick_ns = _coarse_tick_ns(np.diff(times_ns), self._period_ns)
        self.gap_step_ns = (1 + JITTER_PERIODS) * self._period_ns + self.tick_ns

    def rows(self) -> Iterator[Rows]:
        """All rows in order, in runs without a gap."""
        for number, rows in enumerate(self._spread(self._read()) if self.tick_ns else self._read()):
            if number == 0 or len(rows.times_ns) > 1000:
                self._check_rate(rows.times_ns)
            after_gaps = np.flatnonzero(np.diff(rows.times_ns) > self.gap_step_ns) + 1
            for start, end in pairwise([0, *after_gaps.tolist(), len(rows.times_ns)]):
                for first in range(start, end, _ROWS_AT_A_TIME):
                    yield rows[first : min(first + _ROWS_AT_A_TIME, end)]

    def _open(self) -> tuple[Table, dict[str, int]]:
        """The table is not kept, since there may be thousands of logs."""
        wanted = {channel.name: channel.column or channel.name for channel in self._config.channels}
        table = Table(
            self.path, partial(find_layout, wanted=[n for n in wanted.values() if isinstance(n, str)])
        )
        columns = {}
        for channel in self._config.channels:
            if (column := table.find(wanted[channel.name])) is not None and column < table.width:
                _check_unit(table, column, channel)
                columns[channel.name] = column
        return table, columns

    def _clock(self, table: Table) -> Clock:
        return Clock(
            table,
            self._config.log,
            self._config.station.zone,
            self.columns.values(),
            self.channels[0].rate_hz,
        )

    def _read(self) -> Iterator[Rows]:
        table, _ = self._open()
        clock, previous_ns = self._clock(table), self.first_ns
        for block in table.blocks([*clock.columns, *self.columns.values()]):
            times_ns = clock.times_ns(block)
            steps_ns = np.diff(times_ns, prepend=previous_ns)
            if (back := steps_ns < -self._period_ns).any():
                cure = (
                    "is earlier than the row before. Sort the rows by time, or split the file here. "
                    "If this is local time, set timezone in [station]."
                )
                raise table.error(block, int(back.argmax()), clock.columns[-1], cure)
            previous_ns, self.bytes_read = int(times_ns[-1]), block.bytes_read
            yield self._without_repeats(table, block, times_ns)

    def _without_repeats(self, table: Table, block: Block, times_ns: Integers) -> Rows:
        """A row that was written twice, with its time, is one sample."""
        values = {name: table.numbers(block, column) for name, column in self.columns.items()}
        repeats = np.append(False, np.diff(times_ns) == 0) & (not self.tick_ns)
        if repeats.any():
            for column in values.values():
                repeats[1:] &= column[1:] == column[:-1]
            times_ns, values = times_ns[~repeats], {name: column[~repeats] for name, column in values.items()}
        return Rows(np.maximum.accumulate(times_ns) + self.offset_ns, values)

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
        """Gaps spoil the mean step and rounded times spoil the median, so either may agree."""
        steps_s = np.diff(times_ns) / SECOND_NS
        if len(steps_s) < 2:
            return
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


def _check_unit(table: Table, column: int, channel: Channel) -> None:
    stated = next(
        (_UNITS[folded(unit)] for unit in table.units(column) if folded(unit) in _UNITS), channel.unit
    )
    if stated != channel.unit and abs(channel.scale) == 1:
        raise InputError(
            f"{table.path}: column {table.name(column) or column + 1!r} is in {stated}, but channel "
            f"{channel.name!r} has unit = {channel.unit!r}. Correct the unit, or give a scale."
        )
