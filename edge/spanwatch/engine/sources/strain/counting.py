"""The last stages for one channel: record the gaps, filter and count."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.bounds import all_within
from spanwatch.base.times import EARLIEST_NS, HOUR_NS, SECOND_NS
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine import clock
from spanwatch.engine.cycles.hours import CounterState, HourlyCounter, StageOutput
from spanwatch.engine.cycles.records import Gap
from spanwatch.engine.sources.source import triggered_rule
from spanwatch.engine.sources.strain.edges import EdgeRecorder, EdgesState
from spanwatch.engine.sources.strain.envelope import Envelope
from spanwatch.engine.sources.strain.fine_share import FineShare
from spanwatch.engine.sources.strain.overstress import PEAK_WAIT_S, Excursion, OverstressWatch
from spanwatch.engine.stream.frames import Rest, SampleBlock, Samples
from spanwatch.engine.stream.holes import FEWEST_NULLS, GapStart
from spanwatch.methods.signal.baseline import Baseline
from spanwatch.methods.signal.lowpass import LowPass
from spanwatch.methods.traffic.event_rate import EventRate

_SHARED_GAP_NS = 60 * SECOND_NS
_CORRECTED_CLOCK_NS = 61 * SECOND_NS


@dataclass(slots=True)
class CountingState(CounterState):
    """The stored state of a channel's counter, filters and gaps."""

    lowpass: Samples = field(default_factory=lambda: np.empty(0))
    baseline: Samples = field(default_factory=lambda: np.empty(0))
    excursions: dict[str, Excursion] = field(default_factory=dict)
    absent: int = 0
    """Samples that never came since the last good one."""
    nulls: int = 0
    """Samples that came without a usable value since the last good one."""
    interrupted: bool = False
    """Whether the next good sample must not be joined to the last one."""
    may_have_lost: bool = False
    """Whether data may have been lost, so that a silence before the next sample is not quiet."""
    short_gap: Gap | None = None
    edges: EdgesState = field(default_factory=EdgesState)
    envelope: Envelope | None = None
    """The outline of its latest stress, which is kept only if it calibrates a virtual gauge."""
    triggers: EventRate = field(default_factory=EventRate)
    """How often a triggered logger ends a pause."""
    fine_shares: dict[int, FineShare] = field(default_factory=dict)
    """A gauge's fine count for each set of settings, by the first generation that had them."""


