"""Live vehicle records: each once, in time order, and with its time believed only if it is credible."""

import hashlib
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import Integers
from spanwatch.base.times import HOUR_NS
from spanwatch.engine import clock
from spanwatch.engine.changes import Identity
from spanwatch.engine.sources.trucks.coverage import Coverage
from spanwatch.methods.traffic.vehicles import MOST_AXLES_IN_A_MESSAGE, SAME_INSTANT_NS, Vehicle

IDENTITIES_KEPT = 40_000
_MOST_HELD = 2000
_RESTAMPED_WITHIN_NS = HOUR_NS  # later, the same id and axles are another crossing, as of a timetabled train


@dataclass(slots=True)
class ArrivalsState:
    """The stored state of the scale's ordering stage."""

    held: list[Vehicle] = field(default_factory=list)
    """The records that wait for earlier ones."""
    stray: Vehicle | None = None
    """A record that leaps ahead in time, and waits for a second one to confirm that."""
    station_ns: int | None = None
    """When the last message came, by the station's clock."""
    latest_came_ns: int | None = None
    """When the record with the latest time came, by the station's clock."""
    forgotten_until_ns: int | None = None
    """The time up to which identities are no longer known."""
    trusts_any_time: bool = False
    duplicates: int = 0
    differing: int = 0
    """The number of duplicates that had other axles or another time."""
    too_old: int = 0
    problem: str | None = None
    """What could not be read of the latest record that had a problem."""


class RecentIdentities:
    """The identities of the latest records, in a ring. A dictionary would take ten times the room."""

    def __init__(self, saved: Iterable[Identity]) -> None:
        self._digests, self._times_ns = np.zeros((2, IDENTITIES_KEPT), np.int64)
        self._count = 0
        self.unsaved: list[Identity] = []
        for identity in saved:
            self._keep(identity)

    def __deepcopy__(self, _: object) -> "RecentIdentities":
        return RecentIdentities(())  # a copy of the engine is only read

    def matches(self, record: Vehicle) -> list[bool]:
        """Whether each of a record's identities is known. It is a repeat if any is, and exact if all are."""
        if all(len(self._times_of(digest)) for digest in _format_4_digests(record)):
            return [True]
        same_time, *same_axles = map(self._times_of, _digests(record))
        within_ns = math.inf if len(same_time) else _RESTAMPED_WITHIN_NS
        return [bool(len(same_time)), *(any(abs(ns - record.time_ns) <= within_ns) for ns in same_axles)]

    def add(self, record: Vehicle, time_ns: int) -> int | None:
        """Remember a record, and return the latest time among the identities that it displaces."""
        self.unsaved += (new := [Identity(digest, time_ns) for digest in _digests(record)])
        return max((old_ns for old_ns in map(self._keep, new) if old_ns is not None), default=None)

    def _times_of(self, digest: int) -> Integers:
        return self._times_ns[np.flatnonzero(self._digests[: self._count] == digest)]

    def _keep(self, identity: Identity) -> int | None:
        rounds, place = divmod(self._count, len(self._digests))
        forgotten_ns, self._count = int(self._times_ns[place]) if rounds else None, self._count + 1
        self._digests[place], self._times_ns[place] = identity
        return forgotten_ns


