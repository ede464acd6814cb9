"""What a station does when data does not come. No other stage depends on the passing of time."""

import math
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.alerts import MAINTENANCE, SILENT, Event
from spanwatch.engine.engine import Engine
from spanwatch.engine.refusals import RefusalWatch, cause_of_silence
from spanwatch.engine.silence_alerts import (
    REFUSED,
    Silence,
    narrow,
    note_sent_together,
    open_silences,
    raise_silences,
)
from spanwatch.engine.sources.source import Sensor

_PAUSE_S = 2.0
_RATING_INTERVAL_S = 5.0
_LONGEST_GRACE_LIMITS = 10


@dataclass(slots=True)
class _Counter:
    """A count, and when it last moved."""

    value: int
    since_s: float

    def unchanged_for_s(self, value: int, clock_s: float) -> float:
        if value != self.value:
            self.value, self.since_s = value, clock_s
        return clock_s - self.since_s


@dataclass(slots=True)
class _Activity:
    """When a sensor last sent anything and anything usable, and how long it may be silent after a lapse."""

    frames: _Counter
    data: _Counter
    refusals: RefusalWatch
    grace_s: float = 0.0
    grace_until_s: float = 0.0
    is_refused: bool = False
    back_s: float = math.inf
    """When its data came back, while its alert waits for other channels."""


