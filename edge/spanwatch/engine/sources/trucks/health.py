"""Watch a scale for what no one record shows: a surge of nonsense, lost trucks, drift, a wrong clock."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import Flags, Integers, first_true
from spanwatch.base.times import DAY_NS
from spanwatch.config import WIM, Wim
from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.sources.faults import Cause, Faults, note_cause
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import MOST_LANES, Vehicles, lane_name

_WINDOW, _SURGE, _SETTLED = 50, 20, 7  # of the latest records that are not cars
_STEERED_AXLES = 5  # such a tractor's front axle weighs nearly the same, laden or empty
_STEERED_TRUCKS = 200
_STANDARD_ERRORS = 4
_BUSY_DAY, _TRUCKLESS_DAYS = 100, 4  # longer than the ban of a holiday weekend
_UNTIMELY = 20

UNTIMELY = AlertWording(
    "scale_clock",
    SENSOR_FAULT,
    "warning",
    "The times of the scale's records do not follow on from {time}, so no time counts as observed. "
    "Check its clock. If that is right now, run `spanwatch reset-clock` for wim.",
)
SURGE = AlertWording(
    "implausible_trucks",
    SENSOR_FAULT,
    "warning",
    "{count} of the scale's latest {among} trucks were implausible at {time}, so this time is not observed. "
    "Check its sensors, and in the status which rules reject them.",
)
DRIFT = AlertWording(
    "scale_drift",
    SENSOR_FAULT,
    "warning",
    "Front axles in {lane} averaged {mean_kn:.1f} kN until {time}, {value:+.1f%} from {reference_kn:.1f} kN. "
    "On slope 5 the damage then errs by {damage_error:+.0f%}. Have the scale calibrated.",
)
NO_TRUCKS = AlertWording(
    "no_trucks",
    SENSOR_FAULT,
    "warning",
    "The scale saw traffic but no truck on {days} days until {time}. "
    "Unless trucks are barred, check its sensors and its unit.",
)
TIMELY = AlertWording(
    "scale_clock_recovered", SENSOR_FAULT, None, "The times of the scale's records follow on again."
)
PLAUSIBLE = AlertWording("plausible_trucks", SENSOR_FAULT, None, "The scale's records are plausible again.")
DRIFT_GONE = AlertWording(
    "scale_drift_gone", SENSOR_FAULT, None, "The mean front axle is back at its reference."
)
TRUCKS_AGAIN = AlertWording("trucks_again", SENSOR_FAULT, None, "The scale weighs trucks again.")
CALIBRATED = AlertWording(
    "scale_calibrated",
    SENSOR_FAULT,
    None,
    "The scale counts as newly calibrated, and its front axles set a new reference.",
)


@dataclass(slots=True)
class FrontAxleSums:
    """The sums of one lane's front axles since they were last judged, and their reference."""

    trucks: int = 0
    sum_n: int = 0
    """The sum of the loads in whole newtons, so that it does not depend on how records are batched."""
    sum_of_squares: int = 0
    reference_kn: float | None = None
    reference_error_kn: float = 0.0
    latest_kn: float | None = None
    has_drifted: bool = False


@dataclass(slots=True)
class WimHealthState:
    """The symptoms of a failing scale that have been seen so far."""

    day_ns: int | None = None
    day_records: int = 0
    day_trucks: int = 0
    truckless_days: int = 0
    latest: str = ""
    """A 1 for each of the latest records that was implausible, and a 0 for each other."""
    untimely: int = 0
    """The recent records with a wrong time, less those with a right one."""
    steering: dict[str, FrontAxleSums] = field(default_factory=dict)


