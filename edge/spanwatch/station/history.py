"""A source's past, cut down to what an assessment needs. Its size does not grow with the years."""

from collections.abc import Iterable
from typing import NamedTuple

from spanwatch.station import config
from spanwatch.station.changes import Tally
from spanwatch.station.times import DAY_NS, month_start_ns

SCATTER_DAYS = 90
"""The latest days, from which the scatter of daily damage is taken."""
_RECENT_NS = 366 * DAY_NS


class Day(NamedTuple):
    observed_s: float
    damage: float
    damage_without_cutoff: float


class History:
    """Hours are added as the store adds them, so a restart changes no figure, not even by rounding."""

    def __init__(
        self,
        details: list[config.Detail],
        recording: str,
        months: Iterable[tuple[int, Tally]] = (),
        days: Iterable[tuple[int, Tally]] = (),
    ) -> None:
        self._details = details
        self._recording = recording
        self._older = Tally()
        self._months: dict[int, Tally] = {}
        self._past_days: dict[str, list[Day]] = {detail.name: [] for detail in details}
        self._today_ns: int | None = None
        self._today = Tally()
        for start_ns, tally in months:
            self._add_to_month(start_ns, tally)
        for start_ns, tally in days:
            self._add_to_day(start_ns, tally)

    def add_hour(self, start_ns: int, tally: Tally) -> None:
        self._add_to_month(month_start_ns(start_ns), tally)
        self._add_to_day(start_ns - start_ns % DAY_NS, tally)

    def totals(self, open_hour: Tally) -> tuple[Tally, Tally]:
        """All time, and the latest month with the twelve before it."""
        recent = sum(self._months.values(), Tally()) + open_hour
        return self._older + recent, recent

    def days(self, detail: config.Detail, open_ns: int, open_hour: Tally) -> list[Day]:
        """A detail's latest days, today's part included."""
        same_day = self._today_ns == open_ns - open_ns % DAY_NS
        unrated = [self._today + open_hour] if same_day else [self._today, open_hour]
        days = self._past_days[detail.name] + [self._rate(detail, tally) for tally in unrated]
        return [day for day in days[-SCATTER_DAYS:] if day.observed_s]

    def _add_to_month(self, start_ns: int, tally: Tally) -> None:
        self._months[start_ns] = self._months.get(start_ns, Tally()) + tally
        for old_ns in [month_ns for month_ns in self._months if month_ns < start_ns - _RECENT_NS]:
            self._older += self._months.pop(old_ns)

    def _add_to_day(self, start_ns: int, tally: Tally) -> None:
        if self._today_ns not in (None, start_ns):
            for detail in self._details:
                days = self._past_days[detail.name]
                days.append(self._rate(detail, self._today))
                del days[:-SCATTER_DAYS]
            self._today = Tally()
        self._today_ns = start_ns
        self._today += tally

    def _rate(self, detail: config.Detail, tally: Tally) -> Day:
        return Day(tally.observed_s(self._recording), *damage_of(detail, tally))


def damage_of(detail: config.Detail, tally: Tally) -> tuple[float, float]:
    """Miner's sum on the detail's design curve, with and without its cut-off."""
    curve, cycles = detail.sn_curve, tally.histogram.cycles
    ranges_mpa = detail.stress_factor * tally.histogram.ranges
    damage = curve.damage(ranges_mpa, cycles)
    return damage, detail.uncut_curve.damage(ranges_mpa, cycles) if curve.cutoff_cycles else damage