class SilenceWatch:
    """Releases held data, raises alerts of silence and ends maintenance, as time passes."""

    def __init__(self, engine: Engine, clock_s: float) -> None:
        self._engine = engine
        periods_s = {name: 1 / channel.rate_hz for name, channel in engine.sources.channels.items()}
        self._activities = {
            name: _Activity(_Counter(0, clock_s), _Counter(0, clock_s), RefusalWatch(clock_s, period_s))
            for name, period_s in (periods_s | {engine.sources.scale.name: 0.0}).items()
        }
        for logger in engine.config.loggers:
            names = [logger.channel] if logger.channel else (logger.fields or {}).values()
            note_sent_together(engine, names, logger.topic)
        self._rated_at_frames: int | None = None
        self._rated_s = clock_s - _RATING_INTERVAL_S

    def tick(self, clock_s: float, wall_ns: int, *, connected: bool) -> None:
        """Check every sensor. `clock_s` is a monotonic clock, and `wall_ns` decides when maintenance ends."""
        engine = self._engine
        pause_s, frames, silences, alerts = math.inf, 0, {}, open_silences(engine.alerts)
        # Thermometers first, so that their gauges find the readings that were held back too.
        for name, sensor in sorted(engine.sources.sensors.items(), key=lambda item: not item[1].dependents):
            activity = self._activities[name]
            idle_s = activity.frames.unchanged_for_s(sensor.blocks_received, clock_s)
            if not connected:  # the broker may hold the very frames that are awaited
                activity.frames.since_s = clock_s
            elif idle_s > max(engine.config.station.reorder_s if sensor.has_begun else 0, _PAUSE_S):
                engine.sources.stop_waiting(sensor, idle_s)
            if (maintenance := sensor.maintenance) and engine.alerts.get(MAINTENANCE, name):
                activity.data.since_s = clock_s
                if wall_ns >= maintenance.station_until_ns:
                    sensor.end_maintenance(maintenance.station_until_ns)
                    engine.sources.drain_outputs(sensor)
            silences[name] = self._check_silence(sensor, activity, clock_s, alerts.get(name))
            pause_s, frames = min(pause_s, idle_s), frames + sensor.blocks_with_data
        self._judge_silences(silences, clock_s, wall_ns)
        # Without this, a record that stops would not be judged until its hour ended.
        has_paused = pause_s >= _PAUSE_S and frames != self._rated_at_frames
        # A silent channel's hours do not end, though its estimated damage grows.
        has_silent = bool(_open_alerts(engine))
        waited_s = clock_s - self._rated_s
        if (has_paused and waited_s >= _RATING_INTERVAL_S) or (has_silent and waited_s >= 3600):
            self._rated_at_frames, self._rated_s = frames, clock_s
            engine.judge_data()

    def _check_silence(
        self, sensor: Sensor, activity: _Activity, clock_s: float, alert: Event | None
    ) -> Silence:
        limit_s = sensor.silence_limit_s
        blocks, silence_s = sensor.blocks_with_data, clock_s - activity.data.since_s
        refused_after_s = activity.refusals.check(sensor, clock_s, has_alert=alert is not None)
        if blocks != activity.data.value:
            activity.data = _Counter(blocks, clock_s)
            if silence_s > limit_s:  # a sensor that only trickles must not raise and clear at every turn
                activity.grace_s = min(2 * silence_s, _LONGEST_GRACE_LIMITS * limit_s)
                activity.grace_until_s = clock_s + limit_s
            elif clock_s > activity.grace_until_s:
                activity.grace_s = 0.0
            silence_s = 0.0
            activity.back_s = min(activity.back_s, clock_s)
        activity.is_refused = refused_after_s is not None and limit_s < math.inf
        is_overdue = silence_s > max(limit_s, activity.grace_s)
        if activity.is_refused and refused_after_s and silence_s > refused_after_s and not is_overdue:
            is_overdue, limit_s = True, refused_after_s
        if is_overdue or activity.is_refused or not alert:
            activity.back_s = math.inf
        return Silence(sensor, silence_s, limit_s, is_overdue)

    def _review(self, alert: Event, silences: dict[str, Silence], clock_s: float, wall_ns: int) -> None:
        """Clear an alert once all its sensors are back, or narrow it to those that stay away.

        It is also raised again if its cause has come to light.
        """
        alerts, activities = self._engine.alerts, self._activities
        members = [silences[name] for name in alert.subjects if name in silences]
        back = [one.sensor for one in members if activities[one.sensor.name].back_s < math.inf]
        away = [one for one in members if one.sensor not in back]
        waited_s = clock_s - min((activities[sensor.name].back_s for sensor in back), default=clock_s)
        is_refused = not back and any(activities[one.sensor.name].is_refused for one in away)
        has_changed = len(members) < len(alert.subjects) or (is_refused and alert.code != REFUSED.code)
        if has_changed or all(waited_s > one.limit_s for one in away):
            narrow(alerts, alert, back, away, wall_ns)

    def _judge_silences(self, silences: dict[str, Silence], clock_s: float, wall_ns: int) -> None:
        engine = self._engine
        for alert in _open_alerts(engine):
            self._review(alert, silences, clock_s, wall_ns)
        if not (overdue := [one.sensor for one in silences.values() if one.is_overdue]):
            return
        awaited = [one for name, one in silences.items() if not engine.alerts.get(MAINTENANCE, name)]
        raise_silences(engine.alerts, awaited, wall_ns)
        for sensor in overdue:
            sensor.release_on_silence()
            engine.sources.drain_outputs(sensor)
            self._activities[sensor.name].data.value = sensor.blocks_with_data  # what it held is not new


def judge_silence_from_data(engine: Engine) -> None:
    """Raise silence at the end of a replay, for each sensor that the others went on without."""
    if (end_ns := engine.sources.last_data_ns) is None:
        return
    firsts_ns = (sensor.first_ns for sensor in engine.sources.sensors.values())
    start_ns, silences = min(first_ns for first_ns in firsts_ns if first_ns is not None), {}
    for name, sensor in engine.sources.sensors.items():
        silence_s, limit_s = (end_ns - (sensor.last_data_ns or start_ns)) / SECOND_NS, sensor.silence_limit_s
        silences[name] = Silence(sensor, silence_s, limit_s, silence_s > limit_s)
    for alert in _open_alerts(engine):
        members = [silences[name] for name in alert.subjects if name in silences]
        back = [
            sensor
            for sensor, _, _, is_overdue in members
            if sensor.blocks_with_data and not (is_overdue or cause_of_silence(sensor))
        ]
        if len(away := [one for one in members if one.sensor not in back]) < len(alert.subjects):
            narrow(engine.alerts, alert, back, away, end_ns)
    raise_silences(engine.alerts, list(silences.values()), end_ns)


def _open_alerts(engine: Engine) -> list[Event]:
    return [alert for alert in engine.alerts.open.values() if alert.kind == SILENT.name]
