"""Sends the outbox, at least once and in order for each station, from one collector at a time."""

import logging
import time
import uuid
from concurrent.futures import Future, wait
from typing import NamedTuple

from spanwatch.base.background import in_background
from spanwatch.base.times import SECOND_NS
from spanwatch.fleet import outbox
from spanwatch.fleet.database import Database
from spanwatch.fleet.outbox import Waiting
from spanwatch.fleet.sending.alertmanager import Alertmanager
from spanwatch.fleet.sending.delivery import LONGEST_WAIT_S, DeliveryError, breakdown
from spanwatch.fleet.sending.receivers import Recipient

_POLL_S = 0.5
_LEASE_NS = 30 * SECOND_NS
_ROUND_S = 2.0  # after which what was sent is recorded, and a critical alert can go ahead
_RENEWAL_S = 60.0
_FIRST_RETRY_S, _LONGEST_RETRY_S = 1.0, 60.0
_TRIES_OF_A_REFUSED_BODY = 10

_log = logging.getLogger(__name__)


class Forwarder:
    """The sender to all receivers. Only the sending is in the background, so the database has one writer."""

    def __init__(self, db: Database, recipients: list[Recipient], *, is_alone: bool = False) -> None:
        self._db = db
        self._wants = {recipient.name: recipient.wants for recipient in recipients}
        self._queues = [_Queue(db, recipient) for recipient in recipients]
        self._name = "alone" if is_alone else uuid.uuid4().hex  # so that it need not outwait its own crash
        self._dealing_due_s = self._lease_due_s = 0.0
        self._is_sender = False

    @property
    def is_busy(self) -> bool:
        return any(queue.sending for queue in self._queues)

    def poll(self) -> None:
        """Record what has been sent and start what is due, without waiting for any receiver."""
        if time.monotonic() >= self._lease_due_s:
            self._renew_lease()
        is_news = False
        if self._is_sender and time.monotonic() >= self._dealing_due_s:
            self._dealing_due_s = time.monotonic() + _POLL_S
            is_news = outbox.deal(self._db, self._wants)
        for queue in self._queues:
            queue.record()
            if self._is_sender:
                queue.start(is_news)

    def close(self) -> None:
        """Note what was sent, and let another collector go on at once."""
        wait([queue.sending for queue in self._queues if queue.sending], timeout=3)
        for queue in self._queues:
            queue.record()
            if queue.sending:
                _log.warning("The receiver %s has not answered, and may get an alert again.", queue.name)
        self._db.run("UPDATE fleet SET sender = NULL WHERE sender = ?", [self._name])

    def _renew_lease(self) -> None:
        now_ns = self._db.now_ns()
        # A lease that ends too far ahead was given before the clock was set back.
        self._db.run(
            """UPDATE fleet SET sender = ?, sender_until_ns = ?
               WHERE sender IS NULL OR sender = ? OR sender_until_ns NOT BETWEEN ? AND ?""",
            [self._name, now_ns + _LEASE_NS, self._name, now_ns, now_ns + 2 * _LEASE_NS],
        )
        is_sender = self._db.run("SELECT sender FROM fleet") == [(self._name,)]
        if is_sender and not self._is_sender:
            outbox.register(self._db, self._wants)
        self._is_sender, self._lease_due_s = is_sender, time.monotonic() + 4 * _POLL_S


class _Round(NamedTuple):
    """The outcome of sending some posts in turn, up to the first failure."""

    taken: list[Waiting]
    failed: Waiting | None = None
    """The post that was not taken. It is None also if a renewal has failed."""
    failure: DeliveryError | None = None


class _Queue:
    """One receiver's posts. It has a thread of its own while it sends, so it holds up no other."""

    def __init__(self, db: Database, recipient: Recipient) -> None:
        self.name, self._sender, self._db = recipient.name, recipient.sender, db
        self.sending: Future[_Round] | None = None
        self._due_s = self._renewal_due_s = 0.0
        self._failures = 0
        self._problem = ""

    def start(self, is_news: bool) -> None:
        now_s = time.monotonic()
        if self.sending or (now_s < self._due_s and (self._failures or not is_news)):
            return
        self._due_s = now_s + _POLL_S
        # A pause that ends too far ahead began before the clock was set back.
        if 0 < outbox.paused_until_ns(self._db, self.name) - self._db.now_ns() <= LONGEST_WAIT_S * SECOND_NS:
            return
        # After a failure the others get their turn, or a critical post that always fails would starve them.
        if posts := outbox.due(self._db, self.name, critical_first=not self._failures):
            self.sending = in_background(lambda: self._send(posts))
        elif isinstance(sender := self._sender, Alertmanager) and now_s >= self._renewal_due_s:
            self._renewal_due_s = now_s + _RENEWAL_S
            self.sending = in_background(lambda: _renewed(sender))

    def _send(self, posts: list[Waiting]) -> _Round:
        count, until_s = 0, time.monotonic() + _ROUND_S
        while (rest := posts[count:]) and time.monotonic() < until_s:
            try:  # one that has been refused goes alone, so that it takes no other with it
                count += self._sender.send([one.post for one in (rest[:1] if rest[0].refusals else rest)])
            except Exception as error:
                return _Round(posts[:count], rest[0], _as_failure(error))
        return _Round(posts[:count])

    def record(self) -> None:
        """Store the outcome of the sending, if it is over."""
        if not (self.sending and self.sending.done()):
            return
        db, (taken, failed, failure) = self._db, self.sending.result()
        with db.transaction():
            outbox.remove(db, taken)
            if failure and failure.retry_after_s:
                outbox.pause(db, self.name, failure.retry_after_s)
            if failure and failed:
                self._postpone(failed, failure)
        self.sending, self._due_s = None, 0.0
        if taken:
            self._failures = 0
        if failed and failure and not failure.is_the_bodys_fault:  # the others would fare no better
            self._due_s = time.monotonic() + _retry_s(self._failures)
            self._failures += 1
        if (problem := str(failure or "")) != self._problem:
            self._problem = problem
            _log.warning("The receiver %s %s.", self.name, f"{problem}. Trying again" if failure else "works")

    def _postpone(self, post: Waiting, failure: DeliveryError) -> None:
        refusals = post.refusals + failure.is_the_bodys_fault
        gives_up = failure.is_the_bodys_fault and refusals >= _TRIES_OF_A_REFUSED_BODY
        wait_s = None if gives_up else _retry_s(post.attempts)
        outbox.postpone(self._db, post._replace(refusals=refusals), wait_s, str(failure))
        if gives_up:
            _log.error(
                "The receiver %s %s. An alert is given up, and stays in the outbox.", self.name, failure
            )


def _renewed(alertmanager: Alertmanager) -> _Round:
    try:
        alertmanager.renew()
    except Exception as error:
        return _Round([], None, _as_failure(error))
    return _Round([])


def _as_failure(error: Exception) -> DeliveryError:
    """Any error as a failure to send, since no receiver's fault may stop the collector."""
    return error if isinstance(error, DeliveryError) else breakdown(error)


def _retry_s(failures: int) -> float:
    return min(_FIRST_RETRY_S * 2.0 ** min(failures, 20), _LONGEST_RETRY_S)
