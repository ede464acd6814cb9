"""Commands wait in a folder beside the database until its one writer applies them, once each."""

import getpass
import json
import logging
import os
import time
import uuid
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field, ValidationError
from sqlite_utils import Database

from spanwatch.station.times import iso
from spanwatch.store.database import beside

_log = logging.getLogger(__name__)


def _who() -> str:
    try:
        return os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return f"user {os.getuid()}"


class Command(BaseModel):
    id: str = Field(default_factory=lambda: uuid.uuid4().hex, pattern=r"^[0-9a-f]{32}$")
    time: str = Field(default_factory=lambda: iso(time.time_ns()))
    user: str = Field(default_factory=_who)
    action: str
    subject: str
    arguments: dict[str, Any] = {}
    note: str


class Spool:
    def __init__(self, database: Path) -> None:
        self._folder = beside(database, "spool")

    def prepare(self) -> None:
        """The writer makes the folder, so that it may remove what another user puts there."""
        self._folder.mkdir(exist_ok=True)

    def submit(self, command: Command) -> None:
        self.prepare()
        draft = self._folder / f"{command.id}.draft"
        try:
            with draft.open("w", encoding="utf-8") as file:
                file.write(command.model_dump_json())
                file.flush()
                os.fsync(file.fileno())
            draft.rename(self._path(command))
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise OSError(f"{self._folder}: the command was not given ({error.strerror}).") from None

    def waiting(self) -> list[Command]:
        commands = []
        for path in self._folder.glob("*.json"):
            try:
                commands.append(Command.model_validate_json(path.read_bytes()))
            except (ValidationError, OSError):
                _log.error("%s is not a readable command, and is set aside", path)
                path.rename(path.with_suffix(".bad"))
        return sorted(commands, key=lambda command: command.time)

    def is_waiting(self, command: Command) -> bool:
        return self._path(command).exists()

    def remove(self, command: Command) -> None:
        """After its record is committed, or to withdraw it."""
        self._path(command).unlink(missing_ok=True)

    def _path(self, command: Command) -> Path:
        return self._folder / f"{command.id}.json"


def entry(db: Database, command_id: str) -> dict[str, Any] | None:
    """What came of a command, if it has been applied."""
    return next(db.query("SELECT outcome, refusal FROM commands WHERE id = ?", [command_id]), None)


def rename(db: Database, command_id: str, new_id: str) -> None:
    """So that a refused command may be tried again under its id."""
    db.execute("UPDATE commands SET id = ? WHERE id = ?", [new_id, command_id])


def record(db: Database, command: Command, *, outcome: str | None = None, refusal: str | None = None) -> None:
    """The audit trail. Nothing removes a row from it."""
    row = [command.id, command.time, command.action, command.subject, command.note, refusal, command.user]
    db.execute(
        "INSERT INTO commands VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [*row, json.dumps(command.arguments), outcome],
    )


def latest_setback(db: Database) -> tuple[str, str] | None:
    """When the database last went back to an earlier state, and what came of it."""
    row: tuple[str, str] | None = db.execute(
        "SELECT time, outcome FROM commands WHERE action IN ('restore', 'recover') ORDER BY rowid DESC"
    ).fetchone()
    return row


def audit_trail(db: Database) -> list[dict[str, Any]]:
    columns = "id, time, user, action, subject, arguments, note, outcome, refusal"
    rows = db.query(f"SELECT {columns} FROM commands ORDER BY rowid")
    return [row | {"arguments": json.loads(row["arguments"])} for row in rows]
