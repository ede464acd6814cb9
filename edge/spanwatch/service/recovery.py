"""Backups, and what a person is told and can do when the database is damaged."""

import logging
import shlex
import sqlite3
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path

from spanwatch.background import in_background
from spanwatch.errors import DamageError, InputError
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.status import Document
from spanwatch.station.times import DAY_S, iso, iso_or_none
from spanwatch.store import Database, backup, counts, spool, witness
from spanwatch.store.database import ForeignFileError, beside, lock, open_locked

_BYTES_A_DAY = 40e6  # a large database is copied less often, to spare flash
_FIRST_AFTER_S = 60.0
_RETRY_S = 3600.0

_log = logging.getLogger(__name__)


class AutomaticBackup:
    """Copies in a thread, so that counting goes on. The copy is checked, and with it the database."""

    def __init__(self, config: Config, database: Path, epoch: str) -> None:
        self._station_id = config.station.id
        self._database = database
        self._epoch = epoch
        self._path = config.backup_path(database)
        if self._path.resolve() == database.resolve() or self._path.is_dir():
            raise InputError(f"[station], backup_file: name a file of its own, not {self._path}.")
        self._copying: Future[None] | None = None
        self.problem: str | None = None
        self._mark = beside(database, "suspect")
        self._spare_another_databases()
        # The file's time carries the interval across restarts. A time in the future proves nothing.
        age_s = time.time() - (self.made_ns or 0) / 1e9
        wait_s = self._interval_s() - age_s if self.made_ns and age_s >= 0 else 0
        self._due_s = time.monotonic() + max(wait_s, _FIRST_AFTER_S)

    @property
    def made_ns(self) -> int | None:
        try:
            return self._path.stat().st_mtime_ns
        except OSError:
            return None

    def attend(self, now_s: float) -> None:
        """Raises DamageError if the copy has shown the database to be damaged."""
        # After a mark, the copy begins by checking the database itself.
        if self._copying is None and (now_s >= self._due_s or (self._mark.exists() and not self.problem)):
            self._copying = in_background(self._copy)
        elif self._copying and self._copying.done():
            copying, self._copying = self._copying, None
            try:
                copying.result()
                self.problem, self._due_s = None, now_s + self._interval_s()
            except (OSError, sqlite3.Error, InputError) as error:
                self.problem, self._due_s = str(error), now_s + _RETRY_S
                _log.error("The automatic backup failed, and is tried again in an hour: %s", error)

    def _copy(self) -> None:
        self._spare_another_databases()  # its disk may have been plugged in since
        backup.copy(self._database, self._path, self._station_id)
        self._mark.unlink(missing_ok=True)

    def _spare_another_databases(self) -> None:
        if self._path.exists() and backup.epoch_of(self._path) != self._epoch:
            kept = backup.set_aside(self._path, "earlier")
            _log.warning("The backup is not of this database, and is kept as %s", kept)

    def _interval_s(self) -> float:
        return DAY_S * max(1, self._database.stat().st_size / _BYTES_A_DAY)


@contextmanager
def explaining_damage(config_path: Path, config: Config, database: Path) -> Iterator[None]:
    saved = config.backup_path(database)
    is_own = database.resolve() == config.database_path(config_path).resolve()
    has_backup = is_own and saved.is_file()
    try:
        if has_backup and database.is_file() and not database.stat().st_size:
            raise DamageError("it is empty")
        yield
    except (DamageError, ForeignFileError) as error:
        if isinstance(error, ForeignFileError) and not has_backup:
            raise
        restore = f"spanwatch restore {shlex.quote(str(config_path))}"
        way_back = (
            f"To go on from the backup of {iso(saved.stat().st_mtime_ns)}, run: {restore}"
            if has_backup
            else f"It has no automatic backup. Run `{restore} FILE` with one of your own, or move it away."
        )
        what = (
            "its beginning is not that of a spanwatch database"
            if isinstance(error, ForeignFileError)
            else error
        )
        raise DamageError(f"{database}: the database is damaged ({what}), and is kept. {way_back}") from None


def back_up(config: Config, database: Path, target: Path) -> Document:
    backup.check_target(database, target)
    backup.copy(database, target, config.station.id)
    return {"backup": str(target), "bytes": target.stat().st_size}


def restore(config: Config, database: Path, source: Path, note: str) -> Document:
    """The database is replaced only once the copy is ready, and the old file is kept."""
    if not source.is_file():
        raise InputError(f"{source}: there is no such backup. Name the file to restore.")
    ready = beside(database, "restoring")
    with lock(database):
        try:
            backup.copy(source, ready, config.station.id)
        except DamageError as error:
            raise InputError(f"{source}: this backup is damaged ({error}). Name another.") from None
        with open_locked(ready, config.station.id) as db:
            outcome = _go_on_from_here(config, db, "The database was restored", "restore", str(source), note)
        had_file = database.exists()
        kept = backup.set_aside(database, "replaced")
        backup.move_durably(ready, database)
    outcome += f" The old file is kept as {kept}." if had_file else ""
    return {"outcome": outcome}


def notice_lost_commits(config: Config, db: Database, database: Path) -> None:
    if lost := witness.lost_commits(db, database):
        what = f"The database had lost its latest {lost} commits, to a damaged -wal file or an older copy"
        _log.error("%s", _go_on_from_here(config, db, what, "recover", str(database), ""))


def _go_on_from_here(config: Config, db: Database, what: str, action: str, subject: str, note: str) -> str:
    with db.atomic():
        backup.renew_epoch(db)
        engine = Engine(config, counts.load(db))
        engine.note_possible_loss()
        counts.save(db, engine.take_changes())
        until = iso_or_none(engine.last_data_ns)
        outcome = f"{what}. " + (f"What it had after {until} is a gap." if until else "It has no data.")
        spool.record(db, spool.Command(action=action, subject=subject, note=note), outcome=outcome)
    return outcome
