"""Storing the engine's changes, and loading them again."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np
from sqlite_utils import Database

from spanwatch.fatigue.histogram import Histogram
from spanwatch.station.changes import Changes, Checkpoint, Hour, Saved, SavedSource, Tally
from spanwatch.station.history import SCATTER_DAYS
from spanwatch.station.times import DAY_NS, from_iso, iso, month_start_ns
from spanwatch.store import events

# Counted in days that have data, so that no wrong clock can age the past. Months are kept for ever.
_DAYS_KEPT = {"hour": 90, "day": 1100}


def save(db: Database, changes: Changes) -> None:
    """Call this inside a transaction."""
    for new in changes.generations:
        after = None if new.after_ns is None else iso(new.after_ns)
        row = [new.source, new.generation, new.kind, new.unit, new.settings, new.reason, after]
        db.execute("INSERT INTO sources VALUES (?, ?, ?, ?, ?, ?, ?)", row)
    for hour in changes.hours:
        _add_hour(db, hour)
    for source in {hour.source for hour in changes.hours}:
        db.execute("DELETE FROM journal WHERE source = ?", [source])
        _drop_old_periods(db, source)
    for checkpoint in changes.checkpoints:
        db.execute(
            "INSERT INTO checkpoints VALUES (?, ?) ON CONFLICT (source) DO UPDATE SET state = excluded.state",
            [checkpoint.source, checkpoint.state],
        )
        # Appending touches one page, where updating bins in place would touch many and wear out flash.
        db.conn.executemany(
            "INSERT INTO journal VALUES (NULL, ?, ?, ?, ?)", _rows(checkpoint.source, checkpoint.bins)
        )
    db.conn.executemany(
        "REPLACE INTO gaps VALUES (?, ?, ?, ?, ?, ?)",
        [(g.source, iso(g.start_ns), iso(g.end_ns), g.gaps, g.missing_s, g.bridged) for g in changes.gaps],
    )
    for r in changes.ratings:
        day = iso(r.time_ns - 1000)[:10]  # midnight ends a day
        figures = [r.damage, r.damage_to_date, r.beta, r.provisional, r.years_to_target]
        row = [r.detail, day, iso(r.time_ns), r.curve, r.stress_factor, *figures]
        db.execute("REPLACE INTO ratings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
    events.save(db, changes.events)


def load(db: Database) -> Saved:
    """The periods are read as they are used, so keep the database open until the engine is built."""
    sources = {}
    for source, state in db.execute("SELECT source, state FROM checkpoints").fetchall():
        latest = (
            "SELECT bin, cycles, range_sum, max(id) FROM journal WHERE source = ? GROUP BY bin ORDER BY bin"
        )
        open_bins = _histogram(db.execute(latest, [source]).fetchall(), 0.0)
        since = _nth_latest_day(db, source, SCATTER_DAYS + 1) or ""
        months, days = _periods(db, source, "month", ""), _periods(db, source, "day", since)
        sources[source] = SavedSource(Checkpoint(source, state, open_bins), months, days)
    return Saved(sources, events.open_alerts(db), events.last_seq(db))


def _add_hour(db: Database, hour: Hour) -> None:
    tally, day_ns = hour.tally, hour.start_ns - hour.start_ns % DAY_NS
    figures = [
        tally.samples,
        tally.sampled_s,
        tally.quiet_s,
        tally.gaps,
        tally.pauses,
        tally.histogram.max_range,
    ]
    for span, start_ns in (("hour", hour.start_ns), ("day", day_ns), ("month", month_start_ns(day_ns))):
        key = [hour.source, span, iso(start_ns), hour.generation]
        db.execute(
            """INSERT INTO periods VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT (source, span, start, generation) DO UPDATE SET
                samples = samples + excluded.samples, sampled_s = sampled_s + excluded.sampled_s,
                quiet_s = quiet_s + excluded.quiet_s, gaps = gaps + excluded.gaps,
                pauses = pauses + excluded.pauses, max_range = max(max_range, excluded.max_range)""",
            key + figures,
        )
        find = "SELECT id FROM periods WHERE source = ? AND span = ? AND start = ? AND generation = ?"
        db.conn.executemany(
            """INSERT INTO bins VALUES (?, ?, ?, ?) ON CONFLICT (period_id, bin) DO UPDATE SET
                cycles = cycles + excluded.cycles, range_sum = range_sum + excluded.range_sum""",
            _rows(db.execute(find, key).fetchone()[0], tally.histogram),
        )


def _drop_old_periods(db: Database, source: str) -> None:
    """Their contents stay in the longer periods, so no total changes."""
    for span, days in _DAYS_KEPT.items():
        if oldest := _nth_latest_day(db, source, days):
            db.execute(
                "DELETE FROM periods WHERE source = ? AND span = ? AND start < ?", [source, span, oldest]
            )


def _nth_latest_day(db: Database, source: str, n: int) -> str | None:
    days = "SELECT DISTINCT start FROM periods WHERE source = ? AND span = 'day' ORDER BY start DESC"
    row = db.execute(f"{days} LIMIT 1 OFFSET ?", [source, n - 1]).fetchone()
    return str(row[0]) if row else None


def _periods(db: Database, source: str, span: str, since: str) -> Iterator[tuple[int, Tally]]:
    periods = db.execute(
        """SELECT id, start, max_range, samples, sampled_s, quiet_s, gaps, pauses FROM periods
        WHERE source = ? AND span = ? AND start >= ? ORDER BY start, generation""",
        [source, span, since],
    )
    for period_id, start, max_range, *figures in periods.fetchall():
        bins = db.execute(
            "SELECT bin, cycles, range_sum FROM bins WHERE period_id = ? ORDER BY bin", [period_id]
        )
        yield from_iso(start), Tally(_histogram(bins.fetchall(), max_range), *figures)


def _rows(key: str | int, histogram: Histogram) -> Iterator[tuple[Any, ...]]:
    return zip(repeat(key), histogram.bins.tolist(), histogram.cycles.tolist(), histogram.range_sums.tolist())


def _histogram(rows: list[tuple[Any, ...]], max_range: float) -> Histogram:
    if not rows:
        return Histogram()
    bins, cycles, range_sums, *_ = zip(*rows, strict=True)
    return Histogram(np.array(bins), np.array(cycles), np.array(range_sums), max_range)
