"""Sorting the late samples that wait in the store: into holes, as repeats, or as new ones from a wrong clock.

It is done in one transaction, with the engine's changes stored, so a kill neither loses nor repeats a sample.
"""

from bisect import bisect_left

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.stream.holes import LEAD_IN_NS, ClockStep
from spanwatch.engine.stream.position import RunBehind
from spanwatch.engine.stream.stretches import within
from spanwatch.station.filling import fill_hole
from spanwatch.station.late_samples import LateRows
from spanwatch.store import Database, backfill, checksums, counts, retention
from spanwatch.store.backfill import LateRow

_MOST_SAMPLES = 2**19  # of one channel
_MOST_HOLES = 200  # of one channel in one turn, so that the service soon goes on
_PAUSE_NS = 2 * SECOND_NS
_LONGEST_WAIT_NS = 120 * SECOND_NS


def sort_late_samples(engine: Engine, db: Database, now_ns: int | None, *, is_the_end: bool = False) -> int:
    """Count the late samples that need wait no longer for those beside them, and return their number.

    `now_ns` is by the clock that dated their arrival. Without it, they wait until there are many.
    """
    channels, names = engine.sources.channels, backfill.sources_with_late_rows(db)
    if not names:
        return 0
    with db.atomic():
        checksums.check(db, ["late"])
        for name in set(names) - channels.keys():
            backfill.remove(db, backfill.late_rows(db, name))
        sorters = [_Sorter(engine, db, channels[name]) for name in names if name in channels]
        sorters.sort(
            key=lambda one: bool(one.channel.compensates)
        )  # a gauge needs its thermometer's readings
        for sorter in sorters:
            sorter.follow_clock_step()
        if due := [sorter for sorter in sorters if is_the_end or sorter.is_due(now_ns)]:
            checksums.check(db, ["holes"] if any(sorter.late.holes for sorter in due) else [])
        for sorter in due:
            sorter.sort()
        engine.sources.drain_outputs(engine.sources.scale)
        counts.store(db, engine)
        counts.reload_histories(db, [sorter.channel for sorter in sorters if sorter.filled])
        if counted := sum(sorter.filled + sorter.dated for sorter in sorters):
            engine.judge_data()
            counts.store(db, engine)
    return counted


def sort_all_late_samples(engine: Engine, db: Database) -> int:
    """Count all late samples that can be, in as many turns as that takes, and return their number."""
    return sum(iter(lambda: sort_late_samples(engine, db, None, is_the_end=True), 0))


def leave_out_late_samples(engine: Engine, db: Database) -> None:
    """Give up all that wait. Their holes stay."""
    with db.atomic():
        for name in backfill.sources_with_late_rows(db):
            backfill.remove(db, rows := backfill.late_rows(db, name))
            if channel := engine.sources.channels.get(name):
                _account(channel, left_out=sum(row.samples for row in rows))
        counts.store(db, engine)


def _account(channel: Channel, counted: int = 0, left_out: int = 0) -> None:
    """Note that samples were no repeats after all."""
    position, channel.changed = channel.state.position, True
    position.duplicates -= min(counted + left_out, position.duplicates)
    position.late += left_out


