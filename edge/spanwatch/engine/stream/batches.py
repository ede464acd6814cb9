"""Vehicles as a roadway is given them. They are stored so, and a corrected model is given them again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import HOUR_NS
from spanwatch.config import WIM
from spanwatch.methods.traffic.crossing import in_portions
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles


@dataclass(slots=True)
class LateHour:
    """The late vehicles of one hour that have been counted, in the order in which they came."""

    came_ns: int
    """The scale's time when the latest came."""
    vehicles: list[Vehicle] = field(default_factory=list)
    is_truck: list[bool] = field(default_factory=list)


@dataclass(slots=True)
class RoadwayState:
    """The stored state of a roadway."""

    swept_ns: int | None = None
    """The time up to which every effect's history has been counted."""
    on_bridge: list[Vehicle] = field(default_factory=list)
    late: dict[int, LateHour] = field(default_factory=dict)
    """By the hour's start."""


class Step(NamedTuple):
    """Observed time up to the last of some records, which lie in one hour."""

    from_ns: int
    until_ns: int
    records: int
    gap_from_ns: int | None
    """The start of the gap before it, if there is one."""
    new_gaps: int
    doubted_from_ns: int | None = None
    """The start of the first hour that a lane's silence may yet cost."""
    lost_from_ns: int | None = None
    """The start of the first hour that a silent lane has now cost."""
    withdrawn: Sequence[tuple[int, int]] = ()
    """The start of each such hour, and the time that it had counted as observed."""
    unobserved_trucks: int = 0


class OutOfTurn(NamedTuple):
    """When late or mistimed records are counted, and the time that they show to have been observed."""

    now_ns: int
    observed_ns: int = 0
    first_ns: int | None = None
    """The new start of the scale's record, if they have moved it."""
    filled: Sequence[tuple[int, int]] | None = None
    """The time that late records have filled. Without it, records count in the open hour."""


@dataclass(frozen=True, eq=False)
class Batch:
    """Screened records, with the estimates for the rejected ones and the time that was observed.

    It has `steps` or is `out_of_turn`. With neither, it ends a stand-in's record.
    """

    screened: Screened = field(default_factory=lambda: Screened.as_accepted(Vehicles()))
    estimates: Vehicles = field(default_factory=Vehicles)
    steps: list[Step] = field(default_factory=list)
    out_of_turn: OutOfTurn | None = None
    dropped_hours_ns: list[int] = field(default_factory=list)
    """The hours that a stand-in gives up as its record ends, since the gauge has sent them after all."""
    sensor: str = WIM
    """The scale, or the gauge that has missed these trucks."""
    number: int = 0
    """Its place among all of the station's batches."""
    counted_ns: int = 0
    """When it was counted, which decides the day under which it is stored."""
    generations: dict[str, int] = field(default_factory=dict)
    """The effects that counted it then, each with its generation."""
    recounts: int = 0
    """The number of recounts before it. An effect goes on from where one ended, so no batch may span that."""

    @property
    def is_late(self) -> bool:
        """Whether its records count in hours that the scale has passed."""
        return self.out_of_turn is not None and self.out_of_turn.filled is not None

    def portions(self, points: int) -> Iterator["Batch"]:
        """The batch in parts, whose history takes little memory on a line of `points` points."""
        rest = self
        for portion in list(in_portions(self.screened.vehicles, points))[:-1]:
            first, rest = rest._cut(len(portion))
            yield first
        yield rest

    def _cut(self, records: int) -> tuple["Batch", "Batch"]:
        """The batch up to the last of so many records, and the rest."""
        first, rest = (replace(self, screened=self.screened.part(part)) for part in np.s_[:records, records:])
        if when := self.out_of_turn:
            when = OutOfTurn(when.now_ns, filled=None if when.filled is None else ())
            return first, replace(rest, estimates=Vehicles(), out_of_turn=when)
        cut_ns, steps = int(self.screened.vehicles.times_ns[records - 1]), self.steps
        totals = enumerate(accumulate(step.records for step in steps))
        index, left = next((index, total - records) for index, total in totals if total >= records)
        step, is_early = steps[index], self.estimates.times_ns <= cut_ns
        before = step._replace(
            from_ns=min(step.from_ns, cut_ns), until_ns=cut_ns, records=step.records - left
        )
        after = step._replace(from_ns=max(step.from_ns, cut_ns), records=left, gap_from_ns=None, new_gaps=0)
        return (
            replace(first, estimates=self.estimates[is_early], steps=[*steps[:index], before]),
            replace(rest, estimates=self.estimates[~is_early], steps=[after, *steps[index + 1 :]]),
        )


def merged(batches: Iterable[Batch]) -> list[Batch]:
    """The same in fewer batches, each sensor's in their order. A live scale gives one for each vehicle."""
    runs: list[list[Batch]] = []
    for batch in sorted(batches, key=lambda batch: batch.sensor):
        if runs and _follows_on(runs[-1][-1], batch):
            runs[-1].append(batch)
        else:
            runs.append([batch])
    return [
        replace(
            run[-1],
            screened=Screened.joined([batch.screened for batch in run]),
            estimates=Vehicles.joined([batch.estimates for batch in run]),
            steps=_merged_steps(step for batch in run for step in batch.steps),
            out_of_turn=_merged_turns([batch.out_of_turn for batch in run if batch.out_of_turn]),
        )
        for run in runs
    ]


def _follows_on(earlier: Batch, later: Batch) -> bool:
    """Whether the same effects went on from one batch to the other: both late, or ending in one hour."""
    one, other = ((b.sensor, b.generations, b.recounts) for b in (earlier, later))
    if earlier.is_late and later.is_late:
        return one == other
    if not (earlier.steps and later.steps and earlier.steps[-1].until_ns <= later.steps[0].from_ns):
        return False
    return one == other and _hour(earlier.steps[-1]) == _hour(later.steps[-1])


def _merged_turns(turns: list[OutOfTurn]) -> OutOfTurn | None:
    if len(turns) < 2:
        return next(iter(turns), None)
    first_ns = min((turn.first_ns for turn in turns if turn.first_ns is not None), default=None)
    return OutOfTurn(turns[-1].now_ns, 0, first_ns, [part for turn in turns for part in turn.filled or ()])


def _merged_steps(steps: Iterable[Step]) -> list[Step]:
    kept: list[Step] = []
    for step in steps:
        if kept and _prolongs(kept[-1], step):
            kept[-1] = kept[-1]._replace(until_ns=step.until_ns, records=kept[-1].records + step.records)
        else:
            kept.append(step)
    return kept


def _prolongs(earlier: Step, later: Step) -> bool:
    """Whether a step only adds time and records to the one before, within its hour."""
    is_plain = later.gap_from_ns is None and later.lost_from_ns is None and not later.new_gaps
    is_alike = _hour(earlier) == _hour(later) and earlier.doubted_from_ns == later.doubted_from_ns
    return is_plain and is_alike and earlier.until_ns == later.from_ns


def _hour(step: Step) -> int:
    return step.until_ns // HOUR_NS
