"""A note beside the database of how far it has come.

SQLite drops a damaged write-ahead log without a word, and with it commits that were acknowledged.
Only something outside the database can show that.
"""

import os
from contextlib import suppress
from pathlib import Path

from sqlite_utils import Database

from spanwatch.base.outputs import restrict

_LENGTH = 64

CommitCount = tuple[str, int]


def count_commit(db: Database) -> None:
    """Call this inside the transaction."""
    db.execute("UPDATE station SET commits = commits + 1")


def note(db: Database, database: Path) -> None:
    """After a commit. It need not be durable: a note that lags only notices less."""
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
    epoch, commits = db.execute("SELECT epoch, commits FROM station").fetchone()
    return max(noted[1] - int(commits), 0) if noted and noted[0] == epoch else 0


def _path(database: Path) -> Path:
    return Path(f"{database.resolve()}.witness")
