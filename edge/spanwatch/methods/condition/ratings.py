"""An inspector's rating, and what it says of the true state."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.condition.chain import STATES

RatingScale = Literal["1-5", "nbi"]
RATINGS: dict[RatingScale, tuple[int, int]] = {"1-5": (1, 5), "nbi": (0, 9)}
"""The lowest and highest number on each scale."""

_EDGES = 0.5, 1.5, 2.5, 3.5, 4.5, 5.5  # of the states' bins


def as_state(rating: float, scale: RatingScale) -> float:
    """A rating as a state, where 1 is best.

    The NBI's 9 to 5 are the states 1 to 5, and its lower ratings lie beyond state 5.
    """
    return 10 - rating if scale == "nbi" else rating


def likelihood(state: float, sd: float, edges: Sequence[float] = _EDGES) -> Floats:
    """The likelihood of each true state, given a rating (Gambóias, eq. 3.31).

    It is the area of Normal(state, sd) over the true state's bin, scaled to sum to 1.
    """
    scale = max(sd, 1e-9) * math.sqrt(2)
    areas = np.array([_area((low - state) / scale, (high - state) / scale) for low, high in pairwise(edges)])
    return np.asarray(areas / areas.sum() if areas.sum() else np.eye(STATES)[-1])


def _area(low: float, high: float) -> float:
    """erf(high) − erf(low), worked from the nearer tail so that a far bin does not round to 0."""
    return math.erfc(low) - math.erfc(high) if low > -high else math.erfc(-high) - math.erfc(-low)
