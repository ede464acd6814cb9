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
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.methods.condition.chain import STATES
from spanwatch.methods.condition.costs import Upkeep, upkeep
from spanwatch.methods.condition.forecast import Ageing, ConditionHistory, Observation, poor
from spanwatch.methods.condition.ratings import as_state, likelihood
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS

_RATING = "The rating of {rating:g} in the {record} "
_ORDER = (
    "{shares_a_day} If it came before that day's rehabilitation, withdraw the rehabilitation and record it "
    "again."
)
CONTRADICTIONS = {
    "surprises": NoteWording(
        "surprising_rating",
        "information",
        _RATING,
        "had a chance under 0.1 % by the model, and is weighed against it. Check it, and look for sudden "
        "damage or an unrecorded rehabilitation.",
        _ORDER,
    ),
    "too good": NoteWording(
        "rating_too_good",
        "information",
        _RATING,
        "is better than the earlier record allows, and is set aside. Correct the rating, or record the "
        "rehabilitation that explains it.",
        _ORDER,
    ),
    "too bad": NoteWording(
        "rating_too_bad",
        "information",
        _RATING,
        "is worse than ageing can explain, and is believed. Look for sudden damage, or correct it.",
        _ORDER,
    ),
}

_ageing = lru_cache(1)(Ageing)  # elements often share their rates, and a grid is large


class Element:
    """One element's condition over time, from its records in the order of their days."""

    def __init__(
        self, name: str, settings: ConditionConfig, opened: date, records: list[ConditionRecord]
    ) -> None:
        self.name, self.settings, self.opened, self.records = name, settings, opened, records
        covs = tuple(np.broadcast_to(settings.rate_cov, STATES - 1).tolist())
        observations = [
            Observation(self.age_years(record.day), self._likelihood(record)) for record in records
        ]
        self.history = ConditionHistory(
            _ageing(tuple(settings.rates), covs), np.array(settings.first_state), observations
        )
        self._outlook: dict[tuple[date, int], tuple[Floats, Upkeep]] = {}

    @property
    def last_day(self) -> date:
        return self.records[-1].day if self.records else self.opened

    @property
    def last_inspection(self) -> ConditionRecord | None:
        return next((record for record in reversed(self.records) if record.rating is not None), None)

    def age_years(self, day: date) -> float:
        return max(years_between(self.opened, day), 0.0)

    def probabilities(self, day: date, years: int = 0) -> Floats:
        """The chances of the states on that day, and on its next anniversaries."""
        return self.history.probabilities([self.age_years(day) + year for year in range(years + 1)])

    def outlook(self, day: date, years: int) -> tuple[Floats, Upkeep]:
        """The coming years if left alone, and if maintained. The latest is kept."""
        if (day, years) not in self._outlook:
            self._outlook = {(day, years): (self.probabilities(day, years), self.upkeep(day, years))}
        return self._outlook[day, years]

    @cached_property
    def limit_date(self) -> date | None:
        """The first day from the last record on when the chance of poor condition is past its limit."""
        start = self.last_day
        days = range((years_later(start, HORIZON_YEARS) - start).days)

        def is_past(after_days: int) -> bool:
            return poor(self.probabilities(start + timedelta(after_days))[0]) > self.settings.poor_limit

        found = bisect_left(days, True, key=is_past)
        return start + timedelta(found) if found in days else None

    @cached_property
    def was_found_poor(self) -> bool:
        return bool(self.records) and poor(self.history.belief.sum(axis=1)) > max(
            self.settings.poor_limit, 0.5
        )

    @property
    def costs(self) -> Floats:
        """The cost of a rehabilitation from each state, or zero if none is configured."""
        return np.append(0.0, np.broadcast_to(self.settings.cost or 0.0, STATES - 1))

    def upkeep(
        self,
        day: date,
        years: int,
        trigger_state: int | None = None,
        supposed: tuple[int, Floats] | None = None,
    ) -> Upkeep:
        """The rehabilitations from that day on, with their cost discounted to it."""
        discounts = (1 + self.settings.discount_rate) ** -np.arange(1.0, years + 1)
        belief, trigger_state = (
            self.history.belief_at(self.age_years(day)),
            trigger_state or self.settings.trigger_state,
        )
        return upkeep(self.history.ageing, belief, trigger_state, np.outer(discounts, self.costs), supposed)

    def without_the_last_inspection(self) -> "Element":
        earlier = [record for record in self.records if record != self.last_inspection]
        return Element(self.name, self.settings, self.opened, earlier)

    def contradictions(self) -> Iterator[Note]:
        """A note for each rating that does not fit the model or the earlier record."""
        for number, (record, verdict) in enumerate(zip(self.records, self.history.verdicts, strict=True)):
            if verdict != "agrees":
                shares_a_day = number > 0 and self.records[number - 1].day == record.day
                yield CONTRADICTIONS[verdict](
                    self.name, rating=record.rating, record=str(record), shares_a_day=shares_a_day
                )

    def _likelihood(self, record: ConditionRecord) -> Floats | None:
        if record.rating is None:
            return None
        return likelihood(
            as_state(record.rating, record.scale), self.settings.rating_sd if record.sd is None else record.sd
        )
