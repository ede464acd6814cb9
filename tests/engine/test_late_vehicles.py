"""A scale's backlog, in any order, gives the figures of the unbroken record."""

from functools import cache

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.demo.traffic import br381
from spanwatch.engine.sources.trucks import arrivals, late
from spanwatch.methods.traffic.vehicles import Vehicles
from tests.engine.test_weighing import scale, steadily
from tests.station.test_comparison import truck_file
from tests.station.test_replay import query
from tests.stations import START_NS, truck, weighing_toml

SETTINGS = {
    "station": 'timezone = "Pacific/Kiritimati"',  # where this UTC night is a working day
    "detail": "overstress_mpa = 80",
    "wim": "legal.gross_kn = 700",
}
FROM_NS, UNTIL_NS = START_NS + 22 * HOUR_NS + 7, START_NS + 25 * HOUR_NS + 900 * SECOND_NS
HEAVY = [truck(23.5 * 3600 + 0.1 * lane, [200] * 4, [2] * 3, f"/{lane}") for lane in (1, 2)]
"""They pass the limit only side by side."""
CENSUS = "SELECT day, measure, key, round(count, 3) FROM traffic ORDER BY 1, 2, 3"
HOURS = (
    "SELECT start, samples, round(sampled_s, 3) FROM periods WHERE source = 'M' AND span = 'hour' ORDER BY 1"
)
OVERSTRESSES = "SELECT time, value FROM events WHERE kind = 'overstress' AND action = 'raised'"


@cache
def record():
    """The simulated vehicles before, in and after an outage across midnight."""
    trucks = br381(START_NS + 19 * HOUR_NS, 8 * HOUR_NS, 2400, np.random.default_rng(0), with_cars=False)
    records = sorted([*trucks.records(), *HEAVY], key=lambda one: one.time_ns)
    start, end = np.searchsorted([one.time_ns for one in records], [FROM_NS, UNTIL_NS])
    return records[:start], records[start:end], records[end:]


@cache
def unbroken():
    return scale(**SETTINGS).weigh(*(one for part in record() for one in part)).finish()


def broken(**settings):
    before, _, after = record()
    return scale(**SETTINGS | settings).weigh(*before, *after).finish()


def in_messages(records, size):
    return [records[start : start + size] for start in range(0, len(records), size)]


def from_log(station, records):
    station.engine.sources.weigh_in_order(Vehicles.of(records))
    return station.finish()


def figures(station):
    return station.finish().effect, station.detail["damage"], station.rows(CENSUS), len(station.events)


def assert_unbroken(station):
    whole = unbroken()
    assert station.finish().detail["damage_without_cutoff"] == pytest.approx(
        whole.detail["damage_without_cutoff"], rel=1e-5
    )
    assert station.effect["observed_seconds"] == pytest.approx(whole.effect["observed_seconds"])
    assert station.traffic | {"duplicates": 0} == whole.traffic
    for rows in (CENSUS, HOURS, OVERSTRESSES, "SELECT * FROM gaps"):
        assert station.rows(rows) == whole.rows(rows)
    assert (len(whole.rows(OVERSTRESSES)), station.story("sensor_fault")) == (1, [])


@pytest.mark.parametrize("order", ["oldest first", "newest first", "shuffled"])
@pytest.mark.parametrize("is_mixed", [False, True], ids=["after live records", "mixed with them"])
def test_a_backlog_fills_its_gap_in_any_order_through_restarts(order, is_mixed):
    (before, backlog, after), rng = record(), np.random.default_rng(0)
    shuffled = [backlog[number] for number in rng.permutation(len(backlog))]
    backlog = {"oldest first": backlog, "newest first": backlog[::-1], "shuffled": shuffled}[order]
    station, live = (scale(**SETTINGS).weigh(*before), list(after)) if is_mixed else (broken(), [])
    if order == "shuffled":  # or its first records would be counted in turn, and teach it long silences
        station.weigh(*live[:5])
    for number, message in enumerate(in_messages(backlog, 3)):
        station.weigh(*live[number : number + 1]).weigh(*message)
        if number % 40 == 20:
            station.restart()
            station.weigh(*message)
    assert_unbroken(station.weigh(*live[number + 1 :]))
    once = figures(station)
    assert figures(from_log(station.weigh(*backlog), record()[1])) == once


@pytest.mark.parametrize("effect", ["spans_m = [20, 20]\nat_m = 9", "spans_m = [40, 60, 40]\nat_m = 40"])
def test_the_joins_cost_under_a_percent_on_a_line_of_both_signs(effect):
    before, backlog, after = record()
    backlog = [one for one in backlog if one not in HEAVY]
    whole = scale(effect=effect).weigh(*before, *backlog, *after).finish()
    filled = broken(effect=effect).weigh(*backlog).finish()
    assert filled.detail["damage"] == pytest.approx(whole.detail["damage"], rel=0.01)


def test_the_order_changes_no_cycle():
    backlog, spectrum = record()[1][:120], "SELECT start, bin, cycles FROM histograms ORDER BY 1, span, 2"
    station = broken()
    for one in backlog[::-1]:
        station.weigh(one).commit()
    assert station.rows(spectrum) == broken().weigh(*backlog).rows(spectrum)


def test_a_log_fills_what_the_live_backlog_has_left_and_neither_counts_twice():
    backlog = record()[1]
    station = broken().weigh(*backlog[:50], *backlog[200::2])
    assert station.traffic["gaps"] == len(station.rows("SELECT * FROM gaps")) > 0
    rounded = [one._replace(time_ns=one.time_ns + 2_000_000, length_m=None) for one in backlog[:50]]
    assert_unbroken(from_log(station, rounded + backlog[50:]))
    once = figures(station)
    assert figures(from_log(station.weigh(*backlog), backlog)) == once


