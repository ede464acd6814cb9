"""The one state machine for every kind of alert."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from spanwatch.base.times import iso

Severity = Literal["warning", "critical"]

# (severity before, severity now): the event. Any other pair is no news.
_ACTIONS: dict[tuple[Severity | None, Severity | None], str] = {
    (None, "warning"): "raised",
    (None, "critical"): "raised",
    ("warning", "critical"): "raised",
    ("critical", "warning"): "lowered",
    ("warning", None): "cleared",
    ("critical", None): "cleared",
}


_HYSTERESIS = 0.2
"""How far β must recover past a limit before its alert is lowered or cleared."""


def severity_of_beta(
    beta: float,
    target: float,
    margin: float,
    current: Severity | None,
    *,
    provisional: bool,
    is_trusted: bool,
) -> Severity | None:
    """A provisional β may only ease the alert, and one from a failing sensor may only raise it."""
    severity: Severity | None = None
    if beta < target + (_HYSTERESIS if current == "critical" else 0):
        severity = "critical"
    elif beta < target + margin + (_HYSTERESIS if current else 0):
        severity = "warning"
    is_worse = severity == "critical" or current is None
    return current if (provisional if is_worse else not is_trusted) else severity


@dataclass(frozen=True, slots=True)
class Finding:
    """What a check says about its subject. Without a severity, all is well."""

    kind: str
    subject: str
    severity: Severity | None
    time_ns: int
    text: str
    value: float | None = None
    limit: float | None = None
    is_new: bool = False
    """It has another cause than the open alert, and so is raised again."""


@dataclass(frozen=True, slots=True)
class Event:
    """A change in an alert. A cleared one keeps the severity that it had."""

    seq: int
    time_ns: int
    kind: str
    action: str
    subject: str
    severity: Severity
    text: str
    value: float | None
    limit: float | None

    def as_json(self) -> dict[str, Any]:
        names = ("kind", "action", "subject", "severity", "text", "value", "limit")
        return {"seq": self.seq, "time": iso(self.time_ns)} | {name: getattr(self, name) for name in names}


class Alerts:
    """The open alerts, each as the event that raised or lowered it."""

    def __init__(self, open_alerts: Iterable[Event], acknowledged: Iterable[int], last_seq: int) -> None:
        self.open = {(event.kind, event.subject): event for event in open_alerts}
        self.acknowledged = set(acknowledged)
        """The `seq` of those that someone has seen to."""
        self.last_seq = last_seq

    def severity(self, kind: str, subject: str) -> Severity | None:
        event = self.open.get((kind, subject))
        return event.severity if event else None

    def apply(self, finding: Finding) -> Event | None:
        """The event that a finding causes, if it changes anything."""
        key = finding.kind, finding.subject
        action = "raised" if finding.is_new else _ACTIONS.get((self.severity(*key), finding.severity))
        if action is None:
            return None
        self.last_seq += 1
        event = Event(
            seq=self.last_seq,
            time_ns=finding.time_ns,
            kind=finding.kind,
            action=action,
            subject=finding.subject,
            severity=finding.severity or self.open[key].severity,
            text=finding.text,
            value=finding.value,
            limit=finding.limit,
        )
        if earlier := self.open.pop(key, None):
            self.acknowledged.discard(earlier.seq)
        if finding.severity:
            self.open[key] = event
        return event

    def acknowledge(self, alert: Event, time_ns: int, text: str) -> Event:
        """It stays open. If it changes, it must be acknowledged again."""
        self.acknowledged.add(alert.seq)
        self.last_seq += 1
        return replace(alert, seq=self.last_seq, time_ns=time_ns, action="acknowledged", text=text)
