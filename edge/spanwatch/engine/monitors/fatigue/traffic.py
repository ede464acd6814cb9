"""The traffic that stands for a detail's unobserved time: before monitoring, in its gaps, and to come."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spanwatch.base.times import DAY_NS, DAY_S, EARLIEST_NS
from spanwatch.config import Station
from spanwatch.engine.monitors.fatigue.record import Record
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.rates.days import DailyTotals, Week, week_of
from spanwatch.methods.rates.periods import TrafficPeriod, Unconfirmed, began_closed, since_confirmed
from spanwatch.methods.rates.reference import Window

_SAME_RATE = 1.05  # a year that is this near to the highest window leaves the estimate as it is

Damage = Callable[[Histogram], tuple[float, float]]
"""Gives a detail's damage by some cycles, with and without the cut-off."""


@dataclass(frozen=True, eq=False)
class Traffic:
    """Cycles that recur at a steady rate, and the evidence for them. A sample has no `days` or `week`."""

    cycles: Histogram
    per_s: float
    """How often these cycles occur in a second."""
    measured_ns: int
    days: DailyTotals | None = None
    week: Week | None = None
    least_share: float = 1.0
    """The share of its damage that all of `days` show, if it is that of their busiest part."""
    before_settling: float | None = None
    """The multiple of its damage that stood until a whole year had shown the season."""

    def season_sd(self, swing: float) -> float:
        return self.days.season_sd(swing) if self.days else 0.0


class Traffics:
    """The traffic of each of a record's periods, as one detail's damage picks it."""

    def __init__(
        self,
        record: Record,
        periods: Sequence[TrafficPeriod],
        confirmed_ns: int | None,
        station: Station,
        damage: Damage,
    ) -> None:
        self._record, self._periods, self._station, self._damage = record, periods, station, damage
        self.unconfirmed: Unconfirmed | None = None
        self._busiest: TrafficPeriod | None = None
        if periods:
            self._busiest, self.unconfirmed = since_confirmed(periods, confirmed_ns)
        self._standing: dict[int, Traffic] = {}

    @property
    def reference(self) -> Traffic:
        """The traffic that was first observed, which stands for the years before. A closed road has none."""
        return self.at(self.reopened_ns or EARLIEST_NS)

    @property
    def reopened_ns(self) -> int | None:
        """When traffic began, if the road was next to empty at first."""
        return self._periods[1].from_ns if began_closed(self._periods) else None

    @cached_property
    def forecast(self) -> Traffic:
        """The traffic to come: the present one, but none lighter than an engineer has confirmed."""
        if not self._busiest:
            return self.reference
        periods = {period.from_ns: period for period in (self._busiest, self._periods[-1])}
        latest = [self._of(period.latest, period, until_ns=period.until_ns) for period in periods.values()]
        return self._heaviest([self.at(self._busiest.from_ns), *latest])

    @property
    def has_periods(self) -> bool:
        """Whether a week is finished, so that only finished days enter the estimates."""
        return bool(self._periods)

    @property
    def changes_ns(self) -> list[int]:
        return [period.from_ns for period in self._periods[1:]]

    def at(self, time_ns: int) -> Traffic:
        """The traffic that stands for the period in which this time lies."""
        number = sum(change_ns <= time_ns for change_ns in self.changes_ns)
        if number not in self._standing:
            self._standing[number] = (
                self._standing_for(self._periods[number]) if self._periods else self._so_far()
            )
        return self._standing[number]

    def _so_far(self) -> Traffic:
        """All that is counted, for a sample or a record without a finished week."""
        record, station = self._record, self._station
        cycles, days = record.total.histogram, record.days
        if station.repeats_per_day:
            return Traffic(cycles, station.repeats_per_day / DAY_S, record.now_ns)
        # Unobserved days have cycles too, as those of one lane while another is silent.
        week, load = week_of(days), sum(float(source.days.loads.sum()) for source in record.sources)
        weight = week.rate * float(days.observed_s.sum()) / load if load else 1.0
        per_s = weight / record.total.observed_s(station.recording)
        return Traffic(cycles, per_s, record.now_ns, days.totals(), week)

    def _standing_for(self, period: TrafficPeriod) -> Traffic:
        traffics = [self._of(window, period) for window in period.windows]
        heaviest, longest = self._heaviest(traffics), traffics[-1]
        heaviest_rate, longest_rate = self._rates(heaviest)[1], self._rates(longest)[1]
        if period.windows[-1].closes_a_year and heaviest_rate > _SAME_RATE * longest_rate > 0:
            return replace(longest, before_settling=heaviest_rate / longest_rate)
        share = min(longest_rate / heaviest_rate, 1.0) if heaviest_rate else 1.0
        return replace(heaviest, days=longest.days, week=longest.week, least_share=share)

    def _of(self, window: Window, period: TrafficPeriod, until_ns: int | None = None) -> Traffic:
        """A window's rate, in cycles of the kind that its days had."""
        first_ns, end_ns = int(window.days.numbers[0]) * DAY_NS, int(window.days.numbers[-1] + 1) * DAY_NS
        is_from_the_start = window.days.numbers[0] == period.windows[0].days.numbers[0]
        cycles, open_chance = self._record.spectrum(
            period.from_ns if is_from_the_start else first_ns, until_ns or end_ns
        )
        observed_s = float(window.days.observed_s.sum())
        if not (window.week.rate and len(cycles.bins)):
            return Traffic(Histogram(), 1 / observed_s, end_ns, window.days, window.week)
        times = window.week.rate * observed_s / cycles.load
        still_open = Histogram.of(np.array([cycles.max_range]), np.ones(1))  # it is no smaller than this
        cycles = Histogram.sum([(cycles, times), (still_open, open_chance)])
        return Traffic(cycles, 1 / observed_s, end_ns, window.days, window.week)

    def _heaviest(self, traffics: Sequence[Traffic]) -> Traffic:
        """The first that no later one passes both with the cut-off and without, so that neither sum falls."""
        heaviest, (cut, uncut) = traffics[0], self._rates(traffics[0])
        for traffic in traffics[1:]:
            if (rates := self._rates(traffic))[1] > uncut and rates[0] >= cut:
                heaviest, (cut, uncut) = traffic, rates
        return heaviest

    def _rates(self, traffic: Traffic) -> tuple[float, float]:
        cut, uncut = self._damage(traffic.cycles)
        return cut * traffic.per_s, uncut * traffic.per_s
