"""Each day's result of each limit state."""

from dataclasses import astuple
from itertools import starmap

from spanwatch.engine.changes import LimitStateResult
from spanwatch.store.connection import Database


def save(db: Database, results: list[LimitStateResult]) -> None:
    db.executemany("REPLACE INTO limit_states VALUES (?, ?, ?, ?, ?)", map(astuple, results))


def latest(db: Database, until_day: str = "9") -> list[LimitStateResult]:
    """Each limit state's result that was stored last. Its date may be wrong, so that does not decide."""
    rows = db.execute("SELECT *, max(rowid) FROM limit_states WHERE day <= ? GROUP BY name", [until_day])
    return list(starmap(LimitStateResult, (row[:-1] for row in rows)))
