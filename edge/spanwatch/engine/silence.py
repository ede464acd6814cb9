"""What a station does when data does not come. No other stage depends on the passing of time."""

import math
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS, iso_or_none
from spanwatch.engine.alerts import MAINTENANCE, SILENT, Alerts, AlertWording
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.source import Sensor

_PAUSE_S = 2.0
_RATING_INTERVAL_S = 5.0
_MOST_PATIENCE = 10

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

    def still_for_s(self, value: int, clock_s: float) -> float:
        if value != self.value:
            self.value, self.since_s = value, clock_s
        return clock_s - self.since_s


@dataclass(slots=True)
class _Listener:
    """When a sensor last sent anything and anything usable, and how much longer it is waited for."""

    frames: _Counter
    data: _Counter
    patience_s: float = 0.0
    patient_until_s: float = 0.0


class SilenceWatch:
    """Releases held data, raises silence and ends maintenance, as it is told the time."""

    def __init__(self, engine: Engine, clock_s: float) -> None:
        self._engine = engine
        names = [*engine.sources.channels, engine.sources.scale.name]
        self._listeners = {name: _Listener(_Counter(0, clock_s), _Counter(0, clock_s)) for name in names}
        self._rated_at_frames: int | None = None
        self._rated_s = clock_s - _RATING_INTERVAL_S

    def tick(self, clock_s: float, wall_ns: int, *, connected: bool) -> None:
        """Take the time by a clock that only moves forward, and by the wall clock, which ends maintenance."""
        engine = self._engine
        pause_s, frames = math.inf, 0
        for name, sensor in engine.sources.sensors.items():
            listener = self._listeners[name]
            still_s = listener.frames.still_for_s(sensor.blocks_received, clock_s)
            if not connected:  # the broker may hold the very frames that are awaited
                listener.frames.since_s = clock_s
            elif still_s > max(engine.config.station.reorder_s if sensor.has_begun else 0, _PAUSE_S):
                engine.sources.stop_waiting(sensor, still_s)
            if (maintenance := sensor.maintenance) and engine.alerts.get(MAINTENANCE, name):
                listener.data.since_s = clock_s
                if wall_ns >= maintenance.station_until_ns:
                    sensor.end_maintenance(maintenance.station_until_ns)
                    engine.sources.drain_outputs(sensor)
            self._listen(sensor, listener, clock_s, wall_ns)
            pause_s, frames = min(pause_s, still_s), frames + sensor.blocks_with_data
        # Without this, a record that stops would not be judged until its hour ended.
        has_paused = pause_s >= _PAUSE_S and frames != self._rated_at_frames
        # A silent channel's hours do not end, though its estimated damage grows.
        has_silent = any(kind == SILENT.name for kind, _ in engine.alerts.open)
        waited_s = clock_s - self._rated_s
        if (has_paused and waited_s >= _RATING_INTERVAL_S) or (has_silent and waited_s >= 3600):
            self._rated_at_frames, self._rated_s = frames, clock_s
            engine.judge_data()

    def _listen(self, sensor: Sensor, listener: _Listener, clock_s: float, wall_ns: int) -> None:
        engine, limit_s = self._engine, sensor.silence_limit_s
        heard, silence_s = sensor.blocks_with_data, clock_s - listener.data.since_s
        if heard != listener.data.value:
            listener.data = _Counter(heard, clock_s)
            if silence_s > limit_s:  # a sensor that only trickles must not raise and clear at every turn
                listener.patience_s = min(2 * silence_s, _MOST_PATIENCE * limit_s)
                listener.patient_until_s = clock_s + limit_s
            elif clock_s > listener.patient_until_s:
                listener.patience_s = 0.0
            _report_heard(engine.alerts, sensor)
        elif silence_s > max(limit_s, listener.patience_s):
            _report_silent(engine.alerts, sensor, silence_s, wall_ns)
            sensor.give_up()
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
            _report_heard(engine.alerts, sensor)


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


def _report_heard(alerts: Alerts, sensor: Sensor) -> None:
    if alerts.get(SILENT, sensor.name):
        alerts.report(DATA_AGAIN.at(sensor.latest_ns, sensor.name))
