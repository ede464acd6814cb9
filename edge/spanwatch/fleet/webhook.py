"""Posts the outbox, at least once and in order for each station, from one collector at a time."""

import http.client
import logging
import time
import uuid
from concurrent.futures import Future
from contextlib import closing
from typing import NamedTuple
from urllib.parse import urlsplit

from spanwatch import __version__
from spanwatch.base.background import in_background
from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS
from spanwatch.fleet.database import Database, Row

_POLL_S = 0.5
_TIMEOUT_S = 10.0
_LEASE_NS = 30 * SECOND_NS
_AT_A_TIME = 50
_FIRST_RETRY_S, _LONGEST_RETRY_S = 1.0, 60.0
_BODY_IS_REFUSED = 400, 413, 422
_TRIES_OF_A_REFUSED_BODY = 10

_log = logging.getLogger(__name__)


class _Failure(NamedTuple):
    problem: str
    is_the_bodys_fault: bool = False


class Forwarder:
    """The webhook's sender. Only the posting is in the background, so the database keeps its one writer."""

    def __init__(self, db: Database, url: str, token: str | None) -> None:
        if token and not (token.isascii() and token.isprintable()):
            raise InputError("[webhook]: the token has a character that HTTP cannot send. Keep it to ASCII.")
        self._db = db
        self._url = urlsplit(url)
        self._headers = {"Content-Type": "application/json", "User-Agent": f"spanwatch/{__version__}"}
        self._headers |= {"Authorization": f"Bearer {token}"} if token else {}
        self._name = uuid.uuid4().hex
        self._posting: Future[list[tuple[Row, _Failure | None]]] | None = None
        self._due_s = self._renewal_due_s = 0.0
        self._is_sender = False
        self._failures = 0

    @property
    def is_busy(self) -> bool:
        return self._posting is not None

    def poll(self) -> None:
        """Record what has been posted and start the posts that are due, without waiting for any."""
        if time.monotonic() >= self._renewal_due_s:
            self._renew_lease()
        if self._posting and self._posting.done():
            self._record_outcomes(self._posting.result())
            self._posting = None
        if self._is_sender and not self._posting and time.monotonic() >= self._due_s:
            self._due_s = time.monotonic() + _POLL_S
            if rows := self._db.run(
                """SELECT id, body, attempts FROM outbox WHERE due_ns <= ?
                   AND id IN (SELECT min(id) FROM outbox WHERE due_ns IS NOT NULL GROUP BY station)
                   ORDER BY due_ns, id LIMIT ?""",
                [self._db.now_ns(), _AT_A_TIME],
            ):
                self._posting = in_background(lambda: self._post_all(rows))

    def close(self) -> None:
        """Note what was posted, and let another collector go on at once."""
        if self._posting:
            try:
                self._record_outcomes(self._posting.result(timeout=3))
            except TimeoutError:
                _log.warning("The webhook has not answered, and will get that alert again.")
        self._db.run("UPDATE fleet SET sender = NULL WHERE sender = ?", [self._name])

    def _renew_lease(self) -> None:
        now_ns = self._db.now_ns()
        # A lease that ends too far ahead was given before the clock was set back.
        self._db.run(
            """UPDATE fleet SET sender = ?, sender_until_ns = ?
               WHERE sender IS NULL OR sender = ? OR sender_until_ns NOT BETWEEN ? AND ?""",
            [self._name, now_ns + _LEASE_NS, self._name, now_ns, now_ns + 2 * _LEASE_NS],
        )
        self._is_sender = self._db.run("SELECT sender FROM fleet") == [(self._name,)]
        self._renewal_due_s = time.monotonic() + 4 * _POLL_S

    def _post_all(self, rows: list[Row]) -> list[tuple[Row, _Failure | None]]:
        """Post rows and return their outcomes. It stops well within the lease, and at the first failure."""
        outcomes, until_s = [], time.monotonic() + 2
        for row in rows:
            outcomes.append((row, failure := self._post(row[1])))
            if failure or time.monotonic() > until_s:
                break
        return outcomes

    def _post(self, body: str) -> _Failure | None:
        """Post one body, and return any failure. A redirection could leak the token, and is not followed."""
        url = self._url
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        try:
            with closing(kind(url.netloc, timeout=_TIMEOUT_S)) as connection:
                path = (url.path or "/") + (f"?{url.query}" if url.query else "")
                connection.request("POST", path, body.encode(), self._headers)
                with connection.getresponse() as response:
                    status = response.status
        except OSError as error:
            return _Failure(f"cannot be reached ({error.strerror or type(error).__name__})")
        except http.client.HTTPException as error:
            return _Failure(f"does not answer in HTTP ({type(error).__name__})")
        return None if 200 <= status < 300 else _Failure(f"answers {status}", status in _BODY_IS_REFUSED)

    def _record_outcomes(self, outcomes: list[tuple[Row, _Failure | None]]) -> None:
        db, self._due_s = self._db, 0.0
        with db.transaction():
            for (row_id, _, attempts), failure in outcomes:
                if failure is None:
                    db.run("DELETE FROM outbox WHERE id = ?", [row_id])
                    self._failures = 0
                    continue
                gives_up = failure.is_the_bodys_fault and attempts + 1 >= _TRIES_OF_A_REFUSED_BODY
                due_ns = None if gives_up else db.now_ns() + round(_retry_s(attempts) * SECOND_NS)
                db.run(
                    "UPDATE outbox SET attempts = attempts + 1, due_ns = ?, problem = ? WHERE id = ?",
                    [due_ns, failure.problem, row_id],
                )
                if gives_up or not self._failures:
                    outcome = "An alert is given up, and stays in the outbox" if gives_up else "Trying again"
                    _log.warning("The webhook at %s %s. %s.", self._url.netloc, failure.problem, outcome)
                if not failure.is_the_bodys_fault:  # the others would fare no better
                    self._due_s = time.monotonic() + _retry_s(self._failures)
                    self._failures += 1


def _retry_s(failures: int) -> float:
    return min(_FIRST_RETRY_S * 2.0 ** min(failures, 20), _LONGEST_RETRY_S)
