"""A streaming low-pass filter."""

import math

import numpy as np

from spanwatch.base.arrays import Floats, Floats2D
from spanwatch.base.errors import InputError
from spanwatch.base.kernels import kernel


class LowPass:
    """Fourth-order Butterworth filter, as two biquads made by the prewarped bilinear transform.

    It starts settled on its first sample, because real gauges sit far from zero.
    """

    def __init__(self, cutoff_hz: float, rate_hz: float) -> None:
        if not 0 < cutoff_hz < rate_hz / 2 < math.inf:
            raise InputError(f"lowpass_hz must lie between 0 and half of rate_hz ({rate_hz / 2:g})")
        k = math.tan(math.pi * cutoff_hz / rate_hz)
        sections = []
        for pole_angle in (math.pi / 8, 3 * math.pi / 8):
            damping = 2 * math.cos(pole_angle) * k
            a0 = 1 + damping + k * k
            sections.append([k * k / a0, 2 * (k * k - 1) / a0, (1 - damping + k * k) / a0])
        self._sections = np.array(sections)
        self.state = np.empty(0)
        """The first sample and the four delays; empty until a sample has come."""

    def apply(self, samples: Floats) -> Floats:
        """Filter the next samples."""
        filtered = np.empty(len(samples))
        if len(samples):
            if not len(self.state):
                self.state = np.array([samples[0], 0.0, 0.0, 0.0, 0.0])
            _two_biquads(samples, self._sections, self.state, filtered)
        return filtered

    def restart(self) -> None:
        """Forget the past, so that the filter starts settled on the next sample."""
        self.state = np.empty(0)


@kernel
def _two_biquads(samples: Floats, sections: Floats2D, state: Floats, filtered: Floats) -> None:
    """Filter in transposed direct form II. A low-pass section's numerator is gain × (1, 2, 1)."""
    gain_p, p1, p2 = sections[0, 0], sections[0, 1], sections[0, 2]
    gain_q, q1, q2 = sections[1, 0], sections[1, 1], sections[1, 2]
    origin, u1, u2, v1, v2 = state[0], state[1], state[2], state[3], state[4]
    for i in range(len(samples)):
        x = gain_p * (samples[i] - origin)
        y = x + u1
        u1 = 2 * x + u2 - p1 * y
        u2 = x - p2 * y
        x = gain_q * y
        y = x + v1
        v1 = 2 * x + v2 - q1 * y
        v2 = x - q2 * y
        filtered[i] = y + origin
    state[1], state[2], state[3], state[4] = u1, u2, v1, v2
