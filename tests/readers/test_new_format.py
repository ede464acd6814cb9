"""A new log format is one file, like the part of this one above the tests, and one line in `FORMATS`."""

from datetime import datetime

import numpy as np
import pytest

from spanwatch.readers.samples import formats
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import HeaderTiming, Sheet
from spanwatch.readers.tables.layout import Layout
from spanwatch.readers.tables.table import TextTable
from tests.readers.test_reading import STRESS, assert_whole
from tests.stations import write_config


def open_toy(file: LogFile) -> list[Sheet]:
    """Open a log whose lines are `TOYLOG <start> <rate in Hz>`, the names, the units, and then the rows."""
    _, start, rate_hz = file.head[0].split()
    names, units = file.head[1].split("|"), file.head[2].split("|")
    layout = Layout(delimiter="|", width=len(names), names=names, below_names=[units], first_data=3)
    table = TextTable(file.path, lambda _: layout, file.head)
    timing = HeaderTiming(start=datetime.fromisoformat(start), step_s=1 / float(rate_hz))
    return [Sheet("Toy logger", table, range(table.width), timing)]


TOY = LogFormat(recognises=lambda file: file.signature("TOYLOG "), open=open_toy)


@pytest.fixture
def toy_log(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, TOY])
    rows = "".join(f"{value:.4f}|{value / 2:.4f}\n" for value in STRESS)
    (tmp_path / "day.toy").write_text(f"TOYLOG 2026-03-14T23:59:40Z 10\nS|half\nMPa|MPa\n{rows}")
    return tmp_path / "day.toy"


def test_a_new_format_is_replayed_at_the_times_of_its_header(cli, tmp_path, toy_log):
    assert_whole(cli.json("replay", write_config(tmp_path), toy_log))


def test_a_configuration_is_drafted_from_a_new_format(cli, toy_log):
    draft = cli("init", toy_log).stdout
    assert "Toy logger" in draft
    assert "rate_hz = 10" in draft


def test_a_binary_format_is_found_wherever_it_stands_in_the_list(tmp_path, monkeypatch):
    opened = []
    binary = LogFormat(lambda file: file.first_bytes.startswith(b"TOY\0"), opened.append, is_binary=True)
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, binary])
    (path := tmp_path / "day.bin").write_bytes(b"TOY\0" + np.arange(9.0).tobytes())
    formats.open_sheets(path, (), None)
    assert [file.path for file in opened] == [path]
    assert formats.is_binary(path)
