"""Stores the stations' reports: their events, states, trends and forecasts."""

import hashlib
import json
import logging
from typing import Any

from pydantic_core import from_json

from spanwatch.base.times import iso
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.damage import check_rows
from spanwatch.fleet.database import Database, OutageError, Row
from spanwatch.fleet.figures import trend_points
from spanwatch.fleet.messages import Event, Report, State, Unreadable
from spanwatch.fleet.record import StationRecord
from spanwatch.fleet.record_table import changing_records

_STORED_ELSEWHERE: Any = {
    "alerts": True,
    "cleared_alerts": True,
    "acknowledgements": True,
    "condition": {"forecast"},
}

_log = logging.getLogger(__name__)


class FleetWriter:
    """A collector's writing of reports. It first migrates the database, and adds the expected stations."""

    def __init__(self, db: Database, settings: Fleet, *, forwards: bool) -> None:
        self._db = db
        self._retired = set(settings.retired)
        self._forwards = forwards
        db.migrate()
        check_rows(db)
        with changing_records(db, set(settings.expected) - self._retired, forwards=forwards):
            pass

    def check(self) -> None:
        """Raise OutageError unless the database can be written."""
        with self._db.transaction():
            self._db.run("UPDATE fleet SET version = version")

    def take(self, reports: list[Report]) -> None:
        """Commit the reports, or raise OutageError. Taking a report again changes nothing."""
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
            self._db.check_after(error)
            _log.exception("A message of %r cannot be stored, and is set aside. Please report this.", station)
            if not isinstance(content, Unreadable):
                name = "state" if isinstance(content, State) else "events or health"
                self.take([Report(station, Unreadable(name, f"internal error: {type(error).__name__}"))])

    def _take(self, reports: list[Report]) -> None:
        stations = {report.station for report in reports}
        with changing_records(self._db, stations, forwards=self._forwards) as change:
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
                change.posts += record.note_contact(content, is_retained, now)
                if isinstance(content, State) and record.is_newer(content, is_retained, now):
                    change.posts += record.take_state(content, now)
                    states.append((station, content))
                for e in events:
                    key, identity = (station, e.epoch, e.seq), (e.time, e.kind, e.action, e.subject)
                    if key not in stored:
                        stored[key] = identity
                        told = e.severity, e.text, e.value, e.limit, received, e.code or ""
                        fresh.append((*key, *identity, *told, json.dumps(e.figures or {})))
                        change.posts += record.take_event(e, now)
                    elif stored[key] != identity and e is content:
                        change.posts += record.take_conflicting_event(e, is_retained, now)
            self._db.run_on("INSERT INTO events {rows}", fresh)
            self._save_states(states, change.records)
            self._save_forecasts(dict(states), change.records)
            self._move_first_seqs(dict(states), change.records)

    def _stored(self, keys: set[Row]) -> dict[Row, Row]:
        """Time, kind, action and subject of the events that are stored, by station, epoch and `seq`."""
        rows = self._db.run_on(
            """SELECT station, epoch, seq, time, kind, action, subject FROM ({rows}) AS asked
               JOIN events ON station = column1 AND epoch = column2 AND seq = column3""",
            list(keys),
        )
        return {row[:3]: row[3:] for row in rows}

    def _save_states(self, states: list[tuple[str, State]], records: dict[str, StationRecord]) -> None:
        texts, points = dict[str, str](), dict[Row, float]()
        for station, state in states:
            texts[station] = state.model_dump_json(exclude=_STORED_ELSEWHERE)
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
        return [event for event in content.events() if not (stream and stream.is_latest(event))]
    return [content] if isinstance(content, Event) else []


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
