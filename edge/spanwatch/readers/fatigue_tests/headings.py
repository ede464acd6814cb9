"""What the headings of a table of fatigue tests say."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.base.names import folded
from spanwatch.base.units import gauge_unit
from spanwatch.readers.tables.layout import name_and_unit
from spanwatch.readers.tables.units import TO_KN

_TO_MPA = {"MPa": 1.0, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "ksi": 6.894757, "psi": 6.894757e-3}
_SYMBOL = "(s|σ|sigma|τ|tau|ε|eps)"
_RANGE = (
    rf".*\b(stress|strain|load|force) ?range.*|range\b.*|(δ|d|delta) ?{_SYMBOL}\b.*|{_SYMBOL} ?r(ange)?\b.*"
)
_AMPLITUDE = rf".*(amplitude|\bamp\b|alternating).*|{_SYMBOL} ?a\b.*"
_PEAK = rf".*\b{_SYMBOL}?(max|maximum|peak)\b.*"
_OTHER = r".*\b(mean|min|minimum|ratio|yield|ultimate|rate|frequency|concentration|type|id|no)\b.*"
_LOGARITHM = r"\b(log(?!ged)|lg|ln)"
_SCALED = r"(\b|x)(10+( ?\d)?|1e\d+|000|thousands?|millions?)( x| of)? ?([kmg]?pa|[kp]si|n mm ?2)\b|\bx ?10"
_RATIO = rf"/ ?({_SYMBOL} ?[uyb]\w*|f ?[uycm]\w*|uts|rm|ultimate|yield)\b|relative|normali[sz]ed"
# A field's headings, as lower-case words, from the most telling.
_NAMES = {
    "cycles": (r".*(cycles?|reversals)\b.*", r"(n ?f?|2 ?nf?|life|fatigue life|lifetime|endurance)\b.*"),
    "stress": (
        _RANGE,
        _AMPLITUDE,
        rf"(?!{_PEAK}$)(.*stress.*|{_SYMBOL}\b.*)",
        rf".*stress.*|{_SYMBOL} ?max\b.*",
        r".*\b(strain|load|force)\b.*",
    ),
    "count": (r"counts?|quantity|qty|replicates|(n|no|number)( of)? (specimens|tests)",),
    "outcome": (
        r".*(run ?out|censor|suspen|surviv).*|ro",
        r"(is |has )?(fail|fractur|brok)\w*|outcome|event|status|result",
    ),
}
FIELDS = tuple(_NAMES)
_MULTIPLES = {
    r"thousands?|(?<![1\d] )000s?|kilo ?\w*|k ?(cycles?|cyc)?": 1e3,
    r"millions?|mio|mega ?\w*|m ?(cycles?|cyc)?": 1e6,
    r"reversals|2 ?nf?": 0.5,
}
_PLAIN_LIFE = r"cycles?|cyc|n ?f?|f|life(time)?|fatigue|number|num|no|of|to|in|x|failure|fracture|total"


class Stress(NamedTuple):
    """What the stress column of a table of tests means."""

    unit: str | None
    measure: str
    """"range", "amplitude" or "peak"."""
    range_mpa_per_unit: float | None
    why_unknown: str | None
    """Why it cannot be turned into a range in MPa."""


def words(text: str) -> str:
    """A heading as lower-case words, such as "stress range mpa" for "StressRange [MPa]"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", text[:200]))
    return " ".join(re.findall(r"[^\W_]+", text.replace("∆", "Δ").casefold()))


def best(field: str, names: dict[int, str]) -> list[int]:
    """The columns whose names suit the field best."""
    spelt = {column: words(name) for column, name in names.items()}
    if field == "stress":
        spelt = {column: name for column, name in spelt.items() if not re.fullmatch(_OTHER, name)}
    if field == "cycles":
        others = "|".join([*_NAMES["count"], r".*\b(per|hz)\b.*"])
        spelt = {column: name for column, name in spelt.items() if not re.fullmatch(others, name)}
    ranks = ([i for i, name in spelt.items() if re.fullmatch(pattern, name)] for pattern in _NAMES[field])
    return next(filter(None, ranks), [])


