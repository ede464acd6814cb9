"""Frames of samples as the engine is fed them, and the blocks that pass through a channel's stages."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from spanwatch.base.arrays import Floats
from spanwatch.engine.alerts import Finding


def _from_list(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


Samples = Annotated[Floats, PlainValidator(_from_list), PlainSerializer(lambda values: values.tolist())]
"""An array that is stored as a JSON list, with null for a missing value."""


def without_no_values(values: Floats, no_values: list[float]) -> Floats:
    """The values with NaN in place of each number that a logger uses for a missing sample."""
    if no_values and len(values) and not (values.min() > max(no_values) or values.max() < min(no_values)):
        return np.where(np.isin(values, no_values), np.nan, values)
    return values


@dataclass(slots=True)
class Frame:
    """Raw samples of some channels from one instant on. NaN is a missing sample."""

    time_ns: int
    channels: dict[str, Floats]
    boot: str | None = None
    """An id that changes when the sensor restarts. With `index`, it decides order and identity."""
    index: int = 0
    """The number of the first sample within its boot."""
    missing_before: int | None = None
    """The samples missing before it. Only set where frames are in order and without repeats, as in a log."""
    received_ns: int | None = None
    """Its arrival by the station's clock, which only helps to tell a wrong time from a right one."""
    is_untimed: bool = False
    """Whether the sensor gave no time, so that `time_ns` is that of its arrival."""
    is_from_logger: bool = False
    """Whether it is a logger's message, which may be too short for a wrong rate to show as a gap."""
    flaws: dict[str, str] | None = None
    """What was wrong, by channel. A flawed channel without samples could not be read at all."""
    is_late: bool = False
    """Whether it is from a file, and for a time that the stream has passed. It can only fill a hole."""


class Rest(NamedTuple):
    """A run of one value that is longer than the traffic makes likely."""

    since_ns: int
    is_frozen: bool
    """Whether it has proved to be an outage. Until then, it may still be a quiet road."""


class Step(NamedTuple):
    """News of a sudden step that has lasted so far, so that its trace is worth keeping."""

    time_ns: int
    finding: Finding | None = None
    is_over: bool = False
    """Whether it has been judged, and the gauge goes on from its new level."""
    uncounted_mpa: float = 0.0
    """The range that screening left out with it, and which must now be counted."""


@dataclass(slots=True)
class SampleBlock:
    """One channel's part of a frame, on its way through the stages."""

    time_ns: int
    values: Samples
    boot: str | None = None
    index: int = 0
    missing_before: int = 0
    """Samples that never came, between the previous block and this one."""
    interrupted: bool = False
    """Whether data was lost before it, for a time that is unknown or that would pass for quiet."""
    fault: Finding | None = None
    """Screening's finding at its first sample. It travels with the block to keep the events in order."""
    rest: Rest | None = None
    """The long rest in which all its samples lie."""
    has_new_zero: bool = False
    """Whether the gauge rests at a new level from its first sample on."""
    step: Step | None = None
    left_out: Samples | None = None
    """How far from the gauge's rest each sample was that screening has rejected or put right, and else 0."""

    def __deepcopy__(self, _: object) -> "SampleBlock":
        return replace(self)  # the stages replace its arrays, and never write to them

    def end_ns(self, period_ns: float) -> int:
        return self.time_ns + round(len(self.values) * period_ns)

    def part(self, start: int, end: int | None, period_ns: float) -> "SampleBlock":
        """The samples from `start` to `end` as a block. Only a part from 0 keeps what preceded the block."""
        values, left_out = self.values[start:end], None if self.left_out is None else self.left_out[start:end]
        if start:
            return SampleBlock(
                self.time_ns + round(start * period_ns), values, rest=self.rest, left_out=left_out
            )
        return replace(self, values=values, left_out=left_out)
