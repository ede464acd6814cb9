"""A source's past, cut down to what an assessment needs. It grows by about 40 kB a year."""

import copy
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import DAY_NS, month_start_ns, to_datetime
from spanwatch.config import Config
from spanwatch.engine.cycles.loads import DayLoad, DayLoads
from spanwatch.engine.cycles.peaks import Peaks
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.methods.fatigue.daily import typical_large_range
from spanwatch.methods.fatigue.histogram import Histogram

LATEST_DAYS = 90
"""The latest days, whose typical large ranges are kept."""
FIRST_DAYS = 28
"""The first days, whose cycles are kept apart by weeks."""
_MONTHS_APART = 13  # at each end of the record. Those between are kept by years.
_NO_CYCLES = Histogram()


class DailyEventRange(NamedTuple):
    """A source's typical large range on one day."""

    event_mpa: float
    observed_s: float


class Block:
    """One generation's totals between two times. Its bins are held in narrow types, without loss."""

    __slots__ = "_bins", "_figures", "from_ns", "generation", "until_ns"

    def __init__(self, from_ns: int, until_ns: int, generation: int, totals: PeriodTotals) -> None:
        self.from_ns, self.until_ns, self.generation = from_ns, until_ns, generation
        counted, self._figures = totals.histogram, replace(totals, histogram=_NO_CYCLES)
        fits = (counted.cycles.astype(np.float32) == counted.cycles).all()
        cycles = counted.cycles.astype(np.float32 if fits else np.float64)
        self._bins = counted.bins.astype(np.int16), cycles, counted.range_sums.copy(), counted.max_range

    @classmethod
    def of_day(cls, part: Period) -> "Block":
        """A day's totals, or a part of them."""
        day_ns = part.start_ns - part.start_ns % DAY_NS
        return cls(day_ns, day_ns + DAY_NS, part.generation, part.totals)

    @property
    def totals(self) -> PeriodTotals:
        bins, cycles, range_sums, max_range = self._bins
        counted = Histogram(bins.astype(np.int64), cycles.astype(np.float64), range_sums, max_range)
        return replace(self._figures, histogram=counted)

    @property
    def sampled_s(self) -> float:
        return self._figures.sampled_s

    @property
    def interruptions(self) -> int:
        return self._figures.gaps + self._figures.pauses

    def joined(self, later: "Block") -> "Block":
        return Block(self.from_ns, later.until_ns, self.generation, self.totals + later.totals)


