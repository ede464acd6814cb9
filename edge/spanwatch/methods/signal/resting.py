"""Follow a gauge second by second: where it rests between loads, and how large those loads are.

Stresses are in MPa of steel, so that the thresholds stand for the same strains in any material.
"""

import math
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import long_kernel, subroutine
from spanwatch.methods.signal.baseline import SHORT_GAP_S, THERMAL_MPA_PER_S

_GATE_MPA = 2.0  # a load moves the signal further than this in a second, and a slip does not
_WIDEST_GATE_S, _TRAIN_S = 8.0, 20.0
_FASTEST_SLIP_MPA_PER_S = 1.5
_LONGEST_LOAD_S = 120.0  # a load that stays for longer is taken for the new rest
_STANDING_S = 30.0
_LEAST_LOAD_MPA = 3.0
_LEAST_SHIFT_MPA = 1.5
_DRIFT_MPA_PER_S = THERMAL_MPA_PER_S / 4
_LEAST_MOVE = 0.1  # of the gauge's larger loads
_UNUSUAL = 1.8  # times the gauge's larger loads

# The places in the state, which is stored.
(
    _SUM,  # of the raw samples of the beat in progress
    _LOW,
    _HIGH,
    _SAMPLES,
    _ELAPSED,  # the samples since the latest beat, with the missing ones
    _QUIET,  # the range of a beat without a load
    _SLOPE,  # of the rest, in MPa a second
    _WANDER,  # the usual change of the rest from beat to beat
    _ANCHOR,  # where the rest would be if it only drifted as on an ordinary day
    _SUPPORT_S,  # for how long the rest has been seen
    _SHIFTED,  # the latest beats at rest that were far from the origin
    _UP,  # the peaks of the load in progress
    _DOWN,
    _BEAT,
) = range(14)


class Beat(NamedTuple):
    """A second of valid samples, or one sample at a lower rate, and what is known after it."""

    mean: float
    low: float
    high: float
    length_s: float
    """With the samples that were missing."""
    is_calm: float
    rested: float
    """The beats in a row that have been at rest, up to 3."""
    has_moved: float
    """Whether the rest has just proved to move more than on an ordinary day."""
    away_s: float
    """The time since a beat was at rest."""
    rest: float
    """The mean of that beat."""
    origin: float
    """Where the rest would be if only temperature moved it."""
    loads: float
    ups: float
    downs: float
    """The number of loads that have come and gone, and the size of the larger ones to each side."""

    @property
    def load(self) -> float:
        return max(self.ups, self.downs)

    def is_against_loads(self, direction: float) -> bool:
        """Whether the gauge's loads keep to the other side."""
        along, against = (self.ups, self.downs) if direction > 0 else (self.downs, self.ups)
        return against > 3 * along

    @property
    def is_unusual(self) -> bool:
        return self.loads > 0 and max(self.high - self.rest, self.rest - self.low) > _UNUSUAL * self.load

    @property
    def is_standing(self) -> bool:
        return self.away_s > _STANDING_S + self.length_s


(
    _MEAN,
    _BEAT_LOW,
    _BEAT_HIGH,
    _LENGTH_S,
    _IS_CALM,
    _RESTED,
    _HAS_MOVED,
    _AWAY_S,
    _REST,
    _ORIGIN,
    _LOADS,
    _UPS,
    _DOWNS,
) = range(_BEAT, _BEAT + len(Beat._fields))
NOTABLE, EVERY_BEAT, HOLDING_ORIGIN = range(3)
"""When `RestTracker.follow` stops. HOLDING_ORIGIN is at every beat too, and the origin then stands still."""
_NONE = np.empty(0)


