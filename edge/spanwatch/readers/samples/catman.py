"""The text export of HBM's catman, in which time channels stand among the others."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

from spanwatch.base.errors import InputError
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import HeaderTiming, Sheet
from spanwatch.readers.tables.clock import as_number
from spanwatch.readers.tables.dates import day_comes_first, parse_moment
from spanwatch.readers.tables.layout import Layout, NoRowsError, Row, is_ignored, split, trimmed
from spanwatch.readers.tables.table import TextTable

_TIME_CHANNEL = re.compile(r"(?i)zeit|time|temps|tempo|tiempo")
_STEP = re.compile(r"dt\s*=\s*(\S+?)\s*(m|µ|μ|u)?s\b")


def _open(file: LogFile) -> list[Sheet]:
    table, layout = TextTable(file.path, _layout, file.head), _layout(file.head)
    rows = [split(line, layout.delimiter) for line in file.head[: layout.first_data]]
    starts, steps = (
        next((row for row in rows if re.match(rf"\s*{key}\s*=", "".join(row[:1]))), [])
        for key in ("T0", "dt")
    )
    columns_by_timing = defaultdict[HeaderTiming, list[int]](list)
    for column in range(table.width):
        columns_by_timing[_timing(_cell(starts, column), _cell(steps, column), file.day_first)].append(column)
    sheets = []
    for timing, columns in columns_by_timing.items():
        times = [c for c in columns if _TIME_CHANNEL.match(table.name(c)) and "s" in table.units(c)]
        sheet = Sheet("HBM catman text", table, [column for column in columns if column not in times])
        sheets.append(replace(sheet, timing=timing, elapsed_column=next(iter(times), None)))
    return sheets


def _layout(lines: list[str]) -> Layout:
    """The export's layout. Names and units follow MAXLINES, and the data follows a header of any length."""
    filled = [number for number, line in enumerate(lines) if not is_ignored(line)]
    last_key = next((i for i, number in enumerate(filled) if "MAXLINES" in lines[number][:20]), len(filled))
    if last_key + 3 > len(filled):
        raise InputError("its catman header is damaged. Export it again, with the channel information.")
    names, units, *rest = filled[last_key + 1 :]
    delimiter = next((mark for mark in "\t;," if mark in lines[names]), "\t")
    for number in rest:
        if all(as_number(cell) is not None for cell in split(lines[number], delimiter) if cell.strip()):
            row = trimmed(split(lines[names], delimiter))
            return Layout(
                delimiter, max(len(row), 1), row, [split(lines[units], delimiter)], number, is_ragged=True
            )
    raise NoRowsError("there are no rows of data under the header.")


def _cell(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def _timing(start_text: str, step_text: str, day_first: bool | None) -> HeaderTiming:
    """A column's timing from its T0 and dt cells. An unreadable start leaves the log without dates."""
    start, step_s, text = None, None, start_text.partition("=")[2].strip()
    with suppress(ValueError, OverflowError):
        shown = day_comes_first(text)
        start = parse_moment(text, None, day_first if shown is None else shown)
    if (step := _STEP.search(step_text[:100])) and (number := as_number(step[1])):
        step_s = number * {None: 1, "m": 1e-3}.get(step[2], 1e-6)
    return HeaderTiming(start if start and start.year > 1904 else None, step_s)


CATMAN = LogFormat(lambda file: file.signature(r'\s*"?HBM_CATMAN_DATAFILE'), _open)
