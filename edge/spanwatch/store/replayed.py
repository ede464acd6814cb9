"""What a replay compares its logs with: the stretches of logs, and the digests, that a database holds."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple
from itertools import starmap

from sqlite_utils import Database

from spanwatch.engine.changes import LogSpan
from spanwatch.engine.stream.digests import Digest


def load(db: Database) -> list[LogSpan]:
    """The stretches of logs that have been replayed. Of two that start together, the longer comes last."""
    return [LogSpan(*row) for row in db.execute("SELECT * FROM logs ORDER BY last_ns")]


def save(db: Database, spans: list[LogSpan]) -> None:
    db.conn.executemany("INSERT OR IGNORE INTO logs VALUES (?, ?, ?, ?, ?, ?)", map(astuple, spans))


def digests(db: Database, source: str, lane: str) -> Iterator[Digest]:
    """A source's or a lane's digests of every span, oldest first."""
    rows = db.execute(
        """SELECT source, lane, first_ns, last_ns, first_index, count, sum_a, sum_b FROM digests
        WHERE source = ? AND lane = ? ORDER BY first_ns""",
        [source, lane],
    )
    return starmap(Digest, rows)


def add_digests(db: Database, span: str, new: Iterable[Digest]) -> None:
    """Store digests. Those with the same first time, as of vehicles that came one by one, share a row."""
    db.conn.executemany(
        """INSERT INTO digests VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (span, first_ns, source, lane) DO UPDATE SET
            last_ns = max(last_ns, excluded.last_ns), count = count + excluded.count,
            sum_a = sum_a + excluded.sum_a, sum_b = sum_b + excluded.sum_b""",
        (
            (span, d.first_ns, d.source, d.lane, d.last_ns, d.first_index, d.count, d.sum_a, d.sum_b)
            for d in new
        ),
    )
