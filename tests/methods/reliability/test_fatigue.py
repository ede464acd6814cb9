import math
from typing import NamedTuple

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from spanwatch import SNCurve, sn_curve
from spanwatch.methods.fatigue.curve import scaled_damage
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.distributions import log_moments
from spanwatch.methods.reliability.fatigue import (
    Chance,
    first_years_under,
    steel_limit_state,
    stress_errors,
    traffic_years,
    years_until,
)
from spanwatch.methods.reliability.infinite_life import chance_to_pass


class Scatter(NamedTuple):
    miner_cov: float
    log10_life_sd: float
    stress_cov: float
    rate_cov: float
    life_freedom: float | None = None


DEFAULT = Scatter(miner_cov=0.3, log10_life_sd=0.2, stress_cov=0.05, rate_cov=0.25)


def histogram(ranges_mpa, cycles):
    ranges_mpa, cycles = np.array(ranges_mpa, dtype=float), np.array(cycles, dtype=float)
    return Histogram(np.arange(len(cycles)), cycles, ranges_mpa * cycles, ranges_mpa.max())


def beta(curve, spectrum, scatter=DEFAULT, measured=0.0):
    return chance(curve, spectrum, scatter, measured).beta


def chance(curve, spectrum, scatter=DEFAULT, measured=0.0, ceilings=None):
    limit_state = steel_limit_state(scatter.miner_cov, scatter.log10_life_sd, scatter.life_freedom)
    damage = scaled_damage(curve, spectrum.ranges, spectrum.cycles, stress_errors(scatter.stress_cov))
    mean, sd = log_moments(scatter.rate_cov)
    return limit_state.chance(measured * damage, (1 - measured) * damage * math.exp(mean), sd, ceilings)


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
        ([27], [3e8], 0.01),
    ],
)
def test_beta_agrees_with_monte_carlo_across_a_knee(ranges_mpa, cycles, measured):
    rng, draws = np.random.default_rng(0), 2_000_000

    def lognormal(cov):
        return rng.lognormal(-math.log1p(cov**2) / 2, math.sqrt(math.log1p(cov**2)), draws)

    knee, sigma = 71 * 0.4 ** (1 / 3), 0.2 * math.log(10)
    stress_error, damage = lognormal(0.05), np.zeros(draws)
    for size, count in zip(ranges_mpa, cycles, strict=True):
        real = size * stress_error
        life = np.where(real >= knee, 2e6 * (71 / real) ** 3, 5e6 * (knee / real) ** 5)
        damage += count / life
    damage *= measured + (1 - measured) * lognormal(0.25)
    failures = np.sum(lognormal(0.3) * rng.lognormal(2 * sigma, sigma, draws) <= damage)
    found = stats.norm.sf(
        beta(
            sn_curve("en1993-1-9:2005/71").without_cutoff(), histogram(ranges_mpa, cycles), measured=measured
        )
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


@pytest.mark.parametrize(("age_years", "annual"), [(20, 2.81), (50, 3.105), (100, 3.308)])
def test_the_annual_beta_at_the_target_agrees_with_the_worked_values(age_years, annual):
    now, next_year = (
        chance(SNCurve(range_mpa=71), histogram([71], [2e6 * 0.6015 * years / age_years]))
        for years in (age_years, age_years + 1)
    )
    assert (now.beta, next_year.since(now).beta) == pytest.approx((2.3, annual), abs=0.01)


def test_the_annual_beta_keeps_its_digits_in_both_tails():
    assert Chance(2e-18, 1).since(Chance(1e-18, 1)).beta == pytest.approx(stats.norm.isf(1e-18))
    assert Chance(1, 1e-18).since(Chance(1, 2e-18)).beta == pytest.approx(0)
    assert Chance(1, 0).since(Chance(1, 0)).beta == -10


def test_an_annual_beta_that_dips_and_recovers_is_found_at_its_dip():
    def beta_after(years):
        return 3.0 + abs(years - 30) / 20

    assert years_until(beta_after, 3.5) is None
    assert first_years_under(beta_after, 3.5, None) == pytest.approx(20)
    assert first_years_under(beta_after, 3.5, 12.0) == 12
    assert first_years_under(beta_after, 5.0, 12.0) == 0


@pytest.mark.parametrize(("median_mpa", "season_sd", "damage"), [(35, 0, 50), (40, 0.1, 50), (45, 0, 0.8)])
def test_failure_needs_both_the_limit_and_the_damage_as_in_monte_carlo(median_mpa, season_sd, damage):
    """The largest range is lognormal. The limit of 48.3 MPa and the resistance share one quantile."""
    rng, draws, scatter = np.random.default_rng(0), 2_000_000, Scatter(0.3, 0.2, 0.05, 0)
    largest = stats.lognorm(0.08, scale=median_mpa)
    ceilings = chance_to_pass(48.3, largest.sf, season_sd, stress_errors(0.05))
    found = chance(SNCurve(range_mpa=71), histogram([71], [2e6 * damage]), scatter, ceilings=ceilings).failure
    limit_sd, life_sd, miner = math.sqrt(math.log1p(0.58**2)) / 3, 0.2 * math.log(10), math.log1p(0.3**2)
    stress, normal = (
        rng.normal(-math.log1p(0.05**2) / 2, math.sqrt(math.log1p(0.05**2)), draws),
        rng.normal(size=draws),
    )
    margin = math.log(48.3 / median_mpa) + 2 * limit_sd - season_sd - stress
    is_passed = margin + normal * math.hypot(limit_sd, 0.08, season_sd) < 0
    is_spent = (
        2 * life_sd - miner / 2 + normal * math.sqrt(life_sd**2 + miner) < math.log(damage) + 3 * stress
    )
    failures = np.sum(is_passed & is_spent)
    assert failures > 500
    assert abs(found * draws - failures) < 3 * math.sqrt(failures)
