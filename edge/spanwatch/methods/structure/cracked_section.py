"""Stresses at a crack in an elastic section whose concrete carries no tension there.

Plane sections stay plane. Units are MN, m and MPa. Tension is positive, and the top is the compressed face.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats, Floats2D, Values
from spanwatch.base.kernels import kernel

_MOST_PASSES = 60
_TOLERANCE = 1e-7  # of the section's height, for the neutral axis


class Plane(NamedTuple):
    """The linear stress that concrete would have over the depth, if it took tension."""

    top_mpa: Floats
    mpa_per_m: Floats

    def at(self, depth_m: Values) -> Floats:
        return np.asarray(self.top_mpa + self.mpa_per_m * depth_m)


class CrackedSection:
    """A cracked section, or one for each sample. Cracks open only from the face that is in tension."""

    def __init__(
        self,
        rectangles_m: Sequence[tuple[Values, Values]],
        layers: Sequence[tuple[Values, Values, Values]],
        prestress_mn: Values = 0.0,
        prestress_depth_m: Values = 0.0,
    ) -> None:
        """Stack rectangles, as width and height, from the top.

        A layer of steel is its area, depth and modular ratio.
        """
        figures = [
            prestress_mn,
            prestress_depth_m,
            *(one for part in (*rectangles_m, *layers) for one in part),
        ]
        columns = np.broadcast_arrays(*figures)
        self._shape = columns[0].shape
        table = np.array(columns, np.float64).reshape(len(figures), -1).T
        prestress, rectangles, steel = np.split(table, [2, 2 + 2 * len(rectangles_m)], axis=1)
        self._tables = rectangles.copy(), steel.copy(), prestress.copy()

    def plane(self, moments_mnm: Values) -> Plane:
        """The plane of stress under the prestress and each of these moments."""
        shape = np.broadcast_shapes(self._shape, np.shape(moments_mnm))
        samples = len(self._tables[0])
        moments = np.array(np.broadcast_to(moments_mnm, shape), np.float64, order="C").reshape(samples, -1)
        tops, slopes = np.empty_like(moments), np.empty_like(moments)
        _solve(*self._tables, moments, tops, slopes)
        return Plane(tops.reshape(shape), slopes.reshape(shape))


@kernel
def _solve(
    rectangles: Floats2D,
    layers: Floats2D,
    prestress: Floats2D,
    moments_mnm: Floats2D,
    tops: Floats2D,
    slopes: Floats2D,
) -> None:
    """Find each plane of stress.

    Each pass solves the section without the concrete that the last found in tension.
    """
    for row in range(len(moments_mnm)):
        force_mn, height_m = prestress[row, 0], 0.0
        for i in range(1, rectangles.shape[1], 2):
            height_m += rectangles[row, i]
        for column in range(moments_mnm.shape[1]):
            about_top_mnm, axis_m = moments_mnm[row, column] - force_mn * prestress[row, 1], height_m
            for _ in range(_MOST_PASSES):
                area = first = second = end_m = 0.0  # and its moments about the compressed face
                for i in range(0, rectangles.shape[1], 2):
                    start_m, end_m = end_m, min(end_m + rectangles[row, i + 1], axis_m)
                    part = rectangles[row, i] * (end_m - start_m)
                    area += part
                    first += part * (start_m + end_m) / 2
                    second += part * (start_m**2 + start_m * end_m + end_m**2) / 3
                for i in range(0, layers.shape[1], 3):
                    depth_m = layers[row, i + 1]
                    part = layers[row, i] * (
                        layers[row, i + 2] - (depth_m < axis_m)
                    )  # less what it displaces
                    area += part
                    first += part * depth_m
                    second += part * depth_m**2
                slope = (about_top_mnm * area + force_mn * first) / (second * area - first**2)
                top = -(force_mn + slope * first) / area
                last_m, axis_m = axis_m, min(-top / slope, height_m) if slope > 0 else height_m
                if abs(axis_m - last_m) < _TOLERANCE * height_m:
                    break
            tops[row, column], slopes[row, column] = top, slope
