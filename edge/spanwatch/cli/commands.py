"""The commands. Each imports what it needs when it runs, so that the service stays light."""

import json
import logging
import sqlite3
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from spanwatch import __version__
from spanwatch.cli import summary
from spanwatch.errors import InputError
from spanwatch.service import stored
from spanwatch.station.status import Document

_PATH = click.Path(path_type=Path)
_config_argument = click.argument("config_path", metavar="CONFIG", type=_PATH)
_other_db_option = click.option(
    "--db", type=_PATH, metavar="FILE", help="In place of the configured database."
)
_json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Exit status 2 is bad input, and 1 is anything else."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput(str(error)) from None
        except sqlite3.Error as error:
            raise click.ClickException(
                f"the database failed: {error}. Check the disk and the file."
            ) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(str(error)) from None


class _ToStandardError(logging.Handler):
    """Looks the stream up each time, so that a progress bar can keep its line."""

    def emit(self, record: logging.LogRecord) -> None:
        print(self.format(record), file=sys.stderr, flush=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="spanwatch")
def main() -> None:
    """Fatigue monitoring for bridges."""
    logger = logging.getLogger("spanwatch")
    logger.handlers, logger.propagate = [_ToStandardError()], False
    logger.setLevel(logging.INFO)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")  # a terminal without β must not stop the service


@main.command()
@_json_option
def demo(as_json: bool) -> None:
    """Watch a simulated bridge for half a minute.

    Starts a broker on loopback, a simulated bridge and the real service. Needs the demo extra.
    """
    from spanwatch.service.demo import run_demo

    document = run_demo(lambda line: click.echo(line, err=as_json))
    if as_json:
        _print(document, as_json, summary.of_status)


@main.command()
@_config_argument
@_json_option
def run(config_path: Path, as_json: bool) -> None:
    """Count live data until stopped, then print the status."""
    from spanwatch.service import live

    config = stored.load_config(config_path)
    _print(live.run(config, config.database_path(config_path)), as_json, summary.of_status)


@main.command()
@_config_argument
@click.argument("logs", metavar="LOG...", type=_PATH, nargs=-1, required=True)
@click.option("--db", type=_PATH, metavar="FILE", help="Add to this database. Without it, nothing is stored.")
@_json_option
def replay(config_path: Path, logs: tuple[Path, ...], db: Path | None, as_json: bool) -> None:
    """Count recorded logs, as one record."""
    from rich.console import Console
    from rich.progress import Progress

    from spanwatch.service.replay import replay as replay_logs

    config, console = stored.load_config(config_path), Console(stderr=True)
    with Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("Replaying", total=1.0)
        document = replay_logs(config, list(logs), db, lambda share: bar.update(task, completed=share))
    _print(document, as_json, summary.of_status)


@main.command()
@_config_argument
@_other_db_option
@_json_option
def status(config_path: Path, db: Path | None, as_json: bool) -> None:
    """Show cycles, damage, β, years left and open alerts.

    The stored past is rated with the details as they are configured now. Safe while the service runs.
    """
    config = stored.load_config(config_path)
    _print(stored.read_status(config, db or config.database_path(config_path)), as_json, summary.of_status)


@main.command()
@_config_argument
@_json_option
def check(config_path: Path, as_json: bool) -> None:
    """Validate a configuration, and say what it means."""
    from spanwatch.service.check import check_config

    _print(check_config(config_path), as_json, summary.of_check)


@main.command("replace-gauge")
@_config_argument
@click.argument("channel")
@click.option("--note", default="", help="Kept with the record.")
@_other_db_option
@_json_option
def replace_gauge(config_path: Path, channel: str, note: str, db: Path | None, as_json: bool) -> None:
    """Record that a channel has a new gauge.

    Run it before the new gauge sends data, so that its new zero makes no false cycle. The damage so
    far is kept. Safe while the service runs.
    """
    config = stored.load_config(config_path)
    applied = stored.replace_gauge(config, db or config.database_path(config_path), channel, note)
    outcome = "has a new gauge from now on" if applied else "gets its new gauge when the database is free"
    _print({"channel": channel, "applied": applied}, as_json, lambda _: f"{channel} {outcome}.")


def _print(document: Document, as_json: bool, for_people: Callable[[Document], str]) -> None:
    click.echo(json.dumps(document, indent=2, allow_nan=False) if as_json else for_people(document))
