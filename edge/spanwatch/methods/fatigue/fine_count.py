"""A second rainflow count, which shows the cycles that a gate hides and the peaks that fall between samples.

Its own gate follows the noise, which is whatever reverses more often than traffic can.
"""

import math
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import long_kernel, subroutine
from spanwatch.methods.fatigue.rainflow import closes_cycle, drop_cycle

LEAST_MPA = 0.25
"""The smallest range that is counted."""
MOST_LOSS = 0.1
"""The largest share of the damage that may be lost between samples."""
HARMLESS_CUBES_PER_S = 1.0
"""The cubes of ranges in MPa that take a century to spend 3 % of the life of the weakest detail category."""

_BINS_PER_OCTAVE, _MOST_BINS = 16, 192
_MOST_POINTS = 24

_NOISE_SWINGS_PER_S, _NOISE_SWINGS_PER_SAMPLE = 2.0, 0.04  # the level of noise is passed this often
_NOISE_STEP = 1.01
_NOISE_RANGE = 3.0  # the largest range of noise over its level
_NOISIEST_MPA = 10.0

# A peak is missed by these shares of the drops to its higher and its lower neighbour, each less a share of
# the noise. They are fitted to simulated spans of 2.4 to 50 m, and to measured logs that were thinned out.
_NEAR_SHARE, _FAR_SHARE, _NOISE_SHARE = 0.18, 0.07, 0.35

_FEWEST_CYCLES = 5
_LEAST_PHASE_DEVIATION = 0.1  # of a period. Peaks that fall anywhere give about 0.15.
_LONE_SAMPLE_DROP = 0.6  # of its swing, to both sides
_ONLY_TURNS = 0.9

# The memory: the noise, the latest samples, the extreme so far, and the residue with each point's miss.
_NOISE, _TURN, _RISE, _PREVIOUS, _LATEST, _SIGN, _EXTREME, _BEFORE, _AFTER, _DEPTH, _POINTS = range(11)
_MISSES = _POINTS + _MOST_POINTS
# The sums. The last four are kept for the peaks, and then again for the valleys.
_SAMPLES, _TURNS, _CYCLES, _LOST, _CUBES, _TRUE_CUBES, _WEIGHT, _PHASE, _PHASE_SQUARES, _DROP = range(10)
_SUMS = 14


class FineCount(NamedTuple):
    """The count of one gauge's stress in MPa. However that is cut into blocks, the result is the same."""

    gate_mpa: float
    rate_hz: float
    memory: Floats
    hidden_cycles: Floats
    """The cycles between the noise and the gate, in bins from `LEAST_MPA` up."""
    sums: Floats
    """The sums over the cycles past the gate, since the last `end_period`."""
    earlier_sums: Floats

    @staticmethod
    def new(gate_mpa: float, rate_hz: float) -> "FineCount":
        octaves = math.log2(max(gate_mpa / LEAST_MPA, 1))
        bins = math.ceil(min(_BINS_PER_OCTAVE * octaves, _MOST_BINS))
        return FineCount(gate_mpa, rate_hz, *map(np.zeros, (_MISSES + _MOST_POINTS, bins, _SUMS, _SUMS)))

    @staticmethod
    def of(records: list[Floats], gate_mpa: float, rate_hz: float) -> "FineCount":
        """The count of these unbroken records."""
        count = FineCount.new(gate_mpa, rate_hz)
        for record in filter(len, records):
            count.feed(np.ascontiguousarray(record))
            count.end_record()
        count.end_period()
        return count

    def feed(self, stress_mpa: Floats, weight: float = 1.0) -> None:
        """Count the next samples. Each hidden cycle stands for `weight` like it."""
        _count(
            stress_mpa, False, self.rate_hz, self.gate_mpa, weight, self.memory, self.sums, self.hidden_cycles
        )

    def end_record(self, weight: float = 1.0) -> None:
        """Count the residue as half cycles, so that nothing joins it to the next sample."""
        if self.memory[_DEPTH]:
            last = self.memory[_LATEST : _LATEST + 1].copy()
            _count(
                last, True, self.rate_hz, self.gate_mpa, weight, self.memory, self.sums, self.hidden_cycles
            )

    def end_period(self) -> None:
        """Weigh the sums so far by the cube root of their damage, so that no odd hour outweighs the rest."""
        if cubes := self.sums[_CUBES]:
            self.sums[_CUBES:] /= cubes ** (2 / 3)
        self.earlier_sums[:] += self.sums
        self.sums[:] = 0

    def ended(self, weight: float = 1.0) -> "FineCount":
        """A copy whose record and period have ended, for reading from."""
        twin = FineCount(self.gate_mpa, self.rate_hz, *(array.copy() for array in self[2:]))
        twin.end_record(weight)
        twin.end_period()
        return twin

    @property
    def noise_range_mpa(self) -> float:
        """The range that the latest noise seldom exceeds."""
        return _NOISE_RANGE * float(self.memory[_NOISE])

    @property
    def hidden_edges_mpa(self) -> Floats:
        """The edges of the bins of `hidden_cycles`."""
        octaves = np.arange(len(self.hidden_cycles) + 1) / _BINS_PER_OCTAVE
        return np.minimum(LEAST_MPA * 2**octaves, self.gate_mpa)

    @property
    def hidden_ranges_mpa(self) -> Floats:
        """The middle of each bin of `hidden_cycles`."""
        edges_mpa = self.hidden_edges_mpa
        return (edges_mpa[:-1] + edges_mpa[1:]) / 2

    @property
    def sampling_loss(self) -> float:
        """The share of the damage on slope 3 that the ended periods have lost between samples.

        It is 0 if too few cycles show it, if what is lost could never matter, or if no peak is missed.
        """
        sums = self.earlier_sums
        is_harmless = sums[_LOST] < HARMLESS_CUBES_PER_S * sums[_SAMPLES] / self.rate_hz
        if sums[_CYCLES] < _FEWEST_CYCLES or is_harmless or self._samples_fall_on_the_peaks:
            return 0.0
        return float(1 - sums[_CUBES] / sums[_TRUE_CUBES])

    @property
    def _samples_fall_on_the_peaks(self) -> bool:
        """Whether only turning points are sent, or the samples are in step with the loads.

        A peak is missed because it falls anywhere between two samples, and then its neighbours' heights
        differ from peak to peak. A load that only one sample sees cannot show that.
        """
        sums = self.earlier_sums
        weight, *moments = max(sums[_WEIGHT:].reshape(2, 4).tolist())
        phase, squares, drop = (moment / (weight or 1) for moment in moments)
        is_in_step = squares - phase**2 < _LEAST_PHASE_DEVIATION**2 and drop < _LONE_SAMPLE_DROP
        return bool(is_in_step or sums[_TURNS] > _ONLY_TURNS * sums[_SAMPLES])


