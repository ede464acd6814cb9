"""Work out a delimited file's separator, header and first row of data from its first lines."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import takewhile

from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.base.units import gauge_unit

Row = list[str]

NO_VALUE = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--"}
_NUMBER = re.compile(r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
DATE = re.compile(r"\d{1,4}[-/. ](\d{1,2}|[^\W\d]{3,9})[-/. ]\d{2,4}|\d{4}[-/.]\d{1,2}[-/.]\d")
CLOCK = re.compile(r"\d{1,2}:\d\d")
_NAME_AND_UNIT = re.compile(r"(.*?)[\s_]*[(\[]([^()\[\]]*)[)\]]")
_MORE_THAN_A_TIME = re.compile(r"[;\t]|,\S*[.,]|:\S+\s+-?[\d.]")
_UNIT = re.compile(r"[(\[].*[)\]]|-|s|sec|ms|utc|hz|m?v|mv/v|k?n|[cm]?m|m/s.*|°?c|%|yy.*|dd.*|hh.*")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV\b|NAME\?|[A-ZÄÖÜ/0]+!)", re.IGNORECASE)
_SPACES = " "
_SAMPLE_ROWS = 50


class NoRowsError(InputError):
    """A file has no rows of data. If it is one of several, it is passed over."""


@dataclass(frozen=True)
class Layout:
    """How a delimited file is laid out."""

    delimiter: str
    width: int
    """The number of cells in a row of data."""
    names: Row
    """The columns' names. It is empty if there is no header."""
    below_names: list[Row]
    """Rows between the names and the data, such as units."""
    first_data: int
    """The index of the first line of data."""
    is_ragged: bool = False
    """Whether a row may leave out the empty cells at its end."""
    heading: re.Pattern[str] | None = None
    """A pattern that matches each line of a further header among the data."""


def split(line: str, delimiter: str) -> Row:
    """A line's cells, with quotes taken off. A space as the delimiter stands for any run of blanks."""
    if delimiter == _SPACES and '"' not in line:
        return line.split()
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


def is_ignored(line: str) -> bool:
    """Whether a line is empty or a comment."""
    text = line.strip(" \t,;\xa0\ufeff").lstrip('"')
    return not text.strip('",; \t') or (text.startswith("#") and not _SPREADSHEET_ERROR.match(text))


def name_and_unit(heading: str) -> tuple[str, str]:
    """A heading's name and its unit in brackets, if any: "S24" and "m/m" for "S24 (m/m)"."""
    heading = unicodedata.normalize("NFKC", heading).strip()
    match = _NAME_AND_UNIT.fullmatch(heading[:300])
    return (match[1], match[2]) if match else (heading, "")


def columns_named(names: Row, wanted: str) -> list[int]:
    """The columns that match best: to the letter, then loosely, with and without their unit."""
    for simplify, columns in _by_spelling(tuple(names)):
        if found := columns.get(simplify(wanted)):
            return list(found)
    return []


@lru_cache(4)  # a wide table is asked for each of its names
def _by_spelling(names: tuple[str, ...]) -> list[tuple[Callable[[str], str], dict[str, list[int]]]]:
    """Ways to simplify a name, from the strictest on, each with the columns by what it makes of theirs."""
    bare, ways = [name_and_unit(name)[0] for name in names], []
    for simplify in (str.strip, folded, lambda name: folded(name).replace("-", "")):
        for candidates in (names, bare):
            columns: dict[str, list[int]] = {}
            for column, name in enumerate(candidates):
                columns.setdefault(simplify(name), []).append(column)
            ways.append((simplify, columns))
    return ways


def find_layout(lines: list[str], wanted: Collection[str]) -> Layout:
    """Guess a file's layout from its first lines. Its errors do not name the file.

    The `wanted` column names tell the header from titles and units.
    """
    content = [line for line in lines if not is_ignored(line)]
    sample = [line for line in content if re.search(r"\d", line)][-_SAMPLE_ROWS:]
    if len(sample) > 3:
        sample.pop()  # it may be cut off
    delimiter = _find_delimiter(sample, content)
    data = [row for line in sample if _share_of_values(row := split(line, delimiter)) > 0]
    if not data:
        raise NoRowsError(
            "no rows of numbers were found. Give delimited text, such as CSV, with a sample a row."
        )
    width = Counter(map(len, reversed(data))).most_common(1)[0][0]
    typical = next(row for row in reversed(data) if len(row) == width)
    rows = [_heading(line, delimiter, typical) for line in lines]
    expected = [i for i, cell in enumerate(typical) if is_value(cell)]
    is_data = [not is_ignored(line) and _is_like_data(split(line, delimiter), expected) for line in lines]
    matches = [0 if is_row else _matches(row, wanted) for row, is_row in zip(rows, is_data, strict=True)]
    best = max(range(len(rows)), key=lambda i: (matches[i], matches[i] and len(rows[i]) >= width, -i))
    first_data = next((i for i in range(best if matches[best] else 0, len(rows)) if is_data[i]), len(rows))
    if not matches[best]:
        best = next((i for i in range(first_data) if len(trimmed(rows[i])) >= len(trimmed(typical))), -1)
        # A title may be as wide as the data, so take the last line that is neither figures nor units.
        widths = len(trimmed(typical)), width
        first_full = next(
            (i for i in range(len(rows)) if is_data[i] and len(trimmed(rows[i])) > 1), first_data
        )
        fitting = (i for i in reversed(range(first_full)) if len(trimmed(rows[i])) in widths)
        best = next((i for i in fitting if _may_be_names(rows[i])), best)
        first_data = first_full if best > first_data else first_data  # a date alone was a title
    if best < 0:
        return Layout(delimiter, width, [], [], first_data)
    return Layout(delimiter, width, trimmed(rows[best]), rows[best + 1 : first_data], first_data)