class CountingStage:
    """Counts blocks that are in order and in MPa, and appends findings and gaps to `outputs`."""

    def __init__(
        self,
        state: CountingState,
        counter: HourlyCounter,
        channel: ChannelConfig,
        config: Config,
        outputs: list[StageOutput],
    ) -> None:
        self._state = state
        self._outputs = outputs
        self._name = channel.name
        self._rate_hz = channel.rate_hz
        self._period_ns = SECOND_NS / channel.rate_hz
        self._station = config.station
        self.pause_rule = triggered_rule(config.station)
        self._counts = not channel.is_temperature
        self._remove_drift = channel.remove_drift
        self._counter = counter
        self._stream = counter.stream
        self.edges = EdgeRecorder(state.edges, self._stream, channel.gate_mpa, channel.rate_hz, outputs)
        self._lowpass = LowPass(channel.lowpass_hz, channel.rate_hz) if channel.lowpass_hz else None
        if self._lowpass:
            self._lowpass.state = state.lowpass
        details = config.details_of(channel.name)
        state.excursions = {d.name: state.excursions.get(d.name, Excursion()) for d in details}
        self.watches = [
            OverstressWatch(
                state.excursions[d.name],
                d.name,
                d.overstress_limit_mpa,
                d.stress_factors(config.station),
                channel.rate_hz,
            )
            for d in details
        ]
        needs_baseline = self._remove_drift or self.watches or channel.name in config.peaked_sources
        self._baseline = Baseline(channel.rate_hz) if needs_baseline else None
        if self._baseline:
            self._baseline.state = state.baseline
        if self._remove_drift:
            self.edges.offset_mpa = self._leaps_mpa
        calibrates = any(effect.channel == channel.name for effect in config.effects)
        state.envelope = state.envelope or Envelope() if calibrates else None
        self._is_sound = True
        self._fine = next(reversed(state.fine_shares.values()), None)

    def feed(self, block: SampleBlock, *, is_sound: bool) -> None:
        state, stress, self._is_sound = self._state, block.values, is_sound
        state.absent += block.missing_before
        state.interrupted |= block.interrupted
        if block.has_new_zero and self._baseline:
            if block.interrupted or math.isnan(stress[0]):
                self._baseline.restart()
            else:
                self._baseline.rezero(stress[0])
        if all_within(stress, math.inf):
            self._feed_unbroken(block.time_ns, stress)
            return
        edges = np.flatnonzero(np.diff(np.isnan(stress), prepend=True, append=True))
        previous_end = 0
        for start, end in edges.reshape(-1, 2).tolist():
            state.nulls += start - previous_end
            self._feed_unbroken(block.time_ns + round(start * self._period_ns), stress[start:end])
            previous_end = end
        state.nulls += len(stress) - previous_end

    def is_uneventful(self, time_ns: int, samples: int) -> bool:
        """Whether so many sound samples from this time on can end no gap or hour, and change no alert."""
        state = self._state
        if state.end_ns != time_ns or state.absent or state.nulls or state.interrupted or not state.hour:
            return False
        return (
            samples * self._period_ns <= state.hour.start_ns + HOUR_NS - time_ns
            and samples < PEAK_WAIT_S * self._rate_hz
            and all(excursion.is_over for excursion in state.excursions.values())
        )

    def follow_rest(self, rest: Rest | None) -> int:
        """Hold the hours of a long rest. If it proves frozen, make it a gap and return its samples so far."""
        state, samples = self._state, 0
        if rest and rest.is_frozen and state.end_ns is not None and state.end_ns > rest.since_ns:
            samples = self._counter.withdraw_samples(rest.since_ns, state.end_ns)
            state.end_ns, state.nulls, state.interrupted = rest.since_ns, state.nulls + samples, True
        self._counter.hold_hours(rest.since_ns if rest and not rest.is_frozen else None)
        return samples

    def skip(self, samples: int) -> None:
        """Record `samples` withheld samples as a gap that no rainflow cycle may span."""
        self._state.absent += samples
        self._state.interrupted = True
        if self._baseline:
            self._baseline.restart()

    def count_step(self, range_mpa: float) -> None:
        """Count half a cycle for a step that screening had left out."""
        if self._state.hour:
            self._close_record()
            self._stream.feed(np.array([0.0, range_mpa]))
            self._stream.close_residue()

    def go_on_at(self, time_ns: int, missing: int, baseline_mpa: float | None = None) -> None:
        """End the gap before this time now, which `missing` more samples lengthen, and set the baseline."""
        self._state.absent += missing
        self._end_gap(time_ns, math.nan)
        self._state.end_ns = time_ns
        if self._baseline and baseline_mpa is not None:
            self._baseline.start_at(baseline_mpa)

    @property
    def awaits_a_peak(self) -> bool:
        return any(excursion.samples_to_wait is not None for excursion in self._state.excursions.values())

    def flush_alerts(self) -> None:
        for watch in self.watches:
            self._outputs += watch.flush()

    def end_record(self) -> None:
        """Close the residue as half cycles and restart the filters, so that nothing joins two records."""
        self._close_record()
        if self._baseline:
            self._baseline.restart()

    def _close_record(self) -> None:
        self.edges.end_record()
        self._stream.close_residue()
        if self._fine:
            self._fine.end_record()
        self.flush_alerts()
        if self._lowpass:
            self._lowpass.restart()

    def save_filters(self) -> None:
        self._state.lowpass = self._lowpass.state if self._lowpass else np.empty(0)
        self._state.baseline = self._baseline.state if self._baseline else np.empty(0)

    def _leaps_mpa(self) -> float:
        return self._baseline.leaps if self._baseline else 0.0

    def _feed_unbroken(self, time_ns: int, stress: Floats) -> None:
        state = self._state
        if state.end_ns is not None and abs(time_ns - state.end_ns) > _CORRECTED_CLOCK_NS:
            self._follow_clock_correction(state.end_ns, time_ns)
        if state.absent or state.nulls or state.interrupted:
            self._end_gap(time_ns, stress[0])
        state.may_have_lost = False
        if state.first_ns is None:
            state.first_ns = state.edges.record_start_ns = time_ns
            if state.envelope:
                state.envelope.note_gap(EARLIEST_NS, time_ns)
        slack_ns = round(self._period_ns / 100)  # a sample on the hour stays there if its time was rounded
        while True:
            hour = self._counter.at(time_ns + slack_ns)
            room = max(1, math.ceil((hour.start_ns + HOUR_NS - time_ns - slack_ns) / self._period_ns))
            part = stress if len(stress) <= room else stress[:room]
            hour.samples += len(part)
            if self._counts:
                self._count(hour.start_ns, time_ns, part)
            state.end_ns = time_ns = time_ns + round(len(part) * self._period_ns)
            if part is stress:
                return
            stress = stress[room:]

    def _end_gap(self, time_ns: int, next_mpa: float) -> None:
        state = self._state
        if state.end_ns is not None and (state.absent or state.nulls or state.interrupted):
            self._cross_gap(state.end_ns, max(time_ns, state.end_ns), next_mpa)
        state.absent, state.nulls, state.interrupted = 0, 0, False

    def _follow_clock_correction(self, end_ns: int, time_ns: int) -> None:
        """Follow a clock that has been set right, so that it ages no bridge and holds no hour open."""
        state = self._state
        if time_ns < end_ns - 3 * self._period_ns:
            self.end_record()
            self._counter.end()
            for watch in self.watches:
                watch.skip(time_ns - end_ns)
            state.hour, state.end_ns, state.short_gap = None, time_ns, None
            state.first_ns = min(state.first_ns or time_ns, time_ns)
        elif clock.was_reset(end_ns, time_ns):
            state.first_ns = time_ns - (end_ns - (state.first_ns or 0))

    def _count(self, hour_ns: int, time_ns: int, stress: Floats) -> None:
        if self._lowpass:
            stress = self._lowpass.apply(stress)
        if self._state.envelope:
            self._state.envelope.add(time_ns, stress, self._period_ns, is_sound=self._is_sound)
        if self._baseline:
            without_drift = np.empty(len(stress)) if self._remove_drift else None
            excursions = self._baseline.subtract(stress, without_drift)
            self._counter.note_peaks(excursions)
            for watch in self.watches:
                self._outputs += watch.feed(time_ns, excursions)
            if without_drift is not None:
                stress = without_drift
        self._stream.feed(stress)
        if self._state.edges.bridged:
            self.edges.feed(stress)
        if self._fine:
            self._fine.feed(hour_ns, stress)

    def _cross_gap(self, start_ns: int, end_ns: int, next_mpa: float) -> None:
        """Book the time without good samples as bridged, as quiet or as a gap."""
        state = self._state
        missing_s = (state.absent + state.nulls) / self._rate_hz
        bridged = missing_s <= self._station.max_gap_s and not state.interrupted
        # A gauge that keeps sending nulls is not waiting for a trigger.
        is_failing = state.interrupted or state.nulls / self._rate_hz > self._station.max_gap_s
        is_quiet = not (is_failing or state.may_have_lost) and missing_s <= self._station.max_quiet_s
        is_pause = is_quiet and not bridged
        if is_pause and self._station.recording == "triggered":
            is_pause = self.pause_rule.was_quiet(
                state.triggers, end_ns - round(missing_s * SECOND_NS), end_ns
            )
        level_mpa = self._baseline.level if self._baseline else None
        edge = GapStart(start_ns, end_ns, bridged, is_pause, level_mpa, self._stream.residue)
        if not bridged and math.isnan(next_mpa):
            self.end_record()
        elif not bridged:
            self._close_record()
            if self._baseline:
                gap_s = max(missing_s, (end_ns - start_ns) / SECOND_NS)
                self._baseline.resume(gap_s, next_mpa, may_have_restarted=state.interrupted)
        if not bridged or state.absent or state.nulls > FEWEST_NULLS:  # or it has no hole
            self.edges.note_gap(edge)
        if state.envelope:
            state.envelope.note_break()
        if not (is_pause and self._station.recording == "triggered"):
            self._record_gap(Gap(self._name, start_ns, end_ns, 1, missing_s, bridged))
            if state.envelope and not bridged:
                state.envelope.note_gap(start_ns, end_ns)
        if not (is_pause and self._station.recording != "continuous"):
            for watch in self.watches:
                watch.skip(end_ns - start_ns)
        if end_ns - start_ns > (missing_s * SECOND_NS + 3 * self._period_ns) + _CORRECTED_CLOCK_NS:
            start_ns = end_ns - round(missing_s * SECOND_NS)  # the rest is a clock that was set
        while (bridged or is_pause) and start_ns < end_ns:
            hour = self._counter.at(start_ns)
            quiet_ns = min(end_ns, hour.start_ns + HOUR_NS) - start_ns
            hour.quiet_ns += quiet_ns
            if self._baseline:
                self._counter.note_peaks(np.zeros(1))
            start_ns += quiet_ns
        hour = self._counter.at(end_ns)
        hour.pauses += is_pause
        hour.gaps += not is_pause

    def _record_gap(self, gap: Gap) -> None:
        earlier = self._state.short_gap
        if gap.bridged and earlier and gap.start_ns - earlier.start_ns < _SHARED_GAP_NS:
            missing_s = earlier.missing_s + gap.missing_s
            gap = replace(earlier, end_ns=gap.end_ns, gaps=earlier.gaps + 1, missing_s=missing_s)
            if self._outputs and self._outputs[-1] is earlier:
                self._outputs.pop()
        self._state.short_gap = gap if gap.bridged else None
        self._outputs.append(gap)
