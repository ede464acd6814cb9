"""The one recommendation: by when the next inspection is due, and why."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from spanwatch.base.times import from_iso, years_later
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.condition.element import Element
from spanwatch.engine.monitors.limit_states.monitor import bounded_beta
from spanwatch.engine.status import Document


class _Reason(NamedTuple):
    due: date
    kind: str
    subject: str
    why: str


def next_inspection(engine: Engine, status: Document, today: date) -> Document | None:
    """The earliest of the regular interval, the condition's limit and any β reaching its target."""
    inspections = engine.inspections
    reasons = [reason for name in inspections.watched for reason in _of_element(inspections.elements[name])]
    if not (reasons := reasons + list(_of_betas(engine, status))):
        return None
    due, kind, subject, why = min(reasons, key=lambda reason: reason.due)
    text = f"The next inspection {'was' if due < today else 'is'} due by {due}, {why}."
    if not inspections.watched:
        text += " No regular interval is known: add [condition] for that."
    if unrated := sum(detail["beta"] is None for detail in status["details"].values()):
        text += f" The details without a β, {unrated} of {len(status['details'])}, are not allowed for."
    return {"due": due.isoformat(), "reason": kind, "subject": subject, "text": text}


def _of_element(element: Element) -> Iterator[_Reason]:
    name, settings = element.name, element.settings
    last = (
        f"the {element.visits[-1]}"
        if element.visits
        else f"the opening, with no inspection of {name} on record"
    )
    due = years_later(element.last_visit, settings.interval_years)
    yield _Reason(
        due, "interval", name, f"at the regular interval of {settings.interval_years:g} years from {last}"
    )
    if element.limit_date:
        chance = f"the chance that {name} is in poor condition"
        limit = f"its limit of {100 * settings.poor_limit:g} %"
        why = f"when {chance} passes {limit}"
        if element.visits and element.limit_date == element.last_visit:
            why = f"since that day's rating left {chance} past {limit}. A closer look or a repair settles it"
        yield _Reason(element.limit_date, "condition", name, why)


def _of_betas(engine: Engine, status: Document) -> Iterator[_Reason]:
    config = engine.config
    for name, result in status["limit_states"].items():
        beta = bounded_beta(result)
        if beta is not None and beta < result["target_beta"] and not result["provisional"]:
            alert = engine.alerts.open.get(("beta", name))
            day = config.station.day_of(alert.time_ns if alert else from_iso(result["time"]))
            yield _Reason(
                day, "beta", name, f"when β of {name} was under its target of {result['target_beta']:g}"
            )
    present_ns = engine.present_ns()
    for detail in config.details:
        rated = status["details"][detail.name]
        if (years := rated["years_to_target"]) is not None:
            day = config.station.day_of(present_ns.get(config.source_of(detail), engine.last_data_ns or 0))
            alert = engine.alerts.open.get(("beta", detail.name))
            if not years and alert and alert.severity == "critical":  # or the date would move with the data
                day = min(day, config.station.day_of(alert.time_ns))
            what = f"the provisional β of {detail.name}" if rated["provisional"] else f"β of {detail.name}"
            why = f"when {what} {'reaches' if years else 'was already under'} its target of {detail.target:g}"
            yield _Reason(years_later(day, years), "beta", detail.name, why)
