"""A sheet: the columns of a log that share their times. A log has several if its channels' rates differ."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Integers
from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, to_ns
from spanwatch.config import Log
from spanwatch.readers.tables.clock import ColumnClock, as_number
from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.layout import NO_VALUE, Row

PADDING_NS = np.iinfo(np.int64).min
"""The time of a row that only longer channels have."""

_ROUNDING = 0.002  # of a stated step
_LONGEST_S = 1e9
_SENSOR = re.compile(r"(sensor|channel|gau?ge|node|device)(id|no|nr|name|number)|id")


class HeaderTiming(NamedTuple):
    """The timing that a file's header states for its rows."""

    start: datetime | None
    """When the log began, if it says so. Without a zone, it is in the station's."""
    step_s: float | None
    """The time between rows. Without it, the channel's rate gives that."""
    first_s: float = 0.0
    """The elapsed time that the log shows at `start`."""


@dataclass(frozen=True)
class Sheet:
    """The columns of a table that share their times. A reader returns one or more for each file."""

    format: str
    """The format's name, as people are shown it."""
    table: Columns
    columns: Collection[int]
    """The indices of the table's columns that belong to this sheet."""
    timing: HeaderTiming | None = None
    """What the header says of the time. Without it, a column of times is looked for."""
    elapsed_column: int | None = None
    """With `timing`: the column of seconds since the start, if there is one."""
    later_timing: Callable[[Sequence[Row]], HeaderTiming | None] | None = None
    """Reads the timing from a further header that stands among the data."""

    def clock(
        self, settings: Log, zone: tzinfo, taken: Collection[int], rate_hz: float
    ) -> "ColumnClock | HeaderClock":
        """What gives the rows' times: the header's timing, or else a column that no channel has `taken`."""
        if self.timing and settings.time_column is None:
            return HeaderClock(self, self.timing, zone, rate_hz)
        clock = ColumnClock(self.table, settings, zone, taken, rate_hz)
        for column in self.columns:
            if column not in clock.columns and column not in taken and self._names_sensors(column):
                raise InputError(
                    f"{self.table.path}: column {self.table.name(column) or column + 1!r} seems to name "
                    "the sensor of each row. Give each sensor a column, or a file, of its own."
                )
        return clock

    def _names_sensors(self, column: int) -> bool:
        """Whether a few labels take turns in a column. Read as one gauge, such rows would be false cycles."""
        cells = [row[column].strip() for row in self.table.first_rows]
        if not _SENSOR.fullmatch(folded(self.table.name(column))) and any(
            as_number(cell) is not None or cell.casefold() in NO_VALUE or ":" in cell for cell in cells
        ):
            return False
        changes = sum(one != other for one, other in pairwise(cells))
        return 1 < len(set(cells)) <= len(cells) / 2 and changes > 0.8 * len(cells)


class HeaderClock:
    """Gives each row's time from the header's start, plus a column of seconds or the header's step."""

    def __init__(self, sheet: Sheet, timing: HeaderTiming, zone: tzinfo, rate_hz: float) -> None:
        self.columns = self.numeric_columns = [] if sheet.elapsed_column is None else [sheet.elapsed_column]
        self.is_dated = timing.start is not None
        self._sheet, self._zone = sheet, zone
        self._step_s = timing.step_s or 1 / rate_hz
        if abs(self._step_s * rate_hz - 1) < _ROUNDING:
            self._step_s = 1 / rate_hz
        self._zero_ns = self._zero_of(timing)
        self._from_s, self._rows, self._next_s = timing.first_s, 0, timing.first_s

    def times_ns(self, block: Block) -> Integers:
        """The times of the next block's rows, with `PADDING_NS` for a row that has none."""
        table, rows = self._sheet.table, len(block.line_numbers)
        if block.heading and self._sheet.later_timing and (timing := self._sheet.later_timing(block.heading)):
            self._begin_a_segment(timing)
        if self.columns:
            seconds = table.numbers(block, self.columns[0])
        else:
            seconds = self._from_s + np.arange(self._rows, self._rows + rows) * self._step_s
        self._rows, is_padding = self._rows + rows, np.isnan(seconds)
        if (is_wild := np.abs(seconds) > _LONGEST_S).any():
            column = next(iter([*self.columns, *self._sheet.columns]))
            raise table.error(block, int(is_wild.argmax()), column, "has a time that cannot be. Mend it.")
        if not is_padding.all():
            self._next_s = float(seconds[~is_padding][-1]) + self._step_s
        elapsed_ns = np.rint(np.nan_to_num(seconds) * SECOND_NS).astype(np.int64)
        return np.where(is_padding, PADDING_NS, self._zero_ns + elapsed_ns)

    def _begin_a_segment(self, timing: HeaderTiming) -> None:
        """Go on after a further header. If elapsed time restarts, its start applies, but never earlier."""
        if timing.first_s < self._next_s - 1.5 * self._step_s or timing.first_s <= self._from_s:
            seamless_ns = self._zero_ns + round((self._next_s - timing.first_s) * SECOND_NS)
            self._zero_ns = max(self._zero_of(timing), seamless_ns) if self.is_dated else seamless_ns
        self._from_s, self._rows = timing.first_s, 0

    def _zero_of(self, timing: HeaderTiming) -> int:
        """The time at which the elapsed seconds are zero, or 0 for a log without dates."""
        start = timing.start
        start_ns = to_ns(start if start.tzinfo else start.replace(tzinfo=self._zone)) if start else 0
        if not (
            EARLIEST_NS <= start_ns < LATEST_NS
            and abs(timing.first_s) < _LONGEST_S
            and 0 < self._step_s < 1e6
        ):
            raise InputError(f"{self._sheet.table.path}: its header states a time that cannot be. Mend it.")
        return start_ns - round(timing.first_s * SECOND_NS) * bool(start)
