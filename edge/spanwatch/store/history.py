"""Questions about the stored past. None changes it, and each looks only at what came `before` a UTC time."""

from typing import Any

import numpy as np
from sqlite_utils import Database

from spanwatch.base.arrays import Floats
from spanwatch.base.times import from_iso
from spanwatch.engine.alerts import Event
from spanwatch.store.events import event_of

Row = dict[str, Any]

_MIDNIGHT = "day || 'T00:00:00.000Z'"


def latest_starts(db: Database, source: str, span: str, before: str, most: int) -> list[str]:
    """Of the periods that have samples, newest first."""
    rows = db.execute(
        """SELECT DISTINCT start FROM periods WHERE source = ? AND span = ? AND start < ? AND samples
        ORDER BY start DESC LIMIT ?""",
        [source, span, before, most],
    )
    return [start for (start,) in rows]


def sampled(db: Database, source: str, span: str, since: str, before: str) -> tuple[int, float]:
    """The samples in these periods, and their seconds."""
    samples, seconds = db.execute(
        """SELECT total(samples), total(sampled_s) FROM periods
        WHERE source = ? AND span = ? AND start >= ? AND start < ?""",
        [source, span, since, before],
    ).fetchone()
    return int(samples), seconds


def residue(db: Database, source: str, span: str, start: str) -> tuple[int, Floats | None, str, float] | None:
    """At the end of a period: the generation, its turning points if kept, its settings and correction."""
    row = db.execute(
        """SELECT generation, residue, settings, correction
        FROM periods JOIN sources USING (source, generation)
        WHERE source = ? AND span = ? AND start = ? ORDER BY generation DESC""",
        [source, span, start],
    ).fetchone()
    return row and (row[0], None if row[1] is None else np.frombuffer(row[1], "<f8"), row[2], row[3])


def gap_across(db: Database, source: str, time: str) -> int | None:
    """When the gap began that has lasted until this time."""
    latest = "SELECT start, end FROM gaps WHERE source = ? AND start < ? ORDER BY start DESC LIMIT 1"
    row = db.execute(latest, [source, time]).fetchone()
    return from_iso(row[0]) if row and row[1] >= time else None


def gap_count(db: Database, source: str, before: str) -> int:
    return int(
        db.execute("SELECT total(gaps) FROM gaps WHERE source = ? AND end < ?", [source, before]).fetchone()[
            0
        ]
    )


def longest_gaps(db: Database, before: str, most: int) -> list[Row]:
    """Sensors that had the same gap share a row."""
    return list(
        db.query(
            """SELECT json_group_array(source) AS sources, start, end, max(missing_s) AS missing_s FROM gaps
            WHERE end < ? GROUP BY substr(start, 1, 19), substr(end, 1, 19) ORDER BY 4 DESC, 2 LIMIT ?""",
            [before, most],
        )
    )


def ratings(db: Database, detail: str, before: str) -> list[Row]:
    """Those with a β, oldest first."""
    return list(
        db.query(
            f"""SELECT day, time, curve, stress_factor, beta, provisional FROM ratings
            WHERE detail = ? AND {_MIDNIGHT} < ? AND beta IS NOT NULL ORDER BY day""",
            [detail, before],
        )
    )


def events(db: Database, before: str) -> list[Event]:
    """In their order. The β that is judged at midnight belongs to the day that ends."""
    rows = db.execute(
        """SELECT * FROM events
        WHERE time < :before OR time = :before AND kind = 'beta' AND action != 'acknowledged' ORDER BY seq""",
        {"before": before},
    )
    return list(map(event_of, rows))


def has_all_events(db: Database) -> bool:
    return bool(db.execute("SELECT count(*) = coalesce(max(seq), 0) FROM events").fetchone()[0])


def largest_traces(db: Database, before: str) -> list[Row]:
    """Largest first, with the `correction` of their scale, and without those of faults or excluded hours."""
    return list(
        db.query(
            """SELECT id, source, time, correction, correction * range_mpa AS range_mpa FROM (
                SELECT id, source, time, range_mpa, (
                    SELECT correction FROM sources
                    WHERE source = traces.source AND coalesce(after, '') <= time ORDER BY generation DESC
                ) AS correction FROM traces WHERE reason != 'sensor_fault' AND time < ? AND NOT EXISTS (
                    SELECT 1 FROM periods WHERE source = traces.source AND span = 'excluded'
                    AND start = substr(time, 1, 13) || ':00:00.000Z'
                )
            ) ORDER BY 5 DESC, time""",
            [before],
        )
    )


def census(db: Database, before: str) -> list[tuple[str, str, int]]:
    totals = f"SELECT measure, key, sum(count) FROM traffic WHERE {_MIDNIGHT} < ? GROUP BY 1, 2"
    return db.execute(totals, [before]).fetchall()


def daily(db: Database, measure: str, key: str, before: str) -> dict[int, float]:
    rows = db.execute(
        f"SELECT {_MIDNIGHT}, count FROM traffic WHERE measure = ? AND key = ? AND {_MIDNIGHT} < ?",
        [measure, key, before],
    )
    return {from_iso(day): count for day, count in rows}
