"""From a source's cycles to a detail's damage to date, β and years left."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S, SECOND_NS, YEAR_S, iso
from spanwatch.config import Station
from spanwatch.engine.changes import FatigueSnapshot
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.history import DailyDamage
from spanwatch.engine.monitors.beta import UNSET_CLOCK_NS
from spanwatch.methods.fatigue.daily import relative_error_of_rate
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import BETA_LIMIT, LimitState, traffic_years, years_until

NOTHING_COUNTED = NoteWording(
    "nothing_counted", "information", "No {data} have been counted, so there is no rate of damage and no β."
)
UNDER_A_DAY = NoteWording(
    "under_a_day",
    "information",
    "Only {observed_s:duration} observed: under a day gives no rate of damage and no β. If the record stands "
    'for many like it, set recording = "sample" and repeats_per_day in [station].',
)
BEFORE_OPENING = NoteWording(
    "data_before_opening",
    "information",
    "The data ends at {time}, undated or before the bridge opened, so its age and β are unknown. "
    "Correct opened or the sensor's clock, or give a log without dates its start in [log].",
)


@dataclass(frozen=True)
class Evidence:
    """What is known of one detail."""

    total: PeriodTotals
    recent: PeriodTotals
    days: list[DailyDamage]
    monitored_from_ns: int
    now_ns: int
    last_good_data_ns: int | None
    repaired: tuple[int, PeriodTotals] | None
    """The time of its latest repair, and what it has borne since."""

    def with_stand_in(self, other: "Evidence") -> "Evidence":
        """A gauge's evidence with its stand-in's. One that ended a year before the other is not recent."""
        both = self, other
        ends_ns = [one.last_good_data_ns for one in both if one.last_good_data_ns is not None]
        stale_ns = max(ends_ns, default=0) - YEAR_S * SECOND_NS
        since_repair = other.repaired[1] if other.repaired else other.total
        return Evidence(
            self.total + other.total,
            sum((one.recent for one in both if (one.last_good_data_ns or 0) > stale_ns), PeriodTotals()),
            self.days + other.days,
            min(one.monitored_from_ns for one in both),
            self.now_ns,
            max(ends_ns, default=None),
            self.repaired and (self.repaired[0], self.repaired[1] + since_repair),
        )


class _Damages(NamedTuple):
    limit_state: LimitState
    measured: Floats
    estimated: Floats


class Assessment:
    """One detail at one time. Without a rate of damage, `why_no_rate` says why and β is None."""

    def __init__(self, stress_model: DetailStressModel, station: Station, evidence: Evidence) -> None:
        self.stress_model = stress_model
        self.detail = detail = stress_model.detail
        self.station = station
        self._evidence = evidence
        self.now_ns = evidence.now_ns
        self.last_good_data_ns = evidence.last_good_data_ns
        self.repaired_ns = evidence.repaired[0] if evidence.repaired else None
        borne = evidence.repaired[1] if evidence.repaired else evidence.total
        self.damage, self.damage_without_cutoff = stress_model.damage(borne.histogram)
        self.recorded_s = self._observed_s = evidence.total.observed_s(station.recording)
        if station.repeats_per_day and evidence.total.samples:
            self._observed_s = DAY_S / station.repeats_per_day
        self.why_no_rate = self._why_no_rate()
        self.provisional = bool(self.why_no_rate) or _short_of(self._observed_s, station.min_observed_days)
        self.rate_cov: float | None = None
        self.damage_to_date: float | None = None
        self.measured_share: float | None = None
        self.beta: float | None = None
        if self.why_no_rate:
            return
        # After a repair the whole record still gives the rate, but only part of it is this detail's damage.
        covered_s = evidence.total.observed_s(station.recording)  # none, if the sample is one vehicle
        borne_share = (
            borne.observed_s(station.recording) / covered_s if covered_s else float(borne.samples > 0)
        )
        unseen_share = self._unobserved_s(borne_share * self._observed_s) / self._observed_s
        whole_damage = stress_model.damage(evidence.total.histogram)[0] if evidence.repaired else self.damage
        self.damage_to_date = self.damage + whole_damage * unseen_share
        self.measured_share = borne_share / (borne_share + unseen_share) if unseen_share else 1.0
        self.rate_cov = math.hypot(self._standard_error(), detail.uncertainty.unseen_years_cov)
        self._unseen_share = unseen_share
        self._so_far = self._damages(stress_model)
        self.beta = self._so_far.limit_state.beta(self._so_far.measured, self._so_far.estimated)
        if stress_model.corroding and stress_model.corroding.is_corroded_through:
            self.beta = -BETA_LIMIT

    @cached_property
    def years_to_target(self) -> float | None:
        return None if self.beta is None else years_until(self.beta_after, self.detail.target)

    def beta_after(self, years: float) -> float:
        """β in so many years, at the rate of the last twelve months. It needs a rate."""
        (limit_state, measured, estimated), recent = self._so_far, self._recent_damage
        if self.stress_model.corroding:
            if self.stress_model.corroding.later(years).is_corroded_through:
                return -BETA_LIMIT
            limit_state, measured, estimated = self._damages(self.stress_model.later(years))
            recent = limit_state.damage(self._forecast_basis[0].histogram)
        return limit_state.beta(measured, estimated + recent * self._repeats_within(years))

    def spectrum(self, years: float = 0.0) -> list[tuple[Histogram, float]]:
        """What the detail has borne by then: histograms of its source, and how often each came.

        The first is what was measured, and the others are estimates.
        """
        total, repaired = self._evidence.total, self._evidence.repaired
        parts = [((repaired[1] if repaired else total).histogram, 1.0)]
        if self.beta is not None:
            parts.append((total.histogram, self._unseen_share))
            parts.append((self._forecast_basis[0].histogram, self._repeats_within(years)))
        return parts

    @property
    def is_repeated_too_often(self) -> bool:
        return self._evidence.total.observed_s(self.station.recording) > 1.5 * self._observed_s

    def life_years(self, stress_model: DetailStressModel) -> float | None:
        """The years until a new detail's Miner's sum reaches 1 at the recent rate, or None for never."""
        if self.beta is None:
            return None
        totals, observed_s = self._forecast_basis
        yearly = stress_model.damage(totals.histogram)[0] * YEAR_S / observed_s
        return 1 / yearly if yearly > 1e-300 else None

    def max_range_mpa(self, stress_model: DetailStressModel) -> float:
        return float(stress_model.stress_mpa(np.array([self._evidence.total.histogram.max_range]))[0])

    def share_of(self, rejected: Histogram) -> float | None:
        """The share of the damage that these cycles would be, without the cut-off that could hide them."""
        lost, counted = (
            self.stress_model.damage(part)[1] for part in (rejected, self._evidence.total.histogram)
        )
        return lost / (lost + counted) if lost + counted else None

    @property
    def share_above_threshold(self) -> float | None:
        """The share of the cycles that lie above the curve's constant-amplitude limit."""
        histogram, threshold_mpa = self._evidence.total.histogram, self.stress_model.curve.threshold_mpa
        if threshold_mpa is None or not histogram.total_cycles:
            return None
        above = self.stress_model.stress_mpa(histogram.ranges) > threshold_mpa
        return float(histogram.cycles[above].sum()) / histogram.total_cycles

    def snapshot(self) -> FatigueSnapshot:
        """Its figures for the daily record."""
        return FatigueSnapshot(
            self.detail.name,
            self._evidence.now_ns,
            self.detail.sn_curve.name,
            self.detail.stress_factor,
            self.damage,
            self.damage_to_date,
            self.beta,
            self.provisional,
            self.years_to_target,
            self.last_good_data_ns,
        )

    def _damages(self, stress_model: DetailStressModel) -> _Damages:
        total, repaired = self._evidence.total.histogram, self._evidence.repaired
        limit_state = stress_model.limit_state(self.rate_cov or 0.0, total, self._forecast_basis[0].histogram)
        whole = limit_state.damage(total)
        measured = limit_state.damage(repaired[1].histogram) if repaired else whole
        return _Damages(limit_state, measured, whole * self._unseen_share)

    def _why_no_rate(self) -> Note | None:
        station, name = self.station, self.detail.name
        if not self._evidence.total.samples:
            return NOTHING_COUNTED(name, data="samples" if self.detail.channel else "vehicles")
        if station.recording != "sample" and _short_of(self._observed_s, 1):
            return UNDER_A_DAY(name, observed_s=self._observed_s)
        if station.opened and self.now_ns < max(station.to_ns(station.opened), UNSET_CLOCK_NS):
            return BEFORE_OPENING(name, time=iso(self.now_ns))
        return None

    def _unobserved_s(self, observed_s: float) -> float:
        """The unobserved time: the gaps, and the years before monitoring as years of today's traffic."""
        station, start_ns = self.station, self._evidence.monitored_from_ns
        opened_ns = station.to_ns(station.opened) if station.opened else start_ns
        opened_ns = opened_ns if self.repaired_ns is None else self.repaired_ns
        start_ns = max(start_ns, opened_ns)
        years_before = (start_ns - opened_ns) / SECOND_NS / YEAR_S
        before_s = -traffic_years(-years_before, station.past_growth) * YEAR_S
        return max(before_s + (self._evidence.now_ns - start_ns) / SECOND_NS - observed_s, 0.0)

    @cached_property
    def _forecast_basis(self) -> tuple[PeriodTotals, float]:
        """The recent months and their observed time, or all time if too little of them was observed."""
        station, recent = self.station, self._evidence.recent
        recent_s = recent.observed_s(station.recording)
        if station.recording == "sample" or _short_of(recent_s, max(station.min_observed_days, 1)):
            return self._evidence.total, self._observed_s
        return recent, recent_s

    @cached_property
    def _recent_damage(self) -> Floats:
        return self._so_far.limit_state.damage(self._forecast_basis[0].histogram)

    def _repeats_within(self, years: float) -> float:
        """How often the record that the forecast rests on occurs in the coming years."""
        return YEAR_S / self._forecast_basis[1] * traffic_years(years, self.station.future_growth)

    def _standard_error(self) -> float:
        """The relative error of the mean daily damage."""
        if not self._evidence.days or self.station.recording == "sample":
            return 0.0
        observed_s, damage, without_cutoff = np.array(self._evidence.days).T
        return relative_error_of_rate(
            damage if damage.any() else without_cutoff, observed_s, self._observed_s
        )


def _short_of(observed_s: float, days: float) -> bool:
    return observed_s < days * DAY_S * (1 - 1e-12)  # a sum of hours may round to just under
