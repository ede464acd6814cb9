"""Four-point rainflow counting (Amzallag and others, 1994), which gives the cycles of ASTM E1049.

A counter's whole state is its residue, `points[:depth]`: the turning points that no cycle has
closed. The last of them is the running extreme, which later samples may push further.
"""

import math

import numpy as np

from spanwatch.base.arrays import Floats, Floats2D, Integers
from spanwatch.base.bounds import all_within
from spanwatch.base.kernels import kernel, subroutine

CHUNK = 2048
"""Samples taken at a time, so that every pass over them stays in the processor's cache."""

MAX_RESIDUE = 4096
"""The most turning points that a stream keeps open."""

BINS_PER_OCTAVE = 64
LOWEST_BIN = -10 * BINS_PER_OCTAVE
"""Bin k holds ranges from 2^(k/64) up to 2^((k+1)/64). The lowest also holds all below it."""
BIN_COUNT = 51 * BINS_PER_OCTAVE
STREAM_LIMIT = 2.0**39
"""The largest sample of a stream. No range between two such samples passes the highest bin."""
ARRAY_LIMIT = 1e300
"""The largest sample of a whole signal, which keeps every range and mean finite."""

CYCLES, RANGE_SUM, RANGE_MAX = range(3)
"""The columns of a table of bins."""

REFUSED = -1

# Unsigned indices spare numba's test for a negative one, which costs much in the tightest loops.
_ONE, _TWO, _THREE, _FOUR = map(np.uint64, range(1, 5))


@kernel
def count_stream(stress: Floats, gate: float, points: Floats, depth: int, bins: Floats2D) -> int:
    """Count a block into `bins` and return the new depth, or REFUSED with nothing changed.

    Cycles are added in the order in which they close, so the blocking cannot change even a rounding.
    """
    if not all_within(stress, STREAM_LIMIT):
        return REFUSED
    for start in range(0, len(stress), CHUNK):
        end = _append_turning_points(stress[start : start + CHUNK], gate, points, depth)
        first = max(depth - 1, 0)
        depth = first
        for i in range(first, end):
            if depth == MAX_RESIDUE:
                depth = _shorten_residue(points, depth, bins)
            points[depth] = points[i]
            depth += 1
            while closes_cycle(points, depth):
                add_cycle(bins, abs(points[depth - 2] - points[depth - 3]), 1.0)
                depth = drop_cycle(points, depth)
    return depth


@kernel
def count_residue(points: Floats, depth: int, gate: float, bins: Floats2D) -> None:
    """Count what is left as half cycles (ASTM E1049, 5.4.4.1, step 6)."""
    for i in range(depth - 1):
        size = abs(points[i + 1] - points[i])
        if size > gate:
            add_cycle(bins, size, 0.5)


@kernel
def count_loops(stress: Floats, starts: Integers, gate: float, points: Floats, bins: Floats2D) -> None:
    """Count each part as a history that repeats: from its highest peak round to it (ASTM E1049, 5.4.5)."""
    for part in range(len(starts)):
        loop = stress[starts[part] : starts[part + 1] if part + 1 < len(starts) else len(stress)]
        top = 0
        for i in range(len(loop)):
            top = i if loop[i] > loop[top] else top
        depth = count_stream(loop[top:], gate, points, 0, bins)
        count_residue(points, count_stream(loop[: top + 1], gate, points, depth, bins), gate, bins)


@kernel
def list_cycles(
    stress: Floats, gate: float, points: Floats, depth: int, ranges: Floats, means: Floats
) -> tuple[int, int]:
    """Write a block's full cycles, in any order. Returns the new depth or REFUSED, and their number."""
    found = 0
    for start in range(0, len(stress), CHUNK):
        chunk = stress[start : start + CHUNK]
        end = _append_turning_points(chunk, gate, points, depth)
        if not all_within(chunk, ARRAY_LIMIT):  # second, as it is nearly free once the chunk is in the cache
            return REFUSED, 0
        first = max(depth - 1, 0)
        while end - first > 32:
            left, closed = _close_innermost(points[first:end], ranges[found:], means[found:])
            end, found = first + left, found + closed
            if closed * 16 < left:  # passes no longer pay: the stack does the rest
                break
        depth = first
        for i in range(first, end):
            points[depth] = points[i]
            depth += 1
            while closes_cycle(points, depth):
                ranges[found] = abs(points[depth - 2] - points[depth - 3])
                means[found] = (points[depth - 2] + points[depth - 3]) / 2
                found += 1
                depth = drop_cycle(points, depth)
    return depth, found


