"""Dating by their arrival the blocks of a sensor whose clock has stepped, and which has no index."""

from collections.abc import Callable
from functools import partial

from spanwatch.base.times import iso
from spanwatch.engine import clock
from spanwatch.engine.stream.clock_faults import STEPPED, ClockFault
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import BackfillRecord, ClockStep, LateSamples
from spanwatch.engine.stream.overlaps import RecentEnds
from spanwatch.engine.stream.position import (
    CLOCK_STEP_NS,
    NETWORK_DELAY_NS,
    STRETCHES_KEPT,
    Position,
    RunBehind,
    Step,
)

_PROVING_BLOCKS = 2


class ClockSteps:
    """Corrects blocks by the known steps of their clock, and follows a run of blocks behind the position."""

    def __init__(
        self,
        position: Position,
        period_ns: float,
        report_fault: Callable[[ClockFault], None],
        record: Callable[[BackfillRecord], None],
    ) -> None:
        self._position = position
        self._period_ns = period_ns
        self._report_fault = report_fault
        self._record = record
        self.recent = RecentEnds(period_ns)
        self._came_before_ns: int | None = None
        self._offset_ns = 0

    def correct(self, block: SampleBlock, came_before_ns: int | None) -> bool:
        """Give a block that has just come its likeliest time, and return whether it has one."""
        position, end_ns, self._came_before_ns = self._position, self._end_ns(), came_before_ns
        step = self._step_of(block, end_ns) if position.steps and end_ns is not None else None
        self._offset_ns = step.offset_ns if step else 0
        block.time_ns += self._offset_ns
        if position.is_wild(block.time_ns) or (end_ns and clock.was_reset(block.time_ns, end_ns)):
            if position.station_ns is None:
                return False
            shift_ns = self._by_arrival(block) - block.time_ns
            self._add_step(block.time_ns, block.end_ns(self._period_ns), self._offset_ns, shift_ns)
            block.time_ns += shift_ns
        elif (block_end_ns := block.end_ns(self._period_ns)) > (end_ns or 0) + self._period_ns / 2:
            position.is_stepped = bool(step) and step is position.steps[-1]
            if step:
                step.until_ns = max(step.until_ns, block_end_ns - step.offset_ns)
        return True

    def continued_run(self, block: SampleBlock) -> RunBehind | None:
        """The run behind the position that this block continues, if any."""
        if not (run := self._position.run_behind) or block.time_ns < run.end_ns - self._period_ns:
            return None
        if block.time_ns <= run.end_ns + self._period_ns:
            return run
        shift_ns = self._by_arrival(block) - block.time_ns  # frames were lost, or it is triggered
        return run if abs(shift_ns - run.shift_ns) <= NETWORK_DELAY_NS else None

    def follow(self, block: SampleBlock) -> None:
        """Add a block behind the position to its run, and hand it to the store."""
        position, end_ns = self._position, block.end_ns(self._period_ns)
        if not (run := self.continued_run(block)):
            shift_ns = self._by_arrival(block) - block.time_ns
            came_ns = self._in_order_came_ns()
            self.end_run()
            run = RunBehind(block.time_ns, end_ns, self._offset_ns, shift_ns, came_ns)
            run.first_end_ns, run.first_came_ns = end_ns, position.station_ns
        position.run_behind, run.end_ns = run, end_ns
        if 0 < (position.next_ns or 0) - run.start_ns <= CLOCK_STEP_NS:
            run.blocks.append(block)
        self._record(LateSamples(block, position.station_ns, run.shift_ns))
        differs = None if self._offset_ns else self.recent.differ_from(block)
        run.differing, run.is_repeat = run.differing + bool(differs), run.is_repeat or differs is False
        if run.differing >= _PROVING_BLOCKS:  # a resting gauge's may have agreed by chance
            run.is_repeat = False
            if not run.blocks:
                self.accept(run)

    def accept(self, run: RunBehind) -> None:
        """Date the run, and its next blocks, by their arrival."""
        self._position.run_behind = None
        self._add_step(run.start_ns, run.end_ns, run.offset_ns, run.shift_ns)
        self._record(ClockStep(run.shift_ns))

    def end_run(self) -> None:
        """Say what the run behind the position has shown itself to be, now that another block has come."""
        if run := self._position.run_behind:
            self._position.run_behind = None
            if run.differing and not run.is_repeat:
                self.accept(run)
            elif run.is_repeat:
                self._record(ClockStep(run.shift_ns, is_real=False))

    def _step_of(self, block: SampleBlock, end_ns: int) -> Step | None:
        """The step of the clock that dated a block, or None if its own time is right."""
        position, own_ns = self._position, block.time_ns
        expected_ns = end_ns, self._by_arrival(block)
        latest = position.steps[-1] if position.is_stepped else None

        def distance_ns(step: Step | None) -> int:
            return min(abs(own_ns + (step.offset_ns if step else 0) - time_ns) for time_ns in expected_ns)

        if distance_ns(nearest := min(latest, None, key=distance_ns)) <= CLOCK_STEP_NS:
            return nearest
        is_unknown = own_ns < position.known_since_ns or position.is_wild(own_ns)
        if latest and is_unknown and position.is_in_a_hole(own_ns + latest.offset_ns):
            latest.from_ns = min(own_ns, latest.from_ns)  # the clock had stepped before the outage ended
        return position.step_at(own_ns)  # it comes again, or late

    def _add_step(self, start_ns: int, end_ns: int, offset_ns: int, shift_ns: int) -> None:
        """Note that a stretch whose times have been moved by `offset_ns` must be moved by `shift_ns` more."""
        position, step = self._position, Step(start_ns - offset_ns, end_ns - offset_ns, offset_ns + shift_ns)
        position.steps, position.is_stepped = [*position.steps, step][-STRETCHES_KEPT:], True
        self._report_fault(partial(STEPPED.at, dated=iso(step.from_ns), assumed=iso(start_ns + shift_ns)))

    def _by_arrival(self, block: SampleBlock) -> int:
        """The time of a block that follows the stream's end by the silence before its arrival."""
        end_ns, came_ns, before_ns = self._end_ns(), self._position.station_ns, self._in_order_came_ns()
        length_ns = block.end_ns(self._period_ns) - block.time_ns
        if came_ns is None or before_ns is None or end_ns is None or clock.was_reset(before_ns, came_ns):
            return max((ns for ns in (end_ns, came_ns and came_ns - length_ns) if ns), default=0)
        silence_ns = came_ns - before_ns - length_ns
        return end_ns + silence_ns if silence_ns > max(NETWORK_DELAY_NS, length_ns / 2) else end_ns

    def _in_order_came_ns(self) -> int | None:
        run = self._position.run_behind
        return run.in_order_came_ns if run else self._came_before_ns

    def _end_ns(self) -> int | None:
        """The end of the latest block that is in order, counted or held."""
        held = self._position.held
        return held[-1].end_ns(self._period_ns) if held else self._position.next_ns
