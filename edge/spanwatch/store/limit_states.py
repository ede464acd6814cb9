"""Each day's result of each limit state."""

from dataclasses import astuple
from itertools import starmap

from sqlite_utils import Database

from spanwatch.engine.changes import LimitStateResult


def save(db: Database, results: list[LimitStateResult]) -> None:
    db.conn.executemany("REPLACE INTO limit_states VALUES (?, ?, ?, ?, ?)", map(astuple, results))


def latest(db: Database, until_day: str = "9") -> list[LimitStateResult]:
    """The result of each that was stored last, since a wrong clock may have dated one in the future."""
    rows = db.execute("SELECT *, max(rowid) FROM limit_states WHERE day <= ? GROUP BY name", [until_day])
    return list(starmap(LimitStateResult, (row[:-1] for row in rows)))
