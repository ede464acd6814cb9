"""Figures and names as a report writes them. What is unknown is a dash, and never a zero."""

import math

from spanwatch.base.untyped import Document
from spanwatch.engine import wording
from spanwatch.engine.wording import SPACE, years_left

UNKNOWN = "\N{EN DASH}"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def number(value: float | None, digits: int = 3) -> str:
    """To so many significant digits, or to the whole number."""
    if value is None:
        return UNKNOWN
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        rounded = float(f"{value:.{digits}g}")
        decimals = max(digits - 1 - math.floor(math.log10(abs(rounded))), 0) if value else 0
        return f"{value:,.{decimals}f}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}{SPACE}×{SPACE}{power(int(exponent))}"


def whole(value: float | None) -> str:
    return UNKNOWN if value is None else f"{value:,.0f}"


def percent(share: float | None) -> str:
    return UNKNOWN if share is None else wording.shown_percent(share)


def beta(value: float | None, target: float | None = None) -> str:
    return UNKNOWN if value is None else wording.shown_beta(value, target)


def years(detail: Document) -> str:
    return UNKNOWN if detail["beta"] is None else years_left(detail["beta"], detail["years_to_target"])


def day(time: str | None) -> str:
    return time[:10] if time else UNKNOWN


def minute(time: str | None) -> str:
    return wording.minute(time) if time else UNKNOWN
