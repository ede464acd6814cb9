"""The times in a table of vehicles. No rate checks them, as with samples, so little is guessed."""

import re
from datetime import UTC

from spanwatch.base.arrays import Integers
from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.config import Config, Log
from spanwatch.readers.tables.clock import ColumnClock
from spanwatch.readers.tables.columns import Block
from spanwatch.readers.tables.layout import CLOCK, DATE
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.vehicles.columns import TIME_PARTS, Fields

_SPREADSHEET_DAYS = 30_000, 60_000  # 1982 to 2064
_EARLIEST_UNIX_NS = from_iso("1990-01-01T00:00Z")


class VehicleTimes:
    """Gives each vehicle's time, from one column or from several that hold its parts."""

    def __init__(self, table: TextTable, columns: Fields, config: Config) -> None:
        self._table = table
        row, of = [cell.strip() for cell in table.first_rows[0]], columns.of
        time_format, joined = config.wim.time_format or config.log.time_format, list[int]()
        parts = [column for part in TIME_PARTS for column in of[part]]
        if of["date"] and of["time"] and not DATE.match(row[of["time"][0]]):
            joined = of["date"] + of["time"]
            if row[joined[0]].isdigit() and not time_format:
                time_format = "%Y%m%d %H:%M:%S" if ":" in row[joined[1]] else "%Y%m%d %H%M%S"
        elif len(parts) == len(TIME_PARTS) and not of["time"]:
            joined, time_format = parts, f"{'%Y' if len(row[parts[0]]) > 2 else '%y'} %m %d %H %M %S"
        named = joined or of["time"]
        zone = UTC if any("utc" in table.name(column).casefold() for column in named) else config.station.zone
        settings = Log(
            time_column=named[0] + 1 if named else None,
            time_format=time_format,
            day_first=config.log.day_first,
        )
        taken = [
            column
            for column in range(table.width)
            if not (DATE.match(row[column]) or CLOCK.match(row[column]))
        ]
        self._clock = ColumnClock(table, settings, zone, taken, rate_hz=1.0)
        if joined:
            self._clock.join(joined)
        self.columns = self._clock.columns
        if not self.columns:
            raise InputError(f"{table.path}: no column gives the vehicles' times. Add one, and name it time.")
        self._packed = of["time"] if joined else []
        self._unused = [column for column in [*of["date"], *parts] if column not in self.columns]

    @property
    def is_dated(self) -> bool:
        return self._clock.is_dated

    def times_ns(self, block: Block) -> Integers:
        for column in self._packed:  # a spreadsheet drops the zeros that 000105 begins with
            block.cells[column] = [
                re.sub(r"^\s*(\d{1,5})(?![\d:])", _six_digits, cell) for cell in block.cells[column]
            ]
        times_ns = self._clock.times_ns(block)
        if self._unused and not self.is_dated:
            cure = "is part of a date that cannot be put together. Give the date and time in one column."
            raise InputError(f"{self._table.path}: column {self._table.name(self._unused[0])!r} {cure}")
        column = self.columns[0]
        is_bare = (
            len(self.columns) == 1 and not self._table.units(column) and "_" not in self._table.name(column)
        )
        if is_bare and re.fullmatch(r"[\d.,]+", block.cells[column][0].strip()):
            in_days = (
                _SPREADSHEET_DAYS[0]
                < times_ns.min() / SECOND_NS
                <= times_ns.max() / SECOND_NS
                < _SPREADSHEET_DAYS[1]
            )
            if in_days or (self.is_dated and times_ns.max() < _EARLIEST_UNIX_NS):
                cure = "may be seconds, or a date as a number. Write it as ISO 8601, or name it time_s."
                raise self._table.error(block, 0, column, cure)
        return times_ns


def _six_digits(match: re.Match[str]) -> str:
    return match[1].zfill(6)
