"""The part of the migration to format 7 that works out each day's loads from the stored histograms."""

from collections.abc import Iterator

import numpy as np

from spanwatch.base.times import DAY_NS, HOUR_NS, month_start_ns
from spanwatch.engine.cycles.loads import HOURS_TYPE, QUIET, SAMPLED, DayLoad
from spanwatch.engine.cycles.periods import Period
from spanwatch.store import checksums, loads, periods
from spanwatch.store.connection import Database

TABLES = """
ALTER TABLE station ADD checksum_of_loads INTEGER NOT NULL DEFAULT 0;
CREATE TABLE loads (                 -- of each day, for ever: the rate of damage is estimated from them
    source TEXT NOT NULL,
    day TEXT NOT NULL,               -- its start, in UTC
    generation INTEGER NOT NULL,
    max_range REAL NOT NULL,
    hours BLOB NOT NULL,             -- little-endian float32: sampled_s, quiet_s and sum of n·S³, 24 of each
    PRIMARY KEY (source, day, generation)
) WITHOUT ROWID
"""


def migrate_rows(db: Database) -> None:
    for (source,) in db.execute("SELECT DISTINCT source FROM periods").fetchall():
        for day in _days(db, source):
            loads.add(db, source, day)
    db.execute("UPDATE station SET checksum_of_loads = ?", [checksums.of_table(db, "loads")])


def _days(db: Database, source: str) -> Iterator[DayLoad]:
    """A source's loads from its finest periods.

    A day without its hours, and with no more observed time than the kept days, gets their blind spots.
    """
    kept_s, kept_days = np.zeros((7, 24)), [set[int]() for _ in range(7)]
    for hour in periods.read(db, source, "hour", "", corrected=False):
        weekday = hour.start_ns // DAY_NS % 7
        kept_s[weekday, hour.start_ns % DAY_NS // HOUR_NS] += hour.totals.sampled_s + hour.totals.quiet_s
        kept_days[weekday].add(hour.start_ns - hour.start_ns % DAY_NS)
        yield DayLoad.of_hour(hour)
    for day, share in _without_hours(db, source):
        if day.start_ns not in kept_days[weekday := day.start_ns // DAY_NS % 7]:
            whole = DayLoad.of_hour(day)
            sums, usual_s = share * whole.hours.sum(axis=1), kept_s[weekday] / max(len(kept_days[weekday]), 1)
            is_alike = 0 < sums[SAMPLED] + sums[QUIET] <= 1.1 * usual_s.sum()
            shares = usual_s / usual_s.sum() if is_alike else np.full(24, 1 / 24)
            yield whole._replace(hours=np.outer(sums, shares).astype(HOURS_TYPE))


def _without_hours(db: Database, source: str) -> Iterator[tuple[Period, float]]:
    """Each day's totals. A day that is no longer kept has its month's, with the share that falls to it."""
    days = list(periods.read(db, source, "day", "", corrected=False))
    yield from ((day, 1.0) for day in days)
    oldest_ns = days[0].start_ns if days else 0
    for month in periods.read(db, source, "month", "", corrected=False):
        end_ns = month_start_ns(month.start_ns + 32 * DAY_NS)
        kept = sum(
            d.totals.samples for d in days if month.start_ns <= d.start_ns < end_ns and d[1] == month[1]
        )
        lost_ns = range(month.start_ns, min(end_ns, oldest_ns), DAY_NS)
        for day_ns in lost_ns if kept < month.totals.samples else ():
            yield month._replace(start_ns=day_ns), (1 - kept / month.totals.samples) / len(lost_ns)
