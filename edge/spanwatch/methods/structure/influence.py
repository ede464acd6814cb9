"""Influence lines: the effect at one section of 1 kN at each place along the bridge."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from spanwatch.base.arrays import Floats

LONGEST_M = 5000.0
MOST_POINTS = 5000

_TOLERANCE = 1e-4
"""How closely straight lines must pass a point for it to be left out, as a share of the largest ordinate."""
_POINTS_PER_SPAN = 401


@dataclass(frozen=True, eq=False)
class InfluenceLine:
    """An influence line that is straight between its points, and zero off the bridge.

    Two points at one position are a jump.
    """

    positions_m: Floats
    """The places along the bridge, rising from 0."""
    ordinates: Floats

    @classmethod
    def through(cls, positions_m: Floats, ordinates: Floats) -> "InfluenceLine":
        """The line through these points, less those that hardly change it: each costs time per axle."""
        kept = _significant_points(positions_m, ordinates)
        return cls(positions_m[kept] - positions_m[0], ordinates[kept])

    @property
    def length_m(self) -> float:
        return float(self.positions_m[-1])

    @property
    def peak(self) -> float:
        """The ordinate that is largest in size."""
        return float(max(self.ordinates, key=abs))

    @cached_property
    def centre_m(self) -> float:
        """The position of the centroid of the area between the line and zero."""
        areas = np.diff(self.positions_m) * (np.abs(self.ordinates[:-1]) + np.abs(self.ordinates[1:]))
        return float(np.average(self.positions_m[:-1] + self.positions_m[1:], weights=areas) / 2)

    @property
    def is_symmetric(self) -> bool:
        """Whether traffic from either end meets the same line, to within 1 % of its peak."""
        middles_m = (self.positions_m[:-1] + self.positions_m[1:]) / 2
        return bool(np.abs(self.at(middles_m) - self.reversed().at(middles_m)).max() <= 0.01 * abs(self.peak))

    def at(self, positions_m: Floats) -> Floats:
        return np.interp(positions_m, self.positions_m, self.ordinates, left=0, right=0)

    def reversed(self) -> "InfluenceLine":
        """The line as traffic from the far end meets it."""
        return InfluenceLine(self.length_m - self.positions_m[::-1], self.ordinates[::-1].copy())


def beam_line(kind: Literal["moment", "shear"], spans_m: Sequence[float], at_m: float) -> InfluenceLine:
    """The influence line at `at_m` in a simple or continuous beam of constant stiffness.

    Sagging is positive, as is the shear beside the first support. A section on a support lies just past
    it, except at the far end.
    """
    supports_m = np.round(np.cumsum([0.0, *spans_m]), 9)
    span = min(int(np.searchsorted(supports_m, at_m, "right")), len(spans_m)) - 1
    start_m, length_m = supports_m[span], spans_m[span]
    grid_m = np.linspace(supports_m[:-1], supports_m[1:], _POINTS_PER_SPAN).ravel()
    before_m = np.unique(np.append(grid_m[grid_m < at_m], at_m))
    loads_m = np.append(before_m, np.unique(np.append(grid_m[grid_m > at_m], at_m)))
    is_before = np.arange(len(loads_m)) < len(before_m)

    left, right = _support_moments(supports_m, loads_m)[span : span + 2]
    load, section = (loads_m - start_m) / length_m, (at_m - start_m) / length_m
    is_on_span = (load >= 0) & (load <= 1)
    if kind == "moment":
        simple = length_m * np.where(is_before, load * (1 - section), section * (1 - load))
        return InfluenceLine.through(loads_m, is_on_span * simple + left * (1 - section) + right * section)
    simple = np.where(is_before, -load, 1 - load)
    return InfluenceLine.through(loads_m, is_on_span * simple + (right - left) / length_m)


def _support_moments(supports_m: Floats, loads_m: Floats) -> Floats:
    """The moment at each support (rows) under a unit load at each place (columns).

    It solves Clapeyron's three-moment equation.
    """
    spans_m = np.diff(supports_m)
    near_m = np.clip(loads_m - supports_m[:-1, None], 0, spans_m[:, None])
    far_m = spans_m[:, None] - near_m
    at_far_end = near_m * far_m * (spans_m[:, None] + near_m) / spans_m[:, None]
    at_near_end = near_m * far_m * (spans_m[:, None] + far_m) / spans_m[:, None]
    moments = np.zeros((len(supports_m), len(loads_m)))
    if len(spans_m) > 1:
        between = np.diag(spans_m[1:-1], 1)
        flexibility = np.diag(2 * (spans_m[:-1] + spans_m[1:])) + between + between.T
        moments[1:-1] = np.linalg.solve(flexibility, -at_far_end[:-1] - at_near_end[1:])
    return moments


def _significant_points(positions_m: Floats, ordinates: Floats) -> list[int]:
    """The indices of the points to keep, by Douglas and Peucker (1973) on the error of the ordinate."""
    jumps = np.flatnonzero(np.diff(positions_m) == 0).tolist()
    kept = sorted({0, len(positions_m) - 1, *jumps, *(jump + 1 for jump in jumps)})
    stretches, tolerance = list(pairwise(kept)), _TOLERANCE * np.abs(ordinates).max()
    while stretches:
        first, last = stretches.pop()
        if last - first > 1:
            chord = np.interp(positions_m[first:last], positions_m[[first, last]], ordinates[[first, last]])
            errors = np.abs(ordinates[first:last] - chord)
            if errors.max() > tolerance:
                kept.append(worst := first + int(errors.argmax()))
                stretches += [(first, worst), (worst, last)]
    return sorted(kept)
