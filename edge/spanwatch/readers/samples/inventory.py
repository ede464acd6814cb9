"""What a log holds, found without a configuration."""

import re
from collections.abc import Iterator
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError
from spanwatch.base.units import gauge_unit
from spanwatch.config import Log
from spanwatch.readers.samples.rate import rate_of, roundest
from spanwatch.readers.samples.sheet import PADDING_NS, Sheet
from spanwatch.readers.tables.clock import ColumnClock, as_number
from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.layout import NO_VALUE, name_and_unit

_MOST_VALUES = 5_000_000
_ANY_RATE_HZ = 7.3  # no row number passes for seconds at this rate, and no stated step for its period
_COUNTER = re.compile(
    r"(?i)\W*(record|(line|row|sample|scan)[\W_]*(n[or]\.?|number)?|index|n[or]?\.?|id|unnamed.*|__index.*"
    r"|year|month|day|hour|minute|second|ms|msec|millis(econds?)?)\W*"
)


class Series(NamedTuple):
    """A column of numbers, with its first values."""

    column: int
    name: str
    """A name that finds the column, or "" if there is none."""
    units: list[str]
    values: Floats


class Inventory(NamedTuple):
    """What one sheet holds: its series, and what is known of their times."""

    series: list[Series]
    rate_hz: float | None
    is_dated: bool
    has_zone: bool
    time_names: list[str]
    """The names of the columns that give the time."""
    assumes_seconds: bool = False
    """Whether the time column states no unit, and was taken to be in seconds."""


def take_inventory(sheet: Sheet, settings: Log, zone: tzinfo) -> Inventory:
    """Read the start of a sheet, and find its columns of numbers, its rate and its kind of times."""
    table, clock = sheet.table, sheet.clock(settings, zone, (), _ANY_RATE_HZ)
    columns = [c for c in sheet.columns if c not in clock.columns and _holds_numbers(table, c)]
    if not columns:
        return Inventory([], None, False, False, [])
    times: list[Integers] = []
    parts: dict[int, list[Floats]] = {column: [] for column in columns}
    for block in table.blocks([*clock.columns, *columns], [*clock.numeric_columns, *columns], quiet=True):
        is_own = (times_ns := clock.times_ns(block)) != PADDING_NS
        times.append(times_ns[is_own])
        for column in columns:
            parts[column].append(_numbers(table, block, column)[is_own])
        if sum(map(len, times)) * len(columns) > _MOST_VALUES:
            break
    if not times:
        raise InputError(f"{table.path}: there is no whole row of data.")
    rate_hz = rate_of(np.concatenate(times)) if clock.columns else None
    if not rate_hz and sheet.timing and sheet.timing.step_s:
        rate_hz = roundest(1 / sheet.timing.step_s, 1e-3)
    first_time = "".join(table.first_rows[0][column] for column in clock.columns).strip()
    start = sheet.timing and sheet.timing.start
    has_zone = bool(start.tzinfo) if start else table.moments_are_utc or bool(clock.numeric_columns)
    has_zone |= not table.moment_columns and bool(
        re.search(r":\d\d\S*\s*(Z|UTC|GMT|[-+]\d\d:?(\d\d)?)$", first_time)
    )
    series = list(_series(table, {column: np.concatenate(part) for column, part in parts.items()}))
    names = [table.name(column) or f"column {column + 1}" for column in clock.columns]
    assumes_seconds = isinstance(clock, ColumnClock) and clock.assumes_seconds
    return Inventory(series, rate_hz, clock.is_dated, has_zone, names, assumes_seconds)


def _numbers(table: Columns, block: Block, column: int) -> Floats:
    """A column's values. All are NaN after a bad cell in a column whose unit shows that it is no gauge."""
    try:
        return table.numbers(block, column)
    except InputError:
        if gauge_unit(table.units(column)) or not table.units(column):
            raise
        return np.full(len(block.line_numbers), np.nan)


def _holds_numbers(table: Columns, column: int) -> bool:
    """Whether a column is mostly numbers, or has a gauge's unit, so that its bad cells give an error."""
    cells = [cell for row in table.first_rows if (cell := row[column].strip()).casefold() not in NO_VALUE]
    is_mostly_text = 5 * sum(as_number(cell.replace("−", "-")) is not None for cell in cells) < len(cells)
    return not is_mostly_text or gauge_unit(table.units(column)) not in (None, "degC")


def _series(table: Columns, values: dict[int, Floats]) -> Iterator[Series]:
    """Yield the columns that are not counters. A header that does not fit the rows names none of them."""
    has_names = table.width - 1 <= len(table.names) <= table.width
    has_names &= not any(name.strip() and not re.search(r"\w", name) for name in table.names)
    for column, own in values.items():
        heading = table.name(column) if has_names else ""
        is_counter = (
            len(own) > 2 and own[0] % 1 == 0 and np.mean(np.diff(own) == 1) > 0.9
            if np.isfinite(own).all()
            else False
        )
        if (is_counter or _COUNTER.fullmatch(heading[:50])) and not gauge_unit(table.units(column)):
            continue
        if np.isnan(own).all() and not heading:
            continue
        bare, bracketed = name_and_unit(heading)
        names = [heading] if bracketed.isdecimal() else [bare, heading]
        units = [unit for unit in table.units(column) if not unit.isdecimal()] if has_names else []
        yield Series(column, next((name for name in names if _finds(table, name, column)), ""), units, own)


def _finds(table: Columns, name: str, column: int) -> bool:
    """Whether a configuration could find the column by this name."""
    try:
        return bool(name) and len(name) <= 100 and name.isprintable() and table.find(name) == column
    except InputError:
        return False
