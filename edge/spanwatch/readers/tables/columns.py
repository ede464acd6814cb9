"""Named columns that come in blocks of rows, whatever the file's format."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError
from spanwatch.readers.tables.layout import NoRowsError, Row, columns_named, name_and_unit, trimmed
from spanwatch.readers.tables.scan import Spans


@dataclass(frozen=True)
class Block:
    """Some consecutive rows of a table, by column."""

    line_numbers: Sequence[int]
    cells: dict[int, list[str]]
    """The text of each column that was asked for."""
    bytes_read: int
    parsed: dict[int, Floats] = field(default_factory=dict)
    """Columns that are numbers already."""
    spans: dict[int, Spans] = field(default_factory=dict)
    """Where the other columns' cells lie in the file's bytes, if that is known."""
    moments_ns: Integers | None = None
    """The rows' times, if the format has a type for times."""
    heading: Sequence[Row] = ()
    """The lines of a further header that came just before these rows."""


class Columns(ABC):
    """A table of named columns in any format. They count from 0 here, and from 1 in messages."""

    row_word = "line"
    """What messages call a row."""
    moment_columns: Sequence[int] = ()
    """The columns that give a block's `moments_ns`."""
    moments_are_utc = False

    def __init__(
        self, path: Path, names: Row, below_names: list[Row], width: int, first_rows: list[Row]
    ) -> None:
        self.path, self.names, self.width, self.first_rows = path, names, width, first_rows
        self._below_names = below_names
        if not first_rows:
            raise NoRowsError(f"{path}: there are no rows of data under the header.")

    @abstractmethod
    def blocks(
        self, columns: Collection[int], numeric: Collection[int] = (), *, quiet: bool = False
    ) -> Iterator[Block]:
        """Yield all rows of these columns. `numeric` ones need no text, and `quiet` leaves out warnings."""

    def numbers(self, block: Block, column: int) -> Floats:
        """A column's values, with NaN for an empty cell."""
        if column not in block.parsed:
            raise InputError(
                f"{self.path}: column {self.name(column)!r} does not hold numbers. Name another."
            )
        return block.parsed[column]

    def find(self, column: str | int) -> int | None:
        """The index of a column by its name or its number from 1, or None if there is none."""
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

    def find_typed(self, text: str) -> int | None:
        """The index of a column that a command line names, where digits may be a name or a number."""
        found = self.find(text)
        return self.find(int(text)) if found is None and re.fullmatch(r"[1-9][0-9]{0,5}", text) else found

    def units(self, column: int) -> list[str]:
        """What may be the column's unit: in brackets after its name, or in a row below it."""
        below = [row[column].strip(" ()[]") for row in self._below_names if column < len(row)]
        return [unit for unit in [name_and_unit(self.name(column))[1], *below] if unit]

    def name(self, column: int) -> str:
        return self.names[column].strip() if column < len(self.names) else ""

    def error(self, block: Block, row: int, column: int, complaint: str) -> InputError:
        """An error that names a cell's file, row, column and text, and then makes the complaint."""
        place = f"{self.row_word} {block.line_numbers[row]}, column {self.name(column) or column + 1}"
        try:
            cell = repr(block.cells[column][row].strip()[:60])
        except KeyError:
            cell = "its value"
        return InputError(f"{self.path}, {place}: {cell} {complaint}")

    def refuse(self, block: Block, column: int, is_bad: NDArray[np.bool_], complaint: str) -> None:
        """Raise the error of the first bad row, if there is one."""
        if is_bad.any():
            raise self.error(block, int(is_bad.argmax()), column, complaint)
