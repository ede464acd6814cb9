"""One channel's late samples as they wait in the store, and what the record says about their times."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, groupby, permutations

from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS
from spanwatch.config import ChannelConfig
from spanwatch.engine.stream.digests import Digest, are_other_samples
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import Hole
from spanwatch.engine.stream.position import NETWORK_DELAY_NS, Step, Stretch
from spanwatch.engine.stream.stretches import within, without_repeats
from spanwatch.store import Database, backfill, replayed
from spanwatch.store.backfill import LateRow

_HOLDS_ANY_MINUTE_NS = 125 * SECOND_NS


class LateRows:
    """Some of a channel's rows of late samples, in the order of their times. Without `rows`, all of them."""

    def __init__(self, db: Database, settings: ChannelConfig, rows: Iterable[LateRow] | None = None) -> None:
        self._db, self._settings = db, settings
        self.period_ns = SECOND_NS / settings.rate_hz
        self.rows = backfill.late_rows(db, settings.name) if rows is None else list(rows)
        self.samples = sum(row.samples for row in self.rows)

    def of(self, rows: Iterable[LateRow]) -> "LateRows":
        return LateRows(self._db, self._settings, rows)

    def runs(self) -> dict[int, "LateRows"]:
        """The rows whose clock is in doubt, by the shift that would date them by their arrival."""
        rows = sorted((row for row in self.rows if row.shift_ns), key=lambda row: row.shift_ns or 0)
        return {shift_ns: self.of(run) for shift_ns, run in groupby(rows, lambda row: row.shift_ns or 0)}

    def end_ns(self, row: LateRow) -> int:
        return row.time_ns + round(row.samples * self.period_ns)

    def block(self, row: LateRow) -> SampleBlock:
        return SampleBlock(row.time_ns, backfill.values(self._db, row), row.boot, row.first_index)

    @cached_property
    def blocks(self) -> list[SampleBlock]:
        """The samples in order, with each instant once."""
        return list(without_repeats(map(self.block, self.rows), self.period_ns))

    @cached_property
    def stretches(self) -> list[Stretch]:
        """The unbroken stretches of time that the rows cover."""
        found: list[Stretch] = []
        for row in self.rows:
            if found and row.time_ns < found[-1][1] + self.period_ns:
                found[-1] = found[-1][0], max(found[-1][1], self.end_ns(row))
            else:
                found.append((row.time_ns, self.end_ns(row)))
        return found

    @cached_property
    def holes(self) -> list[Hole]:
        """The holes that the rows reach into, oldest first."""
        found = {hole.start_ns: hole for stretch in self.stretches for hole in self._holes_in(*stretch)}
        return list(found.values())

    @property
    def lie_in_holes(self) -> bool:
        """Whether a good part of their time is in holes, as that of a backlog is."""
        in_holes_ns = sum(
            max(min(end_ns, hole.end_ns) - max(start_ns, hole.start_ns), 0)
            for start_ns, end_ns in self.stretches
            for hole in self._holes_in(start_ns, end_ns)
        )
        return in_holes_ns > self.samples * self.period_ns / 4

    def are_new(self, steps: Sequence[Step]) -> bool | None:
        """Whether they differ from the samples counted for their times, or None if no digest shows that.

        After `steps` of their clock, they may have been counted for other times.
        """
        if not ((differ := self._differ()) and steps):
            return differ
        offsets_ns = {0, *(step.offset_ns for step in steps)}
        for shift_ns in {one - other for one, other in permutations(offsets_ns, 2)}:
            if self.of(row._replace(time_ns=row.time_ns + shift_ns) for row in self.rows)._differ() is False:
                return False
        return True if self.samples * self.period_ns > _HOLDS_ANY_MINUTE_NS else None

    def came_as_measured(self) -> bool:
        """Whether they came one by one at the pace of their times, as repeats and backlogs do not."""
        delays_ns = [row.received_ns - self.end_ns(row) for row in self.rows if row.received_ns is not None]
        span_ns = self.end_ns(self.rows[-1]) - self.end_ns(self.rows[0])
        return len(delays_ns) > 2 and max(delays_ns) - min(delays_ns) < min(span_ns / 4, NETWORK_DELAY_NS)

    def could_have_shown_a_repeat(self) -> bool:
        """Whether they span enough of the digests for one to have agreed, if they were repeats."""
        start_ns, end_ns = self.stretches[0][0], self.stretches[-1][1]
        digests = self.digests_in(start_ns, end_ns)
        whole = sum(start_ns <= one.first_ns and one.last_ns < end_ns for one in digests)
        return end_ns - start_ns > _HOLDS_ANY_MINUTE_NS and (whole > 1 or not digests)

    def _differ(self) -> bool | None:
        """What most of the digests that they cover say."""
        answers = Counter(
            answer
            for start_ns, end_ns in self.stretches
            for digest in self.digests_in(start_ns, end_ns)
            if start_ns - self.period_ns < digest.first_ns
            and digest.last_ns < end_ns
            and (answer := self._differ_from(digest)) is not None
        )
        return answers[True] >= answers[False] if answers else None

    def _differ_from(self, digest: Digest) -> bool | None:
        """Whether they differ from a digest. Its holes' edges are unsure, so with any it can only agree."""
        start_ns, end_ns = digest.first_ns, digest.last_ns + round(self.period_ns / 2)
        lacking = [(hole.start_ns, hole.end_ns) for hole in self._holes_in(start_ns, end_ns)]
        others = (one for one in self.digests_in(start_ns, end_ns) if one != digest)
        if not (lacking := lacking + [(one.first_ns, one.last_ns + round(self.period_ns)) for one in others]):
            return are_other_samples(digest, self.blocks, self._settings)
        edges_ns = [EARLIEST_NS, *chain(*sorted(lacking)), LATEST_NS]
        parts = zip(edges_ns[::2], edges_ns[1::2], strict=True)
        blocks = [block for part in parts for block in within(self.blocks, *part, self.period_ns)]
        return False if are_other_samples(digest, blocks, self._settings) is False else None

    def unknown_samples(self, open_digest: Digest | None) -> int:
        """The number of samples for times of which the record knows neither a hole nor a value."""
        return sum(
            round((end_ns - start_ns) / self.period_ns)
            for start_ns, end_ns in self.stretches
            if not (open_digest and end_ns > open_digest.first_ns)
            and not (self._holes_in(start_ns, end_ns) or self.digests_in(start_ns, end_ns))
        )

    def digests_in(self, start_ns: int, end_ns: int) -> list[Digest]:
        return replayed.digests_between(self._db, self._settings.name, start_ns, end_ns)

    def _holes_in(self, start_ns: int, end_ns: int) -> list[Hole]:
        margin_ns = round(self.period_ns / 4)
        return backfill.holes(self._db, self._settings.name, start_ns + margin_ns, end_ns - margin_ns)
