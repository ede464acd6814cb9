"""Runs of samples with one value."""

import math

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import kernel


@kernel
def follow_run(
    values: Floats, start: int, value: float, samples: int, least: int, most: int
) -> tuple[int, float, int]:
    """Count the samples of one value, until one ends a run of `least` or more, or would make it pass `most`.

    Returns that sample's index or else the length, and the value and the run before it. NaN is skipped.
    """
    i = start
    while i < len(values):
        ahead = min(i + least - samples, len(values)) - 1
        if ahead > i and abs(values[ahead] - values[ahead - 1]) > 0:  # no run up to there is long enough
            i, value, samples = ahead, values[ahead], 1
        elif not math.isnan(values[i]):
            is_same = values[i] == value
            if samples >= least and (samples >= most or not is_same):
                break
            value, samples = values[i], samples + 1 if is_same else 1
        i += 1
    return i, value, samples
