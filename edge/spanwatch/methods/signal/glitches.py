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
from spanwatch.base.kernels import inner_kernel, long_kernel, subroutine
from spanwatch.methods.signal import shapes

Verdicts = NDArray[np.uint8]

SOUND, JOLT, RINGING, LONE, RESETTLED = range(5)
"""The verdicts on a sound sample. A JOLT begins a sudden load of a kind that is new to the gauge, and
RINGING one that rings. LONE is a high, short pulse without a second axle, which only other gauges can
show to be false. RESETTLED is at a new level that no cycle may join to the old one."""
SLIPPING, OUT_OF_RANGE, SPIKE, SHIFTED, STUCK, DROPPING_OUT, FRAGMENT, SURGE = range(5, 13)
"""The faults. Only a SLIPPING sample still counts, once its slip has been taken out."""
LEAST_STUCK = 100
"""The fewest samples of one value that show a sensor to be stuck."""
_UNDECIDED = -1
_SLIGHT_SPIKE = 99  # a SPIKE that casts no doubt: a small one, or one that only doubt has rejected

_USUAL_STEPS = 20.0  # a step this many times the usual one is sudden
_TOO_FAR_TO_STAY = 10.0  # in least sudden steps: no load leaves at once and is this large
_LEAST_SURGE, _LEAST_LONE = 2.0, 5.0  # in the same unit
_IMPOSSIBLE = 25.0  # in the same unit: no load does this in one sample, nor twice this after a sudden step
_STEEP_IN_DOUBT = 0.4  # of its height: a sensor that has just failed may not cover this in one step
_DOUBTED_FOR = 6  # times the patience
_SHORT = 24  # samples
_NOISY_STEPS = 100.0  # in usual steps
_FAMILIAR = 1.5  # times the height of the gauge's own sudden loads
_AXLES_APART = 0.1  # times the patience: the longest time between two axles of a vehicle
_LAG = 0.002  # times the patience: a move within this time is as sudden as one step
_MEAN_OF = 6.0  # times the patience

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
    _TRUSTED,  # the samples that are left of a sudden load. It goes on below zero.
    _LOADS,  # the gauge's sudden loads so far
    _LOAD_HEIGHT,  # the height of the larger ones
    _LAST_STEP,  # the step to the latest sound sample
    _RECENT,  # the signal with a lag of a moment
    _MEAN,  # the signal with a lag of a minute
) = range(18)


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
    jolt: float = math.inf
    """A step that is a JOLT even if it is too small to be sudden, as at a low rate."""
    passes_steps: float = 0.0
    """1 if a later stage takes out lasting steps, so that only the largest and flat ones are faults."""


class _Signal(NamedTuple):
    """The part of the state that every sound sample changes."""

    last_sound: float
    last_step: float
    usual: float
    recent: float
    mean: float


