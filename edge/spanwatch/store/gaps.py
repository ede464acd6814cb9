"""The record of each sensor's gaps."""

from collections.abc import Iterable

from sqlite_utils import Database

from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.engine.cycles.records import Gap

_ROUNDING_NS = 1_000_000  # of the stored times


def save(db: Database, gaps: Iterable[Gap]) -> None:
    db.conn.executemany(
        "REPLACE INTO gaps VALUES (?, ?, ?, ?, ?, ?)",
        [(g.source, iso(g.start_ns), iso(g.end_ns), g.gaps, g.missing_s, g.bridged) for g in gaps],
    )


def close(db: Database, source: str, start_ns: int, end_ns: int, slack_ns: int = 0) -> int | None:
    """Take a stretch of time out of the gaps, and return the change in their number, or None if it had none.

    What is left of a gap is dropped if it is no longer than `slack_ns`.
    A row that several gaps may share loses one of them.
    """
    slack_ns, change = slack_ns + _ROUNDING_NS, 0
    rows = db.execute(
        "SELECT * FROM gaps WHERE source = ? AND start < ? AND end > ?", [source, iso(end_ns), iso(start_ns)]
    ).fetchall()
    for _, start, end, count, missing_s, bridged in rows:
        from_ns, until_ns = from_iso(start), from_iso(end)
        if bridged or count > 1:
            closed_s = (min(until_ns, end_ns) - max(from_ns, start_ns)) / SECOND_NS
            others = Gap(source, from_ns, until_ns, count - 1, max(missing_s - closed_s, 0), bridged)
            left = [others] if others.gaps else []
        else:
            parts = [(a, b) for a, b in ((from_ns, start_ns), (end_ns, until_ns)) if b - a > slack_ns]
            left = [Gap(source, a, b, 1, (b - a) / SECOND_NS, bridged) for a, b in parts]
        db.execute("DELETE FROM gaps WHERE source = ? AND start = ?", [source, start])
        save(db, left)
        change += sum(gap.gaps for gap in left) - count
    return change if rows else None
