"""Curves of the steel in concrete: characteristic ones for life, and median ones for β.

They are those of Carneiro (2021), Tables 2.1, 2.7, 2.8, 5.3 and 5.7, whose characteristic curves come from
the fib Model Code 2010. Each line passes through a printed point, so two lines need not meet at their knee.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spanwatch.methods.fatigue.curve import SNCurve


class _Line(NamedTuple):
    slope: float
    range_mpa: float
    cycles: float


class MinerSum(NamedTuple):
    """At failure, in tests."""

    mean: float
    sd: float


@dataclass(frozen=True)
class Family:
    characteristic: SNCurve
    median: SNCurve
    miner_sums: tuple[MinerSum, ...]
    """For each slope of the median curve."""

    def for_bars_of(self, diameter_mm: float) -> "Family":
        """The Model Code's knee falls from 210 MPa at 16 mm to 160 MPa at 40 mm."""
        factor = float(np.interp(diameter_mm, (16, 40), (1, 160 / 210)))
        lowered = (
            replace(curve, range_mpa=factor * curve.range_mpa) for curve in (self.characteristic, self.median)
        )
        return Family(next(lowered), next(lowered), self.miner_sums)


def _curve(name: str, *lines: _Line) -> SNCurve:
    """Each line holds down to its own point, and the last one all the way."""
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


def _bars(name: str, characteristic_mpa: tuple[float, float], median_mpa: tuple[float, float]) -> Family:
    (knee_mpa, far_mpa), (upper_mpa, lower_mpa) = characteristic_mpa, median_mpa
    return Family(
        _curve(f"fib-mc2010/{name}", _Line(5, knee_mpa, 1e6), _Line(9, far_mpa, 1e8)),
        _curve("median", _Line(6, upper_mpa, 2e6), _Line(9, lower_mpa, 1e7), _Line(11, lower_mpa, 1e7)),
        (MinerSum(1.104, 0.463), MinerSum(1.154, 0.556), MinerSum(1.169, 0.618)),
    )


STRAIGHT_BARS = _bars("straight-bars", (210, 125), (245, 205))
CURVED_TENDONS = Family(
    _curve("fib-mc2010/curved-tendons", _Line(3, 120, 1e6), _Line(7, 65, 1e8)),
    _curve("median", _Line(3, 165, 1e6), _Line(7, 165, 1e6)),
    (MinerSum(1.041, 0.274), MinerSum(1.072, 0.367)),
)
FAMILIES = {
    family.characteristic.name: family
    for family in (
        STRAIGHT_BARS,
        _bars("bent-bars-5d", (100, 60), (115, 95)),  # bent round five diameters
        _bars("bent-bars-3d", (90, 55), (105, 85)),
        CURVED_TENDONS,
    )
}
