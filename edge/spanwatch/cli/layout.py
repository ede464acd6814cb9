"""Figures, tables and lists as plain text."""

import textwrap
from collections.abc import Iterable

from spanwatch.engine.wording import SPACE, shown_percent, subjects_by_text

WIDTH = 100


def figure(value: float | None, form: str) -> str:
    """The value in the format `form`, or a dash if there is none."""
    return "-" if value is None else format(value, form)


def percent(share: float | None) -> str:
    """A share as the report words it, with the ordinary space and minus that a terminal can search for."""
    return "-" if share is None else shown_percent(share).replace(SPACE, " ").replace("\N{MINUS SIGN}", "-")


def table(heading: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    """Rows in columns: the first `text_columns` flush left, the rest flush right. Empty without rows."""
    if not rows:
        return ""
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    aligns = [str.ljust if i < text_columns else str.rjust for i in range(len(heading))]
    lines = (zip(aligns, row, widths, strict=True) for row in [heading, *rows])
    return "\n".join("  ".join(align(cell, width) for align, cell, width in line).rstrip() for line in lines)


def bullets(title: str, items: Iterable[str]) -> str:
    """A wrapped list under its title. Empty without items."""
    wrapper = textwrap.TextWrapper(WIDTH, "- ", "  ", break_long_words=False, break_on_hyphens=False)
    lines = [wrapper.fill(item) for item in items]
    return "\n".join([title, *lines]) if lines else ""


def paragraphs(*paragraphs: str) -> str:
    """The texts that are not empty, with a blank line between them."""
    return "\n\n".join(filter(None, paragraphs))


def each_once(notes: Iterable[tuple[str, str]]) -> list[str]:
    """From pairs of a name and a note, each note once, after the names of all that it concerns."""
    return [f"{', '.join(names)}: {note}" for note, names in subjects_by_text(notes).items()]
