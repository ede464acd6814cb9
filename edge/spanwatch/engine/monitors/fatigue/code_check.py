"""The codes' fatigue checks: infinite life, factored Miner's sum, and NBR 6118's stress limit."""

import math
from collections.abc import Mapping
from typing import TypedDict

from spanwatch.config import Config, Detail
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
    """A detail's Miner's sum with factored ranges. Without a β, the last three are None."""

    partial_factor: float
    basis: str
    """Where the factor comes from, in words."""
    max_range_mpa: float
    """The largest range so far, with the factor."""
    threshold_mpa: float | None
    infinite_life: bool | None
    """Whether that range is within the threshold. None without a threshold, or if the record is too short."""
    damage_to_date: float | None
    passes: bool | None
    years_left: float | None
    """Until the check fails. Also None if that lies beyond the forecast's horizon."""


class SteelCheck(TypedDict):
    """NBR 6118's check of the steel in a concrete section."""

    limit_mpa: float
    range_mpa: float
    """The stress range under the frequent TB-450."""
    passes: bool
    measured_range_mpa: float | None
    """The stress range under the measured effect, if one was given."""


def check_damage(assessment: Assessment) -> DamageCheck:
    """The check with every range multiplied by the partial factor, as in EN 1993-1-9, annex A."""
    factor, basis = _partial_factor(assessment.detail)
    damage = None if assessment.why_no_beta else _damage_after(assessment, 0.0)

    def margin_after(years: float) -> float:
        margin = -math.log(max(_damage_after(assessment, years), 1e-30))
        return max(margin, 1.0) if has_infinite_life(assessment, years) else margin

    return {
        "partial_factor": factor,
        "basis": basis,
        "max_range_mpa": _largest_mpa(assessment, 0.0),
        "threshold_mpa": assessment.stress_model.curve.threshold_mpa,
        "infinite_life": has_infinite_life(assessment),
        "damage_to_date": damage,
        "passes": passes_code_check(assessment),
        "years_left": None if damage is None else years_until(margin_after, 0.0),
    }


def passes_code_check(assessment: Assessment) -> bool | None:
    """Whether the life is infinite so far, or the factored Miner's sum at most 1. None without a β."""
    if assessment.why_no_beta:
        return None
    return has_infinite_life(assessment) or _damage_after(assessment, 0.0) <= 1


def has_infinite_life(assessment: Assessment, years: float = 0.0) -> bool | None:
    """Whether the factored largest range is within the threshold (EN 1993-1-9, 7.1; AASHTO LRFD, 6.6.1.2.5).

    Corrosion removes the threshold. A sample or a provisional record can fail the check, but not pass it.
    """
    if (threshold_mpa := assessment.detail.sn_curve.threshold_mpa) is None:
        return None
    is_corroded = any(stretch.model.is_corroded for stretch in assessment.stretches(years))
    if is_corroded or _largest_mpa(assessment, years) > threshold_mpa:
        return False
    return None if assessment.provisional or assessment.station.recording == "sample" else True


def _partial_factor(detail: Detail) -> tuple[float, str]:
    """The factor on a detail's stress ranges, and where it comes from."""
    if detail.partial_factor:
        return detail.partial_factor, "as configured"
    return default_partial_factor(detail.sn_curve)


def default_partial_factor(curve: SNCurve) -> tuple[float, str]:
    """The factor on stress ranges that goes with a curve, and where it comes from."""
    return _PARTIAL_FACTORS.get(curve.name.partition("/")[0], _OF_AN_OWN_CURVE)


def _largest_mpa(assessment: Assessment, years: float) -> float:
    """The factored largest range, as it would have been in the detail's worst era and state."""
    ranges_mpa = (assessment.max_range_mpa(stretch.model) for stretch in assessment.stretches(years))
    return _partial_factor(assessment.detail)[0] * max(ranges_mpa)


def _damage_after(assessment: Assessment, years: float) -> float:
    factor = _partial_factor(assessment.detail)[0]
    damage = sum(float(stretch.damages_with(stress=factor)[0]) for stretch in assessment.stretches(years))
    return max(damage, _CORRODED_THROUGH_DAMAGE) if assessment.is_corroded_through(years) else damage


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
