"""A detail's chance of failure under the stretches of its life, with all that is uncertain about them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S, YEAR_S
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.monitors.fatigue.life import Stretch
from spanwatch.engine.monitors.fatigue.traffic import Traffic
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.distributions import log_moments
from spanwatch.methods.reliability.extremes import Extreme, HeavyClass, fit_extreme
from spanwatch.methods.reliability.fatigue import Chance, stress_errors
from spanwatch.methods.reliability.infinite_life import MEDIAN_OVER_DESIGN, chance_to_pass

Z_90 = 1.6448536269514722
"""The standard deviations to each end of a 90 % interval."""
_DAYS_FOR_AN_EXTREME = 7


class Errors(NamedTuple):
    """The deviations of the logarithms of what is uncertain in one traffic."""

    rate: float
    """Of its rate, by sampling and because other years were not seen."""
    season: float
    """Of its stress, by the seasons that were not seen."""
    slope: float
    """The slope of its damage against its stress."""

    @property
    def damage(self) -> float:
        return math.hypot(self.rate, self.slope * self.season)


class Failure:
    """Gives the chance that one detail has failed."""

    def __init__(
        self,
        model: DetailStressModel,
        total: Histogram,
        largest: float,
        seasonal_swing: float,
        heavy: HeavyClass | None,
        gate_factor: float,
    ) -> None:
        self._swing, self._gate_factor = seasonal_swing, gate_factor
        self._limit_state = model.limit_state(total, largest)
        self._errors: dict[tuple[Traffic, float, float, bool], Errors] = {}
        self._extreme = cache(partial(_extreme, heavy=heavy))

    def chance(self, stretches: Sequence[Stretch], quantile: float | None = None) -> Chance:
        """The chance after these stretches. With `quantile`, the estimates err by so many deviations.

        Sound steel fails only if a range passes the constant-amplitude limit. Corroded steel has none.
        """
        ceilings = self._chances_to_pass([one for one in stretches if not one.model.is_corroded])
        passed = self._chance(stretches, quantile, ceilings)
        if ceilings is None or not (corroded := [one for one in stretches if one.model.is_corroded]):
            return passed
        more = (
            self._chance(corroded, quantile, None).failure
            - self._chance(corroded, quantile, ceilings).failure
        )
        return Chance(passed.failure + max(more, 0), max(passed.survival - more, 0))

    def errors(self, estimate: Stretch) -> Errors:
        """What is uncertain in a stretch that was not counted."""
        assert estimate.traffic
        model = estimate.model
        if (
            key := (estimate.traffic, model.stress_factor, model.load_factor, model.is_corroded)
        ) not in self._errors:
            self._errors[key] = _errors_of(estimate.traffic, model, self._swing)
        return self._errors[key]

    def _chance(
        self, stretches: Sequence[Stretch], quantile: float | None, ceilings: Floats | None
    ) -> Chance:
        weights = self._limit_state.weights
        measured, estimated, weighted_sd = np.zeros(len(weights)), np.zeros(len(weights)), 0.0
        for stretch in stretches:
            if not stretch.traffic:
                measured += stretch.damage_by_case
                continue
            errors = self.errors(stretch)
            # The rate's error has the mean 1, and the season's the median 1.
            damage = stretch.damage_by_case * math.exp((quantile or 0) * errors.damage - errors.rate**2 / 2)
            estimated += damage
            weighted_sd += errors.damage * float(np.sum(damage * weights))
        sd = weighted_sd / float(np.sum(estimated * weights)) if weighted_sd and quantile is None else 0.0
        return self._limit_state.chance(
            self._gate_factor * measured, self._gate_factor * estimated, sd, ceilings
        )

    def _chances_to_pass(self, sound: Sequence[Stretch]) -> Floats | None:
        """Each case's chance that the limit is passed in these stretches, or None if that is certain."""
        if not sound or not (limit_mpa := sound[0].model.limit_mpa):
            return None
        seen_mpa = max(one.model.stress_mpa(np.array(one.cycles.max_range)) for one in sound)
        if seen_mpa > MEDIAN_OVER_DESIGN * limit_mpa:
            return None
        exposures: dict[Traffic, tuple[float, float]] = {}
        for one in sound:
            if one.traffic and one.times:
                years, mpa_per_unit = exposures.get(one.traffic, (0.0, 0.0))
                years += one.times / one.traffic.per_s / YEAR_S
                exposures[one.traffic] = years, max(mpa_per_unit, float(one.model.stress_mpa(np.array(1.0))))
        if not all(map(self._extreme, exposures)):
            return None

        def exceedance(ranges_mpa: Floats) -> Floats:
            chances = (ranges_mpa < seen_mpa).astype(float)
            for traffic, (years, mpa_per_unit) in exposures.items():
                if extreme := self._extreme(traffic):
                    chances += (1 - chances) * extreme.exceedance(ranges_mpa / mpa_per_unit, years)
            return chances

        season_sd = max((traffic.season_sd(self._swing) for traffic in exposures), default=0.0)
        errors = stress_errors(max(one.model.stress_cov for one in sound))
        return chance_to_pass(limit_mpa, exceedance, season_sd, errors)


def _errors_of(traffic: Traffic, model: DetailStressModel, seasonal_swing: float) -> Errors:
    cycles, slope, sampling = (
        traffic.cycles,
        max(model.curve.slopes),
        traffic.week.error if traffic.week else 0.0,
    )
    less, more = (
        replace(model, load_factor=model.load_factor * math.exp(z * 0.1)).damage(cycles)[1] for z in (-1, 1)
    )
    each = 1 / model.uncut_curve.cycles_to_failure(model.pitted_mpa(cycles.ranges))
    if less and each.any():
        slope = math.log(more / less) / 0.2
        # The week's error is that of a slope of 3. On a steeper one, fewer cycles do the damage.
        sampling *= _relative_error(each, cycles.cycles) / _relative_error(cycles.ranges**3, cycles.cycles)
    rate_cov = math.hypot(sampling, model.detail.uncertainty.unseen_years_cov)
    return Errors(log_moments(rate_cov)[1], traffic.season_sd(seasonal_swing), slope)


def _extreme(traffic: Traffic, heavy: HeavyClass | None) -> Extreme | None:
    """The fit to a traffic's daily largest ranges, if it has enough days for one."""
    if not (days := traffic.days) or days.observed_s.sum() < (_DAYS_FOR_AN_EXTREME - 0.1) * DAY_S:
        return None
    return fit_extreme(days.largest, days.observed_s / DAY_S, heavy)


def _relative_error(each: Floats, cycles: Floats) -> float:
    """The relative standard error of a sum over cycles that come at random."""
    each = each / each.max()
    return math.sqrt(np.sum(cycles * each**2)) / float(np.sum(cycles * each))
