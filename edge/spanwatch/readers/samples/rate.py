"""A log's sample rate, from its times."""

import math

import numpy as np

from spanwatch.base.arrays import Integers
from spanwatch.base.times import SECOND_NS

_WINDOW_ROWS = 200


def rate_of(times_ns: Integers) -> float | None:
    """The sample rate in Hz of times that may be rounded, repeated or broken by gaps. None if all are one."""
    ticks_ns, rows = np.unique(times_ns, return_counts=True)
    steps_ns, rows = np.diff(ticks_ns), rows[:-1]
    if len(rows) > 1 and rows[0] > 1:  # the log may begin part of the way through a tick
        steps_ns, rows = steps_ns[1:], rows[1:]
    if not len(rows):
        return None
    usual_ns = int(np.sort(steps_ns)[(len(steps_ns) - 1) // 2])
    resolution_ns = max(10**power for power in range(10) if not (steps_ns % 10**power).any())
    is_unbroken = np.abs(steps_ns - usual_ns) <= max(usual_ns / 2, min(resolution_ns, 10**6))
    is_unbroken |= steps_ns <= rounded_step_ns(times_ns)
    elapsed_ns = float(steps_ns[is_unbroken].sum())
    is_exact = (steps_ns[is_unbroken] == usual_ns).all() and (rows == 1).all()
    doubt = 0 if is_exact else 1.5 / max(rows[is_unbroken].sum(), 75)
    return roundest(float(rows[is_unbroken].sum()) * SECOND_NS / elapsed_ns, 1e-3 + doubt)


def rounded_step_ns(times_ns: Integers) -> int:
    """The long step of a clock whose tick is nearly a period, or 0 if the times show no such clock.

    At 80 Hz, steps of 10, 10, 10 and 20 ms give 20 ms. Lost rows also make such steps, but not so evenly.
    """
    steps_ns = np.diff(times_ns)
    if len(steps_ns) < 2 * _WINDOW_ROWS or (tick_ns := np.quantile(steps_ns, 0.02)) <= 0:
        return 0
    is_long = np.abs(steps_ns / tick_ns - 2) < 0.2
    if is_long.mean() < 0.03:
        return 0
    windows_ns = times_ns[_WINDOW_ROWS:] - times_ns[:-_WINDOW_ROWS]
    is_even = np.quantile(np.abs(windows_ns - np.median(windows_ns)), 0.8) <= 1.2 * tick_ns
    is_on_ticks = np.mean(is_long | (steps_ns < 1.2 * tick_ns)) > 0.95
    return int(steps_ns[is_long].max()) if is_even and is_on_ticks else 0


def roundest(rate_hz: float, tolerance: float) -> float:
    """The likeliest logger setting within a relative tolerance: a round rate or period, or a power of two."""
    candidates = [_rounded(rate_hz, 1), 1 / _rounded(1 / rate_hz, 1), _rounded(rate_hz, 2)]
    candidates += [2.0 ** round(math.log2(rate_hz)), _rounded(rate_hz, 3), 1 / _rounded(1 / rate_hz, 2)]
    if rate_hz < 0.1:
        candidates.insert(0, 1 / round(1 / rate_hz))
    return _rounded(next((one for one in candidates if abs(one / rate_hz - 1) <= tolerance), rate_hz), 9)


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
