"""Tell a gauge that has frozen from one too coarse to move between loads, by how long it rests."""

import math
from dataclasses import dataclass, field, replace

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.stream.frames import Rest, SampleBlock
from spanwatch.methods.signal.constant_runs import follow_run
from spanwatch.methods.signal.glitches import LEAST_STUCK
from spanwatch.methods.traffic.event_rate import EventRate, SilenceRule


@dataclass(slots=True)
class RestsState:
    """The value that a gauge repeats, and how often a load has ended such a rest."""

    rate: EventRate = field(default_factory=EventRate)
    value: float | None = None
    samples: int = 0
    since_ns: int | None = None
    """The start of the rest, once it is long enough to be one."""
    overdue_samples: int = 0
    frozen_samples: int = 0
    """The lengths from which this rest is a rare one, and an outage."""
    has_moved: bool = False


class RestWatch:
    """Takes raw blocks that are in order, and marks the parts that lie in a suspiciously long rest."""

    def __init__(self, state: RestsState, rule: SilenceRule, rate_hz: float, least_samples: int) -> None:
        self._state, self._rule, self._least = state, rule, least_samples
        self._period_ns = SECOND_NS / rate_hz

    def feed(self, block: SampleBlock) -> list[SampleBlock]:
        state, parts, start, at = self._state, [], 0, 0
        block.rest = rest = self._rest()
        while True:
            value = math.nan if state.value is None else state.value
            at, value, state.samples = follow_run(
                block.values, at, value, state.samples, self._least, self._next_length()
            )
            state.value = None if math.isnan(value) else value
            if at == len(block.values):
                break
            if block.values[at] != value:
                self._end_rest()
            elif state.since_ns is None:
                self._begin_rest(block.time_ns + round((at - state.samples) * self._period_ns))
            state.value, state.samples = float(block.values[at]), state.samples + 1
            if (new := self._rest()) != rest:
                parts.append((start, at, rest))
                start, rest = at, new
            at += 1
        if not parts:
            return [block]
        marked = [(first, end, own) for first, end, own in [*parts, (start, at, rest)] if first < end]
        return [replace(block.part(first, end, self._period_ns), rest=own) for first, end, own in marked]

    def _next_length(self) -> int:
        """The length past which the rest stands otherwise than now."""
        state = self._state
        if state.since_ns is None:
            return self._least
        return next((n for n in (state.overdue_samples, state.frozen_samples) if n >= state.samples), 2**62)

    def _rest(self) -> Rest | None:
        state = self._state
        if state.since_ns is None or state.samples <= state.overdue_samples:
            return None
        return Rest(state.since_ns, is_frozen=state.samples > state.frozen_samples)

    def _begin_rest(self, since_ns: int) -> None:
        state = self._state
        state.since_ns = since_ns = round(since_ns, -6)  # so that the rounding of frames' times moves no tick
        state.frozen_samples = max(
            round(self._rule.limit_ns(state.rate, since_ns) / self._period_ns), LEAST_STUCK
        )
        overdue_samples = round(self._rule.overdue_ns(state.rate, since_ns) / self._period_ns)
        state.overdue_samples = min(overdue_samples, state.frozen_samples)

    def _end_rest(self) -> None:
        state = self._state
        if state.since_ns is not None and state.has_moved:  # it may have been frozen from the start
            self._rule.learn(
                state.rate, state.since_ns, state.since_ns + round(state.samples * self._period_ns)
            )
        state.since_ns, state.samples, state.has_moved = None, 0, True
