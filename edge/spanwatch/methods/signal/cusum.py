"""Detecting a lasting shift in a ratio, by Page's (1954) cumulative sums (CUSUM) of its logarithm."""

import math
from dataclasses import dataclass, field

from spanwatch.base.times import DAY_NS

RATIO_SLACK, SHARE_SLACK = 0.05, 0.035
"""The smallest shifts that are reported. The first leaves room for a scale's daily swing."""

_LIMIT = 14  # the decision limit h, in variance over slack. Chance alone almost never reaches it.
_LEAST_DEVIATION = 0.07  # so that a shift must last, however small the scatter
_TRUCKS_FOR_A_SCATTER = 30
_LATEST_TRUCKS = 40  # the memory of the running mean
_OUTLIER_DEVIATIONS, _LEAST_OUTLIER = 3.5, 0.2


@dataclass(slots=True)
class Moments:
    """Running sums that give the mean and the sample standard deviation."""

    count: int = 0
    total: float = 0.0
    squares: float = 0.0

    def add(self, value: float) -> None:
        self.count, self.total, self.squares = self.count + 1, self.total + value, self.squares + value**2

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(self.count + other.count, self.total + other.total, self.squares + other.squares)

    @property
    def mean(self) -> float:
        return self.total / max(self.count, 1)

    @property
    def deviation(self) -> float:
        return math.sqrt(max(self.squares - self.total * self.mean, 0) / max(self.count - 1, 1))


@dataclass(slots=True)
class RatioCusum:
    """A two-sided CUSUM test of one ratio against the baseline that its first trucks set.

    Values are the ratio's logarithms, one for each truck.
    """

    slack: float
    """The allowance k: how far a value may differ from the baseline without adding to a sum."""
    baseline: Moments = field(default_factory=Moments)
    is_frozen: bool = False
    """Whether the baseline has its trucks, so that testing has begun."""
    first_ns: int | None = None
    first_day: Moments | None = field(default_factory=Moments)
    """The first day's trucks after the baseline froze.

    They join it if learning is never paused that day, because a scale's error follows the temperature through
    the day.
    """
    latest: float = 0.0
    """A running mean of the difference from the baseline."""
    rise: float = 0.0
    fall: float = 0.0
    """The cumulative sums for a shift upwards and downwards."""
    has_shifted: bool = False

    def clip_outlier(self, value: float) -> float:
        """Clip a log ratio to the baseline mean ± 3.5 standard deviations, or at least ± 0.2.

        This limits the effect of a truck that the scale missed. Nothing is clipped until the baseline has 30
        trucks.
        """
        if self.baseline.count < _TRUCKS_FOR_A_SCATTER:
            return value
        mean, reach = self.baseline.mean, max(_OUTLIER_DEVIATIONS * self.baseline.deviation, _LEAST_OUTLIER)
        return min(max(value, mean - reach), mean + reach)

    def add(self, value: float, time_ns: int, baseline_trucks: int, *, may_learn: bool) -> None:
        """Add one truck's log ratio: to the baseline until it has `baseline_trucks`, then to the test."""
        self.first_ns = time_ns if self.first_ns is None else self.first_ns
        if not self.is_frozen:
            if may_learn:
                self.baseline.add(self.clip_outlier(value))
                self.is_frozen = self.baseline.count >= baseline_trucks
            return
        if not may_learn:
            self.first_day = None
        elif self.first_day and 0 <= time_ns - self.first_ns < DAY_NS:
            self.first_day.add(self.clip_outlier(value))
        elif self.first_day:
            self.baseline, self.first_day = self.baseline + self.first_day, None
        mean, deviation = self.baseline.mean, max(self.baseline.deviation, _LEAST_DEVIATION)
        limit = _LIMIT * deviation**2 / self.slack
        self.latest += (value - mean - self.latest) / _LATEST_TRUCKS
        step = self.clip_outlier(value) - mean
        # Held at the limit, a sum is back at zero soon after the shift is undone.
        self.rise = min(max(self.rise + step - self.slack, 0), limit)
        self.fall = min(max(self.fall - step - self.slack, 0), limit)
        self.has_shifted = max(self.rise, self.fall) >= limit or (
            self.has_shifted and self.rise + self.fall > 0
        )

    @property
    def change(self) -> float | None:
        """The ratio's recent change as a fraction of the baseline, or None before testing begins."""
        return math.expm1(self.latest) if self.is_frozen else None
