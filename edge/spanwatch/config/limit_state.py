"""A limit state that the station keeps current."""

from typing import Any, Self

from pydantic import Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.problem import Problem, Variable
from spanwatch.config.table import Text
from spanwatch.methods.reliability.general import Method
from spanwatch.methods.reliability.general.variables import MOST_VALUES

_SOURCES = "peak_of", "negative_peak_of", "corrosion_loss_of"


class LiveVariable(Variable):
    """As in a problem's file, or with one of these keys in place of `dist` and its figures."""

    peak_of: Text | None = None
    """A gauge or an effect: its largest value in the reference period, from its baseline."""
    negative_peak_of: Text | None = None
    """Or its most negative one, as a positive number."""
    sign_is_checked: bool = False
    """For a peak: keep its direction even if traffic moves its source further the other way."""
    corrosion_loss_of: Text | None = None
    """A detail: its present loss of thickness in mm, as a lognormal. Without `cov`, that is 0.3."""

    @model_validator(mode="before")
    @classmethod
    def _is_filled_in_later(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not (keys := [key for key in _SOURCES if key in given]):
            return given
        is_loss = keys[0] == "corrosion_loss_of"
        allowed = {"name", "unit", keys[0], "cov" if is_loss else "sign_is_checked"}
        if surplus := [key for key in given if key in cls.model_fields and key not in allowed]:
            raise InputError(f"with {keys[0]} the station gives the distribution: remove {surplus[0]}")
        return {"dist": "lognormal" if is_loss else "gumbel", "mean": 1.0, "cov": 0.3} | given

    @model_validator(mode="after")
    def _sign_is_of_a_peak(self) -> Self:
        if self.sign_is_checked and not self.source:
            raise InputError("sign_is_checked goes with peak_of or negative_peak_of: remove it")
        return self

    @property
    def source(self) -> str | None:
        return self.peak_of or self.negative_peak_of


class LimitStateConfig(Problem):
    """The keys of a [problem](reliability.md), and these. Its β is [refreshed daily](limit-states.md)."""

    name: Text
    """Its name in reports and alerts."""
    variables: list[LiveVariable] = Field(min_length=1, max_length=MOST_VALUES)  # type: ignore[assignment]
    """Each name in g."""
    target_beta: float = Field(gt=0, le=8)
    """For the reference period. Below it the alert is critical."""
    warning_margin: float = Field(default=0.5, ge=0, le=1.5)
    """The warning comes this far above the target."""
    reference_years: float = Field(default=1.0, ge=0.1, le=200)
    """The period whose largest load is meant. Loads that you state yourself must be for it too."""
    method: Method = "auto"
    """How it is solved."""

    @model_validator(mode="after")
    def _uses_what_is_measured(self) -> Self:
        used = self.expression().names
        for variable in self.variables:
            if variable.given(*_SOURCES) and variable.name not in used:
                raise InputError(f"g does not use {variable.name}, so the data would not enter β. Add it")
        return self

    @property
    def sources(self) -> list[str]:
        return [variable.source for variable in self.variables if variable.source]
