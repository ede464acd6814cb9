"""The steels that details are made of, and how much stress from traffic each can take without yielding."""

import math
from typing import NamedTuple

from spanwatch.methods.codes import en1992_1_1_2004


class Material(NamedTuple):
    """A kind of steel, in the weakest grade that is common in bridges."""

    name: str
    yield_mpa: float
    permanent_share: float
    """The share of the yield stress that dead load and prestress are assumed to use. No gauge sees them."""

    @property
    def overstress_mpa(self) -> float:
        """The stress that is left for traffic, rounded down."""
        return float(math.floor((1 - self.permanent_share) * self.yield_mpa))


STRUCTURAL_STEEL = Material("structural steel", 235, 0.5)  # S235
STRUCTURAL_STEEL_IN_SHEAR = Material("structural steel in shear", 235 / math.sqrt(3), 0.5)  # von Mises
REINFORCEMENT = Material("reinforcing steel", en1992_1_1_2004.LOWEST_YIELD_MPA, 0.5)
PRESTRESSING_STEEL = Material("prestressing steel", 1300, en1992_1_1_2004.PRESTRESS_LIMIT)


def material_of(curve_name: str) -> Material:
    """The steel that an S-N curve is for. A curve of the user's own is taken to be for structural steel."""
    standard, _, category = curve_name.partition("/")
    if standard.startswith(("en1992", "fib")):
        return PRESTRESSING_STEEL if category.endswith(("tendons", "tensioning")) else REINFORCEMENT
    return STRUCTURAL_STEEL_IN_SHEAR if category.startswith("shear") else STRUCTURAL_STEEL
