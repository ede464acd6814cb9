"""The station's status, which `status`, `replay`, the report and the state topic share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from spanwatch.base.documents import NOT_IN_JSON, Json, fields_as_json
from spanwatch.engine.alerts import Alerts, Event, lingering_key
from spanwatch.engine.engine import Engine
from spanwatch.engine.findings import Note, ReasonWording
from spanwatch.engine.monitors.condition.monitor import ConditionMonitor
from spanwatch.engine.monitors.condition.status import ConditionStatus
from spanwatch.engine.monitors.fatigue.monitor import FatigueMonitor
from spanwatch.engine.monitors.fatigue.status import DetailStatus
from spanwatch.engine.monitors.limit_states.monitor import LimitStateMonitor
from spanwatch.engine.monitors.limit_states.status import LimitStateStatus
from spanwatch.engine.monitors.monitor import Now
from spanwatch.engine.next_inspection import NextInspection, next_inspection, reasons_of_inspection
from spanwatch.engine.sources.notes import on_unconfigured
from spanwatch.engine.sources.strain.status import ChannelStatus, channel_status
from spanwatch.engine.sources.trucks.effect_status import EffectStatus, effect_status
from spanwatch.engine.sources.trucks.traffic_status import TrafficStatus, traffic_status
from spanwatch.engine.verdict import Verdict, judge

_MOST_ACKNOWLEDGEMENTS = 5  # each goes upstream with every state

NOTHING_RATED = ReasonWording(
    "nothing_rated", "unknown", "No detail or limit state is configured, so there is no β."
)


@dataclass(frozen=True, slots=True)
class Acknowledgement:
    """Who has seen to an alert, as the event that says so. The first release kept no user or note in it."""

    event: Event

    def as_json(self) -> dict[str, Json]:
        return self.event.as_json() | {name: self.event.figures.get(name) for name in ("user", "note")}


@dataclass(frozen=True, slots=True)
class OpenAlert:
    """An open alert, as the event that raised or lowered it."""

    event: Event
    raised_seq: int
    acknowledgement: Acknowledgement | None

    @staticmethod
    def of(event: Event, alerts: Alerts) -> "OpenAlert":
        raised = alerts.raised.get(lingering_key(*event.key, event.severity), event)
        seen = alerts.acknowledgement_of(event)
        return OpenAlert(event, raised.seq, Acknowledgement(seen) if seen else None)

    def as_json(self) -> dict[str, Json]:
        seen = self.acknowledgement.as_json() if self.acknowledgement else None
        return self.event.as_json() | {
            "raised_seq": self.raised_seq,
            "acknowledged": bool(seen),
            "acknowledgement": seen and {name: seen[name] for name in ("seq", "time", "user", "note")},
        }


@dataclass(frozen=True, slots=True)
class Status:
    """All that a station says of its bridge at one moment. docs/status.md describes the fields."""

    station: str
    verdict: Verdict
    channels: dict[str, ChannelStatus]
    traffic: TrafficStatus | None
    effects: dict[str, EffectStatus]
    details: dict[str, DetailStatus]
    limit_states: dict[str, LimitStateStatus]
    condition: ConditionStatus | None
    monitors: dict[str, object]
    """The sections of all other monitors, by name."""
    next_inspection: NextInspection | None
    alerts: list[OpenAlert]
    cleared_alerts: list[Event]
    """The events that raised the alerts that have cleared, but still await an acknowledgement."""
    acknowledgements: list[Acknowledgement]
    """The latest comes first."""
    bad_frames: int
    notes: list[Note]
    """The notes on the station as a whole."""
    all_notes: list[Note] = field(metadata=NOT_IN_JSON)
    """Those, and the notes of every part."""

    @property
    def last_data(self) -> str | None:
        """The time of the latest data from any sensor."""
        times = [
            *(one.last_data for one in self.channels.values()),
            self.traffic.last_data if self.traffic else None,
        ]
        return max(filter(None, times), default=None)

    def as_json(self) -> dict[str, Json]:
        coded: list[Json] = [
            {"code": n.code, "subject": n.subject, "weight": n.weight, "figures": n.figures}
            for n in self.all_notes
        ]
        return fields_as_json(self) | {"coded_notes": coded}


def status(
    engine: Engine, now_ns: int, *, day: date | None = None, bad_frames: int = 0, notes: Sequence[Note] = ()
) -> Status:
    """The status at this time, with the data that is still held back. Reading it changes nothing.

    The caller adds what the engine does not know: the frames that never reached it, and notes on the store.
    """
    config, counted, alerts = engine.config, engine.with_held_data().sources, engine.alerts
    now = Now(now_ns, day or config.station.day_of(now_ns))
    channels = {name: channel_status(one, config) for name, one in counted.channels.items()}
    effects = {
        name: effect_status(one, counted.pairing.state, config) for name, one in counted.effects.items()
    }
    traffic = traffic_status(counted.scale, config) if counted.scale.is_present else None
    sections = [(monitor, monitor.section(counted, now)) for monitor in engine.monitors]
    by_name = {monitor.name: section for monitor, section in sections}
    details, limit_states, condition = (
        by_name.pop(m.name) for m in (FatigueMonitor, LimitStateMonitor, ConditionMonitor)
    )

    own_notes = [*on_unconfigured(counted.unconfigured), *notes]
    all_notes = [note for monitor, section in sections for note in monitor.notes(section)]
    all_notes += [note for effect in effects.values() for note in effect.notes]
    all_notes += [note for channel in channels.values() for note in channel.notes]
    all_notes += [*(traffic.notes if traffic else []), *own_notes]

    today = (
        date.fromisoformat(condition.date) if condition else now.day
    )  # the record may be ahead of the clock
    deadlines = [one for monitor, section in reversed(sections) for one in monitor.deadlines(section)]
    inspection = next_inspection(deadlines, [detail.beta for detail in details.values()], today)
    reasons = [reason for monitor, section in sections for reason in monitor.reasons(section, now)]
    reasons += reasons_of_inspection(inspection, reasons, today)
    reasons += [] if details or limit_states else [NOTHING_RATED(config.station.id)]
    seen = sorted(alerts.acknowledgements.values(), key=lambda event: -event.seq)
    return Status(
        station=config.station.id,
        verdict=judge(reasons, all_notes, alerts, engine.alert_kinds, now_ns),
        channels=channels,
        traffic=traffic,
        effects=effects,
        details=details,
        limit_states=limit_states,
        condition=condition,
        monitors={name: section for name, section in by_name.items() if section is not None},
        next_inspection=inspection,
        alerts=[OpenAlert.of(event, alerts) for event in alerts.open.values()],
        cleared_alerts=list(alerts.unseen(engine.alert_kinds).values()),
        acknowledgements=[Acknowledgement(event) for event in seen[:_MOST_ACKNOWLEDGEMENTS]],
        bad_frames=bad_frames,
        notes=own_notes,
        all_notes=all_notes,
    )
