"""A station as its files hold it: configuration, status, and commands."""

import logging
import time
from pathlib import Path

from spanwatch.errors import InputError
from spanwatch.logs.text import read_short_text
from spanwatch.station.config import Config
from spanwatch.station.config_text import parse_config
from spanwatch.station.engine import Engine
from spanwatch.station.status import Document, status
from spanwatch.station.times import iso
from spanwatch.store import Database, bad_frames, counts, spool
from spanwatch.store.database import DatabaseBusyError, open_for_reading, open_for_writing
from spanwatch.store.spool import Command, Spool

_REPLACE_GAUGE = "replace-gauge"
_COMMAND_WAIT_S = 20.0

_log = logging.getLogger(__name__)


def load_config(path: Path) -> Config:
    return parse_config(read_short_text(path), str(path))


def read_status(config: Config, database: Path) -> Document:
    """Rates the stored past with the details as they are configured now."""
    with open_for_reading(database, config.station.id) as db:
        return full_status(Engine(config, counts.load(db)), db)


def full_status(engine: Engine, db: Database | None) -> Document:
    """The engine's status, with the frames that never reached it."""
    document: Document = status(engine) | {"bad_frames": bad_frames.total(db) if db else 0}
    if db and document["bad_frames"]:
        note = f"{document['bad_frames']} bad frames were set aside. The last: {bad_frames.last_reason(db)}"
        document["notes"].append(note)
    return document


def replace_gauge(config: Config, database: Path, channel: str, note: str) -> bool:
    """Returns whether it is done. If not, it waits in the spool for the database's writer."""
    with open_for_reading(database, config.station.id):
        Engine(config).replace_gauge(channel)  # refuses a wrong name before anything is written
    command = Command(time=iso(time.time_ns()), action=_REPLACE_GAUGE, subject=channel, note=note)
    folder = Spool(database)
    folder.submit(command)
    deadline_s = time.monotonic() + _COMMAND_WAIT_S
    while folder.is_waiting(command):
        try:
            with open_for_writing(database, config.station.id) as db:
                apply_commands(Engine(config, counts.load(db)), db, folder)
        except DatabaseBusyError:
            if time.monotonic() > deadline_s:
                return False
            time.sleep(0.1)
    with open_for_reading(database, config.station.id) as db:
        if refusal := spool.refusal(db, command):
            raise InputError(f"the running service refused: {refusal}")
    return True


def apply_commands(engine: Engine, db: Database, folder: Spool) -> None:
    """Each command is committed together with its id, so that a crash cannot repeat it."""
    for command in folder.waiting():
        if not spool.is_recorded(db, command):
            refusal = _apply(engine, command)
            _log.info("%s %s: %s", command.action, command.subject, refusal or "done")
            with db.atomic():
                counts.save(db, engine.take_changes())
                spool.record(db, command, refusal)
        folder.remove(command)


def _apply(engine: Engine, command: Command) -> str | None:
    if command.action != _REPLACE_GAUGE:
        return f"it does not know the command {command.action!r}. Restart it after an upgrade."
    try:
        engine.replace_gauge(command.subject)
    except InputError as error:
        return str(error)
    return None
