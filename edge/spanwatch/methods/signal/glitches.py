"""Tell a failing sensor from a loaded bridge.

A load takes several samples to arrive, or sets the structure ringing. A fault arrives in one sample
and leaves in one. So a sudden step is followed until the signal is back where it was, and the
excursion is judged by its shape.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import compiled_for, kernel, long_kernel

Verdicts = NDArray[np.uint8]

SOUND, RESETTLED, OUT_OF_RANGE, SPIKE, SHIFTED, STUCK, DROPPING_OUT, FRAGMENT = range(8)
"""The verdicts on a sample. RESETTLED is sound, but at a new level that no cycle may join to the old one."""
LEAST_STUCK = 100
"""The fewest samples of one value that show a sensor to be stuck."""
_UNDECIDED = -1

_USUAL_STEPS = 20.0  # a step this many times the usual one is sudden
_TOO_FAR_TO_STAY = 10.0  # in least sudden steps: no load arrives at once, stays, and is this large
_IMPOSSIBLE = 25.0  # in the same unit: no load does this in one sample, nor twice this after a sudden step
_SHARP = 0.8  # of its height, a glitch covers at least this in one step
_SHARP_IN_DOUBT = 0.4  # the same, for a sensor that has just failed
_DOUBTED_FOR = 6  # times the patience

_NOISY_AFTER = 4.0  # times the length of a rest: so long without one shows noise
_NOISY_AFTER_A_REST = 120.0  # the same, for a channel that is known to rest: longer than any train
_WHITE_TURNS = 15.0  # turns beyond three in ten samples, which only noise keeps up

# The places in the detector's state, which is stored.
(
    _LAST_SOUND,  # the latest sound sample
    _PREVIOUS,  # the latest sample, sound or not
    _USUAL,  # the usual step between sound samples
    _MISSED,  # the samples that were missing or stuck just before the next
    _FAILURE,  # the verdict that lasts until the signal returns or settles, or 0
    _CALM,  # the samples for which a failed sensor has made no sudden step
    _NULLS,  # the missing samples that sound ones have not yet made up for
    _DOUBT,  # the samples for which a sensor that has failed is still judged more strictly
    _RUN,  # the samples for which the value has not changed
    _RISING,  # 1 if the latest change was upwards
    _SINCE_REST,  # the samples without a rest, from below zero if there has been one
    _WHITE,  # the turns in excess of three in ten samples
) = range(12)


class Limits(NamedTuple):
    """The thresholds of a `GlitchDetector`. Levels are in the samples' unit, and lengths in samples."""

    lowest: float
    highest: float
    """The ends of the sensor's valid range."""
    jump: float = math.inf
    """The largest step that is never taken for sudden."""
    slew: float = math.inf
    """How far a load may move the signal for each sample that is missing."""
    patience: float = 0.0
    """How long an excursion is followed, and how long a failed sensor must be calm at a new level."""
    rest: float = math.inf
    """How long one value must last to show a channel too coarse or too quiet for its noise to be seen."""
    stuck_if_noisy: float = math.inf
    stuck_if_unknown: float = math.inf
    stuck_if_resting: float = math.inf
    """How long one value must last to be stuck, by what is known of the channel's noise."""
    nulls: float = math.inf
    """The missing samples that make a dropout. Ten sound samples make up for one."""


class GlitchDetector:
    """Gives each sample of a stream a verdict, which does not depend on how it is cut into blocks."""

    def __init__(self, limits: Limits, state: Floats) -> None:
        """Go on from a stored `state`, or start afresh if it is empty."""
        self._limits = Limits(*map(float, limits))
        self.state = np.zeros(_WHITE + 1)
        self.state[:_MISSED] = math.nan
        self.state[: len(state)] = state
        self.verdicts = np.empty(256, np.uint8)
        """The verdicts of the latest call of `judge`, from index 0 on."""
        self._judge = compiled_for(_judge, self.state, self.verdicts, self.state, self._limits, False)

    def judge(self, samples: Floats, final: bool) -> tuple[int, bool]:
        """Fill `verdicts`. Returns how many samples got one, and whether all those are sound numbers.

        The rest must be given again with what follows them, unless nothing will: that is `final`.
        """
        if len(samples) > len(self.verdicts):
            self.verdicts = np.empty(len(samples), np.uint8)
        return self._judge(samples, self.verdicts, self.state, self._limits, final)

    def skip(self, samples: float) -> None:
        """Record that this number of samples is missing before the next one."""
        self.state[_MISSED] += samples


