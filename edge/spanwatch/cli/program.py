"""What all commands share: options, output, and exit status."""

import atexit
import gc
import json
import math
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

import click

from spanwatch import __version__
from spanwatch.base import documents
from spanwatch.base.errors import DamageError, InputError
from spanwatch.base.names import escaped, one_line
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, iso
from spanwatch.cli.terminal import set_up_the_log
from spanwatch.config import Broker, Config
from spanwatch.methods.structure.surrogate import UnavailableError
from spanwatch.station import recovery, stored

_LONGEST_NOTE = 1000
_Result = TypeVar("_Result")

PATH = click.Path(path_type=Path)
config_argument = click.argument("config_path", metavar="CONFIG", type=PATH)
other_db_option = click.option("--db", type=PATH, metavar="FILE", help="In place of the configured database.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
note_option = click.option(
    "--note",
    default="",
    callback=lambda _, __, text: _plain(text),
    help="Why. It is kept in the audit trail.",
)


def _plain(note: str) -> str:
    if len(note) > _LONGEST_NOTE:
        raise click.BadParameter(f"shorten it to {_LONGEST_NOTE} characters.")
    return one_line(note)


class Between(click.FloatRange):
    """It refuses NaN too."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value!r} is not a number.", param, ctx)
        return number


class _BadInput(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Exit status 2 is bad input, and 1 is anything else."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput("\n".join(escaped(str(line)) for line in error.args)) from None
        except click.UsageError as error:  # it may quote a file's name, and may be a page of help
            if (text := escaped(error.format_message(), keep="\n")) == error.format_message():
                raise
            raise click.UsageError(text, error.ctx) from None
        except sqlite3.Error as error:
            failure = (
                f"the database failed: {error}. Check that its disk is not full, and the rights to the file."
            )
        except BrokenPipeError:
            raise
        except UnavailableError as error:
            failure = f"{error}. Install a release of it that runs on this machine."
        except (DamageError, OSError) as error:
            failure = str(error)
        raise click.ClickException(escaped(failure))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="spanwatch")
def main() -> None:
    """Fatigue monitoring for bridges."""
    atexit.register(gc.freeze)  # or Python would spend 0.3 s on collecting numba's objects as it ends
    set_up_the_log()


@contextmanager
def station_files(config_path: Path, db: Path | None) -> Iterator[tuple[Config, Path]]:
    """The configuration and the database's path, with the way back if that turns out to be damaged."""
    config = stored.load_config(config_path)
    database = db or config.database_path(config_path)
    with recovery.explaining_damage(config_path, config, database):
        yield config, database


def show(result: _Result, as_json: bool, for_people: Callable[[_Result], str]) -> None:
    """Print a command's result, as one JSON document or laid out for people."""
    text = json.dumps(documents.as_json(result), indent=2, allow_nan=False) if as_json else for_people(result)
    click.echo(escaped(text, keep="\n"))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """It is told the share that is done."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(title, total=1.0)
        yield lambda share: bar.update(task, completed=share)


def as_user(broker: Broker, username: str | None, password_file: str | None) -> Broker:
    user = {"username": username, "password_file": password_file, "password_env": None}
    return broker.model_copy(update=user if username else {})


def time_option(config: Config, option: str, text: str) -> str:
    try:
        time_ns = config.station.to_ns(datetime.fromisoformat(text))
    except ValueError:
        time_ns = LATEST_NS
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise InputError(
            f"{option}: {text[:40]!r} is not a time. Write it as 2026-03-01T10:00 or with a zone."
        )
    return iso(time_ns)
