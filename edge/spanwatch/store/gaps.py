"""The record of each sensor's gaps."""

from collections.abc import Iterable
from dataclasses import replace

from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.engine.cycles.records import Gap
from spanwatch.store.connection import Database

_ROUNDING_NS = 1_000_000  # of the stored times


def save(db: Database, gaps: Iterable[Gap]) -> None:
    """Store gaps. One that begins with a stored one is a later state of it."""
    db.executemany("REPLACE INTO gaps VALUES (?, ?, ?, ?, ?, ?)", map(_row, gaps))


def add(db: Database, gaps: Iterable[Gap]) -> None:
    """Store gaps of the past. One that begins with a stored one shares its row."""
    db.executemany(
        """INSERT INTO gaps VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (source, start) DO UPDATE SET
        end = max(end, excluded.end), gaps = gaps + excluded.gaps,
        missing_s = missing_s + excluded.missing_s""",
        map(_row, {gap.start_ns: gap for gap in gaps}.values()),
    )


def close(db: Database, source: str, start_ns: int, end_ns: int, slack_ns: int = 0) -> int | None:
    """Take a time out of the unbridged gaps, and return the change in their number, if it had any.

    What is left of a gap is dropped if it is no longer than `slack_ns`.
    """
    found, change = _overlapping(db, source, start_ns, end_ns, bridged=False), 0
    for gap in found:
        if gap.gaps > 1:
            change += _take_one(db, gap, start_ns, end_ns)
            continue
        parts = (gap.start_ns, start_ns), (end_ns, gap.end_ns)
        left = [
            Gap(source, a, b, 1, (b - a) / SECOND_NS, False)
            for a, b in parts
            if b - a > slack_ns + _ROUNDING_NS
        ]
        _remove(db, gap)
        save(db, left)
        change += len(left) - 1
    return change if found else None


def close_bridged(db: Database, source: str, start_ns: int, end_ns: int) -> int | None:
    """Take one bridged gap out of its row, and return the change in their number, if it had a row."""
    found = _overlapping(db, source, start_ns, end_ns, bridged=True)
    shortest = min(found, key=lambda gap: gap.end_ns - gap.start_ns, default=None)
    return _take_one(db, shortest, start_ns, end_ns) if shortest else None


def _take_one(db: Database, shared: Gap, start_ns: int, end_ns: int) -> int:
    _remove(db, shared)
    missing_s = max(shared.missing_s - (end_ns - start_ns) / SECOND_NS, 0)
    save(db, [replace(shared, gaps=shared.gaps - 1, missing_s=missing_s)] if shared.gaps > 1 else [])
    return -1


def _overlapping(db: Database, source: str, start_ns: int, end_ns: int, *, bridged: bool) -> list[Gap]:
    rows = db.execute(
        """SELECT start, end, gaps, missing_s FROM gaps
        WHERE source = ? AND start < ? AND end > ? AND bridged = ?""",
        [source, iso(end_ns), iso(start_ns), bridged],
    )
    return [
        Gap(source, from_iso(start), from_iso(end), gaps, missing_s, bridged)
        for start, end, gaps, missing_s in rows
    ]


def _remove(db: Database, gap: Gap) -> None:
    db.execute("DELETE FROM gaps WHERE source = ? AND start = ?", [gap.source, iso(gap.start_ns)])


def _row(gap: Gap) -> tuple[str, str, str, int, float, bool]:
    return gap.source, iso(gap.start_ns), iso(gap.end_ns), gap.gaps, gap.missing_s, gap.bridged
