"""Late samples fill their gap. The truth is the unbroken record, as the `rainflow` package counts it."""

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, iso
from tests.signals import Bridge, Truck, random_trucks
from tests.stations import START_NS, Bench, oracle

RATE_HZ, DAY_S = 10, 86400
SETTINGS = {
    "channel": "gate_mpa = 2",
    "detail": "overstress_mpa = 100",
    "curve": "{range_mpa = 71, slopes = [3]}",
}
FIGURES = "samples", "gaps", "late_samples", "rejected_samples"


def traffic(seed, seconds=1800, overload_s=750.0):
    rng = np.random.default_rng(seed)
    trucks = [*random_trucks(3000, seconds, rng), Truck(overload_s, 1500, 8.0)]
    return Bridge().stress_mpa(trucks, seconds, RATE_HZ, rng) - 300


def cubes(stress):
    ranges, counts = oracle(stress, 2)
    return float(counts @ ranges**3)


def damage_share(station, stress):
    return station.detail["damage"] * 2e6 * 71**3 / cubes(stress)


def send(station, stress, frames, size=50, start_s=0, boot=None, rng=None):
    """Send frames by their numbers. With `rng`, the service commits, sorts and restarts at random."""
    for number in map(int, frames):
        values = stress[number * size :][:size]
        station.feed(start_s + number * size / RATE_HZ, values, boot=boot, index=number * size)
        if rng and rng.random() < 0.03:
            station.sort_late()
            station.restart()
    return station


def figures(station):
    return [station.channel[key] for key in FIGURES]


ORDERS = {
    "oldest first": lambda hole, after, rng: [*after[:20], *hole, *after[20:]],
    "newest first": lambda hole, after, rng: [*hole[::-1], *after],
    "between live frames": lambda hole, after, rng: [
        *(frame for pair in zip(after, hole, strict=False) for frame in pair),
        *after[len(hole) :],
    ],
    "shuffled": lambda hole, after, rng: [*after, *rng.permutation(hole).tolist()],
    "all shuffled": lambda hole, after, rng: rng.permutation([*hole, *after]).tolist(),
}


@pytest.mark.parametrize("boot", [None, "a"])
@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_a_gap_filled_in_any_order_gives_the_unbroken_record_once(seed, order, boot):
    rng = np.random.default_rng(seed)
    stress = traffic(seed, overload_s=[750, 478.5, 1077][seed])  # within the gap, and across each end
    frames = [*range(96), *ORDERS[order](list(range(96, 216)), list(range(216, 360)), rng)]
    station = send(Bench(**SETTINGS), stress, frames, boot=boot, rng=rng).finish()
    assert figures(station) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)
    assert station.channel["max_range_mpa"] == pytest.approx(np.ptp(stress), rel=0.01)
    assert station.rows("SELECT * FROM gaps") == []
    assert ("raised", "critical") in station.story("overstress")
    assert station.story("sensor_fault") == station.alerts("overstress") == []
    before, events = station.detail, len(station.events)
    send(station, stress, frames, boot=boot, rng=rng).finish()
    assert (station.detail, len(station.events), figures(station)) == (before, events, [len(stress), 0, 0, 0])
    assert station.channel["duplicates"] == len(stress)


@pytest.mark.parametrize("seconds", [0.3, 1, 2.5])
@pytest.mark.parametrize("at_s", [750.5, 752, 753.5])
def test_a_short_hole_under_the_largest_load_is_mended(at_s, seconds):
    stress, start, end = traffic(3), round(at_s * RATE_HZ), round((at_s + seconds) * RATE_HZ)
    station = Bench(**SETTINGS).feed(0, stress[:start]).feed(end / RATE_HZ, stress[end:]).finish()
    station.feed(at_s, stress[start:end]).finish()
    assert figures(station) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.002)
    assert station.rows("SELECT round(total(quiet_s), 6) FROM periods") == [(0,)]


def test_a_part_of_a_gap_leaves_the_rest_on_record():
    stress = traffic(4)
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360), *range(120, 130)]).finish()
    assert figures(station)[:2] == [250 * 50, 2]
    assert station.rows("SELECT substr(start, 15, 5), substr(end, 15, 5), missing_s FROM gaps") == [
        ("08:00", "10:00", 120),
        ("10:50", "18:00", 430),
    ]


