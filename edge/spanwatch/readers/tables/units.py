"""Units in the headings of tables of vehicles, axles and influence lines."""

import re
from typing import NamedTuple

from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.methods.traffic.vehicles import KN_PER_KG
from spanwatch.readers.tables.columns import Columns
from spanwatch.readers.tables.layout import name_and_unit

_KN_PER_LB = 0.45359237 * KN_PER_KG

Units = dict[str, float]
"""The factor from each unit, by its folded spelling, to the unit that the program uses."""
TO_KN: Units = {
    "kn": 1.0,
    "n": 1e-3,
    **dict.fromkeys(("kg", "kgf"), KN_PER_KG),
    **dict.fromkeys(("t", "tf", "tonne", "tonnes"), 1000 * KN_PER_KG),
    **dict.fromkeys(("lb", "lbs", "lbf"), _KN_PER_LB),
    **dict.fromkeys(("kip", "kips"), 1000 * _KN_PER_LB),
}
TO_M: Units = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
TO_KMH: Units = {**dict.fromkeys(("kmh", "kph", "kmph", "kmhr"), 1.0), "ms": 3.6, "mps": 3.6, "mph": 1.609344}

_KNOWN = TO_KN | TO_M | TO_KMH


class Heading(NamedTuple):
    """A column's heading in parts, such as those of "Axle load 2 (kg)" or "axle_load_2_kg"."""

    name: str
    """The heading's letters without its unit, in lower case."""
    numbers: tuple[int, ...]
    unit: str

    @classmethod
    def of(cls, text: str, below: str = "") -> "Heading":
        """Take a heading apart. `below` is the cell under it, which may give the unit."""
        name, unit = name_and_unit(text)
        words = re.findall(r"[^\W\d_]+|\d{1,9}", name.casefold())
        for length in (2, 1):
            if not unit and len(words) > length and "".join(words[-length:]) in _KNOWN:
                words, unit = words[:-length], "".join(words[-length:])
        numbers = tuple(int(word) for word in words if word.isdecimal())
        name = "".join(word for word in words if not word.isdecimal())
        return cls(name, numbers, re.sub(r"[\W_]", "", folded(unit or below)))

    @classmethod
    def of_column(cls, table: Columns, column: int) -> "Heading":
        return cls.of(table.name(column), "".join(table.units(column)[:1]))


def unit_factor(table: Columns, column: int, units: Units) -> float:
    """The factor of the unit in a column's heading. Raises InputError if it is none of `units`."""
    heading = Heading.of_column(table, column)
    if heading.unit not in units:
        name = table.name(column) or str(column + 1)
        raise InputError(
            f"{table.path}: column {name!r} does not say its unit, or has an unknown one. "
            f"Write it as {heading.name or 'name'}_{next(iter(units))}, with one of: {', '.join(units)}."
        )
    return units[heading.unit]
