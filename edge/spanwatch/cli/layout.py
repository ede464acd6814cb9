"""Figures, tables and lists as plain text."""

import textwrap
from collections.abc import Iterable

WIDTH = 100


def figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def percent(share: float | None) -> str:
    return "-" if share is None else "100 %" if share > 0.995 else f"{100 * share:.2g} %"


def table(heading: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    if not rows:
        return ""
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    aligns = [str.ljust if i < text_columns else str.rjust for i in range(len(heading))]
    lines = (zip(aligns, row, widths, strict=True) for row in [heading, *rows])
    return "\n".join("  ".join(align(cell, width) for align, cell, width in line).rstrip() for line in lines)


def bullets(title: str, items: Iterable[str]) -> str:
    wrapper = textwrap.TextWrapper(WIDTH, "- ", "  ", break_long_words=False, break_on_hyphens=False)
    lines = [wrapper.fill(item) for item in items]
    return "\n".join([title, *lines]) if lines else ""


def paragraphs(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))
