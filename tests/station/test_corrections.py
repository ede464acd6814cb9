"""An engineer's commands, from the command line."""

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS, iso
from spanwatch.engine.silence import SilenceWatch
from spanwatch.store import retention
from tests.station.test_replay import query
from tests.stations import START_NS, Bench, write_config

STATION = {
    "station": "opened = 1996-03-01\nmin_observed_days = 1",
    "rate_hz": 1 / 600,
    "curve": "{range_mpa = 71}",
    "detail": "overstress_mpa = 1000",
}
DAY = np.tile([0.0, 50.0], 72)
FIGURES = ("damage", "damage_to_date", "beta")


class Station:
    """Ten-minute samples, replayed into the configured database."""

    def __init__(self, cli, folder):
        self._cli, self._folder, self._rows = cli, folder, 0
        self.config, self.database = write_config(folder, **STATION), folder / "test.db"

    def add(self, values):
        times = [iso(START_NS + (self._rows + row) * HOUR_NS // 6) for row in range(len(values))]
        log, self._rows = self._folder / "log.csv", self._rows + len(values)
        log.write_text(
            "time,S\n" + "".join(f"{time},{value}\n" for time, value in zip(times, values, strict=True))
        )
        self._cli.json("replay", self.config, log, "--db", self.database)
        return self

    def __call__(self, command, *arguments):
        return self._cli.json(command, self.config, *arguments)

    def error(self, command, *arguments):
        return self._cli.error(command, self.config, *arguments)

    @property
    def figures(self):
        return [self("status")["details"]["D"][key] for key in FIGURES]


@pytest.fixture
def station(cli, tmp_path):
    return Station(cli, tmp_path)


def test_an_excluded_period_takes_its_open_peak_and_its_time_with_it_and_can_come_back(station):
    stress = np.tile(DAY, 3)
    stress[[63, 65]] = 900, 700  # at 10:30 and 10:50; no later cycle closes the first
    before, alerts = station.add(stress).figures, station("status")["alerts"]
    assert [alert["kind"] for alert in alerts] == ["beta"]
    period = "--from", "2026-03-01T10:20", "--to", "2026-03-01T13:10+02:00"
    assert "largest range is now 50.0" in station("exclude", *period, "--note", "welding")["outcome"]
    status = station("status")
    assert status["channels"]["S"]["max_range_mpa"] == 50
    assert status["channels"]["S"]["observed_seconds"] == pytest.approx(70 * 3600)
    assert "excluded 120.0 min" in status["channels"]["S"]["notes"][0]
    assert status["details"]["D"]["damage"] == pytest.approx(70 * 3 * (50 / 71) ** 3 / 2e6, rel=0.01)
    assert status["alerts"] == []
    assert query(station.database, "SELECT sum(cycles) FROM spectrum") == [
        (status["channels"]["S"]["cycles"],)
    ]
    station("exclude", *period, "--undo")
    assert station.figures[0] == pytest.approx(before[0], rel=1e-12)
    # The exclusion closed the residue, so the peak now has a day of the week, and that day's weight.
    assert station.figures[1] == pytest.approx(before[1], rel=0.01)


def test_a_second_exclusion_finds_a_peak_that_was_open_at_the_first(station):
    stress = np.tile(DAY, 2)
    stress[3] = 900
    station.add(stress)("exclude", "--from", "2026-03-02T23:00", "--to", "2026-03-03")
    station.add(DAY)("exclude", "--from", "2026-03-01", "--to", "2026-03-01T01:00")
    channel = station("status")["channels"]["S"]
    assert (channel["max_range_mpa"], channel["samples"]) == (50, 3 * 144 - 12)


def test_an_exclusion_is_refused_where_it_cannot_be_exact(station, monkeypatch):
    monkeypatch.setitem(retention.DAYS_KEPT, "hour", 10)
    before = station.add(np.tile(DAY, 15)).figures
    assert "kept from 2026-03-06" in station.error("exclude", "--from", "2026-03-05", "--to", "2026-03-07")
    assert "no counted hour" in station.error("exclude", "--from", "2027-03-05", "--to", "2027-03-07")
    assert "later than" in station.error("exclude", "--from", "2026-04-05", "--to", "2026-04-05")
    assert "not a time" in station.error("exclude", "--from", "5/4/2026", "--to", "2026-04-06")
    period = "--from", "2026-03-08", "--to", "2026-03-09"
    assert "Did you mean 'S'" in station.error("exclude", *period, "--channel", "S", "--channel", "s")
    assert station.figures == before
    station("exclude", "--from", "2026-03-12", "--to", "2026-03-17")
    assert station("status")["details"]["D"]["last_good_data"] == "2026-03-12T00:00:00.000Z"
    assert "kept from 2026-03-06" in station.error("exclude", "--from", "2026-03-05", "--to", "2026-03-07")


def test_a_repaired_detail_starts_anew_at_the_rate_that_is_known(station):
    daily = station.add(np.tile(DAY, 4)).figures[0] / 4
    station("repair-detail", "D", "--at", "2026-03-04")
    assert station.figures[:2] == [0, pytest.approx(daily, abs=daily / 72)]  # one cycle is still open
    assert station.add(np.tile(DAY, 2)).figures[:2] == pytest.approx([2 * daily, 3 * daily], rel=0.01)
    assert "from its repair at 2026-03-04" in station("status")["details"]["D"]["notes"][0]
    assert "Did you mean 'D'" in station.error("repair-detail", "d")
    for at in ("1926-01-01", "2199-01-01", ""):
        assert "--at" in station.error("repair-detail", "D", "--at", at)


def test_a_changed_scale_applies_to_the_past_only_when_told(station, tmp_path):
    damage = station.add(np.tile(DAY, 2)).figures[0]
    assert "has not changed" in station.error("rescale", "S", "--past")
    write_config(tmp_path, **STATION, channel="scale = 1.2")
    assert "spanwatch rescale" in station("status")["channels"]["S"]["notes"][-1]
    for answer, factor in [("--past", 1.2), ("--past", 1.2), ("--from-now", 1), ("--past", 1.2)]:
        station("rescale", "S", answer)
        assert station.figures[0] == pytest.approx(damage * factor**3)
        assert query(station.database, "SELECT max(mean_range) FROM spectrum") == [
            (pytest.approx(50 * factor),)
        ]
    assert "spanwatch rescale" not in station("status")["channels"]["S"]["notes"][-1]
    assert "say which" in station.error("rescale", "S")


def test_a_scale_that_was_mistyped_for_a_while_is_mended_alone(station, tmp_path):
    daily = station.add(DAY).figures[0]
    for scale in (10, 1):
        write_config(tmp_path, **STATION, channel=f"scale = {scale}")
        station.add(DAY)
    assert (
        "by 1 until 2026-03-02T00:00:00.000Z, then by 0.1 until"
        in station("rescale", "S", "--past")["outcome"]
    )
    assert station.figures[0] == pytest.approx(3 * daily)


def test_a_new_gauges_scale_does_not_reach_the_old_gauge(station, tmp_path):
    damage = station.add(DAY).figures[0]
    station("replace-gauge", "S")
    station.add(DAY)
    write_config(tmp_path, **STATION, channel="scale = 2")
    station("rescale", "S", "--past")
    assert station.figures[0] == pytest.approx(9 * damage)


def test_an_acknowledged_alert_stays_open_and_everything_is_audited(station, cli, monkeypatch):
    monkeypatch.setenv("SUDO_USER", "inspector")
    station.add(np.tile(DAY * 3, 2))
    assert "Did you mean 'beta D'" in station.error("acknowledge", "beta", "d")
    station("acknowledge", "beta", "D", "--note", "crew\x1b[2J sent")
    (alert,) = station.add(DAY * 3)("status")["alerts"]
    assert (alert["action"], alert["acknowledged"]) == ("raised", True)
    assert query(station.database, "SELECT seq, action FROM events") == [(1, "raised"), (2, "acknowledged")]
    trail = [(c["user"], c["action"], bool(c["refusal"]), c["note"]) for c in station("audit")["commands"]]
    assert trail == [
        ("inspector", "acknowledge", True, ""),
        ("inspector", "acknowledge", False, "crew [2J sent"),
    ]
    assert "Refused: no beta alert" in cli("audit", station.config).stdout


def test_maintenance_from_the_command_line(station):
    station.add(DAY)("maintenance", "--hours", "2")
    status = station.add(DAY * 9)("status")
    assert (status["channels"]["S"]["max_range_mpa"], status["alerts"][0]["kind"]) == (50, "maintenance")
    station("maintenance", "--end")
    assert station.add(DAY + 500)("status")["channels"]["S"]["max_range_mpa"] == 50
    assert "in maintenance" in station.error("maintenance", "--end")
    assert "at most 168" in station.error("maintenance", "--hours", 169)
    assert "hours: it must be a finite number" in station.error("maintenance", "--hours", "nan")


@pytest.mark.parametrize("sends", [True, False])
def test_maintenance_expires_by_either_clock_and_hides_what_it_should(sends):
    station = Bench(detail="overstress_mpa = 100").feed(0, [0, 10] * 60)
    station.give("maintenance", START_NS + 12 * 10**9, channels=["S"], hours=0.25)
    station.restart()
    watch = SilenceWatch(station.engine, 0)
    for second in range(12, 1000):
        if sends:
            station.feed(second, [0, 900, 5000, 0, 7] * 2 if second < 912 else [400, 410] * 5)
        watch.tick(second, 0 if sends else START_NS + second * 10**9, connected=True)
    station.commit()
    assert [(event.kind, event.action) for event in station.events] == [
        ("maintenance", "raised"),
        ("maintenance", "cleared"),
    ]
    keys = ("max_range_mpa", "observed_seconds", "gaps")
    assert [station.channel[key] for key in keys] == ([10, 100, 1] if sends else [10, 12, 0])


def test_frames_that_were_queued_fall_on_the_right_side_of_maintenance():
    def send(seconds, values, now_s=None):
        for second in seconds:
            station.feed(second, values * 5, received_ns=START_NS + (now_s or second + 1) * 10**9)

    station = Bench()
    send(range(20), [0, 10])
    station.give("maintenance", START_NS + 100 * 10**9, channels=["S"], hours=0.25)
    SilenceWatch(station.engine, 0).tick(0, START_NS + 2000 * 10**9, connected=True)
    station.restart()
    for seconds, values in [
        (range(20, 100), [0, 20]),
        (range(100, 1000), [0, 400]),
        (range(1000, 1010), [50, 60]),
    ]:
        send(seconds, values, 2000)
    assert [station.channel[key] for key in ("max_range_mpa", "observed_seconds")] == [20, 110]


def test_a_trace_is_listed_and_printed_as_a_log_that_replays(station, cli, tmp_path):
    stress = np.tile(DAY, 2)
    stress[101] = 90
    (listed,) = station.add(stress)("traces")["traces"]
    assert (listed["reason"], listed["range_mpa"], listed["time"][11:16]) == ("largest", 90, "16:50")
    (tmp_path / "trace.csv").write_text(cli("traces", station.config, listed["id"]).stdout)
    config = write_config(tmp_path, **STATION, channel='column = "stress"')
    assert cli.json("replay", config, tmp_path / "trace.csv")["channels"]["S"]["max_range_mpa"] == 90
    assert "no trace 99" in station.error("traces", 99)
