"""Watch a scale for what no one record shows: a surge of nonsense, lost trucks, drift, a wrong clock."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Flags, Integers, first_true
from spanwatch.base.times import DAY_NS, iso
from spanwatch.engine.alerts import Finding
from spanwatch.engine.faults import Cause, Faults, note_cause
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import MOST_LANES, Vehicles, lane_name

_WINDOW, _SURGE, _SETTLED = 50, 20, 7  # of the latest records that are not cars
_STEERED_AXLES = 5  # such a tractor's front axle weighs nearly the same, laden or empty
_STEERED_TRUCKS = 200
_STANDARD_ERRORS = 4
_BUSY_DAY, _TRUCKLESS_DAYS = 100, 4  # longer than the ban of a holiday weekend
_UNTIMELY = 20


@dataclass(slots=True)
class Steering:
    """One lane's front axles."""

    trucks: int = 0
    sum_n: int = 0
    """In whole newtons, so that the sums do not depend on how records are batched."""
    sum_of_squares: int = 0
    reference_kn: float | None = None
    reference_error_kn: float = 0.0
    latest_kn: float | None = None
    has_drifted: bool = False


@dataclass(slots=True)
class WimHealthState:
    day_ns: int | None = None
    day_records: int = 0
    day_trucks: int = 0
    truckless_days: int = 0
    latest: str = ""
    """A 1 for each of the latest records that was implausible, and a 0 for each other."""
    untimely: int = 0
    steering: dict[str, Steering] = field(default_factory=dict)


class WimHealthCheck:
    def __init__(self, state: WimHealthState, faults: Faults, settings: config.Wim) -> None:
        self._state = state
        self._faults = faults
        self._settings = settings

    def see(self, vehicles: Vehicles, screened: Screened, times_ns: Integers) -> tuple[list[Finding], Flags]:
        """The records lie in one day. Returns the news, and which came while trucks were being lost."""
        state, day_ns, news = self._state, int(times_ns[0] - times_ns[0] % DAY_NS), []
        if state.day_ns is not None and day_ns != state.day_ns:
            news = [*self._judge_steering(state.day_ns + DAY_NS), *self._judge_trucks(state.day_ns + DAY_NS)]
        state.day_ns = day_ns
        state.day_records += len(vehicles)
        state.day_trucks += int(screened.is_accepted.sum())
        self._add_front_axles(vehicles, screened)
        has_surged = np.full(len(vehicles), "surge" in self._faults)
        telling = np.flatnonzero(~screened.is_car | screened.is_impossible)
        for at, finding in self._judge_surge(
            screened.is_implausible[telling].astype(np.int64), times_ns[telling]
        ):
            has_surged[telling[at] :] = "surge" in self._faults
            news.append(finding)
        return news, has_surged | ("no trucks" in self._faults)

    def note_times(self, untimely: int, timely: int, time_ns: int) -> Iterator[Finding]:
        state = self._state
        state.untimely = min(max(state.untimely + untimely - timely, 0), _UNTIMELY)
        if state.untimely == _UNTIMELY and "clock" not in self._faults:
            text = (
                f"The times of the scale's records do not follow on from {iso(time_ns)}, so no time counts "
                "as observed. Check its clock. If that is right now, run `spanwatch reset-clock` for wim."
            )
            yield self._fault("clock", time_ns, text)
        elif not state.untimely and "clock" in self._faults:
            yield self._cured("clock", time_ns, "The times of the scale's records follow on again.")

    def start_anew(self, time_ns: int, text: str) -> Iterator[Finding]:
        """The scale has been calibrated or replaced."""
        self._state.steering.clear()
        if "steering" in self._faults:
            yield self._cured("steering", time_ns, text)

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
                yield at, self._cured("surge", time_ns, "The scale's records are plausible again.")
                continue
            text = (
                f"{counts[at]} of the scale's latest {_WINDOW} trucks were implausible at {iso(time_ns)}, "
                "so this time is not observed. Check its sensors, and in the status which rules reject them."
            )
            yield at, self._fault("surge", time_ns, text, float(counts[at]) / _WINDOW, _SURGE / _WINDOW)

    def _add_front_axles(self, vehicles: Vehicles, screened: Screened) -> None:
        is_steered = screened.is_accepted & (vehicles.axle_counts >= _STEERED_AXLES)
        ways, lanes = vehicles.ways[is_steered], self._state.steering
        loads_n = np.rint(1000 * np.minimum(vehicles.axles_kn[vehicles.fronts[is_steered]], 500)).astype(
            np.int64
        )
        for way in np.unique(ways).tolist():
            if way in lanes or len(lanes) < MOST_LANES:
                lane, own_n = lanes.setdefault(way, Steering()), loads_n[ways == way]
                lane.trucks += len(own_n)
                lane.sum_n += int(own_n.sum())
                lane.sum_of_squares += int((own_n**2).sum())

    def _judge_steering(self, time_ns: int) -> Iterator[Finding]:
        """At the end of a day, since a sensor's warmth changes its readings from hour to hour."""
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
                text = (
                    f"Front axles in {lane_name(way)} averaged {mean_kn:.1f} kN until {iso(time_ns)}, "
                    f"{100 * drift:+.1f} % from {reference_kn:.1f} kN. On slope 5 the damage then errs by "
                    f"{100 * ((1 + drift) ** 5 - 1):+.0f} %. Have the scale calibrated."
                )
                yield self._fault("steering", time_ns, text, drift, limit)
        if "steering" in self._faults and not any(lane.has_drifted for lane in lanes.values()):
            yield self._cured("steering", time_ns, "The mean front axle is back at its reference.")

    def _judge_trucks(self, time_ns: int) -> Iterator[Finding]:
        """A scale that reads far too low sees only cars."""
        state = self._state
        if state.day_trucks:
            state.truckless_days = 0
            if "no trucks" in self._faults:
                yield self._cured("no trucks", time_ns, "The scale weighs trucks again.")
        elif state.day_records >= _BUSY_DAY:
            state.truckless_days += 1
            if state.truckless_days == _TRUCKLESS_DAYS:
                text = (
                    f"The scale saw traffic but no truck on {_TRUCKLESS_DAYS} days until {iso(time_ns)}. "
                    "Unless trucks are barred, check its sensors and its unit."
                )
                yield self._fault("no trucks", time_ns, text)
        state.day_records = state.day_trucks = 0

    def _fault(
        self, cause: Cause, time_ns: int, text: str, value: float | None = None, limit: float | None = None
    ) -> Finding:
        finding = Finding("sensor_fault", config.WIM, "warning", time_ns, text, value, limit)
        return note_cause(self._faults, cause, finding)

    def _cured(self, cause: Cause, time_ns: int, text: str) -> Finding:
        return note_cause(self._faults, cause, Finding("sensor_fault", config.WIM, None, time_ns, text))
