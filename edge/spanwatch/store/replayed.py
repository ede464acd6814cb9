"""What a replay compares its logs with: the stretches of logs, and the digests, that a database holds."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple
from itertools import starmap

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.engine.changes import LogSpan
from spanwatch.engine.stream.digests import Digest
from spanwatch.store.connection import Database

_COLUMNS = "source, lane, first_ns, last_ns, first_index, count, sum_a, sum_b"


def load(db: Database) -> list[LogSpan]:
    """The stretches of logs that have been replayed. Of two that start together, the longer comes last."""
    return [LogSpan(*row) for row in db.execute("SELECT * FROM logs ORDER BY last_ns")]


def save(db: Database, spans: list[LogSpan]) -> None:
    db.executemany("INSERT OR IGNORE INTO logs VALUES (?, ?, ?, ?, ?, ?)", map(astuple, spans))


def digests(db: Database, source: str, lane: str) -> Iterator[Digest]:
    """A source's or a lane's digests of every span, oldest first."""
    rows = db.execute(
        f"SELECT {_COLUMNS} FROM digests WHERE source = ? AND lane = ? ORDER BY first_ns", [source, lane]
    )
    return starmap(Digest, rows)


def late_digests(db: Database, source: str) -> Iterator[Digest]:
    """The digests of a channel's samples that have filled holes, oldest first."""
    rows = db.execute(f"SELECT {_COLUMNS} FROM digests WHERE source = ? AND lane != '' ORDER BY 3", [source])
    return starmap(Digest, rows)


def digests_between(db: Database, source: str, start_ns: int, end_ns: int) -> list[Digest]:
    """A channel's digests, late ones too, that reach into this time."""
    query = f"""SELECT {_COLUMNS} FROM digests
        WHERE span = ? AND first_ns > ? AND first_ns < ? AND source = ? AND last_ns >= ?"""
    return [
        Digest(*row)
        for span, length_ns in (("day", DAY_NS), ("hour", HOUR_NS), ("minute", 60 * SECOND_NS))
        for row in db.execute(query, [span, start_ns - length_ns, end_ns, source, start_ns])
    ]


def add_digests(db: Database, span: str, new: Iterable[Digest]) -> None:
    """Store digests. Those with the same first time, as of vehicles that came one by one, share a row."""
    db.executemany(
        """INSERT INTO digests VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (span, first_ns, source, lane) DO UPDATE SET
            last_ns = max(last_ns, excluded.last_ns), count = count + excluded.count,
            sum_a = sum_a + excluded.sum_a, sum_b = sum_b + excluded.sum_b""",
        (
            (span, d.first_ns, d.source, d.lane, d.last_ns, d.first_index, d.count, d.sum_a, d.sum_b)
            for d in new
        ),
    )
