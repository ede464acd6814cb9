"""The types of a station's latest state and forecast, as the database holds them in JSON.

They were checked by the models of `messages` when they came, and are read back without another check,
because a thousand stations are ranked at once. Times and dates are ISO 8601 text.
"""

from typing import NotRequired, TypedDict

from spanwatch.base.documents import Json
from spanwatch.engine.findings import Urgency


class Reason(TypedDict):
    """One reason for a bridge's urgency, the station's or the fleet's own. Only people read its text."""

    urgency: Urgency
    text: str
    code: str
    subject: str


class StoredVerdict(TypedDict):
    urgency: Urgency
    reasons: list[Reason]


class StoredNote(TypedDict):
    subject: str
    weight: str


class StoredBeta(TypedDict):
    """What a detail and a limit state have in common."""

    beta: float | None
    target_beta: float | None
    provisional: bool


class StoredDetail(StoredBeta):
    years_to_target: float | None
    last_good_data: str | None
    damage: NotRequired[float | None]
    damage_to_date: NotRequired[float | None]
    channel: NotRequired[str | None]
    effect: NotRequired[str | None]


class StoredLimitState(StoredBeta):
    beta_at_least: float | None
    beta_at_most: float | None
    time: str | None
    reference_years: float | None
    converged: bool | None


class StoredCondition(TypedDict):
    probabilities: list[float]
    poor_probability: float
    poor_limit: float
    limit_date: str | None
    last_inspection: str | None
    currency: str | None
    notes: list[str]


class StoredInspection(TypedDict):
    due: str
    reason: str
    subject: str | None
    text: str


class StoredRemote(TypedDict):
    commands: list[str]
    sensors: list[str]
    details: list[str]
    elements: list[str]
    scale: str


class StoredState(TypedDict):
    """A state without its alerts, which are in the station's record, and without its forecast.

    One that an earlier version stored lacks the keys that are not required.
    """

    time: str
    verdict: NotRequired[StoredVerdict | None]
    details: dict[str, StoredDetail]
    limit_states: dict[str, StoredLimitState] | None
    condition: StoredCondition | None
    next_inspection: StoredInspection | None
    monitors: NotRequired[dict[str, Json]]
    remote: NotRequired[StoredRemote | None]
    notes: list[str]
    coded_notes: NotRequired[list[StoredNote]]
    """One of weight `doubt` for each detail or limit state that has any."""


class StoredForecast(TypedDict):
    """The condition's forecast. Each list has one entry for each year."""

    years: list[int]
    probabilities: list[list[float]]
    maintained: list[list[float]]
    cost: list[float] | None
