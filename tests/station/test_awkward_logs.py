"""Logs that are easy to misread without a sign: each must give the plain log's result, or an error."""

import tomllib
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

ROWS = 2400
START = datetime(2026, 3, 21, 15, tzinfo=UTC)


def strain(rows=ROWS, offset=0, seed=0):
    random = np.random.default_rng(seed)
    loads = 200 * np.exp(-(((np.arange(rows) % 800 - 400) / 14) ** 2))
    return (offset + loads + random.normal(0, 0.3, rows)).round(2)


def moments(form="%F %T.%f", start=START, rows=ROWS, rate_hz=20, zone=UTC):
    return [f"{(start + timedelta(seconds=row / rate_hz)).astimezone(zone):{form}}" for row in range(rows)]


SECONDS, STRAIN = np.arange(ROWS) / 20, strain()


class Folder:
    def __init__(self, cli, path):
        self.cli, self.path, self.config = cli, path / "logs", path / "station.toml"
        self.path.mkdir()

    def add(self, name, header, *columns, separator=",", end="\n"):
        rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
        (self.path / name).write_text("\n".join([header, *rows]) + end)

    def draft(self, *options):
        result = self.cli("init", self.path, *options)
        assert result.exit_code == 0, result.stderr
        self.config.write_text(result.stdout)
        return result.stdout

    def replay(self, *options, channel="S"):
        self.draft(*options)
        return self.cli.json("replay", self.config, self.path)["channels"][channel]

    def refusal(self):
        self.draft()
        return self.cli.error("replay", self.config, self.path)


@pytest.fixture
def logs(cli, tmp_path):
    return Folder(cli, tmp_path)


@pytest.mark.parametrize(
    ("name", "unit_s"),
    [
        ("Time (msec)", 1e-3),
        ("Time [milliseconds]", 1e-3),
        ("TimeMs", 1e-3),
        ("millis", 1e-3),
        ("Test Time (s)", 1),
        ("Time (minutes)", 60),
        ("Time (hours)", 3600),
    ],
)
def test_the_unit_of_elapsed_time_is_read(logs, name, unit_s):
    logs.add("a.csv", f"{name},S (ue)", SECONDS / unit_s, STRAIN)
    assert "rate_hz = 20\n" in logs.draft()


def test_a_time_without_a_unit_is_marked_as_assumed(logs):
    logs.add("a.csv", "Time,S (ue)", SECONDS, STRAIN)
    assert "rate_hz = 20  # ASSUMED" in logs.draft()


def test_labview_counts_its_seconds_from_1904(logs):
    logs.add(
        "a.csv", "Time,S (ue)", (START - datetime(1904, 1, 1, tzinfo=UTC)).total_seconds() + SECONDS, STRAIN
    )
    assert logs.replay()["last_data"] == "2026-03-21T15:02:00.000Z"


def test_pm_in_a_cell_of_its_own_belongs_to_the_time(logs):
    logs.add("a.txt", "Date Time S", moments("%m/%d/%Y %I:%M:%S.%f %p"), STRAIN, separator=" ")
    assert logs.replay()["last_data"] == "2026-03-21T15:02:00.000Z"


@pytest.mark.parametrize("has_dates", [True, False])
def test_a_time_channel_overrules_the_step_that_labview_gives_a_plain_array(logs, has_dates):
    times = np.array(moments(), "datetime64[us]") if has_dates else SECONDS
    gauge = ChannelObject("run", "S", STRAIN, {"unit_string": "ue", "wf_increment": 1.0})
    with TdmsWriter(logs.path / "a.tdms") as file:
        file.write_segment([ChannelObject("run", "Time", times), gauge])
    assert logs.replay()["observed_seconds"] == pytest.approx(120)


@pytest.mark.parametrize(
    ("rate_hz", "tick_s"), [(80, 0.01), (64, 0.01), (8, 0.1), (50, 1 / 64), (40, 1 / 64)]
)
def test_a_clock_that_ticks_little_faster_than_the_rows_makes_no_gaps(logs, rate_hz, tick_s):
    seconds = (np.floor(np.arange(ROWS) / rate_hz / tick_s + 1e-9) * tick_s).round(3)
    logs.add("a.csv", "Time (s),S (ue)", seconds, STRAIN)
    channel = logs.replay()
    assert (channel["gaps"], channel["observed_seconds"]) == (0, pytest.approx(ROWS / rate_hz))
    logs.config.write_text(logs.config.read_text().replace(f"rate_hz = {rate_hz}", f"rate_hz = {1 / tick_s}"))
    assert "Correct rate_hz" in logs.cli.error("replay", logs.config, logs.path)


def test_rows_lost_at_random_are_gaps_and_no_slower_rate(logs):
    kept = np.random.default_rng(0).random(ROWS) > 0.1
    logs.add("a.csv", "Time (s),S (ue)", SECONDS[kept], STRAIN[kept])
    assert logs.replay()["gaps"] == (np.diff(np.flatnonzero(kept)) > 1).sum()


