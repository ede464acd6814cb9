"""The command that solves a limit state from a file."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from spanwatch.base.errors import InputError
from spanwatch.cli.layout import WIDTH, bullets, paragraphs, percent, table
from spanwatch.cli.options import PATH, Between, json_option, show
from spanwatch.cli.program import main
from spanwatch.methods.reliability.general import Method

if TYPE_CHECKING:
    from spanwatch.engine.monitors.limit_states.solver import ProblemResult

_MOST_ROWS = 20
_WITHOUT_BETA = {
    "not-converged": "No β: the method did not converge.",
    "no-failure": "No failure was found.",
    "always-fails": "Nothing but failure was found.",
    "undefined": "No β: g is undefined where it matters.",
}


@main.command()
@click.argument("file", type=PATH)
@click.option(
    "--method",
    type=click.Choice(get_args(Method)),
    default="auto",
    show_default=True,
    help="How to solve it.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="The seed of the random samples."
)
@click.option(
    "--cov",
    type=Between(0.001, 0.3),
    default=0.05,
    show_default=True,
    metavar="COV",
    help="Sample until pf has this coefficient of variation.",
)
@click.option(
    "--max-evaluations", type=click.IntRange(min=1), metavar="N", help="Stop after N evaluations of g."
)
@json_option
def reliability(
    file: Path, method: Method, seed: int, cov: float, max_evaluations: int | None, as_json: bool
) -> None:
    """Give β and the probability of failure for any limit state.

    FILE states g and its variables, in TOML or JSON. Failure is g <= 0.
    """
    from spanwatch.calculators.problem import read_problem
    from spanwatch.engine.monitors.limit_states.solver import solve_problem

    problem = read_problem(file)
    try:
        result = solve_problem(problem, method, seed, cov, max_evaluations)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    units = {variable.name: variable.unit or "" for variable in problem.variables}
    show(result, as_json, lambda result: _for_people(result, units))


def _for_people(result: "ProblemResult", units: dict[str, str]) -> str:
    shares = sorted((result["importance"] or {}).items(), key=lambda item: -item[1])
    design_point = result["design_point"] or {}
    rows = [
        [name, units.get(name, ""), _value(design_point[name]), percent(round(share, 4))]
        for name, share in shares[:_MOST_ROWS]
    ]
    return paragraphs(
        textwrap.fill(f"{_on_beta(result)} {_on_the_method(result)}", WIDTH),
        textwrap.fill(_on_the_beam(result), WIDTH),
        table(["Variable", "Unit", "Design point", "Importance"], rows, text_columns=2),
        f"--json has the other {len(shares) - len(rows)} variables." if len(shares) > len(rows) else "",
        bullets("Notes", result["notes"]),
    )


def _on_beta(result: "ProblemResult") -> str:
    if result["beta"] is None:
        bounds = [
            f" β is {words} {bound:.2f}."
            for words, bound in (("at least", result["beta_at_least"]), ("at most", result["beta_at_most"]))
            if bound is not None
        ]
        return _WITHOUT_BETA[result["outcome"]] + "".join(bounds)
    figures = f"β = {result['beta']:.3f} ± {result['beta_error']:.3f}, pf = {result['pf']:.3g}"
    figures += "." if result["cov"] is None else f" with a CoV of {percent(result['cov'])}."
    return figures if result["converged"] else f"NOT CONVERGED. The rough estimate is {figures}"


def _on_the_beam(result: "ProblemResult") -> str:
    if not (capacities := result["capacities"]):
        return ""
    bending, shear, unit = capacities["bending"], capacities["shear"], capacities["unit"]
    mode = f"The likelier mode of failure is {result['mode']}. " if result["mode"] else ""
    return (
        f"{mode}At the variables' means, the formulas give the beam a capacity of {bending:.5g} {unit} in "
        f"bending and {shear:.5g} {unit} in shear."
    )


def _on_the_method(result: "ProblemResult") -> str:
    did = "converged in" if result["converged"] else "used"
    return f"The method {result['method']} {did} {result['evaluations']:,} evaluations of g."


def _value(value: float | list[float]) -> str:
    """A variable's value at the design point. That of a random field is its least to its greatest."""
    return f"{min(value):.5g} to {max(value):.5g}" if isinstance(value, list) else f"{value:.5g}"
