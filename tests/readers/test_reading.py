"""A log as people save it gives the result of the clean one, or a clear error."""

import gzip
import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from spanwatch.readers.tables import text as text_module
from spanwatch.readers.tables.layout import find_layout
from spanwatch.readers.tables.table import TextTable
from tests.stations import oracle, write_config

STRESS = np.random.default_rng(0).normal(0, 30, 400).round(4)
START = datetime(2026, 3, 14, 23, 59, 40, tzinfo=UTC)


def log(
    stamp=lambda t: t.isoformat(timespec="milliseconds"), header="time,other,S (MPa)", start=START, rate_hz=10
):
    times = (start + timedelta(seconds=row / rate_hz) for row in range(len(STRESS)))
    return f"{header}\n" + "".join(
        f"{stamp(t)},7.5,{value:.4f}\n" for t, value in zip(times, STRESS, strict=True)
    )


def written(form):
    return lambda time: time.strftime(form)


def with_line(text, number, line):
    lines = text.splitlines(keepends=True)
    return "".join([*lines[: number - 1], line, *lines[number:]])


CLEAN = log()
HEADER, FIRST_ROW, *_ = ROWS = CLEAN.splitlines(keepends=True)


@pytest.fixture
def replay(tmp_path, cli):
    def run(content, expect=cli.json, **settings):
        (tmp_path / "log.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return expect("replay", write_config(tmp_path, **settings), tmp_path / "log.csv")

    return run


def assert_whole(status, last_data="2026-03-15T00:00:20.000Z"):
    channel = status["channels"]["S"]
    assert [channel[key] for key in ("samples", "cycles", "max_range_mpa", "gaps")] == [
        len(STRESS),
        oracle(STRESS)[1].sum(),
        np.ptp(STRESS),
        0,
    ]
    assert last_data in (None, channel["last_data"])


SAVED = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"[^,\n]+", lambda cell: f'"{cell[0].replace(".", ",")}"', CLEAN),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces, also in the time": CLEAN.replace(",", " ").replace("T", " "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "padded": CLEAN.replace(",", " , "),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "latin-1": CLEAN.replace("other", "Temp °C").encode("latin-1"),
    "gzip": gzip.compress(CLEAN.encode()),
    "titles": f"Bridge 12,,\nRate,10\n2026-03-14,,\n\n{CLEAN}",
    "comments": f"# made by hand\n# {HEADER}{FIRST_ROW}# a note\n{''.join(ROWS[2:])}",
    "units row": log(header="time,other,S\nUTC,V,MPa"),
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "other case": log(header="TIME,Other, s [MPa] "),
    "joined files": "".join([*ROWS[:99], HEADER, *ROWS[99:]]),
    "a row twice": "".join([*ROWS[:99], *ROWS[98:]]),
    "zeros after a power cut": CLEAN + "\0" * 500,
    "unix seconds": log(lambda t: t.timestamp()),
    "unix milliseconds": log(lambda t: round(t.timestamp() * 1000)),
    "two columns, day first": log(written("%d-%m-%Y,%H:%M:%S.%f"), "Date,Time,other,S"),
    "month first, 12 hours": log(written("%m/%d/%Y %I:%M:%S.%f %p")),
    "month by name": log(written("%d %b %Y %H:%M:%S.%f")),
    "offset": log(lambda t: t.astimezone(ZoneInfo("America/Sao_Paulo")).isoformat()),
    "whole seconds": log(written("%Y-%m-%d %H:%M:%S")),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SAVED)
@pytest.mark.parametrize("block", [2**20, 997])
def test_every_way_of_saving_gives_the_same_result(replay, monkeypatch, name, block):
    monkeypatch.setattr(text_module, "_BLOCK_CHARACTERS", block)
    assert_whole(replay(SAVED[name]))


