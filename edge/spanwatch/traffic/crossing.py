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

from spanwatch.numeric import Floats, Integers, kernel, runs
from spanwatch.structure.influence import InfluenceLine
from spanwatch.traffic.vehicles import Flags, Vehicles

ALWAYS_NS = 2**62
IMPACT_SPANS_M = 7.5, 45.0
"""Those on which the impact factor was fitted."""
_MOST_CORNERS = 2**19


class History(NamedTuple):
    times_ns: Integers
    values: Floats


class Alone(NamedTuple):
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
    """Of the vehicles, in their order."""

    vehicle_ns: Integers
    behind_m: Floats
    ns_per_m: Floats
    loads_kn: Floats
    line: Integers
    """Each lane's line is followed by its reverse."""


@dataclass(frozen=True, eq=False)
class Crossing:
    """Vehicles in time order, each at its own constant speed."""

    line: InfluenceLine
    vehicles: Vehicles
    factors: Floats
    """What multiplies each vehicle's axles: its lane's share, and impact."""
    is_reversed: Flags
    lane_lines: Sequence[InfluenceLine] = ()
    """In place of `line`, if its shape differs from lane to lane. All have its length and as many points."""
    lanes: Integers | int = 0
    """Which of those each vehicle takes."""

    def history(self, from_ns: int = -ALWAYS_NS, until_ns: int = ALWAYS_NS) -> History:
        """Its corners from one time up to another. Cutting the time anywhere changes no value."""
        first = int(np.searchsorted(self._cleared_ns, from_ns))
        end = int(np.searchsorted(self.vehicles.times_ns, until_ns))
        axles = _Axles._make(
            column[self._fronts[min(first, end)] : self._fronts[end]] for column in self._axles
        )
        room = 2 * len(axles.loads_kn) * len(self.line.positions_m)
        times_ns, values = np.empty(room, np.int64), np.empty(room)
        work = np.empty((len(axles.loads_kn), 4), np.int64)
        positions_m, ordinates = self._lines
        count = _sweep(axles, positions_m, ordinates, from_ns, until_ns, work, times_ns, values)
        return History(times_ns[:count], values[:count])

    def alone(self) -> Alone:
        lasts_ns = exits_ns(self.vehicles, self.line.length_m) - self.vehicles.times_ns
        starts_ns = np.cumsum(lasts_ns) - lasts_ns
        times_ns, values = replace(self, vehicles=self.vehicles.at_times(starts_ns)).history()
        return Alone(values, np.searchsorted(times_ns, starts_ns))

    @cached_property
    def _fronts(self) -> Integers:
        return np.append(self.vehicles.fronts, len(self.vehicles.axles_kn))

    @cached_property
    def _cleared_ns(self) -> Integers:
        """When each vehicle and all before it have left."""
        return np.maximum.accumulate(exits_ns(self.vehicles, self.line.length_m))

    @cached_property
    def _lines(self) -> tuple[Floats, Floats]:
        both = [one for line in self.lane_lines or [self.line] for one in (line, line.reversed())]
        return np.array([line.positions_m for line in both]), np.array([line.ordinates for line in both])

    @cached_property
    def _axles(self) -> _Axles:
        vehicles, counts = self.vehicles, self.vehicles.axle_counts
        behind_m = vehicles.spacings_m.copy()
        _add_up(behind_m, vehicles.is_front)
        return _Axles(
            np.repeat(vehicles.times_ns, counts),
            behind_m,
            np.repeat(1e9 / vehicles.speeds_m_s, counts),
            np.repeat(self.factors, counts) * vehicles.axles_kn,
            np.repeat(2 * self.lanes + self.is_reversed.astype(np.int64), counts),
        )


def in_portions(vehicles: Vehicles, points: int) -> Iterator[Vehicles]:
    """So few at a time that their history, on a line of so many points, takes little memory."""
    portions = vehicles.fronts // max(_MOST_CORNERS // max(points, 16), 1)
    if len(vehicles) and not portions[-1]:
        yield vehicles
    else:
        for start, end in runs(portions):
            yield vehicles[start:end]


