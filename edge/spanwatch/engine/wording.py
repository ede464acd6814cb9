"""Figures and names as people read them, so that terminal, report and fleet agree."""

import math
import re
from collections.abc import Iterable

from spanwatch.methods.reliability.fatigue import BETA_LIMIT, HORIZON_YEARS

SPACE = "\N{NO-BREAK SPACE}"

_MOST_NAMES = 3
# In a name, one of these would turn the figures after it back to front.
_TURNING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_TIME = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)\.\d{3}Z")


def readable(text: str) -> str:
    """A message for a page: its times lose their milliseconds."""
    return _TIME.sub(r"\1 \2", _TURNING.sub("\N{REPLACEMENT CHARACTER}", text))


def rounded_beta(value: float, target: float | None) -> float:
    """β to two decimals. One that is under its target is never rounded up to it."""
    is_flattered = target is not None and value < target <= round(value, 2)
    return math.floor(100 * value) / 100 if is_flattered else round(value, 2)


def shown_beta(value: float, target: float | None = None) -> str:
    if abs(value) == BETA_LIMIT:
        return f"≥{SPACE}{BETA_LIMIT:g}" if value > 0 else f"≤{SPACE}−{BETA_LIMIT:g}"
    return f"{rounded_beta(value, target):.2f}".replace("-", "−")


def shown_percent(share: float) -> str:
    """A share as a percentage. Only the whole is 100 %."""
    if 0 < share < 1e-5:
        return f"<{SPACE}0.001{SPACE}%"
    shown = f"{min(100 * share, 99.9):.1f}" if 0.99 < share < 0.9999 else f"{float(f'{100 * share:.2g}'):g}"
    return f"{shown}{SPACE}%".replace("-", "−")


def minute(time: str) -> str:
    return f"{time[:10]} {time[11:16]}"


def period(years: float) -> str:
    return "one year" if years == 1 else f"{years:g} years"


def years_left(beta: float | None, years_to_target: float | None) -> str:
    """A detail's years left, for people who must not take "no rate" for "no end"."""
    if beta is None:
        return "-"
    return f"> {HORIZON_YEARS:g}" if years_to_target is None else f"{years_to_target:.1f}"


def years_interval(interval: tuple[float | None, float | None] | None) -> str:
    """An interval of years left. An end that is None lies past the horizon."""
    if interval is None:
        return "-"
    low, high = (f"> {HORIZON_YEARS:g}" if one is None else f"{one:.{int(one < 10)}f}" for one in interval)
    return low if low == high else f"{low} to {high}"


def listed(names: Iterable[str]) -> str:
    """The first few names, as a sentence would list them."""
    *first, last = names = list(dict.fromkeys(names))
    if len(names) > _MOST_NAMES + 1:
        first, last = names[:_MOST_NAMES], f"{len(names) - _MOST_NAMES} more"
    return f"{', '.join(first)} and {last}" if first else last


def subjects_by_text(notes: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """From pairs of a subject and a text, each text once with all its subjects."""
    subjects: dict[str, list[str]] = {}
    for subject, text in notes:
        subjects.setdefault(text, []).append(subject)
    return subjects
