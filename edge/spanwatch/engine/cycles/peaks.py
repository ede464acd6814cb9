"""A source's largest values of each day, for the limit states that rest on them."""

import copy
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, DAY_S
from spanwatch.engine.cycles.periods import Period

DAYS_KEPT = 1095


class DailyPeaks(NamedTuple):
    """A source's peaks, with one value for each day, oldest first."""

    dates: Floats
    """In days from 1970."""
    observed: Floats
    """The share of each day that was observed."""
    highs: Floats
    depths: Floats
    """The most negative values, as positive numbers."""


class Peaks:
    """The highest and lowest value of each of a source's latest days."""

    def __init__(self, recording: str, saved: Iterable[Period]) -> None:
        self._recording = recording
        self._days: dict[int, dict[int, tuple[float, float, float]]] = {}
        """The observed time, the high and the depth, by day and generation."""
        for day in saved:
            self.add(day)

    def __copy__(self) -> "Peaks":
        twin = Peaks(self._recording, ())
        twin._days = dict(self._days)
        return twin

    def add(self, part: Period) -> None:
        totals, day_ns = part.totals, part.start_ns - part.start_ns % DAY_NS
        if totals.high is None and day_ns not in self._days:
            return
        generations = self._days[day_ns] = dict(self._days.get(day_ns, {}))  # copies share the old one
        observed_s, high, depth = generations.get(part.generation, (0.0, 0.0, 0.0))
        observed_s += totals.observed_s(self._recording)
        generations[part.generation] = observed_s, max(high, totals.high or 0), max(depth, -(totals.low or 0))
        if len(self._days) > DAYS_KEPT:
            del self._days[min(self._days)]

    def days(self, open_hour: Period, factors: Sequence[float] | None) -> DailyPeaks:
        """The daily peaks, including this open hour. `factors` multiply each generation's values."""
        latest = copy.copy(self)
        latest.add(open_hour)
        rows = []
        for day_ns, generations in sorted(latest._days.items()):
            parts = np.array(list(generations.values()))
            parts[:, 1:] *= [[factors[number - 1] if factors else 1.0] for number in generations]
            rows.append([day_ns / DAY_NS, parts[:, 0].sum() / DAY_S, *parts[:, 1:].max(axis=0)])
        return DailyPeaks(*np.array(rows).reshape(-1, 4).T)
