"""A forecast of 100 years with three inspections, against a vectorised simulation of 100,000 paths."""

import time
from unittest.mock import patch

import numpy as np

from spanwatch.methods.condition import forecast
from spanwatch.methods.condition.forecast import NEW, Ageing, ConditionHistory, Observation
from spanwatch.methods.condition.ratings import likelihood
from tests.methods.condition import simulation

_INSPECTIONS = {14: 2, 29: 3, 54: 4}
_AGES = range(101)


def exact():
    records = [Observation(age, likelihood(rating, 0.5)) for age, rating in _INSPECTIONS.items()]
    return ConditionHistory(Ageing(simulation.RATES, [0.3] * 4), NEW, records).probabilities(_AGES)


def simulated(seed=0):
    """It draws each path's four stays, which is quicker than a step for each year."""
    rng = np.random.default_rng(seed)
    states = simulation.states_at(_AGES, simulation.rates_of(100_000, 0.3, rng), rng)
    weights = np.prod([simulation.weight_of(z, 0.5)[states[age]] for age, z in _INSPECTIONS.items()], axis=0)
    return simulation.shares(states, weights)


def errors():
    """Against a grid of 21 nodes for each rate."""
    with patch.object(forecast, "_gauss_hermite", lambda _: np.polynomial.hermite_e.hermegauss(21)):
        truth = exact()
    worst = 1e6 * abs(simulated() - truth).max()
    yield "the simulation's largest error in a probability", worst, "millionths", None
    yield "spanwatch's", 1e6 * abs(exact() - truth).max(), "millionths", round(worst)


def results():
    best = {}
    for name, work in [("spanwatch", exact), ("100,000 paths in numpy", simulated)] * 10:
        for _ in range(3):
            start_s = time.process_time()
            work()
            best[name] = max(best.get(name, 0), 1 / (time.process_time() - start_s))
    yield "A condition forecast of 100 years with three inspections", "forecasts/s", 20, best