def exits_ns(vehicles: Vehicles, length_m: float) -> Integers:
    """Just after each vehicle's last axle has gone so far."""
    lasts_ns = (length_m + vehicles.wheelbases_m) * 1e9 / vehicles.speeds_m_s
    return vehicles.times_ns + lasts_ns.astype(np.int64) + 1000


def collides(vehicles: Vehicles) -> Flags:
    """Those that would enter inside the vehicle ahead in their lane, so their times are too coarse."""
    labels, ways = np.unique(vehicles.ways, return_inverse=True)
    found = np.zeros(len(vehicles), np.bool_)
    has_lane = ~np.strings.endswith(labels, "/")[ways]  # without one, they may be side by side
    entered_ns = np.where(has_lane, exits_ns(vehicles, 0), vehicles.times_ns + 1)
    _mark_collisions(vehicles.times_ns, entered_ns, ways, np.full(len(labels), -ALWAYS_NS), found)
    return found


def impact_factors(span_m: float, speeds_m_s: Floats) -> Floats:
    """For real trucks (Carneiro, 2021, eq. 4.1)."""
    frequency_rad_s = 2 * math.pi * 95.4 / span_m**0.933
    return np.asarray(1.099 + 1.439 * math.pi * speeds_m_s / (span_m * frequency_rad_s))


_AXLE, _POINT, _PASSED_NS, _DUE_NS = range(4)
"""The columns of the work table: an axle, the next point of its line, and when it meets the last and that."""


@kernel
def _sweep(
    axles: _Axles,
    positions_m: Floats,
    ordinates: Floats,
    from_ns: int,
    until_ns: int,
    work: Integers,
    times_ns: Integers,
    values: Floats,
) -> int:
    """Write the corners, and return their number. Each value is a fresh sum, so no rounding builds up."""
    points, admitted, active, count = positions_m.shape[1], 0, 0, 0
    now_ns = ALWAYS_NS
    while True:
        while admitted < len(axles.loads_kn) and axles.vehicle_ns[admitted] <= now_ns:
            work[active, _AXLE], work[active, _POINT] = admitted, 0
            work[active, _DUE_NS] = _passes_ns(axles, admitted, 0.0)
            now_ns = min(now_ns, work[active, _DUE_NS])
            admitted, active = admitted + 1, active + 1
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
                    due_ns = (
                        _passes_ns(axles, axle, positions_m[line, point]) if point < points else ALWAYS_NS
                    )
                if point == points:
                    continue
                after += load_kn * ordinates[line, point - 1]
            work[staying, _AXLE], work[staying, _POINT] = axle, point
            work[staying, _PASSED_NS], work[staying, _DUE_NS] = passed_ns, due_ns
            staying, next_ns = staying + 1, min(next_ns, due_ns)
        if now_ns >= from_ns:
            times_ns[count], values[count] = now_ns, before
            count += 1
            if after != before:
                times_ns[count], values[count] = now_ns, after
                count += 1
        now_ns, active = next_ns, staying


@kernel
def _passes_ns(axles: _Axles, axle: int, position_m: float) -> int:
    return int(axles.vehicle_ns[axle] + round((position_m + axles.behind_m[axle]) * axles.ns_per_m[axle]))


@kernel
def _add_up(spacings_m: Floats, is_front: Flags) -> None:
    for axle in range(len(spacings_m)):
        if not is_front[axle]:
            spacings_m[axle] += spacings_m[axle - 1]


@kernel
def _mark_collisions(
    times_ns: Integers, entered_ns: Integers, ways: Integers, free_ns: Integers, found: Flags
) -> None:
    for vehicle in range(len(times_ns)):
        found[vehicle] = times_ns[vehicle] < free_ns[ways[vehicle]]
        if not found[vehicle]:
            free_ns[ways[vehicle]] = entered_ns[vehicle]
