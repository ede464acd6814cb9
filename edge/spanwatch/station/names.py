"""Names and notes as people write them."""

import re
import unicodedata


def folded(name: str) -> str:
    """A name without what people vary freely: letter case, spaces and underscores."""
    return re.sub(r"[\s_\ufeff\u200b]+", "", unicodedata.normalize("NFKC", name)).casefold()


def one_line(text: str, stand_in: str = " ") -> str:
    """Without line ends, or any other character that does not print."""
    return "".join(character if character.isprintable() else stand_in for character in text)
