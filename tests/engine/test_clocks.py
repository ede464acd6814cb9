"""Sensors and stations whose clocks are wrong."""

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.engine.silence import SilenceWatch
from tests.stations import START_NS, Bench

TO_1970_S, TO_2099_S, DAY_S = (
    -START_NS // SECOND_NS,
    (from_iso("2099-01-01T00:00Z") - START_NS) // SECOND_NS,
    86400,
)
STRESS = np.random.default_rng(0).normal(0, 10, (2000, 10))


def send(station, seconds, off_s=0, station_off_s=0, boot=None, booted_s=0):
    """One frame a second, with the sensor's clock and the station's each off by so much."""
    for second in seconds:
        received_ns = START_NS + (second + station_off_s) * SECOND_NS
        index = 10 * (second - booted_s)
        station.feed(second + off_s, STRESS[second], received_ns=received_ns, boot=boot, index=index)
    return station


def accounted(station):
    keys = ("samples", "late_samples", "rejected_samples", "duplicates")
    return [station.channel[key] for key in keys]


@pytest.mark.parametrize("station_off_s", [0, TO_1970_S])
@pytest.mark.parametrize("off_s", [TO_1970_S, TO_2099_S])
@pytest.mark.parametrize("wild", [1, 100])
def test_wild_times_are_reported_and_block_nothing(wild, off_s, station_off_s):
    station = send(Bench(), range(50), 0, station_off_s)
    send(station, range(50, 50 + wild), off_s, station_off_s).stop_waiting()
    assert "clock" in station.alerts()[0]["text"]
    send(station, range(50 + wild, 900), 0, station_off_s)
    assert accounted(station) == [9000 - 10 * wild, 0, 10 * wild, 0]
    assert (station.channel["gaps"], station.channel["last_data"]) == (1, "2026-03-01T00:15:00.000Z")
    assert not station.alerts()


@pytest.mark.parametrize("off_s", [TO_1970_S, TO_2099_S, 5 * 365 * DAY_S])
def test_a_wild_start_blocks_nothing_and_ages_nothing(off_s):
    station = send(send(Bench(), range(30), off_s), range(30, 100))
    assert station.channel["samples"] >= 700
    assert station.channel["last_data"] == "2026-03-01T00:01:40.000Z"
    assert abs(station.engine.sources.channels["S"].state.counting.first_ns - START_NS) <= 30 * SECOND_NS


@pytest.mark.parametrize("off_s", [3600, 20 * DAY_S, 365 * DAY_S])
@pytest.mark.parametrize("wrong", [2, 60])
def test_a_clock_that_leaps_ahead_and_is_corrected_loses_nothing(wrong, off_s):
    station = send(send(Bench(), range(50)), range(50, 50 + wrong), off_s)
    station.stop_waiting()
    station.restart()
    send(station, range(50 + wrong, 200))
    assert accounted(station) == [2000, 0, 0, 0]
    assert station.channel["last_data"] == "2026-03-01T00:03:20.000Z"
    assert "went back" in station.alerts()[0]["text"]
    send(station, range(50, 50 + wrong), off_s)  # as after a crash
    assert station.channel["samples"] == 2000


def test_a_gap_that_is_filled_late_counts_nothing_twice():
    station = send(Bench(), [*range(50), *range(300, 320), *range(50, 400)])
    assert station.channel["samples"] == 4000
    assert send(station, range(400)).channel["samples"] == 4000


def test_old_data_between_live_frames_is_late():
    station = send(Bench(), [*range(50), *range(300, 320)])
    for second in range(20):
        send(station, [50 + second, 320 + second])
    assert accounted(station) == [900, 200, 0, 0]


def test_a_lone_frame_an_hour_ahead_is_not_counted_when_its_time_comes():
    station = send(Bench(), range(20)).feed(1500, [900] * 10)
    assert send(station, range(20, 2000)).channel["max_range_mpa"] == np.ptp(STRESS)
    assert accounted(station) == [20_000, 0, 10, 0]


def test_a_clock_that_steps_back_loses_the_overlap_aloud_and_joins_no_cycle():
    station = send(send(Bench(), range(100)), range(100, 200), -40)
    assert accounted(station) == [1600, 400, 0, 0]
    assert (station.channel["gaps"], "40.0 s of new samples" in station.alerts()[0]["text"]) == (1, True)


