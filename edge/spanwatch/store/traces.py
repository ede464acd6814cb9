"""Raw samples around structural changes, overstresses, faults and the largest events, within a quota."""

from dataclasses import dataclass

import numpy as np

from spanwatch.base.times import from_iso, iso
from spanwatch.engine.cycles.records import Trace
from spanwatch.engine.sources.strain.tracing import LARGEST_KEPT, STEP
from spanwatch.store.connection import Database

_FAULTS_KEPT = 20  # of each source
_SAMPLE = np.dtype("<f4")


@dataclass(frozen=True, slots=True)
class TraceSummary:
    """A stored trace without its samples."""

    id: int
    channel: str
    reason: str
    time: str
    range_mpa: float
    samples: int


def save(db: Database, traces: list[Trace], quota_mb: float) -> None:
    for t in traces:
        if not len(t.raw):
            db.execute(
                "UPDATE OR IGNORE traces SET reason = ? WHERE source = ? AND reason = ? AND time = ?",
                [t.reason, t.source, STEP, iso(t.time_ns)],
            )
            continue
        with np.errstate(over="ignore"):  # a logger's code for no value may not fit
            raw = t.raw.astype(_SAMPLE).tobytes()
        db.execute(
            """INSERT INTO traces VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (source, reason, time)
            DO UPDATE SET range_mpa = excluded.range_mpa, start_ns = excluded.start_ns, raw = excluded.raw
            WHERE length(excluded.raw) >= length(raw)""",
            [t.source, t.reason, iso(t.time_ns), t.range_mpa, t.start_ns, t.rate_hz, t.mpa_per_raw, raw],
        )
    for source in {trace.source for trace in traces}:
        for reason, order, kept in (
            ("largest", "range_mpa", LARGEST_KEPT),
            ("sensor_fault", "id", _FAULTS_KEPT),
            (STEP, "id", _FAULTS_KEPT),
        ):
            ranked = f"SELECT id FROM traces WHERE source = ? AND reason = ? ORDER BY {order} DESC"
            db.execute(f"DELETE FROM traces WHERE id IN ({ranked} LIMIT -1 OFFSET ?)", [source, reason, kept])
    if traces:
        # Structural changes stay longest, then the latest overstresses, the largest events, and the rest.
        db.execute(
            """DELETE FROM traces WHERE id IN (SELECT id FROM (
                SELECT id, sum(length(raw)) OVER (
                    ORDER BY reason != 'structural_change', reason != 'overstress', reason != 'largest',
                    CASE reason WHEN 'largest' THEN range_mpa END DESC, id DESC) AS bytes
                FROM traces
            ) WHERE bytes > ?)""",
            [quota_mb * 1e6],
        )


def largest_mpa(db: Database, source: str) -> list[float]:
    """The ranges of a source's largest events whose traces are kept."""
    rows = db.execute("SELECT range_mpa FROM traces WHERE source = ? AND reason = 'largest'", [source])
    return [range_mpa for (range_mpa,) in rows]


def forget_largest(db: Database, source: str, since: str, before: str) -> None:
    db.execute(
        "DELETE FROM traces WHERE source = ? AND reason = 'largest' AND time >= ? AND time < ?",
        [source, since, before],
    )


def listing(db: Database) -> list[TraceSummary]:
    """Every trace, oldest first."""
    columns = f"id, source, reason, time, range_mpa, length(raw) / {_SAMPLE.itemsize}"
    return [TraceSummary(*row) for row in db.execute(f"SELECT {columns} FROM traces ORDER BY time, id")]


def number_at(db: Database, source: str, time_ns: int) -> int | None:
    """The number of the source's trace that holds this time nearest to its own, if one is stored."""
    rows = db.execute(
        f"""SELECT id, time FROM traces WHERE source = :source AND (time = :time OR
            :ns BETWEEN start_ns AND start_ns + 1e9 * length(raw) / {_SAMPLE.itemsize} / rate_hz)
            ORDER BY length(raw) DESC""",
        {"source": source, "time": iso(time_ns), "ns": time_ns},
    )
    apart_ns: dict[int, int] = {number: abs(from_iso(time) - time_ns) for number, time in rows}
    return min(apart_ns, key=apart_ns.__getitem__, default=None)


def read(db: Database, trace_id: int) -> Trace | None:
    for _, source, reason, time, range_mpa, start_ns, rate_hz, mpa_per_raw, raw in db.execute(
        "SELECT * FROM traces WHERE id = ?", [trace_id]
    ):
        samples = np.frombuffer(raw, _SAMPLE).astype(np.float64)
        return Trace(source, reason, from_iso(time), range_mpa, start_ns, rate_hz, mpa_per_raw, samples)
    return None
