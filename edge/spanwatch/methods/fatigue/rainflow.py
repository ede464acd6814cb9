"""Four-point rainflow counting (Amzallag and others, 1994), which gives the cycles of ASTM E1049.

A counter's whole state is its residue, `points[:depth]`: the turning points that no cycle has
closed. The last of them is the running extreme, which later samples may push further.
"""

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.bounds import all_within
from spanwatch.base.kernels import inner_kernel, kernel, subroutine
from spanwatch.methods.fatigue.bins import TABLE_SIZE, add_cycle
from spanwatch.methods.fatigue.turning_points import REFUSED, append_turning_points, skip_quiet

CHUNK = 2048
"""Samples taken at a time, so that every pass over them stays in the processor's cache."""

MAX_RESIDUE = 4096
"""The most turning points that a stream keeps open."""

STREAM_LIMIT = 2.0**39
"""The largest sample of a stream. No range between two such samples passes the highest bin."""
ARRAY_LIMIT = 1e300
"""The largest sample of a whole signal, which keeps every range and mean finite."""

GATE, DEPTH, POINTS = range(3)
BINS = POINTS + MAX_RESIDUE + CHUNK
STATE_SIZE = BINS + TABLE_SIZE
"""The places in a stream's state. It is one array, since a short block pays for each argument."""

_SHORT_BLOCK = 2**16
_MANY_POINTS = 32

# Unsigned indices spare numba's test for a negative one, which costs much in the tightest loops.
_ONE, _TWO, _THREE, _FIVE, _SIX = map(np.uint64, (1, 2, 3, 5, 6))


@kernel
def count_stream(stress: Floats, state: Floats) -> bool:
    """Count a block into a stream's bins. An unusable sample spoils the state, and it then returns False."""
    depth = _count(stress, state[GATE], state[POINTS:BINS], int(state[DEPTH]), state[BINS:])
    state[DEPTH] = depth
    return depth != REFUSED


@kernel
def count_short_block(stress: Floats, state: Floats) -> bool:
    """Check a block and then count it. If it is unusable or long, change nothing and return False."""
    rest = stress[skip_quiet(stress, state[GATE], state[POINTS:], int(state[DEPTH])) :]
    if not len(rest):
        return True
    return len(rest) <= _SHORT_BLOCK and all_within(rest, STREAM_LIMIT) and count_stream(rest, state)


@kernel
def count_residue(state: Floats, bins: Floats) -> None:
    """Count what a stream has left as half cycles (ASTM E1049, 5.4.4.1, step 6)."""
    _count_halves(state[POINTS:], int(state[DEPTH]), state[GATE], bins)


@kernel
def count_loops(stress: Floats, starts: Integers, gate: float, points: Floats, bins: Floats) -> None:
    """Count each part as a history that repeats: from its highest peak round to it (ASTM E1049, 5.4.5)."""
    for part in range(len(starts)):
        loop = stress[starts[part] : starts[part + 1] if part + 1 < len(starts) else len(stress)]
        top = 0
        for i in range(len(loop)):
            top = i if loop[i] > loop[top] else top
        depth = _count(loop[top:], gate, points, 0, bins)
        _count_halves(points, _count(loop[: top + 1], gate, points, depth, bins), gate, bins)


@kernel
def list_cycles(
    stress: Floats, gate: float, points: Floats, depth: int, ranges: Floats, means: Floats
) -> tuple[int, int]:
    """Write a block's full cycles, in any order. Returns the new depth or REFUSED, and their number."""
    found = 0
    for start in range(0, len(stress), CHUNK):
        end = append_turning_points(stress[start : start + CHUNK], ARRAY_LIMIT, gate, points, depth)
        if end == REFUSED:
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


@subroutine
def _count(stress: Floats, gate: float, points: Floats, depth: int, bins: Floats) -> int:
    """Count samples into `bins`, and return the new depth or REFUSED.

    Cycles are added in the order in which they close, so the blocking cannot change even a rounding.
    """
    for start in range(0, len(stress), CHUNK):
        end = append_turning_points(stress[start : start + CHUNK], STREAM_LIMIT, gate, points, depth)
        if end == REFUSED:
            return REFUSED
        first = max(depth - 1, 0)
        if first + _MANY_POINTS <= end <= MAX_RESIDUE:
            ranges = points[MAX_RESIDUE:]
            depth, closed = _close_in_order(points, first, end, ranges)
            for size in ranges[:closed]:
                add_cycle(bins, size, 1.0)
            continue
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


@subroutine
def _count_halves(points: Floats, depth: int, gate: float, bins: Floats) -> None:
    for i in range(depth - 1):
        size = abs(points[i + 1] - points[i])
        if size > gate:
            add_cycle(bins, size, 0.5)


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
def _close_in_order(points: Floats, first: int, end: int, ranges: Floats) -> tuple[int, int]:
    """Put `points[first:end]` on the residue and write the ranges that close. Returns (depth, their number).

    It closes what the loop in `_count` would, in the same order. On noise that loop's branch is wrong half
    the time, so this one works out, a point ahead, how many of the three latest cycles each will close.
    """
    # With the valleys negated, a range is the sum of two neighbours, and the higher point is the farther out.
    first_valley = np.uint64(points[0] > points[1])
    _negate_every_other(points, first_valley, np.uint64(end))
    depth, found, closes = np.uint64(first), np.uint64(0), np.uint64(0)
    floor = _ONE  # the ranges before this point grow, so no cycle begins there
    while floor + _ONE < depth and _range_to(points, floor + _ONE) > _range_to(points, floor):
        floor += _ONE
    for i in range(np.uint64(first), np.uint64(end)):
        point, next_passes, left = points[i], np.uint64(0), depth - closes - closes
        is_foreseen = False
        if depth >= _SIX:
            one = np.uint64(points[i + _ONE] >= points[depth - _ONE])
            two = one & np.uint64(points[i + _ONE] >= points[depth - _THREE])
            next_passes = one + two + (two & np.uint64(points[i + _ONE] >= points[depth - _FIVE]))
            ranges[found] = _range_to(points, depth - _ONE)
            ranges[found + _ONE] = _range_to(points, depth - _THREE)
            ranges[found + _TWO] = _range_to(points, depth - _FIVE)
            is_foreseen = bool(left >= floor + _TWO) and not _is_closed_by(point, points, left)
        if is_foreseen:
            depth, found = left, found + closes
        else:
            closes = np.uint64(0)
            while depth >= floor + _TWO and _is_closed_by(point, points, depth):
                ranges[found] = _range_to(points, depth - _ONE)
                depth, found, closes = depth - _TWO, found + _ONE, closes + _ONE
            if _TWO <= depth < floor + _TWO:
                grows = point + points[depth - _ONE] > _range_to(points, depth - _ONE)
                floor = depth if grows else depth - _ONE
        points[depth] = point
        depth, closes = depth + _ONE, max(next_passes, closes) - closes
    _negate_every_other(points, first_valley, depth)
    return np.int64(depth), np.int64(found)  # type: ignore[return-value]


@inner_kernel
def _negate_every_other(points: Floats, first: np.uint64, end: np.uint64) -> None:
    for i in range(first, end, _TWO):
        points[i] = -points[i]


@inner_kernel
def _range_to(heights: Floats, at: np.uint64) -> float:
    return float(heights[at] + heights[at - _ONE])


@inner_kernel
def _is_closed_by(height: float, heights: Floats, depth: np.uint64) -> bool:
    return bool(height + heights[depth - _ONE] >= _range_to(heights, depth - _ONE))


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
def _shorten_residue(points: Floats, depth: int, bins: Floats) -> int:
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
