"""CEB-FIP Model Code 1990: the properties of concrete, from its mean compressive strength fcm."""

import numpy as np
from numpy.typing import ArrayLike

from spanwatch.base.arrays import Floats

_REFERENCE_MPA = 10  # fcm0
_MEAN_OVER_CHARACTERISTIC_MPA = 8  # Δf


def modulus_mpa(strength_mpa: ArrayLike) -> Floats:
    """The initial tangent modulus Eci."""
    return np.asarray(21500 * np.cbrt(np.divide(strength_mpa, _REFERENCE_MPA)))


def tensile_mpa(strength_mpa: ArrayLike) -> Floats:
    """The mean tensile strength fctm."""
    characteristic_mpa = np.maximum(np.subtract(strength_mpa, _MEAN_OVER_CHARACTERISTIC_MPA), 0)
    return np.asarray(1.4 * (characteristic_mpa / _REFERENCE_MPA) ** (2 / 3))


def fracture_n_per_m(strength_mpa: ArrayLike, aggregate_mm: ArrayLike = 16) -> Floats:
    """The fracture energy GF. Aggregate outside the code's 8 to 32 mm counts as the nearer of the two."""
    base_n_per_m = np.interp(np.asarray(aggregate_mm, float), (8, 16, 32), (25, 30, 58))
    return np.asarray(base_n_per_m * (np.maximum(strength_mpa, 0) / _REFERENCE_MPA) ** 0.7)
