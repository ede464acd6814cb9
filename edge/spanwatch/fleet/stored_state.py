"""The types of a station's latest state and forecast, as the database holds them in JSON.

They were checked by the models of `messages` when they came, and are read back without another check,
because a thousand stations are ranked at once. Times and dates are ISO 8601 text.
"""

from typing import TypedDict


class StoredNotes(TypedDict):
    notes: list[str]


class StoredBeta(StoredNotes):
    """What a detail and a limit state have in common."""

    beta: float | None
    target_beta: float | None
    provisional: bool


class StoredDetail(StoredBeta):
    years_to_target: float | None
    last_good_data: str | None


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


class StoredState(TypedDict):
    """A state without its alerts, which are in the station's record, and without its forecast."""

    time: str
    details: dict[str, StoredDetail]
    limit_states: dict[str, StoredLimitState] | None
    channels: dict[str, StoredNotes]
    traffic: StoredNotes | None
    condition: StoredCondition | None
    next_inspection: StoredInspection | None
    notes: list[str]


class StoredForecast(TypedDict):
    """The condition's forecast. Each list has one entry for each year."""

    years: list[int]
    probabilities: list[list[float]]
    maintained: list[list[float]]
    cost: list[float] | None