def test_a_clock_that_stays_behind_is_told_and_can_be_accepted():
    station = send(Bench(), range(100), DAY_S, DAY_S)
    watch = SilenceWatch(station.engine, 0)
    for second in range(100, 500):
        send(station, [second], 0, DAY_S)
        watch.tick(second, START_NS, connected=True)
    assert station.alerts("silent")
    station.give("reset-clock", channel="S")
    assert send(station, range(500, 600), 0, DAY_S).channel["samples"] == 2000


@pytest.mark.parametrize("off_s", [-3600, TO_1970_S, TO_2099_S])
def test_with_boot_and_index_a_reboot_is_counted_whatever_its_clock_and_follows_it_once_set(off_s):
    station = send(Bench(), range(50), boot="a")
    send(station, range(400, 450), off_s, boot="b", booted_s=400)
    send(station, range(450, 500), boot="b", booted_s=400)
    assert accounted(station) == [1500, 0, 0, 0]
    assert (station.channel["gaps"], station.channel["last_data"]) == (1, "2026-03-01T00:08:20.000Z")


@pytest.mark.parametrize("off_s", [TO_1970_S, TO_2099_S])
def test_a_first_boot_without_a_clock_at_a_station_without_one(off_s):
    station = send(Bench(), range(50), off_s, TO_1970_S, boot="a")
    send(station, range(50, 100), 0, TO_1970_S, boot="a")
    assert (station.channel["samples"], station.channel["last_data"]) == (1000, "2026-03-01T00:01:40.000Z")


def test_a_triggered_recording_keeps_its_quiet_time_on_a_clock_that_counts_from_1970():
    station = Bench(station='recording = "triggered"').feed(0, STRESS[0], boot="a")
    for hour in range(1, 25):
        station.feed(TO_1970_S + 3600 * hour, STRESS[hour], boot="b", index=10 * (hour - 1))
    assert station.channel["observed_seconds"] == pytest.approx(23 * 3600, abs=3)
    assert "started with its clock at 1970" in station.finish().events[0].text


def test_a_clock_that_is_set_beside_a_missing_sample_adds_no_observed_time():
    station = Bench(station='recording = "triggered"').feed(TO_1970_S, [0, 5, np.nan], boot="a")
    assert station.feed(0, [0, 5], boot="a", index=3).channel["observed_seconds"] == pytest.approx(0.5)


def test_a_channel_in_the_future_ages_no_other():
    station = Bench(
        station='recording = "sample"\nrepeats_per_day = 9\nopened = 2020-01-01',
        more='[[channel]]\nname = "T"\nrate_hz = 1\nunit = "degC"',
    )
    before = send(station, range(50)).detail
    station.feed(9 * 365 * DAY_S, [5] * 20, "T", received_ns=START_NS)
    assert station.detail == before
    assert "ahead of the station's clock" in station.status["channels"]["T"]["notes"][0]


def test_a_reset_clock_still_knows_a_repeat_by_its_index():
    station = send(Bench(), range(50), boot="a")
    station.give("reset-clock", channel="S")
    assert accounted(send(station, range(20, 70), boot="a")) == [700, 0, 0, 300]


@pytest.mark.slow
def test_a_wrong_time_prunes_no_history():
    station = Bench(rate_hz=1 / 900)
    for day in range(20):
        station.feed(DAY_S * day, [0, 50] * 48)
    before = station.rows("SELECT * FROM periods WHERE span = 'hour'")
    for off_s in (TO_2099_S, 400 * DAY_S):
        for part in range(8):
            station.feed(off_s + part * 7200, [0, 50] * 4)
    assert station.finish().rows("SELECT * FROM periods WHERE span = 'hour'")[: len(before)] == before


def test_a_streams_first_frames_are_put_in_order():
    assert accounted(send(Bench(), [2, 1, 0, *range(3, 30)])) == [300, 0, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_whatever_the_clock_does_each_sample_is_accounted_for_and_counted_at_most_once(seed):
    rng, station, sent, second = np.random.default_rng(seed), Bench(), [], 0
    while second < 1500:
        seconds = range(second, second := second + int(rng.integers(1, 120)))
        sent.append((seconds, int(rng.choice([0, 0, 0, 0, -30, 500, 7200, 9 * DAY_S, TO_1970_S, TO_2099_S]))))
        send(station, *sent[-1])
        if rng.random() < 0.3:
            station.stop_waiting()
            station.restart()
    assert sum(accounted(station.finish())) == 10 * second
    for seconds, off_s in sent:
        send(station, seconds, off_s)
    distinct_times = {second + off_s for seconds, off_s in sent for second in seconds}
    assert station.finish().channel["samples"] <= 10 * len(distinct_times)
