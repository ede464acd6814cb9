"""A detail has one source at any instant: its gauge, or else the virtual gauge."""

import copy
import math
from dataclasses import replace

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS
from spanwatch.engine.stream.frames import Frame
from tests.girders import Site, deliver, girder_toml
from tests.stations import START_NS, Bench, truck

pytestmark = pytest.mark.slow

SITE = Site(error=0, stress=(1.25,), clock_offset_s=4, trucks_per_day=2000)
MESSAGES = SITE.messages(range(4))
FIRST_TRUCK_S, *_, LAST_TRUCK_S = (at_s for at_s, what in MESSAGES if sum(getattr(what, "axles_kn", [])) > 62)


def station(**settings):
    return Bench(girder_toml, gauges=1, girders=1, **settings)


def frames(from_s, until_s):
    return [one for one in MESSAGES if isinstance(one[1], Frame) and from_s <= one[0] < until_s]


def without_the_gauge(*outages):
    return [
        (at_s, what)
        for at_s, what in MESSAGES
        if not (isinstance(what, Frame) and any(start <= at_s < end for start, end in outages))
    ]


def observed_s(document):
    return (
        document["channels"]["S1"]["observed_seconds"] + document["effects"]["G1 for S1"]["observed_seconds"]
    )


@pytest.fixture(scope="module")
def whole():
    return deliver(station(), MESSAGES).finish().status


@pytest.mark.parametrize(
    "outages",
    [
        [(5000, 11000)],
        [(5000, math.inf)],
        [(0, 6000)],
        [(at_s, at_s + 70) for at_s in range(3000, 14000, 400)],
    ],
    ids=["in the middle", "to the end", "from the start", "short ones"],
)
def test_the_virtual_gauge_gives_exactly_the_trucks_that_the_gauge_missed(whole, outages):
    bench, messages = station(), without_the_gauge(*outages)
    for part in np.array_split(np.arange(len(messages)), 9):
        deliver(bench, [messages[number] for number in part]).restart()
    document = bench.finish().status
    detail = document["details"]["D1"]
    assert detail["damage"] == pytest.approx(whole["details"]["D1"]["damage"], rel=0.02)
    assert LAST_TRUCK_S - FIRST_TRUCK_S - 20 < observed_s(document) < 4 * 3600 + 20
    assert 0.1 < detail["virtual_share"] < 0.8
    assert "has stood in" in " ".join(detail["notes"])


def test_a_gauge_that_never_sends_leaves_the_virtual_gauge_alone():
    details = deliver(station(), without_the_gauge((0, math.inf))).finish().status["details"]
    assert (details["D1"]["damage"], details["D1"]["stress_cov"]) == (
        pytest.approx(details["V1"]["damage"]),
        0.10,
    )


def test_a_working_gauge_is_never_stood_in_for():
    bench = station()
    for number, message in enumerate(MESSAGES[:900]):
        deliver(bench, [message])
        assert number < 100 or number % 7 or bench.status["details"]["D1"]["virtual_share"] == 0


@pytest.mark.parametrize(("sent_from_s", "least"), [(5000, 0.99), (8000, 0.8)])
def test_a_backlog_of_the_gauge_is_not_counted_twice(whole, sent_from_s, least):
    bench = deliver(station(), [one for one in without_the_gauge((5000, math.inf)) if one[0] < 12000])
    assert bench.status["details"]["D1"]["virtual_share"] > 0.4
    for frame in frames(sent_from_s, 12000):
        deliver(bench, [frame]).commit()
    document = deliver(bench, [one for one in MESSAGES if one[0] >= 12000]).finish().status
    assert least < document["details"]["D1"]["damage"] / whole["details"]["D1"]["damage"] < 1.005
    assert observed_s(document) <= 4 * 3600
    bench.restart()
    assert bench.status == document


def test_a_truck_that_comes_late_in_an_outage_counts():
    messages = without_the_gauge((5000, math.inf))
    number = max(
        range(1100, len(messages) - 50), key=lambda number: sum(getattr(messages[number][1], "axles_kn", []))
    )
    in_order, late = deliver(station(), messages[:number]), station()
    late.engine = copy.deepcopy(in_order.engine)
    deliver(in_order, messages[number:]).finish()
    deliver(late, [*messages[number + 1 :], messages[number]]).finish()
    assert late.status["details"]["D1"]["damage"] == pytest.approx(
        in_order.status["details"]["D1"]["damage"], rel=1e-3
    )


