"""The numbers behind a report's plots of details and sources."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, DAY_S, SECOND_NS, iso, month_start_ns
from spanwatch.config import WIM
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.monitors.fatigue.life import Stretch
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.strain.status import ChannelStatus
from spanwatch.engine.sources.trucks.traffic_status import TrafficStatus
from spanwatch.engine.status import Status
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.station.past import FLOORS, Past

_LONGEST_DAILY_NS = 366 * DAY_NS
"""A longer record is shown by months, beside the days of its last year."""
_FORECAST_POINTS = 25


class Ranges(NamedTuple):
    """Stress ranges in rising order, and the cycles of each."""

    stress_mpa: Floats
    cycles: Floats


@dataclass(frozen=True)
class Spectrum:
    """A detail's ranges as they enter its curve, with its stress factor and any corrosion."""

    curve: SNCurve
    counted: Ranges
    to_date: Ranges
    has_estimate: bool
    """Whether `to_date` adds time that was not observed."""
    damages: Floats
    """The damage of each range to date."""
    band_mpa: list[float] | None
    """The two ranges between which 80 % of the damage is done, if there is any."""


@dataclass(frozen=True)
class DetailSeries:
    """What a detail's plots show. A day or a month is given by its start in ns."""

    forecast: dict[float, float]
    """β by the years from now. It is empty without a β."""
    spectrum: Spectrum | None
    daily_damage: dict[int, float]
    monthly_damage: dict[int, float]


@dataclass(frozen=True)
class SensorCoverage:
    """The share of the station's whole time that one sensor has observed."""

    status: ChannelStatus | TrafficStatus
    share: float | None
    stretches: list[tuple[float, float, float]]
    """Each day's or month's start and end as shares of the whole time, and its own observed share."""


@dataclass(frozen=True)
class Coverage:
    """Each sensor's coverage. Its stretches are of this `span`, which is None if too few are worth a plot."""

    span: str | None
    sensors: dict[str, SensorCoverage]


@dataclass(frozen=True)
class GaugePair:
    """The cycles a day that a gauge has measured, and those that its virtual gauge has predicted."""

    channel: str
    measured: Ranges
    predicted: Ranges


def first_data_ns(past: Past) -> int | None:
    firsts_ns = (sensor.first_ns for sensor in past.engine.sources.sensors.values())
    return min((first_ns for first_ns in firsts_ns if first_ns is not None), default=None)


