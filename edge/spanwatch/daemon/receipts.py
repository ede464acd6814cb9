"""Inspections that the operator sends over MQTT, and the answer to each."""

import hashlib
import json
import logging
import uuid
from collections.abc import Callable
from typing import Any

from spanwatch.base.errors import InputError
from spanwatch.engine.status import Document
from spanwatch.station.condition import as_command
from spanwatch.store import Database, spool
from spanwatch.store.spool import Command

_MOST_BYTES = 8192
_ORIGIN = "in/inspections"

_log = logging.getLogger(__name__)


def receive(
    db: Database, payload: bytes, *, is_retained: bool, apply: Callable[[Command], None]
) -> Document | None:
    """The same message is carried out once. One that was refused may be tried again."""
    fields: dict[str, Any] = {}
    try:
        fields = _parse(payload)
        command = as_command(fields, _ORIGIN)
    except InputError as error:
        _log.warning("An inspection is refused: %s", error)
        return _receipt(fields, {"outcome": None, "refusal": str(error)})
    digest = hashlib.sha256(json.dumps([command.arguments, command.note], sort_keys=True).encode())
    command = command.model_copy(update={"id": digest.hexdigest()[:32], "user": "the operator, over MQTT"})
    if earlier := spool.entry(db, command.id):
        if is_retained:  # it comes with every connection
            return None
        if not earlier["refusal"]:
            repeat = "This message has been carried out before. To do it again, give it another id."
            return _receipt(fields, {"outcome": repeat, "refusal": None})
        spool.rename(db, command.id, uuid.uuid4().hex)
    apply(command)
    entry = spool.entry(db, command.id)
    assert entry
    _log.warning("An inspection has come: %s", entry["outcome"] or f"refused, since {entry['refusal']}")
    return _receipt(fields, entry)


def _parse(payload: bytes) -> dict[str, Any]:
    try:
        fields = json.loads(payload, object_pairs_hook=_once_each) if len(payload) <= _MOST_BYTES else None
    except InputError:
        raise
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise InputError(f'{_ORIGIN}: send {{"date": "2026-05-04", "rating": 3}}, in at most 8 KiB.')
    return {key: value for key, value in fields.items() if value is not None}


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise InputError(f"{_ORIGIN}: a field stands twice. Send one message for each record.")
    return fields


def _receipt(fields: dict[str, Any], entry: Document) -> Document:
    echo = {key: fields.get(key) for key in ("id", "date", "element")}
    return {key: value if isinstance(value, str) else None for key, value in echo.items()} | entry
