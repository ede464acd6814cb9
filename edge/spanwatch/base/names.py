"""Comparing names, and making people's text safe to print."""

import json
import re
import unicodedata

# Control characters, line separators, and the marks that reverse the direction of writing.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def folded(name: str) -> str:
    """A name without what people vary freely: letter case, spaces and underscores."""
    return re.sub(r"[\s_\ufeff\u200b]+", "", unicodedata.normalize("NFKC", name)).casefold()


def one_line(text: str, replacement: str = " ") -> str:
    """The text with `replacement` for each line end, and for any other character that does not print."""
    return "".join(character if character.isprintable() else replacement for character in text)


def escaped(text: str, keep: str = "") -> str:
    """The text with each control character that is not in `keep` spelt out, as JSON and TOML spell it."""
    return _CONTROL.sub(lambda found: found[0] if found[0] in keep else json.dumps(found[0])[1:-1], text)