@pytest.mark.parametrize("last_mpa", [-1.0, 1.0])
def test_a_load_before_two_gaps_counts_once_when_the_second_is_filled_in_the_next_hour(last_mpa):
    stress = np.zeros(3000)
    stress[100:200], stress[1200:], stress[2900:] = 80 * np.hanning(100), 0.1, last_mpa + 3 * np.hanning(100)
    station = Bench(**SETTINGS | {"channel": "gate_mpa = 2\nscreen = false"})
    send(station, stress, [*range(10), *range(20, 40), *range(50, 60)], start_s=3450).finish()
    for gap in (range(10, 20), range(40, 50)):
        send(station, stress, gap, start_s=3450).finish()
    assert damage_share(station, stress) == pytest.approx(1, abs=0.02)


def test_a_truck_that_still_crosses_when_its_gap_is_filled_is_not_cut_in_two():
    stress, station = np.zeros(1000), Bench(**SETTINGS)
    stress[400:800] = 80 * np.hanning(400)
    send(station, stress, [*range(9), 10]).finish()
    send(send(station, stress, [9]).finish(), stress, range(11, 20)).finish()
    assert damage_share(station, stress) == pytest.approx(1, abs=0.001)


def test_late_samples_count_into_their_own_hours_a_hundred_days_later():
    stress, whole, late = traffic(5, 60, 20), Bench(**SETTINGS), Bench(**SETTINGS)
    for day in range(100):  # a day's hours are kept for 90
        for station in (whole, late) if day != 1 else (whole,):
            station.feed(day * DAY_S, stress * (1 + day % 3) / 4)
    send(late.finish(), stress / 2, range(11, -1, -1), start_s=DAY_S).finish()
    assert figures(late) == figures(whole.finish())
    assert late.detail["damage"] == pytest.approx(whole.detail["damage"], rel=1e-4)
    for span, count in (("day", 99), ("month", 4), ("hour", 90 * 24)):
        rows = f"SELECT start, samples, gaps + pauses FROM periods WHERE span = '{span}' ORDER BY start"
        assert (late.rows(rows), len(late.rows(rows))) == (whole.rows(rows), count)


def test_a_late_overstress_is_dated_when_it_happened_and_lingers_from_when_it_came():
    stress = traffic(6)
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360)])
    station.feed(30 * DAY_S, stress[:600]).finish()
    send(station, stress, range(96, 216)).finish()
    raised = next(event for event in station.events if event.kind == "overstress")
    assert (iso(raised.time_ns)[:16], raised.value) == (
        "2026-03-01T00:12",
        pytest.approx(np.ptp(stress), rel=0.03),
    )
    assert "recent_overstress" in [reason["code"] for reason in station.status["verdict"]["reasons"]]
    assert station.rows("SELECT substr(time, 1, 16) FROM traces WHERE reason = 'overstress'") == [
        ("2026-03-01T00:12",)
    ]


def test_the_past_does_not_clear_an_overstress_of_the_present():
    stress = traffic(7, overload_s=750) + traffic(8, overload_s=1790) + 300
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360)]).finish()
    send(station, stress, range(96, 216)).finish()
    assert station.story("overstress") == [("raised", "critical")] * 2


def test_late_samples_are_screened_and_rejected_ones_stay_a_gap():
    stress = traffic(9)
    faulty = stress.copy()
    faulty[6000:6040] = faulty[2000:2040] = 9999
    station = send(Bench(**SETTINGS), faulty, [*range(96), *range(216, 360), *range(96, 216)]).finish()
    assert figures(station) == [len(stress) - 80, 2, 0, 80]
    assert station.channel["max_range_mpa"] == pytest.approx(np.ptp(stress))
    assert not station.alerts()
    assert figures(send(station, stress, [40, 120]).finish())[:2] == [len(stress) - 80, 2]


