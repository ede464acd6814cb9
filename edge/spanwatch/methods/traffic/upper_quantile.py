"""The 99.99 % value of the trucks' effects, which is set against a load model (Carneiro 2021, chapter 4)."""

import numpy as np

from spanwatch.base.arrays import Floats

_PROBABILITY = 0.9999


class UpperQuantile:
    """The 99.99 % value of a stream, at plotting positions i / (n + 1). It keeps only the largest values."""

    LEAST_COUNT = 9999
    """The fewest values that define the quantile. With fewer, `value` is the largest."""

    def __init__(self, most_values: int) -> None:
        self._kept = most_values // self.LEAST_COUNT + 2
        self._top = np.empty(0)
        self._count = 0

    def add(self, values: Floats) -> None:
        self._top = np.sort(np.append(self._top, values))[-self._kept :]
        self._count += len(values)

    @property
    def largest(self) -> float | None:
        return float(self._top[-1]) if self._count else None

    @property
    def value(self) -> float | None:
        ranks = self._count + 1 + np.arange(-len(self._top), 0)
        return float(np.interp(_PROBABILITY * (self._count + 1), ranks, self._top)) if self._count else None
