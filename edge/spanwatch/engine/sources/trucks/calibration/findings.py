"""What a calibration has to tell an operator."""

from collections.abc import Mapping

from spanwatch.base.times import iso
from spanwatch.engine.alerts import Finding
from spanwatch.engine.sources.trucks.calibration.timing import Timing
from spanwatch.methods.structure.calibration import CREDIBLE, Calibration
from spanwatch.methods.traffic.vehicles import lane_name

_MOST_MISSED = 100
_MOST_UNHEARD = 300  # the backlog of a scale's outage is as late
_AFTERWARDS = "Once it is explained, run `spanwatch recalibrate`."


def trouble(calibration: Calibration, timings: Mapping[str, Timing]) -> tuple[str, str] | None:
    """Its cause, and the lane in which it shows. `timings` are of the lanes that the gauge feels."""
    for cause, levels in (("share", calibration.shares), ("ratio", calibration.ratios)):
        for lane, level in levels.items():
            if level.has_shifted:
                return cause, lane
    for lane, timing in timings.items():
        if timing.missed >= _MOST_MISSED or timing.unheard >= _MOST_UNHEARD:
            return "unpaired", lane
    return ("incredible", "") if calibration.is_incredible else None


def finding(
    effect: str, gauge: str | None, calibration: Calibration, found: tuple[str, str] | None, time_ns: int
) -> Finding:
    if found is None:
        return Finding("calibration", effect, None, time_ns, f"{gauge} and {effect} agree again.")
    (cause, lane), value = found, None
    if cause == "unpaired":
        text = (
            f"The trucks of {lane_name(lane)} are not found in the signal of {gauge} at {iso(time_ns)}, so "
            f"{effect} is not calibrated by them. Check the gauge, the two clocks, and the lane's keys."
        )
    elif cause == "incredible":
        value = calibration.sums.factor
        text = (
            f"{gauge} measures {value:.2f} times what {effect} predicts. Only {CREDIBLE[0]:g} to "
            f"{CREDIBLE[1]:g} is believed. Check the units, the girder's number and the lanes. {_AFTERWARDS}"
        )
    else:
        value = (calibration.shares if cause == "share" else calibration.ratios)[lane].change or 0.0
        what, changed = f"The stress at {gauge} over that predicted", "The bridge, the scale or the gauge"
        if cause == "share":
            what, changed = f"The share of the load at {gauge}", "The bridge or a gauge"
        text = (
            f"{what} has shifted by about {100 * value:+.0f} % since commissioning, under "
            f"{lane_name(lane)} at {iso(time_ns)}. {changed} has changed: inspect them. "
            f"Calibration is paused. {_AFTERWARDS}"
        )
    return Finding("calibration", effect, "warning", time_ns, text, value, is_new=True)
