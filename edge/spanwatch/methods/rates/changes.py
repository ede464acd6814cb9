"""Lasting changes in a record's load. Each is found from the days up to then, so later days undo none."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Floats2D, Integers, Integers2D, first_true, runs
from spanwatch.base.kernels import kernel
from spanwatch.base.times import DAY_S, YEAR_S
from spanwatch.methods.rates.days import Days, week_of

LEAST_CHANGE = 0.3
"""The logarithm of the smallest ratio of loads that is a change: a rise by 35 % or a fall by 26 %."""
YEAR_DAYS = 364
"""The whole weeks of a year."""

_WEEKS_COMPARED = 4
_EMPTY_ROAD = 1e-12  # a load for each second that gives a closed road a ratio
_FEWEST_DAYS = 5  # of a change when it is found
_DEVIATIONS = 5.0  # by which a change must stand out, so that chance and a week of holidays are none
_DEVIATIONS_PAST_SEASON = 2.5
_BURST = 2.0  # times the load of the same weekday in the weeks around


class Change(NamedTuple):
    """A lasting change. Its two days are counted among the record's."""

    first: int
    """The first day of the new load."""
    found: int
    """The day that showed it to last."""
    old_rate: float
    new_rate: float
    """The load for each second, before and after."""


class _Test(NamedTuple):
    """The latest `days` against the same weekdays before them, or the same weeks of the first year."""

    days: int
    is_for_a_rise: bool
    is_yearly: bool = False


# A rise is wanted early, and a fall may be a holiday. The longer ones find sparse and slow changes.
_TESTS = [_Test(days, is_for_a_rise=True, is_yearly=days > 28) for days in (7, 14, 28, 56)]
_TESTS += [test._replace(is_for_a_rise=False) for test in _TESTS[1:]]


def find_changes(days: Days, seasonal_swing: float) -> list[Change]:
    """The changes, oldest first. A season that moves the stress by ± `seasonal_swing` is none."""
    daily_drift = 3 * seasonal_swing * 2 * math.pi * DAY_S / YEAR_S
    changes, start, earliest = list[Change](), 0, 7
    while found := list(_first_changes(days[start:], earliest, daily_drift)):
        change = min(found, key=lambda one: one.found)
        changes.append(change._replace(first=start + change.first, found=start + change.found))
        start, earliest = start + change.first, change.found + 1 - change.first
    return changes


def in_a_lone_burst(days: Days) -> Flags:
    """Which days belong to a short rise that has ended, as a detour makes. None do if there are several."""
    week_later = np.minimum(days.numbers.searchsorted(days.numbers + 7), len(days) - 1)
    later = np.where(days.numbers[week_later] == days.numbers + 7, week_later, -1)[:, None]
    is_high = np.ones(len(days), bool)
    for others in (_without_quietest(days.rates, _same_weekdays(days, 1)), later):
        loads, expected, one_event = _paired(days, others)
        is_high &= loads > np.maximum(_BURST * expected, expected + _DEVIATIONS * np.sqrt(one_event * loads))
    bursts = [(first, end) for first, end in runs(is_high) if is_high[first] and end - first > 1]
    is_within = np.zeros(len(days), bool)
    if len(bursts) == 1:
        is_within[bursts[0][0] - 1 : bursts[0][1] + 1] = True  # it may have begun and ended during a day
    return is_within


