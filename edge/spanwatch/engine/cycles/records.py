"""What counting hands to the store besides its periods: traces, gaps and checkpoints."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spanwatch.engine.stream.digests import Digest
from spanwatch.methods.fatigue.histogram import Histogram


@dataclass(frozen=True, slots=True)
class Trace:
    """A gauge's samples around one instant, as they were sent."""

    source: str
    reason: str
    time_ns: int
    range_mpa: float
    """The range of the samples that passed screening."""
    start_ns: int
    rate_hz: float
    mpa_per_raw: float
    raw: NDArray[np.floating]


@dataclass(slots=True)
class Gap:
    """A stretch without samples. Short gaps that begin within one minute share a record."""

    source: str
    start_ns: int
    end_ns: int
    gaps: int
    missing_s: float
    bridged: bool
    """Whether it was short enough for the residue and the filters to be kept across it."""


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """All that a source needs to go on exactly where it was."""

    source: str
    state: str
    """The source's state as JSON."""
    bins: Histogram
    """Bins of the open hour: those that changed when saving, and all of them when loading."""
    open_ranges: Iterable[float] = ()
    """The residue's half cycles, for readers of the database."""
    digests: Sequence[Digest] = ()
    """The digests that have been closed since the last checkpoint."""
