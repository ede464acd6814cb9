"""Find one lane's trucks in the gauges' signal, although the two clocks differ."""

from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import Floats, first_true
from spanwatch.engine.stream.frames import Samples

REACH = 120
"""Slots that are searched on each side."""

_LAGS = np.arange(-REACH, REACH + 1)
_NEAREST_FIRST = np.argsort(np.abs(_LAGS), kind="stable")
_HIT = 0.35  # of the predicted peak
_MEMORY, _FEWEST = 16, 6  # trucks
_SURE = 0.7
_PATIENCE = 30  # trucks


@dataclass(slots=True)
class Timing:
    centre: int
    """The lag in slots that the search is centred on. It follows a clock that drifts."""
    lag: float | None = None
    """The one at which the gauges answer, unless that is in doubt."""
    hits: Samples = field(default_factory=lambda: np.zeros(len(_LAGS)))
    """For each lag, the share of the latest trucks at which there was an answer."""
    trucks: int = 0
    missed: int = 0
    """Trucks in a row that were not found in the signal."""
    unheard: int = 0
    """And those for which the signal had come and gone, or has not come."""
    other_centre: int | None = None

    def vote(self, heights: Floats) -> None:
        """Takes the signal's height at each lag, over this truck's predicted peak."""
        self.trucks += 1
        self.hits = (self.hits + ((heights >= _HIT) - self.hits) / min(self.trucks, _MEMORY)).round(2)
        best = int(_NEAREST_FIRST[self.hits[_NEAREST_FIRST].argmax()])
        most, needed = self.hits[best], max(_SURE, 1 - 0.03 * (self.trucks - _FEWEST))
        if self.trucks < _FEWEST or most < needed or 2 * np.count_nonzero(self.hits > most / 2) > len(_LAGS):
            self.lag, self.missed = None, self.missed + 1
            return
        is_low = self.hits < 0.8 * most
        lag = int(_LAGS[best]) + (first_true(is_low[best:]) - first_true(is_low[best::-1])) / 2
        self.lag, self.missed, self.unheard = self.centre + lag, 0, 0
        self.other_centre = None
        if abs(lag) > REACH / 20:
            self.centre += round(lag)
            self.hits = np.interp(_LAGS + round(lag), _LAGS, self.hits, left=0, right=0)

    def look_elsewhere(self, configured: int) -> None:
        """A clock that has drifted may be set right, so a lost lane tries both places in turn."""
        is_far = abs(self.centre - configured) > REACH / 2 or self.other_centre is not None
        if is_far and (lost := self.missed + self.unheard) and not lost % _PATIENCE:
            other = configured if self.other_centre is None else self.other_centre
            self.centre, self.other_centre, self.lag = other, self.centre, None
            self.hits, self.trucks = np.zeros(len(_LAGS)), 0
