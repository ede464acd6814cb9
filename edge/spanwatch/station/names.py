"""Names as people write them."""

import re
import unicodedata


def folded(name: str) -> str:
    """A name without what people vary freely: letter case, spaces and underscores."""
    return re.sub(r"[\s_\ufeff\u200b]+", "", unicodedata.normalize("NFKC", name)).casefold()
