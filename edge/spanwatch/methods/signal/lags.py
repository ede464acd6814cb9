"""The lag at which a signal responds to known events, found by letting each event vote.

Lags are whole steps from -REACH to REACH. `hits` holds, for each lag, the share of the latest events at
which the signal responded.
"""

import numpy as np

from spanwatch.base.arrays import Floats, first_true

REACH = 120
"""The steps that are searched on each side."""

_LAGS = np.arange(-REACH, REACH + 1)
_NEAREST_FIRST = np.argsort(np.abs(_LAGS), kind="stable")
_HIT = 0.35  # of the predicted peak
_AVERAGED_VOTES, _FEWEST_VOTES = 16, 6
_LEAST_SHARE = 0.7


def no_hits() -> Floats:
    return np.zeros(len(_LAGS))


def with_vote(hits: Floats, heights: Floats, votes: int) -> Floats:
    """The hits after vote number `votes`. `heights` is the signal at each lag, over the predicted peak."""
    return (hits + ((heights >= _HIT) - hits) / min(votes, _AVERAGED_VOTES)).round(2)


def best_lag(hits: Floats, votes: int) -> float | None:
    """The middle of the run of lags with the most hits, or None if no such run stands out."""
    best = int(_NEAREST_FIRST[hits[_NEAREST_FIRST].argmax()])
    most, needed = hits[best], max(_LEAST_SHARE, 1 - 0.03 * (votes - _FEWEST_VOTES))
    if votes < _FEWEST_VOTES or most < needed or 2 * np.count_nonzero(hits > most / 2) > len(_LAGS):
        return None
    is_low = hits < 0.8 * most
    return int(_LAGS[best]) + (first_true(is_low[best:]) - first_true(is_low[best::-1])) / 2


def centred_on(hits: Floats, lag: int) -> Floats:
    """The same hits, shifted so that this lag becomes 0."""
    return np.interp(_LAGS + lag, _LAGS, hits, left=0, right=0)