def stress_of(
    heading: str, values: Floats, unit: str | None, measure: str | None
) -> tuple[Stress, list[str]]:
    """What a stress column means, and what was assumed. A fit needs no unit or measure, but a detail does."""
    assumptions, why_unknown, spelt = [], None, words(heading)
    if re.search(_LOGARITHM, spelt):
        raise InputError(f"{heading!r} holds logarithms. Give the stresses themselves.")
    if unit is not None:
        unit, per_unit = _given_unit(unit)
    elif re.search(_SCALED, spelt) or re.search(_RATIO, name_and_unit(heading)[0].casefold()):
        per_unit, why_unknown = (
            0.0,
            f"{heading!r} may be a multiple or a ratio. Give --unit, as the MPa in one unit.",
        )
    elif known := next(filter(None, map(_stress_unit, [name_and_unit(heading)[1], *spelt.split()])), None):
        unit, per_unit = known, _TO_MPA[known]
    elif re.search(r"\bn mm ?2\b", spelt):
        unit, per_unit = "MPa", 1.0
    elif _may_be_mpa(heading, values):
        unit, per_unit = "MPa", 1.0
        assumptions.append(f"{heading!r} has no unit, and is taken as MPa. If it is not, give --unit.")
    else:
        per_unit, why_unknown = 0.0, f"{heading!r} is not in a known unit of stress. Give --unit."
    if measure is None:
        is_half = re.search(r"\b(half|semi)", spelt) or re.search(r"/ ?2\b", heading)
        if (is_half or re.fullmatch(_AMPLITUDE, spelt)) and not re.search(r"double|peak to peak", spelt):
            measure = "amplitude"
            assumptions.append(f"By its heading, {heading!r} is an amplitude: half of the range.")
        elif re.fullmatch(_RANGE, spelt) or re.search(r"double|peak to peak", spelt):
            measure = "range"
        elif re.fullmatch(_PEAK, spelt):
            measure, why_unknown = (
                "peak",
                f"{heading!r} is a peak. If it is also the range, give --measure range.",
            )
        else:
            measure = "range"
            assumptions.append(f"{heading!r} is taken as a range. If it is not, give --measure amplitude.")
    factor = None if why_unknown else per_unit * (2 if measure == "amplitude" else 1)
    return Stress(unit, measure, factor, why_unknown), assumptions


def _stress_unit(text: str) -> str | None:
    return next((unit for unit in _TO_MPA if folded(unit) == folded(gauge_unit([text]) or text)), None)


def _given_unit(text: str) -> tuple[str, float]:
    """The name of the unit that `--unit` gives, and the MPa in one of it."""
    if known := _stress_unit(text):
        return known, _TO_MPA[known]
    try:
        if 1e-12 < (per_unit := float(text)) < 1e12:
            return f"units of {per_unit:g} MPa", per_unit
    except ValueError:
        pass
    raise InputError(f"--unit: give one of {', '.join(_TO_MPA)}, or the MPa that one unit stands for.")


def _may_be_mpa(heading: str, values: Floats) -> bool:
    name, unit = name_and_unit(heading)
    others = {"strain", "microstrain", "ε", "δε", "eps", "force", "kg", "cm2", "mm2", "in2", "bar", *TO_KN}
    is_other = others & set(words(name).split()) or unit.strip() not in ("", "-")
    return not is_other and 1 <= float(np.median(values)) <= 3000


def cycles_per_unit(heading: str, given: float | None) -> float:
    """The cycles in one unit of a heading such as "N (×10⁶)". An unclear multiple is refused."""
    spelt = words(heading)
    if re.search(_LOGARITHM, spelt):
        raise InputError(f"{heading!r} holds logarithms. Give the cycles themselves.")
    if given is not None:
        return given
    per_unit = 1.0
    for pattern, multiple in _MULTIPLES.items():
        spelt, found = re.subn(rf"\b({pattern})\b", " ", spelt)
        per_unit *= multiple if found else 1
    if power := re.search(r"(?:\b|x)(?:10 ?([3-9])|1e0?([3-9])|1((?: ?000){1,2}))\b", spelt):
        if re.search(r"10\W*[-−⁻]", heading):
            raise InputError(f"{heading!r} has a multiple that may be read two ways. Give --cycles-per-unit.")
        per_unit *= 10 ** int(power[1] or power[2] or power[3].count("0"))
        spelt = spelt.replace(power[0], " ")
    rest = re.sub(rf"\b({_PLAIN_LIFE}|column \d+)\b", "", spelt)
    in_brackets = set(words(name_and_unit(heading)[1]).split())
    if re.search(r"\d|hundred|billion|hour|block", rest) or in_brackets & set(rest.split()):
        raise InputError(f"{heading!r} may not be in single cycles. Give --cycles-per-unit.")
    return per_unit
