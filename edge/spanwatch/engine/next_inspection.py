"""The one recommendation of when to inspect next: the earliest of the monitors' deadlines."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from spanwatch.engine.findings import Reason, ReasonWording, Wording
from spanwatch.engine.monitors.beta import PROVISIONALLY_UNDER_TARGET, UNDER_TARGET
from spanwatch.engine.monitors.monitor import Deadline

NOTICE_DAYS = 90
"""An inspection that is nearer than this calls for planning."""

NEXT = Wording(
    "next_inspection",
    "The next inspection {verb} due by {due}, {why}.",
    "{has_no_interval} No regular interval is known: add [condition] for that.",
    " The details without a β, {unrated} of {details}, are not allowed for.",
)
OVERDUE = ReasonWording("inspection_due", "warning", "An inspection has been due since {due}.")
SOON = ReasonWording("inspection_soon", "plan", "An inspection is due by {due}.")


@dataclass(frozen=True, slots=True)
class NextInspection:
    """The day by which the next inspection is due, the kind of reason and its subject, and a sentence."""

    due: str
    reason: str
    subject: str
    text: str


def next_inspection(
    deadlines: Sequence[Deadline], betas: Sequence[float | None], today: date
) -> NextInspection | None:
    """The earliest deadline. Its text says how many of the details, whose `betas` are given, have none."""
    if not deadlines:
        return None
    due, reason, why = min(deadlines, key=lambda deadline: deadline.due)
    said = NEXT(
        why.subject,
        verb="was" if due < today else "is",
        due=due.isoformat(),
        why=why.text,
        has_no_interval=all(deadline.reason != "interval" for deadline in deadlines),
        unrated=betas.count(None) or None,
        details=len(betas),
    )
    return NextInspection(due.isoformat(), reason, why.subject, said.text)


def reasons_of_inspection(
    inspection: NextInspection | None, others: Sequence[Reason], today: date
) -> list[Reason]:
    """What the next inspection adds to the verdict, unless a β under its target already calls for it."""
    codes = UNDER_TARGET.code, PROVISIONALLY_UNDER_TARGET.code
    if not inspection or (inspection.reason == "beta" and any(reason.code in codes for reason in others)):
        return []
    days_left = (date.fromisoformat(inspection.due) - today).days
    wording = OVERDUE if days_left <= 0 else SOON
    return [wording(inspection.subject, due=inspection.due)] if days_left <= NOTICE_DAYS else []
