"""The largest load of a year or a lifetime, from the largest of each day.

There are two classes of load. Ordinary traffic sets the peak of most days, and is fitted. Heavy vehicles are
so rare that weeks of data may hold none, so they are declared, or known from the peaks that stand out.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats
from spanwatch.base.times import DAY_S, YEAR_S
from spanwatch.methods.codes import en1990_2002
from spanwatch.methods.reliability.distributions import log_moments

_Z_OF_ONE_PERCENT = NormalDist().inv_cdf(0.01)
_YEAR_DAYS = YEAR_S / DAY_S
_UNLIKELY = 0.002
"""A class does not explain a peak that it would put into the record less often than this."""
_LEAST_OUTLYING = 1.2  # times the median day's peak, so that very regular traffic has no outliers
_HEAVY_COV = 0.15
"""The scatter of heavy vehicles that were seen and not declared, until they show their own."""
_PRIOR_VEHICLES = 4
"""What is believed of heavy vehicles beforehand weighs as much as this many that were seen."""


class Tail(NamedTuple):
    """The upper tail of ordinary daily peaks: they pass `threshold` `per_day` times a day.

    The excess is exponential, with the mean `scale`.
    """

    threshold: float
    per_day: float
    scale: float
    peaks: int
    """The number of peaks above the threshold, on which the fit rests."""

    def exceedance(self, values: Floats, years: float) -> Floats:
        """The probability that the largest peak of these years exceeds each value, with the fit's error.

        The fitted scale over the true one is a gamma variable, which the trapezoidal rule sums in logarithms.
        """
        if not self.scale:
            return np.where(values < self.threshold, float(years > 0), 0.0)
        logs = min(0.1, 0.5 / math.sqrt(self.peaks)) * np.arange(-150, 30)
        weights = np.exp(self.peaks * (1 + logs - np.exp(logs)))
        logs, weights = logs[weights > 1e-20], weights[weights > 1e-20]
        reduced = np.multiply.outer((values - self.threshold) / self.scale, np.exp(logs))
        passings = years * _YEAR_DAYS * self.per_day * np.exp(-reduced.clip(-100, 600))
        chances: Floats = -np.expm1(-passings) @ (weights / weights.sum())
        return chances.clip(0, 1)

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


class HeavyClass(NamedTuple):
    """Rare heavy vehicles: they come at random, and the effect of one is lognormal."""

    per_year: float
    median: float
    cov: float

    def share_above(self, values: Floats) -> Floats:
        """The share of the vehicles whose effect exceeds each value."""
        reduced = np.log(np.maximum(values / self.median, 1e-300)) / log_moments(self.cov)[1]
        shares: Floats = np.vectorize(math.erfc, otypes=[float])(reduced / math.sqrt(2)) / 2
        return shares

    def explains(self, peaks: Floats, years: float) -> Flags:
        """Whether each of the peaks of a record of these years is small enough to be of this class."""
        return max(self.per_year * years, 1) * self.share_above(peaks) > _UNLIKELY

    def updated(self, peaks: Floats, years: float) -> "HeavyClass":
        """The class after these of its peaks were seen in so many years, by conjugate priors.

        It only grows: a quiet record does not refute a vehicle that is known to come.
        """
        count = _PRIOR_VEHICLES + len(peaks)
        per_year = count / (_PRIOR_VEHICLES / self.per_year + years)
        growth = math.exp(np.log(peaks / self.median).sum() / count)
        return HeavyClass(max(per_year, self.per_year), self.median * max(growth, 1), self.cov)


NO_HEAVY_VEHICLES = HeavyClass(0.0, 1.0, _HEAVY_COV)


class Extreme(NamedTuple):
    """The loads from which a source's largest value comes."""

    ordinary: Tail
    heavy: tuple[HeavyClass, ...]
    unexplained: tuple[float, ...]
    """The peaks that are neither ordinary nor of the declared class. They make the last of `heavy`."""

    def exceedance(self, values: Floats, years: float) -> Floats:
        """The probability that the largest value of these years exceeds each of `values`."""
        ordinary = self.ordinary.exceedance(values, years)
        passings = sum(years * one.per_year * one.share_above(values) for one in self.heavy)
        return ordinary - (1 - ordinary) * np.expm1(-passings)


