"""A sensor's noise and swing, estimated from a record."""

import numpy as np

from spanwatch.base.arrays import Floats

NOISE_RANGE = 8.0
"""The range that noise seldom exceeds, in standard deviations."""

_WINDOW = 32  # samples
_QUARTILE_OF_NOISE = 0.88  # in windows of pure noise, the lower quartile's deviation over the true one
_RESTING_WINDOW_S = 300


def noise_of(values: Floats) -> float | None:
    """The noise's standard deviation, or None if the record is too short.

    It is the scatter about a straight line in short windows, taken from the quietest quarter of them.
    """
    windows = _windows(values, _WINDOW)
    if len(windows) < 4:
        return None
    places = np.arange(_WINDOW) - (_WINDOW - 1) / 2
    rest = (
        windows - windows.mean(axis=1, keepdims=True) - np.outer(windows @ places / (places @ places), places)
    )
    return float(np.quantile(rest.std(axis=1), 0.25)) / _QUARTILE_OF_NOISE


def excursions_of(values: Floats, rate_hz: float) -> tuple[float, float]:
    """How far the signal goes under and over its resting level, the median of each five minutes."""
    known = values[~np.isnan(values)]
    windows = _windows(known, min(max(round(_RESTING_WINDOW_S * rate_hz), 10), len(known)))
    if not windows.size:
        return 0.0, 0.0
    low, high = np.quantile(windows - np.median(windows, axis=1, keepdims=True), [0.0005, 0.9995])
    return -float(low), float(high)


def _windows(values: Floats, length: int) -> Floats:
    """The values in rows of `length`, without the rows that have a missing one."""
    windows = values[: len(values) - len(values) % max(length, 1)].reshape(-1, max(length, 1))
    return np.asarray(windows[np.isfinite(windows).all(axis=1)])
