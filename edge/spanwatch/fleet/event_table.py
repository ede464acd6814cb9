"""The stations' events in the database, where each is stored once, whatever the epochs that bring it."""

import json
from collections.abc import Iterable

from spanwatch.fleet.database import Database, Row
from spanwatch.fleet.histories import History
from spanwatch.fleet.messages import Event
from spanwatch.fleet.record import StationRecord

_FIELDS = 'time, kind, action, subject, severity, text, value, "limit", received'
HISTORIES = f"""(
    SELECT station, epoch, seq, {_FIELDS} FROM events
    UNION ALL
    SELECT r.station, r.epoch, r.seq, {_FIELDS} FROM repeats AS r
    JOIN events AS e ON e.station = r.station AND e.epoch = r.first_epoch AND e.seq = r.seq
) AS histories"""
"""Each history's events, with those that it has repeated, as a table to select from."""
_ASKED = "FROM ({rows}) AS asked JOIN %s ON station = column1 AND epoch = column2 AND seq = column3"


class EventBatch:
    """What each history holds under the numbers of some events, and the rows that a transaction adds."""

    def __init__(self, db: Database, brought: Iterable[tuple[StationRecord, Event]], received: str) -> None:
        self._db, self._received = db, received
        keys = {(record.station, name, e.seq) for record, e in brought for name in {e.epoch, *record.streams}}
        columns = "station, epoch, seq, time, kind, action, subject, severity, epoch"
        rows = db.run_on(f"SELECT {columns} {_ASKED % 'events'}", list(keys))
        self._held: dict[Row, Row] = {row[:3]: row[3:] for row in rows}
        """By station, history and `seq`: what tells the event from others, and then its first history."""
        sql = f"SELECT station, epoch, seq, first_epoch {_ASKED % 'repeats'}"
        for station, name, seq, first in db.run_on(sql, list(keys - self._held.keys())):
            if (station, first, seq) in self._held:
                self._held[station, name, seq] = self._held[station, first, seq]
        self._fresh: list[Row] = []
        self._repeats: list[Row] = []

    def differing(self, record: StationRecord, events: Iterable[Event]) -> set[str]:
        """The histories that have another event under the number of one of these."""
        return {
            name
            for event in events
            for name in record.streams
            if (held := self._held.get((record.station, name, event.seq))) and held[:4] != _marks(event)[:4]
        }

    def has(self, record: StationRecord, history: History, event: Event) -> bool:
        return (record.station, history.name, event.seq) in self._held

    def add(self, record: StationRecord, history: History, event: Event) -> bool:
        """Add an event that this history lacks. Returns whether it is new, and no other had it."""
        key, marks = (record.station, history.name, event.seq), _marks(event)
        others = (self._held.get((record.station, name, event.seq)) for name in record.streams)
        if first := next((held for held in others if held and held[:-1] == marks), None):
            self._repeats.append((*key, first[-1]))
        else:
            rest = event.text, event.value, event.limit, self._received, event.code or ""
            self._fresh.append((*key, *marks, *rest, json.dumps(event.figures or {})))
        self._held[key] = first or (*marks, history.name)
        return not first

    def save(self) -> None:
        self._db.run_on("INSERT INTO events {rows}", self._fresh)
        self._db.run_on("INSERT INTO repeats {rows} ON CONFLICT DO NOTHING", self._repeats)


def count_between(db: Database, station: str, history: History, from_seq: int, before_seq: int) -> int:
    """How many events of a history the fleet has, from one number to before another."""
    sql = f"SELECT count(*) FROM {HISTORIES} WHERE station = ? AND epoch = ? AND seq >= ? AND seq < ?"
    return int(db.run(sql, [station, history.name, from_seq, before_seq])[0][0])


def first_missing_seq(db: Database, station: str, history: History) -> int:
    ((unbroken,),) = db.run(
        f"""SELECT count(*) FROM (
               SELECT seq - row_number() OVER (ORDER BY seq) AS behind FROM {HISTORIES}
               WHERE station = ? AND epoch = ? AND seq >= ?
           ) AS stored WHERE behind = ?""",
        [station, history.name, history.first_seq, history.first_seq - 1],
    )
    return history.first_seq + int(unbroken)


def _marks(event: Event) -> Row:
    return event.time, event.kind, event.action, event.subject, event.severity
