"""The configuration as a report lists it: with the defaults that applied, and nothing about connections."""

import json
from datetime import date
from pathlib import PurePath
from typing import NamedTuple

from pydantic import BaseModel

from spanwatch.config import Config

_PRIVATE = {"broker", "upstream", "metrics", "loggers", "database", "backup_file"}
_FILES = {"model"}
_LONGEST_LIST = 24


class Setting(NamedTuple):
    """A key, its value as TOML would write it, and whether the station's file gives it."""

    key: str
    value: str
    is_given: bool


def settings_tables(config: Config, *, has_condition: bool) -> list[tuple[str, list[Setting]]]:
    """The heading and settings of each table that the file has, or whose defaults are in use."""
    in_use = {"wim": config.weighs, "condition": has_condition, "corrosion": config.corroding}
    tables, implied = [], {name for name, is_used in in_use.items() if is_used}
    for name, field in type(config).model_fields.items():
        value, heading = getattr(config, name), field.alias or name
        if name in (config.model_fields_set | implied) - _PRIVATE:
            heading = f"[[{heading}]]" if isinstance(value, list) else f"[{heading}]"
            for table in value if isinstance(value, list) else [value]:
                tables.append((heading, _settings(table)))
    return tables


def _settings(table: BaseModel) -> list[Setting]:
    settings = []
    for key, field in type(table).model_fields.items():
        if (value := getattr(table, key)) not in (None, [], {}) and key not in _PRIVATE:
            text = _as_toml(PurePath(value).name if key in _FILES else value)
            settings.append(Setting(field.alias or key, text, key in table.model_fields_set))
    return settings


def _as_toml(value: object) -> str:
    if isinstance(value, BaseModel):
        return "{" + ", ".join(f"{key} = {text}" for key, text, _ in _settings(value)) + "}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_as_toml(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], BaseModel):
        return "[" + ", ".join(map(_as_toml, value)) + "]"
    if isinstance(value, list | tuple):
        more = [f"and {len(value) - _LONGEST_LIST} more"] if len(value) > _LONGEST_LIST else []
        return "[" + ", ".join([*map(_as_toml, value[:_LONGEST_LIST]), *more]) + "]"
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)
