"""What a station does when data does not come. Only this part depends on the passing of time."""

import math
from dataclasses import dataclass

from spanwatch.base.times import SECOND_NS, duration, iso
from spanwatch.engine.alerts import Finding
from spanwatch.engine.engine import Engine, Sensor
from spanwatch.engine.sources.strain.channel import Channel

_CONTINUOUS_LIMIT_S = 300.0
_PAUSE_S = 2.0
_RATING_INTERVAL_S = 5.0
_MOST_PATIENCE = 10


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
    frames: _Counter
    data: _Counter
    patience_s: float = 0.0
    patient_until_s: float = 0.0


class SilenceWatch:
    """Is told the time now and then, from any clock that only moves forward."""

    def __init__(self, engine: Engine, clock_s: float) -> None:
        self._engine = engine
        names = [*engine.channels, engine.scale.name]
        self._listeners = {name: _Listener(_Counter(0, clock_s), _Counter(0, clock_s)) for name in names}
        self._rated_at_frames: int | None = None
        self._rated_s = clock_s - _RATING_INTERVAL_S

    def tick(self, clock_s: float, wall_ns: int, *, connected: bool) -> None:
        """`wall_ns` ends maintenance, and dates the alert of a sensor that has never had data."""
        engine = self._engine
        pause_s, frames = math.inf, 0
        for name, sensor in engine.sensors.items():
            listener = self._listeners[name]
            still_s = listener.frames.still_for_s(sensor.blocks_received, clock_s)
            if not connected:  # the broker may hold the very frames that are awaited
                listener.frames.since_s = clock_s
            elif still_s > max(engine.config.station.reorder_s if sensor.has_begun else 0, _PAUSE_S):
                engine.stop_waiting_for_frames(sensor, still_s)
            if (maintenance := sensor.state.maintenance) and engine.alerts.severity("maintenance", name):
                listener.data.since_s = clock_s
                if wall_ns >= maintenance.station_until_ns:
                    sensor.end_maintenance(maintenance.station_until_ns)
                    engine.drain_outputs(sensor)
            self._listen(sensor, listener, clock_s, wall_ns)
            pause_s, frames = min(pause_s, still_s), frames + sensor.blocks_with_data
        # Without this, a record that stops would not be judged until its hour ended.
        has_paused = pause_s >= _PAUSE_S and frames != self._rated_at_frames
        # A silent channel's hours do not end, though its estimated damage grows.
        has_silent = any(kind == "silent" for kind, _ in engine.alerts.open)
        waited_s = clock_s - self._rated_s
        if (has_paused and waited_s >= _RATING_INTERVAL_S) or (has_silent and waited_s >= 3600):
            self._rated_at_frames, self._rated_s = frames, clock_s
            engine.rate_details()

    def _listen(self, sensor: Sensor, listener: _Listener, clock_s: float, wall_ns: int) -> None:
        engine, limit_s = self._engine, _silence_limit_s(self._engine, sensor)
        heard, silence_s = sensor.blocks_with_data, clock_s - listener.data.since_s
        if heard != listener.data.value:
            listener.data = _Counter(heard, clock_s)
            if silence_s > limit_s:  # a sensor that only trickles must not raise and clear at every turn
                listener.patience_s = min(2 * silence_s, _MOST_PATIENCE * limit_s)
                listener.patient_until_s = clock_s + limit_s
            elif clock_s > listener.patient_until_s:
                listener.patience_s = 0.0
            _report_heard(engine, sensor)
        elif silence_s > max(limit_s, listener.patience_s):
            _report_silent(engine, sensor, silence_s, wall_ns)
            if isinstance(sensor, Channel):
                engine.give_up_on(sensor)


def judge_silence_from_data(engine: Engine) -> None:
    """At the end of a replay: a sensor is silent if the others went on without it."""
    if (end_ns := engine.last_data_ns) is None:
        return
    firsts_ns = (sensor.state.counting.first_ns for sensor in engine.sensors.values())
    start_ns = min(first_ns for first_ns in firsts_ns if first_ns is not None)
    for sensor in engine.sensors.values():
        silence_s = (end_ns - (sensor.state.counting.end_ns or start_ns)) / SECOND_NS
        if silence_s > _silence_limit_s(engine, sensor):
            _report_silent(engine, sensor, silence_s, end_ns)
        elif sensor.blocks_with_data:
            _report_heard(engine, sensor)


def _silence_limit_s(engine: Engine, sensor: Sensor) -> float:
    station = engine.config.station
    if isinstance(sensor, Channel):
        usual_s = _CONTINUOUS_LIMIT_S if station.recording == "continuous" else station.max_quiet_s
        return max(station.silent_after_s or usual_s, 3 / sensor.rate_hz)
    if not engine.config.weighs:
        return math.inf
    # A limit that suits gauges would take every quiet night for silence.
    return station.silent_after_s if station.silent_after_s and not engine.channels else sensor.max_quiet_s


def _report_silent(engine: Engine, sensor: Sensor, silence_s: float, undated_ns: int) -> None:
    name, last_ns, limit_s = sensor.name, sensor.state.counting.end_ns, _silence_limit_s(engine, sensor)
    is_behind = isinstance(sensor, Channel) and sensor.state.position.behind
    text = (
        f"{name} has sent no usable data for {duration(silence_s)} (the limit is {duration(limit_s)}). "
        + ("It never has. " if last_ns is None else f"Its last was at {iso(last_ns)}. ")
        + ("Its frames are for times that are already counted. " if is_behind else "")
        + "Check the sensor, its power, its clock and the broker."
    )
    time_ns = undated_ns if last_ns is None else last_ns + round(silence_s * SECOND_NS)
    engine.report(Finding("silent", name, "warning", time_ns, text, silence_s, limit_s))


def _report_heard(engine: Engine, sensor: Sensor) -> None:
    if engine.alerts.severity("silent", name := sensor.name):
        time_ns = sensor.state.position.last_start_ns if isinstance(sensor, Channel) else sensor.now_ns
        engine.report(
            Finding("silent", name, None, time_ns, f"{name} sends data again, from {iso(time_ns)}.")
        )
