"""An owner's table of ratings: a row for each inspection of each structure."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.names import folded
from spanwatch.base.times import years_between
from spanwatch.methods.condition.ratings import RATINGS, RatingScale
from spanwatch.readers.tables.columns import Block
from spanwatch.readers.tables.dates import (
    NO_DATE,
    AmbiguousDateError,
    day_comes_first,
    may_be_either,
    parse_moment,
)
from spanwatch.readers.tables.layout import DATE, NO_VALUE, Layout, find_layout, name_and_unit, with_every_row
from spanwatch.readers.tables.table import TextTable

MOST_ROWS = 5_000_000

_USUAL_NAMES = {
    "id": r"(structure|bridge|asset)(id|no|number\d*)?|id",
    "time": r"(inspection)?(date|years?|time)|inspected|age",
    "rating": r"(condition)?(rating|state)|condition",
    "built": r"year(of)?(built|construction)\d*|built|constructionyear",
}
_NOT_RATED = NO_VALUE | {"n"}
_YEAR_ONE = NO_DATE.date().replace(1)


class Ratings(NamedTuple):
    """The rated rows of the table, as columns of equal length."""

    lines: Integers
    """Each row's line in the file."""
    structures: Integers
    """A number for each structure, in the order in which they appear."""
    years: Floats
    ratings: Floats
    built: Floats
    """The year of construction, or NaN where it is unknown."""

    def at(self, rows: NDArray[Any]) -> "Ratings":
        """The rows that an index array or a mask selects."""
        return Ratings(
            self.lines[rows], self.structures[rows], self.years[rows], self.ratings[rows], self.built[rows]
        )


class RatingTable(NamedTuple):
    """What was read from a table of ratings."""

    rated: Ratings
    unrated_rows: int
    columns: dict[str, str]
    """The name of the column that was taken for each of id, time, rating and built."""


def read_ratings(
    path: Path, named: dict[str, str | None], scale: RatingScale, day_first: bool | None
) -> RatingTable:
    """Read a table of ratings. `named` has the user's column, if any, for id, time, rating and built."""
    table = TextTable(path, lambda lines: _layout(lines, named))
    found = {role: _column(table, role, name) for role, name in named.items()}
    columns = {role: column for role, column in found.items() if column is not None}
    if len(set(columns.values())) < len(columns):
        raise InputError(f"{path}: --id, --time, --rating and --built must name different columns.")
    times = _Times(table, columns["time"], day_first)
    numbers: dict[str, int] = {}
    parts, rows = [], 0
    for block in table.blocks(list(columns.values())):
        if (rows := rows + len(block.line_numbers)) > MOST_ROWS:
            raise InputError(f"{path}: it has over {MOST_ROWS:,} rows. Fit one kind of bridge at a time.")
        ratings = _ratings(table, block, columns["rating"], scale)
        is_rated, names = ~np.isnan(ratings), [cell.strip() for cell in block.cells[columns["id"]]]
        years = times.years(block, is_rated)
        for role, is_missing in (("id", np.array(names) == ""), ("time", ~np.isfinite(years))):
            cure = f"is no {role}. Fill it in, or remove the line."
            table.refuse(block, columns[role], is_missing & is_rated, cure)
        structures = np.array([numbers.setdefault(name, len(numbers)) for name in names])
        built = table.numbers(block, columns["built"]) if "built" in columns else np.nan * ratings
        built = np.where(np.isfinite(built) & (built > 0), built, np.nan)
        parts.append(Ratings(np.array(block.line_numbers), structures, years, ratings, built).at(is_rated))
    if not sum(len(part.lines) for part in parts):
        raise InputError(f"{path}: column {table.name(columns['rating'])!r} has no ratings. Name another.")
    rated = Ratings(*map(np.concatenate, zip(*parts, strict=True)))
    return RatingTable(
        rated, rows - len(rated.lines), {role: table.name(i) or str(i + 1) for role, i in columns.items()}
    )


def _layout(lines: list[str], named: dict[str, str | None]) -> Layout:
    """The table's layout. Given and usual column names tell the header from titles and spoilt rows."""
    cells = {cell.strip('"# ') for line in lines[:50] for cell in re.split(r"[,;\t|]", line)[:200]}
    usual = [cell for cell in cells if any(_is_usual(cell, role) for role in named)]
    return with_every_row(find_layout(lines, usual + [n for n in named.values() if n and not n.isdigit()]))


def _is_usual(heading: str, role: str) -> bool:
    return bool(re.fullmatch(_USUAL_NAMES[role], folded(name_and_unit(heading[:100])[0])))


def _column(table: TextTable, role: str, name: str | None) -> int | None:
    names = [table.name(column) for column in range(table.width)]
    if name:
        if (column := table.find_typed(name)) is None:
            cure = suggestion(name, filter(None, names)) if any(names) else "Give its number, from 1."
            raise InputError(f"{table.path}: --{role}: there is no column {name[:100]!r}. {cure}")
        return column
    usual = [column for column, heading in enumerate(names) if _is_usual(heading, role)]
    if len(usual) == 1:
        return usual[0]
    if role == "built" and not usual:
        return None
    raise InputError(f"{table.path}: name the column with --{role}. {suggestion('?', filter(None, names))}")


def _ratings(table: TextTable, block: Block, column: int, scale: RatingScale) -> Floats:
    block.cells[column] = [
        "" if cell.strip().casefold() in _NOT_RATED else cell for cell in block.cells[column]
    ]
    ratings, (lowest, highest) = table.numbers(block, column), RATINGS[scale]
    is_off = ~np.isnan(ratings) & ~np.isin(ratings, range(lowest, highest + 1))
    cure = "Mend it" if scale == "nbi" else "Mend it, or give --scale nbi"
    table.refuse(block, column, is_off, f"is not a whole number from {lowest} to {highest}. {cure}.")
    return ratings


class _Times:
    """Reads the time column as years, whether it holds numbers or dates."""

    def __init__(self, table: TextTable, column: int, day_first: bool | None) -> None:
        self._table, self._column, self._day_first = table, column, day_first
        self._known: dict[str, float] = {}
        cells = [row[column].strip() for row in table.first_rows]
        first = next((cell for cell in cells if cell.casefold() not in NO_VALUE), "")
        self._are_dates = bool(DATE.match(first) or re.fullmatch(r"\d{8}|\d{4}-\d\d", first))
        if day_first is None and may_be_either(first):
            shown = (
                day_comes_first(cell)
                for block in table.blocks([column], quiet=True)
                for cell in block.cells[column]
            )
            self._day_first = next((order for order in shown if order is not None), None)

    def years(self, block: Block, is_rated: NDArray[np.bool_]) -> Floats:
        cells = block.cells[self._column]
        if not self._are_dates:
            return self._table.numbers(block, self._column)
        for row, cell in enumerate(cells):
            if is_rated[row] and cell not in self._known:
                try:
                    self._known[cell] = self._year_of(cell.strip())
                except AmbiguousDateError:
                    cure = "may have the day or the month first. Give --day-first or --month-first."
                    raise self._table.error(block, row, self._column, cure) from None
                except (ValueError, OverflowError):
                    raise self._table.error(
                        block, row, self._column, "is not a date. Write it as 2026-05-04."
                    ) from None
        return np.array([self._known.get(cell, np.nan) for cell in cells])

    def _year_of(self, text: str) -> float:
        text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", re.sub(r"^\d{4}-\d\d$", r"\g<0>-15", text))
        if (day := parse_moment(text, None, self._day_first).date()) == NO_DATE.date():
            raise ValueError(text)
        return 1 + years_between(_YEAR_ONE, day)
