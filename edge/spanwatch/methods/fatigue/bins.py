"""The table of all bins, which the counting kernels fill. They take it flat, row after row."""

import math

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import inner_kernel, kernel

BINS_PER_OCTAVE = 64
LOWEST_BIN = -10 * BINS_PER_OCTAVE
"""Bin k holds ranges from 2^(k/64) up to 2^((k+1)/64). The lowest also holds all below it."""
BIN_COUNT = 51 * BINS_PER_OCTAVE

CYCLES, RANGE_SUM, RANGE_MAX = range(3)
"""The columns of the table."""
TABLE_SIZE = 3 * BIN_COUNT

_FRACTION_BITS, _EXPONENT_BIAS = 52, 1023  # of a float (IEEE 754)
_SLICE_BITS = 12
_NEAR_AN_EDGE = -1


def _bins_of_slices() -> NDArray[np.int8]:
    """The bin within its octave for each of 4,096 equal slices of it, unless the slice touches an edge."""
    edges = BINS_PER_OCTAVE * np.log2(np.linspace(1, 2, 2**_SLICE_BITS + 1))
    lowest, highest = np.floor(edges[:-1] - 1e-6), np.floor(edges[1:] + 1e-6)
    return np.where(lowest == highest, lowest, _NEAR_AN_EDGE).astype(np.int8)


_BIN_OF_SLICE = _bins_of_slices()


@kernel
def add_cycles(bins: Floats, ranges: Floats, counts: Floats) -> None:
    """Add each range's count of cycles to its bin."""
    for i in range(len(ranges)):
        add_cycle(bins, ranges[i], counts[i])


@inner_kernel
def add_cycle(bins: Floats, size: float, count: float) -> None:
    """Add a cycle, or half of one, to its bin."""
    row = 3 * min(max(_bin_of(size) - LOWEST_BIN, 0), BIN_COUNT - 1)
    bins[row + CYCLES] += count
    bins[row + RANGE_SUM] += count * size
    bins[row + RANGE_MAX] = max(bins[row + RANGE_MAX], size)


@inner_kernel
def _bin_of(size: float) -> int:
    """floor(64 log2 size). For 98 % of ranges, the float's exponent and leading bits tell it sooner."""
    bits = int(np.float64(size).view(np.int64))
    within_octave = int(_BIN_OF_SLICE[(bits >> (_FRACTION_BITS - _SLICE_BITS)) & (2**_SLICE_BITS - 1)])
    if within_octave == _NEAR_AN_EDGE:
        return math.floor(BINS_PER_OCTAVE * float(np.log2(size)))
    return BINS_PER_OCTAVE * ((bits >> _FRACTION_BITS) - _EXPONENT_BIAS) + within_octave
