"""How a block without an index overlaps what its stream has lately had."""

from array import array
from bisect import bisect_right

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import EARLIEST_NS, LATEST_NS
from spanwatch.engine.stream.digests import ROUNDING, resolution
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import Position

_ENDS_KEPT = 256


class RecentEnds:
    """The last values of the latest blocks, which show at once whether a block for their time is a repeat.

    They are not stored. Older times, and all after a restart, are compared with the digests.
    """

    def __init__(self, period_ns: float) -> None:
        self._period_ns = period_ns
        self._ends_ns, self._sizes, self._values = array("q"), bytearray(), bytearray()
        """Each block's end, the bytes in its last values, and those values. Tuples would be far larger."""
        self._since_ns = EARLIEST_NS

    def __deepcopy__(self, _: object) -> "RecentEnds":
        return RecentEnds(self._period_ns)

    def add(self, end_ns: int, last_values: Floats) -> None:
        if self._since_ns < end_ns < LATEST_NS:
            self._ends_ns.append(end_ns)
            self._sizes.append(last_values.nbytes)
            self._values += last_values.tobytes()
            if len(self._ends_ns) > 2 * _ENDS_KEPT:
                self._drop(_ENDS_KEPT)

    def forget(self, until_ns: int) -> None:
        """Keep no ends up to this time, before which one time may stand for two."""
        self._drop(len(self._ends_ns))
        self._since_ns = until_ns

    def differ_from(self, block: SampleBlock) -> bool | None:
        """Whether a block has other values at the latest end that it covers, or None if it covers none."""
        end_ns = block.end_ns(self._period_ns) + self._period_ns / 2
        if not (at := bisect_right(self._ends_ns, end_ns)):
            return None
        start = sum(self._sizes[: at - 1])
        last = np.frombuffer(self._values[start : start + self._sizes[at - 1]])
        samples = round((self._ends_ns[at - 1] - block.time_ns) / self._period_ns)
        jitters = (0, -1, 1) if min(len(last), len(block.values)) > 2 else (0,)
        ends = [samples + jitter for jitter in jitters if 0 < samples + jitter <= len(block.values)]
        return not any(_ends_alike(last, block, end) for end in ends) if samples > 0 else None

    def _drop(self, oldest: int) -> None:
        del self._values[: sum(self._sizes[:oldest])], self._sizes[:oldest], self._ends_ns[:oldest]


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
        if is_end and _ends_alike(position.last_values, block, repeated):
            return repeated
    is_jitter = overlap <= 2 and block.time_ns > position.last_start_ns and not np.isnan(last_value)
    return 0 if is_jitter else min(overlap, len(block.values))


def contradicts(position: Position, block: SampleBlock, passed: int, period_ns: float) -> bool:
    """Whether an overlap ends in other values, as with a wrong rate or a clock that stepped back."""
    reaches_position = block.time_ns + (passed + 0.5) * period_ns > (position.next_ns or 0)
    return reaches_position and not _ends_alike(position.last_values, block, passed)


def _ends_alike(last: Floats, block: SampleBlock, samples: int) -> bool:
    """Whether a block's first samples end with the `last` values, but for rounding and nulls."""
    last = last[-samples:]
    differences = np.abs(block.values[samples - len(last) : samples] - last)
    if not np.any(differences > ROUNDING * np.abs(last)):
        return True
    return not np.any(
        differences > ROUNDING * np.abs(last) + 0.51 * max(resolution(block.values), resolution(last))
    )
