"""The level at which a gauge rests between vehicles."""

import math
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.bounds import extend_bounds
from spanwatch.base.kernels import long_kernel, subroutine

THERMAL_MPA_PER_S = 1 / 60
"""The fastest that temperature moves a gauge's level: 25 °C an hour in fully restrained steel."""
SHORT_GAP_S = 30.0
"""No logger restarts, and finds a new zero, within this time."""

_SLACK_MPA = 2.0  # levels that differ by less are one level
_LOADED_MPA = 10.0
_LONGEST_JAM_S = 3600.0
_WINDOW_S = 600.0
_AGREEING_MEANS = 3
_BEGAN_AT_REST = 2

# The places in the state, which is stored. The latest means and medians follow.
(
    _LEVEL,
    _SUM,  # of the samples since the latest mean, less the level
    _SAMPLES,
    _MEANS,  # the place of the next mean
    _MEDIANS,  # the place of the next median
    _ALLOWANCE,  # how far temperature may have moved the level, beyond what it has followed
    _FORMER,  # the level before its latest leap, less the present one, or 0
    _YOUNG_S,  # for how long the zero is still in question
    _GUESSED,  # nonzero while the level is only a first sample, which may lie under a truck
    _LOWEST,  # the excursions from that sample
    _HIGHEST,
    _OWED,  # the largest of them from the level that has replaced it, until a sample has carried it
    _AGREED,  # the latest means that agree with one another
    _LEAPS,  # the sum of the level's leaps in this record
    _HEADER,
) = range(15)


class _Pace(NamedTuple):
    samples_per_mean: int
    means_per_median: int
    mean_s: float


class Baseline:
    """A gauge's resting level in MPa: the running median of the last sixty 10 s medians of one-second means.

    Unlike a high-pass, it does not undershoot after a long train. While that median moves faster than
    temperature could move it, as under a jam, the level stays where it was.
    """

    def __init__(self, rate_hz: float) -> None:
        samples_per_mean = max(1, round(rate_hz))
        mean_s = samples_per_mean / rate_hz
        self._pace = pace = _Pace(samples_per_mean, max(1, round(10 / mean_s)), mean_s)
        self._medians = max(3, round(_WINDOW_S / (mean_s * pace.means_per_median)))
        self.state = np.empty(0)
        """A header, the latest means and the latest medians; empty until a sample has come."""

    @property
    def level(self) -> float | None:
        return float(self.state[_LEVEL]) if len(self.state) else None

    @property
    def leaps(self) -> float:
        """The level at which the stress without drift rests, since it has not leapt with the baseline."""
        return float(self.state[_LEAPS]) if len(self.state) else 0.0

    def subtract(self, samples: Floats, without_drift: Floats | None = None) -> Floats:
        """The next samples, less the baseline. They must be contiguous 64-bit floats.

        `without_drift` is filled with the same, but without the baseline's leaps, which would be cycles.
        """
        excursions = np.empty(len(samples))
        if len(samples):
            if not len(self.state):
                self._guess(samples[0])
            other = excursions if without_drift is None else without_drift
            _subtract(samples, *self._pace, self.state, other, excursions)
        return excursions

    def start_at(self, level: float) -> None:
        """Forget the past, and go on as if the gauge had long rested at this level."""
        self.state = np.full(_HEADER + self._pace.means_per_median + self._medians, level)
        self.state[_SUM:_HEADER] = 0
        self.state[_ALLOWANCE] = _SLACK_MPA

    def restart(self) -> None:
        """Forget the past, so that the baseline starts at the next sample."""
        self.state = np.empty(0)

    def rezero(self, sample: float) -> None:
        """Start afresh at this sample, since the gauge rests at a new level. No leap becomes a cycle."""
        if (level := self.level) is not None:
            leaps = self.state[_LEAPS] + sample - level
            self._guess(sample)
            self.state[_LEAPS] = leaps

    def resume(self, gap_s: float, sample: float, *, may_have_restarted: bool) -> None:
        """Go on after a gap that ends with this sample, which may lie under a truck or at a new zero."""
        if (level := self.level) is None:
            return
        state, pace = self.state, self._pace
        latest_median = state[_HEADER + pace.means_per_median :][int(state[_MEDIANS]) - 1]
        was_loaded = abs(latest_median - level) > _LOADED_MPA
        if gap_s <= _LONGEST_JAM_S if was_loaded else gap_s <= SHORT_GAP_S and not may_have_restarted:
            state[_ALLOWANCE] += THERMAL_MPA_PER_S * gap_s
            state[_LEAPS] = 0
            if abs(sample - level) > _LOADED_MPA and not was_loaded:
                state[_YOUNG_S] = _WINDOW_S
        else:
            is_known = not state[_GUESSED] or state[_FORMER]
            known = level + (state[_FORMER] if state[_GUESSED] else 0)
            self._guess(sample)
            self.state[_FORMER] = known - sample if is_known else 0

    def _guess(self, sample: float) -> None:
        self.start_at(sample)
        self.state[_GUESSED], self.state[_YOUNG_S] = 1, _WINDOW_S


