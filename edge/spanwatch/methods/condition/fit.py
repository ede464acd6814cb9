"""Rates of deterioration from pairs of ratings, by maximum likelihood (Kalbfleisch and Lawless 1985)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from spanwatch.base.arrays import Floats, Integers
from spanwatch.methods.condition.chain import DETERIORATION, Moves, transitions

SLOWEST, FASTEST = 1e-6, 100.0
"""The bounds of the search for a rate, per year."""

_STEP = 1e-2  # of central differences in the rates' logarithms


class Pairs(NamedTuple):
    """Two ratings of one structure that follow each other. Equal pairs are counted together."""

    before: Integers
    after: Integers
    years: Floats
    counts: Integers

    @classmethod
    def of(cls, before: Integers, after: Integers, years: Floats) -> "Pairs":
        kinds, counts = np.unique([before, after, years.round(9)], axis=1, return_counts=True)
        return cls(kinds[0].astype(np.int64), kinds[1].astype(np.int64), kinds[2], counts)


class Fit(NamedTuple):
    """The fitted rate of each move, per year."""

    rates: Floats
    log_errors: Floats
    """The standard errors of the rates' logarithms. Infinite for a rate that the pairs leave open."""
    log_likelihood: float
    converged: bool


def log_likelihood(pairs: Pairs, rates: Floats, moves: Moves = DETERIORATION) -> float:
    """The log-likelihood Σ ln P(years)[before, after], which takes the ratings as exact."""
    years, which = np.unique(pairs.years, return_inverse=True)
    chances = transitions(rates[:, None], years, moves)[pairs.before, pairs.after, which]
    return float(pairs.counts @ np.log(np.maximum(chances, 1e-300)))


def fit(pairs: Pairs, moves: Moves = DETERIORATION) -> Fit:
    """The rates that make these pairs likeliest, with errors from the likelihood's curvature."""

    def loss(log_rates: Floats) -> float:
        return -log_likelihood(pairs, np.exp(log_rates), moves)

    bounds = math.log(SLOWEST), math.log(FASTEST)
    start = np.log([_crude_rate(pairs, *move) for move in moves]).clip(*bounds)
    options = {"ftol": 1e-15, "gtol": 1e-7}
    best = minimize(
        loss, start, method="L-BFGS-B", jac="3-point", bounds=[bounds] * len(moves), options=options
    ).x
    least, steps = loss(best), _STEP * np.eye(len(moves))
    # A rate is pinned down only if the likelihood falls both towards never and towards at once.
    free = [all(loss(np.where(step, bound, best)) > least + 1e-3 for bound in bounds) for step in steps]
    steps = steps[free]
    differences = [
        [loss(best + a + b) - loss(best + a - b) - loss(best - a + b) + loss(best - a - b) for a in steps]
        for b in steps
    ]
    curvature = np.reshape(differences, (len(steps), len(steps))) / (2 * _STEP) ** 2
    slope = np.array([loss(best + step / 100) - loss(best - step / 100) for step in steps]) / (_STEP / 50)
    log_errors, converged = np.full(len(moves), np.inf), not len(steps)
    if len(steps) and np.linalg.eigvalsh(curvature).min() > 0:
        covariance = np.linalg.inv(curvature)
        log_errors[free], converged = np.sqrt(np.diag(covariance)), slope @ covariance @ slope < 1e-3
    return Fit(np.exp(best), log_errors, -least, bool(converged))


def _crude_rate(pairs: Pairs, source: int, target: int) -> float:
    """A starting rate: moves over time spent, with half a move and a year added so that it is never 0."""
    there = pairs.before == source
    moved = pairs.counts[there & (pairs.after == target)].sum()
    return float((moved + 0.5) / (pairs.counts[there] @ pairs.years[there] + 1))
