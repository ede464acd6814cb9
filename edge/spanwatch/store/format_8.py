"""The migration to format 8, which keeps holes and late samples."""

from sqlite_utils import Database

from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.engine.sources.strain.state import CHANNEL_STATE
from spanwatch.engine.stream.holes import Hole
from spanwatch.store import backfill, checkpoints, checksums

TABLES = """
ALTER TABLE station ADD checksum_of_holes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE station ADD checksum_of_late INTEGER NOT NULL DEFAULT 0;
CREATE TABLE holes (                 -- the stretches for which no value came, and that late samples may fill
    source TEXT NOT NULL,
    start_ns INTEGER NOT NULL,       -- nanoseconds since 1970
    end_ns INTEGER NOT NULL,
    generation INTEGER,              -- null if nothing may be counted for it
    bridged INTEGER NOT NULL,
    pause INTEGER NOT NULL,          -- 1 if a triggered recording counts it as quiet
    baseline_mpa REAL,
    before BLOB NOT NULL,            -- the residue of the stress before it, as little-endian float64
    after BLOB NOT NULL,
    PRIMARY KEY (source, start_ns)
);
CREATE TABLE late (                  -- samples for times that have been passed, until they are counted
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    time_ns INTEGER NOT NULL,
    boot TEXT,
    first_index INTEGER NOT NULL,
    received_ns INTEGER,
    shift_ns INTEGER,                -- to their time by arrival: 0 once applied, null if their time is sure
    samples BLOB NOT NULL            -- little-endian float64
)
"""


def migrate_rows(db: Database) -> None:
    """Keep the latest holes, which each channel's state has. A gap may also be of rejected samples."""
    latest = "SELECT source, max(generation), after FROM sources WHERE kind IN ('gauge', 'thermometer')"
    for source, generation, after in db.execute(f"{latest} GROUP BY source").fetchall():
        state = CHANNEL_STATE.read(source, checkpoints.load(db, source))
        for start_ns, end_ns in state.position.holes:
            gap = "SELECT bridged FROM gaps WHERE source = ? AND start < ? AND end > ?"
            row = db.execute(gap, [source, iso(end_ns), iso(start_ns)]).fetchone()
            is_open = not (after and start_ns < from_iso(after) + SECOND_NS)
            is_open &= not _had_maintenance(db, source, start_ns, end_ns)
            hole = Hole(start_ns, end_ns, generation if is_open else None, bool(row and row[0]), not row)
            backfill.add_hole(db, source, hole)
    db.execute("UPDATE station SET checksum_of_holes = ?", [checksums.of_table(db, "holes")])


def _had_maintenance(db: Database, source: str, start_ns: int, end_ns: int) -> bool:
    actions = "SELECT action, time FROM events WHERE kind = 'maintenance' AND subject = ? AND time < ?"
    last = db.execute(f"{actions} ORDER BY seq DESC", [source, iso(end_ns)]).fetchone()
    return bool(last) and (last[0] != "cleared" or last[1] > iso(start_ns))
