"""A record as periods of like traffic, with a lasting change between each two."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from spanwatch.base.times import DAY_NS, EARLIEST_NS, LATEST_NS
from spanwatch.methods.rates.changes import LEAST_CHANGE, YEAR_DAYS, Change, find_changes
from spanwatch.methods.rates.days import Days, week_of
from spanwatch.methods.rates.reference import Window, windows_of

_CLOSED_SHARE = 0.1


class TrafficPeriod(NamedTuple):
    """The time from one change to the next. The first and the last are open-ended."""

    from_ns: int
    until_ns: int
    change: Change | None
    """The change that began it."""
    found_ns: int
    """When that change was found."""
    windows: list[Window]
    """Its first days, of which one stands for it."""
    latest: Window
    """Its last year."""


class Unconfirmed(NamedTuple):
    """How the present traffic differs from the highest since an engineer last confirmed a change."""

    since_ns: int
    found_ns: int
    ratio: float | None
    """The present load over the former, or None if there was none before."""

    @property
    def is_a_fall(self) -> bool:
        return self.ratio is not None and self.ratio < 1


def periods_of(days: Days, seasonal_swing: float) -> list[TrafficPeriod]:
    """The periods of these finished days. There are none until a week is observed."""
    changes = find_changes(days, seasonal_swing)
    if not (first_windows := windows_of(days, changes)):
        return []
    whole, periods = week_of(days), []

    def completed(window: Window) -> Window:
        return window._replace(week=window.week.completed_by(whole))

    starts = [0, *(change.first for change in changes), len(days)]
    times_ns = [EARLIEST_NS, *(_time_ns(days, change) for change in changes), LATEST_NS]
    for number, change in enumerate([None, *changes]):
        own = days[starts[number] : starts[number + 1]]
        latest = Window.of(own[-YEAR_DAYS:])
        windows = (windows_of(own) if change else first_windows) or [latest]
        found_ns = int(days.numbers[change.found] + 1) * DAY_NS if change else EARLIEST_NS
        periods.append(
            TrafficPeriod(
                times_ns[number],
                times_ns[number + 1],
                change,
                found_ns,
                [*map(completed, windows)],
                completed(latest),
            )
        )
    return periods


def since_confirmed(
    periods: Sequence[TrafficPeriod], confirmed_ns: int | None
) -> tuple[TrafficPeriod, Unconfirmed | None]:
    """The busiest period since the changes up to this time were confirmed, and what has changed since."""
    confirmed = sum(period.from_ns < (confirmed_ns or EARLIEST_NS) for period in periods[1:])
    periods = periods[confirmed:]
    if not (changes := [period.change for period in periods[1:] if period.change]):
        return periods[0], None
    rates = [changes[0].old_rate, *(change.new_rate for change in changes)]
    busiest, found_ns = rates.index(max(rates)), periods[-1].found_ns
    if rates[-1] * math.exp(LEAST_CHANGE) < rates[busiest]:
        return periods[busiest], Unconfirmed(periods[busiest].until_ns, found_ns, rates[-1] / rates[busiest])
    if rates[-1] > rates[0] * math.exp(LEAST_CHANGE):
        rise = rates[-1] / rates[0] if rates[0] else None
        return periods[busiest], Unconfirmed(periods[-1].from_ns, found_ns, rise)
    return periods[busiest], None


def began_closed(periods: Sequence[TrafficPeriod]) -> bool:
    """Whether the first period was under a year, and next to empty beside the one that followed."""
    if len(periods) < 2 or not (change := periods[1].change):
        return False
    return change.first < YEAR_DAYS and change.old_rate < _CLOSED_SHARE * change.new_rate


def _time_ns(days: Days, change: Change) -> int:
    """When a change began. Unobserved days just before it belong to the heavier side."""
    is_a_rise = change.new_rate > change.old_rate
    return int(days.numbers[change.first - 1] + 1 if is_a_rise else days.numbers[change.first]) * DAY_NS
