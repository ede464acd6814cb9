"""An elastic beam whose stiffness and load vary from cell to cell (Euler-Bernoulli, by virtual work)."""

import math

import numpy as np

from spanwatch.base.arrays import Floats


def cell_midpoints(span: float, cells: int) -> Floats:
    return (np.arange(cells) + 0.5) * span / cells


class ElasticBeam:
    """A simply supported or clamped beam of equal cells, in any consistent units."""

    def __init__(self, span: float, cells: int, *, clamped: bool) -> None:
        # Two Gauss points in each half of a cell are exact, as the integrands are cubics there.
        halves, reach = cell_midpoints(span, 2 * cells), span / (4 * cells * math.sqrt(3))
        x = np.add.outer(halves, [-reach, reach]).reshape(-1, 1)
        cell, middles = span / cells, cell_midpoints(span, cells)
        passed = np.clip(x - (middles - cell / 2), 0, cell)
        moments = cell * (1 - middles / span) * x - passed * (x - (middles - cell / 2) - passed / 2)
        self._cells, self._clamped = cells, clamped
        self._moments_per_load: Floats = moments
        self._virtual = np.hstack([np.minimum(x, span - x) / 2, 1 - x / span, x / span]).T
        self._weight = cell / 4

    def midspan_deflection(self, stiffness: Floats, load: Floats) -> Floats:
        """Each sample's deflection, from EI and the load per length by cell and sample.

        Without stiffness it is infinite.
        """
        shape = np.broadcast_shapes(np.shape(stiffness), np.shape(load), (self._cells, 1))
        stiffness, load = np.broadcast_to(stiffness, shape), np.broadcast_to(load, shape)
        flexibility = np.repeat(self._weight / stiffness, 4, axis=0)
        sag, left, right = self._virtual @ (self._moments_per_load @ load * flexibility)
        if self._clamped:  # the end moments that undo the rotations
            m, a, b = self._virtual
            aa, ab, bb, ma, mb = np.array([a * a, a * b, b * b, m * a, m * b]) @ flexibility
            sag -= (ma * (bb * left - ab * right) + mb * (aa * right - ab * left)) / (aa * bb - ab**2)
        return np.where((stiffness <= 0).any(axis=0), np.inf, sag)
