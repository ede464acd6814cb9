"""The standard distributions of a logarithm.

It is normal if the quantity is lognormal, and the smallest extreme value if that is Weibull. Tails are in
logarithms, or they would underflow.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri

from spanwatch.base.arrays import Flags, Floats


class LogDistribution(NamedTuple):
    """The distribution of a standardised logarithm z."""

    log_density: Callable[[Floats], Floats]
    log_survival: Callable[[Floats], Floats]
    probability: Callable[[Floats], Floats]
    quantile: Callable[[ArrayLike], Floats]
    knots: Floats
    """Values of z that cover the distribution. Between two of them its density is nearly a polynomial."""

    def log_likelihoods(self, z: Floats, scale: Floats | float, failed: Flags) -> Floats:
        """Each test's log-likelihood: a failure's density, or a run-out's chance of lasting so long."""
        terms = self.log_density(z) - np.log(scale)
        terms[~failed] = self.log_survival(z[~failed])
        return np.asarray(terms)


def _hazard(z: Floats) -> Floats:
    return np.exp(np.minimum(z, 100))


SCATTERS = {
    "lognormal": LogDistribution(
        lambda z: -(z**2 + np.log(2 * np.pi)) / 2,
        lambda z: log_ndtr(-z),
        ndtr,
        ndtri,
        np.array([-30, -12, -8, -5.8, -4.2, -2.7, -1.3, 0, 1.3, 2.7, 4.2, 5.8, 8, 12, 30]),
    ),
    "weibull": LogDistribution(
        lambda z: np.minimum(z, 100) - _hazard(z),
        lambda z: -_hazard(z),
        lambda z: -np.expm1(-_hazard(z)),
        lambda p: np.log(-np.log1p(np.negative(p))),
        np.array([-60, -30, -20, -14, -10, -7, -4.6, -2.8, -1.4, -0.3, 0.6, 1.4, 2.1, 2.8, 3.6, 6]),
    ),
}
