import math
import pickle

import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from spanwatch import CycleCounter, InputError, SNCurve, count_cycles, sn_curve
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.rainflow import MAX_RESIDUE
from tests import measured
from tests.stations import by_range, cut_anywhere, oracle

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
ASTM_CYCLES = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
SLOPE_3 = SNCurve(range_mpa=71)


def counted(stress, gate=0.0):
    ranges, _, counts = count_cycles(stress, gate)
    return by_range(ranges, counts)


def streamed(blocks, gate=0.0):
    counter = CycleCounter(gate)
    for block in blocks:
        counter.feed(block)
    return counter


@pytest.mark.parametrize(
    ("stress", "expected"),
    [
        (ASTM, ASTM_CYCLES),
        (np.array(ASTM, np.int16) * 100, {100 * size: count for size, count in ASTM_CYCLES.items()}),
        (np.array(ASTM, np.int32) * 100000, {100000 * size: count for size, count in ASTM_CYCLES.items()}),
        (
            [2, -14, 10, 0, 13, -9, 11, -8, 8, -9, 15, -4, 10, 0, 13, 0],
            {10: 2, 13: 0.5, 16: 1.5, 17: 0.5, 19: 0.5, 20: 1, 22: 1, 29: 0.5},
        ),
        ([0, 100, 90, 95], {100: 0.5, 10: 0.5, 5: 0.5}),
        ([1, 2, 3, 4, 5], {4: 0.5}),
        ([5, 5, 5, 5], {}),
        ([5], {}),
        ([], {}),
        ([0, 8, 8, 0, 0, 8, 8, 0], {8: 2}),
        (np.array([0, 255, 0], np.uint8), {255: 1}),
    ],
)
def test_inputs_that_have_broken_other_counters(stress, expected):
    assert counted(stress) == expected
    assert by_range(*streamed([stress]).histogram()) == expected
    assert by_range(*streamed([[sample] for sample in stress]).histogram()) == expected


def test_a_curve_takes_ranges():
    assert streamed([[0, 71, 0]]).damage(sn_curve("en1993-1-9:2005/71")) == pytest.approx(5e-7, rel=1e-12)


@given(st.lists(st.integers(-6, 6), max_size=150), st.sampled_from([0, 0.5, 1, 2, 5]), st.integers(1, 9))
def test_ties_plateaus_and_gates_agree_with_the_rainflow_package(stress, gate, block):
    expected = by_range(*oracle(stress, gate))
    assert counted(stress, gate) == expected
    blocks = [stress[start : start + block] for start in range(0, len(stress), block)]
    assert by_range(*streamed(blocks, gate).histogram()) == expected


@pytest.mark.slow
@pytest.mark.parametrize("gate", [0, 0.7, 4])
@pytest.mark.parametrize("shape", [lambda x: x, np.cumsum, np.round, lambda x: np.cumsum(x).round()])
def test_long_signals_agree_with_the_rainflow_package_however_they_are_cut(shape, gate):
    rng = np.random.default_rng(0)
    stress = shape(rng.normal(0, 2, 90_000))
    assert counted(stress, gate) == by_range(*oracle(stress, gate))
    whole, cut = streamed([stress], gate), streamed((stress[s] for s in cut_anywhere(90_000, rng, 300)), gate)
    assert np.array_equal(whole.histogram(), cut.histogram())
    assert cut.cycles == oracle(stress, gate)[1].sum()
    assert cut.max_range_mpa == np.ptp(stress)


SHAPES = {
    "noise": lambda x: x,
    "ties": np.round,
    "ties but for rounding": lambda x: np.cumsum(x.round() * 0.1),
    "ranges that round alike": lambda x: 1e9 * (-1) ** np.arange(len(x)) + 1e-7 * x,
    "beats": lambda x: (-1) ** np.arange(len(x)) * (30 + 20 * np.sin(np.arange(len(x)) / 9) + x / 4),
    "growing": lambda x: x * np.arange(len(x)),
    "rests": lambda x: 300 + x / 10 + 40 * np.sin(np.arange(len(x)) / 300) ** 31,
}


@pytest.mark.parametrize("gate", [0.0, 1e-13, 1.5])
@pytest.mark.parametrize("shape", SHAPES)
def test_long_blocks_add_up_to_the_bit_as_single_samples_do(shape, gate):
    stress = SHAPES[shape](np.random.default_rng(4).normal(0, 2, 12_000))
    found = []
    for blocks in (stress[:, None], stress.reshape(-1, 200), [stress]):
        stream = Stream(gate)
        for block in blocks:
            stream.feed(block)
        found.append((stream.residue.tolist(), stream.closed().to_table().tobytes()))
    assert found[0] == found[1] == found[2]


def test_a_range_is_binned_by_its_logarithm_even_beside_an_edge():
    edges = 2 ** (np.arange(-700, 2560, 3) / 64)
    beside = edges[:, None] * (1 + np.array([-1e-4, -1e-9, -4e-16, -1e-16, 0, 3e-16, 1e-9, 1e-4]))
    for size in [*beside.ravel(), *np.random.default_rng(5).lognormal(0, 4, 2000)][::3]:
        (found,) = Histogram.of(np.array([size]), np.ones(1)).bins
        assert found == max(math.floor(64 * math.log2(size)), -640)


def test_means_agree_with_the_rainflow_package():
    stress = np.random.default_rng(1).normal(50, 10, 5000)
    expected = sorted(cycle[:3] for cycle in rainflow.extract_cycles(stress))
    ranges, means, counts = count_cycles(stress)
    assert by_range(means, counts) == by_range(*np.array(expected).T[1:])
    assert set(zip(ranges, means, strict=True)) == {cycle[:2] for cycle in expected}


