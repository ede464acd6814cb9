"""β for a Miner sum whose stress, rate and resistance are uncertain."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import kernel
from spanwatch.methods.fatigue.curve import SNCurve, scaled_damage
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.distributions import log_moments, student_as_normals, weibull_power

BETA_LIMIT = 10.0
"""The largest size of a reported β, which keeps it a finite number."""
HORIZON_YEARS = 500.0

_COVERED_DEVIATIONS = BETA_LIMIT + 2  # standard deviations that the integrals cover


@dataclass(frozen=True)
class Scatter:
    """The spread of the four variables of `lognormal_limit_state`."""

    miner_cov: float
    log10_life_sd: float
    stress_cov: float
    rate_cov: float
    life_freedom: float | None = None
    """The degrees of freedom of the life's scatter, if it is known from few tests."""


class Resistance(NamedTuple):
    """The distribution of the damage at failure.

    Its logarithm is normal, or for a Weibull the smallest extreme value.
    """

    log_location: float
    log_scale: float
    is_weibull: bool = False
    mixture: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    """A further normal scatter whose own deviation is uncertain: each value of that, and its weight."""

    @classmethod
    def weibull(cls, mean: float, sd: float) -> "Resistance":
        """The Weibull distribution with this mean and standard deviation."""
        power = weibull_power(sd / mean)
        return cls(math.log(mean) - math.lgamma(1 + power), power, is_weibull=True)


class LimitState:
    """The fatigue limit state: failure is resistance ≤ measured + T·estimated. T is lognormal with mean 1.

    Both damages are known in a set of cases, such as errors of the stress or samples of a section. `damage`
    gives a histogram's in each case, and `weights` say how likely the cases are, with the largest near 1.
    """

    def __init__(
        self, damage: Callable[[Histogram], Floats], weights: Floats, resistance: Resistance, rate_cov: float
    ) -> None:
        self.damage = damage
        self._weights = weights
        self._resistance = resistance
        self._rate_errors, self._rate_weights = _trapezoids(rate_cov, resistance.log_scale)

    def beta(self, measured: Floats, estimated: Floats) -> float:
        """The reliability index, cumulative over the whole of this damage."""
        location, scale, is_weibull, mixture = self._resistance
        cases = measured, estimated, self._weights, self._rate_errors, self._rate_weights
        failure = survival = 0.0
        for further, weight in mixture:
            fails, survives = _probabilities(*cases, location, math.hypot(scale, further), is_weibull)
            failure, survival = failure + weight * fails, survival + weight * survives
        tail = max(min(failure, survival) / (failure + survival), 1e-300)
        return math.copysign(min(-NormalDist().inv_cdf(tail), BETA_LIMIT), survival - failure)


def lognormal_limit_state(
    curve: SNCurve, stress_factor: float, scatter: Scatter, histograms: Iterable[Histogram]
) -> LimitState:
    """The limit state of a steel detail: failure is Δ·K ≤ measured(X) + T·estimated(X), all lognormal.

    Δ is Miner's sum at failure (mean 1). K is real life over design life, and the design curve lies
    two deviations under its median. X multiplies every range, and T the damage that was not measured
    (both mean 1). The probability is integrated over X and T, so knees and cut-offs count as they should.
    With `life_freedom`, ln K has Student's distribution, with the same median and 2.275 % quantile.
    """
    miner_mean, miner_sd = log_moments(scatter.miner_cov)
    life_sd = scatter.log10_life_sd * math.log(10)
    resistance = Resistance(miner_mean + 2 * life_sd, math.hypot(miner_sd, life_sd))
    if scatter.life_freedom:
        mixture = tuple((life_sd * sd, weight) for sd, weight in student_as_normals(scatter.life_freedom))
        resistance = resistance._replace(log_scale=miner_sd, mixture=mixture)
    # Damage jumps where X lifts a bin over the cut-off, so the rule's cells must end there.
    ranges_mpa = stress_factor * np.concatenate([histogram.ranges for histogram in histograms])
    jumps = curve.cutoff_mpa / ranges_mpa if curve.cutoff_mpa else np.empty(0)
    stress_errors, weights = _piecewise_gauss(scatter.stress_cov, jumps)
    return LimitState(
        lambda counted: scaled_damage(curve, stress_factor * counted.ranges, counted.cycles, stress_errors),
        weights,
        resistance,
        scatter.rate_cov,
    )


