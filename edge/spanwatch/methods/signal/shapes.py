"""The shape of a sudden excursion: how sharp its edges are, whether it rings, and how it dies away.

Levels are in the samples' unit, and lengths in samples.
"""

import math
from typing import NamedTuple

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import subroutine

UNKNOWN = -1
"""More samples are needed to tell."""
RETURNS, STAYS, SWINGS, LEAVES_RANGE, IS_IMPOSSIBLE = range(5)
"""How an excursion ends."""
HAS_COMPANY, IS_EVEN, DECAYS = range(3)
"""What a pulse is like: one of several, a lone one that leaves as it came, or a lone one with a tail."""

AXLE_SHARE = 0.3
"""A vehicle has a second axle with at least this share of the load of its heaviest."""

_SHOULDERS = 0.11  # of a step. A pulse four samples wide has at least 0.2 beside each of its steps.
_REBOUND = 0.3  # of a step: a turn at its foot by more than this is the next axle
_FIRST_STEPS = 3
_SHARP_SHARE = 0.45  # of the height so far
_STILL, _TOUCH = 0.05, 0.01  # of a step
_LEAST_WINDOW, _WINDOW = 64, 0.3  # in samples, and as a share of the patience
_SWINGS = 5
_LEAST_SWING, _NOISE_SWING = 0.05, 14.0  # as a share of the height, and in usual steps
_DECAY = 0.15  # of what is left, in one sample
_TAIL = 1.8  # times the rise
_TAIL_LENGTH = 4  # times the fall to a quarter of the height


class Start(NamedTuple):
    """The signal just before an excursion."""

    level: float
    previous: float
    """The sample from which its first step is measured."""
    last_step: float
    """The step to that sample."""
    sudden: float
    usual: float
    """The least sudden step, and the usual one."""


class Excursion(NamedTuple):
    """What `follow` finds."""

    end: int
    length: int
    height: float
    steepest: float
    begins_sharply: bool
    ends_sharply: bool
    has_cliff: bool
    """Whether it covers much of its height in a step between two standstills."""
    smooth_length: int
    """The samples before its first sharp step, or else up to its foot."""
    is_flat: bool


@subroutine
def follow(
    samples: Floats,
    start: Start,
    lowest: float,
    highest: float,
    impossible: float,
    patience: int,
    final: bool,
) -> Excursion:
    """Follow an excursion until it is back, has swung through its level twice, or outlasts the patience."""
    level, previous, before = start.level, start.previous, start.last_step
    side, crossings = math.copysign(1.0, samples[0] - level), 0
    height = steepest = hops = cliff = 0.0
    begins_sharply, is_sharp, is_flat, has_left, smooth_length = False, False, True, False, -1
    length = min(len(samples), patience)
    end = STAYS if length == patience or final else UNKNOWN
    for i in range(length):
        x, is_last = samples[i], i + 1 == len(samples)
        if math.isnan(x):
            continue
        step, away = x - previous, abs(x - level)
        if not lowest <= x <= highest:
            end, length = LEAVES_RANGE, i + 1
            break
        near = max(start.sudden / 2, height / 4)
        if away > near and max(abs(step), away / 2) > impossible:
            end, length = IS_IMPOSSIBLE, i + 1
            break
        if is_last and not final:
            end = UNKNOWN
            break
        after = 0.0 if is_last or math.isnan(samples[i + 1]) else samples[i + 1] - x
        is_outwards = away > abs(previous - level)
        is_sharp = abs(step) > start.sudden and _is_sharp(before, step, after, is_outwards)
        if is_sharp and smooth_length < 0:
            smooth_length = i
            begins_sharply = i < _FIRST_STEPS and abs(step) >= _SHARP_SHARE * max(height, away)
        if is_sharp and max(abs(before), abs(after)) <= _STILL * abs(step):
            cliff = max(cliff, abs(step))
        steepest = max(steepest, abs(step))
        hops += step if abs(step) > start.sudden else 0.0
        # A truck may have moved the signal meanwhile, so a sharp step back ends a dropout at any level.
        is_back = away <= near or (begins_sharply and is_sharp and abs(hops) <= abs(step) / 4)
        if begins_sharply and not is_sharp and away > start.sudden / 4 and -after / (x - level) > _DECAY:
            is_back = False  # the tail of a fault is a part of it
        if not is_back:
            has_left = True
            if (x - level) * side < 0:
                side, crossings = -side, crossings + 1
                if crossings == 2:
                    stops = _stops_dead(samples, start, min(i + _window(patience), patience), final)
                    if stops != 1:
                        end, length = UNKNOWN if stops == UNKNOWN else SWINGS, i
                        break
        elif has_left and not (x + after - level) * side < -near:  # and not just passing
            end, length = RETURNS, i
            break
        previous, before, height = x, step, max(height, away)
        is_flat = is_flat and x == samples[0]
    if smooth_length < 0:
        smooth_length = length + (end == RETURNS)
    has_cliff = cliff >= _SHARP_SHARE * height
    return Excursion(
        end, length, height, steepest, begins_sharply, is_sharp, has_cliff, smooth_length, is_flat
    )


