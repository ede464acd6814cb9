"""All of a station's sensors and sources of cycles, and the ties between them."""

from collections.abc import Callable, Container, Iterator

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import DAY_NS
from spanwatch.config import Config, Detail
from spanwatch.engine.alerts import CALIBRATION, KINDS, SURROGATE, AlertKey, Alerts, AlertWording, Finding
from spanwatch.engine.changes import Changes, GenerationReason, Saved, SavedSource
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import Hour
from spanwatch.engine.cycles.records import Gap, Trace
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.sources.source import CycleSource, Sensor
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.neighbours import Neighbours, neighbours_of
from spanwatch.engine.sources.trucks.concrete import ConcreteDetails
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.pairing import Pairing
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.engine.stream.frames import Frame
from spanwatch.engine.stream.holes import LateSamples
from spanwatch.engine.stream.runs import Run, in_short_stretches, runs_in
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

_CREDIBLE_LEAD_NS = 730 * DAY_NS
_WITHDRAW_TRUST = [kind for kind in KINDS if kind.withdraws_trust]

SURROGATE_FAILS = AlertWording(
    "surrogate_fails",
    SURROGATE,
    "warning",
    "The virtual gauges count nothing, since {problem}. Install a release of it that runs on this machine, "
    "and restart the service.",
)
SURROGATE_RUNS = AlertWording(
    "surrogate_runs", SURROGATE, None, "The surrogate runs again, and the virtual gauges count."
)
_ANEW = "The calibration of {subject} begins anew. "
NEW_SETTINGS = AlertWording(
    "recalibrated_for_settings", CALIBRATION, None, _ANEW, "Its settings have changed."
)
NEW_SCALE = AlertWording("recalibrated_for_scale", CALIBRATION, None, _ANEW, "The scale has been calibrated.")
NEW_GAUGE = AlertWording(
    "recalibrated_for_gauge", CALIBRATION, None, _ANEW, "{gauge} has a new gauge from now on."
)
ON_REQUEST = AlertWording(
    "recalibrated_on_request", CALIBRATION, None, _ANEW, "An engineer has asked for it."
)

HourListener = Callable[[CycleSource, HourEnd, bool], None]
"""A function that is given a source, its hour that has ended, and whether later hours follow at once."""


