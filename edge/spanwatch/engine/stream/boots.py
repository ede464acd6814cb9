"""Ordering by boot and sample index. The index decides what is new, and the clock only dates it."""

from collections.abc import Callable
from functools import partial

from spanwatch.base.times import DAY_NS, SECOND_NS, iso
from spanwatch.engine import clock
from spanwatch.engine.stream.clock_faults import BOOT_CLOCK, INDEX_LEAP, ClockFault
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import (
    CLOCK_STEP_NS,
    LONGEST_QUIET_NS,
    NETWORK_DELAY_NS,
    TRUSTED_LEAD_NS,
    FormerBoot,
    Position,
)
from spanwatch.methods.signal.sampling import samples_between
from spanwatch.methods.signal.wraps import SampleCounter

_BOOTS_KEPT = 16
_DRIFT = 1e-3  # of a sample rate against a clock


class IndexOrdering:
    """Places one channel's blocks in its stream by their index, and corrects their times to fit."""

    def __init__(
        self,
        position: Position,
        period_ns: float,
        report_fault: Callable[[ClockFault], None],
        *,
        has_quiet: bool,
    ) -> None:
        self._position = position
        self._period_ns = period_ns
        self._half_wrap_ns = round(2**15 * period_ns)
        self._report_fault = report_fault
        self._has_quiet = has_quiet

    def samples_ahead(self, block: SampleBlock, first: SampleBlock | None = None) -> int:
        """The samples between the position and a block of the present boot, across any wraps of its index.

        For a boot that has yet to begin, they are counted from the end of its block `first`.
        """
        position, rate_hz = self._position, SECOND_NS / self._period_ns
        if first:
            samples = len(first.values)
            counter = SampleCounter(first.index + samples, samples, rate_hz, self._has_quiet)
            end_ns = first.time_ns + round(samples * self._period_ns)
        else:
            samples = max(
                len(block.values), round(((position.next_ns or 0) - position.last_start_ns) / self._period_ns)
            )
            index = position.next_index[block.boot or ""]
            counter = SampleCounter(
                index, samples, rate_hz, self._has_quiet, position.has_wrapped, position.behind > 0
            )
            end_ns = (
                block.time_ns if position.next_ns is None else position.next_ns - position.clock_offset_ns
            )
        is_mistimed = position.is_wild(block.time_ns) or clock.was_reset(*sorted((block.time_ns, end_ns)))
        by_clock = 0 if is_mistimed else (block.time_ns - end_ns) / self._period_ns
        return counter.samples_ahead(block.index, by_clock)

    def place(self, block: SampleBlock, boot: str) -> int:
        """Give the block a time that fits its index, and return how many of its samples were passed."""
        position, samples = self._position, len(block.values)
        ahead = step = block.index - position.next_index.get(boot, block.index)
        if boot == position.boot and (
            step
            or abs(block.time_ns + position.clock_offset_ns - (position.next_ns or 0)) > self._half_wrap_ns
        ):
            ahead = self.samples_ahead(block)
        repeated = min(max(-ahead, 0), samples)
        is_over = (
            boot in position.next_index and position.boot not in (boot, None) and not self._goes_on(block)
        )
        if is_over or (repeated == samples and (position.next_ns is None or boot != position.boot)):
            return samples
        if boot != position.boot or position.next_ns is None:
            if position.had_no_index(block.time_ns):  # only its time shows what is new
                passed = samples_between(block.time_ns, position.next_ns or 0, self._period_ns)
                repeated = min(passed, samples)
            if repeated < samples:
                self._start_boot(block, boot, round(repeated * self._period_ns))
            return repeated
        due_ns = position.next_ns + round(ahead * self._period_ns)
        if (
            due_ns - position.next_ns > LONGEST_QUIET_NS
            and abs(block.time_ns + position.clock_offset_ns - due_ns) > DAY_NS
        ):
            self._report_fault(partial(INDEX_LEAP.at, index=block.index))
            position.mistimed += samples
            block.values = block.values[:0]
            return 0
        block.missing_before = max(ahead, 0)
        if repeated:
            block.time_ns = self._time_of_earlier(block.time_ns, due_ns)
        else:
            self._correct_time(block, due_ns)
        if repeated < samples:
            position.next_index[boot] = block.index + samples
            position.has_wrapped |= ahead != step
        return repeated

    def _goes_on(self, block: SampleBlock) -> bool:
        """Whether a block is of the former boot, and later than all that this has had."""
        former = self._position.former_boot
        return (
            former is not None
            and former.name == block.boot
            and block.time_ns > former.own_end_ns - self._period_ns
        )

    def _time_of_earlier(self, own_ns: int, due_ns: int) -> int:
        """The time of a block behind the position. Over days, the index drifts from any clock."""
        position = self._position
        doubt_ns = CLOCK_STEP_NS + _DRIFT * abs((position.next_ns or 0) - due_ns)
        time_ns = min(own_ns, own_ns + position.clock_offset_ns, key=lambda time_ns: abs(time_ns - due_ns))
        # A triggered logger's index may stand still between its records.
        is_before_quiet = self._has_quiet and time_ns < due_ns and not clock.was_reset(time_ns, due_ns)
        return time_ns if abs(time_ns - due_ns) <= doubt_ns or is_before_quiet else due_ns

    def _start_boot(self, block: SampleBlock, boot: str, passed_ns: int) -> None:
        """Begin a boot with this block, of which `passed_ns` are known already.

        If its time cannot be right, it follows on from the last one.
        """
        position, own_ns = self._position, block.time_ns
        if position.boot not in (boot, None) and position.next_ns is not None:
            position.former_boot = FormerBoot(position.boot, position.next_ns - position.clock_offset_ns)
        if position.is_wild(own_ns):
            block.time_ns, block.interrupted = position.next_ns or position.station_ns or 0, True
        elif position.next_ns is not None:
            if (
                own_ns - position.next_ns > TRUSTED_LEAD_NS
                and position.held
                and position.held[0].boot == boot
            ):
                block.time_ns = min(own_ns, position.held[0].time_ns)  # the next block must agree
            if block.time_ns + passed_ns < position.next_ns - self._period_ns:
                block.time_ns, block.interrupted = position.next_ns, True
        position.clock_offset_ns = block.time_ns - own_ns
        if abs(position.clock_offset_ns) > CLOCK_STEP_NS:
            self._report_fault(partial(BOOT_CLOCK.at, dated=iso(own_ns), assumed=iso(block.time_ns)))
        block.missing_before = position.missing_before(block.time_ns, self._period_ns)
        if position.boot is None and position.unnumbered:
            position.unnumbered = position.unnumbered[0], position.next_ns or 0
        position.has_wrapped &= boot == position.boot
        position.boot, position.next_index[boot] = boot, block.index + len(block.values)
        if len(position.next_index) > _BOOTS_KEPT:
            del position.next_index[next(iter(position.next_index))]

    def _correct_time(self, block: SampleBlock, due_ns: int) -> None:
        """Add the clock's known error to the block's time. A wrong clock still measures quiet rightly."""
        position, own_ns = self._position, block.time_ns
        time_ns = own_ns + position.clock_offset_ns
        if not (self._is_on_time(time_ns, due_ns) or self._is_after_quiet(time_ns, due_ns)):
            time_ns = own_ns if self._is_after_quiet(own_ns, due_ns) else due_ns
        if block.missing_before and time_ns < due_ns - NETWORK_DELAY_NS - _DRIFT * (
            due_ns - (position.next_ns or 0)
        ):
            time_ns = due_ns  # or its hole would have no room for the backlog
        elif time_ns != own_ns and not self._awaits_a_backlog(time_ns - own_ns):
            is_better = self._is_on_time(own_ns, due_ns) or self._has_been_set(own_ns, time_ns)
            time_ns = own_ns if is_better else time_ns
        block.time_ns, position.clock_offset_ns = time_ns, time_ns - own_ns
        if self._is_after_quiet(time_ns, due_ns):
            block.interrupted = block.missing_before > 0  # the index stood still, so these were lost
            block.missing_before = position.missing_before(time_ns, self._period_ns)

    def _awaits_a_backlog(self, offset_ns: int) -> bool:
        """Whether a small correction must stay, since it dates the blocks of a recent hole too."""
        position = self._position
        is_recent = any((position.next_ns or 0) - end_ns < DAY_NS for _, end_ns in position.holes[-1:])
        return is_recent and offset_ns == position.clock_offset_ns and 0 < offset_ns <= CLOCK_STEP_NS

    def _is_on_time(self, time_ns: int, due_ns: int) -> bool:
        return abs(time_ns - due_ns) <= CLOCK_STEP_NS

    def _is_after_quiet(self, time_ns: int, due_ns: int) -> bool:
        return self._has_quiet and SECOND_NS < time_ns - due_ns < LONGEST_QUIET_NS

    def _has_been_set(self, own_ns: int, assumed_ns: int) -> bool:
        """Whether the sensor's clock is now better than the time that was assumed for it."""
        if clock.was_reset(assumed_ns, own_ns):
            return not self._position.is_wild(own_ns)
        return clock.is_nearer(own_ns, assumed_ns, self._position.station_ns)
