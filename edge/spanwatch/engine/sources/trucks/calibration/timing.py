"""Find one lane's trucks in the gauges' signal, although the two clocks differ."""

from dataclasses import dataclass, field

from spanwatch.base.arrays import Floats
from spanwatch.engine.stream.frames import Samples
from spanwatch.methods.signal.lags import REACH, best_lag, centred_on, no_hits, with_vote

_TRUCKS_PER_CENTRE = 30  # trucks


@dataclass(slots=True)
class LaneLag:
    """The lag of the gauges' clock behind one lane's trucks, in slots, and the search for it."""

    centre: int
    """The lag that the search is centred on. It follows a clock that drifts."""
    lag: float | None = None
    """The lag at which the gauges respond, or None while that is in doubt."""
    hits: Samples = field(default_factory=no_hits)
    """For each lag around the centre, the share of the latest trucks to which the gauges responded."""
    trucks: int = 0
    missed: int = 0
    """The number of trucks in a row that were not found in the signal."""
    unheard: int = 0
    """The number of trucks in a row for whose time there was no signal to search."""
    other_centre: int | None = None

    def vote(self, heights: Floats) -> None:
        """Add one truck's vote. `heights` is the signal at each lag, over the truck's predicted peak."""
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
        """While the lag is lost, try the configured centre and its own in turn: a clock may be set right."""
        is_far = abs(self.centre - configured) > REACH / 2 or self.other_centre is not None
        if is_far and (lost := self.missed + self.unheard) and not lost % _TRUCKS_PER_CENTRE:
            other = configured if self.other_centre is None else self.other_centre
            self.centre, self.other_centre, self.lag = other, self.centre, None
            self.hits, self.trucks = no_hits(), 0
