"""The station's one verdict, which terminal, report and fleet all lead with."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from spanwatch.base.times import iso
from spanwatch.engine.alerts import POSSIBLE_OVERSTRESS, AlertKind, Alerts, kind_named
from spanwatch.engine.findings import URGENCIES, Note, Reason, ReasonWording, Urgency
from spanwatch.engine.wording import listed

PLAN_YEARS = 5
"""A limit that is nearer than this calls for planning."""

MEANINGS: dict[Urgency, str] = {
    "critical": "Act now",
    "warning": "Needs an engineer",
    "unknown": "Cannot be vouched for",
    "plan": "Work is coming",
    "ok": "Nothing in sight",
}

_DOUBTFUL_NOTE = ReasonWording("", "unknown", "{subject}: {note}")


@dataclass(frozen=True, slots=True)
class Verdict:
    """How soon the bridge needs someone, and why. The most urgent reason comes first."""

    urgency: Urgency
    reasons: list[Reason]

    @staticmethod
    def of(reasons: Iterable[Reason]) -> "Verdict":
        """The verdict with these reasons. Equally urgent ones keep their order."""
        ordered = sorted(reasons, key=lambda reason: URGENCIES.index(reason.urgency))
        return Verdict(ordered[0].urgency if ordered else "ok", ordered)

    @property
    def doubts(self) -> list[Reason]:
        """The reasons for which the figures cannot be relied on."""
        return [reason for reason in self.reasons if reason.urgency == "unknown"]


def judge(
    found: Sequence[Reason], notes: Iterable[Note], alerts: Alerts, kinds: Sequence[AlertKind], now_ns: int
) -> Verdict:
    """The verdict from the reasons that the monitors have found, the notes and the alerts."""
    covered = {(reason.covers, reason.subject, reason.urgency) for reason in found}
    of_alerts = [
        reason
        for (kind, _), alert in alerts.open.items()
        for subject in alert.subjects
        for reason in kind_named(kind, kinds).reasons(subject, alert.severity)
        if not {(kind, subject, reason.urgency), (kind, subject, "critical")} & covered
    ]
    # One dead gauge puts many figures in doubt, so the cause goes before them.
    reasons = [reason for reason in of_alerts if reason.urgency == "unknown"]
    reasons += [*found, *(reason for reason in of_alerts if reason.urgency != "unknown")]
    reasons += _lingering(alerts, kinds, now_ns)
    reasons += [
        replace(_DOUBTFUL_NOTE(note.subject, note=note.text), code=note.code, figures=note.figures)
        for note in notes
        if note.weight == "doubt"
    ]
    return Verdict.of(reasons)


def sentences(reasons: Iterable[Reason]) -> list[str]:
    """The reasons' texts for people. Those that differ only in their subject share one sentence."""
    alike: dict[tuple[str, str], list[Reason]] = {}
    for reason in reasons:
        alike.setdefault((reason.code, reason.worded_for("")), []).append(reason)
    return [some[0].worded_for(listed(one.subject for one in some)) for some in alike.values()]


def _lingering(alerts: Alerts, kinds: Sequence[AlertKind], now_ns: int) -> Iterator[Reason]:
    for name, subject in alerts.unseen(kinds):
        kind, raised_ns = kind_named(name, [*kinds, POSSIBLE_OVERSTRESS]), alerts.raised_ns[name, subject]
        if kind.lingering and now_ns - raised_ns < kind.lingers_ns:
            yield kind.lingering(subject, day=iso(raised_ns)[:10])
