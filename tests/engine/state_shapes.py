"""The shape of each stored state. `python -m tests.engine.state_shapes` records those of new versions."""

import dataclasses
import typing
from pathlib import Path

from pydantic import BaseModel

from spanwatch.engine.monitors.monitor import NoState
from spanwatch.engine.monitors.registry import MONITORS
from spanwatch.engine.state import StateFormat
from tests.wordings import modules

FOLDER = Path(__file__).with_name("shapes")


def formats():
    declared = [
        value for module in modules() for value in vars(module).values() if isinstance(value, StateFormat)
    ]
    every = dict.fromkeys([*declared, *(monitor.state_format for monitor in MONITORS)])
    return [form for form in every if form.kind is not NoState]


def path_of(form):
    return FOLDER / f"{form.kind.__name__}-{form.version}.txt"


def shape(kind):
    """A line for each stored value, with its place and its type. No class's name is in it."""
    return "".join(sorted({f"{place}: {what}\n" for place, what in _values(kind, "")}))


def _values(kind, place):
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Literal:
        yield place, " | ".join(map(repr, parts))
    elif getattr(origin, "__name__", "") == "ndarray" or getattr(kind, "__name__", "") == "NDArray":
        yield f"{place}[]", "float"
    elif origin is dict:
        yield from _values(parts[0], f"{place}{{key}}")
        yield from _values(parts[1], f"{place}{{}}")
    elif origin is tuple and ... not in parts:
        yield from (
            value for number, part in enumerate(parts) for value in _values(part, f"{place}[{number}]")
        )
    elif origin in (typing.Annotated, typing.NotRequired):
        yield from _values(parts[0], place)
    elif origin and issubclass(
        getattr(origin, "__origin__", origin) if isinstance(origin, type) else int, typing.Iterable
    ):
        yield from _values(parts[0], f"{place}[]")
    elif origin:
        yield from (value for part in parts for value in _values(part, place))
    elif hasattr(kind, "_fields"):  # a named tuple is stored by position
        for number, (name, part) in enumerate(typing.get_type_hints(kind).items()):
            yield from _values(part, f"{place}[{number} {name}]")
    elif issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield from _values(field.annotation, f"{place}.{name}")
    elif dataclasses.is_dataclass(kind) or issubclass(kind, dict):
        for name, part in typing.get_type_hints(kind).items():
            yield from _values(part, f"{place}.{name}")
    else:
        yield place, kind.__name__


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for form in formats():
        if not path_of(form).exists():
            path_of(form).write_text(shape(form.kind))
