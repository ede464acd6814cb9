import numpy as np
import pytest

from tests.stations import START_NS, Bench, cut_anywhere

STRESS = np.random.default_rng(0).normal(0, 30, 600)


def frames(station, *seconds, **identity):
    for second in seconds:
        index = {"index": 10 * second} if identity else {}
        station.feed(second, STRESS[10 * second : 10 * second + 10], **identity, **index)
    return station


def counts(station):
    return *(station.channel[key] for key in ("samples", "cycles", "max_range_mpa", "gaps")), station.detail[
        "damage"
    ]


def undisturbed(samples=600):
    return counts(Bench().feed(0, STRESS[:samples]))


@pytest.mark.parametrize("identity", [{}, {"boot": "a"}])
def test_a_repeated_frame_is_not_counted_again(identity):
    station = frames(Bench(), 0, 0, 1, 2, 1, **identity)
    station.restart()
    frames(station, 0, 2, 3, **identity)
    assert counts(station) == undisturbed(40)
    assert (station.channel["duplicates"], station.channel["late_samples"]) == (40, 0)


@pytest.mark.parametrize("boot", [None, "a"])
@pytest.mark.parametrize("seed", range(10))
def test_overlapping_frames_are_counted_once(seed, boot):
    rng, station = np.random.default_rng(seed), Bench()
    for part in cut_anywhere(600, rng, 80):
        start = max(0, part.start - int(rng.integers(0, 12)))
        station.feed(start / 10, STRESS[start : part.stop], boot=boot, index=start)
    assert counts(station) == undisturbed()


@pytest.mark.parametrize("identity", [{}, {"boot": "a"}])
def test_a_short_reordering_is_mended_even_across_a_restart(identity):
    station = frames(Bench(), 0, 3, 2, 4, 3, **identity)
    assert (station.channel["samples"], station.channel["gaps"]) == (40, 1)  # held samples are in the totals
    station.restart()
    assert counts(frames(station, 1, 5, **identity)) == undisturbed(60)


@pytest.mark.parametrize("identity", [{}, {"boot": "a"}])
def test_a_frame_that_comes_after_the_wait_still_counts(identity):
    channel = frames(Bench(), 0, *range(2, 30), 1, **identity).finish().channel
    assert [channel[key] for key in ("samples", "gaps", "late_samples", "duplicates")] == [300, 0, 0, 0]


@pytest.mark.parametrize("size", [1, 2, 10])
def test_jitter_loses_no_sample_and_makes_no_gap(size):
    rng, station = np.random.default_rng(1), Bench()
    for start in range(0, 600, size):
        station.feed((start + rng.uniform(-0.45, 0.45)) / 10, STRESS[start : start + size])
    assert counts(station) == undisturbed()


def test_boot_and_index_decide_whatever_the_clock_says():
    station = Bench()
    for second, clock_s in enumerate([0, 1, -1.7e9, 1, 2.3e9, 5]):
        station.feed(clock_s, STRESS[10 * second : 10 * second + 10], boot="a", index=10 * second)
    assert counts(station) == undisturbed(60)
    assert station.channel["last_data"] == "2026-03-01T00:00:06.000Z"


def test_a_new_boot_is_new_data_and_its_new_zero_makes_no_cycle():
    station = Bench().feed(0, [0, 10], boot="a").feed(0, [500, 510], boot="b").finish()
    station.feed(0, [0, 10], boot="a").feed(0, [500, 510], boot="b")
    keys = ("samples", "max_range_mpa", "gaps", "duplicates")
    assert [station.channel[key] for key in keys] == [4, 10, 1, 4]


@pytest.mark.parametrize("wild", [{"at_s": 2.3e9}, {"at_s": 2, "boot": "a", "index": 2**62}])
def test_one_wild_frame_does_not_block_the_stream(wild):
    identity = {"boot": "a"} if "boot" in wild else {}
    station = frames(Bench(), 0, 1, **identity).feed(values=[900, 0], **wild)
    station.stop_waiting()
    assert counts(frames(station, 2, 3, **identity)) == undisturbed(40)
    assert station.channel["rejected_samples"] == 2


def test_a_real_outage_of_months_is_a_gap():
    station = Bench().feed(0, [0, 10]).feed(1e7, [0, 20]).feed(1e7 + 0.2, [0, 20])
    station.stop_waiting()
    assert station.engine.with_held_data() is station.engine
    assert (station.channel["samples"], station.channel["gaps"]) == (6, 1)


@pytest.mark.parametrize(("rate_hz", "identity"), [(5, {}), (5, {"boot": "a"}), (20, {"boot": "a"})])
def test_a_wrong_rate_is_not_silent(rate_hz, identity):
    channel = frames(Bench(rate_hz=rate_hz), *range(60), **identity).channel
    assert "Check rate_hz" in channel["notes"][0]
    assert channel["duplicates"] == 0


def test_a_frame_far_ahead_cannot_confirm_itself():
    station = frames(Bench(), 0)
    for _ in range(2):
        station.feed(20 * 86400, [900, 0], received_ns=START_NS)
    station.stop_waiting()
    for second in (2, 1):
        station.feed(second, STRESS[10 * second :][:10], received_ns=START_NS)
    assert counts(station) == undisturbed(30)


def test_a_lone_frame_years_ahead_stays_out_of_the_status():
    channel = frames(Bench(), 0).finish().feed(1e8, [900, 0], received_ns=START_NS + 10**17).channel
    assert channel["samples"] == 10
    assert "until a second one confirms" in channel["notes"][0]


def test_a_boot_that_starts_with_a_wild_time_takes_that_of_its_next_frame():
    station = Bench().feed(0, [0], boot="a").feed(3e8, [0], boot="b").feed(60, [0], boot="b", index=1)
    assert (station.channel["samples"], station.channel["last_data"][:16]) == (3, "2026-03-01T00:01")


def test_a_clock_that_steps_back_is_not_silent():
    station = frames(Bench(), *range(10))
    for second in range(7, 12):
        station.feed(second, -STRESS[10 * second : 10 * second + 10])
    assert "sensor's clock" in station.channel["notes"][0]


def test_frames_lost_from_a_triggered_recording_are_a_gap_and_not_quiet():
    station = Bench(station='recording = "triggered"')
    for hour in (0, 1, 3):
        station.feed(3600 * hour, [0, 50, 0, np.nan], boot="a", index=4 * hour)
    assert (station.channel["gaps"], round(station.channel["observed_seconds"])) == (1, 3601)
