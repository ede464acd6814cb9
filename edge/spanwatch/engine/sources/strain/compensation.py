"""Take the apparent stress of temperature out of a gauge's signal."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.engine.stream.frames import SampleBlock, Samples

WAIT_S = 900.0
JUMP_DEGC, SLEW_DEGC_PER_S = 10.0, 1 / 60
"""The largest credible change in steel's temperature, in one reading and per second."""
_READINGS_KEPT = 4096
_CURRENT_S, _CURRENT_PERIODS = 10.0, 1.5
"""A reading stays current for the longer of these."""
_DRIFT_DEGC_PER_S = 20 / 3600
"""Without a thermometer, a resting level that moves faster than this is taken for a load."""
_WINDOW_S, _FEWEST_IN_A_WINDOW, _PICKED_IN_A_WINDOW = 120.0, 3, 100
_WINDOWS_OF_DRIFT = 3
"""The most windows whose drift is followed at once, since a small load could pass for more."""
_WINDOWS_TO_SETTLE = 8


@dataclass(slots=True)
class Outage:
    """A gauge's resting level while it has no current temperature: the median of each window of samples."""

    samples: int = 0
    """The samples so far in the present window."""
    picked: Samples = field(default_factory=lambda: np.empty(0))
    """Evenly spaced ones of them, for the median."""
    level_mpa: float | None = None
    windows: int = 0
    """The windows since that level was found."""

    def end_window(self, mpa_per_window: float, largest_mpa: float) -> float:
        """The drift since the last level. A move that is too fast for temperature is a load, and no drift."""
        picked, self.picked, self.samples = self.picked, np.empty(0), 0
        self.windows = min(self.windows + 1, _WINDOWS_TO_SETTLE)
        if not len(picked):
            return 0.0
        level_mpa = float(np.median(picked))
        moved_mpa = 0.0 if self.level_mpa is None else level_mpa - self.level_mpa
        is_drift = abs(moved_mpa) <= min(min(self.windows, _WINDOWS_OF_DRIFT) * mpa_per_window, largest_mpa)
        if is_drift or self.windows == _WINDOWS_TO_SETTLE:  # drift goes on under a load that stays
            self.level_mpa, self.windows = level_mpa, 0
        return moved_mpa if is_drift else 0.0


@dataclass(slots=True)
class CompensationState:
    """The temperature readings that a gauge has yet to use, and its samples that wait for later ones."""

    times_s: Samples = field(default_factory=lambda: np.empty(0))
    degc: Samples = field(default_factory=lambda: np.empty(0))
    known_until_ns: int | None = None
    reference_degc: float | None = None
    shift_degc: float = 0.0
    """The sum of the thermometer's jumps, which is taken out of its readings."""
    overdue: bool = False
    """Whether the thermometer is so late that samples no longer wait for it."""
    held: list[SampleBlock] = field(default_factory=list)
    uncompensated: int = 0
    correction_mpa: float = 0.0
    """The apparent stress at the latest sample."""
    owed_mpa: float = 0.0
    """The part of that which has yet to be taken out, since it came as a step."""
    outage: Outage | None = None


