"""A steel girder's life from its traffic alone: one truck, one cycle (AASHTO LRFD; Queiroz, 2020)."""

import math
from dataclasses import replace

import numpy as np

from spanwatch.methods.fatigue.curve import SNCurve, scaled_damage
from spanwatch.methods.reliability.corrosion import Corroding
from spanwatch.methods.reliability.distributions import log_moments
from spanwatch.methods.reliability.fatigue import (
    FAILED,
    HORIZON_YEARS,
    LimitState,
    stress_errors,
    traffic_years,
)


def from_tests(curve: SNCurve, mean_constant_mpa3: float, cov: float) -> tuple[SNCurve, float]:
    """The curve that lies two deviations under these tests' median, and that deviation of log₁₀ N."""
    log_mean, log_sd = log_moments(cov)
    constant_mpa3 = mean_constant_mpa3 * math.exp(log_mean - 2 * log_sd)
    return replace(curve, range_mpa=math.cbrt(constant_mpa3 / curve.cycles)), log_sd / math.log(10)


def beta_by_year(
    new: Corroding,
    curve: SNCurve,
    limit_state: LimitState,
    stress_cov: float,
    range_mpa: float,
    cycles_per_day: float,
    growth: float,
) -> list[float]:
    """The β of a corroding detail at the end of each year, from the first up to the horizon.

    As in Queiroz (2020), the corrosion of each age applies to all cycles until then.
    """
    errors, betas = stress_errors(stress_cov), []
    for year in range(1, round(HORIZON_YEARS) + 1):
        detail = new.later(year)
        pitted_mpa = np.array([range_mpa * detail.section_factor * detail.pitting_factor])
        cycles = np.array([365 * cycles_per_day * traffic_years(year, growth)])
        damage = scaled_damage(
            curve.without_threshold() if detail.loss_mm else curve, pitted_mpa, cycles, errors
        )
        betas.append(
            (FAILED if detail.is_corroded_through else limit_state.chance(damage, 0 * damage, 0)).beta
        )
    return betas


def life_years(betas: list[float], target_beta: float) -> int | None:
    """The first whole year in which β is below the target."""
    return next((year for year, beta in enumerate(betas, 1) if beta < target_beta), None)
