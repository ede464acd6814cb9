"""Parquet, through pyarrow."""

from collections.abc import Collection, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from spanwatch.base.errors import InputError, missing_extra
from spanwatch.readers.samples.arrays import Arrays, ArrayTable
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import Sheet


def _pyarrow() -> Any:
    """The pyarrow package, which is an extra and is loaded only for a Parquet file."""
    try:
        import pyarrow.parquet
    except ImportError:
        raise missing_extra("parquet", "Parquet needs its extra") from None
    return pyarrow


def _open(file: LogFile) -> list[Sheet]:
    table = _Parquet(file.path)
    return [Sheet("Parquet", table, range(table.width))]


class _Parquet(ArrayTable):
    def __init__(self, path: Path) -> None:
        with _opened(path) as file:
            fields = list(file.schema_arrow)
        self._names = [field.name for field in fields]
        if len(set(self._names)) < len(fields):
            raise InputError(f"{path}: two of its columns have one name. Rename one.")
        times = [column for column, field in enumerate(fields) if _pyarrow().types.is_timestamp(field.type)]
        self.moment_columns, self.moments_are_utc = times[:1], bool(times and fields[times[0]].type.tz)
        units = [(field.metadata or {}).get(b"unit", b"").decode(errors="replace") for field in fields]
        super().__init__(path, self._names, units, range(len(fields)))

    def _read(self, columns: Collection[int], rows: int, *, quiet: bool) -> Generator[tuple[Arrays, int]]:
        with _opened(self.path) as file:
            done, size = 0, self.path.stat().st_size
            for batch in file.iter_batches(
                rows, columns=[self._names[c] for c in columns], use_threads=False
            ):
                done += len(batch)
                yield (
                    {c: _array(batch[self._names[c]]) for c in columns},
                    size * done // file.metadata.num_rows,
                )


def _array(column: Any) -> Any:
    """A column as a numpy array, with decimals as floats and durations as seconds."""
    pyarrow = _pyarrow()
    if pyarrow.types.is_decimal(column.type):
        column = column.cast(pyarrow.float64())
    elif pyarrow.types.is_duration(column.type):
        return column.to_numpy(zero_copy_only=False) / np.timedelta64(1, "s")
    return column.to_numpy(zero_copy_only=False)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """The open file. Any failure to read it becomes an InputError."""
    pyarrow = _pyarrow()
    try:
        with path.open("rb") as raw:
            yield pyarrow.parquet.ParquetFile(raw, buffer_size=2**20, pre_buffer=False)
    except (pyarrow.ArrowException, OSError, UnicodeError) as error:
        reason = " ".join(str(error).split())[:200]
        raise InputError(f"{path}: the Parquet file is damaged ({reason}). Write it again.") from None


PARQUET = LogFormat(lambda file: file.first_bytes.startswith(b"PAR1"), _open, is_binary=True)