@kernel
def add_cycle(bins: Floats2D, size: float, count: float) -> None:
    """Add a cycle, or half of one, to its bin."""
    row = max(math.floor(BINS_PER_OCTAVE * np.log2(size)) - LOWEST_BIN, 0)
    bins[row, CYCLES] += count
    bins[row, RANGE_SUM] += count * size
    bins[row, RANGE_MAX] = max(bins[row, RANGE_MAX], size)


@subroutine
def _encloses(a: float, b: float, c: float, d: float) -> bool:
    """The four-point rule: b-c is a cycle if it is no larger than the range on either side of it."""
    inner = abs(c - b)
    return (inner <= abs(b - a)) & (inner <= abs(d - c))


@subroutine
def closes_cycle(points: Floats, depth: int) -> bool:
    return depth >= 4 and _encloses(
        points[depth - 4], points[depth - 3], points[depth - 2], points[depth - 1]
    )


@subroutine
def drop_cycle(points: Floats, depth: int) -> int:
    points[depth - 3] = points[depth - 1]
    return depth - 2


@subroutine
def _close_innermost(points: Floats, ranges: Floats, means: Floats) -> tuple[int, int]:
    """Take out every cycle between neighbouring points. Returns (points left, cycles closed).

    On noise a branch here is wrong half the time, so it always writes, and only the counts depend
    on the rule.
    """
    kept, found = np.uint64(1), np.uint64(0)
    a, b, c = points[0], points[1], points[2]
    b_is_taken = False
    for d in points[3:]:
        closes = _encloses(a, b, c, d) & (not b_is_taken)
        ranges[found] = abs(c - b)
        means[found] = (c + b) / 2
        found += np.uint64(closes)
        points[kept] = b
        kept += np.uint64(not (closes | b_is_taken))
        a, b, c, b_is_taken = b, c, d, closes
    points[kept] = b
    kept += np.uint64(not b_is_taken)
    points[kept] = c
    return np.int64(kept) + 1, np.int64(found)  # type: ignore[return-value]


@subroutine
def _shorten_residue(points: Floats, depth: int, bins: Floats2D) -> int:
    """Make room in a full residue, keeping the number of cycles and the largest range exact."""
    # Ranges that grow from the start can only ever be half cycles (ASTM E1049, 5.4.4.1, step 5).
    growing = 0
    while growing + 2 < depth and abs(points[growing + 1] - points[growing]) <= abs(
        points[growing + 2] - points[growing + 1]
    ):
        add_cycle(bins, abs(points[growing + 1] - points[growing]), 0.5)
        growing += 1
    if growing:
        for i in range(growing, depth):
            points[i - growing] = points[i]
        return depth - growing
    # The oscillation decays: its smallest swing is closed early, as the next large one would close it.
    add_cycle(bins, abs(points[depth - 1] - points[depth - 2]), 1.0)
    return depth - 2


@subroutine
def _append_turning_points(stress: Floats, gate: float, points: Floats, depth: int) -> int:
    """Carry the residue on through `stress`, without closing any cycle. Returns the new length."""
    used = 0
    # Until the signal has moved by more than the gate, keep its two extremes, the later one last.
    while used < len(stress) and (depth < 2 or (depth == 2 and abs(points[1] - points[0]) <= gate)):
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
    return depth - 1 + _reversals_past_gate(stress[used:], gate, rising, points[depth - 1 :])


@subroutine
def _every_reversal(stress: Floats, rising: bool, points: Floats) -> int:
    """Write the turning points after the running extreme `points[0]`, and return their number with it.

    It has no branch, and a plateau is one point.
    """
    last, previous = np.uint64(0), points[0]
    for i in range(len(stress)):
        x = stress[i]
        rises = (x > previous) | (rising & (x == previous))
        last += np.uint64(rises != rising)
        points[last] = x
        previous, rising = x, rises
    return np.int64(last) + 1  # type: ignore[return-value]


@subroutine
def _reversals_past_gate(stress: Floats, gate: float, rising: bool, points: Floats) -> int:
    """Write turning points as `_every_reversal` does, but with a hysteresis.

    An extreme counts once the signal has come back by more than the gate.
    """
    last = 0
    sign = 1.0 if rising else -1.0  # flips a valley into a peak, so that one loop finds both
    peak = sign * points[0]
    start, end = np.uint64(0), np.uint64(len(stress))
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
