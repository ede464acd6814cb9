"""The stretches of a channel for which no value came, and the samples that come for them later."""

from dataclasses import dataclass, field, replace

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, SECOND_NS
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.maintenance import Maintenance

LEAD_IN_NS = 366 * DAY_NS
"""How long before a channel's first sample late ones still count."""
FEWEST_NULLS = 4
"""A run of nulls is a hole if it is longer than this, and than a second."""
_MOST_IN_A_BLOCK = 100


@dataclass(frozen=True, slots=True)
class Hole:
    """A stretch for which no value came. It is a gap or a part of one, or a triggered logger's pause."""

    start_ns: int
    end_ns: int
    generation: int | None = None
    """The generation into which late samples count, or None if they must not."""
    is_bridged: bool = False
    is_pause: bool = False
    baseline_mpa: float | None = None
    """The gauge's resting level as the gap began."""
    before: Floats = field(default_factory=lambda: np.empty(0))
    after: Floats = field(default_factory=lambda: np.empty(0))
    """The rainflow residues of the stress that adjoins it."""

    def cut_by(self, maintenance: Maintenance | None) -> list["Hole"]:
        """Its parts, of which the one in the maintenance takes no late samples."""
        if not maintenance or maintenance.until_ns <= self.start_ns or self.end_ns <= maintenance.from_ns:
            return [self]
        from_ns, until_ns = max(self.start_ns, maintenance.from_ns), min(self.end_ns, maintenance.until_ns)
        parts = replace(self, end_ns=from_ns), Hole(from_ns, until_ns), replace(self, start_ns=until_ns)
        return [part for part in parts if part.start_ns < part.end_ns]


@dataclass(frozen=True, slots=True)
class GapStart:
    """How a gap was booked, and how the stress stood before it. The holes in it keep that."""

    start_ns: int
    end_ns: int
    is_bridged: bool
    is_pause: bool
    baseline_mpa: float | None
    residue: Floats


@dataclass(frozen=True, slots=True)
class GapEnd:
    """The residue of the stress that has followed a gap so far."""

    end_ns: int
    residue: Floats


@dataclass(frozen=True, slots=True)
class WentBack:
    """The stream goes on from an earlier time, so the holes and the late samples after it are void."""

    time_ns: int


@dataclass(frozen=True, slots=True)
class LateSamples:
    """Samples for a time that the stream has passed. The store tells whether they are new."""

    block: SampleBlock
    received_ns: int | None
    shift_ns: int | None
    """What would date them by their arrival, or None if their time is beyond doubt."""


@dataclass(frozen=True, slots=True)
class ClockStep:
    """The late samples with this shift have proved to be new ones from a wrong clock, or else repeats."""

    shift_ns: int
    is_real: bool = True


BackfillRecord = Hole | GapStart | GapEnd | WentBack | LateSamples | ClockStep


def null_runs(
    block: SampleBlock, period_ns: float, open_since_ns: int | None
) -> tuple[list[tuple[int, int]], int | None]:
    """The long runs of nulls that end in a block, and the start of any that is open at its end.

    A run that has been `open_since_ns` is taken to reach the block's start.
    """
    is_null = np.isnan(block.values)
    edges = np.flatnonzero(np.diff(is_null, prepend=False, append=False)).reshape(-1, 2)
    runs = block.time_ns + np.rint(edges * period_ns).astype(np.int64)
    if open_since_ns is not None:
        runs = runs if is_null[0] else np.vstack([[block.time_ns] * 2, runs])
        runs[0, 0] = open_since_ns
    runs, open_since_ns = (runs[:-1], int(runs[-1, 0])) if is_null[-1] else (runs, None)
    lengths_ns = runs[:, 1] - runs[:, 0]
    longest = np.sort(np.argsort(-lengths_ns)[:_MOST_IN_A_BLOCK])
    longest = longest[lengths_ns[longest] > max(SECOND_NS, FEWEST_NULLS * period_ns)]
    return [(start, end) for start, end in runs[longest].tolist()], open_since_ns
