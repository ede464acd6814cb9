"""A limit state's part of the status, which is also what is stored of each day's result."""

import re
from dataclasses import dataclass, field
from typing import Any, NotRequired

from typing_extensions import TypedDict

from spanwatch.base.documents import NOT_IN_JSON
from spanwatch.engine.findings import Note
from spanwatch.engine.state import StateFormat
from spanwatch.methods.reliability.bounds import bounded_beta


class MeasuredVariable(TypedDict):
    """A variable's distribution, as the station's data gives it. The last two fields are a peak's."""

    dist: str
    mean: float
    sd: float
    observed_days: NotRequired[float]
    largest: NotRequired[float]


@dataclass(frozen=True, slots=True, kw_only=True)
class LimitStateStatus:
    """A limit state's β and what it rests on. docs/status.md describes the fields."""

    method: str | None = None
    beta: float | None = None
    pf: float | None = None
    beta_error: float | None = None
    beta_at_least: float | None = None
    beta_at_most: float | None = None
    importance: dict[str, float] | None = None
    mode: str | None = None
    converged: bool = False
    target_beta: float
    reference_years: float
    provisional: bool = False
    time: str | None = None
    variables: dict[str, MeasuredVariable] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    coded_notes: list[Note] = field(default_factory=list, metadata=NOT_IN_JSON)

    @property
    def bounded_beta(self) -> float | None:
        """β, or the bound on it that says on which side of the target it is."""
        return bounded_beta(self.beta, self.beta_at_least, self.beta_at_most, self.target_beta)

    @property
    def is_lower_bound(self) -> bool:
        """Whether all that is known is that β is no lower than its target."""
        bound = self.bounded_beta if self.beta is None else None
        return bound is not None and bound >= self.target_beta


def _code_notes(result: dict[str, Any]) -> None:
    """Version 1 kept only the notes' sentences, of which one kind was a doubt."""
    result["coded_notes"] = []
    for text in result["notes"]:
        is_doubt = re.fullmatch(r"The latest data of .* is missing or in doubt\.", text)
        code, weight = ("source_in_doubt", "doubt") if is_doubt else ("solver_remark", "caution")
        result["coded_notes"].append(
            {"code": code, "subject": "", "figures": {}, "text": text, "weight": weight}
        )


RESULT = StateFormat(LimitStateStatus, _code_notes)
