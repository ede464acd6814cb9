"""The codes' fatigue checks: Miner's sum with a partial factor, and NBR 6118's limit on the stress range."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypedDict

from spanwatch.config import Config, Detail
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.methods.codes import (
    aashto_lrfd,
    en1992_1_1_2004,
    en1993_1_9_2005,
    fib_mc2010,
    nbr6118_2014,
    nbr7188_2013,
)
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.reliability.fatigue import years_until
from spanwatch.methods.traffic.load_models import tb450_effects

_PARTIAL_FACTORS = {
    "en1993-1-9:2005": (
        en1993_1_9_2005.SAFE_LIFE_PARTIAL_FACTOR,
        "γMf of EN 1993-1-9 for safe life and a high consequence, assumed",
    ),
    "en1992-1-1:2004": (en1992_1_1_2004.FATIGUE_PARTIAL_FACTOR, "γS,fat of EN 1992-1-1"),
    "fib-mc2010": (fib_mc2010.FATIGUE_PARTIAL_FACTOR, "γs,fat of the fib Model Code"),
    "aashto-lrfd": (aashto_lrfd.FATIGUE_RESISTANCE_FACTOR, "AASHTO's resistance factor"),
}
_OF_AN_OWN_CURVE = en1993_1_9_2005.SAFE_LIFE_PARTIAL_FACTOR, "the codes' largest, assumed for an own curve"
_CORRODED_THROUGH_DAMAGE = 2.0  # any sum over 1 would do


class DamageCheck(TypedDict):
    """A detail's Miner's sum with factored ranges. Without a rate of damage, the last three are None."""

    partial_factor: float
    basis: str
    """Where the factor comes from, in words."""
    max_range_mpa: float
    """The largest range so far, with the factor."""
    threshold_mpa: float | None
    damage_to_date: float | None
    passes: bool | None
    years_left: float | None
    """Until the sum reaches 1. Also None if that lies beyond the forecast's horizon."""


class SteelCheck(TypedDict):
    """NBR 6118's check of the steel in a concrete section."""

    limit_mpa: float
    range_mpa: float
    """The stress range under the frequent TB-450."""
    passes: bool
    measured_range_mpa: float | None
    """The stress range under the measured effect, if one was given."""


def check_damage(assessment: Assessment) -> DamageCheck:
    """Miner's sum with every range multiplied by the partial factor, as in EN 1993-1-9, annex A."""
    factor, basis = _partial_factor(assessment.detail)
    factored = _factored(assessment)
    damage = None if assessment.beta is None else _damage_after(assessment, factored, 0.0)

    def margin_after(years: float) -> float:
        return -math.log(max(_damage_after(assessment, factored, years), 1e-30))

    return {
        "partial_factor": factor,
        "basis": basis,
        "max_range_mpa": assessment.max_range_mpa(factored),
        "threshold_mpa": assessment.stress_model.curve.threshold_mpa,
        "damage_to_date": damage,
        "passes": passes_code_check(assessment),
        "years_left": None if damage is None else years_until(margin_after, 0.0),
    }


def passes_code_check(assessment: Assessment) -> bool | None:
    """Whether the factored Miner's sum to date is at most 1, or None without a rate of damage."""
    return None if assessment.beta is None else _damage_after(assessment, _factored(assessment), 0.0) <= 1


def _partial_factor(detail: Detail) -> tuple[float, str]:
    """The factor on a detail's stress ranges, and where it comes from."""
    if detail.partial_factor:
        return detail.partial_factor, "as configured"
    return default_partial_factor(detail.sn_curve)


def default_partial_factor(curve: SNCurve) -> tuple[float, str]:
    """The factor on stress ranges that goes with a curve, and where it comes from."""
    return _PARTIAL_FACTORS.get(curve.name.partition("/")[0], _OF_AN_OWN_CURVE)


def _factored(assessment: Assessment) -> DetailStressModel:
    detail = assessment.detail
    stress_factor = _partial_factor(detail)[0] * detail.stress_factor
    return replace(assessment.stress_model, detail=detail.model_copy(update={"stress_factor": stress_factor}))


def _damage_after(assessment: Assessment, factored: DetailStressModel, years: float) -> float:
    then = factored.later(years)
    damage = sum(times * then.damage(histogram)[0] for histogram, times in assessment.spectrum(years))
    is_corroded_through = then.corroding and then.corroding.is_corroded_through
    return max(damage, _CORRODED_THROUGH_DAMAGE) if is_corroded_through else damage


def check_steel(
    config: Config, roadway_m: float, measured: Mapping[str, float | None]
) -> dict[str, SteelCheck]:
    """NBR 6118's check of each detail in concrete. `measured` has each effect's static 99.99 % value."""
    loadings = {effect.name: Loading(effect, config) for effect in config.effects}

    def frequent(name: str) -> tuple[float, float]:
        loading = loadings[name]
        span_m, placing = loading.span_m, loading.placing(roadway_m)
        factor = (
            nbr6118_2014.frequent_psi(span_m)
            * nbr7188_2013.impact_civ(span_m)
            * nbr7188_2013.lanes_cnf(placing.roadway_m)
        )
        adverse, opposite = tb450_effects(loading.line, placing)
        return factor * adverse, factor * opposite

    def weighed(name: str) -> tuple[float, float]:
        adverse, opposite = frequent(name)
        size = loadings[name].usual_impact * (measured[name] or 0.0)
        return size, size * opposite / adverse if adverse else 0.0

    checks: dict[str, SteelCheck] = {}
    for detail in config.details:
        if detail.steel:
            section, source = config.section_named(detail.section), config.source_of(detail)
            girder = section.girder(detail.steel, loadings[source].torques)
            limit_mpa = girder.nbr_6118_limit_mpa(detail.steel, is_bent="bent" in detail.sn_curve.name)
            by_code, by_record = (
                detail.stress_factor
                * girder.nbr_6118_range_mpa(detail.steel, load(source), load(section.moment)[0])
                for load in (frequent, weighed)
            )
            checks[detail.name] = {
                "limit_mpa": limit_mpa,
                "range_mpa": by_code,
                "passes": by_code <= limit_mpa,
                "measured_range_mpa": by_record if measured[source] else None,
            }
    return checks
