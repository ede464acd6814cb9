"""Old detail gives way to its sums, so the file stops growing and no total changes.

Age is counted in days that have data, so that no wrong clock can age the past.
"""

from sqlite_utils import Database

from spanwatch.store import periods

DAYS_KEPT = {"hour": 90, "day": 1100}
"""Months are kept for ever."""
GAPS_KEPT = 10_000
"""Of each source. Older ones share a row for each day."""


def roll_up(db: Database, source: str) -> None:
    for span, days in DAYS_KEPT.items():
        if oldest := periods.nth_latest_day(db, source, days):
            periods.remove(db, source, span, "", oldest)
    _merge_old_gaps(db, source)


def _merge_old_gaps(db: Database, source: str) -> None:
    oldest = "SELECT start FROM gaps WHERE source = ? ORDER BY start DESC LIMIT 1 OFFSET ?"
    if not (kept := db.execute(oldest, [source, GAPS_KEPT - 1]).fetchone()):
        return
    days = db.execute(
        """SELECT max(start), min(start), max(end), sum(gaps), sum(missing_s), min(bridged) FROM gaps
        WHERE source = ? AND start < ? GROUP BY substr(start, 1, 10) HAVING count(*) > 1""",
        [source, kept[0][:10]],
    )
    for last_start, start, *merged in days.fetchall():
        db.execute("DELETE FROM gaps WHERE source = ? AND start BETWEEN ? AND ?", [source, start, last_start])
        db.execute("INSERT INTO gaps VALUES (?, ?, ?, ?, ?, ?)", [source, start, *merged])
