"""`spanwatch reliability`: reading a problem's file."""

import json
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.config.problem import Problem
from spanwatch.config.text import parse, validate
from spanwatch.readers.tables.text import read_short_text


def read_problem(path: Path) -> Problem:
    """The validated problem in a file of TOML or JSON."""
    text = read_short_text(path, "a problem")
    if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
        return validate(Problem, _read_json(text, path), str(path))
    return parse(Problem, text, str(path))


def _read_json(text: str, path: Path) -> dict[str, object]:
    """The JSON object in `text`. A key that stands twice is refused, as in TOML."""

    def once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
        table: dict[str, object] = {}
        for key, value in pairs:
            if key in table:
                raise ValueError(f"the key {key[:40]!r} stands twice")
            table[key] = value
        return table

    try:
        document = json.loads(text, object_pairs_hook=once_each)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: not valid JSON: {error}. Text goes in straight double quotes, numbers take a decimal "
            "point, and no comma follows the last item."
        ) from None
    if not isinstance(document, dict):
        raise InputError(f'{path}: give one problem, as {{"g": ..., "variables": [...]}}.')
    return document
