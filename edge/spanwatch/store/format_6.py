"""The migration to format 6, in which stored state has a version and findings have codes."""

import json

from spanwatch.base.errors import DamageError
from spanwatch.base.times import from_iso
from spanwatch.store import checkpoints, checksums
from spanwatch.store.connection import Database

TABLES = """
ALTER TABLE events ADD code /* its cause, or empty if it was stored without one */ TEXT NOT NULL DEFAULT '';
ALTER TABLE events ADD figures /* JSON */ TEXT NOT NULL DEFAULT '{}';
ALTER TABLE commands ADD findings /* JSON: the outcome's codes and figures */ TEXT NOT NULL DEFAULT '[]';
ALTER TABLE station ADD checksum_of_monitors INTEGER NOT NULL DEFAULT 0;
ALTER TABLE station ADD checksum_of_raised INTEGER NOT NULL DEFAULT 0;
CREATE TABLE raised (                -- when each alert was last raised, but not in the future
    kind TEXT NOT NULL,
    subject TEXT NOT NULL,
    time TEXT NOT NULL,
    PRIMARY KEY (kind, subject)
) WITHOUT ROWID;
INSERT INTO raised SELECT kind, subject, max(time) FROM events WHERE action = 'raised' GROUP BY 1, 2;
CREATE TABLE monitors (
    name TEXT PRIMARY KEY,
    state TEXT NOT NULL              -- JSON, with its version
)
"""
CHANGED = "checkpoints", "latest", "limit_states", "events", "commands"


def migrate_rows(db: Database) -> None:
    """Stamp every state as version 1, and give the fatigue monitor the repairs."""
    repairs = []
    for source in checkpoints.sources(db):
        state = checkpoints.load(db, source)
        try:
            repairs += _repairs(db, source, json.loads(state).get("repairs", {}))
        except (ValueError, KeyError, TypeError, AttributeError):  # format 4 has no checksum to show it first
            raise DamageError(f"the state or a repair of {source} is unreadable") from None
        db.execute("UPDATE checkpoints SET state = ? WHERE source = ?", ['{"version":1,' + state[1:], source])
    db.execute("UPDATE latest SET state = NULL")
    db.execute("""UPDATE limit_states SET result = '{"version": 1, ' || substr(result, 2)""")
    if repairs:
        db.execute(
            "INSERT INTO monitors VALUES ('fatigue', ?)", [json.dumps({"version": 1, "repairs": repairs})]
        )
    for table in (*CHANGED, "monitors", "raised"):
        db.execute(f"UPDATE station SET checksum_of_{table} = ?", [checksums.of_table(db, table)])


def _repairs(db: Database, source: str, latest: dict[str, dict[str, int]]) -> list[dict[str, object]]:
    """A source's repairs. Its state kept each detail's latest, and only the audit's sentence the others."""
    done = "SELECT subject, outcome FROM commands WHERE action = 'repair-detail' AND outcome IS NOT NULL"
    given = [row for row in db.execute(f"{done} ORDER BY rowid") if row[0] in latest]
    renewed = "SELECT generation FROM sources WHERE source = ? AND reason = 'detail repaired' ORDER BY 1 DESC"
    # From the last one back, since a stand-in may have been configured after the first of them.
    earlier = [
        (detail, {"generation": generation, "time_ns": from_iso(outcome.rpartition(" ")[2].rstrip("."))})
        for (detail, outcome), (generation,) in zip(given[::-1], db.execute(renewed, [source]), strict=False)
        if generation < latest[detail]["generation"]
    ]
    return [
        {"detail": detail, "source": source, **when} for detail, when in [*earlier[::-1], *latest.items()]
    ]
