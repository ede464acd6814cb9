import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from spanwatch import SNCurve, sn_curve
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import Scatter, lognormal_limit_state, traffic_years, years_until

DEFAULT = Scatter(miner_cov=0.3, log10_life_sd=0.2, stress_cov=0.05, rate_cov=0.25)


def histogram(ranges_mpa, cycles):
    ranges_mpa, cycles = np.array(ranges_mpa, dtype=float), np.array(cycles, dtype=float)
    return Histogram(np.arange(len(cycles)), cycles, ranges_mpa * cycles, ranges_mpa.max())


def beta(curve, spectrum, scatter=DEFAULT, measured=0.0):
    limit_state = lognormal_limit_state(curve, 1.0, scatter, [spectrum])
    damage = limit_state.damage(spectrum)
    return limit_state.beta(measured * damage, (1 - measured) * damage)


def closed_form(damage, slope, scatter):
    miner, stress, rate = (
        math.log1p(cov**2) for cov in (scatter.miner_cov, scatter.stress_cov, scatter.rate_cov)
    )
    sigma = scatter.log10_life_sd * math.log(10)
    margin = -miner / 2 + 2 * sigma - math.log(damage) + slope * stress / 2 + rate / 2
    return margin / math.sqrt(miner + sigma**2 + slope**2 * stress + rate)


@pytest.mark.parametrize("scatter", [DEFAULT, Scatter(0.3, 0.2, 0, 0), Scatter(0.1, 0.05, 0.1, 1.0)])
@pytest.mark.parametrize("slope", [3, 5, 11])
@pytest.mark.parametrize("damage", [1e-9, 0.01, 0.05, 0.5, 2.4, 100, 1e9])
def test_beta_agrees_with_the_closed_form_on_one_slope(damage, slope, scatter):
    found = beta(SNCurve(range_mpa=71, slopes=[slope]), histogram([71], [2e6 * damage]), scatter)
    assert found == pytest.approx(np.clip(closed_form(damage, slope, scatter), -10, 10), abs=1e-3)


@pytest.mark.parametrize("freedom", [1, 1.5, 3, 8, 123, 1e6])
@pytest.mark.parametrize("damage", [1e-3, 0.05, 1, 100])
def test_beta_with_the_scatter_of_few_tests_agrees_with_students_distribution(damage, freedom):
    sigma, miner = 0.2 * math.log(10), stats.norm(-math.log1p(0.3**2) / 2, math.sqrt(math.log1p(0.3**2)))
    life = stats.t(freedom, 2 * sigma, 2 * sigma / stats.t.ppf(stats.norm.cdf(2), freedom))
    logs = np.linspace(-4, 4, 8001)
    failure = integrate.trapezoid(miner.pdf(logs) * life.cdf(math.log(damage) - logs), logs)
    found = beta(SNCurve(range_mpa=71), histogram([71], [2e6 * damage]), Scatter(0.3, 0.2, 0, 0, freedom))
    assert found == pytest.approx(min(stats.norm.isf(failure), 10), abs=1e-3)


@pytest.mark.parametrize(
    ("ranges_mpa", "cycles", "measured"),
    [
        ([10, 27, 28.5, 29, 40, 51, 53, 90], [1e9, 5e7, 2e7, 1e7, 2e6, 3e5, 2e5, 1e4], 0.01),
        ([10, 27, 28.5, 29, 40, 51, 53, 90], [1e9, 5e7, 2e7, 1e7, 2e6, 3e5, 2e5, 1e4], 0.7),
        ([27], [3e8], 0.01),  # wholly under the cut-off of 28.7 MPa, and yet not safe
    ],
)
def test_beta_agrees_with_monte_carlo_across_a_knee_and_a_cutoff(ranges_mpa, cycles, measured):
    rng, draws = np.random.default_rng(0), 2_000_000

    def lognormal(cov):
        return rng.lognormal(-math.log1p(cov**2) / 2, math.sqrt(math.log1p(cov**2)), draws)

    knee, sigma = 71 * 0.4 ** (1 / 3), 0.2 * math.log(10)
    stress_error, damage = lognormal(0.05), np.zeros(draws)
    for size, count in zip(ranges_mpa, cycles, strict=True):
        real = size * stress_error
        life = np.where(real >= knee, 2e6 * (71 / real) ** 3, 5e6 * (knee / real) ** 5)
        damage += np.where(life <= 1e8, count / life, 0)
    damage *= measured + (1 - measured) * lognormal(0.25)
    failures = np.sum(lognormal(0.3) * rng.lognormal(2 * sigma, sigma, draws) <= damage)
    found = stats.norm.sf(
        beta(sn_curve("en1993-1-9:2005/71"), histogram(ranges_mpa, cycles), measured=measured)
    )
    assert failures > 10_000
    assert abs(found * draws - failures) < 3 * math.sqrt(failures)


def test_no_damage_gives_the_highest_beta():
    assert beta(sn_curve("en1993-1-9:2005/71"), Histogram()) == 10


@pytest.mark.parametrize("growth", [-0.02, 0, 1e-12, 0.03])
@pytest.mark.parametrize("years", [-40, 75])
def test_growth_agrees_with_quadrature(years, growth):
    assert traffic_years(years, growth) == pytest.approx(
        integrate.quad(lambda t: (1 + growth) ** t, 0, years)[0]
    )


@pytest.mark.parametrize("yearly", [2e-3, 0.02, 5, 1e4])
@pytest.mark.parametrize("growth", [0, 0.15])
def test_years_agree_with_scipy(yearly, growth):
    def beta_after(years):
        return np.clip(closed_form(1e-9 + yearly * traffic_years(years, growth), 3, DEFAULT), -10, 10)

    expected = optimize.brentq(lambda years: beta_after(years) - 2.3, 0, 500)
    assert years_until(beta_after, 2.3) == pytest.approx(expected, rel=1e-6)


def test_years_are_zero_past_the_target_and_none_past_the_horizon():
    assert years_until(lambda years: 2.0 - years, 2.3) == 0
    assert years_until(lambda years: 2.4 - years / 5001, 2.3) is None
