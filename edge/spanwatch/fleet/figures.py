"""A state's figures, each judged against its own limit alone."""

import math
from dataclasses import dataclass, field
from datetime import date

from spanwatch.base.documents import NOT_IN_JSON
from spanwatch.base.times import DAY_NS, DAY_S, YEAR_S, from_iso, to_datetime
from spanwatch.fleet.stored_state import StoredBeta, StoredLimitState, StoredState
from spanwatch.methods.reliability.bounds import bounded_beta

_SMALLEST_PF = 1e-200  # which keeps the ratio of two finite


@dataclass(slots=True)
class Figure:
    """A β or the probability of poor condition, beside its limit."""

    kind: str
    """`fatigue`, `limit_state` or `condition`."""
    subject: str
    value: float | None
    """β, or for the condition the probability that it is poor."""
    limit: float | None
    reference_years: float | None = None
    """The period that a limit state's β is for. A fatigue β is for the detail's life so far."""
    years_left: float | None = None
    past_limit: bool = False
    doubt: str | None = None
    """Why it cannot be relied on, as the rest of a sentence that begins with "It"."""
    bound: str | None = None
    """`at least` or `at most`, if the solver could only tell on which side of the target β is."""
    data_time: str | None = None
    risk_ratio: float | None = None
    """The probability of failure over the one that its target allows.

    A longer reference period multiplies both alike while they are small, so this can be compared.
    """
    is_provisional: bool = field(default=False, metadata=NOT_IN_JSON)
    """Whether β is provisional, or its solver has not converged."""

    @property
    def series(self) -> str:
        """The name of its trend. That holds the reference period, so that no trend joins two periods."""
        return f"{self.kind}/{self.reference_years or 0:g}/{self.subject}"

    @property
    def priority(self) -> tuple[bool, bool, float, float]:
        """The key that sorts the most pressing figure first."""
        years_left = math.inf if self.years_left is None else self.years_left
        return not self.past_limit, not self.doubt, years_left, -(self.risk_ratio or 0)


def figures_of(state: StoredState, now_ns: int, stale_after_days: float) -> list[Figure]:
    """The figures of a state, the most pressing first."""
    figures = []
    for name, detail in state["details"].items():
        figures.append(figure := _of_beta("fatigue", name, detail["beta"], detail, detail["last_good_data"]))
        if figure.value is not None and not figure.past_limit:
            figure.years_left = detail["years_to_target"]
    figures += [_of_limit_state(name, part) for name, part in (state["limit_states"] or {}).items()]
    data_times = {figure.data_time for figure in figures}
    ages = {time: doubt_from_age(time, now_ns, stale_after_days) for time in data_times}
    doubted = {note["subject"] for note in state.get("coded_notes", [])}
    for figure in figures:
        noted = "may be too good" if figure.subject in doubted else None
        figure.doubt = figure.doubt or noted or ages[figure.data_time]
    if condition := state["condition"]:
        figure = Figure("condition", "bridge", condition["poor_probability"], condition["poor_limit"])
        if condition["limit_date"]:
            days = (date.fromisoformat(condition["limit_date"]) - to_datetime(now_ns).date()).days
            figure.years_left = max(days, 0) * DAY_S / YEAR_S
        if condition["poor_probability"] >= condition["poor_limit"] or figure.years_left == 0:
            figure.past_limit, figure.years_left = True, 0.0
        figures.append(figure)
    return sorted(figures, key=lambda figure: figure.priority)


def trend_points(figures: list[Figure], state_time: str) -> list[tuple[str, str, float]]:
    """Each figure's series, day and value. A β has its data's day, so a dead gauge draws no level line."""
    return sorted(
        (figure.series, (figure.data_time or state_time)[:10], round(figure.value, 3))
        for figure in figures
        if figure.value is not None and not figure.bound
    )


def _of_limit_state(name: str, part: StoredLimitState) -> Figure:
    beta, target = part["beta"], part["target_beta"]
    if target is not None:
        beta = bounded_beta(beta, part["beta_at_least"], part["beta_at_most"], target)
    figure = _of_beta("limit_state", name, beta, part, part["time"])
    figure.reference_years = part["reference_years"]
    if part["beta"] is None and beta is not None:
        figure.bound = "at most" if figure.past_limit else "at least"
    elif beta is not None and not part["converged"]:
        figure.doubt, figure.is_provisional = "has not converged", True
    return figure


def _of_beta(kind: str, name: str, beta: float | None, part: StoredBeta, data_time: str | None) -> Figure:
    target = part["target_beta"]
    figure = Figure(kind, name, beta, target, data_time=data_time)
    if beta is None or target is None:
        figure.doubt = "has no β" if beta is None else "has no target"
        return figure
    figure.risk_ratio = _failure_probability(beta) / _failure_probability(target)
    if beta < target:
        figure.past_limit, figure.years_left = True, 0.0
    if part["provisional"]:
        figure.doubt, figure.is_provisional = "is provisional", True
    return figure


def doubt_from_age(data_time: str | None, now_ns: int, stale_after_days: float) -> str | None:
    """Why a β with data from this time cannot be relied on, as words that follow its name, or None."""
    if data_time is None:
        return "rests on data of unknown age"
    days = (now_ns - from_iso(data_time)) / DAY_NS
    if days < -1:
        return "rests on data dated in the future"
    return f"rests on data {days:,.0f} days old" if days > stale_after_days else None


def _failure_probability(beta: float) -> float:
    return math.erfc(beta / math.sqrt(2)) / 2 + _SMALLEST_PF
