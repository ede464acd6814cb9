"""A simply supported deck of steel plate girders that act with a concrete slab."""

from dataclasses import asdict, dataclass

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.codes import aashto_lrfd

BARRIER_FOOT_M = 0.4

# AASHTO's fatigue truck, from its middle axle.
_AXLES_M = np.array([-aashto_lrfd.FATIGUE_TRUCK_SPACINGS_M[0], 0.0, aashto_lrfd.FATIGUE_TRUCK_SPACINGS_M[1]])
_AXLE_SHARES = np.array(aashto_lrfd.FATIGUE_TRUCK_AXLES_KN) / sum(aashto_lrfd.FATIGUE_TRUCK_AXLES_KN)


@dataclass(frozen=True)
class PlateGirder:
    """A welded I-girder, by the sizes of its web and its two flanges."""

    web_height_mm: float
    web_mm: float
    top_width_mm: float
    top_mm: float
    bottom_width_mm: float
    bottom_mm: float

    @property
    def thinnest_mm(self) -> float:
        """The thickness of the thinner of the plates that corrode: the web and the bottom flange."""
        return min(self.web_mm, self.bottom_mm)

    def bottom_modulus_mm3(self, loss_mm: float) -> float:
        """The section modulus of the steel alone, at its bottom face.

        The web and the top of the bottom flange have each lost `loss_mm` to corrosion (Queiroz 2020).
        """
        widths = np.array([self.bottom_width_mm, self.web_mm - loss_mm, self.top_width_mm])
        heights = np.array([self.bottom_mm - loss_mm, self.web_height_mm + loss_mm, self.top_mm])
        areas, centres = widths * heights, np.cumsum(heights) - heights / 2
        centroid = areas @ centres / areas.sum()
        return float(areas @ (heights**2 / 12 + (centres - centroid) ** 2) / centroid)


@dataclass(frozen=True)
class CompositeDeck:
    """Equal plate girders under a slab.

    Offsets are from the deck's middle, with girder 1 on the negative side.
    """

    span_m: float
    girders: int
    spacing_m: float
    overhang_m: float
    deck_mm: float
    fck_mpa: float
    girder: PlateGirder
    barriers: bool
    """Whether the concrete barriers bend with the deck."""

    @property
    def width_m(self) -> float:
        return (self.girders - 1) * self.spacing_m + 2 * self.overhang_m

    @property
    def ec_gpa(self) -> float:
        """The concrete's modulus (AASHTO LRFD, for normal weight)."""
        return aashto_lrfd.concrete_modulus_gpa(self.fck_mpa)

    @property
    def farthest_offset_m(self) -> float:
        """The offset of a truck whose wheel touches the barrier."""
        return self.width_m / 2 - BARRIER_FOOT_M - aashto_lrfd.TRACK_M / 2

    @property
    def outer_lane_m(self) -> float:
        """The offset of the fatigue truck, beside girder 1."""
        return aashto_lrfd.WHEEL_TO_BARRIER_M - self.farthest_offset_m

    def figures(self) -> dict[str, float]:
        """Every figure of the deck, by the names of a surrogate's inputs."""
        own = {name: float(value) for name, value in vars(self).items() if name != "girder"}
        return own | asdict(self.girder) | {"width_m": self.width_m, "ec_gpa": self.ec_gpa}


def under_fatigue_truck(ordinates: Floats, span_m: float) -> float:
    """The effect of each kN of AASHTO's fatigue truck, with its middle axle at midspan.

    The influence line's ordinates are evenly spaced along the span.
    """
    positions_m = np.linspace(-span_m / 2, span_m / 2, len(ordinates))
    return float(_AXLE_SHARES @ np.interp(_AXLES_M, positions_m, ordinates, left=0, right=0))
