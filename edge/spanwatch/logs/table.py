"""The one reader of delimited text. It streams, and its errors name the line."""

import logging
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from spanwatch.errors import InputError
from spanwatch.logs.layout import (
    NO_VALUE,
    Layout,
    Row,
    columns_named,
    is_ignored,
    name_and_unit,
    split,
    trimmed,
)
from spanwatch.logs.text import read_head, read_lines
from spanwatch.numeric import Floats

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Block:
    """Some rows, as the text of each column that was asked for."""

    line_numbers: Sequence[int]
    cells: dict[int, list[str]]
    bytes_read: int


class Table:
    """Columns count from 0 here, and from 1 in messages."""

    def __init__(self, path: Path, lay_out: Callable[[list[str]], Layout]) -> None:
        self.path = path
        head = read_head(path)
        try:
            self._layout = layout = lay_out(head)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        self.names, self.width = layout.names, layout.width
        self._preamble = set(head[: layout.first_data])
        rows = (split(line, layout.delimiter) for line in head[layout.first_data :] if not is_ignored(line))
        whole = (row for row in rows if layout.is_ragged or len(trimmed(row)) <= self.width <= len(row))
        self.first_rows = list(map(self._padded, whole))
        self._decimal_marks: dict[int, str] = {}
        if not self.first_rows:
            raise InputError(f"{path}: there are no rows of data under the header.")

    def find(self, column: str | int) -> int | None:
        """A column by its name, or by its number from 1."""
        if isinstance(column, int):
            return column - 1 if column <= self.width else None
        found = columns_named(self.names, column)
        if len(found) > 1:
            numbers = " and ".join(str(index + 1) for index in found)
            raise InputError(
                f"{self.path}: columns {numbers} are named {column!r}. Give the column's number."
            )
        if found and (cells := len(trimmed(self.first_rows[0]))) > len(self.names):
            raise InputError(
                f"{self.path}: the header has {len(self.names)} names, but the rows have {cells} cells. Name "
                "every column, or give columns by number. Decimal commas need another separator."
            )
        return found[0] if found else None

    def units(self, column: int) -> list[str]:
        """What may be the column's unit: in brackets after its name, or in a row below it."""
        below = [row[column].strip(" ()[]") for row in self._layout.below_names if column < len(row)]
        return [unit for unit in [name_and_unit(self.name(column))[1], *below] if unit]

    def name(self, column: int) -> str:
        return self.names[column].strip() if column < len(self.names) else ""

    def blocks(self, columns: Collection[int], *, quiet: bool = False) -> Iterator[Block]:
        for lines in read_lines(self.path):
            skipped = max(self._layout.first_data + 1 - lines.first_number, 0)
            texts = lines.texts[skipped:]
            if lines.is_unfinished and texts and self._is_cut_off(texts, max(columns)):
                if not quiet:
                    last = lines.first_number + len(lines.texts) - 1
                    _log.warning("%s, line %d: the last line is cut off, and is left out.", self.path, last)
                texts.pop()
            numbers, cells = self._cells(texts, lines.first_number + skipped, max(columns))
            if numbers:
                yield Block(
                    numbers, {column: cells[column :: self.width] for column in columns}, lines.bytes_read
                )

    def numbers(self, block: Block, column: int) -> Floats:
        """A column's values, with NaN for an empty cell."""
        cells = block.cells[column]
        text = "\n".join(cells)
        if self._decimal_mark(block, column, text) == ",":
            cells = text.replace(".", "?").replace(",", ".").split("\n")
        if "_" not in text:  # which Python would read as a separator of digits
            with suppress(ValueError):
                filled = [cell or "nan" for cell in cells] if "" in cells else cells
                return np.fromiter(map(float, filled), np.float64, len(cells))
        values = np.full(len(cells), np.nan)
        for row, cell in enumerate(cells):
            if cell.strip().casefold() not in NO_VALUE:
                try:
                    values[row] = float(cell.replace("_", "?").replace("−", "-"))
                except ValueError:
                    cure = "is not a number. Use one decimal mark and no grouping, or leave the cell empty."
                    raise self.error(block, row, column, cure) from None
        return values

    def error(self, block: Block, row: int, column: int, complaint: str) -> InputError:
        place = f"line {block.line_numbers[row]}, column {self.name(column) or column + 1}"
        return InputError(f"{self.path}, {place}: {block.cells[column][row].strip()[:60]!r} {complaint}")

    def _decimal_mark(self, block: Block, column: int, text: str) -> str | None:
        """The first mark that a column shows is its mark for good."""
        if column not in self._decimal_marks and ("." in text or "," in text):
            mark = "," if text.count(",") > text.count(".") else "."
            cells = [cell.strip() for cell in block.cells[column]] if mark == "," else []
            with_comma = [row for row, cell in enumerate(cells) if "," in cell]
            has_whole = any(cell.lstrip("+-").isdigit() for cell in cells)
            if has_whole and all(_GROUPED.fullmatch(cells[row]) for row in with_comma):
                raise self.error(
                    block, with_comma[0], column, "may be thousands or decimals. Use a decimal point."
                )
            self._decimal_marks[column] = mark
        return self._decimal_marks.get(column)

    def _cells(self, texts: list[str], first_number: int, last_used: int) -> tuple[Sequence[int], Row]:
        """The numbers of the lines that hold data, and all their cells in one list."""
        delimiter, width = self._layout.delimiter, self.width
        joined = delimiter.join(texts)
        is_plain = (
            delimiter != " " and '"' not in joined and "#" not in joined and self._preamble.isdisjoint(texts)
        )
        if is_plain and all(text.count(delimiter) == width - 1 and text.strip(" \t,;") for text in texts):
            return range(first_number, first_number + len(texts)), joined.split(delimiter)
        numbers, rows = [], []
        for number, text in enumerate(texts, first_number):
            # Files that were joined repeat their header.
            if is_ignored(text) or text.lstrip("\ufeff") in self._preamble:
                continue
            row = split(text, delimiter)
            if len(row) != width:
                if not self._fits(row, last_used):
                    raise InputError(
                        f"{self.path}, line {number}: it has {len(row)} cells where the others have {width}. "
                        "Mend or remove the line."
                    )
                row = self._padded(row)
            numbers.append(number)
            rows.append(row)
        return numbers, list(chain.from_iterable(rows))

    def _padded(self, row: Row) -> Row:
        return (row + [""] * self.width)[: self.width]

    def _fits(self, row: Row, last_used: int) -> bool:
        """Whether a row of another width differs only in separators at its end."""
        filled = len(trimmed(self.names or self.first_rows[0]))
        is_whole = self._layout.is_ragged or len(row) >= max(filled, last_used + 1)
        return is_whole and len(trimmed(row)) <= max(self.width, filled)

    def _is_cut_off(self, texts: list[str], last_used: int) -> bool:
        """Half a number is a wrong number, but many whole files also lack a last line end."""
        row = split(texts[-1], self._layout.delimiter)
        if is_ignored(texts[-1]) or len(row) > self.width:
            return False
        if len(row) < self.width:
            return not self._fits(row, last_used)
        if last_used < self.width - 1:
            return False
        earlier = [split(text, self._layout.delimiter) for text in texts[-2000:-1]]
        cells = [other[-1].strip() for other in earlier if len(other) == self.width]
        last = row[-1].strip()
        if last.endswith(tuple("eE+-")):
            return True
        if len(cells) < 10 or all(cell.lstrip("+-").isdigit() for cell in cells):
            return False
        digits = [len(cell.lstrip("+-")) for cell in cells if cell.casefold() not in NO_VALUE]
        lost_exponent = _exponent_length(last) < min(map(_exponent_length, cells))
        return (
            lost_exponent
            or len(last.lstrip("+-")) < min(digits, default=0)
            or (_exponent_length(last) < max(map(_exponent_length, cells)) and _is_far_out(last, cells))
        )


def _exponent_length(cell: str) -> int:
    return len(cell.casefold().partition("e")[2])


def _is_far_out(last: str, cells: list[str]) -> bool:
    with suppress(ValueError):
        sizes = [abs(float(cell.replace(",", ".") or 0)) for cell in (last, *cells)]
        return sizes[0] > 100 * max(sizes[1:])
    return False
