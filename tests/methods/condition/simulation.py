"""Monte Carlo, the oracle of the exact methods. It shares no code with them."""

import math

import numpy as np

RATES = np.array([0.3, 0.08, 0.05, 0.03])


def rates_of(paths, cov, rng, means=RATES):
    variance = math.log1p(cov**2)
    return means * rng.lognormal(-variance / 2, math.sqrt(variance), (paths, 4))


def states_at(ages_years, rates, rng, first_states=None):
    """From 0, with a row for each age. Each stay in a state is exponential."""
    stays = rng.standard_exponential(rates.shape) / rates
    if first_states is not None:
        stays[np.arange(4) < first_states[:, None]] = 0
    states = np.zeros((len(ages_years), len(rates)), np.int8)
    for leaves in stays.cumsum(axis=1).T.copy():
        states += leaves <= np.array(ages_years, dtype=float)[:, None]
    return states


def weight_of(rating, sd):
    edges = [math.erf((state + 0.5 - rating) / sd / math.sqrt(2)) for state in range(6)]
    return np.diff(edges)


def shares(states, weights):
    return np.array([np.bincount(row, weights, 5) for row in states]) / weights.sum()
