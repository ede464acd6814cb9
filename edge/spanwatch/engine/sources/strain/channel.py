"""One channel's stages in a row: order, screen, convert, compensate, and on to filtering and counting."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
from pydantic import TypeAdapter

from spanwatch.base.times import SECOND_NS
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine.alerts import Finding
from spanwatch.engine.changes import Checkpoint, Generation, Repair, Trace
from spanwatch.engine.cycles.hours import HourlyCounter, StageOutput
from spanwatch.engine.faults import Cause, Faults, note_cause
from spanwatch.engine.sources.strain.compensation import Compensator, Temperatures
from spanwatch.engine.sources.strain.counting import Counting, CountingStage
from spanwatch.engine.sources.strain.neighbours import Reference
from spanwatch.engine.sources.strain.screening import Screen, Screened, Screening
from spanwatch.engine.sources.strain.tracing import TraceRecorder, Tracing
from spanwatch.engine.stream.digests import SampleDigests
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.ordering import Sequencer
from spanwatch.engine.stream.position import TRUSTED_LEAD_NS, Position
from spanwatch.engine.stream.sample_rate import Backlog, SampleRateCheck
from spanwatch.methods.fatigue.histogram import Histogram

_NOT_OF_THE_SIGNAL = {"name", "column", "screen", "valid_range", "jump_mpa", "stuck_s", "neighbours"}
_CLOCK_RECOVERY_NS = 600 * SECOND_NS
_MOST_STRETCHES = 200_000  # between holes, in all channels of one message


@dataclass(slots=True)
class ChannelState:
    """Stored as JSON. A field may be added with a default, and never renamed or removed."""

    settings: ChannelConfig
    generation: int = 1
    fitted_ns: int | None = None
    """Since when the gauge and its scale have been the same, if they ever changed."""
    settings_changed_ns: int | None = None
    scale_is_in_question: bool = False
    """It has changed, and nobody has said whether that applies to the past."""
    rejected: int = 0
    maintenance: Maintenance | None = None
    faults: Faults = field(default_factory=dict)
    clock_doubted_ns: int = 0
    uncleared: dict[str, Finding] = field(default_factory=dict)
    """The clearing of each overstress that has calmed down while the gauge was failing."""
    references: dict[str, Reference] = field(default_factory=dict)
    repairs: dict[str, Repair] = field(default_factory=dict)
    position: Position = field(default_factory=Position)
    backlog: Backlog = field(default_factory=Backlog)
    screening: Screening = field(default_factory=Screening)
    tracing: Tracing = field(default_factory=Tracing)
    temperatures: Temperatures = field(default_factory=Temperatures)
    counting: Counting = field(default_factory=Counting)
    digests: SampleDigests = field(default_factory=SampleDigests)


CHANNEL_STATE = TypeAdapter(ChannelState)


class Channel:
    """Runs with the settings in its state, which may be older than the configuration."""

    unit = "MPa"

    def __init__(
        self, state: ChannelState, bins: Histogram, config: Config, traced_mpa: Iterable[float] = ()
    ) -> None:
        settings = state.settings
        self.name = settings.name
        self.rate_hz = settings.rate_hz
        self.state = state
        self.news: list[StageOutput] = []
        self.compensates: list[Channel] = []
        self.blocks_received = 0
        self.blocks_with_data = 0
        self.changed = False
        self.sequencer = Sequencer(state.position, settings.rate_hz, config)
        self._pace = SampleRateCheck(state.backlog, settings, config.station)
        self._screen = Screen(state.screening, settings)
        self._screen.most_stretches = self._most_stretches = _MOST_STRETCHES / len(config.channels)
        self.recorder = TraceRecorder(state.tracing, settings, traced_mpa, self._keep_trace)
        self.hours = HourlyCounter(state.counting, bins, settings.gate_mpa, settings.rate_hz, self.news)
        self.gauge = CountingStage(state.counting, self.hours, settings, config, self.news)
        self._is_traced = bool(config.station.trace_quota_mb) and not settings.is_temperature
        self._factor = settings.factor
        self._compensator = None
        if settings.temperature_mpa_per_degc is not None:
            rates_hz = {channel.name: channel.rate_hz for channel in config.channels}
            thermometer_hz = rates_hz.get(settings.temperature_channel or "", settings.rate_hz)
            self._compensator = Compensator(
                state.temperatures, settings.temperature_mpa_per_degc, settings.rate_hz, thermometer_hz
            )

    @property
    def held(self) -> list[SampleBlock]:
        state = self.state
        return [*state.position.held, *state.position.strays, *state.screening.held, *state.temperatures.held]

    @property
    def has_begun(self) -> bool:
        return self.state.position.next_ns is not None

    @property
    def is_in_the_future(self) -> bool:
        return self.state.position.is_in_the_future

    def feed(self, block: SampleBlock, received_ns: int | None, *, in_order: bool) -> None:
        self.blocks_received += 1
        self.changed = True
        # A log's blocks are its reader's choice, and nobody waits for a replay.
        self._screen.most_stretches = math.inf if in_order else self._most_stretches
        if in_order:  # a log has better times for its digests, and a reading without a time has none
            self._take(self.sequencer.advance(block))
        else:
            self._take(self._digested(self.sequencer.add(block, received_ns)))

    def note_unread_message(self, *, is_junk: bool) -> None:
        """A message that may have held its samples could not be read."""
        self.sequencer.note_loss(is_junk=is_junk)
        self.changed = True

    def discard_held(self) -> None:
        """Leave out the samples that have yet to be counted. They become a gap."""
        state = self.state
        if held := self.held:
            state.rejected += sum(len(block.values) for block in held)
            state.position.held, state.position.strays, state.temperatures.held = [], [], []
            state.screening.held = []
            state.position.is_broken = self.changed = True

    def mind_the_rate(self, block: SampleBlock, *, is_untimed: bool) -> None:
        finding = self._pace.add(block, is_untimed=is_untimed)
        if finding and bool(finding.severity) != ("rate" in self.state.faults):
            self.report_fault("rate", finding)

    def count_duplicates(self, samples: int) -> None:
        """For a source that leaves out its own repeats."""
        self.state.position.duplicates += samples
        self.changed = True

    def stop_waiting_for_frames(self, lead_ns: int = TRUSTED_LEAD_NS) -> None:
        position = self.state.position
        if waiting := len(position.held) + len(position.strays):
            self._take(self._digested(self.sequencer.release(lead_ns)))
            self.changed |= waiting != len(position.held) + len(position.strays)

    def stop_waiting_for_verdicts(self) -> None:
        self._convert(self._screen.release())
        self.recorder.search_to_the_end()

    def stop_waiting_for_temperature(self, *, overdue: bool = False) -> None:
        if self._compensator:
            self._count(self._compensator.release(overdue=overdue))

    def flush_alerts(self) -> None:
        """Raise an overstress that waits for its peak, and hand over its trace so far."""
        known = len(self.news)
        self.gauge.flush_alerts()
        self._review_overstresses(known)
        self.recorder.flush()

    def report_fault(self, cause: Cause, finding: Finding) -> None:
        self.news.append(note_cause(self.state.faults, cause, finding))

    def end_maintenance(self, station_ns: int) -> None:
        """Its alert ends now, though queued frames from it may still come."""
        maintenance = self.state.maintenance
        self.state.maintenance = maintenance and maintenance.ended(station_ns)
        self._resume(station_ns, is_past_it=self.state.maintenance is None)

    def count_all_held(self, lead_ns: int = TRUSTED_LEAD_NS) -> None:
        self.stop_waiting_for_frames(lead_ns)
        self.changed |= self.sequencer.drop_strays()
        self.changed |= self.state.digests.close()
        self.stop_waiting_for_verdicts()
        self.stop_waiting_for_temperature()
        self.flush_alerts()

    def forget_times(self) -> None:
        self.count_all_held()
        position = self.state.position
        position.mistimed += sum(len(block.values) for block in position.held)
        position.held.clear()
        position.forget_times()
        self.changed = True

    def begin_maintenance(self, station_ns: int, length_ns: int) -> None:
        self.count_all_held()
        state, at = self.state, self.state.position
        state.maintenance = Maintenance.begin(
            station_ns, length_ns, at.next_ns, at.station_ns, state.maintenance
        )

    def forget_references(self) -> None:
        self.state.fitted_ns, self.state.references = self.state.counting.end_ns, {}

    def end_generation(self) -> None:
        """Count all that is held, close the residue, and hand over the open hour."""
        self.count_all_held()
        self.recorder.end_record()
        self.gauge.end_record()
        self.hours.end()

    def successor(self, settings: ChannelConfig, config: Config) -> "Channel":
        """The next generation, which goes on from the same place in the stream."""
        self.gauge.save_filters()
        state, bins = self.state, self.hours.save()
        if settings_differ(settings, state.settings) and state.counting.end_ns is not None:
            state.settings_changed_ns = state.counting.end_ns
            if abs(settings.factor) != abs(state.settings.factor):
                state.scale_is_in_question = True
                self.forget_references()
        state.settings, state.generation = settings, state.generation + 1
        state.screening = replace(state.screening, detector=np.empty(0))  # only its alert goes on
        state.tracing = Tracing()
        state.temperatures = Temperatures(uncompensated=state.temperatures.uncompensated)
        successor = Channel(state, bins, config, self.recorder.largest_mpa)
        successor.blocks_received, successor.blocks_with_data = self.blocks_received, self.blocks_with_data
        successor.changed = True
        return successor

    def generation(self, reason: str) -> Generation:
        state = self.state
        kind, unit = ("thermometer", "degC") if state.settings.is_temperature else ("gauge", "MPa")
        settings = json.dumps(state.settings.model_dump(exclude=_NOT_OF_THE_SIGNAL, exclude_none=True))
        return Generation(self.name, state.generation, kind, unit, settings, reason, state.counting.end_ns)

    def checkpoint(self, *, new_hour: bool) -> Checkpoint:
        self.gauge.save_filters()
        self.recorder.save(alert_is_near=self.gauge.awaits_a_peak)
        self.changed = False
        digests = self.state.digests.take_closed()
        checkpoint = self.hours.checkpoint(
            self.name, lambda: CHANNEL_STATE.dump_json(self.state), new_hour=new_hour
        )
        return replace(checkpoint, digests=digests)

    def _digested(self, blocks: list[SampleBlock]) -> list[SampleBlock]:
        for block in blocks:
            self.state.digests.add_block(self.state.settings, block.time_ns, block.values)
        return blocks

    def _take(self, blocks: list[SampleBlock]) -> None:
        if self.sequencer.complaint or "clock" in self.state.faults:
            self._mind_the_clock()
        for block in blocks:
            if self.state.maintenance:
                self._withhold(block, self.state.maintenance)
            else:
                self._convert(self._screen.feed(block))

    def _mind_the_clock(self) -> None:
        state, complaint, self.sequencer.complaint = self.state, self.sequencer.complaint, None
        time_ns = state.position.next_ns or state.position.station_ns or 0
        if complaint:
            state.clock_doubted_ns = time_ns
            if "clock" not in state.faults:
                text = f"{self.name} {complaint} Check the sensor's clock, and the station's."
                self.report_fault("clock", Finding("sensor_fault", self.name, "warning", time_ns, text))
        elif abs(time_ns - state.clock_doubted_ns) >= _CLOCK_RECOVERY_NS:
            text = f"The times of {self.name} follow on from one another again."
            self.report_fault("clock", Finding("sensor_fault", self.name, None, time_ns, text))

    def _withhold(self, block: SampleBlock, maintenance: Maintenance) -> None:
        """What a gauge reads while people work on it is not stress. It leaves a gap."""
        period_ns, samples = SECOND_NS / self.rate_hz, len(block.values)
        start, end = (
            min(max(math.ceil((time_ns - block.time_ns) / period_ns), 0), samples)
            for time_ns in (maintenance.from_ns, maintenance.until_ns)
        )
        if start:
            self._convert(self._screen.feed(block.part(0, start, period_ns)))
        if start < samples:
            self._convert(self._screen.release())
            self.gauge.skip(end - start + (block.missing_before if end and not start else 0))
        if end < samples:
            self.state.maintenance = None
            self._resume(maintenance.until_ns, is_past_it=True)
            self._convert(self._screen.feed(block.part(end, None, period_ns)))

    def _resume(self, time_ns: int, *, is_past_it: bool) -> None:
        if is_past_it:  # the gauge may have a new zero
            self._screen.forget_level()
            self.recorder.end_record()
            self.gauge.skip(0)
        text = f"The maintenance of {self.name} is over, and its samples count again."
        self.news.append(Finding("maintenance", self.name, None, time_ns, text))

    def _convert(self, passed: list[Screened]) -> None:
        for block, raw, rejected in passed:
            self.changed = True
            self.state.rejected += rejected
            sound, block.values = block.values, block.values * self._factor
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
            known = len(self.news)
            self.gauge.feed(block, is_sound=not self.state.faults)
            if len(self.news) > known:
                self._review_overstresses(known)

    def _note_signal_fault(self, finding: Finding) -> None:
        self.report_fault("signal", finding)
        if finding.severity:
            self._want_trace(finding)
        else:
            self.news += [replace(calm, time_ns=finding.time_ns) for calm in self.state.uncleared.values()]
            self.state.uncleared.clear()

    def _review_overstresses(self, known: int) -> None:
        """A failing gauge clears none. A further one is still raised meanwhile."""
        fresh, self.news[known:] = self.news[known:], []
        for news in fresh:
            if not isinstance(news, Finding):
                self.news.append(news)
            elif news.severity:
                self.news.append(replace(news, is_new=bool(self.state.uncleared.pop(news.subject, None))))
                self._want_trace(news)
            elif "signal" in self.state.faults:
                self.state.uncleared[news.subject] = news
            else:
                self.news.append(news)

    def _want_trace(self, finding: Finding) -> None:
        if self._is_traced:
            self.recorder.want(finding.kind, finding.time_ns)

    def _keep_trace(self, trace: Trace) -> None:
        self.news.append(trace)


def restore(checkpoint: Checkpoint, settings: ChannelConfig) -> ChannelState:
    """Settings that change no cycle take effect at once. The others wait for the next generation."""
    state = checkpoint.parsed(CHANNEL_STATE)
    if not settings_differ(settings, state.settings):
        state.settings = settings
    return state


def settings_differ(one: ChannelConfig, other: ChannelConfig) -> bool:
    """Whether the same sound samples would give other cycles."""
    return one.model_dump(exclude=_NOT_OF_THE_SIGNAL) != other.model_dump(exclude=_NOT_OF_THE_SIGNAL)
