"""How a status is read out, so that the station's report and the fleet's page agree."""

import math
import re

from spanwatch.base.times import DAY_NS
from spanwatch.methods.reliability.fatigue import BETA_LIMIT

SPACE = "\N{NO-BREAK SPACE}"

OVERSTRESS_LINGERS_NS = 7 * DAY_NS
"""Its alert clears a minute after the load has gone, long before anyone has looked at the detail."""

DOUBTFUL_ALERTS = {
    "sensor_fault": "A sensor fault is open on {}.",
    "silent": "No data comes from {}.",
    "maintenance": "Maintenance keeps out the data of {}.",
    "calibration": "Measured and predicted stress disagree at {}.",
    "surrogate": "The virtual gauges count nothing.",
    "disk": "The station's disk is nearly full or its backup fails, so data may be lost.",
    "crash": "A message crashed the service and was set aside, so a load may have been missed.",
}
"""The kinds that are about the evidence, and not about the bridge."""

_DOUBT = re.compile("may be too good|may be far too low|is missing or in doubt|keeps the old scale")
_RESERVATION = re.compile(r"\bCheck |is too (low|high)\b|a season may be missing")
# In a name, one of these would turn the figures after it back to front.
_TURNING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_TIME = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)\.\d{3}Z")


def casts_doubt(note: str) -> bool:
    """Whether a note of the status says that the figures cannot be relied on."""
    return bool(_DOUBT.search(note))


def calls_for_care(note: str) -> bool:
    """Short of a doubt, whether it asks for a check."""
    return bool(_RESERVATION.search(note)) and not casts_doubt(note)


def readable(text: str) -> str:
    """The times in messages lose their milliseconds."""
    return _TIME.sub(r"\1 \2", _TURNING.sub("\N{REPLACEMENT CHARACTER}", text))


def rounded_beta(value: float, target: float | None) -> float:
    """To two decimals. One that is under its target must not be rounded up to it."""
    is_flattered = target is not None and value < target <= round(value, 2)
    return math.floor(100 * value) / 100 if is_flattered else round(value, 2)


def shown_beta(value: float, target: float | None = None) -> str:
    if abs(value) == BETA_LIMIT:
        return f"≥{SPACE}{BETA_LIMIT:g}" if value > 0 else f"≤{SPACE}−{BETA_LIMIT:g}"
    return f"{rounded_beta(value, target):.2f}".replace("-", "−")


def shown_percent(share: float) -> str:
    """Only all is 100 %."""
    if 0 < share < 1e-5:
        return f"<{SPACE}0.001{SPACE}%"
    shown = f"{min(100 * share, 99.9):.1f}" if 0.99 < share < 0.9999 else f"{float(f'{100 * share:.2g}'):g}"
    return f"{shown}{SPACE}%".replace("-", "−")


def minute(time: str) -> str:
    return f"{time[:10]} {time[11:16]}"
