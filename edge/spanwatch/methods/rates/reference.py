"""Which of a period's first days stand for its traffic.

They are its first week, two weeks, four weeks and so on, up to a year. Each of these windows is fixed once it
is admitted, and the one with the most damage counts. So the estimate may rise, but no later day lowers it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, first_true
from spanwatch.base.times import DAY_S
from spanwatch.methods.rates.changes import LEAST_CHANGE, YEAR_DAYS, Change
from spanwatch.methods.rates.days import Days, Week, week_of

_WINDOWS_DAYS = 14, 28, 56, 91, 182, 273, YEAR_DAYS
_FIRST_WINDOW_S = 6.9 * DAY_S
_UNSUSPICIOUS_RISE = 1.03
_VETTING_DAYS = 14  # in which a larger rise may still turn out to be the start of a change
_LEAST_RETURN = 0.8  # of the first two weeks' load, which a season may not quite have regained


class Window(NamedTuple):
    """Some days of one traffic, and their rates."""

    days: Days
    week: Week
    closes_a_year: bool = False
    """Whether it is a whole year at whose end the load had come back, as it does after a season."""


def windows_of(days: Days, changes: Sequence[Change] = ()) -> list[Window]:
    """The windows that these finished days have admitted, shortest first. They leave out changed traffic."""
    first = first_true(np.cumsum(days.observed_s.sum(axis=1)) >= _FIRST_WINDOW_S) + 1
    if first > len(days):
        return []
    has_a_year = days.numbers[-1] - days.numbers[0] >= YEAR_DAYS - 1
    year = int(days.numbers.searchsorted(days.numbers[0] + YEAR_DAYS)) if has_a_year else None
    windows = [Window(days[:first], week_of(days[:first]))]
    for end in sorted({*_WINDOWS_DAYS, year or 0}):
        highest = max(window.week.rate for window in windows)
        for known in (end, end + _VETTING_DAYS) if first < end <= (year or end) else ():
            alike = days[:end][_like_the_first(end, changes, known)] if known <= len(days) else Days()
            if len(alike) <= len(windows[-1].days):
                break
            week = week_of(alike)
            if known > end or week.rate <= _UNSUSPICIOUS_RISE * highest:
                windows.append(Window(alike, week, end == year and _has_come_back(alike, week)))
                break
    return [window for window in windows if not window.week.unseen.any()] or windows[-1:]


def _like_the_first(end: int, changes: Sequence[Change], known: int) -> Flags:
    """Which of the first `end` days have the first traffic, by the changes that `known` days show."""
    alike, reach = np.ones(end, bool), math.exp(LEAST_CHANGE)
    for change in changes:
        if change.found < known:
            alike[change.first :] = (
                changes[0].old_rate / reach < change.new_rate < changes[0].old_rate * reach
            )
            alike[change.first - 1 : change.first] = False  # it may have changed during that day
    return alike


def _has_come_back(year: Days, week: Week) -> bool:
    """Whether a year's last two weeks are like its first, and not like a lower load that has stayed."""
    if year.numbers[-14:][0] - year.numbers[0] < YEAR_DAYS - 28:
        return False
    first, last = week_of(year[:14]), week_of(year[-14:])
    halfway = (first.rate + week.rate) / 2 if week.rate < first.rate else 0.0
    noise = 1 + 2 * math.hypot(first.error, last.error)
    return noise * last.rate >= max(_LEAST_RETURN * first.rate, halfway)
