"""A station's condition: its records, and the forecasts that are too long for the status."""

import time
from dataclasses import dataclass
from datetime import date

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.base.times import years_later
from spanwatch.config import Config
from spanwatch.engine.findings import Note
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.engine.monitors.condition.element import Element
from spanwatch.engine.monitors.condition.status import ElementStatus, StateProbabilities
from spanwatch.methods.condition.chain import STATES
from spanwatch.methods.condition.forecast import worst_of
from spanwatch.methods.condition.ratings import RATINGS, as_state, likelihood
from spanwatch.store import Database, inspections

_TRIGGER_STATES = range(2, STATES + 1)


@dataclass(frozen=True)
class ForecastYear(StateProbabilities):
    """The condition on one anniversary of the opening, if nothing is repaired."""

    date: str
    age_years: int


@dataclass(frozen=True)
class ElementForecast(ElementStatus):
    """One element's condition today, its mean rates of decay, and its years."""

    rates: list[float]
    forecast: list[ForecastYear]


@dataclass(frozen=True)
class ListedRecord:
    """An inspection or a rehabilitation on record."""

    date: str
    element: str
    kind: str
    rating: float | None
    scale: str
    sd: float | None


@dataclass(frozen=True)
class Cost:
    """The mean and standard deviation of a discounted cost."""

    mean: float
    sd: float


@dataclass(frozen=True)
class TriggerCost(Cost):
    """What it costs to rehabilitate from one state on, how often that is, and the years in poor condition."""

    trigger_state: int
    rehabilitations: float
    years_poor: float


@dataclass(frozen=True)
class RatedCost(Cost):
    """An element's cost if its next inspection gives this rating."""

    rating: int


@dataclass(frozen=True)
class ElementCost(Cost):
    """An element's cost at its own trigger state, now and after each rating that it may get."""

    trigger_state: int
    if_rated: list[RatedCost]


@dataclass(frozen=True)
class Forecast(ElementStatus):
    """The result of `spanwatch condition forecast`. docs/condition.md describes the fields."""

    station: str
    date: str
    poor_limit: float
    elements: dict[str, ElementForecast]
    notes: list[Note]
    forecast: list[ForecastYear]
    records: list[ListedRecord]
    costs: list[TriggerCost] | None
    currency: str


@dataclass(frozen=True)
class Costs:
    """The result of `spanwatch condition costs`. docs/condition.md describes the fields."""

    station: str
    date: str
    years: int
    discount_rate: float
    currency: str
    costs: list[TriggerCost]
    before_last_inspection: list[TriggerCost] | None
    inspection_date: str
    elements: dict[str, ElementCost]
    notes: list[Note]


@dataclass(frozen=True)
class Listing:
    """The result of `spanwatch condition list`."""

    records: list[ListedRecord]


def forecast(config: Config, db: Database | None, at_ns: int | None, years: int) -> Forecast:
    """The condition on each anniversary of the opening, until so many years from now."""
    known, day = _known_since_opening(config, db, at_ns)
    elements, now = list(known.elements.values()), known.status(day)
    ages = range(int(elements[0].age_years(day)) + years + 1)
    tables = [element.history.probabilities(ages) for element in elements]

    def by_year(table: Floats) -> list[ForecastYear]:
        return [
            ForecastYear(
                **vars(StateProbabilities.of(row)),
                date=years_later(elements[0].opened, age).isoformat(),
                age_years=age,
            )
            for age, row in zip(ages, table, strict=True)
        ]

    return Forecast(
        **{key: value for key, value in vars(now).items() if key not in ("elements", "forecast")},
        station=config.station.id,
        forecast=by_year(worst_of(tables)),
        elements={
            e.name: ElementForecast(
                **vars(now.elements[e.name]), rates=e.history.mean_rates.tolist(), forecast=by_year(table)
            )
            for e, table in zip(elements, tables, strict=True)
        },
        records=_records(known),
        costs=_by_trigger(elements, day, years) if elements[0].settings.cost else None,
    )


