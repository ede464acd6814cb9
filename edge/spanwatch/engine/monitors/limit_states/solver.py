"""From a problem's tables to its reliability. Importing this loads scipy."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypedDict, get_args

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.config.problem import Problem
from spanwatch.methods.reliability.general import Method, concrete_beam, problem
from spanwatch.methods.reliability.general.concrete_beam import Mode
from spanwatch.methods.reliability.general.result import Outcome, Reliability
from spanwatch.methods.reliability.general.solve import SAMPLERS, solve
from spanwatch.methods.reliability.general.variables import Correlation, Variable, correlation_matrix

_FORM_ERROR = 0.5  # in β


class Capacities(TypedDict):
    """The loads at which a concrete beam fails, at the variables' means."""

    bending: float
    shear: float
    unit: str


class ProblemResult(TypedDict):
    """The reliability of one limit state. docs/reliability.md describes the fields."""

    method: str
    beta: float | None
    pf: float | None
    converged: bool
    outcome: Outcome
    evaluations: int
    cov: float | None
    beta_error: float | None
    beta_at_least: float | None
    beta_at_most: float | None
    form_beta: float | None
    design_point: dict[str, float | list[float]] | None
    importance: dict[str, float] | None
    notes: list[str]
    mode: Mode | None
    capacities: Capacities | None


def solve_problem(
    tables: Problem,
    method: Method = "auto",
    seed: int = 0,
    cov: float = 0.05,
    max_evaluations: int | None = None,
    measured: Mapping[str, Variable] | None = None,
) -> ProblemResult:
    """Solve a limit state for β. Raises InputError if the distributions cannot have the correlations.

    The `measured` variables take the place of the tables' own.
    """
    expression = tables.expression()
    variables = [(measured or {}).get(one.name) or one.stated(tables.model) for one in tables.variables]
    capacities, mode = _capacities(tables, variables), None
    if capacities and concrete_beam.SHEAR_ERROR.name in expression.names:
        result, alone = _in_both_modes(tables, variables, method, seed, cov, max_evaluations)
        mode = _likelier_mode(result, alone, capacities)
    else:
        result = solve(_stated(tables, variables), method, seed, cov, max_evaluations)
    notes = list(result.notes)
    if unused := [one.name for one in variables if one.name not in expression.names]:
        notes.append(f"g does not use {', '.join(unused)}.")
    for one in variables:
        if tables.model and one.field and 0 < one.field.length_m < 2 * tables.model.length_m / one.size:
            notes.append(
                f"The elements are longer than half the correlation length of {one.name}, so β depends on "
                "their number. Use more."
            )
    notes += [
        f"The cov of {one.name} is {one.cov:g}, which is {100 * one.cov:g} %. Write 5 % as 0.05."
        for one in variables
        if one.cov and one.cov >= 2
    ]
    return {
        "method": result.method,
        "beta": result.beta,
        "pf": result.pf,
        "converged": result.converged,
        "outcome": result.outcome,
        "evaluations": result.evaluations,
        "cov": result.cov,
        "beta_error": result.beta_error,
        "beta_at_least": result.beta_at_least,
        "beta_at_most": result.beta_at_most,
        "form_beta": result.form_beta,
        "design_point": result.design_point,
        "importance": result.importance,
        "notes": notes,
        "mode": mode,
        "capacities": capacities,
    }


def _stated(tables: Problem, variables: list[Variable], mode: Mode | None = None) -> problem.Problem:
    """The problem as the methods take it, with the variables that the beam adds."""
    expression = tables.expression(mode)
    correlation: Correlation = tables.correlation
    added = [one for one in tables.added_variables if one.name in expression.names]
    if added and tables.correlation:
        matrix = np.eye(len(variables) + len(added))
        matrix[: -len(added), : -len(added)] = correlation_matrix([v.name for v in variables], correlation)
        correlation = matrix.tolist()
    return problem.Problem(
        expression, variables + added, correlation, expression.cost, expression.has_corners
    )


def _in_both_modes(
    tables: Problem, variables: list[Variable], method: Method, seed: int, cov: float, budget: int | None
) -> tuple[Reliability, dict[Mode, Reliability]]:
    """A concrete beam's result, and that of each mode of failure alone.

    Shear scatters far more than bending, so it may govern although the mean beam fails in bending. A search
    for the design point would not see that, and so is made for each mode alone.
    """
    whole, is_sampled = _stated(tables, variables), method in SAMPLERS
    budget, spent = budget or whole.budget, 0
    alone: dict[Mode, Reliability] = {}
    for mode in get_args(Mode):
        if share := budget // (10 if is_sampled else 2):
            search = "form" if is_sampled else method
            alone[mode] = solve(_stated(tables, variables, mode), search, seed, cov, share)
            spent += alone[mode].evaluations
    if is_sampled or not alone or not whole.nataf.dimensions:
        result = solve(whole, method, seed, cov, budget - spent)
        return replace(result, evaluations=result.evaluations + spent), alone
    result = min(alone.values(), key=lambda one: -math.inf if one.beta is None else one.beta)
    return replace(result, evaluations=spent), alone


def _likelier_mode(result: Reliability, alone: dict[Mode, Reliability], capacities: Capacities) -> Mode:
    """The mode of failure whose design point is nearer.

    A mode without a design point governs if the other cannot explain the result. If neither has one, the mode
    with the lower capacity does.
    """
    betas = {mode: one.form_beta for mode, one in alone.items() if one.form_beta is not None}
    modes: tuple[Mode, ...] = get_args(Mode)
    if len(betas) == len(modes) or (betas and result.beta is not None):
        return min(modes, key=lambda mode: betas.get(mode, (result.beta or 0) + _FORM_ERROR))
    return "shear" if capacities["shear"] < capacities["bending"] else "bending"


def _capacities(tables: Problem, variables: list[Variable]) -> Capacities | None:
    """A concrete beam's capacities, without the error of the shear formulas. None for any other problem."""
    if not tables.model or not tables.model.concrete:
        return None
    means = {one.name: np.array([one.moments[0]]) for one in variables + tables.added_variables}
    load = tables.model.concrete.load
    try:
        with np.errstate(all="ignore"):
            figures = {key: figure(means) for key, figure in tables.concrete_figures().items()}
        beam = concrete_beam.beam(tables.model.length_m, load, figures)
        beam.check()
    except InputError as error:
        raise InputError(f"[model.concrete], at the variables' means: {error}") from None
    return {
        "bending": beam.bending_capacity().item(),
        "shear": replace(beam, shear_error=1.0).shear_capacity().item(),
        "unit": "kN" if load == "point" else "kN/m",
    }
