"""`solve_reliability`, the Python interface that docs/python.md describes."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.reliability.general import Method
from spanwatch.methods.reliability.general.expression import Expression
from spanwatch.methods.reliability.general.problem import LimitStateFunction, Problem
from spanwatch.methods.reliability.general.result import Reliability
from spanwatch.methods.reliability.general.solve import solve
from spanwatch.methods.reliability.general.variables import Correlation, Variable

_ADDITIONS_PER_CALL = 10_000


def solve_reliability(
    g: str | Callable[..., Any],
    variables: Sequence[Variable],
    correlation: Correlation = None,
    *,
    method: Method = "auto",
    seed: int = 0,
    cov: float = 0.05,
    max_evaluations: int | None = None,
    vectorised: bool = False,
) -> Reliability:
    """β and pf of g ≤ 0. A callable g takes each variable by its name."""
    variables = list(variables) if np.iterable(variables) else []
    if not variables or not all(isinstance(variable, Variable) for variable in variables):
        raise InputError("variables must be a list of one or more spanwatch.Variable")
    if isinstance(g, str):
        names = [variable.name for variable in variables]
        expression = Expression(g, names, fields := [one.name for one in variables if one.field])
        if fields and len({one.size for one in variables if one.field and one.name in expression.names}) > 1:
            raise InputError("the fields in an expression must have the same number of points")
        problem = Problem(expression, variables, correlation, expression.cost, expression.has_corners)
    elif vectorised:
        problem = Problem(_all_at_once(g), variables, correlation)
    else:
        problem = Problem(_one_by_one(g), variables, correlation, _ADDITIONS_PER_CALL)
    try:
        return solve(problem, method, seed, cov, max_evaluations)
    except TypeError:
        if not isinstance(g, str):
            _check_arguments(g, [variable.name for variable in variables])
        raise


def _check_arguments(g: Callable[..., Any], names: list[str]) -> None:
    try:
        inspect.signature(g).bind(**dict.fromkeys(names))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"g must be text, or a function of {', '.join(names)} by those names: {error}"
        ) from None


def _all_at_once(g: Callable[..., Any]) -> LimitStateFunction:
    """The limit state of a function that takes an array of samples for each variable."""
    return lambda values: _numbers(g(**values), next(iter(values.values())).shape[-1])


def _one_by_one(g: Callable[..., Any]) -> LimitStateFunction:
    """The limit state of a function that takes one sample. An arithmetic error makes g undefined there."""

    def once(values: Mapping[str, object]) -> object:
        try:
            return g(**values)
        except ArithmeticError:
            return math.nan
        except ValueError as error:
            if not str(error).startswith(("math domain", "expected a")):  # as `math` words them
                raise
            return math.nan

    def limit_state(values: Mapping[str, Floats]) -> Floats:
        columns = [value.tolist() if value.ndim == 1 else value.T for value in values.values()]
        rows = zip(*columns, strict=True)
        return _numbers([once(dict(zip(values, row, strict=True))) for row in rows], len(columns[0]))

    return limit_state


def _numbers(answer: object, samples: int) -> Floats:
    g = np.asarray(answer)
    if (kind := g.dtype.kind) not in "fiuc" or g.shape != (samples,):
        raise InputError("g must return one number for each sample: resistance minus load, not True or False")
    return np.where(g.imag == 0, g.real, np.nan) if kind == "c" else g  # a negative number's root
