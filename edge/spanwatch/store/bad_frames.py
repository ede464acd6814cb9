"""Frames that could not be counted: their number, and the latest of them."""

from spanwatch.base.times import iso
from spanwatch.store.connection import Database

_FRAMES_KEPT = 100
_BYTES_KEPT = 4096


class BadFrames:
    """The bad frames that have come since the last commit."""

    def __init__(self) -> None:
        self.count = 0
        self.last_reason = ""
        self._rows: list[tuple[str, str, int, bytes]] = []

    def add(self, received_ns: int, reason: str, payload: bytes) -> None:
        if self._rows and reason == self.last_reason:  # a gauge that stays broken must not wear out flash
            self._rows.pop()
        self.count, self.last_reason = self.count + 1, reason
        self._rows.append((iso(received_ns), reason, len(payload), payload[:_BYTES_KEPT]))
        del self._rows[:-_FRAMES_KEPT]

    def save(self, db: Database) -> None:
        if self.count:
            db.executemany("INSERT INTO bad_frames VALUES (NULL, ?, ?, ?, ?)", self._rows)
            db.execute(
                "DELETE FROM bad_frames WHERE id <= (SELECT max(id) FROM bad_frames) - ?", [_FRAMES_KEPT]
            )
            db.execute("UPDATE station SET bad_frames = bad_frames + ?", [self.count])


def total(db: Database) -> int:
    """The number of bad frames over all time."""
    return int(db.execute("SELECT bad_frames FROM station").fetchone()[0])


def last_reason(db: Database) -> str | None:
    row = db.execute("SELECT reason FROM bad_frames ORDER BY id DESC LIMIT 1").fetchone()
    return str(row[0]) if row else None
