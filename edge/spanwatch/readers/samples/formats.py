"""Know a log's format by its content, whatever its name."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.readers.samples.campbell import TOA5, open_toa5, open_tob1
from spanwatch.readers.samples.catman import CATMAN, open_catman
from spanwatch.readers.samples.csijson import open_csijson
from spanwatch.readers.samples.lvm import LVM, open_lvm
from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.layout import find_layout, is_ignored
from spanwatch.readers.tables.table import Table
from spanwatch.readers.tables.text import open_bytes, read_head

_CARD = "Convert it to TOA5 or TOB1 with Campbell's CardConvert."
_NOT_READ = {
    b'"TOB2"': f"Campbell's card format TOB2 is not read. {_CARD}",
    b'"TOB3"': f"Campbell's card format TOB3 is not read. {_CARD}",
    b"TDSh": "this is only the index of a TDMS file. Name the .tdms file itself.",
    b"PK\x03\x04": "this is a spreadsheet or a zip archive, not a text file. Save it as CSV, or unpack it.",
}
_TOB1, _TDMS, _PARQUET = b'"TOB1"', b"TDSm", b"PAR1"


def is_binary(path: Path) -> bool:
    return _start(path).startswith((_TOB1, _TDMS, _PARQUET, *_NOT_READ))


def open_sheets(path: Path, wanted: Collection[str], day_first: bool | None) -> list[Sheet]:
    """The `wanted` names tell a header from a title."""
    start = _start(path)
    for signature, reason in _NOT_READ.items():
        if start.startswith(signature):
            raise InputError(f"{path}: {reason}")
    if start.startswith(_TOB1):
        return open_tob1(path)
    if start.startswith(_TDMS):
        from spanwatch.readers.samples.tdms import open_tdms

        return open_tdms(path)
    if start.startswith(_PARQUET):
        from spanwatch.readers.samples.parquet import open_parquet

        return open_parquet(path)
    head = read_head(path)
    for line in [line for line in head if not is_ignored(line)][:5]:  # someone may have put a title above
        if toa5 := TOA5.match(line):
            return open_toa5(path, head, head.index(line), toa5[1])
        if CATMAN.match(line):
            return open_catman(path, head, day_first)
        if LVM.match(line):
            return open_lvm(path, head)
    if "".join(head).lstrip().startswith("{"):
        return open_csijson(path)
    table = Table(path, partial(find_layout, wanted=wanted), head)
    return [Sheet("delimited text", table, range(table.width))]


def _start(path: Path) -> bytes:
    with open_bytes(path) as (data, _):
        return data.read(8)