@long_kernel
def _count(
    stress: Floats,
    ends: bool,
    rate_hz: float,
    gate: float,
    weight: float,
    memory: Floats,
    sums: Floats,
    hidden: Floats,
) -> None:
    """Follow the noise and find the turning points past it, one sample behind the latest."""
    if not memory[_DEPTH]:
        for place in (_TURN, _PREVIOUS, _LATEST, _EXTREME, _BEFORE, _AFTER, _POINTS):
            memory[place] = stress[0]
        memory[_RISE], memory[_SIGN], memory[_DEPTH], memory[_MISSES] = 1, 1, 1, 0
    decay = _NOISE_STEP ** -max(_NOISE_SWINGS_PER_S / rate_hz, _NOISE_SWINGS_PER_SAMPLE)
    noise, turn, rise, before, here, sign, extreme = memory[:_BEFORE]
    turns, rose = 0, int(rise > 0)
    for after in stress:
        # Noise turns at random, so a branch here would be wrong half the time.
        rises = int(after > here) | (rose & int(after >= here))
        is_turn, rose = rises ^ rose, rises
        noise = _NOISE_STEP * noise * decay if is_turn * abs(here - turn) > noise else noise * decay
        noise = min(max(noise, LEAST_MPA / _NOISE_RANGE), _NOISIEST_MPA / _NOISE_RANGE)
        turn, turns = is_turn * here + (1 - is_turn) * turn, turns + is_turn
        has_turned = sign * (extreme - here) > _NOISE_RANGE * noise
        if has_turned:
            _add_point(extreme, sign, noise, gate, weight, memory, sums, hidden)
            sign = -sign
        if has_turned or sign * (here - extreme) > 0:
            extreme, memory[_BEFORE], memory[_AFTER] = here, before, after
        before, here = here, after
    sums[_TURNS] += turns
    for place, value in enumerate((noise, turn, 2.0 * rose - 1, before, here, sign, extreme)):
        memory[place] = value
    if ends:
        _add_point(extreme, sign, noise, gate, weight, memory, sums, hidden)
        for first in range(int(memory[_DEPTH]) - 1):
            _add_cycle(first, 0.5, gate, weight, memory, sums, hidden)
        memory[_DEPTH] = 0
    else:
        sums[_SAMPLES] += len(stress)


@subroutine
def _add_point(
    point: float,
    sign: float,
    noise: float,
    gate: float,
    weight: float,
    memory: Floats,
    sums: Floats,
    hidden: Floats,
) -> None:
    """Add a turning point with its likely miss, and count the cycles that it closes."""
    points, misses, depth = memory[_POINTS:_MISSES], memory[_MISSES:], int(memory[_DEPTH])
    before = max(sign * (point - memory[_BEFORE]) - _NOISE_SHARE * noise, 0.0)
    after = max(sign * (point - memory[_AFTER]) - _NOISE_SHARE * noise, 0.0)
    near, swing = min(before, after), abs(point - points[depth - 1])
    if near and swing > gate:
        phase, side = (before - after) / (before + after) / 2, 0 if sign > 0 else 4
        for place, value in enumerate((1.0, phase, phase**2, min(near / swing, 1.0))):
            sums[_WEIGHT + side + place] += near * swing**2 * value
    if depth == _MOST_POINTS:  # an oscillation decays, and the next large swing would close its last one
        _add_cycle(depth - 2, 1.0, gate, weight, memory, sums, hidden)
        depth -= 2
    points[depth], misses[depth] = point, _NEAR_SHARE * near + _FAR_SHARE * max(before, after)
    depth += 1
    while closes_cycle(points, depth):
        _add_cycle(depth - 3, 1.0, gate, weight, memory, sums, hidden)
        drop_cycle(misses, depth)
        depth = drop_cycle(points, depth)
    memory[_DEPTH] = depth


@subroutine
def _add_cycle(
    first: int, count: float, gate: float, weight: float, memory: Floats, sums: Floats, hidden: Floats
) -> None:
    size = abs(memory[_POINTS + first + 1] - memory[_POINTS + first])
    if size > max(gate, LEAST_MPA):
        true_size = size + memory[_MISSES + first] + memory[_MISSES + first + 1]
        sums[_CYCLES] += count
        sums[_CUBES] += count * size**3
        sums[_TRUE_CUBES] += count * true_size**3
        sums[_LOST] += count * (true_size**3 - size**3)
    elif size > LEAST_MPA and len(hidden):
        hidden[min(int(_BINS_PER_OCTAVE * math.log2(size / LEAST_MPA)), len(hidden) - 1)] += count * weight
