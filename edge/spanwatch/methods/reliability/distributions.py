"""The distributions that enter a β: their parameters, and one that is given as a table."""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats


class Tabulated(NamedTuple):
    """A distribution as values that rise from its least, each with the probability that it is exceeded."""

    values: Floats
    exceedance: Floats
    has_step: bool = False
    """Whether a rare class of larger values lies above the median, where a search from there may miss it."""

    @property
    def moments(self) -> tuple[float, float]:
        """The mean and the standard deviation."""
        middles = np.append(self.values[0], (self.values[:-1] + self.values[1:]) / 2)
        shares = -np.diff(self.exceedance, prepend=1).clip(max=0)
        mean = float(np.average(middles, weights=shares))
        return mean, math.sqrt(np.average((middles - mean) ** 2, weights=shares))


def log_moments(cov: float) -> tuple[float, float]:
    """The mean and deviation of the logarithm of a lognormal variable with mean 1."""
    variance = math.log1p(cov**2)
    return -variance / 2, math.sqrt(variance)


def weibull_power(cov: float) -> float:
    """The reciprocal of the shape of a Weibull variable with this coefficient of variation."""
    low, high = 0.0, 10.0
    for _ in range(60):
        power = (low + high) / 2
        too_wide = math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power) > math.log1p(cov**2)
        low, high = (low, power) if too_wide else (power, high)
    return power


@cache
def student_as_normals(freedom: float) -> tuple[tuple[float, float], ...]:
    """Student's distribution as a mixture of normal ones: each one's deviation and weight.

    It is scaled so that 2.275 % lie under −2, as in the standard normal. The rule is the trapezoidal one
    in ln(χ² / freedom), which spares the counting service the memory that scipy takes.
    """
    step = min(0.5, 1 / math.sqrt(freedom))
    nodes = [step * k for k in range(-240, 20)]
    densities = [math.exp(freedom / 2 * (1 + u - math.exp(u))) for u in nodes]
    total = sum(densities)
    parts = [(math.exp(-u / 2), one / total) for u, one in zip(nodes, densities, strict=True) if one > 1e-12]
    low, high, normal = 1.0, 20.0, NormalDist()
    for _ in range(40):
        quantile = (low + high) / 2
        is_beyond = sum(weight * normal.cdf(-quantile / sd) for sd, weight in parts) < normal.cdf(-2)
        low, high = (low, quantile) if is_beyond else (quantile, high)
    return tuple((2 * sd / quantile, weight) for sd, weight in parts)
