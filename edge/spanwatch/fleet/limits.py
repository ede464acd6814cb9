"""Cuts a station's text and free-form JSON to a size that the fleet can store and show.

An alert or a state is worth more cut short than refused.
"""

import re
from collections.abc import Iterator, Mapping

from spanwatch.base.documents import Json

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LONGEST_TEXT = 2000
_LONGEST_NAME = 200
_MOST_VALUES = 200
_MOST_LEVELS = 8
_LARGEST_NUMBER = 1e300


def plain_text(text: str, longest: int = _LONGEST_TEXT) -> str:
    """The text without control characters, as PostgreSQL takes no NUL, and cut short if it is too long."""
    return _CONTROL.sub(" ", text if len(text) <= longest else text[: longest - 1] + "…")


def plain_name(name: str) -> str:
    return plain_text(name, _LONGEST_NAME)


def plain_json(value: object) -> Json:
    """The first 200 values of a JSON document, with plain text. What is too deep or not finite is null."""
    return _within(value, iter(range(_MOST_VALUES)), _MOST_LEVELS)


def _within(value: object, room: Iterator[int], levels: int) -> Json:
    """The value, of whose items at any level each takes one from `room`."""
    if isinstance(value, Mapping) and levels:
        kept = zip(value.items(), room, strict=False)
        return {plain_name(key): _within(item, room, levels - 1) for (key, item), _ in kept}
    if isinstance(value, list) and levels:
        return [_within(item, room, levels - 1) for item, _ in zip(value, room, strict=False)]
    if isinstance(value, str):
        return plain_text(value)
    return value if isinstance(value, int | float) and abs(value) < _LARGEST_NUMBER else None
