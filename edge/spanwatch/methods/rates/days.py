"""A record's load by day and hour, and its rate in each hour of the week.

The load is Σ n·S³ over the cycles, so it is in proportion to the damage on a slope of 3.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Integers
from spanwatch.base.times import DAY_NS, DAY_S, HOUR_NS, SECOND_NS, YEAR_S

_HOUR_S = 3600.0
_WEEK_HOURS = 168
_THURSDAY_HOUR = 72  # of the week, at which 1970 began
# A day's 24 places in the week, by the place of its first hour. A lookup is far quicker than a remainder.
_DAY_IN_WEEK = (np.arange(_WEEK_HOURS)[:, None] + np.arange(24)) % _WEEK_HOURS
_IS_WEEKEND = np.array([0, 0, 0, 0, 0, 1, 1])
_DAYS_AT_ONCE = 512  # to bound the memory of a long record
_SEEN_S = 300.0  # less than this says nothing of an hour
_BORROWED_COV = 0.15  # by which an hour differs from the same hour of similar days


@dataclass(frozen=True)
class Days:
    """The UTC days on which something was observed, oldest first. Two arrays have a column for each hour."""

    numbers: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """The days since 1970."""
    offsets_h: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """The hours by which local time is ahead."""
    observed_s: Floats = field(default_factory=lambda: np.empty((0, 24)))
    loads: Floats = field(default_factory=lambda: np.empty((0, 24)))
    largest: Floats = field(default_factory=lambda: np.empty(0))
    """Each day's largest range."""

    @staticmethod
    def joined(parts: Sequence["Days"]) -> "Days":
        """The sum of some records."""
        if len(parts) == 1:
            return parts[0]
        return Days(
            *(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(Days))
        ).merged()

    @staticmethod
    def chained(parts: Iterable["Days"], most: int) -> "Days":
        """Records that follow one another, of at most so many days. It holds only one of them at a time."""
        days = Days(*(np.empty((most, *none.shape[1:]), none.dtype) for none in vars(Days()).values()))
        end = 0
        for part in parts:
            for name, column in vars(part).items():
                getattr(days, name)[end : end + len(part)] = column
            end += len(part)
        return days[:end]

    def merged(self) -> "Days":
        """These rows in order, with those of one day added up."""
        if (np.diff(self.numbers) > 0).all():
            return self
        # Few days are repeated, so only their further rows are added.
        _, firsts, places = np.unique(self.numbers, return_index=True, return_inverse=True)
        days, others = self[firsts], np.delete(np.arange(len(self)), firsts)
        np.add.at(days.observed_s, places[others], self.observed_s[others])
        np.add.at(days.loads, places[others], self.loads[others])
        np.maximum.at(days.largest, places[others], self.largest[others])
        return days

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, rows: slice | Flags | Integers) -> "Days":
        return Days(*(column[rows] for column in vars(self).values()))

    def only(self, is_kept: Flags) -> "Days":
        """The days that are marked. Most often all are, and then nothing is copied."""
        return self if is_kept.all() else self[is_kept]

    def between(self, from_ns: int, until_ns: int) -> "Days":
        """These days with only the hours that begin between two times."""
        days = self[slice(*self.numbers.searchsorted([from_ns // DAY_NS, until_ns // DAY_NS + 1]))]
        is_within = (-(-from_ns // HOUR_NS) <= days.hours) & (days.hours < -(-until_ns // HOUR_NS))
        days = replace(days, observed_s=days.observed_s * is_within, loads=days.loads * is_within)
        return days.only(np.count_nonzero(is_within, axis=1) > 0)

    @property
    def hours(self) -> Integers:
        """Each hour's number since 1970."""
        return 24 * self.numbers[:, None] + np.arange(24)

    @property
    def hours_of_week(self) -> Integers:
        """Each hour's place in the local week, from Monday's first."""
        hours: Integers = _DAY_IN_WEEK[(24 * self.numbers + self.offsets_h + _THURSDAY_HOUR) % _WEEK_HOURS]
        return hours

    @property
    def observed_loads(self) -> Floats:
        """The loads without those of hours that count as unobserved, as while a lane was dead."""
        is_observed = self.observed_s > 0
        return np.where(is_observed, self.loads, 0.0) if self.loads[~is_observed].any() else self.loads

    @property
    def rates(self) -> Floats:
        """Each day's load for each observed second."""
        return np.array(self.observed_loads.sum(axis=1) / np.maximum(self.observed_s.sum(axis=1), 1))

    @property
    def is_working_day(self) -> Flags:
        return np.array(_IS_WEEKEND[self.hours_of_week[:, 12] // 24] == 0)

    def load_between(self, from_ns: int, until_ns: int) -> float:
        """The load between two times. An hour that one of them cuts gives its share."""
        return float(np.sum(self.loads * _share_within(self.hours, from_ns, until_ns)))

    def missing_s(self, from_ns: int, until_ns: int) -> Floats:
        """The time between two times that was not observed, in each hour of the week."""
        by_hour_of_week, end = np.zeros(_WEEK_HOURS), -(-until_ns // DAY_NS)
        for first in range(from_ns // DAY_NS, end, _DAYS_AT_ONCE):
            numbers = np.arange(first, min(first + _DAYS_AT_ONCE, end))
            rows = np.minimum(self.numbers.searchsorted(numbers), len(self) - 1)
            span = Days(numbers, self.offsets_h[rows])
            missing_s = _HOUR_S * _share_within(span.hours, from_ns, until_ns)
            missing_s -= self.observed_s[rows] * (self.numbers[rows] == numbers)[:, None]
            by_hour_of_week += np.bincount(span.hours_of_week.ravel(), missing_s.clip(0).ravel(), _WEEK_HOURS)
        return by_hour_of_week

    def totals(self) -> "DailyTotals":
        return DailyTotals(self.numbers.copy(), self.observed_s.sum(axis=1), self.largest.copy())


class DailyTotals(NamedTuple):
    """Some days without their hours, which take far less memory."""

    numbers: Integers
    observed_s: Floats
    largest: Floats

    def season_sd(self, swing: float) -> float:
        """The deviation of the logarithm of these days' stress from the year's mean.

        The stress is taken to be a yearly sinusoid with the relative amplitude `swing`, and any phase.
        """
        phases = np.exp(2j * math.pi * self.numbers * DAY_S / YEAR_S)
        mean_phase = complex(np.sum(self.observed_s * phases)) / float(self.observed_s.sum())
        return swing / math.sqrt(2) * abs(mean_phase)


class Week(NamedTuple):
    """The load for each second in each hour of the local week."""

    rates: Floats
    unseen: Flags
    """The hours that were seen on no day of their kind, which is Monday to Friday or the weekend."""
    error: float
    """The relative standard error of the mean rate."""

    @property
    def rate(self) -> float:
        return float(self.rates.mean())

    def weighted_s(self, seconds: Floats) -> float:
        """The time at the mean rate that equals these seconds in each hour of the week."""
        return float(np.sum(seconds * self.rates) / self.rate if self.rate else seconds.sum())

    def completed_by(self, other: "Week") -> "Week":
        """This week with its unseen hours taken from another that has them all, in proportion."""
        seen_rate = other.rates[~self.unseen].sum()
        if other.unseen.any() or not seen_rate:
            return self
        filled = other.rates * self.rates[~self.unseen].sum() / seen_rate
        return Week(np.where(self.unseen, filled, self.rates), other.unseen, self.error)


def week_of(days: Days) -> Week:
    """The rate in each hour of the week. One with under an hour of data borrows from similar days."""
    cells, loads = days.hours_of_week, days.observed_loads
    observed_s, cell_loads = (
        np.bincount(cells.ravel(), hours.ravel(), _WEEK_HOURS).astype(float).reshape(7, 24)
        for hours in (days.observed_s, loads)
    )
    is_a_week = days.numbers[-1] - days.numbers[0] >= 6
    similar, unseen = _rates_of_similar_days(observed_s, cell_loads, is_a_week=is_a_week)
    borrowed = np.maximum(_HOUR_S - observed_s, 0) * similar
    rates = (cell_loads + borrowed) / np.maximum(observed_s, _HOUR_S)
    borrowed_share = float(borrowed.sum() / _HOUR_S / rates.sum()) if rates.any() else 0.0
    expected = np.einsum("dh,dh->d", days.observed_s, similar.ravel()[cells])
    error = math.hypot(_error_of_ratio(loads.sum(axis=1), expected), _BORROWED_COV * borrowed_share)
    return Week(rates.ravel(), unseen.ravel(), error)


def _rates_of_similar_days(observed_s: Floats, loads: Floats, *, is_a_week: bool) -> tuple[Floats, Flags]:
    """The rate of each weekday's hours from all days of its kind, and the hours that none has shown.

    Such an hour takes the rate that the other kind of day has then, or failing that the busiest that was
    seen. A record of under a week is not expected to have both kinds.
    """
    observed_s, loads = (
        np.array([cells[:5].sum(axis=0), cells[5:].sum(axis=0)]) for cells in (observed_s, loads)
    )
    seen = observed_s >= min(_SEEN_S, observed_s.max())
    rates = np.divide(loads, observed_s, out=np.zeros((2, 24)), where=seen & (observed_s > 0))
    working, weekend = rates[:, seen.all(axis=0)].sum(axis=1)
    busier = np.maximum([[working / weekend], [weekend / working]], 1) if working and weekend else 1
    can_borrow = seen[::-1] & (seen[0].any() or not is_a_week)  # a weekend says nothing of working days
    rates = np.where(seen, rates, np.where(can_borrow, busier * rates[::-1], rates.max()))
    unseen = ~seen if is_a_week else ~seen & ~seen[::-1]
    return rates[_IS_WEEKEND], unseen[_IS_WEEKEND]


def _error_of_ratio(loads: Floats, expected: Floats) -> float:
    """The relative standard error of the sum of daily loads, by Cochran's ratio estimator."""
    if len(loads) < 2 or not loads.any() or not expected.any():
        return 0.0
    deviations = loads / loads.sum() - expected / expected.sum()
    return math.sqrt(np.sum(deviations**2) * len(loads) / max(len(loads) - 2, 1))


def _share_within(hours: Integers, from_ns: int, until_ns: int) -> Floats:
    """The share of each of these hours that lies between two times."""
    starts_s = hours * _HOUR_S
    within_s = np.minimum(starts_s + _HOUR_S, until_ns / SECOND_NS) - np.maximum(
        starts_s, from_ns / SECOND_NS
    )
    shares: Floats = np.maximum(within_s, 0) / _HOUR_S
    return shares
