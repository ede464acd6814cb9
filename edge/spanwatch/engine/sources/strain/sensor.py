"""One channel's stages in a row: order, screen, convert, compensate, filter and count."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Self

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import SECOND_NS
from spanwatch.config import Config
from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.cycles.hours import HourlyCounter, StageOutput
from spanwatch.engine.cycles.records import Trace
from spanwatch.engine.sources.faults import Cause, note_cause
from spanwatch.engine.sources.source import MAINTENANCE_OVER, Sensor
from spanwatch.engine.sources.strain.compensation import Compensator
from spanwatch.engine.sources.strain.counting import CountingStage
from spanwatch.engine.sources.strain.overstress import NOTHING_LEFT_OUT
from spanwatch.engine.sources.strain.screening import Screen, Screened
from spanwatch.engine.sources.strain.state import ChannelState
from spanwatch.engine.sources.strain.tracing import STEP, TraceRecorder
from spanwatch.engine.stream.frames import Frame, SampleBlock, Step
from spanwatch.engine.stream.holes import Hole
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.ordering import Sequencer
from spanwatch.engine.stream.position import TRUSTED_LEAD_NS
from spanwatch.engine.stream.runs import Run
from spanwatch.engine.stream.sample_rate import SampleRateCheck
from spanwatch.methods.fatigue.histogram import Histogram

_CLOCK_RECOVERY_NS = 600 * SECOND_NS
_MOST_STRETCHES = 200_000  # between holes, in all channels of one message
_CONTINUOUS_SILENCE_S = 300.0

CLOCK_RECOVERED = AlertWording(
    "clock_recovered", SENSOR_FAULT, None, "The times of {subject} follow on from one another again."
)


class SampleSensor(Sensor):
    """A channel as a sensor: it takes each block of samples down through all stages."""

    def __init__(self, state: ChannelState, config: Config) -> None:
        self.name, self.state, self._config = state.settings.name, state, config
        self.outputs: list[StageOutput] = []
        self.compensates: list[Self] = []
        """The gauges that have it as their thermometer."""

    def _build_stages(self, bins: Histogram, traced_mpa: Iterable[float]) -> None:
        """Set up the stages with the settings in its state."""
        state, config, settings = self.state, self._config, self.state.settings
        self.rate_hz = settings.rate_hz
        self.sequencer = Sequencer(state.position, settings.rate_hz, config)
        self.rate_check = SampleRateCheck(state.backlog, settings, config.station)
        limits_mpa = (
            detail.overstress_limit_mpa / max(detail.stress_factors(config.station).factors)
            for detail in config.details_of(self.name)
        )
        self._screen = Screen(
            state.screening, settings, config.station.zone, min(limits_mpa, default=math.inf)
        )
        self._screen.most_stretches = self._most_stretches = _MOST_STRETCHES / len(config.channels)
        self.recorder = TraceRecorder(state.tracing, settings, traced_mpa, self._keep_trace)
        self.counter = HourlyCounter(state.counting, bins, settings.gate_mpa, settings.rate_hz, self.outputs)
        self._counting = CountingStage(state.counting, self.counter, settings, config, self.outputs)
        self._is_traced = bool(config.station.trace_quota_mb) and not settings.is_temperature
        self._factor = settings.factor
        self._compensator = None
        if settings.temperature_mpa_per_degc is not None:
            rates_hz = {channel.name: channel.rate_hz for channel in config.channels}
            thermometer_hz = rates_hz.get(settings.temperature_channel or "", settings.rate_hz)
            self._compensator = Compensator(
                state.temperatures, settings.temperature_mpa_per_degc, settings.rate_hz, thermometer_hz
            )

    def consult(self, neighbours: Iterable[Self]) -> None:
        """Let screening ask these gauges what they saw."""
        if review := self._screen.review:
            review.consult([one._screen.review for one in neighbours if one._screen.review])

    @property
    def held(self) -> list[SampleBlock]:
        state = self.state
        return [
            *state.position.held,
            *state.position.strays,
            *state.screening.all_held,
            *state.temperatures.held,
        ]

    @property
    def has_begun(self) -> bool:
        return self.state.position.next_ns is not None

    @property
    def is_in_the_future(self) -> bool:
        return self.state.position.is_in_the_future

    @property
    def holds_data(self) -> bool:
        return bool(self.held)

    @property
    def latest_ns(self) -> int:
        return self.state.position.last_start_ns

    @property
    def silence_limit_s(self) -> float:
        station = self._config.station
        usual_s = _CONTINUOUS_SILENCE_S if station.recording == "continuous" else station.max_quiet_s
        if station.recording == "triggered" and self.last_data_ns is not None:
            usual_s = self._counting.pause_rule.patience_s(self.state.counting.triggers, self.last_data_ns)
        return max(station.silent_after_s or usual_s, 3 / self.rate_hz)

    @property
    def is_repeating(self) -> bool:
        return bool(self.state.position.behind)

    @property
    def maintenance(self) -> Maintenance | None:
        return self.state.maintenance

    def feed(self, frame: Frame, is_indexed: bool) -> None:
        """Pass its samples of a frame through all stages. If `is_indexed`, the frame's index is its own."""
        boot = frame.boot if is_indexed else None
        block = SampleBlock(
            frame.time_ns, frame.channels[self.name], boot, frame.index, frame.missing_before or 0
        )
        if frame.is_late:
            self.sequencer.add_late(SampleBlock(frame.time_ns, block.values))
            self._take([])
            return
        if ((review := self.state.screening.review).waiting or review.held) and self._screen.review:
            self.blocks_with_data += self._screen.review.note_frame(frame.time_ns)
        if frame.is_untimed:
            self.sequencer.place_by_arrival(block)
        if frame.missing_before is None or "rate" in self.state.faults:  # a log's reader checks its rate
            self._check_rate(block, frame)
        self.blocks_received += 1
        self.changed = True
        if frame.is_untimed or frame.missing_before is not None:
            self._screen.most_stretches = math.inf  # nobody waits for a replay
            # A log has better times for its digests, and a reading without a time has none.
            self._take(self.sequencer.advance(block))
        else:
            self._screen.most_stretches = self._most_stretches
            self._take(self._digested(self.sequencer.add(block, frame.received_ns)))

    def feed_if_uneventful(self, run: Run) -> bool:
        """Count its samples of a run as one block, unless an alert or an hour could come of them.

        Returns whether it has. The result is that of `feed` for each frame, at a fraction of the calls.
        """
        state = self.state
        if state.faults or state.maintenance or self._compensator or self.compensates:
            return False
        parts, time_ns = run.samples_of(self.name), run.times_ns[0]
        if not self.sequencer.comes_next(run, lengths := list(map(len, parts))):
            return False
        values = np.concatenate(parts)
        if not (self._counting.is_uneventful(time_ns, len(values)) and self._screen.is_uneventful(values)):
            return False
        if not self.rate_check.add_within_window(run, lengths, parts[-1]):
            for frame, part in zip(run.frames, parts, strict=True):
                self._check_rate(SampleBlock(frame.time_ns, part, run.boot, frame.index), frame)
        self.sequencer.add_run(run, parts)
        self.blocks_received += len(parts)
        self.changed = True
        state.digests.add_block(state.settings, time_ns, values)
        self._convert(self._screen.feed(SampleBlock(time_ns, values)))
        return True

    def feed_dated(self, block: SampleBlock) -> None:
        """Pass on a block that was taken for a late one, and has now been dated by its arrival."""
        self.changed = True
        self._take(self._digested(self.sequencer.add_dated(block)))

    def accept_clock_step(self) -> None:
        """Take its run of blocks behind the position for new samples."""
        self.sequencer.accept_step()
        self._take([])

    def report_gap_edges(self) -> None:
        """Put out the stress that has followed its latest gaps so far."""
        self._counting.edges.report()

    def note_possible_loss(self) -> None:
        self.state.counting.may_have_lost = self.changed = True

    def note_unread_message(self, *, is_junk: bool) -> None:
        """Note that a message which may have held its samples could not be read."""
        self.sequencer.note_loss(is_junk=is_junk)
        self.changed = True

    def discard_held(self) -> None:
        state = self.state
        if held := self.held:
            state.rejected += sum(len(block.values) for block in held)
            state.position.held, state.position.strays, state.temperatures.held = [], [], []
            state.screening.discard_held()
            state.position.is_broken = self.changed = True

    def count_duplicates(self, samples: int) -> None:
        """Count repeats that a reader has left out itself."""
        self.state.position.duplicates += samples
        self.changed = True

    def stop_waiting(self, idle_s: float) -> None:
        self._release_frames(TRUSTED_LEAD_NS)
        if self._config.station.recording != "continuous":  # the record is over
            self._release_screened()
        self._convert(self._screen.stop_waiting())
        self._flush_alerts()

    def release_on_silence(self) -> None:
        """Count what it holds back. If it is a thermometer, its gauges go on without it."""
        self._release_screened()
        self.conclude_step()
        self._flush_alerts()
        for gauge in self.compensates:
            gauge._release_uncompensated(overdue=True)

    def conclude_step(self) -> None:
        """Take a step that has lasted so far for the worse, since no data follows. Nothing may be held."""
        if self._screen.review and (step := self._screen.review.conclude()):
            self.changed = True
            self._release_uncompensated()
            self._trace_step(step)
            self._flush_alerts()
            self._count_step(step)
            self._counting.end_record()

    def flush_traces(self) -> None:
        """Put out the requested traces with the samples that they have so far."""
        self.recorder.search_to_the_end()
        self.recorder.flush()

    def _release_frames(self, lead_ns: int) -> None:
        position = self.state.position
        if waiting := len(position.held) + len(position.strays):
            self._take(self._digested(self.sequencer.release(lead_ns)))
            self.changed |= waiting != len(position.held) + len(position.strays)

    def _release_screened(self) -> None:
        self._convert(self._screen.release())
        self.recorder.search_to_the_end()

    def _release_uncompensated(self, *, overdue: bool = False) -> None:
        if self._compensator:
            self._count(self._compensator.release(overdue=overdue))

    def _flush_alerts(self) -> None:
        """Raise an overstress that waits for its peak, and hand over its trace so far."""
        earlier = len(self.outputs)
        self._counting.flush_alerts()
        self._review_overstresses(earlier)
        self.recorder.flush()

    def report_fault(self, cause: Cause, finding: Finding) -> None:
        self.outputs.append(note_cause(self.state.faults, cause, finding))

    def end_maintenance(self, station_ns: int) -> None:
        maintenance = self.state.maintenance
        self.state.maintenance = maintenance and maintenance.ended(station_ns)
        self._resume(station_ns, is_past_it=self.state.maintenance is None)

    def count_all_held(self, lead_ns: int = TRUSTED_LEAD_NS) -> None:
        self._release_frames(lead_ns)
        self.changed |= self.sequencer.discard_pre_leap()
        self._put_out_records()
        self.changed |= self.state.digests.close()
        self._release_screened()
        self._release_uncompensated()
        self._flush_alerts()

    def forget_times(self) -> None:
        self.count_all_held()
        position = self.state.position
        position.mistimed += sum(len(block.values) for block in position.held)
        position.held.clear()
        position.forget_times()
        self.changed = True

    def begin_maintenance(self, station_ns: int, length_ns: int) -> None:
        self.count_all_held()
        self.conclude_step()
        state, position = self.state, self.state.position
        state.maintenance = Maintenance.begin(
            station_ns, length_ns, position.next_ns, position.station_ns, state.maintenance
        )

    def _check_rate(self, block: SampleBlock, frame: Frame) -> None:
        finding = self.rate_check.add(block, is_untimed=frame.is_untimed, is_from_logger=frame.is_from_logger)
        if finding and bool(finding.severity) != ("rate" in self.state.faults):
            self.report_fault("rate", finding)

    def _digested(self, blocks: list[SampleBlock]) -> list[SampleBlock]:
        for block in blocks:
            self.state.digests.add_block(self.state.settings, block.time_ns, block.values)
        return blocks

    def _put_out_records(self) -> None:
        """Put out the ordering stage's records, with each hole's generation."""
        state, records, self.sequencer.records = self.state, self.sequencer.records, []
        for record in records:
            if not isinstance(record, Hole):
                self.outputs.append(record)
                continue
            for hole in replace(record, generation=state.generation).cut_by(state.maintenance):
                # Nobody knows from when in a hole a new gauge, or a new scale, applies.
                is_refitted = state.fitted_ns is not None and hole.start_ns < state.fitted_ns + SECOND_NS
                self.outputs.append(replace(hole, generation=None) if is_refitted else hole)

    def _take(self, blocks: list[SampleBlock]) -> None:
        if self.sequencer.records:
            self._put_out_records()
        if self.sequencer.clock_fault or "clock" in self.state.faults:
            self._report_clock_fault()
        for block in blocks:
            if self.state.maintenance:
                self._withhold(block, self.state.maintenance)
            else:
                self._convert(self._screen.feed(block))

    def _report_clock_fault(self) -> None:
        state, clock_fault, self.sequencer.clock_fault = self.state, self.sequencer.clock_fault, None
        time_ns = state.position.next_ns or state.position.station_ns or 0
        if clock_fault:
            state.clock_doubted_ns = time_ns
            if "clock" not in state.faults:
                self.report_fault("clock", clock_fault(time_ns, self.name))
        elif abs(time_ns - state.clock_doubted_ns) >= _CLOCK_RECOVERY_NS:
            self.report_fault("clock", CLOCK_RECOVERED.at(time_ns, self.name))

    def _withhold(self, block: SampleBlock, maintenance: Maintenance) -> None:
        """Leave a gap for the block's samples that lie in the maintenance, and pass on the others."""
        period_ns, samples = SECOND_NS / self.rate_hz, len(block.values)
        start, end = (
            min(max(math.ceil((time_ns - block.time_ns) / period_ns), 0), samples)
            for time_ns in (maintenance.from_ns, maintenance.until_ns)
        )
        if start:
            self._convert(self._screen.feed(block.part(0, start, period_ns)))
        if start < samples:
            self._convert(self._screen.release())
            self._counting.skip(end - start + (block.missing_before if end and not start else 0))
        if end < samples:
            self.state.maintenance = None
            self._resume(maintenance.until_ns, is_past_it=True)
            self._convert(self._screen.feed(block.part(end, None, period_ns)))

    def _resume(self, time_ns: int, *, is_past_it: bool) -> None:
        if is_past_it:  # the gauge may have a new zero
            self._screen.forget_level()
            self.recorder.end_record()
            self._counting.skip(0)
        self.outputs.append(MAINTENANCE_OVER.at(time_ns, self.name, sensor=self.name, data="samples"))

    def _convert(self, passed: list[Screened]) -> None:
        for block, raw, rejected in passed:
            self.changed = True
            self.state.rejected += rejected
            sound, block.values = block.values, block.values * self._factor
            if block.left_out is not None:
                block.left_out = block.left_out * self._factor
            if block.step:
                self._trace_step(block.step)
            self.blocks_with_data += sound is raw or not np.isnan(sound).all()
            for gauge in self.compensates:
                gauge._add_readings(block)
            self._count(self._compensator.add_stress(block) if self._compensator else [block])
            if self._is_traced:  # last, so that it knows which of a long block's samples are wanted
                self.recorder.add(block, raw, None if sound is raw else sound)

    def _add_readings(self, block: SampleBlock) -> None:
        if self._compensator:
            self.changed = True
            self._count(self._compensator.add_readings(block))

    def _count(self, blocks: list[SampleBlock]) -> None:
        for block in blocks:
            self.changed = True
            if block.fault:
                self._note_signal_fault(block.fault)
            if block.step:
                self._count_step(block.step)
            if block.left_out is not None:
                block = self._count_until_left_out(block, block.left_out)
            self._count_block(block)

    def _count_step(self, step: Step) -> None:
        if step.uncounted_mpa:
            earlier = len(self.outputs)
            self._counting.count_step(step.uncounted_mpa)
            self._review_overstresses(earlier)
        if step.finding:
            self.outputs.append(step.finding)

    def _count_block(self, block: SampleBlock) -> None:
        earlier = len(self.outputs)
        if block.rest or self.state.counting.held_from_ns is not None:
            self.state.rejected += self._counting.follow_rest(block.rest)
        faults = self.state.faults  # only more pairs can clear a fault of the calibration
        self._counting.feed(block, is_sound=not faults or faults.keys() == {"calibration"})
        if len(self.outputs) > earlier:
            self._review_overstresses(earlier)

    def _count_until_left_out(self, block: SampleBlock, left_out_mpa: Floats) -> SampleBlock:
        """Report each detail's first possible overstress of a fault. Returns what is left to count."""
        state, period_ns, counted = self.state, SECOND_NS / self.rate_hz, 0
        watches = (watch for watch in self._counting.watches if watch.detail not in state.uncleared)
        found = (watch.first_left_out(block.time_ns, left_out_mpa, self.name) for watch in watches)
        for at, finding in sorted(filter(None, found), key=lambda pair: pair[0]):
            if at > counted:
                self._count_block(block.part(counted, at, period_ns))
                counted = at
            detail = finding.subject
            if detail not in state.uncleared and state.counting.excursions[detail].is_over:
                self.outputs.append(finding)
                self._request_trace(finding)
            state.uncleared.setdefault(detail, NOTHING_LEFT_OUT.at(finding.time_ns, detail))
        return block.part(counted, None, period_ns)

    def _note_signal_fault(self, finding: Finding) -> None:
        self.report_fault("signal", finding)
        if finding.severity:
            self._request_trace(finding)
        else:
            state = self.state
            over = [
                calm for detail, calm in state.uncleared.items() if state.counting.excursions[detail].is_over
            ]
            self.outputs += [replace(calm, time_ns=finding.time_ns) for calm in over]
            state.uncleared.clear()

    def _review_overstresses(self, earlier: int) -> None:
        """Request a trace of each new overstress, and hold back each clearing while the gauge fails.

        The first `earlier` outputs have been reviewed already.
        """
        fresh, self.outputs[earlier:] = self.outputs[earlier:], []
        for output in fresh:
            if not isinstance(output, Finding):
                self.outputs.append(output)
            elif output.severity:
                self.outputs.append(
                    replace(output, is_new=bool(self.state.uncleared.pop(output.subject, None)))
                )
                self._request_trace(output)
            elif "signal" in self.state.faults:
                self.state.uncleared[output.subject] = output
            else:
                self.outputs.append(output)

    def _request_trace(self, finding: Finding) -> None:
        if self._is_traced:
            self.recorder.request(finding.kind, finding.time_ns)

    def _trace_step(self, step: Step) -> None:
        if self._is_traced and step.finding:
            self.recorder.confirm_step(step.finding.kind, step.time_ns)
        elif self._is_traced and not step.is_over:
            self.recorder.request(STEP, step.time_ns)

    def _keep_trace(self, trace: Trace) -> None:
        self.outputs.append(trace)
