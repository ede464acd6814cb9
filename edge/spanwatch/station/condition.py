"""A station's condition: recording a visit, and the forecasts that are too long for the status."""

import time
from datetime import date
from typing import Any

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.base.times import from_iso, years_later
from spanwatch.config import Config
from spanwatch.config.text import validate
from spanwatch.engine.changes import ConditionRecord
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.condition.bridge import Inspections, figures
from spanwatch.engine.monitors.condition.element import Element
from spanwatch.engine.monitors.condition.entry import Entry, change
from spanwatch.engine.status import Document
from spanwatch.methods.condition.chain import STATES
from spanwatch.methods.condition.forecast import worst_of
from spanwatch.methods.condition.ratings import RATINGS, as_state, likelihood
from spanwatch.store import Database, inspections
from spanwatch.store.spool import Command

_TRIGGER_STATES = range(2, STATES + 1)


def as_command(fields: dict[str, Any], origin: str) -> Command:
    entry = validate(Entry, fields, origin)
    arguments = entry.model_dump(mode="json", exclude={"note"}, exclude_none=True)
    return Command(action=entry.kind, subject=entry.element or "bridge", arguments=arguments, note=entry.note)


def check(engine: Engine, command: Command) -> None:
    """Refuse a visit before anything has changed. Other commands pass."""
    if command.action in ("inspection", "rehabilitation"):
        _change(engine, command.arguments, from_iso(command.time))


def record(engine: Engine, db: Database, fields: dict[str, Any], now_ns: int) -> str:
    """Call this inside a transaction."""
    old, new = _change(engine, fields, now_ns)
    if new and old and (new == old or new.rating is None):
        engine.judge_condition(now_ns, is_corrected=True)
        return f"The {new} is on record already."
    if new:
        inspections.put(db, new)
    elif old:
        inspections.remove(db, old)
    engine.inspections = known = engine.inspections.with_visits(inspections.load(db))
    visit = new or old
    assert visit
    engine.judge_condition(now_ns, is_corrected=True, visited=visit.element)
    lines = [f"The {visit} is {'withdrawn' if not new else 'corrected' if old else 'recorded'}."]
    if visit.element in known.watched:
        now = known.document(known.day_of(now_ns))["elements"][visit.element]
        lines[0] += (
            f" Its state is now {now['mean']:.2f} ± {now['sd']:.2f}, "
            f"and the chance of poor condition {100 * now['poor_probability']:.1f} %."
        )
        lines += known.elements[visit.element].contradictions()
    return "\n".join(lines)


def condition_of(config: Config, db: Database, at_ns: int) -> Document | None:
    """The status's `condition`, from the visits up to that time."""
    known = _known(config, db, day := config.station.day_of(at_ns))
    return known.document(day) if known.watched and known.opened and known.opened <= day else None


def forecast(config: Config, db: Database | None, at_ns: int | None, years: int) -> Document:
    """On each anniversary of the opening, until so many years from now."""
    known, day = _known_since_opening(config, db, at_ns)
    elements, now = list(known.elements.values()), known.document(day)
    ages = range(int(elements[0].age_years(day)) + years + 1)
    tables = [element.history.probabilities(ages) for element in elements]

    def by_year(table: Any) -> list[Document]:
        dates = (years_later(elements[0].opened, age).isoformat() for age in ages)
        return [
            {"date": when, "age_years": age, **figures(row)}
            for when, age, row in zip(dates, ages, table, strict=True)
        ]

    return {
        "station": config.station.id,
        **{key: value for key, value in now.items() if key not in ("forecast", "currency")},
        "forecast": by_year(worst_of(tables)),
        "elements": {
            e.name: now["elements"][e.name]
            | {"rates": e.history.mean_rates.tolist(), "forecast": by_year(table)}
            for e, table in zip(elements, tables, strict=True)
        },
        "records": _records(known),
        "costs": _by_trigger(elements, day, years) if elements[0].settings.cost else None,
        "currency": now["currency"],
    }


