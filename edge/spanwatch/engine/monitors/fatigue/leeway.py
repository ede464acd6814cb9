"""How much a gauge may still count today before any of its β alerts could change.

Within a day the estimates stand, and only the counted damage grows. So most hours need no assessment.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from spanwatch.base.times import DAY_NS
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.monitors.beta import distance_to_a_limit
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.monitors.fatigue.findings import standing

_SHARE_PER_BETA = 0.05  # of the damage to date. Even with the least scatter, that moves β by less than 1.
_BUSIEST_DAY = 10  # times the mean day's damage, which a gap may add uncounted


@dataclass
class Leeway:
    """The damage that each of a gauge's details may take on one day, in ranges up to the largest so far."""

    day_ns: int
    largest: float
    is_trusted: bool
    models: list[DetailStressModel]
    spare_damages: list[float]

    @classmethod
    def of(cls, assessments: Sequence[Assessment], hour: HourEnd, *, is_trusted: bool) -> "Leeway | None":
        """The leeway after this hour, or None if the next may change an alert."""
        day_ns, spare = hour.start_ns - hour.start_ns % DAY_NS, []
        for one in assessments:
            if one.provisional or not one.traffics.has_periods or one.detail.target_beta_annual:
                return None
            beta, target, margin, _ = standing(one)
            age_days = max((day_ns - (one.life.new_ns or 0)) / DAY_NS, 1)
            share = (
                _SHARE_PER_BETA * min(distance_to_a_limit(beta, target, margin), 1) - _BUSIEST_DAY / age_days
            )
            spare.append(share * sum(part.damages[1] for part in one.stretches()))
        largest = min(one.life.borne.total.histogram.max_range for one in assessments)
        return cls(day_ns, largest, is_trusted, [one.stress_model for one in assessments], spare)

    def takes(self, hour: HourEnd, *, is_trusted: bool) -> bool:
        """Use some of it up for an hour, and return whether that hour was within it."""
        cycles = hour.totals.histogram
        pairs = zip(self.spare_damages, self.models, strict=True)
        self.spare_damages = [spare - model.damage(cycles)[1] for spare, model in pairs]
        is_alike = hour.start_ns - hour.start_ns % DAY_NS == self.day_ns and is_trusted == self.is_trusted
        return (
            is_alike
            and max(cycles.max_range, hour.residue.max_range) <= self.largest
            and min(self.spare_damages) > 0
        )
