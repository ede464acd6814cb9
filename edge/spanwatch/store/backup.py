"""Checked copies of the database, and the way back from one."""

import os
import shutil
import sqlite3
import uuid
from contextlib import closing
from pathlib import Path

from sqlite_utils import Database

from spanwatch.errors import InputError
from spanwatch.store import counts, events
from spanwatch.store.database import beside, check_whole, connect, open_for_reading

_ROOM_TO_COUNT_BYTES = 20 * 2**20
_SIDE_FILES = ("-wal", "-shm", "-journal")


def copy(database: Path, target: Path, station_id: str) -> None:
    """Safe while the service runs. The target is replaced only by a whole and sound copy."""
    draft = beside(target, f"draft-{os.getpid()}")
    for stale in draft.parent.iterdir():
        name, _, process = stale.name.rpartition(".draft-")
        if name == target.resolve().name and not Path("/proc", process).exists():
            stale.unlink(missing_ok=True)  # a power cut left it
    try:
        with open_for_reading(database, station_id) as db:
            pages, page_bytes = (db.execute(f"PRAGMA {n}").fetchone()[0] for n in ("page_count", "page_size"))
            if shutil.disk_usage(draft.parent).free < pages * page_bytes + _ROOM_TO_COUNT_BYTES:
                raise OSError(f"{target}: the disk has no room for a backup. Free some, or use another disk.")
            draft.unlink(missing_ok=True)
            with closing(connect(draft, "rwc")) as backup:
                backup.execute("PRAGMA journal_mode = OFF")
                db.conn.backup(backup.conn)
                backup.execute("PRAGMA journal_mode = DELETE")  # one file, which opens on a read-only disk
                check_whole(backup)
                counts.check_states(backup)
        move_durably(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def epoch_of(backup: Path) -> str | None:
    """None if there is no readable one."""
    try:
        with closing(connect(backup.resolve(), "ro")) as db:
            return events.epoch(db)
    except (sqlite3.Error, TypeError):
        return None


def set_aside(path: Path, why: str) -> Path:
    """Under a name that is free, with the files that SQLite keeps beside it."""
    number = 1
    while (kept := beside(path, f"{why}-{number}")).exists():
        number += 1
    for ending in (*_SIDE_FILES, ""):
        if (part := Path(f"{path.resolve()}{ending}")).exists():
            part.rename(f"{kept}{ending}")
    return kept


def renew_epoch(db: Database) -> None:
    """Events after the backup are gone, so their numbers will be given again."""
    db.execute("UPDATE station SET epoch = ?", [uuid.uuid4().hex])


def check_target(database: Path, target: Path) -> None:
    if target.exists():
        raise InputError(f"{target}: it exists, and is left alone. Name a new file.")
    if not target.resolve().parent.is_dir():
        raise InputError(f"{target}: its folder does not exist. Make it, or name another.")
    if str(target.resolve()).removeprefix(str(database.resolve())) in _SIDE_FILES:
        raise InputError(f"{target}: SQLite needs that name for the database. Name another file.")


def move_durably(source: Path, target: Path) -> None:
    _sync(source)
    source.replace(target.resolve())
    _sync(target.resolve().parent)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
