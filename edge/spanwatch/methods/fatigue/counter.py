"""Counting cycles: a whole signal at once, or a stream in bounded memory."""

import math
import mmap
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy import ndarray
from numpy.typing import ArrayLike

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.bounds import all_within
from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue import rainflow
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.rainflow import (
    ARRAY_LIMIT,
    BINS,
    DEPTH,
    GATE,
    POINTS,
    STREAM_LIMIT,
    count_short_block,
)
from spanwatch.methods.fatigue.turning_points import REFUSED
from spanwatch.methods.signal.lowpass import LowPass

_BLOCK_SAMPLES = 2**15
_FLOAT64 = np.dtype(np.float64)


class Cycles(NamedTuple):
    """Rainflow cycles in no particular order. A count is 1 or 0.5."""

    ranges: Floats
    means: Floats
    counts: Floats


def count_cycles(stress: ArrayLike, gate: float = 0.0) -> Cycles:
    """The rainflow cycles of a signal (ASTM E1049), with the residue as half cycles.

    The gate removes ranges up to its size and leaves every larger cycle as it was.
    """
    samples, gate = _as_samples(stress), _as_gate(gate)
    points, ranges, means = (np.empty(min(len(samples), 2 * _BLOCK_SAMPLES) + 1) for _ in range(3))
    depth = full = 0
    for start in range(0, len(samples), _BLOCK_SAMPLES):
        block = samples[start : start + _BLOCK_SAMPLES]
        # Most signals have few cycles, and fresh memory for the worst case costs more than counting them.
        if full + depth + len(block) >= len(points):
            points, ranges, means = (_resized(array, len(samples) + 1) for array in (points, ranges, means))
        depth, closed = rainflow.list_cycles(block, gate, points, depth, ranges[full:], means[full:])
        if depth == REFUSED:
            raise _unusable(samples, ARRAY_LIMIT)
        full += closed
    # What is left counts as half cycles, unless the signal never moved by more than the gate.
    halves = depth - 1 if depth > 1 and abs(points[1] - points[0]) > gate else 0
    starts, ends = points[:halves], points[1 : halves + 1]
    ranges[full : full + halves], means[full : full + halves] = np.abs(ends - starts), (starts + ends) / 2
    ranges.resize(full + halves, refcheck=False)
    means.resize(full + halves, refcheck=False)
    counts = np.ones(full + halves)
    counts[full:] = 0.5
    return Cycles(ranges, means, counts)


class Stream:
    """A streaming rainflow counter: the residue of open turning points, and a histogram of closed cycles.

    One that `is_lasting` is slower to make, but its unused bins, which are most, take no memory.
    """

    def __init__(
        self,
        gate: float,
        residue: ArrayLike = (),
        closed: Histogram | None = None,
        *,
        is_lasting: bool = False,
    ) -> None:
        size = rainflow.STATE_SIZE
        state = (
            np.frombuffer(mmap.mmap(-1, 8 * size, access=mmap.ACCESS_COPY)) if is_lasting else np.zeros(size)
        )
        self.state = state
        """What the counting kernels work on."""
        state[GATE], state[DEPTH] = gate, np.size(residue)
        state[POINTS:BINS][: np.size(residue)] = residue
        self._bins = state[BINS:].reshape(-1, 3)
        if closed:
            closed.add_to(self._bins)

    def __reduce__(self) -> tuple[Callable[..., "Stream"], tuple[float, Floats, Histogram]]:
        return partial(Stream, is_lasting=True), (float(self.state[GATE]), self.residue, self.closed())

    def feed(self, samples: Floats) -> None:
        """Count the next samples, which must be 64-bit floats."""
        if not count_short_block(samples, self.state):
            trial = self.state.copy()  # for a long block, that costs less than checking it first
            if not rainflow.count_stream(samples, trial):
                raise _unusable(samples, STREAM_LIMIT)
            self.state[:] = trial

    def feed_loops(self, samples: Floats, starts: Integers) -> None:
        """Count separate histories, which begin at `starts`, each as if it repeated.

        The residue stays as it is.
        """
        if not all_within(samples, STREAM_LIMIT):
            raise _unusable(samples, STREAM_LIMIT)
        rainflow.count_loops(samples, starts, self.state[GATE], np.empty(BINS - POINTS), self._bins.ravel())

    @property
    def residue(self) -> Floats:
        return self.state[POINTS : POINTS + int(self.state[DEPTH])].copy()

    def closed(self) -> Histogram:
        return Histogram.from_table(self._bins)

    def take_closed(self) -> Histogram:
        """Hand over the closed cycles, and go on with empty bins."""
        closed = self.closed()
        self._bins[self._bins != 0] = 0
        return closed

    def take_residue(self) -> Floats:
        """Hand over the residue uncounted, and go on without it."""
        residue, self.state[DEPTH] = self.residue, 0
        return residue

    def total(self) -> Histogram:
        """The closed cycles, and the residue as half cycles."""
        bins = self._bins.copy()
        rainflow.count_residue(self.state, bins.ravel())
        return Histogram.from_table(bins)

    def close_residue(self) -> None:
        """End the record here, so that no cycle joins it to the next sample."""
        rainflow.count_residue(self.state, self._bins.ravel())
        self.state[DEPTH] = 0


