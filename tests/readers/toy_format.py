"""The logs of a toy logger."""

from datetime import datetime

from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import HeaderTiming, Sheet
from spanwatch.readers.tables.layout import Layout
from spanwatch.readers.tables.table import TextTable


def open_toy(file: LogFile) -> list[Sheet]:
    """Open a log whose lines are `TOYLOG <start> <rate in Hz>`, the names, the units, and then the rows."""
    _, start, rate_hz = file.head[0].split()
    names, units = file.head[1].split("|"), file.head[2].split("|")
    layout = Layout(delimiter="|", width=len(names), names=names, below_names=[units], first_data=3)
    table = TextTable(file.path, lambda _: layout, file.head)
    timing = HeaderTiming(start=datetime.fromisoformat(start), step_s=1 / float(rate_hz))
    return [Sheet("Toy logger", table, range(table.width), timing)]


TOY = LogFormat(recognises=lambda file: file.signature("TOYLOG "), open=open_toy)
