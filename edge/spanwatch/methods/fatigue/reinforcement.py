"""Curves of the steel in concrete: characteristic ones for life, and median ones for β.

The characteristic curves are the fib Model Code 2010's. The others are from Carneiro (2021), Tables 2.7, 2.8,
5.3 and 5.7. Each line passes through a printed point, so two lines need not meet at their knee.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from spanwatch.methods.codes import fib_mc2010
from spanwatch.methods.fatigue.curve import SNCurve


class _Line(NamedTuple):
    slope: float
    range_mpa: float
    cycles: float


class MinerSum(NamedTuple):
    """The mean and standard deviation of Miner's sum at failure, in tests."""

    mean: float
    sd: float


@dataclass(frozen=True)
class Family:
    """The fatigue strength of one kind of steel in concrete."""

    characteristic: SNCurve
    median: SNCurve
    miner_sums: tuple[MinerSum, ...]
    """Miner's sum at failure, for each slope of the median curve."""

    def for_bars_of(self, diameter_mm: float) -> "Family":
        """This family with both curves lowered for bars thicker than 16 mm."""
        factor = fib_mc2010.bar_size_factor(diameter_mm)
        lowered = (
            replace(curve, range_mpa=factor * curve.range_mpa) for curve in (self.characteristic, self.median)
        )
        return Family(next(lowered), next(lowered), self.miner_sums)


def _curve(name: str, *lines: _Line) -> SNCurve:
    """A curve of these lines. Each holds down to its own point, and the last one all the way."""
    return SNCurve(
        name=name,
        range_mpa=lines[0].range_mpa,
        cycles=lines[0].cycles,
        slopes=[line.slope for line in lines],
        knee_cycles=[line.cycles for line in lines[:-1]],
        knee_jumps=[
            lower.cycles * (lower.range_mpa / upper.range_mpa) ** lower.slope / upper.cycles
            for upper, lower in pairwise(lines)
        ],
    )


def _characteristic(steel: str) -> SNCurve:
    (upper_slope, lower_slope), knee_mpa, long_life_mpa = fib_mc2010.CURVES[steel]
    return _curve(
        f"fib-mc2010/{steel}",
        _Line(upper_slope, knee_mpa, fib_mc2010.KNEE_CYCLES),
        _Line(lower_slope, long_life_mpa, fib_mc2010.LONG_LIFE_CYCLES),
    )


def _bars(steel: str, median_at_2e6_mpa: float, median_at_1e7_mpa: float) -> Family:
    median = (
        _Line(6, median_at_2e6_mpa, 2e6),
        _Line(9, median_at_1e7_mpa, 1e7),
        _Line(11, median_at_1e7_mpa, 1e7),
    )
    return Family(
        _characteristic(steel),
        _curve("median", *median),
        (MinerSum(1.104, 0.463), MinerSum(1.154, 0.556), MinerSum(1.169, 0.618)),
    )


STRAIGHT_BARS = _bars("straight-bars", 245, 205)
CURVED_TENDONS = Family(
    _characteristic("curved-tendons"),
    _curve("median", _Line(3, 165, 1e6), _Line(7, 165, 1e6)),
    (MinerSum(1.041, 0.274), MinerSum(1.072, 0.367)),
)
FAMILIES = {
    family.characteristic.name: family
    for family in (
        STRAIGHT_BARS,
        _bars("bent-bars-5d", 115, 95),
        _bars("bent-bars-3d", 105, 85),
        CURVED_TENDONS,
    )
}
