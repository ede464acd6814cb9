"""The codes' checks: Miner's sum with a partial factor, traffic against load models, and NBR 6118."""

import math
from collections.abc import Mapping
from dataclasses import replace

from spanwatch.config import Config
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.engine.status import Document
from spanwatch.methods.reliability.fatigue import years_until
from spanwatch.methods.traffic import codes
from spanwatch.methods.traffic.vehicles import Vehicle

_PARTIAL_FACTORS = {
    "en1993-1-9:2005": (1.35, "γMf of EN 1993-1-9 for safe life and a high consequence, assumed"),
    "en1992-1-1:2004": (1.15, "γS,fat of EN 1992-1-1"),
    "fib-mc2010": (1.15, "γs,fat of the fib Model Code"),
    "aashto-lrfd": (1.0, "AASHTO's resistance factor"),
}
_OF_AN_OWN_CURVE = 1.35, "the codes' largest, assumed for an own curve"


def check_damage(assessment: Assessment) -> Document:
    """Miner's sum with every range multiplied by the partial factor, as in EN 1993-1-9, annex A."""
    detail, response = assessment.detail, assessment.response
    factor, basis = (
        (detail.partial_factor, "as configured")
        if detail.partial_factor
        else _PARTIAL_FACTORS.get(detail.sn_curve.name.partition("/")[0], _OF_AN_OWN_CURVE)
    )
    factored = replace(
        response, detail=detail.model_copy(update={"stress_factor": factor * detail.stress_factor})
    )

    def damage_after(years: float) -> float:
        then = factored.later(years)
        damage = sum(times * then.damage(histogram)[0] for histogram, times in assessment.spectrum(years))
        return max(damage, 2.0) if then.corroding and then.corroding.is_eaten_through else damage

    damage = None if assessment.beta is None else damage_after(0.0)
    return {
        "partial_factor": factor,
        "basis": basis,
        "max_range_mpa": assessment.max_range_mpa(factored),
        "threshold_mpa": response.curve.threshold_mpa,
        "damage_to_date": damage,
        "passes": None if damage is None else damage <= 1,
        "years_left": None
        if damage is None
        else years_until(lambda years: -math.log(max(damage_after(years), 1e-30)), 0.0),
    }


def against_the_codes(
    loading: Loading, roadway_m: float, trucks: Mapping[str, Vehicle], measured: float | None
) -> Document:
    """A bias is the measured effect over the model's, both static and without factors."""
    placing = loading.placing(roadway_m)
    models = {"tb450": codes.tb450_effects(loading.line, placing)[0]}
    models |= {
        name: placing.truck * codes.truck_effect(loading.line, truck) for name, truck in trucks.items()
    }
    biases = {name: measured / size if measured and size > 0 else None for name, size in models.items()}
    psi = codes.frequent_psi(loading.span_m)
    return {
        "models": {name: {"effect": size, "bias": biases[name]} for name, size in models.items()},
        "roadway_m": placing.roadway_m,
        "psi": psi,
        "tb450_covers_it": None if biases["tb450"] is None else biases["tb450"] < psi,
    }


def check_steel(config: Config, roadway_m: float, measured: Mapping[str, float | None]) -> Document:
    """Each concrete detail's stress range under the frequent TB-450, and under the measured effect."""
    loadings = {effect.name: Loading(effect, config) for effect in config.effects}

    def frequent(name: str) -> tuple[float, float]:
        loading = loadings[name]
        span_m, placing = loading.span_m, loading.placing(roadway_m)
        factor = codes.frequent_psi(span_m) * codes.impact_civ(span_m) * codes.lanes_cnf(placing.roadway_m)
        adverse, opposite = codes.tb450_effects(loading.line, placing)
        return factor * adverse, factor * opposite

    def weighed(name: str) -> tuple[float, float]:
        adverse, opposite = frequent(name)
        size = loadings[name].usual_impact * (measured[name] or 0.0)
        return size, size * opposite / adverse if adverse else 0.0

    checks = {}
    for detail in config.details:
        if detail.steel:
            section, source = config.section_named(detail.section), config.source_of(detail)
            girder = section.girder(detail.steel, loadings[source].torques)
            limit_mpa = codes.nbr_6118_limit_mpa(girder, detail.steel, is_bent="bent" in detail.sn_curve.name)
            by_code, by_record = (
                detail.stress_factor
                * codes.nbr_6118_range_mpa(girder, detail.steel, load(source), load(section.moment)[0])
                for load in (frequent, weighed)
            )
            checks[detail.name] = {
                "limit_mpa": limit_mpa,
                "range_mpa": by_code,
                "passes": by_code <= limit_mpa,
                "measured_range_mpa": by_record if measured[source] else None,
            }
    return checks
