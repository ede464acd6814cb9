"""A steel girder's life from its traffic alone: one truck, one cycle (AASHTO LRFD; Queiroz, 2020)."""

import math
from dataclasses import replace

import numpy as np

from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.corrosion import Corroding
from spanwatch.methods.reliability.distributions import log_moments
from spanwatch.methods.reliability.fatigue import (
    BETA_LIMIT,
    HORIZON_YEARS,
    Scatter,
    lognormal_limit_state,
    traffic_years,
)


def from_tests(curve: SNCurve, mean_constant_mpa3: float, cov: float) -> tuple[SNCurve, float]:
    """The curve that lies two deviations under these tests' median, and that deviation of log₁₀ N."""
    log_mean, log_sd = log_moments(cov)
    constant_mpa3 = mean_constant_mpa3 * math.exp(log_mean - 2 * log_sd)
    return replace(curve, range_mpa=math.cbrt(constant_mpa3 / curve.cycles)), log_sd / math.log(10)


def beta_by_year(
    new: Corroding, curve: SNCurve, scatter: Scatter, range_mpa: float, cycles_per_day: float, growth: float
) -> list[float]:
    """The β of a corroding detail at the end of each year, from the first up to the horizon."""
    cycle, betas = Histogram.of(np.array([range_mpa]), np.ones(1)), []
    for year in range(1, round(HORIZON_YEARS) + 1):
        detail = new.later(year)
        factor = detail.section_factor * detail.pitting_factor
        limit_state = lognormal_limit_state(detail.curve(curve), factor, scatter, [cycle])
        damage = limit_state.damage(cycle) * 365 * cycles_per_day * traffic_years(year, growth)
        betas.append(-BETA_LIMIT if detail.is_corroded_through else limit_state.beta(damage, 0 * damage))
    return betas


def life_years(betas: list[float], target_beta: float) -> int | None:
    """The first whole year in which β is below the target."""
    return next((year for year, beta in enumerate(betas, 1) if beta < target_beta), None)
