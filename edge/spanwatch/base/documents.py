"""From a typed result to the plain values that `json.dumps` takes."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import TypeAlias, cast

Json: TypeAlias = "bool | int | float | str | Sequence[Json] | Mapping[str, Json] | None"


def as_json(value: object) -> Json:
    """The value as plain lists and dictionaries. A dataclass gives its fields, unless it has `as_json`."""
    if isinstance(value, str | int | float | None):
        return value
    if hasattr(value, "as_json"):
        return cast(Json, value.as_json())
    if is_dataclass(value):
        return fields_as_json(value)
    if isinstance(value, Mapping):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    raise TypeError(f"a {type(value).__name__} has no JSON form")


def fields_as_json(record: object) -> dict[str, Json]:
    """A dataclass's fields by name, without those that are marked `NOT_IN_JSON`."""
    assert is_dataclass(record)
    return {f.name: as_json(getattr(record, f.name)) for f in fields(record) if f.metadata != NOT_IN_JSON}


NOT_IN_JSON = {"json": False}
"""The metadata of a dataclass field that only the program itself reads."""


def labelled_values(value: Json, label: str = "") -> Iterator[tuple[str, str]]:
    """Each single value in a document as text, after the keys that lead to it."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from labelled_values(item, f"{label}, {key}".removeprefix(", "))
    elif isinstance(value, Sequence) and not isinstance(value, str):
        for item in value:
            yield from labelled_values(item, label)
    elif isinstance(value, float):
        yield label, f"{value:.4g}"
    else:
        yield label, value if isinstance(value, str) else "-" if value is None else json.dumps(value)
