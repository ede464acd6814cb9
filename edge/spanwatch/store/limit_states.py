"""Each day's result of each limit state."""

import json
from typing import Any

from sqlite_utils import Database

from spanwatch.base.times import iso
from spanwatch.engine.changes import LimitStateResult


def save(db: Database, solved: list[LimitStateResult]) -> None:
    for one in solved:
        row = [one.name, one.result["time"][:10], one.definition, one.inputs, json.dumps(one.result)]
        db.execute("REPLACE INTO limit_states VALUES (?, ?, ?, ?, ?)", row)


def latest(db: Database, until_day: str = "9") -> list[LimitStateResult]:
    """As they were stored, since a clock that was wrong may have dated one in the future."""
    rows = db.execute(
        "SELECT name, definition, inputs, result, max(rowid) FROM limit_states WHERE day <= ? GROUP BY name",
        [until_day],
    )
    return [
        LimitStateResult(name, definition, inputs, json.loads(result))
        for name, definition, inputs, result, _ in rows
    ]


def as_of(db: Database, at_ns: int) -> dict[str, dict[str, Any]]:
    """The status's `limit_states`, as they were reported up to the day that ends at this time."""
    return {one.name: one.result for one in latest(db, iso(at_ns - 10**6)[:10])}
