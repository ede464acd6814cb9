"""The first stage: put one channel's pieces in order, and let each sample through once."""

from dataclasses import dataclass, field

from spanwatch.station.frames import Piece
from spanwatch.station.times import DAY_NS, SECOND_NS

JITTER_PERIODS = 0.99
"""A sample that is late by less than a period shows no gap. The margin allows for rounded times."""

_FEWEST_HELD = 4  # even long frames may overtake one another
_MOST_HELD = 1000
_HOLES_KEPT = 16
_BOOTS_KEPT = 16
_CLOCK_STEP_NS = 60 * SECOND_NS
_LONGEST_QUIET_NS = 31 * DAY_NS

TRUSTED_LEAD_NS = DAY_NS
"""A piece that is further ahead waits for a second one. If its time were wrong, it would block all others."""


@dataclass(slots=True)
class Position:
    """How far a channel's stream has come."""

    next_ns: int | None = None
    """When the next sample is due."""
    last_start_ns: int = 0
    last_value: float | None = None
    boot: str | None = None
    next_index: dict[str, int] = field(default_factory=dict)
    """The next index of each recent boot."""
    holes: list[tuple[int, int]] = field(default_factory=list)
    """The latest stretches that never came, to tell late samples from repeated ones."""
    known_since_ns: int = 0
    """`holes` is complete from here on."""
    held: list[Piece] = field(default_factory=list)
    """Pieces after a hole, waiting for it to be filled."""
    duplicates: int = 0
    late: int = 0
    mistimed: int = 0


