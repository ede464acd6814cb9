"""`spanwatch fit-sn`: from a table of fatigue tests to a fit, its quantiles and a curve for a detail."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.config.detail import Curve
from spanwatch.methods.fatigue.fitting.design import DESIGN_PROBABILITY, Design, design
from spanwatch.methods.fatigue.fitting.fit import Choice, fit
from spanwatch.methods.fatigue.fitting.models import strength
from spanwatch.methods.fatigue.fitting.prediction import Prediction
from spanwatch.readers.fatigue_tests.table import Hints, SpecimenTable, read_tests

_PROBABILITIES = DESIGN_PROBABILITY, 0.05, 0.5, 0.95
_MOST_ROWS = 10
_ENDLESS_CYCLES = 1e40


class Quantile(TypedDict):
    """The lives by which a share of new specimens has failed, at each stress. An endless one is None."""

    probability: float
    cycles: list[float | None]
    stress_at_2e6: float | None
    fitted_cycles: list[float | None]


class DetailKeys(TypedDict):
    """The keys of a [[detail]] that give it the fitted curve and scatter."""

    curve: dict[str, float | list[float]]
    uncertainty: dict[str, float]


class SNFit(TypedDict):
    """An S-N model fitted to fatigue tests. docs/sn-fitting.md describes the fields."""

    model: str
    method: str
    scatter: str
    limit_scatter: str | None
    varying_scatter: bool
    tests: int
    run_outs: int
    columns: dict[str, str | None]
    stress_unit: str | None
    measure: str | None
    cycles_per_unit: float
    converged: bool
    log_likelihood: float
    aic: float | None
    parameters: dict[str, float]
    standard_errors: dict[str, float | None]
    on_bound: list[str]
    finite_life_parameters: dict[str, float] | None
    stresses: list[float]
    quantiles: list[Quantile]
    detail: DetailKeys | None
    detail_cycles: list[float | None] | None
    detail_life_ratios: list[float] | None
    assumptions: list[str]
    notes: list[str]


def fit_file(
    path: Path,
    hints: Hints,
    choice: Choice,
    probabilities: Sequence[float],
    stresses: Sequence[float],
    plot: Path | None,
) -> SNFit:
    """Fit the chosen model to a table of tests, and draw it if `plot` names a file.

    Lives are given for `probabilities` of failure at `stresses`. Either may be empty, for the usual ones.
    """
    table = read_tests(path, hints)
    try:
        found = fit(table.tests, choice)
    except InputError as error:
        # Outcomes that were read the wrong way round may be why there is no fit.
        suspects = [] if table.tests.failed.all() else table.outcome_assumptions
        raise InputError(" ".join([f"{path}: {error}", *suspects])) from None
    prediction = Prediction.of(found, table.tests, choice)
    for_detail, why_not = _for_detail(table, prediction)
    probabilities = sorted(set(probabilities or _PROBABILITIES)) if found.is_usable else [0.5]
    per_unit = table.stress.range_mpa_per_unit or 1.0
    design_cycles = for_detail and (lambda stress: for_detail.curve.cycles_to_failure(per_unit * stress))
    if plot:
        from spanwatch.calculators.sn_plot import plot_fit

        title = f"{path.name}: {choice.model}, {choice.scatter}{'' if found.converged else ', NOT CONVERGED'}"
        label = table.columns["stress"] or ""
        plot_fit(table.tests, prediction.log_life, probabilities, design_cycles, title, label, plot)
    stress = np.unique(stresses)[::-1] if stresses else _levels(table.tests.stress)
    is_likelihood = choice.method == "likelihood"
    return {
        "model": choice.model,
        "method": choice.method,
        "scatter": choice.scatter,
        "limit_scatter": (choice.limit_scatter or choice.scatter) if choice.model == "random-limit" else None,
        "varying_scatter": choice.varying_scatter,
        "tests": len(table.tests.failed),
        "run_outs": int(np.sum(~table.tests.failed)),
        "columns": table.columns,
        "stress_unit": table.stress.unit,
        "measure": table.stress.measure,
        "cycles_per_unit": table.cycles_per_unit,
        "converged": found.converged,
        "log_likelihood": found.log_likelihood,
        "aic": 2 * (len(found.parameters) - found.log_likelihood) if is_likelihood else None,
        "parameters": found.parameters,
        "standard_errors": found.standard_errors,
        "on_bound": found.on_bound,
        "finite_life_parameters": prediction.finite_life.parameters if prediction.finite_life else None,
        "stresses": stress.tolist(),
        "quantiles": [_quantile(prediction, stress, probability) for probability in probabilities],
        "detail": _detail_keys(for_detail) if for_detail else None,
        "detail_cycles": _lives(design_cycles(stress)) if design_cycles else None,
        "detail_life_ratios": list(for_detail.life_ratios) if for_detail else None,
        "assumptions": table.assumptions,
        "notes": [
            *(remark.text for remark in found.remarks),
            *why_not,
            *_cautions(table, prediction, for_detail),
        ],
    }


def _for_detail(table: SpecimenTable, prediction: Prediction) -> tuple[Design | None, list[str]]:
    """The design curve for a detail, or else None and a note that says why there is none."""
    if not prediction.fit.is_usable:
        return None, ["Such a fit has no known error, so it gives only its median and no curve for a detail."]
    if not table.stress.range_mpa_per_unit:
        return None, [
            f"There is no curve for a detail, which takes ranges in MPa: {table.stress.why_unknown}"
        ]
    try:
        return design(prediction, table.stress.range_mpa_per_unit), []
    except InputError as error:
        return None, [f"There is no curve for a detail: {error}."]


def _levels(stress: Floats) -> Floats:
    """The tested stresses from the highest down. Of many, a few that are evenly spread in logarithm."""
    levels = np.unique(stress)[::-1]
    if len(levels) <= _MOST_ROWS:
        return levels
    wanted = np.geomspace(levels[0], levels[-1], _MOST_ROWS)
    return np.asarray(levels[np.unique(np.abs(levels - wanted[:, None]).argmin(axis=1))])


def _quantile(prediction: Prediction, stress: Floats, probability: float) -> Quantile:
    found = prediction.fit
    near = float(np.median(found.tests.stress))
    return {
        "probability": probability,
        "cycles": _lives(np.exp(np.minimum(prediction.log_life(stress, probability), 100))),
        "stress_at_2e6": strength(prediction.log_life, math.log(2e6), probability, near),
        "fitted_cycles": _lives(np.exp(np.minimum(found.model.log_life(stress, probability), 100))),
    }


def _lives(cycles: Floats) -> list[float | None]:
    return [float(one) if one < _ENDLESS_CYCLES else None for one in cycles]


def _detail_keys(for_detail: Design) -> DetailKeys:
    figures = {key: getattr(for_detail.curve, key) for key in Curve.model_fields}
    curve = {
        key: list(value) if isinstance(value, tuple) else value for key, value in figures.items() if value
    }
    scatter = {"log10_life_sd": for_detail.log10_life_sd, "degrees_of_freedom": for_detail.degrees_of_freedom}
    return {"curve": curve, "uncertainty": scatter}


def _cautions(table: SpecimenTable, prediction: Prediction, for_detail: Design | None) -> list[str]:
    """Notes on where the prediction and the detail's curve depart from the fit, or go beyond the tests."""
    cautions = []
    if line := prediction.finite_life:
        cautions.append(
            f"Run-outs flatten a straight line. Without them, the {len(line.tests.stress)} failures from "
            f"S = {line.tests.stress.min():.6g} up have m = {line.parameters['m']:.3g}. No life under the "
            "median, and no curve for a detail, is longer than that line predicts."
        )
    if not for_detail:
        return cautions
    failed_at, slopes = table.tests.failures.stress, for_detail.curve.slopes
    lowest_mpa = failed_at.min() * (table.stress.range_mpa_per_unit or 1)
    cautions.append(
        f"No test failed under a range of {lowest_mpa:.4g} MPa. Below that the curve ends with a slope of "
        f"{slopes[-1]:.3g} and no cut-off, which the tests cannot confirm."
    )
    if (least := for_detail.life_ratios[0]) < 0.5:
        cautions.append(
            "A detail has one scatter, and slopes up to 30. To stay on the safe side of this fit and its "
            f"error, its curve gives as little as {100 * least:.2g} % of the life, so β will be low."
        )
    return cautions
