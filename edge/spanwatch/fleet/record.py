"""What is known of one station, and how each message changes it. There is no I/O here.

These classes are stored as JSON, so a field may only be added, with a default.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, duration, from_iso, iso
from spanwatch.engine.status import Document
from spanwatch.fleet.messages import Alert, Event, Health, State, Unreadable

FIRST_WAIT_NS = 5 * SECOND_NS  # before a hole is asked for, as another collector may have the event
_LONGEST_WAIT_NS = HOUR_NS
_OVERTAKING_NS = 30 * SECOND_NS
_MOST_EPOCHS = 20
_MOST_ALERTS = 500


class Now(NamedTuple):
    wall_ns: int
    listened_ns: int
    """A clock that runs only while a collector listens."""


@dataclass
class Standing:
    """An alert as its latest event left it. A cleared one stays until a state covers it."""

    kind: str
    subject: str
    severity: str
    text: str
    time: str | None
    value: float | None
    limit: float | None
    acknowledged: bool
    seq: int
    is_open: bool = True

    @staticmethod
    def of(alert: Alert, seq: int) -> "Standing":
        is_seen = alert.acknowledged or alert.action == "acknowledged"
        figures = alert.time, alert.value, alert.limit, is_seen, seq, alert.action != "cleared"
        return Standing(alert.kind, alert.subject, alert.severity, alert.text, *figures)

    @property
    def priority(self) -> tuple[bool, bool, bool, int]:
        return not self.is_open, self.severity != "critical", self.acknowledged, -self.seq


@dataclass
class EventStream:
    """The events of one epoch."""

    first_heard_ns: int
    history_seq: int
    """The latest event when the epoch was first heard of."""
    first_seq: int = 1
    last_seq: int = 0
    stored: int = 0
    stored_since_first: int = 0
    state_seq: int = 0
    is_replaced: bool = False
    alerts: dict[str, Standing] = field(default_factory=dict)

    @property
    def missing(self) -> int:
        """Those that the station can still send."""
        return self.last_seq - self.first_seq + 1 - self.stored_since_first

    def is_open(self, alert: Alert) -> bool:
        standing = self.alerts.get(_key(alert))
        return bool(standing and standing.is_open)

    def has(self, event: Event) -> bool:
        standing = self.alerts.get(_key(event))
        return bool(standing and standing.seq == event.seq)

    def count(self, event: Event) -> None:
        self.stored += 1
        self.stored_since_first += event.seq >= self.first_seq
        self.last_seq = max(self.last_seq, event.seq)
        held = self.alerts.get(_key(event))
        if self.is_replaced or event.seq <= max(self.state_seq, held.seq if held else 0):
            return
        if held and held.is_open and event.action == "acknowledged":
            held.acknowledged, held.seq, held.severity = True, event.seq, event.severity
        else:
            self.alerts[_key(event)] = Standing.of(event, event.seq)
            self._keep_the_worst()

    def adopt(self, state: State) -> None:
        """The state's alerts, but for those that later events have changed."""
        has_gone_back = state.last_seq < self.state_seq
        later = {key: one for key, one in self.alerts.items() if one.seq > state.last_seq}
        self.alerts = {_key(alert): Standing.of(alert, alert.seq or 0) for alert in state.alerts}
        self.alerts |= {} if has_gone_back else later
        self.state_seq, self.is_replaced = state.last_seq, False
        self._keep_the_worst()

    def _keep_the_worst(self) -> None:
        if len(self.alerts) > _MOST_ALERTS:
            self.alerts = dict(sorted(self.alerts.items(), key=lambda item: item[1].priority)[:_MOST_ALERTS])