class _Sorter:
    """One channel's part of a turn."""

    def __init__(self, engine: Engine, db: Database, channel: Channel) -> None:
        self._engine, self._db, self.channel = engine, db, channel
        self.late = LateRows(db, channel.state.settings)
        self.filled = self.dated = 0
        """The samples that it has counted into holes, and by their arrival."""

    def follow_clock_step(self) -> None:
        """Count by their arrival the samples that have proved to be new, though dated in the past."""
        channel, position = self.channel, self.channel.state.position
        if (run := position.run_behind) and self._is_of_the_present(run):
            channel.accept_clock_step()
            self._store()
        self._feed_those_ahead()

    def _feed_those_ahead(self) -> None:
        """Feed the channel with the rows that their arrival has dated past its position."""
        channel, position = self.channel, self.channel.state.position
        next_ns = (position.next_ns or 0) + self.late.period_ns / 2
        if ahead := [row for row in self.late.rows if row.shift_ns == 0 and self.late.end_ns(row) > next_ns]:
            for row in sorted(ahead):  # as they came
                _account(channel, row.samples)
                channel.feed_dated(self.late.block(row))
                self.dated += row.samples
            backfill.remove(self._db, ahead)
            self._store()

    def is_due(self, now_ns: int | None) -> bool:
        """Whether its samples are many, or have stopped coming. They wait, since each join costs a little."""
        late = self.late
        if late.samples >= _MOST_SAMPLES:
            return True
        if now_ns is None or not late.rows:
            return False
        if any(backfill.late_rows(self._db, gauge.name) for gauge in self.channel.compensates):
            return False
        waits_ns = [abs(now_ns - (row.received_ns or 0)) for row in late.rows]
        is_whole = (
            late.samples + 2 >= sum(hole.end_ns - hole.start_ns for hole in late.holes) / late.period_ns
        )
        longest_ns = max(row.samples for row in late.rows) * late.period_ns
        return max(waits_ns) > _LONGEST_WAIT_NS or min(waits_ns) > _PAUSE_NS + (
            0 if is_whole else 2 * longest_ns
        )

    def sort(self) -> None:
        """Fill the holes that the samples reach into, and give up the rest."""
        channel = self.channel
        steps = [ClockStep(ns) for ns, run in self.late.runs().items() if self._was_of_the_present(ns, run)]
        backfill.save(self._db, [(channel.name, step) for step in steps])
        self._store()
        self._feed_those_ahead()
        kept = self._awaiting_comparison()
        done = self.late.of(row for row in self.late.rows if row not in kept)
        if len(done.holes) > _MOST_HOLES:
            done = done.of(row for row in done.rows if row.time_ns < done.holes[_MOST_HOLES - 1].end_ns)
        if done.holes:
            self._settle(done.holes[-1].end_ns)
        unknown, (filled, left_out) = done.unknown_samples(channel.state.digests.open), self._fill_holes(done)
        _account(channel, filled, unknown + left_out)
        backfill.remove(self._db, done.rows)
        self.filled += filled

    def _is_of_the_present(self, run: RunBehind) -> bool:
        """Whether the blocks that come in place of live ones are new samples, and no backlog."""
        position = self.channel.state.position
        own = self.late.runs().get(run.shift_ns) or self.late.of([])
        if (are_new := own.are_new(position.steps)) is False and not run.differing:
            run.is_repeat = self.channel.changed = True
        if are_new is not None or run.is_repeat or not own.rows:
            return bool(are_new)
        if run.first_end_ns < run.end_ns < position.known_since_ns - LEAD_IN_NS:
            return not position.is_too_soon(run.end_ns + run.shift_ns)
        if not run.keeps_pace(position.station_ns):
            return False
        if not own.lie_in_holes:
            return own.could_have_shown_a_repeat()
        # Neither the time before the record nor a quiet road has left a backlog to wait for.
        is_triggered = self._engine.config.station.recording != "continuous"
        return run.end_ns <= position.known_since_ns or (
            is_triggered and all(one.is_pause for one in own.holes)
        )

    def _was_of_the_present(self, shift_ns: int, run: LateRows) -> bool:
        """Whether a run is of a clock that stepped back and returned, and belongs in the hole it left."""
        position = self.channel.state.position
        if (are_new := run.are_new(position.steps)) is not None:
            return are_new
        is_over = not position.run_behind or position.run_behind.shift_ns != shift_ns
        return is_over and not run.lie_in_holes and run.came_as_measured()

    def _awaiting_comparison(self) -> set[LateRow]:
        """The latest rows of the run behind the position, while they are too few to be compared."""
        position = self.channel.state.position
        if not (run := position.run_behind) or not (own := self.late.runs().get(run.shift_ns)):
            return set()
        if own.are_new(position.steps) is not None:
            return set()
        begun = own.digests_in(run.end_ns - round(own.period_ns), run.end_ns)
        from_ns = min((one.first_ns for one in begun), default=run.end_ns)
        from_ns -= 2 * max([_LONGEST_WAIT_NS, *(one.last_ns - one.first_ns for one in begun)])
        return set() if own.lie_in_holes else {row for row in own.rows if own.end_ns(row) > from_ns}

    def _settle(self, until_ns: int) -> None:
        """Have the channel book its gaps and store its hours up to this time, before they are changed."""
        channel = self.channel
        if (channel.last_data_ns or 0) <= until_ns:
            channel.count_all_held()
        if any(hour.start_ns <= until_ns for hour in channel.counting.unstored_hours):
            channel.counter.end()
        channel.report_gap_edges()
        self._store()

    def _fill_holes(self, late: LateRows) -> tuple[int, int]:
        """Count the samples that lie in holes. Returns their number, and how many no hole has taken."""
        name, filled, left_out = self.channel.name, 0, 0
        starts_ns = [block.time_ns for block in late.blocks]
        for start_ns, end_ns in [(hole.start_ns, hole.end_ns) for hole in late.holes]:
            near = late.blocks[max(bisect_left(starts_ns, start_ns) - 1, 0) : bisect_left(starts_ns, end_ns)]
            if blocks := within(near, start_ns, end_ns, late.period_ns):
                samples = sum(len(block.values) for block in blocks)
                (hole,) = backfill.holes(self._db, name, start_ns, start_ns + 1)  # its edge may have changed
                if fill_hole(self._engine, self._db, self.channel, hole, blocks):
                    filled += samples
                else:
                    left_out += samples
        if filled:
            retention.roll_up(self._db, name)
        return filled, left_out

    def _store(self) -> None:
        self._engine.sources.drain_outputs(self.channel)
        counts.store(self._db, self._engine)
        self.late = LateRows(self._db, self.channel.state.settings)
