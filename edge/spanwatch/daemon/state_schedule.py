"""When the state is published: soon after a change that matters, and otherwise once an hour.

The state is by far a station's largest message, and most stations pay for each byte.
"""

import math
from dataclasses import dataclass

from spanwatch.config import WIM
from spanwatch.engine.status import Status

_LONGEST_PAUSE_S = 3600.0
_SHORTEST_PAUSE_S = 10.0
_GATHER_EVENTS_S = 0.2
_COMPARE_INTERVAL_S = 300.0  # a status is dear to compute
_BETA_STEP = 0.05


@dataclass(frozen=True, slots=True)
class Gist:
    """What matters in a status, apart from its alerts. Counts and times move all day, and are left out."""

    findings: frozenset[tuple[str, str, str]]
    """The code, subject and urgency or weight of each reason, and of each note that is a caution or worse."""
    sensors_with_data: frozenset[str]
    betas: dict[tuple[str, str], float]

    @staticmethod
    def of(status: Status) -> "Gist":
        findings: set[tuple[str, str, str]] = {(r.code, r.subject, r.urgency) for r in status.verdict.reasons}
        findings |= {(n.code, n.subject, n.weight) for n in status.all_notes if n.weight != "information"}
        last_data = {name: one.last_data for name, one in status.channels.items()}
        last_data[WIM] = status.traffic.last_data if status.traffic else None
        betas = {(name, "life"): one.beta for name, one in status.details.items()}
        betas |= {(name, "annual"): one.beta_annual for name, one in status.details.items()}
        betas |= {(name, "limit state"): one.bounded_beta for name, one in status.limit_states.items()}
        return Gist(
            frozenset(findings),
            frozenset(name for name, time in last_data.items() if time),
            {key: beta for key, beta in betas.items() if beta is not None},
        )

    def differs_from(self, other: "Gist") -> bool:
        return (
            self.findings != other.findings
            or self.sensors_with_data != other.sensors_with_data
            or self.betas.keys() != other.betas.keys()
            or any(abs(beta - other.betas[key]) >= _BETA_STEP for key, beta in self.betas.items())
        )


class StateSchedule:
    """Says when to compute a status, and whether to publish it. Times are on the monotonic clock.

    With an `interval_s`, all new data matters, and only an alert or a new connection brings states closer.
    """

    def __init__(self, interval_s: float | None) -> None:
        self._follows_data = interval_s is not None
        self._pause_s = interval_s or _SHORTEST_PAUSE_S
        self._published: Gist | None = None
        self._published_s = self._computed_s = self._connected_s = -math.inf
        self._publish_due_s = self._compare_due_s = math.inf
        self._connection_pause_s = 0.0
        self._first_data_shown_s: float | None = None

    def is_due(self, now_s: float) -> bool:
        """Whether to compute a status, and hand it to `takes`."""
        return now_s >= min(self._publish_due_s, self._compare_due_s)

    def takes(self, status: Status, now_s: float) -> bool:
        """Whether this status is to be published. If so, it counts as published."""
        gist, self._computed_s = Gist.of(status), now_s
        self._compare_due_s = math.inf if self._follows_data else now_s + _COMPARE_INTERVAL_S
        if now_s < self._publish_due_s and self._published and not gist.differs_from(self._published):
            return False
        self._published, self._published_s = gist, now_s
        self._publish_due_s = now_s + max(_LONGEST_PAUSE_S, self._pause_s)
        if self._first_data_shown_s is not None and now_s < self._first_data_shown_s:
            self._publish_by(self._first_data_shown_s)
        return True

    def note_data(self, now_s: float) -> None:
        """Note new messages. The first after a start are shown once every sensor has had time to send."""
        self.note_change()
        if self._first_data_shown_s is None and not self._follows_data:
            self._first_data_shown_s = now_s + _SHORTEST_PAUSE_S
            self._publish_by(self._first_data_shown_s)

    def note_change(self) -> None:
        """Note a change of any kind, however slight."""
        if self._follows_data:
            self.note_news()

    def note_new_figures(self) -> None:
        """Note something that may have moved a β or the verdict, such as the end of an hour."""
        if not self._follows_data:
            self._compare_due_s = min(self._compare_due_s, self._computed_s + _SHORTEST_PAUSE_S)

    def note_news(self) -> None:
        """Note something that the state must show, such as a command."""
        self._publish_by(self._published_s + self._pause_s)

    def note_events(self, now_s: float) -> None:
        self._publish_by(now_s + _GATHER_EVENTS_S)

    def note_connection(self, now_s: float, *, has_lost_a_state: bool) -> None:
        """Note a new connection, whose broker may lack the state. A link that flaps waits ever longer."""
        if has_lost_a_state:
            self._published = None
        longest_s = self._pause_s if self._follows_data else _LONGEST_PAUSE_S
        is_flapping = now_s - self._connected_s < _LONGEST_PAUSE_S
        doubled_s = min(max(2 * self._connection_pause_s, 1.0), longest_s)
        self._connected_s, self._connection_pause_s = now_s, doubled_s if is_flapping else 0.0
        self._publish_by(self._published_s + self._connection_pause_s)

    def _publish_by(self, due_s: float) -> None:
        self._publish_due_s = min(self._publish_due_s, due_s)
