"""What a stretch of samples shows of its sensor."""

import math

import numpy as np

from spanwatch.base.arrays import Floats

NOISE_RANGE = 8.0
"""In deviations. Noise seldom swings by more."""

_WINDOW = 32


def noise_of(values: Floats) -> float | None:
    """The deviation about a straight line, in the record's quietest quarter. None if it is too short."""
    windows = _windows(values, _WINDOW)
    if len(windows) < 4:
        return None
    places = np.arange(_WINDOW) - (_WINDOW - 1) / 2
    rest = (
        windows - windows.mean(axis=1, keepdims=True) - np.outer(windows @ places / (places @ places), places)
    )
    # Of windows of pure noise, the lower quartile's is 0.88 of the true deviation.
    return float(np.quantile(rest.std(axis=1), 0.25)) / 0.88


def excursions_of(values: Floats, rate_hz: float) -> tuple[float, float]:
    """How far it goes under and over its resting level, which is the median of each five minutes."""
    windows = _windows(
        values[~np.isnan(values)], min(max(round(300 * rate_hz), 10), int(np.sum(~np.isnan(values))))
    )
    if not windows.size:
        return 0.0, 0.0
    low, high = np.quantile(windows - np.median(windows, axis=1, keepdims=True), [0.0005, 0.9995])
    return -float(low), float(high)


def _windows(values: Floats, length: int) -> Floats:
    windows = values[: len(values) - len(values) % max(length, 1)].reshape(-1, max(length, 1))
    return np.asarray(windows[np.isfinite(windows).all(axis=1)])


def gate_for(stress_mpa: Floats) -> float:
    """Above the noise, in one digit. In a signal that never rests it stays under a tenth of the range."""
    known = stress_mpa[np.abs(stress_mpa) < 1e5]
    if not (noise_mpa := noise_of(known)):
        return 0.0
    gate_mpa = min(NOISE_RANGE * noise_mpa, float(np.ptp(known)) / 10)
    step_mpa = 10.0 ** math.floor(math.log10(max(gate_mpa, 1e-3)))
    return float(f"{math.ceil(gate_mpa / step_mpa) * step_mpa:.1g}")
