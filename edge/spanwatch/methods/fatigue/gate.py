"""The rainflow gate that suits a signal, and the cycles that a gate has hidden from a histogram."""

import math

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.fatigue.fine_count import FineCount
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.signal.noise import NOISE_RANGE, noise_of

_MOST_HIDDEN = 0.002  # of the damage on slope 3
_RARE_CYCLES = 10  # the largest, which may be spikes

_BAND = 0.2  # of the logarithm of range
_SCATTER = 0.45  # the deviation of the logarithm of the ranges of one kind of vehicle
_NOISE_GATE_MPA = 5.0
_STEEPEST, _STEEPEST_OVER_NOISE = 8.0, 1.0
_LIGHT_CYCLES_A_DAY = 4000.0  # for each factor of e in range


def gate_for(stress_mpa: Floats, rate_hz: float) -> float:
    """A rainflow gate in MPa just above the noise, rounded up to one digit.

    In a signal that never rests, a tenth of the range stands in for the noise's range. Busy traffic
    passes for noise too, so the gate also stays under the cycles that do the damage.
    """
    known = stress_mpa[np.abs(stress_mpa) < 1e5]
    if not (noise_mpa := noise_of(known)):
        return 0.0
    gate_mpa = min(NOISE_RANGE * noise_mpa, float(np.ptp(known)) / 10, _harmless_gate(known, rate_hz))
    step_mpa = 10.0 ** math.floor(math.log10(max(gate_mpa, 1e-3)))
    return float(f"{math.ceil(gate_mpa / step_mpa) * step_mpa:.1g}")


def _harmless_gate(stress_mpa: Floats, rate_hz: float) -> float:
    """The largest gate that hides only noise, or next to none of the damage."""
    count = FineCount.of([stress_mpa], math.inf, rate_hz)
    cycles, ranges_mpa = count.hidden_cycles, count.hidden_ranges_mpa
    usual_mpa = ranges_mpa[np.searchsorted(cycles.cumsum(), cycles.sum() - _RARE_CYCLES)]
    damage = np.cumsum(cycles * np.minimum(ranges_mpa, usual_mpa) ** 3)
    harmless_mpa = count.hidden_edges_mpa[np.searchsorted(damage, _MOST_HIDDEN * damage[-1])]
    return max(count.noise_range_mpa, float(harmless_mpa))


def extrapolated_cycles(counted: Histogram, days: float, gate_mpa: float, edges_mpa: Floats) -> Floats:
    """The cycles in each bin under the gate, in the `days` in which the others were `counted`.

    The two bands over the gate are continued as a lognormal spectrum, which never falls away at the gate.
    A low gate may lie on the steep edge of the noise, which is not continued. A high one may hide lighter
    vehicles of which the histogram shows nothing, so some are assumed.
    """
    bands_mpa = gate_mpa * np.exp(_BAND * np.arange(3))
    first, second = np.histogram(counted.ranges, bands_mpa, weights=counted.cycles)[0]
    is_high = gate_mpa > _NOISE_GATE_MPA
    slope = np.log((first + 1) / (second + 1)) / _BAND - _BAND / _SCATTER**2  # at the gate
    slope = np.clip(slope, 0, _STEEPEST if is_high else _STEEPEST_OVER_NOISE)
    below = np.log(gate_mpa / edges_mpa[1:])
    density = first / _BAND * np.exp(slope * (below + _BAND / 2) - (below / _SCATTER) ** 2 / 2)
    return np.asarray(np.maximum(density, is_high * _LIGHT_CYCLES_A_DAY * days) * np.diff(np.log(edges_mpa)))
