"""Which of a period's first days stand for its traffic.

They are its first week, two weeks, four weeks and so on, up to a year. Each of these windows is fixed once it
is admitted, and the one with the most damage counts. So the estimate may rise, but no later day lowers it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, first_true
from spanwatch.base.times import DAY_S
from spanwatch.methods.rates.changes import LEAST_CHANGE, YEAR_DAYS, Change, in_a_lone_burst
from spanwatch.methods.rates.days import DailyTotals, Days, Week, week_of

_WINDOWS_DAYS = 14, 28, 56, 91, 182, 273, YEAR_DAYS
_FIRST_WINDOW_S = 6.9 * DAY_S
_UNSUSPICIOUS_RISE = 1.03
_VETTING_DAYS = 14  # in which a larger rise may still turn out to be the start of a change
_DEVIATIONS = 4.0
_LEAST_RETURN = 0.8  # of the first two weeks' load, which a season may not quite have regained


class Window(NamedTuple):
    """Some days of one traffic, and their rates."""

    days: DailyTotals
    week: Week
    closes_a_year: bool = False
    """Whether it is a whole year at whose end the load had come back, as it does after a season."""

    @classmethod
    def of(cls, days: Days) -> "Window":
        return cls(days.totals(), week_of(days))


def windows_of(days: Days, changes: Sequence[Change] = ()) -> list[Window]:
    """The windows that these finished days have admitted, shortest first. They leave out changed traffic."""
    first = first_true(np.cumsum(days.observed_s.sum(axis=1)) >= _FIRST_WINDOW_S) + 1
    if first > len(days):
        return []
    has_a_year = days.numbers[-1] - days.numbers[0] >= YEAR_DAYS - 1
    year = int(days.numbers.searchsorted(days.numbers[0] + YEAR_DAYS)) if has_a_year else None
    windows = [Window.of(days[:first])]
    for end in sorted({*_WINDOWS_DAYS, year or 0}):
        highest = max(window.week.rate for window in windows)
        for known in (end, end + _VETTING_DAYS) if first < end <= (year or end) else ():
            alike = days[:end][_like_the_first(days[:known], changes)[:end]] if known <= len(days) else Days()
            if len(alike) <= len(windows[-1].days.numbers):
                break
            week = week_of(alike)
            if known > end or week.rate <= _UNSUSPICIOUS_RISE * highest:
                windows.append(Window(alike.totals(), week, end == year and _has_come_back(alike, week)))
                break
    whole = [window for window in windows if not window.week.unseen.any()] or windows[-1:]
    return [*_before_an_early_fall(days, first, changes), *whole]


def _before_an_early_fall(days: Days, first: int, changes: Sequence[Change]) -> Iterator[Window]:
    """The start of the first week, if a fall that is dated to that week's end had begun within it."""
    if not changes or (change := changes[0]).first > first or change.new_rate > change.old_rate:
        return
    week, later = days[:first], week_of(days[change.first : change.found + 1])
    expected = np.sum(week.observed_s * later.rates[week.hours_of_week], axis=1)
    loads = week.observed_loads.sum(axis=1)
    # From which day on the week is like the later traffic. A light weekend alone shows nothing.
    fallen = first_true(
        np.cumsum(loads[::-1])[::-1] <= math.exp(LEAST_CHANGE) * np.cumsum(expected[::-1])[::-1]
    )
    if fallen and week[fallen:].is_working_day.any():
        yield Window.of(week[:fallen])


def _like_the_first(days: Days, changes: Sequence[Change]) -> Flags:
    """Which of these days have the first traffic, by the changes that they themselves show."""
    alike, reach = np.ones(len(days), bool), math.exp(LEAST_CHANGE)
    for change in changes:
        if change.found < len(days):
            alike[change.first :] = (
                changes[0].old_rate / reach < change.new_rate < changes[0].old_rate * reach
            )
            alike[change.first - 1 : change.first] = False  # it may have changed during that day
    return alike & ~in_a_lone_burst(days)


def _has_come_back(year: Days, week: Week) -> bool:
    """Whether a year's last two weeks are like its first, and not like a lower load that has stayed."""
    if year.numbers[-14:][0] - year.numbers[0] < YEAR_DAYS - 28:
        return False
    first, last = week_of(year[:14]), week_of(year[-14:])
    halfway = (first.rate + week.rate) / 2 if week.rate < first.rate else 0.0
    noise = 1 + 2 * math.hypot(first.error, last.error)
    quarters = (week_of(year[rows]) for rows in np.array_split(np.arange(len(year)), 4))
    quietest = min(quarters, key=lambda quarter: quarter.rate)
    # A season rises as well as falls. On a sparse road, chance alone can look like a return.
    has_risen = _is_above(week, first) or _is_above(week_of(year[-28:]), quietest)
    return has_risen and noise * last.rate >= max(_LEAST_RETURN * first.rate, halfway)


def _is_above(week: Week, other: Week) -> bool:
    return week.rate > other.rate * (1 + _DEVIATIONS * math.hypot(week.error, other.error))
