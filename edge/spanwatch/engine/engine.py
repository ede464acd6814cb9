"""The engine that live data, replay and the demo all run."""

import copy

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import DAY_NS, HOUR_NS
from spanwatch.config import ChannelConfig, Config
from spanwatch.engine.alerts import Alerts, Event, Finding
from spanwatch.engine.changes import (
    Changes,
    Checkpoint,
    Gap,
    Hour,
    LimitStateResult,
    Period,
    PeriodTotals,
    Saved,
    SavedSource,
    Trace,
)
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.engine.monitors.fatigue.assessor import Assessor
from spanwatch.engine.sources.strain import neighbours
from spanwatch.engine.sources.strain.channel import Channel, ChannelState, restore, settings_differ
from spanwatch.engine.sources.trucks.calibration.pairing import Pairing
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.episodes import overstresses
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.engine.stream.frames import Frame, SampleBlock
from spanwatch.engine.watched import clear_orphaned_alerts
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

_CREDIBLE_LEAD_NS = 730 * DAY_NS
_PROBATION_NS = 7 * DAY_NS  # long enough for its neighbours to tell

Sensor = Channel | WimSensor
"""What sends data, and may fail."""
Source = Channel | LoadEffect
"""What has cycles, from which details are rated."""


class Engine:
    """Is fed frames and vehicles, and gathers the changes that are to be stored."""

    def __init__(self, config: Config, saved: Saved | None = None) -> None:
        saved = saved or Saved()
        self.config = config
        self.alerts = Alerts(saved.open_alerts, saved.acknowledged, saved.last_seq)
        self._changes = Changes()
        self.channels = {settings.name: self._open_channel(settings, saved) for settings in config.channels}
        self.effects = {
            name: LoadEffect(name, settings, config, _checkpoint(name, saved, is_effect=True))
            for settings in config.effects
            for name in filter(None, (settings.name, settings.stand_in))
        }
        driven = (self.effects[settings.name] for settings in config.effects)
        self.scale = WimSensor(config, [effect for effect in driven if not effect.loading.is_blind], saved)
        self.pairing = Pairing(config, self.scale, self.effects, self.channels)
        self.assessor = Assessor(config, self.effects, saved.sources)
        self.inspections = Inspections(config, saved.visits)
        self.solved = {one.name: one for one in saved.solved}
        """The latest result of each limit state."""
        self.unconfigured = sorted(saved.sources.keys() - self.sources.keys())
        """Stored sources that the configuration no longer names. They are kept as they are."""
        new = [source for name, source in self.sources.items() if name not in saved.sources]
        self._changes.generations += [source.generation("first configured") for source in new]
        self._link_thermometers()
        for settings in config.channels:
            if settings_differ(settings, self.channels[settings.name].state.settings):
                self._renew_channel(settings, "settings changed")
        for name, effect in self.effects.items():
            if effect.state.settings != effect.loading.settings:
                self.renew(name, "settings changed")
        clear_orphaned_alerts(self)
        calibrations = self.pairing.state.calibrations
        stale = [name for name, one in calibrations.items() if one.basis != self.pairing.basis(name)]
        if stale or self.pairing.has_lost_a_gauge:
            self.recalibrate(stale, "Its settings have changed.")

    @property
    def sources(self) -> dict[str, Source]:
        return {**self.channels, **self.effects}

    @property
    def sensors(self) -> dict[str, Sensor]:
        """With the scale, if the station is meant to have one or has heard from one."""
        has_scale = self.config.weighs or self.scale.state.totals or self.scale.holds_vehicles
        return {**self.channels, **({self.scale.name: self.scale} if has_scale else {})}

    def feed(self, frame: Frame) -> None:
        """Take a frame. Channels that the configuration does not name are passed over."""
        channels = [self.channels[name] for name in frame.channels if name in self.channels]
        if not channels:
            name = next(iter(frame.channels), "")[:100]
            raise InputError(f"channels: none is named {name!r} here. {suggestion(name, self.channels)}")
        has_news = False
        # The index numbers the samples of the fastest channels. Slower ones go by the time.
        indexed_hz = frame.boot is not None and max(channel.rate_hz for channel in channels)
        for channel in channels:
            if len(values := frame.channels[channel.name]):
                boot = frame.boot if channel.rate_hz == indexed_hz else None
                block = SampleBlock(frame.time_ns, values, boot, frame.index, frame.missing_before or 0)
                if frame.is_untimed:
                    channel.sequencer.place_by_arrival(block)
                if frame.is_from_logger or "rate" in channel.state.faults:
                    channel.mind_the_rate(block, is_untimed=frame.is_untimed)
                in_order = frame.is_untimed or frame.missing_before is not None
                channel.feed(block, frame.received_ns, in_order=in_order)
                has_news = has_news or bool(channel.news or channel.compensates)
        if has_news:
            self.drain_outputs(*channels)
        self._pair()

    def weigh(self, records: list[Vehicle], received_ns: int | None = None) -> None:
        """Take live records, in any order and perhaps repeated."""
        self.scale.feed(records, received_ns)
        self.drain_outputs(self.scale)
        self._pair()

    def weigh_in_order(self, vehicles: Vehicles) -> None:
        self.scale.feed_in_order(vehicles)
        self.drain_outputs(self.scale)

    def report(self, finding: Finding) -> None:
        """Pass a finding to the alerts."""
        if event := self.alerts.apply(finding):
            self._changes.events.append(event)

    def note_solved(self, solved: LimitStateResult) -> None:
        self.solved[solved.name] = solved
        self._changes.solved.append(solved)

    def acknowledge(self, alert: Event, time_ns: int, text: str) -> None:
        self._changes.events.append(self.alerts.acknowledge(alert, time_ns, text))

    def stop_waiting_for_frames(self, sensor: Sensor, idle_s: float) -> None:
        """Count what is held back for data that has not come, and raise what is pending."""
        sensor.stop_waiting_for_frames()
        if isinstance(sensor, Channel):
            if self.config.station.recording != "continuous":  # the record is over
                sensor.stop_waiting_for_verdicts()
            sensor.flush_alerts()
        else:
            sensor.let_drive_off(idle_s - self.config.station.reorder_s)
        self.drain_outputs(sensor)
        self._pair()

    def give_up_on(self, channel: Channel) -> None:
        """Count what a silent channel holds back. If it is a thermometer, its gauges go on without it."""
        channel.stop_waiting_for_verdicts()
        channel.flush_alerts()
        for gauge in channel.compensates:
            gauge.stop_waiting_for_temperature(overdue=True)
        self.drain_outputs(channel)

    def release_all(self) -> None:
        """Count everything that is held back, except a lone frame that is years ahead."""
        for channel in sorted(self.channels.values(), key=lambda channel: not channel.compensates):
            channel.count_all_held(_CREDIBLE_LEAD_NS)
        self.scale.count_all_held()
        self.drain_outputs(*self.channels.values(), self.scale)
        self._pair(is_the_end=True)

    def note_logs_read_until(self, time_ns: int) -> None:
        """In a replay, all samples before this time have been fed, and all vehicles until after it."""
        if self.pairing.gauges:
            self.pairing.note_logs_read_until(time_ns)
            self.drain_outputs(*self.channels.values())
            self._pair()

    def note_possible_loss(self) -> None:
        """Data may have been lost, so the next silence must not be taken for quiet."""
        for channel in self.channels.values():
            channel.state.counting.may_have_lost = channel.changed = True
        self.scale.note_possible_loss()

    def rate_details(self) -> None:
        """Judge and record every β now. This also happens by itself as hours of data end."""
        sources = self.sources
        for name, now_ns in self.present_ns().items():
            if sources[name] not in self.assessor.stand_ins.values():
                self._rate(sources[name], sources[name].hours.open_totals(), now_ns, record=True)

    def judge_condition(self, now_ns: int, *, is_corrected: bool = False, visited: str = "") -> None:
        """It ages by the calendar, with or without data."""
        for finding in self.inspections.findings(now_ns, self.alerts, is_corrected, visited):
            self.report(finding)

    def rate_anew(self, name: str, saved: SavedSource | None = None) -> None:
        """After an engineer's correction, which may ease an alert whatever the state of the sensor."""
        source = self.sources[name]
        if saved:
            self.assessor.load(name, saved)
            if isinstance(source, Channel):
                source.recorder.largest_mpa = sorted(saved.traced_mpa)
        if (now_ns := self.present_ns().get(name)) is not None:
            self._rate(source, source.hours.open_totals(), now_ns, record=True, is_corrected=True)

    def renew(self, name: str, reason: str) -> None:
        """Start a source's next generation, so that no cycle joins the old data to the new."""
        if name in self.channels:
            self._renew_channel(self.channels[name].state.settings, reason)
            return
        effect = self.effects[name]
        effect.end_generation()
        self.drain_outputs(self.scale)
        effect.begin_generation()
        self._changes.generations.append(effect.generation(reason))

    def recalibrate(self, names: list[str], why: str, *, keeps_shares: bool = False) -> None:
        """These virtual gauges begin a new baseline. What has been counted keeps the factor that it had."""
        for name, effect in self.effects.items():
            if effect.state.calibrated:
                effect.keep_factor_for_the_past()
                self.renew(name, "recalibrated")
                effect.forget_calibration()
        self.pairing.start_anew(names, keeps_shares=keeps_shares)
        for name in names:
            text = f"The calibration of {name} begins anew. {why}"
            self.report(Finding("calibration", name, None, self.last_data_ns or 0, text))

    def is_trusted(self, source: Source) -> bool:
        """Whether its data may ease an alert. A gauge that has just recovered may have lost its bond."""
        if self.calibration_is_in_doubt(source):
            return False
        sensor = self.scale.name
        if isinstance(source, Channel):
            sensor, cleared_ns = source.name, source.state.screening.cleared_ns
            if (
                cleared_ns is not None
                and 0 <= (source.state.counting.end_ns or 0) - cleared_ns < _PROBATION_NS
            ):
                return False
        return not any(
            self.alerts.severity(kind, sensor) for kind in ("sensor_fault", "silent", "maintenance")
        )

    def calibration_is_in_doubt(self, source: Source) -> bool:
        """A girder without a gauge rests on the calibration of all that have one."""
        if isinstance(source, Channel):
            names = [name for name, gauge in self.pairing.gauges.items() if gauge == source.name]
        else:
            settings = source.loading.effect
            names = list(self.pairing.gauges) if settings.is_predicted else [settings.name]
        return any(self.alerts.severity("calibration", name) for name in names)

    @property
    def has_events(self) -> bool:
        """Whether events are waiting to be stored."""
        return bool(self._changes.events)

    def take_changes(self) -> Changes:
        """All that has changed since the last call."""
        changes, self._changes = self._changes, Changes()
        changes.trace_quota_mb = self.config.station.trace_quota_mb
        new_hours = {hour.source for hour in changes.hours}
        for name, source in self.sources.items():
            if source.changed:
                changes.checkpoints.append(source.checkpoint(new_hour=name in new_hours))
        self.scale.hand_over(changes)
        changes.given_back, self.pairing.given_back = self.pairing.given_back, []
        return changes

    def with_held_samples(self) -> "Engine":
        """An engine for reading totals from, in which nothing is held back. This one is not changed."""
        if not (self.scale.holds_vehicles or any(channel.held for channel in self.channels.values())):
            return self
        twin = copy.deepcopy(self)
        twin.release_all()
        return twin

    @property
    def last_data_ns(self) -> int | None:
        ends_ns = (sensor.state.counting.end_ns for sensor in self.sensors.values())
        return max((end_ns for end_ns in ends_ns if end_ns is not None), default=None)

    def present_ns(self) -> dict[str, int]:
        """Each source's present: the station's latest data. A sensor in the future ages no other."""
        credible = [s.state.counting.end_ns for s in self.sensors.values() if not s.is_in_the_future]
        latest_ns = max((end_ns for end_ns in credible if end_ns is not None), default=None)
        known = {
            name: [ns for ns in (latest_ns, source.state.counting.end_ns) if ns is not None]
            for name, source in self.sources.items()
        }
        return {name: max(ends_ns) for name, ends_ns in known.items() if ends_ns}

    def drain_outputs(self, *sensors: Sensor) -> None:
        """Take what has happened in these sensors, and in all that depends on them."""
        for part in [*sensors, *(other for sensor in sensors for other in self._dependents(sensor))]:
            for number, news in enumerate(part.news, 1):  # it may grow meanwhile
                part.changed = True
                if isinstance(news, Finding):
                    self.report(news)
                elif isinstance(news, Gap):
                    self._changes.gaps.append(news)
                elif isinstance(news, Trace):
                    self._changes.traces.append(news)
                elif not isinstance(part, WimSensor):
                    # An effect's hour is counted in less time than it takes to judge.
                    self._end_hour(part, news, judge=isinstance(part, Channel) or number == len(part.news))
            part.news.clear()
        if self.scale in sensors:
            for effect in self.effects.values():
                self._judge_overstresses(effect)

    def _pair(self, *, is_the_end: bool = False) -> None:
        if self.pairing.gauges:
            self.pairing.follow(is_the_end=is_the_end)
            while self.pairing.news:
                self.report(self.pairing.news.pop(0))
            if any(effect.news or effect.unjudged for effect in self.assessor.stand_ins.values()):
                self.drain_outputs(self.scale)

    def _dependents(self, sensor: Sensor) -> list[Channel] | list[LoadEffect]:
        return sensor.compensates if isinstance(sensor, Channel) else list(self.effects.values())

    def _open_channel(self, settings: ChannelConfig, saved: Saved) -> Channel:
        if checkpoint := _checkpoint(settings.name, saved, is_effect=False):
            traced_mpa = saved.sources[settings.name].traced_mpa
            return Channel(restore(checkpoint, settings), checkpoint.bins, self.config, traced_mpa)
        channel = Channel(ChannelState(settings), Histogram(), self.config)
        channel.changed = True
        return channel

    def _renew_channel(self, settings: ChannelConfig, reason: str) -> None:
        channel = self.channels[settings.name]
        channel.end_generation()
        self.drain_outputs(channel)
        channel = self.channels[settings.name] = channel.successor(settings, self.config)
        self._changes.generations.append(channel.generation(reason))
        for gauge in self.config.channels:  # a step in the temperature would be a step in their stress
            if gauge.temperature_channel == settings.name:
                self._renew_channel(gauge, "thermometer changed")
        self._link_thermometers()

    def _link_thermometers(self) -> None:
        channels = self.channels.values()
        for thermometer in channels:
            name = thermometer.name
            thermometer.compensates = [c for c in channels if c.state.settings.temperature_channel == name]

    def _end_hour(self, source: Source, hour: HourEnd, *, judge: bool) -> None:
        name, generation = source.name, source.state.generation
        self._changes.hours.append(Hour(name, generation, hour.start_ns, hour.tally, hour.turning_points))
        is_another_day = self.assessor.histories[name].add_hour(Period(hour.start_ns, generation, hour.tally))
        if is_another_day and isinstance(source, Channel):
            # A day late, so that it does not matter which channel's data came first.
            self._compare(source, hour.start_ns - hour.start_ns % DAY_NS - DAY_NS)
        end_ns = hour.start_ns + HOUR_NS
        if judge or end_ns % DAY_NS == 0:
            self._rate(source, PeriodTotals(hour.residue), end_ns, record=end_ns % DAY_NS == 0)

    def _compare(self, channel: Channel, before_ns: int) -> None:
        state = channel.state
        own, *others = (
            neighbours.GaugeDays.of(
                name, self.channels[name].state.fitted_ns, self.assessor.histories[name].levels
            )
            for name in [channel.name, *neighbours.neighbours_of(state.settings, self.config)]
        )
        is_open = "neighbours" in state.faults
        if finding := neighbours.compare(own, others, state.references, before_ns, is_open=is_open):
            channel.report_fault("neighbours", finding)

    def _judge_overstresses(self, effect: LoadEffect) -> None:
        if not effect.unjudged:
            return
        times_ns, sizes = effect.take_unjudged()
        for detail in self.assessor.histories[effect.name].details:
            episode, limit_mpa = effect.state.overstresses[detail.name], detail.overstress_limit_mpa
            stress_mpa, now_ns = self.assessor.response(detail).peak_mpa(sizes), self.scale.now_ns
            for finding in overstresses(episode, detail.name, limit_mpa, times_ns, stress_mpa, now_ns):
                self.report(finding)

    def _rate(
        self,
        source: Source,
        open_hour: PeriodTotals,
        now_ns: int,
        *,
        record: bool,
        is_corrected: bool = False,
    ) -> None:
        if source in self.assessor.stand_ins.values() and isinstance(source, LoadEffect):
            source = self.channels[source.loading.effect.channel or ""]
            open_hour, now_ns = (
                source.hours.open_totals(),
                max(now_ns, source.state.counting.end_ns or now_ns),
            )
        is_trusted = is_corrected or self.is_trusted(source)
        for assessment in self.assessor.assess(source, open_hour, now_ns):
            current = self.alerts.severity("beta", assessment.detail.name)
            if finding := assessment.finding(current, gauge_is_trusted=is_trusted):
                self.report(finding)
            if record:
                self._changes.ratings.append(assessment.rating())


def _checkpoint(name: str, saved: Saved, *, is_effect: bool) -> Checkpoint | None:
    source = saved.sources.get(name)
    if source and (source.kind == "effect") != is_effect:
        table = "[[effect]]" if is_effect else "[[channel]]"
        raise InputError(
            f"{table} {name!r}: the database holds a source of another kind by that name. Rename it."
        )
    return source.checkpoint if source else None
