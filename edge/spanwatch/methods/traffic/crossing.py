"""The history of a load effect while vehicles cross.

An influence line is straight between its points. So the effect of any number of axles is straight between
the instants at which one of them passes a point, and those instants give every peak, with no time step.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Floats2D, Integers, Integers2D, runs
from spanwatch.base.kernels import kernel, subroutine
from spanwatch.methods.structure.influence import InfluenceLine
from spanwatch.methods.traffic.vehicles import SAME_INSTANT_NS, Vehicles

ALWAYS_NS = 2**62
"""A time later than any data."""
IMPACT_SPANS_M = 7.5, 45.0
"""The shortest and the longest span on which `impact_factors` was fitted."""
_MOST_CORNERS = 2**19
_ROOM_AXLES, _ROOM_AXLES_PER_M = 100, 1.0  # more than a jam of trucks in four lanes


class EffectHistory(NamedTuple):
    """A load effect at each of its corners. It is straight between them."""

    times_ns: Integers
    values: Floats


class LoneCrossings(NamedTuple):
    """The histories of vehicles that each have the bridge to themselves, one after another."""

    values: Floats
    starts: Integers

    @property
    def peaks(self) -> Floats:
        """Each vehicle's largest effect in size."""
        return np.maximum.reduceat(np.abs(self.values), self.starts)

    @property
    def ranges(self) -> Floats:
        return np.maximum.reduceat(self.values, self.starts) - np.minimum.reduceat(self.values, self.starts)


class _Axles(NamedTuple):
    """The axles of all vehicles, in the order in which they come onto the bridge."""

    entry_ns: Integers
    vehicle_ns: Integers
    behind_m: Floats
    ns_per_m: Floats
    loads_kn: Floats
    line: Integers
    """The row of its influence line, in a table where each lane's line is followed by its reverse."""


@dataclass(frozen=True, eq=False)
class Crossing:
    """Vehicles that cross one influence line, in time order and each at its own constant speed."""

    line: InfluenceLine
    vehicles: Vehicles
    factors: Floats
    """What multiplies each vehicle's axles: its lane's share, and impact."""
    is_reversed: Flags
    lane_lines: Sequence[InfluenceLine] = ()
    """Each lane's own line, if they differ in shape.

    All have the length of `line`, and as many points as each other.
    """
    lanes: Integers | int = 0
    """Which of `lane_lines` each vehicle takes."""

    def history(self, from_ns: int = -ALWAYS_NS, until_ns: int = ALWAYS_NS) -> EffectHistory:
        """The effect's corners from one time up to another. Cutting the time anywhere changes no value."""
        first = int(np.searchsorted(self._cleared_ns, from_ns))
        end = int(np.searchsorted(self._axles.entry_ns, until_ns))
        axles = _Axles._make(column[first:end] for column in self._axles)
        room = 2 * len(axles.loads_kn) * len(self.line.positions_m)
        times_ns, values = np.empty(room, np.int64), np.empty(room)
        work = np.empty((len(axles.loads_kn), 4), np.int64)
        positions_m, ordinates = self._lines
        count = _sweep(axles, positions_m, ordinates, from_ns, until_ns, work, times_ns, values)
        return EffectHistory(times_ns[:count], values[:count])

    def alone(self) -> LoneCrossings:
        """The history that each vehicle would give if it had the bridge to itself."""
        lasts_ns = exits_ns(self.vehicles, self.line.length_m) - self.vehicles.times_ns
        starts_ns = np.cumsum(lasts_ns) - lasts_ns
        times_ns, values = replace(self, vehicles=self.vehicles.at_times(starts_ns)).history()
        return LoneCrossings(values, np.searchsorted(times_ns, starts_ns))

    @cached_property
    def _cleared_ns(self) -> Integers:
        """For each axle, a time just after it and all before it have left the bridge."""
        axles = self._axles
        lasts_ns = (self.line.length_m * axles.ns_per_m).astype(np.int64) + 1000
        return np.maximum.accumulate(axles.entry_ns + lasts_ns)

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        both = [one for line in self.lane_lines or [self.line] for one in (line, line.reversed())]
        return np.array([line.positions_m for line in both]), np.array([line.ordinates for line in both])

    @cached_property
    def _axles(self) -> _Axles:
        vehicles, counts = self.vehicles, self.vehicles.axle_counts
        behind_m = vehicles.spacings_m.copy()
        _accumulate_spacings(behind_m, vehicles.is_front)
        vehicle_ns, ns_per_m = (
            np.repeat(vehicles.times_ns, counts),
            np.repeat(1e9 / vehicles.speeds_m_s, counts),
        )
        axles = _Axles(
            vehicle_ns + np.rint(behind_m * ns_per_m).astype(np.int64),
            vehicle_ns,
            behind_m,
            ns_per_m,
            np.repeat(self.factors, counts) * vehicles.axles_kn,
            np.repeat(2 * self.lanes + self.is_reversed.astype(np.int64), counts),
        )
        order = np.argsort(axles.entry_ns, kind="stable")
        return _Axles._make(column[order] for column in axles)


