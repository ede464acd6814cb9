"""The figures of each detail and limit state as metrics give them, at a station and at the centre."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from spanwatch.engine.findings import URGENCIES, Urgency
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS

METRICS = {
    "detail_urgency": "1 for the detail's urgency.",
    "detail_beta": "Its reliability index for the life so far.",
    "detail_target_beta": "The target of that index.",
    "detail_years_left": f"Until a beta of it meets its target; {HORIZON_YEARS:g} stands for that or more.",
    "detail_damage": "Miner's sum of its counted cycles.",
    "detail_damage_to_date": "That sum with the unobserved time added.",
    "limit_state_urgency": "1 for the limit state's urgency.",
    "limit_state_beta": "Its reliability index, or the bound that is known.",
    "limit_state_target_beta": "The target of that index.",
}


class Rated(NamedTuple):
    """A detail or a limit state. What is not known is None."""

    kind: Literal["detail", "limit_state"]
    name: str
    beta: float | None
    target_beta: float | None
    is_in_doubt: bool
    source: str | None = None
    """The channel or effect of a detail."""
    years_left: float | None = None
    damage: float | None = None
    damage_to_date: float | None = None


class Series(NamedTuple):
    """The metrics of one detail or limit state."""

    rated: Rated
    urgency: Urgency
    is_in_doubt: bool
    figures: dict[str, float]
    """By the metric's name. One that is not known is left out."""


def series_of(rated: Sequence[Rated], reasons: Iterable[tuple[str, Urgency]]) -> Iterator[Series]:
    """Judge each by the verdict's reasons, given as subject and urgency.

    Those about it or its source count, and so does any doubt that is not about another one alone.
    """
    by_subject: dict[str | None, set[Urgency]] = {}
    for subject, urgency in reasons:
        by_subject.setdefault(subject, set()).add(urgency)
    parts = {name for one in rated for name in (one.name, one.source)}
    is_all_in_doubt = any("unknown" in some for subject, some in by_subject.items() if subject not in parts)
    for one in rated:
        found: set[Urgency] = {"ok", *by_subject.get(one.name, ()), *by_subject.get(one.source, ())}
        if is_all_in_doubt or one.is_in_doubt or one.beta is None or one.target_beta is None:
            found.add("unknown")
        elif one.beta < one.target_beta:
            found.add("critical")
        is_in_doubt = "unknown" in found
        is_far = one.kind == "detail" and one.years_left is None and not is_in_doubt
        figures = {
            f"{one.kind}_beta": one.beta,
            f"{one.kind}_target_beta": one.target_beta,
            "detail_years_left": HORIZON_YEARS if is_far else one.years_left,
            "detail_damage": one.damage,
            "detail_damage_to_date": one.damage_to_date,
        }
        known = {name: value for name, value in figures.items() if value is not None}
        yield Series(one, min(found, key=URGENCIES.index), is_in_doubt, known)
