"""The result that every method gives."""

from dataclasses import dataclass
from typing import Literal

Outcome = Literal["converged", "not-converged", "no-failure", "always-fails", "undefined"]


@dataclass(kw_only=True, slots=True)
class Reliability:
    """The β and pf of a limit state, with their errors and how they were found.

    docs/reliability.md describes the fields. One that does not apply is None.
    """

    method: str = ""
    beta: float | None = None
    pf: float | None = None
    outcome: Outcome
    evaluations: int = 0
    cov: float | None = None
    beta_error: float | None = None
    beta_at_least: float | None = None
    beta_at_most: float | None = None
    form_beta: float | None = None
    design_point: dict[str, float | list[float]] | None = None
    importance: dict[str, float] | None = None
    notes: tuple[str, ...] = ()

    @property
    def converged(self) -> bool:
        return self.outcome == "converged"
