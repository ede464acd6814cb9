"""The largest load of a year or a lifetime, from the largest of each day."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.codes import en1990_2002

_Z_OF_ONE_PERCENT = NormalDist().inv_cdf(0.01)


class Tail(NamedTuple):
    """The upper tail of daily peaks: they pass `threshold` `per_day` times a day.

    The excess is exponential, with the mean `scale`.
    """

    threshold: float
    per_day: float
    scale: float
    peaks: int
    """The number of peaks above the threshold, on which the fit rests."""

    def shortfall(self, maxima: Floats, observed_days: float) -> tuple[float, int]:
        """How far the tail must be raised for the largest peaks to be credible, and how many ask for that.

        A rare, heavier kind of load hardly moves the fit. The n-th largest peak was reached n times, so the
        fit must expect at least the lower confidence limit of that count (Wilson and Hilferty 1931).
        """
        counts = np.arange(1, self.peaks + 1)
        fewest = counts * (1 - 1 / (9 * counts) + _Z_OF_ONE_PERCENT / (3 * np.sqrt(counts))) ** 3
        credible = self.threshold + self.scale * np.log(observed_days * self.per_day / fewest)
        beyond = np.sort(maxima)[::-1][: self.peaks] - credible
        return max(float(beyond.max()), 0.0), int(beyond.argmax()) + 1

    def largest_in(self, days: float, target_beta: float) -> tuple[float, float]:
        """The mean and deviation of a Gumbel for the largest load in `days`, allowing for the fit's error.

        An uncertain scale makes the predicted excess a Lomax variable. The Gumbel meets that at its
        mode, and at the design value of the load.
        """
        design = -math.log(-math.log(NormalDist().cdf(en1990_2002.DOMINANT_LOAD_SENSITIVITY * target_beta)))
        mode, far = (
            self.peaks * self.scale * math.expm1((reduced + math.log(days * self.per_day)) / self.peaks)
            for reduced in (0.0, design)
        )
        scale = (far - mode) / design
        return self.threshold + mode + np.euler_gamma * scale, scale * math.pi / math.sqrt(6)


def fit_tail(maxima: Floats, observed_days: Floats) -> Tail:
    """Fit a Gumbel to daily maxima by maximum likelihood.

    The lower half is censored, so that quiet days do not shape it.

    A day counts for as much of it as was observed.
    """
    order = np.argsort(-maxima, kind="stable")
    peaks = int(np.searchsorted(np.cumsum(observed_days[order]), observed_days.sum() / 2)) + 1
    threshold = float(maxima[order[min(peaks, len(order) - 1)]])
    excesses = np.maximum(maxima - threshold, 0)
    scale = mean_excess = float(excesses.sum()) / peaks
    if mean_excess <= 1e-9 * abs(threshold):
        return Tail(float(maxima.max()), 1.0, 0.0, peaks)
    for _ in range(100):
        weights = observed_days * np.exp(-excesses / scale)
        scale = (scale + mean_excess - float(weights @ excesses / weights.sum())) / 2
    return Tail(threshold, peaks / float(weights.sum()), scale, peaks)
