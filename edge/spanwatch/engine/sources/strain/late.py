"""Counting the late samples of one hole, with a copy of their channel's stages."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats, first_true
from spanwatch.base.times import EARLIEST_NS, SECOND_NS
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine.alerts import OVERSTRESS, SENSOR_FAULT, Alerts, AlertWording, Finding
from spanwatch.engine.changes import SavedSource
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.cycles.records import Checkpoint, Gap, Trace
from spanwatch.engine.history import SavedHistory
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.edges import BridgedGap
from spanwatch.engine.sources.strain.screening import Screen, ScreeningState
from spanwatch.engine.sources.strain.state import CHANNEL_STATE, ChannelState
from spanwatch.engine.stream.digests import Digest
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import BackfillRecord, GapStart, Hole
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.joins import are_among, cycles_to_withdraw

_LEVEL_HOLDS_S = 600
_SHOWS_A_LEVEL_S = 3600
_TIME_FIGURES = "samples", "quiet_s", "gaps", "pauses"

_ENDS = "The late samples of {subject} end at {time}."
ENDED = {
    kind.name: AlertWording(f"{kind.name}_of_late_samples_over", kind, None, _ENDS)
    for kind in (OVERSTRESS, SENSOR_FAULT)
}


@dataclass(slots=True)
class Fill:
    """What a hole's late samples add to the past. It books all of the hole's time anew."""

    hours: list[Period] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    records: list[BackfillRecord] = field(default_factory=list)
    """The holes that are left, with their edges."""
    findings: list[Finding] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)
    digests: list[Digest] = field(default_factory=list)
    first_residue: Floats = field(default_factory=lambda: np.empty(0))
    last_residue: Floats = field(default_factory=lambda: np.empty(0))
    """The residues of the unbroken stress that the hole's start and its end now lie in."""
    first_ns: int | None = None
    end_ns: int = 0
    rejected: int = 0


class Surroundings(NamedTuple):
    """What was counted beside a hole."""

    before: Floats
    after: Floats
    """The turning points that adjoin it, on through any bridged holes."""
    hours: Sequence[Period]
    """The stored hours in which those were counted."""