def with_every_row(layout: Layout) -> Layout:
    """The layout with any row of values under the names as data, lest a bad first row pass for units."""
    units = list(takewhile(lambda row: not any(map(is_value, row)), layout.below_names))
    return replace(
        layout, below_names=units, first_data=layout.first_data - len(layout.below_names) + len(units)
    )


def trimmed(row: Row) -> Row:
    """A row without the empty cells at its end."""
    end = len(row)
    while end and not row[end - 1].strip():
        end -= 1
    return row[:end]


def _may_be_names(row: Row) -> bool:
    filled = [cell.strip() for cell in row if cell.strip()]
    units = sum(bool(_UNIT.fullmatch(folded(cell[:100]))) for cell in filled)
    is_units = units > len(filled) / 2 or any(
        gauge_unit([cell]) for cell in filled if len(cell) > 1 and folded(cell) != "strain"
    )
    return not is_units and _share_of_values(row) < 0.5


def _find_delimiter(sample: list[str], content: list[str]) -> str:
    def score(delimiter: str) -> tuple[bool, float]:
        if delimiter == _SPACES and sum(", " in line for line in sample) > len(sample) / 2:
            return False, 0.0  # or a name with a space would pass for two columns
        rows = [split(line, delimiter) for line in sample]
        shares = [share for row in rows if len(row) > 1 and (share := _share_of_values(row))]
        # Tabs, semicolons and bars are never part of a value, as commas and spaces can be.
        decisive = delimiter in "\t;|" and len(shares) > len(sample) / 2
        return decisive, 1.0 if decisive else round(sum(shares) / max(len(sample), 1), 1)

    delimiter = max(("\t", ";", "|", ",", _SPACES), key=score)
    whole_pairs = [line for line in sample if re.fullmatch(r"\s*[-+]?\d+,\d+([eE][-+]?\d+)?\s*", line)]
    if delimiter == "," and whole_pairs and all(_NUMBER.fullmatch(line.strip()) for line in sample[1:]):
        headings = [line for line in content if not _share_of_values(split(line, ","))]
        if not headings:
            raise InputError(
                f"{whole_pairs[0].strip()!r} may be two numbers, or one with a decimal comma. "
                "Add a header row."
            )
        if len(trimmed(split(headings[-1], ","))) == 1:
            return ";"
    return delimiter


def is_value(cell: str) -> bool:
    """Whether a cell holds a number, a date or a time of day."""
    cell = cell.strip()[:100]
    return bool(_NUMBER.fullmatch(cell) or _is_time(cell))


def _is_time(cell: str) -> bool:
    """Whether a cell is a date or a time of day, without the next column attached."""
    return bool(DATE.match(cell) or CLOCK.match(cell)) and not _MORE_THAN_A_TIME.search(cell)


def _share_of_values(row: Row) -> float:
    filled = [cell for cell in row if cell.strip().casefold() not in NO_VALUE]
    return sum(map(is_value, filled)) / len(filled) if filled else 0.0


def _is_like_data(row: Row, expected: list[int]) -> bool:
    """Whether a row has a value in the first of the columns in which data has one, or in most of them."""
    cells = [row[i] for i in expected if i < len(row)]
    if 2 * len(cells) <= len(expected):
        return False
    if len(expected) == 1 and cells[0].strip().casefold() == "nan":
        return True
    return is_value(cells[0]) or 2 * sum(map(is_value, cells[1:])) > len(expected) + 1


def _heading(line: str, delimiter: str, typical: Row) -> Row:
    """A line's cells as column names. Between spaces, a unit in brackets stays with its name."""
    cells = split(line.lstrip("#").lstrip(" "), delimiter)
    if delimiter != _SPACES:
        return cells
    names: Row = []
    for cell in cells:
        if names and cell[:1] in "([" and names[-1][:1] not in "([":
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    if len(names) == len(typical) - 1 and len(typical) > 2 and CLOCK.match(typical[1]):
        names.insert(1, "")  # one name for the date and the time of day
    return names


def _matches(row: Row, wanted: Collection[str]) -> int:
    """How many of the wanted names a row has."""
    return sum(bool(columns_named(row, name)) for name in wanted)
