"""What the ordering stage may find wrong with a sensor's clock."""

from collections.abc import Callable

from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding

ClockFault = Callable[[int, str], Finding]
"""A function that makes the finding from a time and the sensor's name."""


def _clock_fault(code: str, what: str) -> AlertWording:
    cure = "Check the sensor's clock, and the station's."
    return AlertWording(code, SENSOR_FAULT, "warning", f"{{subject}} {what} {cure}")


WILD_TIME = _clock_fault("wild_time", "sent samples dated {dated}, which cannot be right. They are left out.")
WENT_BACK = _clock_fault(
    "clock_went_back", "went back {back_s:duration} to {dated}, and is counted on from there."
)
STEPPED = _clock_fault(
    "clock_stepped", "sent new samples dated {dated}. They are counted by their arrival, from {assumed} on."
)
INDEX_LEAP = _clock_fault(
    "index_leap", "sent index {index}, a leap that its clock denies. That frame is left out."
)
BOOT_CLOCK = _clock_fault(
    "clock_wrong_after_boot",
    "started with its clock at {dated}. It is counted on from {assumed}, "
    "so the length of its outage is unknown.",
)
