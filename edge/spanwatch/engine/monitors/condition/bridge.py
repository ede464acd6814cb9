"""A bridge's condition on one day, from its elements."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import years_later
from spanwatch.config import Config
from spanwatch.engine.alerts import Alerts, Finding, Severity
from spanwatch.engine.changes import ConditionRecord
from spanwatch.engine.monitors.condition.element import Element
from spanwatch.methods.condition.forecast import mean_and_sd, poor, worst_of

_YEARS_IN_THE_STATE = 25


class Inspections:
    """It never changes: another record makes another one."""

    def __init__(self, config: Config, visits: Iterable[ConditionRecord]) -> None:
        """Visits of one day are in the order in which they were recorded."""
        self._config = config
        self.visits = sorted(visits, key=lambda visit: visit.day)
        station = config.station
        self.opened = station.day_of(station.to_ns(station.opened)) if station.opened else None
        self._latest: dict[str, Any] = {}
        self._elements: dict[str, Element] = {}

    def __deepcopy__(self, _: object) -> "Inspections":
        return self

    def with_visits(self, visits: Iterable[ConditionRecord]) -> "Inspections":
        """It takes over each element whose record is the same, since one may cost seconds."""
        other = Inspections(self._config, visits)
        other._elements = {
            name: e for name, e in self._elements.items() if e.visits == other._visits_of(name)
        }
        return other

    @cached_property
    def elements(self) -> dict[str, Element]:
        if not (opened := self.opened):
            return {}
        self._elements = {
            name: self._elements.get(name) or Element(name, settings, opened, self._visits_of(name))
            for name, settings in self._config.condition.by_element().items()
        }
        return self._elements

    @cached_property
    def watched(self) -> list[str]:
        """The elements, if the owner has asked for their condition."""
        is_wanted = self.opened and (self.visits or self._config.given("condition"))
        return list(self._config.condition.by_element()) if is_wanted else []

    def day_of(self, now_ns: int) -> date:
        """A clock that is behind the record is wrong."""
        return max(
            [self._config.station.day_of(now_ns), self.opened or date.min, *(v.day for v in self.visits[-1:])]
        )

    def document(self, day: date) -> dict[str, Any]:
        """The `condition` of the status."""
        if self._latest.get("date") != day.isoformat():
            self._latest = self._document(day)
        return self._latest

    def findings(self, now_ns: int, alerts: Alerts, is_corrected: bool, visited: str) -> Iterator[Finding]:
        """A clock that has gone back eases no alert, unless the record `is_corrected`.

        The alert of an element that was `visited` is raised again, so that it has the new figure.
        """
        day, limit = self.day_of(now_ns), self._config.condition.poor_limit
        for name in self.watched:
            alert = alerts.open.get(("condition", name))
            if alert and alert.time_ns > now_ns and not is_corrected:
                continue
            element, chance = self.elements[name], self.document(day)["elements"][name]["poor_probability"]
            severity: Severity | None = None
            text = f"The chance that {name} is in poor condition is {100 * chance:.1f} % on {day}, "
            if element.was_found_poor:
                severity = "critical"
                text += (
                    f"and the inspection on {element.last_visit} left it over a half. "
                    "Have it assessed, and plan its repair."
                )
            elif element.limit_date and element.limit_date <= day:
                severity = "warning"
                text += f"past the limit of {100 * limit:g} %. Inspect it, and record the rating."
            else:
                text += f"within the limit of {100 * limit:g} % again."
            is_new = name == visited and alert is not None and alert.severity == severity
            yield Finding("condition", name, severity, now_ns, text, chance, limit, is_new)

    def notes(self) -> Iterator[str]:
        elements = self.elements.values()
        if not all(element.settings.given("rates") for element in elements):
            yield "The default rates are for painted steel. Fit your own with `spanwatch condition fit`."
        if unseen := [element.name for element in elements if not element.visits]:
            yield f"No inspection of {', '.join(unseen)} is on record, so age alone decides."
        for element in elements:
            yield from element.contradictions()
        used = {visit for element in elements for visit in element.visits}
        if unused := [visit for visit in self.visits if visit not in used]:
            yield (
                f"{len(unused)} records are not used, the {unused[-1]} among them: their element is no "
                "longer configured, or they lie before opened."
            )

    def _visits_of(self, name: str) -> list[ConditionRecord]:
        return [v for v in self.visits if v.element == name and self.opened and v.day >= self.opened]

    def _document(self, day: date) -> dict[str, Any]:
        settings, elements = self._config.condition, list(self.elements.values())
        tables, upkeeps = zip(*(e.outlook(day, _YEARS_IN_THE_STATE) for e in elements), strict=True)
        spending = sum(
            (one.found - one.maintained) @ e.costs for e, one in zip(elements, upkeeps, strict=True)
        )
        left_alone = worst_of(tables)
        return {
            "date": day.isoformat(),
            **figures(left_alone[0]),
            **_dates(elements),
            "poor_limit": settings.poor_limit,
            "elements": {
                e.name: figures(table[0]) | _dates([e]) for e, table in zip(elements, tables, strict=True)
            },
            "forecast": {
                "years": [years_later(day, year + 1).year for year in range(_YEARS_IN_THE_STATE)],
                "probabilities": left_alone[1:].round(4).tolist(),
                "maintained": worst_of([one.maintained for one in upkeeps]).round(4).tolist(),
                "cost": [float(f"{cost:.5g}") for cost in np.ravel(spending)]
                if elements[0].settings.cost
                else None,
            },
            "currency": settings.currency or "",
            "notes": list(self.notes()),
        }


def figures(probabilities: Floats) -> dict[str, Any]:
    mean, sd = mean_and_sd(probabilities)
    return {
        "probabilities": probabilities.tolist(),
        "mean": mean,
        "sd": sd,
        "poor_probability": poor(probabilities),
    }


def _dates(elements: list[Element]) -> dict[str, str | None]:
    limits = (element.limit_date.isoformat() for element in elements if element.limit_date)
    inspections = (e.last_inspection.day.isoformat() for e in elements if e.last_inspection)
    return {"limit_date": min(limits, default=None), "last_inspection": max(inspections, default=None)}
