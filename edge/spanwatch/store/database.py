"""Opening the database: one writer under a process lock, and any number of readers."""

import fcntl
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from spanwatch.errors import InputError
from spanwatch.store import schema


class DatabaseBusyError(InputError):
    """Another process is the writer."""


@contextmanager
def open_for_writing(path: Path, station_id: str) -> Iterator[Database]:
    """Create or migrate the database, and keep other writers out while it is open."""
    path = path.resolve()
    with _lock(path), closing(_connect(path, "rwc")) as db:
        _check_format(db, path)
        db.enable_wal()
        db.execute("PRAGMA synchronous = FULL")  # a commit must outlast a power cut: it is acknowledged
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA journal_size_limit = 8000000")
        with db.atomic():
            schema.migrations.apply(db)
            if not db.execute("SELECT 1 FROM station").fetchone():
                db.execute("INSERT INTO station VALUES (?, ?, 0, 0)", [station_id, uuid.uuid4().hex])
            _check_station(db, path, station_id)
        yield db


@contextmanager
def open_for_reading(path: Path, station_id: str) -> Iterator[Database]:
    """One consistent view of the database, even while the service writes."""
    nothing_yet = (
        f"{path}: there is no station data here yet. Start `spanwatch run`, or replay logs with --db."
    )
    if not path.is_file():
        raise InputError(nothing_yet)
    with closing(_connect(path.resolve(), "ro")) as db, db.atomic():
        if _check_format(db, path) == 0:
            raise InputError(nothing_yet)
        _check_station(db, path, station_id)
        yield db


@contextmanager
def _lock(path: Path) -> Iterator[None]:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file for the database.")
    try:
        file = path.with_name(f"{path.name}.lock").open("a")
    except OSError as error:
        raise InputError(
            f"{path}: cannot write there ({error.strerror}). Use a folder that you can write."
        ) from None
    with file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise DatabaseBusyError(
                f"{path}: another spanwatch is writing to this database. Stop it, or use another file."
            ) from None
        yield


def _connect(path: Path, mode: str) -> Database:
    return Database(sqlite3.connect(f"{path.as_uri()}?mode={mode}", uri=True), execute_plugins=False)


def _check_format(db: Database, path: Path) -> int:
    """The schema version, which is 0 for an empty file."""
    try:
        application_id = db.execute("PRAGMA application_id").fetchone()[0]
        foreign = application_id != schema.APPLICATION_ID and bool(db.table_names())
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_NOTADB:
            raise
        foreign = True
    if foreign:
        raise InputError(f"{path}: this is not a spanwatch database, so it is left alone. Name another file.")
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    if version > schema.VERSION:
        raise InputError(
            f"{path}: a newer spanwatch wrote this database (format {version}). Upgrade spanwatch."
        )
    return version


def _check_station(db: Database, path: Path, station_id: str) -> None:
    (stored_id,) = db.execute("SELECT id FROM station").fetchone()
    if stored_id != station_id:
        raise InputError(
            f"{path}: this database belongs to station {stored_id!r}, not {station_id!r}. "
            "Correct the id, or name another file."
        )
