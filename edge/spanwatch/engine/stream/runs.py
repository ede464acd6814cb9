"""Frames that have come together, in runs of a few seconds. A channel may count its part of one at once."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.engine.stream.frames import Frame

_RUN_NS = 8 * SECOND_NS  # less than an overstress waits for its peak, so that none is raised out of turn


class Run(NamedTuple):
    """One sender's frames of one boot, as columns."""

    frames: list[Frame]
    times_ns: list[int]
    indices: list[int]
    boot: str | None

    def samples_of(self, name: str) -> list[Floats]:
        return [frame.channels[name] for frame in self.frames]


def in_short_stretches(frames: list[Frame]) -> Iterator[list[Frame]]:
    """The frames in their order, cut where their times move on by a few seconds."""
    stretch: list[Frame] = []
    for frame in frames:
        if stretch and abs(frame.time_ns - stretch[0].time_ns) >= _RUN_NS:
            yield stretch
            stretch = []
        stretch.append(frame)
    if stretch:
        yield stretch


def runs_in(stretch: list[Frame]) -> Iterator[Run]:
    """The run of each sender that has several frames here, and shares no channel with another."""
    senders = defaultdict(list)
    for frame in stretch:
        senders[frame.boot, tuple(frame.channels)].append(frame)
    uses = Counter(chain(*(names for _, names in senders))) if len(senders) > 1 else {}
    for (boot, names), frames in senders.items():
        if len(frames) > 1 and not (uses and any(uses[name] > 1 for name in names)):
            yield Run(frames, [frame.time_ns for frame in frames], [frame.index for frame in frames], boot)