@pytest.mark.parametrize("is_a_log", [False, True])
def test_a_gap_stays_until_every_lane_has_filled_it(is_a_log):
    station, take = broken(), from_log if is_a_log else lambda station, records: station.weigh(*records)
    observed_s = station.traffic["observed_seconds"]
    take(station, [one for one in record()[1] if one.way == "/1"])
    assert (station.traffic["gaps"], station.effect["observed_seconds"]) == (1, pytest.approx(observed_s))
    assert_unbroken(take(station, [one for one in record()[1] if one.way == "/2"]))


@pytest.mark.parametrize("step", [1, -1])
def test_a_backlog_may_be_longer_than_all_that_is_kept_of_it(monkeypatch, step):
    monkeypatch.setattr(arrivals, "IDENTITIES_KEPT", 100)
    monkeypatch.setattr(late, "VEHICLES_KEPT", 150)
    station, messages = broken(), in_messages(record()[1][::step], 10)
    for message in messages * 2:
        station.weigh(*message)
    assert_unbroken(station)
    assert sum(len(hour.vehicles) for hour in station.engine.sources.scale.state.roadway.late.values()) <= 150


def test_a_corrected_model_counts_the_backlog_as_the_right_one_would_have():
    wrong, right = broken(effect="spans_m = [12]"), broken()
    for station in (wrong, right):
        for message in in_messages(record()[1][::-1], 25):
            station.weigh(*message).commit()
    wrong.restart(**SETTINGS)
    assert wrong.finish().effect["cycles"] == right.finish().effect["cycles"]
    assert wrong.detail["damage"] == pytest.approx(right.detail["damage"])
    assert wrong.rows(HOURS) == right.rows(HOURS)


def test_late_trucks_bear_on_the_detail_that_was_there_and_stay_out_of_an_excluded_hour():
    station = scale().weigh(*steadily(0, 9000), *steadily(20_000, 30_000)).finish()
    station.give("exclude", channels=["wim"], **{"from": "2026-03-01T02:00Z", "to": "2026-03-01T03:00Z"})
    station.give("repair-detail", START_NS + 30_000 * SECOND_NS, detail="D")
    for one in steadily(9000, 20_000):
        station.weigh(one)
    cycles = 150 + 167 + 184 - 60
    assert (station.finish().effect["cycles"], station.detail["damage"]) == (cycles, 0)
    station.restart(effect="spans_m = [20]")
    assert (station.effect["cycles"], station.detail["damage"]) == (cycles, 0)


def test_a_backlog_of_nonsense_leaves_its_time_unobserved():
    station = scale().weigh(*steadily(0, 9000), *steadily(20_000, 30_000)).finish()
    observed_s = station.traffic["observed_seconds"]
    station.weigh(*(one._replace(axles_kn=(60, -5)) for one in steadily(9000, 20_000))).finish()
    assert (station.traffic["gaps"], station.traffic["observed_seconds"]) == (1, observed_s + 19 * 60)


def test_an_overstress_of_long_ago_is_a_warning_for_a_week_from_when_it_came():
    station = scale(detail="overstress_mpa = 12").weigh(*steadily(0, 600), *steadily(2_000_000, 2_000_600))
    station.finish().weigh(truck(700, [90, 150]))
    assert "recent_overstress" in [reason["code"] for reason in station.status["verdict"]["reasons"]]


def test_a_late_overstress_does_not_clear_a_present_one():
    station = scale(detail="overstress_mpa = 12").weigh(*steadily(0, 600), truck(600, [90, 150])).finish()
    station.weigh(truck(30, [90, 140]))
    assert station.story("overstress") == [("raised", "critical")] * 2


def test_a_measured_file_fills_an_outage_that_has_passed_for_quiet(cli, wim_data, tmp_path):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    whole, db = wim_data / "btls_garage_1000.mon.txt", tmp_path / "test.db"
    lines = whole.read_text().splitlines(keepends=True)
    (part := tmp_path / "part.txt").write_text("".join(lines[:300] + lines[700:]))
    assert cli.json("replay", config, part, "--db", db)["traffic"]["gaps"] == 0
    filled, unbroken = cli.json("replay", config, whole, "--db", db), cli.json("replay", config, whole)
    assert filled["traffic"] == unbroken["traffic"]
    assert filled["details"]["D"]["damage"] == pytest.approx(unbroken["details"]["D"]["damage"], rel=0.01)


@pytest.mark.slow
def test_a_file_fills_a_gap_of_over_ninety_days_ago_once(cli, tmp_path):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    records = br381(START_NS, 96 * DAY_NS, 50, np.random.default_rng(0), with_cars=False).records()
    days, db = np.array([(one.time_ns - START_NS) / DAY_NS for one in records]), tmp_path / "test.db"

    def log(is_in_it):
        return truck_file(tmp_path / "log.csv", [records[number] for number in np.flatnonzero(is_in_it)])

    whole = cli.json("replay", config, log(days >= 0))
    assert cli.json("replay", config, log(abs(days - 3) > 1), "--db", db)["traffic"]["gaps"] == 1
    filled, again = (cli.json("replay", config, log(abs(days - 3) < 1.5), "--db", db) for _ in range(2))
    assert filled["traffic"] | {"steering_kn": {}} == whole["traffic"] | {"steering_kn": {}}
    assert query(db, "SELECT * FROM gaps") == []
    for key in ("damage_without_cutoff", "damage_to_date", "beta"):
        assert filled["details"]["D"][key] == pytest.approx(whole["details"]["D"][key], rel=1e-4)
    assert (again["effects"], again["details"]) == (filled["effects"], filled["details"])
