"""The documents that the API gives and the pages show."""

from collections import Counter, defaultdict
from copy import copy
from dataclasses import asdict

from pydantic_core import from_json

from spanwatch.base.times import DAY_NS, SECOND_NS, iso, iso_or_none, to_datetime
from spanwatch.engine.status import Document
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import Database
from spanwatch.fleet.figures import Figure
from spanwatch.fleet.messages import is_station_id
from spanwatch.fleet.outlook import outlook
from spanwatch.fleet.record import Standing
from spanwatch.fleet.urgency import URGENCIES, Bridge, judge
from spanwatch.fleet.writer import RECORD

_LISTENING_NS = 15 * SECOND_NS
_INSPECTIONS_WITHIN_DAYS = 365
_TRENDS_OF_A_STATION = 24
_EVENT_FIELDS = "epoch", "seq", "time", "kind", "action", "subject", "severity", "text", "value", "limit"
_ALERT_FIELDS = "kind", "subject", "severity", "text", "time", "value", "limit", "acknowledged"


class View:
    """The fleet at one moment, the most urgent bridge first. Given a station, it has only that one."""

    def __init__(self, db: Database, settings: Fleet, station: str | None = None) -> None:
        self._db = db
        self._settings = settings
        self._now_ns = db.now_ns()
        sql = "SELECT station, record, state FROM stations LEFT JOIN states USING (station)"
        if station is None:
            rows = db.run(sql)
        else:
            rows = db.run(f"{sql} WHERE station = ?", [station]) if is_station_id(station[:201]) else []
        retired = set(settings.retired)
        bridges = (
            judge(RECORD.validate_json(record), state and from_json(state), self._now_ns, settings)
            for name, record, state in rows
            if name not in retired
        )
        self.bridges = sorted(bridges, key=lambda bridge: bridge.priority)
        self._outlook: Document | None = None

    def through(self, db: Database) -> "View":
        """The same moment's ranking, for another thread."""
        view = copy(self)
        view._db = db
        return view

    def heading(self) -> Document:
        ((listening_at_ns,),) = self._db.run("SELECT listening_at_ns FROM fleet")
        return {
            "name": self._settings.name,
            "time": iso(self._now_ns),
            "listening": listening_at_ns is not None and self._now_ns - listening_at_ns < _LISTENING_NS,
            "last_listened": iso_or_none(listening_at_ns),
        }

    def summary(self) -> Document:
        ((waiting, given_up, oldest_ns),) = self._db.run(
            """SELECT count(due_ns), count(*) - count(due_ns),
                      min(CASE WHEN due_ns IS NOT NULL THEN queued_ns END) FROM outbox"""
        )
        urgencies = Counter(bridge.urgency for bridge in self.bridges)
        counts = [_event_counts(bridge) for bridge in self.bridges]
        return self.heading() | {
            "stations": len(self.bridges),
            "urgency": {name: urgencies[name] for name in URGENCIES},
            "open_alerts": sum(len(bridge.alerts) for bridge in self.bridges),
            "events": {key: sum(one[key] for one in counts) for key in ("stored", "missing", "lost")},
            "webhook": {"waiting": waiting, "given_up": given_up, "oldest": iso_or_none(oldest_ns)},
        }

    def outlook(self) -> Document:
        if self._outlook is None:
            stations = (bridge.record.station for bridge in self.bridges)
            forecasts = self._db.by_station("forecasts", "forecast", stations)
            self._outlook = outlook(self.bridges, forecasts, to_datetime(self._now_ns).year)
        return self._outlook

    def alerts(self) -> list[Document]:
        """The critical ones first, and then by their bridges' rank."""
        found = [(bridge.record.station, alert) for bridge in self.bridges for alert in bridge.alerts]
        found.sort(key=lambda pair: (pair[1].severity != "critical", pair[1].acknowledged))
        return [{"station": station} | _alert(alert) for station, alert in found]

    def inspections(self) -> list[Document]:
        found: list[Document] = [
            {"station": one.record.station} | one.inspection for one in self.bridges if one.inspection
        ]
        soon = (inspection for inspection in found if inspection["days_left"] <= _INSPECTIONS_WITHIN_DAYS)
        return sorted(soon, key=lambda inspection: inspection["days_left"])

    def ranked(self, search: str = "", urgency: str = "") -> list[tuple[int, Bridge]]:
        return [
            (rank, bridge)
            for rank, bridge in enumerate(self.bridges, 1)
            if search.casefold() in bridge.record.station.casefold() and urgency in ("", bridge.urgency)
        ]

    def rows(self, ranked: list[tuple[int, Bridge]]) -> list[Document]:
        """Each with its most pressing figure, and the trend of that."""
        wanted = [(bridge.record.station, bridge.figures[0]) for _, bridge in ranked if bridge.figures]
        figures = dict(zip((station for station, _ in wanted), self._with_trends(wanted, 90), strict=True))
        return [
            {"rank": rank} | _row(bridge) | {"figure": figures.get(bridge.record.station)}
            for rank, bridge in ranked
        ]

    def station(self) -> Document:
        (bridge,) = self.bridges
        record, state = bridge.record, bridge.state or {}
        first, others = bridge.figures[:_TRENDS_OF_A_STATION], bridge.figures[_TRENDS_OF_A_STATION:]
        figures = self._with_trends([(record.station, figure) for figure in first], 3653)
        return _row(bridge) | {
            "figures": figures + [asdict(figure) | {"trend": None} for figure in others],
            "condition": state.get("condition"),
            "outlook": self.outlook(),
            "notes": state.get("notes", []),
            "version": record.health and record.health.version,
            "epoch": record.epoch,
            "epochs": [
                {"epoch": epoch, "first_heard": iso(stream.first_heard_ns), "last_seq": stream.last_seq}
                for epoch, stream in record.streams.items()
            ],
            "bad_messages": record.bad_messages,
            "last_problem": record.last_problem,
        }

    def events(self, epoch: str | None, before_seq: int, most: int) -> list[Document]:
        """The newest first."""
        record = self.bridges[0].record
        columns = ", ".join(f'"{name}"' for name in _EVENT_FIELDS)
        rows = self._db.run(
            f"""SELECT {columns}, received FROM events WHERE station = ? AND epoch = ? AND seq < ?
                ORDER BY seq DESC LIMIT ?""",
            [record.station, (epoch or record.epoch or "").replace("\0", " "), before_seq, most],
        )
        return [dict(zip((*_EVENT_FIELDS, "received"), row, strict=True)) for row in rows]

    def _with_trends(self, wanted: list[tuple[str, Figure]], days: int) -> list[Document]:
        trends = defaultdict[tuple[str, str], list[tuple[str, float]]](list)
        first_day, last_day = (iso(self._now_ns + offset * DAY_NS)[:10] for offset in (-days, 1))
        for station, series, day, value in self._db.run_on(
            """SELECT station, series, day, value FROM ({rows}) AS asked
               JOIN trends ON station = column1 AND series = column2 AND day BETWEEN column3 AND column4""",
            [(station, figure.series, first_day, last_day) for station, figure in wanted],
        ):
            trends[station, series].append((day, value))
        return [asdict(figure) | {"trend": sorted(trends[name, figure.series])} for name, figure in wanted]


def _row(bridge: Bridge) -> Document:
    record = bridge.record
    return {
        "station": record.station,
        "urgency": bridge.urgency,
        "reasons": [reason._asdict() for reason in bridge.reasons],
        "in_doubt": bridge.is_in_doubt,
        "years_left": bridge.years_left,
        "link": bridge.link,
        "last_heard": iso_or_none(record.heard_ns),
        "state_time": record.state_time,
        "alerts": [_alert(alert) for alert in bridge.alerts],
        "next_inspection": bridge.inspection,
        "events": _event_counts(bridge),
    }


def _event_counts(bridge: Bridge) -> dict[str, int]:
    """What another epoch lacks can no longer be asked for."""
    streams, present = bridge.record.streams.values(), bridge.record.stream
    stored, missing = sum(stream.stored for stream in streams), present.missing if present else 0
    lost = sum(stream.last_seq for stream in streams) - stored - missing
    return {"stored": stored, "missing": missing, "lost": lost}


def _alert(alert: Standing) -> Document:
    return {name: getattr(alert, name) for name in _ALERT_FIELDS}
