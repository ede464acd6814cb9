"""Commands wait in a folder beside the database until its one writer applies them, once each."""

import fcntl
import getpass
import json
import logging
import os
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field, ValidationError
from sqlite_utils import Database

from spanwatch.base.outputs import restrict
from spanwatch.base.times import iso
from spanwatch.store.database import beside

WAIT_S = 60.0
"""How long a command waits for the writer."""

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
    """A sender locks its command's file while it waits. The lock ends with the sender, however that ends."""

    def __init__(self, database: Path) -> None:
        self._database = database
        self._folder = beside(database, "spool")

    def prepare(self) -> None:
        """The writer makes the folder, so that it may remove what another user puts there."""
        self._folder.mkdir(exist_ok=True)
        restrict(self._folder, self._database)

    @contextmanager
    def offering(self, command: Command) -> Iterator[None]:
        """Offer a command to the writer. After the block, it has been applied or never will be."""
        draft = self._folder / f"{command.id}.draft"
        with ExitStack() as stack:
            try:
                self.prepare()
                stack.callback(draft.unlink, missing_ok=True)
                file = stack.enter_context(draft.open("xb", buffering=0))
                restrict(draft, self._database)
                fcntl.flock(file, fcntl.LOCK_EX)
                draft.write_text(command.model_dump_json(), encoding="utf-8")
                os.utime(draft, (time.time(),) * 2)  # the disk's clock need not be that of the writer
                stack.callback(self._withdraw, command)
                draft.rename(self._path(command))
            except OSError as error:
                raise OSError(f"{self._folder}: the command was not given ({error.strerror}).") from None
            yield

    def is_waiting(self, command: Command) -> bool:
        return self._path(command).exists()

    @property
    def has_commands(self) -> bool:
        return any(self._folder.glob("*.json"))

    def serve(self, apply: Callable[[Command], None]) -> None:
        """Apply each command whose sender still waits for it, oldest first, and remove all the others."""
        with _opened(self._folder) as folder:
            if not _try_to_lock(folder, fcntl.LOCK_EX):
                return  # a sender is withdrawing; the next call serves the rest
            commands = {path: command for path in self._folder.glob("*.json") if (command := _read(path))}
            for path, command in sorted(commands.items(), key=lambda item: item[1].time):
                if _is_awaited(path):
                    apply(command)
                else:
                    _log.warning("The %s of %s is dropped: its sender is gone.", command.action, command.time)
                path.unlink(missing_ok=True)

    def _withdraw(self, command: Command) -> None:
        with suppress(FileNotFoundError):
            self._path(command).unlink()
            with _opened(self._folder) as folder:
                fcntl.flock(folder, fcntl.LOCK_SH)  # the writer may be in the midst of it

    def _path(self, command: Command) -> Path:
        return self._folder / f"{command.id}.json"


def _read(path: Path) -> Command | None:
    try:
        return Command.model_validate_json(path.read_bytes())
    except FileNotFoundError:  # it has just been withdrawn
        return None
    except (ValidationError, OSError):
        _log.error("%s is not a readable command, and is set aside", path)
        with suppress(FileNotFoundError):
            path.rename(path.with_suffix(".bad"))
        return None


def _is_awaited(path: Path) -> bool:
    """Whether its sender still holds it. A suspended one would for ever, so its age counts too."""
    try:
        with _opened(path) as file:
            return time.time() - os.fstat(file).st_mtime < WAIT_S and not _try_to_lock(file, fcntl.LOCK_SH)
    except FileNotFoundError:
        return False


@contextmanager
def _opened(path: Path) -> Iterator[int]:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def _try_to_lock(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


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
