"""A table of fatigue tests: a stress, a life and an outcome for each specimen."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Integers
from spanwatch.base.errors import InputError, suggestion
from spanwatch.methods.fatigue.fitting.models import Specimens
from spanwatch.readers.fatigue_tests import headings, outcomes
from spanwatch.readers.tables.columns import Block
from spanwatch.readers.tables.layout import Layout, find_layout, is_ignored, is_value, with_every_row
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.tables.text import read_lines

MOST_TESTS = 5000
_OUTLASTED = re.compile(r"^\s*(>=?|≥)|\+\s*$")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' \xa0\u202f])\d{3}(\1\d{3})*")


@dataclass(frozen=True)
class Hints:
    """What the user says of the table. The rest comes from its headings."""

    stress: str | None = None
    cycles: str | None = None
    outcome: str | None = None
    count: str | None = None
    unit: str | None = None
    measure: str | None = None
    cycles_per_unit: float | None = None
    run_out: str | None = None
    run_out_cycles: float | None = None


@dataclass(frozen=True)
class SpecimenTable:
    """The tests that were read, the column taken for each field, and what was assumed in reading them."""

    tests: Specimens
    columns: dict[str, str | None]
    stress: headings.Stress
    cycles_per_unit: float
    assumptions: list[str]
    outcome_assumptions: list[str]
    """Those of `assumptions` that concern which tests ran out."""


class _TypedTable(TextTable):
    """A table that a person typed, and no logger is still writing."""

    def _is_cut_off(self, texts: list[str], last_used: int) -> bool:
        return False  # its last figure may well be its shortest


def read_tests(path: Path, hints: Hints) -> SpecimenTable:
    """Read a table of fatigue tests. `hints` overrule what its headings suggest."""
    table = _TypedTable(path, lambda lines: _layout(lines, hints))
    block = _whole(table)
    of = _columns(table, block, hints)
    stress = _positive(table, block, of["stress"], "a stress")
    heading = _heading(table, of["cycles"])
    try:
        meaning, assumptions = headings.stress_of(
            _heading(table, of["stress"]), stress, hints.unit, hints.measure
        )
        per_unit = headings.cycles_per_unit(heading, hints.cycles_per_unit)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    cycles, outlasted = _lives(table, block, of["cycles"], per_unit, assumptions)
    if hints.cycles_per_unit is None and per_unit != 1:
        assumptions.append(f"By its heading, each unit of {heading!r} is {per_unit:,.10g} cycles.")
    elif hints.cycles_per_unit is None and np.median(cycles) < 1e4:
        assumptions.append(
            f"{heading!r} is taken as single cycles, though they are few. "
            "If they are thousands, give --cycles-per-unit 1000."
        )
    ran_out = outlasted | (cycles >= (hints.run_out_cycles or np.inf) * (1 - 1e-12))
    on_outcomes: list[str] = []
    if "outcome" in of:
        ran_out |= outcomes.run_outs(table, block, of["outcome"], cycles, hints.run_out, on_outcomes)
    elif hints.run_out is not None:
        raise InputError(f"{path}: no column gives the outcome. Name it with --outcome.")
    elif hints.run_out_cycles is None and not outlasted.any():
        ran_out = outcomes.stopped_together(cycles, on_outcomes)
    assumptions += on_outcomes
    counts = _counts(table, block, of["count"]) if "count" in of else 1
    if unused := [repr(table.name(i)) for i in range(table.width) if table.name(i) and i not in of.values()]:
        assumptions.append(f"All rows are taken as one series. Not read: {', '.join(unused[:20])}.")
    if hidden := _commented_out(path):
        assumptions.append(f"Lines that begin with # are left out: {', '.join(map(str, hidden[:20]))}.")
    tests = Specimens(stress.repeat(counts), np.log(cycles).repeat(counts), (~ran_out).repeat(counts))
    names = {field: _heading(table, of[field]) if field in of else None for field in headings.FIELDS}
    return SpecimenTable(tests, names, meaning, per_unit, assumptions, on_outcomes)


def _layout(lines: list[str], hints: Hints) -> Layout:
    """The table's layout. Known names tell the header from titles, and from units such as "S" and "N"."""
    wanted = [name for name in (hints.stress, hints.cycles) if name and not name.isdecimal()]
    for line in lines[:50]:
        cells = {i: cell.strip('"# ') for i, cell in enumerate(re.split(r"[,;\t|]", line)[:100])}
        stress, cycles = headings.best("stress", cells), headings.best("cycles", cells)
        if stress and cycles and stress != cycles and not any(map(is_value, cells.values())):
            wanted = [*wanted, *filter(None, cells.values())]
            break
    return with_every_row(find_layout(lines, wanted))


