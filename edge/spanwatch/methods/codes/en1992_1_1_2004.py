"""EN 1992-1-1:2004, Design of concrete structures: the fatigue of reinforcing and prestressing steel."""

from typing import NamedTuple


class SteelCurve(NamedTuple):
    """An S-N curve with two slopes and no cut-off."""

    knee_cycles: float
    """N*."""
    slopes: tuple[int, int]
    """k1 above the knee, and k2 below it."""
    knee_mpa: float
    """ΔσRsk, the range at the knee."""


CURVES = {
    # Reinforcing steel (table 6.3N).
    "straight-bars": SteelCurve(1e6, (5, 9), 162.5),
    "welded-bars": SteelCurve(1e7, (3, 5), 58.5),  # †
    "splices": SteelCurve(1e7, (3, 5), 35.0),  # †
    # Prestressing steel (table 6.4N).
    "pre-tensioning": SteelCurve(1e6, (5, 9), 185.0),  # †
    "straight-tendons": SteelCurve(1e6, (5, 10), 150.0),  # †
    "curved-tendons": SteelCurve(1e6, (5, 7), 120.0),  # in steel ducts †
}
FATIGUE_PARTIAL_FACTOR = 1.15
"""γS,fat."""

LOWEST_YIELD_MPA = 400
"""The yield stress of the weakest reinforcing steel that the standard covers (3.2.2)."""
PRESTRESS_LIMIT = 0.85
"""The most stress in a tendon just after tensioning, as a share of its proof stress (5.10.3)."""
