"""From a source's tallies to a detail's damage to date, β and years left."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S, SECOND_NS, YEAR_S, duration, from_iso, iso
from spanwatch.engine.alerts import Finding, Severity, severity_of_beta
from spanwatch.engine.changes import FatigueSnapshot, PeriodTotals
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.history import Day
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import BETA_LIMIT, LimitState, traffic_years, years_until

_UNSET_CLOCK_NS = from_iso("1975-01-01T00:00Z")
"""Logs without dates, and clocks that were never set, count from 1970."""


@dataclass(frozen=True)
class Evidence:
    """What is known of one detail."""

    total: PeriodTotals
    recent: PeriodTotals
    days: list[Day]
    monitored_from_ns: int
    now_ns: int
    last_good_data_ns: int | None
    repaired: tuple[int, PeriodTotals] | None
    """When, and what the detail has borne since."""

    def with_stand_in(self, other: "Evidence") -> "Evidence":
        """The two never cover the same time. One that ended over a year before the other is not recent."""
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

    def __init__(self, response: DetailStressModel, station: config.Station, evidence: Evidence) -> None:
        self.response = response
        self.detail = detail = response.detail
        self._station = station
        self._evidence = evidence
        self.last_good_data_ns = evidence.last_good_data_ns
        self.repaired_ns = evidence.repaired[0] if evidence.repaired else None
        borne = evidence.repaired[1] if evidence.repaired else evidence.total
        self.damage, self.damage_without_cutoff = response.damage(borne.histogram)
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
        whole_damage = response.damage(evidence.total.histogram)[0] if evidence.repaired else self.damage
        self.damage_to_date = self.damage + whole_damage * unseen_share
        self.measured_share = borne_share / (borne_share + unseen_share) if unseen_share else 1.0
        self.rate_cov = math.hypot(self._standard_error(), detail.uncertainty.unseen_years_cov)
        self._unseen_share = unseen_share
        self._so_far = self._damages(response)
        self.beta = self._so_far.limit_state.beta(self._so_far.measured, self._so_far.estimated)
        if response.corroding and response.corroding.is_corroded_through:
            self.beta = -BETA_LIMIT

    @cached_property
    def years_to_target(self) -> float | None:
        return None if self.beta is None else years_until(self.beta_after, self.detail.target)

    def beta_after(self, years: float) -> float:
        """Runs the last twelve months' rate forward. It needs a rate."""
        (limit_state, measured, estimated), recent = self._so_far, self._recent_damage
        if self.response.corroding:
            if self.response.corroding.later(years).is_corroded_through:
                return -BETA_LIMIT
            limit_state, measured, estimated = self._damages(self.response.later(years))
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
        return self._evidence.total.observed_s(self._station.recording) > 1.5 * self._observed_s

    def life_years(self, response: DetailStressModel) -> float | None:
        """Until Miner's sum of a new detail reaches 1, at the recent rate. None if it never would."""
        if self.beta is None:
            return None
        tally, observed_s = self._forecast_basis
        yearly = response.damage(tally.histogram)[0] * YEAR_S / observed_s
        return 1 / yearly if yearly > 1e-300 else None

    def max_range_mpa(self, response: DetailStressModel) -> float:
        return float(response.stress_mpa(np.array([self._evidence.total.histogram.max_range]))[0])

    def share_of(self, rejected: Histogram) -> float | None:
        """What these cycles would be of the record's damage. Without a cut-off, which could hide them."""
        lost, counted = (self.response.damage(part)[1] for part in (rejected, self._evidence.total.histogram))
        return lost / (lost + counted) if lost + counted else None

    @property
    def share_above_threshold(self) -> float | None:
        """Of the cycles, those above the curve's constant-amplitude limit."""
        histogram, threshold_mpa = self._evidence.total.histogram, self.response.curve.threshold_mpa
        if threshold_mpa is None or not histogram.total_cycles:
            return None
        above = self.response.stress_mpa(histogram.ranges) > threshold_mpa
        return float(histogram.cycles[above].sum()) / histogram.total_cycles

    def rating(self) -> FatigueSnapshot:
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

    def finding(self, current: Severity | None, *, gauge_is_trusted: bool) -> Finding | None:
        """What β says, if that differs from the alert that is open."""
        if self.beta is None:
            return None
        name, target, margin = self.detail.name, self.detail.target, self.detail.warning_margin
        severity = severity_of_beta(
            self.beta, target, margin, current, provisional=self.provisional, is_trusted=gauge_is_trusted
        )
        if severity == current:
            return None
        shown = math.floor(self.beta * 100) / 100  # or a β just under its limit would read as equal to it
        text = f"β of {name} is {shown:.2f} at {iso(self._evidence.now_ns)}, "
        if severity == "critical":
            text += f"below its target of {target:g}. Inspect the detail for cracks, and have it assessed."
        elif severity == "warning":
            years = self.years_to_target
            left = "is not reached in 500 years" if years is None else f"is reached in {years:.1f} years"
            text += f"near its target of {target:g}, which {left}. Plan an inspection."
        else:
            text += f"clear of its target of {target:g} again."
        if self.last_good_data_ns is not None:
            text += f" Its last good data is from {iso(self.last_good_data_ns)}."
        return Finding("beta", name, severity, self._evidence.now_ns, text, self.beta, target)

    def _damages(self, response: DetailStressModel) -> _Damages:
        total, repaired = self._evidence.total.histogram, self._evidence.repaired
        limit_state = response.limit_state(self.rate_cov or 0.0, total, self._forecast_basis[0].histogram)
        whole = limit_state.damage(total)
        measured = limit_state.damage(repaired[1].histogram) if repaired else whole
        return _Damages(limit_state, measured, whole * self._unseen_share)

    def _why_no_rate(self) -> str | None:
        station, now_ns = self._station, self._evidence.now_ns
        if not self._evidence.total.samples:
            what = "samples" if self.detail.channel else "vehicles"
            return f"No {what} have been counted, so there is no rate of damage and no β."
        if station.recording != "sample" and _short_of(self._observed_s, 1):
            return (
                f"Only {duration(self._observed_s)} observed: under a day gives no rate of damage and no β. "
                'If the record stands for many like it, set recording = "sample" and repeats_per_day '
                "in [station]."
            )
        if station.opened and now_ns < max(station.to_ns(station.opened), _UNSET_CLOCK_NS):
            return (
                f"The data ends at {iso(now_ns)}, undated or before the bridge opened, so its age and β are "
                "unknown. "
                "Correct opened or the sensor's clock, or give a log without dates its start in [log]."
            )
        return None

    def _unobserved_s(self, observed_s: float) -> float:
        """The gaps, and the years before monitoring as years of today's traffic."""
        station, start_ns = self._station, self._evidence.monitored_from_ns
        opened_ns = station.to_ns(station.opened) if station.opened else start_ns
        opened_ns = opened_ns if self.repaired_ns is None else self.repaired_ns
        start_ns = max(start_ns, opened_ns)
        years_before = (start_ns - opened_ns) / SECOND_NS / YEAR_S
        before_s = -traffic_years(-years_before, station.past_growth) * YEAR_S
        return max(before_s + (self._evidence.now_ns - start_ns) / SECOND_NS - observed_s, 0.0)

    @cached_property
    def _forecast_basis(self) -> tuple[PeriodTotals, float]:
        """The recent months and their observed time, or all time if too little of them was observed."""
        station, recent = self._station, self._evidence.recent
        recent_s = recent.observed_s(station.recording)
        if station.recording == "sample" or _short_of(recent_s, max(station.min_observed_days, 1)):
            return self._evidence.total, self._observed_s
        return recent, recent_s

    @cached_property
    def _recent_damage(self) -> Floats:
        return self._so_far.limit_state.damage(self._forecast_basis[0].histogram)

    def _repeats_within(self, years: float) -> float:
        """Of the record that the forecast rests on."""
        return YEAR_S / self._forecast_basis[1] * traffic_years(years, self._station.future_growth)

    def _standard_error(self) -> float:
        """Of the mean daily damage, relative to it: Cochran's ratio estimator, as days may be partial."""
        days = self._evidence.days
        if len(days) < 2 or self._station.recording == "sample":
            return 0.0
        observed_s, damage, without_cutoff = np.array(days).T
        damage = damage if damage.any() else without_cutoff
        if not damage.any():
            return 0.0
        deviations = damage / damage.sum() - observed_s / observed_s.sum()
        variance = np.sum(deviations**2) * len(days) / (len(days) - 1)
        return math.sqrt(variance * observed_s.sum() / self._observed_s)


def _short_of(observed_s: float, days: float) -> bool:
    return observed_s < days * DAY_S * (1 - 1e-12)  # a sum of hours may round to just under
