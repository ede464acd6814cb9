"""The four answers of a report's first screen. A bridge is all right only if nothing is in doubt."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import islice

from spanwatch.base.times import DAY_S, SECOND_NS, YEAR_S, duration, from_iso, iso, to_datetime
from spanwatch.config import Station
from spanwatch.engine.status import Document
from spanwatch.engine.wording import DOUBTFUL_ALERTS, OVERSTRESS_LINGERS_NS, calls_for_care, casts_doubt
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.report.wording import beta, day, listed, number, percent

_STALE_S = 3 * DAY_S
_UNDATED = "1975"
_LOW_COVERAGE = 0.8
_NOTABLE_SHARE = 0.1
_SAME_BETA = 0.05
_DESIGN_YEARS = 100
_NO_MARGIN = "No margin is left"

_HEADLINES = {
    "act": "No. It needs action now.",
    "attention": "It needs attention.",
    "unknown": "This report cannot tell.",
    "all_right": "Yes, it is all right.",
}


def by_urgency(details: Document) -> list[str]:
    """By the years left, and then by the margin of β. Those without a β come last."""

    def urgency(name: str) -> tuple[bool, float, float]:
        one = details[name]
        years = HORIZON_YEARS if one["years_to_target"] is None else one["years_to_target"]
        margin = 0.0 if one["beta"] is None else one["beta"] - one["target_beta"]
        return one["beta"] is None, years, margin

    return sorted(details, key=lambda name: (*urgency(name), -details[name]["damage_without_cutoff"]))


def is_stale(last_good_ns: int | None, at_ns: int, station: Station) -> bool:
    limit_s = max(_STALE_S, 0 if station.recording == "continuous" else 2 * station.max_quiet_s)
    return last_good_ns is None or at_ns - last_good_ns > limit_s * SECOND_NS


def answers(report: Document) -> Document:
    findings, doubts, caveats = list(_findings(report)), list(_doubts(report)), list(_caveats(report))
    overstress, is_fresh = _past_overstress(report)
    findings += [("attention", f"{overstress} Find out what crossed, and inspect.")] * is_fresh
    levels = {level for level, _ in findings} | ({"unknown"} if doubts else set())
    verdict = next((level for level in _HEADLINES if level in levels), "all_right")
    reasons = [text for _, text in sorted(findings, key=lambda finding: finding[0] != "act")]
    name = next((name for name, one in report["details"].items() if one["beta"] is not None), None)
    sound = [f"Every β is clear of its target{', the code check is met,' * bool(name)} and no alert is open."]
    return {
        "verdict": verdict,
        "governing_detail": name,
        "state": {
            "answer": _HEADLINES[verdict],
            "reasons": [*(reasons or doubts[:1] or sound), *[overstress] * bool(overstress and not is_fresh)],
        },
        "governs": _governs(report, name),
        "time_left": _time_left(report, name, is_doubted=bool(doubts)),
        "trust": {
            "answer": "Not far" if doubts else "With care" if caveats else "Well founded",
            "reasons": [*doubts, *_basis(report, name), *caveats] or ["No limit state is in doubt."],
        },
    }


def _findings(report: Document) -> Iterator[tuple[str, str]]:
    status, every = report["status"], report["details"] | report["limit_states"]
    rated = {name: one for name, one in every.items() if one["beta"] is not None}
    low = {name: one for name, one in rated.items() if _margin(one) < 0}
    if firm := [name for name, one in low.items() if not one["provisional"]]:
        yield "act", f"β is under its target at {listed(firm)}. Inspect, and have it assessed."
    if loose := [name for name in low if name not in firm]:
        yield "attention", f"A provisional β is under its target at {listed(loose)}."
    if near := [name for name, one in rated.items() if 0 <= _margin(one) < one["warning_margin"]]:
        yield "attention", f"β is near its target at {listed(near)}. Plan an inspection."
    for what, checks in (("The code check", report["code_checks"]), ("NBR 6118", report["nbr_6118"])):
        if failed := [name for name, check in checks.items() if check["passes"] is False]:
            yield "attention", f"{what} is not met at {listed(failed)}."
    condition, inspection = status["condition"], status["next_inspection"]
    if is_poor := condition and condition["poor_probability"] >= condition["poor_limit"]:
        yield "attention", f"The chance of a poor condition is {percent(condition['poor_probability'])}."
    today = report["as_of"] or day(report["at"])
    if inspection and inspection["due"] <= today and not (inspection["reason"] == "beta" and low):
        yield "attention", f"An inspection has been due since {inspection['due']}."
    subjects: dict[tuple[str, str], list[str]] = {}
    for alert in status["alerts"]:
        kind, is_critical = alert["kind"], alert["severity"] == "critical"
        is_told = kind == "beta" and alert["subject"] in (firm if is_critical else [*low, *near])
        if (
            kind not in DOUBTFUL_ALERTS
            and not is_told
            and not (kind == "condition" and is_poor and not is_critical)
        ):
            subjects.setdefault((alert["severity"], kind), []).append(alert["subject"])
    for (severity, kind), names in subjects.items():
        what = f"{severity} alert for {'β' if kind == 'beta' else kind}"
        where = "" if kind == "overload" else f" at {listed(names)}"
        yield "act" if severity == "critical" else "attention", f"A {what} is open{where}."


def _past_overstress(report: Document) -> tuple[str, bool]:
    """Those of the last year that have cleared, and whether one is fresh. Their harm may stay."""
    at_ns = from_iso(report["at"])
    since = iso(at_ns - round(YEAR_S) * SECOND_NS)
    over = [one for one in report["events"]["raised"] if one["kind"] == "overstress" and one["last"] > since]
    if not over or any(alert["kind"] == "overstress" for alert in report["status"]["alerts"]):
        return "", False
    last = max(one["last"] for one in over)
    text = f"There was an overstress at {listed(one['subject'] for one in over)}, last on {day(last)}."
    return text, at_ns - from_iso(last) < OVERSTRESS_LINGERS_NS


def _quoted(notes: Document, matters: Callable[[str], bool]) -> Iterator[str]:
    return (f"{listed(names)}: {note}" for note, names in notes.items() if matters(note))


def _doubts(report: Document) -> Iterator[str]:
    status, details, station = report["status"], report["details"], report["config"].station
    limit_states = report["limit_states"]
    every = [*details.items(), *limit_states.items()]
    if not every:
        yield "No detail or limit state is configured, so there is no β."
    if unrated := [name for name, one in every if one["beta"] is None]:
        yield f"There is no β yet for {listed(unrated)}."
    if loose := [name for name, one in every if one["provisional"] and one["beta"] is not None]:
        why = "it rests on a sample" if station.recording == "sample" else "too little is observed"
        yield f"β is provisional at {listed(loose)}: {why}."
    if lost := [
        name for name, one in limit_states.items() if one["beta"] is not None and not one["converged"]
    ]:
        yield f"The search for β has not converged at {listed(lost)}."
    ages_s = {
        name: (from_iso(report["at"]) - from_iso(one["last_good_data"])) / SECOND_NS
        for name, one in details.items()
        if one["last_good_data"] and one["beta"] is not None
    }
    if (report["last_data"] or _UNDATED) < _UNDATED:
        yield "The data has no dates, and its times are shown from 1970."
    elif stale := [name for name, one in every if one["is_stale"] and one["beta"] is not None]:
        oldest_s = max(ages_s.get(name, 0) for name in stale)
        how = f"{duration(oldest_s)} old" if oldest_s else "not recent"
        yield f"β is stale at {listed(stale)}: its last good data is {how}."
    if ahead := [name for name, age_s in ages_s.items() if age_s < -DAY_S]:
        yield f"The data of {listed(ahead)} is dated in the future."
    faults = [alert for alert in status["alerts"] if alert["kind"] in DOUBTFUL_ALERTS]
    for kind, text in DOUBTFUL_ALERTS.items():
        if names := [alert["subject"] for alert in faults if alert["kind"] == kind]:
            yield text.format(listed(names))
    if not faults and (names := [one["source"] for _, one in every if not one["is_trusted"]]):
        yield f"A fault of {listed(names)} has cleared only in the last week."
    if report["not_reconstructed"] and (names := [n for n, one in details.items() if _was_lower(one)]):
        yield f"At the time, the station reported a lower β for {listed(names)} than can be reconstructed."
    if (report["as_of"] or "") > day(report["at"]):
        yield f"{report['as_of']} has not come yet."
    yield from _quoted(report["notes"]["sensors"], casts_doubt)


def _caveats(report: Document) -> Iterator[str]:
    status, details, station = report["status"], report["details"], report["config"].station
    if details and not station.opened:
        yield "The bridge's age is not given, so the years before monitoring are left out."
    if report["unconfigured"]:
        yield f"The stored past of {listed(report['unconfigured'])} is not configured, and is left out."
    yield from _quoted(report["notes"]["sensors"] | report["notes"]["limit_states"], calls_for_care)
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


def _was_lower(detail: Document) -> bool:
    reported = detail["reported"]
    return bool(
        reported and detail["beta"] is not None and reported["betas"][-1] < detail["beta"] - _SAME_BETA
    )


def _margin(rated: Document) -> float:
    return float(rated["beta"] - rated["target_beta"])
