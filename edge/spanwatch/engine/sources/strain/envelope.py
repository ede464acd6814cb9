"""The outline of a gauge's latest stress, in which trucks are looked for, and the times without data."""

from dataclasses import dataclass, field

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.engine.stream.frames import Samples
from spanwatch.engine.stream.position import Stretch

SLOT_NS = SECOND_NS // 4

_LONGEST_HOLE = 240  # slots, within one run
_LONGEST_RUN = 14_400  # slots; adding to a run copies it, as often as a long frame has holes
_GAPS_KEPT = 200


@dataclass(slots=True)
class Run:
    """The lowest and highest stress in consecutive slots of time, which keep a truck's range exactly."""

    first_slot: int
    lows_mpa: Samples
    highs_mpa: Samples

    @property
    def end_slot(self) -> int:
        return self.first_slot + len(self.lows_mpa)


@dataclass(slots=True)
class Envelope:
    """A gauge's latest minutes as lows and highs by the slot, with its gaps and its latest fault."""

    runs: list[Run] = field(default_factory=list)
    gaps: list[Stretch] = field(default_factory=list)
    faulty: Stretch | None = None
    """The latest stretch in which the gauge had a fault. Its slots stay empty."""
    is_broken: bool = False
    """Whether samples are missing before the next one."""

    def add(self, time_ns: int, stress_mpa: Floats, period_ns: float, *, is_sound: bool) -> None:
        if not is_sound:
            goes_on = self.faulty and self.is_broken and self.faulty[0] <= time_ns
            from_ns = self.faulty[0] if self.faulty and goes_on else time_ns
            self.faulty = from_ns, time_ns + round(len(stress_mpa) * period_ns)
            self.note_break()
            return
        first, into_ns = divmod(time_ns + round(period_ns / 100), SLOT_NS)  # as at the end of an hour
        slots = np.arange((into_ns + (len(stress_mpa) - 1) * period_ns) // SLOT_NS + 1)
        starts = (
            np.ceil((slots * SLOT_NS - into_ns) / period_ns).clip(0, len(stress_mpa) - 1).astype(np.int64)
        )
        lows, highs = (pick.reduceat(stress_mpa, starts).round(2) for pick in (np.minimum, np.maximum))
        if self.is_broken:
            lows[0], highs[0], self.is_broken = np.nan, np.nan, False
        run = self.runs[-1] if self.runs else None
        is_full = run is not None and first >= max(run.end_slot, run.first_slot + _LONGEST_RUN)
        if run is None or is_full or not run.first_slot <= first <= run.end_slot + _LONGEST_HOLE:
            self.runs = [*(old for old in self.runs if old.end_slot <= first), Run(first, lows, highs)]
            return
        at, hole = first - run.first_slot, np.full(max(first - run.end_slot, 0), np.nan)
        if first < run.end_slot:
            lows[0], highs[0] = np.minimum(lows[0], run.lows_mpa[at]), np.maximum(highs[0], run.highs_mpa[at])
        run.lows_mpa = np.concatenate([run.lows_mpa[:at], hole, lows])
        run.highs_mpa = np.concatenate([run.highs_mpa[:at], hole, highs])

    def note_break(self) -> None:
        """Blank the slots on both sides of missing samples, since they may lack the peak."""
        if self.runs and not self.is_broken:
            self.runs[-1].lows_mpa[-1] = self.runs[-1].highs_mpa[-1] = np.nan
        self.is_broken = True

    def note_gap(self, start_ns: int, end_ns: int) -> None:
        earlier = [gap for gap in self.gaps if gap[1] <= start_ns]  # a clock may have gone back
        self.gaps = [*earlier, (start_ns, end_ns)][-_GAPS_KEPT:]

    def close_gap(self, start_ns: int, end_ns: int) -> None:
        """Take out of its gaps a time that late samples have filled."""
        parts = (((a, min(b, start_ns)), (max(a, end_ns), b)) for a, b in self.gaps)
        self.gaps = [(a, b) for both in parts for a, b in both if a < b]

    def was_faulty(self, time_ns: int) -> bool:
        return self.faulty is not None and self.faulty[0] <= time_ns < self.faulty[1]

    def read(self, first_slot: int, end_slot: int) -> Floats:
        """A row of the lows and a row of the highs of these slots, with NaN for what is unknown."""
        found = np.full((2, end_slot - first_slot), np.nan)
        for run in self.runs:
            start, end = max(first_slot, run.first_slot), min(end_slot, run.end_slot)
            if start < end:
                own = slice(start - run.first_slot, end - run.first_slot)
                found[:, start - first_slot : end - first_slot] = run.lows_mpa[own], run.highs_mpa[own]
        return found

    def forget_before(self, time_ns: int) -> None:
        slot = time_ns // SLOT_NS
        if self.runs and self.runs[0].first_slot < slot - _LONGEST_HOLE // 10:
            self.runs = [run for run in self.runs if run.end_slot > slot]
            for run in self.runs[:1]:
                old = max(slot - run.first_slot, 0)
                self.runs[0] = Run(run.first_slot + old, run.lows_mpa[old:], run.highs_mpa[old:])

    def missing_ns(self, start_ns: int, end_ns: int, data_end_ns: int | None) -> int:
        """How much of this time lies in a gap or after the gauge's last sample."""
        if data_end_ns is None or start_ns >= data_end_ns:
            return end_ns - start_ns
        missing_ns = max(end_ns - data_end_ns, 0)
        for gap_start_ns, gap_end_ns in reversed(self.gaps):
            if gap_end_ns <= start_ns:
                break
            missing_ns += max(min(gap_end_ns, end_ns, data_end_ns) - max(gap_start_ns, start_ns), 0)
        return missing_ns
