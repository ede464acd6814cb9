"""Figures and names as a report writes them. What is unknown is a dash, and never a zero."""

import math
from collections.abc import Iterable

from spanwatch.engine import wording
from spanwatch.engine.findings import Note, Urgency
from spanwatch.engine.monitors import beta as reasons
from spanwatch.engine.monitors.fatigue.monitor import NO_AGE
from spanwatch.engine.monitors.fatigue.status import DetailStatus
from spanwatch.engine.monitors.limit_states.monitor import NOT_CONVERGED
from spanwatch.engine.monitors.limit_states.status import LimitStateStatus
from spanwatch.engine.verdict import Verdict
from spanwatch.engine.wording import SPACE

UNKNOWN = "\N{EN DASH}"
TONES: dict[Urgency, str] = {
    "critical": "act",
    "warning": "attention",
    "unknown": "unknown",
    "plan": "all_right",
    "ok": "all_right",
}
"""The report's word for each urgency. It is the `verdict` of its JSON, and names a colour of its page."""

_STANDINGS = {
    reasons.UNDER_TARGET.code: "under target",
    reasons.PROVISIONALLY_UNDER_TARGET.code: "under target",
    reasons.NEAR_TARGET.code: "near target",
    reasons.NO_BETA.code: "no β",
    NO_AGE.code: "no β",
    reasons.SAMPLE.code: "provisional",
    reasons.PROVISIONAL.code: "provisional",
    NOT_CONVERGED.code: "not converged",
    None: "in doubt",
    reasons.STALE.code: "stale",
    reasons.UNDATED.code: "stale",
}
"""A β's standing by the code of a reason, where None is any other doubt. The first that applies is shown."""
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def standing(verdict: Verdict, name: str) -> tuple[str, str]:
    """The tone and the words for what the verdict says of a detail's or a limit state's β."""
    tones = {
        reason.code if reason.code in _STANDINGS else None: TONES[reason.urgency]
        for reason in verdict.reasons
        if reason.subject == name and (reason.code in _STANDINGS or reason.urgency == "unknown")
    }
    found = ((tones[code], words) for code, words in _STANDINGS.items() if code in tones)
    return next(found, (TONES["ok"], "above target"))


def note_sentences(notes: Iterable[Note]) -> list[str]:
    """Each note's text once, after the subjects that it concerns, if it has any."""
    grouped = wording.subjects_by_text((note.subject, note.text) for note in notes)
    return [f"{wording.listed(names)}: {text}" if any(names) else text for text, names in grouped.items()]


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def number(value: float | None, digits: int = 3) -> str:
    """The value with `digits` significant digits, or as a whole number if that has more."""
    if value is None:
        return UNKNOWN
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        rounded = float(f"{value:.{digits}g}")
        decimals = max(digits - 1 - math.floor(math.log10(abs(rounded))), 0) if value else 0
        return f"{value:,.{decimals}f}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}{SPACE}×{SPACE}{power_of_ten(int(exponent))}"


def whole(value: float | None) -> str:
    return UNKNOWN if value is None else f"{value:,.0f}"


def percent(share: float | None) -> str:
    return UNKNOWN if share is None else wording.shown_percent(share)


def beta(value: float | None, target: float | None = None) -> str:
    return UNKNOWN if value is None else wording.shown_beta(value, target)


def marked_beta(rated: DetailStatus | LimitStateStatus) -> str:
    """A β for a table: with * if it is provisional, and after ≥ or ≤ if a solver gave only a bound."""
    value, bound = rated.beta, ""
    if value is None and isinstance(rated, LimitStateStatus):
        value, bound = rated.bounded_beta, "≥ " if rated.is_lower_bound else "≤ "
    return UNKNOWN if value is None else bound + beta(value, rated.target_beta) + "*" * rated.provisional


def years_left(years: float | None, rated: float | None) -> str:
    """The years until a figure reaches its limit. They are unknown if that figure, `rated`, is None."""
    return UNKNOWN if rated is None else wording.years_left(rated, years)


def day(time: str | None) -> str:
    return time[:10] if time else UNKNOWN


def minute(time: str | None) -> str:
    return wording.minute(time) if time else UNKNOWN
