"""Which stretches of which logs a database already holds."""

from sqlite_utils import Database

from spanwatch.station.changes import LogSpan


def load(db: Database) -> list[LogSpan]:
    return [LogSpan(*row) for row in db.execute("SELECT * FROM logs")]


def save(db: Database, spans: list[LogSpan]) -> None:
    rows = [(span.source, span.first_ns, span.last_ns, span.first_value, span.file) for span in spans]
    db.conn.executemany("INSERT OR IGNORE INTO logs VALUES (?, ?, ?, ?, ?)", rows)