class GlitchDetector:
    """Gives each sample of a stream a verdict, which does not depend on how it is cut into blocks."""

    def __init__(self, limits: Limits, state: Floats) -> None:
        """Go on from a stored `state`, or start afresh if it is empty."""
        self._limits = Limits(*map(float, limits))
        self.state = np.zeros(_MEAN + 1)
        self.state[:_MISSED] = self.state[_RECENT:] = math.nan
        self.state[_TRUSTED] = -self._limits.patience
        self.state[: len(state)] = state
        self.verdicts = np.empty(256, np.uint8)
        """The verdicts of the latest call of `judge`, from index 0 on."""

    def judge(self, samples: Floats, final: bool) -> tuple[int, bool]:
        """Fill `verdicts`. Returns how many samples got one, and whether all those are sound numbers.

        The rest must be given again with what follows them, unless nothing will: that is `final`.
        """
        if len(samples) > len(self.verdicts):
            self.verdicts = np.empty(len(samples), np.uint8)
        return _judge(samples, self.verdicts, self.state, self._limits, final)

    def would_pass(self, samples: Floats) -> bool:
        """Whether `judge` would find all these samples sound. The detector stays as it is."""
        verdicts = np.empty(len(samples), np.uint8)
        return _judge(samples, verdicts, self.state.copy(), self._limits, False) == (len(samples), True)

    def skip(self, samples: float) -> None:
        """Record that this number of samples is missing before the next one."""
        self.state[_MISSED] += samples
        self.state[_TRUSTED] -= samples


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
    trusted, last_step, recent, mean = state[_TRUSTED], state[_LAST_STEP], state[_RECENT], state[_MEAN]
    if math.isnan(usual):  # until the noise is known, only an impossible step is sudden
        usual = min(_IMPOSSIBLE * limits.jump / _USUAL_STEPS, 1e300)
    lag = max(_LAG * limits.patience, 1.0)
    recent_gain, mean_gain = 1 / lag, 1 / max(_MEAN_OF * limits.patience, 1.0)
    i, all_sound = 0, True
    while i < len(samples):
        if not (failure or missed or nulls or trusted > 0 or math.isnan(last_sound + recent)) and i + 1 < len(
            samples
        ):
            signal = _Signal(last_sound, last_step, usual, recent, mean)
            passed, signal = _pass_ordinary(samples[i:-1], signal, recent_gain, mean_gain, state, limits)
            last_sound, last_step, usual, recent, mean = signal
            verdicts[i : i + passed] = SOUND
            previous = last_sound if passed else previous
            i, trusted, doubt = i + passed, trusted - passed, max(doubt - passed, 0.0)
        x, verdict = samples[i], SOUND
        if math.isnan(x):
            missed, nulls, trusted = missed + 1, min(nulls + 1, limits.nulls), trusted - 1
            verdicts[i], all_sound = DROPPING_OUT if nulls >= limits.nulls else SOUND, False
            i += 1
            continue
        # A load may have come while samples were missing. After a few, its leaving still gives a fault away.
        reach = max(limits.jump, limits.slew * (missed + 1))
        jump = reach if failure or missed > limits.patience / 8 else max(limits.jump, limits.slew)
        sudden = _sudden_step(jump, usual)
        step = abs(x - last_sound)
        if not limits.lowest <= x <= limits.highest:
            verdict = failure = OUT_OF_RANGE
            x, calm = math.nan, 0.0
        elif failure and not step <= sudden:
            calm = calm + 1 if abs(x - previous) <= sudden else 0.0
            verdict = RESETTLED if calm >= limits.patience and x != previous else failure
        elif max(step, abs(x - recent)) > min(sudden / 4, limits.jolt) and trusted <= 0:
            is_seen = missed == 0
            if step > sudden:
                entry = x if step <= reach else last_sound
                start = shapes.Start(last_sound, entry, last_step if is_seen else 0.0, sudden, usual)
                verdict, length = _classify(
                    samples[i:], start, jump, doubt, trusted, mean, state, limits, final
                )
            elif is_seen and trusted <= -3 * (lag - 1):
                start = shapes.Start(recent, last_sound, last_step, sudden, usual)
                verdict, length = _classify_foot(
                    samples[i:], start, jump, doubt, trusted, state, limits, final
                )
            else:
                length = 0
            if verdict == _UNDECIDED:
                break
            if verdict == LONE or verdict > RESETTLED:
                for j in range(i, i + length):
                    verdicts[j] = SPIKE if verdict == _SLIGHT_SPIKE else verdict
                i, previous, all_sound = i + length, samples[i + length - 1], False
                failure = verdict if verdict in (SHIFTED, OUT_OF_RANGE) else 0
                calm = length if length >= limits.patience else 0
                # A truck may have come or gone meanwhile, but what still falls is the fault's own tail.
                missed = 0.0 if failure or shapes.goes_on(samples, i) else min(length, limits.patience / 8)
                if failure or verdict == SPIKE:
                    doubt = _DOUBTED_FOR * limits.patience
                continue
            if length:
                trusted = abs(length)
            if length < 0 and doubt <= 0:
                usual = max(usual, step / 4, sudden / 4)
        is_apart = missed > 0 or failure != 0
        missed, nulls, trusted = 0.0, max(nulls - 0.1, 0.0), trusted - 1
        if verdict == SOUND and _is_stuck(x - last_sound, state, limits):
            verdict, missed = STUCK, state[_RUN]
        elif verdict <= RESETTLED:
            if verdict != RESETTLED and step > 0 and (trusted < 0 or step <= sudden):
                usual = _next_usual(usual, step)
            if is_apart or math.isnan(recent):
                last_step, recent, mean = 0.0, x, x if verdict == RESETTLED or math.isnan(mean) else mean
            else:
                last_step, recent = x - last_sound, recent + (x - recent) * recent_gain
                mean += (x - mean) * mean_gain
            last_sound, failure, doubt = x, 0, max(doubt - 1, 0.0)
        else:
            doubt = _DOUBTED_FOR * limits.patience
        verdicts[i], previous, all_sound = verdict, x, all_sound and verdict == SOUND
        i += 1
    state[_LAST_SOUND], state[_PREVIOUS], state[_USUAL], state[_MISSED] = last_sound, previous, usual, missed
    state[_FAILURE], state[_CALM], state[_NULLS], state[_DOUBT] = failure, calm, nulls, doubt
    state[_TRUSTED], state[_LAST_STEP] = max(trusted, -limits.patience), last_step
    state[_RECENT], state[_MEAN] = recent, mean
    return i, all_sound


