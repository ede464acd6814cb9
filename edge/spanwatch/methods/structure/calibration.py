"""Calibrating a virtual gauge from pairs of measured and predicted ranges, and watching for a shift."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.signal.cusum import RATIO_SLACK, SHARE_SLACK, Moments, RatioCusum

FEWEST_PAIRS = 50

_LEAST_OF_EXPECTED, _GREATEST_FACTOR = 0.8, 2.5
_AGREEMENT = 0.85  # the least ratio of two gauges' factors that confirm one another
_UNCONFIRMED_COV = 0.09  # with a gauge's own error, that of an uncalibrated model
_BLOCK_PAIRS = 300  # more pairs than a shift takes to be noticed
_INDEPENDENT_PAIRS = 10  # temperature and the kind of truck bias many alike
_OTHER_GIRDER_COV = 0.05  # the least error of carrying a factor over to a girder without a gauge


class Plausible(NamedTuple):
    """The least and the greatest factor that is believed."""

    least: float
    greatest: float

    @staticmethod
    def around(expected: float) -> "Plausible":
        """The limits for an expected factor. The lower is near, as a weak gauge passes for a stiff bridge."""
        return Plausible(_LEAST_OF_EXPECTED * expected, max(_GREATEST_FACTOR, expected / _LEAST_OF_EXPECTED))

    def holds(self, factor: float) -> bool:
        return self.least <= factor <= self.greatest


class Pair(NamedTuple):
    """One truck's range at one gauge."""

    measured_mpa: float
    predicted_mpa: float


@dataclass(slots=True)
class Sums:
    """Running sums over pairs, which give the calibration factor and its error."""

    logs: Moments = field(default_factory=Moments)
    measured_cubes: float = 0.0
    predicted_cubes: float = 0.0

    def __add__(self, other: "Sums") -> "Sums":
        cubes = self.measured_cubes + other.measured_cubes, self.predicted_cubes + other.predicted_cubes
        return Sums(self.logs + other.logs, *cubes)

    def add(self, predicted_mpa: float, log_ratio: float) -> None:
        self.logs.add(log_ratio)
        self.measured_cubes += (predicted_mpa * math.exp(log_ratio)) ** 3
        self.predicted_cubes += predicted_mpa**3

    @property
    def factor(self) -> float:
        """The factor on predicted ranges that makes their damage on slope 3 the measured one."""
        return math.cbrt(self.measured_cubes / self.predicted_cubes)

    @property
    def scatter(self) -> float:
        """The coefficient of variation of one truck's ratio."""
        return math.sqrt(math.expm1(self.logs.deviation**2))

    @property
    def cov(self) -> float:
        """The coefficient of variation of `factor`."""
        return self.scatter / math.sqrt(_INDEPENDENT_PAIRS)


@dataclass(slots=True)
class Calibration:
    """The calibration of one virtual gauge against its real gauge."""

    basis: str
    """The settings that it holds for."""
    sums: Sums = field(default_factory=Sums)
    on_trial: list[Sums] = field(default_factory=list)
    """The latest blocks, which are dropped if they turn out to hold the start of a shift."""
    ratios: dict[str, RatioCusum] = field(default_factory=dict)
    """For each lane, the test of measured over predicted range."""
    shares: dict[str, RatioCusum] = field(default_factory=dict)
    """For each lane, the test of that ratio over all gauges' ratio, which cancels the scale's error."""
    pairs: int = 0
    latest_ns: int | None = None
    learnt_ns: int = 0
    told: str | None = None
    """The cause of its open alert."""

    @property
    def has_shifted(self) -> bool:
        return any(test.has_shifted for tests in (self.ratios, self.shares) for test in tests.values())

    @property
    def factor(self) -> float | None:
        """The factor that its pairs show, or None while they are too few."""
        return self.sums.factor if self.sums.logs.count >= FEWEST_PAIRS else None

    def learn(self, predicted_mpa: float, log_ratio: float, time_ns: int) -> None:
        """Add a pair to the sums. Once testing has begun, it first waits in `on_trial`."""
        self.learnt_ns = time_ns
        if not any(test.is_frozen for test in self.ratios.values()):
            self.sums.add(predicted_mpa, log_ratio)
            return
        if not self.on_trial or self.on_trial[-1].logs.count == _BLOCK_PAIRS:
            self.sums = sum(self.on_trial[:-1], self.sums)
            self.on_trial = [*self.on_trial[-1:], Sums()]
        self.on_trial[-1].add(predicted_mpa, log_ratio)


