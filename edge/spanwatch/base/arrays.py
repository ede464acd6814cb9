"""The array types, and two searches in arrays."""

from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats2D = Annotated[Floats, 2]
Floats3D = Annotated[Floats, 3]
Integers2D = Annotated[Integers, 2]
Integers3D = Annotated[Integers, 3]
"""A kernel must state the dimensions of each array that has more than one."""
Values = Any
"""A number, or a column with a row for each sample of a reliability analysis."""


def first_true(found: Flags) -> int:
    """The index of the first true value, or the length if there is none."""
    return int(found.argmax()) if found.any() else len(found)


def runs(values: NDArray[Any]) -> list[tuple[int, int]]:
    """The start and end of each run of equal values."""
    changes = np.flatnonzero(values[1:] != values[:-1]) + 1
    return list(pairwise([0, *changes.tolist(), len(values)])) if len(values) else []
