"""The options of the commands that work on a station."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import click

from spanwatch.base.errors import InputError
from spanwatch.base.names import one_line
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, iso
from spanwatch.cli.options import PATH
from spanwatch.config import Broker, Config
from spanwatch.engine.commands import LONGEST_NOTE
from spanwatch.station import recovery, stored

other_db_option = click.option(
    "--db", type=PATH, metavar="FILE", help="Use this database, not the configured one."
)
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


@contextmanager
def station_files(config_path: Path, db: Path | None) -> Iterator[tuple[Config, Path]]:
    """Yield the configuration and the database's path. An error of damage gains advice on how to restore."""
    config = stored.load_config(config_path)
    database = db or config.database_path(config_path)
    with recovery.explaining_damage(config_path, config, database):
        yield config, database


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
