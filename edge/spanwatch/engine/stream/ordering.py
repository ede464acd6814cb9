"""The first stage: put one channel's blocks in order, and let each sample through once."""

import math
from functools import partial

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.bounds import all_within
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, iso
from spanwatch.config import Config
from spanwatch.engine import clock
from spanwatch.engine.stream.boots import IndexOrdering
from spanwatch.engine.stream.clock_faults import WENT_BACK, WILD_TIME, ClockFault
from spanwatch.engine.stream.clock_steps import ClockSteps
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import (
    LEAD_IN_NS,
    BackfillRecord,
    Hole,
    LateSamples,
    WentBack,
    null_runs,
)
from spanwatch.engine.stream.overlaps import contradicts, passed_samples
from spanwatch.engine.stream.position import (
    CLOCK_STEP_NS,
    LONGEST_QUIET_NS,
    NETWORK_DELAY_NS,
    STRETCHES_KEPT,
    TRUSTED_LEAD_NS,
    Position,
    Stretch,
)
from spanwatch.engine.stream.runs import Run

_FEWEST_HELD = 4  # even long frames may overtake one another
_MOST_HELD = 1000
_MOST_OVERTAKING_SAMPLES = 4_000_000  # of all channels, since what is held is written at each commit
_FURTHEST_OVERTAKING_NS = 600 * SECOND_NS
_LAST_VALUES = 4  # one value of a coarse gauge would often agree by chance