class HoleCounter(Channel):
    """A channel as it stood when a hole began, with the `settings` of that time."""

    def __init__(self, live: Channel, settings: ChannelConfig, config: Config, hole: Hole) -> None:
        state = ChannelState(settings, hole.generation or 1)
        state.counting.triggers = live.counting.triggers
        if settings.factor == live.state.settings.factor:  # it knows the gauge's noise
            state.screening.detector = live.state.screening.detector
        checkpoint = Checkpoint(live.name, CHANNEL_STATE.write(state), Histogram())
        past = SavedHistory(traced_mpa=live.recorder.largest_mpa)
        super().__init__(settings, config, SavedSource("gauge", checkpoint, past))
        self._counting.edges.followed_samples = sys.maxsize
        self._hole, self._period_ns = hole, SECOND_NS / settings.rate_hz
        self._is_lead_in = live.first_ns is None or hole.start_ns < live.first_ns - self._period_ns
        is_cut_here = hole.generation == live.generation and not hole.is_bridged
        self._live = live.counter.stream if is_cut_here else None
        self._reach_ns = config.station.max_gap_s * SECOND_NS + self._period_ns
        """How far from the hole's end a sample may be, and still be joined to it."""
        self._readings: list[SampleBlock] = []
        self._digests: list[Digest] = []

    def use_readings(self, thermometer: ChannelConfig, blocks: Sequence[SampleBlock]) -> None:
        """Take its thermometer's raw blocks for the same time."""
        screen = Screen(ScreeningState(), thermometer)
        passed = [*(one for block in blocks for one in screen.feed(block)), *screen.release()]
        self._readings = [replace(one[0], values=one[0].values * thermometer.factor) for one in passed]

    def count(self, blocks: Sequence[SampleBlock], beside: Surroundings) -> Fill:
        """Count raw blocks that lie in the hole in order, and begin and end with a value."""
        hole, stream, edges = self._hole, self.counter.stream, self._counting.edges
        if blocks[0].time_ns - hole.start_ns > self._reach_ns:
            beside = beside._replace(before=np.empty(0))
        if hole.end_ns - blocks[-1].end_ns(self._period_ns) > self._reach_ns:
            beside = beside._replace(after=np.empty(0))
        self._begin_at(
            blocks[0].time_ns, np.concatenate([one.values for one in blocks]) * self._factor, beside
        )
        for block in blocks:
            while self._readings and self._readings[0].time_ns <= block.end_ns(self._period_ns):
                self._add_readings(self._readings.pop(0))
            block.missing_before = self.state.position.missing_before(block.time_ns, self._period_ns)
            if block.missing_before:
                self._end_digests()
            self._take(self._digested(self.sequencer.advance(block)))
        self._end_digests()
        self.count_all_held()
        self.conclude_step()
        fill = Fill(end_ns=self.last_data_ns or hole.end_ns)
        self._skip_to(hole.end_ns)
        shift_mpa = self._level_shift(stream.residue[-1:], hole.after[:1])
        if not (state := self.counting.edges).bridged:  # the counter may be given more than that, or nothing
            state.bridged = BridgedGap(state.record_start_ns or EARLIEST_NS, sys.maxsize, stream.residue)
        edges.feed(hole.after + shift_mpa)
        fill.last_residue = edges.residue
        stream.feed(beside.after + shift_mpa)
        live = self._live
        if live and len(beside.after) and not shift_mpa and np.array_equal(live.residue, beside.after):
            # No stored hour holds those half cycles. The record goes on as if it had never been broken.
            joined = stream.take_residue()
            cut = self._points_to_stay(joined, beside)
            stream.feed(joined[: cut + 1])
            live.take_residue()
            live.feed(joined[cut:])
            beside = beside._replace(after=np.empty(0))
        self.end_generation()
        return self._completed(fill, beside)

    def _begin_at(self, time_ns: int, stress_mpa: Floats, beside: Surroundings) -> None:
        """Set the counter to the hole's start, and cross what is left of it before the first sample."""
        hole, shift_mpa = self._hole, self._level_shift(stress_mpa[:1], self._hole.before[-1:])
        self.state.position.next_ns = hole.start_ns
        if not self._is_lead_in:
            self._counting.go_on_at(hole.start_ns, 0, hole.baseline_mpa)
            self.counter.at(hole.start_ns)
            self.counter.stream.feed(beside.before + shift_mpa)
            self.counting.edges.bridged = BridgedGap(EARLIEST_NS, sys.maxsize, hole.before + shift_mpa)
        self._skip_to(time_ns, self._baseline_at(time_ns, stress_mpa, shift_mpa))
        self._screen.forget_level()

    def _points_to_stay(self, joined: Floats, beside: Surroundings) -> int:
        """How many first points of the joined residue the fill must count, and not pass to the live counter.

        Their half cycles cannot be withdrawn from the hole's hours, as when an earlier hour has them.
        """
        stream = Stream(self.counter.gate)
        stream.feed(beside.before)
        before, stored = stream.residue, sum((hour.totals.histogram for hour in beside.hours), Histogram())
        length = min(len(before), len(joined) - 1)
        unchanged = first_true(before[:length] != joined[:length])
        for first in range(unchanged):
            if are_among(Stream(self.counter.gate, before[first:]).total(), stored):
                return first
        return unchanged

    def _level_shift(self, own_mpa: Floats, stored_mpa: Floats) -> float:
        """What brings stored stress to its own level. Compensation starts anew from the first reading."""
        settings = self.state.settings
        has_own_level = settings.temperature_channel and not settings.remove_drift
        return (
            float(own_mpa[0] - stored_mpa[0]) if has_own_level and len(own_mpa) and len(stored_mpa) else 0.0
        )

    def _baseline_at(self, time_ns: int, stress_mpa: Floats, shift_mpa: float) -> float:
        """The resting level at the first sample: that before the hole, unless the samples show a better."""
        hole, is_compensated = self._hole, self.state.settings.temperature_channel is not None
        is_near = time_ns - hole.start_ns < _LEVEL_HOLDS_S * SECOND_NS
        is_brief = len(stress_mpa) < _LEVEL_HOLDS_S * self.rate_hz
        if hole.baseline_mpa is not None and (is_near or is_brief) and (shift_mpa or not is_compensated):
            return hole.baseline_mpa + shift_mpa
        return float(np.nanmedian(stress_mpa[: max(round(_SHOWS_A_LEVEL_S * self.rate_hz), 1)]))

    def _end_digests(self) -> None:
        """Give the digests of an unbroken stretch a lane, since their indexes follow on from no others."""
        self.state.digests.close()
        closed = self.state.digests.take_closed()
        self._digests += [replace(digest, lane=str(closed[0].first_ns)) for digest in closed]

    def _skip_to(self, time_ns: int, baseline_mpa: float | None = None) -> None:
        position = self.state.position
        if missing := position.missing_before(time_ns, self._period_ns):
            self.outputs.append(Hole(position.next_ns or 0, time_ns, self.generation))
        self._counting.go_on_at(time_ns, missing, baseline_mpa)
        position.next_ns = time_ns

    def _completed(self, fill: Fill, beside: Surroundings) -> Fill:
        """The fill with all that the stages have put out."""
        hours = list[Period]()
        fill.first_ns, fill.rejected, fill.digests = self.first_ns, self.state.rejected, self._digests
        for output in self.outputs:
            match output:
                case HourEnd():
                    hours.append(Period(output.start_ns, self.generation, output.totals))
                case Finding():
                    fill.findings.append(output)
                case Gap():
                    fill.gaps.append(output)
                case Trace():
                    fill.traces.append(output)
                case _:
                    fill.records.append(output)
        starts = (one.residue for one in fill.records if isinstance(one, GapStart))
        fill.first_residue = next(starts, fill.last_residue)
        fill.hours = list(self._without_counted(hours, beside))
        return fill

    def _without_counted(self, hours: list[Period], beside: Surroundings) -> Iterator[Period]:
        """Its hours less the cycles that the hole's edges gave by themselves, and what stored hours lose."""
        stream = Stream(self.counter.gate)
        stream.feed(beside.before)
        if not self._hole.is_bridged:
            stream.close_residue()
        stream.feed(beside.after)
        parts = [hour.totals.histogram for hour in [*hours, *beside.hours]]
        withdrawn = cycles_to_withdraw(parts, stream.total())
        for hour, part, cycles in zip(hours, parts, withdrawn, strict=False):
            left = part.with_cycles(part.cycles - cycles)
            if len(left.bins) or any(getattr(hour.totals, name) for name in _TIME_FIGURES):
                yield hour._replace(totals=replace(hour.totals, histogram=left))
        for hour, cycles in zip(beside.hours, withdrawn[len(hours) :], strict=True):
            yield hour._replace(totals=PeriodTotals(hour.totals.histogram.with_cycles(-cycles)))


def note_fill(live: Channel, fill: Fill, alerts: Alerts, now_ns: int) -> None:
    """Bring a channel's own figures and the alerts up to date with a fill."""
    counting, live.changed = live.counting, True
    live.state.rejected += fill.rejected
    counting.short_gap = None  # its row may have changed
    if fill.first_ns is not None:
        counting.first_ns = min(fill.first_ns, counting.first_ns or fill.first_ns)
        if counting.envelope:
            counting.envelope.close_gap(fill.first_ns, fill.end_ns)
    # The past must neither clear an alert of the present, nor leave one open that nothing would clear.
    of_the_present = set(alerts.open)
    for finding in fill.findings:
        key = finding.kind, finding.subject
        if key not in of_the_present:
            alerts.report(finding)
        elif finding.severity and finding.kind != SENSOR_FAULT.name:
            alerts.report(replace(finding, is_new=True))
        if finding.severity:
            alerts.prolong(key, now_ns)
    for kind, subject in sorted(alerts.open.keys() - of_the_present):
        if kind in ENDED:
            alerts.report(ENDED[kind].at(fill.end_ns, subject))
