"""Finding a signal's turning points, with or without a gate, for the rainflow count.

`points[:depth]` are those so far. The last of them is the running extreme, which later samples may push on.
"""

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.bounds import all_within
from spanwatch.base.kernels import inner_kernel, subroutine

REFUSED = -1

# Unsigned indices spare numba's test for a negative one, which costs much in the tightest loops.
_ZERO, _ONE, _TWO, _THREE, _FOUR = map(np.uint64, range(5))
_STRETCH = np.uint64(64)


@subroutine
def append_turning_points(stress: Floats, limit: float, gate: float, points: Floats, depth: int) -> int:
    """Carry the points on through `stress`. Returns their number, or REFUSED for a sample beyond ±limit."""
    if not (gate and _has_moved(points, depth, gate)) and not all_within(stress, limit):
        return REFUSED
    used = 0
    # Until the signal has moved by more than the gate, keep its two extremes, the later one last.
    while used < len(stress) and not _has_moved(points, depth, gate):
        x = stress[used]
        used += 1
        if depth == 0 or (depth == 1 and x != points[0]):
            points[depth] = x
            depth += 1
        elif depth == 2 and not min(points[0], points[1]) <= x <= max(points[0], points[1]):
            if (x > points[1]) != (points[1] > points[0]):
                points[0] = points[1]
            points[1] = x
    if used == len(stress):
        return depth
    rising = points[depth - 1] > points[depth - 2]
    if gate == 0:
        return depth - 1 + _every_reversal(stress[used:], rising, points[depth - 1 :])
    found = _reversals_past_gate(stress[used:], limit, gate, rising, points[depth - 1 :])
    return REFUSED if found == REFUSED else depth - 1 + found


@inner_kernel
def skip_quiet(stress: Floats, gate: float, points: Floats, depth: int) -> int:
    """A number of first samples that change nothing, as they lie within the gate of the running extreme."""
    if not (gate and _has_moved(points, depth, gate)):
        return 0
    sign = 1.0 if points[depth - 1] > points[depth - 2] else -1.0
    return int(np.int64(_quiet_until(stress, _ZERO, gate, points[depth - 1], sign)))


@inner_kernel
def _has_moved(points: Floats, depth: int, gate: float) -> bool:
    return depth > 2 or (depth == 2 and abs(points[1] - points[0]) > gate)


@inner_kernel
def _quiet_until(stress: Floats, start: np.uint64, gate: float, extreme: float, sign: float) -> np.uint64:
    """The end of the stretches from `start` on that stay short of the extreme, by less than the gate.

    A bridge is empty most of the time. This one test vectorises, and also shows the samples to be usable.
    """
    middle = extreme - sign * gate / 2
    reach = 0.999 * min(abs(extreme - middle), gate - abs(extreme - middle))  # clear of any rounding
    while start < np.uint64(len(stress)):
        end, near = min(start + _STRETCH, np.uint64(len(stress))), _ZERO
        if abs(stress[end - _ONE] - middle) > reach:  # under a load, that spares the rest
            break
        for i in range(start, end):
            near += np.uint64(abs(stress[i] - middle) <= reach)
        if near < end - start:
            break
        start = end
    return start


@subroutine
def _every_reversal(stress: Floats, rising: bool, points: Floats) -> int:
    """Write the turning points after the running extreme `points[0]`, and return their number with it.

    It has no branch, and a plateau is one point.
    """
    last, previous, rose = np.uint64(0), points[0], np.uint64(rising)
    for i in range(len(stress)):
        x = stress[i]
        rises = np.uint64(x > previous) | (rose & np.uint64(x >= previous))
        last += rises ^ rose
        points[last] = x
        previous, rose = x, rises
    return np.int64(last) + 1  # type: ignore[return-value]


@subroutine
def _reversals_past_gate(stress: Floats, limit: float, gate: float, rising: bool, points: Floats) -> int:
    """Write turning points as `_every_reversal` does, but with a hysteresis.

    An extreme counts once the signal has come back by more than the gate.
    """
    last = 0
    sign = 1.0 if rising else -1.0  # flips a valley into a peak, so that one loop finds both
    peak = sign * points[0]
    end = _ZERO
    while end < np.uint64(len(stress)):
        start = _quiet_until(stress, end, gate, sign * peak, sign)
        end = min(start + _STRETCH, np.uint64(len(stress)))
        if not all_within(stress[start:end], limit):
            return REFUSED
        while start < end:
            # Turns are rare, so pass over four samples at a time while none of them can be one.
            while start + _FOUR <= end:
                a, b = sign * stress[start], sign * stress[start + _ONE]
                c, d = sign * stress[start + _TWO], sign * stress[start + _THREE]
                highest = max(peak, max(max(a, b), max(c, d)))
                if highest - min(min(a, b), min(c, d)) > gate:
                    break
                peak, start = highest, start + _FOUR
            for i in range(start, min(start + _FOUR, end)):
                x = sign * stress[i]
                peak = max(peak, x)
                if peak - x > gate:
                    points[last] = sign * peak
                    last, sign, peak = last + 1, -sign, -x
            start += _FOUR
    points[last] = sign * peak
    return last + 1
