"""The command that estimates rates of deterioration."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from spanwatch.cli.layout import WIDTH, bullets, figure, paragraphs, table
from spanwatch.cli.options import PATH, json_option, show
from spanwatch.methods.condition.ratings import RATINGS, RatingScale

if TYPE_CHECKING:
    from spanwatch.calculators.condition_fit import RatesFit


@click.command()
@click.argument("file", type=PATH)
@click.option("--id", metavar="COLUMN", help="The column that names the structure.")
@click.option("--time", metavar="COLUMN", help="The column of dates, or of years.")
@click.option("--rating", metavar="COLUMN", help="The column of ratings. A missing one is empty or N.")
@click.option(
    "--built",
    metavar="COLUMN",
    help="The column of the year built. If that changes, the structure is a new one.",
)
@click.option(
    "--scale",
    type=click.Choice(list(RATINGS), case_sensitive=False),
    default="1-5",
    show_default=True,
    help="The rating scale: on 1-5 the best is 1, and on nbi it is 9.",
)
@click.option("--day-first/--month-first", default=None, help="How to read dates such as 04/03/2026.")
@json_option
def fit(file: Path, scale: RatingScale, day_first: bool | None, as_json: bool, **columns: str | None) -> None:
    """Estimate rates of deterioration from a table of ratings.

    FILE has a row for each inspection of each structure. A COLUMN is a name, or a number from 1.
    Columns with the usual names are found unaided.
    """
    from spanwatch.calculators.condition_fit import fit_rates

    show(fit_rates(file, columns, scale, day_first), as_json, _for_people)


def _for_people(fit: "RatesFit") -> str:
    rows = [
        [
            f"{state} to {state + 1}",
            figure(rate, ".4g"),
            figure(error, ".2g"),
            figure(rate and 1 / rate, ".1f"),
        ]
        for state, (rate, error) in enumerate(zip(fit["rates"], fit["standard_errors"], strict=True), 1)
    ]
    columns = fit["columns"]
    return paragraphs(
        textwrap.fill(
            f"{fit['pairs']:,} pairs of ratings of {fit['structures']:,} structures, from the columns "
            f"{', '.join(columns.values())}. The log-likelihood is {fit['log_likelihood']:.3f}.",
            WIDTH,
        ),
        table(["State", "Rate a year", "Standard error", "Mean stay, years"], rows),
        bullets("Notes", fit["notes"]),
        f"For the station's file:\n\n{fit['configuration'].rstrip()}",
    )