@subroutine
def _pass_ordinary(
    samples: Floats, signal: _Signal, recent_gain: float, mean_gain: float, state: Floats, limits: Limits
) -> tuple[int, _Signal]:
    """Follow the first samples that raise no question, as `_judge` would. Returns their number too.

    Nearly all are such, and this loop keeps to the few sums that they change.
    """
    last, last_step, usual, recent, mean = signal
    run, rose, white, since_rest = int(state[_RUN]), int(state[_RISING]), state[_WHITE], state[_SINCE_REST]
    shortest = min(limits.rest, limits.stuck_if_noisy, limits.stuck_if_unknown, limits.stuck_if_resting)
    jump, long_run, passed = max(limits.jump, limits.slew), int(min(shortest, 2.0**52)) - 1, 0
    always_slight = min(jump / 4, limits.jolt)
    while passed < len(samples) and run < long_run:
        x = samples[np.uint64(passed)]
        step = abs(x - last)
        move = max(step, abs(x - recent))
        if not limits.lowest <= x <= limits.highest:
            break
        if move > always_slight and move > min(_sudden_step(jump, usual) / 4, limits.jolt):
            break
        if x == last:
            run += 1
        else:
            rises = int(x > last)
            white, since_rest = _next_white(white, rises ^ rose, run), since_rest + run + 1
            run, rose, usual = 0, rises, _next_usual(usual, step)
        recent, mean = recent + (x - recent) * recent_gain, mean + (x - mean) * mean_gain
        last, passed = x, passed + 1
    if passed:
        last_step = last - (samples[passed - 2] if passed > 1 else signal.last_sound)
    state[_RUN], state[_RISING], state[_WHITE], state[_SINCE_REST] = run, rose, white, since_rest
    return passed, _Signal(last, last_step, usual, recent, mean)


@inner_kernel
def _sudden_step(jump: float, usual: float) -> float:
    return min(max(jump, _USUAL_STEPS * usual), _IMPOSSIBLE * jump)


@inner_kernel
def _next_usual(usual: float, step: float) -> float:
    """The usual step falls faster than it rises, so it stays near the lower quartile."""
    return usual + min((step - usual) / 8, (step - usual) / 64)


@inner_kernel
def _next_white(white: float, turns: float, run: float) -> float:
    return min(max(white + turns - 0.3 * (run + 1), 0.0), 2 * _WHITE_TURNS)


