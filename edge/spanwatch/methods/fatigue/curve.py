"""The S-N curve and Miner's sum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError

# A range on a knee takes the upper branch, also when it is a bin's mean and so carries rounding.
_ON_THE_KNEE = 1 - 1e-12
SLOPES = 1, 30
"""The least and the greatest slope that a curve may have."""


class _Branch(NamedTuple):
    """One straight line of a curve, which passes through `range_mpa` at `cycles` and ends at `lowest_mpa`."""

    lowest_mpa: float
    slope: float
    range_mpa: float
    cycles: float


@dataclass(frozen=True, kw_only=True)
class SNCurve:
    """Cycles to failure against stress range (not amplitude): straight lines on log-log axes.

    The first line passes through `range_mpa` at `cycles`. Each further slope starts at one of
    `knee_cycles`. A range whose life would pass `cutoff_cycles` does no damage. `threshold_mpa`,
    the constant-amplitude limit, does not change the damage. Where lines do not
    meet, `knee_jumps` gives the life just under each knee over the life on it.
    """

    range_mpa: float
    cycles: float = 2e6
    slopes: Sequence[float] = (3.0,)
    knee_cycles: Sequence[float] = ()
    cutoff_cycles: float | None = None
    threshold_mpa: float | None = None
    name: str = "custom"
    knee_jumps: Sequence[float] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "slopes", tuple(self.slopes))
        object.__setattr__(self, "knee_cycles", tuple(self.knee_cycles))
        object.__setattr__(self, "knee_jumps", tuple(self.knee_jumps))
        ends = [*self.knee_cycles, *([] if self.cutoff_cycles is None else [self.cutoff_cycles])]
        if not 1e-3 <= self.range_mpa <= 1e6:
            raise InputError("range_mpa must lie between 0.001 and 1e6")
        if not all(1 <= cycles <= 1e30 for cycles in (self.cycles, *ends)):
            raise InputError("cycles, knee_cycles and cutoff_cycles must lie between 1 and 1e30")
        if not all(SLOPES[0] <= slope <= SLOPES[1] for slope in self.slopes):
            raise InputError("each of slopes must lie between 1 and 30, as m does in N = C / S^m")
        if len(self.slopes) != len(self.knee_cycles) + 1:
            raise InputError("give one more entry in slopes than in knee_cycles")
        if any(a >= b for a, b in pairwise(ends)) or (ends and ends[0] < self.cycles):
            raise InputError("cycles, knee_cycles and cutoff_cycles must rise in that order")
        if self.knee_jumps and (
            len(self.knee_jumps) != len(self.knee_cycles)
            or not all(0.5 <= jump <= 2 for jump in self.knee_jumps)
            or any(a * jump >= b for (a, b), jump in zip(pairwise(ends), self.knee_jumps, strict=False))
        ):
            raise InputError(
                "give one of knee_jumps for each knee: from 0.5 to 2, and short of the next knee"
            )
        if self.threshold_mpa is not None and not 0 < self.threshold_mpa < math.inf:
            raise InputError("threshold_mpa must be above 0")

    @property
    def cutoff_mpa(self) -> float:
        """The smallest range that does damage."""
        return self._branches[-1].lowest_mpa

    def without_cutoff(self) -> "SNCurve":
        """The same curve with its last slope carried on."""
        return replace(self, cutoff_cycles=None)

    def without_threshold(self) -> "SNCurve":
        """The curve with its first slope carried on past any knee and cut-off.

        A knee onto a lesser slope stays.
        """
        first, *others = self._branches
        slopes, knee_cycles, range_mpa, cycles = [first.slope], [], first.range_mpa, first.cycles
        for branch in others:
            if branch.slope < slopes[-1]:
                range_mpa, cycles = branch.range_mpa, cycles * (range_mpa / branch.range_mpa) ** slopes[-1]
                slopes.append(branch.slope)
                knee_cycles.append(cycles)
        return SNCurve(
            range_mpa=self.range_mpa,
            cycles=self.cycles,
            slopes=slopes,
            knee_cycles=knee_cycles,
            name=self.name,
        )

    def cycles_to_failure(self, ranges_mpa: ArrayLike) -> Floats:
        """The life at each range; infinite below the cut-off."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self._damage_per_cycle(_not_negative(ranges_mpa, "ranges_mpa"))

    def damage(self, ranges_mpa: ArrayLike, counts: ArrayLike = 1.0) -> float:
        """The Palmgren-Miner sum, Σ n / N."""
        each = self._damage_per_cycle(_not_negative(ranges_mpa, "ranges_mpa"))
        counts = _not_negative(counts, "counts")
        if counts.ndim and counts.shape != each.shape:
            raise InputError(f"give one count for each range, not {counts.size} for {each.size}")
        return float(np.sum(counts * each))

    def _damage_per_cycle(self, ranges_mpa: Floats) -> Floats:
        damage = np.zeros_like(ranges_mpa)
        for branch in reversed(self._branches):
            on_branch = (ranges_mpa / branch.range_mpa) ** branch.slope / branch.cycles
            damage = np.where(ranges_mpa >= branch.lowest_mpa * _ON_THE_KNEE, on_branch, damage)
        return damage

    @cached_property
    def _branches(self) -> list[_Branch]:
        """The curve's lines, from the highest ranges down."""
        branches = []
        range_mpa, cycles = self.range_mpa, self.cycles
        ends, jumps = (*self.knee_cycles, self.cutoff_cycles or math.inf), iter(self.knee_jumps)
        for slope, end in zip(self.slopes, ends, strict=True):
            branches.append(_Branch(range_mpa * (cycles / end) ** (1 / slope), slope, range_mpa, cycles))
            range_mpa, cycles = branches[-1].lowest_mpa, end * next(jumps, 1.0)
        return branches


def scaled_damage(curve: SNCurve, rising_ranges_mpa: Floats, counts: Floats, factors: Floats) -> Floats:
    """Miner's sum with every range multiplied by each of `factors` in turn, from running sums."""
    damage = np.zeros(len(factors))
    end = np.full(len(factors), len(counts))
    for branch in curve._branches:
        each = counts * (rising_ranges_mpa / branch.range_mpa) ** branch.slope / branch.cycles
        below = np.concatenate(([0.0], np.cumsum(each)))
        start = np.searchsorted(rising_ranges_mpa, branch.lowest_mpa * _ON_THE_KNEE / factors)
        damage += (below[end] - below[start]) * factors**branch.slope
        end = start
    return damage


def damage_by_slope(curve: SNCurve, ranges_mpa: Floats, counts: Floats) -> Floats:
    """The parts of Miner's sum on each of the curve's slopes."""
    knees_mpa = np.array([branch.lowest_mpa for branch in curve._branches[:-1]]) * _ON_THE_KNEE
    slopes = (ranges_mpa[:, None] < knees_mpa).sum(axis=1)
    return np.bincount(slopes, counts * curve._damage_per_cycle(ranges_mpa), len(curve.slopes)).astype(float)


def _not_negative(values: ArrayLike, name: str) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    if not ((array >= 0) & (array < math.inf)).all():
        raise InputError(f"{name} must be finite and not negative")
    return array
