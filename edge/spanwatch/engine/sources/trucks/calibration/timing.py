"""Find one lane's trucks in the gauges' signal, although the two clocks differ."""

from dataclasses import dataclass, field

from spanwatch.base.arrays import Floats
from spanwatch.engine.stream.frames import Samples
from spanwatch.methods.signal.lags import REACH, best_lag, centred_on, no_hits, with_vote

_TRUCKS_PER_CENTRE = 30  # trucks


@dataclass(slots=True)
class LaneLag:
    centre: int
    """The lag in slots that the search is centred on. It follows a clock that drifts."""
    lag: float | None = None
    """The one at which the gauges answer, unless that is in doubt."""
    hits: Samples = field(default_factory=no_hits)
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
        self.hits = with_vote(self.hits, heights, self.trucks)
        if (lag := best_lag(self.hits, self.trucks)) is None:
            self.lag, self.missed = None, self.missed + 1
            return
        self.lag, self.missed, self.unheard = self.centre + lag, 0, 0
        self.other_centre = None
        if abs(lag) > REACH / 20:
            self.centre += round(lag)
            self.hits = centred_on(self.hits, round(lag))

    def try_other_centre(self, configured: int) -> None:
        """A clock that has drifted may be set right, so a lost lane tries both places in turn."""
        is_far = abs(self.centre - configured) > REACH / 2 or self.other_centre is not None
        if is_far and (lost := self.missed + self.unheard) and not lost % _TRUCKS_PER_CENTRE:
            other = configured if self.other_centre is None else self.other_centre
            self.centre, self.other_centre, self.lag = other, self.centre, None
            self.hits, self.trucks = no_hits(), 0
