"""How far a channel's stream has come, and which times behind it were counted."""

from dataclasses import dataclass, field

from spanwatch.base.times import DAY_NS, SECOND_NS
from spanwatch.engine import clock
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.losses import UnreadMessages
from spanwatch.methods.signal.sampling import JITTER_PERIODS

TRUSTED_LEAD_NS = DAY_NS
"""The furthest that one block may move the stream on. A longer leap waits for a second block."""
NETWORK_DELAY_NS = 2 * SECOND_NS
CLOCK_STEP_NS = 60 * SECOND_NS
LONGEST_QUIET_NS = 31 * DAY_NS
STRETCHES_KEPT = 16

Stretch = tuple[int, int]
"""A start and an end, in nanoseconds."""


@dataclass(slots=True)
class Position:
    """The stored state of a channel's ordering stage."""

    next_ns: int | None = None
    """When the next sample is due."""
    last_start_ns: int = 0
    last_value: float | None = None
    station_ns: int | None = None
    """When the latest block came, by the station's clock."""
    boot: str | None = None
    clock_offset_ns: int = 0
    """The correction that is added to this boot's own times."""
    next_index: dict[str, int] = field(default_factory=dict)
    """The next index of each recent boot."""
    has_wrapped: bool = False
    """Whether this boot's index has wrapped around."""
    holes: list[Stretch] = field(default_factory=list)
    """The latest stretches that never came, to tell late samples from repeated ones."""
    known_since_ns: int = 0
    """The time from which `holes` is complete."""
    abandoned: list[Stretch] = field(default_factory=list)
    """Stretches that were counted before the stream went back. Nothing is counted for them again."""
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

    def missing_before(self, time_ns: int, period_ns: float) -> int:
        """How many samples are missing between the position and this time."""
        periods_late = 0 if self.next_ns is None else (time_ns - self.next_ns) / period_ns
        return round(periods_late) if periods_late > JITTER_PERIODS else 0

    def note_hole(self, start_ns: int, end_ns: int) -> None:
        self.holes.append((start_ns, end_ns))
        if len(self.holes) > STRETCHES_KEPT:
            self.known_since_ns = self.holes.pop(0)[1]

    def never_counted_ns(self, start_ns: int, end_ns: int) -> int:
        """How much of this time, all behind the position, cannot be shown to have been counted."""
        unknown = [(start_ns, self.known_since_ns), *self.holes]
        return sum(max(0, min(end_ns, end) - max(start_ns, start)) for start, end in unknown)

    def go_back(self, time_ns: int, counted: Stretch) -> None:
        """Move back to a time in a hole, or before all that is known, and abandon the stretch `counted`."""
        self.abandoned.append(counted)
        self.holes = [(start, min(end, time_ns)) for start, end in self.holes if start < time_ns]
        self.known_since_ns = min(self.known_since_ns, time_ns)
        self.next_ns, self.last_value, self.is_broken = time_ns, None, True

    def forget_times(self) -> None:
        """Let the next block start the stream anew, whatever its time."""
        self.next_ns, self.holes, self.abandoned = None, [], []
        self.is_broken = self.trusts_any_time = True
