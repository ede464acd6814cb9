"""Solving a problem by the method of a given name."""

import math
from functools import partial
from typing import get_args

import numpy as np

from spanwatch.base.errors import InputError, suggestion
from spanwatch.methods.reliability.general import Method, networks, sampling, surrogates
from spanwatch.methods.reliability.general.form import Finder, design_points, first_order, length
from spanwatch.methods.reliability.general.problem import BudgetError, Problem, Space
from spanwatch.methods.reliability.general.result import Reliability

_METHODS = get_args(Method)
_WHOLE = int, np.integer
SAMPLERS = {
    "auto": sampling.auto,
    "monte-carlo": sampling.direct,
    "importance": sampling.importance,
    "subset": sampling.subset,
}


def solve(
    problem: Problem,
    method: Method = "auto",
    seed: int = 0,
    cov: float = 0.05,
    max_evaluations: int | None = None,
) -> Reliability:
    """β and pf by one method. A sampling method stops when the estimate of pf has the wanted `cov`."""
    _check(method, seed, cov, max_evaluations)
    space = Space(problem, max_evaluations or problem.budget)
    try:
        with np.errstate(all="ignore"):
            if not space.n:
                result = _deterministic(space)
            elif method in SAMPLERS:
                result = SAMPLERS[method](space, np.random.default_rng(seed), cov)
            else:
                result = _at_a_design_point(space, method, seed)
    except BudgetError:
        note = f"{space.budget:,} evaluations were not enough. Allow more, or try another method."
        result = Reliability(outcome="not-converged", notes=(note,))
    if result.outcome == "undefined":
        result.notes += (_on_undefined(space),)
    result.notes += tuple(problem.nataf.notes)
    result.method, result.evaluations = method, space.evaluations
    return result


def _check(method: str, seed: int, cov: float, max_evaluations: int | None) -> None:
    if method not in _METHODS:
        raise InputError(f"unknown method. {suggestion(str(method), _METHODS)}")
    if not isinstance(seed, _WHOLE) or seed < 0:
        raise InputError(f"seed must be a whole number from 0, not {seed!r}")
    if not isinstance(cov, float) or not 0.001 <= cov <= 0.3:
        raise InputError(f"cov must lie from 0.001 to 0.3, not {cov!r}")
    if max_evaluations is not None and (not isinstance(max_evaluations, _WHOLE) or max_evaluations < 1):
        raise InputError(f"max_evaluations must be a whole number from 1, not {max_evaluations!r}")


def _at_a_design_point(space: Space, method: str, seed: int) -> Reliability:
    """The result of FORM, on G itself or on a surrogate of it."""
    finder: Finder | None = None
    if method != "form" and space.n > surrogates.MOST_DIMENSIONS:
        raise InputError(
            f"the method {method} takes up to {surrogates.MOST_DIMENSIONS} independent variables, and this "
            f"problem has {space.n}. Use form or auto"
        )
    if method == "response-surface":
        finder = surrogates.response_surface
    elif method == "rbf":
        finder = partial(surrogates.active_learning, networks.radial_basis)
    elif method == "mlp":
        finder = partial(
            surrogates.active_learning, partial(networks.perceptron, np.random.default_rng(seed))
        )
    result = first_order(space, design_points(space, finder))
    # A search may stray into an undefined region. That matters if the region is as likely as failure.
    if space.undefined_at is not None and length(space.undefined_at) < abs(result.beta or 8):
        return Reliability(outcome="undefined")
    return result


def _deterministic(space: Space) -> Reliability:
    g = space.at(np.empty(0))
    if math.isnan(g):
        return Reliability(outcome="undefined")
    note = f"Every variable is constant, and g is {g:.6g}."
    return Reliability(outcome="no-failure" if g > 0 else "always-fails", pf=float(g <= 0), notes=(note,))


def _on_undefined(space: Space) -> str:
    """The note that says where g is not a number."""
    assert space.undefined_at is not None
    with np.errstate(all="ignore"):
        values = list(space.values_at(space.undefined_at).items())
    shown = ", ".join(f"{name} = {np.min(value):.4g}" for name, value in values[:8])
    return (
        f"g is undefined at {shown}{', ...' if len(values) > 8 else ''}. Look for a root or logarithm of "
        "a negative number, and say what holds there, or choose a distribution that stays positive."
    )
