"""AASHTO LRFD Bridge Design Specifications, in SI units: the fatigue truck and the detail categories."""

import math
from typing import NamedTuple


class Category(NamedTuple):
    """A detail category, whose life is N = A / S³."""

    constant_mpa3: float
    """A, of table 6.6.1.2.5-1."""
    threshold_mpa: float
    """The constant-amplitude fatigue threshold, of table 6.6.1.2.5-3."""


CATEGORIES = {
    "A": Category(82.0e11, 165.0),
    "B": Category(39.3e11, 110.0),
    "B'": Category(20.0e11, 82.7),
    "C": Category(14.4e11, 69.0),
    "C'": Category(14.4e11, 82.7),
    "D": Category(7.21e11, 48.3),
    "E": Category(3.61e11, 31.0),
    "E'": Category(1.28e11, 17.9),
}
FATIGUE_RESISTANCE_FACTOR = 1.0
DESIGN_LIFE_YEARS = 75
CONCRETE_MODULUS_COEFFICIENT = 4.732
"""Ec in GPa over the root of the strength in MPa, for concrete of normal weight."""

# The fatigue truck (3.6.1.4).
FATIGUE_TRUCK_AXLES_KN = 35, 145, 145
FATIGUE_TRUCK_SPACINGS_M = 4.3, 9.0
TRACK_M = 1.8
"""The distance between the truck's wheel lines."""
WHEEL_TO_BARRIER_M = 0.6
"""How near to the edge of its lane a wheel is placed."""
FACTORED_TRUCK_KN = 240.0
"""320 kN times the load factor for finite life, which is 0.75 in the 2012 edition (table 3.4.1-1)."""
HEAVIEST_TRUCK_KN = 560.0
"""320 kN times the load factor of 1.75 for infinite life (table 3.4.1-1, as the civilpy library gives it)."""
FATIGUE_IMPACT = 1.15
"""One plus the dynamic load allowance for fatigue (table 3.6.2.1-1)."""

SHARE_OF_TRUCKS = {
    "rural-interstate": 0.20,
    "urban-interstate": 0.15,
    "other-rural": 0.15,
    "other-urban": 0.10,
}
"""The share of trucks in all traffic, by class of road (table C3.6.1.4.2-1)."""


def slow_lane_share(lanes: int) -> float:
    """The share p of one direction's trucks that use its busiest lane (table 3.6.1.4.2-1)."""
    return {1: 1.0, 2: 0.85}.get(lanes, 0.80)


def concrete_modulus_gpa(strength_mpa: float) -> float:
    """Young's modulus Ec of concrete of normal weight."""
    return CONCRETE_MODULUS_COEFFICIENT * math.sqrt(strength_mpa)
