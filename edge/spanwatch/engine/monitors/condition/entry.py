"""What a person reports of a visit, from the command line or over MQTT."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.names import folded, one_line
from spanwatch.config import Config
from spanwatch.config.table import Moment, Table, Text
from spanwatch.engine.changes import ConditionRecord
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.methods.condition.ratings import RATINGS

_MOST_VISITS = 300
"""Of one element."""


def _one_line(note: Any) -> Any:
    return one_line(note) if isinstance(note, str) else note


class Entry(Table):
    date: Moment
    kind: Literal["inspection", "rehabilitation"] = "inspection"
    element: Text | None = None
    rating: float | None = None
    sd: float | None = Field(default=None, ge=0, le=3)
    action: Literal["record", "correct", "withdraw"] = "record"
    note: Annotated[str, Field(max_length=1000), BeforeValidator(_one_line)] = ""
    id: Text | None = None

    @model_validator(mode="after")
    def _fields_agree(self) -> Self:
        if not 1700 <= self.date.year < 2200:
            raise InputError("date: give a year from 1700 to 2199")
        if self.kind == "rehabilitation" and (self.rating, self.sd) != (None, None):
            raise InputError("a rehabilitation makes the element new, so it takes no rating")
        if self.kind == "rehabilitation" and self.action == "correct":
            raise InputError("a rehabilitation is only its date: withdraw it, and record the right one")
        if self.kind == "inspection" and self.rating is None and self.action != "withdraw":
            raise InputError("rating: this is required: add it")
        return self


def change(
    entry: Entry, config: Config, known: Inspections, today: date
) -> tuple[ConditionRecord | None, ConditionRecord | None]:
    """The visit that stands for the entry's element and day, and the one that is to stand."""
    wanted, day = folded(entry.element or ""), entry.date.date()
    same_day = (visit for visit in known.visits if (visit.day, visit.kind) == (day, entry.kind))
    names = list(config.condition.by_element())
    # One that is no longer configured can still be withdrawn.
    retired = [visit.element for visit in known.visits] if entry.action == "withdraw" else []
    element = next((name for name in names + retired if folded(name) == wanted), None)
    if not wanted and len(names) == 1:
        element = names[0]
    if element is None:
        problem = f"there is no element {entry.element!r}" if wanted else "say which element it is"
        raise InputError(f"{problem}. {suggestion(entry.element or '?', names)}")
    old = next((visit for visit in same_day if visit.element == element), None)
    if entry.action != "record" and not old:
        raise InputError(
            f"no {entry.kind} of {element} on {day} is on record. `spanwatch condition list` shows them."
        )
    if entry.action == "withdraw":
        return old, None
    new = ConditionRecord(element, day, entry.rating, config.condition.scale, entry.sd)
    _check(new, known, today)
    if old and entry.action == "record" and old.rating is not None and old != new:
        rated = f"the rating {old.rating:g}" + f" on the scale {old.scale}" * (old.scale != new.scale)
        if old.sd != new.sd:
            rated += " and no sd" if old.sd is None else f" and the sd {old.sd:g}"
        raise InputError(f"the {old} is on record with {rated}. To replace it, correct it.")
    if not old and sum(visit.element == element for visit in known.visits) >= _MOST_VISITS:
        raise InputError(f"{element} has {_MOST_VISITS} records, which is the limit. Withdraw the oldest.")
    return old, new


def _check(visit: ConditionRecord, known: Inspections, today: date) -> None:
    if not known.opened:
        raise InputError("[station], opened: the condition depends on the bridge's age. Add it.")
    if visit.day < known.opened:
        raise InputError(f"date: {visit.day} is before the bridge opened, on {known.opened}. Correct it.")
    if (visit.day - today).days > 1:  # the inspector's zone may be ahead
        raise InputError(
            f"date: {visit.day} is in the future, as the station's clock says {today}. Correct it."
        )
    lowest, highest = RATINGS[visit.scale]
    if visit.rating is not None and not lowest <= visit.rating <= highest:
        raise InputError(
            f"rating: {visit.rating:g} is not from {lowest} to {highest}. Correct it, or [condition], scale."
        )