def test_a_run_of_nulls_is_filled_too():
    stress = traffic(10)
    station = send(Bench(**SETTINGS), np.where((np.arange(18000) // 3333) == 2, np.nan, stress), range(360))
    send(station.finish(), stress, range(130, 210)).finish()
    assert figures(station) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)


def test_a_maintenance_within_an_outage_stays_a_gap():
    stress = traffic(11)
    station = send(Bench(**SETTINGS), stress, range(96)).finish()
    station.give("maintenance", START_NS + 720 * SECOND_NS, hours=1 / 60)
    send(station, stress, [*range(216, 360), *range(96, 216)]).finish()
    assert figures(station)[:3] == [len(stress) - 600, 1, 600]
    assert station.story("overstress") == []
    assert station.rows("SELECT substr(start, 15, 5), missing_s FROM gaps") == [("12:00", 60)]


def test_a_gap_in_which_the_gauge_was_replaced_takes_nothing():
    stress = traffic(12)
    station = send(Bench(**SETTINGS), stress, range(96)).finish()
    station.give("replace-gauge", channel="S")
    send(station, stress, [*range(216, 360), *range(96, 216)]).finish()
    assert figures(station)[:3] == [240 * 50, 1, 120 * 50]
    assert "left out" in station.channel["notes"][0]


def test_a_gap_is_filled_with_the_settings_of_its_time():
    stress = traffic(13)
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360)]).finish()
    station.restart(**SETTINGS | {"channel": "gate_mpa = 2\nscale = 3"})
    send(station, stress, range(96, 216)).finish()
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)


def test_what_belongs_to_an_excluded_hour_is_excluded_with_it():
    stress = traffic(14, 5400)
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 1080)]).finish()
    station.give("exclude", **{"from": "2026-03-01T00:00Z", "to": "2026-03-01T01:00Z"})
    assert send(station, stress, range(96, 216)).finish().channel["samples"] == 18000
    station.give("exclude", **{"from": "2026-03-01T00:00Z", "to": "2026-03-01T01:00Z", "undo": True})
    assert figures(station.finish())[:2] == [len(stress), 0]


@pytest.mark.parametrize("channel", ["lowpass_hz = 3", "remove_drift = true"])
def test_a_filtered_channel_is_filled_as_it_would_have_been_counted(channel):
    stress = traffic(15, overload_s=478) + np.linspace(0, 3, 18000)
    whole, late = (Bench(**SETTINGS | {"channel": f"gate_mpa = 2\n{channel}"}) for _ in range(2))
    send(whole, stress, range(360)).finish()
    send(late, stress, [*range(96), *range(216, 360), *range(215, 95, -1)]).finish()
    assert late.detail["damage"] == pytest.approx(whole.detail["damage"], rel=0.01)


def test_a_gauge_is_compensated_by_its_thermometers_late_readings():
    degc = 10 + 10 * np.sin(np.arange(18000) / 2000)
    stress, more = traffic(16, overload_s=100), '[[channel]]\nname = "T"\nrate_hz = 10\nunit = "degC"'
    channel = 'gate_mpa = 2\ntemperature_channel = "T"\ntemperature_mpa_per_degc = 8'
    station = Bench(**SETTINGS | {"channel": channel, "more": more})
    for number in [*range(96), *range(216, 360), *range(215, 95, -1)]:
        part = slice(50 * number, 50 * number + 50)
        station.feed(5 * number, degc[part], "T").feed(5 * number, stress[part] + 8 * degc[part])
    assert damage_share(station.finish(), stress) == pytest.approx(1, abs=0.01)
    assert [one["samples"] for one in station.status["channels"].values()] == [18000, 18000]


@pytest.mark.parametrize("boot", [None, "a"])
def test_a_triggered_loggers_backlog_makes_its_outage_observed(boot):
    rng = np.random.default_rng(17)
    times_s = np.sort(rng.choice(2 * DAY_S // 10, 1200, replace=False)) * 10
    records = [
        (at, rng.uniform(20, 60) * np.sin(np.linspace(0, np.pi, 30)), 30 * n) for n, at in enumerate(times_s)
    ]
    whole, late = (Bench(station='recording = "triggered"', **SETTINGS) for _ in range(2))
    for station, order in ((whole, records), (late, [*records[:700], *records[900:]])):
        for at_s, values, index in order:
            station.feed(int(at_s), values, boot=boot, index=index)
        station.finish()
    assert late.channel["gaps"] == 1
    for at_s, values, index in [*records[899:699:-1], *records[600:1000]]:
        late.feed(int(at_s), values, boot=boot, index=index)
    assert figures(late.finish()) == figures(whole)
    assert late.channel["observed_seconds"] == pytest.approx(whole.channel["observed_seconds"], abs=1)
    assert late.detail["damage"] == pytest.approx(whole.detail["damage"], rel=0.002)


def test_a_backlog_from_before_the_first_frame_lengthens_the_record():
    stress = traffic(18)
    station = send(Bench(**SETTINGS), stress, [*range(300, 360), *range(299, -1, -1)]).finish()
    assert figures(station) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)
    assert station.engine.sources.channels["S"].first_ns == START_NS


def test_the_backlog_of_boots_that_are_over_or_were_never_seen_fills_the_gap():
    stress, station = traffic(19), Bench(**SETTINGS)
    for number in [*range(96), *range(216, 300), *range(96, 216), *range(300, 360), *range(360)]:
        boot, first = ("a", 0) if number < 120 else ("b", 120) if number < 200 else ("c", 200)
        station.feed(5 * number, stress[50 * number :][:50], boot=boot, index=50 * (number - first))
    assert figures(station.finish()) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)


