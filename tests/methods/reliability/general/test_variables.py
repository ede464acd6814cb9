import math

import numpy as np
import pytest
from scipy import stats

from spanwatch import InputError, RandomField, Variable
from spanwatch.methods.reliability.general.elastic_beam import ElasticBeam, cell_midpoints
from spanwatch.methods.reliability.general.nataf import Nataf, marginal
from spanwatch.methods.reliability.general.variables import correlation_matrix

SCIPYS = {
    "normal": stats.norm(3, 2),
    "lognormal": stats.lognorm(0.4, scale=30),
    "gumbel": stats.gumbel_r(10, 3),
    "weibull": stats.weibull_min(2.7, scale=8),
    "uniform": stats.uniform(-1, 5),
    "exponential": stats.expon(2, 3),
    "gamma": stats.gamma(1.7, scale=4),
}


def like_scipys(dist, name="x", **more):
    return Variable(name, dist, SCIPYS[dist].mean(), SCIPYS[dist].std(), **more)


def sampled(variables, correlation=None, count=100_000):
    nataf = Nataf(variables, correlation_matrix([one.name for one in variables], correlation))
    return nataf.values(np.random.default_rng(1).standard_normal((count, nataf.dimensions)))


@pytest.mark.parametrize("dist", SCIPYS)
def test_quantiles_are_scipys_far_into_both_tails(dist):
    z = np.linspace(0, 20, 30)
    to_x, tail = marginal(like_scipys(dist)), stats.norm.sf(z)
    assert to_x(z) == pytest.approx(SCIPYS[dist].isf(tail), rel=1e-9, abs=0)
    assert to_x(-z) == pytest.approx(SCIPYS[dist].ppf(tail), rel=1e-9, abs=0)


def test_the_other_ways_to_state_a_variable():
    assert Variable("x", "uniform", lower=2, upper=8).moments == pytest.approx((5, math.sqrt(3)))
    assert Variable("x", "exponential", 4).moments == (4, 4)
    assert Variable("x", "normal", -10, cov=0.2).moments == (-10, 2)
    assert Variable("x", "constant", value=7).moments == (7, 0)


@pytest.mark.parametrize(
    ("rho", "covs", "gaussian"),
    [(0.7, (0.1, 0.211), 0.704268), (0.9, (0.1, 0.105), 0.900474), (0.6, (0.211, 0.105), 0.604253)],
)
def test_two_lognormals_have_the_published_gaussian_correlation(rho, covs, gaussian):
    variables = [Variable(name, "lognormal", 1, cov=cov) for name, cov in zip("ab", covs, strict=True)]
    nataf = Nataf(variables, np.array([[1, rho], [rho, 1]]))
    a, b = (np.log(x[1:] / x[0]) for x in nataf.values(np.eye(3, 2, -1)).values())
    assert a @ b / np.linalg.norm(a) / np.linalg.norm(b) == pytest.approx(gaussian, abs=1e-6)


@pytest.mark.parametrize("rho", [-0.6, 0.85])
@pytest.mark.parametrize("dist", SCIPYS)
def test_samples_have_the_stated_correlation(dist, rho):
    values = sampled([like_scipys(dist, "a"), like_scipys("gumbel", "b")], [("a", "b", rho)], 40_000)
    assert np.corrcoef(values["a"], values["b"])[0, 1] == pytest.approx(rho, abs=0.008)


@pytest.mark.parametrize("rho", [1, -1])
def test_full_correlation_of_unlike_variables_keeps_their_order(rho):
    values = sampled([like_scipys("normal", "a"), like_scipys("gumbel", "b")], [("a", "b", rho)], 1000)
    assert stats.spearmanr(values["a"], values["b"]).statistic == pytest.approx(rho, abs=1e-12)


@pytest.mark.parametrize(
    ("decay", "at_a_metre"),
    [("exponential", math.exp(-0.5)), ("gaussian", math.exp(-0.25)), ("sinc", math.sin(1.1) / 1.1)],
)
def test_lognormal_fields_keep_their_moments_and_correlations(decay, at_a_metre):
    field = RandomField(np.arange(12) / 2, 2, decay)
    variables = [
        Variable(name, "lognormal", 30, cov=cov, field=field) for name, cov in (("a", 0.3), ("b", 0.1))
    ]
    a, b = sampled(variables, [("a", "b", 0.7)], 50_000).values()
    assert (a[4].mean(), a[4].std()) == pytest.approx((30, 9), rel=0.015)
    expected = [at_a_metre, 0.7, 0.7 * at_a_metre]
    assert np.corrcoef([a[4], a[6], b[4], b[2]])[0, 1:] == pytest.approx(expected, abs=0.012)


def test_correlations_that_the_distributions_cannot_have_are_refused():
    a, b, c = (Variable(name, "lognormal", 1, 1) for name in "abc")
    for rho in (-0.6, -1):
        with pytest.raises(InputError, match=r"from -0\.5000 to 1\.0000"):
            sampled([a, b], [("a", "b", rho)])
    with pytest.raises(InputError, match="all of these correlations at once"):
        sampled([a, b, c], [("a", "b", -0.45), ("a", "c", -0.45), ("b", "c", -0.45)])


@pytest.mark.parametrize("cells", [1, 5, 32])
@pytest.mark.parametrize(("clamped", "factor"), [(False, 5 / 384), (True, 1 / 384)])
def test_a_uniform_elastic_beam_sags_as_in_the_tables(cells, clamped, factor):
    sag = ElasticBeam(8, cells, clamped=clamped).midspan_deflection(np.array([2e4, -1.0]), np.array(3.0))
    assert sag == pytest.approx([factor * 3 * 8**4 / 2e4, math.inf])


def test_an_uneven_clamped_beam_sags_as_by_finite_elements():
    rng, cells, h = np.random.default_rng(2), 6, 1.5
    stiffness, load = rng.uniform(1, 5, (2, cells))
    matrix, forces = np.zeros((14, 14)), np.zeros(14)
    element = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    for i in range(cells):
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += stiffness[i] * element
        forces[2 * i : 2 * i + 4] += load[i] * h * np.array([1 / 2, 1 / 12, 1 / 2, -1 / 12])
    sag = ElasticBeam(cells * h, cells, clamped=True).midspan_deflection(stiffness[:, None], load[:, None])
    assert sag == pytest.approx([np.linalg.solve(matrix[2:-2, 2:-2], forces[2:-2])[4]])
    assert cell_midpoints(9, 3).tolist() == [1.5, 4.5, 7.5]