def in_portions(vehicles: Vehicles, points: int) -> Iterator[Vehicles]:
    """Split the vehicles into portions whose history takes little memory on a line of `points` points."""
    portions = vehicles.fronts // max(_MOST_CORNERS // max(points, 16), 1)
    if len(vehicles) and not portions[-1]:
        yield vehicles
    else:
        for start, end in runs(portions):
            yield vehicles[start:end]


def exits_ns(vehicles: Vehicles, length_m: float) -> Integers:
    """For each vehicle, a time just after its last axle has gone `length_m` along the bridge."""
    lasts_ns = (length_m + vehicles.wheelbases_m) * 1e9 / vehicles.speeds_m_s
    return vehicles.times_ns + lasts_ns.astype(np.int64) + 1000


def collides(vehicles: Vehicles, length_m: float = 0.0) -> Flags:
    """Which vehicles cannot join those before them on a bridge of this length.

    They would enter inside the vehicle ahead in their lane, or put more axles on the bridge than it has room
    for. The work for each corner of a history grows with those axles.
    """
    labels, ways = np.unique(vehicles.ways, return_inverse=True)
    has_lane = ~np.strings.endswith(labels, "/")[ways]  # without one, they may be side by side
    entered_ns = np.where(has_lane, exits_ns(vehicles, 0), vehicles.times_ns + SAME_INSTANT_NS)
    left_ns = exits_ns(vehicles, length_m)
    found, free_ns = np.zeros(len(vehicles), np.bool_), np.full(len(labels), -ALWAYS_NS)
    times = vehicles.times_ns, entered_ns, left_ns
    with np.errstate(divide="ignore", invalid="ignore"):
        axles = np.fmin(vehicles.axle_counts, length_m // np.abs(vehicles.closest_spacings_m) + 1)
    room = _ROOM_AXLES + int(_ROOM_AXLES_PER_M * length_m)
    _mark_collisions(times, np.argsort(left_ns), ways, axles.astype(np.int64), room, free_ns, found)
    return found


def impact_factors(span_m: float, speeds_m_s: Floats) -> Floats:
    """The dynamic factor of real trucks at these speeds (Carneiro 2021, eq. 4.1)."""
    frequency_rad_s = 2 * math.pi * 95.4 / span_m**0.933  # the first natural frequency, from the span
    return np.asarray(1.099 + 1.439 * math.pi * speeds_m_s / (span_m * frequency_rad_s))


_AXLE, _POINT, _PASSED_NS, _DUE_NS = range(4)
"""The columns of the work table: an axle, the next point of its line, and when it meets the last and that."""


@kernel
def _sweep(
    axles: _Axles,
    positions_m: Floats2D,
    ordinates: Floats2D,
    from_ns: int,
    until_ns: int,
    work: Integers2D,
    times_ns: Integers,
    values: Floats,
) -> int:
    """Write the corners, and return their number. Each value is a fresh sum, so no rounding builds up."""
    points, admitted, active, count = positions_m.shape[1], 0, 0, 0
    now_ns = ALWAYS_NS
    while True:
        while admitted < len(axles.loads_kn) and axles.entry_ns[admitted] <= now_ns:
            point, passed_ns, due_ns = 0, 0, axles.entry_ns[admitted]
            while due_ns < from_ns:  # that part of its crossing has been swept
                point, passed_ns = point + 1, due_ns
                due_ns = _passes_ns(axles, admitted, positions_m, point)
            if point < points:
                work[active, _AXLE], work[active, _POINT] = admitted, point
                work[active, _PASSED_NS], work[active, _DUE_NS] = passed_ns, due_ns
                now_ns, active = min(now_ns, due_ns), active + 1
            admitted += 1
        if now_ns >= until_ns:
            return count
        before = after = 0.0
        next_ns, staying = ALWAYS_NS, 0
        for slot in range(active):
            axle, point = work[slot, _AXLE], work[slot, _POINT]
            passed_ns, due_ns = work[slot, _PASSED_NS], work[slot, _DUE_NS]
            line, load_kn = axles.line[axle], axles.loads_kn[axle]
            if due_ns > now_ns:
                if point:
                    low, high = ordinates[line, point - 1], ordinates[line, point]
                    effect = load_kn * (low + (high - low) * ((now_ns - passed_ns) / (due_ns - passed_ns)))
                    before, after = before + effect, after + effect
            else:
                before += load_kn * ordinates[line, point] if point else 0.0
                passed_ns = now_ns
                while due_ns == now_ns:  # twice at a jump
                    point += 1
                    due_ns = _passes_ns(axles, axle, positions_m, point)
                if point == points:
                    continue
                after += load_kn * ordinates[line, point - 1]
            work[staying, _AXLE], work[staying, _POINT] = axle, point
            work[staying, _PASSED_NS], work[staying, _DUE_NS] = passed_ns, due_ns
            staying, next_ns = staying + 1, min(next_ns, due_ns)
        times_ns[count], values[count] = now_ns, before
        count += 1
        if after != before:
            times_ns[count], values[count] = now_ns, after
            count += 1
        now_ns, active = next_ns, staying


@subroutine
def _passes_ns(axles: _Axles, axle: int, positions_m: Floats2D, point: int) -> int:
    """When an axle meets a point of its line. It never meets the one after the last."""
    if point == positions_m.shape[1]:
        return ALWAYS_NS
    ahead_m = positions_m[axles.line[axle], point] + axles.behind_m[axle]
    return int(axles.vehicle_ns[axle] + round(ahead_m * axles.ns_per_m[axle]))


@kernel
def _accumulate_spacings(spacings_m: Floats, is_front: Flags) -> None:
    """Turn each axle's spacing into its distance behind the front axle, in place."""
    for axle in range(len(spacings_m)):
        if not is_front[axle]:
            spacings_m[axle] += spacings_m[axle - 1]


@kernel
def _mark_collisions(
    times: tuple[Integers, Integers, Integers],
    by_leaving: Integers,
    ways: Integers,
    axle_counts: Integers,
    room: int,
    free_ns: Integers,
    found: Flags,
) -> None:
    """The loop of `collides`. A vehicle that is marked takes no room from later ones."""
    (times_ns, entered_ns, left_ns), gone, axles = times, 0, 0
    for vehicle in range(len(times_ns)):
        while left_ns[by_leaving[gone]] <= times_ns[vehicle]:
            axles -= 0 if found[by_leaving[gone]] else axle_counts[by_leaving[gone]]
            gone += 1
        is_inside = times_ns[vehicle] < free_ns[ways[vehicle]]
        found[vehicle] = is_inside or axles + axle_counts[vehicle] > room
        if not found[vehicle]:
            free_ns[ways[vehicle]], axles = entered_ns[vehicle], axles + axle_counts[vehicle]
