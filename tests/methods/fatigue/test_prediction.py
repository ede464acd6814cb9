"""Simulated test series, and the share of new specimens that would fall under the curves from them."""

import numpy as np
import pytest
from scipy.special import ndtr, stdtrit

from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.fitting.design import DESIGN_PROBABILITY, design
from spanwatch.methods.fatigue.fitting.fit import Choice, fit
from spanwatch.methods.fatigue.fitting.models import FixedLimit, RandomLimit, Specimens
from spanwatch.methods.fatigue.fitting.prediction import Prediction
from spanwatch.methods.fatigue.fitting.scatter import SCATTERS

LOGNORMAL, WEIBULL = SCATTERS.values()
RANGES_MPA = np.array([250.0, 200, 126, 80, 40, 15])
NEVER = 1e12


def line(scatter=LOGNORMAL, sigma_exponent=0.0):
    return FixedLimit(np.log(2e12), 3, 0, np.log(0.4 / 126**sigma_exponent), sigma_exponent, scatter)


BEND = FixedLimit(np.log(4e9), 2, 60, np.log(0.35), 0, LOGNORMAL)
RANDOM_LIMIT = RandomLimit(np.log(4e9), 2, 0.3, np.log(72), 0.1, LOGNORMAL, LOGNORMAL)


def predictions(truth, choice, specimens, run_out_cycles, series):
    """From five levels between 200 and 80 MPa. A series that gives no fit is left out."""
    random, stress = np.random.default_rng(1), np.resize(np.geomspace(200, 80, 5), specimens)
    for _ in range(series):
        lives, end = truth.log_life(stress, random.uniform(size=specimens)), np.log(run_out_cycles)
        tests = Specimens(stress, np.minimum(lives, end), lives < end)
        try:
            found = fit(tests, choice)
        except InputError:
            continue
        if found.is_usable:
            yield Prediction.of(found, tests, choice)


def assert_at_most(shares, allowed):
    """At each range, within two standard errors of the simulation."""
    assert np.all(np.mean(shares, axis=0) < allowed + 2 * np.std(shares, axis=0) / len(shares) ** 0.5)


@pytest.mark.parametrize(
    ("truth", "choice", "specimens", "run_out_cycles", "series"),
    [
        *((line(), Choice(), specimens, end, 60) for specimens in (5, 10, 30) for end in (NEVER, 3.5e6)),
        (line(), Choice(method="least-squares"), 10, 3.5e6, 30),
        (line(), Choice(method="least-squares-all"), 10, 3.5e6, 30),
        (line(WEIBULL), Choice(scatter="weibull"), 10, 3.5e6, 30),
        (line(sigma_exponent=-0.7), Choice(varying_scatter=True), 10, NEVER, 30),
        (BEND, Choice("nonlinear"), 10, 1e7, 30),
        (RANDOM_LIMIT, Choice("random-limit"), 15, 3e7, 5),
    ],
)
def test_no_more_new_specimens_fail_than_a_curve_says(truth, choice, specimens, run_out_cycles, series):
    under_quantile, under_detail = [], []
    betas = np.array([1, 2, 3.1])
    for prediction in predictions(truth, choice, specimens, run_out_cycles, series):
        under_quantile.append(
            truth.probability(RANGES_MPA, prediction.log_life(RANGES_MPA, DESIGN_PROBABILITY))
        )
        try:
            curve, log10_sd, freedom, _ = design(prediction, 1)
        except InputError:
            continue
        deviations = 2 * stdtrit(freedom, ndtr(-betas[:, None])) / stdtrit(freedom, ndtr(-2))
        lives = np.log(curve.cycles_to_failure(RANGES_MPA) * 10 ** ((2 - deviations) * log10_sd))
        under_detail.append([truth.probability(RANGES_MPA, one) for one in lives])
    assert len(under_quantile) > 0.9 * series
    assert_at_most(under_quantile, DESIGN_PROBABILITY)
    if not choice.varying_scatter:  # carried far below the tests, that gives few curves
        assert len(under_detail) > 0.25 * series
        assert_at_most(under_detail, ndtr(-betas[:, None]))


def test_five_tests_taken_as_exact_would_let_six_times_too_many_fail():
    truth, at = line(), np.array([126.0])
    lives = [
        [one.fit.model.log_life(at, DESIGN_PROBABILITY), one.log_life(at, DESIGN_PROBABILITY)]
        for one in predictions(truth, Choice(), 5, NEVER, 200)
    ]
    fitted, predicted = truth.probability(at, np.array(lives)[..., 0]).mean(axis=0)
    assert (fitted, predicted) == (pytest.approx(0.126, abs=0.025), pytest.approx(0.023, abs=0.008))


def test_many_tests_give_a_detail_the_true_curve_and_scatter():
    (prediction,) = predictions(line(), Choice(), 3000, NEVER, 1)
    curve, log10_sd, *_ = design(prediction, 1)
    true_cycles = np.exp(line().log_life(RANGES_MPA, DESIGN_PROBABILITY))
    assert curve.cycles_to_failure(RANGES_MPA) == pytest.approx(true_cycles, rel=0.1)
    assert log10_sd == pytest.approx(0.4 / np.log(10), rel=0.05)
