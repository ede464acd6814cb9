"""The design S-N curves of the standards, by name. Their values are in `methods/codes`."""

import difflib

from spanwatch.base.errors import InputError
from spanwatch.methods.codes import aashto_lrfd, en1992_1_1_2004, en1993_1_9_2005
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.reinforcement import FAMILIES


def _en_1993_direct(category: int) -> SNCurve:
    return SNCurve(
        name=f"en1993-1-9:2005/{category}",
        range_mpa=category,
        slopes=en1993_1_9_2005.DIRECT_SLOPES,
        knee_cycles=(en1993_1_9_2005.KNEE_CYCLES,),
        cutoff_cycles=en1993_1_9_2005.CUTOFF_CYCLES,
        threshold_mpa=en1993_1_9_2005.threshold_mpa(category),
    )


def _en_1993_shear(category: int) -> SNCurve:
    return SNCurve(
        name=f"en1993-1-9:2005/shear-{category}",
        range_mpa=category,
        slopes=(en1993_1_9_2005.SHEAR_SLOPE,),
        cutoff_cycles=en1993_1_9_2005.CUTOFF_CYCLES,
    )


def _aashto(name: str, category: aashto_lrfd.Category) -> SNCurve:
    """AASHTO's curve for variable amplitude, whose slope of 3 goes on below the threshold."""
    return SNCurve(
        name=f"aashto-lrfd/{name}",
        range_mpa=category.threshold_mpa,
        cycles=category.constant_mpa3 / category.threshold_mpa**3,
        threshold_mpa=category.threshold_mpa,
    )


def _en_1992(steel: str, curve: en1992_1_1_2004.SteelCurve) -> SNCurve:
    return SNCurve(
        name=f"en1992-1-1:2004/{steel}",
        range_mpa=curve.knee_mpa,
        cycles=curve.knee_cycles,
        slopes=curve.slopes,
        knee_cycles=(curve.knee_cycles,),
    )


CURVES = {
    curve.name: curve
    for curve in (
        *map(_en_1993_direct, en1993_1_9_2005.DIRECT_CATEGORIES),
        *map(_en_1993_shear, en1993_1_9_2005.SHEAR_CATEGORIES),
        *(_aashto(name, category) for name, category in aashto_lrfd.CATEGORIES.items()),
        *(_en_1992(steel, curve) for steel, curve in en1992_1_1_2004.CURVES.items()),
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