def reject_fragments(values: Floats, verdicts: Verdicts, most: int) -> None:
    """Change the verdict on all but the longest `most` stretches of sound samples to FRAGMENT."""
    is_sound = (verdicts <= RESETTLED) & ~np.isnan(values)
    starts, ends = np.flatnonzero(np.diff(is_sound, prepend=False, append=False)).reshape(-1, 2).T
    if len(starts) <= most:
        return
    kept = np.sort(np.argsort(starts - ends, kind="stable")[:most])
    levels = np.flatnonzero(verdicts == RESETTLED)
    verdicts[is_sound] = FRAGMENT
    for start, end in zip(starts[kept].tolist(), ends[kept].tolist(), strict=True):
        verdicts[start:end] = SOUND
    # A new level begins with the next stretch that stays, or else with the block's last sample.
    verdicts[np.append(starts[kept], len(verdicts) - 1)[np.searchsorted(starts[kept], levels)]] = RESETTLED


@long_kernel
def _judge(
    samples: Floats, verdicts: Verdicts, state: Floats, limits: Limits, final: bool
) -> tuple[int, bool]:
    """The loop of `GlitchDetector.judge`. It reads `state` at the start, and writes it back at the end."""
    last_sound, previous, usual, missed = state[_LAST_SOUND], state[_PREVIOUS], state[_USUAL], state[_MISSED]
    failure, calm, nulls, doubt = int(state[_FAILURE]), state[_CALM], state[_NULLS], state[_DOUBT]
    if math.isnan(usual):  # until the noise is known, only an impossible step is sudden
        usual = min(_IMPOSSIBLE * limits.jump / _USUAL_STEPS, 1e300)
    i, all_sound = 0, True
    while i < len(samples):
        x, verdict = samples[i], SOUND
        if math.isnan(x):
            missed, nulls = missed + 1, min(nulls + 1, limits.nulls)
            verdicts[i], all_sound = DROPPING_OUT if nulls >= limits.nulls else SOUND, False
            i += 1
            continue
        # A load may have come while samples were missing. After a few, its leaving still gives a fault away.
        reach = max(limits.jump, limits.slew * (missed + 1))
        jump = reach if failure or missed > limits.patience / 8 else max(limits.jump, limits.slew)
        sudden = min(max(jump, _USUAL_STEPS * usual), _IMPOSSIBLE * jump)
        if not limits.lowest <= x <= limits.highest:
            verdict = failure = OUT_OF_RANGE
            x, calm = math.nan, 0.0
        elif failure and not abs(x - last_sound) <= sudden:
            calm = calm + 1 if abs(x - previous) <= sudden else 0.0
            verdict = RESETTLED if calm >= limits.patience and x != previous else failure
        elif abs(x - last_sound) > sudden:
            entry = x if abs(x - last_sound) <= reach else last_sound
            verdict, length, steepest, height = _classify_excursion(
                samples[i:], last_sound, entry, jump, sudden, limits, final
            )
            if verdict == _UNDECIDED:
                break
            if verdict == SOUND or steepest < (_SHARP_IN_DOUBT if doubt > 0 else _SHARP) * height:
                verdict, usual = SOUND, max(usual, steepest / 4)
            else:
                for j in range(i, i + length):
                    verdicts[j] = verdict
                failure, calm = 0 if verdict == SPIKE else verdict, length if length >= limits.patience else 0
                if steepest >= _SHARP * height:  # or doubt would feed on its own verdicts
                    doubt = _DOUBTED_FOR * limits.patience
                i, previous, missed, all_sound = i + length, samples[i + length - 1], 0.0, False
                continue
        missed, nulls = 0.0, max(nulls - 0.1, 0.0)
        if verdict == SOUND and _is_stuck(x - last_sound, state, limits):
            verdict, missed = STUCK, state[_RUN]
        elif verdict <= RESETTLED:
            step = abs(x - last_sound)
            if verdict == SOUND and step > 0:
                usual += (step - usual) * (1 / 8 if step < usual else 1 / 64)  # near the lower quartile
            last_sound, failure, doubt = x, 0, max(doubt - 1, 0.0)
        else:
            doubt = _DOUBTED_FOR * limits.patience
        verdicts[i], previous, all_sound = verdict, x, all_sound and verdict == SOUND
        i += 1
    state[_LAST_SOUND], state[_PREVIOUS], state[_USUAL], state[_MISSED] = last_sound, previous, usual, missed
    state[_FAILURE], state[_CALM], state[_NULLS], state[_DOUBT] = failure, calm, nulls, doubt
    return i, all_sound


