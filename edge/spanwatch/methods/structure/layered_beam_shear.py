"""The load at which a simple span fails in shear, section by section. Units are MN, m and MPa.

Strengths are the actual ones, without partial factors.
"""

import math
from typing import NamedTuple

from spanwatch.base.arrays import Floats, Floats2D
from spanwatch.base.kernels import kernel, subroutine

_SECTIONS = 40  # along half the span, at least
_LEVER_ARM = 0.9  # z over d
_MOST_STRAIN = 0.003  # at mid-depth
_DEEP_M = 1.0


class ShearSection(NamedTuple):
    """What decides a section's resistance to shear."""

    width_m: float
    depth_m: float
    bars_m2: float
    steel_modulus_mpa: float
    strength_mpa: float
    aggregate_mm: float
    stirrups_mpa: float
    """The yield force of one stirrup, over the web's width and the stirrups' spacing."""


@subroutine
def _without_stirrups(web: ShearSection) -> float:
    """The resistance without stirrups (EN 1992-1-1:2004, equations 6.2a, 6.2b and 6.3N).

    Those overrate a deep beam, so past `_DEEP_M` the stress falls by Model Code 2010's size effect.
    """
    area_m2, size = web.width_m * web.depth_m, min(1 + math.sqrt(0.2 / min(web.depth_m, _DEEP_M)), 2.0)
    of_depth = min((1 + _LEVER_ARM * _DEEP_M) / (1 + _LEVER_ARM * web.depth_m), 1.0)
    by_bars: float = 0.18 * size * (100 * min(web.bars_m2 / area_m2, 0.02) * web.strength_mpa) ** (1 / 3)
    return of_depth * area_m2 * max(by_bars, 0.035 * math.sqrt(size**3 * web.strength_mpa))


@subroutine
def _with_stirrups(web: ShearSection, shear: float, moment: float) -> float:
    """The resistance by the simplified modified compression field theory (Bentz, Vecchio and Collins 2006).

    The resistance falls as this shear and moment stretch the web. Cracks are spaced as in CSA A23.3.
    """
    lever_m, root = _LEVER_ARM * web.depth_m, math.sqrt(web.strength_mpa)
    strain = (max(moment, 0.0) / lever_m + shear) / (2 * web.steel_modulus_mpa * web.bars_m2)
    strain = min(strain, _MOST_STRAIN)
    aggregate_mm = web.aggregate_mm if web.strength_mpa <= 70 else 0.0  # cracks cut through it
    has_enough = web.stirrups_mpa >= 0.06 * root
    crack_spacing_m = 0.3 if has_enough else lever_m * max(35 / (15 + aggregate_mm), 0.85)
    of_concrete = 0.4 / (1 + 1500 * strain) * 1.3 / (1 + crack_spacing_m) * min(root, 8.0)
    of_stirrups = web.stirrups_mpa / math.tan(math.radians(29 + 7000 * strain))
    return min(of_concrete + of_stirrups, 0.25 * web.strength_mpa) * web.width_m * lever_m


@subroutine
def _resistance(web: ShearSection, moment_without_shear: float, moment_per_shear_m: float) -> float:
    """The shear that equals the resistance, as shear and moment rise together. Stirrups never lower it."""
    low = _without_stirrups(web)
    if web.stirrups_mpa == 0:
        return low
    high = _with_stirrups(web, low, moment_without_shear + moment_per_shear_m * low)
    while high - low > 1e-14 * low:
        shear = (low + high) / 2
        resistance = _with_stirrups(web, shear, moment_without_shear + moment_per_shear_m * shear)
        # The resistance falls with the shear, so the root lies between the two.
        low, high = max(low, min(shear, resistance)), min(high, max(shear, resistance))
    return low


@subroutine
def _load_at(
    web: ShearSection, span_m: float, dead: float, is_point: bool, error: float, x_m: float
) -> float:
    """The load that shears the section at `x_m` from a support. `dead` is in MN/m."""
    of_uniform = span_m / 2 - x_m, x_m * (span_m - x_m) / 2
    shear, moment = (0.5, x_m / 2) if is_point else of_uniform
    dead_shear, dead_moment = dead * of_uniform[0], dead * of_uniform[1]
    resistance = _resistance(web, dead_moment - dead_shear * moment / shear, moment / shear)
    return (error * resistance - dead_shear) / shear


@kernel
def capacities(is_point: bool, beams: Floats2D, strengths_mpa: Floats2D, loads: Floats) -> None:
    """Puts each beam's capacity, in kN or kN/m, into `loads`. NaN stays NaN.

    A row of `beams` has the figures that are unpacked below, and one of `strengths_mpa` each cell's.
    A crack needs the length z, so a cell nearer to a support or to midspan takes the forces at that distance.
    """
    cells = strengths_mpa.shape[1]
    steps = math.ceil(2 * _SECTIONS / cells)
    for i in range(len(beams)):
        if math.isnan(loads[i]):
            continue
        span_m, dead_kn_per_m, width_m, depth_m, bars_m2, modulus_mpa = beams[i, :6]
        aggregate_mm, area_mm2, spacing_mm, fy_mpa, error = beams[i, 6:]
        stirrups_mpa = area_mm2 * fy_mpa / (spacing_mm * 1000 * width_m)
        clear_m, least = min(_LEVER_ARM * depth_m, span_m / 4), math.inf
        for cell in range(cells):
            strength_mpa = strengths_mpa[i, cell]
            web = ShearSection(
                width_m, depth_m, bars_m2, modulus_mpa, strength_mpa, aggregate_mm, stirrups_mpa
            )
            for step in range(steps + 1):
                x_m = span_m * (min(cell, cells - 1 - cell) + step / steps) / cells
                x_m = min(max(x_m, clear_m), span_m / 2 - clear_m)
                least = min(least, _load_at(web, span_m, dead_kn_per_m / 1000, is_point, error, x_m))
        loads[i] = 1000 * least
