"""Stored state: JSON with a version, which is either read whole or refused."""

import json
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Generic, TypeVar

from pydantic import ConfigDict, TypeAdapter, ValidationError

from spanwatch.base.errors import DamageError, InputError

State = TypeVar("State")
Migration = Callable[[dict[str, Any]], None]
"""Changes a state's JSON in place, from one version to the next."""


def add_fields(_: dict[str, Any]) -> None:
    """The migration to a version that only has more fields, each with a default."""


class StateFormat(Generic[State]):
    """How a dataclass is stored. Each change of its fields, at any depth, needs one more migration."""

    def __init__(self, kind: type[State], *migrations: Migration) -> None:
        self.kind = kind
        self.version = len(migrations) + 1
        self._migrations = migrations

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        # An infinity must not come back as None. Only a union can be given a configuration from outside.
        union: Any = self.kind | None
        return TypeAdapter(union, config=ConfigDict(ser_json_inf_nan="constants"))

    def write(self, state: State) -> str:
        fields = self._adapter.dump_json(state).decode()
        return f'{{"version":{self.version}{"," * (fields != "{}")}{fields[1:]}'

    def read(self, owner: str, text: str) -> State:
        """The state, migrated if it is older. Raises DamageError if any field would be lost or made up."""
        try:
            stored = json.loads(text)
            version = stored.pop("version")
            if version < 1:
                raise ValueError(version)
            for migrate in self._migrations[version - 1 :]:
                migrate(stored)
        except (ValueError, TypeError, KeyError, AttributeError):
            raise DamageError(f"the state of {owner} is unreadable") from None
        if version > self.version:
            raise InputError(f"a newer spanwatch stored the state of {owner}. Upgrade spanwatch.")
        try:
            state: State = self._adapter.validate_json(json.dumps(stored))
        except ValidationError as error:
            place = ".".join(map(str, error.errors()[0]["loc"]))
            raise DamageError(f"the state of {owner} is unreadable at {place}") from None
        for place, is_stored in _unmatched(stored, json.loads(self._adapter.dump_json(state))):
            if is_stored or version == self.version:  # an older one lacks the fields that came later
                problem = "has the unknown field" if is_stored else "lacks the field"
                raise DamageError(f"the state of {owner} {problem} {place[1:]}")
        return state


def _unmatched(stored: object, read: object, place: str = "") -> Iterator[tuple[str, bool]]:
    """The place of each key that only one of two documents has, and whether that is the stored one."""
    if isinstance(stored, dict) and isinstance(read, dict):
        yield from ((f"{place}.{key}", key in stored) for key in sorted(stored.keys() ^ read.keys()))
        for key in stored.keys() & read.keys():
            yield from _unmatched(stored[key], read[key], f"{place}.{key}")
    elif isinstance(stored, list) and isinstance(read, list):
        for one, other in zip(stored, read, strict=False):
            if isinstance(one, dict | list):
                yield from _unmatched(one, other, place)
