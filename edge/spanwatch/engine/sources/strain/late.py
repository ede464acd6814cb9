"""Counting the late samples of one hole, with a copy of their channel's stages."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine.alerts import OVERSTRESS, SENSOR_FAULT, Alerts, AlertWording, Finding
from spanwatch.engine.changes import SavedSource
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import Period
from spanwatch.engine.cycles.records import Checkpoint, Gap, Trace
from spanwatch.engine.history import SavedHistory
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.screening import Screen, ScreeningState
from spanwatch.engine.sources.strain.state import CHANNEL_STATE, ChannelState
from spanwatch.engine.stream.digests import Digest
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.holes import BackfillRecord, GapStart, Hole
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.joins import without_counted

_LEVEL_HOLDS_NS = 600 * SECOND_NS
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


class HoleCounter(Channel):
    """A channel as it stood when a hole began, with the `settings` of that time."""

    def __init__(self, live: Channel, settings: ChannelConfig, config: Config, hole: Hole) -> None:
        state = ChannelState(settings, hole.generation or 1)
        state.counting.triggers = copy.deepcopy(live.counting.triggers)
        if settings.factor == live.state.settings.factor:  # it knows the gauge's noise
            state.screening.detector = live.state.screening.detector
        checkpoint = Checkpoint(live.name, CHANNEL_STATE.write(state), Histogram())
        past = SavedHistory(traced_mpa=live.recorder.largest_mpa)
        super().__init__(settings, config, SavedSource("gauge", checkpoint, past))
        self._hole, self._period_ns = hole, SECOND_NS / settings.rate_hz
        self._is_lead_in = live.first_ns is None or hole.start_ns < live.first_ns - self._period_ns
        self._readings: list[SampleBlock] = []
        self._digests: list[Digest] = []
        # Compensation starts from the first reading, and so at another level.
        self._has_own_level = settings.temperature_channel is not None

    def use_readings(self, thermometer: ChannelConfig, blocks: Sequence[SampleBlock]) -> None:
        """Take its thermometer's raw blocks for the same time."""
        screen = Screen(ScreeningState(), thermometer)
        passed = [*(one for block in blocks for one in screen.feed(block)), *screen.release()]
        self._readings = [replace(one[0], values=one[0].values * thermometer.factor) for one in passed]

    def count(self, blocks: Sequence[SampleBlock]) -> Fill:
        """Count raw blocks that lie in the hole in order, and begin and end with a value."""
        hole, first = self._hole, blocks[0]
        self._begin_at(first, np.concatenate([block.values for block in blocks]) * self._factor)
        for block in blocks:
            while self._readings and self._readings[0].time_ns <= block.end_ns(self._period_ns):
                self._add_readings(self._readings.pop(0))
            block.missing_before = self.state.position.missing_before(block.time_ns, self._period_ns)
            if block.missing_before:
                self._end_digests()
            self._take(self._digested(self.sequencer.advance(block)))
        self._end_digests()
        self.count_all_held()
        end_ns = self.last_data_ns or hole.end_ns
        self._skip_to(hole.end_ns)
        residue, shift_mpa = self.counter.stream.residue, 0.0
        if len(residue) and len(hole.after) and self._has_own_level:
            shift_mpa = residue[-1] - hole.after[0]
        self.counter.stream.feed(hole.after + shift_mpa)
        last_residue = self.counter.stream.residue
        self.end_generation()
        return self._fill(Fill(last_residue=last_residue, end_ns=end_ns))

    def _begin_at(self, first: SampleBlock, stress_mpa: Floats) -> None:
        """Set the counter to the hole's start, and cross what is left of it before the first block."""
        hole, state, shift_mpa = self._hole, self.state, 0.0
        if len(hole.before) and self._has_own_level and not state.settings.remove_drift:
            shift_mpa = stress_mpa[0] - hole.before[-1]
        is_near = first.time_ns - hole.start_ns < _LEVEL_HOLDS_NS
        if is_near and hole.baseline_mpa is not None and not (self._has_own_level and not shift_mpa):
            baseline_mpa = hole.baseline_mpa + shift_mpa
        else:
            baseline_mpa = float(np.nanmedian(stress_mpa[: max(round(_SHOWS_A_LEVEL_S * self.rate_hz), 1)]))
        state.position.next_ns = hole.start_ns
        if not self._is_lead_in:
            self._counting.go_on_at(hole.start_ns, 0, hole.baseline_mpa)
            self.counter.at(hole.start_ns)
            self.counter.stream.feed(hole.before + shift_mpa)
        self._skip_to(first.time_ns, baseline_mpa)
        self._screen.forget_level()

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

    def _fill(self, fill: Fill) -> Fill:
        """Complete a fill from the outputs."""
        state, hours = self.state, list[HourEnd]()
        fill.first_ns, fill.rejected = state.counting.first_ns, state.rejected
        fill.digests = self._digests
        for output in self.outputs:
            match output:
                case HourEnd():
                    hours.append(output)
                case Finding():
                    fill.findings.append(output)
                case Gap():
                    fill.gaps.append(output)
                case Trace():
                    fill.traces.append(output)
                case _:
                    fill.records.append(output)
        breaks = (one for one in fill.records if isinstance(one, GapStart) and not one.is_bridged)
        fill.first_residue = next((gap.residue for gap in breaks), fill.last_residue)
        added = without_counted([hour.totals.histogram for hour in hours], self._counted_at_the_edges())
        fill.hours = [
            Period(hour.start_ns, self.generation, replace(hour.totals, histogram=histogram))
            for hour, histogram in zip(hours, added, strict=True)
            if len(histogram.bins) or any(getattr(hour.totals, name) for name in _TIME_FIGURES)
        ]
        return fill

    def _counted_at_the_edges(self) -> Histogram:
        hole, stream = self._hole, Stream(self.counter.gate)
        stream.feed(hole.before)
        if not hole.is_bridged:
            stream.close_residue()
        stream.feed(hole.after)
        return stream.total()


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
