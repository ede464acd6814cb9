"""The posts that wait in the database, in one queue for each receiver.

A post is stored without a receiver, in the transaction of its event. The collector that sends then deals
a copy to each receiver that wants it.
"""

import json
import logging
from collections.abc import Callable, Mapping
from typing import NamedTuple

from spanwatch.base.times import DAY_NS, SECOND_NS, iso_or_none
from spanwatch.fleet.database import Database, Row
from spanwatch.fleet.documents import WebhookPost, WebhookQueue

Wants = Mapping[str, Callable[[WebhookPost], bool]]
"""For each receiver's name, whether it wants a post."""

_DEALT_AT_A_TIME = 2000
_SENT_AT_A_TIME = 100
_ORPHANS_KEPT_NS = 7 * DAY_NS
_FURTHEST_TURN_NS = 120 * SECOND_NS  # a later one was set before the clock was set back
_IS_ORPHAN = "receiver IS NOT NULL AND receiver NOT IN (SELECT name FROM receivers)"

_log = logging.getLogger(__name__)


class Waiting(NamedTuple):
    """A post in a receiver's queue."""

    id: int
    post: WebhookPost
    attempts: int
    refusals: int
    """The attempts at which the receiver found fault with the post itself."""


def deal(db: Database, wants: Wants) -> bool:
    """Put the new posts into the receivers' queues, and return whether there were any."""
    sql = "SELECT id, station, body, queued_ns FROM outbox WHERE receiver IS NULL ORDER BY id LIMIT ?"
    if rows := db.run(sql, [_DEALT_AT_A_TIME]):
        with db.transaction():
            _move(db, rows, wants)
    return bool(rows)


def register(db: Database, wants: Wants) -> None:
    """Make these the receivers. What waited for others goes to the new ones, or else is kept for a week."""
    with db.transaction():
        known = dict[str, int](db.run("SELECT name, paused_until_ns FROM receivers"))
        db.run("DELETE FROM receivers")
        db.run_on("INSERT INTO receivers {rows}", [(name, known.get(name, 0)) for name in wants])
        heirs = {name: wanted for name, wanted in wants.items() if name not in known}
        counts = db.run(f"SELECT receiver, count(*) FROM outbox WHERE {_IS_ORPHAN} GROUP BY receiver")
        if counts and heirs:
            orphans = db.run(
                f"SELECT id, station, body, queued_ns FROM outbox WHERE {_IS_ORPHAN} ORDER BY id"
            )
            _move(db, orphans, heirs)
        db.run(f"DELETE FROM outbox WHERE {_IS_ORPHAN} AND queued_ns < ?", [db.now_ns() - _ORPHANS_KEPT_NS])
    fate = f"They go to {', '.join(heirs)}" if heirs else "Those of the last week are kept for a new receiver"
    for name, count in counts:
        _log.warning("The receiver %s is gone, and had not taken %d of its alerts. %s.", name, count, fate)


def _move(db: Database, rows: list[Row], wants: Wants) -> None:
    """Replace rows of id, station, body and time by one copy of each post for each receiver that wants it."""
    copies: dict[tuple[str, str], Row] = {}
    for _, station, body, queued_ns in rows:
        post = db.parsed(json.loads, body, station)
        for name in (name for name, is_wanted in wants.items() if is_wanted(post)):
            is_critical = int(post["severity"] == "critical" and post["action"] == "raised")
            copies.setdefault((name, body), (name, station, body, is_critical, queued_ns, 0))
    columns = "receiver, station, body, is_critical, queued_ns, due_ns"
    db.run_on(f"INSERT INTO outbox ({columns}) {{rows}}", list(copies.values()))
    _delete(db, [row[0] for row in rows])


def due(db: Database, receiver: str, *, critical_first: bool) -> list[Waiting]:
    """The next posts for a receiver, each station's in order. A station waits while one of its posts does."""
    now_ns = db.now_ns()
    rows = db.run(
        f"""SELECT id, station, body, attempts, refusals FROM (
                SELECT id, station, body, attempts, refusals, max(due_ns) OVER its AS turn_ns,
                       max(is_critical) OVER its AS has_critical
                FROM outbox WHERE receiver = ? AND due_ns IS NOT NULL WINDOW its AS (PARTITION BY station)
            ) AS queued WHERE turn_ns NOT BETWEEN ? AND ?
            ORDER BY {"has_critical DESC" if critical_first else "turn_ns"}, id LIMIT ?""",
        [receiver, now_ns + 1, now_ns + _FURTHEST_TURN_NS, _SENT_AT_A_TIME],
    )
    return [
        Waiting(row_id, db.parsed(json.loads, body, station), *tries)
        for row_id, station, body, *tries in rows
    ]


def remove(db: Database, posts: list[Waiting]) -> None:
    _delete(db, [post.id for post in posts])


def _delete(db: Database, ids: list[int]) -> None:
    db.run_on("DELETE FROM outbox WHERE id IN ({rows})", [(one,) for one in ids])


def postpone(db: Database, post: Waiting, wait_s: float | None, problem: str) -> None:
    """Count a failed attempt. Without a wait, the post is given up."""
    due_ns = None if wait_s is None else db.now_ns() + round(wait_s * SECOND_NS)
    db.run(
        "UPDATE outbox SET attempts = attempts + 1, refusals = ?, due_ns = ?, problem = ? WHERE id = ?",
        [post.refusals, due_ns, problem, post.id],
    )


def pause(db: Database, receiver: str, wait_s: float) -> None:
    """Leave a receiver alone for as long as it has asked, also across a restart."""
    until_ns = db.now_ns() + round(wait_s * SECOND_NS)
    db.run("UPDATE receivers SET paused_until_ns = ? WHERE name = ?", [until_ns, receiver])


def paused_until_ns(db: Database, receiver: str) -> int:
    rows = db.run("SELECT paused_until_ns FROM receivers WHERE name = ?", [receiver])
    return int(rows[0][0]) if rows else 0


def queues(db: Database) -> tuple[WebhookQueue, dict[str, WebhookQueue]]:
    """What waits in all, and for each receiver."""
    found: dict[str, WebhookQueue] = {
        name: {"waiting": waiting, "given_up": given_up, "oldest": iso_or_none(oldest_ns)}
        for name, waiting, given_up, oldest_ns in db.run(
            f"""SELECT receiver, count(due_ns), count(*) - count(due_ns),
                       min(CASE WHEN due_ns IS NOT NULL THEN queued_ns END)
                FROM outbox WHERE NOT ({_IS_ORPHAN}) GROUP BY receiver"""
        )
    }
    whole: WebhookQueue = {
        "waiting": sum(queue["waiting"] for queue in found.values()),
        "given_up": sum(queue["given_up"] for queue in found.values()),
        "oldest": min(filter(None, (queue["oldest"] for queue in found.values())), default=None),
    }
    empty: WebhookQueue = {"waiting": 0, "given_up": 0, "oldest": None}
    return whole, {
        name: found.get(name, empty) for (name,) in db.run("SELECT name FROM receivers ORDER BY 1")
    }