@pytest.mark.parametrize("days", [(12, 13), (31, 32)])
def test_one_log_settles_the_order_of_day_and_month_for_a_folder(logs, days):
    for day in days:
        start = START + timedelta(days=day - 21)
        logs.add(f"{day}.csv", "Time,S (ue)", moments("%m/%d/%Y %T.%f", start), STRAIN)
    assert logs.replay()["last_data"].startswith(f"{start:%F}")


@pytest.mark.parametrize(("first_minute", "minutes"), [(0, 60), (0, 20), (10, 45), (150, 90), (70, 170)])
def test_logs_may_begin_in_either_pass_of_the_hour_that_comes_twice(logs, first_minute, minutes):
    start, berlin = datetime(2026, 10, 24, 23, tzinfo=UTC), ZoneInfo("Europe/Berlin")
    times, values = moments("%F %T", start, 14_400, 1, berlin), strain(14_400, offset=-1800)
    for first in range(60 * first_minute, len(times), 60 * minutes):
        part = slice(first, first + 60 * minutes)
        logs.add(f"{first:05}.csv", "Time,S (ue)", times[part], values[part])
    channel = logs.replay("--timezone", "Europe/Berlin")
    assert (channel["samples"], channel["gaps"]) == (14_400 - 60 * first_minute, 0)
    assert channel["last_data"] == "2026-10-25T03:00:00.000Z"


@pytest.mark.parametrize("lost", ["a rare load", "samples that the first lacks"])
def test_logs_of_one_time_are_refused_if_counting_one_would_lose(logs, lost):
    first, second = strain(offset=-1800), strain(offset=-1800)
    if lost == "a rare load":
        second[1000:1010] += 15
    else:
        first[800:] = np.nan
    logs.add("a.csv", "Time,S (ue)", moments(), first)
    logs.add("b.csv", "Time,S (ue)", moments(), second)
    assert "hold different values" in logs.refusal()


def test_logs_of_one_time_may_keep_different_digits(logs):
    quiet = np.random.default_rng(0).normal(400, 1, ROWS)
    logs.add("a.csv", "Time,S (ue)", moments(), quiet.round(3))
    logs.add("b.csv", "Time,S (ue)", moments(), quiet.round())
    assert logs.replay()["samples"] == ROWS


@pytest.mark.parametrize(("seed", "samples"), [(0, ROWS), (1, ROWS + 800)])
def test_elapsed_times_that_overlap_count_once_if_the_values_are_the_same(logs, seed, samples):
    logs.add("a.csv", "Time (s),S (ue)", SECONDS[:1600], STRAIN[:1600])
    logs.add("b.csv", "Time (s),S (ue)", SECONDS[800:], np.roll(STRAIN, 99 * seed)[800:])
    assert logs.replay()["samples"] == samples


@pytest.mark.parametrize("units", [("um/m", "mm/m"), ("mm/m", "um/m")])
def test_logs_that_give_a_gauge_different_units_are_refused(logs, units):
    for day, unit in enumerate(units):
        logs.add(f"{day}.csv", f"Time,S ({unit})", moments(start=START + timedelta(days=day)), STRAIN / 1000)
    assert "mm/m" in logs.refusal()


def test_the_advice_to_reverse_a_gauge_keeps_its_scale(logs):
    logs.add("a.csv", "Time (s),S (mm/m)", SECONDS, -STRAIN / 1000)
    logs.draft()
    assert "scale = -1000." in logs.cli.json("check", logs.config, logs.path)["notes"][0]


def test_a_whole_number_that_is_cut_off_is_left_out(logs):
    logs.add("a.csv", "Time (s),S (ue)", SECONDS, [*strain(offset=400).astype(int)[:-1], 4], end="")
    assert logs.replay()["samples"] == ROWS - 1


def test_every_gauge_is_drafted_or_named_and_no_counter_is(logs):
    header, empty = "Time,ms,N (ue),Late (ue),Spare", ["NAN"] * ROWS
    logs.add("a.csv", header, moments(), np.arange(ROWS) * 50 % 1000, STRAIN, empty, empty)
    text = logs.draft()
    assert [channel["name"] for channel in tomllib.loads(text)["channel"]] == ["N", "Late"]
    assert "left out: Spare" in text


@pytest.mark.parametrize(("name", "labels"), [("where", ["A", "B"]), ("Sensor ID", [1, 2])])
def test_a_log_with_a_row_for_each_sensor_is_refused(logs, name, labels):
    logs.add("a.csv", f"Time,{name},S (ue)", np.repeat(moments(), 2), labels * ROWS, np.repeat(STRAIN, 2))
    assert "Give each sensor a column" in logs.cli.error("init", logs.path)
