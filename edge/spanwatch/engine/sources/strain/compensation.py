"""Take the apparent stress of temperature out of a gauge's signal."""

from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.stream.frames import SampleBlock, Samples

WAIT_S = 900.0
JUMP_DEGC, SLEW_DEGC_PER_S = 10.0, 1 / 60
"""The largest credible change in steel's temperature, in one reading and per second."""
_READINGS_KEPT = 4096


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


class Compensator:
    """Subtracts a coefficient times the change in temperature, from the latest reading before each sample.

    The thermometer may be another sensor's. Samples wait for its readings, so that the order in
    which the two arrive does not matter.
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
        state = self._state
        if not len(state.degc):
            state.uncompensated += len(block.values)
            return block
        times_s = block.time_ns / SECOND_NS + np.arange(len(block.values)) * self._period_s
        latest = np.maximum(np.searchsorted(state.times_s, times_s + self._slack_s) - 1, 0)
        age_s = times_s - state.times_s[latest]
        state.uncompensated += int(np.sum((age_s > self._wait_s) | (age_s < -self._thermometer_period_s - 1)))
        if state.reference_degc is None:
            state.reference_degc = float(state.degc[latest[0]])
        block.values = block.values - self._mpa_per_degc * (state.degc[latest] - state.reference_degc)
        state.times_s, state.degc = state.times_s[latest[-1] :], state.degc[latest[-1] :]
        return block
