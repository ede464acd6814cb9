"""An index that wraps gives the totals of one that does not."""

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS
from tests.stations import START_NS, Bench

RATE_HZ = 1000
STRESS = np.random.default_rng(0).normal(0, 5, 2**19)
COUNTERS = {
    "uint16": (2**16, 0),
    "int16": (2**16, -(2**15)),
    "uint24": (2**24, 0),
    "uint31": (2**31, 0),
    "uint32": (2**32, 0),
    "int32": (2**32, -(2**31)),
}
TRIGGERED = 'recording = "triggered"'


def run(counter, numbers, size=4096, wraps_after=10_000, station="", time_s=None, restarts=(), reorder_s=30):
    """Frames in this order, from a counter that first wraps after so many samples."""
    bench = Bench(rate_hz=RATE_HZ, station=f"reorder_s = {reorder_s}\n{station}")
    for turn, number in enumerate(numbers):
        first = number * size
        index = 2**40 + first
        if counter:
            modulus, lowest = COUNTERS[counter]
            index = (first - wraps_after) % modulus + lowest
        at_s = time_s(number) if time_s else first / RATE_HZ
        bench.feed(at_s, STRESS[first % len(STRESS) :][:size], boot="a", index=index)
        if turn in restarts:
            bench.restart()
    keys = "samples", "cycles", "gaps", "observed_seconds", "duplicates", "late_samples", "rejected_samples"
    return {key: bench.channel[key] for key in (*keys, "last_data")}


@pytest.mark.slow
@pytest.mark.parametrize("counter", COUNTERS)
@pytest.mark.parametrize("wraps_after", [8192, 10_000], ids=["between frames", "inside a frame"])
def test_an_index_goes_on_through_wraps_and_restarts(counter, wraps_after):
    totals = run(counter, range(60), wraps_after=wraps_after, restarts=(1, 2, 18))
    assert totals == run(None, range(60))
    assert (totals["samples"], totals["gaps"]) == (60 * 4096, 0)


@pytest.mark.slow
@pytest.mark.parametrize("counter", COUNTERS)
@pytest.mark.parametrize("station", ["", TRIGGERED])
@pytest.mark.parametrize("seed", range(6))
def test_frames_swapped_lost_and_repeated_around_wraps_count_once(counter, station, seed):
    rng, numbers = np.random.default_rng(seed), list(range(90))
    for at in (1, *rng.integers(2, 85, 10)):
        numbers[at], numbers[at + 2] = numbers[at + 2], numbers[at]
    del numbers[rng.integers(20, 80)]
    for at in rng.integers(10, 90, 15):  # also from several wraps ago, and from exactly one
        numbers.insert(at, numbers[max(at - rng.choice([1, 8, 16, 32, rng.integers(1, 60)]), 0)])
    jitter_s = rng.uniform(0, 0.3, 90)

    def time_s(number):  # the index stands still in the quiet after every fifth frame
        return number * 4.096 + jitter_s[number] + (number // 5 * 1000 if station else 0)

    settings = {"station": station, "time_s": time_s}
    totals = run(counter, numbers * 2, wraps_after=int(rng.integers(1, 20_000)), restarts=(3, 40), **settings)
    expected = run(None, numbers * 2, **settings)
    for counts in (totals, expected):  # behind a quiet time, late samples cannot be told from repeats
        counts["duplicates"] += counts.pop("late_samples")
    assert totals == expected
    assert totals["samples"] >= 85 * 4096


@pytest.mark.parametrize("counter", COUNTERS)
def test_the_first_frames_may_overtake_one_another_across_a_wrap(counter):
    numbers = [3, 1, 0, 2, 4]
    assert run(counter, numbers) == run(None, numbers)


@pytest.mark.slow
@pytest.mark.parametrize("counter", ["uint16", "uint32"])
@pytest.mark.parametrize("lost", [1, 9, 15, 16, 17, 32, 40, 1000, 100_000])
def test_a_gap_of_any_number_of_wraps_has_its_length(counter, lost):
    numbers = [0, 1, *range(2 + lost, 12 + lost)]
    totals = run(counter, numbers)
    assert totals == run(None, numbers)
    assert (totals["samples"], totals["gaps"]) == (12 * 4096, 1)


@pytest.mark.slow
@pytest.mark.parametrize("counter", COUNTERS)
@pytest.mark.parametrize("step_s", [-3600, 3600, -START_NS // SECOND_NS])
@pytest.mark.parametrize("at", [18, 20])
def test_an_index_that_follows_on_decides_whatever_the_clock_says(counter, step_s, at):
    def time_s(number):
        return number * 4.096 + step_s * (number >= at)

    assert run(counter, range(40), wraps_after=8192, time_s=time_s) == run(None, range(40))


def test_a_counter_that_runs_on_between_triggers_shows_quiet_time():
    numbers = [number for record in range(5) for number in (50 * record, 50 * record + 1)]
    totals = run("uint16", numbers, station=TRIGGERED)
    assert totals == run(None, numbers, station=TRIGGERED)
    assert (totals["gaps"], totals["observed_seconds"]) == (0, pytest.approx(202 * 4.096))


@pytest.mark.slow
@pytest.mark.parametrize("lost", [1, *range(33, 58, 3)])
def test_a_triggered_gauge_may_lose_frames_across_its_first_wrap(lost):
    numbers = [*range(63), *range(63 + lost, 140)]
    settings = {"size": 1024, "reorder_s": 5, "station": TRIGGERED, "time_s": lambda number: number * 300.0}
    assert run("uint16", numbers, wraps_after=2**16, **settings) == run(None, numbers, **settings)
