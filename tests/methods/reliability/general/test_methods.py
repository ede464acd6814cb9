import math

import numpy as np
import pytest
from scipy.special import ndtr

from tests.methods.reliability.general.peers import Stated, by_pystra
from tests.methods.reliability.general.problems import (
    AWKWARD,
    BAR,
    CANTILEVER,
    FOR_FORM,
    PUBLISHED,
    clamped_beam,
    problem,
    solved,
    standard,
    variable,
)

SAMPLERS = ["auto", "monte-carlo", "importance", "subset"]
SURROGATES = ["response-surface", "rbf", "mlp"]
HARD = PUBLISHED | AWKWARD
# `make bench` runs these too.
SLOW = "a series of 50", "a plane in 300", "mixed units among 40", "20 regions", "a bowl in 30"


@pytest.mark.parametrize("name", FOR_FORM)
def test_form_gives_the_recomputed_beta(name):
    result = solved(FOR_FORM[name][0], "form")
    assert result["converged"]
    assert result["beta"] == pytest.approx(FOR_FORM[name][1], abs=1e-4)
    assert sum(result["importance"].values()) == pytest.approx(1)


def test_form_gives_the_design_point_and_its_own_error():
    result = solved(CANTILEVER, "form")
    assert result["design_point"] == pytest.approx({"w": 1118.6, "h": 165.46}, rel=2e-4)
    assert result["importance"] == pytest.approx({"w": 0.2543**2, "h": 0.9671**2}, abs=5e-4)
    assert result["beta_error"] == pytest.approx(2.34499 - 2.33092, rel=0.1)


@pytest.mark.parametrize(
    "tables",
    [
        *(FOR_FORM[name][0] for name in ("cantilever", "bar", "bar at 0.5", "prism")),
        *(PUBLISHED[name][0] for name in ("RP8", "RP14", "RP38", "RP107")),
        clamped_beam(32, "inf") | {"model": {"type": "clamped", "span_ft": 32, "elements": 8}},
        problem(
            "R - S - T",
            variable("R", 30, 3, "weibull"),
            variable("S", 8, 2, "gamma"),
            variable("T", 3, 1, "exponential"),
            correlation=[["R", "S", -0.4]],
        ),
    ],
)
def test_form_agrees_with_pystra_in_no_more_evaluations(tables):
    result, (beta, evaluations) = solved(tables, "form"), by_pystra(Stated(tables))
    assert result["beta"] == pytest.approx(beta, abs=1e-3)
    assert result["evaluations"] <= evaluations


@pytest.mark.parametrize("method", SURROGATES)
@pytest.mark.parametrize("name", ["cantilever", "bar", "bar at 1", "beam of 32 and inf"])
def test_surrogates_find_forms_beta(name, method):
    for seed in range(5 if method == "mlp" and "beam" not in name else 1):
        result = solved(FOR_FORM[name][0], method, seed)
        assert result["beta"] == pytest.approx(FOR_FORM[name][1], abs=1e-3)
        assert result["evaluations"] <= (655 if "beam" in name else 60)


@pytest.mark.parametrize("method", ["form", *SURROGATES])
def test_a_design_point_is_found_from_awkward_starts(method):
    assert solved(standard("3 - x1*x2", 2), method)["beta"] == pytest.approx(math.sqrt(6), abs=2e-3)
    assert solved(standard("8 - x1**2 - x2", 2), method)["beta"] == pytest.approx(7.75**0.5, abs=2e-3)
    assert solved(standard("x1 - 2", 1), method)["beta"] == pytest.approx(-2, abs=2e-3)
    assert solved(standard("x1 + x2", 2), method)["pf"] == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize("g", ["(10 + x1)/(2 + 1.5*x2) - 1", "5 - x1 - abs(x2 + 0.1)"])
def test_form_warns_of_a_pole_or_a_mirrored_design_point(g):
    assert "auto" in solved(standard(g, 2), "form")["notes"][0]


@pytest.mark.parametrize(
    ("g", "stated"),
    [
        ("x - 0.1", {"dist": "uniform", "lower": 0.1, "upper": 0.7}),
        ("0.7 - x", {"dist": "uniform", "lower": 0.1, "upper": 0.7}),
        ("x", {"dist": "exponential", "mean": 1}),
        ("x - 2", {"dist": "exponential", "mean": 5, "sd": 3}),
        ("x", {"dist": "gamma", "mean": 1, "cov": 10}),
    ],
)
def test_rounding_at_a_variables_bound_is_no_failure(g, stated):
    result = solved(problem(g, {"name": "x", **stated}), max_evaluations=20_000)
    assert result["outcome"] == "no-failure"


def test_a_g_that_only_reaches_zero_is_questioned():
    assert "exactly 0" in solved(standard("exp(-exp(4*x1))", 1), "monte-carlo")["notes"][0]


def test_form_passes_over_numerical_noise():
    result = solved(standard("3.5 - x1 + 1e-4*sin(1e7*x2)", 2), "form")
    assert result["beta"] == pytest.approx(3.5, abs=0.005)


