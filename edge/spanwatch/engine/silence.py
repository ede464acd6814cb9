"""What a station does when data does not come. No other stage depends on the passing of time."""

import math
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS, iso_or_none
from spanwatch.engine.alerts import MAINTENANCE, SILENT, Alerts, AlertWording
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.source import Sensor

_PAUSE_S = 2.0
_RATING_INTERVAL_S = 5.0
_LONGEST_GRACE_LIMITS = 10

NO_DATA = AlertWording(
    "no_data",
    SILENT,
    "warning",
    "{subject} has sent no usable data for {value:duration} (the limit is {limit:duration}). ",
    "{has_never_sent}It never has. ",
    "Its last was at {last_data}. ",
    "{is_repeating}Its frames are for times that are already counted. ",
    "Check the sensor, its power, its clock and the broker.",
)
DATA_AGAIN = AlertWording("data_again", SILENT, None, "{subject} sends data again, from {time}.")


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
    grace_s: float = 0.0
    grace_until_s: float = 0.0


class SilenceWatch:
    """Releases held data, raises alerts of silence and ends maintenance, as time passes."""

    def __init__(self, engine: Engine, clock_s: float) -> None:
        self._engine = engine
        names = [*engine.sources.channels, engine.sources.scale.name]
        self._activities = {name: _Activity(_Counter(0, clock_s), _Counter(0, clock_s)) for name in names}
        self._rated_at_frames: int | None = None
        self._rated_s = clock_s - _RATING_INTERVAL_S

    def tick(self, clock_s: float, wall_ns: int, *, connected: bool) -> None:
        """Check every sensor. `clock_s` is a monotonic clock, and `wall_ns` decides when maintenance ends."""
        engine = self._engine
        pause_s, frames = math.inf, 0
        for name, sensor in engine.sources.sensors.items():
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
            self._check_silence(sensor, activity, clock_s, wall_ns)
            pause_s, frames = min(pause_s, idle_s), frames + sensor.blocks_with_data
        # Without this, a record that stops would not be judged until its hour ended.
        has_paused = pause_s >= _PAUSE_S and frames != self._rated_at_frames
        # A silent channel's hours do not end, though its estimated damage grows.
        has_silent = any(kind == SILENT.name for kind, _ in engine.alerts.open)
        waited_s = clock_s - self._rated_s
        if (has_paused and waited_s >= _RATING_INTERVAL_S) or (has_silent and waited_s >= 3600):
            self._rated_at_frames, self._rated_s = frames, clock_s
            engine.judge_data()

    def _check_silence(self, sensor: Sensor, activity: _Activity, clock_s: float, wall_ns: int) -> None:
        engine, limit_s = self._engine, sensor.silence_limit_s
        blocks, silence_s = sensor.blocks_with_data, clock_s - activity.data.since_s
        if blocks != activity.data.value:
            activity.data = _Counter(blocks, clock_s)
            if silence_s > limit_s:  # a sensor that only trickles must not raise and clear at every turn
                activity.grace_s = min(2 * silence_s, _LONGEST_GRACE_LIMITS * limit_s)
                activity.grace_until_s = clock_s + limit_s
            elif clock_s > activity.grace_until_s:
                activity.grace_s = 0.0
            _report_data_again(engine.alerts, sensor)
        elif silence_s > max(limit_s, activity.grace_s):
            _report_silent(engine.alerts, sensor, silence_s, wall_ns)
            sensor.release_on_silence()
            engine.sources.drain_outputs(sensor)


def judge_silence_from_data(engine: Engine) -> None:
    """Raise silence at the end of a replay, for each sensor that the others went on without."""
    if (end_ns := engine.sources.last_data_ns) is None:
        return
    firsts_ns = (sensor.first_ns for sensor in engine.sources.sensors.values())
    start_ns = min(first_ns for first_ns in firsts_ns if first_ns is not None)
    for sensor in engine.sources.sensors.values():
        silence_s = (end_ns - (sensor.last_data_ns or start_ns)) / SECOND_NS
        if silence_s > sensor.silence_limit_s:
            _report_silent(engine.alerts, sensor, silence_s, end_ns)
        elif sensor.blocks_with_data:
            _report_data_again(engine.alerts, sensor)


def _report_silent(alerts: Alerts, sensor: Sensor, silence_s: float, undated_ns: int) -> None:
    last_ns = sensor.last_data_ns
    time_ns = undated_ns if last_ns is None else last_ns + round(silence_s * SECOND_NS)
    alerts.report(
        NO_DATA.at(
            time_ns,
            sensor.name,
            silence_s,
            sensor.silence_limit_s,
            has_never_sent=last_ns is None,
            last_data=iso_or_none(last_ns),
            is_repeating=sensor.is_repeating,
        )
    )


def _report_data_again(alerts: Alerts, sensor: Sensor) -> None:
    if alerts.get(SILENT, sensor.name):
        alerts.report(DATA_AGAIN.at(sensor.latest_ns, sensor.name))
