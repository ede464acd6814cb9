import math

import numpy as np
import pytest
from scipy import stats

from spanwatch.methods.reliability.extremes import (
    NO_HEAVY_VEHICLES,
    HeavyClass,
    fit_extreme,
    fit_tail,
    unseen_season,
)

PERMITS = HeavyClass(per_year=3, median=110, cov=0.1)


def gumbel(days, seed=0):
    return np.random.default_rng(seed).gumbel(40, 3, days)


def fitted(maxima, declared=None):
    return fit_extreme(np.array(maxima, float), np.ones(len(maxima)), declared)


def test_the_tail_is_scipys_censored_gumbel():
    maxima = gumbel(200)
    tail = fit_tail(maxima, np.ones(200))
    censored = stats.CensoredData.left_censored(np.maximum(maxima, tail.threshold), maxima <= tail.threshold)
    location = tail.threshold + tail.scale * math.log(tail.per_day)
    assert (location, tail.scale) == pytest.approx(stats.gumbel_r.fit(censored), rel=1e-3)


@pytest.mark.parametrize("days", [7, 30, 1095])
def test_the_ordinary_exceedance_is_the_integral_over_the_uncertain_scale(days):
    tail, values = fit_tail(gumbel(days), np.ones(days)), np.array([50.0, 70, 100])

    def given(ratio, value):
        passings = 50 * 365.25 * tail.per_day * math.exp(-ratio * (value - tail.threshold) / tail.scale)
        return -math.expm1(-passings)

    ratio = stats.gamma(tail.peaks, scale=1 / tail.peaks)
    ends = {"lb": ratio.ppf(1e-14), "ub": ratio.isf(1e-14)}
    expected = [ratio.expect(lambda r, value=value: given(r, value), **ends) for value in values]
    assert tail.exceedance(values, 50) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("days", "years"), [(7, 75), (30, 1), (365, 1), (365, 75)])
def test_a_load_is_passed_as_often_as_claimed_despite_weekends_and_gaps(days, years):
    rng, values, chances = np.random.default_rng(days), np.geomspace(40, 4000, 300), []
    for _ in range(300):
        observed, is_weekday = rng.choice([1, 1, 1, 0.3], days), np.arange(days) % 7 < 5
        extreme = fit_extreme(rng.gumbel(25 + 15 * is_weekday + 3 * np.log(observed), 3), observed)
        design = np.interp(-0.02, -extreme.exceedance(values, years), values)
        chances.append(stats.gumbel_r.sf(design, 40 + 3 * math.log(years * 365 * 5 / 7), 3))
    least = 0.2 if days > 7 else 0  # in one week the quiet days reach into the upper half, and widen it
    assert least < np.mean(chances) / 0.02 < 1.3


@pytest.mark.parametrize("level", [0, 40])
def test_equal_maxima_are_a_constant(level):
    assert fitted([level] * 7).exceedance(np.array([level - 1, level, level + 1]), 50).tolist() == [1, 0, 0]


@pytest.mark.parametrize("maxima", [[0] * 6 + [40], [0] * 4 + [39, 40, 41], [40] * 6 + [40.01], [1e-9, 40]])
def test_an_odd_record_gives_probabilities_that_cover_its_largest_peak(maxima):
    chances = fitted(maxima).exceedance(np.array([0, 39.9, 50, 1e9]), 50)
    assert (np.diff(chances) <= 0).all()
    assert chances[1] > 0.9
    assert 0 <= chances[-1] < 1e-6


@pytest.mark.parametrize("days", [10, 30, 365])
def test_ordinary_days_seldom_have_an_outlier(days):
    assert sum(bool(fitted(gumbel(days, seed)).unexplained) for seed in range(500)) <= 4


@pytest.mark.parametrize("count", [1, 4, 20])
def test_outlying_peaks_are_a_class_of_their_own(count):
    ordinary = gumbel(120 - count)
    extreme = fitted([*ordinary, *[100] * count])
    assert extreme.ordinary == fitted(ordinary).ordinary
    assert extreme.heavy[0][:2] == pytest.approx((count * 365.25 / 120, 100))
    assert extreme.exceedance(np.array([100.0]), 1) == pytest.approx(-math.expm1(-count * 365.25 / 240), 1e-4)


def test_a_declared_class_counts_in_full_however_long_it_is_not_seen():
    one_vehicle = stats.lognorm.sf(150, math.sqrt(math.log(1.01)), scale=110)
    chance = fitted(gumbel(1095), PERMITS).exceedance(np.array([150.0]), 2)
    assert chance == pytest.approx(-math.expm1(-6 * one_vehicle), rel=1e-6)


def test_seen_vehicles_raise_the_declared_class_and_never_lower_it():
    assert fitted([*gumbel(365), 100], PERMITS).heavy == (PERMITS,)
    (raised,) = fitted([*gumbel(353), *[125] * 12], PERMITS).heavy
    assert raised == pytest.approx((16 / (4 / 3 + 1), 110**0.25 * 125**0.75, 0.1), rel=1e-3)


@pytest.mark.parametrize(("declared", "unexplained"), [(PERMITS, (200,)), (NO_HEAVY_VEHICLES, (200, 115))])
def test_a_peak_beyond_the_declared_class_is_unexplained_and_still_counts(declared, unexplained):
    extreme = fitted([*gumbel(100), 115, 200], declared)
    assert extreme.unexplained == unexplained
    assert extreme.exceedance(np.array([200.0]), 1) > 0.5


@pytest.mark.parametrize(
    ("dates", "factor"),
    [(range(1), 1.5), (range(184), 1.2), ([*range(184), *range(366, 549)], 1.2), (range(365), 1)],
)
def test_the_unseen_season_shrinks_with_the_part_of_the_year_that_was_seen(dates, factor):
    assert unseen_season(np.array(dates, float), np.ones(len(dates)), 0.2) == pytest.approx(factor, abs=0.002)


def test_a_glimpse_of_a_season_does_not_count():
    observed = np.where(np.arange(365) < 184, 1, 0.01)
    assert unseen_season(np.arange(365.0), observed, 0.2) == pytest.approx(1.2, abs=0.002)
