"""Statistics of a record's days."""

import numpy as np

from spanwatch.methods.fatigue.histogram import Histogram

_RANKS = (2, 20)  # the two largest cycles of a day may be its temperature


def typical_large_range(day: Histogram) -> float:
    """The mean of a day's third to twentieth largest ranges."""
    ranks = np.clip(np.cumsum(day.cycles[::-1]), *_RANKS)
    return float(np.diff(ranks, prepend=_RANKS[0]) @ day.ranges[::-1]) / (_RANKS[1] - _RANKS[0])
