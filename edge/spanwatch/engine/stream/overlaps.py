"""How a block without an index overlaps the end of its stream."""

import numpy as np

from spanwatch.engine.stream.digests import ROUNDING, resolution
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import Position


def passed_samples(position: Position, block: SampleBlock, period_ns: float) -> int:
    """How many of the block's first samples are for times that the stream has passed."""
    overlap = 0 if position.next_ns is None else round((position.next_ns - block.time_ns) / period_ns)
    if overlap <= 0:
        return 0
    if overlap > len(block.values) + 1 or block.time_ns == position.last_start_ns:
        return min(overlap, len(block.values))
    # Clocks jitter, so let the last samples' values show where the repeat ends, or that there is none.
    last_value = position.last_values[-1] if len(position.last_values) else np.nan
    for repeated in (overlap, overlap - 1, overlap + 1):
        is_end = 0 < repeated <= len(block.values) and block.values[repeated - 1] == last_value
        if is_end and _ends_alike(position, block, repeated):
            return repeated
    is_jitter = overlap <= 2 and block.time_ns > position.last_start_ns and not np.isnan(last_value)
    return 0 if is_jitter else min(overlap, len(block.values))


def contradicts(position: Position, block: SampleBlock, passed: int, period_ns: float) -> bool:
    """Whether an overlap ends in other values, as with a wrong rate or a clock that stepped back."""
    reaches_position = block.time_ns + (passed + 0.5) * period_ns > (position.next_ns or 0)
    return reaches_position and not _ends_alike(position, block, passed)


def _ends_alike(position: Position, block: SampleBlock, samples: int) -> bool:
    """Whether a block's first samples end as the stream does, but for rounding and nulls."""
    last = position.last_values[-samples:]
    differences = np.abs(block.values[samples - len(last) : samples] - last)
    return not np.any(differences > ROUNDING * np.abs(last) + 0.51 * resolution(block.values))
