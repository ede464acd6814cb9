"""The table `[[limit_state]]`: a limit state whose β the station keeps current."""

from typing import Any, Self

from pydantic import Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.problem import Problem, Variable
from spanwatch.config.table import Text
from spanwatch.methods.reliability.general import Method
from spanwatch.methods.reliability.general.variables import MOST_VALUES

_SOURCES = "peak_of", "negative_peak_of", "corrosion_loss_of"


class LiveVariable(Variable):
    """A variable has the keys of [a problem's](#a-problems-variables), or one of these in place of `dist` and
    its figures."""

    peak_of: Text | None = None
    """The variable is the largest value of this gauge or effect in the reference period, from its
    baseline."""
    negative_peak_of: Text | None = None
    """The variable is the most negative value of this gauge or effect, as a positive number."""
    sign_is_checked: bool = False
    """True keeps a peak's direction even if traffic moves its source further the other way."""
    corrosion_loss_of: Text | None = None
    """The variable is this detail's present loss of thickness in mm, as a lognormal. Its `cov` is 0.3 unless
    you state it."""

    @model_validator(mode="before")
    @classmethod
    def _with_placeholder_distribution(cls, given: Any) -> Any:
        """Give a measured variable a placeholder distribution, which the station replaces before solving."""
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
        """The name of the gauge or effect whose peak it is, if it is one."""
        return self.peak_of or self.negative_peak_of


class LimitStateConfig(Problem):
    """Each of these tables has the keys of a [problem](reliability.md), and those below. Its β is [refreshed
    daily](limit-states.md)."""

    name: Text
    """This is the limit state's name in reports and alerts."""
    variables: list[LiveVariable] = Field(min_length=1, max_length=MOST_VALUES)  # type: ignore[assignment]
    """Give one variable for each name in g."""
    target_beta: float = Field(gt=0, le=8)
    """Below this β for the reference period, the alert is critical."""
    warning_margin: float = Field(default=0.5, ge=0, le=1.5)
    """The warning comes this far above `target_beta`."""
    reference_years: float = Field(default=1.0, ge=0.1, le=200)
    """A peak is the largest load in this period. Loads that you state yourself must be for it too."""
    method: Method = "auto"
    """The limit state is solved by this method."""

    @model_validator(mode="after")
    def _uses_what_is_measured(self) -> Self:
        used = self.expression().names
        for variable in self.variables:
            if variable.given(*_SOURCES) and variable.name not in used:
                raise InputError(f"g does not use {variable.name}, so the data would not enter β. Add it")
        return self

    @property
    def sources(self) -> list[str]:
        """The names of the gauges and effects whose peaks enter g."""
        return [variable.source for variable in self.variables if variable.source]
