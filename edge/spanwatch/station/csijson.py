"""Campbell's JSON table of records, which comes both over MQTT and in files."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, NamedTuple, NotRequired

import numpy as np
from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from spanwatch.errors import InputError
from spanwatch.numeric import Floats, Integers
from spanwatch.station.times import EARLIEST_NS, LATEST_NS, to_ns


class _Field(TypedDict):
    name: str
    units: NotRequired[str | None]


class _Head(TypedDict):
    fields: list[_Field]


class _Record(TypedDict):
    time: str
    vals: list[Any]


class _Table(TypedDict):
    head: _Head
    data: list[_Record]


_TABLE = TypeAdapter(_Table)


class Records(NamedTuple):
    names: list[str]
    units: list[str]
    times_ns: Integers
    """Rising, and each once. Without a zone they are the logger's wall clock, as if that were UTC."""
    are_utc: bool
    values: Floats
    """A row for each field."""


def parse_csijson(payload: bytes) -> Records:
    try:
        table = _TABLE.validate_json(payload.removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        problem = error.errors(include_url=False, include_input=False)[0]
        place = ".".join(map(str, problem["loc"]))[:100] or "JSON"
        raise InputError(
            f"{place}: {problem['msg']}. CSIJSON has head.fields, and data with time and vals."
        ) from None
    fields, zones = table["head"]["fields"], set()
    by_time: dict[int, list[float]] = {}
    for number, record in enumerate(table["data"]):
        try:
            moment = datetime.fromisoformat(record["time"])
            time_ns = to_ns(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
        except (ValueError, OverflowError):
            time_ns = LATEST_NS
        if not EARLIEST_NS <= time_ns < LATEST_NS:
            raise InputError(
                f"data.{number}.time: {record['time'][:40]!r} is not an ISO 8601 time from 1900 to 2199."
            )
        if len(record["vals"]) != len(fields):
            raise InputError(f"data.{number}.vals: give one value for each of the {len(fields)} fields.")
        row = list(map(reading, record["vals"]))
        earlier = by_time.setdefault(time_ns, row)
        if earlier is not row and not np.array_equal(earlier, row, equal_nan=True):
            raise InputError(
                f"data.{number}.time: records with different values share {record['time'][:40]!r}. "
                "Give each its own time, with fractions of a second, on a clock that does not go back."
            )
        zones.add(moment.tzinfo is not None)
    if len(zones) > 1:
        raise InputError("data: some times have a zone and some have none. Write them all alike.")
    times_ns = sorted(by_time)
    values = np.array([by_time[time_ns] for time_ns in times_ns]).reshape(len(times_ns), len(fields)).T.copy()
    names, units = [field["name"] for field in fields], [field.get("units") or "" for field in fields]
    return Records(names, units, np.array(times_ns, np.int64), True in zones, values)


def reading(value: object) -> float:
    """Loggers quote some numbers, and "NAN" always. What is no number is a missing sample."""
    if (
        isinstance(value, str | int | float)
        and not isinstance(value, bool)
        and not (isinstance(value, str) and "_" in value)
    ):
        with suppress(ValueError, OverflowError):
            return float(value)
    return np.nan
