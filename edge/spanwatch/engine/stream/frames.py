"""What the engine is fed."""

from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from spanwatch.base.arrays import Floats
from spanwatch.engine.alerts import Finding


def _from_list(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


Samples = Annotated[Floats, PlainValidator(_from_list), PlainSerializer(lambda values: values.tolist())]
"""An array that is stored as a JSON list, with null for a missing value."""


def without_no_values(values: Floats, no_values: list[float]) -> Floats:
    """With NaN for each number that stands for a missing sample."""
    if no_values and len(values) and not (values.min() > max(no_values) or values.max() < min(no_values)):
        return np.where(np.isin(values, no_values), np.nan, values)
    return values


@dataclass(slots=True)
class Frame:
    """Raw samples of some channels from one instant on. NaN is a missing sample."""

    time_ns: int
    channels: dict[str, Floats]
    boot: str | None = None
    """Changes when the sensor restarts. With `index`, it decides order and identity."""
    index: int = 0
    missing_before: int | None = None
    """Set by a source that is already in order and without repeats, such as a log."""
    received_ns: int | None = None
    """By the station's clock. It only helps to tell a sensor's wrong time from its right one."""
    is_untimed: bool = False
    """The sensor gave no time, so this is that of its arrival."""
    is_from_logger: bool = False
    """It may be too short to overlap the next or leave a gap, so a wrong rate would not show."""
    flaws: dict[str, str] | None = None
    """What was wrong with some channels. If one of them has no samples here, they could not be read."""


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
    """Data was lost before it, for a time that is unknown or that would pass for quiet."""
    fault: Finding | None = None
    """What screening has to say at its first sample. It travels with it, to keep the events in order."""

    def part(self, start: int, end: int | None, period_ns: float) -> "SampleBlock":
        if start:
            return SampleBlock(self.time_ns + round(start * period_ns), self.values[start:end])
        return replace(self, values=self.values[:end])
