"""Commands from the centre: each is carried out or refused once, audited, and answered with a receipt."""

import json
import logging
import time
from collections.abc import Callable

from spanwatch.base.documents import Json
from spanwatch.base.errors import InputError
from spanwatch.config import Config
from spanwatch.config.text import validate
from spanwatch.daemon.files import FileSender
from spanwatch.mqtt.uplink import Uplink
from spanwatch.station.remote import FILE_REQUESTS, RemoteCommand, parse_message
from spanwatch.store import Database, audit, events
from spanwatch.store.spool import Request

_ORIGIN = "in/commands"
_EXAMPLE = '{"id": "7f3a", "action": "maintenance", "hours": 4}'
_LONGEST_ANSWER = 500  # the audit trail has all of it, and some brokers take only small messages

Receipt = dict[str, Json]

_log = logging.getLogger(__name__)


class RemoteCommands:
    """Takes the messages of `in/commands`. `apply` has the writer carry out a request, and audit it."""

    def __init__(
        self, config: Config, db: Database, files: FileSender, apply: Callable[[Request], None]
    ) -> None:
        self._config = config
        self._db = db
        self._files = files
        self._apply = apply

    def receive(self, payload: bytes, *, is_retained: bool) -> Receipt | None:
        """Take one message, and return its receipt. That of a file follows the file, in `send_files`."""
        fields: dict[str, object] = {}
        try:
            fields = parse_message(payload, _ORIGIN, _EXAMPLE)
            command = validate(RemoteCommand, fields, _ORIGIN)
        except InputError as error:
            _log.warning("A command from the centre is refused: %s", error)
            given = fields.get("id")
            return None if is_retained else _refusal(given[:200] if isinstance(given, str) else None, error)
        if self._files.is_sending(command.id):
            return None
        request, problem = command.heading(), None
        try:
            request = command.request()
        except InputError as error:
            problem = error
        if earlier := audit.entry(self._db, request.id):
            if is_retained:  # it comes with every connection
                return None
            if (earlier.action, earlier.arguments) != (request.action, request.arguments):
                return _refusal(command.id, "another command has had this id. Give each its own.")
            return _receipt(command.id, earlier)
        if is_retained:
            problem = InputError(
                "a retained command is never carried out. Send it unretained, with a new id."
            )
        if problem := problem or self._start(command, request):
            audit.record(self._db, request, refusal=str(problem))
        return self._answer(command.id, request)

    def send_files(self, uplink: Uplink) -> None:
        """Send the next part of a file, or audit and answer the request whose file has gone or failed."""
        if uplink.room and (sent := self._files.poll(uplink)):
            audit.record(self._db, sent.request, sent.outcome, sent.refusal)
            receipt = self._answer(sent.command_id, sent.request)
            uplink.publish_bytes("receipts", json.dumps(receipt).encode())

    def _start(self, command: RemoteCommand, request: Request) -> InputError | None:
        """Carry out a new command or begin its file, or else return why not."""
        try:
            command.check(self._config, events.epoch(self._db), time.time_ns())
            if command.action in FILE_REQUESTS:
                self._files.begin(command.id, command.command(), request)
            else:
                self._apply(request)
        except InputError as error:
            return error
        return None

    def _answer(self, command_id: str, request: Request) -> Receipt | None:
        if not (entry := audit.entry(self._db, request.id)):
            return None
        result = f"It is refused: {entry.refusal}" if entry.refusal else entry.outcome
        _log.warning("%s has sent %s from the centre. %s", request.user, request.action, result)
        return _receipt(command_id, entry)


def _receipt(command_id: str, entry: audit.AuditEntry) -> Receipt:
    if entry.refusal:
        return _refusal(command_id, entry.refusal)
    receipt: Receipt = {"id": command_id, "outcome": _shortened(entry.outcome or "Done.")}
    return receipt | {"file": entry.findings[0]["figures"]} if entry.action in FILE_REQUESTS else receipt


def _refusal(command_id: str | None, reason: object) -> Receipt:
    return {"id": command_id, "refusal": _shortened(str(reason))}


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_ANSWER else text[: _LONGEST_ANSWER - 1] + "…"
