"""Checks of a sensor's clock. The station's own clock is only a hint, since it may be unset too."""

from spanwatch.base.times import DAY_NS, HOUR_NS, from_iso

_YEAR_NS = 365 * DAY_NS
_WRITTEN_NS = from_iso("2026-01-01T00:00Z")  # the present is no earlier than this code
_RESET_BEFORE_NS = from_iso("2001-01-01T00:00Z")  # unset clocks start in 1970, 1980 or 2000


def is_wild(time_ns: int, position_ns: int | None, station_ns: int | None) -> bool:
    """Whether a time lies years ahead of all that is known, and so is wrong however often it comes."""
    is_first = position_ns is None or position_ns < _RESET_BEFORE_NS
    known_ns = max(_WRITTEN_NS, position_ns or 0, station_ns or 0)
    return time_ns > known_ns + (10 if is_first else 2) * _YEAR_NS


def was_reset(earlier_ns: int, later_ns: int) -> bool:
    """Whether the earlier of two times is that of a clock that had not been set."""
    return earlier_ns < _RESET_BEFORE_NS and later_ns - earlier_ns > 10 * _YEAR_NS


def is_set(station_ns: int) -> bool:
    return station_ns >= _WRITTEN_NS


def is_nearer(time_ns: int, other_ns: int, station_ns: int | None) -> bool:
    """Whether a time agrees with the station's, and better than the other one does."""
    if station_ns is None or not is_set(station_ns):
        return False
    return abs(time_ns - station_ns) < min(HOUR_NS, abs(other_ns - station_ns))


def is_ahead(time_ns: int, station_ns: int | None, lead_ns: int = DAY_NS) -> bool:
    """Whether a time lies in the future of a station whose clock has been set."""
    return station_ns is not None and _WRITTEN_NS < station_ns < time_ns - lead_ns


def corrects(time_ns: int, position_ns: int, station_ns: int | None) -> bool:
    """Whether a stream has run into the station's future, and this time has not."""
    if station_ns is None or not is_ahead(position_ns, station_ns):
        return False
    return station_ns - 2 * _YEAR_NS < time_ns < station_ns + HOUR_NS
