"""The baseline under gaps, jams and temperature, and the faults that only time or a neighbour gives away."""

import numpy as np
import pytest

from tests.engine.gauges import (
    RATE_HZ,
    assert_no_framing_matters,
    crossing,
    fed,
    load,
    raised,
    seconds,
    station_of,
    traffic,
)

TIMES_S = seconds(1800)
TRAFFIC = traffic(TIMES_S)
CREEP = np.interp(TIMES_S, [300, 540, 700, 1000], [0, 170, 170, 30])
SURGE = crossing(TIMES_S, 402, 0.2, 300)
DRIFT = ["", "remove_drift = true"]


def peaks_mpa(station):
    station.finish()
    return [
        round(one.value, -1) for one in station.events if (one.kind, one.action) == ("overstress", "raised")
    ]


def without(stress, start_s, end_s):
    return np.where((start_s <= TIMES_S) & (end_s > TIMES_S), np.nan, stress)


@pytest.mark.parametrize("start_s", [201.5, 150, 0])
@pytest.mark.parametrize(("at_s", "mpa", "peaks"), [(322, 160, [160]), (222, -160, [160]), (222, -48, [])])
def test_a_gap_that_ends_under_a_truck_neither_hides_nor_invents_an_overstress(start_s, at_s, mpa, peaks):
    stress = TRAFFIC + crossing(TIMES_S, 200, 8, 80) + crossing(TIMES_S, at_s, 5, mpa)
    assert peaks_mpa(fed(S=without(stress, start_s, 204))) == peaks


@pytest.mark.parametrize("start_s", [201.5, 150])
def test_nor_does_a_load_the_other_way_right_behind_that_truck(start_s):
    stress = TRAFFIC + crossing(TIMES_S, 200, 8, 80) + crossing(TIMES_S, 208, 8, -48)
    assert peaks_mpa(fed(S=without(stress, start_s, 204))) == []


@pytest.mark.parametrize("start_s", [199, 150, 0])
def test_an_overload_that_is_half_way_on_when_a_gap_ends_is_seen_whole(start_s):
    assert peaks_mpa(fed(S=without(TRAFFIC + crossing(TIMES_S, 200, 8, 160), start_s, 201.8))) == [160]


@pytest.mark.parametrize("channel", DRIFT)
def test_a_record_that_starts_under_a_truck_counts_no_more_than_it_saw(channel):
    stress = (TRAFFIC + crossing(TIMES_S, -4, 8, 80))[: 900 * RATE_HZ]
    assert fed(channel, S=stress).channel["max_range_mpa"] == pytest.approx(np.ptp(stress), abs=0.5)


def test_a_zero_that_moves_in_an_outage_is_no_overstress():
    stress = TRAFFIC + 200 * (TIMES_S > 450) + crossing(TIMES_S, 522, 5, 160)
    assert peaks_mpa(fed(S=without(stress, 400, 500))) == [160]


@pytest.mark.parametrize("channel", DRIFT)
@pytest.mark.parametrize("minutes", [8, 30])
def test_a_jam_is_an_overstress_and_leaves_the_baseline_where_it_was(minutes, channel):
    times_s, ends_s = seconds(6000), 600 + 60 * np.array([0, minutes, minutes + 15, minutes + 30])
    stress = np.interp(times_s, ends_s, [0, 170, 170, 0]) + np.random.default_rng(0).normal(
        0, 0.1, len(times_s)
    )
    station = fed(channel, S=stress + crossing(times_s, ends_s[-1] + 120, 5, 130)).finish()
    assert raised(station) == ["standing_overstress", "overstressed"]
    assert [one.value for one in station.events[1::2]] == pytest.approx([170, 130], abs=3)
    assert station.channel["max_range_mpa"] == pytest.approx(170, abs=2)


@pytest.mark.parametrize("gap_s", [3, 120])
def test_a_gap_in_a_jam_does_not_hide_it(gap_s):
    stress = TRAFFIC + np.interp(TIMES_S, [300, 1200], [0, 150])
    assert fed(S=without(stress, 700, 700 + gap_s)).finish().story("overstress") == [("raised", "critical")]


@pytest.mark.parametrize("channel", DRIFT)
def test_a_large_daily_swing_and_a_shower_raise_nothing(channel):
    times_s = seconds(43_200)
    shower = np.interp(times_s, [30_000, 30_600, 34_000], [0, -20, 0])
    assert (
        raised(fed(channel, S=traffic(times_s) - 100 * np.cos(times_s * np.pi / 43_200) + shower).finish())
        == []
    )


@pytest.mark.parametrize("channel", DRIFT)
@pytest.mark.parametrize(("sign", "others"), [(-1, {}), (-1, {"N": TRAFFIC}), (1, {"N": TRAFFIC})])
def test_a_creep_is_a_fault_and_the_trucks_on_it_are_counted(sign, others, channel):
    station = fed(channel, S=TRAFFIC + sign * CREEP, **others).finish()
    assert raised(station) == ["creeping", "possible_overstress"]
    assert load(station) == pytest.approx(load(fed(S=TRAFFIC)), rel=0.015)


@pytest.mark.parametrize(
    ("sign", "others"),
    [
        (1, {}),
        (1, {"N": TRAFFIC + CREEP / 5}),
        (-1, {"N": TRAFFIC + CREEP / 5}),
        (1, {"N": without(TRAFFIC, 290, 1800)}),
    ],
)
def test_what_a_neighbour_sees_too_or_nobody_can_deny_is_a_load(sign, others):
    stress = TRAFFIC + sign * CREEP
    station = fed(S=stress, **others).finish()
    assert station.story("overstress")[0] == ("raised", "critical")
    assert station.channel["max_range_mpa"] == pytest.approx(np.ptp(stress))


@pytest.mark.parametrize(
    ("sign", "others", "codes"),
    [
        (1, {"N": TRAFFIC}, ["surge", "possible_overstress"]),
        (-1, {}, ["surge", "possible_overstress"]),
        (1, {"N": TRAFFIC + SURGE / 3}, ["overstressed"]),
        (1, {"N": without(TRAFFIC, 395, 410)}, ["overstressed"]),
        (1, {}, ["overstressed"]),
    ],
)
def test_an_even_lone_pulse_is_a_load_unless_there_is_evidence_against_it(sign, others, codes):
    station = fed(S=TRAFFIC + sign * SURGE, **others).finish()
    assert raised(station) == codes
    assert (station.channel["max_range_mpa"] < 30) == ("surge" in codes)


def test_a_neighbour_that_has_stopped_holds_up_an_overstress_for_a_minute_at_most():
    station = station_of(dict.fromkeys("SN")).feed(0, TRAFFIC[: 300 * RATE_HZ], "N")
    for second in range(470):
        station.feed(second, (TRAFFIC + SURGE)[second * RATE_HZ : (second + 1) * RATE_HZ])
    assert raised(station) == ["overstressed"]


def test_short_frames_that_wait_for_a_verdict_are_held_in_few_blocks():
    stress, station = (TRAFFIC - CREEP)[: 370 * RATE_HZ], fed(S=TRAFFIC[: 290 * RATE_HZ])
    for first in range(290 * RATE_HZ, len(stress), 4):
        station.feed(first / RATE_HZ, stress[first : first + 4])
    held = station.engine.sources.channels["S"].held
    assert sum(len(block.values) for block in held) > 500 * len(held) > 0
    assert station.channel == fed(S=stress).channel


def test_no_framing_or_restart_matters():
    assert_no_framing_matters(
        S=without(TRAFFIC + CREEP + np.roll(SURGE, -300 * RATE_HZ), 610, 613), N=TRAFFIC
    )
