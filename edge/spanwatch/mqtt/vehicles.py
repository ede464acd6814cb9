"""Weighed vehicles as JSON. See docs/messages.md."""

import json
from typing import Annotated, NotRequired

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError, with_config
from typing_extensions import TypedDict

from spanwatch.errors import InputError
from spanwatch.mqtt.codec import check_time, to_time_ns
from spanwatch.station.times import iso
from spanwatch.traffic.vehicles import LARGEST_FIGURE, LONGEST_LABEL, MOST_AXLES, Vehicle, way_of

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


@with_config(ConfigDict(strict=True, allow_inf_nan=False))
class _Record(TypedDict):
    time: str | float
    axles_kn: Annotated[_Figures, Field(min_length=1)]
    spacings_m: _Figures
    lane: NotRequired[_Label | None]
    direction: NotRequired[_Label | None]
    speed_kmh: NotRequired[_Figure | None]
    length_m: NotRequired[_Figure | None]
    gross_kn: NotRequired[_Figure | None]
    id: NotRequired[_Label | None]


_ONE = TypeAdapter(_Record)
_SEVERAL = TypeAdapter[list[_Record]](
    Annotated[list[_Record], Field(max_length=MOST_VEHICLES, fail_fast=True)]
)


def decode_vehicles(payload: bytes) -> list[Vehicle]:
    """One record, or a list of them. If one is malformed, all are refused."""
    if len(payload) > _MOST_BYTES:
        raise InputError(f"vehicles: {len(payload)} bytes are past the limit of 1 MiB. Send fewer at a time.")
    payload = payload.removeprefix(b"\xef\xbb\xbf").lstrip()
    is_list = payload.startswith(b"[")
    try:
        records = _SEVERAL.validate_json(payload) if is_list else [_ONE.validate_json(payload)]
    except ValidationError as error:
        problem = error.errors(include_url=False, include_input=False)[0]
        place = ", ".join(
            str(step + 1 if isinstance(step, int) else step) for step in problem["loc"][: 1 + is_list]
        )
        raise InputError(f"vehicle {place}".strip() + f": {problem['msg']}. Send {_EXAMPLE}.") from None
    vehicles = []
    for number, record in enumerate(records, 1):
        try:
            vehicles.append(_vehicle(record))
        except InputError as error:
            raise InputError(f"vehicle {f'{number}, ' * is_list}{error}") from None
    return vehicles


def encode_vehicles(vehicles: list[Vehicle]) -> bytes:
    """Times are written to the millisecond."""
    records = []
    for vehicle in vehicles:
        direction, _, lane = vehicle.way.partition("/")
        fields = vehicle._asdict() | {
            "time": iso(vehicle.time_ns),
            "direction": direction or None,
            "lane": lane or None,
        }
        records.append(
            {
                key: value
                for key, value in fields.items()
                if key in _Record.__annotations__ and value is not None
            }
        )
    return json.dumps(records[0] if len(records) == 1 else records).encode()


def _vehicle(record: _Record) -> Vehicle:
    axles_kn, spacings_m, identity = record["axles_kn"], record["spacings_m"], record.get("id")
    if len(spacings_m) != len(axles_kn) - 1:
        raise InputError(
            f"spacings_m: {len(axles_kn)} axles need {len(axles_kn) - 1}, not {len(spacings_m)}."
        )
    return Vehicle(
        check_time(to_time_ns(record["time"])),
        axles_kn,
        spacings_m,
        way_of(record.get("direction"), record.get("lane")),
        record.get("speed_kmh") or None,  # a zero is what was not measured
        record.get("length_m") or None,
        record.get("gross_kn") or None,
        None if identity is None else str(identity),
    )
