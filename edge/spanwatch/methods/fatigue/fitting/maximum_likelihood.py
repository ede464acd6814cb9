"""The greatest likelihood within bounds, and how sharply it is defined."""

from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from spanwatch.base.arrays import Flags, Floats

_STEP = 2e-4
_NEGLIGIBLE = 1e-4  # of log-likelihood


class LikelihoodMaximum(NamedTuple):
    """Where the likelihood is greatest, and which coordinates lie on a bound there."""

    point: Floats
    on_bound: Flags
    covariance: Floats | None
    """The inverse of the observed information, with those on a bound held. None if this is no maximum."""


def maximise_likelihood(
    log_likelihood: Callable[[Floats], float], starts: Iterable[Floats], bounds: Floats
) -> LikelihoodMaximum:
    """The highest maximum that a search from each of `starts` finds.

    The coordinates should be of the order of 1. `bounds` has a low and a high one for each.
    """

    def ascend(start: Floats, within: Floats, tolerance: float) -> Floats:
        # In units of the first value, or the first step would leap to a corner.
        start = np.clip(start, *within.T)
        scale = 10 + abs(log_likelihood(start))
        found = minimize(
            lambda point: -log_likelihood(point) / scale,
            start,
            method="L-BFGS-B",
            bounds=within,
            options={"ftol": tolerance, "gtol": 1e-7, "maxcor": 20, "maxiter": 200},
        )
        return np.asarray(found.x)

    point = max((ascend(start, bounds, 1e-6) for start in starts), key=log_likelihood)
    point = ascend(point, bounds, 1e-12)
    # The likelihood flattens as a scale nears zero, so a search stops short of that bound.
    held = bounds.copy()
    for i, side in zip(*np.nonzero(np.isfinite(bounds)), strict=True):
        moved = np.where(np.arange(len(point)) == i, bounds[i, side], point)
        if held[i, 0] < held[i, 1] and log_likelihood(moved) > log_likelihood(point) - _NEGLIGIBLE:
            point, held[i] = moved, bounds[i, side]
    on_bound = held[:, 0] == held[:, 1]
    point = ascend(point, held, 1e-12) if on_bound.any() else point
    axes = np.eye(len(point))[~on_bound]
    for _ in range(5):  # Newton's method gives the last digits, and the proof of a maximum
        slope, information = _derivatives(log_likelihood, point, axes)
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] < 1e-4:
            break
        inverse = np.linalg.inv(information)
        better = np.clip(point + inverse @ slope @ axes, *bounds.T)
        point = max(point, better, key=log_likelihood)
        if slope @ inverse @ slope < _NEGLIGIBLE:
            return LikelihoodMaximum(point, on_bound, axes.T @ inverse @ axes)
    return LikelihoodMaximum(point, on_bound, None)


def standard_errors(figures: Callable[[Floats], Floats], point: Floats, covariance: Floats) -> Floats:
    """The standard errors of figures that follow from the coordinates, by the delta method."""
    steps = 1e-6 * np.eye(len(point))
    rates = np.array([figures(point + step) - figures(point - step) for step in steps]) / 2e-6
    return np.asarray(np.sqrt(np.einsum("ik,ij,jk->k", rates, covariance, rates)))


def _derivatives(function: Callable[[Floats], float], point: Floats, axes: Floats) -> tuple[Floats, Floats]:
    """The gradient along these axes, and the Hessian with its sign turned."""
    steps, information = _STEP * axes, np.empty((len(axes), len(axes)))
    slope = np.array([function(point + step / 20) - function(point - step / 20) for step in steps])
    for i, j in combinations_with_replacement(range(len(axes)), 2):
        corners = (a * b * function(point + a * steps[i] + b * steps[j]) for a in (1, -1) for b in (1, -1))
        information[i, j] = information[j, i] = -sum(corners) / (2 * _STEP) ** 2
    return slope / (_STEP / 10), information
