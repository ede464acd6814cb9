"""A detail's life as stretches in which neither the detail nor its traffic changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, YEAR_S
from spanwatch.config import Config
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.monitors.fatigue.finished_days import FinishedDays
from spanwatch.engine.monitors.fatigue.record import Record
from spanwatch.engine.monitors.fatigue.traffic import Traffic, Traffics
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS, traffic_years

_YEAR_NS = round(YEAR_S * SECOND_NS)
_CORROSION_STEPS_YEARS = (np.arange(68) / 3) ** 2  # from its start, where the loss grows fastest


class Repaired(NamedTuple):
    """A detail's latest repair."""

    time_ns: int
    record: Record
    """What the detail has borne since."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """Cycles that a detail bears so many times in one state. An estimate has its `traffic`."""

    cycles: Histogram
    times: float
    model: DetailStressModel
    largest: float
    """The largest range of the source in the whole life."""
    traffic: Traffic | None = None

    @cached_property
    def damages(self) -> Floats:
        """Miner's sum on the design curve, with and without its cut-off."""
        return self.damages_with()

    @cached_property
    def damage_by_case(self) -> Floats:
        return self.times * self.model.damage_by_case(self.cycles, self.largest)

    def damages_with(self, *, load: float = 1.0, stress: float = 1.0) -> Floats:
        """The same sums with a further factor on the source's ranges, or on the stress."""
        model = self.model
        model = replace(
            model, load_factor=load * model.load_factor, stress_factor=stress * model.stress_factor
        )
        return np.array([self.times * damage for damage in model.damage(self.cycles)])