def costs(
    config: Config, db: Database | None, at_ns: int | None, years: int, inspection_in_years: int
) -> Document:
    known, day = _known_since_opening(config, db, at_ns)
    elements, settings = list(known.elements.values()), config.condition
    if not elements[0].settings.cost:
        raise InputError("[condition], cost: this is required for costs: add it, such as cost = 250000.")
    if inspection_in_years > years:
        raise InputError("--inspection-in lies beyond --years. Make it sooner.")
    inspected = any(element.last_inspection for element in elements)
    earlier = [element.without_the_last_inspection() for element in elements] if inspected else []
    return {
        "station": config.station.id,
        "date": day.isoformat(),
        "years": years,
        "discount_rate": settings.discount_rate,
        "currency": settings.currency or "",
        "costs": _by_trigger(elements, day, years),
        "before_last_inspection": _by_trigger(earlier, day, years) if earlier else None,
        "inspection_date": years_later(day, inspection_in_years).isoformat(),
        "elements": {
            element.name: _by_rating(element, day, years, inspection_in_years) for element in elements
        },
        "notes": list(known.notes()),
    }


def listing(config: Config, db: Database | None) -> Document:
    return {"records": _records(Inspections(config, inspections.load(db) if db else []))}


def _change(
    engine: Engine, fields: dict[str, Any], now_ns: int
) -> tuple[ConditionRecord | None, ConditionRecord | None]:
    config, entry = engine.config, validate(Entry, fields, "the command")
    return change(entry, config, engine.inspections, config.station.day_of(now_ns))


def _known(config: Config, db: Database | None, day: date) -> Inspections:
    return Inspections(config, [visit for visit in (inspections.load(db) if db else []) if visit.day <= day])


def _known_since_opening(config: Config, db: Database | None, at_ns: int | None) -> tuple[Inspections, date]:
    """Without a time, every record counts as in the status, also one that is ahead of the clock."""
    known = _known(config, db, date.max if at_ns is None else config.station.day_of(at_ns))
    if not known.opened:
        raise InputError("[station], opened: the condition depends on the bridge's age. Add it.")
    return known, known.day_of(time.time_ns() if at_ns is None else at_ns)


def _records(known: Inspections) -> list[Document]:
    return [
        {
            "date": v.day.isoformat(),
            "element": v.element,
            "kind": v.kind,
            "rating": v.rating,
            "scale": v.scale,
            "sd": v.sd,
        }
        for v in known.visits
    ]


def _by_trigger(elements: list[Element], day: date, years: int) -> list[Document]:
    """The elements are independent, so their means and variances add."""
    rows, today = [], [element.probabilities(day) for element in elements]
    for trigger_state in _TRIGGER_STATES:
        upkeeps = [element.upkeep(day, years, trigger_state) for element in elements]
        starts = [np.vstack([now, one.maintained[:-1]]) for now, one in zip(today, upkeeps, strict=True)]
        # A year counts by the mean of its two ends: an element is poor until its repair at the end of it.
        by_year = (worst_of(starts) + worst_of([one.found for one in upkeeps])) / 2
        rows.append(
            {
                "trigger_state": trigger_state,
                "mean": sum(one.mean for one in upkeeps),
                "sd": sum(one.sd**2 for one in upkeeps) ** 0.5,
                "rehabilitations": sum(float(one.found[:, trigger_state - 1 :].sum()) for one in upkeeps),
                "years_poor": float(by_year[:, 3:].sum()),
            }
        )
    return rows


def _by_rating(element: Element, day: date, years: int, inspection_in_years: int) -> Document:
    """At its own trigger state: the cost now, and after each rating that the next inspection may give."""
    settings, before = element.settings, element.upkeep(day, years)
    ratings = range(RATINGS["nbi"][1], 4, -1) if settings.scale == "nbi" else range(1, STATES + 1)
    supposed = (
        (inspection_in_years, likelihood(as_state(r, settings.scale), settings.rating_sd)) for r in ratings
    )
    after = zip(ratings, (element.upkeep(day, years, supposed=one) for one in supposed), strict=True)
    return {
        "trigger_state": settings.trigger_state,
        "mean": before.mean,
        "sd": before.sd,
        "if_rated": [
            {"rating": rating, "mean": one.mean, "sd": one.sd} for rating, one in after if one.chance > 1e-9
        ],
    }