def fit_extreme(maxima: Floats, observed_days: Floats, declared: HeavyClass | None = None) -> Extreme:
    """The classes of load behind a week or more of daily maxima, each with the observed share of its day."""
    order = np.argsort(-maxima, kind="stable")
    maxima, observed_days = maxima[order], np.maximum(observed_days[order], 1 / DAY_S)
    count, years = _count_outlying(maxima, observed_days), float(observed_days.sum()) / _YEAR_DAYS
    outlying, heavy = maxima[:count], []
    if declared and declared.per_year:
        is_declared = declared.explains(outlying, years)
        heavy.append(declared.updated(outlying[is_declared], years))
        outlying = outlying[~is_declared]
    if len(outlying):
        heavy.append(_class_of(outlying, years))
    return Extreme(fit_tail(maxima[count:], observed_days[count:]), tuple(heavy), tuple(outlying.tolist()))


def fit_tail(maxima: Floats, observed_days: Floats) -> Tail:
    """Fit a Gumbel to daily maxima by maximum likelihood.

    The lower half is censored, so that quiet days do not shape it.

    A day counts for as much of it as was observed.
    """
    order = np.argsort(-maxima, kind="stable")
    peaks = _upper_half(observed_days[order])
    threshold = float(maxima[order[min(peaks, len(order) - 1)]])
    excesses = np.maximum(maxima - threshold, 0)
    scale = mean_excess = float(excesses.sum()) / peaks
    if mean_excess <= 1e-9 * abs(threshold):
        return Tail(float(maxima.max()), 1.0, 0.0, peaks)
    for _ in range(30):
        weights = observed_days * np.exp(-excesses / scale)
        scale = (scale + mean_excess - float(weights @ excesses / weights.sum())) / 2
    return Tail(threshold, peaks / float(weights.sum()), scale, peaks)


def _upper_half(observed_days: Floats) -> int:
    """How many of the first days hold half of the observed time."""
    return int(np.searchsorted(np.cumsum(observed_days), observed_days.sum() / 2)) + 1


def _count_outlying(falling: Floats, observed_days: Floats) -> int:
    """How many of these daily maxima, in falling order, are too large to be ordinary.

    Each is set against the tail of the smaller ones alone, so that outliers cannot hide one another (as in
    Rosner 1983). That tail's excess is a Lomax variable, since its scale is uncertain.
    """
    peaks = min(_upper_half(observed_days), len(falling) - 1)
    excesses, ranks = falling[:peaks] - falling[peaks], np.arange(1, peaks // 2 + 1)
    smaller = peaks - ranks
    sum_of_smaller = np.cumsum(excesses[::-1])[smaller - 1]
    credible = _UNLIKELY * ranks * np.minimum(ranks, 10)  # several large peaks are less likely than one
    reach = sum_of_smaller * ((smaller / credible) ** (1 / smaller) - 1)
    is_outlying = excesses[ranks - 1] > np.maximum(reach, (_LEAST_OUTLYING - 1) * falling[peaks])
    return int(ranks[is_outlying].max(initial=0))


def _class_of(peaks: Floats, years: float) -> HeavyClass:
    """The class that these peaks of so many years predict. Its scatter includes the error of its median."""
    logs, count = np.log(peaks), len(peaks)
    squares = _PRIOR_VEHICLES * log_moments(_HEAVY_COV)[1] ** 2 + count * float(logs.var())
    variance = squares / (_PRIOR_VEHICLES + count - 1) * (1 + 1 / count)
    return HeavyClass(count / years, math.exp(logs.mean()), math.sqrt(math.expm1(variance)))
