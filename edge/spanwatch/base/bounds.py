"""Two loops over samples that several stages share."""

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import kernel


@kernel
def all_within(values: Floats, limit: float) -> bool:
    """Whether every value is a number within ±limit. It has no early exit, so that it vectorises."""
    outside = 0
    for i in range(len(values)):
        outside += not abs(values[i]) <= limit
    return outside == 0


@kernel
def extend_bounds(values: Floats, low: float, high: float) -> tuple[float, float]:
    """`low` and `high`, moved out far enough to hold all of `values`."""
    for i in range(len(values)):
        low, high = min(low, values[i]), max(high, values[i])
    return low, high