class Compensator:
    """Subtracts a coefficient times the change in temperature, from the latest reading before each sample.

    The thermometer may be another sensor's. Samples wait for its readings, so that the order in
    which the two arrive does not matter. Without a current reading, the gauge's own slow drift stands in
    for it, and the correction makes no step when readings end or come back.
    """

    def __init__(
        self, state: CompensationState, mpa_per_degc: float, rate_hz: float, thermometer_hz: float
    ) -> None:
        self._state = state
        self._mpa_per_degc = mpa_per_degc
        self._period_s = 1 / rate_hz
        self._thermometer_period_s = 1 / thermometer_hz
        self._wait_s = WAIT_S + self._thermometer_period_s
        # A sample and a reading from one row of a log must pair, however their times were rounded.
        self._slack_s = min(self._period_s, self._thermometer_period_s) / 2
        self._stale_s = max(_CURRENT_S, _CURRENT_PERIODS * self._thermometer_period_s) + self._slack_s / 2
        self._window = max(round(_WINDOW_S * rate_hz), _FEWEST_IN_A_WINDOW)
        self._stride = math.ceil(self._window / _PICKED_IN_A_WINDOW)
        self._slew_mpa = abs(mpa_per_degc) * _DRIFT_DEGC_PER_S / rate_hz  # in one sample
        self._lag_mpa = self._slew_mpa * (self._stale_s * rate_hz + 2 * self._window)
        self._largest_drift_mpa = abs(mpa_per_degc) * JUMP_DEGC

    def add_readings(self, block: SampleBlock) -> list[SampleBlock]:
        """Add the thermometer's next block, and return the compensated stress that was waiting for it."""
        state = self._state
        good = np.flatnonzero(~np.isnan(block.values))
        times_s = block.time_ns / SECOND_NS + good * self._thermometer_period_s
        if len(good):
            earlier = np.flatnonzero(state.times_s < times_s[0])[-_READINGS_KEPT:]
            state.times_s = np.append(state.times_s[earlier], times_s)
            state.degc = np.append(state.degc[earlier], block.values[good] - state.shift_degc)
            self._take_out_jumps(max(len(earlier) - 1, 0))
        state.known_until_ns = block.time_ns + round(
            len(block.values) * self._thermometer_period_s * SECOND_NS
        )
        state.overdue = False
        return self._ready()

    def add_stress(self, block: SampleBlock) -> list[SampleBlock]:
        """Add the gauge's next block, and return the stress that can be compensated now."""
        state = self._state
        state.held.append(block)
        ready = self._ready()
        long_held = state.held and block.time_ns - state.held[0].time_ns > self._wait_s * SECOND_NS
        if long_held and sum(len(held.values) for held in state.held[:-1]) * self._period_s > self._wait_s:
            ready += self.release(overdue=True)
        return ready

    def release(self, *, overdue: bool) -> list[SampleBlock]:
        """Compensate the held samples with the last reading. If `overdue`, later ones do not wait either."""
        state = self._state
        held, state.held = state.held, []
        state.overdue |= overdue
        return [self._compensate(block) for block in held]

    def _take_out_jumps(self, start: int) -> None:
        """Remove impossible steps from the readings from `start` on, since they did not warm the bridge."""
        state = self._state
        steps = np.diff(state.degc[start:])
        is_jump = np.abs(steps) > np.maximum(JUMP_DEGC, SLEW_DEGC_PER_S * np.diff(state.times_s[start:]))
        for at in np.flatnonzero(is_jump).tolist():
            state.degc[start + at + 1 :] -= steps[at]
            state.shift_degc += float(steps[at])

    def _ready(self) -> list[SampleBlock]:
        held, ready = self._state.held, []
        while held and (covered := self._covered(held[0])):
            block, period_ns = held.pop(0), self._period_s * SECOND_NS
            if covered < len(block.values):
                held.insert(0, block.part(covered, None, period_ns))
            ready.append(self._compensate(block.part(0, covered, period_ns)))
        return ready

    def _covered(self, block: SampleBlock) -> int:
        """How many of a block's first samples already have the reading that applies to them."""
        state = self._state
        if state.overdue:
            return len(block.values)
        if state.known_until_ns is None:
            return 0
        lead_s = (state.known_until_ns - block.time_ns) / SECOND_NS - self._slack_s
        return int(np.clip(np.ceil(lead_s / self._period_s), 0, len(block.values)))

    def _compensate(self, block: SampleBlock) -> SampleBlock:
        state, stress = self._state, block.values
        if not len(state.degc):
            state.uncompensated += len(stress)
            block.values = self._without_drift(stress)
            return block
        times_s = block.time_ns / SECOND_NS + np.arange(len(stress)) * self._period_s
        latest = np.searchsorted(state.times_s, times_s + self._slack_s) - 1
        has_reading, latest = latest >= 0, np.maximum(latest, 0)
        age_s, degc = times_s - state.times_s[latest], state.degc[latest]
        state.times_s, state.degc = state.times_s[latest[-1] :], state.degc[latest[-1] :]
        if has_reading[0] and age_s.max() <= self._stale_s:
            block.values = self._without_temperature(stress, degc)
            return block
        state.uncompensated += int(np.sum((age_s > self._wait_s) | (age_s < -self._thermometer_period_s - 1)))
        is_current, block.values = has_reading & (age_s <= self._stale_s), np.empty(len(stress))
        for start, end in pairwise([0, *(np.flatnonzero(np.diff(is_current)) + 1).tolist(), len(stress)]):
            if is_current[start]:
                block.values[start:end] = self._without_temperature(stress[start:end], degc[start:end])
            else:
                if not state.outage and has_reading[start] and state.reference_degc is not None:
                    state.correction_mpa = self._mpa_per_degc * (float(degc[start]) - state.reference_degc)
                block.values[start:end] = self._without_drift(stress[start:end])
        return block

    def _without_temperature(self, stress: Floats, degc: Floats) -> Floats:
        """Compensate samples by their readings, going on from the correction that an outage has left."""
        state, per_degc = self._state, self._mpa_per_degc
        is_first = state.reference_degc is None
        if state.reference_degc is None:
            state.reference_degc = float(degc[0])
        if state.outage:
            state.outage = None
            step_mpa = per_degc * (float(degc[0]) - state.reference_degc) - state.correction_mpa
            # What the drift has lagged by is made up, or it would add up over many outages.
            if abs(step_mpa) > (0 if is_first else self._lag_mpa):
                state.reference_degc += step_mpa / per_degc
            else:
                state.owed_mpa += step_mpa
        corrections = per_degc * (degc - state.reference_degc)
        state.correction_mpa = float(corrections[-1])
        return self._eased(stress - corrections)

    def _without_drift(self, stress: Floats) -> Floats:
        """Compensate samples that have no current reading by the drift of the gauge's own resting level."""
        state, parts = self._state, []
        outage = state.outage = state.outage or Outage()
        while len(stress):
            part, stress = np.split(stress, [self._window - outage.samples])
            parts.append(self._eased(part - state.correction_mpa))
            picked = part[-outage.samples % self._stride :: self._stride]
            outage.picked = np.append(outage.picked, picked[~np.isnan(picked)])
            outage.samples += len(part)
            if outage.samples == self._window:
                drift_mpa = outage.end_window(self._window * self._slew_mpa, self._largest_drift_mpa)
                state.correction_mpa += drift_mpa
                state.owed_mpa += drift_mpa
        return np.concatenate(parts) if parts else stress

    def _eased(self, stress: Floats) -> Floats:
        """Compensated samples, with the correction's steps spread out as temperature could have made them."""
        if not (owed_mpa := self._state.owed_mpa):
            return stress
        left_mpa = np.maximum(abs(owed_mpa) - self._slew_mpa * np.arange(1, len(stress) + 1), 0)
        self._state.owed_mpa = math.copysign(left_mpa[-1], owed_mpa)
        return stress + np.copysign(left_mpa, owed_mpa)
