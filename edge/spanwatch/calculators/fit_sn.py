"""From a table of fatigue tests to a fit, its quantiles and a curve for a detail."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.config.detail import Curve
from spanwatch.engine.status import Document
from spanwatch.methods.fatigue.fitting.design import DESIGN_PROBABILITY, Design, design
from spanwatch.methods.fatigue.fitting.fit import Choice, fit
from spanwatch.methods.fatigue.fitting.models import strength
from spanwatch.methods.fatigue.fitting.prediction import Prediction
from spanwatch.readers.fatigue_tests.table import Hints, SpecimenTable, read_tests

_PROBABILITIES = DESIGN_PROBABILITY, 0.05, 0.5, 0.95
_MOST_ROWS = 10
_ENDLESS_CYCLES = 1e40


def fit_file(
    path: Path,
    hints: Hints,
    choice: Choice,
    probabilities: Sequence[float],
    stresses: Sequence[float],
    plot: Path | None,
) -> Document:
    table = read_tests(path, hints)
    try:
        found = fit(table.tests, choice)
    except InputError as error:
        raise InputError(" ".join([f"{path}: {error}", *_on_outcomes(table)])) from None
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
        "finite_life_parameters": prediction.finite_life and prediction.finite_life.parameters,
        "stresses": stress.tolist(),
        "quantiles": [_quantile(prediction, stress, probability) for probability in probabilities],
        "detail": for_detail and _detail(for_detail),
        "detail_cycles": design_cycles and _lives(design_cycles(stress)),
        "detail_life_ratios": for_detail and list(for_detail.life_ratios),
        "assumptions": table.assumptions,
        "notes": [
            *(remark.text for remark in found.remarks),
            *why_not,
            *_cautions(table, prediction, for_detail),
        ],
    }


def _on_outcomes(table: SpecimenTable) -> list[str]:
    """A flag that was read the wrong way round may be why there is no fit."""
    return [text for text in table.assumptions if "run-out" in text and not table.tests.failed.all()]


def _for_detail(table: SpecimenTable, prediction: Prediction) -> tuple[Design | None, list[str]]:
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
    """Those that were tested, or a choice of them, from the highest."""
    levels = np.unique(stress)[::-1]
    if len(levels) <= _MOST_ROWS:
        return levels
    wanted = np.geomspace(levels[0], levels[-1], _MOST_ROWS)
    return np.asarray(levels[np.unique(np.abs(levels - wanted[:, None]).argmin(axis=1))])


def _quantile(prediction: Prediction, stress: Floats, probability: float) -> Document:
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


def _detail(for_detail: Design) -> Document:
    figures = {key: getattr(for_detail.curve, key) for key in Curve.model_fields}
    curve = {
        key: list(value) if isinstance(value, tuple) else value for key, value in figures.items() if value
    }
    scatter = {key: getattr(for_detail, key) for key in ("log10_life_sd", "degrees_of_freedom")}
    return {"curve": curve, "uncertainty": scatter}


def _cautions(table: SpecimenTable, prediction: Prediction, for_detail: Design | None) -> list[str]:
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