def _whole(table: TextTable) -> Block:
    """The whole table as one block."""
    lines, cells = list[int](), {column: list[str]() for column in range(table.width)}
    for block in table.blocks(range(table.width)):
        lines += block.line_numbers
        if len(lines) > MOST_TESTS:
            raise InputError(f"{table.path}: it has over {MOST_TESTS} tests. Fit one series at a time.")
        for column in cells:
            cells[column] += block.cells[column]
    return Block(lines, cells, 0)


def _commented_out(path: Path) -> list[int]:
    """The numbers of the comment lines that look like tests."""
    return [
        number
        for lines in read_lines(path)
        for number, text in enumerate(lines.texts, lines.first_number)
        if is_ignored(text) and re.search(r"[,;\t|]\W*\d", text)
    ]


def _heading(table: TextTable, column: int) -> str:
    """A column's name, with its unit from the row below if there is one."""
    name = table.name(column) or f"column {column + 1}"
    return " ".join([name, *(f"({unit})" for unit in table.units(column) if unit not in name)])[:200]


def _columns(table: TextTable, block: Block, hints: Hints) -> dict[str, int]:
    """The column of each field, by the user's hints or else by the headings."""
    of: dict[str, int] = {}
    for field in headings.FIELDS:
        if (name := getattr(hints, field)) is not None:
            column = table.find_typed(name)
            if column is None:
                raise InputError(f"{table.path}: no column is {name!r}. {suggestion(name, table.names)}")
            if column in of.values():
                raise InputError(f"{table.path}: column {name!r} is given twice. Name another for --{field}.")
            of[field] = column
    for field in [field for field in headings.FIELDS if field not in of]:
        free = {i: table.name(i) for i in range(table.width) if i not in of.values()}
        found = headings.best(field, free)
        if field == "outcome":
            found = outcomes.candidates(block, list(free), found, hints.run_out)
        if len(found) > 1:
            both = " and ".join(repr(_heading(table, column)) for column in found[:2])
            raise InputError(f"{table.path}: both {both} may be the {field}. Choose with --{field}.")
        if found:
            of[field] = found[0]
            table.find(table.name(found[0]) or found[0] + 1)  # it refuses rows that are wider than the header
        elif field in ("stress", "cycles"):
            raise InputError(
                f"{table.path}: no column is named as the {field}. Give its name or number with --{field}."
            )
    return of


def _positive(table: TextTable, block: Block, column: int, what: str) -> Floats:
    values = table.numbers(block, column)
    is_good = (values > 1e-15) & (values < 1e15)
    table.refuse(block, column, ~is_good, f"is not {what} above 0. Mend or remove the line.")
    return values


def _lives(
    table: TextTable, block: Block, column: int, per_unit: float, assumptions: list[str]
) -> tuple[Floats, Flags]:
    """The lives in cycles, and which are written as ">10000000". In whole cycles, marks group thousands."""
    outlasted = np.array([bool(_OUTLASTED.search(cell)) for cell in block.cells[column]])
    cells = [_OUTLASTED.sub("", cell).strip() for cell in block.cells[column]]
    marked = [cell for cell in cells if not cell.isdecimal()]
    if per_unit == 1 and marked and all(map(_GROUPED.fullmatch, marked)):
        cells = [re.sub(r"\D", "", cell) for cell in cells]
        assumptions.append(f"A life of {marked[0]!r} is taken as {re.sub(r'[^0-9]', '', marked[0])} cycles.")
    return per_unit * _positive(table, replace(block, cells={column: cells}), column, "a life"), outlasted


def _counts(table: TextTable, block: Block, column: int) -> Integers:
    counts = _positive(table, block, column, "a number of specimens")
    table.refuse(block, column, counts % 1 > 0, "is not a whole number of specimens.")
    if counts.sum() > MOST_TESTS:
        raise InputError(
            f"{table.path}: {table.name(column)!r} adds up to over {MOST_TESTS} tests. Check it."
        )
    return counts.astype(np.int64)
