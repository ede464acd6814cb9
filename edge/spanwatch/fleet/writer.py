"""The collectors' writing: reports into records, and the watch for holes and silence."""

import hashlib
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import TypeAdapter
from pydantic_core import from_json

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine.status import Document
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database, OutageError, Row
from spanwatch.fleet.figures import trend_points
from spanwatch.fleet.messages import Event, Report, State, Unreadable
from spanwatch.fleet.record import Now, StationRecord

RECORD = TypeAdapter(StationRecord)

_LONGEST_TICK_NS = 5 * SECOND_NS
_REQUESTS_A_TICK = 100
_KEPT_ELSEWHERE: Any = {"alerts": True, "condition": {"forecast"}}

_log = logging.getLogger(__name__)


class Request(NamedTuple):
    station: str
    epoch: str
    from_seq: int


@dataclass
class _Change:
    now: Now
    records: dict[str, StationRecord]
    notices: list[Document] = field(default_factory=list)


class FleetWriter:
    def __init__(self, db: Database, settings: Fleet, *, forwards: bool) -> None:
        self._db = db
        self._settings = settings
        self._retired = set(settings.retired)
        self._forwards = forwards
        db.migrate()
        with self._changing(set(settings.expected) - self._retired):
            pass

    def check(self) -> None:
        """Raise OutageError unless the database can be written."""
        with self._db.changing():
            self._db.run("UPDATE fleet SET version = version")

    def take(self, reports: list[Report]) -> None:
        """Commit them all, or raise OutageError. Taking one again changes nothing."""
        reports = [report for report in reports if report.station not in self._retired]
        try:
            if reports:
                self._take(reports)
        except (OutageError, MemoryError):
            raise
        except Exception as error:  # a crash would bring the message back for ever
            if len(reports) > 1:
                self.take(reports[: len(reports) // 2])
                self.take(reports[len(reports) // 2 :])
                return
            station, content, _ = reports[0]
            _log.exception("A message of %r cannot be stored, and is set aside. Please report this.", station)
            if not isinstance(content, Unreadable):
                name = "state" if isinstance(content, State) else "events or health"
                self.take([Report(station, Unreadable(name, f"internal error: {type(error).__name__}"))])

    def watch(self) -> list[Request]:
        """Call it about every second, and only while listening. Returns the events to ask for."""
        db = self._db
        with db.changing([""]):
            ((listened_ns, last_ns),) = db.run("SELECT listened_ns, listening_at_ns FROM fleet")
            now_ns = db.now_ns()
            listened_ns += min(max(now_ns - (last_ns or now_ns), 0), _LONGEST_TICK_NS)
            db.run("UPDATE fleet SET listened_ns = ?, listening_at_ns = ?", [listened_ns, now_ns])
        silent_ns = listened_ns - round(self._settings.silent_after_s * SECOND_NS)
        silent = db.run("SELECT station FROM stations WHERE heard_listened_ns < ?", [silent_ns])
        holed = db.run("SELECT station FROM stations WHERE ask_at_ns <= ? ORDER BY ask_at_ns", [listened_ns])
        asked = [station for (station,) in holed if station not in self._retired][:_REQUESTS_A_TICK]
        requests: list[Request] = []
        if stations := {station for (station,) in silent} - self._retired | set(asked):
            with self._changing(stations) as change:
                for record in change.records.values():  # another collector may have been quicker
                    if record.silent_since_ns is None and record.heard_listened_ns < silent_ns:
                        change.notices.append(record.fall_silent(change.now))
                        _log.warning("%s", change.notices[-1]["text"])
                    elif record.ask_at_ns is not None and record.ask_at_ns <= listened_ns:
                        requests.append(self._ask(record, change.now))
        return requests

    def _ask(self, record: StationRecord, now: Now) -> Request:
        assert record.epoch
        stream, key = record.streams[record.epoch], [record.station, record.epoch]
        record.note_asking(stream.last_seq, now)
        ((unbroken,),) = self._db.run(
            """SELECT count(*) FROM (
                   SELECT seq - row_number() OVER (ORDER BY seq) AS behind FROM events
                   WHERE station = ? AND epoch = ? AND seq >= ?
               ) AS stored WHERE behind = ?""",
            [*key, stream.first_seq, stream.first_seq - 1],
        )
        return Request(record.station, record.epoch, stream.first_seq + unbroken)

    @contextmanager
    def _changing(self, stations: set[str]) -> Iterator[_Change]:
        db = self._db
        with db.changing(stations):
            now = Now(db.now_ns(), db.run("SELECT listened_ns FROM fleet")[0][0])
            held = self._db.by_station("stations", "record", stations)
            records = {
                name: RECORD.validate_json(held[name])
                if name in held
                else StationRecord(name, now.listened_ns)
                for name in sorted(stations)
            }
            yield (change := _Change(now, records))
            for record in records.values():
                record.plan_asking(now)
            db.run_on(
                """INSERT INTO stations {rows} ON CONFLICT (station) DO UPDATE SET record = excluded.record,
                   heard_listened_ns = excluded.heard_listened_ns, ask_at_ns = excluded.ask_at_ns""",
                [_row(record) for record in records.values()],
            )
            notices = change.notices if self._forwards else []
            db.run_on(
                "INSERT INTO outbox (station, body, queued_ns, due_ns) {rows}",
                [(notice["station"], json.dumps(notice), now.wall_ns, 0) for notice in notices],
            )

    def _take(self, reports: list[Report]) -> None:
        with self._changing({report.station for report in reports}) as change:
            now, states, fresh = change.now, list[tuple[str, State]](), list[Row]()
            brought = [_events_in(report, change.records[report.station]) for report in reports]
            stored = self._stored(
                {(r.station, e.epoch, e.seq) for r, some in zip(reports, brought, strict=True) for e in some}
            )
            received = iso(now.wall_ns)
            for (station, content, is_retained), events in zip(reports, brought, strict=True):
                record = change.records[station]
                if isinstance(content, Unreadable):
                    record.set_aside(content, is_retained)
                    continue
                change.notices += record.hear(content, is_retained, now)
                if isinstance(content, State) and record.is_news(content, is_retained, now):
                    change.notices += record.take_state(content, now)
                    states.append((station, content))
                for e in events:
                    key, gist = (station, e.epoch, e.seq), (e.time, e.kind, e.action, e.subject)
                    if key not in stored:
                        stored[key] = gist
                        fresh.append((*key, *gist, e.severity, e.text, e.value, e.limit, received))
                        change.notices += record.take_event(e, now)
                    elif stored[key] != gist and e is content:
                        change.notices += record.take_rival(e, is_retained, now)
            self._db.run_on("INSERT INTO events {rows}", fresh)
            self._save_states(states, change.records)
            self._save_forecasts(dict(states), change.records)
            self._move_first_seqs(dict(states), change.records)

    def _stored(self, keys: set[Row]) -> dict[Row, Row]:
        rows = self._db.run_on(
            """SELECT station, epoch, seq, time, kind, action, subject FROM ({rows}) AS asked
               JOIN events ON station = column1 AND epoch = column2 AND seq = column3""",
            list(keys),
        )
        return {row[:3]: row[3:] for row in rows}

    def _save_states(self, states: list[tuple[str, State]], records: dict[str, StationRecord]) -> None:
        texts, points = dict[str, str](), dict[Row, float]()
        for station, state in states:
            texts[station] = state.model_dump_json(exclude=_KEPT_ELSEWHERE)
            latest = trend_points(from_json(texts[station]))
            if (digest := _digest(repr(latest))) != records[station].trend_digest:
                records[station].trend_digest = digest
                points |= {(station, series, day): value for series, day, value in latest}
        self._db.run_on(
            "INSERT INTO states {rows} ON CONFLICT (station) DO UPDATE SET state = excluded.state",
            list(texts.items()),
        )
        self._db.run_on(
            """INSERT INTO trends {rows} ON CONFLICT (station, series, day)
               DO UPDATE SET value = excluded.value WHERE trends.value != excluded.value""",
            [(*key, value) for key, value in points.items()],
        )

    def _save_forecasts(self, states: dict[str, State], records: dict[str, StationRecord]) -> None:
        changed = []
        for station, state in states.items():
            forecast = state.condition.forecast if state.condition else None
            text = forecast.model_dump_json() if forecast else None
            digest = _digest(text) if text else ""
            if digest != records[station].forecast_digest:
                records[station].forecast_digest = digest
                changed.append((station, text))
        self._db.run_on(
            "INSERT INTO forecasts {rows} ON CONFLICT (station) DO UPDATE SET forecast = excluded.forecast",
            changed,
        )

    def _move_first_seqs(self, states: dict[str, State], records: dict[str, StationRecord]) -> None:
        for station, state in states.items():
            stream = records[station].streams[state.epoch]
            if state.first_seq > stream.first_seq:
                stream.stored_since_first -= self._db.run(
                    "SELECT count(*) FROM events WHERE station = ? AND epoch = ? AND seq >= ? AND seq < ?",
                    [station, state.epoch, stream.first_seq, state.first_seq],
                )[0][0]
                stream.first_seq = state.first_seq


def _events_in(report: Report, record: StationRecord) -> list[Event]:
    content = report.content
    if isinstance(content, State):
        stream = record.streams.get(content.epoch)
        return [event for event in content.events() if not (stream and stream.has(event))]
    return [content] if isinstance(content, Event) else []


def _row(record: StationRecord) -> Row:
    heard_listened_ns = record.heard_listened_ns if record.silent_since_ns is None else None
    return record.station, RECORD.dump_json(record).decode(), heard_listened_ns, record.ask_at_ns


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
