"""The `spanwatch` program: its help, the options and output that commands share, and its exit status."""

import atexit
import gc
import json
import math
import sqlite3
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

import click

from spanwatch import __version__
from spanwatch.base import documents
from spanwatch.base.errors import DamageError, InputError
from spanwatch.base.names import escaped, one_line
from spanwatch.base.stopping import unwinding_on_signals
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, iso
from spanwatch.cli.terminal import set_up_the_log
from spanwatch.config import Broker, Config
from spanwatch.engine.commands import LONGEST_NOTE
from spanwatch.methods.structure.surrogate import UnavailableError
from spanwatch.station import recovery, stored

COMMANDS_BY_JOB = {
    "Try it": ("demo", "simulate"),
    "Set up a station": ("init", "check", "record"),
    "Run it": ("run", "replay"),
    "Read it": ("status", "report", "export", "traces", "audit"),
    "Look after the bridge": ("acknowledge", "condition", "repair-detail"),
    "Correct its data": ("exclude", "maintenance", "replace-gauge", "rescale", "recalibrate", "reset-clock"),
    "Keep it safe": ("backup", "restore"),
    "Calculate without a station": ("traffic", "life", "fit-sn", "reliability"),
    "Watch many stations": ("fleet",),
}
"""The headings of `spanwatch --help` and docs/commands.md. A command is listed only if it stands here."""

_STOP_BY_THEMSELVES = "run", "record", "fleet"

_Result = TypeVar("_Result")

PATH = click.Path(path_type=Path)
config_argument = click.argument("config_path", metavar="CONFIG", type=PATH)
other_db_option = click.option(
    "--db", type=PATH, metavar="FILE", help="Use this database, not the configured one."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
note_option = click.option(
    "--note",
    default="",
    callback=lambda _, __, text: _checked_note(text),
    help="The reason, which is kept in the audit trail.",
)


def _checked_note(note: str) -> str:
    if len(note) > LONGEST_NOTE:
        raise click.BadParameter(f"shorten it to {LONGEST_NOTE} characters.")
    return one_line(note)


class Between(click.FloatRange):
    """An option's number within limits. Unlike click's own range, it refuses NaN."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if math.isnan(number := super().convert(value, param, ctx)):
            self.fail(f"{value!r} is not a number.", param, ctx)
        return number


class _BadInput(click.ClickException):
    exit_code = 2


class _Group(click.Group):
    """A group whose help lists each command's whole first sentence, which click would cut short."""

    def sections(self) -> Mapping[str, Iterable[str]]:
        """The names of the commands under each heading."""
        return {"Commands": self.commands}

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for heading, names in self.sections().items():
            with formatter.section(heading):
                formatter.write_dl(
                    [
                        (name.ljust(width), self.commands[name].get_short_help_str(sys.maxsize))
                        for name in names
                    ]
                )


class _Program(_Group):
    """The top group. It turns an error into a message, with exit status 2 for bad input and otherwise 1."""

    group_class = _Group

    def sections(self) -> Mapping[str, Iterable[str]]:
        return COMMANDS_BY_JOB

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


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="spanwatch")
def main() -> None:
    """Fatigue monitoring for bridges.

    `spanwatch COMMAND --help` describes a command and its options.
    """
    atexit.register(gc.freeze)  # or Python would spend 0.3 s on collecting numba's objects as it ends
    set_up_the_log()
    if (context := click.get_current_context()).invoked_subcommand not in _STOP_BY_THEMSELVES:
        context.with_resource(unwinding_on_signals())


@contextmanager
def station_files(config_path: Path, db: Path | None) -> Iterator[tuple[Config, Path]]:
    """Yield the configuration and the database's path. An error of damage gains advice on how to restore."""
    config = stored.load_config(config_path)
    database = db or config.database_path(config_path)
    with recovery.explaining_damage(config_path, config, database):
        yield config, database


def show(result: _Result, as_json: bool, for_people: Callable[[_Result], str]) -> None:
    """Print a command's result, as one JSON document or laid out for people."""
    if as_json:
        show_json(result)
    else:
        click.echo(escaped(for_people(result), keep="\n"))


def show_json(result: object) -> None:
    click.echo(escaped(json.dumps(documents.as_json(result), indent=2, allow_nan=False), keep="\n"))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Show a bar if standard error is a terminal. Yields a function that takes the share done, up to 1."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(title, total=1.0)
        yield lambda share: bar.update(task, completed=share)


def as_user(broker: Broker, username: str | None, password_file: str | None) -> Broker:
    """The broker's settings with another user's login, or unchanged if no user is named."""
    user = {"username": username, "password_file": password_file, "password_env": None}
    return broker.model_copy(update=user if username else {})


def time_option(config: Config, option: str, text: str) -> str:
    """An option's time as ISO 8601 in UTC. One without a zone is in the station's."""
    try:
        time_ns = config.station.to_ns(datetime.fromisoformat(text))
    except ValueError:
        time_ns = LATEST_NS
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise InputError(
            f"{option}: {text[:40]!r} is not a time. Write it as 2026-03-01T10:00 or with a zone."
        )
    return iso(time_ns)