@subroutine
def _classify(
    samples: Floats,
    start: shapes.Start,
    jump: float,
    doubt: float,
    trusted: float,
    mean: float,
    state: Floats,
    limits: Limits,
    final: bool,
) -> tuple[int, int]:
    """The verdict on an excursion from its first sample on, and for how many samples it holds.

    That number is negative for swings, which go on for longer than they have been followed.
    """
    patience, apart = int(limits.patience), int(_AXLES_APART * limits.patience)
    found = shapes.follow(samples, start, limits.lowest, limits.highest, _IMPOSSIBLE * jump, patience, final)
    end, length, height = found.end, found.length, found.height
    if end == shapes.UNKNOWN:
        return _UNDECIDED, 0
    if end in (shapes.LEAVES_RANGE, shapes.IS_IMPOSSIBLE):
        return OUT_OF_RANGE if end == shapes.LEAVES_RANGE else SHIFTED, length
    is_familiar = state[_LOADS] >= 2 and height <= _FAMILIAR * state[_LOAD_HEIGHT]
    is_steep = doubt > 0 and not is_familiar and found.steepest >= _STEEP_IN_DOUBT * height
    is_sharp, is_leaving = found.begins_sharply, abs(samples[0] - mean) < abs(start.level - mean) / 2
    # Noise can hide the shoulders of one edge of a small pulse, but seldom those of both.
    is_small = (is_familiar and doubt <= 0) or height < max(_NOISY_STEPS * start.usual, _LEAST_SURGE * jump)
    if is_small and is_leaving:
        is_sharp = False
    elif end == shapes.RETURNS and length <= _SHORT:
        is_sharp = is_sharp and found.ends_sharply if is_small else is_sharp or found.has_cliff
    if start.previous == samples[0] and end == shapes.RETURNS:  # it came while samples were missing
        is_sharp = is_sharp or found.ends_sharply
    is_false = is_sharp or is_steep
    sound_length = max(min(found.smooth_length, max(apart, _SHORT // 3)), 1)  # what follows is judged anew
    if is_familiar and not is_false and end == shapes.RETURNS:
        _note_load(found, doubt, state, limits)
        return SOUND, sound_length
    was_at_rest = doubt <= 0 and abs(start.level - mean) < start.sudden / 2
    rings = shapes.rings(samples, start, found, was_at_rest, patience, final)
    if rings == shapes.UNKNOWN:
        return _UNDECIDED, 0
    if rings or (end == shapes.SWINGS and not is_steep):
        return RINGING if rings else JOLT, -max(min(length, apart), 1)
    if end == shapes.STAYS:
        may_be_load = (
            (is_leaving or limits.passes_steps > 0)
            and height <= _TOO_FAR_TO_STAY * jump
            and not found.is_flat
        )
        if is_false and length > 3 and not may_be_load:
            return SHIFTED, length
        return JOLT, sound_length
    if not is_false and length <= _SHORT and found.steepest >= _STEEP_IN_DOUBT * height:
        # A first hop may chance to look like an axle, but those that follow it do not.
        hops = shapes.hops_on(samples, start, found, max(apart, min(_SHORT, patience)), final)
        if hops:
            return (_UNDECIDED, 0) if hops == shapes.UNKNOWN else (SPIKE, length)
    follows_an_axle = trusted > -apart and state[_LOAD_HEIGHT] > shapes.AXLE_SHARE * height
    is_first_axle = not (follows_an_axle or is_familiar)
    if is_first_axle and not (found.ends_sharply or found.has_cliff) and height >= _LEAST_SURGE * limits.jump:
        pulse, pulse_length = shapes.lone_pulse(samples, start, found, apart, final)
        if pulse == shapes.UNKNOWN:
            return _UNDECIDED, 0
        if pulse == shapes.DECAYS:
            return SURGE, pulse_length
        if pulse == shapes.IS_EVEN and not is_false and height >= _LEAST_LONE * limits.jump:
            return LONE, pulse_length
    if is_false:
        return SPIKE if is_sharp and height >= _LEAST_SURGE * jump else _SLIGHT_SPIKE, length
    _note_load(found, doubt, state, limits)
    return JOLT, sound_length


@subroutine
def _classify_foot(
    samples: Floats,
    start: shapes.Start,
    jump: float,
    doubt: float,
    trusted: float,
    state: Floats,
    limits: Limits,
    final: bool,
) -> tuple[int, int]:
    """The same for a move that is not sudden in one step, but may be the foot of a filtered one."""
    lag = max(int(_LAG * limits.patience), 1)
    for i in range(min(lag + 1, len(samples))):
        if abs(samples[i] - start.level) > start.sudden:
            verdict, length = _classify(
                samples, start, jump, doubt, trusted, start.level, state, limits, final
            )
            return (verdict, length) if verdict <= LONE or verdict == SURGE else (SOUND, 0)
    if len(samples) <= lag and not final:
        return _UNDECIDED, 0
    return JOLT if abs(samples[0] - start.previous) > limits.jolt else SOUND, 0


@subroutine
def _note_load(found: shapes.Excursion, doubt: float, state: Floats, limits: Limits) -> None:
    """Learn the height of the gauge's sudden loads, unless it has just failed or is about to."""
    if doubt > 0 or found.smooth_length < found.length or found.length > limits.patience / 4:
        return
    height, usual = found.height, state[_LOAD_HEIGHT]
    state[_LOAD_HEIGHT] += (height - usual) * (1.0 if usual == 0 else 0.3 if height > usual else 0.03)
    state[_LOADS] = min(state[_LOADS] + 1, 2)


@subroutine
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
    white = _next_white(state[_WHITE], abs(rising - state[_RISING]), run)
    state[_WHITE] = 0.0 if run >= limits.rest else white
    state[_SINCE_REST] = -_NOISY_AFTER_A_REST * limits.rest if run >= limits.rest else since_rest + run + 1
    state[_RUN], state[_RISING] = 0, rising
    return False
