"""The rainflow gate that suits a signal, and the cycles that a gate has hidden from a histogram."""

import math

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.fatigue.fine_count import FineCount
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.signal.noise import NOISE_RANGE, noise_of

_MOST_HIDDEN = 0.002  # of the damage on slope 3
_RARE_CYCLES = 10  # the largest, which may be spikes
_CLEARANCE = 3  # so that lighter traffic than the record's still passes the gate

_CUTS = np.linspace(-4, 1.5, 56)  # where a gate may cut a spectrum, in deviations from its median
_HIGH_GATE_MPA = 5.0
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
    """A gate that hides only noise, or lies well under the cycles that do the damage."""
    count = FineCount.of([stress_mpa], math.inf, rate_hz)
    cycles, ranges_mpa = count.hidden_cycles, count.hidden_ranges_mpa
    usual_mpa = ranges_mpa[np.searchsorted(cycles.cumsum(), cycles.sum() - _RARE_CYCLES)]
    damage = np.cumsum(cycles * np.minimum(ranges_mpa, usual_mpa) ** 3)
    harmless_mpa = count.hidden_edges_mpa[np.searchsorted(damage, _MOST_HIDDEN * damage[-1])]
    return max(count.noise_range_mpa, float(harmless_mpa) / _CLEARANCE)


def extrapolated_cycles(counted: Histogram, days: float, gate_mpa: float, edges_mpa: Floats) -> Floats:
    """The cycles in each bin under the gate, in the `days` in which the others were `counted`.

    The counted ranges are taken for the upper part of a lognormal spectrum. A high gate may also hide lighter
    vehicles of which they show nothing, so some are assumed.
    """
    if len(edges_mpa) < 2:
        return np.empty(0)
    logs = np.log(edges_mpa / gate_mpa)
    assumed = _LIGHT_CYCLES_A_DAY * days * np.diff(logs) * (gate_mpa > _HIGH_GATE_MPA)
    is_over = counted.ranges > gate_mpa
    if not is_over.any():
        return assumed
    cycles = counted.cycles[is_over]
    cut, deviation = _truncated_normal(np.log(counted.ranges[is_over] / gate_mpa), cycles)
    shares = -np.diff(_upper_tail(cut + logs / deviation)) / _upper_tail(np.array([cut]))
    return np.asarray(np.maximum(cycles.sum() * shares, assumed))


def _truncated_normal(excesses: Floats, weights: Floats) -> tuple[float, float]:
    """Where a normal variable was cut, in deviations, and its deviation, by the moments of the excesses."""
    mean = np.average(excesses, weights=weights)
    ratio = np.average(excesses**2, weights=weights) / mean**2
    means = np.exp(-(_CUTS**2) / 2) / math.sqrt(2 * math.pi) / _upper_tail(_CUTS) - _CUTS
    ratios = (1 - _CUTS * means) / means**2
    return float(np.interp(ratio, ratios, _CUTS)), float(mean / np.interp(ratio, ratios, means))


def _upper_tail(deviations: Floats) -> Floats:
    return np.array([math.erfc(one / math.sqrt(2)) / 2 for one in deviations])
