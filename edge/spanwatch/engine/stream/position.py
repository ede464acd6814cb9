"""How far a channel's stream has come, and which times behind it were counted."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import DAY_NS, SECOND_NS
from spanwatch.engine import clock
from spanwatch.engine.stream.frames import SampleBlock, Samples
from spanwatch.engine.stream.losses import UnreadMessages
from spanwatch.methods.signal.sampling import samples_between

TRUSTED_LEAD_NS = DAY_NS
"""The furthest that one block may move the stream on. A longer leap waits for a second block."""
NETWORK_DELAY_NS = 2 * SECOND_NS
CLOCK_STEP_NS = 60 * SECOND_NS
LONGEST_QUIET_NS = 31 * DAY_NS
STRETCHES_KEPT = 16
_SHOWS_A_PACE_NS = 30 * SECOND_NS

Stretch = tuple[int, int]
"""A start and an end, in nanoseconds."""


class FormerBoot(NamedTuple):
    """The boot before the present one. It goes on if that proves to have been a backlog."""

    name: str
    own_end_ns: int


@dataclass(slots=True)
class Step:
    """A stretch of a wrong clock's own times, and the correction with which it was counted."""

    from_ns: int
    until_ns: int
    offset_ns: int


@dataclass(slots=True)
class RunBehind:
    """Blocks in a row for times that have been passed: repeats, a backlog, or a clock that stepped back."""

    start_ns: int
    end_ns: int
    offset_ns: int
    """The correction that its times already have."""
    shift_ns: int
    """The further one that would date it by its arrival."""
    in_order_came_ns: int | None
    """When the latest block that was in order came."""
    first_end_ns: int = 0
    first_came_ns: int | None = None
    blocks: list[SampleBlock] = field(default_factory=list)
    """Its blocks, if it began so shortly before the position that their own times would do."""
    is_repeat: bool = False
    """Whether a part of it has agreed with what was counted."""
    differing: int = 0
    """The number of its blocks that have shown other values than were counted for their times."""

    def keeps_pace(self, came_ns: int | None) -> bool:
        """Whether it has followed live data as fast as it was measured, which a backlog does not."""
        if came_ns is None or self.first_came_ns is None or self.in_order_came_ns is None:
            return False
        span_ns = self.end_ns - self.first_end_ns
        return span_ns >= _SHOWS_A_PACE_NS and abs(came_ns - self.first_came_ns - span_ns) < span_ns / 10


@dataclass(slots=True)
class Position:
    """The stored state of a channel's ordering stage."""

    next_ns: int | None = None
    """When the next sample is due."""
    last_start_ns: int = 0
    last_values: Samples = field(default_factory=lambda: np.empty(0))
    """The few values before the position, by which a repeat is known."""
    nulls_since_ns: int | None = None
    """The start of the nulls on which the stream ends, if it does."""
    station_ns: int | None = None
    """When the latest block came, by the station's clock."""
    lead_ns: int = 0
    """The most by which its times have been ahead of the station's clock."""
    leaps_ns: list[int] = field(default_factory=list)
    """The start of each of the latest holes that ended in the station's future."""
    steps: list[Step] = field(default_factory=list)
    """The latest steps of a clock without an index."""
    is_stepped: bool = False
    """Whether the last of them still holds."""
    run_behind: RunBehind | None = None
    boot: str | None = None
    clock_offset_ns: int = 0
    """The correction that is added to this boot's own times."""
    next_index: dict[str, int] = field(default_factory=dict)
    """The next index of each recent boot."""
    former_boot: FormerBoot | None = None
    unnumbered: Stretch | None = None
    """The latest stretch that was counted without an index, as from a file."""
    has_wrapped: bool = False
    """Whether this boot's index has wrapped around."""
    holes: list[Stretch] = field(default_factory=list)
    """The latest and the longest stretches that never came. The store has them all."""
    known_since_ns: int = 0
    """The start of the stream."""
    abandoned: list[Stretch] = field(default_factory=list)
    """Stretches that were counted before the stream went back. Their blocks must not count again."""
    held: list[SampleBlock] = field(default_factory=list)
    """Blocks after a hole, waiting for it to be filled."""
    strays: list[SampleBlock] = field(default_factory=list)
    """Blocks in a row from before a leap. If they keep coming, the leap was the clock's mistake."""
    behind: int = 0
    """The number of samples in a row that were taken for repeats."""
    is_broken: bool = False
    """Whether samples were lost for a time that the next block will not show."""
    trusts_any_time: bool = False
    """Whether the next block's time is accepted however implausible, as after `reset-clock`."""
    duplicates: int = 0
    late: int = 0
    mistimed: int = 0
    """The number of samples that were rejected for an impossible time or index."""
    losses: UnreadMessages = field(default_factory=UnreadMessages)

    @property
    def is_in_the_future(self) -> bool:
        return self.next_ns is not None and clock.is_ahead(self.next_ns, self.station_ns)

    def is_wild(self, time_ns: int) -> bool:
        return not self.trusts_any_time and clock.is_wild(time_ns, self.next_ns, self.station_ns)

    def is_too_soon(self, time_ns: int) -> bool:
        """Whether a time is further ahead of the station's clock than the stream has been."""
        if self.station_ns is None:
            return False
        is_outdated = self.lead_ns > DAY_NS and clock.is_set(self.station_ns)
        return time_ns - self.station_ns > (0 if is_outdated else self.lead_ns) + CLOCK_STEP_NS

    def step_at(self, own_ns: int) -> Step | None:
        """The latest step of the clock after which it has shown this time."""
        return next((one for one in reversed(self.steps) if one.from_ns <= own_ns < one.until_ns), None)

    def had_no_index(self, time_ns: int) -> bool:
        """Whether this time has been passed without an index: in a hole, or in a file."""
        start_ns, end_ns = self.unnumbered or (0, 0)
        return self.is_in_a_hole(time_ns) or start_ns <= time_ns < min(end_ns, self.next_ns or 0)

    def is_in_a_hole(self, time_ns: int) -> bool:
        return any(start_ns <= time_ns < end_ns for start_ns, end_ns in self.holes)

    def missing_before(self, time_ns: int, period_ns: float) -> int:
        """How many samples are missing between the position and this time."""
        return 0 if self.next_ns is None else samples_between(self.next_ns, time_ns, period_ns)

    def note_hole(self, start_ns: int, end_ns: int) -> None:
        self.holes.append((start_ns, end_ns))
        if self.is_too_soon(end_ns):
            self.leaps_ns = [*self.leaps_ns, start_ns][-STRETCHES_KEPT:]
        if len(self.holes) > STRETCHES_KEPT:
            self.holes.remove(min(self.holes[: STRETCHES_KEPT // 2], key=lambda hole: hole[1] - hole[0]))

    def go_back(self, time_ns: int) -> None:
        """Expect the next sample at an earlier time."""
        self.holes = [(start, min(end, time_ns)) for start, end in self.holes if start < time_ns]
        self.known_since_ns = min(self.known_since_ns, time_ns)
        self.next_ns, self.last_values, self.nulls_since_ns, self.lead_ns = time_ns, np.empty(0), None, 0
        self.run_behind = None

    def forget_times(self) -> None:
        """Let the next block start the stream anew, whatever its time."""
        self.next_ns, self.holes, self.abandoned, self.is_stepped = None, [], [], False
        self.run_behind = self.nulls_since_ns = None
        self.is_broken = self.trusts_any_time = True
