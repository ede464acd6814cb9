"""The weighed vehicles, whole and within a quota. Each commit appends a row, and a day's become one."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import accumulate, groupby
from typing import Any, NamedTuple

import numpy as np
from pydantic_core import from_json, to_json

from spanwatch.base.errors import DamageError
from spanwatch.base.times import DAY_NS, from_iso, iso
from spanwatch.config import WIM
from spanwatch.engine.stream.batches import Batch, OutOfTurn, Step, merged
from spanwatch.methods.traffic.screening import VERDICTS, Screened
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.store.connection import Database

_YEAR_DAYS = 366
_ROWS_AT_A_TIME = 25
_VERDICT_NUMBERS = {name: number for number, name in enumerate(VERDICTS)}
_TYPES = {column.name: getattr(Vehicles(), column.name).dtype.type for column in fields(Vehicles)}


class StoredRow(NamedTuple):
    """The batches of one row. `number` is that of the last."""

    number: int
    day: str
    batches: list[Batch]


class _Size(NamedTuple):
    number: int
    day: str
    bytes: int


def save(db: Database, batches: list[Batch], quota_mb: float) -> None:
    for day, of_day in groupby(batches, lambda batch: iso(batch.counted_ns)[:10]):
        before = latest_day(db)
        if before and before != day:
            _fold(db, before)
            _keep_within(db, quota_mb * 1e6)
        if quota_mb:
            _insert(db, day, list(of_day))


def latest_day(db: Database) -> str | None:
    row = db.execute("SELECT day FROM vehicles ORDER BY id DESC LIMIT 1").fetchone()
    return str(row[0]) if row else None


def read(db: Database, after: int = 0, since: str = "", most: int = -1) -> Iterator[StoredRow]:
    """The rows after the batch with this number, and from this day on, in the order of counting."""
    query = "SELECT id, day, batches FROM vehicles WHERE id > ? AND day >= ? ORDER BY id LIMIT ?"
    for number, day, packed in db.execute(query, [after, since, most]):
        try:
            yield StoredRow(number, day, list(map(_batch, from_json(zlib.decompress(packed)))))
        except (zlib.error, ValueError, TypeError, KeyError):
            raise DamageError(f"the vehicles of {day} are unreadable") from None


def _insert(db: Database, day: str, batches: list[Batch]) -> None:
    records = sum(len(batch.screened.vehicles) for batch in batches if batch.sensor == WIM)
    packed = _packed(merged(batches))
    db.execute(
        "INSERT INTO vehicles VALUES (?, ?, ?, ?)", [max(one.number for one in batches), day, records, packed]
    )


def _packed(batches: list[Batch]) -> bytes:
    """A compressed JSON list. It is made piece by piece, since a whole day would take 10 MiB."""
    packer, pieces = zlib.compressobj(), list[bytes]()
    for batch in batches:
        text = to_json(_document(batch), inf_nan_mode="constants")
        pieces.append(packer.compress((b"," if pieces else b"[") + text))
    return b"".join([*pieces, packer.compress(b"]"), packer.flush()])


def _fold(db: Database, day: str) -> None:
    """Make one row of the latest ones, which are of this day."""
    earlier = "SELECT id FROM vehicles WHERE day != ? ORDER BY id DESC LIMIT 1"
    (after,) = db.execute(earlier, [day]).fetchone() or (0,)
    if db.execute("SELECT count(*) FROM vehicles WHERE id > ?", [after]).fetchone()[0] > 1:
        batches = list[Batch]()
        for rows_read, row in enumerate(read(db, after), 1):
            batches += row.batches
            if rows_read % _ROWS_AT_A_TIME == 0:  # a small batch takes far more memory than its vehicles
                batches = merged(batches)
        db.execute("DELETE FROM vehicles WHERE id > ?", [after])
        _insert(db, day, batches)


def _keep_within(db: Database, quota_bytes: float) -> None:
    """Thin out the weeks between the first and the latest year, so that every era keeps a sample.

    The years before monitoring are estimated from the first, and the forecast from the latest. Each of the
    two is sure of a third of the quota.
    """
    rows = list(map(_Size._make, db.execute("SELECT id, day, length(batches) FROM vehicles ORDER BY id")))
    if (excess := sum(row.bytes for row in rows) - quota_bytes) <= 0:
        return
    spared = {*_first_year(rows, quota_bytes / 3), *_first_year(rows[::-1], quota_bytes / 3)}
    for row in sorted((row for row in rows if row not in spared), key=_rank_of_week):
        db.execute("DELETE FROM vehicles WHERE id = ?", [row.number])
        if (excess := excess - row.bytes) <= 0:
            return


def _first_year(rows: list[_Size], most_bytes: float) -> Iterable[_Size]:
    totals = accumulate(row.bytes for row in rows)
    return (row for row, total in zip(rows[:_YEAR_DAYS], totals, strict=False) if total <= most_bytes)


def _rank_of_week(row: _Size) -> int:
    """1 for every second week, 2 for every second of the others, and so on."""
    week = from_iso(f"{row.day}T00:00Z") // (7 * DAY_NS)
    return week & -week


def _document(batch: Batch) -> dict[str, Any]:
    """A batch as plain lists. Verdicts go by name, since their numbers would move with a new rule."""
    vehicles, verdicts, *flags, _ = batch.screened
    named = [VERDICTS[verdict] for verdict in verdicts.tolist()]
    screened = [_columns(vehicles), named, *np.array(flags, np.int8).tolist()]
    return vars(batch) | {"screened": screened, "estimates": _columns(batch.estimates)}


def _batch(document: dict[str, Any]) -> Batch:
    vehicles, named, *flags = document["screened"]
    verdicts = np.array([_VERDICT_NUMBERS[name] for name in named], np.int64)
    screened = [_vehicles(vehicles), verdicts, *np.array(flags, np.bool_), {}]
    typed: dict[str, Any] = {
        "screened": Screened._make(screened),
        "estimates": _vehicles(document["estimates"]),
        "steps": [Step(*step) for step in document["steps"]],
        "out_of_turn": document["out_of_turn"] and OutOfTurn(*document["out_of_turn"]),
    }
    return Batch(**document | typed)


def _columns(vehicles: Vehicles) -> list[list[Any]]:
    return [getattr(vehicles, name).tolist() for name in _TYPES] if len(vehicles) else []


def _vehicles(columns: list[list[Any]]) -> Vehicles:
    return Vehicles(*map(np.array, columns, _TYPES.values()))
