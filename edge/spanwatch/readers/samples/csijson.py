"""Campbell's JSON, saved to a file."""

from collections.abc import Collection, Generator
from pathlib import Path

from spanwatch.base.csijson import parse_csijson
from spanwatch.base.errors import InputError
from spanwatch.readers.samples.arrays import Arrays, ArrayTable
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.text import read_short_text


def _open(file: LogFile) -> list[Sheet]:
    table = _CsiJson(file.path)
    return [Sheet("Campbell CSIJSON", table, range(1, table.width))]


class _CsiJson(ArrayTable):
    moment_columns = (0,)

    def __init__(self, path: Path) -> None:
        text = read_short_text(path, "a logger's JSON message")
        try:
            self._records = records = parse_csijson(text.encode())
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if records.problems:
            raise InputError(f"{path}: {records.problems[0]}")
        self.moments_are_utc = records.are_utc
        super().__init__(path, ["time", *records.names], ["", *records.units], range(len(records.names) + 1))

    def _read(self, columns: Collection[int], rows: int, *, quiet: bool) -> Generator[tuple[Arrays, int]]:
        arrays = [self._records.times_ns.astype("datetime64[ns]"), *self._records.values]
        yield {column: arrays[column] for column in columns}, self.path.stat().st_size


CSIJSON = LogFormat(lambda file: "".join(file.head).lstrip().startswith("{"), _open)
