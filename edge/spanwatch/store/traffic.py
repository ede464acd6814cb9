"""Each day's census of vehicles, the identities of the latest, and what late ones change of the past."""

from collections.abc import Iterator

from spanwatch.base.times import iso
from spanwatch.config import WIM
from spanwatch.engine.changes import Changes, Identity
from spanwatch.engine.sources.trucks.arrivals import IDENTITIES_KEPT
from spanwatch.store import gaps, periods
from spanwatch.store.connection import Database


def save(db: Database, changes: Changes) -> None:
    db.executemany(
        """INSERT INTO traffic VALUES (?, ?, ?, ?)
        ON CONFLICT (day, measure, key) DO UPDATE SET count = count + excluded.count""",
        [
            (iso(day_ns)[:10], measure, key, count)
            for (day_ns, measure, key), count in changes.traffic.items()
        ],
    )
    for effect, hours in changes.late_hours.items():
        periods.add_late_hours(db, effect, hours)
    for from_ns, until_ns in changes.filled:
        gaps.close(db, WIM, from_ns, until_ns)
    if changes.identities:
        db.executemany("INSERT INTO identities VALUES (NULL, ?, ?)", changes.identities)
        db.execute(
            "DELETE FROM identities WHERE id <= (SELECT max(id) FROM identities) - ?", [IDENTITIES_KEPT]
        )


def identities(db: Database) -> Iterator[Identity]:
    """The identities of the latest vehicles, oldest first."""
    yield from map(Identity._make, db.execute("SELECT digest, time_ns FROM identities ORDER BY id"))