class RestTracker:
    """Takes raw samples with the faulty ones as NaN. `factor` turns them into MPa of steel."""

    def __init__(self, state: Floats, rate_hz: float, factor: float) -> None:
        """Go on from a stored `state`, or start afresh if it is empty."""
        if not len(state):
            state = np.zeros(_DOWNS + 1)
            state[[_QUIET, _REST, _ORIGIN, _ANCHOR]] = math.nan
        self.state = state
        self._samples = max(1, round(rate_hz))
        self._period_s, self._factor = 1 / rate_hz, factor
        self.beat_s = self._samples / rate_hz

    def follow(self, samples: Floats, stops: int, origins: Floats = _NONE) -> int:
        """Take samples up to the end of the next beat at which it `stops`, and return their number.

        That is 0 if it has taken all without a stop. `origins`, if given, gets the origin at each sample.
        """
        return _follow(samples, origins, self.state, self._samples, self._period_s, self._factor, stops)

    @property
    def beat(self) -> Beat:
        return Beat(*self.state[_BEAT:].tolist())

    @property
    def since_beat_s(self) -> float:
        return float(self.state[_ELAPSED]) * self._period_s

    @property
    def knows_its_rest(self) -> bool:
        return bool(self.state[_SUPPORT_S] >= 2 * self.beat_s)

    @property
    def has_shifted(self) -> bool:
        """Whether the rest has left the origin faster than temperature could move it."""
        return bool(self.state[_SHIFTED] >= 2)

    @property
    def least_shift(self) -> float:
        return _LEAST_SHIFT_MPA + 4 * float(self.state[_WANDER])

    def skip(self, samples: int) -> None:
        self.state[_ELAPSED] += samples

    def accept_rest(self) -> None:
        """Make the present rest the origin."""
        self.state[_ORIGIN], self.state[_SHIFTED] = self.state[_REST], 0

    def forget_rest(self) -> None:
        """Take the next calm beat for the rest and the origin, at any level."""
        self.accept_rest()
        self.state[[_SUM, _SAMPLES, _SUPPORT_S, _SLOPE]] = 0


@long_kernel
def _follow(
    samples: Floats, origins: Floats, state: Floats, beat: int, period_s: float, factor: float, stops: int
) -> int:
    i = 0
    while i < len(samples):
        total, count, start = state[_SUM], int(state[_SAMPLES]), i
        low, high = (state[_LOW], state[_HIGH]) if count else (math.inf, -math.inf)
        while i < len(samples) and count < beat:
            x = samples[i]
            if not math.isnan(x):
                total, low, high, count = total + x, min(low, x), max(high, x), count + 1
            i += 1
        for j in range(start, min(i, len(origins))):
            origins[j] = state[_ORIGIN]
        state[_ELAPSED] += i - start
        if count < beat:
            state[_SUM], state[_SAMPLES] = total, count
            state[_LOW], state[_HIGH] = (low, high) if count else (0.0, 0.0)
            return 0
        state[_MEAN], state[_LENGTH_S] = total / beat * factor, state[_ELAPSED] * period_s
        state[_BEAT_LOW], state[_BEAT_HIGH] = (
            min(low * factor, high * factor),
            max(low * factor, high * factor),
        )
        has_holes = state[_ELAPSED] > 1.5 * beat
        state[_SUM] = state[_SAMPLES] = state[_ELAPSED] = state[_LOW] = state[_HIGH] = 0
        if _end_beat(state, beat * period_s, stops == HOLDING_ORIGIN) or has_holes or stops != NOTABLE:
            return i
    return 0


