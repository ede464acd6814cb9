"""A source's past, cut down to what an assessment needs. Its size does not grow with the years."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import DAY_NS, month_start_ns
from spanwatch.config import Config, Detail
from spanwatch.engine.cycles.peaks import Peaks
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.methods.fatigue.daily import typical_large_range

SCATTER_DAYS = 90
"""The latest days, from which the scatter of daily damage is taken."""
_RECENT_NS = 366 * DAY_NS


class DailyDamage(NamedTuple):
    """One detail's observed time and damage on one day."""

    observed_s: float
    damage: float
    damage_without_cutoff: float


class DailyEventRange(NamedTuple):
    """A source's typical large range on one day."""

    event_mpa: float
    observed_s: float


@dataclass(frozen=True, slots=True)
class SavedHistory:
    """A source's past as the store gives it, for the present or for an earlier date."""

    months: Iterable[Period] = ()
    """Every month, oldest first."""
    days: Iterable[Period] = ()
    """The latest days, oldest first."""
    peaks: Iterable[Period] = ()
    """Every day whose peaks were followed, oldest first. Their cycles may be left out."""
    traced_mpa: Sequence[float] = ()
    """The ranges of the largest events whose traces are kept."""
    excluded_s: float = 0.0
    """The sampled time that an engineer has excluded."""
    excluded_hours: Mapping[int, float] = field(default_factory=dict)
    """That time in each hour, by the hour's start."""
    corrections: Mapping[int, float] = field(default_factory=dict)
    """The factor by which an engineer has rescaled each generation."""
    ends_excluded: bool = False
    """Whether the latest hour with samples is an excluded one."""
    counted_until_ns: int | None = None
    """The end of the latest hour with samples that count."""


class History:
    """The hours that a source has ended.

    They are added as the store adds them, so a restart changes no figure, not even by rounding.
    """

    def __init__(self, name: str, config: Config, saved: SavedHistory) -> None:
        self.details = config.details_of(name)
        self._recording = config.station.recording
        self._has_peaks = name in config.peaked_sources
        self.load(saved)

    def load(self, saved: SavedHistory) -> None:
        """Replace all that it holds. This is the one way in which a correction changes the past."""
        self.peaks = Peaks(self._recording, saved.peaks if self._has_peaks else ())
        self._older: dict[int, PeriodTotals] = {}
        self._months: dict[tuple[int, int], PeriodTotals] = {}
        self._past_days: dict[str, list[DailyDamage]] = {detail.name: [] for detail in self.details}
        self._today_ns: int | None = None
        self._today = PeriodTotals()
        self._sums: dict[int, tuple[PeriodTotals, PeriodTotals]] = {}
        self.event_ranges: dict[int, DailyEventRange] = {}
        """The typical large range of each of the latest finished days, by the day's start."""
        self.excluded_s, self.ends_excluded = saved.excluded_s, saved.ends_excluded
        self.counted_until_ns = saved.counted_until_ns
        for month in saved.months:
            self._add_to_month(month)
        for day in saved.days:
            self._add_to_day(day.start_ns, day.totals)

    def add_hour(self, hour: Period) -> bool:
        """Add an hour, and return whether it begins another day."""
        self.ends_excluded &= not hour.totals.samples
        if self._has_peaks:
            self.peaks.add(hour)
        self._add_to_month(hour._replace(start_ns=month_start_ns(hour.start_ns)))
        return self._add_to_day(hour.start_ns - hour.start_ns % DAY_NS, hour.totals)

    def totals(self, open_hour: PeriodTotals, from_generation: int = 1) -> tuple[PeriodTotals, PeriodTotals]:
        """The totals of all time, and of the latest 13 months. Both include the open hour."""
        if from_generation not in self._sums:
            months = (totals for (_, number), totals in self._months.items() if number >= from_generation)
            older = (totals for number, totals in self._older.items() if number >= from_generation)
            recent = sum(months, PeriodTotals())
            self._sums[from_generation] = sum(older, recent), recent
        total, recent = self._sums[from_generation]
        return total + open_hour, recent + open_hour

    def scaled_totals(
        self, open_hour: PeriodTotals, factors: Sequence[float], from_generation: int = 1
    ) -> tuple[PeriodTotals, PeriodTotals]:
        """As `totals`, with each generation's ranges multiplied by its factor. The open hour has the last."""
        if len(set(factors)) == 1:
            total, recent = self.totals(open_hour, from_generation)
            return total.scaled(factors[0]), recent.scaled(factors[0])
        months = ((number, totals) for (_, number), totals in self._months.items())
        recent, older = (
            sum(
                (totals.scaled(factors[n - 1]) for n, totals in parts if n >= from_generation), PeriodTotals()
            )
            for parts in (months, self._older.items())
        )
        recent += open_hour.scaled(factors[-1])
        return older + recent, recent

    def days(self, detail: Detail, open_ns: int, open_hour: PeriodTotals) -> list[DailyDamage]:
        """A detail's damage on each of the latest days that were observed, including today so far."""
        same_day = self._today_ns == open_ns - open_ns % DAY_NS
        unrated = [self._today + open_hour] if same_day else [self._today, open_hour]
        days = self._past_days[detail.name] + [self._damage_of(detail, totals) for totals in unrated]
        return [day for day in days[-SCATTER_DAYS:] if day.observed_s]

    def _add_to_month(self, part: Period) -> None:
        key = part.start_ns, part.generation
        self._months[key] = self._months.get(key, PeriodTotals()) + part.totals
        for old in [old for old in self._months if old[0] < part.start_ns - _RECENT_NS]:
            self._older[old[1]] = self._older.get(old[1], PeriodTotals()) + self._months.pop(old)
        self._sums.clear()

    def _add_to_day(self, start_ns: int, totals: PeriodTotals) -> bool:
        is_another = self._today_ns not in (None, start_ns)
        if self._today_ns is not None and is_another:
            for detail in self.details:
                days = self._past_days[detail.name]
                days.append(self._damage_of(detail, self._today))
                del days[:-SCATTER_DAYS]
            observed_s = self._today.observed_s(self._recording)
            self.event_ranges[self._today_ns] = DailyEventRange(
                typical_large_range(self._today.histogram), observed_s
            )
            if len(self.event_ranges) > SCATTER_DAYS:
                del self.event_ranges[next(iter(self.event_ranges))]
            self._today = PeriodTotals()
        self._today_ns = start_ns
        self._today += totals
        return is_another

    def _damage_of(self, detail: Detail, totals: PeriodTotals) -> DailyDamage:
        histogram, observed_s = totals.histogram, totals.observed_s(self._recording)
        if not detail.section:
            return DailyDamage(observed_s, *DetailStressModel(detail).damage(histogram))
        # Only the scatter between days is wanted, so it need not follow the heaviest truck.
        in_proportion = float(np.sum(histogram.cycles * histogram.ranges ** detail.sn_curve.slopes[-1]))
        return DailyDamage(observed_s, in_proportion, in_proportion)
