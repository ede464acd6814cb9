"""`spanwatch reliability`: from a problem's file or tables to its result."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from spanwatch.errors import InputError
from spanwatch.logs.text import read_short_text
from spanwatch.reliability.general import Method, concrete_beam, problem
from spanwatch.reliability.general.solve import solve
from spanwatch.reliability.general.variables import Variable
from spanwatch.station.config.problem import Problem, ProblemFile
from spanwatch.station.config.text import parse, validate
from spanwatch.station.status import Document


def solve_problem(
    tables: Problem,
    method: Method = "auto",
    seed: int = 0,
    cov: float = 0.05,
    max_evaluations: int | None = None,
) -> Document:
    """The JSON result. It raises InputError if the distributions cannot have the correlations."""
    expression, variables = tables.expression(), [one.stated(tables.model) for one in tables.variables]
    _check_the_beam(tables, variables)
    stated = problem.Problem(
        expression, variables, tables.correlation, expression.cost, expression.has_corners
    )
    result = solve(stated, method, seed, cov, max_evaluations)
    notes = list(result.notes)
    if tables.model and tables.model.concrete:
        notes.append("The concrete beam does not see shear failure.")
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
    if isinstance(tables, ProblemFile) and tables.unread:
        notes.append(f"These keys are no part of a problem, and were not read: {', '.join(tables.unread)}.")
    head = {"method": result.method, "beta": result.beta, "pf": result.pf, "converged": result.converged}
    return head | asdict(result) | {"notes": notes}


def _check_the_beam(tables: Problem, variables: list[Variable]) -> None:
    if tables.model and tables.model.concrete:
        means = {one.name: np.array([one.moments[0]]) for one in variables}
        try:
            with np.errstate(all="ignore"):
                figures = {key: figure(means) for key, figure in tables.concrete_figures().items()}
            concrete_beam.beam(tables.model.length_m, tables.model.concrete.load, figures).check()
        except InputError as error:
            raise InputError(f"[model.concrete], at the variables' means: {error}") from None


def read_problem(path: Path) -> ProblemFile:
    text = read_short_text(path, "a problem")
    if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
        return validate(ProblemFile, _read_json(text, path), str(path))
    return parse(ProblemFile, text, str(path))


def _read_json(text: str, path: Path) -> dict[str, Any]:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key, value in pairs:
            if key in table:
                raise ValueError(f"the key {key[:40]!r} stands twice")
            table[key] = value
        return table

    try:
        document = json.loads(text, object_pairs_hook=once_each)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: not valid JSON: {error}. Text goes in straight double quotes, numbers take a decimal "
            "point, and no comma follows the last item."
        ) from None
    if not isinstance(document, dict):
        raise InputError(f'{path}: give one problem, as {{"g": ..., "variables": [...]}}.')
    return document
