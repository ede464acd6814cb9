"""Which fatigue tests ran out."""

import re

import numpy as np

from spanwatch.base.arrays import Flags, Floats
from spanwatch.base.errors import InputError
from spanwatch.readers.fatigue_tests.headings import words
from spanwatch.readers.tables.columns import Block
from spanwatch.readers.tables.table import TextTable

_FAILS = r"fail(ed|ures?)?|fractured?|broken?|crack(ed)?|ruptured?"
_LASTS = (
    r"run ?outs?|ran out|r ?o|(right )?censor(ed)?|right|suspen(ded|sion)|surviv(ed|or|al)|stopped|intact"
)
_RUN_OUT = re.compile(rf"{_LASTS}|(no|not|non|un|did not) ?({_FAILS})|dnf")
_FAILURE = re.compile(rf"{_FAILS}|f|exact|(no|not|non|un) ?({_LASTS})")
_SPOKEN_OF = rf"run ?out|\b(no|not|without) ({_FAILS})\b|stopped"  # within a remark
_LETTERS = {"s", "c", "r"}  # beside F: suspended, censored, run-out
_YES, _NO = {"1", "true", "t", "yes", "y", "x", "*"}, {"0", "false", "f", "no", "n", ""}


def candidates(block: Block, free: list[int], by_name: list[int], mark: str | None) -> list[int]:
    """The `free` columns that may give the outcome. `mark` is the user's word for a run-out.

    A column that speaks of run-outs is the outcome, whatever its name. A bare flag is the last resort.
    """
    cells = {column: set(map(_plain, block.cells[column])) for column in free}
    free, by_name = ([i for i in columns if cells[i] != {""}] for columns in (free, by_name))
    speaking = [
        i
        for i in free
        if any(re.search(_SPOKEN_OF, cell) or _RUN_OUT.fullmatch(cell) for cell in cells[i] - {"right"})
    ]
    only_failures = [i for i in free if all(map(_FAILURE.fullmatch, cells[i]))]
    marked = [i for i in free if mark is not None and _plain(mark) in cells[i] and len(cells[i]) <= 2]
    flags = [i for i in free if cells[i] <= _YES | _NO and cells[i] & _YES and cells[i] & _NO]
    letters = [i for i in free if "f" in cells[i] and cells[i] <= _LETTERS | {"f"}]
    both = [i for i in by_name if i in speaking]
    return both or by_name + speaking or marked or letters or only_failures[:1] or flags


def run_outs(
    table: TextTable, block: Block, column: int, cycles: Floats, mark: str | None, assumptions: list[str]
) -> Flags:
    """Which tests ran out, by the outcome column. What had to be assumed is added to `assumptions`."""
    cells, name = list(map(_plain, block.cells[column])), table.name(column) or str(column + 1)
    kinds = set(cells)
    if mark is not None:
        lasting = {_plain(mark)}
        if not lasting <= kinds:
            assumptions.append(f"No cell of {name!r} is {mark!r}.")
        others = kinds - lasting
        failing = others if len(others) == 1 and lasting <= kinds else set(filter(_FAILURE.fullmatch, others))
        failing = others if len(kinds) == 1 and kinds | lasting <= _YES | _NO else failing
    elif kinds <= _YES | _NO and kinds != {"f"}:
        lasting = _flags_of_run_outs(table, name, cells, cycles, assumptions)
        failing = kinds - lasting
        if "" in kinds and len(kinds & _NO) > 1:  # beside a written no, it is a missing value
            lasting, failing = lasting - {""}, failing - {""}
    else:
        lasting = set(filter(_RUN_OUT.fullmatch, kinds)) | (kinds & _LETTERS if "f" in kinds else set())
        failing = set(filter(_FAILURE.fullmatch, kinds))
        if lasting and not failing and "" in kinds:
            failing = {""}
            assumptions.append(f"An empty cell of {name!r} is taken as a failure.")
    for row, cell in enumerate(cells):
        if cell not in lasting | failing:
            cure = "is not a known outcome. Write failure or run-out, or give the mark of one with --run-out."
            raise table.error(block, row, column, cure)
    ran_out = np.array([cell in lasting for cell in cells])
    if _are_longer(cycles, ~ran_out):
        assumptions.append(f"The run-outs are shorter than most failures. Check which way {name!r} points.")
    return ran_out


def stopped_together(cycles: Floats, assumptions: list[str]) -> Flags:
    """Which tests ran out, if no column says so: the longest, if several end at the very same cycle."""
    is_longest: Flags = cycles == cycles.max()
    if is_longest.sum() < 2:
        assumptions.append(
            "No column gives the outcome, so all tests are taken as failures. "
            "If some ran out, give --outcome or --run-out-cycles."
        )
        return np.zeros_like(is_longest)
    assumptions.append(
        f"No column gives the outcome, so the {is_longest.sum()} tests that end at {cycles.max():,.0f} "
        "cycles are taken as run-outs. If they are not, give --run-out-cycles."
    )
    return is_longest


def _flags_of_run_outs(
    table: TextTable, name: str, cells: list[str], cycles: Floats, assumptions: list[str]
) -> set[str]:
    """The values of a yes-or-no column that mean a run-out, by its heading or else by the lives."""
    heading = re.sub(r"^(is|has) | (flag|y n|yes no|0 1|1 0)$", "", words(name))
    is_set = np.array([cell in _YES for cell in cells])
    if (_RUN_OUT.fullmatch(heading) and heading != "censor") or _FAILURE.fullmatch(heading):
        set_lasts, reason = bool(_RUN_OUT.fullmatch(heading)), "By its heading"
    elif _are_longer(cycles, is_set) or _are_longer(cycles, ~is_set):
        set_lasts, reason = _are_longer(cycles, is_set), "By the lives"
    else:
        raise InputError(
            f"{table.path}: column {name!r} does not say which value is a run-out. Give it with --run-out."
        )
    lasting = _YES if set_lasts else _NO
    shown = next((cell for cell in cells if cell in lasting), "1" if set_lasts else "0")
    assumptions.append(f"{reason}, {shown!r} in {name!r} is a run-out. If it is not, give --run-out.")
    return lasting


def _are_longer(cycles: Floats, these: Flags) -> bool:
    """Whether these tests outlast the others in nine of ten pairs."""
    return bool(these.any() and not these.all() and np.mean(cycles[these, None] > cycles[~these]) >= 0.9)


def _plain(cell: str) -> str:
    """A cell in the form in which outcomes are compared: lower-case words, 0, 1 or empty."""
    cell = cell.strip()
    if re.fullmatch(r"[01][.,]0*", cell):
        return cell[0]
    return "" if cell == "-" else cell if cell.startswith("-") else words(cell) or cell
