"""The commands for inspections and the condition forecast."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click

from spanwatch.base.times import from_iso
from spanwatch.cli import condition_fit, condition_summary, summary
from spanwatch.cli.options import config_argument, json_option, show
from spanwatch.cli.program import main
from spanwatch.cli.station_options import note_option, other_db_option, station_files, time_option
from spanwatch.config import Config
from spanwatch.station import commands, condition
from spanwatch.store import Database
from spanwatch.store.database import open_for_reading

_YEARS = click.IntRange(1, 300)
_years_option = click.option("--years", type=_YEARS, default=100, show_default=True, help="How far ahead.")
_as_of_option = click.option(
    "--as-of", metavar="DATE", help="As it was known on this day. Without it, today."
)


@main.group("condition")
def group() -> None:
    """Record inspections, and forecast the condition and the cost of repairs."""


def _entry_command(describe: Callable[..., dict[str, object]]) -> click.Command:
    """Make a command from a function that gives an entry's own fields."""

    @wraps(describe)
    def run(
        config_path: Path, db: Path | None, as_json: bool, date: str | None, withdraw: bool, **given: Any
    ) -> None:
        with station_files(config_path, db) as (config, database):
            fields = {"element": given.pop("element"), "note": given.pop("note"), **describe(**given)}
            fields["date"] = date or config.station.day_of(time.time_ns()).isoformat()
            if withdraw and fields.setdefault("action", "withdraw") != "withdraw":
                raise click.UsageError("give --correct or --withdraw, not both.")
            request = commands.condition_request(fields, f"condition {describe.__name__}")
            outcome = commands.give(config, database, request, may_be_first=True)
            show(outcome, as_json, summary.of_outcome)

    command = group.command()(config_argument(run))
    for option in (
        click.option("--date", metavar="DATE", help="Such as 2026-05-04. Without it, today."),
        click.option("--element", metavar="NAME", help="If the bridge has several."),
        click.option("--withdraw", is_flag=True, help="Take that day's record back."),
        note_option,
        other_db_option,
        json_option,
    ):
        option(command)
    return command


@_entry_command
@click.option("--rating", type=float, help="On the configured scale.")
@click.option("--sd", type=float, help="Its error, in states. Without it, the configured one.")
@click.option("--correct", is_flag=True, help="Replace that day's rating.")
def inspect(rating: float | None, sd: float | None, correct: bool) -> dict[str, object]:
    """Record an inspection's rating. Safe while the service runs."""
    return {"rating": rating, "sd": sd, **({"action": "correct"} if correct else {})}


@_entry_command
def rehabilitate() -> dict[str, object]:
    """Record that an element is as good as new. Safe while the service runs.

    For a detail's fatigue damage, there is repair-detail.
    """
    return {"kind": "rehabilitation"}


@contextmanager
def _reading(
    config_path: Path, db: Path | None, as_of: str | None
) -> Iterator[tuple[Config, Database | None, int | None]]:
    """The configuration, the open database or None if there is none yet, and the time of --as-of."""
    with station_files(config_path, db) as (config, database):
        at_ns = from_iso(time_option(config, "--as-of", as_of)) if as_of else None
        if db or database.exists():
            with open_for_reading(database, config.station.id) as opened:
                yield config, opened, at_ns
        else:
            yield config, None, at_ns


@group.command("list")
@config_argument
@other_db_option
@json_option
def list_records(config_path: Path, db: Path | None, as_json: bool) -> None:
    """List the inspections and rehabilitations that stand."""
    with _reading(config_path, db, None) as (config, opened, _):
        show(condition.listing(config, opened), as_json, condition_summary.of_records)


@group.command()
@config_argument
@_years_option
@_as_of_option
@other_db_option
@json_option
def forecast(config_path: Path, years: int, as_of: str | None, db: Path | None, as_json: bool) -> None:
    """Give the chance of each state, year by year, if nothing is repaired."""
    with _reading(config_path, db, as_of) as known:
        show(condition.forecast(*known, years), as_json, condition_summary.of_forecast)


@group.command()
@config_argument
@_years_option
@click.option(
    "--inspection-in",
    type=_YEARS,
    default=1,
    show_default=True,
    metavar="YEARS",
    help="When the next one is.",
)
@_as_of_option
@other_db_option
@json_option
def costs(
    config_path: Path, years: int, inspection_in: int, as_of: str | None, db: Path | None, as_json: bool
) -> None:
    """Compare the cost of rehabilitating in each state, before and after an inspection."""
    with _reading(config_path, db, as_of) as known:
        show(condition.costs(*known, years, inspection_in), as_json, condition_summary.of_costs)


group.add_command(condition_fit.fit)
