"""Against Gambóias's thesis, whose year y is an age of y - 1, against scipy, and against Monte Carlo."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from spanwatch.methods.condition.chain import transitions
from spanwatch.methods.condition.costs import upkeep
from spanwatch.methods.condition.forecast import (
    NEW,
    Ageing,
    ConditionHistory,
    Observation,
    mean_and_sd,
    poor,
    worst_of,
)
from spanwatch.methods.condition.ratings import as_state, likelihood
from tests.methods.condition import simulation
from tests.methods.condition.simulation import RATES

EDGES = {"code": np.arange(0.5, 6), "clipped": np.arange(0.5, 6).clip(1, 5)}


@pytest.fixture(scope="module")
def cases(strain_data):
    found = json.loads((strain_data.parent.parent / "cases/condition.json").read_text())
    return {case["id"]: case for case in found["thesis_cases"] + found["derived_cases"]}


def history(cv=0.3, p0=NEW, inspections=(), variant="code", theta=RATES, **_):
    records = [
        Observation(i["year_label"] - 1, likelihood(i["z"], i["sigma"], EDGES[variant])) for i in inspections
    ]
    return ConditionHistory(Ageing(theta, [cv] * 4), np.array(p0, dtype=float), records)


def by_year(**inputs):
    return history(**inputs).probabilities(range(200))


def moments(table):
    return np.array([mean_and_sd(row) for row in table]).T


def first_year(is_so, after=0):
    return int(np.argmax(is_so[after:])) + after + 1


def repaired(cv, supposed=None, years=100, **_):
    one, labels = history(cv), np.arange(2, years + 1)
    return upkeep(one.ageing, one.belief, 4, np.outer(100 / 1.02**labels, np.ones(5)), supposed)


def maintained(cv, **_):
    return np.vstack([NEW, repaired(cv, years=200).maintained])


def after(year, z, i):
    return repaired(i["cv"], (year - 1, likelihood(z, i["sigma"])))


def discounted(years):
    """An element that wears out within a year is rehabilitated in each, and only these years cost."""
    one, labels = history(0, theta=[100] * 4), np.arange(1, 101)
    return upkeep(
        one.ageing, one.belief, 4, np.outer(np.isin(labels, years) * 100 / 1.02**labels, np.ones(5))
    ).mean


def sampled(i):
    weights = np.array(i["likelihood"])[np.array(i["state_at_inspection"]) - 1]
    return mean_and_sd(simulation.shares([np.array(i["values"]) - 1], weights)[0])


def posterior(i):
    one = history(**i)
    table = one.probabilities([year - 1 for year in i.get("report_year_labels") or [i["year_label"]]])
    return {"p": table, "mean": moments(table)[0], "sd": moments(table)[1], "theta_mean": one.mean_rates}


def step(i):
    return transitions(np.array(i["theta"])[:, None], i.get("dt", 1))[..., 0]


RECIPES = {
    "P1_cumulative": lambda i: step(i)[0].cumsum(),
    "P1": step,
    "equal_rates": lambda i: {"p": step(i)[0]},
    "draw_initial": lambda i: first_year(by_year(p0=i["p"])[0].cumsum() > i["u"]),
    "draw_year2": lambda i: first_year(step(i)[i["state"] - 1].cumsum() > i["u"]),
    "likelihood_table": lambda i: {
        "table": [likelihood(z, i["sigma"], EDGES[i["variant"]]) for z in range(1, 6)]
    },
    "likelihood": lambda i: likelihood(i["z"], i["sigma"], EDGES[i["variant"]]),
    "one_sample": lambda i: sampled(i)[0],
    "five_samples": sampled,
    "discount_each": lambda i: [discounted([year]) for year in i["years"]],
    "discount_total": lambda i: discounted(i["years"]),
    "prior_mean": lambda i: moments(by_year(**i))[0][np.array(i["year_labels"]) - 1],
    "state_peak_years": lambda i: by_year(**i)[:, 1:4].argmax(axis=0) + 1,
    "sd_peak": lambda i: moments(by_year(**i))[1].argmax() + 1,
    "initial_spread": lambda i: first_year(moments(by_year(p0=i["p0_alt"]))[1] < moments(by_year())[1]),
    "three_insp_crossing": lambda i: first_year((by_year(**i) - by_year())[:, 3:].sum(axis=1) > 0, 30),
    "near_perfect": lambda i: mean_and_sd(by_year(**i)[29]),
    "rehab_plateau": lambda i: np.sort(moments(maintained(**i))[0][29:100])[[0, -1]],
    "rehab_sd_crossing": lambda i: first_year(moments(by_year())[1] < moments(maintained(**i))[1], 10),
    "rehab_long_run": lambda i: {"p": maintained(**i)[199]},
    "cv_raises_mean": lambda i: np.sign(moments(by_year(**i))[0] - moments(by_year(cv=0))[0])[29],
    "cost_direction": lambda i: [
        np.sign(after(i["year_label"], z, i).mean - repaired(**i).mean) for z in (2, 3, 4)
    ],
    "cost_after": lambda i: {f"year{y}": [after(y, z, i)[:2] for z in (2, 3, 4)] for y in (10, 30, 50)},
    "cost_cv": lambda i: {"mean_sd": repaired(**i)[:2]},
    "": posterior,
}


def test_every_case_of_the_thesis_and_every_derived_one(cases):
    assert len(cases) > 45
    for name, case in cases.items():
        ours = next(recipe for start, recipe in RECIPES.items() if name.startswith(start))(case["inputs"])
        for expected in [
            case["recomputed"],
            *([case["printed"]] if case.get("status") == "reproduced" else []),
        ]:
            pairs = (
                [(ours[k], v) for k, v in expected.items()]
                if isinstance(expected, dict)
                else [(ours, expected)]
            )
            for got, wanted in pairs:
                np.testing.assert_allclose(
                    np.ravel(got), np.ravel(wanted), 0, case["abs_tolerance"], err_msg=name
                )


@given(
    st.lists(st.sampled_from([0, 1e-6, 0.1, 10]) | st.floats(0, 10), min_size=4, max_size=4),
    st.floats(0, 500),
)
def test_the_transitions_are_scipys_exponential(rates, years):
    generator = np.diag(rates, 1) - np.diag([*rates, 0])
    ours = transitions(np.array(rates, dtype=float)[:, None], years)[..., 0]
    # Mirrored out of its triangle, since scipy's shortcut for those fails at nearly equal rates.
    order = np.ix_([1, 0, 2, 4, 3], [1, 0, 2, 4, 3])
    np.testing.assert_allclose(ours, expm(generator[order] * years)[order], atol=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_monte_carlo_agrees_on_any_dates_before_and_after_a_rehabilitation(seed):
    rng, paths = np.random.default_rng(seed), 60_000
    cov, means, first = rng.uniform(0, 1), RATES * rng.uniform(0.5, 2, 4), rng.dirichlet([4, 2, 1, 1, 1])
    ages, rehabilitated = np.sort(rng.uniform(0, 70, 12)), 40.3
    rates = simulation.rates_of(paths, cov, rng, means)
    early = simulation.states_at(ages[ages < rehabilitated], rates, rng, rng.choice(5, paths, p=first))
    states = np.vstack([early, simulation.states_at(ages[ages > rehabilitated] - rehabilitated, rates, rng)])
    weights, records = np.ones(paths), [Observation(rehabilitated, None)]
    for row in rng.choice(12, 4, replace=False):
        rating, sd = states[row, 0] + 1.0, rng.uniform(0.3, 0.9)
        weights *= simulation.weight_of(rating, sd)[states[row]]
        records.append(Observation(ages[row], likelihood(rating, sd)))
    ours = ConditionHistory(
        Ageing(means, [cov] * 4), first, sorted(records, key=lambda r: r[0])
    ).probabilities(ages)
    effective = weights.sum() ** 2 / (weights**2).sum()
    assert (
        abs(ours - simulation.shares(states, weights)) < 4 * np.sqrt((ours * (1 - ours) + 1e-3) / effective)
    ).all()


@pytest.mark.parametrize("trigger", [2, 3, 5])
def test_monte_carlo_agrees_on_the_cost_of_any_trigger(trigger):
    rng, paths, prices = np.random.default_rng(trigger), 20_000, np.array([0, 10, 30, 80, 200])
    rates, states, spent = simulation.rates_of(paths, 0.5, rng), np.zeros(paths, int), np.zeros(paths)
    for year in range(1, 61):
        states = simulation.states_at([1], rates, rng, states)[0]
        spent += (is_due := states >= trigger - 1) * prices[states] / 1.03**year
        states[is_due] = 0
    one = history(0.5)
    ours = upkeep(one.ageing, one.belief, trigger, np.outer(1.03 ** -np.arange(1.0, 61), prices))
    assert ours[:2] == pytest.approx((spent.mean(), spent.std()), abs=4 * spent.std() / paths**0.5)


@pytest.mark.parametrize(
    ("ratings", "verdict", "state"),
    [
        ([(30, 4, 0), (31, 2, 0)], "too good", 4),
        ([(0, 3, 0)], "too bad", 3),
        ([(30, 2, 0), (30, 5, 0.1)], "too bad", 5),
        ([(30, 5, 0.5), (31, 1, 0.5)], "surprises", 3),
    ],
)
def test_a_rating_that_contradicts_the_model_is_named_and_gives_numbers(ratings, verdict, state):
    one = history(inspections=[{"year_label": age + 1, "z": z, "sigma": sd} for age, z, sd in ratings])
    table = one.probabilities(range(50))
    assert one.verdicts[-1] == verdict
    assert table.sum(axis=1) == pytest.approx(1)
    assert table[ratings[-1][0]].argmax() + 1 == state


def test_a_long_history_does_not_underflow():
    inspections = [{"year_label": 20 + n / 10, "z": 1 + 4 * (n % 2), "sigma": 0.6} for n in range(300)]
    table = history(inspections=inspections).probabilities([0, 30, 60])
    assert table[1] == pytest.approx([0, 0, 1, 0, 0], abs=1e-6)


def test_the_lowest_nbi_ratings_are_surely_the_last_state():
    assert [likelihood(as_state(0, "nbi"), sd)[4] for sd in (0, 0.01, 0.5)] == pytest.approx([1, 1, 1])


def test_a_bridge_is_as_poor_as_its_worst_element():
    elements = np.random.default_rng(0).dirichlet(np.ones(5), 3)
    assert worst_of(elements).sum() == pytest.approx(1)
    assert worst_of(elements).min() >= 0
    assert poor(worst_of(elements)) == pytest.approx(max(map(poor, elements)))
