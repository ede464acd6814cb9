"""A bridge's condition on one day, from its elements."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import years_later
from spanwatch.config import Config
from spanwatch.engine.changes import ConditionRecord
from spanwatch.engine.findings import Note, NoteWording
from spanwatch.engine.monitors.condition.element import Element
from spanwatch.engine.monitors.condition.status import (
    ConditionStatus,
    ElementStatus,
    StateProbabilities,
    YearlyForecast,
)
from spanwatch.methods.condition.forecast import worst_of

_YEARS_IN_THE_STATE = 25

DEFAULT_RATES = NoteWording(
    "default_rates",
    "information",
    "The default rates are for painted steel. Fit your own with `spanwatch condition fit`.",
)
NEVER_INSPECTED = NoteWording(
    "never_inspected", "information", "No inspection of {elements} is on record, so age alone decides."
)
UNUSED_RECORDS = NoteWording(
    "unused_records",
    "information",
    "{count} records are not used, the {latest} among them: their element is no longer configured, or they "
    "lie before opened.",
)


class Inspections:
    """A bridge's inspections and rehabilitations. It never changes: another record makes another one."""

    def __init__(self, config: Config, records: Iterable[ConditionRecord]) -> None:
        """Records of one day are in the order in which they were recorded."""
        self._config = config
        self.records = sorted(records, key=lambda record: record.day)
        station = config.station
        self.opened = station.day_of(station.to_ns(station.opened)) if station.opened else None
        self._latest: ConditionStatus | None = None
        self._elements: dict[str, Element] = {}

    def __deepcopy__(self, _: object) -> "Inspections":
        return self

    def with_records(self, records: Iterable[ConditionRecord]) -> "Inspections":
        """The same bridge with these records. An element whose own are the same is kept, as it is slow."""
        other = Inspections(self._config, records)
        other._elements = {
            name: e for name, e in self._elements.items() if e.records == other._records_of(name)
        }
        return other

    @cached_property
    def elements(self) -> dict[str, Element]:
        if not (opened := self.opened):
            return {}
        self._elements = {
            name: self._elements.get(name) or Element(name, settings, opened, self._records_of(name))
            for name, settings in self._config.condition.by_element().items()
        }
        return self._elements

    @cached_property
    def watched(self) -> list[str]:
        """The elements, if the owner has asked for their condition."""
        is_wanted = self.opened and (self.records or self._config.given("condition"))
        return list(self._config.condition.by_element()) if is_wanted else []

    def day_of(self, now_ns: int) -> date:
        return self.not_before_record(self._config.station.day_of(now_ns))

    def not_before_record(self, day: date) -> date:
        """This day, or that of the opening or the latest record if a wrong clock is behind those."""
        return max([day, self.opened or date.min, *(one.day for one in self.records[-1:])])

    def status(self, day: date) -> ConditionStatus:
        """The condition on this day. The latest is kept."""
        if not self._latest or self._latest.date != day.isoformat():
            self._latest = self._status(day)
        return self._latest

    def notes(self) -> Iterator[Note]:
        elements, station_id = self.elements.values(), self._config.station.id
        if not all(element.settings.given("rates") for element in elements):
            yield DEFAULT_RATES(station_id)
        if unseen := [element.name for element in elements if not element.records]:
            yield NEVER_INSPECTED(station_id, elements=unseen)
        for element in elements:
            yield from element.contradictions()
        used = {record for element in elements for record in element.records}
        if unused := [record for record in self.records if record not in used]:
            yield UNUSED_RECORDS(station_id, count=len(unused), latest=str(unused[-1]))

    def _records_of(self, name: str) -> list[ConditionRecord]:
        return [v for v in self.records if v.element == name and self.opened and v.day >= self.opened]

    def _status(self, day: date) -> ConditionStatus:
        settings, elements = self._config.condition, list(self.elements.values())
        tables, upkeeps = zip(*(e.outlook(day, _YEARS_IN_THE_STATE) for e in elements), strict=True)
        spending = sum(
            (one.found - one.maintained) @ e.costs for e, one in zip(elements, upkeeps, strict=True)
        )
        left_alone = worst_of(tables)
        return ConditionStatus(
            **vars(_of_elements(left_alone[0], elements)),
            date=day.isoformat(),
            poor_limit=settings.poor_limit,
            elements={e.name: _of_elements(table[0], [e]) for e, table in zip(elements, tables, strict=True)},
            forecast=YearlyForecast(
                years=[years_later(day, year + 1).year for year in range(_YEARS_IN_THE_STATE)],
                probabilities=left_alone[1:].round(4).tolist(),
                maintained=worst_of([one.maintained for one in upkeeps]).round(4).tolist(),
                cost=[float(f"{cost:.5g}") for cost in np.ravel(spending)]
                if elements[0].settings.cost
                else None,
            ),
            currency=settings.currency or "",
            notes=list(self.notes()),
        )


def _of_elements(probabilities: Floats, elements: list[Element]) -> ElementStatus:
    limits = (element.limit_date.isoformat() for element in elements if element.limit_date)
    inspections = (e.last_inspection.day.isoformat() for e in elements if e.last_inspection)
    return ElementStatus(
        **vars(StateProbabilities.of(probabilities)),
        limit_date=min(limits, default=None),
        last_inspection=max(inspections, default=None),
    )
