"""A station's commands, and what has come of each."""

import json
from typing import Literal, TypedDict

from spanwatch.base.documents import Json
from spanwatch.base.times import iso, iso_or_none
from spanwatch.fleet.commands.answers import Receipt, read_file
from spanwatch.fleet.database import Database, Row
from spanwatch.fleet.limits import plain_text

Progress = Literal["waiting", "expired", "done", "refused"]
"""An expired command has no receipt, so it may yet prove to have been carried out in time."""

_MOST = 100
_ENVELOPE = "id", "action", "by", "note", "expires", "epoch"


class CommandDocument(TypedDict):
    """One command. docs/answering.md describes the fields."""

    id: str
    action: str
    arguments: dict[str, Json]
    by: str
    note: str
    given: str
    expires: str
    progress: Progress
    answered: str | None
    outcome: str | None
    refusal: str | None
    has_file: bool


def commands_of(db: Database, station: str, **equal: str) -> list[CommandDocument]:
    """A station's latest commands, newest first. `equal` keeps those with these values in their columns."""
    conditions = "".join(f" AND {column} = ?" for column in equal)
    rows = db.run(
        f"""SELECT message, given_ns, expires_ns, receipt, answered_ns FROM commands
            WHERE station = ?{conditions} ORDER BY number DESC LIMIT {_MOST}""",
        [station, *map(plain_text, equal.values())],
    )
    now_ns = db.now_ns()
    return [_document(row, now_ns) for row in rows]


def file_of(db: Database, station: str, command_id: str) -> bytes | None:
    """The trace or the report that a command has brought, if that has arrived whole."""
    for (receipt,) in db.run(
        "SELECT receipt FROM commands WHERE station = ? AND id = ?", [station, command_id]
    ):
        if receipt and (sent := Receipt.model_validate_json(receipt).file):
            return read_file(db, station, command_id, sent)
    return None


def _document(row: Row, now_ns: int) -> CommandDocument:
    text, given_ns, expires_ns, stored, answered_ns = row
    message, receipt = json.loads(text), Receipt.model_validate_json(stored) if stored else None
    progress: Progress = "expired" if now_ns > expires_ns else "waiting"
    if receipt:
        progress = "refused" if receipt.refusal else "done"
    return {
        "id": message["id"],
        "action": message["action"],
        "arguments": {name: value for name, value in message.items() if name not in _ENVELOPE},
        "by": message["by"],
        "note": message["note"],
        "given": iso(given_ns),
        "expires": message["expires"],
        "progress": progress,
        "answered": iso_or_none(answered_ns),
        "outcome": receipt.outcome if receipt else None,
        "refusal": receipt.refusal if receipt else None,
        "has_file": bool(receipt and receipt.file),
    }