class Sequencer:
    """Orders blocks by boot and index if they have them, and by time if not."""

    def __init__(self, position: Position, rate_hz: float, config: Config) -> None:
        station = config.station
        self._position = position
        self._period_ns = SECOND_NS / rate_hz
        self._half_period_ns = self._period_ns / 2
        self._reorder_samples = station.reorder_s * rate_hz
        self._overtaking_samples = _MOST_OVERTAKING_SAMPLES // len(config.channels)
        self._bridged_samples = station.max_gap_s * rate_hz
        self._has_quiet = station.recording != "continuous"
        # Quiet time has been counted as observed, so a stream cannot go back into it.
        self._least_leap_ns = station.max_quiet_s * SECOND_NS if self._has_quiet else CLOCK_STEP_NS
        self._by_index = IndexOrdering(
            position, self._period_ns, self._report_fault, has_quiet=self._has_quiet
        )
        self._steps = ClockSteps(position, self._period_ns, self._report_fault, self._record)
        self.records: list[BackfillRecord] = []
        """The holes and the late samples that it has found. They stay until their reader removes them."""
        self.clock_fault: ClockFault | None = None
        """The latest fault of the sensor's clock. It stays until its reader removes it."""

    def add(self, block: SampleBlock, station_ns: int | None) -> list[SampleBlock]:
        """Add a block that came at `station_ns`, and return the blocks that can now be counted."""
        position = self._position
        came_before_ns, position.station_ns = position.station_ns, station_ns
        if block.boot is None:
            is_next = abs(block.time_ns - (position.next_ns or EARLIEST_NS)) < self._half_period_ns
            if is_next and not (
                position.held or position.strays or position.abandoned or position.is_stepped
            ):
                return self.advance(block)
            if not self._steps.correct(block, came_before_ns):
                self._reject(block)
                return []
        return self.add_dated(block)

    def comes_next(self, run: Run, lengths: list[int]) -> bool:
        """Whether a run's frames, of so many samples each, follow on to the nanosecond and by any index."""
        position, boot, samples = self._position, run.boot, 0
        is_in_doubt = position.is_stepped or position.abandoned or position.run_behind or position.is_broken
        if position.next_ns is None or is_in_doubt or position.held or position.strays:
            return False
        if boot != position.boot or (boot is not None and position.clock_offset_ns):
            return False
        for time_ns, index, length in zip(run.times_ns, run.indices, lengths, strict=True):
            if time_ns - position.next_ns != samples * self._period_ns or not length:
                return False
            if boot is not None and index != position.next_index[boot] + samples:
                return False
            samples += length
        return True

    def add_run(self, run: Run, parts: list[Floats]) -> None:
        """Add a run that `comes_next`, with its samples in each frame. None may be null."""
        position = self._position
        if run.boot is None:
            for end_ns, values in zip(run.times_ns[1:], parts, strict=False):
                self._steps.recent.add(end_ns, values[-_LAST_VALUES:])
        else:
            position.next_index[run.boot] = run.indices[-1]
        position.next_ns = run.times_ns[-1]
        last = SampleBlock(run.times_ns[-1], parts[-1], run.boot, run.indices[-1])
        self.add(last, run.frames[-1].received_ns)

    def add_dated(self, block: SampleBlock) -> list[SampleBlock]:
        """Add a block whose time needs no correction, and return the blocks that can now be counted."""
        position = self._position
        if position.abandoned and block.boot is None and self._may_repeat_abandoned(block):
            self._steps.follow(block)
            return []
        # Before the stream has begun, even an index of 0 waits behind held blocks: it may follow a wrap.
        if self._must_wait(block) or (position.held and position.next_ns is None):
            ready = []
            self._steps.end_run()
            self.discard_pre_leap()
            self._drop_far_ahead_of(block)
            self._hold(block)
        elif self._counted_since_leap(block):
            return self._hold_pre_leap(block)
        else:
            ready = self._take(block)
            if not (position.held or position.strays):
                return ready
            if ready:
                self.discard_pre_leap()
                self._drop_far_ahead_of(block)
                self._give_up_earlier_boots(block)
        while position.held and (not self._must_wait(position.held[0]) or self._waited_enough(position.held)):
            ready += self._take(position.held.pop(0))
        return ready

    def add_late(self, block: SampleBlock) -> None:
        """Hand a block behind the position, whose time is beyond doubt, to the store."""
        self._record(LateSamples(block, self._position.station_ns, None))

    def accept_step(self) -> None:
        """Take the run behind the position for new samples, and date it by its arrival."""
        if run := self._position.run_behind:
            self._steps.accept(run)

    def release(self, lead_ns: int) -> list[SampleBlock]:
        """Return the held blocks, except a lone one from before a leap or over `lead_ns` ahead."""
        position, ready = self._position, []
        if len(position.strays) > 1:
            return self._resume_pre_leap()
        while position.held and (len(position.held) > 1 or self._lead_ns(position.held[0]) <= lead_ns):
            ready += self._take(position.held.pop(0))
        return ready

    def discard_pre_leap(self) -> bool:
        """Take the held blocks from before a leap for late ones, and return whether there were any."""
        strays, self._position.strays = self._position.strays, []
        for block in strays:
            self.add_late(block)
        return bool(strays)

    def note_loss(self, *, is_junk: bool) -> None:
        """Note an unreadable message, so that the silence after the latest block may not pass for quiet."""
        position = self._position
        end_ns = position.next_ns
        if position.held:
            last = position.held[-1]
            is_this_boot = last.boot is not None and last.boot == position.boot
            offset_ns = position.clock_offset_ns if is_this_boot else 0
            end_ns = last.end_ns(self._period_ns) + offset_ns
        if self._has_quiet and end_ns is not None:
            position.losses.note(end_ns - round(self._period_ns / 2), position.last_start_ns, is_junk=is_junk)

    def advance(self, block: SampleBlock, *, is_numbered: bool = False) -> list[SampleBlock]:
        """Move the position past a block that is known to come next, after its `missing_before`.

        If it `is_numbered` on from the one before, its index has shown whether anything was lost.
        """
        position, values = self._position, block.values
        if position.next_ns is None:
            self._steps.recent.forget(EARLIEST_NS)
            self._begin(block.time_ns)
        elif block.missing_before:
            self._note_hole(position.nulls_since_ns or position.next_ns, block.time_ns)
            position.nulls_since_ns = None
            position.note_hole(position.next_ns, block.time_ns)
            if block.missing_before > self._bridged_samples and not is_numbered:
                block.interrupted |= position.losses.end_silence(position.last_start_ns, block.time_ns)
        if block.boot is None and (position.boot is not None or not position.unnumbered):
            position.boot, position.unnumbered = None, (block.time_ns, LATEST_NS)
        if position.is_broken:
            block.interrupted, position.is_broken = True, False
        if position.nulls_since_ns is not None or not all_within(values, math.inf):
            runs, position.nulls_since_ns = null_runs(block, self._period_ns, position.nulls_since_ns)
            for run in runs:
                self._note_hole(*run)
        if position.station_ns is not None and block.time_ns - position.station_ns > position.lead_ns:
            position.lead_ns = block.time_ns - position.station_ns
        position.next_ns = block.time_ns + round(len(values) * self._period_ns)
        position.last_start_ns, position.last_values = block.time_ns, values[-_LAST_VALUES:]
        position.behind = 0
        if block.boot is None:
            self._steps.recent.add(position.next_ns, position.last_values)
        if position.run_behind:
            self._steps.end_run()
        return [block]

    def place_by_arrival(self, block: SampleBlock) -> None:
        """Set `missing_before` of an untimed block. Networks delay readings, so only a long wait is a gap."""
        position = self._position
        position.station_ns = block.time_ns
        late_ns = 0 if position.next_ns is None else block.time_ns - position.next_ns
        if late_ns > max(NETWORK_DELAY_NS, self._period_ns / 2):
            block.missing_before = round(late_ns / self._period_ns)

    def _begin(self, time_ns: int) -> None:
        position = self._position
        is_first = not len(position.last_values)
        self.records.append(Hole(time_ns - LEAD_IN_NS, time_ns) if is_first else WentBack(time_ns))
        position.known_since_ns, position.trusts_any_time = time_ns, False

    def _note_hole(self, start_ns: int, end_ns: int) -> None:
        """Record a hole, up to any stretch that was counted before the stream went back."""
        counted_ns = (start for start, end in self._position.abandoned if start < end_ns and start_ns < end)
        if start_ns < (end_ns := min([end_ns, *counted_ns])):
            self.records.append(Hole(start_ns, end_ns))

    def _must_wait(self, block: SampleBlock) -> bool:
        position = self._position
        if position.next_ns is None:  # an earlier one may still come
            return block.boot is None or block.index != 0
        if block.boot is None:
            return position.missing_before(block.time_ns, self._period_ns) > 0
        if block.boot not in position.next_index:
            return not position.had_no_index(block.time_ns)  # the old boot's last frames may still come
        # While blocks are held, the next index may be that of a whole wrap later.
        is_next = block.index == position.next_index[block.boot] and not position.held
        return block.boot == position.boot and not is_next and self._by_index.samples_ahead(block) > 0

    def _hold(self, block: SampleBlock) -> None:
        position = self._position
        last = position.held[-1] if position.held else None
        if last and last.boot is None and block.boot is None and last.time_ns < block.time_ns:
            position.held.append(block)  # the usual case, which needs no search
            return
        if _is_repeat(block, position.held):
            position.duplicates += len(block.values)
            return
        position.held.append(block)
        boots = list(dict.fromkeys([position.boot, *(held.boot for held in position.held)]))  # by arrival
        firsts = {held.boot: held for held in reversed(position.held)}
        # An index that may have stood still, or run on through whole wraps, cannot order its blocks.
        lowest = min((held.index for held in position.held if held.boot == position.boot), default=0)
        is_unsure = self._has_quiet and (
            position.has_wrapped or lowest < position.next_index.get(position.boot or "", 0)
        )

        def place(held: SampleBlock) -> tuple[int, int]:
            if held.boot is None or (is_unsure and held.boot == position.boot):
                return boots.index(held.boot), held.time_ns
            first = None if held.boot == position.boot else firsts[held.boot]
            return boots.index(held.boot), self._by_index.samples_ahead(held, first)

        position.held.sort(key=place)

    def _waited_enough(self, waiting: list[SampleBlock]) -> bool:
        samples = sum(len(block.values) for block in waiting)
        may_overtake = len(waiting) <= (_FEWEST_HELD if samples <= self._overtaking_samples else 1)
        if may_overtake and self._position.next_ns is not None:
            return False
        return len(waiting) > _MOST_HELD or samples > self._reorder_samples

    def _lead_ns(self, block: SampleBlock) -> int:
        """How far a block's time is ahead of the position, or 0 in a known boot, where the index rules."""
        position = self._position
        return (
            0
            if position.next_ns is None or block.boot in position.next_index
            else block.time_ns - position.next_ns
        )

    def _record(self, record: BackfillRecord) -> None:
        if isinstance(record, LateSamples):  # they are repeats until the store shows otherwise
            self._position.duplicates += len(record.block.values)
        self.records.append(record)

    def _give_up_earlier_boots(self, block: SampleBlock) -> None:
        """Take held blocks of an unknown boot for a backlog, if the present boot goes on long after them."""
        position = self._position
        for held in position.held[:] if block.boot is not None else ():
            is_earlier = held.time_ns < position.known_since_ns and not clock.was_reset(
                held.time_ns, block.time_ns
            )
            if held.boot not in position.next_index and is_earlier:
                position.held = [one for one in position.held if one is not held]
                self.add_late(held)

    def _report_fault(self, clock_fault: ClockFault) -> None:
        self.clock_fault = clock_fault

    def _reject(self, block: SampleBlock) -> None:
        self._position.mistimed += len(block.values)
        self._report_fault(partial(WILD_TIME.at, dated=iso(block.time_ns)))

    def _drop_far_ahead_of(self, block: SampleBlock) -> None:
        """Reject the held blocks far in the future, if this block shows the stream going on where it was."""
        held = self._position.held
        while held and held[-1].boot is None:
            longest_ns = max(len(block.values), len(held[-1].values)) * self._period_ns
            overtaking_ns = max(_FURTHEST_OVERTAKING_NS, 2 * _FEWEST_HELD * longest_ns)
            near_ns = TRUSTED_LEAD_NS if self._has_quiet else min(overtaking_ns, TRUSTED_LEAD_NS)
            is_far = self._lead_ns(block) <= near_ns / 2 < near_ns < self._lead_ns(held[-1])
            if not (is_far and self._position.is_too_soon(held[-1].time_ns)):  # or this is a backlog
                return
            self._reject(held.pop())

    def _counted_since_leap(self, block: SampleBlock) -> Stretch | None:
        """The stretch counted since the clock leapt over this block, if that leap may have been a mistake."""
        position = self._position
        if (
            block.boot is not None
            or position.next_ns is None
            or position.next_ns - block.time_ns < self._least_leap_ns
        ):
            return None
        is_correction = clock.corrects(block.time_ns, position.next_ns, position.station_ns)
        leaps = [hole for hole in position.holes if hole[0] in position.leaps_ns]
        unknown = [(block.time_ns, position.known_since_ns), *position.holes] if is_correction else leaps
        for start_ns, end_ns in unknown if len(position.abandoned) < STRETCHES_KEPT else []:
            is_brief = position.next_ns - end_ns < end_ns - start_ns > self._least_leap_ns
            if start_ns - self._period_ns < block.time_ns < end_ns and (is_brief or is_correction):
                return end_ns, position.next_ns
        return None

    def _hold_pre_leap(self, block: SampleBlock) -> list[SampleBlock]:
        position = self._position
        if _is_repeat(block, position.strays):
            position.duplicates += len(block.values)
            return []
        if position.strays and block.time_ns < position.strays[-1].time_ns:
            self.discard_pre_leap()
        position.strays.append(block)
        return self._resume_pre_leap() if self._waited_enough(position.strays) else []

    def _resume_pre_leap(self) -> list[SampleBlock]:
        """Take the stream back to the blocks from before a leap, and return those that can be counted."""
        position, first = self._position, self._position.strays[0]
        if not (counted := self._counted_since_leap(first)):
            self.discard_pre_leap()
            return []
        strays, position.strays, ready = position.strays, [], []
        self._go_back(first.time_ns)
        position.abandoned.append(counted)
        position.is_broken = True
        back_s = (counted[1] - first.time_ns) / SECOND_NS
        self._report_fault(partial(WENT_BACK.at, back_s=back_s, dated=iso(first.time_ns)))
        for block in strays:
            ready += self._take(block)
        return ready

    def _may_repeat_abandoned(self, block: SampleBlock) -> bool:
        """Whether a block is dated in a stretch that was counted before its time, which is still to come."""
        position, middle_ns = self._position, (block.time_ns + block.end_ns(self._period_ns)) // 2
        oldest_ns = (position.next_ns or 0) - LONGEST_QUIET_NS
        position.abandoned = [(start, end) for start, end in position.abandoned if end > oldest_ns]
        is_abandoned = any(start <= middle_ns < end for start, end in position.abandoned)
        return is_abandoned and position.is_too_soon(block.time_ns)

    def _take(self, block: SampleBlock) -> list[SampleBlock]:
        """Pass a block on without its repeated samples, and stop waiting for what is missing before it."""
        position = self._position
        is_numbered = block.boot is not None and block.boot == position.boot
        if block.boot is None:
            block.missing_before = position.missing_before(block.time_ns, self._period_ns)
            passed = 0 if block.missing_before else passed_samples(position, block, self._period_ns)
        else:
            passed = self._by_index.place(block, block.boot)
        if passed:
            if self._contradicts(block, passed):
                return self._follow_step(block)
            behind = block.part(0, passed, self._period_ns)
            (self._steps.follow if block.boot is None else self.add_late)(behind)
            position.behind += passed
            block.time_ns, block.values = behind.end_ns(self._period_ns), block.values[passed:]
        return self.advance(block, is_numbered=is_numbered) if len(block.values) else []

    def _contradicts(self, block: SampleBlock, passed: int) -> bool:
        if block.boot is not None or not contradicts(self._position, block, passed, self._period_ns):
            return False
        return not ((run := self._steps.continued_run(block)) and run.is_repeat)

    def _follow_step(self, block: SampleBlock) -> list[SampleBlock]:
        """Count a block, and the run that it ends, whose clock has stepped back."""
        position, next_ns = self._position, self._position.next_ns or 0
        run = self._steps.continued_run(block)
        if run and not run.blocks:
            run.end_ns = block.end_ns(self._period_ns)
            self.accept_step()
            block.time_ns += run.shift_ns
            return self.add_dated(block)
        # A small step is likely to be a correction. Times by arrival would drift from such a clock.
        blocks, ready = [*(run.blocks if run else []), block], []
        position.duplicates -= sum(len(one.values) for one in blocks[:-1])
        if (back_s := (next_ns - blocks[0].time_ns) / SECOND_NS) > max(1, 2.5 * self._period_ns / SECOND_NS):
            self._report_fault(partial(WENT_BACK.at, back_s=back_s, dated=iso(blocks[0].time_ns)))
        self._go_back(blocks[0].time_ns)
        for one in blocks:
            one.missing_before = position.missing_before(one.time_ns, self._period_ns)
            ready += self.advance(one)
        return ready

    def _go_back(self, time_ns: int) -> None:
        position = self._position
        if position.run_behind or time_ns < max(
            [position.known_since_ns, *(end for _, end in position.holes)]
        ):
            self.records.append(WentBack(time_ns))
        self._steps.recent.forget(min(position.next_ns or 0, time_ns + CLOCK_STEP_NS))
        position.go_back(time_ns)


def _is_repeat(block: SampleBlock, waiting: list[SampleBlock]) -> bool:
    return any(
        (other.time_ns, other.boot, other.index) == (block.time_ns, block.boot, block.index)
        and np.array_equal(other.values, block.values, equal_nan=True)
        for other in waiting
    )
