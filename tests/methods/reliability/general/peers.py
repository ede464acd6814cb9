"""The same problems, as Pystra takes them."""

import numpy as np
import pystra
from scipy.linalg import block_diag

from spanwatch.config.problem import Problem
from spanwatch.methods.reliability.general.variables import correlation_matrix

_DISTRIBUTIONS = {
    "normal": pystra.Normal,
    "lognormal": pystra.Lognormal,
    "gumbel": pystra.Gumbel,
    "weibull": pystra.Weibull,
    "uniform": pystra.Uniform,
    "exponential": pystra.ShiftedExponential,
    "gamma": pystra.Gamma,
}


class Stated:
    """A problem in plain numbers. Each point of a field is a variable."""

    def __init__(self, tables):
        problem = Problem.model_validate(tables)
        self.variables = [one.stated(problem.model) for one in problem.variables]
        self.expression, self.names = problem.expression(), [one.name for one in self.variables]
        self.marginals = [(one.dist, *one.moments) for one in self.variables for _ in range(one.size)]
        self.correlation = None
        if any(one.field for one in self.variables):
            self.correlation = block_diag(*(one.field.matrix() if one.field else 1 for one in self.variables))
        elif problem.correlation:
            self.correlation = correlation_matrix(self.names, problem.correlation)
        self.function = (
            None if problem.model else eval(f"lambda {', '.join(self.names)}: {problem.g}", vars(np).copy())
        )

    def g(self, x):
        if self.function:
            return self.function(*x)
        values, row = {}, 0
        for one in self.variables:
            values[one.name], row = np.array(x[row : row + one.size] if one.field else x[row]), row + one.size
        return self.expression(values)


def by_pystra(stated, step=0):
    """β and the evaluations. A step of 0 is its default, a line search."""
    model, options = pystra.StochasticModel(), pystra.AnalysisOptions()
    options.setStepSize(step)
    for i, (dist, mean, sd) in enumerate(stated.marginals):
        model.addVariable(_DISTRIBUTIONS[dist](f"x{i}", mean, sd))
    if stated.correlation is not None:
        model.setCorrelation(pystra.CorrelationMatrix(stated.correlation))
    form = pystra.Form(model, pystra.LimitState(lambda **x: stated.g(list(x.values()))), options)
    with np.errstate(all="ignore"):  # its fit of a correlation strays past 1
        form.run()
    return float(form.getBeta()), model.getCallFunction()
