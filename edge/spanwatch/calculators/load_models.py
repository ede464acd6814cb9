"""A measured load effect, set against the codes' load models."""

from collections.abc import Mapping
from typing import TypedDict

from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.methods.codes import nbr6118_2014
from spanwatch.methods.traffic.load_models import tb450_effects, truck_effect
from spanwatch.methods.traffic.vehicles import Vehicle


class ModelEffect(TypedDict):
    """One load model's effect on a member, static and without factors."""

    effect: float
    bias: float | None
    """The measured effect over the model's. None if either is missing or zero."""


class LoadModelComparison(TypedDict):
    """One effect under each load model, and whether NBR 6118's frequent load covers the measured one."""

    models: dict[str, ModelEffect]
    roadway_m: float
    psi: float
    """The frequent share of TB-450."""
    tb450_covers_it: bool | None


def against_the_codes(
    loading: Loading, roadway_m: float, trucks: Mapping[str, Vehicle], measured: float | None
) -> LoadModelComparison:
    """Compare a measured static effect with that of TB-450 and of each truck, each in its worst place."""
    placing = loading.placing(roadway_m)
    effects = {"tb450": tb450_effects(loading.line, placing)[0]}
    effects |= {name: placing.truck * truck_effect(loading.line, truck) for name, truck in trucks.items()}
    biases = {name: measured / size if measured and size > 0 else None for name, size in effects.items()}
    psi = nbr6118_2014.frequent_psi(loading.span_m)
    return {
        "models": {name: {"effect": size, "bias": biases[name]} for name, size in effects.items()},
        "roadway_m": placing.roadway_m,
        "psi": psi,
        "tb450_covers_it": None if biases["tb450"] is None else biases["tb450"] < psi,
    }