@subroutine
def rings(
    samples: Floats, start: Start, found: Excursion, was_at_rest: bool, patience: int, final: bool
) -> int:
    """1 if the excursion sets off swings that die away gradually, 0 if not, or UNKNOWN."""
    window = _window(patience)
    stops = _stops_dead(samples, start, min(max(window, found.length + 3), patience), final)
    if stops != 0:
        return UNKNOWN if stops == UNKNOWN else 0
    least = max(_LEAST_SWING * found.height, _NOISE_SWING * start.usual)
    direction = math.copysign(1.0, samples[0] - start.level)
    first_turn = turn = -1
    extreme, swing, swings, large, half_period, is_regular = 0, 0.0, 0, 0, 0, True
    for i in range(min(window, len(samples))):
        back = (samples[extreme] - samples[i]) * direction
        if back < 0:
            extreme = i
        elif back > max(least / 2, swing / 4 if is_regular else 0.0):
            if turn < 0:
                first_turn = extreme
            else:
                size, took = abs(samples[extreme] - samples[turn]), extreme - turn
                if swings:  # unlike axles, those of one mode keep their pace and do not grow
                    is_regular &= size <= 1.5 * swing and abs(took - half_period) <= 1 + half_period / 3
                else:
                    is_regular = size >= least and first_turn <= 2 + 2 * took
                swing, swings, large, half_period = size, swings + 1, large + (size >= least), took
                if swings == _SWINGS and is_regular:
                    return 1
                if large > _SWINGS:  # several modes beat, but then no load may have been on its way
                    return 1 if was_at_rest and first_turn <= 2 + window / 20 else 0
            turn, extreme, direction = extreme, i, -direction
    return 0


@subroutine
def hops_on(samples: Floats, start: Start, found: Excursion, length: int, final: bool) -> int:
    """1 if two sharp edges as steep as the excursion's follow it within `length`, 0 if not, or UNKNOWN."""
    edges, least = 0, max(found.steepest / 2, 2 * start.sudden)
    for i in range(max(found.length, 2), min(found.length + length, len(samples) - 1)):
        before, step = samples[i - 1] - samples[i - 2], samples[i] - samples[i - 1]
        is_outwards = abs(samples[i] - start.level) > abs(samples[i - 1] - start.level)
        edges += abs(step) >= least and _is_sharp(before, step, samples[i + 1] - samples[i], is_outwards)
    if edges >= 2:
        return 1
    return UNKNOWN if found.length + length >= len(samples) and not final else 0


@subroutine
def goes_on(samples: Floats, index: int) -> bool:
    """Whether the step to this sample is followed by more of the same."""
    if index + 1 >= len(samples):
        return False
    return bool((samples[index + 1] - samples[index]) / (samples[index] - samples[index - 1]) > _SHOULDERS)


