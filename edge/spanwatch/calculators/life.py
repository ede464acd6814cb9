"""`spanwatch life`: a steel girder's life from geometry, environment and traffic alone."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.config import Bridge, Uncertainty
from spanwatch.config.life import Life
from spanwatch.config.text import parse
from spanwatch.engine.monitors.fatigue.code_check import default_partial_factor
from spanwatch.engine.sources.trucks.effect_status import on_surrogate
from spanwatch.methods.codes import aashto_lrfd
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.reliability import life
from spanwatch.methods.reliability.corrosion import CLIMATES, Corroding, Corrosion, Washing, notch_per_mm
from spanwatch.methods.reliability.fatigue import steel_limit_state
from spanwatch.methods.structure.composite import under_fatigue_truck
from spanwatch.methods.structure.surrogate import Prediction, model_bytes, predict
from spanwatch.readers.tables.text import read_short_text
from spanwatch.station.surrogate import run_onnx_in_subprocess

_WASHING_BY_CHOICE: dict[str, Washing] = {
    "no_maintenance": "none",
    "wash_after_coating": "after-coating",
    "wash_from_start": "from-start",
}
_PLACES_ACROSS = 41
_NOTABLY_MORE = 1.03


class InfiniteLife(TypedDict):
    """The code's check of the largest range against the threshold, which goes when the coating fails."""

    max_range_mpa: float
    partial_factor: float
    threshold_mpa: float
    passes_while_coated: bool


class GirderLife(TypedDict):
    """A girder's life and β under each choice of maintenance. docs/corrosion.md describes the fields."""

    unit_stress_mpa_per_kn: float
    girders_mpa_per_kn: list[float] | None
    stress_range_mpa: float
    curve: str
    environment: str
    cycles_per_day: float
    growth: float
    target_beta: float
    required_years: int
    life_years: dict[str, int | None]
    meets_required: dict[str, bool]
    infinite_life: InfiniteLife | None
    coating_years: dict[str, float]
    years_between_washes: float
    beta_by_year: dict[str, list[float]]
    notes: list[str]


def assess_life(path: Path) -> GirderLife:
    """The corrosion-fatigue life of the bridge in a file. Without a stated stress, the surrogate gives it."""
    file = parse(Life, read_short_text(path), str(path))
    bridge, detail, usual = file.bridge, file.detail, Uncertainty()
    assert bridge.lanes
    assert bridge.environment
    girders_mpa_per_kn, remarks, range_mpa = None, [], detail.stress_range_mpa
    outer_mpa = range_mpa or 0.0
    if range_mpa is None:
        prediction = _predict(bridge, path)
        stresses = np.apply_along_axis(under_fatigue_truck, 2, prediction.lines, bridge.span_m)
        ranges_mpa = np.abs(stresses) * aashto_lrfd.FACTORED_TRUCK_KN * aashto_lrfd.FATIGUE_IMPACT
        range_mpa, outer_mpa = float(ranges_mpa.max()), float(ranges_mpa[:, 0].max())
        girders_mpa_per_kn = stresses[:, 0].tolist() if "girder" in prediction.inputs else None
        remarks = [
            *(note.text for note in on_surrogate("", prediction, bridge)),
            *_on_other_lanes(ranges_mpa),
        ]
    spread = detail.uncertainty or usual
    curve, life_sd = detail.sn_curve, spread.log10_life_sd
    if detail.mean_constant_mpa3:
        remarks.append(
            f"mean_constant_mpa3 takes the place of the curve, and is {detail.mean_over_design:.1f} times "
            "its design constant. The default is 2.8 times."
        )
        curve, life_sd = life.from_tests(curve, detail.mean_constant_mpa3, detail.constant_cov or 0)
    limit_state = steel_limit_state(usual.miner_cov, life_sd, spread.degrees_of_freedom)
    cycles_per_day = file.traffic.trucks_per_day * aashto_lrfd.slow_lane_share(bridge.lanes)
    corrosions = {
        choice: Corrosion.of(bridge.environment, washing) for choice, washing in _WASHING_BY_CHOICE.items()
    }
    betas = {
        choice: life.beta_by_year(
            Corroding(corrosion, bridge.deck.girder, notch_per_mm(detail.sn_curve), 0),
            curve,
            limit_state,
            detail.stress_cov,
            range_mpa,
            cycles_per_day,
            file.traffic.growth,
        )
        for choice, corrosion in corrosions.items()
    }
    lives = {choice: life.life_years(by_year, detail.target_beta) for choice, by_year in betas.items()}
    return {
        "unit_stress_mpa_per_kn": outer_mpa / aashto_lrfd.FACTORED_TRUCK_KN / aashto_lrfd.FATIGUE_IMPACT,
        "girders_mpa_per_kn": girders_mpa_per_kn,
        "stress_range_mpa": range_mpa,
        "curve": detail.sn_curve.name,
        "environment": bridge.environment,
        "cycles_per_day": cycles_per_day,
        "growth": file.traffic.growth,
        "target_beta": detail.target_beta,
        "required_years": aashto_lrfd.DESIGN_LIFE_YEARS,
        "life_years": lives,
        "meets_required": {
            c: years is None or years > aashto_lrfd.DESIGN_LIFE_YEARS for c, years in lives.items()
        },
        "infinite_life": _infinite_life(detail.sn_curve, range_mpa),
        "coating_years": {choice: corrosion.coating_years for choice, corrosion in corrosions.items()},
        "years_between_washes": CLIMATES[bridge.environment].years_between_washes,
        "beta_by_year": {choice: np.round(by_year, 4).tolist() for choice, by_year in betas.items()},
        "notes": remarks,
    }


def _infinite_life(curve: SNCurve, range_mpa: float) -> InfiniteLife | None:
    """The check under the heaviest truck (AASHTO LRFD 6.6.1.2.5), or None if the curve has no threshold."""
    if curve.threshold_mpa is None:
        return None
    max_range_mpa = range_mpa * aashto_lrfd.HEAVIEST_TRUCK_KN / aashto_lrfd.FACTORED_TRUCK_KN
    factor, _ = default_partial_factor(curve)
    return {
        "max_range_mpa": max_range_mpa,
        "partial_factor": factor,
        "threshold_mpa": curve.threshold_mpa,
        "passes_while_coated": factor * max_range_mpa <= curve.threshold_mpa,
    }


def _predict(bridge: Bridge, path: Path) -> Prediction:
    """The surrogate's influence lines for a truck at even steps from the outer lane to the deck's middle."""
    offsets_m = np.linspace(min(bridge.deck.outer_lane_m, 0), 0, _PLACES_ACROSS).tolist()
    try:
        model_bytes(bridge.model_path)
        return predict(run_onnx_in_subprocess, bridge.model_path, bridge.deck, offsets_m)
    except InputError as error:
        raise InputError(
            f"{path}: [bridge]: {error}. Correct it, or give stress_range_mpa in [detail]."
        ) from None


def _on_other_lanes(ranges_mpa: Floats) -> Iterator[str]:
    """A note if the outer lane is not the worst place. `ranges_mpa` is by girder, and by place across."""
    outer_mpa, girder = ranges_mpa[:, 0].max(), ranges_mpa.max(axis=1).argmax() + 1
    if (ratio := ranges_mpa.max() / outer_mpa) > _NOTABLY_MORE:
        yield (
            f"A truck further from the barrier stresses girder {girder} {100 * (ratio - 1):.0f} % more, and "
            f"the life is for that. If trucks keep to the barrier, set stress_range_mpa = {outer_mpa:.1f}."
        )
