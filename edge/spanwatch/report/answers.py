"""The four answers of a report's first screen, which put the station's verdict into an owner's words."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from spanwatch.base.times import SECOND_NS, YEAR_S, duration, iso, to_datetime
from spanwatch.engine.alerts import OVERSTRESS, RECENT_OVERSTRESS, kind_named
from spanwatch.engine.findings import Reason, Urgency
from spanwatch.engine.monitors.beta import PROVISIONALLY_UNDER_TARGET, UNDER_TARGET, UNSET_CLOCK_NS
from spanwatch.engine.monitors.fatigue.status import CALIBRATION_IN_DOUBT, GAUGE_FAILING, SCALE_FAILING
from spanwatch.engine.monitors.limit_states.variables import SOURCE_IN_DOUBT
from spanwatch.engine.status import Status
from spanwatch.engine.verdict import sentences
from spanwatch.engine.wording import listed, years_interval
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.report.contents import Contents
from spanwatch.report.wording import TONES, beta, day, note_sentences, number, percent

_LOW_COVERAGE = 0.8
_NOTABLE_SHARE = 0.1
_DESIGN_YEARS = 100
_NO_MARGIN, _IN_DOUBT = "No margin is left", ", but in doubt"

_HEADLINES: dict[Urgency, str] = {
    "critical": "No. It needs action now.",
    "warning": "It needs attention.",
    "unknown": "This report cannot tell.",
    "plan": "Yes, but work is coming.",
    "ok": "Yes, it is all right.",
}


@dataclass(frozen=True)
class Answer:
    """A few words in answer to one question, and the sentences that say why."""

    answer: str
    reasons: list[str]


@dataclass(frozen=True)
class Answers:
    """A report's first screen. docs/report.md describes the fields."""

    verdict: str
    governing_detail: str | None
    state: Answer
    governs: Answer
    time_left: Answer
    trust: Answer


def answers(report: Contents) -> Answers:
    doubts = sentences(_doubts(report.status))
    return Answers(
        verdict=TONES[report.status.verdict.urgency],
        governing_detail=report.governing_detail,
        state=_state(report, doubts),
        governs=_governs(report),
        time_left=_time_left(report),
        trust=_trust(report, doubts),
    )


def _doubts(status: Status) -> list[Reason]:
    """The verdict's doubts, without those that only follow from an open alert, which is among them."""
    events = (one.event for one in status.alerts if kind_named(one.event.kind).withdraws_trust)
    failing = {subject for event in events for subject in event.subjects}
    return [
        doubt
        for doubt in status.verdict.doubts
        if doubt.code not in (CALIBRATION_IN_DOUBT.code, SCALE_FAILING.code)  # these end with their alert
        and not (doubt.code == GAUGE_FAILING.code and status.details[doubt.subject].channel in failing)
        and not (doubt.code == SOURCE_IN_DOUBT.code and doubt.figures.get("source") in failing)
    ]


def _state(report: Contents, doubts: list[str]) -> Answer:
    verdict = report.status.verdict
    concerns = sentences(reason for reason in verdict.reasons if reason.urgency in ("critical", "warning"))
    plans = sentences(reason for reason in verdict.reasons if reason.urgency == "plan")
    reasons = [*(concerns or doubts[:1]), *plans]
    if verdict.urgency in ("plan", "ok"):
        opening = "For now, every" if plans else "Every"
        code_check = ", the code check is met," if report.details else ""
        reasons.append(f"{opening} β is clear of its target{code_check} and no alert is open.")
    return Answer(_HEADLINES[verdict.urgency], [*reasons, *_past_overstress(report)])


def _past_overstress(report: Contents) -> Iterator[str]:
    """A sentence on the last year's overstresses that the verdict no longer has. Their harm may stay."""
    status, since = report.status, iso(report.at_ns - round(YEAR_S) * SECOND_NS)
    told = {reason.subject for reason in status.verdict.reasons if reason.code == RECENT_OVERSTRESS.code}
    told |= {alert.event.subject for alert in status.alerts if alert.event.kind == OVERSTRESS.name}
    lasts = {
        one.subject: one.last
        for one in report.alert_history.raised
        if one.kind == OVERSTRESS and one.critical and one.last > since and one.subject not in told
    }
    if lasts:
        yield f"There was an overstress at {listed(lasts)}, last reported on {day(max(lasts.values()))}."


def _governs(report: Contents) -> Answer:
    status, name = report.status, report.governing_detail
    if not status.details and status.condition:
        worst, element = max(status.condition.elements.items(), key=lambda item: item[1].poor_probability)
        chance = percent(element.poor_probability)
        return Answer(worst, [f"Its chance of a poor condition is {chance}. No detail is rated."])
    if name is None:
        return Answer("Not known", ["No detail has a β.", *_most_damaged(report)])
    one, count = status.details[name], len(status.details)
    rated = sum(other.beta is not None for other in status.details.values())
    reasons = [
        f"Its {'provisional ' * one.provisional}β is {beta(one.beta, one.target_beta)}, against a "
        f"target of {one.target_beta:g}. Its damage to date is {number(one.damage_to_date, 2)}."
    ]
    if rated < count:
        reasons.append(f"Only {rated} of {count} details have a β, so another may be worse.")
    elif rated > 1:
        reasons.append(f"It is the most urgent of {rated} details.")
    if under := _limit_states_under_target(status):
        reasons.append(f"Besides fatigue, β is under its target at {listed(one.subject for one in under)}.")
    return Answer(name, reasons)


