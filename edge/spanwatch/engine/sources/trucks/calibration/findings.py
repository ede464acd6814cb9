"""The alerts of a calibration."""

from collections.abc import Mapping

from spanwatch.engine.alerts import CALIBRATION, SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.sources.trucks.calibration.timing import LaneLag
from spanwatch.methods.structure.calibration import Calibration, Plausible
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
    "{gauge} measures {value:.2f} times what {subject} predicts. Only {least:.2f} to {greatest:.2f} is "
    "believed, so that factor is not used. Check the units, the girder's number and the lanes. "
    f"{_AFTERWARDS}",
)
IMPLAUSIBLE_GAUGE = AlertWording(
    "implausible_stress",
    SENSOR_FAULT,
    "warning",
    "{subject} measures {value:.2f} times what {effect} predicts from the weighed trucks. Check its bond, "
    "its scale and its wiring. If a load test shows that it is right, give {effect} a tested_factor.",
)
PLAUSIBLE_GAUGE = AlertWording(
    "stress_not_implausible", SENSOR_FAULT, None, "No calibration speaks against {subject} any more."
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


def find_fault(
    calibration: Calibration, plausible: Plausible, timings: Mapping[str, LaneLag]
) -> tuple[str, str] | None:
    """The cause and the lane of a calibration's fault, if it has one. `timings` are of the gauge's lanes."""
    for cause, levels in (("share", calibration.shares), ("ratio", calibration.ratios)):
        for lane, level in levels.items():
            if level.has_shifted:
                return cause, lane
    for lane, timing in timings.items():
        if timing.missed >= _MOST_MISSED or timing.unheard >= _MOST_UNHEARD:
            return "unpaired", lane
    return None if calibration.factor is None or plausible.holds(calibration.factor) else ("incredible", "")


def finding(
    effect: str,
    gauge: str | None,
    calibration: Calibration,
    plausible: Plausible,
    fault: tuple[str, str] | None,
    time_ns: int,
) -> Finding:
    """The virtual gauge's finding for the result of `find_fault`."""
    if fault is None:
        return AGREES.at(time_ns, effect, gauge=gauge)
    cause, lane = fault
    if cause == "incredible":
        return INCREDIBLE.at(
            time_ns,
            effect,
            calibration.sums.factor,
            is_new=True,
            gauge=gauge,
            least=plausible.least,
            greatest=plausible.greatest,
        )
    if cause == "unpaired":
        return UNPAIRED.at(time_ns, effect, is_new=True, gauge=gauge, lane=lane_name(lane))
    wording, tests = (
        (SHARE_SHIFTED, calibration.shares) if cause == "share" else (RATIO_SHIFTED, calibration.ratios)
    )
    return wording.at(
        time_ns, effect, tests[lane].change or 0.0, is_new=True, gauge=gauge, lane=lane_name(lane)
    )