@kernel
def _classify_excursion(
    samples: Floats,
    last_sound: float,
    previous: float,
    jump: float,
    sudden: float,
    limits: Limits,
    final: bool,
) -> tuple[int, int, float, float]:
    """An excursion's verdict if it turns out to be sharp, and its length, steepest step and height.

    One that is a fault whatever its shape has no height.
    """
    side, crossings = math.copysign(1.0, samples[0] - last_sound), 0
    height, steepest, is_flat = 0.0, 0.0, True
    length = min(len(samples), int(limits.patience))
    for i in range(length):
        x, is_last = samples[i], i + 1 == len(samples)
        if math.isnan(x):
            continue
        if not limits.lowest <= x <= limits.highest:
            return OUT_OF_RANGE, i + 1, steepest, 0.0
        steepest = max(steepest, abs(x - previous))
        near = max(sudden / 2, height / 4)
        if abs(x - last_sound) > near:
            if max(abs(x - previous), abs(x - last_sound) / 2) > _IMPOSSIBLE * jump:
                return SHIFTED, i + 1, steepest, 0.0
            if (x - last_sound) * side < 0:
                side, crossings = -side, crossings + 1
            if crossings == 2:  # it rings
                return SOUND, i, steepest, height
        elif is_last and not final:
            return _UNDECIDED, 0, steepest, height
        elif is_last or not (samples[i + 1] - last_sound) * side < -near:  # back, and not just passing
            return SPIKE, i, steepest, height
        previous, height, is_flat = x, max(height, abs(x - last_sound)), is_flat and x == samples[0]
    if length < int(limits.patience) and not final:
        return _UNDECIDED, 0, steepest, height
    is_no_load = (is_flat and length > 3) or height > _TOO_FAR_TO_STAY * jump
    return SHIFTED if is_no_load else SOUND, length, steepest, height


@kernel
def _is_stuck(step: float, state: Floats, limits: Limits) -> bool:
    """Whether the signal has now held one value for too long. A noisy channel may do so only briefly.

    A channel is noisy if it has long not rested on one value, or turns as often as only noise does.
    """
    since_rest, run = state[_SINCE_REST], state[_RUN]
    if step == 0:
        state[_RUN] = run + 1
        if since_rest >= _NOISY_AFTER * limits.rest or state[_WHITE] >= _WHITE_TURNS:
            return bool(run + 1 >= limits.stuck_if_noisy)
        return bool(run + 1 >= (limits.stuck_if_unknown if since_rest >= 0 else limits.stuck_if_resting))
    rising = 1.0 if step > 0 else 0.0
    white = state[_WHITE] + abs(rising - state[_RISING]) - 0.3 * (run + 1)
    state[_WHITE] = 0.0 if run >= limits.rest else min(max(white, 0.0), 2 * _WHITE_TURNS)
    state[_SINCE_REST] = -_NOISY_AFTER_A_REST * limits.rest if run >= limits.rest else since_rest + run + 1
    state[_RUN], state[_RISING] = 0, rising
    return False