@dataclass
class StationRecord:
    station: str
    heard_listened_ns: int
    heard_ns: int | None = None
    silent_since_ns: int | None = None
    health: Health | None = None
    epoch: str | None = None
    streams: dict[str, EventStream] = field(default_factory=dict)
    state_time: str | None = None
    state_listened_ns: int = 0
    state_problem: str | None = None
    """Why the latest state could not be read."""
    forecast_digest: str = ""
    trend_digest: str = ""
    bad_messages: int = 0
    last_problem: str | None = None
    ask_at_ns: int | None = None
    ask_wait_ns: int = 0
    asked_to_seq: int = 0
    overstress: tuple[int, str] | None = None
    """The time and subject of the latest, whose alert is soon cleared."""

    @property
    def stream(self) -> EventStream | None:
        return self.streams[self.epoch] if self.epoch else None

    @property
    def is_down(self) -> bool:
        return bool(self.health and self.health.status == "down")

    @property
    def open_alerts(self) -> list[Standing]:
        """The worst first, with those of a new epoch whose state has not come yet."""
        standing = (alert for stream in self.streams.values() for alert in stream.alerts.values())
        return sorted((alert for alert in standing if alert.is_open), key=lambda alert: alert.priority)

    def stream_of(self, epoch: str, seq: int, now: Now) -> EventStream:
        if epoch not in self.streams:
            if len(self.streams) >= _MOST_EPOCHS:
                del self.streams[next(old for old in self.streams if old != self.epoch)]
            for name, stream in self.streams.items():  # or ever new epochs would swell the record
                stream.alerts = stream.alerts if name == self.epoch else {}
            self.streams[epoch] = EventStream(now.wall_ns, seq)
            self.epoch = epoch if self.state_time is None else self.epoch
        return self.streams[epoch]

    def hear(self, content: State | Event | Health, is_retained: bool, now: Now) -> list[Document]:
        """A station that says it is down, however often, gives no sign of life."""
        if isinstance(content, Health):
            self.health = content
        if self.is_down:
            return []
        if is_retained:  # it only tells when the station was last alive, by its own clock
            if content.time and (sent_ns := from_iso(content.time)) <= now.wall_ns:
                self.heard_ns = max(self.heard_ns or sent_ns, sent_ns)
            return []
        self.heard_ns, self.heard_listened_ns = now
        if self.silent_since_ns is None:
            return []
        self.silent_since_ns = None
        return [self._notice("station_silent", "cleared", f"Station {self.station} is heard again.", now)]

    def fall_silent(self, now: Now) -> Document:
        self.silent_since_ns = now.wall_ns
        since = f"for {duration((now.wall_ns - self.heard_ns) / SECOND_NS)}" if self.heard_ns else "yet"
        reason = f" It went down: {self.health.reason}." if self.health and self.health.reason else ""
        text = f"Station {self.station} has not been heard {since}.{reason} Check its power and its link."
        return self._notice("station_silent", "raised", text, now)

    def set_aside(self, bad: Unreadable, is_retained: bool) -> None:
        problem = f"on {bad.name}, {bad.problem}"
        if not (is_retained and bad.problem == self.state_problem):  # each sweep brings it again
            self.bad_messages, self.last_problem = self.bad_messages + 1, problem
        if bad.name == "state":
            self.state_problem = bad.problem

    def take_event(self, event: Event, now: Now) -> list[Document]:
        """For an event that was not stored before."""
        stream = self.stream_of(event.epoch, event.seq, now)
        stream.count(event)
        if stream is self.stream and event.seq <= self.asked_to_seq:  # the station is answering
            self.ask_at_ns = None
        self._note_overstress(event, now)
        is_open = stream.is_open(event)
        is_history = event.seq <= stream.history_seq and from_iso(event.time) < stream.first_heard_ns - DAY_NS
        if is_history and not (is_open and stream.has(event)):
            return []
        return [self._forwarded(event, str(event.seq), is_open)]

    def take_rival(self, event: Event, is_retained: bool, now: Now) -> list[Document]:
        """For another event under a stored `seq`, as after a disk's image is put back. It may be an alarm."""
        problem = f"seq {event.seq} came again as another event. Has a copy of this station run?"
        self.set_aside(Unreadable("events", problem), is_retained)
        self._note_overstress(event, now)
        number = "/".join([str(event.seq), event.time, event.kind, event.action, event.subject])
        return [self._forwarded(event, number, event.action != "cleared")]

    def is_news(self, state: State, is_retained: bool, now: Now) -> bool:
        """Whether a state is later than the one that is held."""
        stream = self.stream_of(state.epoch, state.last_seq, now)
        stream.last_seq = max(stream.last_seq, state.last_seq)
        if self.state_time is None:
            return True
        if stream is self.stream and (state.last_seq, state.time) >= (stream.state_seq, self.state_time):
            return True
        if stream is not self.stream and state.time > self.state_time and not stream.is_replaced:
            return True
        # It came late, or the station's clock has gone back. The broker's retained copy settles which.
        return is_retained and now.listened_ns - self.state_listened_ns > _OVERTAKING_NS

    def take_state(self, state: State, now: Now) -> list[Document]:
        notices = []
        for epoch, stream in self.streams.items():
            # The first events of the next epoch may have overtaken this state.
            is_past = now.wall_ns - stream.first_heard_ns > _OVERTAKING_NS
            if epoch != state.epoch and (is_past or (epoch == self.epoch and self.state_time)):
                stream.is_replaced, stream.alerts = True, {}
        if self.state_time and self.epoch != state.epoch:
            self.ask_at_ns, self.asked_to_seq = None, 0
            text = (
                f"Station {self.station} has a new or restored database. Its earlier alerts are void "
                "unless they are raised again. Check that its damage totals were carried over."
            )
            notices = [self._notice("database_replaced", "raised", text, now) | {"open": False}]
        self.epoch, self.state_time, self.state_listened_ns = state.epoch, state.time, now.listened_ns
        self.streams[state.epoch].adopt(state)
        self.state_problem = None
        return notices

    def plan_asking(self, now: Now) -> None:
        """A station that is away cannot answer, and is asked soon after it is back."""
        if not (self.stream and self.stream.missing) or self.is_down or self.silent_since_ns is not None:
            self.ask_at_ns = None
        elif self.ask_at_ns is None:
            self.ask_at_ns, self.ask_wait_ns = now.listened_ns + FIRST_WAIT_NS, FIRST_WAIT_NS

    def note_asking(self, last_seq: int, now: Now) -> None:
        self.ask_wait_ns = min(2 * self.ask_wait_ns, _LONGEST_WAIT_NS)
        self.ask_at_ns, self.asked_to_seq = now.listened_ns + self.ask_wait_ns, last_seq

    def _note_overstress(self, event: Event, now: Now) -> None:
        if (event.kind, event.action) == ("overstress", "raised"):
            latest = min(from_iso(event.time), now.wall_ns), event.subject
            self.overstress = max(self.overstress or latest, latest)

    def _forwarded(self, event: Event, number: str, is_open: bool) -> Document:
        identity = {"id": f"{self.station}/{event.epoch}/{number}", "station": self.station}
        return identity | event.model_dump(exclude={"acknowledged"}) | {"open": is_open}

    def _notice(self, kind: str, action: str, text: str, now: Now) -> Document:
        """The fleet's own, in the shape of an event."""
        time = iso(now.wall_ns)
        return {
            "id": f"{self.station}/{kind}/{action}/{time}",
            "station": self.station,
            **dict.fromkeys(["epoch", "seq", "value", "limit"]),
            "time": time,
            "kind": kind,
            "action": action,
            "subject": self.station,
            "severity": "warning",
            "text": text,
            "open": action == "raised",
        }


def _key(alert: Alert) -> str:
    return f"{alert.kind}\n{alert.subject}"