class CycleCounter:
    """Counts a stream of stress in MPa into a histogram of ranges, in bounded memory.

    However the signal is cut into blocks, the result is the same. Totals include the residue as
    half cycles, and reading them changes nothing. With `lowpass_hz` and `rate_hz`, the signal first
    passes a fourth-order Butterworth filter.
    """

    def __init__(
        self, gate: float = 0.0, *, lowpass_hz: float | None = None, rate_hz: float | None = None
    ) -> None:
        self._stream = Stream(_as_gate(gate))
        self._lowpass = None
        if lowpass_hz is not None:
            if rate_hz is None:
                raise InputError("lowpass_hz needs rate_hz, the number of samples in a second")
            self._lowpass = LowPass(lowpass_hz, rate_hz)

    def feed(self, block: ArrayLike) -> None:
        """Count the next samples. A block with a missing or infinite value is refused whole."""
        # Short blocks pay for calls more than for samples, so the usual one goes straight to the kernel.
        if not (type(block) is ndarray and block.dtype is _FLOAT64 and block.ndim == 1):
            block = _as_samples(block)
        if self._lowpass is not None:
            limit = STREAM_LIMIT / 16  # leaves room for the filter's overshoot
            if not all_within(block, limit):
                raise _unusable(block, limit)
            block = self._lowpass.apply(block)
        if not count_short_block(block, self._stream.state):
            self._stream.feed(block)

    @property
    def cycles(self) -> float:
        """The number of cycles so far."""
        return self._stream.total().total_cycles

    @property
    def max_range_mpa(self) -> float:
        """The largest range so far."""
        return self._stream.total().max_range

    def histogram(self) -> tuple[Floats, Floats]:
        """The mean range and the count of each occupied bin, with 64 bins to the octave."""
        total = self._stream.total()
        return total.ranges, total.cycles

    def damage(self, curve: SNCurve) -> float:
        """Miner's sum so far."""
        if not isinstance(curve, SNCurve):
            raise InputError("damage needs a curve, such as sn_curve('en1993-1-9:2005/71')")
        return curve.damage(*self.histogram())


def _resized(array: Floats, length: int) -> Floats:
    wider = np.empty(length)
    wider[: len(array)] = array
    return wider


def _as_samples(values: ArrayLike) -> Floats:
    if hasattr(values, "mask") and np.ma.is_masked(values):
        raise InputError("the signal has masked samples. Count each unbroken stretch by itself.")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError("the signal must be one row of numbers") from error
    if array.ndim != 1:
        raise InputError(f"the signal must be one row of numbers, not an array of shape {array.shape}")
    if array.dtype.kind not in "iuf":
        raise InputError(f"the signal must hold real numbers only, not values of type {array.dtype}")
    return np.ascontiguousarray(array, dtype=np.float64)


def _as_gate(gate: float) -> float:
    if not 0 <= gate < math.inf:
        raise InputError(f"the gate must be zero or a positive range, not {gate}")
    return float(gate)


def _unusable(samples: Floats, limit: float) -> InputError:
    index = np.flatnonzero(~(np.abs(samples) <= limit))[0]
    return InputError(
        f"sample {index} is {samples[index]}, and only numbers within ±{limit:.2g} can be counted. "
        "A missing value is not a zero: leave it out, or count each unbroken stretch by itself."
    )