def test_an_estimate_stands_in_for_a_silent_gauge_and_calibrates_nothing():
    sound = [one for one in without_the_gauge((3000, 5000)) if one[0] < 5500]
    trucks = [number for number, (_, what) in enumerate(sound) if sum(getattr(what, "axles_kn", [])) > 62]
    garbled = list(sound)
    for number in trucks[3::4]:
        at_s, record = sound[number]
        garbled[number] = at_s, record._replace(axles_kn=[900, *record.axles_kn[1:]])
    one, other = (deliver(station(), messages).finish().status["effects"] for messages in (sound, garbled))
    assert other["G1 for S1"]["cycles"] >= one["G1 for S1"]["cycles"]
    assert other["G1"]["calibration"]["pairs"] < 0.8 * one["G1"]["calibration"]["pairs"]
    assert other["G1"]["calibration"]["ratio"] == pytest.approx(1.25, rel=0.01)


def test_the_stand_in_raises_overstress_and_a_repair_forgets_its_damage():
    bench = deliver(station(detail="overstress_mpa = 30"), without_the_gauge((0, math.inf))[:600]).finish()
    assert "D1" in [event.subject for event in bench.events if event.kind == "overstress"]
    bench.give("repair-detail", START_NS + 9 * HOUR_NS, detail="D1")
    assert bench.status["details"]["D1"]["damage"] == 0 < bench.status["details"]["V1"]["damage"]


def test_the_quiet_time_of_a_triggered_gauge_is_its_own(whole):
    loud = [
        (at_s, what)
        for at_s, what in MESSAGES
        if not isinstance(what, Frame) or np.ptp(what.channels["S1"]) > 3 or at_s < 11
    ]
    document = deliver(station(station='recording = "triggered"'), loud).finish().status
    assert document["details"]["D1"]["virtual_share"] < 1e-5
    assert document["effects"]["G1"]["factor"] == pytest.approx(1.25, rel=0.01)


def test_a_gauge_with_a_slow_clock_is_reported_and_not_stood_in_for():
    site = Site(clock_offset_s=-3 * 3600, stress=(1.25,))
    document = deliver(station(), site.messages(range(4))).status
    assert (
        document["effects"]["G1 for S1"]["cycles"] <= 2
    )  # the status counts the last truck, which still waits
    assert "not found in the signal" in document["alerts"][0]["text"]


def test_a_far_scale_and_wild_records_give_no_hour_back():
    site = replace(SITE, distance_m=400)
    messages = [
        (at_s, what)
        for at_s, what in site.messages(range(2))
        if not isinstance(what, Frame) or at_s % 900 < 400
    ]
    messages += [(at_s, truck(at_s, spacings_m=(9000,), speed_kmh=1.0)) for at_s in range(1000, 7000, 900)]
    document = (
        deliver(station(lane="distance_m = 400"), sorted(messages, key=lambda one: one[0])).finish().status
    )
    assert observed_s(document) == pytest.approx(7200, abs=200)


def test_a_dead_triggered_gauge_does_not_hold_up_the_other():
    site = Site()
    sound, dying = (Bench(girder_toml, girders=2, station='recording = "triggered"') for _ in range(2))
    site.replay(sound.engine, range(6))
    for at_s, what in site.messages(range(6)):
        if isinstance(what, Frame):
            dying.engine.sources.feed(
                Frame(what.time_ns, {"S2": what.channels["S2"]}) if at_s > 3600 else what
            )
        elif sum(what.axles_kn) > 62:  # light vehicles are not paired, and only take time
            dying.weigh(what)
    assert sound.alerts("calibration") == dying.alerts("calibration") == []
    sound_pairs, pairs = (bench.status["effects"]["G2"]["calibration"]["pairs"] for bench in (sound, dying))
    assert pairs > sound_pairs - 200 > 300


def test_a_backlog_takes_the_place_of_the_stand_in_long_after(whole):
    bench = deliver(station(), without_the_gauge((5000, 11000))).finish()
    assert bench.status["details"]["D1"]["virtual_share"] > 0.3
    document = deliver(bench, frames(5000, 11000)[::-1]).finish().status
    assert document["details"]["D1"]["virtual_share"] < 1e-3
    assert document["details"]["D1"]["damage"] == pytest.approx(whole["details"]["D1"]["damage"], rel=0.01)
    assert observed_s(document) == pytest.approx(observed_s(whole), abs=10)
