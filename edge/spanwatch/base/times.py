"""Units and conversions of time. In the engine, a time is whole nanoseconds since 1970, in UTC."""

import calendar
import math
from datetime import UTC, date, datetime, timedelta

SECOND_NS = 10**9
HOUR_NS = 3600 * SECOND_NS
DAY_NS = 24 * HOUR_NS
DAY_S = 86400.0
YEAR_S = 365.25 * DAY_S
UNIX_FROM_S = 1e8
"""The smallest number that is read as a Unix time. It is 1973, and no elapsed time is that long."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


def to_ns(moment: datetime) -> int:
    return (moment - _EPOCH) // _MICROSECOND * 1000


def to_datetime(time_ns: int) -> datetime:
    return _EPOCH + (time_ns + 500) // 1000 * _MICROSECOND


def iso(time_ns: int) -> str:
    """ISO 8601 to the millisecond, in one width so that the texts sort by time."""
    return to_datetime(time_ns).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def iso_or_none(time_ns: int | None) -> str | None:
    return None if time_ns is None else iso(time_ns)


def from_iso(text: str) -> int:
    return to_ns(datetime.fromisoformat(text))


def month_start_ns(time_ns: int) -> int:
    return to_ns(to_datetime(time_ns - time_ns % DAY_NS).replace(day=1))


def duration(seconds: float) -> str:
    """A length of time in the unit that a person would choose."""
    for unit, length_s in (("years", YEAR_S), ("days", DAY_S), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length_s:
            return f"{seconds / length_s:.1f} {unit}"
    return f"{seconds:.1f} s"


EARLIEST_NS = from_iso("1900-01-01T00:00Z")
LATEST_NS = from_iso("2200-01-01T00:00Z")
"""The limits on the time of data, which keep every time within 64 bits."""


def in_utc(text: str) -> str:
    """A time from outside as `iso` writes it. One without a zone or past the limits raises `ValueError`."""
    try:
        time_ns = from_iso(text)
    except (ValueError, TypeError, OverflowError):
        time_ns = LATEST_NS
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise ValueError("write it as 2026-03-01T10:00Z, with a zone and a year from 1900 to 2199")
    return iso(time_ns)


def years_later(day: date, years: float) -> date:
    """The date `years` after `day`. Whole years keep the day and month, except 29 February."""
    year = day.year + math.floor(years)
    anniversary = day.replace(year, day=min(day.day, calendar.monthrange(year, day.month)[1]))
    return anniversary + timedelta(round(years % 1 * YEAR_S / DAY_S))


def years_between(first: date, last: date) -> float:
    """The years from one date to another, which are a whole number on each anniversary."""
    years = last.year - first.year
    years -= years_later(first, years) > last
    anniversary = years_later(first, years)
    return years + (last - anniversary) / (years_later(first, years + 1) - anniversary)