UNDATED = {
    "elapsed seconds": (log(lambda t: round((t - START).total_seconds(), 1)), ""),
    "elapsed milliseconds": (log(lambda t: (t - START) // timedelta(milliseconds=1), "t (ms),x,S"), ""),
    "time of day over midnight": (log(written("%H:%M:%S.%f")), ""),
    "row numbers": (log(lambda t: (t - START) // timedelta(milliseconds=100), "n,x,S"), ""),
    "no header": (log(lambda t: round((t - START).total_seconds(), 1), ""), "column = 3"),
    "one column": ("".join(f"{value}\n" for value in STRESS), "column = 1"),
    "one column with decimal commas": (
        "S\n" + "".join(f"{value}\n" for value in STRESS).replace(".", ","),
        "",
    ),
}


@pytest.mark.parametrize("name", UNDATED)
def test_a_log_without_dates_is_placed_by_start(replay, name):
    text, channel = UNDATED[name]
    assert_whole(replay(text, channel=channel, more="[log]\nstart = 2026-03-14T23:59:40Z"))


def test_settings_settle_the_time(replay):
    text = log(written("1999-01-01,%d%b%y %H%M%S.%f"), "built,stamp,other,S")
    assert_whole(replay(text, more='[log]\ntime_column = "stamp"\ntime_format = "%d%b%y %H%M%S.%f"'))


def test_a_later_date_settles_day_or_month_first(replay):
    start = START.replace(day=12)
    assert_whole(replay(log(written("%d/%m/%Y %H:%M:%S.%f"), start=start)), "2026-03-13T00:00:20.000Z")


def test_local_time_runs_through_the_end_of_summer_time(replay):
    start, oslo = datetime(2026, 10, 24, 23, tzinfo=UTC), ZoneInfo("Europe/Oslo")
    text = log(lambda t: t.astimezone(oslo).strftime("%d.%m.%Y %H:%M:%S"), start=start, rate_hz=0.025)
    assert_whole(replay(text, rate_hz=0.025, station='timezone = "Europe/Oslo"'), "2026-10-25T03:26:40.000Z")


@pytest.mark.parametrize(("true_hz", "rate_hz"), [(1024, 1024), (800, 800), (10.1, 10)])
def test_rounded_times_and_a_drifting_clock_make_no_gap(replay, true_hz, rate_hz):
    assert_whole(replay(log(rate_hz=true_hz), rate_hz=rate_hz), None)


@pytest.mark.parametrize("cell", ["", "NAN", "nan", "#N/A"])
def test_a_missing_value_is_a_gap_and_not_a_zero(replay, cell):
    channel = replay(with_line(CLEAN, 9, ROWS[8].rpartition(",")[0] + f",{cell}\n"))["channels"]["S"]
    assert (channel["samples"], channel["gaps"]) == (399, 1)


@pytest.mark.parametrize("lost", [3, 6, 12, 30])
def test_a_last_line_that_is_cut_off_is_left_out(replay, cli, lost):
    text = re.sub(r"[^,]+\.\d{4}\n", lambda cell: f"{float(cell[0]) * 1e-6:.5E}\n", CLEAN)
    result = replay(text[:-lost], cli)
    assert "line 401: the last line is cut off" in result.stderr
    assert " 399 " in result.stdout


def test_half_a_number_is_left_out_when_a_block_ends_among_the_zeros_after_it(replay, cli, monkeypatch):
    monkeypatch.setattr(text_module, "_BLOCK_CHARACTERS", len(CLEAN) + 100)
    result = replay(CLEAN[:-4] + "\0" * 4096, cli)
    assert "line 401: the last line is cut off" in result.stderr


@pytest.mark.parametrize(
    ("content", "settings", "message"),
    [
        (with_line(CLEAN, 350, ROWS[349].replace("7.5,", "7.5,x")), {}, "line 350, column S (MPa): 'x"),
        (with_line(CLEAN, 2, FIRST_ROW.replace("7.5,", "7.5,x")), {}, "line 2, column S"),
        (with_line(CLEAN, 350, ROWS[349][:20] + "\n"), {}, "line 350: it has 1 cells"),
        (with_line(CLEAN, 350, ROWS[349].replace("2026", "soon")), {}, "line 350, column time"),
        (
            with_line(CLEAN, 350, FIRST_ROW),
            {},
            "line 350, column time: '2026-03-14T23:59:40.000+00:00' is earlier",
        ),
        (log(written("%d/%m/%Y %H:%M:%S.%f"), start=START.replace(day=4)), {}, "may be day or month first"),
        (CLEAN, {"more": '[log]\ntime_format = "%d/%m/%Y"'}, "does not fit time_format"),
        (CLEAN, {"rate_hz": 20}, "it has 10 rows a second, but channel 'S' has rate_hz = 20"),
        (CLEAN, {"rate_hz": 9}, "it has 10 rows a second"),
        (SAVED["whole seconds"], {"rate_hz": 20}, "rows a second"),
        (CLEAN, {"channel": 'column = "othr"'}, "Did you mean 'other'?"),
        (CLEAN, {"channel": "column = 4"}, "no column 4"),
        (log(header="time,S,S"), {}, "columns 2 and 3 are named 'S'"),
        (log(header="time,S"), {}, "the header has 2 names, but the rows have 3"),
        (log(header="time,other,S (µm/m)"), {}, "is in microstrain, but channel 'S' has unit = 'MPa'"),
        ("S\tx\n" + "1,234\t1\n987\t1\n" * 9, {}, "may be thousands or decimals"),
        ("1,5\n2,5\n1,5\n", {"channel": "column = 1"}, "may be two numbers, or one with a decimal comma"),
        ("", {}, "no rows of numbers"),
        (HEADER, {}, "no rows of numbers"),
        (b"PK\x03\x04\x14\x00\x00\x00" * 9, {}, "not a text file"),
        (SAVED["gzip"][:-200], {}, "gzip file is damaged"),
        ("1" * 2**22, {}, "over 1 MiB long"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_bad_log_gets_a_message_with_its_place(replay, cli, content, settings, message):
    error = replay(content, cli.error, **settings)
    assert "log.csv" in error
    assert message in error


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_log_gives_a_result_or_a_message(replay, cli, seed):
    rng = np.random.default_rng(seed)
    for _ in range(50):
        content = bytearray("".join(ROWS[:12]).encode())
        for place in rng.integers(0, len(content), 3):
            content[place] = rng.choice(list(b'0199:,;."# \n\t-eT\xff\x00'))
        assert replay(bytes(content), cli).exit_code in (0, 2)


def test_a_spreadsheet_error_is_no_comment_and_a_last_word_is_not_cut_off(tmp_path):
    (path := tmp_path / "table.csv").write_text("x,outcome\n1,run-out\n# remark\n#DIV/0!,failure\n3,failure")
    table = TextTable(path, lambda lines: find_layout(lines, ["x"]))
    assert [number for block in table.blocks([0, 1]) for number in block.line_numbers] == [2, 4, 5]
