"""The alerts of the fatigue monitor: a detail's β, and a change in its traffic."""

from typing import NamedTuple

from spanwatch.base.times import iso, iso_or_none
from spanwatch.engine.alerts import AlertKind, Alerts, AlertWording, Finding
from spanwatch.engine.monitors.beta import BETA, rounded_down, severity_of_beta
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.methods.rates.periods import Unconfirmed
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS

TRAFFIC_CHANGE = AlertKind("traffic_change", "traffic change")

_IS = "{is_annual}The annual ", "β of {subject} is {beta:.2f} at {time}, "
_DATA = " Its last good data is from {last_good_data}."
BY_SEVERITY = {
    "critical": AlertWording(
        "fatigue_under_target",
        BETA,
        "critical",
        *_IS,
        "below its target of {limit:g}. Inspect the detail for cracks, and have it assessed.",
        _DATA,
    ),
    "warning": AlertWording(
        "fatigue_near_target",
        BETA,
        "warning",
        *_IS,
        "near its target of {limit:g}, which ",
        "is reached in {years:.1f} years",
        f"{{is_far}}is not reached in {HORIZON_YEARS:g} years",
        ". Plan an inspection.",
        _DATA,
    ),
    None: AlertWording(
        "fatigue_clear_of_target", BETA, None, *_IS, "clear of its target of {limit:g} again.", _DATA
    ),
}

_ACKNOWLEDGE = "`spanwatch acknowledge`"
ROSE = AlertWording(
    "traffic_rose",
    TRAFFIC_CHANGE,
    "warning",
    "Since {since}, the rate of damage at {subject} has risen",
    " to {value:.2g} times what it was",
    ". The years left allow for that. If it was unusually light before, exclude that time, which also stands "
    f"for the years before monitoring. Otherwise find out why, and then use {_ACKNOWLEDGE}.",
)
FELL = AlertWording(
    "traffic_fell",
    TRAFFIC_CHANGE,
    "warning",
    "Since {since}, the rate of damage at {subject} has fallen to {value:share} of what it was. A fading "
    "sensor looks the same, so the years left stay as they were. If the traffic did fall, confirm that with "
    f"{_ACKNOWLEDGE}.",
)
NO_CHANGE = AlertWording(
    "traffic_as_confirmed",
    TRAFFIC_CHANGE,
    None,
    "The traffic at {subject} is as it was, or as was acknowledged.",
)
_SETTLED = (
    "A whole year has shown the season at {subject}. Its years before monitoring are now rated by that year, "
    "which does {value:share} of the damage of its busiest part."
)
SETTLED = AlertWording("season_known", TRAFFIC_CHANGE, "warning", _SETTLED)
SETTLING_NOTED = AlertWording(
    "season_recorded", TRAFFIC_CHANGE, None, "The season at {subject} is on record."
)


class Standing(NamedTuple):
    """Of a detail's cumulative and annual β, the one that is nearer to its target."""

    beta: float
    target: float
    margin: float
    """How far above the target the warning comes."""
    is_annual: bool

    @property
    def excess(self) -> float:
        return self.beta - self.target


def standing(assessment: Assessment) -> Standing:
    """How a detail that has a β stands against its targets."""
    detail, standings = assessment.detail, []
    kinds = (assessment.beta_after, detail.target), (assessment.annual_beta_after, detail.target_beta_annual)
    for number, (beta_after, target) in enumerate(kinds):
        if target:
            margin = max(detail.warning_margin, beta_after(0.0) - beta_after(detail.warning_years))
            standings.append(Standing(beta_after(0.0), target, margin, is_annual=bool(number)))
    return min(standings, key=lambda one: (one.excess >= 0, one.excess - one.margin * (one.excess >= 0)))


def beta_finding(assessment: Assessment, alerts: Alerts, *, is_trusted: bool) -> Finding | None:
    """What a detail's β says, if that differs from the alert that is open."""
    name = assessment.detail.name
    current = alerts.severity(BETA, name)
    if assessment.why_no_beta or (assessment.provisional and not current):
        return None
    beta, target, margin, is_annual = standing(assessment)
    severity = severity_of_beta(
        beta, target, margin, current, provisional=assessment.provisional, is_trusted=is_trusted
    )
    if severity == current:
        return None
    years = assessment.years_to_target if severity == "warning" else None  # it takes a search
    return BY_SEVERITY[severity].at(
        assessment.now_ns,
        name,
        beta,
        target,
        beta=rounded_down(beta),
        is_annual=is_annual,
        years=years,
        is_far=severity == "warning" and years is None,
        last_good_data=iso_or_none(assessment.last_good_data_ns),
    )


def traffic_finding(source: str, change: Unconfirmed | None, alerts: Alerts, now_ns: int) -> Finding:
    """What is to be said of a source's traffic. Each further change is raised anew."""
    if not change:
        return NO_CHANGE.at(now_ns, source)
    alert, found = alerts.get(TRAFFIC_CHANGE, source), iso(change.found_ns)
    is_new = not alert or alert.figures.get("found") != found
    wording = FELL if change.is_a_fall else ROSE
    return wording.at(
        now_ns, source, change.ratio, is_new=is_new, since=iso(change.since_ns)[:10], found=found
    )
