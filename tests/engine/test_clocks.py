"""Sensors and stations whose clocks are wrong."""

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, from_iso
from tests.stations import START_NS, Bench, oracle

TO_1970_S, TO_2099_S, DAY_S = (
    -START_NS // SECOND_NS,
    (from_iso("2099-01-01T00:00Z") - START_NS) // SECOND_NS,
    86400,
)
STRESS = np.random.default_rng(0).normal(0, 10, (2000, 10))


def send(station, seconds, off_s=0, station_off_s=0, boot=None, booted_s=0, came_s=None):
    """One frame a second, with the sensor's clock and the station's each off by so much."""
    for second in seconds:
        received_ns = START_NS + ((came_s or second) + station_off_s) * SECOND_NS
        if second % 10 == 0:
            station.sort_late((came_s or second) + station_off_s)
        index = 10 * (second - booted_s)
        station.feed(second + off_s, STRESS[second], received_ns=received_ns, boot=boot, index=index)
    return station


def accounted(station):
    keys = ("samples", "late_samples", "rejected_samples", "duplicates")
    return [station.channel[key] for key in keys]


@pytest.mark.parametrize("station_off_s", [0, TO_1970_S])
@pytest.mark.parametrize("off_s", [TO_1970_S, TO_2099_S])
@pytest.mark.parametrize("wild", [1, 100])
def test_wild_times_are_reported_and_counted_by_their_arrival(wild, off_s, station_off_s):
    station = send(Bench(), range(50), 0, station_off_s)
    send(station, range(50, 50 + wild), off_s, station_off_s).stop_waiting()
    assert "clock" in station.alerts()[0]["text"]
    send(station, range(50 + wild, 900), 0, station_off_s)
    assert accounted(station) == [9000, 0, 0, 0]
    assert (station.channel["gaps"], station.channel["last_data"]) == (0, "2026-03-01T00:15:00.000Z")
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


def test_a_backlog_is_no_fault_of_the_clock():
    station = send(Bench(), [*range(50), *range(1300, 1302)])
    send(station, range(50, 1400), came_s=1400).finish()
    assert (accounted(station), station.story("sensor_fault")) == ([14000, 0, 0, 20], [])


def test_a_lone_frame_an_hour_ahead_is_not_counted_when_its_time_comes():
    station = send(Bench(), range(20)).feed(1500, [900] * 10)
    assert send(station, range(20, 2000)).channel["max_range_mpa"] == np.ptp(STRESS)
    assert accounted(station) == [20_000, 0, 10, 0]


@pytest.mark.parametrize("off_s", [-2, -40, -70, -200, -3600, -400 * DAY_S, TO_1970_S])
@pytest.mark.parametrize("is_queued", [False, True])
def test_a_clock_that_steps_back_loses_nothing_and_doubles_nothing(off_s, is_queued):
    station, came_s = Bench(), 1000 if is_queued else None
    for seconds, clock_s in [(range(300), 0), (range(300, 700), off_s)] * 2:
        send(station, seconds, clock_s, came_s=came_s).finish()
        station.restart()
        came_s = 1000 if seconds[-1] == 699 else came_s
    assert accounted(station) == [7000, 0, 0, 7000]
    if not (is_queued and off_s == -3600):  # which looks like a backlog from before the record
        assert station.channel["cycles"] == oracle(STRESS[:700].ravel())[1].sum()
        assert station.story("sensor_fault") == [("raised", "warning")]


@pytest.mark.parametrize("off_s", [-200, -3600, TO_1970_S])
def test_a_clock_that_is_set_right_again_is_followed(off_s):
    station = send(send(send(Bench(), range(300)), range(300, 500), off_s), range(520, 1300)).finish()
    assert (accounted(station), station.channel["gaps"]) == ([12800, 0, 0, 0], 1)
    assert (station.channel["last_data"], station.alerts()) == ("2026-03-01T00:21:40.000Z", [])


def test_a_logger_that_keeps_restarting_in_1970_keeps_its_outages():
    station = send(Bench(), range(100))
    for start in (200, 600, 1000):
        send(station, range(start, start + 300), TO_1970_S - start)
    assert (accounted(station.finish()), station.channel["gaps"]) == ([10000, 0, 0, 0], 3)
    assert station.channel["last_data"] == "2026-03-01T00:21:40.000Z"


