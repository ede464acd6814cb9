"""The base of formats whose columns are arrays already, such as TOB1, TDMS and Parquet."""

from abc import abstractmethod
from collections.abc import Collection, Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanwatch.readers.tables.columns import Block, Columns
from spanwatch.readers.tables.layout import Row

_FIRST_ROWS = 300
_VALUES_AT_A_TIME = 2**19

Arrays = dict[int, NDArray[Any]]
"""Some rows of each of several columns, by the column's index."""


class ArrayTable(Columns):
    """A table whose columns are arrays of numbers, text or times. A subclass provides `_read`.

    `own` are the columns that have the table's length. The others only lend it their place and name.
    """

    row_word = "row"

    def __init__(self, path: Path, names: Row, units: Row, own: Collection[int]) -> None:
        self.path = path
        with closing(self._read(own, _FIRST_ROWS, quiet=True)) as parts:
            arrays = next(parts, ({}, 0))[0]
        texts = {column: _texts(array[:_FIRST_ROWS]) for column, array in arrays.items()}
        rows = range(min(map(len, texts.values()), default=0))
        first_rows = [[texts[c][row] if c in texts else "" for c in range(len(names))] for row in rows]
        super().__init__(path, names, [units], len(names), first_rows)

    def blocks(
        self, columns: Collection[int], numeric: Collection[int] = (), *, quiet: bool = False
    ) -> Iterator[Block]:
        number, wanted = 1, {*columns, *self.moment_columns}
        for arrays, bytes_read in self._read(
            wanted, max(_VALUES_AT_A_TIME // len(wanted), 1000), quiet=quiet
        ):
            rows = len(next(iter(arrays.values())))
            with np.errstate(invalid="ignore"):  # a signalling NaN is a missing sample too
                parsed = {c: one.astype(np.float64) for c, one in arrays.items() if one.dtype.kind in "biuf"}
            cells = {
                c: _texts(arrays[c]) for c in columns if c not in numeric and c not in self.moment_columns
            }
            moments_ns = (
                self._moments(arrays).astype("datetime64[ns]").view(np.int64) if self.moment_columns else None
            )
            if rows:
                yield Block(range(number, number + rows), cells, bytes_read, parsed, moments_ns=moments_ns)
            number += rows

    def _moments(self, arrays: Arrays) -> NDArray[Any]:
        """The rows' times, as datetime64 or as nanoseconds since 1970."""
        return arrays[self.moment_columns[0]]

    @abstractmethod
    def _read(self, columns: Collection[int], rows: int, *, quiet: bool) -> Generator[tuple[Arrays, int]]:
        """Yield the columns' arrays, `rows` rows at a time, each with the bytes read so far."""


def _texts(array: NDArray[Any]) -> list[str]:
    return list(map(str, array if array.dtype.kind == "M" else array.tolist()))
