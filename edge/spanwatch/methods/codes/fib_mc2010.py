"""fib Model Code 2010: characteristic S-N curves of the steel in concrete.

They are as Carneiro (2021) prints them, in Table 2.1.
"""

from typing import NamedTuple

import numpy as np

KNEE_CYCLES = 1e6
LONG_LIFE_CYCLES = 1e8
FATIGUE_PARTIAL_FACTOR = 1.15
"""γs,fat."""


class SteelCurve(NamedTuple):
    """An S-N curve of two lines, each through a printed point."""

    slopes: tuple[int, int]
    """k1 above the knee, and k2 below it."""
    knee_mpa: float
    """ΔσRsk at `KNEE_CYCLES`."""
    long_life_mpa: float
    """ΔσRsk at `LONG_LIFE_CYCLES`."""


CURVES = {
    "straight-bars": SteelCurve((5, 9), 210, 125),
    "bent-bars-5d": SteelCurve((5, 9), 100, 60),  # bent round five diameters
    "bent-bars-3d": SteelCurve((5, 9), 90, 55),
    "curved-tendons": SteelCurve((3, 7), 120, 65),
}


def bar_size_factor(diameter_mm: float) -> float:
    """The factor on a thick bar's fatigue strength, whose knee falls from 210 MPa at 16 mm to 160 at 40."""
    return float(np.interp(diameter_mm, (16, 40), (1, 160 / 210)))