@subroutine
def lone_pulse(samples: Floats, start: Start, found: Excursion, apart: int, final: bool) -> tuple[int, int]:
    """What a returning excursion is like, and its length with its tail. Axles are at most `apart` apart."""
    height, side = found.height, math.copysign(1.0, samples[0] - start.level)
    if found.length > max(apart, 8):
        return HAS_COMPANY, 0
    peak = 0
    for i in range(found.length):
        peak = i if (samples[i] - samples[peak]) * side > 0 else peak
    # `follow` has gone down most of the tail of one that begins sharply.
    length = peak + (2 if found.begins_sharply else _TAIL_LENGTH) * (found.length - peak)
    end = max(3 * length // 2, found.length + apart)
    if end > len(samples) and not final:
        return UNKNOWN, 0
    # The times at which it passes 15 % and 70 % of its height, on the way up and on the way down.
    up_15 = up_70 = down_70 = down_15 = math.nan
    previous, lowest = (start.previous - start.level) * side / height, 1.0
    for i in range(min(end, len(samples))):
        share = (samples[i] - start.level) * side / height
        if i <= peak:
            up_15 = _passing(up_15, i, previous, share, 0.15)
            up_70 = _passing(up_70, i, previous, share, 0.7)
        else:
            down_70 = _passing(down_70, i, -previous, -share, -0.7)
            down_15 = _passing(down_15, i, -previous, -share, -0.15)
            is_steep = (share - previous) * height > 0.15 * found.steepest
            if share > max(lowest + 0.1, AXLE_SHARE) and (is_steep or i < found.length):
                return HAS_COMPANY, 0
            lowest = min(lowest, share)
        previous = share
    rise, fall = up_70 - up_15, (length if math.isnan(down_15) else down_15) - down_70
    decays = rise <= max(apart / 20, min(0.15 * apart, 3.0), 1.5) and fall >= _TAIL * rise
    # A filter of a higher order gives an even pulse, and a small swing after it.
    return (DECAYS, min(length, len(samples))) if decays else (IS_EVEN, min(3 * length // 2, len(samples)))


@subroutine
def _is_sharp(before: float, step: float, after: float, is_outwards: bool) -> bool:
    """Whether a step is a whole edge, so that the steps beside it add next to nothing."""
    before, after = before / step, after / step
    return max(before, 0) + max(after, 0) <= _SHOULDERS and (before if is_outwards else after) >= -_REBOUND


@subroutine
def _stops_dead(samples: Floats, start: Start, length: int, final: bool) -> int:
    """1 if the signal stands still after a sudden step other than the first, as no mass does. Or UNKNOWN."""
    for i in range(1, min(length, len(samples)) - 2):
        step = abs(samples[i] - samples[i - 1])
        if step > start.sudden:
            after = max(abs(samples[i + 1] - samples[i]), abs(samples[i + 2] - samples[i + 1]))
            noise = min(4 * start.usual, step / 5)
            if after <= max(_STILL * step, noise):
                return 1
            # Between spikes that follow at once, it only touches its level. A swing goes through it.
            beyond = (samples[i + 1] - start.level) * math.copysign(1.0, samples[i] - samples[i - 1])
            if max(abs(samples[i] - start.level), beyond) <= max(noise, _TOUCH * step):
                return 1
    return UNKNOWN if length > len(samples) and not final else 0


@subroutine
def _window(patience: int) -> int:
    return min(patience, max(_LEAST_WINDOW, int(_WINDOW * patience)))


@subroutine
def _passing(known: float, index: int, previous: float, share: float, mark: float) -> float:
    """The time at which a rising signal first passes a mark, or NaN if it has yet to."""
    if not (math.isnan(known) and share >= mark):
        return known
    return index - (min((share - mark) / (share - previous), 1.0) if share > previous else 1.0)
