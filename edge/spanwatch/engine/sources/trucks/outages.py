"""A gap of the scale, and how far late records have filled it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple, Self

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.traffic.event_rate import EventRate, SilenceRule
from spanwatch.methods.traffic.vehicles import SLACK_NS, Vehicles

ALL_LANES = ""


class Silences(NamedTuple):
    """The rule and the rate by which the silences of a lane, or of all lanes, are judged."""

    rule: SilenceRule
    rate: EventRate


@dataclass(slots=True)
class Outage:
    """A gap at its full length. Its time is observed where neither the scale nor any lane has a hole."""

    from_ns: int
    until_ns: int
    holes: dict[str, list[Stretch]] = field(default_factory=dict)
    """The silences that are still too long for quiet, by lane. It is empty until a late record comes."""
    unusable: list[Stretch] = field(default_factory=list)
    """The parts in which the scale was failing or under maintenance."""
    forgotten: dict[str, list[Stretch]] = field(default_factory=dict)
    """By lane, the parts whose records are counted but not known by their identities."""
    was_quiet: bool = False
    """Whether it has passed for quiet, although it was rare. Its time is observed, but records may come."""

    @classmethod
    def quiet(cls, from_ns: int, until_ns: int) -> Self:
        return cls(from_ns, until_ns, {ALL_LANES: []}, was_quiet=True)

    def has_hole_at(self, time_ns: int) -> bool:
        holes = self.holes[ALL_LANES] if self.holes else [(self.from_ns, self.until_ns)]
        return any(start < time_ns < end for start, end in holes)

    def has_forgotten(self, time_ns: int, way: str) -> bool:
        """Whether a record may have been counted, although its identity is not known."""
        parts = chain(self.forgotten.get(way, ()), self.forgotten.get(ALL_LANES, ()))
        is_within = any(start - SLACK_NS <= time_ns <= end + SLACK_NS for start, end in parts)
        return is_within and not self._is_deep_in_a_hole(time_ns, way)

    def forget_record(self, time_ns: int) -> None:
        """Note that the identity of its record at this time is no longer known."""
        ((start_ns, end_ns),) = self.forgotten.get(ALL_LANES, [(time_ns, time_ns)])
        self.forgotten[ALL_LANES] = [(min(start_ns, time_ns), max(end_ns, time_ns))]

    def forget_log(self, vehicles: Vehicles) -> None:
        """Note that these records of a log have been counted. A log leaves no identities."""
        for way in np.unique(vehicles.ways).tolist():
            times_ns = vehicles.times_ns[vehicles.ways == way]
            holes = union([*self.holes.get(way, ()), *self.holes.get(ALL_LANES, ())])
            between = runs(np.searchsorted([start_ns for start_ns, _ in holes], times_ns))
            parts = ((int(times_ns[first]), int(times_ns[end - 1])) for first, end in between)
            self.forgotten[way] = union([*self.forgotten.get(way, ()), *parts])

    @property
    def unobserved(self) -> list[Stretch]:
        if not self.holes:
            return [(self.from_ns, self.until_ns)]
        return union(chain(self.unusable, *self.holes.values()))

    def add_hole(self, hole: Stretch, silences: Mapping[str, Silences], withheld: list[Stretch]) -> None:
        """Await the records of this time from each lane that would have had some."""
        for way, (rule, rate) in silences.items():
            self.holes[way] = [hole] * rule.is_outage(rate, *hole) + self.holes.get(way, [])
        self.unusable = union([*self.unusable, *without([hole], without([hole], union(withheld)))])

    def fill(self, vehicles: Vehicles, is_failing: Flags, silences: Mapping[str, Silences]) -> None:
        """Split its holes at these records, which are in time order, and drop the parts that are quiet."""
        before = self.holes[ALL_LANES]
        for way, holes in self.holes.items():
            times_ns = vehicles.times_ns[(vehicles.ways == way) | (way == ALL_LANES)]
            rule, rate = silences.get(way, silences[ALL_LANES])
            self.holes[way] = list(chain(*map(partial(_left_of, times_ns, rule, rate), holes)))
        if is_failing.any():
            failing = set(vehicles.times_ns[is_failing].tolist())
            parts = (part for hole in before for part in _parts(hole, vehicles.times_ns))
            beside = union(part for part in parts if failing.intersection(part))
            self.unusable = union([*self.unusable, *without(beside, self.holes[ALL_LANES])])

    def _is_deep_in_a_hole(self, time_ns: int, way: str) -> bool:
        edges_ns = time_ns - SLACK_NS, time_ns + SLACK_NS
        holes = chain(self.holes.get(way, ()), self.holes.get(ALL_LANES, ()))
        return any(start < edges_ns[0] and edges_ns[1] < end for start, end in holes)


def union(stretches: Iterable[Stretch]) -> list[Stretch]:
    """The same time in order, with the stretches that touch joined."""
    joined: list[Stretch] = []
    for start_ns, end_ns in sorted(stretches):
        if joined and start_ns <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end_ns)
        else:
            joined.append((start_ns, end_ns))
    return joined


def without(stretches: list[Stretch], others: list[Stretch]) -> list[Stretch]:
    """The parts of some stretches that lie in none of the others, which are in order and apart."""
    left = []
    for start_ns, end_ns in stretches:
        inner = (other for other in others if start_ns < other[1] and other[0] < end_ns)
        edges_ns = [start_ns, *chain(*inner), end_ns]
        left += [part for part in zip(edges_ns[::2], edges_ns[1::2], strict=True) if part[0] < part[1]]
    return left


def _parts(hole: Stretch, times_ns: Integers) -> Iterator[Stretch]:
    inside = times_ns[times_ns.searchsorted(hole[0], "right") : times_ns.searchsorted(hole[1])]
    return pairwise([hole[0], *inside.tolist(), hole[1]])


def _left_of(times_ns: Integers, rule: SilenceRule, rate: EventRate, hole: Stretch) -> list[Stretch]:
    """What these records leave of a hole."""
    parts = list(_parts(hole, times_ns))
    return parts if len(parts) == 1 else [part for part in parts if rule.is_outage(rate, *part)]
