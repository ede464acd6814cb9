"""The design S-N curves of the standards, by name.

The values come from secondary sources, not from the standards' own text. Those marked † rest on a
single source: check them before you call a result compliant.
"""

import difflib

from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.reinforcement import FAMILIES

# The detail category is the range in MPa at 2e6 cycles.
_EN_1993_DIRECT = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
_EN_1993_SHEAR = (100, 80)  # 80 †

# Category: the constant A of N = A / S³ in MPa³, and the constant-amplitude threshold in MPa.
_AASHTO = {
    "A": (82.0e11, 165.0),
    "B": (39.3e11, 110.0),
    "B'": (20.0e11, 82.7),
    "C": (14.4e11, 69.0),
    "C'": (14.4e11, 82.7),
    "D": (7.21e11, 48.3),
    "E": (3.61e11, 31.0),
    "E'": (1.28e11, 17.9),
}

# Steel: cycles at the knee, the slopes above and below it, and the range at the knee in MPa.
_EN_1992 = {
    "straight-bars": (1e6, (5, 9), 162.5),
    "welded-bars": (1e7, (3, 5), 58.5),  # †
    "splices": (1e7, (3, 5), 35.0),  # †
    "pre-tensioning": (1e6, (5, 9), 185.0),  # †
    "straight-tendons": (1e6, (5, 10), 150.0),  # †
    "curved-tendons": (1e6, (5, 7), 120.0),  # in steel ducts †
}


def _en_1993_direct(category: int) -> SNCurve:
    """EN 1993-1-9:2005, direct stress: slope 3 to 5e6 cycles, slope 5 to the cut-off at 1e8."""
    return SNCurve(
        name=f"en1993-1-9:2005/{category}",
        range_mpa=category,
        slopes=(3, 5),
        knee_cycles=(5e6,),
        cutoff_cycles=1e8,
        threshold_mpa=category * (2 / 5) ** (1 / 3),
    )


def _en_1993_shear(category: int) -> SNCurve:
    """EN 1993-1-9:2005, shear stress: slope 5 to the cut-off at 1e8."""
    name = f"en1993-1-9:2005/shear-{category}"
    return SNCurve(name=name, range_mpa=category, slopes=(5,), cutoff_cycles=1e8)


def _aashto(category: str, constant_mpa3: float, threshold_mpa: float) -> SNCurve:
    """AASHTO LRFD. Under variable amplitude the slope-3 line goes on below the threshold."""
    return SNCurve(
        name=f"aashto-lrfd/{category}",
        range_mpa=threshold_mpa,
        cycles=constant_mpa3 / threshold_mpa**3,
        threshold_mpa=threshold_mpa,
    )


def _en_1992(steel: str, knee_cycles: float, slopes: tuple[int, int], knee_mpa: float) -> SNCurve:
    """EN 1992-1-1:2004, reinforcing and prestressing steel: two slopes and no cut-off."""
    name = f"en1992-1-1:2004/{steel}"
    return SNCurve(
        name=name, range_mpa=knee_mpa, cycles=knee_cycles, slopes=slopes, knee_cycles=(knee_cycles,)
    )


CURVES = {
    curve.name: curve
    for curve in (
        *map(_en_1993_direct, _EN_1993_DIRECT),
        *map(_en_1993_shear, _EN_1993_SHEAR),
        *(_aashto(category, *values) for category, values in _AASHTO.items()),
        *(_en_1992(steel, *values) for steel, values in _EN_1992.items()),
        *(family.characteristic for family in FAMILIES.values()),
    )
}
_BY_FOLDED_NAME = {name.casefold(): curve for name, curve in CURVES.items()}


def sn_curve(name: str) -> SNCurve:
    """A standard's design curve, such as "en1993-1-9:2005/71" or "aashto-lrfd/C"."""
    folded = str(name).strip().casefold().replace("′", "'").replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    if folded in _BY_FOLDED_NAME:
        return _BY_FOLDED_NAME[folded]
    # The nearest name could be a kinder category than the detail's, so list them all instead.
    standards = sorted({known.partition("/")[0] for known in CURVES})
    near = difflib.get_close_matches(folded.partition("/")[0][:100], standards, n=1, cutoff=0.5)
    choices = [
        f"{standard}/ and one of "
        + ", ".join(known.partition("/")[2] for known in CURVES if known.startswith(standard))
        for standard in near or standards
    ]
    raise InputError(f"there is no S-N curve {name!r}. Write {'; or '.join(choices)}.")
