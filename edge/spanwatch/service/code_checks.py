"""Measured traffic against the codes' load models, and NBR 6118's check of the steel in concrete."""

from collections.abc import Mapping

from spanwatch.station import config
from spanwatch.station.status import Document
from spanwatch.station.weighing.loading import Loading
from spanwatch.traffic import codes
from spanwatch.traffic.vehicles import Vehicle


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


def check_steel(whole: config.Config, roadway_m: float, measured: Mapping[str, float | None]) -> Document:
    """Each concrete detail's stress range under the frequent TB-450, and under the measured effect."""
    loadings = {effect.name: Loading(effect, whole) for effect in whole.effects}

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
    for detail in whole.details:
        if detail.steel:
            section, source = whole.section_named(detail.section), whole.source_of(detail)
            girder = section.girder(loadings[source].torque_per_shear_m)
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
