"""Which stretches of which logs a database already holds."""

from dataclasses import astuple

from sqlite_utils import Database

from spanwatch.station.changes import LogSpan


def load(db: Database) -> list[LogSpan]:
    """Of two that start together, the longer comes last."""
    return [LogSpan(*row) for row in db.execute("SELECT * FROM logs ORDER BY last_ns")]


def save(db: Database, spans: list[LogSpan]) -> None:
    db.conn.executemany("INSERT OR IGNORE INTO logs VALUES (?, ?, ?, ?, ?, ?)", map(astuple, spans))
