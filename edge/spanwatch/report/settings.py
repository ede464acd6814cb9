"""The configuration as a report lists it: with the defaults that applied, and nothing about connections."""

import json
from datetime import date
from pathlib import PurePath
from typing import Any

from pydantic import BaseModel

from spanwatch.base.untyped import Document
from spanwatch.config import Config

_PRIVATE = {"broker", "upstream", "metrics", "loggers", "database", "backup_file"}
_FILES = {"model"}
_LONGEST_LIST = 24


def settings(config: Config, *, has_condition: bool) -> list[Document]:
    """Each table's heading, and its keys with their values and whether the file gives them."""
    tables, implied = (
        [],
        {"wim" * config.weighs, "condition" * has_condition, "corrosion" * bool(config.corroding)},
    )
    for name, field in type(config).model_fields.items():
        value, heading = getattr(config, name), field.alias or name
        if name in (config.model_fields_set | implied) - _PRIVATE:
            heading = f"[[{heading}]]" if isinstance(value, list) else f"[{heading}]"
            for table in value if isinstance(value, list) else [value]:
                tables.append({"heading": heading, "entries": _entries(table)})
    return tables


def _entries(table: BaseModel) -> list[tuple[str, str, bool]]:
    entries = []
    for key, field in type(table).model_fields.items():
        if (value := getattr(table, key)) not in (None, [], {}) and key not in _PRIVATE:
            text = _written(PurePath(value).name if key in _FILES else value)
            entries.append((field.alias or key, text, key in table.model_fields_set))
    return entries


def _written(value: Any) -> str:
    """As in TOML."""
    if isinstance(value, BaseModel):
        return "{" + ", ".join(f"{key} = {text}" for key, text, _ in _entries(value)) + "}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_written(one)}" for key, one in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], BaseModel):
        return "[" + ", ".join(map(_written, value)) + "]"
    if isinstance(value, list | tuple):
        more = [f"and {len(value) - _LONGEST_LIST} more"] if len(value) > _LONGEST_LIST else []
        return "[" + ", ".join([*map(_written, value[:_LONGEST_LIST]), *more]) + "]"
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)
