"""The regular check for stations that have gone silent and events that are missing, and who is listening."""

import logging
from typing import NamedTuple

from spanwatch.base.times import SECOND_NS
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database
from spanwatch.fleet.event_table import first_missing_seq
from spanwatch.fleet.record_table import changing_records

_LONGEST_TICK_NS = 5 * SECOND_NS
_LISTENING_NS = 15 * SECOND_NS
_REQUESTS_A_TICK = 100

_log = logging.getLogger(__name__)


class ResendRequest(NamedTuple):
    """A request to a station for its events from `from_seq` on."""

    station: str
    epoch: str
    from_seq: int


def stop_listening(db: Database, settings: Fleet) -> None:
    """Tell every page that this collector no longer listens."""
    db.run("DELETE FROM listeners WHERE collector = ?", [settings.collector or ""])


def is_anyone_listening(db: Database, *, but: str | None = None) -> bool:
    """Whether a collector listens. The one named `but` is known not to, though it may be unable to say so."""
    rows = db.run("SELECT collector FROM listeners WHERE abs(at_ns - ?) < ?", [db.now_ns(), _LISTENING_NS])
    return any(name != but for (name,) in rows)


def check_stations(db: Database, settings: Fleet, *, forwards: bool) -> list[ResendRequest]:
    """Mark the stations that have gone silent, and return the requests for missing events that are due.

    It advances the clock of listening, so call it about every second, and only while listening.
    """
    retired = set(settings.retired)
    with db.transaction([""]):
        ((listened_ns, last_ns),) = db.run("SELECT listened_ns, listening_at_ns FROM fleet")
        now_ns = db.now_ns()
        listened_ns += min(max(now_ns - (last_ns or now_ns), 0), _LONGEST_TICK_NS)
        db.run("UPDATE fleet SET listened_ns = ?, listening_at_ns = ?", [listened_ns, now_ns])
        db.run(
            """INSERT INTO listeners VALUES (?, ?)
               ON CONFLICT (collector) DO UPDATE SET at_ns = excluded.at_ns""",
            [settings.collector or "", now_ns],
        )
    silent_ns = listened_ns - round(settings.silent_after_s * SECOND_NS)
    due = db.run(
        "SELECT station FROM stations WHERE heard_listened_ns < ? OR settle_at_ns <= ?",
        [silent_ns, listened_ns],
    )
    with_holes = db.run("SELECT station FROM stations WHERE ask_at_ns <= ? ORDER BY ask_at_ns", [listened_ns])
    asked = [station for (station,) in with_holes if station not in retired][:_REQUESTS_A_TICK]
    requests: list[ResendRequest] = []
    if stations := {station for (station,) in due} - retired | set(asked):
        with changing_records(db, settings, stations, forwards=forwards) as change:
            for record in change.records.values():  # another collector may have been quicker
                if record.silent_since_ns is None and record.heard_listened_ns < silent_ns:
                    change.posts.append(record.mark_silent(change.now))
                    _log.warning("%s", change.posts[-1]["text"])
                elif record.ask_at_ns is not None and record.ask_at_ns <= listened_ns and record.lacking:
                    history = record.note_resend_request(change.now)
                    from_seq = first_missing_seq(db, record.station, history)
                    requests.append(ResendRequest(record.station, history.epoch, from_seq))
    return requests
