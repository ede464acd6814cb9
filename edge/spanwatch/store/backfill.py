"""Each channel's holes, and the late samples that wait to be counted into them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import EARLIEST_NS, LATEST_NS
from spanwatch.engine.stream.holes import (
    BackfillRecord,
    ClockStep,
    GapEnd,
    GapStart,
    Hole,
    LateSamples,
    WentBack,
)
from spanwatch.store.connection import Database

HOLES_KEPT = 10_000
"""The number of each channel's holes that late samples can fill. Those under ten minutes go first."""
_PRUNE_EVERY = 500
_FLOAT = np.dtype("<f8")
_SAME_NS = 1000  # the stages round a sample's time differently


class LateRow(NamedTuple):
    """A row of late samples, without their values."""

    id: int
    time_ns: int
    samples: int
    boot: str | None
    first_index: int
    received_ns: int | None
    shift_ns: int | None


def save(db: Database, records: Iterable[tuple[str, BackfillRecord]]) -> None:
    for source, record in records:
        match record:
            case Hole():
                add_hole(db, source, record)
            case GapStart():
                _note_gap(db, source, record)
            case GapEnd(end_ns, residue):
                latest = "SELECT max(start_ns) FROM holes WHERE source = :source AND start_ns < :end"
                db.execute(
                    f"""UPDATE holes SET after = :residue
                    WHERE source = :source AND start_ns = ({latest}) AND abs(end_ns - :end) < {_SAME_NS}""",
                    {"source": source, "end": end_ns, "residue": _blob(residue)},
                )
            case WentBack(time_ns):
                db.execute(
                    "DELETE FROM late WHERE source = ? AND time_ns >= ? AND shift_ns", [source, time_ns]
                )
                db.execute("DELETE FROM holes WHERE source = ? AND start_ns >= ?", [source, time_ns])
                cut = "UPDATE holes SET end_ns = :time, after = x'' WHERE source = :source AND end_ns > :time"
                db.execute(cut, {"source": source, "time": time_ns})
            case LateSamples(block, received_ns, shift_ns):
                row = [source, block.time_ns, block.boot, block.index, received_ns, shift_ns]
                db.execute("INSERT INTO late VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", [*row, _blob(block.values)])
            case ClockStep(shift_ns, is_real=False):
                db.execute(
                    "UPDATE late SET shift_ns = NULL WHERE source = ? AND shift_ns = ?", [source, shift_ns]
                )
            case ClockStep(shift_ns):
                db.execute(
                    """UPDATE late SET time_ns = time_ns + shift_ns, shift_ns = 0
                    WHERE source = ? AND shift_ns = ?""",
                    [source, shift_ns],
                )


def add_hole(db: Database, source: str, hole: Hole) -> None:
    figures = [hole.generation, hole.is_bridged, hole.is_pause, hole.baseline_mpa]
    added = db.execute(
        "REPLACE INTO holes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [source, hole.start_ns, hole.end_ns, *figures, _blob(hole.before), _blob(hole.after)],
    )
    if (added.lastrowid or 0) % _PRUNE_EVERY == 0:
        db.execute(
            """DELETE FROM holes WHERE rowid IN (SELECT id FROM (
                SELECT rowid AS id, row_number() OVER (PARTITION BY source
                    ORDER BY end_ns - start_ns < 600e9, start_ns DESC) AS place
                FROM holes
            ) WHERE place > ?)""",
            [HOLES_KEPT],
        )


def remove_hole(db: Database, source: str, hole: Hole) -> None:
    db.execute("DELETE FROM holes WHERE source = ? AND start_ns = ?", [source, hole.start_ns])


def holes(db: Database, source: str, from_ns: int = EARLIEST_NS, until_ns: int = LATEST_NS) -> list[Hole]:
    """The holes that reach into this time, oldest first."""
    rows = db.execute(
        """SELECT * FROM holes WHERE source = :source AND start_ns < :until AND end_ns > :from
        AND start_ns >= coalesce(
            (SELECT max(start_ns) FROM holes WHERE source = :source AND start_ns <= :from), :from
        )
        ORDER BY start_ns""",
        {"source": source, "from": from_ns, "until": until_ns},
    )
    return [
        Hole(start, end, generation, bool(bridged), bool(pause), baseline, _floats(before), _floats(after))
        for _, start, end, generation, bridged, pause, baseline, before, after in rows
    ]


def rejoin(db: Database, source: str, filled: Hole, first: Floats, last: Floats) -> None:
    """Tell the holes on both sides of a filled one the residues that the stress beside them now has."""
    for side, old, new, nearest in (
        (
            "after",
            filled.before,
            first,
            "SELECT max(start_ns) FROM holes WHERE source = :s AND start_ns < :a",
        ),
        (
            "before",
            filled.after,
            last,
            "SELECT min(start_ns) FROM holes WHERE source = :s AND start_ns >= :b",
        ),
    ):
        db.execute(
            f"""UPDATE holes SET {side} = :new
            WHERE source = :s AND start_ns = ({nearest}) AND {side} = :old AND length({side})""",
            {"s": source, "a": filled.start_ns, "b": filled.end_ns, "old": _blob(old), "new": _blob(new)},
        )


def sources_with_late_rows(db: Database) -> list[str]:
    return [source for (source,) in db.execute("SELECT DISTINCT source FROM late")]


def late_rows(db: Database, source: str) -> list[LateRow]:
    """A channel's late samples in the order of their times."""
    rows = db.execute(
        f"""SELECT id, time_ns, length(samples) / {_FLOAT.itemsize}, boot, first_index, received_ns, shift_ns
        FROM late WHERE source = ? ORDER BY time_ns, id""",
        [source],
    )
    return [LateRow(*row) for row in rows]


def values(db: Database, row: LateRow) -> Floats:
    return _floats(db.execute("SELECT samples FROM late WHERE id = ?", [row.id]).fetchone()[0])


def remove(db: Database, rows: Iterable[LateRow]) -> None:
    db.executemany("DELETE FROM late WHERE id = ?", [(row.id,) for row in rows])


def _note_gap(db: Database, source: str, gap: GapStart) -> None:
    db.execute(
        f"""UPDATE holes SET bridged = :bridged, pause = :pause, baseline_mpa = :baseline,
        before = CASE WHEN start_ns < :start + {_SAME_NS} THEN :residue ELSE x'' END
        WHERE source = :source AND start_ns > :start - {_SAME_NS} AND start_ns < :end""",
        {
            "source": source,
            "start": gap.start_ns,
            "end": gap.end_ns,
            "bridged": gap.is_bridged,
            "pause": gap.is_pause,
            "baseline": gap.baseline_mpa,
            "residue": _blob(gap.residue),
        },
    )


def _blob(floats: Floats) -> bytes:
    return floats.astype(_FLOAT).tobytes()


def _floats(blob: bytes) -> Floats:
    return np.frombuffer(blob, _FLOAT).astype(np.float64)
