"""How any β is judged against its target: the alert's severity, and the reasons for the verdict."""

import math
from collections.abc import Iterator

from spanwatch.base.times import DAY_NS, DAY_S, SECOND_NS, from_iso
from spanwatch.config import Station
from spanwatch.engine.alerts import AlertKind, Severity
from spanwatch.engine.findings import Reason, ReasonWording

UNSET_CLOCK_NS = from_iso("1975-01-01T00:00Z")
"""An earlier time is that of a log without dates, or of a clock that was never set."""
_HYSTERESIS = 0.2  # by which β must recover past a limit before its alert is lowered or cleared
_STALE_S = 3 * DAY_S

BETA = AlertKind("beta", "β")
UNDER_TARGET = ReasonWording(
    "beta_under_target",
    "critical",
    "β is under its target at {subject}. Inspect, and have it assessed.",
    covers=BETA.name,
)
PROVISIONALLY_UNDER_TARGET = ReasonWording(
    "provisional_beta_under_target",
    "warning",
    "A provisional β is under its target at {subject}.",
    covers=BETA.name,
)
NEAR_TARGET = ReasonWording(
    "beta_near_target", "warning", "β is near its target at {subject}. Plan an inspection.", covers=BETA.name
)
NO_BETA = ReasonWording("no_beta", "unknown", "There is no β yet for {subject}.")
SAMPLE = ReasonWording(
    "beta_from_a_sample", "unknown", "β is provisional at {subject}: it rests on a sample."
)
PROVISIONAL = ReasonWording(
    "provisional_beta", "unknown", "β is provisional at {subject}: too little is observed."
)
UNDATED = ReasonWording(
    "undated_data", "unknown", "The data of {subject} has no dates, and its times are shown from 1970."
)
STALE = ReasonWording(
    "stale_data", "unknown", "β is stale at {subject}", ": its last good data is {age_s:duration} old", "."
)
AHEAD = ReasonWording("future_data", "unknown", "The data of {subject} is dated in the future.")


def severity_of_beta(
    beta: float,
    target: float,
    margin: float,
    current: Severity | None,
    *,
    provisional: bool,
    is_trusted: bool,
) -> Severity | None:
    """The severity of a β's alert. A provisional β may only ease it, and an untrusted one only raise it."""
    severity: Severity | None = None
    if beta < target + (_HYSTERESIS if current == "critical" else 0):
        severity = "critical"
    elif beta < target + margin + (_HYSTERESIS if current else 0):
        severity = "warning"
    is_worse = severity == "critical" or current is None
    return current if (provisional if is_worse else not is_trusted) else severity


def distance_to_a_limit(beta: float, target: float, margin: float) -> float:
    """How far a β is from the nearest value at which its alert may change."""
    return min(abs(beta - limit - more) for limit in (target, target + margin) for more in (0, _HYSTERESIS))


def rounded_down(beta: float) -> float:
    """β to two decimals for an alert's text, where one just under its limit must not read as equal to it."""
    return math.floor(beta * 100) / 100


def reasons_of_beta(
    name: str, beta: float | None, target: float, margin: float, station: Station, *, provisional: bool
) -> Iterator[Reason]:
    """What a β adds to the verdict by its size, and by how much has been observed."""
    if beta is None:
        yield NO_BETA(name)
        return
    if beta < target:
        yield (PROVISIONALLY_UNDER_TARGET if provisional else UNDER_TARGET)(name, beta=beta, target=target)
    elif beta - target < margin:
        yield NEAR_TARGET(name, beta=beta, target=target)
    if provisional:
        yield (SAMPLE if station.recording == "sample" else PROVISIONAL)(name)


def reasons_of_age(name: str, data_ns: int | None, now_ns: int, station: Station) -> Iterator[Reason]:
    """What a β adds to the verdict by the time of its last good data."""
    limit_s = max(_STALE_S, 0 if station.recording == "continuous" else 2 * station.max_quiet_s)
    if data_ns is not None and data_ns < UNSET_CLOCK_NS:
        yield UNDATED(name)
    elif data_ns is None or now_ns - data_ns > limit_s * SECOND_NS:
        yield STALE(name, age_s=None if data_ns is None else (now_ns - data_ns) / SECOND_NS)
    elif data_ns - now_ns > DAY_NS:
        yield AHEAD(name)
