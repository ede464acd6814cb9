"""The condition's part of the status."""

from dataclasses import dataclass

from spanwatch.base.arrays import Floats
from spanwatch.engine.findings import Note
from spanwatch.methods.condition.forecast import mean_and_sd, poor


@dataclass(frozen=True)
class StateProbabilities:
    """The chances of the five condition states, with their mean and deviation, and the chance of 4 or 5."""

    probabilities: list[float]
    mean: float
    sd: float
    poor_probability: float

    @staticmethod
    def of(probabilities: Floats) -> "StateProbabilities":
        return StateProbabilities(probabilities.tolist(), *mean_and_sd(probabilities), poor(probabilities))


@dataclass(frozen=True)
class ElementStatus(StateProbabilities):
    """An element's condition, the day on which it passes its limit, and its last inspection."""

    limit_date: str | None
    last_inspection: str | None


@dataclass(frozen=True)
class YearlyForecast:
    """For each of the coming years: the states' chances if left alone and if maintained, and the cost."""

    years: list[int]
    probabilities: list[list[float]]
    maintained: list[list[float]]
    cost: list[float] | None


@dataclass(frozen=True)
class ConditionStatus(ElementStatus):
    """The bridge's condition, which is its worst element's. docs/status.md describes the fields."""

    date: str
    poor_limit: float
    elements: dict[str, ElementStatus]
    forecast: YearlyForecast
    currency: str
    notes: list[Note]
