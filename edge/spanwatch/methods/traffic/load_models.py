"""The effects of the codes' load models on a member, against which measured traffic is set."""

from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.codes import aashto_lrfd, en1991_2_2003
from spanwatch.methods.codes.nbr7188_2013 import (
    LANE_M,
    TB450_AXLES_KN,
    TB450_DISTRIBUTED_KN_M2,
    TB450_LENGTH_M,
    TB450_SPACINGS_M,
    TB450_WHEEL_WIDTH_M,
    TB450_WIDTH_M,
)
from spanwatch.methods.structure.deck import TRACK_M, Sharing, under_truck
from spanwatch.methods.structure.influence import InfluenceLine
from spanwatch.methods.traffic.crossing import Crossing
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

FATIGUE_TRUCKS = {
    "aashto": Vehicle(0, aashto_lrfd.FATIGUE_TRUCK_AXLES_KN, aashto_lrfd.FATIGUE_TRUCK_SPACINGS_M),
    "flm3": Vehicle(0, en1991_2_2003.FLM3_AXLES_KN, en1991_2_2003.FLM3_SPACINGS_M),
    # The axles of Carneiro's 3S3-500 are not at hand. This is BR-381's mean 3S3, scaled to 500 kN.
    "3s3-500-stand-in": Vehicle(
        0, [share * 500 / 99 for share in (13, 19, 15, 17, 18, 17)], (3.6, 1.3, 6, 1.3, 1.3)
    ),
}

_STEPS = 2000  # in the search for the worst place, across the roadway and along the span


class _Side(NamedTuple):
    """The part of the roadway on which a load gives the member a share of one sign. All figures are sizes."""

    wheels: float = 0.0
    """The share of the TB-450 vehicle."""
    around_m: float = 0.0
    """The width of roadway whose distributed load the member would carry whole."""
    under_m: float = 0.0
    """The part of `around_m` that the vehicle covers."""


class Placing(NamedTuple):
    """A member's share of the load models, each in its worst place across the roadway."""

    roadway_m: float
    truck: float
    """The share of a truck that is centred in a lane of 3.5 m."""
    loading: _Side
    lifting: _Side
    """Where a load presses the member down, and where it lifts it."""


def whole_width(roadway_m: float, share: float = 1.0) -> Placing:
    """The placing for a member that takes the same share of a load anywhere. A box girder takes all."""
    side = _Side(share, share * roadway_m, share * min(TB450_WIDTH_M, roadway_m))
    return Placing(roadway_m, share, side, _Side())


def in_lanes(shares: Floats) -> Placing:
    """The placing for a member of which only the lanes' shares are known. It leaves out the shoulders."""

    def side(sign: int) -> _Side:
        own = np.maximum(sign * shares, 0)
        return _Side(float(own.max()), LANE_M * float(own.sum()), TB450_WIDTH_M * float(own.max()))

    return Placing(LANE_M * len(shares), float(np.abs(shares).max()), side(1), side(-1))


def across(sharing: Sharing, roadway_m: float) -> Placing:
    """The placing for a girder whose share is known at every offset. TB-450's wheels may touch the kerb."""
    offsets_m = roadway_m * ((np.arange(_STEPS) + 0.5) / _STEPS - 0.5)

    def worst(width_m: float, sign: int) -> tuple[float, float]:
        centres_m = max(roadway_m - width_m, 0) / 2 * np.linspace(-1, 1, _STEPS + 1)
        shares = sign * under_truck(sharing.share, centres_m)
        return max(float(shares.max()), 0), float(centres_m[shares.argmax()])

    def side(sign: int) -> _Side:
        widths_m = np.maximum(sign * sharing.share(offsets_m), 0) * roadway_m / _STEPS
        wheels, centre_m = worst(TRACK_M + TB450_WHEEL_WIDTH_M, sign)
        under_m = widths_m[np.abs(offsets_m - centre_m) < TB450_WIDTH_M / 2].sum()
        return _Side(wheels, float(widths_m.sum()), float(under_m))

    return Placing(roadway_m, worst(LANE_M, 1)[0], side(1), side(-1))


def truck_effect(line: InfluenceLine, truck: Vehicle) -> float:
    """The size of a truck's largest static effect, whichever way it drives."""
    return float(
        Crossing(line, Vehicles.of([truck, truck]), np.ones(2), np.array([False, True])).alone().peaks.max()
    )


def tb450_effects(line: InfluenceLine, placing: Placing) -> tuple[float, float]:
    """The sizes of TB-450's larger extreme effect and of the opposite one, static and without factors."""
    edges_m = np.union1d(np.linspace(0, line.length_m, _STEPS), line.positions_m)
    axles_m = np.array([-1.0, 0.0, 1.0]) * TB450_SPACINGS_M[0]
    # An extreme may need an axle right beside a jump.
    on_points_m = (line.positions_m[:, None] + axles_m).ravel()
    centres_m = np.concatenate([edges_m, on_points_m - 1e-9, on_points_m + 1e-9])

    def of_side(side: _Side, sign: int) -> tuple[float, float]:
        """The vehicle's effect, and that of the load around it."""
        adverse = np.maximum(sign * line.at((edges_m[1:] + edges_m[:-1]) / 2), 0) * np.diff(edges_m)
        area = np.append(0, np.cumsum(adverse))
        front, rear = (np.interp(centres_m + end * TB450_LENGTH_M / 2, edges_m, area) for end in (1, -1))
        wheels = side.wheels * sign * line.at(centres_m[:, None] + axles_m) @ TB450_AXLES_KN
        vehicle = np.max(wheels - TB450_DISTRIBUTED_KN_M2 * side.under_m * (front - rear), initial=0)
        return float(vehicle), float(TB450_DISTRIBUTED_KN_M2 * side.around_m * area[-1])

    effects = []
    for sign in (1, -1):
        vehicles, around = zip(of_side(placing.loading, sign), of_side(placing.lifting, -sign), strict=True)
        effects.append(max(vehicles) + sum(around))
    return max(effects), min(effects)