def costs(
    config: Config, db: Database | None, at_ns: int | None, years: int, inspection_in_years: int
) -> Costs:
    """The cost of the coming years by trigger state, and by the rating of an inspection in between."""
    known, day = _known_since_opening(config, db, at_ns)
    elements, settings = list(known.elements.values()), config.condition
    if not elements[0].settings.cost:
        raise InputError("[condition], cost: this is required for costs: add it, such as cost = 250000.")
    if inspection_in_years > years:
        raise InputError("--inspection-in lies beyond --years. Make it sooner.")
    inspected = any(element.last_inspection for element in elements)
    earlier = [element.without_the_last_inspection() for element in elements] if inspected else []
    return Costs(
        station=config.station.id,
        date=day.isoformat(),
        years=years,
        discount_rate=settings.discount_rate,
        currency=settings.currency or "",
        costs=_by_trigger(elements, day, years),
        before_last_inspection=_by_trigger(earlier, day, years) if earlier else None,
        inspection_date=years_later(day, inspection_in_years).isoformat(),
        elements={element.name: _by_rating(element, day, years, inspection_in_years) for element in elements},
        notes=list(known.notes()),
    )


def listing(config: Config, db: Database | None) -> Listing:
    return Listing(_records(Inspections(config, inspections.load(db) if db else [])))


def _known(config: Config, db: Database | None, day: date) -> Inspections:
    return Inspections(
        config, [record for record in (inspections.load(db) if db else []) if record.day <= day]
    )


def _known_since_opening(config: Config, db: Database | None, at_ns: int | None) -> tuple[Inspections, date]:
    """The records and the day at this time. Without one, every record counts, as in the status."""
    known = _known(config, db, date.max if at_ns is None else config.station.day_of(at_ns))
    if not known.opened:
        raise InputError("[station], opened: the condition depends on the bridge's age. Add it.")
    return known, known.day_of(time.time_ns() if at_ns is None else at_ns)


def _records(known: Inspections) -> list[ListedRecord]:
    return [
        ListedRecord(r.day.isoformat(), r.element, r.kind, r.rating, r.scale, r.sd) for r in known.records
    ]


def _by_trigger(elements: list[Element], day: date, years: int) -> list[TriggerCost]:
    """The bridge's cost at each trigger state. Elements are independent, so means and variances add."""
    rows, today = [], [element.probabilities(day) for element in elements]
    for trigger_state in _TRIGGER_STATES:
        upkeeps = [element.upkeep(day, years, trigger_state) for element in elements]
        starts = [np.vstack([now, one.maintained[:-1]]) for now, one in zip(today, upkeeps, strict=True)]
        # A year counts by the mean of its two ends: an element is poor until its repair at the end of it.
        by_year = (worst_of(starts) + worst_of([one.found for one in upkeeps])) / 2
        rows.append(
            TriggerCost(
                trigger_state=trigger_state,
                mean=sum(one.mean for one in upkeeps),
                sd=sum(one.sd**2 for one in upkeeps) ** 0.5,
                rehabilitations=sum(float(one.found[:, trigger_state - 1 :].sum()) for one in upkeeps),
                years_poor=float(by_year[:, 3:].sum()),
            )
        )
    return rows


def _by_rating(element: Element, day: date, years: int, inspection_in_years: int) -> ElementCost:
    settings, before = element.settings, element.upkeep(day, years)
    ratings = range(RATINGS["nbi"][1], 4, -1) if settings.scale == "nbi" else range(1, STATES + 1)
    supposed = (
        (inspection_in_years, likelihood(as_state(r, settings.scale), settings.rating_sd)) for r in ratings
    )
    after = zip(ratings, (element.upkeep(day, years, supposed=one) for one in supposed), strict=True)
    if_rated = [RatedCost(one.mean, one.sd, rating) for rating, one in after if one.chance > 1e-9]
    return ElementCost(before.mean, before.sd, settings.trigger_state, if_rated)
