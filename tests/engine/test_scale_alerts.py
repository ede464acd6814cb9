from dataclasses import replace

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS
from spanwatch.demo.traffic import br381
from spanwatch.engine.silence import SilenceWatch
from tests.engine.test_weighing import scale, steadily
from tests.stations import START_NS, truck

RAISED, CLEARED = ("raised", "warning"), ("cleared", "warning")


def days(station, gains, first=0):
    """Simulated traffic, weighed by a scale with each day's gain."""
    for day, gain in enumerate(gains, first):
        vehicles = br381(START_NS + day * DAY_NS, DAY_NS, 3655, np.random.default_rng(day))
        weights = {"axles_kn": gain * vehicles.axles_kn, "stated_gross_kn": gain * vehicles.gross_kn}
        station.engine.sources.weigh_in_order(replace(vehicles, **weights))
    return station


@pytest.mark.parametrize(
    ("limit", "load_kn"),
    [("gross_kn = 500", 640), ("axle_kn = 100", 190), ("tandem_kn = 170", 300), ("tridem_kn = 220", 270)],
)
def test_an_overload_is_raised_before_screening(limit, load_kn):
    station = scale(wim=f'rules = "published"\nlegal.{limit}').weigh(
        truck(0), truck(9, [70, 190, 110, 90, 90, 90], [3.6, 1.3, 6, 1.3, 1.3])
    )
    (alert,) = station.finish().alerts("overload")
    assert (alert["subject"], alert["value"], alert["limit"]) == ("wim", load_kn, int(limit.split()[-1]))
    assert "rejected it (heavy_axle)" in alert["text"]
    assert (station.traffic["overloaded"], station.traffic["accepted"]) == (1, 1)


def overloads(station):
    return [(event.code, event.value) for event in station.finish().events if event.kind == "overload"]


def test_ordinary_overloads_are_one_event_a_day_and_leave_the_verdict_alone():
    legal, unwatched = scale(wim="legal.gross_kn = 160"), scale()
    loads = {0: 110, 60: 105, 120: 120, 180: 300, 240: 310, 720: 101, 4000: 100, 86_400: 100}
    for station in (legal, unwatched):
        station.weigh(*(truck(at_s, [60, load_kn]) for at_s, load_kn in loads.items())).finish()
    assert overloads(legal) == [("overloaded", 360), ("overloads_of_a_day", 370)]
    figures = legal.events[-1].figures
    assert [figures[key] for key in ("count", "alerts", "weighed")] == [5, 1, "2026-03-01T00:04:00.000Z"]
    assert legal.alerts("overload")
    assert legal.status["verdict"] == unwatched.status["verdict"]
    assert overloads(legal.weigh(truck(2 * 86_400)))[2:] == [("no_further_overload", None)]


def test_an_overload_is_cleared_when_its_limit_is_gone():
    station = scale(wim="legal.gross_kn = 100").weigh(truck(0)).finish()
    assert station.alerts("overload")
    station.restart(wim="")
    assert station.alerts("overload") == []


@pytest.mark.parametrize("per_day", [100, 3655])
def test_on_a_road_of_overloads_only_the_exceptional_raise_an_alert(per_day):
    station, rng = scale(wim="legal.gross_kn = 400"), np.random.default_rng(0)
    for day in range(10):
        trucks = br381(START_NS + day * DAY_NS, DAY_NS, per_day, rng, with_cars=False)
        station.engine.sources.weigh_in_order(trucks)
    nonsense = [truck(10 * 86400 + 60 * minute, [60, 9000]) for minute in range(15)]
    cranes = [truck(10 * 86400 + 7200 * number + 999, [150] * 10, [2] * 9) for number in range(3)]
    events = overloads(station.weigh(*nonsense, *cranes))
    assert station.traffic["overloaded"] > 0.18 * station.traffic["records"]
    assert [code for code, _ in events].count("overloads_of_a_day") == 10
    assert events[-4:] == [("overloaded", 9060)] + [("overloaded", 1500)] * 3
    assert len(events) <= 10 + 4 + 10
    told = sum(
        e.figures["count"] + (e.figures["alerts"] or 0) for e in station.events if "alerts" in e.figures
    )
    assert told == station.traffic["overloaded"] - 18


def test_a_computed_overstress_is_raised_at_its_peak_and_cleared():
    station = scale(detail="overstress_mpa = 12").weigh(truck(0), truck(30, [90, 150]), truck(200)).finish()
    assert station.story("overstress") == [("raised", "critical"), ("cleared", "critical")]
    assert station.events[0].value == pytest.approx(15.48)


def test_cars_are_no_fault_but_a_surge_of_implausible_records_is():
    station = (
        scale().weigh(*steadily(0, 3000), *(truck(3000 + i, [8, 7], [2.6]) for i in range(900))).finish()
    )
    assert station.story("sensor_fault") == []
    station.weigh(*(truck(4000 + 9 * i, spacings_m=[0.3]) for i in range(20))).finish()
    assert "20 of the scale's latest 50" in station.alerts()[0]["text"]
    assert "The scale is failing" in " ".join(station.detail["notes"])
    assert station.weigh(*steadily(5000, 8000)).finish().story("sensor_fault") == [RAISED, CLEARED]


@pytest.mark.slow
def test_a_drift_of_the_steering_axle_is_a_fault_until_the_scale_is_calibrated():
    station = days(scale(), [1, 1.01, 0.99, 1, 0.92])
    assert station.story("sensor_fault") == []
    (alert,) = days(station, [0.92], 5).alerts()
    assert alert["value"] == pytest.approx(-0.08, abs=0.02)
    assert set(station.traffic["steering_kn"]) == {"/1", "/2"}
    station.give("replace-gauge", channel="wim")
    assert days(station, [0.92] * 3, 6).alerts() == []


def test_a_known_steering_axle_shows_a_scale_that_was_wrong_from_the_start():
    assert days(scale(wim="steering_kn = 52"), [1, 1]).alerts() == []
    assert days(scale(wim="steering_kn = 52"), [0.85, 0.85]).alerts()


@pytest.mark.slow
def test_a_scale_that_sees_only_cars_for_days_is_at_fault():
    station = days(scale(), [1, 0.01, 0.01, 0.01, 0.01])
    assert station.alerts() == []
    assert "no truck on 4 days" in days(station, [0.01], 5).alerts()[0]["text"]


def test_a_scale_is_silent_after_its_longest_quiet_and_idle_time_counts_the_last_truck():
    station = scale(wim="max_quiet_s = 600")
    watch = SilenceWatch(station.engine, 0)
    station.weigh(truck(0))
    for clock_s in (1, 12, 14, 600):
        watch.tick(clock_s, START_NS, connected=True)
    assert (station.rows("SELECT sum(cycles) FROM spectrum"), station.story("silent")) == ([(1,)], [])
    watch.tick(630, START_NS, connected=True)
    station.weigh(truck(700))
    for clock_s in (700, 712):
        watch.tick(clock_s, START_NS, connected=True)
    assert station.story("silent") == [RAISED, CLEARED]
