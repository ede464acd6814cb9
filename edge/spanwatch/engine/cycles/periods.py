"""What a source has seen in an hour, a day or a month."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.fatigue.histogram import Histogram


@dataclass(frozen=True, slots=True)
class PeriodTotals:
    """The cycles, observed time and peaks of one source in one period."""

    histogram: Histogram = field(default_factory=Histogram)
    samples: int = 0
    sampled_s: float = 0.0
    quiet_s: float = 0.0
    """Time without samples that a triggered recording counts as observed."""
    gaps: int = 0
    pauses: int = 0
    """The number of silences that count as quiet in a triggered recording, and as gaps in any other."""
    high: float | None = None
    """The largest value above the baseline, or None if peaks were not followed."""
    low: float | None = None

    def __add__(self, other: "PeriodTotals") -> "PeriodTotals":
        return PeriodTotals(
            self.histogram + other.histogram,
            self.samples + other.samples,
            self.sampled_s + other.sampled_s,
            self.quiet_s + other.quiet_s,
            self.gaps + other.gaps,
            self.pauses + other.pauses,
            max((one.high for one in (self, other) if one.high is not None), default=None),
            min((one.low for one in (self, other) if one.low is not None), default=None),
        )

    def scaled(self, factor: float) -> "PeriodTotals":
        """The same period with every range and peak multiplied."""
        if factor == 1:
            return self
        high, low = (peak and factor * peak for peak in (self.high, self.low))
        return replace(self, histogram=self.histogram.scaled(factor), high=high, low=low)

    def observed_s(self, recording: str) -> float:
        """The time that the period stands for, in this kind of recording."""
        return self.sampled_s + self.quiet_s if recording == "triggered" else self.sampled_s

    def gap_count(self, recording: str) -> int:
        return self.gaps if recording == "triggered" else self.gaps + self.pauses


@dataclass(frozen=True, slots=True)
class Hour:
    """A UTC hour that is over. A cycle belongs to the hour in which it closes."""

    source: str
    generation: int
    start_ns: int
    totals: PeriodTotals
    turning_points: Floats = field(default_factory=lambda: np.empty(0))
    """The residue at its end, which shows later in which hour each open peak came."""


class Period(NamedTuple):
    """One generation's part of an hour, a day or a month."""

    start_ns: int
    generation: int
    totals: PeriodTotals
