"""From a detail's record to its damage to date, β and years left."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S, YEAR_S, iso
from spanwatch.config import Config
from spanwatch.engine.changes import FatigueSnapshot
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.monitors.beta import UNSET_CLOCK_NS
from spanwatch.engine.monitors.fatigue.failure import Z_90, Failure
from spanwatch.engine.monitors.fatigue.finished_days import FinishedDays
from spanwatch.engine.monitors.fatigue.life import Life, Repaired, Stretch
from spanwatch.engine.monitors.fatigue.record import Record
from spanwatch.engine.monitors.fatigue.traffic import Traffics
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import FAILED, Chance, first_years_under, years_until

NOTHING_COUNTED = NoteWording(
    "nothing_counted", "information", "No {data} have been counted, so there is no rate of damage and no β."
)
UNDER_A_DAY = NoteWording(
    "under_a_day",
    "information",
    "Only {observed_s:duration} observed: under a day gives no rate of damage and no β. If the record stands "
    'for many like it, set recording = "sample" and repeats_per_day in [station].',
)
AGE_UNKNOWN = NoteWording(
    "age_unknown",
    "information",
    "The years before monitoring are unknown, so there is no β. Set opened in [station].",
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

    record: Record
    finished_days: FinishedDays
    confirmed_ns: int | None
    """An engineer has confirmed the changes of traffic up to this time."""
    repaired: Repaired | None
    former_sources: list[str]
    possible_names: list[str]
    """The vanished details that it may be."""
    under_gate: Histogram
    """The real cycles that the gate has hidden."""


class Assessment:
    """One detail at one time. Without a β, `why_no_beta` says why, and what rests on one is None."""

    def __init__(self, stress_model: DetailStressModel, config: Config, evidence: Evidence) -> None:
        self.detail, self.station, self._config = stress_model.detail, config.station, config
        self._evidence, self._total = evidence, evidence.record.total
        self.now_ns, self.last_good_data_ns = evidence.record.now_ns, evidence.record.last_good_data_ns
        self.repaired_ns = evidence.repaired.time_ns if evidence.repaired else None
        self.former_sources, self.possible_names = evidence.former_sources, evidence.possible_names
        self.life = Life(stress_model, config, evidence.record, evidence.repaired)
        self.stress_model = self.life.model_at(self.now_ns)
        """The detail as it is now."""
        self.recorded_s = self._observed_s = self._total.observed_s(self.station.recording)
        if self.station.repeats_per_day and self._total.samples:
            self._observed_s = DAY_S / self.station.repeats_per_day
        # The detail as it was built picks among the windows, so that the choice stays as it ages.
        built = replace(stress_model, stress_factor=self.detail.stress_factor, corroding=None)
        self.traffics = Traffics(
            evidence.record, evidence.finished_days.periods, evidence.confirmed_ns, self.station, built.damage
        )
        self.why_no_beta = self._why_no_beta()
        # A cached method would refer to itself, and outlive its use until the collector's next full pass.
        self._chances: dict[tuple[float, float | None], Chance] = {}

    @property
    def has_a_rate(self) -> bool:
        """Whether enough is observed for a rate of damage."""
        is_sample = self.station.recording == "sample"
        return bool(self._total.samples) and (is_sample or not _short_of(self._observed_s, 1))

    @property
    def is_short(self) -> bool:
        return _short_of(self._observed_s, self.station.min_observed_days)

    @property
    def unseen_hours(self) -> list[int]:
        """The hours of the local week that were never seen, counted from Monday's first."""
        week = self.traffics.reference.week if self.has_a_rate and self.station.min_observed_days else None
        return np.flatnonzero(week.unseen).tolist() if week else []

    @property
    def provisional(self) -> bool:
        return bool(self.why_no_beta or self.is_short or self.unseen_hours)

    @property
    def is_repeated_too_often(self) -> bool:
        return self.recorded_s > 1.5 * self._observed_s

    def stretches(self, years: float = 0.0) -> list[Stretch]:
        """What the detail has borne in so many years from now. Without a β, that is only what was counted."""
        if self.why_no_beta:
            return self.life.counted
        coming = self.life.coming(self.traffics.forecast, years) if years else []
        return [*self.life.counted, *self._unobserved, *coming]

    @property
    def damages(self) -> Floats:
        """Miner's sum of the counted cycles, with and without the cut-off."""
        return _sum(self.life.counted)

    @property
    def damage_to_date(self) -> float | None:
        return None if self.why_no_beta else float(_sum(self.stretches())[0])

    @property
    def damage_to_date_interval(self) -> tuple[float, float] | None:
        """The 90 % interval of the damage to date."""
        if self.why_no_beta:
            return None
        low = high = float(self.damages[0])
        for stretch in self._unobserved:
            assert stretch.traffic
            errors, damage = self._failure.errors(stretch), float(stretch.damages[0])
            less, more = (
                float(stretch.damages_with(load=math.exp(z * errors.season))[0]) for z in (-Z_90, Z_90)
            )
            low += stretch.traffic.least_share * _widened(damage, less, -Z_90, errors.rate)
            high += _widened(damage, more, Z_90, errors.rate)
        return low, self._gate_factor * high

    @property
    def rate_cov(self) -> float | None:
        """The coefficient of variation of the damage that is estimated, taken from its largest part."""
        if self.why_no_beta:
            return None
        largest = replace(max(self._unobserved, key=lambda stretch: stretch.damages[1]), times=1.0)
        errors = self._failure.errors(largest)
        less, more = (largest.damages_with(load=math.exp(z * errors.season))[0] for z in (-1, 1))
        sd = math.hypot(errors.rate, math.log(more / less) / 2) if less else errors.damage
        return math.sqrt(math.expm1(min(sd, 10) ** 2))

    @property
    def season_sd(self) -> float | None:
        return None if self.why_no_beta else self.traffics.reference.season_sd(self.station.seasonal_swing)

    @property
    def measured_share(self) -> float | None:
        """The share of the damage to date that was counted, or of the time if there is no damage."""
        if self.why_no_beta:
            return None
        counted, whole = float(self.damages[1]), float(_sum(self.stretches())[1])
        if not whole:
            estimates = ((one.times, one.traffic) for one in self._unobserved)
            counted = self._borne_s
            whole = counted + sum(times / traffic.per_s for times, traffic in estimates if times and traffic)
        return counted / whole if whole else 1.0

    @cached_property
    def gate_share(self) -> float:
        """The share of the damage that the gate has hidden."""
        hidden = self._evidence.under_gate
        return (len(hidden.bins) and self.share_of(hidden)) or 0.0

    @property
    def _gate_factor(self) -> float:
        return 1 / max(1 - self.gate_share, 1e-3)

    @property
    def beta(self) -> float | None:
        return None if self.why_no_beta else self.beta_after(0.0)

    @property
    def beta_annual(self) -> float | None:
        return None if self.why_no_beta else self.annual_beta_after(0.0)

    def beta_after(self, years: float, quantile: float | None = None) -> float:
        """β of the whole life in so many years. With `quantile`, the traffic errs by so many deviations."""
        return self._chance_after(years, quantile).beta

    def annual_beta_after(self, years: float, quantile: float | None = None) -> float:
        """β of the year that begins in so many years, for a detail that has survived until then."""
        return self._chance_after(years + 1, quantile).since(self._chance_after(years, quantile)).beta

    @property
    def beta_without_season(self) -> float:
        return self._failure_with(0.0).chance(self.stretches()).beta

    @cached_property
    def years_to_target(self) -> float | None:
        return None if self.why_no_beta else self._years_to_target(None)

    @property
    def years_to_target_interval(self) -> tuple[float | None, float | None] | None:
        """The years left if the traffic is at either end of its 90 % interval. None lies past the horizon."""
        if self.why_no_beta:
            return None
        years = self.years_to_target, self._years_to_target(Z_90), self._years_to_target(-Z_90)
        known = [one for one in years if one is not None]
        return min(known, default=None), None if None in years else max(known)

    def life_years(self, stress_model: DetailStressModel) -> float | None:
        """The years until a new detail's Miner's sum reaches 1 under the forecast, or None for never."""
        if not self.has_a_rate:
            return None
        forecast = self.traffics.forecast
        yearly = stress_model.damage(forecast.cycles)[0] * forecast.per_s * YEAR_S
        return 1 / yearly if yearly > 1e-300 else None

    def max_range_mpa(self, stress_model: DetailStressModel | None = None) -> float:
        """The largest range so far, in this model or else in the detail's worst monitored state."""
        models = [stress_model] if stress_model else [one.model for one in self.life.counted]
        return max(
            float(model.stress_mpa(np.array([self._total.histogram.max_range]))[0]) for model in models
        )

    def share_of(self, rejected: Histogram) -> float | None:
        """The share of the damage that these cycles would be, without the cut-off that could hide them."""
        lost, counted = (self.stress_model.damage(part)[1] for part in (rejected, self._total.histogram))
        return lost / (lost + counted) if lost + counted else None

    @property
    def share_above_threshold(self) -> float | None:
        """The share of the cycles that lie above the curve's constant-amplitude limit."""
        histogram, threshold_mpa = self._total.histogram, self.stress_model.curve.threshold_mpa
        if threshold_mpa is None or not histogram.total_cycles:
            return None
        above = self.stress_model.stress_mpa(histogram.ranges) > threshold_mpa
        return float(histogram.cycles[above].sum()) / histogram.total_cycles

    def is_corroded_through(self, years: float) -> bool:
        return bool((now := self.stress_model.corroding) and now.later(years).is_corroded_through)

    def snapshot(self) -> FatigueSnapshot:
        """Its figures for the daily record."""
        return FatigueSnapshot(
            self.detail.name,
            self.now_ns,
            self.detail.sn_curve.name,
            self.detail.stress_factor,
            float(self.damages[0]),
            self.damage_to_date,
            self.beta,
            self.provisional,
            self.years_to_target,
            self.last_good_data_ns,
        )

    def _chance_after(self, years: float, quantile: float | None) -> Chance:
        if self.is_corroded_through(years):
            return FAILED
        if (years, quantile) not in self._chances:
            self._chances[years, quantile] = self._failure.chance(self.stretches(years), quantile)
        return self._chances[years, quantile]

    def _years_to_target(self, quantile: float | None) -> float | None:
        years = years_until(lambda years: self.beta_after(years, quantile), self.detail.target)
        if target := self.detail.target_beta_annual:
            return first_years_under(lambda years: self.annual_beta_after(years, quantile), target, years)
        return years

    @cached_property
    def _failure(self) -> Failure:
        return self._failure_with(self.station.seasonal_swing)

    def _failure_with(self, seasonal_swing: float) -> Failure:
        heavy, largest = self._config.heavy_class_of(self._config.source_of(self.detail)), self.life.largest
        return Failure(
            self.stress_model, self._total.histogram, largest, seasonal_swing, heavy, self._gate_factor
        )

    @cached_property
    def _unobserved(self) -> list[Stretch]:
        return self.life.unobserved(self.traffics, self._evidence.finished_days, self._borne_s)

    @property
    def _borne_s(self) -> float:
        """The time that the cycles since the detail was new stand for."""
        borne = self.life.borne.total
        if not self.recorded_s:  # a sample of one vehicle
            return self._observed_s * bool(borne.samples)
        return self._observed_s * borne.observed_s(self.station.recording) / self.recorded_s

    def _why_no_beta(self) -> Note | None:
        name, new_ns = self.detail.name, self.life.new_ns
        if not self._total.samples:
            return NOTHING_COUNTED(name, data="samples" if self.detail.channel else "vehicles")
        if not self.has_a_rate:
            return UNDER_A_DAY(name, observed_s=self._observed_s)
        if new_ns is None:
            return AGE_UNKNOWN(name)
        if self.now_ns < max(new_ns, UNSET_CLOCK_NS):
            return BEFORE_OPENING(name, time=iso(self.now_ns))
        return None


def _sum(stretches: Sequence[Stretch]) -> Floats:
    return sum((stretch.damages for stretch in stretches), np.zeros(2))


def _widened(damage: float, by_season: float, z: float, rate_sd: float) -> float:
    """One end of a damage's interval, from where the season alone puts it and the error of its rate."""
    if not damage or not by_season:
        return by_season
    reach = math.hypot(math.log(by_season / damage), z * rate_sd)
    return damage * math.exp(math.copysign(reach, z) - rate_sd**2 / 2)


def _short_of(observed_s: float, days: float) -> bool:
    return observed_s < days * DAY_S * (1 - 1e-12)  # a sum of hours may round to just under
