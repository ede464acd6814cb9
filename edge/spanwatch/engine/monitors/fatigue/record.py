"""All that has been counted for one detail: by its source, a stand-in, and its former sources."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, EARLIEST_NS, HOUR_NS, LATEST_NS
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.history import Block, History
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.rates.days import Days

_HOURS_FOR_A_SCALE = 24


class Spectrum(NamedTuple):
    """Cycles of the kind that came in some time, in any number."""

    cycles: Histogram
    open_chance: float
    """The chance that the largest cycle of that time is still in the residue, which each gap closes."""


@dataclass(frozen=True)
class SourceRecord:
    """What one source has counted."""

    name: str
    history: History
    factors: Sequence[float]
    """The factor on each generation's ranges."""
    open_hour: Period
    """What is not in the history yet, with the residue as half cycles."""
    unfinished: Sequence[Period]
    """The same by the hour, without the residue."""
    first_ns: int
    last_good_data_ns: int | None
    from_generation: int = 1
    from_ns: int = EARLIEST_NS
    until_ns: int = LATEST_NS
    """The part that counts, as after a repair, or before another gauge took its place. It has whole hours."""

    @cached_property
    def days(self) -> Days:
        return self._cut(self._all_days)

    def days_around(self, from_ns: int, until_ns: int) -> Days:
        """At least its days between two times."""
        return self._cut(self.history.loads.days(self.factors, self.unfinished, from_ns, until_ns))

    def digest_before(self, time_ns: int) -> Hashable:
        """A value that only records share whose days before this midnight are equal."""
        return self.history.loads.digest(self.factors, self.unfinished, time_ns), self.from_ns, self.until_ns

    def total(self) -> PeriodTotals:
        total = self.history.total(self.open_hour.totals, self.factors, self.from_generation)
        if not (self._is_cut and total.samples):
            return total
        share = float(self.days.observed_s.sum() / max(self._all_days.observed_s.sum(), 1e-9))
        cycles, samples = self.cycles_between(EARLIEST_NS, LATEST_NS), round(share * total.samples)
        return PeriodTotals(cycles, samples, share * total.sampled_s, share * total.quiet_s)

    def cycles_between(self, from_ns: int, until_ns: int) -> Histogram:
        """Its cycles between two times. A month that one of them cuts gives its share of the load."""
        from_ns, until_ns = max(from_ns, self.from_ns), min(until_ns, self.until_ns)

        def share(block: Block) -> float:
            if from_ns <= block.from_ns and block.until_ns <= until_ns:
                return 1.0
            if block.until_ns <= from_ns or until_ns <= block.from_ns:
                return 0.0
            days = self.history.loads.days(self.factors, (), block.from_ns, block.until_ns)
            part = days.load_between(max(from_ns, block.from_ns), min(until_ns, block.until_ns))
            return part and part / days.load_between(block.from_ns, block.until_ns)

        shares = [(block, share(block)) for block in self.history.months]
        shares.append((Block.of_day(self.open_hour), from_ns <= self.open_hour.start_ns < until_ns))
        return self._sum(pair for pair in shares if pair[1] and pair[0].generation >= self.from_generation)

    def whole_blocks(self, from_ns: int, until_ns: int) -> Spectrum:
        """The most of its cycles that are known to lie between two times, however old those are."""
        history, until_ns = self.history, min(until_ns, self.until_ns)
        today = [Block.of_day(part) for part in [*history.today, *self.unfinished]]
        kinds: list[Iterable[Block]] = [history.first_weeks + today, history.months]
        kinds += (
            [[*history.latest_days, *today]] if from_ns > EARLIEST_NS else []
        )  # these pass, and a past must stay
        within = [[b for b in blocks if from_ns <= b.from_ns and b.until_ns <= until_ns] for blocks in kinds]
        most = max(within, key=lambda blocks: sum(block.sampled_s for block in blocks))
        records = 1 + sum(block.interruptions for block in most)
        return Spectrum(self._sum((block, 1.0) for block in most), 1 / records)

    def since(self, time_ns: int) -> "SourceRecord":
        """This record from the hour of this time on."""
        return self if time_ns <= self.first_ns else replace(self, from_ns=time_ns - time_ns % HOUR_NS)

    def until(self, time_ns: int) -> "SourceRecord":
        """This record before the hour of this time, unless it has ended by then."""
        if (self.last_good_data_ns or 0) <= time_ns:
            return self
        return replace(self, until_ns=time_ns - time_ns % HOUR_NS, last_good_data_ns=time_ns)

    def has_observed(self, from_ns: int, until_ns: int) -> bool:
        """Whether it has data in any whole hour between two times."""
        return bool(self.days.between(from_ns, until_ns - until_ns % HOUR_NS).observed_s.any())

    def on_the_scale_of(self, later: "SourceRecord", scale: float) -> "SourceRecord":
        """This record times `scale`, or as a later one would have measured it if both ran for a day."""
        _, own_rows, later_rows = np.intersect1d(self.days.numbers, later.days.numbers, return_indices=True)
        own, other = self.days[own_rows[:7]], later.days[later_rows[:7]]
        shared = (own.observed_s == other.observed_s) & (own.observed_loads > 0) & (other.loads > 0)
        ratios = other.loads[shared] / own.loads[shared]
        scale = float(np.cbrt(np.median(ratios))) if len(ratios) >= _HOURS_FOR_A_SCALE else scale
        return replace(self, factors=[scale * factor for factor in self.factors])

    @property
    def _is_cut(self) -> bool:
        return (self.from_ns, self.until_ns) != (EARLIEST_NS, LATEST_NS)

    @cached_property
    def _all_days(self) -> Days:
        return self.history.loads.days(self.factors, self.unfinished)

    def _cut(self, days: Days) -> Days:
        return days.between(self.from_ns, self.until_ns) if self._is_cut else days

    def _sum(self, blocks: Iterable[tuple[Block, float]]) -> Histogram:
        by_factor = defaultdict[float, list[tuple[Histogram, float]]](list)
        for block, times in blocks:
            by_factor[self.factors[block.generation - 1]].append((block.totals.histogram, times))
        return sum((Histogram.sum(parts).scaled(factor) for factor, parts in by_factor.items()), Histogram())


