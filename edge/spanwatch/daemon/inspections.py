"""The messages of `in/inspections`, and the answer to each."""

import hashlib
import json
import logging
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from spanwatch.base.errors import InputError
from spanwatch.station.commands import condition_request
from spanwatch.station.remote import ANYONE, parse_message
from spanwatch.store import Database, audit
from spanwatch.store.spool import Request

_ORIGIN = "in/inspections"
_EXAMPLE = '{"date": "2026-05-04", "rating": 3}'

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Receipt:
    """The answer to one message: three of its own fields, and its outcome or why it was refused."""

    id: str | None
    date: str | None
    element: str | None
    outcome: str | None
    refusal: str | None


def receive(
    db: Database, payload: bytes, *, is_retained: bool, apply: Callable[[Request], None]
) -> Receipt | None:
    """Carry out a message once, and return its receipt. One that was refused may be tried again."""
    fields: dict[str, object] = {}
    try:
        fields = parse_message(payload, _ORIGIN, _EXAMPLE)
        request = condition_request(fields, _ORIGIN)
    except InputError as error:
        _log.warning("An inspection is refused: %s", error)
        return _receipt(fields, None, str(error))
    digest = hashlib.sha256(json.dumps([request.arguments, request.note], sort_keys=True).encode())
    request = request.model_copy(update={"id": digest.hexdigest()[:32], "user": ANYONE})
    if earlier := audit.entry(db, request.id):
        if is_retained:  # it comes with every connection
            return None
        if not earlier.refusal:
            repeat = "This message has been carried out before. To do it again, give it another id."
            return _receipt(fields, repeat, None)
        audit.rename(db, request.id, uuid.uuid4().hex)
    apply(request)
    entry = audit.entry(db, request.id)
    assert entry
    _log.warning("An inspection has come: %s", entry.outcome or f"refused, since {entry.refusal}")
    return _receipt(fields, entry.outcome, entry.refusal)


def _receipt(fields: Mapping[str, object], outcome: str | None, refusal: str | None) -> Receipt:
    echo = (value if isinstance(value := fields.get(key), str) else None for key in ("id", "date", "element"))
    message_id, date, element = echo
    return Receipt(message_id, date, element, outcome, refusal)
