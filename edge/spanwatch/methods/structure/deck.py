"""How a deck shares a load among its girders. Offsets are across the deck."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats

TRACK_M = 2.0
"""The distance between a truck's wheel lines."""

_E_OVER_G = 2.4  # of concrete, whose Poisson's ratio is 0.2

# Saint-Venant's coefficient of a rectangle, by its short side over its long one.
_SIDE_RATIOS = (0, 1 / 10, 1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 1 / 1.5, 1)
_TORSION_COEFFICIENTS = (0.333, 0.313, 0.307, 0.299, 0.281, 0.263, 0.229, 0.196, 0.141)


@dataclass(frozen=True)
class Sharing:
    """What one girder takes of a unit load at each offset: a share, and by Fauchart a torque in metres."""

    share: Callable[[Floats], Floats]
    torque_m: Callable[[Floats], Floats] | None = None


class Torques(NamedTuple):
    """A girder's torque under a truck, over the shear that the truck gives it in the worst lane."""

    worst_lane_m: float
    """The ratio with the truck in the worst lane."""
    any_lane_m: float
    """The largest ratio with the truck in any lane."""


def under_truck(line: Callable[[Floats], Floats], centres_m: Floats) -> Floats:
    """The mean of a transverse influence line under the two wheel lines of a truck at each offset."""
    return (line(centres_m - TRACK_M / 2) + line(centres_m + TRACK_M / 2)) / 2


def courbon(girders_m: Floats, inertias_m4: Floats, girder: int) -> Sharing:
    """A girder's share by Engesser-Courbon: a straight cross-section, and no resistance to torsion."""
    centroid_m = np.average(girders_m, weights=inertias_m4)
    arms_m = girders_m - centroid_m
    tilt = arms_m[girder] / np.sum(inertias_m4 * arms_m**2)
    return Sharing(lambda at_m: inertias_m4[girder] * (1 / inertias_m4.sum() + (at_m - centroid_m) * tilt))


def fauchart(
    girders_m: Floats,
    inertias_m4: Floats,
    girder: int,
    *,
    span_m: float,
    torsion_m4: float,
    slab_m: float,
    top_flange_m: float,
) -> Sharing:
    """A girder's share and torque by Fauchart (1972): a metre of slab on two springs for each girder.

    One spring is vertical, and the other rotational.

    The modulus cancels, with G = E / 2.4. Over a top flange the strip is deeper by a twelfth of its width.
    """
    edges_m = [girders_m[:-1] + top_flange_m / 2, girders_m[1:] - top_flange_m / 2]
    nodes_m = np.unique(np.round(np.concatenate([girders_m, *edges_m]), 3))
    stiffness = np.zeros((2 * len(nodes_m), 2 * len(nodes_m)))
    for node, (start_m, end_m) in enumerate(pairwise(nodes_m)):
        is_on_flange = np.abs(girders_m - (start_m + end_m) / 2).min() < top_flange_m / 2
        depth_m = slab_m + is_on_flange * top_flange_m / 12
        ends = slice(2 * node, 2 * node + 4)
        stiffness[ends, ends] += depth_m**3 / 12 * _bending_stiffness(end_m - start_m)
    vertical = (math.pi / span_m) ** 4 * inertias_m4
    rotational = (math.pi / span_m) ** 2 * torsion_m4 / _E_OVER_G
    springs = 2 * np.searchsorted(nodes_m, np.round(girders_m, 3))
    stiffness[springs, springs] += vertical
    stiffness[springs + 1, springs + 1] += rotational
    # Maxwell: the strip's deflection under a spring's own unit action is that spring's influence line.
    shapes = np.linalg.inv(stiffness)
    return Sharing(
        _deflection(nodes_m, vertical[girder] * shapes[springs[girder]]),
        _deflection(nodes_m, rotational * shapes[springs[girder] + 1]),
    )


def torsion_constant_m4(rectangles_m: Sequence[Sequence[float]]) -> float:
    """Saint-Venant's torsion constant: the sum of a coefficient times b³·d, where b is the short side."""
    short_m, long_m = np.sort(rectangles_m, axis=1).T
    coefficients = np.interp(short_m / long_m, _SIDE_RATIOS, _TORSION_COEFFICIENTS)
    return float(np.sum(coefficients * short_m**3 * long_m))


def _bending_stiffness(length_m: float) -> Floats:
    """The stiffness matrix of a beam element with EI = 1, for the deflection and slope at each end."""
    scale = np.array([1, length_m, 1, length_m])
    pattern = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    return np.array(pattern * np.outer(scale, scale) / length_m**3)


def _deflection(nodes_m: Floats, shape: Floats) -> Callable[[Floats], Floats]:
    """The strip's deflection at any offset: Hermite's cubics between the nodes, and straight overhangs."""
    sags, slopes = shape[::2], shape[1::2]

    def at(offsets_m: Floats) -> Floats:
        inside_m = np.clip(offsets_m, nodes_m[0], nodes_m[-1])
        left = np.minimum(np.searchsorted(nodes_m, inside_m, "right"), len(nodes_m) - 1) - 1
        length_m = nodes_m[left + 1] - nodes_m[left]
        t = (inside_m - nodes_m[left]) / length_m
        from_left = (1 - t) ** 2 * ((1 + 2 * t) * sags[left] + t * length_m * slopes[left])
        from_right = t**2 * ((3 - 2 * t) * sags[left + 1] + (t - 1) * length_m * slopes[left + 1])
        overhang = (offsets_m - inside_m) * np.where(offsets_m < nodes_m[0], slopes[0], slopes[-1])
        return np.array(from_left + from_right + overhang)

    return at
