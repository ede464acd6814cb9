"""The parameters of a distribution, from its coefficient of variation."""

import math


def log_moments(cov: float) -> tuple[float, float]:
    """The mean and deviation of the logarithm of a lognormal variable with mean 1."""
    variance = math.log1p(cov**2)
    return -variance / 2, math.sqrt(variance)


def weibull_power(cov: float) -> float:
    """1 / shape."""
    low, high = 0.0, 10.0
    for _ in range(60):
        power = (low + high) / 2
        too_wide = math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power) > math.log1p(cov**2)
        low, high = (low, power) if too_wide else (power, high)
    return power
