"""What an effect counted with other settings. It is kept under another name, where nothing rates it."""

import zlib

from spanwatch.store import periods
from spanwatch.store.connection import Database

KIND = "superseded"
"""The kind of such a source."""
_STATE_TABLES = "checkpoints", "latest", "journal"


def set_aside(db: Database, source: str, settings: str) -> None:
    """Move away all of a source's periods, and its state, which is for these settings."""
    for generation, counted_with in _generations(db, source):
        kept_as = _name(source, counted_with)
        db.execute(
            """REPLACE INTO sources SELECT ?, generation, ?, unit, settings, reason, after, NULL, 1
            FROM sources WHERE source = ? AND generation = ?""",
            [kept_as, KIND, source, generation],
        )
        periods.move(db, source, generation, kept_as)
    _move_state(db, source, _name(source, settings))


def restore(db: Database, source: str, settings: str, unit: str) -> None:
    """Give each generation of a source these settings, and bring back what it once counted with them."""
    kept_as = _name(source, settings)
    db.execute("UPDATE sources SET settings = ?, unit = ? WHERE source = ?", [settings, unit, source])
    for generation, _ in _generations(db, kept_as):
        periods.move(db, kept_as, generation, source)
    _move_state(db, kept_as, source)
    db.execute("DELETE FROM sources WHERE source = ?", [kept_as])


def rename(db: Database, source: str, new_name: str) -> None:
    """Give an effect a new name, with all that its superseded models have counted."""
    kept = db.execute("SELECT DISTINCT source, settings FROM sources WHERE kind = ?", [KIND]).fetchall()
    names = {name: _name(new_name, settings) for name, settings in kept if name == _name(source, settings)}
    for old, new in (names | {source: new_name}).items():
        for generation, _ in _generations(db, old):
            periods.move(db, old, generation, new)
        _move_state(db, old, new)
        db.execute("UPDATE sources SET source = ? WHERE source = ?", [new, old])


def _name(source: str, settings: str) -> str:
    return f"{source} (superseded {zlib.crc32(settings.encode()):08x})"


def _generations(db: Database, source: str) -> list[tuple[int, str]]:
    return db.execute("SELECT generation, settings FROM sources WHERE source = ?", [source]).fetchall()


def _move_state(db: Database, source: str, target: str) -> None:
    for table in _STATE_TABLES:
        db.execute(f"UPDATE {table} SET source = ? WHERE source = ?", [target, source])