class Arrivals:
    """Puts live records in time order, and drops repeats."""

    def __init__(
        self, state: ArrivalsState, coverage: Coverage, reorder_ns: int, saved: Iterable[Identity]
    ) -> None:
        self.identities = RecentIdentities(saved)
        self.mistimed: list[Vehicle] = []
        """The records without a credible time, which are still to be counted."""
        self._state = state
        self._coverage = coverage
        self._reorder_ns = reorder_ns

    @property
    def latest_ns(self) -> int | None:
        times_ns = [self._coverage.end_ns, *(record.time_ns for record in self._state.held)]
        return max((time_ns for time_ns in times_ns if time_ns is not None), default=None)

    def add(self, record: Vehicle) -> None:
        state = self._state
        if any(matches := self.identities.matches(record)):
            state.duplicates += 1
            state.differing += not all(matches)
        elif self._may_be_forgotten(record.time_ns):
            state.too_old += 1
        else:
            state.problem = record.problem or state.problem
            if record.is_untimed:
                self.mistimed.append(record)
            else:
                self._place(record)
            latest_ns = self.latest_ns or 0
            if record.time_ns >= latest_ns:
                state.latest_came_ns = state.station_ns
            # A wrong time must not make all that is before it pass for counted.
            until_ns = self.identities.add(record, min(record.time_ns, latest_ns))
            if until_ns is not None and until_ns <= latest_ns:
                state.forgotten_until_ns = max(state.forgotten_until_ns or until_ns, until_ns)
                self._coverage.close_outage_until(until_ns)

    def keep_minute_open(self, counted: list[Vehicle]) -> None:
        """Remember the records of a log's last minute, so that others of that minute can still count."""
        for record in counted:
            self.identities.add(record, record.time_ns)
            self._state.forgotten_until_ns = record.time_ns - SAME_INSTANT_NS

    def take_due(self) -> list[Vehicle]:
        """Remove and return the held records before which no other is still expected."""
        state = self._state
        if (
            len(state.held) > _MOST_HELD
            or sum(len(one.axles_kn) for one in state.held) > MOST_AXLES_IN_A_MESSAGE
        ):
            return self.take_held()
        due_ns = (self.latest_ns or 0) - self._reorder_ns
        due = [record for record in state.held if record.time_ns <= due_ns]
        state.held = [record for record in state.held if record.time_ns > due_ns]
        return due

    def take_held(self, *, rejects_future: bool = False) -> list[Vehicle]:
        """Remove and return all held records.

        A lone one in the station's future stays, or with `rejects_future` is moved to `mistimed`.
        """
        state = self._state
        if state.stray and not self._is_ahead(state.stray.time_ns):
            state.held.append(state.stray)
            state.stray = None
        elif state.stray and rejects_future:
            self.mistimed.append(state.stray)
            state.stray = None
        held, state.held = state.held, []
        return held

    def _may_be_forgotten(self, time_ns: int) -> bool:
        until_ns, coverage = self._state.forgotten_until_ns, self._coverage
        is_old = until_ns is not None and time_ns <= until_ns
        return is_old and coverage.covers(time_ns) and not coverage.is_in_an_outage(time_ns)

    def _place(self, record: Vehicle) -> None:
        state, latest_ns, stray = self._state, self.latest_ns, self._state.stray
        is_trusted, state.trusts_any_time = state.trusts_any_time, False
        if not is_trusted and clock.is_wild(record.time_ns, latest_ns, state.station_ns):
            self.mistimed.append(record)
            return
        leaps = self._is_ahead(record.time_ns) if latest_ns is None else record.time_ns > latest_ns + HOUR_NS
        state.stray = None
        if is_trusted or not leaps:
            state.held.append(record)
            self.mistimed += [stray] if stray else []
        elif stray and abs(record.time_ns - stray.time_ns) <= HOUR_NS:
            state.held += [stray, record]
        else:
            if stray:
                (state.held if stray.time_ns < record.time_ns else self.mistimed).append(stray)
            state.stray = record

    def _is_ahead(self, time_ns: int) -> bool:
        return clock.is_ahead(time_ns, self._state.station_ns, HOUR_NS)


def _digests(record: Vehicle) -> list[int]:
    """A record's identities. Without an id, only one that agrees in every field is a repeat.

    A controller may use its ids again after a restart, so the time or the axles must agree too.
    """
    axles_kn = tuple(map(float, record.axles_kn))
    if record.id:
        return [_digest(record.id, record.way, part) for part in (record.time_ns, axles_kn)]
    figures = [*record.spacings_m, record.speed_kmh, record.length_m, record.gross_kn]
    return [_digest(record.time_ns, record.way, axles_kn, *(float(figure or 0) for figure in figures))]


def _format_4_digests(record: Vehicle) -> Iterator[int]:
    """The two identities by which a database of format 4 knows a record."""
    name = record.id or (record.time_ns, record.way)
    yield _digest(name, record.time_ns)
    yield _digest(name, *map(float, record.axles_kn))


def _digest(*key: object) -> int:
    return int.from_bytes(hashlib.blake2b(repr(key).encode(), digest_size=8).digest(), signed=True)
