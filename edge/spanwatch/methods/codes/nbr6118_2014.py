"""NBR 6118:2014, Design of concrete structures: what its fatigue check of the steel needs.

Units are MN, m and MPa. The formulas in the concrete's strength hold up to 50 MPa.
"""

import math

import numpy as np

from spanwatch.base.arrays import Values

CONCRETE_PARTIAL_FACTOR = 1.4
"""γc, by which fcd lies under fck."""
LEVER_ARM = 0.9
"""The lever arm of the truss that carries shear, as a share of the effective depth (17.4.2.2)."""
MODEL_I_STRUT_DEG = 45.0
"""The struts' angle in truss model I. A smaller one is model II."""
CONCRETE_SHEAR_IN_FATIGUE = 0.5
"""The share of Vc that the concrete still carries under repeated load."""
MOST_PRESTRESS_GAIN = 2
"""The largest factor by which prestress raises Vc (17.4.2.2)."""

# Δfsd,fad: the stress range that steel bears two million times (table 23.2).
STIRRUPS_LIMIT_MPA = 85.0
CURVED_TENDONS_LIMIT_MPA = 110.0
_BAR_DIAMETERS_MM = 16, 20, 22, 25, 32, 40
_STRAIGHT_BARS_LIMITS_MPA = 190, 185, 180, 175, 165, 150
_BENT_BARS_LIMITS_MPA = 105, 105, 100, 95, 90, 85

_STRAND_BOND = 0.4  # ξ: the bond of post-tensioned strand over that of ribbed bars


def bars_limit_mpa(diameter_mm: float, *, is_bent: bool) -> float:
    """Δfsd,fad of bars (table 23.2). A bar is bent if its bend is tighter than 25 diameters."""
    limits_mpa = _BENT_BARS_LIMITS_MPA if is_bent else _STRAIGHT_BARS_LIMITS_MPA
    return float(np.interp(diameter_mm, _BAR_DIAMETERS_MM, limits_mpa))


def frequent_psi(span_m: float) -> float:
    """ψ, the share of the live load on a girder that is frequent.

    Over 100 m it is that of NBR 8681, which has no value from 200 to 300 m. The higher one is kept there.
    """
    return 0.5 if span_m <= 100 else 0.4 if span_m <= 300 else 0.3


def secant_modulus_mpa(fck_mpa: float) -> float:
    """The secant modulus Ecs (8.2.8), with the factor 0.7 of sandstone, which is the softest aggregate."""
    return 0.7 * (0.8 + 0.2 * fck_mpa / 80) * 5600 * math.sqrt(fck_mpa)


def cracking_stress_mpa(strength_mpa: Values) -> Values:
    """The tension at which a T-section cracks in bending: 1.2 fctk,inf, where fctk,inf = 0.21 fc^(2/3)."""
    return 0.252 * strength_mpa ** (2 / 3)


def concrete_shear_mn(strength_mpa: Values, web_m2: Values) -> Values:
    """Vc0 = 0.6 fctk,inf b d: the shear that the concrete carries in pure bending (17.4.2.2)."""
    return 0.6 * 0.21 * strength_mpa ** (2 / 3) * web_m2


def crushing_shear_mn(strength_mpa: Values, web_m2: Values, strut_deg: float) -> Values:
    """VRd2: the shear that crushes the struts of a web of area b d with vertical stirrups (17.4.2.3)."""
    return 0.27 * (1 - strength_mpa / 250) * strength_mpa * web_m2 * math.sin(2 * math.radians(strut_deg))


def bond_factor(tendons_over_bars: Values, bar_diameter_m: float, tendon_diameter_m: float) -> Values:
    """ηs, the factor on the bars' stress for bonding better than tendons (Carneiro 2021, eq. 2.10).

    It takes the ratio of their areas, the thinnest bar, and a tendon's equivalent diameter.
    """
    bond = math.sqrt(_STRAND_BOND * bar_diameter_m / tendon_diameter_m)
    return np.maximum((1 + tendons_over_bars) / (1 + tendons_over_bars * bond), 1)


def tendon_diameter_m(area_m2: float) -> float:
    """φp, the equivalent diameter of one tendon."""
    return 1.6 * math.sqrt(area_m2)


def thickest_torsion_wall_m(width_m: float, height_m: float) -> float:
    """The thickest equivalent wall of a solid rectangle in torsion: area over perimeter (17.5.1.4)."""
    return width_m * height_m / (2 * (width_m + height_m))
