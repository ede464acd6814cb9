"""What the engine is fed."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from spanwatch.numeric import Floats


def _from_list(values: Any) -> Floats:
    return np.array(values, dtype=np.float64)


Samples = Annotated[Floats, PlainValidator(_from_list), PlainSerializer(lambda values: values.tolist())]
"""An array that is stored as a JSON list, with null for a missing value."""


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


@dataclass(slots=True)
class Piece:
    """One channel's part of a frame, on its way through the stages."""

    time_ns: int
    values: Samples
    boot: str | None = None
    index: int = 0
    missing_before: int = 0
    """Samples that never came, between the previous piece and this one."""
    interrupted: bool = False
    """Data was lost before it, for a time that is unknown or that would pass for quiet."""
