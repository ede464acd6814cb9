"""A composite deck by the finite strip method (Cheung, 1976). Units are kN and m.

The slab and the webs are flat shell strips, and flanges and barriers are eccentric bars. Along the span
every displacement is a sine or a cosine, so each harmonic is a small problem of the cross-section alone.
A node has four of them: u along the span, v across it, w upwards, and the rotation dw/dy.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from spanwatch.base.arrays import Floats, Integers
from spanwatch.methods.codes.aashto_lrfd import TRACK_M
from spanwatch.methods.structure.composite import BARRIER_FOOT_M, CompositeDeck

_BARRIER_TOP_M, _BARRIER_HEIGHT_M = 0.15, 0.81
_U, _V, _W, _TURN = range(4)
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)
_UPRIGHT = np.array([[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])
"""The transformation from a node's displacements to those of a strip that rises from it."""


class _Material(NamedTuple):
    modulus_kpa: float
    poisson: float


_STEEL = _Material(200e6, 0.3)


class Surface:
    """The midspan stress at each girder's lower web weld, for a load anywhere on the deck.

    By Maxwell's theorem that is the deflection under the forces that stand for the stress.
    """

    def __init__(self, deck: CompositeDeck, harmonics: int = 25, strips: int = 4) -> None:
        """Solve the deck.

        `strips` divide each web, and the slab between two girders. Only odd harmonics reach midspan.
        """
        self._span_m = deck.span_m
        self._waves = (2 * np.arange(harmonics) + 1) * np.pi / deck.span_m
        overhang_m = deck.overhang_m - BARRIER_FOOT_M / 2
        edge_m = [BARRIER_FOOT_M / 2, *[2 * overhang_m / strips] * (strips // 2)]
        widths_m = np.array(
            [*edge_m, *[deck.spacing_m / strips] * (strips * (deck.girders - 1)), *edge_m[::-1]]
        )
        self._offsets_m = np.append(0, np.cumsum(widths_m)) - deck.width_m / 2
        # Each web's nodes follow the slab's node above them, which keeps the matrix narrow.
        over_girders = len(edge_m) + strips * np.arange(deck.girders)
        places = np.arange(len(self._offsets_m))
        slab = places + strips * np.searchsorted(over_girders, places)
        webs = slab[over_girders, None] + np.arange(strips + 1)

        bands = _stiffness(deck, self._waves, widths_m, slab, webs)
        gauges = np.zeros((bands.shape[2], deck.girders))
        gauges[4 * webs[:, -1] + _U, np.arange(deck.girders)] = 1
        shapes = np.array([solveh_banded(band, gauges, lower=True, check_finite=False) for band in bands])
        mpa = _STEEL.modulus_kpa / 1000 * self._waves * np.sin(self._waves * deck.span_m / 2)
        shapes *= mpa[:, None, None] * 2 / deck.span_m
        self._sags, self._slopes = shapes[:, 4 * slab + _W], shapes[:, 4 * slab + _TURN]

    def lines(self, girders: Integers, offsets_m: Floats, positions_m: Floats) -> Floats:
        """Influence lines in MPa per kN of an axle: a row for each girder, from 1, and truck offset."""
        wheels = [self._across(girders - 1, offsets_m + side * TRACK_M / 2) for side in (-1, 1)]
        is_on_the_span = (positions_m > 0) & (positions_m < self._span_m)
        along = np.sin(np.outer(self._waves, positions_m)) * is_on_the_span
        return np.asarray(np.mean(wheels, axis=0).T @ along)

    def _across(self, girders: Integers, offsets_m: Floats) -> Floats:
        """Each harmonic's ordinate for each girder, under a load at its offset."""
        left = np.searchsorted(self._offsets_m[1:-1], offsets_m)
        widths_m = np.diff(self._offsets_m)[left]
        shape = _hermite((offsets_m - self._offsets_m[left]) / widths_m, widths_m)[0]
        ends = [part[:, node, girders] for node in (left, left + 1) for part in (self._sags, self._slopes)]
        return np.asarray(np.einsum("en,ehn->hn", shape, ends))


def _stiffness(
    deck: CompositeDeck, waves: Floats, widths_m: Floats, slab: Integers, webs: Integers
) -> Floats:
    """Each harmonic's matrix, as its lower bands. A web's nodes run down from the slab."""
    concrete, slab_m = _Material(1e6 * deck.ec_gpa, 0.2), deck.deck_mm / 1000
    height_m, web_m, top_width_m, top_m, bottom_width_m, bottom_m = (
        size_mm / 1000 for size_mm in vars(deck.girder).values()
    )
    bands = np.zeros((len(waves), 4 * webs.shape[1] + 4, 4 * (slab[-1] + 1)))

    def add(matrix: Floats, *nodes: Integers) -> None:
        """Add the same element between each set of nodes."""
        freedoms = np.hstack([4 * node[:, None] + np.arange(4) for node in nodes])
        rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
        element, row, column = np.nonzero(rows >= columns)
        rows, columns = rows[element, row, column], columns[element, row, column]
        np.add.at(bands, (slice(None), rows - columns, columns), matrix[:, row, column])

    for width_m in np.unique(widths_m):
        alike = np.flatnonzero(widths_m == width_m)
        add(_strip(waves, width_m, slab_m, concrete), slab[alike], slab[alike + 1])
    web = _strip(waves, height_m / (webs.shape[1] - 1), web_m, _STEEL)
    ends = np.tile(np.kron(np.eye(2), _UPRIGHT), (len(waves), 1, 1))
    add(_transformed(ends, web), webs[:, 2:].ravel(), webs[:, 1:-1].ravel())
    ends[:, 4:, 4:] = _UPRIGHT @ _rigid_arm(waves, -slab_m / 2 - top_m)
    add(_transformed(ends, web), webs[:, 1], webs[:, 0])
    add(_bar(waves, top_width_m, top_width_m, top_m, -slab_m / 2 - top_m, _STEEL), webs[:, 0])
    add(_bar(waves, bottom_width_m, bottom_width_m, bottom_m, -bottom_m, _STEEL), webs[:, -1])
    if deck.barriers:
        barrier = _bar(waves, BARRIER_FOOT_M, _BARRIER_TOP_M, _BARRIER_HEIGHT_M, slab_m / 2, concrete)
        add(barrier, slab[[1, -2]])
    return bands


def _strip(waves: Floats, width_m: float, thickness_m: float, material: _Material) -> Floats:
    """A shell strip's stiffness.

    Its displacement is linear across it in its plane, and cubic out of it (Kirchhoff).
    """
    across, k = (_GAUSS_POINTS + 1) / 2, waves[:, None, None]
    straight, slope = np.array([1 - across, across]).T, np.array([-1, 1]) / width_m
    sag, turn, curvature = (shape.T for shape in _hermite(across, np.full(len(across), width_m)))
    u, v, w = [_U, 4 + _U], [_V, 4 + _V], [_W, _TURN, 4 + _W, 4 + _TURN]
    strains = np.zeros((6, len(waves), len(across), 8))
    strains[0][..., u], strains[1][..., v] = -k * straight, slope
    strains[2][..., u], strains[2][..., v] = slope, k * straight
    strains[3][..., w], strains[4][..., w], strains[5][..., w] = k**2 * sag, -curvature, 2 * k * turn
    modulus_kpa, poisson = material
    plane = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    rigidity = np.kron(np.diag([thickness_m, thickness_m**3 / 12]), plane * modulus_kpa / (1 - poisson**2))
    at_points = _transformed(strains.transpose(1, 2, 0, 3), rigidity)
    return np.tensordot(_GAUSS_WEIGHTS * width_m / 2, at_points, (0, 1))


def _bar(
    waves: Floats, foot_m: float, top_m: float, height_m: float, lift_m: float, material: _Material
) -> Floats:
    """The stiffness of a trapezoidal bar whose foot lies `lift_m` above its node.

    Torsion is by Saint-Venant's approximation.
    """
    area_m2 = (foot_m + top_m) / 2 * height_m
    centroid_m = height_m / 3 * (foot_m + 2 * top_m) / (foot_m + top_m)
    upright_m4 = height_m**3 * (foot_m + 3 * top_m) / 12 - area_m2 * centroid_m**2
    sideways_m4 = area_m2 * (foot_m**2 + top_m**2) / 24
    torsion_m4 = area_m2**4 / (40 * (upright_m4 + sideways_m4)) / (2 + 2 * material.poisson)
    own = np.array([area_m2, sideways_m4, upright_m4, torsion_m4]) * waves[:, None] ** np.array([2, 4, 4, 2])
    return _transformed(
        _rigid_arm(waves, lift_m + centroid_m), material.modulus_kpa * own[:, None] * np.eye(4)
    )


def _rigid_arm(waves: Floats, lift_m: float) -> Floats:
    """The transformation from a node's displacements to those of a point `lift_m` above it."""
    arm = np.tile(np.eye(4), (len(waves), 1, 1))
    arm[:, _U, _W], arm[:, _V, _TURN] = -lift_m * waves, -lift_m
    return arm


def _transformed(transform: Floats, stiffness: Floats) -> Floats:
    return transform.swapaxes(-1, -2) @ stiffness @ transform


def _hermite(t: Floats, width_m: Floats) -> Floats:
    """The cubics for deflection and slope at each edge, with their first and second derivatives."""
    cubics = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])
    one, zero = np.ones_like(t), np.zeros_like(t)
    powers = np.array([[one, t, t**2, t**3], [zero, one, 2 * t, 3 * t**2], [zero, zero, 2 * one, 6 * t]])
    scale = np.array([one, width_m, one, width_m])
    return np.asarray(cubics @ powers * scale / width_m ** np.arange(3)[:, None, None])
