"""Simulated trucks in two lanes, with each crossing as one sample."""

import numpy as np
import pytest

from tests.stations import START_NS, Bench, without_detail

pytestmark = pytest.mark.slow

SHARES = {"S": (1.0, 0.4), "B": (0.8, 0.6), "C": (0.6, 0.8), "E": (0.4, 1.0)}
SAMPLES, RATE_HZ = 1440, 1 / 15
"""A day's samples lie within six hours, which is the least that is compared."""
STEP_MPA = 0.25
"""The logger's resolution. Without one, noise fills hundreds of bins, which are slow to store."""


def settings(names="SBCE", channel=""):
    others = "".join(f'[[channel]]\nname = "{n}"\nrate_hz = {RATE_HZ}\nunit = "MPa"\n' for n in names[1:])
    return {"rate_hz": RATE_HZ, "channel": channel, "more": others}


def bridge(*arguments):
    """Without a detail, whose hourly β would take most of the time."""
    return Bench(without_detail, **settings(*arguments))


def live(station, days, gain=lambda name, day: 1, traffic=lambda day: 1, restarts=True):
    """Returns the events. Restarts need the database, which takes most of the time."""
    rng = np.random.default_rng(0)
    for day in days:
        has_truck = (np.arange(SAMPLES) % 2) * (rng.random(SAMPLES) < (0.1 if day % 7 > 4 else 0.5))
        loads, lanes = traffic(day) * has_truck * rng.lognormal(3, 0.3, SAMPLES), rng.random(SAMPLES) < 0.3
        thermal = 15 * np.sin(np.arange(SAMPLES) * 2 * np.pi / SAMPLES) * rng.random()
        for name in station.engine.sources.by_name:
            stress = loads * np.take(SHARES[name], lanes) * gain(name, day) + thermal
            steps = np.round((stress + rng.normal(0, 0.1, SAMPLES)) / STEP_MPA)
            station.feed(86400 * day, STEP_MPA * steps, name).stop_waiting(name)
        if not restarts:
            station.events += station.engine.take_changes().events
        elif day % 9 == 0 or day == days[-1]:
            station.restart()
    events = (event for event in station.events if event.kind != "traffic_change")
    return [(e.subject, e.action, (e.time_ns - START_NS) // (86400 * 10**9)) for e in events]


def debonding(name, day):
    return 1 if name != "S" else min(1, 1 - 0.005 * (day - 20))


@pytest.mark.parametrize("names", ["SB", "SBC", "SBCE"])
def test_a_gauge_that_slowly_loses_its_bond_is_named(names):
    ((subject, action, day),) = live(bridge(names), range(75), debonding, restarts=names == "SB")
    assert (subject, action) == ("S", "raised")
    assert 0.1 < 1 - debonding("S", day) < 0.25


def test_growing_traffic_a_closure_and_one_odd_day_raise_nothing():
    def traffic(day):
        return 0 if 60 < day < 80 else 1 + day / 200

    def gain(name, day):
        return 0.3 if (name, day) == ("B", 30) else 1

    assert live(bridge(), range(200), gain, traffic, restarts=False) == []


def test_a_gauge_that_gains_load_is_named():
    station = bridge()
    assert live(station, range(30), lambda name, day: 1.4 if name == "C" and day > 18 else 1)[0][0] == "C"
    assert "more under traffic" in station.alerts()[0]["text"]


def test_load_that_moves_from_one_gauge_to_another_is_a_structural_change():
    station = bridge()
    live(station, range(30), lambda name, day: {"S": 0.6, "B": 1.3}.get(name, 1) if day > 18 else 1)
    (alert,) = station.alerts("structural_change")
    assert (alert["subject"], alert["figures"]["neighbour"]) == ("S", "B")


def test_a_long_row_of_gauges_has_a_status_while_samples_are_held():
    station = bridge(["S", *map(str, range(200))]).feed(0, [0, 1, 0]).feed(150, [0, 1])
    assert station.engine.sources.holds_data
    assert station.channel["samples"] == 5


def test_a_new_gauge_clears_the_alert_and_gets_its_own_reference():
    station = Bench(**settings())
    live(station, range(25), lambda name, day: 0.5 if name == "S" and day > 12 else 1)
    assert any("too good" in note for note in station.detail["notes"])
    station.give("replace-gauge", channel="S")
    story = live(station, range(25, 55), lambda name, day: 1.5 if name == "S" else 1)
    assert [event[:2] for event in story] == [("S", "raised"), ("S", "cleared")]


def test_another_setting_does_not_forgive_a_lost_bond():
    def gain(name, day):
        return 0.5 if name == "S" and day > 12 else 1

    station = bridge()
    live(station, range(25), gain)
    station.restart(**settings(channel="gate_mpa = 0.5"))
    assert [event[:2] for event in live(station, range(25, 50), gain)] == [("S", "raised")]


def test_a_spike_that_passes_does_not_clear_a_lost_bond():
    station = bridge()
    live(station, range(25), lambda name, day: 0.5 if name == "S" and day > 12 else 1)
    station.feed(25 * 86400, [0, 9999, *[0, 1] * 40]).stop_waiting()
    assert "less under traffic" in station.alerts()[0]["text"]
    assert station.story("sensor_fault") == [("raised", "warning")] * 3


def test_it_can_be_turned_off():
    assert live(bridge("SBC", "neighbours = []"), range(75), debonding, restarts=False) == []
