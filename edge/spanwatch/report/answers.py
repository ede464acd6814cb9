"""The four answers of a report's first screen. A bridge is all right only if nothing is in doubt."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import islice

from spanwatch.base.times import SECOND_NS, YEAR_S, duration, from_iso, iso, to_datetime
from spanwatch.base.untyped import Document
from spanwatch.engine.alerts import OVERSTRESS, RECENT_OVERSTRESS
from spanwatch.engine.findings import Urgency
from spanwatch.engine.status import Status
from spanwatch.engine.verdict import Verdict, sentences
from spanwatch.engine.wording import listed
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.report.wording import beta, day, number, percent

_UNDATED = "1975"
_LOW_COVERAGE = 0.8
_NOTABLE_SHARE = 0.1
_DESIGN_YEARS = 100
_NO_MARGIN = "No margin is left"

_ANSWERS: dict[Urgency, tuple[str, str]] = {
    "critical": ("act", "No. It needs action now."),
    "warning": ("attention", "It needs attention."),
    "unknown": ("unknown", "This report cannot tell."),
    "plan": ("all_right", "Yes, but work is coming."),
    "ok": ("all_right", "Yes, it is all right."),
}
"""From the verdict's urgency to the report's own word for it, and its headline."""


def by_urgency(details: Document) -> list[str]:
    """By the years left, and then by the margin of β. Those without a β come last."""

    def urgency(name: str) -> tuple[bool, float, float]:
        one = details[name]
        years = HORIZON_YEARS if one["years_to_target"] is None else one["years_to_target"]
        margin = 0.0 if one["beta"] is None else one["beta"] - one["target_beta"]
        return one["beta"] is None, years, margin

    return sorted(details, key=lambda name: (*urgency(name), -details[name]["damage_without_cutoff"]))


def answers(report: Document, status: Status) -> Document:
    verdict = status.verdict
    doubts, caveats = sentences(verdict.doubts), [*_caveats(report), *_cautions(status)]
    reasons = sentences(reason for reason in verdict.reasons if reason.urgency in ("critical", "warning"))
    plans = sentences(reason for reason in verdict.reasons if reason.urgency == "plan")
    name = next((name for name, one in report["details"].items() if one["beta"] is not None), None)
    sound = f"Every β is clear of its target{', the code check is met,' * bool(name)} and no alert is open."
    code, headline = _ANSWERS[verdict.urgency]
    return {
        "verdict": code,
        "governing_detail": name,
        "state": {
            "answer": headline,
            "reasons": [*(reasons or doubts[:1] or [sound]), *plans, *_past_overstress(report, verdict)],
        },
        "governs": _governs(report, name),
        "time_left": _time_left(report, name, is_doubted=bool(doubts)),
        "trust": {
            "answer": "Not far" if doubts else "With care" if caveats else "Well founded",
            "reasons": [*doubts, *_basis(report, name), *caveats] or ["No limit state is in doubt."],
        },
    }


def _past_overstress(report: Document, verdict: Verdict) -> Iterator[str]:
    """A sentence on the last year's overstresses that the verdict no longer has. Their harm may stay."""
    since = iso(from_iso(report["at"]) - round(YEAR_S) * SECOND_NS)
    told = {reason.subject for reason in verdict.reasons if reason.code == RECENT_OVERSTRESS.code}
    told |= {alert["subject"] for alert in report["status"]["alerts"] if alert["kind"] == OVERSTRESS.name}
    over = [
        one
        for one in report["events"]["raised"]
        if one["kind"] == OVERSTRESS.name and one["last"] > since and one["subject"] not in told
    ]
    if over:
        last = max(one["last"] for one in over)
        yield f"There was an overstress at {listed(one['subject'] for one in over)}, last on {day(last)}."


def _cautions(status: Status) -> Iterator[str]:
    subjects: dict[str, list[str]] = {}
    for note in status.all_notes:
        if note.weight == "caution":
            subjects.setdefault(note.text, []).append(note.subject)
    return (f"{listed(names)}: {text}" for text, names in subjects.items())


def _caveats(report: Document) -> Iterator[str]:
    status, details, station = report["status"], report["details"], report["config"].station
    if details and not station.opened:
        yield "The bridge's age is not given, so the years before monitoring are left out."
    sensors = report["coverage"]["sensors"].items() if station.recording != "sample" else ()
    if names := [name for name, one in sensors if one["share"] is not None and one["share"] < _LOW_COVERAGE]:
        yield f"Under {percent(_LOW_COVERAGE)} of the time is observed at {listed(names)}."
    if names := [name for name, one in details.items() if (one["rejected_share"] or 0) >= _NOTABLE_SHARE]:
        yield f"Vehicles that screening rejected would add much to the damage at {listed(names)}."
    lives = {
        name: other["life_years"]
        for name, one in details.items()
        for key, other in one["alternatives"].items()
        if not other["used"]
        and key != "cracked"  # a girder without its prestress is another girder
        and (other["life_years"] or HORIZON_YEARS) < min(one["life_years"] or 0, _DESIGN_YEARS)
    }
    if lives:
        years = number(min(lives.values()), 2)
        yield f"On a more cautious view of the concrete, {listed(lives)} may last only {years} years."
    effects = status["effects"]
    if names := [
        n for n, one in details.items() if one["effect"] and not effects[one["effect"]]["calibrated"]
    ]:
        yield f"No gauge confirms the computed stress at {listed(names)}."
    observed_s = [one["observed_seconds"] for one in details.values() if one["beta"] is not None]
    if observed_s and station.recording == "sample":
        yield f"One sample stands for all traffic, taken {station.repeats_per_day:g} times a day."
    elif observed_s and min(observed_s) < 0.9 * YEAR_S:
        yield "The record does not yet cover every season."
    if report["not_reconstructed"]:
        yield "Not all could be reconstructed for this date."


