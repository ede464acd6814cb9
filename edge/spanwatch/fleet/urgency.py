"""How soon a bridge needs someone, and why."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from spanwatch.base.times import DAY_NS, SECOND_NS, duration, from_iso, iso, to_datetime
from spanwatch.config import WIM
from spanwatch.engine.wording import DOUBTFUL_ALERTS, OVERSTRESS_LINGERS_NS
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.documents import Link, NextInspection
from spanwatch.fleet.event_stream import TrackedAlert
from spanwatch.fleet.figures import Figure, figures_of
from spanwatch.fleet.record import StationRecord
from spanwatch.fleet.stored_state import StoredState
from spanwatch.fleet.wording import due, kind

URGENCIES = "critical", "warning", "unknown", "plan", "ok"
PLAN_YEARS = 5
INSPECTION_NOTICE_DAYS = 90

_ABOUT_THE_STATION = DOUBTFUL_ALERTS.keys() - {"calibration"}  # which may also be a sign of damage


class Reason(NamedTuple):
    urgency: str
    text: str


@dataclass
class Bridge:
    """A station at one moment, with its figures and the reasons for its urgency."""

    record: StationRecord
    state: StoredState | None
    link: Link
    figures: list[Figure]
    alerts: list[TrackedAlert]
    inspection: NextInspection | None
    reasons: list[Reason]
    was_overstressed: bool
    """Whether there was an overstress in the last week, though its alert may have cleared."""

    @property
    def urgency(self) -> str:
        return self.reasons[0].urgency if self.reasons else "ok"

    @property
    def is_in_doubt(self) -> bool:
        return any(reason.urgency == "unknown" for reason in self.reasons)

    @property
    def is_out_of_touch(self) -> bool:
        return self.link != "up" or bool(self.record.state_problem)

    @property
    def years_left(self) -> float | None:
        """The time to the first limit that is known."""
        return min((one.years_left for one in self.figures if one.years_left is not None), default=None)

    @property
    def priority(self) -> tuple[int, int, float, float, str]:
        """The key that sorts the most urgent bridge first.

        It compares no β: only time, and each probability as a multiple of what its own target allows.
        """
        years_left = self.years_left
        if years_left is None or any(figure.value is None for figure in self.figures):
            years_left = 0.0 if self.is_in_doubt else math.inf
        # The condition rates visible defects, so what is about safety goes before it.
        acute = [one for one in self.alerts if one.severity == "critical" and one.kind != "condition"]
        is_unsafe = acute or any(one.past_limit and one.kind != "condition" for one in self.figures)
        is_near = self.was_overstressed or any(alert.kind == "beta" for alert in self.alerts)
        safety_rank = (
            3 if any(not alert.acknowledged for alert in acute) else 2 if is_unsafe else int(is_near)
        )
        risk_ratio = max((figure.risk_ratio or 0 for figure in self.figures), default=0.0)
        return URGENCIES.index(self.urgency), -safety_rank, years_left, -risk_ratio, self.record.station


def judge(record: StationRecord, state: StoredState | None, now_ns: int, settings: Fleet) -> Bridge:
    figures = figures_of(state, now_ns, settings.stale_after_days) if state else []
    inspection: NextInspection | None = None
    if state and (given := state["next_inspection"]):
        days_left = (date.fromisoformat(given["due"]) - to_datetime(now_ns).date()).days
        inspection = {**given, "days_left": days_left}
    link = _link(record, now_ns, settings)
    alerts = record.open_alerts
    # A limit state has no years left, so only its alert tells that it is near its target.
    if near := {alert.subject for alert in alerts if alert.kind == "beta"}:
        figures.sort(key=lambda one: (not one.past_limit, one.kind == "condition" or one.subject not in near))
    was_overstressed = bool(record.overstress and now_ns - record.overstress[0] < OVERSTRESS_LINGERS_NS)
    bridge = Bridge(record, state, link, figures, alerts, inspection, [], was_overstressed)
    reasons = [*_of_figures(figures), *_of_station(bridge, now_ns), *_of_alerts(bridge)]
    reasons += _of_state(state, now_ns, settings) if state else []
    # These come last, as one dead link or gauge puts many figures in doubt, and the page shows two reasons.
    reasons += [Reason("unknown", f"{one.subject} {one.doubt}") for one in figures if one.doubt]
    reasons += _of_inspection(inspection["days_left"]) if inspection else []
    bridge.reasons = sorted(reasons, key=lambda reason: URGENCIES.index(reason.urgency))
    if bridge.is_out_of_touch:
        for figure in figures:
            figure.doubt = figure.doubt or "is only the last that is known"
    return bridge


def _link(record: StationRecord, now_ns: int, settings: Fleet) -> Link:
    if record.is_down or record.silent_since_ns is not None:
        return "down" if record.silent_since_ns is None else "silent"
    is_recent = record.heard_ns and now_ns - record.heard_ns <= settings.silent_after_s * SECOND_NS
    return "up" if is_recent else "unheard"


def _of_figures(figures: list[Figure]) -> Iterator[Reason]:
    for figure in figures:
        is_condition = figure.kind == "condition"
        if figure.past_limit and is_condition:
            yield Reason("warning", "The chance of poor condition is past its limit")
        elif figure.past_limit:
            # Old data does not make a low β any better, but one that was never sound is only a warning.
            is_unsound = figure.doubt in ("is provisional", "has not converged")
            yield Reason("warning" if is_unsound else "critical", f"{figure.subject} is under its target β")
        elif figure.years_left is not None and figure.years_left < PLAN_YEARS:
            what = "The condition" if is_condition else figure.subject
            yield Reason("plan", f"{what} reaches its limit in {figure.years_left:.1f} years")


def _of_alerts(bridge: Bridge) -> Iterator[Reason]:
    """The reasons from alerts, except those that repeat what a figure says."""
    past_limit = [figure for figure in bridge.figures if figure.past_limit and not figure.doubt]
    low_betas = {figure.subject for figure in past_limit if figure.kind != "condition"}
    is_poor = any(figure.kind == "condition" for figure in past_limit)
    for alert in bridge.alerts:
        if alert.kind == "beta" and alert.subject in low_betas:
            continue
        text = f"{kind(alert.kind)} alert on {alert.subject}"
        text = text if alert.kind == "beta" else text[:1].upper() + text[1:]
        if alert.kind in DOUBTFUL_ALERTS:
            text = DOUBTFUL_ALERTS[alert.kind].removesuffix(".").format(alert.subject)
        if alert.severity == "critical":
            yield Reason("critical", text)
        elif not (alert.kind == "condition" and is_poor):
            yield Reason("unknown" if alert.kind in _ABOUT_THE_STATION else "warning", text)
    overstress = bridge.was_overstressed and bridge.record.overstress
    if overstress and not any(alert.kind == "overstress" for alert in bridge.alerts):
        yield Reason("warning", f"{overstress[1]} was overstressed on {iso(overstress[0])[:10]}")


def _of_state(state: StoredState, now_ns: int, settings: Fleet) -> Iterator[Reason]:
    sensors = state.get("channels", {}) | ({WIM: traffic} if (traffic := state.get("traffic")) else {})
    for name, sensor in sensors.items():
        yield from (Reason("unknown", f"{name}: {note.removesuffix('.')}") for note in sensor["notes"])
    # A β tells the age of its own data, but a condition is only as recent as the state.
    days = (now_ns - from_iso(state["time"])) / DAY_NS
    if state["condition"] and days > settings.stale_after_days:
        yield Reason("unknown", f"Its condition is dated {days:,.0f} days ago")


def _of_station(bridge: Bridge, now_ns: int) -> Iterator[Reason]:
    record, health = bridge.record, bridge.record.health
    since = f"for {duration(max(now_ns - record.heard_ns, 0) / SECOND_NS)}" if record.heard_ns else "so far"
    why = f" ({health.reason})" if health and health.reason else ""
    links = {"down": f"Down{why}", "silent": f"Silent {since}{why}", "unheard": f"Not heard {since}"}
    missing = record.stream.missing if record.stream else 0
    doubts = [
        links.get(bridge.link),
        health and health.storing is False and "It cannot write its database",
        health and health.subscribed is False and "It is not connected to its sensors",
        record.state_problem and "Its latest state cannot be read",
        not bridge.figures and ("It rates nothing" if bridge.state else "It has sent no state"),
        missing and f"{missing:,} of its events {'is' if missing == 1 else 'are'} missing",
    ]
    return (Reason("unknown", doubt) for doubt in doubts if isinstance(doubt, str) and doubt)


def _of_inspection(days_left: int) -> list[Reason]:
    reason = Reason("warning" if days_left < 0 else "plan", f"Inspection {due(days_left)}")
    return [reason] if days_left <= INSPECTION_NOTICE_DAYS else []
