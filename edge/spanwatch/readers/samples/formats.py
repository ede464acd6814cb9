"""The formats of sample logs. A file's format is found from its content, whatever its name."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.readers.samples import campbell, catman, csijson, lvm, parquet, tdms
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.layout import find_layout
from spanwatch.readers.tables.table import TextTable

FORMATS: list[LogFormat] = [
    campbell.TOB1,
    campbell.TOA5,
    tdms.TDMS,
    parquet.PARQUET,
    catman.CATMAN,
    lvm.LVM,
    csijson.CSIJSON,
]
"""A file that none of these recognises is read as delimited text."""

_CONVERT_CARD = "Convert it to TOA5 or TOB1 with Campbell's CardConvert."
_REFUSALS = {
    b'"TOB2"': f"Campbell's card format TOB2 is not read. {_CONVERT_CARD}",
    b'"TOB3"': f"Campbell's card format TOB3 is not read. {_CONVERT_CARD}",
    b"TDSh": "this is only the index of a TDMS file. Name the .tdms file itself.",
    b"PK\x03\x04": "this is a spreadsheet or a zip archive, not a text file. Save it as CSV, or unpack it.",
}


def is_binary(path: Path) -> bool:
    """Whether the file is in a known binary format, be it one that is read or one that is refused."""
    file = LogFile(path)
    return bool(_format_of(file, binary=True) or _refusal(file))


def open_sheets(path: Path, wanted_columns: Collection[str], day_first: bool | None) -> list[Sheet]:
    """The sheets of a log in any format. The arguments are those of `LogFile`."""
    file = LogFile(path, wanted_columns, day_first)
    log_format = _format_of(file, binary=True)
    if not log_format and (reason := _refusal(file)):
        raise InputError(f"{path}: {reason}")
    if log_format := log_format or _format_of(file, binary=False):
        return log_format.open(file)
    table = TextTable(path, partial(find_layout, wanted=wanted_columns), file.head)
    return [Sheet("delimited text", table, range(table.width))]


def _format_of(file: LogFile, *, binary: bool) -> LogFormat | None:
    return next((one for one in FORMATS if one.is_binary == binary and one.recognises(file)), None)


def _refusal(file: LogFile) -> str | None:
    return next((reason for start, reason in _REFUSALS.items() if file.first_bytes.startswith(start)), None)