@subroutine
def _end_beat(state: Floats, beat_s: float, holds_origin: bool) -> bool:
    """Bring the rest up to date with a beat, and return whether that beat is notable."""
    mean, spread = state[_MEAN], state[_BEAT_HIGH] - state[_BEAT_LOW]
    if math.isnan(state[_REST]):
        state[_REST] = state[_ORIGIN] = state[_ANCHOR] = mean
        state[_QUIET] = spread
    quiet, rest, away_s = state[_QUIET], state[_REST], state[_AWAY_S] + state[_LENGTH_S]
    is_calm = spread <= 1.5 * quiet + _GATE_MPA
    state[_QUIET] += (spread - quiet) / 8 if spread < quiet else min(spread - quiet, quiet + 1) / 256
    state[_IS_CALM], state[_HAS_MOVED] = is_calm, 0
    if state[_LENGTH_S] > SHORT_GAP_S + 2 * beat_s:  # the gauge may have a new zero
        state[_SUPPORT_S] = state[_SLOPE] = 0
    gate, ahead = _GATE_MPA + min(away_s, _WIDEST_GATE_S), state[_SLOPE] * min(away_s, _LONGEST_LOAD_S)
    along, against = (state[_UPS], state[_DOWNS]) if mean > rest else (state[_DOWNS], state[_UPS])
    if against > 2 * along:  # no load lies on this side, so a rest that ran off under a train is found
        gate = _GATE_MPA + _FASTEST_SLIP_MPA_PER_S * (away_s if holds_origin else min(away_s, _TRAIN_S))
    if is_calm and abs(mean - rest - ahead / 2) <= gate + abs(ahead) * 0.75:
        is_first_load = _end_load(state)
        _move_rest(state, mean, away_s, holds_origin)
        state[_SUPPORT_S] = min(state[_SUPPORT_S] + beat_s, max(_LONGEST_LOAD_S, 2 * beat_s))
        return is_first_load or bool(state[_SHIFTED] >= 2 or state[_HAS_MOVED])
    state[_AWAY_S], state[_RESTED] = away_s, 0
    if is_calm and away_s > state[_SUPPORT_S]:
        state[_ORIGIN] += mean - rest
        state[_REST] = state[_ANCHOR] = mean
        state[_AWAY_S] = state[_SUPPORT_S] = state[_SLOPE] = state[_UP] = state[_DOWN] = 0
        return False
    up, down = state[_BEAT_HIGH] - rest, rest - state[_BEAT_LOW]
    state[_UP], state[_DOWN] = max(state[_UP], up), max(state[_DOWN], down)
    is_unusual = max(up, down) > _UNUSUAL * max(state[_UPS], state[_DOWNS])
    return bool(state[_LOADS] > 0 and (is_unusual or away_s > _STANDING_S))


@subroutine
def _move_rest(state: Floats, mean: float, away_s: float, holds_origin: bool) -> None:
    """Make a beat's mean the rest, and let the origin and the anchor follow as fast as they may."""
    change, least = mean - state[_REST], _LEAST_SHIFT_MPA + 4 * state[_WANDER]
    state[_SLOPE] += (change / away_s - state[_SLOPE]) / 10
    state[_REST], state[_AWAY_S], state[_RESTED] = mean, 0, min(state[_RESTED] + 1, 3)
    drift, thermal = _DRIFT_MPA_PER_S * away_s, THERMAL_MPA_PER_S * away_s
    state[_ANCHOR] += min(max(mean - state[_ANCHOR], -drift), drift)
    least_move = max(least, _LEAST_MOVE * max(state[_UPS], state[_DOWNS]))
    if state[_RESTED] == 3 and abs(mean - change - state[_ANCHOR]) > least_move:  # not the foot of a load
        state[_ANCHOR], state[_HAS_MOVED] = mean - change, 1
    if not holds_origin:
        state[_ORIGIN] += min(max(mean - state[_ORIGIN], -thermal), thermal)
        state[_SHIFTED] = min(state[_SHIFTED] + 1, 2) if abs(mean - state[_ORIGIN]) > least else 0
        state[_WANDER] += (min(abs(change), _GATE_MPA) - state[_WANDER]) / 100


@subroutine
def _end_load(state: Floats) -> bool:
    """Learn from a load that has gone, and return whether it was the first. Cars teach nothing."""
    up, down = state[_UP], state[_DOWN]
    state[_UP] = state[_DOWN] = 0
    if max(up, down) <= max(_LEAST_LOAD_MPA, state[_QUIET], state[_UPS] / 4, state[_DOWNS] / 4):
        return False
    state[_LOADS] += 1
    for place, size in ((_UPS, up), (_DOWNS, down)):
        state[place] += (size - state[place]) * max(0.2 if size > state[place] else 0.05, 1 / state[_LOADS])
    return bool(state[_LOADS] == 1)
