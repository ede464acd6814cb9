"""Campbell's JSON table of records, which comes both over MQTT and in files."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, NamedTuple, NotRequired

import numpy as np
from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.errors import InputError
from spanwatch.base.loose_json import parse_loosely
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, to_ns


class _Field(TypedDict):
    name: str
    units: NotRequired[str | None]


class _Head(TypedDict):
    fields: list[_Field]


class _Table(TypedDict):
    head: _Head
    data: list[Any]


_TABLE = TypeAdapter(_Table)
_CURE = "CSIJSON has head.fields, and data with time and vals."


class Records(NamedTuple):
    """The readable records of one CSIJSON table, in time order."""

    names: list[str]
    units: list[str]
    times_ns: Integers
    """Each record's time, rising. Without a zone it is the logger's wall clock, as if that were UTC."""
    are_utc: bool
    values: Floats
    """The readings, with a row for each field and a column for each record."""
    as_sent: list[list[Any]]
    """Each record's values as the logger wrote them."""
    problems: list[str]
    """Why each record that is left out could not be used."""


def parse_csijson(payload: bytes) -> Records:
    """Read a CSIJSON table, leaving out bad records. Raises InputError if it is no such table."""
    try:
        table = _TABLE.validate_python(parse_loosely(payload))
    except ValidationError as error:
        problem = error.errors(include_url=False, include_input=False)[0]
        place = ".".join(map(str, problem["loc"]))[:100] or "JSON"
        raise InputError(f"{place}: {problem['msg']}. {_CURE}") from None
    except ValueError as error:
        raise InputError(f"Invalid JSON: {error}. {_CURE}") from None
    fields, zones, problems = table["head"]["fields"], set(), []
    by_time: dict[int, list[Any]] = {}
    clashing = set()
    for number, record in enumerate(table["data"]):
        try:
            time_ns, has_zone = _time_of(record, len(fields))
        except InputError as error:
            problems.append(f"data.{number}.{error}")
            continue
        row = record["vals"]
        earlier = by_time.setdefault(time_ns, row)
        if earlier is not row and not np.array_equal(_readings([earlier]), _readings([row]), equal_nan=True):
            clashing.add(time_ns)
            problems.append(
                f"data.{number}.time: records with different values share {record['time'][:40]!r}. "
                "Give each its own time, with fractions of a second, on a clock that does not go back."
            )
        zones.add(has_zone)
    if len(zones) > 1:
        raise InputError("data: some times have a zone and some have none. Write them all alike.")
    times_ns = sorted(by_time.keys() - clashing)
    rows = [by_time[time_ns] for time_ns in times_ns]
    values = np.array(_readings(rows)).reshape(len(rows), len(fields)).T.copy()
    names, units = [field["name"] for field in fields], [field.get("units") or "" for field in fields]
    return Records(names, units, np.array(times_ns, np.int64), True in zones, values, rows, problems)


def _time_of(record: Any, fields: int) -> tuple[int, bool]:
    """A record's time, and whether it has a zone. Raises InputError for a bad time or count of values."""
    text = record.get("time") if isinstance(record, dict) else None
    try:
        moment = datetime.fromisoformat(text if isinstance(text, str) else "")
        time_ns = to_ns(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
    except (ValueError, OverflowError):
        time_ns = LATEST_NS
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise InputError(f"time: {str(text)[:40]!r} is not an ISO 8601 time from 1900 to 2199.")
    if not isinstance(values := record.get("vals"), list) or len(values) != fields:
        raise InputError(f"vals: give one value for each of the {fields} fields.")
    return time_ns, moment.tzinfo is not None


def _readings(rows: list[list[Any]]) -> list[list[float]]:
    return [list(map(reading, row)) for row in rows]


def reading(value: object) -> float:
    """A logger's value as a float, or NaN if it is no number.

    Loggers quote some numbers, and "NAN" always.
    """
    if (
        isinstance(value, str | int | float)
        and not isinstance(value, bool)
        and not (isinstance(value, str) and "_" in value)
    ):
        with suppress(ValueError, OverflowError):
            return float(value)
    return np.nan