class Sequencer:
    """Orders pieces by boot and index if they have them, and by time if not."""

    def __init__(
        self, position: Position, rate_hz: float, reorder_s: float, *, index_skips_quiet: bool
    ) -> None:
        self._at = position
        self._period_ns = SECOND_NS / rate_hz
        self._reorder_samples = reorder_s * rate_hz
        self._index_skips_quiet = index_skips_quiet

    def add(self, piece: Piece) -> list[Piece]:
        """The pieces that can be counted now that this one has come."""
        at = self._at
        if not self._must_wait(piece):
            ready = self._take(piece)
            if not at.held:
                return ready
            if ready:
                self._drop_wild_times()
        else:
            ready = []
            if self._lead_ns(piece) <= TRUSTED_LEAD_NS:
                self._drop_wild_times()
            self._hold(piece)
        while at.held and (not self._must_wait(at.held[0]) or self._waited_enough()):
            ready += self._take(at.held.pop(0))
        return ready

    def release(self, lead_ns: int) -> list[Piece]:
        """Stop waiting, except for a lone piece that is further ahead than this."""
        held, ready = self._at.held, []
        while held and (len(held) > 1 or self._lead_ns(held[0]) <= lead_ns):
            ready += self._take(held.pop(0))
        return ready

    def advance(self, piece: Piece) -> list[Piece]:
        """Accept a piece that is known to come next, after its `missing_before`."""
        at = self._at
        if at.next_ns is None:
            at.known_since_ns = piece.time_ns
        elif piece.missing_before:
            at.holes.append((at.next_ns, piece.time_ns))
            if len(at.holes) > _HOLES_KEPT:
                at.known_since_ns = at.holes.pop(0)[1]
        at.next_ns = piece.time_ns + round(len(piece.values) * self._period_ns)
        at.last_start_ns, at.last_value = piece.time_ns, float(piece.values[-1])
        return [piece]

    def never_counted(self, time_ns: int, samples: int) -> int:
        """How many of these samples, all behind the position, cannot be shown to have been counted."""
        end_ns = time_ns + round(samples * self._period_ns)
        unknown = [(time_ns, self._at.known_since_ns), *self._at.holes]
        overlap_ns = sum(max(0, min(end_ns, end) - max(time_ns, start)) for start, end in unknown)
        return min(samples, round(overlap_ns / self._period_ns))

    def _must_wait(self, piece: Piece) -> bool:
        at = self._at
        if at.next_ns is None:
            return False
        if piece.boot is None:
            return self._missing_by_time(piece.time_ns) > 0
        if piece.boot not in at.next_index:
            return True  # the last frames of the old boot may still come
        return piece.boot == at.boot and piece.index > at.next_index[piece.boot]

    def _hold(self, piece: Piece) -> None:
        at = self._at
        if any(_identity(held) == _identity(piece) for held in at.held):
            at.duplicates += len(piece.values)
            return
        at.held.append(piece)
        boots = list(dict.fromkeys([at.boot, *(held.boot for held in at.held)]))  # as they first came
        at.held.sort(
            key=lambda held: (boots.index(held.boot), held.time_ns if held.boot is None else held.index)
        )

    def _waited_enough(self) -> bool:
        held = self._at.held
        if len(held) <= _FEWEST_HELD:
            return False
        return len(held) > _MOST_HELD or sum(len(piece.values) for piece in held) > self._reorder_samples

    def _lead_ns(self, piece: Piece) -> int:
        """How far its own clock would move the stream on. Within a boot, the index rules."""
        return 0 if piece.boot in self._at.next_index else piece.time_ns - (self._at.next_ns or 0)

    def _drop_wild_times(self) -> None:
        """The stream has gone on where it was, so a piece far in the future had a wrong time."""
        at = self._at
        while at.held and at.held[-1].boot is None and self._lead_ns(at.held[-1]) > TRUSTED_LEAD_NS:
            at.mistimed += len(at.held.pop().values)

    def _missing_by_time(self, time_ns: int) -> int:
        if self._at.next_ns is None:
            return 0
        periods_late = (time_ns - self._at.next_ns) / self._period_ns
        return round(periods_late) if periods_late > JITTER_PERIODS else 0

    def _take(self, piece: Piece) -> list[Piece]:
        """Give up on whatever is missing before the piece, and cut off what has already come."""
        if piece.boot is None:
            piece.missing_before = self._missing_by_time(piece.time_ns)
            repeated = 0 if piece.missing_before else self._repeated_by_time(piece)
        else:
            repeated = self._place_by_index(piece, piece.boot)
        if repeated:
            late = (
                repeated
                if self._contradicts(piece, repeated)
                else self.never_counted(piece.time_ns, repeated)
            )
            self._at.late += late
            self._at.duplicates += repeated - late
            piece.time_ns += round(repeated * self._period_ns)
            piece.values = piece.values[repeated:]
        return self.advance(piece) if len(piece.values) else []

    def _contradicts(self, piece: Piece, repeated: int) -> bool:
        """Whether an overlap ends in another value, as with a wrong rate or a clock that stepped back."""
        at = self._at
        if piece.boot is not None or at.last_value is None or at.next_ns is None:
            return False
        reaches_position = piece.time_ns + (repeated + 0.5) * self._period_ns > at.next_ns
        return reaches_position and bool(abs(piece.values[repeated - 1] - at.last_value) > 0)

    def _repeated_by_time(self, piece: Piece) -> int:
        at = self._at
        overlap = 0 if at.next_ns is None else round((at.next_ns - piece.time_ns) / self._period_ns)
        if overlap <= 0:
            return 0
        if overlap > len(piece.values) + 1 or piece.time_ns == at.last_start_ns:
            return min(overlap, len(piece.values))
        # Clocks jitter, so let the last sample's value show where the repeat ends, or that there is none.
        for repeated in (overlap, overlap - 1, overlap + 1):
            if 0 < repeated <= len(piece.values) and piece.values[repeated - 1] == at.last_value:
                return repeated
        ends_on_a_null = at.last_value is None or at.last_value != at.last_value
        is_jitter = overlap <= 2 and piece.time_ns > at.last_start_ns and not ends_on_a_null
        return 0 if is_jitter else min(overlap, len(piece.values))

    def _start_boot(self, piece: Piece, boot: str) -> None:
        at = self._at
        if at.next_ns is not None:
            if self._lead_ns(piece) > TRUSTED_LEAD_NS and at.held and at.held[0].boot == boot:
                piece.time_ns = min(piece.time_ns, at.held[0].time_ns)  # the next piece must agree
            if piece.time_ns < at.next_ns - self._period_ns:
                piece.time_ns, piece.interrupted = at.next_ns, True
        piece.missing_before = self._missing_by_time(piece.time_ns)
        at.boot, at.next_index[boot] = boot, piece.index + len(piece.values)
        if len(at.next_index) > _BOOTS_KEPT:
            del at.next_index[next(iter(at.next_index))]

    def _place_by_index(self, piece: Piece, boot: str) -> int:
        """Give the piece a time that fits its index, and return how many of its samples are repeats."""
        at, end = self._at, piece.index + len(piece.values)
        if boot not in at.next_index or at.next_ns is None:
            self._start_boot(piece, boot)
            return 0
        ahead = piece.index - at.next_index[boot]
        repeated = min(max(-ahead, 0), len(piece.values))
        if boot != at.boot:
            at.duplicates += repeated
            at.late += len(piece.values) - repeated
            piece.values = piece.values[:0]
            return 0
        due_ns = at.next_ns + round(ahead * self._period_ns)
        piece.missing_before = max(ahead, 0)
        step_ns = piece.time_ns - due_ns
        if due_ns - at.next_ns > _LONGEST_QUIET_NS and abs(step_ns) > DAY_NS:  # the clock denies such a leap
            at.mistimed += len(piece.values)
            piece.values = piece.values[:0]
            return 0
        if self._index_skips_quiet and ahead >= 0 and SECOND_NS < step_ns < _LONGEST_QUIET_NS:
            piece.missing_before = self._missing_by_time(piece.time_ns)
            piece.interrupted = ahead > 0  # the index stood still in the quiet, so these were lost
        elif abs(step_ns) > _CLOCK_STEP_NS:
            piece.time_ns = due_ns
        at.next_index[boot] = max(end, at.next_index[boot])
        return repeated


def _identity(piece: Piece) -> tuple[int, str | None, int, int]:
    return piece.time_ns, piece.boot, piece.index, len(piece.values)
