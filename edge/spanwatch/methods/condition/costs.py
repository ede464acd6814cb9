"""Rehabilitation at a trigger state, and what it will cost (Gambóias, chapter 5)."""

from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.condition.chain import STATES, forward
from spanwatch.methods.condition.forecast import Ageing


class Upkeep(NamedTuple):
    """The cost of a policy of rehabilitation, and the condition that it keeps."""

    mean: float
    """The mean present value of the cost."""
    sd: float
    found: Floats
    """The chance of each state at the end of each year, before any rehabilitation."""
    maintained: Floats
    """The chance of each state at the end of each year, after any rehabilitation."""
    chance: float
    """The chance of the supposed inspection's rating, or 1 without one."""


def upkeep(
    ageing: Ageing,
    belief: Floats,
    trigger_state: int,
    present_values: Floats,
    supposed: tuple[int, Floats] | None = None,
) -> Upkeep:
    """The cost of making an element new at the end of each year that finds it in the trigger state or worse.

    `present_values` has a row for each year, with the cost from each state. `supposed` is the year and the
    likelihood of an inspection to come. The cost's first two moments travel along with the chances.
    """
    moments, found = [belief.copy(), np.zeros_like(belief), np.zeros_like(belief)], []
    due = slice(trigger_state - 1, STATES)
    for year, costs in enumerate(present_values[:, due], 1):
        moments = [ageing.move(moment, 1, forward) for moment in moments]
        if supposed and supposed[0] == year:
            moments = [supposed[1][:, None] * moment for moment in moments]
        chances, first, second = moments
        found.append(chances.sum(axis=1))
        second[0] += costs**2 @ chances[due] + 2 * costs @ first[due]
        first[0] += costs @ chances[due]
        for moment in moments:
            moment[0] += moment[due].sum(axis=0)
            moment[due] = 0
    chance, first_sum, second_sum = (float(moment.sum()) for moment in moments)
    mean, square = (total / chance if chance else 0.0 for total in (first_sum, second_sum))
    maintained = np.array(found)
    maintained[:, 0] += maintained[:, due].sum(axis=1)
    maintained[:, due] = 0
    return Upkeep(mean, max(square - mean**2, 0) ** 0.5, np.array(found), maintained, chance)
