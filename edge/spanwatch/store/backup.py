"""Checked copies of the database, and the way back from one."""

import os
import shutil
import sqlite3
import uuid
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

from spanwatch.base.errors import DamageError, InputError
from spanwatch.base.outputs import IsEarlier, is_stream, writing
from spanwatch.store import counts, schema
from spanwatch.store.connection import Database
from spanwatch.store.database import (
    SQLITE_ENDINGS,
    DatabaseBusyError,
    beside,
    check_structure,
    check_thoroughly,
    connect,
    open_for_reading,
    shrink_cache,
)

_ROOM_TO_COUNT_BYTES = 20 * 2**20
_APPLICATION_ID_BYTES = slice(68, 72)  # of SQLite's file header


def copy(database: Path, target: Path, station_id: str, is_earlier: IsEarlier | None = None) -> None:
    """Write a checked copy, which is no more open than the database. Safe while the service runs."""
    if is_stream(target):
        raise InputError(f"{target}: a backup is checked where it lies, so it needs a file. Name one.")
    with writing(target, is_earlier, like=database) as draft:
        copy_into(draft, database, station_id)


def copy_into(draft: Path, database: Path, station_id: str) -> None:
    """Copy a database into an empty file, and check the copy."""
    with open_for_reading(database, station_id) as db:
        pages, page_bytes = (db.execute(f"PRAGMA {n}").fetchone()[0] for n in ("page_count", "page_size"))
        if shutil.disk_usage(draft.parent).free < pages * page_bytes + _ROOM_TO_COUNT_BYTES:
            raise OSError(f"{draft.parent}: the disk has no room for a copy. Free some, or use another disk.")
        with closing(connect(draft, "rw")) as backup:
            backup.execute("PRAGMA journal_mode = OFF")
            shrink_cache(db)
            backup.execute("PRAGMA cache_size = -256")  # KiB. It writes each page only once.
            db.backup(backup)
            backup.execute("PRAGMA journal_mode = DELETE")  # one file, which opens on a read-only disk
            schema.check_definitions(backup)
            check_thoroughly(backup)
            counts.check_states(backup)


def is_backup(path: Path) -> bool:
    """Whether a file is a copy of a station's database, sound or not, that no writer has counted into."""
    if not path.is_file() or beside(path, "lock").exists():
        return False
    with path.open("rb") as file:
        return int.from_bytes(file.read(100)[_APPLICATION_ID_BYTES]) == schema.APPLICATION_ID


def size_of(path: Path) -> int:
    """A file's size in bytes, or 0 if it does not exist."""
    try:
        return path.stat().st_size
    except (FileNotFoundError, NotADirectoryError):
        return 0


def identity(path: Path) -> tuple[str, str] | tuple[None, None]:
    """The station's id and the epoch in a database, if they can be read."""
    with suppress(sqlite3.Error), closing(connect(path.resolve(), "ro")) as db:
        return db.execute("SELECT id, epoch FROM station").fetchone() or (None, None)
    return None, None


def set_aside(path: Path, why: str) -> Path:
    """Rename a backup, with the files that SQLite keeps beside it, and return its new name."""
    kept = _free_name(path, why)
    _move(path, kept, *SQLITE_ENDINGS, "")
    return kept


def keep_before_replacing(database: Path) -> Path | None:
    """Give the database a second name, which is returned, and move SQLite's side files there.

    It stays complete under its own name, so that one rename can replace it. The caller holds the lock.
    """
    kept = _free_name(database, "replaced")
    log, index = (Path(f"{database.resolve()}{ending}") for ending in ("-wal", "-shm"))
    if size_of(database) and size_of(log):
        _checkpoint_the_log(database)
    if database.exists():
        try:
            kept.hardlink_to(database.resolve())
        except OSError:  # the disk has no links
            with writing(kept, like=database) as draft:
                shutil.copyfile(database, draft)
    for empty in (index, *([] if size_of(log) else [log])):
        empty.unlink(missing_ok=True)
    _move(database, kept, *SQLITE_ENDINGS)  # or SQLite would apply the old log to the new file
    return kept if kept.exists() else None


def _checkpoint_the_log(database: Path) -> None:
    """Move the write-ahead log's commits into the database, unless that is damaged."""
    try:
        with closing(connect(database.resolve(), "ro")) as db:
            check_structure(db)
    except (DamageError, sqlite3.Error, UnicodeDecodeError):
        return
    with closing(connect(database.resolve(), "rw")) as db:
        if db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
            raise DatabaseBusyError(f"{database}: another program is using it. Close that, and try again.")


def _free_name(path: Path, why: str) -> Path:
    names = (beside(path, f"{why}-{number}") for number in count(1))
    return next(name for name in names if not any(os.path.lexists(f"{name}{end}") for end in ("", "-wal")))


def _move(path: Path, kept: Path, *endings: str) -> None:
    for ending in endings:
        with suppress(FileNotFoundError):
            Path(f"{path.resolve()}{ending}").rename(f"{kept}{ending}")


def renew_epoch(db: Database) -> None:
    """Give the station a new epoch, since the numbers of the events that were lost will be used again."""
    db.execute("UPDATE station SET epoch = ?", [uuid.uuid4().hex])