@pytest.mark.parametrize("name", measured.ALL)
def test_measured_records_agree_with_the_rainflow_package(strain_data, name):
    for stress in measured.ALL[name].stress_mpa(strain_data).values():
        assert counted(stress) == by_range(*oracle(stress))


@pytest.mark.parametrize("size_mpa", [0.02, 1, 50, 1e8])
@pytest.mark.parametrize("slope", [3, 5, 11])
def test_the_histogram_errs_by_under_a_thousandth_at_any_size(size_mpa, slope):
    stress = np.random.default_rng(2).uniform(0, size_mpa, 200_000)
    curve = SNCurve(range_mpa=71, slopes=[slope])
    ranges, _, counts = count_cycles(stress)
    assert streamed([stress]).damage(curve) / curve.damage(ranges, counts) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("amplitudes", [np.linspace(100, 1, 50_000), np.linspace(1, 100, 50_000)])
def test_a_decaying_or_growing_oscillation_keeps_the_residue_bounded(amplitudes):
    stress = np.append(amplitudes * (-1) ** np.arange(len(amplitudes)), 150)
    stream = Stream(0.0)
    for block in np.array_split(stress, 77):
        stream.feed(block)
        assert len(stream.residue) <= MAX_RESIDUE
    total, (ranges, counts) = stream.total(), oracle(stress)
    assert (total.total_cycles, total.max_range) == (counts.sum(), np.ptp(stress))
    assert SLOPE_3.damage(total.ranges, total.cycles) == pytest.approx(
        SLOPE_3.damage(ranges, counts), rel=2e-4
    )
    assert np.array_equal(streamed([stress]).histogram(), (total.ranges, total.cycles))
    assert counted(stress) == by_range(ranges, counts)


def test_a_stuck_sensor_adds_nothing():
    stream = Stream(0.0, [0, 5])
    stream.feed(np.full(100_000, 5.0))
    assert stream.residue.tolist() == [0, 5]


def test_reading_and_pickling_change_nothing():
    counter = streamed([ASTM[:4]])
    assert counter.cycles == 1.5
    counter = pickle.loads(pickle.dumps(counter))
    counter.feed(ASTM[4:])
    assert by_range(*counter.histogram()) == ASTM_CYCLES


@pytest.mark.parametrize("settings", [{}, {"lowpass_hz": 10, "rate_hz": 100}])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, 1e305])
def test_a_block_with_an_unusable_sample_is_refused_whole(bad, settings):
    counter, twin = CycleCounter(**settings), CycleCounter(**settings)
    block = np.append(np.tile([0.0, 50], 3000), bad)
    for count in (counter.feed, count_cycles):
        with pytest.raises(InputError, match="sample 6000 is"):
            count(block)
    counter.feed(ASTM)
    twin.feed(ASTM)
    assert np.array_equal(counter.histogram(), twin.histogram())


@pytest.mark.parametrize("gate", [0, 2])
@pytest.mark.parametrize("length", [100, 5000, 200_000])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -1e305])
def test_an_unusable_sample_is_found_in_a_rest_and_at_the_end_of_a_long_block(bad, length, gate):
    counter, twin = streamed([ASTM], gate), streamed([ASTM], gate)
    for start in ([], [9, -9, 9, -2]):
        block = np.concatenate([start, np.full(length, -1.5), [bad, -1.5]])
        for count in (counter.feed, lambda block: count_cycles(block, gate)):
            with pytest.raises(InputError, match=f"sample {len(block) - 2} is"):
                count(block)
    assert np.array_equal(counter.histogram(), twin.histogram())


@pytest.mark.parametrize(
    "stress",
    [[[1, 2], [3, 4]], [[1], [2, 3]], ["1", "2"], [1, None], [1j], [True], 5, np.ma.masked_equal([1, 2], 2)],
)
def test_what_is_not_a_row_of_numbers_is_refused(stress):
    for count in (CycleCounter().feed, count_cycles):
        with pytest.raises(InputError, match="the signal"):
            count(stress)


@pytest.mark.parametrize("gate", [-1, np.nan, np.inf])
def test_a_bad_gate_is_refused(gate):
    with pytest.raises(InputError, match="gate"):
        CycleCounter(gate)


@pytest.mark.slow
def test_any_layout_in_memory_gives_the_same_cycles():
    stress = np.array(ASTM, dtype=float)
    read_only = np.frombuffer(stress.tobytes())
    for variant in (np.repeat(stress, 2)[::2], stress[::-1].copy()[::-1], stress.astype(">f8"), read_only):
        assert counted(variant) == by_range(*streamed([variant]).histogram()) == ASTM_CYCLES


def test_the_filtering_counter_agrees_with_scipy_and_the_rainflow_package():
    stress = np.random.default_rng(3).normal(300, 20, 10_000)
    sections = signal.butter(4, 20, fs=200, output="sos")
    ranges, counts = oracle(
        signal.sosfilt(sections, stress, zi=signal.sosfilt_zi(sections) * stress[0])[0], 1
    )
    counter = CycleCounter(1, lowpass_hz=20, rate_hz=200)
    for block in stress.reshape(-1, 200):
        counter.feed(block)
    assert counter.cycles == counts.sum()
    assert counter.damage(SLOPE_3) == pytest.approx(SLOPE_3.damage(ranges, counts), rel=1e-4)
