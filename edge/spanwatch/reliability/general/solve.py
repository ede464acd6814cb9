"""One way in to every method."""

from dataclasses import replace

import numpy as np

from spanwatch.reliability.general import Method
from spanwatch.reliability.general.form import form
from spanwatch.reliability.general.problem import Problem, Space
from spanwatch.reliability.general.result import Reliability


def solve(
    problem: Problem,
    method: Method = "auto",
    seed: int = 0,
    cov: float = 0.05,
    max_evaluations: int | None = None,
) -> Reliability:
    space = Space(problem, max_evaluations or problem.budget)
    with np.errstate(all="ignore"):
        result = form(space)
    return replace(result, method="form", evaluations=space.evaluations)
