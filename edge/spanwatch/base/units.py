"""The units of gauges and thermometers, as loggers spell them."""

from collections.abc import Iterable

from spanwatch.base.names import folded

_SPELLINGS = {
    "m/m": "m/m mm/mm in/in strain ε",
    "mm/m": "mm/m millistrain",
    "microstrain": "microstrain microstrains um/m μm/m με μe ue ustrain μstrain ustr μstr uin/in μin/in",
    "MPa": "mpa n/mm2 n/mm^2",
    "degC": "degc °c c ºc celsius",
}
_UNITS = {folded(word): unit for unit, spellings in _SPELLINGS.items() for word in spellings.split()}


def gauge_unit(spellings: Iterable[str]) -> str | None:
    """The usual name of the unit in the first spelling that is known, or None."""
    return next((_UNITS[folded(word)] for word in spellings if folded(word) in _UNITS), None)
