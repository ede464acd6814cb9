"""The command that fits S-N curves."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from spanwatch.cli.layout import WIDTH, bullets, figure, paragraphs, table
from spanwatch.cli.options import PATH, Between, json_option, show
from spanwatch.cli.program import main

if TYPE_CHECKING:
    from spanwatch.calculators.fit_sn import SNFit


_SCATTER = click.Choice(["lognormal", "weibull"])
_POSITIVE = Between(1e-15, 1e15)
_METHODS = {
    "likelihood": "maximum likelihood, with run-outs censored",
    "least-squares": "least squares on the failures",
    "least-squares-all": "least squares, with run-outs taken as failures",
}


@main.command("fit-sn")
@click.argument("file", type=PATH)
@click.option(
    "--model",
    type=click.Choice(["linear", "nonlinear", "random-limit"]),
    default="linear",
    show_default=True,
    help="A straight line, a bend towards a fatigue limit, or a limit that scatters.",
)
@click.option(
    "--method",
    type=click.Choice(list(_METHODS)),
    default="likelihood",
    show_default=True,
    help="Run-outs are censored, left out, or taken as failures.",
)
@click.option(
    "--scatter", type=_SCATTER, default="lognormal", show_default=True, help="The distribution of the life."
)
@click.option(
    "--limit-scatter", type=_SCATTER, help="The distribution of a random limit. Without it, that of the life."
)
@click.option("--varying-scatter", is_flag=True, help="Let the scatter change with the stress.")
@click.option(
    "--stress", metavar="COLUMN", help="The column of stresses, by name or number, if it is not found."
)
@click.option("--cycles", metavar="COLUMN", help="The column of lives.")
@click.option("--outcome", metavar="COLUMN", help="The column that says failure or run-out.")
@click.option("--count", metavar="COLUMN", help="The column of how many specimens a row stands for.")
@click.option("--unit", help="The unit of the stress: MPa, GPa, kPa, Pa, ksi, psi, or the MPa in one unit.")
@click.option("--measure", type=click.Choice(["range", "amplitude"]), help="What the stress is.")
@click.option(
    "--cycles-per-unit",
    type=_POSITIVE,
    metavar="N",
    help="The cycles in one unit of life: 1000 if lives are in thousands.",
)
@click.option("--run-out", metavar="VALUE", help="What marks a run-out in the outcome's column.")
@click.option("--run-out-cycles", type=_POSITIVE, metavar="N", help="A test this long is a run-out.")
@click.option(
    "--probability",
    "probabilities",
    type=Between(1e-6, 1 - 1e-6),
    metavar="P",
    multiple=True,
    help="Give the curve for this probability of failure. It may be repeated.",
)
@click.option(
    "--at",
    type=_POSITIVE,
    metavar="STRESS",
    multiple=True,
    help="Give the lives at this stress. It may be repeated.",
)
@click.option("--plot", type=PATH, metavar="FILE", help="Draw the tests and curves, as .png, .svg or .pdf.")
@json_option
def fit_sn(
    file: Path,
    model: str,
    method: str,
    scatter: str,
    limit_scatter: str | None,
    varying_scatter: bool,
    probabilities: tuple[float, ...],
    at: tuple[float, ...],
    plot: Path | None,
    as_json: bool,
    **hints: Any,
) -> None:
    """Fit an S-N curve to fatigue tests.

    FILE is a table with each specimen's stress, cycles and outcome. The curve is also printed in the
    form that a [[detail]] takes.
    """
    from spanwatch.calculators.fit_sn import fit_file
    from spanwatch.methods.fatigue.fitting.fit import Choice
    from spanwatch.readers.fatigue_tests.table import Hints

    choice = Choice(model, method, scatter, limit_scatter, varying_scatter)
    show(fit_file(file, Hints(**hints), choice, probabilities, at, plot), as_json, _for_people)


def _for_people(fit: "SNFit") -> str:
    aic = "" if fit["aic"] is None else f", and AIC is {fit['aic']:.1f}"
    doubt = "" if fit["converged"] else "NOT CONVERGED. "
    summary = (
        f"{doubt}A {fit['model']} model with {fit['scatter']} scatter, by {_METHODS[fit['method']]}. "
        f"Of {fit['tests']} tests, {fit['run_outs']} ran out. "
        f"S is {fit['columns']['stress']!r}, and N is in cycles. "
        f"The log-likelihood is {fit['log_likelihood']:.3f}{aic}."
    )
    parameters = [
        [name, f"{value:.5g}", "on its bound" if name in fit["on_bound"] else figure(error, ".3g")]
        for (name, value), error in zip(
            fit["parameters"].items(), fit["standard_errors"].values(), strict=True
        )
    ]
    return paragraphs(
        textwrap.fill(summary, WIDTH),
        bullets("Assumed", fit["assumptions"]),
        table(["Parameter", "Estimate", "Standard error"], parameters),
        _quantiles(fit),
        _for_detail(fit),
        bullets("Notes", fit["notes"]),
    )


def _quantiles(fit: "SNFit") -> str:
    columns = {f"{100 * one['probability']:.4g} % failed": one["cycles"] for one in fit["quantiles"]}
    columns |= {"For a detail": fit["detail_cycles"]} if fit["detail_cycles"] else {}
    rows = [
        [f"Cycles at S = {stress:.6g}", *(_cycles(lives[row]) for lives in columns.values())]
        for row, stress in enumerate(fit["stresses"])
    ]
    strengths = [figure(one["stress_at_2e6"], ".4g") for one in fit["quantiles"]]
    rows.append(["S at 2e6 cycles", *strengths, *[""] * bool(fit["detail"])])
    return table(["New specimens", *columns], rows)


def _cycles(cycles: float | None) -> str:
    if cycles is None:
        return "endless"
    return f"{float(f'{cycles:.3g}'):,.0f}" if 100 <= cycles < 1e10 else f"{cycles:.3g}"


def _for_detail(fit: "SNFit") -> str:
    """The lines of TOML that give a detail the fitted curve. Empty if the fit allows none."""
    if not ((detail := fit["detail"]) and (ratios := fit["detail_life_ratios"])):
        return ""
    least, most = (f"{100 * float(f'{ratio:.2g}'):g}" for ratio in ratios)
    share = least if least == most else f"{least} to {most}"
    return "\n".join(
        [
            "# For a [[detail]], in place of its curve. "
            f"S was read as the {fit['measure']}, in {fit['stress_unit']}.",
            f"# Where tests failed, it gives {share} % of the predicted life at 2.275 % failed.",
            *(f"curve.{key} = {value}" for key, value in detail["curve"].items()),
            *(f"uncertainty.{key} = {value}" for key, value in detail["uncertainty"].items()),
        ]
    )
