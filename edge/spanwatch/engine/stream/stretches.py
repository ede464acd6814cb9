"""Laying late blocks end to end, and cutting out those of one hole."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import NETWORK_DELAY_NS
from spanwatch.methods.signal.sampling import JITTER_PERIODS, samples_between


def without_repeats(blocks: Iterable[SampleBlock], period_ns: float) -> Iterator[SampleBlock]:
    """Blocks that are in the order of their times, with each instant once."""
    end_ns, boot, next_index = None, None, 0
    for block in blocks:
        repeated = 0
        if end_ns is not None:
            is_numbered = block.boot is not None and block.boot == boot
            due_ns = end_ns + round((block.index - next_index) * period_ns)
            is_off = JITTER_PERIODS * period_ns < abs(due_ns - block.time_ns) < NETWORK_DELAY_NS
            if is_numbered and is_off and block.index <= next_index:
                block.time_ns = due_ns  # with an index, a sensor's times may be rough
            repeated = samples_between(block.time_ns, end_ns, period_ns)
        if repeated < len(block.values):
            end_ns, boot, next_index = block.end_ns(period_ns), block.boot, block.index + len(block.values)
            yield replace(block.part(repeated, None, period_ns), boot=None, index=0)


def within(blocks: Iterable[SampleBlock], from_ns: int, until_ns: int, period_ns: float) -> list[SampleBlock]:
    """The parts of blocks that lie between two times, from the first value to the last."""
    parts = []
    for block in blocks:
        start = samples_between(block.time_ns, from_ns, period_ns)
        end = len(block.values) - samples_between(until_ns, block.end_ns(period_ns), period_ns)
        if start < end and not np.isnan(block.values[start:end]).all():
            parts.append(block.part(start, end, period_ns))
    if parts:
        parts[0] = parts[0].part(int(np.isnan(parts[0].values).argmin()), None, period_ns)
        nulls = int(np.isnan(parts[-1].values[::-1]).argmin())
        parts[-1] = parts[-1].part(0, len(parts[-1].values) - nulls, period_ns)
    return parts