def test_a_backlog_with_fewer_digits_is_still_a_repeat():
    station = send(Bench(), range(300))
    for second in range(310):
        station.feed(
            second,
            [float(f"{value:.3g}") for value in STRESS[second]],
            received_ns=START_NS + 310 * SECOND_NS,
        ).sort_late(310)
    assert (accounted(station.finish()), station.story("sensor_fault")) == ([3100, 0, 0, 3000], [])


def test_a_clock_that_stays_far_behind_can_be_accepted():
    station = send(send(Bench(), range(100), DAY_S, DAY_S), range(100, 200), 0, DAY_S)
    assert station.channel["last_data"] == "2026-03-02T00:03:20.000Z"
    station.give("reset-clock", channel="S")
    assert send(station, range(200, 300), 0, DAY_S).channel["last_data"] == "2026-03-01T00:05:00.000Z"
    assert station.channel["samples"] == 3000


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
    for seconds, off_s in sent[-2:]:  # as after a crash
        send(station, seconds, off_s, came_s=second)
    assert station.finish().channel["samples"] <= 10 * second


def test_a_brief_step_back_loses_no_frame():
    station = send(send(send(Bench(), range(100)), range(100, 102), -30), range(102, 130)).finish()
    assert (accounted(station), station.channel["gaps"]) == ([1300, 0, 0, 0], 0)
    assert station.story("sensor_fault") == [("raised", "warning")]


def test_old_frames_that_come_again_in_place_of_live_ones_are_repeats():
    station = send(Bench(), range(100))
    for second in range(20):
        send(station, [50 + second], came_s=100 + second)
    assert accounted(send(station, range(120, 150)).finish()) == [1300, 0, 0, 200]


@pytest.mark.parametrize("flaw", ["nulls", "lost frames"])
def test_a_step_back_is_found_after_a_restart_on_an_imperfect_stream(flaw):
    station, sent = Bench(), 0
    for second in range(1000):
        if second == 600:
            station.restart()
        if flaw == "nulls" or second % 10 != 7:
            values = np.where(
                (np.arange(10) == 3) & (flaw == "nulls") & (second % 7 == 0), np.nan, STRESS[second]
            )
            station.feed(second - 500 * (second >= 600), values, received_ns=START_NS + second * SECOND_NS)
            sent += np.isfinite(values).sum()
        if second % 10 == 0:
            station.sort_late(second)
    assert accounted(station.finish()) == [sent, 0, 0, 0]


def test_a_slow_channel_whose_clock_steps_back_loses_no_reading():
    station = Bench(rate_hz=1 / 900, channel="screen = false")
    for number in range(60):
        received_ns = START_NS + 900 * number * SECOND_NS
        station.feed(900 * (number - 20 * (number >= 40)), STRESS[number, :1], received_ns=received_ns)
        station.sort_late(900 * number + 10)
    assert accounted(station.finish()) == [60, 0, 0, 0]


@pytest.mark.parametrize("off_s", [-3000, -DAY_S])
def test_a_triggered_logger_whose_clock_steps_back_goes_on_in_the_present(off_s):
    station = Bench(station='recording = "triggered"')
    for number, at_s in enumerate(np.cumsum(np.random.default_rng(0).integers(10, 120, 100)).tolist()):
        station.feed(
            at_s + off_s * (number >= 70), STRESS[number], received_ns=START_NS + (at_s + 1) * SECOND_NS
        )
        station.sort_late(at_s + 9)
    assert accounted(station.finish()) == [1000, 0, 0, 0]
    assert station.engine.sources.last_data_ns == START_NS + (at_s + 1) * SECOND_NS


@pytest.mark.parametrize("is_interleaved", [False, True])
def test_the_backlog_of_an_unseen_boot_does_not_end_the_live_one(is_interleaved):
    station = send(Bench(), range(300, 400), boot="b", booted_s=300)
    for second in range(100):
        send(station, [second], boot="a", came_s=400)
        send(station, [400 + second] * is_interleaved, boot="b", booted_s=300)
    send(station, range(400 + 100 * is_interleaved, 600), boot="b", booted_s=300)
    assert accounted(station.finish()) == [4000, 0, 0, 0]


def test_a_clock_that_is_set_back_after_an_outage_leaves_room_for_the_backlog():
    station = send(send(Bench(), range(100), boot="a"), range(300, 400), -30, boot="a")
    send(station, range(100, 300), boot="a", came_s=400).finish()
    assert (accounted(station), station.channel["gaps"]) == ([4000, 0, 0, 0], 0)
