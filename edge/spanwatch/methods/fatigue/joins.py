"""Joining a stretch of signal to two others, whose residues have already been counted as half cycles."""

from collections.abc import Sequence

import numpy as np

from spanwatch.methods.fatigue.histogram import Histogram

_DUST = 1e-9  # of a cycle


def without_counted(parts: Sequence[Histogram], counted: Histogram) -> list[Histogram]:
    """The histograms of the joined signal, less the cycles that were counted before it was joined.

    A cycle that the join has lengthened is no longer among them. It is taken out of the next larger ones as
    the share of a cycle with the same Σ n·S³, so that nothing stored needs to be taken back.
    """
    bins, cycles, ranges = (
        np.concatenate([getattr(part, name) for part in parts]) for name in ("bins", "cycles", "ranges")
    )
    order, left = np.argsort(bins, kind="stable"), counted.cycles.copy()
    for is_same_bin in (True, False):
        for own in reversed(range(len(left))):
            first = bins[order].searchsorted(counted.bins[own])
            for at in [*order[first:].tolist(), *order[:first][::-1].tolist()]:
                if left[own] < _DUST or (is_same_bin and bins[at] != counted.bins[own]):
                    break
                weight = (counted.ranges[own] / ranges[at]) ** 3
                taken = min(cycles[at], weight * left[own])
                cycles[at], left[own] = cycles[at] - taken, left[own] - taken / weight
    ends, rest = np.cumsum([len(part.bins) for part in parts]), []
    for part, own_cycles in zip(parts, np.split(cycles, ends[:-1]), strict=True):
        stays = own_cycles > _DUST
        largest = part.max_range if stays[-1:].all() else float(part.ranges[stays].max(initial=0))
        rest.append(
            Histogram(part.bins[stays], own_cycles[stays], (own_cycles * part.ranges)[stays], largest)
        )
    return rest