@dataclass(frozen=True, slots=True)
class SavedHistory:
    """A source's past as the store gives it, for the present or for an earlier date."""

    months: Iterable[Period] = ()
    """Every month, oldest first."""
    days: Iterable[Period] = ()
    """The latest days, oldest first."""
    first_days: Iterable[Period] = ()
    """At least the first days, oldest first, unless they are no longer kept."""
    loads: Iterable[DayLoad] = ()
    """Every day's load, oldest first."""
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
        self._station = config.station
        self._has_peaks = name in config.peaked_sources
        self.load(saved)

    def __deepcopy__(self, _: object) -> "History":
        """A copy with its own lists. It shares what they hold, which never changes."""
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(part) for name, part in vars(self).items() if name != "_station"})
        return twin

    def load(self, saved: SavedHistory) -> None:
        """Replace all that it holds. This is the one way in which a correction changes the past."""
        station = self._station
        self.peaks = Peaks(station.recording, saved.peaks if self._has_peaks else ())
        self.loads = DayLoads(saved.loads, station.recording, station.zone)
        self.months: list[Block] = []
        """All of the past, by months or years."""
        self.first_weeks: list[Block] = []
        self.latest_days = deque[Block](maxlen=7)
        self._first_days_ns: list[int] = []
        self._today: dict[int, Period] = {}
        self._sums: dict[int, PeriodTotals] | None = None
        self.event_ranges: dict[int, DailyEventRange] = {}
        """The typical large range of each of the latest finished days, by the day's start."""
        self.excluded_s, self.ends_excluded = saved.excluded_s, saved.ends_excluded
        self.counted_until_ns = saved.counted_until_ns
        for month in saved.months:
            self._add_to_month(month)
        days = list(saved.days)
        for day in saved.first_days if days else ():
            if day.start_ns >= days[0].start_ns or not self._add_to_first_weeks(day):
                break
        for day in days:
            self._add_to_day(day)

    def add_hour(self, hour: Period) -> bool:
        """Add an hour, and return whether it begins another day."""
        self.ends_excluded &= not hour.totals.samples
        if self._has_peaks:
            self.peaks.add(hour)
        self.loads.add(DayLoad.of_hour(hour))
        self._add_to_month(hour._replace(start_ns=month_start_ns(hour.start_ns)))
        return self._add_to_day(hour._replace(start_ns=hour.start_ns - hour.start_ns % DAY_NS))

    def add_late_hour(self, hour: Period) -> None:
        """Add to an hour that is over. The latest days and the first weeks have it only after `load`."""
        if all(day.start_ns <= hour.start_ns for day in self._today.values()):
            self.add_hour(hour)
            return
        if self._has_peaks:
            self.peaks.add(hour)
        self.loads.add(DayLoad.of_hour(hour))
        self._add_to_month(hour._replace(start_ns=month_start_ns(hour.start_ns)))
        self.months.sort(key=lambda month: month.from_ns)

    def total(
        self, open_hour: PeriodTotals, factors: Sequence[float], from_generation: int = 1
    ) -> PeriodTotals:
        """The totals of all time, each generation's ranges times its factor. The open hour has the last."""
        if self._sums is None:
            self._sums = {}
            for block in self.months:
                self._sums[block.generation] = self._sums.get(block.generation, PeriodTotals()) + block.totals
        by_factor = {factors[-1]: open_hour}
        for generation, totals in self._sums.items():
            if generation >= from_generation:
                factor = factors[generation - 1]
                by_factor[factor] = totals + by_factor.get(factor, PeriodTotals())
        return sum((totals.scaled(factor) for factor, totals in by_factor.items()), PeriodTotals())

    @property
    def today(self) -> list[Period]:
        """The hours of the latest day, by generation. They are not yet in `first_weeks` or `latest_days`."""
        return list(self._today.values())

    def _add_to_month(self, part: Period) -> None:
        months, self._sums = self.months, None
        span = part.start_ns, month_start_ns(part.start_ns + 32 * DAY_NS), part.generation
        month = Block(*span, part.totals)
        for number in reversed(range(len(months))):
            if (months[number].from_ns, months[number].until_ns, months[number].generation) == span:
                months[number] = months[number].joined(month)
                return
        months.append(month)
        old = len(months) - _MONTHS_APART - 1
        if old > _MONTHS_APART and _is_one_year(months[old - 1], months[old]):
            months[old - 1] = months[old - 1].joined(months.pop(old))

    def _add_to_day(self, part: Period) -> bool:
        if is_another := any(day.start_ns != part.start_ns for day in self._today.values()):
            self._end_day()
        earlier = self._today.get(part.generation)
        self._today[part.generation] = part._replace(totals=earlier.totals + part.totals) if earlier else part
        return is_another

    def _end_day(self) -> None:
        parts, self._today = list(self._today.values()), {}
        for part in parts:
            self._add_to_first_weeks(part)
            self.latest_days.append(Block.of_day(part))
        day = sum((part.totals for part in parts), PeriodTotals())
        self.event_ranges[parts[0].start_ns] = DailyEventRange(
            typical_large_range(day.histogram), day.observed_s(self._station.recording)
        )
        if len(self.event_ranges) > LATEST_DAYS:
            del self.event_ranges[next(iter(self.event_ranges))]

    def _add_to_first_weeks(self, day: Period) -> bool:
        """Add a finished day if it is among the first, and return whether it is."""
        days_ns, weeks = self._first_days_ns, self.first_weeks
        if begins_a_day := day.start_ns not in days_ns:
            if len(days_ns) == FIRST_DAYS:
                return False
            days_ns.append(day.start_ns)
        block = Block.of_day(day)
        if not weeks or weeks[-1].generation != day.generation or (begins_a_day and len(days_ns) % 7 == 1):
            weeks.append(block)
        else:
            weeks[-1] = weeks[-1].joined(block)
        return True


def _is_one_year(earlier: Block, later: Block) -> bool:
    years = {to_datetime(block.from_ns).year for block in (earlier, later)}
    return len(years) == 1 and earlier.generation == later.generation and earlier.from_ns < later.from_ns
