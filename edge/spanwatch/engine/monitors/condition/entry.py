"""Checking a reported inspection or rehabilitation against the record."""

from datetime import date

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.names import folded
from spanwatch.config import Config
from spanwatch.engine.changes import ConditionRecord
from spanwatch.engine.commands import ConditionEntry
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.methods.condition.ratings import RATINGS

_MOST_RECORDS = 300
"""The most records of one element."""


def change(
    entry: ConditionEntry, config: Config, known: Inspections, today: date
) -> tuple[ConditionRecord | None, ConditionRecord | None]:
    """The record that stands for the entry's element and day, and the one that is to stand."""
    wanted, day = folded(entry.element or ""), entry.date.date()
    same_day = (record for record in known.records if (record.day, record.kind) == (day, entry.kind))
    names = list(config.condition.by_element())
    # One that is no longer configured can still be withdrawn.
    retired = [record.element for record in known.records] if entry.action == "withdraw" else []
    element = next((name for name in names + retired if folded(name) == wanted), None)
    if not wanted and len(names) == 1:
        element = names[0]
    if element is None:
        problem = f"there is no element {entry.element!r}" if wanted else "say which element it is"
        raise InputError(f"{problem}. {suggestion(entry.element or '?', names)}")
    old = next((record for record in same_day if record.element == element), None)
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
    if not old and sum(record.element == element for record in known.records) >= _MOST_RECORDS:
        raise InputError(f"{element} has {_MOST_RECORDS} records, which is the limit. Withdraw the oldest.")
    return old, new


def _check(record: ConditionRecord, known: Inspections, today: date) -> None:
    if not known.opened:
        raise InputError("[station], opened: the condition depends on the bridge's age. Add it.")
    if record.day < known.opened:
        raise InputError(f"date: {record.day} is before the bridge opened, on {known.opened}. Correct it.")
    if (record.day - today).days > 1:  # the inspector's zone may be ahead
        raise InputError(
            f"date: {record.day} is in the future, as the station's clock says {today}. Correct it."
        )
    lowest, highest = RATINGS[record.scale]
    if record.rating is not None and not lowest <= record.rating <= highest:
        raise InputError(
            f"rating: {record.rating:g} is not from {lowest} to {highest}. Correct it, or [condition], scale."
        )
