"""How the bridge's visible condition decays, and what its repair costs."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.config.table import Table, Text
from spanwatch.methods.condition.forecast import NEW, REFERENCE_RATES
from spanwatch.methods.condition.ratings import RatingScale

BRIDGE = "bridge"
"""The one element of a bridge that lists none."""


def _sums_to_one(chances: list[float]) -> list[float]:
    if abs(sum(chances) - 1) > 0.011:
        raise InputError(f"the five chances sum to {sum(chances):g}. Make that 1")
    return [chance / sum(chances) for chance in chances]


_FOUR = Field(min_length=4, max_length=4)
_Rates = Annotated[list[Annotated[float, Field(ge=0, le=10)]], _FOUR]
_Cov = Annotated[float, Field(ge=0, le=1)]
_Covs = _Cov | Annotated[list[_Cov], _FOUR]
_Chances = Annotated[
    list[Annotated[float, Field(ge=0)]], Field(min_length=5, max_length=5), AfterValidator(_sums_to_one)
]
_Cost = Annotated[float, Field(gt=0, le=1e15)]
_Costs = _Cost | Annotated[list[_Cost], _FOUR]
_Trigger = Annotated[int, Field(ge=2, le=5)]


class ElementConfig(Table):
    """A part that is rated by itself. A key that it leaves out is that of `[condition]`."""

    name: Text
    """Such as "deck"."""
    rates: _Rates | None = None
    """Its own."""
    rate_cov: _Covs | None = None
    """Its own."""
    first_state: _Chances | None = None
    """Its own."""
    trigger_state: _Trigger | None = None
    """Its own."""
    cost: _Costs | None = None
    """Its own."""


class ConditionConfig(Table):
    """The [condition](condition.md) that inspectors rate. It needs `opened`. A change re-rates the past."""

    scale: RatingScale = "1-5"
    """The scale that inspections are given on. A stored rating keeps its own."""
    rates: _Rates = Field(default=list(REFERENCE_RATES))
    """How often a year each of the states 1 to 4 gives way to the next. The default is for painted steel."""
    rate_cov: _Covs = 0.3
    """How far this bridge's rates may differ from those, as a fraction: one number, or one for each."""
    first_state: _Chances = Field(default=NEW.tolist())
    """The chance of each state when the bridge opened."""
    rating_sd: float = Field(default=0.5, ge=0, le=3)
    """The error of a rating that states none, in states. 0 is exact."""
    poor_limit: float = Field(default=0.25, gt=0, lt=1)
    """A higher chance that an element is in state 4 or 5 raises an alert, and makes an inspection due."""
    interval_years: float = Field(default=3.0, ge=0.05, le=50)
    """Between regular inspections."""
    trigger_state: _Trigger = 4
    """For the costs: the state in which an element is rehabilitated."""
    cost: _Costs | None = None
    """Of one element's rehabilitation: one number, or one each for finding it in the states 2 to 5."""
    currency: Annotated[Text, Field(max_length=20)] | None = None
    """The unit of `cost`, such as "EUR"."""
    discount_rate: float = Field(default=0.02, ge=0, le=0.3)
    """A year, as a fraction."""
    elements: list[ElementConfig] = Field(default=[], alias="element", max_length=30)
    """Each as a `[[condition.element]]` table. Without any, the bridge is rated as a whole."""

    @model_validator(mode="after")
    def _elements_agree(self) -> Self:
        if len({folded(element.name) for element in self.elements}) < len(self.elements):
            raise InputError("two elements have one name: give each its own")
        unpriced = [name for name, element in self.by_element().items() if element.cost is None]
        if 0 < len(unpriced) < len(self.elements):
            raise InputError(f"element {unpriced[0]!r} has no cost, so the sum would be too low: add it")
        return self

    def by_element(self) -> dict[str, "ConditionConfig"]:
        """These settings, with each element's own in their place."""
        return {
            element.name: self.model_copy(update=element.model_dump(exclude_none=True, exclude={"name"}))
            for element in self.elements
        } or {BRIDGE: self}
