"""A dead lane, a dead logger and a frozen gauge are gaps from their start, and real quiet is not."""

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.silence import SilenceWatch
from spanwatch.methods.traffic.vehicles import Vehicles
from tests.engine.test_scale_alerts import CLEARED, RAISED
from tests.engine.test_weighing import TWO_LANES, scale
from tests.methods.traffic.test_event_rate import arrivals, railway
from tests.stations import START_NS, Bench, truck, weighing_toml

OLD = "opened = 1980-01-01"
MONDAY_S = 86400
HOURS = "SELECT start, sampled_s + quiet_s, samples FROM periods WHERE span = 'hour' ORDER BY start"
SPECTRUM = """SELECT start, sum(cycles) FROM periods JOIN bins ON period_id = id WHERE span = 'hour'
    GROUP BY start ORDER BY start"""
RATE_HZ = 0.25


def trucks(days, per_day=500, share=0.7, shape=np.ones_like, is_lost=lambda hour: False):
    """Two lanes' trucks from a Monday on, without those of the first lane in the lost hours."""
    hours = arrivals(per_day, days, shape)
    in_first = np.random.default_rng(3).random(len(hours)) < share
    return [
        truck(MONDAY_S + 3600 * hour, (200, 300), way="/1" if is_first else "/2")
        for hour, is_first in zip(hours.tolist(), in_first.tolist(), strict=True)
        if not (is_first and is_lost(hour))
    ]


def replayed(records, **settings):
    station = scale(station=OLD, **settings)
    station.engine.sources.weigh_in_order(Vehicles.of(records))
    return station.finish()


def unobserved_hours(station):
    """The hours from Monday that have no observed time. All others but the first and last must be whole."""
    seconds = [round(row[1]) for row in station.rows(HOURS)]
    assert set(seconds[1:]) <= {0, 3600}
    return [hour for hour, observed_s in enumerate(seconds) if not observed_s]


def test_a_dead_lane_costs_its_hours_from_the_start_and_its_alert_clears_when_it_is_back():
    records = trucks(4, is_lost=lambda hour: 50.5 < hour < 60.5)
    station = replayed(records)
    assert station.story("sensor_fault") == [RAISED, CLEARED]
    assert next(event for event in station.events if event.code == "lane_silent").figures["lanes"] == "lane 1"
    assert unobserved_hours(station) == list(range(50, 61))
    assert station.rows("SELECT start, missing_s FROM gaps") == [("2026-03-04T02:00:00.000Z", 11 * 3600)]
    assert station.effect["cycles"] == pytest.approx(len(records), rel=0.02)
    observed_s = station.engine.sources.effects["M"].total().sampled_s
    assert station.traffic["observed_seconds"] == pytest.approx(observed_s)
    assert station.rows("SELECT sum(count) FROM traffic WHERE measure = 'observed_s'") == [
        (pytest.approx(observed_s),)
    ]
    assert station.traffic["trucks_per_day"] == pytest.approx(500, rel=0.05)


@pytest.mark.parametrize(("per_day", "share"), [(500, 0.7), (200, 0.2), (1000, 0.95), (40, 0.5)])
def test_a_dead_lane_does_not_improve_beta(per_day, share):
    records = trucks(9, per_day, share, is_lost=lambda hour: hour > 96)
    station = replayed(records)
    assert [alert["code"] for alert in station.alerts()] == ["lane_silent"]
    assert station.traffic["observed_seconds"] == pytest.approx(
        96 * 3600, abs=3600 + 4 * 86400 / (per_day * share)
    )
    sound = replayed([one for one in records if one.time_ns < truck(MONDAY_S + 96 * 3600).time_ns]).detail
    assert station.detail["beta"] <= sound["beta"] + 0.05
    assert station.detail["damage_to_date"] == pytest.approx(sound["damage_to_date"], rel=0.05)


def test_batches_and_restarts_change_nothing_of_a_lanes_silence():
    records = trucks(1.5, 300, is_lost=lambda hour: 14.2 < hour < 22 or 30 < hour < 31)
    whole, parts = replayed(records), scale(station=OLD)
    for start in range(0, len(records), 7):
        parts.engine.sources.weigh_in_order(Vehicles.of(records[start : start + 7]))
        parts.restart()
        stored = parts.rows("SELECT total(cycles) FROM spectrum")
        assert stored == [(parts.engine.sources.effects["M"].total().histogram.total_cycles,)]
    parts.finish()
    for query in (
        HOURS,
        SPECTRUM,
        "SELECT * FROM gaps",
        "SELECT time, text FROM events WHERE kind = 'sensor_fault'",
    ):
        assert parts.rows(query) == whole.rows(query) != []


def test_an_overstress_in_the_other_lane_does_not_wait_for_the_silent_one():
    station = scale(detail="overstress_mpa = 65").weigh(*trucks(1, is_lost=lambda hour: hour > 22.9))
    station.weigh(truck(MONDAY_S + 86410, (340, 340, 340), (3, 3), way="/2")).stop_waiting("wim")
    assert station.engine.sources.effects["M"].counting.held
    assert station.story("overstress") == [("raised", "critical")]


def test_a_lane_that_is_gone_for_good_is_forgotten_on_request():
    records = trucks(3, share=0.5, is_lost=lambda hour: hour > 24)
    station = replayed([one for one in records if one.time_ns < truck(MONDAY_S + 47.9 * 3600).time_ns])
    station.give("replace-gauge", channel="wim")
    station.weigh(*(one for one in records if one.time_ns > station.engine.sources.scale.latest_ns)).finish()
    assert station.story("sensor_fault") == [RAISED, CLEARED]
    assert unobserved_hours(station)[-1] == 47


