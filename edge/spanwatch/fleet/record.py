"""What is known of one station, and how each message changes it. There is no I/O here.

A record is stored as JSON, so a field may only be added, with a default.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, duration, from_iso, iso
from spanwatch.engine.alerts import OVERSTRESS
from spanwatch.fleet.documents import WebhookPost
from spanwatch.fleet.event_stream import EventStream, TrackedAlert, key_of, lingers
from spanwatch.fleet.messages import Alert, Event, Health, State, Unreadable

FIRST_WAIT_NS = 5 * SECOND_NS  # before a hole is asked for, as another collector may have the event
_LONGEST_WAIT_NS = HOUR_NS
_REORDERING_NS = 30 * SECOND_NS
_MOST_EPOCHS = 20


class Now(NamedTuple):
    """The present moment on the fleet's two clocks."""

    wall_ns: int
    listened_ns: int
    """A clock that runs only while a collector listens."""


@dataclass
class StationRecord:
    """All that is known of one station but its state. Methods return what they give the webhook to post."""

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
    """The time and subject of the latest overstress, in a record of format 1."""

    def __post_init__(self) -> None:
        if self.overstress and self.stream:
            time_ns, subject = self.overstress
            text = f"There was an overstress at {subject}."
            alert = Alert(kind=OVERSTRESS.name, subject=subject, severity="critical", text=text)
            self.stream.lingering.note_raised(alert, time_ns)
        self.overstress = None

    @property
    def stream(self) -> EventStream | None:
        """The events of the present epoch."""
        return self.streams[self.epoch] if self.epoch else None

    @property
    def is_down(self) -> bool:
        return bool(self.health and self.health.status == "down")

    @property
    def open_alerts(self) -> list[TrackedAlert]:
        """The open alerts, the worst first, with those of a new epoch whose state has not come yet."""
        tracked = (alert for stream in self.streams.values() for alert in stream.alerts.values())
        return sorted((alert for alert in tracked if alert.is_open), key=lambda alert: alert.priority)

    def cleared_alerts(self, now_ns: int) -> list[TrackedAlert]:
        """The alerts that have cleared, but await an acknowledgement, the latest first.

        Those that a replaced database took with it are given for as long as they linger.
        """
        found = [
            replace(alert, is_in_state=False) if stream.is_replaced else alert
            for stream in sorted(self.streams.values(), key=lambda stream: stream.is_replaced)
            for alert in stream.cleared_alerts
            if not stream.is_replaced or lingers(alert, now_ns)
        ]
        distinct = {(key_of(one), one.severity, one.time): one for one in reversed(found)}
        return sorted(distinct.values(), key=lambda alert: alert.time or "", reverse=True)

    def open_posts(self, now_ns: int) -> list[WebhookPost]:
        """All that is open, the fleet's own alerts too, as posts. The worst comes last."""
        posts = []
        if self.silent_since_ns is not None:
            text = f"Station {self.station} is not heard."
            posts.append(self._own_post("station_silent", "raised", text, Now(self.silent_since_ns, 0)))
        for alert in reversed(self.open_alerts):
            fields = {name: getattr(alert, name) for name in ("subject", "severity", "value", "limit")}
            action = "acknowledged" if alert.acknowledged else "raised"
            post = self._own_post(alert.kind, action, alert.text, Now(now_ns, 0)) | fields
            posts.append(cast(WebhookPost, post | {"time": alert.time or iso(now_ns), "open": True}))
        return posts

    def stream_of(self, epoch: str, seq: int, now: Now) -> EventStream:
        """The events of an epoch. A new epoch is added, with `seq` as the end of its history."""
        if epoch not in self.streams:
            if len(self.streams) >= _MOST_EPOCHS:
                del self.streams[next(old for old in self.streams if old != self.epoch)]
            for name, stream in self.streams.items():  # or ever new epochs would swell the record
                stream.alerts = stream.alerts if name == self.epoch else {}
            self.streams[epoch] = EventStream(now.wall_ns, seq)
            self.epoch = epoch if self.state_time is None else self.epoch
        return self.streams[epoch]

    def note_contact(self, content: State | Event | Health, is_retained: bool, now: Now) -> list[WebhookPost]:
        """Note that the station was heard. One that says that it is down, however often, is not."""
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
        return [self._own_post("station_silent", "cleared", f"Station {self.station} is heard again.", now)]

    def mark_silent(self, now: Now) -> WebhookPost:
        self.silent_since_ns = now.wall_ns
        since = f"for {duration((now.wall_ns - self.heard_ns) / SECOND_NS)}" if self.heard_ns else "yet"
        reason = f" It went down: {self.health.reason}." if self.health and self.health.reason else ""
        text = f"Station {self.station} has not been heard {since}.{reason} Check its power and its link."
        return self._own_post("station_silent", "raised", text, now)

    def set_aside(self, bad: Unreadable, is_retained: bool) -> None:
        """Count a message that cannot be read, and keep the reason."""
        problem = f"on {bad.name}, {bad.problem}"
        if not (is_retained and bad.problem == self.state_problem):  # each sweep brings it again
            self.bad_messages, self.last_problem = self.bad_messages + 1, problem
        if bad.name == "state":
            self.state_problem = bad.problem

    def take_event(self, event: Event, now: Now) -> list[WebhookPost]:
        """Apply an event that was not stored before. One from before the first contact may go unposted."""
        stream = self.stream_of(event.epoch, event.seq, now)
        stream.add(event, now.wall_ns)
        if event.action == "acknowledged":
            for earlier in (one for one in self.streams.values() if one.is_replaced and one is not stream):
                earlier.lingering.forget(event)
        if stream is self.stream and event.seq <= self.asked_to_seq:  # the station is answering
            self.ask_at_ns = None
        is_open = stream.is_open(event)
        is_history = event.seq <= stream.history_seq and from_iso(event.time) < stream.first_heard_ns - DAY_NS
        if is_history and not (is_open and stream.is_latest(event)):
            return []
        return [self._event_post(event, str(event.seq), is_open)]

    def take_conflicting_event(self, event: Event, is_retained: bool, now: Now) -> list[WebhookPost]:
        """Set aside an event that differs from the one stored under its `seq`.

        That happens after a disk's image is put back. It is still posted, as it may be an alarm.
        """
        problem = f"seq {event.seq} came again as another event. Has a copy of this station run?"
        self.set_aside(Unreadable("events", problem), is_retained)
        number = "/".join([str(event.seq), event.time, event.kind, event.action, event.subject])
        return [self._event_post(event, number, event.action != "cleared")]

    def is_newer(self, state: State, is_retained: bool, now: Now) -> bool:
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
        return is_retained and now.listened_ns - self.state_listened_ns > _REORDERING_NS

    def take_state(self, state: State, now: Now) -> list[WebhookPost]:
        """Make a newer state the one that is held. Its epoch replaces any other."""
        posts = []
        for epoch, stream in self.streams.items():
            # The first events of the next epoch may have overtaken this state.
            is_past = now.wall_ns - stream.first_heard_ns > _REORDERING_NS
            if epoch != state.epoch and (is_past or (epoch == self.epoch and self.state_time)):
                stream.is_replaced, stream.alerts = True, {}
        if self.state_time and self.epoch != state.epoch:
            self.ask_at_ns, self.asked_to_seq = None, 0
            text = (
                f"Station {self.station} has a new or restored database. Its earlier alerts are void "
                "unless they are raised again. Check that its damage totals were carried over."
            )
            posts = [self._own_post("database_replaced", "raised", text, now) | {"open": False}]
        self.epoch, self.state_time, self.state_listened_ns = state.epoch, state.time, now.listened_ns
        self.streams[state.epoch].adopt(state, now.wall_ns)
        self.state_problem = None
        return posts

    def schedule_resend_request(self, now: Now) -> None:
        """Set the time to ask for missing events. A station that is away is asked soon after it is back."""
        if not (self.stream and self.stream.missing) or self.is_down or self.silent_since_ns is not None:
            self.ask_at_ns = None
        elif self.ask_at_ns is None:
            self.ask_at_ns, self.ask_wait_ns = now.listened_ns + FIRST_WAIT_NS, FIRST_WAIT_NS

    def note_resend_request(self, last_seq: int, now: Now) -> None:
        """Note that missing events were asked for, and double the wait before the next request."""
        self.ask_wait_ns = min(2 * self.ask_wait_ns, _LONGEST_WAIT_NS)
        self.ask_at_ns, self.asked_to_seq = now.listened_ns + self.ask_wait_ns, last_seq

    def _event_post(self, event: Event, number: str, is_open: bool) -> WebhookPost:
        absent = {name for name in ("code", "figures") if getattr(event, name) is None}
        fields = event.model_dump(exclude={"acknowledged", "acknowledgement", "raised_seq", *absent})
        identity = f"{self.station}/{event.epoch}/{number}"
        return cast(WebhookPost, {"id": identity, "station": self.station, **fields, "open": is_open})

    def _own_post(self, kind: str, action: str, text: str, now: Now) -> WebhookPost:
        """A post that the fleet itself makes about the station, in the shape of an event."""
        time = iso(now.wall_ns)
        return {
            "id": f"{self.station}/{kind}/{action}/{time}",
            "station": self.station,
            "epoch": None,
            "seq": None,
            "value": None,
            "limit": None,
            "time": time,
            "kind": kind,
            "action": action,
            "subject": self.station,
            "severity": "warning",
            "text": text,
            "open": action == "raised",
        }