class Life:
    """What a detail has borne since it was new, and what it will bear. `model` is the detail as it is now."""

    def __init__(
        self, model: DetailStressModel, config: Config, record: Record, repaired: Repaired | None
    ) -> None:
        self._model, self._record = model, record
        self.borne = repaired.record if repaired else record
        """What was counted since it was new."""
        self._station = station = config.station
        self._eras = [(station.to_ns(era.until), era) for era in config.eras]
        self._factors = model.detail.stress_factors(station)
        self._steps_ns = sorted({*self._factors.changes_ns, *self._corrosion_steps_ns()})
        opened_ns = station.to_ns(station.opened) if station.opened else None
        self.new_ns = repaired.time_ns if repaired else opened_ns
        """When the detail was new, if that is known."""
        self.largest = record.total.histogram.max_range * max([1, *(era.load_factor for era in config.eras)])
        """The largest range of its source in its whole life."""
        self._coming: dict[tuple[int, int], Stretch] = {}

    def model_at(self, time_ns: int, measured_ns: int | None = None) -> DetailStressModel:
        """The detail at one time, under cycles that were measured then or at `measured_ns`."""
        model = replace(self._model, stress_factor=self._factors.at(time_ns))
        if not (now := model.corroding):
            return model
        then, measured = (
            now.later((ns - self._record.now_ns) / _YEAR_NS) for ns in (time_ns, measured_ns or time_ns)
        )
        if now.measured_at_years is not None:
            then = replace(then, measured_at_years=min(now.measured_at_years, measured.age_years))
        return replace(model, corroding=then)

    @cached_property
    def counted(self) -> list[Stretch]:
        record = self._record
        pieces = list(self._pieces(min(record.from_ns, record.now_ns), record.now_ns))
        models = [self.model_at((start_ns + end_ns) // 2) for start_ns, end_ns in pieces]
        if len(pieces) == 1:
            return [Stretch(self.borne.total.histogram, 1.0, models[0], self.largest)]
        times_ns = pairwise([EARLIEST_NS, *(end_ns for _, end_ns in pieces[:-1]), LATEST_NS])
        return [
            Stretch(self.borne.cycles_between(*between_ns), 1.0, model, self.largest)
            for model, between_ns in zip(models, times_ns, strict=True)
        ]

    def unobserved(self, traffics: Traffics, days: FinishedDays, observed_s: float) -> list[Stretch]:
        """The years before monitoring and the gaps, given the time that the counted cycles stand for."""
        assert self.new_ns is not None
        record = self._record
        start_ns = max(min(record.from_ns, record.now_ns - round(observed_s * SECOND_NS)), self.new_ns)
        gaps_s = (record.now_ns - start_ns) / SECOND_NS - observed_s
        return [
            *self._before(traffics.reference, self.new_ns, start_ns),
            *self._gaps(traffics, days, start_ns, gaps_s),
        ]

    def coming(self, traffic: Traffic, years: float) -> list[Stretch]:
        """The next years under this traffic, as it grows."""
        now_ns, growth = self._record.now_ns, self._station.future_growth
        pieces = list(self._pieces(now_ns, now_ns + round(years * _YEAR_NS))) if years else []
        for piece in pieces:
            if piece not in self._coming:
                self._coming[piece] = self._estimate(traffic, *piece, _grown_s(*piece, now_ns, growth))
        return [self._coming[piece] for piece in pieces]

    def _before(self, traffic: Traffic, new_ns: int, start_ns: int) -> Iterator[Stretch]:
        for piece in self._pieces(new_ns, start_ns, [until_ns for until_ns, _ in self._eras]):
            if era := next((era for until_ns, era in self._eras if piece[0] < until_ns), None):
                seconds = era.count_factor * (piece[1] - piece[0]) / SECOND_NS
                yield self._estimate(traffic, *piece, seconds, era.load_factor)
            else:
                yield self._estimate(traffic, *piece, _grown_s(*piece, start_ns, self._station.past_growth))

    def _gaps(
        self, traffics: Traffics, days: FinishedDays, start_ns: int, gaps_s: float
    ) -> Iterator[Stretch]:
        """Each gap under the traffic of its own period and hours of the week.

        Any time that the days do not place, as between a repair and its recording, is the earliest.
        """
        if gaps_s < 1e-3:
            return
        pieces = list(self._pieces(start_ns, self._record.now_ns, traffics.changes_ns))
        is_sample = self._station.recording == "sample"
        missing = [np.zeros(1) if is_sample else days.missing_s(self._record, *piece) for piece in pieces]
        placed_s = float(sum(seconds.sum() for seconds in missing))
        scale, unplaced_s = min(gaps_s / placed_s, 1.0) if placed_s else 0.0, max(gaps_s - placed_s, 0.0)
        for piece, seconds in zip(pieces, missing, strict=True):
            traffic = traffics.at(piece[0])
            weighted_s = scale * traffic.week.weighted_s(seconds) if traffic.week else 0.0
            room_s = (piece[1] - piece[0]) / SECOND_NS - float(seconds.sum())
            own_s = unplaced_s if piece == pieces[-1] else min(unplaced_s, room_s)
            unplaced_s -= own_s
            yield self._estimate(traffic, *piece, weighted_s + own_s)

    def _estimate(
        self, traffic: Traffic, from_ns: int, until_ns: int, seconds: float, load_factor: float = 1.0
    ) -> Stretch:
        model = replace(
            self.model_at((from_ns + until_ns) // 2, traffic.measured_ns), load_factor=load_factor
        )
        return Stretch(traffic.cycles, traffic.per_s * seconds, model, self.largest, traffic)

    def _pieces(self, from_ns: int, until_ns: int, more_ns: Sequence[int] = ()) -> Iterator[tuple[int, int]]:
        steps_ns = sorted(ns for ns in {*self._steps_ns, *more_ns} if from_ns < ns < until_ns)
        return pairwise([from_ns, *steps_ns, until_ns])

    def _corrosion_steps_ns(self) -> list[int]:
        now = self._model.corroding
        if not now or (first_years := now.first_loss_years(now.age_years + HORIZON_YEARS)) is None:
            return []
        years = first_years - now.age_years + _CORROSION_STEPS_YEARS
        return [self._record.now_ns + round(one * _YEAR_NS) for one in years.tolist()]


def _grown_s(from_ns: int, until_ns: int, base_ns: int, growth: float) -> float:
    """The seconds of the traffic of `base_ns` that equal the growing traffic between two times."""
    first, last = (traffic_years((ns - base_ns) / _YEAR_NS, growth) for ns in (from_ns, until_ns))
    return (last - first) * YEAR_S