@long_kernel
def _subtract(
    samples: Floats,
    samples_per_mean: int,
    means_per_median: int,
    mean_s: float,
    state: Floats,
    without_drift: Floats,
    excursions: Floats,
) -> None:
    start = 0
    while start < len(samples):
        end = min(start + samples_per_mean - int(state[_SAMPLES]), len(samples))
        level, total, leaps = state[_LEVEL], state[_SUM], state[_LEAPS]
        # A gauge that reaches its level from before the gap has kept its zero.
        former = state[_FORMER] if state[_GUESSED] else 0.0
        is_back = False
        for i in range(start, end):
            excursion = samples[i] - level
            if former != 0 and (former - excursion) * math.copysign(1.0, former) <= _SLACK_MPA:
                end, is_back = i, True
                break
            without_drift[i] = excursion + leaps
            excursions[i] = excursion
            total += excursion  # summing about the level leaves a constant signal exactly constant
        state[_SUM] = total
        if state[_GUESSED]:
            state[_LOWEST], state[_HIGHEST] = extend_bounds(
                excursions[start:end], state[_LOWEST], state[_HIGHEST]
            )
        elif state[_OWED] and end > start:
            if abs(state[_OWED]) > abs(excursions[start]):
                excursions[start] = state[_OWED]
            state[_OWED] = 0
        state[_SAMPLES] += end - start
        if is_back:
            _settle(state, level + former, 0.0)
        elif state[_SAMPLES] == samples_per_mean:
            state[_SUM] = state[_SAMPLES] = 0
            _add_mean(level + total / samples_per_mean, means_per_median, mean_s, state)
        start = end


@subroutine
def _add_mean(mean: float, means_per_median: int, mean_s: float, state: Floats) -> None:
    means, medians = state[_HEADER : _HEADER + means_per_median], state[_HEADER + means_per_median :]
    place, level = int(state[_MEANS]), state[_LEVEL]
    if state[_YOUNG_S] > 0:
        state[_YOUNG_S] -= mean_s
        agrees = abs(mean - means[place - 1]) <= _SLACK_MPA
        if state[_GUESSED] and state[_AGREED] == 0 and agrees and not state[_FORMER]:
            state[_GUESSED] = _BEGAN_AT_REST  # so what looks like a rest later may be a train
        state[_AGREED] = state[_AGREED] + 1 if agrees else 1
        is_back = state[_FORMER] != 0 and abs(mean - level - state[_FORMER]) <= _SLACK_MPA
        if state[_AGREED] >= _AGREEING_MEANS and (state[_GUESSED] or is_back):
            former = (
                state[_FORMER] + level - mean if state[_GUESSED] != _BEGAN_AT_REST and state[_FORMER] else 0.0
            )
            _settle(state, mean, level - mean if state[_GUESSED] == _BEGAN_AT_REST else former)
        if state[_YOUNG_S] <= 0:
            state[_GUESSED] = state[_FORMER] = 0
    means[place] = mean
    state[_MEANS] = (place + 1) % len(means)
    if place + 1 == len(means):
        latest = medians[int(state[_MEDIANS])] = _median(means)
        state[_MEDIANS] = (state[_MEDIANS] + 1) % len(medians)
        _follow(_median(medians), latest, mean_s * len(means), len(medians), state)


@subroutine
def _follow(median: float, latest: float, step_s: float, steps: int, state: Floats) -> None:
    """Move the level to the running median, if temperature could have taken it there."""
    move, thermal = median - state[_LEVEL], THERMAL_MPA_PER_S * step_s
    state[_ALLOWANCE] += thermal
    is_leap = abs(move) > _SLACK_MPA + thermal
    if is_leap:
        is_steady = abs(latest - median) <= _SLACK_MPA + thermal * steps / 2  # and not a jam that is leaving
        is_back = abs(move - state[_FORMER]) <= _SLACK_MPA + thermal * steps / 2
        if not (is_steady and (abs(move) <= state[_ALLOWANCE] or is_back or state[_YOUNG_S] > 0)):
            return
        state[_LEAPS] += move
        state[_FORMER] = 0 if is_back else -move
    elif abs(move) > state[_ALLOWANCE]:
        return
    state[_LEVEL] = median
    state[_ALLOWANCE] = _SLACK_MPA if is_leap else min(state[_ALLOWANCE] - abs(move), _SLACK_MPA)


@subroutine
def _settle(state: Floats, level: float, former: float) -> None:
    """Put a level in the place of one that was in question."""
    move = level - state[_LEVEL]
    state[_SUM] -= move * state[_SAMPLES]
    state[_LEAPS] += move if abs(move) > _SLACK_MPA else 0.0
    if state[_GUESSED] and abs(move) > _SLACK_MPA:  # so that the truck under which it began is not missed
        lowest, highest = state[_LOWEST] - move, state[_HIGHEST] - move
        state[_OWED] = highest if highest > -lowest else lowest
    state[_LEVEL], state[_GUESSED] = level, 0
    state[_FORMER] = former if abs(former) > _LOADED_MPA else 0
    for i in range(_HEADER, len(state)):
        state[i] = level


@subroutine
def _median(values: Floats) -> float:
    return (_ranked(values, (len(values) - 1) // 2) + _ranked(values, len(values) // 2)) / 2


@subroutine
def _ranked(values: Floats, rank: int) -> float:
    """The value that sorting would put at this index: the largest that has at most so many below it."""
    found, too_high = -math.inf, math.inf
    for value in values:
        if found < value < too_high:
            below = 0
            for i in range(len(values)):
                below += values[i] < value
            found, too_high = (value, too_high) if below <= rank else (found, value)
    return found
