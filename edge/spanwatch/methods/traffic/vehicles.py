"""Weighed vehicles, as columns."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Flags, Floats, Integers

Texts = NDArray[np.str_]

MOST_AXLES = 1000
MOST_AXLES_IN_A_MESSAGE = 10_000
MOST_LANES = 64
LARGEST_FIGURE = 1e5
"""The most that a record's weight in kN, length in m or speed in km/h may be, even without screening."""
LONGEST_LABEL = 64
UNMEASURED = -1.0
"""The mark for a load or spacing that is missing or cannot be read."""
ASSUMED_SPEED_KMH = 80.0
CAUTIOUS_SPEED_KMH = 100.0
"""The speeds for a record without one: the first times its crossing, and the second sets its impact."""
SAME_INSTANT_NS = 1000
"""The finest resolution of a record's time. Nanoseconds only tell apart records that are otherwise alike."""
SLACK_NS = 10**7
"""How far a vehicle's times in a message and in a log may differ: the step of a fixed-width record."""
KN_PER_KG = 9.80665e-3

_MINUTE_NS = 60 * 10**9
_WHOLE_NUMBER = re.compile(r"^(?:\+|(-))?0*(\d+)(?:[.,]0*)?$")  # as 01 and 1.0 are
_PER_AXLE = ("axles_kn", "spacings_m")


class Vehicle(NamedTuple):
    """One weigh-in-motion record. Its time is when the front axle comes onto the bridge."""

    time_ns: int
    axles_kn: Sequence[float]
    spacings_m: Sequence[float]
    way: str = "/"
    """Its direction and lane, as `way_of` writes them."""
    speed_kmh: float | None = None
    length_m: float | None = None
    gross_kn: float | None = None
    id: str | None = None
    problem: str | None = None
    """What could not be read of it, for people."""
    is_untimed: bool = False
    """Whether it bears a neighbour's time from its message, because its own could not be read."""


def is_whole_minute(time_ns: int) -> bool:
    """Whether a time may be that of a clock which shows no seconds."""
    return time_ns % _MINUTE_NS < SAME_INSTANT_NS


def twin_offsets_ns(records: Sequence[Vehicle]) -> list[int]:
    """What to add to each time so that equal vehicles of one minute are not taken for repeats.

    The records are those of one message or file, in its order. They are only parted if they have no
    id, and if different vehicles share a minute and a lane, which shows that the clock has no seconds.
    """
    offsets_ns, has_no_seconds = list[int](), False
    for time_ns, same_time in groupby(records, key=lambda record: record.time_ns):
        copies = Counter[tuple[str, str]]()
        for record in same_time:
            key = record.way, repr(record)
            may_be_twin = is_whole_minute(time_ns) and not record.id
            offsets_ns.append(min(copies[key], SAME_INSTANT_NS - 1) if may_be_twin else 0)
            copies[key] += 1
        has_no_seconds |= len(copies) > len({way for way, _ in copies})
    return offsets_ns if has_no_seconds else [0] * len(records)


def way_of(direction: object, lane: object) -> str:
    """One label for a direction and a lane, either of which may be None.

    Lanes may be numbered afresh in each direction.
    """
    labels = ("" if label is None else str(label).strip().casefold() for label in (direction, lane))
    return "/".join(_WHOLE_NUMBER.sub(r"\1\2", label).replace("/", "-") for label in labels)


def lane_name(way: str) -> str:
    """A label from `way_of` in words, such as "lane 1 of direction north"."""
    direction, _, lane = way.partition("/")
    return f"lane {lane or '(none)'}" + (f" of direction {direction}" if direction else "")


def in_one_row(counts: Integers, axles_kn: Floats, spacings_m: Floats) -> tuple[Integers, Floats, Floats]:
    """The last three columns of `Vehicles`, from tables with a padded row for each vehicle."""
    is_axle = np.arange(axles_kn.shape[1]) < counts[:, None]
    from_before_m = np.zeros(axles_kn.shape)
    from_before_m[:, 1 : spacings_m.shape[1] + 1] = spacings_m[:, : axles_kn.shape[1] - 1]
    return counts, axles_kn[is_axle], from_before_m[is_axle]


