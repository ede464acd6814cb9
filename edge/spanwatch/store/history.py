"""Questions about the stored past. None changes it, and each looks only at what came `before` a UTC time."""

import json
from dataclasses import dataclass

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import from_iso
from spanwatch.engine.alerts import SENSOR_FAULT, Event
from spanwatch.engine.monitors.beta import BETA
from spanwatch.store.connection import Database
from spanwatch.store.events import event_of

_MIDNIGHT = "day || 'T00:00:00.000Z'"


@dataclass(frozen=True, slots=True)
class Residue:
    """The turning points that were still open when a period ended, if they are kept."""

    generation: int
    turning_points: Floats | None
    gate_mpa: float | None = None
    """The gate of that generation, which only a gauge has."""
    correction: float = 1.0


@dataclass(frozen=True, slots=True)
class SharedGap:
    """A gap, with all the sensors that had it."""

    sensors: list[str]
    start: str
    end: str
    missing_s: float


@dataclass(frozen=True, slots=True)
class DailyBeta:
    """A detail's β as the station reported it on one day, and the settings that it was for."""

    day: str
    time_ns: int
    curve: str
    stress_factor: float
    beta: float


@dataclass(frozen=True, slots=True)
class TraceRange:
    """A stored trace's range, which includes the `correction` of its gauge's scale."""

    id: int
    source: str
    time: str
    correction: float
    range_mpa: float


def latest_starts(db: Database, source: str, span: str, before: str, most: int) -> list[str]:
    """The starts of the latest periods that have samples, newest first."""
    rows = db.execute(
        """SELECT DISTINCT start FROM periods WHERE source = ? AND span = ? AND start < ? AND samples
        ORDER BY start DESC LIMIT ?""",
        [source, span, before, most],
    )
    return [start for (start,) in rows]


def sampled(db: Database, source: str, span: str, since: str, before: str) -> tuple[int, float]:
    """The number of samples in these periods, and the seconds that they cover."""
    samples, seconds = db.execute(
        """SELECT total(samples), total(sampled_s) FROM periods
        WHERE source = ? AND span = ? AND start >= ? AND start < ?""",
        [source, span, since, before],
    ).fetchone()
    return int(samples), seconds


def residue(db: Database, source: str, span: str, start: str) -> Residue | None:
    """The rainflow residue at the end of the period with this start, if that period is stored."""
    for generation, points, settings, correction in db.execute(
        """SELECT generation, residue, settings, correction
        FROM periods JOIN sources USING (source, generation)
        WHERE source = ? AND span = ? AND start = ? ORDER BY generation DESC LIMIT 1""",
        [source, span, start],
    ):
        turning_points = None if points is None else np.frombuffer(points, "<f8")
        return Residue(generation, turning_points, json.loads(settings).get("gate_mpa"), correction)
    return None


def gap_across(db: Database, source: str, time: str) -> int | None:
    """The start in ns of the gap that lasts until this time, if there is one."""
    latest = "SELECT start, end FROM gaps WHERE source = ? AND start < ? ORDER BY start DESC LIMIT 1"
    row = db.execute(latest, [source, time]).fetchone()
    return from_iso(row[0]) if row and row[1] >= time else None


def gap_count(db: Database, source: str, before: str) -> int:
    row = db.execute("SELECT total(gaps) FROM gaps WHERE source = ? AND end < ?", [source, before]).fetchone()
    return int(row[0])


def longest_gaps(db: Database, before: str, most: int) -> list[SharedGap]:
    """The gaps in which the most time is missing, longest first."""
    rows = db.execute(
        """SELECT json_group_array(source), start, end, max(missing_s) FROM gaps
        WHERE end < ? GROUP BY substr(start, 1, 19), substr(end, 1, 19) ORDER BY 4 DESC, 2 LIMIT ?""",
        [before, most],
    )
    return [SharedGap(sorted(json.loads(sensors)), *rest) for sensors, *rest in rows]


def daily_betas(db: Database, detail: str, before: str) -> list[DailyBeta]:
    """A detail's β on each day that had one, oldest first."""
    rows = db.execute(
        f"""SELECT day, time, curve, stress_factor, beta FROM ratings
        WHERE detail = ? AND {_MIDNIGHT} < ? AND beta IS NOT NULL ORDER BY day""",
        [detail, before],
    )
    return [DailyBeta(day, from_iso(time), *rest) for day, time, *rest in rows]


def events(db: Database, before: str) -> list[Event]:
    """The events in their order. A β that is judged at midnight belongs to the day that ends."""
    rows = db.execute(
        """SELECT * FROM events
        WHERE time < :before OR time = :before AND kind = :beta AND action != 'acknowledged' ORDER BY seq""",
        {"before": before, "beta": BETA.name},
    )
    return list(map(event_of, rows))


def has_all_events(db: Database) -> bool:
    """Whether no event has been dropped for its age."""
    return bool(db.execute("SELECT count(*) = coalesce(max(seq), 0) FROM events").fetchone()[0])


def largest_traces(db: Database, before: str) -> list[TraceRange]:
    """The traces by their range, largest first, without those of faults or of excluded hours."""
    rows = db.execute(
        """SELECT id, source, time, correction, correction * range_mpa FROM (
            SELECT id, source, time, range_mpa, (
                SELECT correction FROM sources
                WHERE source = traces.source AND coalesce(after, '') <= time ORDER BY generation DESC
            ) AS correction FROM traces WHERE reason != ? AND time < ? AND NOT EXISTS (
                SELECT 1 FROM periods WHERE source = traces.source AND span = 'excluded'
                AND start = substr(time, 1, 13) || ':00:00.000Z'
            )
        ) ORDER BY 5 DESC, time""",
        [SENSOR_FAULT.name, before],
    )
    return [TraceRange(*row) for row in rows]


def census(db: Database, before: str) -> list[tuple[str, str, int]]:
    """The measure, key and count of each of the vehicles' totals."""
    totals = f"SELECT measure, key, sum(count) FROM traffic WHERE {_MIDNIGHT} < ? GROUP BY 1, 2"
    return db.execute(totals, [before]).fetchall()


def daily(db: Database, measure: str, key: str, before: str) -> dict[int, float]:
    """One count of the vehicles, by the start of each day in ns."""
    rows = db.execute(
        f"SELECT {_MIDNIGHT}, count FROM traffic WHERE measure = ? AND key = ? AND {_MIDNIGHT} < ?",
        [measure, key, before],
    )
    return {from_iso(day): count for day, count in rows}