def take_pairs(
    calibrations: Mapping[str, Calibration],
    pairs: Mapping[str, Pair],
    lane: str,
    time_ns: int,
    baseline_trucks: int,
    *,
    has_every_gauge: bool,
    may_learn: bool,
) -> None:
    """Add one truck's pair at each gauge.

    A shift at one gauge pauses the learning at every gauge, while the tests go on.
    """
    may_learn &= not any(calibration.has_shifted for calibration in calibrations.values())
    in_all = _log_ratio(Pair(*map(sum, zip(*pairs.values(), strict=True))))
    for name, pair in pairs.items():
        calibration, log_ratio = calibrations[name], _log_ratio(pair)
        calibration.pairs, calibration.latest_ns = calibration.pairs + 1, time_ns
        ratio = calibration.ratios.setdefault(lane, RatioCusum(RATIO_SLACK))
        if may_learn:
            calibration.learn(pair.predicted_mpa, ratio.clip_outlier(log_ratio), time_ns)
        ratio.add(log_ratio, time_ns, baseline_trucks, may_learn=may_learn)
        if has_every_gauge and len(pairs) > 1:
            share = calibration.shares.setdefault(lane, RatioCusum(SHARE_SLACK))
            share.add(log_ratio - in_all, time_ns, baseline_trucks, may_learn=may_learn)
    if any(calibrations[name].has_shifted for name in pairs):
        for calibration in calibrations.values():
            calibration.on_trial = []


def event_range_mpa(outline_mpa: Floats, event: slice, least_mpa: float) -> float | None:
    """The range in a window around one event, from a row of lows and a row of highs with NaN for unknown.

    It is None if a part of the event is unknown, or if the window has cut into it: that is, if the window's
    ends differ by more than half the range and more than `least_mpa`.
    """
    is_known = ~np.isnan(outline_mpa[0])
    if not is_known[event].all():
        return None
    lows, highs = outline_mpa[:, is_known]
    range_mpa = float(highs.max() - lows.min())
    ends_differ_mpa = max(highs[0], highs[-1]) - min(lows[0], lows[-1])
    return range_mpa if ends_differ_mpa <= max(range_mpa / 2, least_mpa) else None


def for_other_girders(gauged: Sequence[Sums], uncalibrated: float) -> tuple[float, float]:
    """The factor for a girder without a gauge, and its cov, which grows as the gauged ones disagree.

    No one gauge can lower it. It comes from those that agree with the highest, and it takes two of them to
    bring it under the `uncalibrated` factor.
    """
    highest = max(sums.factor for sums in gauged)
    agreeing = [sums for sums in gauged if sums.factor >= _AGREEMENT * highest]
    pooled = sum(agreeing, Sums())
    factor = pooled.factor if len(agreeing) > 1 else max(pooled.factor, uncalibrated)
    spread = max(abs(math.log(sums.factor / pooled.factor)) for sums in gauged)
    unconfirmed = min(math.log(factor / pooled.factor), _UNCONFIRMED_COV)
    return factor, math.hypot(pooled.cov, max(spread, unconfirmed, _OTHER_GIRDER_COV))


def _log_ratio(pair: Pair) -> float:
    return math.log(max(pair.measured_mpa / pair.predicted_mpa, 0.01))
