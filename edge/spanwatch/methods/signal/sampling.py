"""The times of evenly spaced samples, and the rate that measured times show."""

import numpy as np

from spanwatch.base.arrays import Floats, Integers

JITTER_PERIODS = 0.99
"""A sample that is late by less than a period shows no gap. The margin allows for rounded times."""
RATE_TOLERANCE = 0.03
"""The share by which a measured rate may differ from the configured one."""
FEWEST_STEPS = 3
"""The fewest steps between samples that show a rate."""


def times_by_rate(first_ns: int, samples: int, period_ns: float) -> Integers:
    """The time of each of `samples` evenly spaced samples."""
    offsets_ns: Integers = np.rint(np.arange(samples) * period_ns).astype(np.int64)
    return first_ns + offsets_ns


def samples_between(from_ns: int, until_ns: int, period_ns: float) -> int:
    """How many samples lie between two times, or 0 if jitter could explain them."""
    periods = (until_ns - from_ns) / period_ns
    return round(periods) if periods > JITTER_PERIODS else 0


def contradicting_rate_hz(periods: Floats, resolution_periods: float, rate_hz: float) -> float | None:
    """The rate that the steps between samples show, or None if they are consistent with `rate_hz`.

    The steps, and the resolution of their times, are in periods of `rate_hz`.
    """
    if len(periods) < FEWEST_STEPS:
        return None
    usual = float(np.median(periods))
    steady = periods[periods <= max(usual, 1) * (1 + JITTER_PERIODS)]
    # Rounding and jitter only move the ends of each run between gaps.
    blur = max(resolution_periods, float(np.ptp(steady))) * (1 + len(periods) - len(steady)) / len(steady)
    mean = float(steady.mean())
    is_wrong = abs(usual - 1) > RATE_TOLERANCE and abs(mean - 1) > RATE_TOLERANCE + blur
    return rate_hz / max(mean, 1e-9) if is_wrong else None