class Sources:
    """Feeds frames and vehicles through their stages, and calls `on_hour` for each hour that ends."""

    def __init__(self, config: Config, saved: Saved, alerts: Alerts, on_hour: HourListener) -> None:
        self._config = config
        self._alerts = alerts
        self._on_hour = on_hour
        self._changes = Changes()
        self._has_thermometers = any(channel.temperature_channel for channel in config.channels)
        self.channels = {
            settings.name: Channel(settings, config, _saved(settings.name, saved, "[[channel]]"))
            for settings in config.channels
        }
        self.effects = {
            name: LoadEffect(name, settings, config, _saved(name, saved, "[[effect]]"))
            for settings in config.effects
            for name in filter(None, (settings.name, settings.stand_in))
        }
        self.by_name: dict[str, CycleSource] = {**self.channels, **self.effects}
        self.scale = WimSensor(config, self.effects, saved)
        self.pairing = Pairing(config, self.scale, self.effects, self.channels)
        self._concrete = ConcreteDetails(config, self.effects)
        self.unconfigured = sorted(saved.sources.keys() - self.by_name.keys())
        """Stored sources that the configuration no longer names. They are kept as they are."""
        for name, source in self.by_name.items():
            if name not in saved.sources and not source.awaits_recount:
                self._changes.generations.append(source.describe_generation("first configured"))
        for effect in config.effects:
            if effect.channel and effect.stand_in:
                gauge, stand_in = self.channels[effect.channel], self.effects[effect.stand_in]
                gauge.stand_in, stand_in.stands_in_for = stand_in, gauge
        self._stand_ins = [effect for effect in self.effects.values() if effect.stands_in_for]
        self.link_channels()

    @property
    def sensors(self) -> dict[str, Sensor]:
        """The channels, and the scale if the station is meant to have one or has heard from one."""
        return {**self.channels, **({self.scale.name: self.scale} if self.scale.is_present else {})}

    @property
    def last_data_ns(self) -> int | None:
        return _latest(sensor.last_data_ns for sensor in self.sensors.values())

    @property
    def holds_data(self) -> bool:
        return any(sensor.holds_data for sensor in self.sensors.values())

    @property
    def has_late_samples(self) -> bool:
        """Whether late samples wait to be handed to the store."""
        return any(isinstance(record, LateSamples) for _, record in self._changes.backfill)

    @property
    def awaits_recount(self) -> bool:
        return any(effect.awaits_recount for effect in self.effects.values())

    def present_ns(self) -> dict[str, int]:
        """The time up to which each source is rated.

        That is the end of the station's latest data, but a sensor whose clock is in the future ages no other.
        """
        latest_ns = _latest(s.last_data_ns for s in self.sensors.values() if not s.is_in_the_future)
        ends_ns = {name: _latest(iter((latest_ns, one.last_data_ns))) for name, one in self.by_name.items()}
        return {name: end_ns for name, end_ns in ends_ns.items() if end_ns is not None}

    def stress_model(self, detail: Detail) -> DetailStressModel:
        """How the detail's stress follows from its source, as it was built."""
        return DetailStressModel(detail, detail.stress_factor, self._concrete.steel(detail))

    def is_trusted(self, source: CycleSource) -> bool:
        """Whether a source's data may ease an alert."""
        has_alert = any(self._alerts.naming(kind.name, source.sensor_name) for kind in _WITHDRAW_TRUST)
        return not (has_alert or source.has_just_recovered or self.calibration_is_in_doubt(source))

    def calibration_is_in_doubt(self, source: CycleSource) -> bool:
        return any(self._alerts.get(CALIBRATION, name) for name in source.calibrations(self.pairing.gauges))

    def feed(self, frame: Frame, counted: Container[str] = ()) -> None:
        """Count a frame, but for the channels that the configuration does not name or that are `counted`."""
        channels = self._channels_in(frame)
        indexed_hz = frame.boot is not None and _indexed_hz(channels)
        has_outputs = False
        if self._has_thermometers:  # no gauge must give up waiting for a reading that has come with it
            channels.sort(key=lambda channel: not channel.compensates)
        for channel in channels:
            if len(frame.channels[channel.name]) and channel.name not in counted:
                channel.feed(frame, channel.rate_hz == indexed_hz)
                has_outputs = has_outputs or bool(channel.outputs or channel.compensates)
        if has_outputs:
            self.drain_outputs(*channels)
        self._pair()

    def feed_together(self, frames: list[Frame]) -> None:
        """Count timed live frames that have come at once, with the result of `feed` and with fewer calls.

        Channels in which nothing happens go first. The others go frame by frame, so alerts keep their order.
        """
        for stretch in in_short_stretches(frames):
            counted = {name for run in runs_in(stretch) for name in self._feed_uneventful(run)}
            for frame in stretch:
                if not counted.issuperset(frame.channels):
                    self.feed(frame, counted)
            self._pair()

    def weigh(self, records: list[Vehicle], received_ns: int | None = None) -> None:
        """Count live vehicle records, which may be out of order or repeated."""
        self.scale.feed(records, received_ns)
        self.drain_outputs(self.scale)
        self._pair()

    def weigh_in_order(self, vehicles: Vehicles) -> None:
        """Count vehicles that are in order and without repeats, as from a log."""
        self.scale.feed_in_order(vehicles)
        self.drain_outputs(self.scale)

    def stop_waiting(self, sensor: Sensor, idle_s: float) -> None:
        """Count what a sensor holds back for earlier data, since nothing has come for `idle_s`."""
        sensor.stop_waiting(idle_s)
        self.drain_outputs(sensor)
        self._pair()

    def count_all_held(self, sensor: Sensor) -> None:
        """Count all that one sensor holds back."""
        sensor.count_all_held()
        self.drain_outputs(sensor)

    def unsettled_channels(self) -> list[str]:
        """The channels whose figures `release_all` could change."""
        channels = self.channels.values()
        names = {one.name for one in channels if one.holds_data or one.state.screening.review.steps.open}
        names.update(self.pairing.gauges.values())
        names.update([gauge.name for name in names for gauge in self.channels[name].compensates])
        return [name for name in self.channels if name in names]

    def release_all(self, names: list[str] | None = None) -> None:
        """Count all that the scale and these channels hold back, except a lone frame that is years ahead."""
        channels = self._named(names)
        for channel in sorted(channels, key=lambda channel: not channel.compensates):
            channel.count_all_held(_CREDIBLE_LEAD_NS)
        for channel in channels:
            channel.conclude_step()
        self.scale.count_all_held()
        self.drain_outputs(*channels, self.scale)
        self._pair(is_the_end=True)

    def note_logs_read_until(self, time_ns: int) -> None:
        """Note that a replay has fed all samples before this time, and all vehicles until after it."""
        if self.pairing.gauges:
            self.pairing.note_logs_read_until(time_ns)
            self.drain_outputs(*self.channels.values())
            self._pair()

    def note_possible_loss(self) -> None:
        """Note that data may have been lost, so that no sensor's next silence is taken for quiet."""
        for sensor in self.sensors.values():
            sensor.note_possible_loss()

    def drain_outputs(self, *sensors: Sensor) -> None:
        """Pass on what the stages of these sensors, and of all that depends on them, have put out."""
        for producer in [*sensors, *(source for sensor in sensors for source in sensor.dependents)]:
            for number, output in enumerate(producer.outputs, 1):  # it may grow meanwhile
                producer.changed = True
                match output:
                    case Finding():
                        self._alerts.report(output)
                    case Gap():
                        self._changes.gaps.append(output)
                    case Trace():
                        self._changes.traces.append(output)
                    case HourEnd():
                        self._end_hour(self.by_name[producer.name], output, number < len(producer.outputs))
                    case _:
                        self._changes.backfill.append((producer.name, output))
            producer.outputs.clear()
        for effect in self.effects.values() if self.scale in sensors else ():
            effect.judge_peaks(self.stress_model, self._alerts, self.scale.latest_ns)

    def adopt_settings(self) -> None:
        """Begin a generation for each source with new settings, and drop the checks that are gone."""
        for source in self.by_name.values():
            if source.has_new_settings:
                self.renew(source, "settings changed")
        station_id, time_ns = self._config.station.id, self.last_data_ns
        for channel in self.channels.values():
            channel.drop_unconfigured_checks(time_ns)
            self.drain_outputs(channel)
        if problem := self._config.surrogate_problem:
            self._alerts.report(SURROGATE_FAILS.at(time_ns or 0, station_id, problem=problem))
        elif self._config.surrogate and (alert := self._alerts.get(SURROGATE, station_id)):
            self._alerts.report(SURROGATE_RUNS.at(time_ns or alert.time_ns, station_id))

    def watched(self) -> Iterator[AlertKey]:
        """The alerts that a sensor or a source may still clear."""
        for producer in [*self.sensors.values(), *self.effects.values()]:
            yield from producer.watched()
        yield from ((CALIBRATION.name, name) for name in self.pairing.state.calibrations)
        if self._config.surrogate_problem:
            yield SURROGATE.name, self._config.station.id

    def renew(self, source: CycleSource, reason: GenerationReason) -> None:
        """Start a source's next generation, so that no cycle joins the old data to the new."""
        source.end_generation()
        self.drain_outputs(self.channels.get(source.sensor_name, self.scale))
        source.begin_generation()
        self._changes.generations.append(source.describe_generation(reason))
        for gauge in self._config.channels:  # a step in the temperature would be a step in their stress
            if gauge.temperature_channel == source.name:
                self.renew(self.channels[gauge.name], "thermometer changed")
        self.link_channels()

    def recalibrate(self, names: list[str], why: AlertWording, gauge: str | None = None) -> None:
        """Begin a new baseline for these virtual gauges. What has been counted keeps its factor."""
        for effect in self.effects.values():
            if effect.calibrated and not effect.awaits_recount:
                effect.keep_factor_for_the_past()
                self.renew(effect, "recalibrated")
                effect.forget_calibration()
        for gauge_name in self.pairing.gauges.values() if why is ON_REQUEST else ():
            self.renew(self.channels[gauge_name], "recalibrated")  # the new ratio says nothing of its past
        self.pairing.restart_calibrations(names, keeps_shares=why is NEW_SCALE)
        self._report_calibrations()
        for name in names:
            self._alerts.report(
                why.at(self.last_data_ns or 0, name, gauge=gauge or self.pairing.gauges.get(name))
            )

    def recalibrate_where_settings_changed(self) -> None:
        calibrations = self.pairing.state.calibrations
        stale = [name for name, one in calibrations.items() if one.basis != self.pairing.basis(name)]
        if stale or self.pairing.has_lost_a_gauge:
            self.recalibrate(stale, NEW_SETTINGS)
        self.pairing.review_stored()
        self._report_calibrations()

    def take_changes(self) -> Changes:
        """All that has changed in the sources since the last call."""
        changes, self._changes = self._changes, Changes()
        changes.trace_quota_mb = self._config.station.trace_quota_mb
        changes.vehicle_quota_mb = self._config.station.vehicle_quota_mb
        new_hours = {hour.source for hour in changes.hours}
        for name, source in self.by_name.items():
            if source.changed and not source.awaits_recount:
                changes.checkpoints.append(source.checkpoint(new_hour=name in new_hours))
        self.scale.hand_over(changes)
        superseded, self.pairing.superseded_hours = self.pairing.superseded_hours, []
        changes.superseded_hours = [hour for hour in superseded if not self.effects[hour[0]].awaits_recount]
        return changes

    def _channels_in(self, frame: Frame) -> list[Channel]:
        channels = [self.channels[name] for name in frame.channels if name in self.channels]
        if not channels:
            name = next(iter(frame.channels), "")[:100]
            raise InputError(f"channels: none is named {name!r} here. {suggestion(name, self.channels)}")
        return channels

    def _feed_uneventful(self, run: Run) -> Iterator[str]:
        """Count each channel in which nothing happens during a run, and give its name."""
        channels = self._channels_in(run.frames[0])
        indexed_hz = run.boot is not None and _indexed_hz(channels)
        for channel in channels:
            is_slower = channel.rate_hz < indexed_hz
            if channel.feed_if_uneventful(run._replace(boot=None) if is_slower else run):
                if channel.outputs:
                    self.drain_outputs(channel)
                yield channel.name

    def _end_hour(self, source: CycleSource, hour: HourEnd, more_follow: bool) -> None:
        if source.awaits_recount:
            return
        ended = Hour(source.name, source.generation, hour.start_ns, hour.totals, hour.turning_points)
        self._changes.hours.append(ended)
        source.add_hour(hour)
        self._on_hour(source, hour, more_follow and source.counts_ahead)

    def _pair(self, *, is_the_end: bool = False) -> None:
        if self.pairing.gauges:
            self.pairing.settle_due_trucks(is_the_end=is_the_end)
            self._report_calibrations()
            if any(effect.outputs or effect.unjudged for effect in self._stand_ins):
                self.drain_outputs(self.scale)

    def _report_calibrations(self) -> None:
        while self.pairing.outputs:
            self._alerts.report(self.pairing.outputs.pop(0))

    def link_channels(self, names: list[str] | None = None) -> None:
        """Tie these channels to their neighbours, and to the gauges that have them as their thermometer."""
        configured, gauges = {one.name: one for one in self._config.channels}, self.channels.values()
        for channel in self._named(names):
            neighbours = neighbours_of(configured[channel.name], self._config)
            channel.neighbours = Neighbours(self._named(neighbours))
            channel.consult(channel.neighbours)
            channel.compensates = [g for g in gauges if g.state.settings.temperature_channel == channel.name]

    def _named(self, names: list[str] | None) -> list[Channel]:
        """The channels with these names, or all."""
        return [self.channels[name] for name in (self.channels if names is None else names)]


def _indexed_hz(channels: list[Channel]) -> float:
    """The rate of the samples that a frame's index numbers. Slower channels go by the time."""
    return max(channel.rate_hz for channel in channels)


def _latest(times_ns: Iterator[int | None]) -> int | None:
    return max((time_ns for time_ns in times_ns if time_ns is not None), default=None)


def _saved(name: str, saved: Saved, table: str) -> SavedSource | None:
    source = saved.sources.get(name)
    if source and (source.kind == "effect") != (table == "[[effect]]"):
        raise InputError(
            f"{table} {name!r}: the database holds a source of another kind by that name. Rename it."
        )
    return source
