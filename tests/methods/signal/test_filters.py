import numpy as np
import pytest
from scipy import ndimage, signal

from spanwatch import InputError, SNCurve, count_cycles
from spanwatch.demo.bridge import daily_swing
from spanwatch.methods.signal.baseline import Baseline
from spanwatch.methods.signal.lowpass import LowPass
from tests.signals import Bridge, random_trucks
from tests.stations import Bench, cut_anywhere

RATE_HZ = 20
DAY_TIMES_S = np.arange(86400 * RATE_HZ) / RATE_HZ


@pytest.mark.parametrize(("cutoff_hz", "rate_hz"), [(20, 200), (1, 1024), (45, 100), (0.01, 1)])
def test_the_lowpass_agrees_with_scipy_in_any_blocks(cutoff_hz, rate_hz):
    rng = np.random.default_rng(0)
    samples = rng.normal(-380, 10, 5000)
    sections = signal.butter(4, cutoff_hz, fs=rate_hz, output="sos")
    expected, _ = signal.sosfilt(sections, samples, zi=signal.sosfilt_zi(sections) * samples[0])
    lowpass = LowPass(cutoff_hz, rate_hz)
    filtered = np.concatenate([lowpass.apply(samples[part]) for part in cut_anywhere(5000, rng, 50)])
    assert filtered == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("cutoff_hz", [0, -1, 50, np.nan])
def test_a_corner_outside_the_band_is_refused(cutoff_hz):
    with pytest.raises(InputError, match="half of rate_hz"):
        LowPass(cutoff_hz, 100)


def test_both_start_settled_on_an_offset():
    offset = np.full(100_000, -377.7)
    assert np.array_equal(LowPass(20, 200).apply(offset), offset)
    assert not Baseline(100).subtract(offset).any()


def test_the_baseline_agrees_with_scipy_in_any_blocks():
    rng = np.random.default_rng(1)
    samples = 300 + np.cumsum(rng.normal(0, 0.01, 3000 * RATE_HZ))  # no faster than temperature
    medians = np.median(samples.reshape(-1, 10, RATE_HZ).mean(axis=2), axis=1)
    padded = np.append(np.full(60, samples[0]), medians)
    levels = ndimage.generic_filter(padded, np.median, size=60, origin=29)[59:-1]
    baseline = Baseline(RATE_HZ)
    baseline.start_at(samples[0])
    excursions = np.concatenate(
        [baseline.subtract(samples[part]) for part in cut_anywhere(len(samples), rng, 99)]
    )
    assert excursions == pytest.approx(samples - np.repeat(levels, 10 * RATE_HZ), abs=1e-9)


def station_with_drift_removal(stress):
    return Bench(rate_hz=RATE_HZ, channel="remove_drift = true", curve="{range_mpa = 71}").feed(0, stress)


def test_drift_removal_leaves_under_5_percent_of_a_daily_swing():
    station = station_with_drift_removal(300 + daily_swing(DAY_TIMES_S, 40))
    assert 0 < station.channel["max_range_mpa"] < 0.05 * 40


def trucks(per_day):
    rng = np.random.default_rng(2)
    return Bridge().stress_mpa(random_trucks(per_day, 86400, rng), 86400, RATE_HZ, rng)


def two_minute_trains():
    """Twelve, at all phases of the swing: a plateau of 50 MPa, with a ripple from each wagon."""
    since_s = (DAY_TIMES_S - 1000) % 7200
    on_bridge = np.clip(np.minimum(since_s, 120 - since_s) / 4, 0, 1)
    return on_bridge * (50 + 4 * np.sin(2 * np.pi * since_s / 1.3))


@pytest.mark.parametrize("load", [lambda: trucks(200), lambda: trucks(5000), two_minute_trains])
def test_drift_removal_changes_the_damage_of_traffic_by_under_2_percent(load):
    stress = load()
    ranges, _, counts = count_cycles(stress)
    station = station_with_drift_removal(stress + 300 + daily_swing(DAY_TIMES_S, 40))
    assert station.detail["damage"] == pytest.approx(SNCurve(range_mpa=71).damage(ranges, counts), rel=0.02)