@dataclass(frozen=True, eq=False)
class Vehicles:
    """Many records, as columns.

    NaN is a figure that the record lacks. All axles lie in one row, vehicle after vehicle.
    """

    times_ns: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    ways: Texts = field(default_factory=lambda: np.empty(0, np.str_))
    ids: Texts = field(default_factory=lambda: np.empty(0, np.str_))
    speeds_kmh: Floats = field(default_factory=lambda: np.empty(0))
    lengths_m: Floats = field(default_factory=lambda: np.empty(0))
    stated_gross_kn: Floats = field(default_factory=lambda: np.empty(0))
    axle_counts: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    """The number of each vehicle's axles, which is at least 1."""
    axles_kn: Floats = field(default_factory=lambda: np.empty(0))
    spacings_m: Floats = field(default_factory=lambda: np.empty(0))
    """Each axle's distance from the one before it, and 0 for a front axle."""

    @classmethod
    def of(cls, records: Sequence[Vehicle]) -> "Vehicles":
        return cls(
            np.array([record.time_ns for record in records], np.int64),
            np.array([record.way for record in records], np.str_),
            np.array([record.id or "" for record in records], np.str_),
            np.array([record.speed_kmh for record in records], np.float64),
            np.array([record.length_m for record in records], np.float64),
            np.array([record.gross_kn for record in records], np.float64),
            np.array([len(record.axles_kn) for record in records], np.int64),
            np.fromiter(chain.from_iterable(record.axles_kn for record in records), np.float64),
            np.fromiter(chain.from_iterable((0, *record.spacings_m) for record in records), np.float64),
        )

    @classmethod
    def joined(cls, parts: Sequence["Vehicles"]) -> "Vehicles":
        parts = [part for part in parts if len(part)]
        if len(parts) < 2:
            return parts[0] if parts else cls()
        return cls(*(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.times_ns)

    def __getitem__(self, chosen: slice | Integers | Flags) -> "Vehicles":
        counts = self.axle_counts[chosen]
        if len(counts) == len(self) and (isinstance(chosen, slice) or chosen.dtype == np.bool_):
            return self
        axles = np.repeat(self.fronts[chosen] - (np.cumsum(counts) - counts), counts)
        axles += np.arange(len(axles))
        return Vehicles(
            *(getattr(self, f.name)[axles if f.name in _PER_AXLE else chosen] for f in fields(self))
        )

    def records(self) -> list[Vehicle]:
        axles_kn, spacings_m = self.axles_kn.tolist(), self.spacings_m.tolist()
        figures = (
            [None if figure != figure else figure for figure in column.tolist()]
            for column in (self.speeds_kmh, self.lengths_m, self.stated_gross_kn)
        )
        ends = (self.fronts + self.axle_counts).tolist()
        columns = self.times_ns.tolist(), self.fronts.tolist(), ends, self.ways.tolist(), self.ids.tolist()
        return [
            Vehicle(
                time_ns,
                axles_kn[front:end],
                spacings_m[front + 1 : end],
                way,
                speed,
                length,
                gross,
                id or None,
            )
            for time_ns, front, end, way, id, speed, length, gross in zip(*columns, *figures, strict=True)
        ]

    def in_time_order(self) -> "Vehicles":
        return self if (np.diff(self.times_ns) > 0).all() else self[self.time_order()]

    def time_order(self) -> Integers:
        """The indices in the order of time. Ties go by lane and weight, so that arrival changes no sum."""
        return np.lexsort((self.ids, self.wheelbases_m, self.axle_sums_kn, self.ways, self.times_ns))

    def with_twins_apart(self) -> "Vehicles":
        """The records of one file, with the times that `twin_offsets_ns` gives."""
        times_ns = self.times_ns
        if not ((np.diff(times_ns) == 0) & (times_ns[1:] % _MINUTE_NS == 0)).any():
            return self
        return self.at_times(times_ns + twin_offsets_ns(self.records()))

    def without_repeats(self) -> "Vehicles":
        """The vehicles, which must be in time order, with only one of any that agree in every field."""
        is_tied = np.diff(self.times_ns) == 0
        if not is_tied.any():
            return self
        is_kept = ~(np.append(is_tied, False) | np.append(False, is_tied))
        tied = np.flatnonzero(~is_kept)
        one_of_each = dict(zip(map(repr, self[tied].records()), tied.tolist(), strict=True))
        is_kept[list(one_of_each.values())] = True
        return self[is_kept]

    def at_times(self, times_ns: Integers) -> "Vehicles":
        return replace(self, times_ns=times_ns)

    @cached_property
    def fronts(self) -> Integers:
        """Where each vehicle's axles begin."""
        return np.cumsum(self.axle_counts) - self.axle_counts

    @cached_property
    def is_front(self) -> Flags:
        flags = np.zeros(len(self.axles_kn), np.bool_)
        flags[self.fronts] = True
        return flags

    @cached_property
    def axle_sums_kn(self) -> Floats:
        return np.add.reduceat(self.axles_kn, self.fronts)

    @cached_property
    def gross_kn(self) -> Floats:
        """Each vehicle's stated gross weight, or else the sum of its axles."""
        return np.where(np.isnan(self.stated_gross_kn), self.axle_sums_kn, self.stated_gross_kn)

    @cached_property
    def wheelbases_m(self) -> Floats:
        return np.add.reduceat(self.spacings_m, self.fronts)

    @cached_property
    def closest_spacings_m(self) -> Floats:
        """Each vehicle's smallest spacing, which is infinite for a lone axle."""
        return np.minimum.reduceat(np.where(self.is_front, np.inf, self.spacings_m), self.fronts)

    @cached_property
    def is_malformed(self) -> Flags:
        """Which vehicles lack a load or a spacing."""
        return np.logical_or.reduceat(
            (self.axles_kn == UNMEASURED) | (self.spacings_m == UNMEASURED), self.fronts
        )

    @cached_property
    def speeds_m_s(self) -> Floats:
        """Each vehicle's speed, with `ASSUMED_SPEED_KMH` where the record has none."""
        return np.where(self.speeds_kmh >= 1, self.speeds_kmh, ASSUMED_SPEED_KMH) / 3.6
