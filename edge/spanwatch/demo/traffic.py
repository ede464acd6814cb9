"""Simulated traffic with the statistics of BR-381, km 948 (Carneiro, 2021, chapter 3).

The shares, least and mean weights, axle splits and spacings are measured. The Weibull shapes put each
class's heaviest truck where it was measured in 273 days. Speeds, arrivals and cars are assumed.
"""

import math
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Integers
from spanwatch.base.times import DAY_NS, SECOND_NS
from spanwatch.methods.traffic.vehicles import Texts, Vehicles, in_one_row

TRUCKS_PER_DAY = 3655.0

_RIGHT_LANE_SHARE = 0.83
_SIDE_BY_SIDE_SHARE = 0.0235
_CARS_PER_TRUCK = 0.68 * 13292 / 3631
_OVERHANGS_M = 2.5
_HEADWAY_NS = 2 * SECOND_NS
_MILLISECOND_NS = 10**6


class _VehicleClass(NamedTuple):
    """A class of vehicle: its percentage of the trucks, its gross weight, and its axles."""

    share: float
    least_kn: float
    mean_kn: float
    weibull_shape: float
    axle_shares: tuple[int, ...]
    spacings_m: tuple[float, ...]


_TRUCKS = {
    "2C": _VehicleClass(14.96, 62.0, 100.8, 1.564, (41, 59), (5.6,)),
    "2S1": _VehicleClass(1.89, 69.9, 154.2, 2.053, (29, 33, 38), (3.7, 8.7)),
    "3C": _VehicleClass(23.33, 66.7, 166.7, 2.220, (30, 39, 31), (5.6, 1.3)),
    "2S2": _VehicleClass(13.03, 99.3, 190.9, 1.825, (26, 30, 24, 20), (3.7, 8.9, 1.3)),
    "2I2": _VehicleClass(2.05, 100.1, 196.8, 1.665, (23, 34, 22, 20), (3.6, 7.8, 3.4)),
    "4CD": _VehicleClass(2.68, 96.0, 242.8, 2.570, (22, 20, 33, 26), (2.0, 4.5, 1.3)),
    "2S3": _VehicleClass(9.45, 124.2, 325.1, 2.588, (14, 25, 19, 21, 21), (3.8, 6.7, 1.2, 1.2)),
    "3S2": _VehicleClass(1.98, 128.2, 260.0, 1.882, (21, 21, 16, 23, 19), (3.5, 1.3, 9.3, 1.3)),
    "3S3": _VehicleClass(14.77, 139.8, 414.6, 2.876, (13, 19, 15, 17, 18, 17), (3.6, 1.3, 6.0, 1.3, 1.3)),
    "3I3": _VehicleClass(3.13, 143.1, 448.0, 3.864, (13, 17, 14, 19, 19, 18), (3.6, 1.3, 5.0, 2.6, 2.6)),
    "3D4": _VehicleClass(
        4.50, 183.3, 502.1, 2.771, (12, 16, 14, 15, 15, 14, 15), (3.6, 1.3, 5.5, 1.2, 4.0, 1.2)
    ),
    "3M6": _VehicleClass(
        2.68,
        240.8,
        660.2,
        3.268,
        (9, 12, 12, 11, 12, 11, 11, 11, 11),
        (3.5, 1.4, 6.9, 1.2, 1.2, 5.8, 1.2, 1.2),
    ),
}
_CLASSES = [*_TRUCKS.values(), _VehicleClass(0.0, 8.0, 16.0, 2.0, (55, 45), (2.6,))]  # the last is a car
_CAR = len(_TRUCKS)


