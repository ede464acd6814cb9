"""How life is distributed at each stress. Life is ln N, and stress is in the tests' own unit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from spanwatch.base.arrays import Flags, Floats
from spanwatch.methods.fatigue.fitting.scatter import LogDistribution

_POINTS, _WEIGHTS = (column[:, None] for column in np.polynomial.legendre.leggauss(4))
_LONGEST = 100.0  # ln N, and far past any curve's end


class Specimens(NamedTuple):
    """The results of constant-amplitude fatigue tests, with a value for each specimen."""

    stress: Floats
    log_life: Floats
    failed: Flags
    """Which specimens broke. The others are run-outs: they were stopped unbroken."""

    @property
    def failures(self) -> Self:
        return self.only(self.failed)

    def only(self, kept: Flags) -> Self:
        return type(self)(self.stress[kept], self.log_life[kept], self.failed[kept])


@dataclass(frozen=True)
class FixedLimit:
    """Life above one fatigue limit γ: ln N = ln k − m·ln(S − γ) + σ·ε (Ribeiro and Teixeira 2021).

    With γ = 0 it is a straight line. ln σ may be linear in ln S, after Pascual and Meeker (1997).
    """

    ln_k: float
    m: float
    limit: float
    ln_sigma: float
    sigma_exponent: float
    scatter: LogDistribution

    def log_likelihood(self, tests: Specimens) -> float:
        location, sigma = self._location(tests.stress), self._sigma(tests.stress)
        z = (tests.log_life - location) / sigma
        return float(self.scatter.log_likelihoods(z, sigma, tests.failed).sum())

    def probability(self, stress: Floats, log_life: Floats) -> Floats:
        """The probability of failing within this life at each stress."""
        return self.scatter.probability((log_life - self._location(stress)) / self._sigma(stress))

    def log_life(self, stress: Floats, probability: float) -> Floats:
        """The ln N by which this share has failed at each stress. It is infinite under the limit."""
        return self._location(stress) + self._sigma(stress) * self.scatter.quantile(probability)

    def fatigue_limit(self, probability: float) -> float:
        return self.limit

    def _location(self, stress: Floats) -> Floats:
        is_above = stress > self.limit
        excess = np.where(is_above, stress - self.limit, 1)
        return np.where(is_above, self.ln_k - self.m * np.log(excess), np.inf)

    def _sigma(self, stress: Floats) -> Floats:
        return np.asarray(np.exp(np.clip(self.ln_sigma + self.sigma_exponent * np.log(stress), -50, 50)))


@dataclass(frozen=True)
class RandomLimit:
    """The model of `FixedLimit`, with each specimen's own random γ (Pascual and Meeker 1999)."""

    ln_k: float
    m: float
    sigma: float
    limit_location: float
    limit_scale: float
    """The location and the scale of ln γ."""
    scatter: LogDistribution
    limit_scatter: LogDistribution

    def log_likelihood(self, tests: Specimens) -> float:
        z, weights = self._over_limits(tests.stress, tests.log_life)
        terms = self.scatter.log_likelihoods(z, self.sigma, tests.failed)
        never_fails = np.exp(self.limit_scatter.log_survival(self._standard_limit(tests.stress)))
        likelihoods = np.sum(weights * np.exp(terms), axis=1) + np.where(tests.failed, 0, never_fails)
        return float(np.log(np.maximum(likelihoods, 1e-300)).sum())

    def probability(self, stress: Floats, log_life: Floats) -> Floats:
        z, weights = self._over_limits(stress, log_life)
        return np.asarray(np.sum(weights * self.scatter.probability(z), axis=1))

    def log_life(self, stress: Floats, probability: float) -> Floats:
        """The ln N by which this share has failed, by bisection. It is infinite if fewer ever fail."""
        low, high = np.full(len(stress), -_LONGEST), np.full(len(stress), _LONGEST)
        for _ in range(24):
            middle = (low + high) / 2
            is_late = self.probability(stress, middle) > probability
            low, high = np.where(is_late, low, middle), np.where(is_late, middle, high)
        return np.where(high < _LONGEST, (low + high) / 2, np.inf)

    def fatigue_limit(self, probability: float) -> float:
        return float(
            np.exp(self.limit_location + self.limit_scale * self.limit_scatter.quantile(probability))
        )

    def _standard_limit(self, limit: Floats) -> Floats:
        return np.asarray((np.log(limit) - self.limit_location) / self.limit_scale)

    def _over_limits(self, stress: Floats, log_life: Floats) -> tuple[Floats, Floats]:
        """For each specimen, ε at limits below its stress, and their weights in an integral over the limit.

        Either scatter may be far the narrower, so Gauss's rule is applied between the knots of both.
        """
        stress, beyond_k, own = stress[:, None], log_life[:, None] - self.ln_k, self.limit_scatter.knots
        excess = np.exp(np.minimum((self.sigma * self.scatter.knots - beyond_k) / self.m, 100))
        of_life = self._standard_limit(np.maximum(stress - excess, 1e-300))
        knots = np.hstack([of_life, np.broadcast_to(own, (len(stress), len(own)))])
        knots = np.sort(
            np.minimum(np.maximum(knots, own[0]), np.minimum(self._standard_limit(stress), own[-1]))
        )
        halves = np.diff(knots)[:, None] / 2
        points = (knots[:, None, :-1] + halves * (1 + _POINTS)).reshape(len(stress), -1)
        weights = (halves * _WEIGHTS).reshape(points.shape) * np.exp(self.limit_scatter.log_density(points))
        excess = np.maximum(stress - np.exp(self.limit_location + self.limit_scale * points), 1e-16 * stress)
        return (beyond_k + self.m * np.log(excess)) / self.sigma, weights


Model = FixedLimit | RandomLimit


def strength(
    quantile: Callable[[Floats, float], Floats], log_life: float, probability: float, near: float
) -> float | None:
    """The stress at which this share has failed by `log_life`, if within a factor of 100 of `near`.

    `quantile` gives ln N for stresses and a probability.
    """
    stress = np.geomspace(100 * near, near / 100, 100)
    for _ in range(4):
        fails = quantile(stress, probability) < log_life
        crossings = np.flatnonzero(fails[:-1] & ~fails[1:])
        if not len(crossings):
            return None
        stress = np.geomspace(stress[crossings[0]], stress[crossings[0] + 1], 40)
    return float(stress[20])
