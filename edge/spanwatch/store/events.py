"""Events, open alerts, and how far the upstream broker has taken them."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from spanwatch.base.times import from_iso, iso
from spanwatch.engine.alerts import OVERSTRESS, AlertKey, Event, SavedAlerts
from spanwatch.store.connection import Database

EVENTS_KEPT = 100_000
"""The number of latest events that are kept, delivered or not, besides those that alerts still need."""

_LATEST = "SELECT max(seq) FROM events WHERE {} GROUP BY kind, subject, action, severity"


def save(db: Database, events: list[Event]) -> None:
    for e in events:
        row = [e.seq, iso(e.time_ns), e.kind, e.action, e.subject, e.severity, e.text, e.value, e.limit]
        db.execute(
            "INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [*row, e.code, json.dumps(e.figures)],
        )
        if e.action == "cleared":
            db.execute("DELETE FROM alerts WHERE kind = ? AND subject = ?", [e.kind, e.subject])
        elif e.action == "acknowledged":
            db.execute(
                "UPDATE alerts SET acknowledged = 1 WHERE kind = ? AND subject = ?", [e.kind, e.subject]
            )
        else:
            db.execute("REPLACE INTO alerts VALUES (?, ?, ?, 0)", [e.kind, e.subject, e.seq])
    if events and (oldest := events[-1].seq - EVENTS_KEPT) > 0:
        # An overstress may be seen to at any later time.
        needed = _LATEST.format("kind = :overstress OR action = 'acknowledged'")
        db.execute(
            f"DELETE FROM events WHERE seq <= :oldest AND seq NOT IN (SELECT seq FROM alerts UNION {needed})",
            {"oldest": oldest, "overstress": OVERSTRESS.name},
        )


def save_raised(db: Database, raised_ns: Mapping[AlertKey, int]) -> None:
    db.executemany("REPLACE INTO raised VALUES (?, ?, ?)", [(*key, iso(ns)) for key, ns in raised_ns.items()])


def load_alerts(db: Database) -> SavedAlerts:
    raised = db.execute("SELECT kind, subject, time FROM raised")
    latest = db.execute(f"SELECT * FROM events WHERE seq IN ({_LATEST.format('true')}) ORDER BY seq")
    return SavedAlerts(
        list(map(event_of, latest)),
        {(kind, subject): from_iso(time) for kind, subject, time in raised},
        last_seq(db),
    )


def after(db: Database, seq: int, most: int) -> list[Event]:
    """Up to `most` events that follow number `seq`, oldest first."""
    return [
        event_of(row)
        for row in db.execute("SELECT * FROM events WHERE seq > ? ORDER BY seq LIMIT ?", [seq, most])
    ]


def last_seq(db: Database) -> int:
    return int(db.execute("SELECT coalesce(max(seq), 0) FROM events").fetchone()[0])


def epoch(db: Database) -> str:
    return str(db.execute("SELECT epoch FROM station").fetchone()[0])


def delivered_seq(db: Database) -> int:
    return int(db.execute("SELECT delivered_seq FROM station").fetchone()[0])


def mark_delivered(db: Database, seq: int) -> None:
    db.execute("UPDATE station SET delivered_seq = ? WHERE delivered_seq != ?", [seq, seq])


def event_of(row: Sequence[Any]) -> Event:
    """The event in a row of the table."""
    seq, time, kind, action, subject, severity, text, value, limit, code, figures = row
    return Event(
        seq, from_iso(time), kind, action, subject, severity, text, value, limit, code, json.loads(figures)
    )
