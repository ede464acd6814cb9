"""The collector stores each command, sends it until it is answered, and keeps the answer."""

import queue
import time
from concurrent.futures import Future
from functools import partial

from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS
from spanwatch.fleet.commands.answers import Answer, Receipt, decode_answer, store_answers
from spanwatch.fleet.commands.outgoing import NewCommand, store_command
from spanwatch.fleet.database import Database, OutageError
from spanwatch.mqtt.central import FleetSubscription

_LOOK_S = 1.0
_STORING_S = 10.0
_FIRST_WAIT_NS, _LONGEST_WAIT_NS = 10 * SECOND_NS, 600 * SECOND_NS
_MOST_ATTEMPTS = 50


class Exchange:
    """Only `give` is called from the page's threads, so the database keeps its one writer."""

    def __init__(self, db: Database, central: FleetSubscription) -> None:
        self._db = db
        self._central = central
        self._given = queue.SimpleQueue[tuple[NewCommand, Future[None]]]()
        self._answers: list[Answer] = []
        self._look_due_s = 0.0

    def give(self, command: NewCommand) -> None:
        """Return once the command is committed. Raises OutageError if the collector cannot store it."""
        self._given.put((command, stored := Future[None]()))
        try:
            stored.result(_STORING_S)
        except TimeoutError:
            if stored.cancel():
                raise OutageError("the collector cannot store the command") from None
            stored.result()

    def hold_answer(self, topic: str, payload: bytes) -> None:
        """Keep a message for `store_answers`, if it is a receipt or a part of a file."""
        if answer := decode_answer(topic, payload):
            self._answers.append(answer)

    def store_answers(self) -> None:
        store_answers(self._db, self._answers)
        if any(isinstance(answer.content, Receipt) for answer in self._answers):  # the next may go
            self._look_due_s = 0.0
        self._answers = []

    def poll(self) -> None:
        """Store the commands that have been given, and send those that are due."""
        self.store_answers()
        while not self._given.empty():
            self._store(*self._given.get())
            self._look_due_s = 0.0
        if self._central.is_subscribed and time.monotonic() >= self._look_due_s:
            self._look_due_s = time.monotonic() + _LOOK_S
            self._send_due()

    def _store(self, command: NewCommand, stored: Future[None]) -> None:
        if not stored.set_running_or_notify_cancel():
            return
        try:
            store_command(self._db, command)
        except BaseException as error:
            stored.set_exception(error)
            if not isinstance(error, InputError):
                raise
        else:
            stored.set_result(None)

    def _send_due(self) -> None:
        """Publish the new commands, and again those of a station that has been heard but has not answered.

        Each waits for the receipts of earlier ones that may still change the station, so none is overtaken.
        An expired one goes too, marked so, since only its receipt tells whether it was carried out in time.
        """
        now_ns = self._db.now_ns()
        for number, station, command_id, message, expires_ns, attempts in self._db.run(
            """SELECT number, station, id, message, expires_ns, attempts
               FROM commands AS this JOIN stations USING (station)
               WHERE due_ns IS NOT NULL AND (due_ns = 0 OR due_ns < heard_listened_ns) AND NOT EXISTS (
                   SELECT 1 FROM commands WHERE station = this.station AND due_ns IS NOT NULL
                   AND number < this.number AND expires_ns >= ? AND action NOT IN ('trace', 'report')
               ) ORDER BY number""",
            [now_ns],
        ):
            if not self._central.link.room:
                return
            is_expired = now_ns > expires_ns
            payload = message.removesuffix("}") + ',"expired":true}' if is_expired else message
            on_answer = partial(self._on_answer, station, command_id, is_first=not attempts)
            if not self._central.send_command(station, payload.encode(), on_answer) and not attempts:
                self._refuse(station, command_id, "it is too large for the broker. Shorten its note.")
            is_last = is_expired and attempts >= _MOST_ATTEMPTS
            self._db.run(
                """UPDATE commands SET attempts = attempts + 1, due_ns = (SELECT listened_ns FROM fleet) + ?
                   WHERE number = ? AND receipt IS NULL""",
                [None if is_last else min(_FIRST_WAIT_NS * 2**attempts, _LONGEST_WAIT_NS), number],
            )

    def _on_answer(self, station: str, command_id: str, reason: ReasonCode, *, is_first: bool) -> None:
        if is_first and reason == "Not authorized":  # after that, an earlier copy may have arrived
            self._refuse(
                station,
                command_id,
                "the broker lets this collector send no commands. Check its access rules.",
            )

    def _refuse(self, station: str, command_id: str, why: str) -> None:
        self._answers.append(Answer(station, Receipt(id=command_id, refusal=f"it was never sent, as {why}")))
