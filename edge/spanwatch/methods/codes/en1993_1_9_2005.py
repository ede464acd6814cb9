"""EN 1993-1-9:2005, Design of steel structures: fatigue.

A detail category is the stress range in MPa that the detail bears two million times.
"""

# Direct stress (figure 7.1).
DIRECT_CATEGORIES = 160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36
DIRECT_SLOPES = 3, 5
KNEE_CYCLES = 5e6

# Shear stress (figure 7.2).
SHEAR_CATEGORIES = 100, 80  # 80 †
SHEAR_SLOPE = 5

CUTOFF_CYCLES = 1e8
"""Ranges with a longer life do no damage, in direct stress and in shear."""
SAFE_LIFE_PARTIAL_FACTOR = 1.35
"""γMf for the safe-life method and a high consequence of failure, the largest of table 3.1."""


def threshold_mpa(category: int) -> float:
    """ΔσD, the constant-amplitude fatigue limit: the range at the knee of a curve for direct stress (7.1)."""
    return category * float((2 / 5) ** (1 / 3))
