"""A monitor is one file and one line of registration."""

import re

import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine.monitors.registry import MONITORS
from spanwatch.report.answers import answers
from tests.brokers import ROOT
from tests.engine.heavy_hours import HeavyHoursMonitor
from tests.fleet.network import at
from tests.report.stations import gauged, live, report
from tests.stations import START_NS, Bench, write_config

TABLE = "[heavy_hours]\nrange_mpa = 30\nmost_hours = 2"
SETTINGS = {"rate_hz": 1 / 600, "channel": "screen = false", "more": TABLE}


@pytest.fixture
def registered():
    MONITORS.append(HeavyHoursMonitor)
    yield
    MONITORS.remove(HeavyHoursMonitor)


def replay(cli, config, first_hour, hours):
    rows = [
        f"{iso(START_NS + 600 * n * SECOND_NS)},{50 * (n % 2)}"
        for n in range(6 * first_hour, 6 * (first_hour + hours))
    ]
    (log := config.with_name(f"{first_hour}.csv")).write_text("\n".join(["time,S", *rows]))
    return cli.json("replay", config, log, "--db", config.with_name("test.db"))


@pytest.mark.usefixtures("registered")
def test_it_survives_a_restart_and_appears_everywhere(cli, tmp_path, small_centre):
    config = write_config(tmp_path, **SETTINGS)
    before = replay(cli, config, 0, 3)
    assert (before["monitors"], before["alerts"]) == ({"heavy_hours": {"hours": {"S": 2}}}, [])
    replay(cli, config, 3, 2)

    status = cli.json("status", config)
    assert status["monitors"] == {"heavy_hours": {"hours": {"S": 4}}}
    (alert,) = status["alerts"]
    assert (alert["kind"], alert["code"], alert["value"]) == ("heavy_traffic", "too_many_heavy_hours", 3)
    assert alert["figures"] == {"range_mpa": 30}
    reason = "A warning alert for heavy traffic is open at S."
    assert (status["verdict"]["urgency"], status["verdict"]["reasons"][0]["text"]) == ("warning", reason)
    assert re.search(r"heavy_hours\nhours, S +4\n", cli("status", config).stdout)

    events = cli.json("export", config, "events")
    assert [(event["kind"], event["action"]) for event in events] == [("heavy_traffic", "raised")]

    said = cli.json("report", config, "--output", page := tmp_path / "report.html")["answers"]
    assert (said["verdict"], said["state"]["reasons"][0]) == ("attention", reason)
    text = " ".join(re.sub(r"<[^>]*>", " ", page.read_text()).split())
    assert all(part in text for part in ("hours, S 4", alert["text"], "[heavy_hours]", "most_hours"))

    small_centre.send("state", status | {"time": at(0), "epoch": "a", "last_seq": 1})
    shown = small_centre.station()
    assert (shown["urgency"], shown["reasons"][0]["text"]) == ("warning", reason)
    assert (shown["monitors"], shown["alerts"][0]["kind"]) == (status["monitors"], "heavy_traffic")


@pytest.mark.usefixtures("registered")
def test_its_settings_are_checked_like_any_others(cli, tmp_path):
    config = write_config(tmp_path, more="[heavy_hours]\nmost_hour = 2")
    assert "Did you mean 'most_hours'?" in cli.error("check", config)


@pytest.mark.usefixtures("registered")
def test_its_alert_clears_with_a_higher_limit():
    station = Bench(**SETTINGS).feed(0, [0, 50] * 15).finish()
    station.restart(**SETTINGS | {"more": TABLE.replace("= 2", "= 99")})
    assert [action for action, _ in station.feed(18000, [0] * 9).finish().story("heavy_traffic")] == [
        "raised",
        "cleared",
    ]


def test_without_it_its_table_is_refused_its_alert_cleared_and_its_state_kept(cli, tmp_path):
    assert "heavy_hours" in cli.error("check", write_config(tmp_path, **SETTINGS))
    MONITORS.append(HeavyHoursMonitor)
    try:
        station = Bench(**SETTINGS).feed(0, [0, 50] * 15).finish()
    finally:
        MONITORS.remove(HeavyHoursMonitor)
    station.restart(**SETTINGS | {"more": ""})
    assert station.story("heavy_traffic") == [("raised", "warning"), ("cleared", "warning")]
    assert station.rows("SELECT state FROM monitors WHERE name = 'heavy_hours'") == [
        ('{"version":1,"hours":{"S":4}}',)
    ]


@pytest.mark.usefixtures("registered")
def test_a_report_for_an_earlier_day_does_not_make_up_its_section():
    made = report(live(gauged(), range(2)), as_of=1)
    assert (made.status.monitors, answers(made).verdict) == ({}, "unknown")
    assert "heavy_hours" in answers(made).state.reasons[0]


def test_the_manual_shows_this_monitor():
    assert (ROOT / "tests/engine/heavy_hours.py").read_text() in (ROOT / "docs/extending.md").read_text()
