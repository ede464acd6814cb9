"""A file beside the database that holds its number of commits.

SQLite silently drops a damaged write-ahead log, and with it commits that were acknowledged. Only something
outside the database can show that.
"""

import os
from contextlib import suppress
from pathlib import Path

from spanwatch.base.outputs import restrict
from spanwatch.store.connection import Database

_LENGTH = 64

CommitCount = tuple[str, int]
"""An epoch, and the number of commits at some time in it."""


def count_commit(db: Database) -> None:
    """Add one to the database's number of commits. Call this inside the transaction."""
    db.execute("UPDATE station SET commits = commits + 1")


def note(db: Database, database: Path) -> None:
    """Write the number of commits to the file. It need not be durable: one that lags only notices less."""
    epoch, commits = db.execute("SELECT epoch, commits FROM station").fetchone()
    path = _path(database)
    with suppress(OSError):
        if not path.exists():
            path.touch()
            restrict(path, database)
        descriptor = os.open(path, os.O_WRONLY)
        try:
            os.pwrite(descriptor, f"{epoch} {commits}".ljust(_LENGTH).encode(), 0)
        finally:
            os.close(descriptor)


def read(database: Path) -> CommitCount | None:
    """The epoch and the number of commits that were last noted, if they can be read."""
    try:
        epoch, commits = _path(database).read_text().split()
        return epoch, int(commits)
    except (OSError, ValueError):
        return None


def lost_commits(db: Database, noted: CommitCount | None) -> int:
    """How many of the noted commits the database lacks."""
    epoch, commits = db.execute("SELECT epoch, commits FROM station").fetchone()
    return max(noted[1] - int(commits), 0) if noted and noted[0] == epoch else 0


def _path(database: Path) -> Path:
    return Path(f"{database.resolve()}.witness")
