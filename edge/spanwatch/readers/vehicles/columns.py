"""Which columns of a table hold which field of a vehicle."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from spanwatch.base.errors import InputError
from spanwatch.readers.tables.layout import Layout, is_ignored, split, trimmed
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.tables.units import TO_KMH, TO_KN, TO_M, Heading, unit_factor

TIME_PARTS = {
    "year": "year|yr",
    "month": "month|mo",
    "day": "day",
    "hour": "hour|hr",
    "minute": "minutes?|min",
    "second": "seconds?|secs?",
}
# A field: the names of its one column, and those of its numbered columns.
_NAMES = {
    "axles": (
        r"axles|axle(load|weight|mass|masse)s?|loads|weights",
        r"axle(load|weight|wt|mass)?|a?w|load|weight",
    ),
    "spacings": (r"(axle)?(spacing|distance)s?", r"(axle)?(spacing|spc|distance)|a?s"),
    "speed": (r"(vehicle)?(speed|velocity)|v", ""),
    "length": (r"(vehicle|overall|total)?length", ""),
    "gross": (r"gvw|gvm|gross((vehicle)?(weight|mass))?|(total)?weight", ""),
    "lane": (r"lane(no|number|id)?|axledetector", ""),
    "direction": (r"dir|direction", ""),
    "id": (r"(record|vehicle)?id", ""),
    "time": (r"(date)?time(stamp)?(utc|s|sec)?", ""),
    "date": (r"date", ""),
    **{part: (pattern, "") for part, pattern in TIME_PARTS.items()},
    "count": (r"(n|num|no|number)(of)?axles|axlecount", ""),
}
_UNITS = {"axles": TO_KN, "spacings": TO_M, "speed": TO_KMH, "length": TO_M, "gross": TO_KN}


def find_header(lines: list[str]) -> Layout | None:
    """The layout of a table of vehicles, from the line that names axle loads. None if no line does.

    Cells may hold lists, so the rows cannot show the layout.
    """
    for index, line in enumerate(lines):
        for delimiter in "\t;,| " if re.search(r"(?i)axle|load|weight|w\W?1", line) else ():
            names = trimmed(split(line.lstrip("# "), delimiter))
            fields = {field: is_numbered for field, is_numbered, _ in _fields(map(Heading.of, names))}
            if "axles" in fields and fields.keys() & {"spacings", "speed", "lane", "gross"}:
                rest = range(index + 1, len(lines))
                first = next(
                    (i for i in rest if not is_ignored(lines[i]) and re.search(r"\d", lines[i])), len(lines)
                )
                below = [split(text, delimiter) for text in lines[index + 1 : first] if not is_ignored(text)]
                return Layout(delimiter, len(names), names, below, first, is_ragged=fields["axles"])
    return None


def has_spacings(header: Layout) -> bool:
    """Whether a header has a column of axle spacings with a unit of length."""
    headings = list(map(Heading.of, header.names))
    return any(
        field == "spacings" and headings[column].unit in TO_M for field, _, column in _fields(headings)
    )


class Fields:
    """The columns of each field of a vehicle, and the factors to kN, m and km/h."""

    def __init__(self, table: TextTable) -> None:
        self._headings = [Heading.of_column(table, i) for i in range(table.width)]
        self.of = defaultdict[str, list[int]](list)
        """Each field's columns, in the order of the axles."""
        self.is_numbered: dict[str, bool] = {}
        found = list(_fields(self._headings))
        has_loads = any(field == "axles" and not self._is_bare(column) for field, _, column in found)
        for field, is_numbered, column in sorted(found, key=lambda one: self._headings[one[2]].numbers):
            field = "count" if field == "axles" and has_loads and self._is_bare(column) else field
            for other in self.of[field]:
                if not (is_numbered and self.is_numbered[field]) or self._numbers(other) == self._numbers(
                    column
                ):
                    raise InputError(
                        f"{table.path}: both {table.name(other)!r} and {table.name(column)!r} may be the "
                        f"{field}. Rename or remove one."
                    )
            self.of[field].append(column)
            self.is_numbered[field] = is_numbered
        if not self.of["spacings"]:
            raise InputError(f"{table.path}: no column gives the spacings of the axles. Name it spacings_m.")
        self.factors = {
            column: unit_factor(table, column, units)
            for field, units in _UNITS.items()
            for column in self.of[field]
        }

    @property
    def used(self) -> list[int]:
        return [column for columns in self.of.values() for column in columns]

    def _numbers(self, column: int) -> tuple[int, ...]:
        return self._headings[column].numbers

    def _is_bare(self, column: int) -> bool:
        """Whether a column is named only "axles". Beside columns of loads, it is their number."""
        return self._headings[column] == ("axles", (), "")


def _fields(headings: Iterable[Heading]) -> Iterator[tuple[str, bool, int]]:
    """Yield each known column's field, whether it is one of several numbered ones, and its index."""
    for column, heading in enumerate(headings):
        for field, patterns in _NAMES.items():
            if heading.name and re.fullmatch(patterns[bool(heading.numbers)], heading.name):
                yield field, bool(heading.numbers), column
