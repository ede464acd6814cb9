"""A simply supported beam of reinforced concrete, up to its failure in bending or in shear."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from spanwatch.base.arrays import Flags, Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.codes import ceb_fip_mc1990, en1991_1_1_2002
from spanwatch.methods.structure import layered_beam_shear
from spanwatch.methods.structure.layered_beam_section import MOST_POINTS
from spanwatch.methods.structure.layered_beam_span import (
    CAPACITY,
    DEFLECTION,
    LOAD_AT_DEFLECTION,
    solve_bending,
)

# All are in the kernels' order. They are wide enough for the tails of a sample.
_BEAM_BOUNDS = {
    "span_m": (0.01, 500),
    "dead_kn_per_m": (0, 1e6),
    "width_m": (1e-3, 50),
    "height_m": (1e-3, 20),
    "depth_m": (1e-3, 20),
    "bars_m2": (1e-8, 10),
    "yield_mpa": (1, 5000),
    "steel_modulus_mpa": (1e4, 1e6),
    "crack_band_m": (1e-4, 20),
}
_CONCRETE_BOUNDS = {
    "strength_mpa": (0.1, 500),
    "modulus_mpa": (1000, 5e5),
    "tensile_mpa": (0, 50),
    "fracture_n_per_m": (0, 1e6),
}
_SHEAR_BOUNDS = {
    **{
        name: _BEAM_BOUNDS[name]
        for name in ("span_m", "dead_kn_per_m", "width_m", "depth_m", "bars_m2", "steel_modulus_mpa")
    },
    "aggregate_mm": (1, 150),
    "stirrup_area_mm2": (0, 1e5),
    "stirrup_spacing_mm": (10, 1e4),
    "stirrup_fy_mpa": (1, 5000),
    "shear_error": (0, 100),
}


@dataclass(frozen=True, kw_only=True)
class LayeredBeam:
    """One beam, or many samples of one: any figure may be an array with a value for each sample.

    The four properties of the concrete have one axis more, the last, for equal cells along the span.
    A load is in kN if `load` is "point", at midspan, and in kN/m if it is "uniform".
    A sample that cannot be a beam gives NaN, and `check` says why.
    """

    span_m: ArrayLike
    width_m: ArrayLike
    height_m: ArrayLike
    depth_m: ArrayLike
    """The depth of the bars' centroid under the top."""
    bars_m2: ArrayLike
    yield_mpa: ArrayLike
    strength_mpa: ArrayLike
    """The actual cylinder strength, not the characteristic one. The next three follow it unless given."""
    modulus_mpa: ArrayLike | None = None
    tensile_mpa: ArrayLike | None = None
    fracture_n_per_m: ArrayLike | None = None
    steel_modulus_mpa: ArrayLike = 200e3
    crack_band_m: ArrayLike | None = None
    """The length over which a crack is smeared. Without it, half the height."""
    aggregate_mm: ArrayLike = 16.0
    stirrup_area_mm2: ArrayLike = 0.0
    """The area of all legs of one stirrup."""
    stirrup_spacing_mm: ArrayLike = 1e4
    stirrup_fy_mpa: ArrayLike = 1.0
    shear_error: ArrayLike = 1.0
    """The true resistance to shear over that of the formulas."""
    dead_kn_per_m: ArrayLike | None = None
    """The permanent load, with the beam's own weight. Without it, that weight alone."""
    load: Literal["point", "uniform"] = "point"

    def capacity(self) -> Floats:
        """The peak load, in bending or in shear. It is negative if the dead load alone is too much."""
        return np.minimum(self.bending_capacity(), self.shear_capacity())

    def deflection_m(self, load: ArrayLike) -> Floats:
        """The deflection at midspan under this load and the dead load. It is infinite past the peak load."""
        deflection_m = self.bending_deflection_m(load)
        return np.where(np.maximum(load, 0) > self.shear_capacity(), np.inf, deflection_m)

    def load_at_deflection(self, limit_m: ArrayLike) -> Floats:
        """The load that deflects the beam by `limit_m`, or breaks it first.

        It is finite, and so suits FORM.
        """
        return np.minimum(self.bending_load_at_deflection(limit_m), self.shear_capacity())

    def bending_capacity(self) -> Floats:
        """The peak load of a beam that cannot fail in shear. The next two are for that beam as well."""
        return self._in_bending(CAPACITY, 0.0)

    def bending_deflection_m(self, load: ArrayLike) -> Floats:
        return self._in_bending(DEFLECTION, load)

    def bending_load_at_deflection(self, limit_m: ArrayLike) -> Floats:
        return self._in_bending(LOAD_AT_DEFLECTION, limit_m)

    def shear_capacity(self) -> Floats:
        """The peak load of a beam that cannot fail in bending."""
        _, webs, concrete, loads = self._rows(0.0)
        layered_beam_shear.capacities(self.load == "point", webs, concrete[..., 0].copy(), loads.reshape(-1))
        return loads

    def check(self) -> None:
        """Raises an InputError for figures that cannot be a beam's. It is meant for the mean values."""
        figures = self._figures()
        for name, (low, high) in (_BEAM_BOUNDS | _CONCRETE_BOUNDS | _SHEAR_BOUNDS).items():
            if not np.all((low <= figures[name]) & (figures[name] <= high)):
                raise InputError(f"{name} must lie between {low:g} and {high:g}. Check its unit.")
        for is_good, complaint in _proportions(figures):
            if not np.all(is_good):
                raise InputError(complaint)
        if np.any((figures["fracture_n_per_m"] > 0) & (figures["fracture_n_per_m"] < 1)):
            raise InputError("fracture_n_per_m is about 50 to 200 in concrete. Give it in N/m.")
        if np.any((figures["stirrup_area_mm2"] > 0) & (figures["stirrup_area_mm2"] < 1)):
            raise InputError("a stirrup has an area of about 50 to 500 mm². Give it in mm².")

    def _figures(self) -> dict[str, Floats]:
        """Every figure as an array, with the defaults that follow from the others."""
        if self.load not in ("point", "uniform"):
            raise InputError('load must be "point" or "uniform".')
        given = {name: np.asarray(value, float) for name, value in vars(self).items() if _is_figure(value)}
        strength_mpa, height_m = given["strength_mpa"], given["height_m"]
        return {
            "modulus_mpa": ceb_fip_mc1990.modulus_mpa(strength_mpa),
            "tensile_mpa": ceb_fip_mc1990.tensile_mpa(strength_mpa),
            "fracture_n_per_m": ceb_fip_mc1990.fracture_n_per_m(
                strength_mpa, given["aggregate_mm"][..., None]
            ),
            "crack_band_m": height_m / 2,
            "dead_kn_per_m": en1991_1_1_2002.REINFORCED_CONCRETE_KN_PER_M3 * given["width_m"] * height_m,
        } | given

    def _in_bending(self, quantity: int, given: ArrayLike) -> Floats:
        beams, _, concrete, answers = self._rows(given)
        curves = np.empty((concrete.shape[1], MOST_POINTS, 2))
        solve_bending(quantity, self.load == "point", beams, concrete, answers.reshape(-1), curves)
        return answers

    def _rows(self, given: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """The kernels' rows for bending, for shear and of the concrete, and `given` with NaN for no beam."""
        figures = self._figures()
        try:
            *of_concrete, cells = np.broadcast(*(figures[name] for name in _CONCRETE_BOUNDS), [0]).shape
            of_beam = np.broadcast(*(figures[name] for name in _BEAM_BOUNDS | _SHEAR_BOUNDS), given).shape
            shape = np.broadcast_shapes(of_beam, tuple(of_concrete))
        except ValueError:
            raise InputError("give all figures the same samples, and the concrete the same cells.") from None
        if not cells:
            raise InputError("give the concrete at least one cell.")
        beams, is_beam = _stacked(figures, _BEAM_BOUNDS, shape)
        webs, is_web = _stacked(figures, _SHEAR_BOUNDS, shape)
        concrete, is_concrete = _stacked(figures, _CONCRETE_BOUNDS, (*shape, cells))
        is_good = is_beam & is_web & is_concrete.all(axis=-1) & np.isfinite(given)
        for is_in_proportion, _ in _proportions(figures):
            is_good = is_good & is_in_proportion
        return (
            beams.reshape(-1, len(_BEAM_BOUNDS)),
            webs.reshape(-1, len(_SHEAR_BOUNDS)),
            concrete.reshape(-1, cells, len(_CONCRETE_BOUNDS)),
            np.where(is_good, given, np.nan).astype(float, order="C"),
        )


def _is_figure(value: object) -> bool:
    return value is not None and not isinstance(value, str)


def _proportions(figures: dict[str, Floats]) -> list[tuple[Flags, str]]:
    """For each rule on the section's proportions, which samples keep it, and what to say if not."""
    height_m, depth_m = figures["height_m"], figures["depth_m"]
    with np.errstate(all="ignore"):
        has_room = figures["bars_m2"] <= 0.25 * figures["width_m"] * height_m
    return [
        (
            (height_m / 2 < depth_m) & (depth_m <= height_m),
            "depth_m is measured from the top, and must put the bars in the lower half of height_m.",
        ),
        (has_room, "bars_m2 must be at most a quarter of the section. Give it in m²."),
    ]


def _stacked(
    figures: dict[str, Floats], bounds: dict[str, tuple[float, float]], shape: tuple[int, ...]
) -> tuple[Floats, Flags]:
    """The figures along a last axis, and where all are within their bounds."""
    stack = np.empty((*shape, len(bounds)))
    for i, name in enumerate(bounds):
        stack[..., i] = figures[name]
    lows, highs = np.array(list(bounds.values())).T
    return stack, np.asarray(((lows <= stack) & (stack <= highs)).all(axis=-1))
