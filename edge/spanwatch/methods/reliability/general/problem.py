"""A limit state with its variables, and what a method sees of it."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.nataf import Nataf
from spanwatch.methods.reliability.general.variables import (
    Correlation,
    Variable,
    check_names,
    correlation_matrix,
)

LimitStateFunction = Callable[[Mapping[str, Floats]], Any]
"""g for many samples at once, from the values that `Nataf.values` gives."""

_VALUES_AT_ONCE = 200_000
_MOST_EVALUATIONS = 20_000_000
_MOST_ADDITIONS = 10**10


class BudgetError(Exception):
    """No evaluations are left."""


class Problem:
    """A limit state g with its random variables, and the default budget of evaluations.

    `cost` is the time of one g, in that of additions. `has_corners` says that g has several branches.
    """

    def __init__(
        self,
        g: LimitStateFunction,
        variables: Sequence[Variable],
        correlation: Correlation = None,
        cost: int = 0,
        has_corners: bool = False,
    ) -> None:
        names, self.size = [variable.name for variable in variables], 0
        for variable in variables:
            self.size += (size := variable.size)
            # Drawing and transforming a value takes as long as some 40 additions, and a gamma 1,000.
            cost += size * (1000 if variable.dist == "gamma" else 40)
        check_names(names, self.size)
        self.g, self.has_corners = g, has_corners
        self.nataf = Nataf(variables, None if correlation is None else correlation_matrix(names, correlation))
        self.budget = min(_MOST_EVALUATIONS, max(_MOST_ADDITIONS // max(cost, 1), 20_000))


class Space:
    """G(u): the limit state in standard normal space. Each row of u is a sample.

    It counts the evaluations, and raises `BudgetError` beyond the budget.
    """

    def __init__(self, problem: Problem, budget: int) -> None:
        self.problem, self.budget = problem, budget
        self.n = problem.nataf.dimensions
        self.evaluations = 0
        self.batch = _VALUES_AT_ONCE // max(problem.size, 10)
        self.undefined_at: Floats | None = None
        """The likeliest point so far at which g is not a number."""

    @property
    def left(self) -> int:
        return self.budget - self.evaluations

    def __call__(self, u: Floats) -> Floats:
        count = len(u)
        if self.evaluations + count > self.budget:
            raise BudgetError
        if count > self.batch:
            return np.concatenate([self(u[row : row + self.batch]) for row in range(0, count, self.batch)])
        self.evaluations += count
        g = np.empty(count)
        g[:] = self.problem.g(self.problem.nataf.values(u))
        if math.isnan(g.dot(g)):
            points = np.vstack([u[np.isnan(g)], *([] if self.undefined_at is None else [self.undefined_at])])
            self.undefined_at = points[(points**2).sum(axis=1).argmin()]
        return g

    def at(self, u: Floats) -> float:
        return self(u[None]).item()

    def values_at(self, u: Floats) -> dict[str, float | list[float]]:
        """Each variable's own value at one point u."""
        values = self.problem.nataf.values(u[None])
        return {one.name: values[one.name][..., 0].tolist() for one in self.problem.nataf.variables}
