"""The one reader of delimited text. It streams, and its errors name the line."""

import logging
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.layout import NO_VALUE, Layout, Row, is_ignored, split, trimmed
from spanwatch.readers.tables.scan import scan
from spanwatch.readers.tables.text import Lines, read_head, read_lines

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_COMPARED_BYTES = 2**16

_log = logging.getLogger(__name__)


class _Cells(dict[int, list[str]]):
    """A block's cells by column. A column is split out of the lines when it is first asked for."""

    def __init__(self, lines: Lines, delimiter: str) -> None:
        self._lines, self._delimiter = lines, delimiter

    def __missing__(self, column: int) -> list[str]:
        return self.setdefault(column, [split(text, self._delimiter)[column] for text in self._lines.texts])


class TextTable(Columns):
    """A table in a file of delimited text.

    `lay_out` gives the layout from the file's first lines, which are `head` if they have been read already.
    """

    def __init__(
        self, path: Path, lay_out: Callable[[list[str]], Layout], head: list[str] | None = None
    ) -> None:
        head = read_head(path) if head is None else head
        try:
            self._layout = layout = lay_out(head)
        except InputError as error:
            raise type(error)(f"{path}: {error}") from None
        self.width, self._preamble = layout.width, set(head[: layout.first_data])
        self._decimal_marks: dict[int, str] = {}
        lines = (
            line for line in head[layout.first_data :] if not (is_ignored(line) or self._is_heading(line))
        )
        rows = (
            split(line, layout.delimiter) for line in lines if line.lstrip("\ufeff") not in self._preamble
        )
        whole = (row for row in rows if layout.is_ragged or len(trimmed(row)) <= self.width <= len(row))
        super().__init__(path, layout.names, layout.below_names, layout.width, list(map(self._padded, whole)))

    def blocks(
        self, columns: Collection[int], numeric: Collection[int] = (), *, quiet: bool = False
    ) -> Iterator[Block]:
        heading, latest = list[Row](), b""
        # Each column of each block costs the engine some calls, so a wide table has larger blocks.
        for whole in read_lines(self.path, 4 if len(numeric) > 8 else 2):
            skipped = self._layout.first_data + 1 - whole.first_number
            for lines in self._between_headings(whole.cut(skipped)[1] if skipped > 0 else whole):
                if self._layout.heading and self._is_heading(lines.text):
                    heading += [split(text, self._layout.delimiter) for text in lines.texts]
                    continue
                if lines.is_unfinished:
                    lines = self._finished(lines, latest, max(columns), quiet=quiet)
                latest = (latest + lines.utf8[-_COMPARED_BYTES:])[-_COMPARED_BYTES:]
                if block := lines.utf8 and self._block(lines, columns, numeric):
                    yield replace(block, heading=heading) if heading else block
                    heading = []

    def numbers(self, block: Block, column: int) -> Floats:
        if column in block.parsed:
            return block.parsed[column]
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

    def _is_heading(self, text: str) -> bool:
        return bool(self._layout.heading and self._layout.heading.match(text))

    def _between_headings(self, lines: Lines) -> Iterator[Lines]:
        """Yield each line of a further header by itself, and the stretches of data between them."""
        pattern, start, number = self._layout.heading, 0, lines.first_number
        edges = [edge for found in pattern.finditer(lines.text) for edge in found.span()] if pattern else []
        if not edges:
            yield from [lines] if lines.utf8 else []
            return
        for end in [*edges, len(lines.text)]:
            if end > start:
                yield (part := Lines(number, lines.text[start:end].encode(), lines.bytes_read))
                start, number = end, number + part.count

    def _finished(self, lines: Lines, before: bytes, last_used: int, *, quiet: bool) -> Lines:
        """The file's last lines with a final line end, and without the last line if it is cut off.

        They may be too few to show that, so it is given the bytes `before` them.
        """
        earlier = before.partition(b"\n")[2].decode().split("\n")[:-1]
        if not self._is_cut_off([*earlier, *lines.texts], last_used):
            return replace(lines, utf8=lines.utf8 + b"\n")
        if not quiet:
            last = lines.first_number + lines.count - 1
            _log.warning("%s, line %d: the last line is cut off, and is left out.", self.path, last)
        return lines.cut(lines.count - 1)[0]

    def _block(self, lines: Lines, columns: Collection[int], numeric: Collection[int]) -> Block | None:
        """The lines as a block, by the compiled scan if they are plain. None if they hold no data."""
        layout, marks = self._layout, {self._decimal_marks[c] for c in numeric if c in self._decimal_marks}
        # A decimal comma must first be seen the slow way, which tells it from one that groups thousands.
        mark = min(marks, default=".")
        if numeric and len(marks) < 2 and mark != layout.delimiter and not self._repeats_the_header(lines):
            fewest = max(columns) + 1 if layout.is_ragged else self.width
            widths = range(fewest, self.width + 1)
            if found := scan(lines.data, lines.count, layout.delimiter, mark, widths, columns, numeric):
                for column in found.marked:
                    self._decimal_marks.setdefault(column, mark)
                rows, lazy = (
                    range(lines.first_number, lines.first_number + lines.count),
                    _Cells(lines, layout.delimiter),
                )
                return Block(rows, lazy, lines.bytes_read, found.numbers, found.texts)
        numbers, cells = self._cells(lines.texts, lines.first_number, max(columns))
        by_column = {column: cells[column :: self.width] for column in columns}
        return Block(numbers, by_column, lines.bytes_read) if numbers else None

    def _repeats_the_header(self, lines: Lines) -> bool:
        """Whether the lines begin or end within a repeated header, whose other lines a scan would refuse."""
        return not self._preamble.isdisjoint(lines.first_and_last)

    def _decimal_mark(self, block: Block, column: int, text: str) -> str | None:
        """A column's decimal mark: the first that it shows, or None until it has shown one."""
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
        """Whether a last line without a line end seems incomplete. Half a number would be a wrong number."""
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
        if last.isalpha() and last.casefold() not in ("n", "na"):  # a word, and no part of "nan"
            return False
        if last.endswith(tuple("eE+-")):
            return True
        # Among a few whole numbers, a short one is nothing odd.
        if len(cells) < (100 if all(cell.lstrip("+-").isdigit() for cell in cells) else 10):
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
    """Whether the last cell is over 100 times as large as all others, as if it had lost its exponent."""
    with suppress(ValueError):
        sizes = [abs(float(cell.replace(",", ".") or 0)) for cell in (last, *cells)]
        return sizes[0] > 100 * max(sizes[1:])
    return False
