"""β for a Miner sum whose stress, rate and resistance are uncertain."""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import kernel
from spanwatch.methods.reliability.distributions import log_moments, student_as_normals, weibull_power

BETA_LIMIT = 10.0
"""The largest size of a reported β, which keeps it a finite number."""
HORIZON_YEARS = 500.0

_COVERED_DEVIATIONS = BETA_LIMIT + 2  # standard deviations that the integrals cover
_NORMALS = np.arange(-_COVERED_DEVIATIONS, _COVERED_DEVIATIONS + 0.1, 0.125)
_SCANNED_YEARS = np.append(0, 1.25 ** np.arange(29))
_NORMAL_WEIGHTS = np.exp(-(_NORMALS**2) / 2)


class Chance(NamedTuple):
    """The probabilities of failure and of survival, kept apart so that neither loses its small digits."""

    failure: float
    survival: float

    @property
    def beta(self) -> float:
        tail = max(min(self), 1e-300)
        return math.copysign(min(-NormalDist().inv_cdf(tail), BETA_LIMIT), self.survival - self.failure)

    def since(self, earlier: "Chance") -> "Chance":
        """The chance of failure after an earlier time, for what has survived until then."""
        if earlier.beta <= -BETA_LIMIT:
            return FAILED
        more = self.failure - earlier.failure if earlier.failure < 0.5 else earlier.survival - self.survival
        return Chance(max(more, 0) / earlier.survival, min(self.survival / earlier.survival, 1))


FAILED = Chance(1.0, 0.0)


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


class LimitState(NamedTuple):
    """The fatigue limit state: failure is resistance ≤ measured + T·estimated. T is lognormal with median 1.

    Both damages are known in a set of cases, such as errors of the stress or samples of a section. `weights`
    say how likely the cases are, with the largest near 1.
    """

    weights: Floats
    resistance: Resistance

    def chance(
        self, measured: Floats, estimated: Floats, rate_sd: float, ceilings: Floats | None = None
    ) -> Chance:
        """The chance of failure under the whole of this damage. `rate_sd` is the deviation of ln T.

        `ceilings` give each case's chance of a further condition for failure. It is taken to be fully
        correlated with the resistance, so the smaller of the two chances counts.
        """
        location, scale, is_weibull, mixture = self.resistance
        ceilings = np.ones(len(measured)) if ceilings is None else ceilings
        cases = measured, estimated, self.weights, ceilings, *_trapezoids(rate_sd, scale)
        failure = survival = 0.0
        for further, weight in mixture:
            fails, survives = _probabilities(*cases, location, math.hypot(scale, further), is_weibull)
            failure, survival = failure + weight * fails, survival + weight * survives
        return Chance(failure / (failure + survival), survival / (failure + survival))


def steel_limit_state(miner_cov: float, log10_life_sd: float, life_freedom: float | None) -> LimitState:
    """The limit state of a steel detail, whose resistance is Δ·K and whose cases are the `stress_errors`.

    Δ is Miner's sum at failure (mean 1). K is real life over design life, and the design curve lies two
    deviations under its median. Both are lognormal. With `life_freedom`, ln K has Student's distribution
    instead, with the same median and 2.275 % quantile.
    """
    miner_mean, miner_sd = log_moments(miner_cov)
    life_sd = log10_life_sd * math.log(10)
    resistance = Resistance(miner_mean + 2 * life_sd, math.hypot(miner_sd, life_sd))
    if life_freedom:
        mixture = tuple((life_sd * sd, weight) for sd, weight in student_as_normals(life_freedom))
        resistance = resistance._replace(log_scale=miner_sd, mixture=mixture)
    return LimitState(_NORMAL_WEIGHTS, resistance)


def stress_errors(cov: float) -> Floats:
    """The factor X on every range in each case of a steel detail. It is lognormal with mean 1."""
    mean, sd = log_moments(cov)
    return np.exp(mean + sd * _NORMALS)


def traffic_years(years: float, growth: float) -> float:
    """The years of today's traffic that equal `years` of growing traffic: ∫ (1 + growth)^t dt."""
    exponent = math.log1p(growth)
    return math.expm1(exponent * years) / exponent if exponent else years


def years_until(
    beta_after: Callable[[float], float], target_beta: float, horizon: float = HORIZON_YEARS
) -> float | None:
    """The years until a falling β reaches the target: 0 if it has, and None if not within the horizon."""
    early, above = 0.0, beta_after(0.0) - target_beta
    if above <= 0:
        return 0.0
    late, below = math.log1p(horizon), beta_after(horizon) - target_beta
    if below > 0:
        return None
    # The Illinois rule (Dowell and Jarratt, 1971) on log time, in which β is nearly straight.
    # It spares the counting service the memory that scipy.optimize takes.
    previous = 0.0
    for _ in range(100):
        guess = (early * below - late * above) / (below - above)
        margin = beta_after(math.expm1(guess)) - target_beta
        if abs(margin) < 1e-7 or late - early < 1e-6:  # β jumps where a plate corrodes through
            break
        if margin > 0:
            early, above, below = guess, margin, below / 2 if previous > 0 else below
        else:
            late, below, above = guess, margin, above / 2 if previous < 0 else above
        previous = margin
    return math.expm1(guess)


def first_years_under(
    beta_after: Callable[[float], float], target_beta: float, latest: float | None
) -> float | None:
    """The years until a β that may also rise first reaches the target, or `latest` if that comes first."""
    scanned = np.unique(np.minimum(_SCANNED_YEARS, HORIZON_YEARS if latest is None else latest)).tolist()
    if (under := next((years for years in scanned if beta_after(years) <= target_beta), None)) is None:
        return latest
    return years_until(beta_after, target_beta, under)


def _trapezoids(sd: float, resistance_sd: float) -> tuple[Floats, Floats]:
    """Values and relative weights of a lognormal variable, in even steps that resolve the resistance."""
    if not sd:
        return np.ones(1), np.ones(1)
    step = 0.9 / math.hypot(1, sd / resistance_sd)
    normal = step * np.arange(-(_COVERED_DEVIATIONS // step), _COVERED_DEVIATIONS // step + 1)
    return np.exp(sd * normal), np.exp(-(normal**2) / 2)


@kernel
def _probabilities(
    measured: Floats,
    estimated: Floats,
    weights: Floats,
    ceilings: Floats,
    rate_errors: Floats,
    rate_weights: Floats,
    log_location: float,
    log_scale: float,
    is_weibull: bool,
) -> tuple[float, float]:
    """The weights of failure and of survival."""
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
                failure += weight * min(tail if z < 0 else 1 - tail, ceilings[i])
                survival += weight * max(1 - tail if z < 0 else tail, 1 - ceilings[i])
        heaviest, lightest = lightest, max(1e-10 * min(failure, survival), 1e-32)
    return failure, survival
