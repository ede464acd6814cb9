"""The alerts of a calibration."""

from collections.abc import Mapping

from spanwatch.engine.alerts import CALIBRATION, AlertWording, Finding
from spanwatch.engine.sources.trucks.calibration.timing import LaneLag
from spanwatch.methods.structure.calibration import CREDIBLE, Calibration
from spanwatch.methods.traffic.vehicles import lane_name

_MOST_MISSED = 100
_MOST_UNHEARD = 300  # the backlog of a scale's outage is as late
_AFTERWARDS = "Once it is explained, run `spanwatch recalibrate`."
_SHIFTED = " has shifted by about {value:+.0f%} since commissioning, under {lane} at {time}. "
_PAUSED = f" has changed: inspect them. Calibration is paused. {_AFTERWARDS}"

AGREES = AlertWording("calibration_agrees", CALIBRATION, None, "{gauge} and {subject} agree again.")
UNPAIRED = AlertWording(
    "trucks_not_in_signal",
    CALIBRATION,
    "warning",
    "The trucks of {lane} are not found in the signal of {gauge} at {time}, so {subject} is not calibrated "
    "by them. Check the gauge, the two clocks, and the lane's keys.",
)
INCREDIBLE = AlertWording(
    "incredible_factor",
    CALIBRATION,
    "warning",
    f"{{gauge}} measures {{value:.2f}} times what {{subject}} predicts. Only {CREDIBLE[0]:g} to "
    f"{CREDIBLE[1]:g} is believed. Check the units, the girder's number and the lanes. {_AFTERWARDS}",
)
RATIO_SHIFTED = AlertWording(
    "ratio_shifted",
    CALIBRATION,
    "warning",
    f"The stress at {{gauge}} over that predicted{_SHIFTED}The bridge, the scale or the gauge{_PAUSED}",
)
SHARE_SHIFTED = AlertWording(
    "share_shifted",
    CALIBRATION,
    "warning",
    f"The share of the load at {{gauge}}{_SHIFTED}The bridge or a gauge{_PAUSED}",
)


def find_fault(calibration: Calibration, timings: Mapping[str, LaneLag]) -> tuple[str, str] | None:
    """The cause and the lane of a calibration's fault, if it has one. `timings` are of the gauge's lanes."""
    for cause, levels in (("share", calibration.shares), ("ratio", calibration.ratios)):
        for lane, level in levels.items():
            if level.has_shifted:
                return cause, lane
    for lane, timing in timings.items():
        if timing.missed >= _MOST_MISSED or timing.unheard >= _MOST_UNHEARD:
            return "unpaired", lane
    return ("incredible", "") if calibration.is_incredible else None


def finding(
    effect: str, gauge: str | None, calibration: Calibration, fault: tuple[str, str] | None, time_ns: int
) -> Finding:
    """The virtual gauge's finding for the result of `find_fault`."""
    if fault is None:
        return AGREES.at(time_ns, effect, gauge=gauge)
    cause, lane = fault
    if cause == "incredible":
        return INCREDIBLE.at(time_ns, effect, calibration.sums.factor, is_new=True, gauge=gauge)
    if cause == "unpaired":
        return UNPAIRED.at(time_ns, effect, is_new=True, gauge=gauge, lane=lane_name(lane))
    wording, tests = (
        (SHARE_SHIFTED, calibration.shares) if cause == "share" else (RATIO_SHIFTED, calibration.ratios)
    )
    return wording.at(
        time_ns, effect, tests[lane].change or 0.0, is_new=True, gauge=gauge, lane=lane_name(lane)
    )
