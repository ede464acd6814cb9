"""A state's figures, each judged against its own limit alone."""

import math
from dataclasses import dataclass
from datetime import date

from spanwatch.base.times import DAY_NS, DAY_S, YEAR_S, from_iso, to_datetime
from spanwatch.engine.monitors.limit_states.monitor import bounded_beta
from spanwatch.engine.status import Document

_SMALLEST_PF = 1e-200  # which keeps the ratio of two finite


@dataclass(slots=True)
class Figure:
    kind: str
    """`fatigue`, `limit_state` or `condition`."""
    subject: str
    value: float | None
    """β, or for the condition the probability that it is poor."""
    limit: float | None
    reference_years: float | None = None
    """Of a limit state. A fatigue β is for the detail's life so far."""
    years_left: float | None = None
    past_limit: bool = False
    doubt: str | None = None
    bound: str | None = None
    """`at least` or `at most`, if the solver could only tell on which side of the target β is."""
    data_time: str | None = None
    risk_ratio: float | None = None
    """The probability of failure over the one that its target allows.

    A longer reference period multiplies both alike while they are small, so this can be compared.
    """

    @property
    def series(self) -> str:
        """With its reference period, so that no trend joins two."""
        return f"{self.kind}/{self.reference_years or 0:g}/{self.subject}"

    @property
    def priority(self) -> tuple[bool, bool, float, float]:
        years_left = math.inf if self.years_left is None else self.years_left
        return not self.past_limit, not self.doubt, years_left, -(self.risk_ratio or 0)


def figures_of(state: Document, now_ns: int, stale_after_days: float) -> list[Figure]:
    """The most pressing comes first."""
    figures = []
    for name, detail in state["details"].items():
        figures.append(figure := _of_beta("fatigue", name, detail["beta"], detail))
        if figure.value is not None and not figure.past_limit:
            figure.years_left = detail["years_to_target"]
    figures += [_of_limit_state(name, part) for name, part in (state["limit_states"] or {}).items()]
    ages = {time: _age(time, now_ns, stale_after_days) for time in {figure.data_time for figure in figures}}
    for figure in figures:
        figure.doubt = figure.doubt or ages[figure.data_time]
    if condition := state["condition"]:
        figure = Figure("condition", "bridge", condition["poor_probability"], condition["poor_limit"])
        if condition["limit_date"]:
            days = (date.fromisoformat(condition["limit_date"]) - to_datetime(now_ns).date()).days
            figure.years_left = max(days, 0) * DAY_S / YEAR_S
        if condition["poor_probability"] >= condition["poor_limit"] or figure.years_left == 0:
            figure.past_limit, figure.years_left = True, 0.0
        figures.append(figure)
    return sorted(figures, key=lambda figure: figure.priority)


def trend_points(state: Document) -> list[tuple[str, str, float]]:
    """Series, day and value. A β's day is that of its data, so a dead gauge draws no level line."""
    return sorted(
        (figure.series, (figure.data_time or state["time"])[:10], round(figure.value, 3))
        for figure in figures_of(state, 0, math.inf)
        if figure.value is not None and not figure.bound
    )


def _of_limit_state(name: str, part: Document) -> Figure:
    beta = part["beta"] if part["target_beta"] is None else bounded_beta(part)
    figure = _of_beta("limit_state", name, beta, part)
    if part["beta"] is None and beta is not None:
        figure.bound = "at most" if figure.past_limit else "at least"
    elif beta is not None and not part["converged"]:
        figure.doubt = "has not converged"
    return figure


def _of_beta(kind: str, name: str, beta: float | None, part: Document) -> Figure:
    target, data_time = part["target_beta"], part["last_good_data" if kind == "fatigue" else "time"]
    figure = Figure(kind, name, beta, target, part.get("reference_years"), data_time=data_time)
    if beta is None or target is None:
        figure.doubt = "has no β" if beta is None else "has no target"
        return figure
    figure.risk_ratio = _tail(beta) / _tail(target)
    if beta < target:
        figure.past_limit, figure.years_left = True, 0.0
    if part["provisional"] or part.get("notes"):
        figure.doubt = "is provisional" if part["provisional"] else "may be too good"
    return figure


def _age(data_time: str | None, now_ns: int, stale_after_days: float) -> str | None:
    if data_time is None:
        return "rests on data of unknown age"
    days = (now_ns - from_iso(data_time)) / DAY_NS
    if days < -1:
        return "rests on data dated in the future"
    return f"rests on data {days:,.0f} days old" if days > stale_after_days else None


def _tail(beta: float) -> float:
    return math.erfc(beta / math.sqrt(2)) / 2 + _SMALLEST_PF
