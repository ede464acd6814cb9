"""Weighed vehicles as JSON. See docs/messages.md."""

import json
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError

from spanwatch.base.errors import InputError
from spanwatch.base.loose_json import parse_loosely
from spanwatch.base.times import iso
from spanwatch.methods.traffic.vehicles import (
    LARGEST_FIGURE,
    LONGEST_LABEL,
    MOST_AXLES,
    MOST_AXLES_IN_A_MESSAGE,
    UNMEASURED,
    Vehicle,
    twin_offsets_ns,
    way_of,
)
from spanwatch.mqtt.codec import check_time, to_time_ns

MOST_VEHICLES = 1000
_MOST_BYTES = 2**20
_EXAMPLE = '{"time": ..., "lane": 1, "speed_kmh": 80, "axles_kn": [60, 100], "spacings_m": [5.6]}'

_Figure = Annotated[float, Field(ge=-LARGEST_FIGURE, le=LARGEST_FIGURE)]
_Figures = Annotated[list[_Figure], Field(max_length=MOST_AXLES, fail_fast=True)]
_Label = (
    Annotated[str, Field(max_length=LONGEST_LABEL, pattern=r"^\P{C}*$")]
    | Annotated[int, Field(gt=-(2**64), lt=2**64)]
    | _Figure
)
_REQUIRED: dict[str, Any] = {
    "time": str | float,
    "axles_kn": Annotated[_Figures, Field(min_length=1)],
    "spacings_m": _Figures,
}
_OPTIONAL: dict[str, Any] = {
    **dict.fromkeys(("lane", "direction", "id"), _Label),
    **dict.fromkeys(("speed_kmh", "length_m", "gross_kn"), _Figure),
}
_FIELDS = {
    name: TypeAdapter(kind, config=ConfigDict(strict=True, allow_inf_nan=False))
    for name, kind in (_REQUIRED | _OPTIONAL).items()
}


def decode_vehicles(payload: bytes) -> list[Vehicle]:
    """The vehicles of a message, which is one record or a list of them.

    A malformed record keeps the fields that can be read, and names its `problem`. The message is
    refused only if it is not JSON, is past a limit, or has no time at all.
    """
    if len(payload) > _MOST_BYTES:
        raise InputError(f"vehicles: {len(payload)} bytes are past the limit of 1 MiB. Send fewer at a time.")
    try:
        document = parse_loosely(payload)
    except ValueError as error:
        raise InputError(f"vehicle: Invalid JSON: {error}. Send {_EXAMPLE}.") from None
    records = document if isinstance(document, list) else [document]
    if len(records) > MOST_VEHICLES:
        raise InputError(f"vehicles: a list has at most {MOST_VEHICLES}, not {len(records)}. Split it.")
    records = [record if isinstance(record, dict) else {} for record in records]
    if (axles := sum(_axle_count(*_lists(record)) for record in records)) > MOST_AXLES_IN_A_MESSAGE:
        raise InputError(
            f"vehicles: a list has at most {MOST_AXLES_IN_A_MESSAGE} axles, not {axles}. Split it."
        )
    vehicles = list(map(_vehicle, records))
    if vehicles and all(vehicle.is_untimed for vehicle in vehicles):
        raise InputError(f"vehicle {vehicles[0].problem}")
    return _with_times_apart(vehicles)


def encode_vehicles(vehicles: list[Vehicle]) -> bytes:
    """The vehicles as one JSON message, with their times to the millisecond."""
    records = []
    for vehicle in vehicles:
        direction, _, lane = vehicle.way.partition("/")
        fields = vehicle._asdict() | {
            "time": iso(vehicle.time_ns),
            "direction": direction or None,
            "lane": lane or None,
        }
        records.append({key: value for key, value in fields.items() if key in _FIELDS and value is not None})
    return json.dumps(records[0] if len(records) == 1 else records).encode()


def _lists(record: Mapping[str, Any]) -> list[list[Any]]:
    """A record's loads and spacings, readable or not. Either is empty if it is no list within the limit."""
    found = record.get("axles_kn"), record.get("spacings_m")
    return [one if isinstance(one, list) and len(one) <= MOST_AXLES else [] for one in found]


def _axle_count(loads: list[Any], spacings: list[Any]) -> int:
    """The number of axles that either list shows. Zeros after the last axle are padding."""
    shown = [place for place, load in enumerate(loads, 1) if load != 0]
    shown += [place for place, spacing in enumerate(spacings, 2) if spacing != 0]
    return min(max(shown, default=1), MOST_AXLES)


def _figures(sent: list[Any], count: int) -> list[float]:
    """The first `count` loads or spacings, with `UNMEASURED` for each that is missing or unreadable."""
    figures = [
        float(one) if type(one) in (int, float) and abs(one) <= LARGEST_FIGURE else UNMEASURED
        for one in sent[:count]
    ]
    return figures + [UNMEASURED] * (count - len(figures))


def _vehicle(record: Mapping[str, Any]) -> Vehicle:
    """The vehicle in one record, with whichever fields can be read, and its first `problem`."""
    fields: dict[str, Any] = {}
    problems: dict[str, str] = {}
    for name, adapter in _FIELDS.items():
        if record.get(name) is not None:
            try:
                fields[name] = adapter.validate_python(record[name])
            except ValidationError as error:
                problems[name] = f"{name}: {error.errors(include_input=False)[0]['msg']}. Send {_EXAMPLE}."
        elif name in _REQUIRED:
            problems[name] = f"{name}: Field required. Send {_EXAMPLE}."
    try:
        time_ns = check_time(to_time_ns(fields.get("time", 0)))
    except InputError as error:
        time_ns, problems = 0, {"time": str(error)} | problems
    loads, spacings = _lists(record)
    count = _axle_count(loads, spacings)
    if len(loads) < count or len(spacings) < count - 1:
        lengths = f"spacings_m: {len(loads)} axles need {len(loads) - 1}, not {len(spacings)}."
        problems.setdefault("spacings_m", lengths)
    if count == 1 and "spacings_m" in problems:  # it has no spacing that could mark it as malformed
        loads = []
    return Vehicle(
        time_ns,
        _figures(loads, count),
        _figures(spacings, count - 1),
        way_of(fields.get("direction"), fields.get("lane")),
        fields.get("speed_kmh") or None,  # a zero is what was not measured
        fields.get("length_m") or None,
        fields.get("gross_kn") or None,
        str(fields["id"]) if "id" in fields else None,
        next(iter(problems.values()), None),
        is_untimed="time" in problems,
    )


def _with_times_apart(vehicles: list[Vehicle]) -> list[Vehicle]:
    """The vehicles, with times that give each its own identity, also when the message comes again."""
    first_ns = next((vehicle.time_ns for vehicle in vehicles if not vehicle.is_untimed), 0)
    return [
        vehicle._replace(time_ns=first_ns + place if vehicle.is_untimed else vehicle.time_ns + offset_ns)
        for place, (vehicle, offset_ns) in enumerate(zip(vehicles, twin_offsets_ns(vehicles), strict=True))
    ]