@dataclass(frozen=True)
class Record:
    """The records of the sources from which a detail is rated. They do not overlap in time."""

    sources: Sequence[SourceRecord]
    now_ns: int

    @property
    def from_ns(self) -> int:
        return min(source.first_ns for source in self.sources)

    @property
    def last_good_data_ns(self) -> int | None:
        return max(
            (one.last_good_data_ns for one in self.sources if one.last_good_data_ns is not None), default=None
        )

    @cached_property
    def total(self) -> PeriodTotals:
        return sum((source.total() for source in self.sources), PeriodTotals())

    @cached_property
    def days(self) -> Days:
        return _observed([source.days for source in self.sources])

    @property
    def finished_days(self) -> Days:
        return self.days[: self.days.numbers.searchsorted(self.now_ns // DAY_NS)]

    @cached_property
    def digest_of_finished_days(self) -> Hashable:
        midnight_ns = self.now_ns - self.now_ns % DAY_NS
        return midnight_ns, *(source.digest_before(midnight_ns) for source in self.sources)

    def missing_s(self, from_ns: int, until_ns: int) -> Floats:
        """The time between two times that was not observed, in each hour of the week."""
        days = _observed([source.days_around(from_ns, until_ns) for source in self.sources])
        # An unobserved day takes its local time from the next observed one, which may be far away.
        is_enough = (days.numbers >= (until_ns - 1) // DAY_NS).any()
        return (days if is_enough else self.days).missing_s(from_ns, until_ns)

    def spectrum(self, from_ns: int, until_ns: int) -> Spectrum:
        """The cycles between two times, or of the months around them if no finer ones are kept."""
        wholes = [source.whole_blocks(from_ns, until_ns) for source in self.sources]
        if len((cycles := sum((whole.cycles for whole in wholes), Histogram())).bins):
            return Spectrum(cycles, min(whole.open_chance for whole in wholes))
        return Spectrum(self.cycles_between(from_ns, until_ns), 0.0)

    def cycles_between(self, from_ns: int, until_ns: int) -> Histogram:
        return sum((source.cycles_between(from_ns, until_ns) for source in self.sources), Histogram())


def _observed(parts: Sequence[Days]) -> Days:
    days = Days.joined(parts)
    return days.only(days.observed_s.sum(axis=1) > 0)