@pytest.mark.parametrize("share", [0.5, 0.9, 0.97, 0.995])
def test_a_holiday_and_a_lane_that_few_trucks_use_are_no_fault(share):
    station = replayed(trucks(5, 600, share, lambda hours: np.where(hours // 24 == 3, 0.2, 1)))
    assert (station.story("sensor_fault"), station.traffic["gaps"]) == ([], 0)


def test_a_convoy_in_one_lane_is_no_fault_of_the_other():
    convoy = [truck(MONDAY_S + 86400 + 5 * i, way="/2") for i in range(50)]
    assert replayed(trucks(1) + convoy).story("sensor_fault") == []


def test_a_lane_that_sends_its_own_late_batches_is_not_silent():
    station, records = scale(), trucks(0.5, 2000)
    for hour in range(12):
        own = [one for one in records if (one.time_ns - START_NS) // SECOND_NS // 3600 == 24 + hour]
        for way in ("/1", "/2")[:: 1 if hour % 4 else -1]:
            station.weigh(*(one for one in own if one.way == way))
    assert station.finish().story("sensor_fault") == []


def test_a_lane_that_is_dead_from_the_first_day_leaves_the_verdict_unknown():
    sound, dead = (replayed(trucks(8, 100, share), more=TWO_LANES) for share in (0.5, 0))
    assert (sound.status["verdict"]["urgency"], dead.status["verdict"]["urgency"]) == ("ok", "unknown")


def test_a_measured_night_has_no_gap_and_no_silent_lane(cli, wim_data, tmp_path):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    status = cli.json("replay", config, wim_data / "btls_garage_1000.mon.txt")
    assert (status["traffic"]["records"], status["traffic"]["gaps"], status["alerts"]) == (1000, 0, [])


def stress(days, shape=np.ones_like, per_day=800):
    """A coarse gauge's stress from a Monday on, and each sample's hour."""
    values = np.zeros(round(days * 86400 * RATE_HZ))
    values[(arrivals(per_day, days, shape) * 3600 * RATE_HZ).astype(int)] = 1
    return np.convolve(values, [10, 30, 20])[: len(values)], np.arange(len(values)) / RATE_HZ / 3600


def gauge(**settings):
    return Bench(rate_hz=RATE_HZ, **settings)


def test_a_frozen_gauge_is_a_gap_from_its_start_every_day():
    values, hours = stress(3)
    station = gauge(station=OLD).feed(MONDAY_S, values * (abs(hours % 24 - 10) > 3)).finish()
    assert station.story("sensor_fault") == [RAISED, CLEARED] * 3
    assert [gap_s for (gap_s,) in station.rows("SELECT missing_s FROM gaps")] == [
        pytest.approx(6.1 * 3600, abs=360)
    ] * 3
    assert not any(row[1] for row in station.rows(HOURS) if 7 <= int(row[0][11:13]) < 13)
    assert station.channel["samples"] + station.channel["rejected_samples"] == len(values)
    sound = gauge(station=OLD).feed(MONDAY_S, values).finish()
    assert sound.channel["gaps"] == 0
    # The hours that were never seen are taken to be as busy as the busiest.
    assert 0 < sound.detail["beta"] - station.detail["beta"] < 0.1


@pytest.mark.parametrize("size", [97, 1000])
def test_framing_nulls_and_restarts_change_nothing_of_a_frozen_gauge(size):
    values, hours = stress(0.7, per_day=400)
    values[(hours > 9.7) & (hours < 14)] = 0
    values[::700] = np.nan
    whole, parts = gauge().feed(MONDAY_S, values).finish(), gauge()
    for start in range(0, len(values), size):
        parts.feed(MONDAY_S + start / RATE_HZ, values[start : start + size]).restart()
    parts.finish()
    assert whole.story("sensor_fault") == [RAISED, CLEARED]
    for query in (HOURS, SPECTRUM, "SELECT * FROM gaps", "SELECT time, text FROM events"):
        assert parts.rows(query) == whole.rows(query)


@pytest.mark.parametrize(
    ("per_day", "shape"), [(150, railway), (20, lambda hours: 2.0 * (abs(hours % 24 - 12) < 6))]
)
def test_a_coarse_gauge_may_rest_all_night(per_day, shape):
    values, _ = stress(4, shape, per_day)
    values = values[np.flatnonzero(values)[0] :]
    station = gauge().feed(MONDAY_S + 4 * 86400 - len(values) / RATE_HZ, values).finish()
    assert (station.story("sensor_fault"), station.channel["samples"]) == ([], len(values))


def triggered(hours):
    station = Bench(station=f'{OLD}\nrecording = "triggered"')
    for at_s in np.unique(np.round(hours * 720)) * 5:
        station.feed(MONDAY_S + at_s, [0, 10, 20, 30, 20, 10, 0])
    return station.finish()


def test_a_triggered_logger_that_is_dead_every_second_day_has_gaps():
    hours = arrivals(300, 5, np.ones_like)
    sound, station = triggered(hours), triggered(hours[abs(hours % 48 - 36) > 10])
    assert (sound.channel["gaps"], station.channel["gaps"]) == (0, 2)
    assert station.channel["observed_seconds"] == pytest.approx(80 * 3600, rel=0.02)
    assert station.detail["beta"] == pytest.approx(sound.detail["beta"], abs=0.06)


def test_a_triggered_logger_is_silent_sooner_by_day_than_in_its_night_pause():
    hours = arrivals(200, 3, railway)
    for until_h, story in ((72, []), (58, [RAISED])):
        station = triggered(hours[hours < until_h])
        watch = SilenceWatch(station.engine, 0)
        for clock_s in (0, 5 * 3600):
            watch.tick(clock_s, START_NS, connected=True)
        assert station.story("silent") == story
