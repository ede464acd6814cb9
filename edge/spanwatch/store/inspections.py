"""Inspections and rehabilitations, one of each for an element and a day."""

from datetime import date

from spanwatch.engine.changes import ConditionRecord
from spanwatch.store.connection import Database


def load(db: Database) -> list[ConditionRecord]:
    rows = db.execute("SELECT element, day, rating, scale, sd FROM inspections ORDER BY id")
    return [ConditionRecord(element, date.fromisoformat(day), *rated) for element, day, *rated in rows]


def save(db: Database, changed: list[tuple[ConditionRecord, bool]]) -> None:
    """Store each record that stands, and remove each that does not."""
    for record, stands in changed:
        (_put if stands else _remove)(db, record)


def _put(db: Database, record: ConditionRecord) -> None:
    db.execute(
        """INSERT INTO inspections VALUES (NULL, ?, ?, ?, ?, ?, ?) ON CONFLICT (element, day, kind)
        DO UPDATE SET rating = excluded.rating, scale = excluded.scale, sd = excluded.sd""",
        [record.element, record.day.isoformat(), record.kind, record.rating, record.scale, record.sd],
    )


def _remove(db: Database, record: ConditionRecord) -> None:
    db.execute(
        "DELETE FROM inspections WHERE element = ? AND day = ? AND kind = ?",
        [record.element, record.day.isoformat(), record.kind],
    )
