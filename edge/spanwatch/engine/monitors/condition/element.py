"""One element's inspections on the calendar."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cached_property, lru_cache

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import years_between, years_later
from spanwatch.config import ConditionConfig
from spanwatch.engine.changes import ConditionRecord
from spanwatch.methods.condition.chain import STATES
from spanwatch.methods.condition.costs import Upkeep, upkeep
from spanwatch.methods.condition.forecast import Ageing, ConditionHistory, Observation, poor
from spanwatch.methods.condition.ratings import as_state, likelihood
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS

_CONTRADICTIONS = {
    "surprises": "had a chance under 0.1 % by the model, and is weighed against it. Check it, and look for "
    "sudden damage or an unrecorded rehabilitation.",
    "too good": "is better than the earlier record allows, and is set aside. Correct the rating, or record "
    "the rehabilitation that explains it.",
    "too bad": "is worse than ageing can explain, and is believed. Look for sudden damage, or correct it.",
}
_ORDER = " If it came before that day's rehabilitation, withdraw the rehabilitation and record it again."

_ageing = lru_cache(1)(Ageing)  # elements often share their rates, and a grid is large


class Element:
    def __init__(
        self, name: str, settings: ConditionConfig, opened: date, visits: list[ConditionRecord]
    ) -> None:
        """The visits are in order."""
        self.name, self.settings, self.opened, self.visits = name, settings, opened, visits
        covs = tuple(np.broadcast_to(settings.rate_cov, STATES - 1).tolist())
        records = [Observation(self.age_years(visit.day), self._likelihood(visit)) for visit in visits]
        self.history = ConditionHistory(
            _ageing(tuple(settings.rates), covs), np.array(settings.first_state), records
        )
        self._outlook: dict[tuple[date, int], tuple[Floats, Upkeep]] = {}

    @property
    def last_visit(self) -> date:
        return self.visits[-1].day if self.visits else self.opened

    @property
    def last_inspection(self) -> ConditionRecord | None:
        return next((visit for visit in reversed(self.visits) if visit.rating is not None), None)

    def age_years(self, day: date) -> float:
        return max(years_between(self.opened, day), 0.0)

    def probabilities(self, day: date, years: int = 0) -> Floats:
        """On that day, and on its next anniversaries."""
        return self.history.probabilities([self.age_years(day) + year for year in range(years + 1)])

    def outlook(self, day: date, years: int) -> tuple[Floats, Upkeep]:
        """If left alone, and if maintained. The latest is kept."""
        if (day, years) not in self._outlook:
            self._outlook = {(day, years): (self.probabilities(day, years), self.upkeep(day, years))}
        return self._outlook[day, years]

    @cached_property
    def limit_date(self) -> date | None:
        """The first day from the last visit on when the chance of poor condition is past its limit."""
        start = self.last_visit
        days = range((years_later(start, HORIZON_YEARS) - start).days)

        def is_past(after_days: int) -> bool:
            return poor(self.probabilities(start + timedelta(after_days))[0]) > self.settings.poor_limit

        found = bisect_left(days, True, key=is_past)
        return start + timedelta(found) if found in days else None

    @cached_property
    def was_found_poor(self) -> bool:
        return bool(self.visits) and poor(self.history.belief.sum(axis=1)) > max(
            self.settings.poor_limit, 0.5
        )

    @property
    def costs(self) -> Floats:
        """Of a rehabilitation from each state. Nought if none is configured."""
        return np.append(0.0, np.broadcast_to(self.settings.cost or 0.0, STATES - 1))

    def upkeep(
        self,
        day: date,
        years: int,
        trigger_state: int | None = None,
        supposed: tuple[int, Floats] | None = None,
    ) -> Upkeep:
        """From that day on, and discounted to it."""
        discounts = (1 + self.settings.discount_rate) ** -np.arange(1.0, years + 1)
        belief, trigger_state = (
            self.history.belief_at(self.age_years(day)),
            trigger_state or self.settings.trigger_state,
        )
        return upkeep(self.history.ageing, belief, trigger_state, np.outer(discounts, self.costs), supposed)

    def without_the_last_inspection(self) -> "Element":
        earlier = [visit for visit in self.visits if visit != self.last_inspection]
        return Element(self.name, self.settings, self.opened, earlier)

    def contradictions(self) -> Iterator[str]:
        for number, (visit, verdict) in enumerate(zip(self.visits, self.history.verdicts, strict=True)):
            if verdict != "agrees":
                order = _ORDER if number and self.visits[number - 1].day == visit.day else ""
                yield f"The rating of {visit.rating:g} in the {visit} {_CONTRADICTIONS[verdict]}{order}"

    def _likelihood(self, visit: ConditionRecord) -> Floats | None:
        if visit.rating is None:
            return None
        return likelihood(
            as_state(visit.rating, visit.scale), self.settings.rating_sd if visit.sd is None else visit.sd
        )
