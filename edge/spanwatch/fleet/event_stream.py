"""The events of one epoch of a station: how many are stored, and which alerts they leave open.

These classes are stored as JSON in the station's record, so a field may only be added, with a default.
"""

from dataclasses import dataclass, field

from spanwatch.fleet.messages import Alert, Event, State

_MOST_ALERTS = 500


@dataclass
class TrackedAlert:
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
    is_in_state: bool = False
    """Whether the state that is held has it open at this severity, so that its verdict covers it."""

    @staticmethod
    def of(alert: Alert, seq: int) -> "TrackedAlert":
        is_seen = alert.acknowledged or alert.action == "acknowledged"
        rest = alert.time, alert.value, alert.limit, is_seen, seq, alert.action != "cleared"
        return TrackedAlert(alert.kind, alert.subject, alert.severity, alert.text, *rest)

    @property
    def priority(self) -> tuple[bool, bool, bool, int]:
        """The key that sorts the most urgent alert first."""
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
    alerts: dict[str, TrackedAlert] = field(default_factory=dict)

    @property
    def missing(self) -> int:
        """The number of events that are not stored, and that the station can still send."""
        return self.last_seq - self.first_seq + 1 - self.stored_since_first

    def is_open(self, alert: Alert) -> bool:
        tracked = self.alerts.get(_key(alert))
        return bool(tracked and tracked.is_open)

    def is_latest(self, event: Event) -> bool:
        """Whether this is the latest event that is known of its alert."""
        tracked = self.alerts.get(_key(event))
        return bool(tracked and tracked.seq == event.seq)

    def add(self, event: Event) -> None:
        """Count a newly stored event, and apply it to its alert unless something later is known."""
        self.stored += 1
        self.stored_since_first += event.seq >= self.first_seq
        self.last_seq = max(self.last_seq, event.seq)
        held = self.alerts.get(_key(event))
        if self.is_replaced or event.seq <= max(self.state_seq, held.seq if held else 0):
            return
        if held and held.is_open and event.action == "acknowledged":
            held.is_in_state &= held.severity == event.severity
            held.acknowledged, held.seq, held.severity = True, event.seq, event.severity
        else:
            self.alerts[_key(event)] = alert = TrackedAlert.of(event, event.seq)
            alert.is_in_state = bool(held and held.is_in_state and held.severity == event.severity)
            self._drop_least_urgent()

    def adopt(self, state: State) -> None:
        """Take over a state's alerts, except those that later events have changed."""
        has_gone_back = state.last_seq < self.state_seq
        later = {key: one for key, one in self.alerts.items() if one.seq > state.last_seq}
        self.alerts = {_key(alert): TrackedAlert.of(alert, alert.seq or 0) for alert in state.alerts}
        self.alerts |= {} if has_gone_back else later
        severities = {_key(alert): alert.severity for alert in state.alerts}
        for key, alert in self.alerts.items():
            alert.is_in_state = severities.get(key) == alert.severity
        self.state_seq, self.is_replaced = state.last_seq, False
        self._drop_least_urgent()

    def _drop_least_urgent(self) -> None:
        if len(self.alerts) > _MOST_ALERTS:
            self.alerts = dict(sorted(self.alerts.items(), key=lambda item: item[1].priority)[:_MOST_ALERTS])


def _key(alert: Alert) -> str:
    return f"{alert.kind}\n{alert.subject}"
