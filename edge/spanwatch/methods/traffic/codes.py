"""The codes' load models and limits, against which measured traffic is set.

The values come from secondary sources, not from the standards' own text.
"""

from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.structure.concrete import Girder, Steel
from spanwatch.methods.structure.deck import TRACK_M, Sharing, under_truck
from spanwatch.methods.structure.influence import InfluenceLine
from spanwatch.methods.traffic.crossing import Crossing
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

FATIGUE_TRUCKS = {
    "aashto": Vehicle(0, (35, 145, 145), (4.3, 9.0)),
    "flm3": Vehicle(0, (120, 120, 120, 120), (1.2, 6.0, 1.2)),  # EN 1991-2
    # The axles of Carneiro's 3S3-500 are not at hand. This is BR-381's mean 3S3, scaled to 500 kN.
    "3s3-500-stand-in": Vehicle(
        0, [share * 500 / 99 for share in (13, 19, 15, 17, 18, 17)], (3.6, 1.3, 6, 1.3, 1.3)
    ),
}

LANE_M = 3.5
_TB450 = Vehicle(0, (150, 150, 150), (1.5, 1.5))
_FOOTPRINT_M = 3.0, 6.0  # across and along
_AROUND_KN_M2 = 5.0
_STEPS = 2000

# NBR 6118:2014: the strength at two million cycles.
_BAR_DIAMETERS_MM = 16, 20, 22, 25, 32, 40
_STRAIGHT_BARS_MPA = 190, 185, 180, 175, 165, 150
_BENT_BARS_MPA = 105, 105, 100, 95, 90, 85
_STIRRUPS_MPA = 85.0
_CURVED_TENDONS_MPA = 110.0


class UpperQuantile:
    """The 99.99 % value of a stream, at plotting positions i / (n + 1). It keeps only the top."""

    LEAST_COUNT = 9999
    """With fewer, the value is the largest."""

    def __init__(self, most_values: int) -> None:
        self._kept = most_values // self.LEAST_COUNT + 2
        self._top = np.empty(0)
        self._count = 0

    def add(self, values: Floats) -> None:
        self._top = np.sort(np.append(self._top, values))[-self._kept :]
        self._count += len(values)

    @property
    def largest(self) -> float | None:
        return float(self._top[-1]) if self._count else None

    @property
    def value(self) -> float | None:
        ranks = self._count + 1 + np.arange(-len(self._top), 0)
        return float(np.interp(0.9999 * (self._count + 1), ranks, self._top)) if self._count else None


class _Side(NamedTuple):
    """Of the roadway, the part where a load has one sign of share. All figures are sizes."""

    wheels: float = 0.0
    """The share of the TB-450 vehicle."""
    around_m: float = 0.0
    """The width of roadway whose distributed load the member would carry whole."""
    under_m: float = 0.0
    """The part of that which the vehicle covers."""


class Placing(NamedTuple):
    """A member's share of the load models, each in its worst place across the roadway."""

    roadway_m: float
    truck: float
    """Centred in a lane of 3.5 m."""
    loading: _Side
    lifting: _Side


def whole_width(roadway_m: float, share: float = 1.0) -> Placing:
    """A member that takes one share of a load wherever it stands. A box girder takes all."""
    side = _Side(share, share * roadway_m, share * min(_FOOTPRINT_M[0], roadway_m))
    return Placing(roadway_m, share, side, _Side())


def in_lanes(shares: Floats) -> Placing:
    """Where only the lanes' shares are known. It leaves out the shoulders."""

    def side(sign: int) -> _Side:
        own = np.maximum(sign * shares, 0)
        return _Side(float(own.max()), LANE_M * float(own.sum()), _FOOTPRINT_M[0] * float(own.max()))

    return Placing(LANE_M * len(shares), float(np.abs(shares).max()), side(1), side(-1))


