"""The table `[condition]`: how the bridge's visible condition decays, and what its repair costs."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.config.table import Table, Text
from spanwatch.methods.condition.forecast import NEW, REFERENCE_RATES
from spanwatch.methods.condition.ratings import RatingScale

BRIDGE = "bridge"
"""The name of the only element of a bridge that lists none."""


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
    """Each of these tables describes a part that is rated by itself. A key that it leaves out is taken from
    `[condition]`."""

    name: Text
    """This is the element's name, such as "deck"."""
    rates: _Rates | None = None
    """These replace the `rates` of `[condition]` for this element."""
    rate_cov: _Covs | None = None
    """This replaces the `rate_cov` of `[condition]` for this element."""
    first_state: _Chances | None = None
    """This replaces the `first_state` of `[condition]` for this element."""
    trigger_state: _Trigger | None = None
    """This replaces the `trigger_state` of `[condition]` for this element."""
    cost: _Costs | None = None
    """This replaces the `cost` of `[condition]` for this element."""


class ConditionConfig(Table):
    """This table models the [condition](condition.md) that inspectors rate. It needs `opened` in `[station]`.
    A change re-rates the past."""

    scale: RatingScale = "1-5"
    """Inspections are given on this scale. A stored rating keeps its own scale."""
    rates: _Rates = Field(default=list(REFERENCE_RATES))
    """Each of the states 1 to 4 gives way to the next this often a year. The default is for painted steel."""
    rate_cov: _Covs = 0.3
    """This bridge's rates may differ from `rates` by this fraction. Give one number, or one for each rate."""
    first_state: _Chances = Field(default=NEW.tolist())
    """These are the chances of the five states when the bridge opened."""
    rating_sd: float = Field(default=0.5, ge=0, le=3)
    """A rating that states no error of its own errs by this many states. 0 is exact."""
    poor_limit: float = Field(default=0.25, gt=0, lt=1)
    """A higher chance than this that an element is in state 4 or 5 raises an alert, and makes an inspection
    due."""
    interval_years: float = Field(default=3.0, ge=0.05, le=50)
    """Regular inspections are this far apart."""
    trigger_state: _Trigger = 4
    """The costs assume that an element is rehabilitated in this state."""
    cost: _Costs | None = None
    """One element's rehabilitation costs this much. Give one number, or one each for finding it in the states
    2 to 5."""
    currency: Annotated[Text, Field(max_length=20)] | None = None
    """This is the unit of `cost`, such as "EUR"."""
    discount_rate: float = Field(default=0.02, ge=0, le=0.3)
    """Future costs are discounted by this fraction a year."""
    elements: list[ElementConfig] = Field(default=[], alias="element", max_length=30)
    """Give each element as a `[[condition.element]]` table. Without any, the bridge is rated as a whole."""

    @model_validator(mode="after")
    def _elements_agree(self) -> Self:
        if len({folded(element.name) for element in self.elements}) < len(self.elements):
            raise InputError("two elements have one name: give each its own")
        unpriced = [name for name, element in self.by_element().items() if element.cost is None]
        if 0 < len(unpriced) < len(self.elements):
            raise InputError(f"element {unpriced[0]!r} has no cost, so the sum would be too low: add it")
        return self

    def by_element(self) -> dict[str, "ConditionConfig"]:
        """Each element's settings by its name: these, with the element's own keys in their place."""
        return {
            element.name: self.model_copy(update=element.model_dump(exclude_none=True, exclude={"name"}))
            for element in self.elements
        } or {BRIDGE: self}
