"""A limit state's β alert."""

from dataclasses import replace

from spanwatch.config import LimitStateConfig
from spanwatch.engine.alerts import AlertWording, Event, Finding
from spanwatch.engine.monitors.beta import BETA, rounded_down, severity_of_beta
from spanwatch.engine.monitors.limit_states.status import LimitStateStatus
from spanwatch.engine.wording import period

_IS = "β of {subject} for {period} is ", "{bound} ", "{beta:.2f} at {time}, "
_MODE = " The likelier mode of failure is {mode}."
BY_SEVERITY = {
    "critical": AlertWording(
        "limit_state_under_target",
        BETA,
        "critical",
        *_IS,
        "below its target of {limit:g}. Have it assessed, and consider a load limit.",
        _MODE,
    ),
    "warning": AlertWording(
        "limit_state_near_target",
        BETA,
        "warning",
        *_IS,
        "near its target of {limit:g}. Review its variables, and plan an assessment.",
        _MODE,
    ),
    None: AlertWording(
        "limit_state_clear_of_target", BETA, None, *_IS, "clear of its target of {limit:g} again."
    ),
}
PROVISIONAL = AlertWording("limit_state_provisional", BETA, None, *_IS, "which is provisional.")
UNKNOWN = AlertWording(
    "limit_state_unknown", BETA, "warning", "β of {subject} for {period} is unknown at {time}. {why}"
)
NO_DATA_LEFT = AlertWording(
    "limit_state_without_data",
    BETA,
    None,
    "After the correction, too little data is left for a β of {subject}.",
)


def beta_finding(
    settings: LimitStateConfig,
    result: LimitStateStatus,
    time_ns: int,
    alert: Event | None,
    *,
    is_trusted: bool,
) -> Finding:
    """What a limit state's new result says, given its open alert."""
    name, target, years = settings.name, settings.target_beta, period(settings.reference_years)
    beta, current = result.bounded_beta, alert.severity if alert else None
    if beta is None:
        unknown = UNKNOWN.at(time_ns, name, None, target, period=years, why=" ".join(result.notes[:2]))
        return replace(unknown, severity=current or (None if result.provisional else "warning"))
    was_unknown = alert is not None and alert.value is None
    margin = 0.0 if result.is_lower_bound else settings.warning_margin
    severity = severity_of_beta(
        beta,
        target,
        margin,
        None if was_unknown else current,
        provisional=result.provisional,
        is_trusted=is_trusted,
    )
    wording = PROVISIONAL if result.provisional and not severity else BY_SEVERITY[severity]
    bound = None if result.beta is not None else "at least" if result.is_lower_bound else "at most"
    return wording.at(
        time_ns,
        name,
        beta,
        target,
        is_new=was_unknown and bool(severity),
        period=years,
        bound=bound,
        beta=rounded_down(beta),
        mode=result.mode,
    )
