"""Two weighted sums that identify a series of values. Stored digests depend on these weights."""

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.kernels import kernel
from spanwatch.base.times import HOUR_NS


def terms_by_time(times_ns: Integers, values: Floats) -> Floats:
    """The terms of the two sums, as two rows. Their weights turn once an hour, so times may be rounded."""
    angles = 2 * np.pi / HOUR_NS * (times_ns % HOUR_NS)
    return np.array([values * np.cos(angles), values * np.sin(angles)])


@kernel
def add_by_index(
    values: Floats, largest: float, index: int, sum_a: float, sum_b: float
) -> tuple[bool, float, float]:
    """Whether all values lie within ± `largest`, and the two sums with them added.

    The weights are a pseudo-random function of each value's index, with a mean of 0 and a mean square of 1.
    """
    missing = 0
    for i in range(len(values)):
        bits = np.uint64(index + i + 1) * np.uint64(0x9E3779B97F4A7C15)
        bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        sum_a += values[i] * (2.0 * np.int64(bits >> np.uint64(63)) - 1.0)
        sum_b += values[i] * (np.int64((bits >> np.uint64(40)) & np.uint64(0xFFFF)) - 32767.5) * (1 / 18918)
        missing += not abs(values[i]) < largest
    return missing == 0, sum_a, sum_b
