"""Dates and times of day as loggers write them."""

import re
from datetime import datetime, timedelta, timezone

_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?!\d)[T _,]*(.*)", re.IGNORECASE)
_NAMED_MONTH = re.compile(r"(\d\d?)[- ]([A-Za-z]{3})[A-Za-z]*[- ](\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([AP]M)?\s*(Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
NO_DATE = datetime.fromisoformat("1900-01-01")
"""The day that a time of day without a date falls on, as in `strptime`."""


class AmbiguousDateError(ValueError):
    """A date could have its day or its month first."""


def may_be_either(text: str) -> bool:
    """Whether a text is a date that begins with its day or its month, and not with its year."""
    return bool((match := _DATE.match(text.strip())) and len(match[1]) <= 2)


def day_comes_first(text: str) -> bool | None:
    """Whether a date has its day before its month, or None if it does not show that."""
    match = _DATE.match(text.strip())
    if not match or len(match[1]) > 2:
        return None
    if int(match[1]) > 12 or match[2] == ".":  # nobody writes the month first with dots
        return True
    return False if int(match[3]) > 12 else None


def parse_moment(text: str, time_format: str | None, day_first: bool | None) -> datetime:
    """The date and time in a text, with a zone only if the text has one. Raises ValueError."""
    text = text.strip()
    if time_format:
        return _parse_with_format(text, time_format)
    if (named := _NAMED_MONTH.match(text)) and (month := named[2].casefold()) in _MONTHS:
        text = f"{named[3]}-{_MONTHS.index(month) + 1}-{named[1]}{text[named.end() :]}"
    day, clock = NO_DATE, text
    if match := _DATE.fullmatch(text):
        first, second, last = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            day = NO_DATE.replace(first, second, last)
        elif len(match[4]) != 4:
            raise ValueError(text)
        elif day_first is None and first != second:
            raise AmbiguousDateError(text)
        else:
            day = NO_DATE.replace(last, second, first) if day_first else NO_DATE.replace(last, first, second)
        clock = match[5] or "0:00"
    if not (parts := _CLOCK.fullmatch(clock)):
        raise ValueError(text)
    hour, minute, seconds = int(parts[1]), int(parts[2]), int(parts[3] or 0)
    if parts[5]:
        hour = hour % 12 + (12 if parts[5].upper() == "PM" else 0)
    if hour > 24 or minute > 59 or seconds > 60:
        raise ValueError(text)
    moment = day + timedelta(hours=hour, minutes=minute, seconds=seconds + float(f"0.{parts[4] or 0}"))
    if not parts[6]:
        return moment
    offset = timedelta(hours=int(parts[8] or 0), minutes=int(parts[9] or 0))
    return moment.replace(tzinfo=timezone(-offset if parts[7] == "-" else offset))


def _parse_with_format(text: str, time_format: str) -> datetime:
    """Parse by `strptime`, with an optional fraction, which loggers leave out on whole seconds."""
    whole = re.sub(r"%S[.,]%f", "%S", time_format)
    for candidate in (time_format, whole, whole.replace("%S", "%S.%f"), whole.replace("%S", "%S,%f")):
        try:
            return datetime.strptime(text, candidate)  # noqa: DTZ007 (the caller adds the zone)
        except (ValueError, re.error):
            continue
    raise ValueError(text)