class Series:
    """Makes the series of a station's past, and reads each source's days and months only once."""

    def __init__(self, past: Past) -> None:
        self._past = past
        self._recording = past.engine.config.station.recording
        self._first_ns, self._last_ns = first_data_ns(past) or 0, past.engine.sources.last_data_ns or 0
        self._is_long = self._last_ns - self._first_ns > _LONGEST_DAILY_NS
        self._totals = cache(self._read_totals)

    def of_detail(self, assessment: Assessment, sources: list[CycleSource]) -> DetailSeries:
        """A detail's series, from its source and that source's stand-in."""
        return DetailSeries(
            forecast=_forecast(assessment),
            spectrum=_spectrum(assessment),
            daily_damage=self._damage(assessment, sources, "day"),
            monthly_damage=self._damage(assessment, sources, "month") if self._is_long else {},
        )

    def coverage(self, status: Status) -> Coverage:
        first_ns, length_ns = self._first_ns, self._last_ns - self._first_ns
        span, sensors = "month" if self._is_long else "day", {}
        every: dict[str, ChannelStatus | TrafficStatus] = dict(status.channels)
        for name, sensor in (every | {WIM: status.traffic} if status.traffic else every).items():
            stretches = []
            for start_ns, seconds in self._observed_s(name, span).items():
                end_ns = month_start_ns(start_ns + 32 * DAY_NS) if self._is_long else start_ns + DAY_NS
                start_ns, end_ns = max(start_ns, first_ns), min(end_ns, self._last_ns)
                if start_ns < end_ns:
                    place = (start_ns - first_ns) / length_ns, (end_ns - first_ns) / length_ns
                    stretches.append((*place, min(seconds * SECOND_NS / (end_ns - start_ns), 1.0)))
            share = min(sensor.observed_seconds * SECOND_NS / length_ns, 1.0) if length_ns > 0 else None
            sensors[name] = SensorCoverage(sensor, share, stretches)
        return Coverage(span if length_ns > 2 * DAY_NS else None, sensors)

    def calibrations(self) -> dict[str, GaugePair]:
        """The pair of each virtual gauge that has a gauge, by the virtual gauge's name."""

        def per_day(name: str) -> Ranges:
            total = self._past.engine.sources.by_name[name].total()
            days = total.observed_s(self._recording) / DAY_S
            counted = total.histogram if days else Histogram()
            return Ranges(counted.ranges, counted.cycles / (days or 1))

        return {
            effect.name: GaugePair(effect.channel, per_day(effect.channel), per_day(effect.name))
            for effect in self._past.engine.config.effects
            if effect.channel
        }

    def _read_totals(self, name: str, span: str) -> dict[int, PeriodTotals]:
        since = iso(FLOORS["day"](self._last_ns - _LONGEST_DAILY_NS)) if span == "day" else ""
        return dict(self._past.totals([self._past.engine.sources.by_name[name]], span, since))

    def _observed_s(self, sensor: str, span: str) -> dict[int, float]:
        if sensor != WIM:
            return {ns: one.observed_s(self._recording) for ns, one in self._totals(sensor, span).items()}
        observed_s: dict[int, float] = {}
        for day_ns, seconds in self._past.daily("observed_s").items():
            observed_s[FLOORS[span](day_ns)] = observed_s.get(FLOORS[span](day_ns), 0) + seconds
        return observed_s

    def _damage(self, assessment: Assessment, sources: list[CycleSource], span: str) -> dict[int, float]:
        damages: dict[int, float] = {}
        for source in sources:
            for start_ns, totals in self._totals(source.name, span).items():
                if totals.samples or len(totals.histogram.bins):
                    damage = assessment.life.model_at(start_ns + DAY_NS // 2).damage(totals.histogram)[0]
                    damages[start_ns] = damages.get(start_ns, 0.0) + damage
        return dict(sorted(damages.items()))


def _forecast(assessment: Assessment) -> dict[float, float]:
    if assessment.beta is None:
        return {}
    left = assessment.years_to_target
    horizon = 100.0 if left is None else min(max(1.4 * left, 10.0), HORIZON_YEARS)
    years = horizon * np.linspace(0, 1, _FORECAST_POINTS) ** 2  # a young detail's β falls fastest at first
    return {ahead: assessment.beta_after(ahead) for ahead in np.union1d(years, [left or 0.0]).tolist()}


def _spectrum(assessment: Assessment) -> Spectrum | None:
    stretches, curve = assessment.stretches(), assessment.stress_model.curve

    def joined(some: list[Stretch]) -> tuple[Ranges, Floats]:
        each_mpa = [one.model.pitted_mpa(one.cycles.ranges) for one in some]
        lives = [one.model.curve.cycles_to_failure(mpa) for one, mpa in zip(some, each_mpa, strict=True)]
        stress_mpa, cycles = (
            np.concatenate(each_mpa),
            np.concatenate([one.times * one.cycles.cycles for one in some]),
        )
        order = np.argsort(stress_mpa)
        order = order[(cycles[order] > 0) & (stress_mpa[order] > 0)]
        return Ranges(stress_mpa[order], cycles[order]), (cycles / np.concatenate(lives))[order]

    to_date, damages = joined(stretches)
    stress_mpa = to_date.stress_mpa
    if not len(stress_mpa):
        return None
    band_mpa = None
    if damages.any():
        band_mpa = stress_mpa[np.searchsorted(np.cumsum(damages) / damages.sum(), [0.1, 0.9])].tolist()
    has_estimate = any(one.times for one in stretches if one.traffic)
    return Spectrum(curve, joined(assessment.life.counted)[0], to_date, has_estimate, damages, band_mpa)
