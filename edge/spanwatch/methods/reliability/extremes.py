"""The largest load of a year or a lifetime, from the largest of each day.

There are two classes of load. Ordinary traffic sets the peak of most days, and is fitted. Heavy vehicles are
so rare that weeks of data may hold none, so they are declared, or known from the peaks that stand out.
"""

import math
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats
from spanwatch.base.times import DAY_S, YEAR_S
from spanwatch.methods.reliability.distributions import Tabulated, log_moments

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


class HeavyClass(NamedTuple):
    """Rare heavy vehicles: they come at random, and the effect of one is lognormal."""

    per_year: float
    median: float
    cov: float

    @property
    def log_sd(self) -> float:
        return log_moments(self.cov)[1]

    def times(self, factor: float) -> "HeavyClass":
        """The same vehicles, with an effect that is larger by this factor."""
        return self._replace(median=factor * self.median) if factor else NO_HEAVY_VEHICLES

    def share_above(self, values: Floats) -> Floats:
        """The share of the vehicles whose effect exceeds each value."""
        reduced = np.log(np.maximum(values / self.median, 1e-300)) / self.log_sd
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
_ASSUMED = HeavyClass(per_year=4.0, median=2.0, cov=0.2)
"""What may cross where nothing is declared, by our own choice. Its median is in typical daily peaks."""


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

    def largest_in(self, years: float) -> Tabulated:
        """The distribution of the largest value of these years, which must be at least a month."""
        least, scale = self.ordinary.threshold, self.ordinary.scale
        values = [least + scale * np.append(0, np.geomspace(0.1, 1e5, 400))]
        values += [one.median * np.exp(one.log_sd * np.arange(-6, 12, 0.1)) for one in self.heavy]
        rising = np.unique(np.concatenate(values).clip(least))
        has_step = any(0 < one.per_year * years < 1 for one in self.heavy)
        return Tabulated(rising, self.exceedance(rising, years), has_step)

    def with_unseen_vehicles(self, observed_days: float) -> "Extreme":
        """The same with the heavy vehicles that so short a record may have missed.

        Their rate has an exponential prior, so it falls as time passes without one.
        """
        per_year = 1 / (1 / _ASSUMED.per_year + observed_days / _YEAR_DAYS)
        unseen = _ASSUMED._replace(per_year=per_year).times(self.ordinary.threshold)
        return self._replace(heavy=(unseen, *self.heavy))

    def with_ordinary_times(self, factor: float) -> "Extreme":
        """The same with ordinary traffic that is heavier by this factor."""
        threshold, per_day, scale, peaks = self.ordinary
        return self._replace(ordinary=Tail(factor * threshold, per_day, factor * scale, peaks))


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


def unseen_season(dates: Floats, observed_days: Floats, swing: float) -> float:
    """The factor by which the year's heaviest season may exceed the heaviest one of these days.

    The stress is a yearly sinusoid of the amplitude `swing`. At worst it peaks midway in the longest time of
    the year that was not seen.
    """
    seen = np.sort(dates[observed_days >= observed_days.mean() / 2] % _YEAR_DAYS)
    unseen_days = np.diff(seen, append=seen[0] + _YEAR_DAYS).max()
    return (1 + swing) / (1 + swing * math.cos(math.pi * unseen_days / _YEAR_DAYS))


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