def _first_changes(days: Days, earliest: int, daily_drift: float) -> Iterator[Change]:
    """The first change that each test finds, dated no earlier than the day `earliest`."""
    rates = days.rates
    for test in (test for test in _TESTS if len(days) >= earliest + test.days):
        earlier = _first_years_days(days) if test.is_yearly else _same_weekdays(days, test.days // 7)
        usual = _without_quietest if test.is_for_a_rise else _without_bursts
        if change := _first_change(days, usual(rates, earlier), test, earliest, daily_drift):
            yield change


def _first_change(
    days: Days, earlier: Integers, test: _Test, earliest: int, daily_drift: float
) -> Change | None:
    count, (loads, expected, one_event) = test.days, _paired(days, earlier)
    drift = 0 if test.is_yearly else daily_drift * (count + 3.5 * (_WEEKS_COMPARED - 1))

    def windows(daily: Floats) -> Floats:
        return np.lib.stride_tricks.sliding_window_view(daily[earliest:], count)

    expected_sums = windows(expected).sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = windows(loads).sum(axis=1) / expected_sums
        is_large = (np.abs(np.log(ratios)) > max(LEAST_CHANGE, drift)) & ((ratios > 1) == test.is_for_a_rise)
        large = np.flatnonzero(is_large)  # only these few windows need their error
        ratios, expected_sums = ratios[large], expected_sums[large]
        deviations = windows(loads)[large] - ratios[:, None] * windows(expected)[large]
        scatter = np.sum(deviations**2, axis=1) * count / (count - 1)
        # Days may agree by chance, so the error is at least that of counting events like the largest.
        counting = np.maximum(ratios, 1) * windows(one_event)[large].max(axis=1) * expected_sums
        errors = np.sqrt(np.maximum(scatter, counting)) / expected_sums
        is_change = np.abs(ratios - 1) > _DEVIATIONS * errors
        is_change &= np.abs(ratios - np.exp(np.sign(ratios - 1) * drift)) > _DEVIATIONS_PAST_SEASON * errors
    is_change &= np.count_nonzero(windows(expected)[large], axis=1) >= count // 2
    if (which := first_true(is_change)) == len(is_change):
        return None
    found, ratio = earliest + int(large[which]) + count - 1, float(ratios[which])
    # Page's (1954) estimate of the date: from it on, the days lean furthest to the new load.
    since = slice(max(earliest, found - 2 * count), found + 1)
    leaning = np.cumsum(((loads - (1 + ratio) / 2 * expected)[since] * (ratio - 1))[::-1])[_FEWEST_DAYS - 1 :]
    first = found + 1 - _FEWEST_DAYS - int(leaning.argmax())
    new = slice(first, found + 1)
    old_rate = week_of(days[max(first - 7 * _WEEKS_COMPARED, 0) : first]).rate
    # A ratio of like hours is the surer figure, unless there was next to nothing to compare with.
    rates = old_rate * ratio, week_of(days[new]).rate
    return Change(first, found, old_rate, max(rates) if test.is_for_a_rise else min(rates))


def _same_weekdays(days: Days, weeks_back: int) -> Integers:
    """For each day, some earlier ones of its weekday, or -1 where there is none."""
    earlier = np.full((len(days), _WEEKS_COMPARED), -1)
    for weekday in range(7):
        rows = np.flatnonzero(days.numbers % 7 == weekday)
        latest = np.maximum(np.arange(1, len(rows)) - weeks_back, 0)
        ranks = latest[:, None] - np.arange(_WEEKS_COMPARED)
        earlier[rows[1:]] = np.where(ranks >= 0, rows[np.maximum(ranks, 0)], -1)
    return earlier


def _without_quietest(rates: Floats, earlier: Integers) -> Integers:
    """The earlier days without the quietest of each set, so that the end of a holiday is no rise."""
    quietest = np.where(earlier >= 0, rates[earlier], np.inf).argmin(axis=1)
    has_others = np.count_nonzero(earlier >= 0, axis=1, keepdims=True) > 1
    is_dropped = has_others & (np.arange(earlier.shape[1]) == quietest[:, None])
    return np.where(is_dropped, -1, earlier)


def _without_bursts(rates: Floats, earlier: Integers) -> Integers:
    """The earlier days without one that is far the busiest of its set, so that a burst's end is no fall."""
    rates = np.where(earlier >= 0, rates[earlier], 0.0)
    second = np.sort(rates, axis=1)[:, -2:][:, :1]
    return np.where((rates > _BURST * second) & (second > 0), -1, earlier)


def _first_years_days(days: Days) -> Integers:
    """For each day after the first year, its weekday in the nearest week of that year, or else -1."""
    years = np.maximum(days.numbers - days.numbers[0], 0) // YEAR_DAYS
    then = days.numbers - 7 * np.rint(years * YEAR_S / DAY_S / 7).astype(np.int64)
    rows = days.numbers.searchsorted(then)
    return np.where((years > 0) & (days.numbers[rows] == then), rows, -1)[:, None]


def _paired(days: Days, earlier: Integers) -> tuple[Floats, Floats, Floats]:
    """Each day's load, the load that its `earlier` days expect, and the load of their typical largest cycle.

    Only the hours that both have observed are compared.
    """
    loads, expected, largest = np.zeros((3, len(days)))
    _add_pairs(
        days.observed_s, days.loads, days.largest, np.ascontiguousarray(earlier), loads, expected, largest
    )
    return loads, expected, largest**3


@kernel
def _add_pairs(
    observed_s: Floats2D,
    loads: Floats2D,
    largest: Floats,
    earlier: Integers2D,
    own_loads: Floats,
    expected_loads: Floats,
    expected_largest: Floats,
) -> None:
    for day in range(len(earlier)):
        for hour in range(24):
            own_s, seen_s, seen_load = observed_s[day, hour], 0.0, 0.0
            for row in earlier[day]:
                if row >= 0 and observed_s[row, hour] > 0:
                    seen_s += observed_s[row, hour]
                    seen_load += loads[row, hour]
            if own_s > 0 and seen_s > own_s / 4:
                own_loads[day] += loads[day, hour] + _EMPTY_ROAD * own_s
                expected_loads[day] += own_s * (seen_load / seen_s + _EMPTY_ROAD)
        count = 0
        for row in earlier[day]:
            if row >= 0:
                expected_largest[day] += largest[row]
                count += 1
        expected_largest[day] /= max(count, 1)
