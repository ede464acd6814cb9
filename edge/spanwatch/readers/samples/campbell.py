"""Campbell Scientific's TOA5 text and TOB1 binary tables. Their times have no zone."""

import logging
import re
from collections.abc import Collection, Generator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.readers.samples.arrays import Arrays, ArrayTable
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.layout import Layout, NoRowsError, is_ignored, split, trimmed
from spanwatch.readers.tables.table import TextTable
from spanwatch.readers.tables.text import open_bytes

_TOA5_SIGNATURE = r'\s*"?TOA5"?\s*([,;\t|])'
_EPOCH_NS = from_iso("1990-01-01T00:00Z")
_LONGEST_LINE, _LONGEST_RECORD = 2**16, 2**16
_NAMES_OF_TYPES = {
    "<f4": "IEEE4 IEEE4L",
    ">f4": "IEEE4B",
    "<f8": "IEEE8 IEEE8L",
    ">f8": "IEEE8B",
    "<u4": "ULONG",
    "<i4": "LONG BOOL4",
    "<u2": "USHORT",
    "<i2": "SHORT BOOL2",
    ">u4": "UINT4",
    ">i4": "INT4",
    ">u2": "UINT2 FP2",
    ">i2": "INT2",
    "i1": "BOOL",
    "V1": "BOOL8",
    "V8": "SECNANO NSEC",
}
_TYPES = {name: kind for kind, names in _NAMES_OF_TYPES.items() for name in names.split()}
_FP2_SPECIALS = {0x1FFF: np.inf, 0x9FFF: -np.inf, 0x9FFE: np.nan}

_log = logging.getLogger(__name__)


def _open_toa5(file: LogFile) -> list[Sheet]:
    """Open a TOA5 table. Under its signature come names, units and processing; the last two may be gone."""
    signature = file.signature(_TOA5_SIGNATURE)
    assert signature
    start, delimiter = file.head.index(signature.string), signature[1]

    def find_layout(lines: list[str]) -> Layout:
        filled = [number for number, line in enumerate(lines) if number >= start and not is_ignored(line)]
        rows = [split(lines[number], delimiter) for number in filled[:5]]
        first = next((i for i in (2, 3) if i < len(rows) and re.match(r"\s*[-\d]", rows[i][0])), 4)
        if first >= len(rows):
            raise NoRowsError("there are no rows of data under the header.")
        return Layout(delimiter, len(rows[first]), trimmed(rows[1]), rows[2:first][:1], filled[first])

    table = TextTable(file.path, find_layout, file.head)
    return [Sheet("Campbell TOA5", table, range(table.width))]


def _open_tob1(file: LogFile) -> list[Sheet]:
    table = _Tob1(file.path)
    return [Sheet("Campbell TOB1", table, range(table.width))]


class _Tob1(ArrayTable):
    def __init__(self, path: Path) -> None:
        with open_bytes(path) as (data, _):
            lines = [data.readline(_LONGEST_LINE) for _ in range(5)]
        _, names, units, _, types = (split(line.decode("latin-1").rstrip("\r\n"), ",") for line in lines)
        if not all(line.endswith(b"\n") for line in lines) or len(names) != len(types):
            raise InputError(f"{path}: its TOB1 header is damaged. Collect the table from the logger again.")
        self._start, self._types = sum(map(len, lines)), [kind.upper() for kind in types]
        self._record = np.dtype(
            [(str(column), _numpy_type(kind, path)) for column, kind in enumerate(self._types)]
        )
        if self._record.itemsize > _LONGEST_RECORD:
            raise InputError(f"{path}: its TOB1 records are over 64 KiB long. Convert it to TOA5.")
        if names[:2] == ["SECONDS", "NANOSECONDS"] and {*self._types[:2]} <= {"ULONG", "LONG"}:
            self.moment_columns = 0, 1
        super().__init__(path, names, units, range(len(names)))

    def _moments(self, arrays: Arrays) -> NDArray[Any]:
        return np.asarray(_EPOCH_NS + arrays[0].astype(np.int64) * SECOND_NS + arrays[1])

    def _read(self, columns: Collection[int], rows: int, *, quiet: bool) -> Generator[tuple[Arrays, int]]:
        size = self._record.itemsize
        with open_bytes(self.path) as (data, raw):
            data.read(self._start)
            while content := data.read(min(rows, 2**23 // size) * size):
                if len(content) % size and not quiet:
                    _log.warning("%s: the last record is cut off, and is left out.", self.path)
                records = np.frombuffer(content, self._record, len(content) // size)
                if self.moment_columns:  # a power cut can leave zeros at the end of a file
                    records = records[: len(np.trim_zeros(records["0"], "b"))]
                fields = ((column, records[str(column)]) for column in columns)
                yield (
                    {c: _decode_fp2(field) if self._types[c] == "FP2" else field for c, field in fields},
                    raw.tell(),
                )


def _numpy_type(kind: str, path: Path) -> str:
    """The numpy type of a TOB1 field type."""
    if text := re.fullmatch(r"ASCII\(([1-9]\d{0,3})\)", kind):
        return f"V{text[1]}"
    if kind not in _TYPES:
        raise InputError(f"{path}: TOB1 fields of the type {kind[:20]!r} are not read. Convert it to TOA5.")
    return _TYPES[kind]


def _decode_fp2(bits: NDArray[np.uint16]) -> Floats:
    """Decode Campbell's FP2 numbers: a sign, two bits of decimal places, and thirteen bits of digits."""
    values = np.where(bits >> 15, -1, 1) * (bits & 0x1FFF) / 10.0 ** (bits >> 13 & 3)
    for pattern, special in _FP2_SPECIALS.items():
        values[bits == pattern] = special
    return np.asarray(values)


TOA5 = LogFormat(lambda file: file.signature(_TOA5_SIGNATURE), _open_toa5)
TOB1 = LogFormat(lambda file: file.first_bytes.startswith(b'"TOB1"'), _open_tob1, is_binary=True)
