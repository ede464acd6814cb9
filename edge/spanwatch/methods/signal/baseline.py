"""The level at which a gauge rests between vehicles."""

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import compiled_for, kernel

_LEVEL, _SUM, _SAMPLES, _MEANS, _MEDIANS, _HEADER = range(6)


class Baseline:
    """A gauge's resting level: the running median of the last sixty 10 s medians of one-second means.

    Unlike a high-pass, it does not undershoot after a long train. It ignores a load that stays
    for less than five minutes, and starts settled on its first sample.
    """

    def __init__(self, rate_hz: float) -> None:
        self._samples_per_mean = max(1, round(rate_hz))
        mean_s = self._samples_per_mean / rate_hz
        self._means_per_median = max(1, round(10 / mean_s))
        self._medians = max(3, round(600 / (mean_s * self._means_per_median)))
        self._scratch = np.empty(max(self._medians, self._means_per_median))
        self.state = np.empty(0)
        """A header, the latest means and the latest medians; empty until a sample has come."""
        self._subtract = compiled_for(_subtract, self.state, 0, 0, self.state, self.state, self.state)

    def subtract(self, samples: Floats) -> Floats:
        """The next samples, less the baseline. They must be contiguous 64-bit floats."""
        excursions = np.empty(len(samples))
        if len(samples):
            if not len(self.state):
                self.start_at(samples[0])
            self._subtract(
                samples, self._samples_per_mean, self._means_per_median, self.state, self._scratch, excursions
            )
        return excursions

    @property
    def level(self) -> float | None:
        return float(self.state[_LEVEL]) if len(self.state) else None

    def start_at(self, level: float) -> None:
        """Forget the past, and go on as if the gauge had long rested at this level."""
        self.state = np.full(_HEADER + self._means_per_median + self._medians, level)
        self.state[_SUM:_HEADER] = 0

    def restart(self) -> None:
        """Forget the past, so that the baseline starts at the next sample."""
        self.state = np.empty(0)


@kernel
def _subtract(
    samples: Floats,
    samples_per_mean: int,
    means_per_median: int,
    state: Floats,
    scratch: Floats,
    excursions: Floats,
) -> None:
    means = state[_HEADER : _HEADER + means_per_median]
    medians = state[_HEADER + means_per_median :]
    level, total, summed = state[_LEVEL], state[_SUM], int(state[_SAMPLES])
    next_mean, next_median = int(state[_MEANS]), int(state[_MEDIANS])
    for i in range(len(samples)):
        excursions[i] = samples[i] - level
        total += excursions[i]  # summing about the level leaves a constant signal exactly constant
        summed += 1
        if summed == samples_per_mean:
            means[next_mean] = level + total / summed
            next_mean = (next_mean + 1) % len(means)
            total, summed = 0.0, 0
            if next_mean == 0:
                medians[next_median] = _median(means, scratch)
                next_median = (next_median + 1) % len(medians)
                level = _median(medians, scratch)
    state[_LEVEL], state[_SUM], state[_SAMPLES] = level, total, summed
    state[_MEANS], state[_MEDIANS] = next_mean, next_median


@kernel
def _median(values: Floats, ordered: Floats) -> float:
    """The median, by insertion sort: the arrays are short, and `np.median` takes seconds to compile."""
    for i in range(len(values)):
        j = i
        while j > 0 and ordered[j - 1] > values[i]:
            ordered[j] = ordered[j - 1]
            j -= 1
        ordered[j] = values[i]
    middle: float = (ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2
    return middle