def br381(
    start_ns: int,
    length_ns: int,
    trucks_per_day: float,
    rng: np.random.Generator,
    ways: tuple[str, str] = ("/1", "/2"),
    *,
    with_cars: bool = True,
) -> Vehicles:
    """Random vehicles of the BR-381 for a period, in time order.

    Arrivals are Poisson, keep a headway in each lane, and have the measured share of trucks side by side.
    `ways` name the right lane and the left, which may be the same.
    """
    trucks = rng.poisson(trucks_per_day * length_ns / DAY_NS)
    cars = rng.poisson(_CARS_PER_TRUCK * trucks_per_day * length_ns / DAY_NS) if with_cars else 0
    shares = np.array([one.share for one in _TRUCKS.values()])
    kinds = np.append(rng.choice(_CAR, trucks, p=shares / shares.sum()), np.full(cars, _CAR))
    is_left = rng.random(len(kinds)) > np.where(kinds == _CAR, 0.5, _RIGHT_LANE_SHARE)
    is_left &= ways[0] != ways[1]
    times_ns = np.empty(len(kinds), np.int64)
    _draw_arrivals(times_ns, np.flatnonzero(~is_left), length_ns, rng)
    left, right = np.flatnonzero(is_left[:trucks]), np.flatnonzero(~is_left[:trucks])
    _draw_arrivals(times_ns, np.flatnonzero(is_left), length_ns, rng)
    _put_side_by_side(times_ns, is_left, left, right, trucks_per_day, rng)
    times_ns = (start_ns + times_ns) // _MILLISECOND_NS * _MILLISECOND_NS
    return _vehicles(kinds, times_ns, np.array(ways)[is_left.astype(np.int64)], rng).in_time_order()


def _draw_arrivals(times_ns: Integers, lane: Integers, length_ns: int, rng: np.random.Generator) -> None:
    """Fill in `times_ns` at the indices `lane`: uniformly at random, but at least a headway apart."""
    headway_ns = min(_HEADWAY_NS, length_ns // max(len(lane), 1))
    free_ns = np.sort(rng.integers(0, length_ns - len(lane) * headway_ns + 1, len(lane)))
    times_ns[rng.permutation(lane)] = free_ns + headway_ns * np.arange(len(lane))


def _put_side_by_side(
    times_ns: Integers,
    is_left: Flags,
    left: Integers,
    right: Integers,
    per_day: float,
    rng: np.random.Generator,
) -> None:
    """Move left-lane trucks beside right-lane ones. Chance alone gives a quarter of the measured share."""
    by_chance = 0.0059 * per_day / TRUCKS_PER_DAY
    pairs = rng.binomial(len(left) + len(right), max(_SIDE_BY_SIDE_SHARE - by_chance, 0) / 2)
    taken_ns = np.sort(times_ns[is_left])
    partners_ns = rng.permutation(times_ns[right])
    neighbours = np.searchsorted(taken_ns, [partners_ns - _HEADWAY_NS, partners_ns + _HEADWAY_NS])
    partners_ns = partners_ns[neighbours[0] == neighbours[1]][: min(pairs, len(left))]
    times_ns[left[: len(partners_ns)]] = partners_ns + rng.integers(0, SECOND_NS // 10, len(partners_ns))


def _vehicles(kinds: Integers, times_ns: Integers, ways: Texts, rng: np.random.Generator) -> Vehicles:
    most_axles = max(len(one.axle_shares) for one in _CLASSES)
    axles_kn, spacings_m = np.zeros((2, len(kinds), most_axles))
    for kind, one in enumerate(_CLASSES):
        rows, axles = np.flatnonzero(kinds == kind), len(one.axle_shares)
        scale_kn = (one.mean_kn - one.least_kn) / math.gamma(1 + 1 / one.weibull_shape)
        gross_kn = one.least_kn + scale_kn * rng.weibull(one.weibull_shape, len(rows))
        axles_kn[rows, :axles] = np.outer(gross_kn, one.axle_shares) / sum(one.axle_shares)
        spacings_m[rows, : axles - 1] = one.spacings_m
    axles_kn = axles_kn.round(1)
    return Vehicles(
        times_ns,
        ways,
        np.full(len(kinds), ""),
        rng.normal(80, 6, len(kinds)).clip(60, 100).round(1),
        (spacings_m.sum(axis=1) + _OVERHANGS_M).round(1),
        axles_kn.sum(axis=1).round(1),
        *in_one_row((axles_kn > 0).sum(axis=1), axles_kn, spacings_m),
    )
