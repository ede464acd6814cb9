"""Vehicles in delimited text: a row each, with the axles as lists in a cell or in numbered columns."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.config import Config
from spanwatch.methods.traffic.vehicles import (
    LARGEST_FIGURE,
    LONGEST_LABEL,
    MOST_AXLES,
    UNMEASURED,
    Texts,
    Vehicles,
    in_one_row,
    way_of,
)
from spanwatch.readers.tables.columns import Block
from spanwatch.readers.tables.layout import NO_VALUE, Layout
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.vehicles.columns import Fields
from spanwatch.readers.vehicles.times import VehicleTimes

_GROUPED = re.compile(r"\d[.,]\d{3}(?!\d)")
_TO_SPACES = str.maketrans("[](){};|\xa0−", "         -")


class VehicleTable:
    """A file of delimited text with a vehicle in each row."""

    def __init__(self, path: Path, layout: Layout, config: Config) -> None:
        self._table = table = TextTable(path, lambda _: layout)
        self._columns = columns = Fields(table)
        self._no_values = [UNMEASURED, *config.log.no_values]
        self.clock = VehicleTimes(table, columns, config)

    def read(self) -> Iterator[tuple[Vehicles, int]]:
        """Yield some vehicles at a time, with the bytes read so far."""
        for block in self._table.blocks({*self._columns.used, *self.clock.columns}):
            speeds, lengths, gross = (self._figures(block, field) for field in ("speed", "length", "gross"))
            ids, axles = self._labels(block, "id"), in_one_row(*self._axles(block))
            yield (
                Vehicles(self.clock.times_ns(block), self._ways(block), ids, speeds, lengths, gross, *axles),
                block.bytes_read,
            )

    def _figures(self, block: Block, field: str) -> Floats:
        """A field's values, with NaN for what was not measured, for which some systems write a zero."""
        if not self._columns.of[field]:
            return np.full(len(block.line_numbers), np.nan)
        (column,) = self._columns.of[field]
        values = self._converted(block, column, self._table.numbers(block, column))
        return np.where(np.isin(values, (0, UNMEASURED)), np.nan, values)

    def _labels(self, block: Block, field: str) -> Texts:
        if not self._columns.of[field]:
            return np.full(len(block.line_numbers), "")
        (column,) = self._columns.of[field]
        cells = [cell.strip() for cell in block.cells[column]]
        is_bad = np.array([len(cell) > LONGEST_LABEL or not cell.isprintable() for cell in cells])
        self._table.refuse(
            block, column, is_bad, f"is no label of up to {LONGEST_LABEL} characters. Shorten it."
        )
        return np.array(cells)

    def _ways(self, block: Block) -> Texts:
        (directions, direction), (lanes, lane) = (
            np.unique(self._labels(block, field), return_inverse=True) for field in ("direction", "lane")
        )
        pairs, pair = np.unique(direction * len(lanes) + lane, return_inverse=True)
        labels = zip(
            directions[pairs // len(lanes)].tolist(), lanes[pairs % len(lanes)].tolist(), strict=True
        )
        return np.array(
            [way_of(*(None if one.casefold() in NO_VALUE else one for one in two)) for two in labels]
        )[pair]

    def _axles(self, block: Block) -> tuple[Integers, Floats, Floats]:
        """Each vehicle's number of axles, loads in kN and spacings in m. Zeros at a row's end are padding."""
        of = self._columns.of
        loads_kn = self._padded(block, "axles", None)
        spacings_m = self._padded(block, "spacings", _length(loads_kn) - 1)
        # Some systems give each axle's distance from the one before, and so begin with a zero.
        is_from_before = (spacings_m[:, 0] == 0) & (_length(spacings_m) == _length(loads_kn))
        spacings_m[is_from_before] = np.roll(spacings_m[is_from_before], -1, axis=1)
        counts = np.maximum(_length(loads_kn), _length(spacings_m) + 1)
        # A vehicle that was not weighed gets one such axle, so that screening rejects and counts it.
        is_unweighed = (counts == 1) & (_length(loads_kn) == 0)
        loads_kn[is_unweighed, 0] = UNMEASURED
        has_all = (_filled(loads_kn) >= counts) & (_filled(spacings_m) >= counts - 1)
        cure = "does not fit the axles. Give each axle a load, and each but the last a spacing."
        self._table.refuse(block, of["spacings"][0], ~has_all, cure)
        for column in of["count"]:
            stated = self._table.numbers(block, column)
            self._table.refuse(
                block,
                column,
                (np.abs(stated - counts) > 0) & ~is_unweighed,
                "is not the number of the row's axles. Mend or remove the line.",
            )
        return counts, loads_kn, spacings_m

    def _padded(self, block: Block, field: str, expected: Integers | None) -> Floats:
        """The loads or spacings, in a row for each vehicle, with NaN where it has no value."""
        columns = self._columns.of[field]
        if self._columns.is_numbered[field]:
            return np.column_stack(
                [self._converted(block, c, self._table.numbers(block, c)) for c in columns]
            )
        column, text = columns[0], _with_spaces(block.cells[columns[0]], expected)
        cells = text.split("\n")
        sizes = _sizes(cells)
        self._table.refuse(
            block, column, sizes > MOST_AXLES, f"has over {MOST_AXLES} axles. Split the vehicle."
        )
        values = np.full((len(cells), max(sizes.max(), 1)), np.nan)
        try:
            values[np.arange(values.shape[1]) < sizes[:, None]] = np.fromiter(map(float, text.split()), float)
        except ValueError:
            is_bad = np.array([not all(map(_is_number, cell.split())) for cell in cells])
            self._table.refuse(block, column, is_bad, "is not a list of numbers. Write it as 60 100.5 98.")
        return self._converted(block, column, values)

    def _converted(self, block: Block, column: int, values: Floats) -> Floats:
        """The values in kN, m or km/h, with `UNMEASURED` for a logger's code for no value."""
        is_unmeasured = np.isin(values, self._no_values)
        values = np.where(is_unmeasured, 0.0, values)
        is_wild = np.abs(values) > LARGEST_FIGURE / self._columns.factors[column]
        cure = "is too large for a vehicle. Check the column's unit, or remove the line."
        self._table.refuse(block, column, is_wild.reshape(len(values), -1).sum(axis=1) > 0, cure)
        if self._columns.factors[column] < 0.01:  # kg, lb, N or mm, of which no axle has under a hundred
            for row in np.flatnonzero(
                ((values > 0) & (values < 100)).reshape(len(values), -1).any(axis=1)
            ).tolist():
                if _GROUPED.search(block.cells[column][row]):
                    raise self._table.error(
                        block, row, column, "seems to group its thousands. Write it as 6500."
                    )
        return np.where(is_unmeasured, UNMEASURED, np.round(values * self._columns.factors[column], 9))


def _with_spaces(cells: list[str], expected: Integers | None) -> str:
    """The cells' lists of numbers, one a line, parted by spaces and with decimal points.

    A comma parts two numbers, unless something else does, or the `expected` number of values says otherwise.
    """
    text = "\n".join(cells).translate(_TO_SPACES).replace("_", "?")
    if "," in text:
        sizes = _sizes(text.split("\n"))
        are_parted = bool(sizes.max() > 1 if expected is None else np.mean(sizes >= expected) > 0.5)
        is_decimal = are_parted and not re.search(r"\.|,\s|,\d+,", text)
        if is_decimal and expected is not None and sizes.max() == 1:
            is_decimal = bool((expected[np.array(["," in cell for cell in cells])] == 1).all())
        text = text.replace(",", "." if is_decimal else " ")
    return text


def _sizes(cells: list[str]) -> Integers:
    return np.fromiter(map(len, map(str.split, cells)), np.int64)


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _length(rows: Floats) -> Integers:
    """Each row's length up to its last value that is neither missing nor padding."""
    is_given = (np.abs(rows) > 0) & (rows != UNMEASURED)
    return np.asarray((is_given * np.arange(1, rows.shape[1] + 1)).max(axis=1))


def _filled(rows: Floats) -> Integers:
    """Each row's length up to its first missing value."""
    return np.asarray(np.logical_and.accumulate(~np.isnan(rows), axis=1).sum(axis=1))
