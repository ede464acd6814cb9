"""The regular check for stations that have gone silent, and for events that are missing."""

import logging
from typing import NamedTuple

from spanwatch.base.times import SECOND_NS
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database
from spanwatch.fleet.record import Now, StationRecord
from spanwatch.fleet.record_table import changing_records

_LONGEST_TICK_NS = 5 * SECOND_NS
_REQUESTS_A_TICK = 100

_log = logging.getLogger(__name__)


class ResendRequest(NamedTuple):
    """A request to a station for its events from `from_seq` on."""

    station: str
    epoch: str
    from_seq: int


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
    silent_ns = listened_ns - round(settings.silent_after_s * SECOND_NS)
    silent = db.run("SELECT station FROM stations WHERE heard_listened_ns < ?", [silent_ns])
    with_holes = db.run("SELECT station FROM stations WHERE ask_at_ns <= ? ORDER BY ask_at_ns", [listened_ns])
    asked = [station for (station,) in with_holes if station not in retired][:_REQUESTS_A_TICK]
    requests: list[ResendRequest] = []
    if stations := {station for (station,) in silent} - retired | set(asked):
        with changing_records(db, stations, forwards=forwards) as change:
            for record in change.records.values():  # another collector may have been quicker
                if record.silent_since_ns is None and record.heard_listened_ns < silent_ns:
                    change.posts.append(record.mark_silent(change.now))
                    _log.warning("%s", change.posts[-1]["text"])
                elif record.ask_at_ns is not None and record.ask_at_ns <= listened_ns:
                    requests.append(_resend_request(db, record, change.now))
    return requests


def _resend_request(db: Database, record: StationRecord, now: Now) -> ResendRequest:
    """The request for a station's events from the first missing one on, which is noted in its record."""
    assert record.epoch
    stream, key = record.streams[record.epoch], [record.station, record.epoch]
    record.note_resend_request(stream.last_seq, now)
    ((unbroken,),) = db.run(
        """SELECT count(*) FROM (
               SELECT seq - row_number() OVER (ORDER BY seq) AS behind FROM events
               WHERE station = ? AND epoch = ? AND seq >= ?
           ) AS stored WHERE behind = ?""",
        [*key, stream.first_seq, stream.first_seq - 1],
    )
    return ResendRequest(record.station, record.epoch, stream.first_seq + unbroken)