@pytest.mark.parametrize("name", HARD)
def test_form_is_right_within_its_error_or_says_that_it_may_not_be(name):
    result = solved(HARD[name][0], "form")
    if result["converged"] and not result["notes"]:
        reach = 3 * result["beta_error"] + 0.03
        assert ndtr(-result["beta"] - reach) < HARD[name][1] < ndtr(-result["beta"] + reach)
    else:
        assert "auto" in result["notes"][0]


@pytest.mark.parametrize("name", [name for name in HARD if name not in SLOW])
def test_auto_is_right_on_hard_problems(name):
    result = solved(HARD[name][0])
    assert result["converged"]
    assert result["pf"] == pytest.approx(HARD[name][1], rel=min(4 * result["cov"], 0.2), abs=0)


def test_auto_gives_a_beta_too_large_for_a_pf():
    result = solved(standard("1000 - x1 + 0*x2", 2))
    assert (result["beta"], result["pf"], result["converged"]) == (pytest.approx(1000), 0, True)


def test_auto_says_when_it_overrules_form():
    result = solved(PUBLISHED["RP31"][0])
    assert (result["form_beta"], result["design_point"]) == (pytest.approx(2, abs=1e-3), None)
    assert "sampling contradicts" in result["notes"][0]


@pytest.mark.parametrize("method", SAMPLERS)
def test_the_stated_error_is_the_real_scatter(method):
    tables, pf = PUBLISHED["four branches"]
    results = [solved(tables, method, seed, cov=0.1) for seed in range(12)]
    errors = np.array([(result["pf"] / pf - 1) / result["cov"] for result in results])
    assert abs(errors.mean()) < 0.8
    assert 0.5 < errors.std() < 1.5
    assert results[3] == solved(tables, method, 3, cov=0.1)


@pytest.mark.parametrize("method", SAMPLERS)
def test_sampling_gives_the_exact_values(method):
    for tables, pf in ((CANTILEVER, 9.51381e-3), (BAR, 1.1769e-3)):
        result = solved(tables, method)
        assert result["pf"] == pytest.approx(pf, rel=4 * result["cov"])
        assert result["cov"] <= 0.05
    nearly_certain = solved(standard("x1 - 3", 1), method)
    assert nearly_certain["beta"] == pytest.approx(-3, abs=4 * nearly_certain["beta_error"])
    assert nearly_certain["beta_error"] < 0.02


def test_sampling_a_field():
    result = solved(clamped_beam(8, "inf"), "importance")
    assert result["pf"] == pytest.approx(2.452e-4, rel=4 * result["cov"])


def test_subset_notices_when_g_misleads_it():
    result = solved(standard("min(1e6*(5.5 - x1), 1e-3*(8 - x2))", 2), "subset", max_evaluations=500_000)
    assert (result["converged"], result["beta"]) == (False, None)


@pytest.mark.parametrize("method", [*SAMPLERS, "form", *SURROGATES])
class TestPlainAnswers:
    @pytest.mark.parametrize(("g", "outcome"), [("1 + x1**2", "no-failure"), ("-1 + 0*x1", "always-fails")])
    def test_impossible_and_certain_failure(self, method, g, outcome):
        result = solved(standard(g, 1), method, max_evaluations=100_000)
        assert (result["beta"], result["pf"], result["converged"]) == (None, None, False)
        assert result["outcome"] == (outcome if method in SAMPLERS else "not-converged")
        if method in SAMPLERS:
            assert (result["beta_at_least"] or -result["beta_at_most"]) > 2.5

    @pytest.mark.parametrize("g", ["sqrt(x1 - 1)", "sqrt(x1 + 2) + 1 - x2/9", "3 - x1 + 0*log(2.5 - x1)"])
    def test_an_undefined_g(self, method, g):
        result = solved(standard(g, 2), method, max_evaluations=100_000)
        assert (result["outcome"], result["beta"], result["pf"]) == ("undefined", None, None)
        assert "g is undefined at x1 = " in " ".join(result["notes"])

    def test_g_may_be_undefined_where_it_does_not_matter(self, method):
        result = solved(standard("sqrt(x1 + 6) - 2", 1), method)
        assert result["beta"] == pytest.approx(2, abs=4 * result["beta_error"] + 1e-3)

    @pytest.mark.parametrize("budget", [1, 10, 300])
    def test_the_budget_is_kept(self, method, budget):
        result = solved(PUBLISHED["RP25"][0], method, max_evaluations=budget)
        assert result["evaluations"] <= budget
        assert not result["converged"]

    def test_constants(self, method):
        load = {"name": "S", "dist": "constant", "value": 4}
        assert solved(problem("R - S", variable("R", 6, 1), load), method)["beta"] == pytest.approx(
            2, abs=0.07
        )
        assert solved(problem("3 - S", load), method)["outcome"] == "always-fails"