class WimHealthCheck:
    """Raises and clears the scale's sensor faults."""

    def __init__(self, state: WimHealthState, faults: Faults, settings: Wim) -> None:
        self._state = state
        self._faults = faults
        self._settings = settings

    def check(
        self, vehicles: Vehicles, screened: Screened, times_ns: Integers
    ) -> tuple[list[Finding], Flags]:
        """Judge records of one day. Returns the findings, and for each whether the scale was failing."""
        state, day_ns, findings = self._state, int(times_ns[0] - times_ns[0] % DAY_NS), []
        if state.day_ns is not None and day_ns != state.day_ns:
            findings = [
                *self._judge_steering(state.day_ns + DAY_NS),
                *self._judge_trucks(state.day_ns + DAY_NS),
            ]
        state.day_ns = day_ns
        state.day_records += len(vehicles)
        state.day_trucks += int(screened.is_accepted.sum())
        self._add_front_axles(vehicles, screened)
        has_surged = np.full(len(vehicles), "surge" in self._faults)
        informative = np.flatnonzero(~screened.is_car | screened.is_impossible)
        for at, finding in self._judge_surge(
            screened.is_implausible[informative].astype(np.int64), times_ns[informative]
        ):
            has_surged[informative[at] :] = "surge" in self._faults
            findings.append(finding)
        return findings, has_surged | ("no trucks" in self._faults)

    def note_times(self, untimely: int, timely: int, time_ns: int) -> Iterator[Finding]:
        """Add numbers of records with wrong and with right times, and raise or clear the clock's fault."""
        state = self._state
        state.untimely = min(max(state.untimely + untimely - timely, 0), _UNTIMELY)
        if state.untimely == _UNTIMELY and "clock" not in self._faults:
            yield self._note("clock", UNTIMELY.at(time_ns, WIM))
        elif not state.untimely and "clock" in self._faults:
            yield self._note("clock", TIMELY.at(time_ns, WIM))

    def reset_references(self, time_ns: int) -> Iterator[Finding]:
        """Forget the front axles' references, since the scale has been calibrated or replaced."""
        self._state.steering.clear()
        if "steering" in self._faults:
            yield self._note("steering", CALIBRATED.at(time_ns, WIM))

    def _judge_surge(self, flags: Integers, times_ns: Integers) -> Iterator[tuple[int, Finding]]:
        state = self._state
        row = np.append(np.array(list(state.latest.rjust(_WINDOW, "0")), np.int64), flags)
        state.latest = "".join(map(str, row[-_WINDOW:].tolist()))
        running = np.cumsum(row)
        counts, at = running[_WINDOW:] - running[:-_WINDOW], 0
        while True:
            is_open = "surge" in self._faults
            at += first_true(counts[at:] <= _SETTLED if is_open else counts[at:] >= _SURGE)
            if at == len(counts):
                return
            time_ns = int(times_ns[at])
            if is_open:
                yield at, self._note("surge", PLAUSIBLE.at(time_ns, WIM))
                continue
            count = int(counts[at])
            surge = SURGE.at(time_ns, WIM, count / _WINDOW, _SURGE / _WINDOW, count=count, among=_WINDOW)
            yield at, self._note("surge", surge)

    def _add_front_axles(self, vehicles: Vehicles, screened: Screened) -> None:
        is_steered = screened.is_accepted & (vehicles.axle_counts >= _STEERED_AXLES)
        ways, lanes = vehicles.ways[is_steered], self._state.steering
        loads_kn = np.minimum(vehicles.axles_kn[vehicles.fronts[is_steered]], 500)
        loads_n = np.rint(1000 * loads_kn).astype(np.int64)
        for way in np.unique(ways).tolist():
            if way in lanes or len(lanes) < MOST_LANES:
                lane, own_n = lanes.setdefault(way, FrontAxleSums()), loads_n[ways == way]
                lane.trucks += len(own_n)
                lane.sum_n += int(own_n.sum())
                lane.sum_of_squares += int((own_n**2).sum())

    def _judge_steering(self, time_ns: int) -> Iterator[Finding]:
        """Compare the mean front axles with their references, by whole days since warmth moves them."""
        limit, lanes = self._settings.max_drift, self._state.steering
        for way, lane in sorted(lanes.items()):
            if lane.trucks < _STEERED_TRUCKS:
                continue
            mean_kn = lane.latest_kn = lane.sum_n / lane.trucks / 1000
            error_kn = math.sqrt(max(lane.sum_of_squares / lane.trucks / 1e6 - mean_kn**2, 0) / lane.trucks)
            lane.trucks = lane.sum_n = lane.sum_of_squares = 0
            if not lane.reference_kn:
                lane.reference_kn, lane.reference_error_kn = mean_kn, error_kn
            reference_kn = self._settings.steering_kn or lane.reference_kn
            error_kn = math.hypot(error_kn, 0 if self._settings.steering_kn else lane.reference_error_kn)
            drift = mean_kn / reference_kn - 1 if reference_kn else 0.0
            if lane.has_drifted:
                lane.has_drifted = abs(drift) > 0.6 * limit
            elif abs(drift) > limit and abs(mean_kn - reference_kn) > _STANDARD_ERRORS * error_kn:
                lane.has_drifted = True
                finding = DRIFT.at(
                    time_ns,
                    WIM,
                    drift,
                    limit,
                    lane=lane_name(way),
                    mean_kn=mean_kn,
                    reference_kn=reference_kn,
                    damage_error=(1 + drift) ** 5 - 1,
                )
                yield self._note("steering", finding)
        if "steering" in self._faults and not any(lane.has_drifted for lane in lanes.values()):
            yield self._note("steering", DRIFT_GONE.at(time_ns, WIM))

    def _judge_trucks(self, time_ns: int) -> Iterator[Finding]:
        """Look for days with traffic but no truck, as from a scale that reads far too low."""
        state = self._state
        if state.day_trucks:
            state.truckless_days = 0
            if "no trucks" in self._faults:
                yield self._note("no trucks", TRUCKS_AGAIN.at(time_ns, WIM))
        elif state.day_records >= _BUSY_DAY:
            state.truckless_days += 1
            if state.truckless_days == _TRUCKLESS_DAYS:
                yield self._note("no trucks", NO_TRUCKS.at(time_ns, WIM, days=_TRUCKLESS_DAYS))
        state.day_records = state.day_trucks = 0

    def _note(self, cause: Cause, finding: Finding) -> Finding:
        return note_cause(self._faults, cause, finding)
