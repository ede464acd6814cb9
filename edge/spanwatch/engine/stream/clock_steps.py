"""Dating by their arrival the blocks of a sensor whose clock has stepped, and which has no index."""

from collections.abc import Callable
from functools import partial

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine import clock
from spanwatch.engine.stream.clock_faults import STEPPED, ClockFault
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import CLOCK_STEP_NS, NETWORK_DELAY_NS, Position, RunBehind

_OFFSETS_KEPT = 2  # the blocks from before the latest step may come again after a crash
_OFFSET_KEPT_NS = 600 * SECOND_NS


class ClockSteps:
    """Corrects blocks by the known steps of their clock, and follows a run of blocks behind the position."""

    def __init__(
        self, position: Position, period_ns: float, report_fault: Callable[[ClockFault], None]
    ) -> None:
        self._position = position
        self._period_ns = period_ns
        self._report_fault = report_fault
        self._came_before_ns: int | None = None
        self._offset_ns = 0

    def correct(self, block: SampleBlock, came_before_ns: int | None) -> bool:
        """Give a block that has just come its likeliest time, and return whether it has one."""
        position, end_ns = self._position, self._end_ns()
        self._came_before_ns, self._offset_ns = came_before_ns, 0
        if position.offsets_ns and end_ns is not None:
            self._apply_nearest_offset(block, end_ns)
        is_reset = end_ns is not None and clock.was_reset(block.time_ns, end_ns)
        if is_reset or position.is_wild(block.time_ns):
            if (time_ns := self._by_arrival(block)) is None:
                return False
            self._keep_offset(self._offset_ns + time_ns - block.time_ns, block.time_ns - self._offset_ns)
            block.time_ns = time_ns
        return True

    def continued_run(self, block: SampleBlock) -> RunBehind | None:
        """The run behind the position that this block continues, if any."""
        if not (run := self._position.run_behind) or block.time_ns < run.end_ns - self._period_ns:
            return None
        if block.time_ns <= run.end_ns + self._period_ns:
            return run
        shift_ns = (self._by_arrival(block) or 0) - block.time_ns  # frames were lost, or it is triggered
        return run if abs(shift_ns - run.shift_ns) <= NETWORK_DELAY_NS else None

    def follow(self, block: SampleBlock) -> RunBehind:
        """Add a block behind the position to its run, and return that."""
        position, end_ns = self._position, block.end_ns(self._period_ns)
        if not (run := self.continued_run(block)):
            shift_ns = (self._by_arrival(block) or 0) - block.time_ns
            came_ns = self._in_order_came_ns()
            run = RunBehind(block.time_ns, end_ns, self._offset_ns, shift_ns, came_ns)
            run.first_end_ns, run.first_came_ns = end_ns, position.station_ns
        position.run_behind, run.end_ns = run, end_ns
        if (position.next_ns or 0) - run.start_ns <= CLOCK_STEP_NS:
            run.blocks.append(block)
        return run

    def accept(self, run: RunBehind) -> None:
        """Date the run's next blocks by their arrival."""
        self._position.run_behind = None
        self._keep_offset(run.offset_ns + run.shift_ns, run.start_ns - run.offset_ns)

    def _apply_nearest_offset(self, block: SampleBlock, end_ns: int) -> None:
        position, run = self._position, self._position.run_behind
        expected_ns = [end_ns, self._by_arrival(block) or end_ns, *([run.end_ns] if run else [])]
        self._offset_ns = min(
            [*position.offsets_ns, 0],
            key=lambda offset_ns: min(abs(block.time_ns + offset_ns - time_ns) for time_ns in expected_ns),
        )
        block.time_ns += self._offset_ns
        if self._offset_ns:
            position.offset_used_ns = end_ns
        elif abs(end_ns - position.offset_used_ns) > _OFFSET_KEPT_NS:  # or a backlog would pass for live data
            position.offsets_ns = []

    def _keep_offset(self, offset_ns: int, dated_ns: int) -> None:
        position = self._position
        position.offsets_ns = [offset_ns, *position.offsets_ns][:_OFFSETS_KEPT]
        position.offset_used_ns = dated_ns + offset_ns
        self._report_fault(partial(STEPPED.at, dated=iso(dated_ns), assumed=iso(dated_ns + offset_ns)))

    def _by_arrival(self, block: SampleBlock) -> int | None:
        """The time of a block that follows the stream's end by the silence before its arrival."""
        end_ns, came_ns, before_ns = self._end_ns(), self._position.station_ns, self._in_order_came_ns()
        length_ns = block.end_ns(self._period_ns) - block.time_ns
        if came_ns is None or before_ns is None or end_ns is None or clock.was_reset(before_ns, came_ns):
            return max((ns for ns in (end_ns, came_ns and came_ns - length_ns) if ns), default=None)
        silence_ns = came_ns - before_ns - length_ns
        return end_ns + silence_ns if silence_ns > max(NETWORK_DELAY_NS, length_ns / 2) else end_ns

    def _in_order_came_ns(self) -> int | None:
        run = self._position.run_behind
        return run.in_order_came_ns if run else self._came_before_ns

    def _end_ns(self) -> int | None:
        """The end of the latest block that is in order, counted or held."""
        held = self._position.held
        return held[-1].end_ns(self._period_ns) if held else self._position.next_ns
