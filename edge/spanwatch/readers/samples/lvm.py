"""LabVIEW's measurement text: a file header, and segments that may each have their own."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from spanwatch.base.errors import InputError
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import HeaderTiming, Sheet
from spanwatch.readers.tables.clock import as_number
from spanwatch.readers.tables.dates import parse_moment
from spanwatch.readers.tables.layout import Layout, Row, split, trimmed
from spanwatch.readers.tables.table import TextTable

_TIME = "X_Value"
_HEADING = re.compile(
    r'^"?(?:\*\*\*|Channels|Samples|Date|Time|[XY]_|X0|Delta_X|Notes|Test_|UUT_|Packet_Notes).*\n?',
    re.MULTILINE,
)


def _open(file: LogFile) -> list[Sheet]:
    table, layout = TextTable(file.path, _layout, file.head), _layout(file.head)
    rows = [split(line, layout.delimiter) for line in file.head[: layout.first_data]]
    times = [column for column in range(table.width) if table.name(column) == _TIME]
    channels = [c for c in range(table.width) if c not in times and table.name(c) != "Comment"]
    columns_by_timing = defaultdict[HeaderTiming, list[int]](list)
    for column in channels:
        columns_by_timing[_timing(rows, column)].append(column)
    sheets = []
    for timing, columns in columns_by_timing.items():
        time = max(one for one in times if one < columns[0])
        # A single time column is that of the first channel.
        has_own = table.first_rows[0][time].strip() and (len(times) > 1 or columns[0] == channels[0])
        later_timing = partial(_later_timing, table, columns[0])
        sheets.append(Sheet("LabVIEW LVM", table, columns, timing, time if has_own else None, later_timing))
    return sheets


def _layout(lines: list[str]) -> Layout:
    for number, line in enumerate(lines):
        if found := re.match(rf'"?{_TIME}"?([\t,;])', line):
            names, rows = trimmed(split(line, found[1])), [split(text, found[1]) for text in lines[:number]]
            units = _row(rows, "Y_Unit_Label")
            return Layout(
                found[1], len(names), names, [["", *units[1:]]], number + 1, is_ragged=True, heading=_HEADING
            )
    raise InputError(f"its LabVIEW header has no line of names, which begins with {_TIME}. Save it again.")


def _row(rows: Sequence[Row], key: str) -> Row:
    """The last header row with this key, so that a segment's overrides the file's. Empty if there is none."""
    return next((row for row in reversed(rows) if row[:1] == [key]), [])


def _timing(rows: Sequence[Row], column: int) -> HeaderTiming:
    date, time, first, step = (
        "".join(_row(rows, key)[column : column + 1]) for key in ("Date", "Time", "X0", "Delta_X")
    )
    start = None
    with suppress(ValueError, OverflowError):
        start = parse_moment(f"{date} {time}", None, None)
    return HeaderTiming(
        start if start and start.year > 1904 else None, as_number(step), as_number(first) or 0.0
    )


def _later_timing(table: TextTable, column: int, rows: Sequence[Row]) -> HeaderTiming | None:
    """A column's timing from the header of a later segment, or None if that states none."""
    if (names := trimmed(_row(rows, _TIME))) and names != table.names:
        raise InputError(f"{table.path}: a later segment has other channels. Save each set in its own file.")
    return _timing(rows, column) if _row(rows, "Delta_X") else None


LVM = LogFormat(lambda file: file.signature(r'\s*"?LabVIEW Measurement'), _open)