def _most_damaged(report: Contents) -> Iterator[str]:
    name = next(iter(report.details), None)
    if name and (one := report.status.details[name]).damage_without_cutoff:
        yield f"So far {name} has borne the most, with ranges up to {number(one.max_range_mpa)} MPa."


def _limit_states_under_target(status: Status) -> list[Reason]:
    codes = UNDER_TARGET.code, PROVISIONALLY_UNDER_TARGET.code
    return [one for one in status.verdict.reasons if one.code in codes and one.subject in status.limit_states]


def _time_left(report: Contents) -> Answer:
    status, name = report.status, report.governing_detail
    left = _fatigue_time_left(report)
    if under := _limit_states_under_target(status):  # centuries of fatigue life are no comfort then
        is_firm = any(reason.code == UNDER_TARGET.code for reason in under)
        is_firm |= name is not None and status.details[name].years_to_target == 0
        names = listed(reason.subject for reason in under)
        reasons = [f"β is under its target at {names}. That is no forecast of collapse."]
        reasons += [f"Fatigue alone: {left.answer.lower()}."] if name else []
        left = Answer(_NO_MARGIN if is_firm else _NO_MARGIN + _IN_DOUBT, reasons)
    return Answer(left.answer, [*left.reasons, *_condition_dates(status)])


def _fatigue_time_left(report: Contents) -> Answer:
    if (name := report.governing_detail) is None:
        whys = (why.text for one in report.details.values() if (why := one.assessment.why_no_beta))
        return Answer("Not known", [next(whys, "No detail is configured.")])
    years, from_ns = report.status.details[name].years_to_target, report.details[name].assessment.now_ns
    growth = report.config.station.future_growth
    traffic = f"if traffic grows {percent(growth)} a year" if growth else "if traffic stays as it is"
    if years == 0:
        text = "β is under its target. That calls for an inspection, and is no forecast of collapse."
        return Answer(_NO_MARGIN, [text])
    if years is None:
        answer, text = f"Over {HORIZON_YEARS:g} years", f"β stays above its target that long, {traffic}."
    else:
        year = (to_datetime(from_ns) + timedelta(seconds=years * YEAR_S)).year
        answer = "Under a year" if years < 1 else f"About {years:.{1 if years < 10 else 0}f} years"
        text = f"From {day(iso(from_ns))}, until β reaches its target in {year}, {traffic}."
        text = f"Until β reaches its target, {traffic}." if from_ns < UNSET_CLOCK_NS else text
    between = years_interval(report.status.details[name].years_to_target_interval)
    reasons = (
        [text]
        if years is None
        else [text, f"With heavier or lighter traffic than estimated: {between} years."]
    )
    return Answer(answer + _IN_DOUBT if report.status.verdict.doubts else answer, reasons)


def _condition_dates(status: Status) -> Iterator[str]:
    if condition := status.condition:
        if limit_date := condition.limit_date:
            verb = "reached" if limit_date <= condition.date else "reaches"
            yield f"The chance of a poor condition {verb} its limit in {limit_date[:4]}."
        if status.next_inspection and status.next_inspection.due > condition.date:
            yield f"The next inspection is due by {status.next_inspection.due}."


def _trust(report: Contents, doubts: list[str]) -> Answer:
    cautions = note_sentences(note for note in report.status.all_notes if note.weight == "caution")
    cautions += _reservations(report)
    return Answer(
        "Not far" if doubts else "With care" if cautions else "Well founded",
        [*doubts, *_basis(report), *cautions] or ["Nothing that the station has found puts a β in doubt."],
    )


def _basis(report: Contents) -> Iterator[str]:
    if name := report.governing_detail:
        observed_s, share = (
            report.details[name].assessment.recorded_s,
            report.details[name].status.measured_share,
        )
        rest = "" if share == 1 else " The rest is extrapolated."
        yield (
            f"The governing β rests on {duration(observed_s)} observed, which is "
            f"{percent(share)} of the traffic to date.{rest}"
        )


def _reservations(report: Contents) -> Iterator[str]:
    """What limits the trust in the figures, although it is no fault and does not enter the verdict."""
    station, effects = report.config.station, report.status.effects
    details = {name: one.status for name, one in report.details.items()}
    sensors = report.coverage.sensors.items() if station.recording != "sample" else ()
    if names := [name for name, one in sensors if one.share is not None and one.share < _LOW_COVERAGE]:
        yield f"Under {percent(_LOW_COVERAGE)} of the time is observed at {listed(names)}."
    if names := [name for name, one in details.items() if (one.rejected_share or 0) >= _NOTABLE_SHARE]:
        yield f"Vehicles that screening rejected would add much to the damage at {listed(names)}."
    lives = {
        name: life_years
        for name, one in details.items()
        for key, other in one.alternatives.items()
        if not other.used
        and key != "cracked"  # a girder without its prestress is another girder
        and (life_years := other.life_years or HORIZON_YEARS) < min(one.life_years or 0, _DESIGN_YEARS)
    }
    if lives:
        years = number(min(lives.values()), 2)
        yield f"On a more cautious view of the concrete, {listed(lives)} may last only {years} years."
    if names := [name for name, one in details.items() if one.effect and not effects[one.effect].calibrated]:
        yield f"No gauge confirms the computed stress at {listed(names)}."
    observed_s = [one.assessment.recorded_s for one in report.details.values() if one.status.beta is not None]
    if observed_s and station.recording == "sample":
        yield f"One sample stands for all traffic, taken {station.repeats_per_day:g} times a day."
    elif observed_s and min(observed_s) < 0.9 * YEAR_S:
        yield "The record does not yet cover every season."
    if report.not_reconstructed:
        yield "Not all could be reconstructed for this date."