def traffic_years(years: float, growth: float) -> float:
    """The years of today's traffic that equal `years` of growing traffic: ∫ (1 + growth)^t dt."""
    exponent = math.log1p(growth)
    return math.expm1(exponent * years) / exponent if exponent else years


def years_until(beta_after: Callable[[float], float], target_beta: float) -> float | None:
    """The years until a falling β reaches the target: 0 if it has, and None if not within the horizon."""
    early, above = 0.0, beta_after(0.0) - target_beta
    if above <= 0:
        return 0.0
    late, below = math.log1p(HORIZON_YEARS), beta_after(HORIZON_YEARS) - target_beta
    if below > 0:
        return None
    # The Illinois rule (Dowell and Jarratt, 1971) on log time, in which β is nearly straight.
    # It spares the counting service the memory that scipy.optimize takes.
    previous = 0.0
    for _ in range(100):
        guess = (early * below - late * above) / (below - above)
        margin = beta_after(math.expm1(guess)) - target_beta
        if abs(margin) < 1e-7 or late - early < 1e-6:  # β jumps where a coating fails
            break
        if margin > 0:
            early, above, below = guess, margin, below / 2 if previous > 0 else below
        else:
            late, below, above = guess, margin, above / 2 if previous < 0 else above
        previous = margin
    return math.expm1(guess)


def _piecewise_gauss(cov: float, jumps: Floats) -> tuple[Floats, Floats]:
    """Values and relative weights of a lognormal variable: two Gauss points in each short cell."""
    if cov == 0:
        return np.ones(1), np.ones(1)
    mean, sd = log_moments(cov)
    at_jumps = (np.log(jumps) - mean) / sd
    edges = np.sort(
        np.append(
            np.arange(-_COVERED_DEVIATIONS, _COVERED_DEVIATIONS + 0.1, 0.25),
            at_jumps[np.abs(at_jumps) < _COVERED_DEVIATIONS],
        )
    )
    widths = np.diff(edges)
    starts, widths = edges[:-1][widths > 0], widths[widths > 0]
    offset = 0.5 / math.sqrt(3)
    normal = np.append(starts + (0.5 - offset) * widths, starts + (0.5 + offset) * widths)
    return np.exp(mean + sd * normal), np.tile(widths, 2) * np.exp(-(normal**2) / 2)


def _trapezoids(cov: float, resistance_sd: float) -> tuple[Floats, Floats]:
    """Values and relative weights of a lognormal variable, in even steps that resolve the resistance."""
    mean, sd = log_moments(cov)
    step = 0.9 / math.hypot(1, sd / resistance_sd)
    normal = step * np.arange(-(_COVERED_DEVIATIONS // step), _COVERED_DEVIATIONS // step + 1)
    return np.exp(mean + sd * normal), np.exp(-(normal**2) / 2)


@kernel
def _probabilities(
    measured: Floats,
    estimated: Floats,
    weights: Floats,
    rate_errors: Floats,
    rate_weights: Floats,
    log_location: float,
    log_scale: float,
    is_weibull: bool,
) -> tuple[float, float]:
    """The weights of failure and of survival, summed apart so that neither loses its small digits."""
    failure = survival = 0.0
    heaviest, lightest = math.inf, 1e-6
    for _ in range(2):  # the middle first, since its sums show how much of the rim can matter
        for i in range(len(measured)):
            for j in range(len(rate_errors)):
                weight = weights[i] * rate_weights[j]
                if not lightest <= weight < heaviest:
                    continue
                damage = measured[i] + rate_errors[j] * estimated[i]
                z = (math.log(damage) - log_location) / log_scale if damage > 0 else -math.inf
                if is_weibull:
                    tail = -math.expm1(-math.exp(z)) if z < 0 else math.exp(-math.exp(z))
                else:
                    tail = math.erfc(abs(z) / math.sqrt(2)) / 2
                failure += weight * (tail if z < 0 else 1 - tail)
                survival += weight * (1 - tail if z < 0 else tail)
        heaviest, lightest = lightest, max(1e-10 * min(failure, survival), 1e-32)
    return failure, survival