def across(sharing: Sharing, roadway_m: float) -> Placing:
    """The TB-450's wheels may touch the kerb, and they are 0.5 m wide."""
    offsets_m = roadway_m * ((np.arange(_STEPS) + 0.5) / _STEPS - 0.5)

    def worst(width_m: float, sign: int) -> tuple[float, float]:
        centres_m = max(roadway_m - width_m, 0) / 2 * np.linspace(-1, 1, _STEPS + 1)
        shares = sign * under_truck(sharing.share, centres_m)
        return max(float(shares.max()), 0), float(centres_m[shares.argmax()])

    def side(sign: int) -> _Side:
        widths_m = np.maximum(sign * sharing.share(offsets_m), 0) * roadway_m / _STEPS
        wheels, centre_m = worst(TRACK_M + 0.5, sign)
        under_m = widths_m[np.abs(offsets_m - centre_m) < _FOOTPRINT_M[0] / 2].sum()
        return _Side(wheels, float(widths_m.sum()), float(under_m))

    return Placing(roadway_m, worst(LANE_M, 1)[0], side(1), side(-1))


def truck_effect(line: InfluenceLine, truck: Vehicle) -> float:
    """The largest static effect in size, whichever way it drives."""
    return float(
        Crossing(line, Vehicles.of([truck, truck]), np.ones(2), np.array([False, True])).alone().peaks.max()
    )


def tb450_effects(line: InfluenceLine, placing: Placing) -> tuple[float, float]:
    """NBR 7188:2013, static and without factors: the sizes of the larger extreme, and of the opposite one."""
    edges_m = np.union1d(np.linspace(0, line.length_m, _STEPS), line.positions_m)
    axles_m = np.array([-1.0, 0.0, 1.0]) * _TB450.spacings_m[0]
    # An extreme may need an axle right beside a jump.
    on_points_m = (line.positions_m[:, None] + axles_m).ravel()
    centres_m = np.concatenate([edges_m, on_points_m - 1e-9, on_points_m + 1e-9])

    def of_side(side: _Side, sign: int) -> tuple[float, float]:
        """The vehicle's effect, and that of the load around it."""
        adverse = np.maximum(sign * line.at((edges_m[1:] + edges_m[:-1]) / 2), 0) * np.diff(edges_m)
        area = np.append(0, np.cumsum(adverse))
        front, rear = (np.interp(centres_m + end * _FOOTPRINT_M[1] / 2, edges_m, area) for end in (1, -1))
        wheels = side.wheels * sign * line.at(centres_m[:, None] + axles_m) @ _TB450.axles_kn
        vehicle = np.max(wheels - _AROUND_KN_M2 * side.under_m * (front - rear), initial=0)
        return float(vehicle), float(_AROUND_KN_M2 * side.around_m * area[-1])

    effects = []
    for sign in (1, -1):
        vehicles, around = zip(of_side(placing.loading, sign), of_side(placing.lifting, -sign), strict=True)
        effects.append(max(vehicles) + sum(around))
    return max(effects), min(effects)


def impact_civ(span_m: float) -> float:
    """NBR 7188:2013. For continuous spans, give their mean."""
    return min(1 + 1.06 * 20 / (span_m + 50), 1.35)


def lanes_cnf(roadway_m: float) -> float:
    """NBR 7188:2013."""
    return max(1 - 0.05 * (max(roadway_m // LANE_M, 1) - 2), 0.9)


def frequent_psi(span_m: float) -> float:
    """For girders, by NBR 6118 and NBR 8681. From 200 to 300 m it keeps the higher value."""
    return 0.5 if span_m <= 100 else 0.4 if span_m <= 300 else 0.3


def nbr_6118_limit_mpa(girder: Girder, steel: Steel, *, is_bent: bool) -> float:
    if steel != "bars":
        return _STIRRUPS_MPA if steel == "stirrups" else _CURVED_TENDONS_MPA
    limits_mpa = _BENT_BARS_MPA if is_bent else _STRAIGHT_BARS_MPA
    return float(np.interp(1000 * girder.bars.diameter_m, _BAR_DIAMETERS_MM, limits_mpa))


def nbr_6118_range_mpa(girder: Girder, steel: Steel, live: tuple[float, float], largest_knm: float) -> float:
    """Between the two extremes of the frequent live load, which are sizes in kN·m or kN."""
    adverse, opposite = live[0] / 1000, live[1] / 1000
    if steel == "stirrups":
        concrete_mn = girder.concrete_shear_mn(adverse, largest_knm / 1000, girder.decompression_mnm)
        return float(girder.stirrups_mpa(-opposite, adverse, concrete_mn))
    range_mpa = girder.cracked_stress_mpa(steel, adverse) - girder.cracked_stress_mpa(steel, -opposite)
    return float(abs(range_mpa) * girder.bond_factor)
