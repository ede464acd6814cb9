"""Joining a stretch of signal to two others, whose residues have already been counted as half cycles."""

from collections.abc import Sequence

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.fatigue.histogram import Histogram

_NEARLY_ALL = 0.99


def cycles_to_withdraw(parts: Sequence[Histogram], counted: Histogram) -> list[Floats]:
    """How many cycles to take out of each part's bins, so that those `counted` before the join are gone.

    Each is taken from its own bin, in the first part that has it. One that no part has, as when it is still
    open, is taken from the next larger bins as the share of a cycle with the same Σ n·S³.
    """
    bins, cycles, ranges = (
        np.concatenate([getattr(part, name) for part in parts]) for name in ("bins", "cycles", "ranges")
    )
    order, taken, left = np.argsort(bins, kind="stable"), np.zeros(len(bins)), counted.cycles.copy()
    for is_same_bin in (True, False):
        for own in reversed(range(len(left))):
            first = bins[order].searchsorted(counted.bins[own])
            for at in [*order[first:].tolist(), *order[:first][::-1].tolist()]:
                if left[own] <= 0 or (is_same_bin and bins[at] != counted.bins[own]):
                    break
                weight = (counted.ranges[own] / ranges[at]) ** 3
                share = min(cycles[at] - taken[at], weight * left[own])
                taken[at], left[own] = taken[at] + share, left[own] - share / weight
    return np.split(taken, np.cumsum([len(part.bins) for part in parts])[:-1])


def are_among(counted: Histogram, stored: Histogram) -> bool:
    """Whether the cycles that make nearly all of the `counted` load are `stored`, each in its own bin."""
    cycles = dict(zip(stored.bins.tolist(), stored.cycles.tolist(), strict=True))
    found = np.minimum(counted.cycles, [cycles.get(own, 0.0) for own in counted.bins.tolist()])
    return bool(found @ counted.ranges**3 >= _NEARLY_ALL * counted.load)
