"""Distances between indices of a counter that may wrap at 16, 24, 31 or 32 bits, signed or not."""

import math
from typing import NamedTuple

_MODULI = 2**16, 2**24, 2**31, 2**32
_JITTER_S = 1.0
_DRIFT = 2e-4  # of a sampling crystal against the clock
_DRIFT_IN_AN_OUTAGE = 0.01  # the index already shows a gap, so only its length is in question


class SampleCounter(NamedTuple):
    """A sensor's sample counter, as it stood after one of its frames."""

    next_index: int
    """The frame's index plus its samples. That may lie past the wrap."""
    frame_samples: int
    rate_hz: float
    may_stand_still: bool
    """Whether it may stop between records, as in a triggered recording."""
    has_wrapped: bool = False
    is_repeating: bool = False
    """Whether the latest frame was a repeat."""

    def samples_ahead(self, index: int, by_clock: float) -> int:
        """How many samples lie between `next_index` and this index; negative for one that has been passed.

        `by_clock` is that number according to the sensor's time. It only chooses among the distances
        that the index allows, which differ by whole wraps.
        """
        step = index - self.next_index
        indices = index, self.next_index - self.frame_samples
        modulus = next((m for m in _MODULI if -m // 2 <= min(indices) and max(indices) < m), None)
        if modulus is None:
            return step
        onwards = step % modulus
        drift = _DRIFT_IN_AN_OUTAGE if onwards and by_clock > 0 and not self.may_stand_still else _DRIFT
        jitter = max(_JITTER_S * self.rate_hz, 2)
        slack = min(jitter + drift * abs(by_clock), modulus / 4)
        earliest = step + math.ceil((by_clock - slack - step) / modulus) * modulus
        clock_agrees = earliest <= by_clock + slack
        nearest = onwards if onwards < modulus / 2 else onwards - modulus
        is_known_to_wrap = self.has_wrapped or step < 0
        if by_clock < -slack:
            if not is_known_to_wrap:  # unless the stream's first frame has overtaken it across a wrap
                return earliest if step and clock_agrees else step
            if not (onwards or clock_agrees or self.is_repeating or self.may_stand_still):
                return 0  # the index follows on, so the clock has stepped back
            return min(earliest, nearest) if self.has_wrapped or not onwards else step
        if self.may_stand_still:
            clock_decides = earliest < 0 or (onwards != 0 and is_known_to_wrap)
        else:  # a clock that leaps must not pass for a gap of whole wraps by chance
            clock_decides = onwards != 0 or is_known_to_wrap or abs(earliest - by_clock) <= jitter
        if clock_agrees and clock_decides:
            return earliest
        if self.has_wrapped or (is_known_to_wrap and self.may_stand_still):
            return onwards if onwards <= by_clock else nearest
        return max(step, nearest)