def test_jitter_and_other_framing_lose_and_double_nothing():
    rng, stress = np.random.default_rng(20), traffic(20)
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360)])
    for start in [*range(4000, 12000, 70), *range(4500, 11000, 130)]:
        station.feed((start + rng.uniform(-0.2, 0.2)) / RATE_HZ, stress[start : start + 130])
    assert figures(station.finish()) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)


def test_late_samples_wait_for_their_neighbours_but_not_for_long():
    stress, station = traffic(21), Bench(**SETTINGS)
    send(station, stress, [*range(96), *range(216, 360)])
    for number in range(96, 200):
        station.feed(5 * number, stress[50 * number :][:50], received_ns=START_NS + 1800 * SECOND_NS)
    assert station.sort_late(1805).channel["samples"] == 240 * 50
    assert station.sort_late(1815).channel["samples"] == 344 * 50
    assert station.rows("SELECT * FROM late") == []


def test_a_turn_fills_only_so_many_holes():
    stress, station = traffic(22, 700, 100), Bench(**SETTINGS)
    frames = np.arange(len(stress) // 10)
    send(
        station, stress, [*frames[frames % 3 != 1], *frames[frames % 3 == 1]], 10
    ).engine.sources.release_all()
    gaps = station.channel["gaps"]
    assert station.sort_late(10**6).channel["gaps"] == gaps - 200 > 0
    assert figures(station.finish()) == [len(stress), 0, 0, 0]
    assert damage_share(station, stress) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("overload_s", [1075.5, 1077, 1078.5])
def test_an_overload_across_the_gaps_end_is_raised_and_counts_whole_on_a_steep_curve(overload_s):
    stress = traffic(23, overload_s=overload_s)
    station = Bench(**SETTINGS | {"curve": "{range_mpa = 71, slopes = [5]}"})
    send(station, stress, [*range(96), *range(216, 360), *range(96, 216)]).finish()
    ranges, counts = oracle(stress, 2)
    assert station.detail["damage"] * 2e6 * 71**5 == pytest.approx(counts @ ranges**5, rel=0.01)
    assert ("raised", "critical") in station.story("overstress")


def test_a_fracture_in_late_samples_is_a_structural_change_that_stays():
    stress, since_s = traffic(24, overload_s=100), np.arange(18000) / RATE_HZ - 700
    stress -= 230 * (since_s >= 0) * (1 + 0.12 * np.exp(-np.abs(since_s)) * np.sin(2 * np.pi * 3 * since_s))
    station = send(Bench(**SETTINGS), stress, [*range(96), *range(216, 360), *range(96, 216)]).finish()
    assert [(one["kind"], one["time"][11:19]) for one in station.status["alerts"]] == [
        ("structural_change", "00:11:40")
    ]


@pytest.mark.parametrize("seed", range(8))
def test_a_wandering_signal_is_joined_rightly_on_a_steep_curve(seed):
    stress = np.cumsum(np.random.default_rng(seed).normal(0, 0.3, 6000))
    station = Bench(channel="gate_mpa = 2\nscreen = false", curve="{range_mpa = 71, slopes = [5]}")
    send(station, stress, [*range(30), *range(70, 120), *range(30, 70)]).finish()
    ranges, counts = oracle(stress, 2)
    assert station.detail["damage"] * 2e6 * 71**5 == pytest.approx(counts @ ranges**5, rel=0.01)
