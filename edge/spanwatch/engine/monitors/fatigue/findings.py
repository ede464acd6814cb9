"""A detail's β alert."""

from spanwatch.base.times import iso_or_none
from spanwatch.engine.alerts import Alerts, AlertWording, Finding
from spanwatch.engine.monitors.beta import BETA, rounded_down, severity_of_beta
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS

_IS, _DATA = "β of {subject} is {beta:.2f} at {time}, ", " Its last good data is from {last_good_data}."
BY_SEVERITY = {
    "critical": AlertWording(
        "fatigue_under_target",
        BETA,
        "critical",
        _IS,
        "below its target of {limit:g}. Inspect the detail for cracks, and have it assessed.",
        _DATA,
    ),
    "warning": AlertWording(
        "fatigue_near_target",
        BETA,
        "warning",
        _IS,
        "near its target of {limit:g}, which ",
        "is reached in {years:.1f} years",
        f"{{is_far}}is not reached in {HORIZON_YEARS:g} years",
        ". Plan an inspection.",
        _DATA,
    ),
    None: AlertWording(
        "fatigue_clear_of_target", BETA, None, _IS, "clear of its target of {limit:g} again.", _DATA
    ),
}


def beta_finding(assessment: Assessment, alerts: Alerts, *, is_trusted: bool) -> Finding | None:
    """What a detail's β says, if that differs from the alert that is open."""
    beta, detail = assessment.beta, assessment.detail
    if beta is None:
        return None
    current = alerts.severity(BETA, detail.name)
    severity = severity_of_beta(
        beta,
        detail.target,
        detail.warning_margin,
        current,
        provisional=assessment.provisional,
        is_trusted=is_trusted,
    )
    if severity == current:
        return None
    years = assessment.years_to_target if severity == "warning" else None  # it takes a search
    return BY_SEVERITY[severity].at(
        assessment.now_ns,
        detail.name,
        beta,
        detail.target,
        beta=rounded_down(beta),
        years=years,
        is_far=severity == "warning" and years is None,
        last_good_data=iso_or_none(assessment.last_good_data_ns),
    )