def _basis(report: Document, name: str | None) -> Iterator[str]:
    if name:
        one = report["details"][name]
        rest = "" if one["measured_share"] == 1 else " The rest is extrapolated."
        yield (
            f"The governing β rests on {duration(one['observed_seconds'])} observed, which is "
            f"{percent(one['measured_share'])} of the traffic to date.{rest}"
        )


def _governs(report: Document, name: str | None) -> Document:
    if name is None and not report["details"] and (condition := report["status"]["condition"]):
        worst, element = max(condition["elements"].items(), key=lambda item: item[1]["poor_probability"])
        text = (
            f"Its chance of a poor condition is {percent(element['poor_probability'])}. No detail is rated."
        )
        return {"answer": worst, "reasons": [text]}
    if name is None:
        return {"answer": "Not known", "reasons": ["No detail has a β.", *_most_damaged(report["details"])]}
    one, details = report["details"][name], report["details"].values()
    rated = sum(other["beta"] is not None for other in details)
    reasons = [
        f"Its {'provisional ' * one['provisional']}β is {beta(one['beta'], one['target_beta'])}, against a "
        f"target of {one['target_beta']:g}. Its damage to date is {number(one['damage_to_date'], 2)}."
    ]
    if rated < len(details):
        reasons.append(f"Only {rated} of {len(details)} details have a β, so another may be worse.")
    elif rated > 1:
        reasons.append(f"It is the most urgent of {rated} details.")
    if spent := _spent_limit_states(report):
        reasons.append(f"Besides fatigue, β is under its target at {listed(spent)}.")
    return {"answer": name, "reasons": reasons}


def _most_damaged(details: Document) -> Iterator[str]:
    for name, one in islice(details.items(), 1):
        if one["damage_without_cutoff"]:
            yield f"So far {name} has borne the most, with ranges up to {number(one['max_range_mpa'])} MPa."


def _spent_limit_states(report: Document) -> list[str]:
    rated = ((name, one) for name, one in report["limit_states"].items() if one["beta"] is not None)
    return [name for name, one in rated if _margin(one) < 0]


def _time_left(report: Document, name: str | None, *, is_doubted: bool) -> Document:
    answer, text = _fatigue_left(report, name, is_doubted=is_doubted)
    reasons = [text]
    if spent := _spent_limit_states(report):  # centuries of fatigue life are no comfort then
        fatigue = [f"Fatigue alone: {answer.lower()}."] if name else []
        is_firm = any(not report["limit_states"][one]["provisional"] for one in spent)
        answer = _NO_MARGIN + ", but in doubt" * (not is_firm and answer != _NO_MARGIN)
        reasons = [f"β is under its target at {listed(spent)}. That is no forecast of collapse.", *fatigue]
    return {"answer": answer, "reasons": [*reasons, *_of_condition(report["status"])]}


def _fatigue_left(report: Document, name: str | None, *, is_doubted: bool) -> tuple[str, str]:
    if name is None:
        whys = (one["why_no_rate"] for one in report["details"].values())
        return "Not known", next(whys, "No detail is configured.")
    one, growth = report["details"][name], report["config"].station.future_growth
    years = one["years_to_target"]
    traffic = f"if traffic grows {percent(growth)} a year" if growth else "if traffic stays as it is"
    if years == 0:
        return (
            _NO_MARGIN,
            "β is under its target. That calls for an inspection, and is no forecast of collapse.",
        )
    if years is None:
        answer, text = f"Over {HORIZON_YEARS:g} years", f"β stays above its target that long, {traffic}."
    else:
        year = (to_datetime(from_iso(one["time"])) + timedelta(seconds=years * YEAR_S)).year
        answer = "Under a year" if years < 1 else f"About {years:.{1 if years < 10 else 0}f} years"
        text = f"From {day(one['time'])}, until β reaches its target in {year}, {traffic}."
        text = f"Until β reaches its target, {traffic}." if one["time"] < _UNDATED else text
    return answer + ", but in doubt" * is_doubted, text


def _of_condition(status: Document) -> Iterator[str]:
    if condition := status["condition"]:
        if limit_date := condition["limit_date"]:
            verb = "reached" if limit_date <= condition["date"] else "reaches"
            yield f"The chance of a poor condition {verb} its limit in {limit_date[:4]}."
        if (due := status["next_inspection"]["due"]) > condition["date"]:
            yield f"The next inspection is due by {due}."


def _margin(rated: Document) -> float:
    return float(rated["beta"] - rated["target_beta"])
