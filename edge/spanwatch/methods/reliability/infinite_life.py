"""The chance that a life's largest range passes the constant-amplitude limit, under which no crack grows."""

import math
from collections.abc import Callable

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.distributions import log_moments

LIMIT_LOG_SD = log_moments(0.58)[1] / 3
"""The deviation of the limit's logarithm. The JCSS Probabilistic Model Code (fatigue of metallic structures)
gives a slope of 3's constant a coefficient of variation of 0.58, and has the whole curve move with it."""
MEDIAN_OVER_DESIGN = math.exp(2 * LIMIT_LOG_SD)

_STEP = 0.01
_LOG_RATIOS = _STEP * np.arange(-220, 150)  # of the largest range to the design limit


def chance_to_pass(
    limit_mpa: float, exceedance: Callable[[Floats], Floats], season_sd: float, stress_errors: Floats
) -> Floats:
    """The chance that the limit is passed, for each error of the stress.

    `exceedance` gives the chance that the largest range exceeds each of some ranges in MPa. The design limit
    lies two deviations under its median. An unseen season is one more error, and since the largest range
    comes in the worst season, its median lies one deviation up.
    """
    exceeds, sd = exceedance(limit_mpa * np.exp(_LOG_RATIOS)), math.hypot(LIMIT_LOG_SD, season_sd)
    reach = math.ceil(10 * sd / _STEP)
    density = np.exp(-((_STEP * np.arange(-reach, reach + 1) / sd) ** 2) / 2)
    padded = np.concatenate([np.ones(reach), exceeds, np.full(reach, exceeds[-1])])
    by_median = np.convolve(padded, density / density.sum(), "valid")
    medians = math.log(MEDIAN_OVER_DESIGN) - season_sd - np.log(stress_errors)
    chances: Floats = np.exp(np.interp(medians, _LOG_RATIOS, np.log(np.maximum(by_median, 1e-300))))
    return chances
