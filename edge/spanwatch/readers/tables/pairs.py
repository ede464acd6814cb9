"""Tables of two columns: an influence line, and a truck's axles."""

import re
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.structure.influence import LONGEST_M, MOST_POINTS
from spanwatch.methods.traffic.vehicles import LARGEST_FIGURE, MOST_AXLES, Vehicle
from spanwatch.readers.tables.layout import find_layout, trimmed, with_every_row
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.tables.units import TO_KN, TO_M, Heading, unit_factor

_POSITION = re.compile(r"x|s|pos|.*(position|distance|chainage|station|offset).*")
_IN_METRES = "", "x", "s", "pos", "position", "distance", "chainage"
_OTHER_UNITS = re.compile(
    r"(?i)strain|\b([μum]?m/m|[μu][εe]|[kg]?pa|[pk]si|kips?|lbf?|kgf?|tf?|tonnes?|nm|mnm?|mv)\b"
)
_LARGEST_ORDINATE = 1e6


def read_influence_line(path: Path) -> list[list[float]]:
    """Read an influence line, as pairs of position in m and ordinate."""
    table, headings = _open(path, "position_m and ordinate")
    position = next((i for i, heading in enumerate(headings) if _POSITION.fullmatch(heading.name)), 0)
    ordinate = " ".join([table.name(1 - position), *table.units(1 - position)])
    if _OTHER_UNITS.search(ordinate.replace("_", " ")):
        raise InputError(
            f"{path}: {table.name(1 - position)!r} seems to be in strains or other units. "
            "Give the kN·m, kN or MPa that 1 kN causes."
        )
    is_bare = not headings[position].unit and headings[position].name in _IN_METRES
    per_m = 1.0 if is_bare else unit_factor(table, position, TO_M)
    return [
        list(pair)
        for pair in zip(*_read(table, position, per_m, 1.0, _LARGEST_ORDINATE, MOST_POINTS), strict=True)
    ]


def read_truck(path: Path) -> Vehicle:
    """Read a truck from a table with each axle's load and its distance from the first axle."""
    table, headings = _open(path, "load_kn and position_m")
    position = next((i for i, heading in enumerate(headings) if _POSITION.fullmatch(heading.name)), None)
    if position is None:
        raise InputError(f"{path}: name its columns load_kn and position_m, which is from the first axle.")
    per_m = unit_factor(table, position, TO_M)
    per_kn = unit_factor(table, 1 - position, TO_KN)
    positions_m, loads_kn = _read(table, position, per_m, per_kn, LARGEST_FIGURE, MOST_AXLES)
    if min(loads_kn) <= 0:
        raise InputError(f"{path}: every axle needs a load above 0.")
    return Vehicle(0, loads_kn, np.diff(positions_m).tolist())


def _open(path: Path, example: str) -> tuple[TextTable, list[Heading]]:
    table = TextTable(path, lambda lines: with_every_row(find_layout(lines, ())))
    if len(trimmed(table.first_rows[0])) != 2:
        raise InputError(f"{path}: give two columns, such as {example}.")
    return table, [Heading.of_column(table, i) for i in range(2)]


def _read(
    table: TextTable, position: int, per_m: float, factor: float, largest: float, most_rows: int
) -> tuple[list[float], list[float]]:
    """The table's rising positions in m, and the other column's values times `factor`."""
    positions_m, values = list[float](), list[float]()
    for block in table.blocks([0, 1]):
        more_m, more = per_m * table.numbers(block, position), factor * table.numbers(block, 1 - position)
        earlier_m: Floats = np.append(positions_m[-1:] or more_m[:1], more_m[:-1])
        for column, is_good, complaint in (
            (position, np.abs(more_m) <= 10 * LONGEST_M, "is not a position. Mend or remove the line."),
            (1 - position, np.abs(more) <= largest, "is missing or too large. Mend or remove the line."),
            (position, ~(more_m < earlier_m), "is less than the row before. Sort the rows by position."),
        ):
            table.refuse(block, column, ~is_good, complaint)
        positions_m, values = positions_m + more_m.tolist(), values + more.tolist()
        if len(values) > most_rows:
            raise InputError(f"{table.path}: it has over {most_rows} rows. Thin them out.")
    return positions_m, values
