"""Inspections and rehabilitations, one of each for an element and a day."""

from datetime import date

from sqlite_utils import Database

from spanwatch.engine.changes import ConditionRecord


def load(db: Database) -> list[ConditionRecord]:
    rows = db.execute("SELECT element, day, rating, scale, sd FROM inspections ORDER BY id")
    return [ConditionRecord(element, date.fromisoformat(day), *rated) for element, day, *rated in rows]


def put(db: Database, visit: ConditionRecord) -> None:
    db.execute(
        """INSERT INTO inspections VALUES (NULL, ?, ?, ?, ?, ?, ?) ON CONFLICT (element, day, kind)
        DO UPDATE SET rating = excluded.rating, scale = excluded.scale, sd = excluded.sd""",
        [visit.element, visit.day.isoformat(), visit.kind, visit.rating, visit.scale, visit.sd],
    )


def remove(db: Database, visit: ConditionRecord) -> None:
    db.execute(
        "DELETE FROM inspections WHERE element = ? AND day = ? AND kind = ?",
        [visit.element, visit.day.isoformat(), visit.kind],
    )
