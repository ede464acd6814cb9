"""Statistics of a record's days."""

import math

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.fatigue.histogram import Histogram

_RANKS = (2, 20)  # the two largest cycles of a day may be its temperature


def typical_large_range(day: Histogram) -> float:
    """The mean of a day's third to twentieth largest ranges."""
    ranks = np.clip(np.cumsum(day.cycles[::-1]), *_RANKS)
    return float(np.diff(ranks, prepend=_RANKS[0]) @ day.ranges[::-1]) / (_RANKS[1] - _RANKS[0])


def relative_error_of_rate(damages: Floats, observed_s: Floats, whole_record_s: float) -> float:
    """The standard error of a record's rate of damage, relative to that rate, from some of its days.

    Days may be partial, so this is the error of Cochran's ratio estimator.
    """
    if len(damages) < 2 or not damages.any():
        return 0.0
    deviations = damages / damages.sum() - observed_s / observed_s.sum()
    variance = np.sum(deviations**2) * len(damages) / (len(damages) - 1)
    return math.sqrt(variance * observed_s.sum() / whole_record_s)
