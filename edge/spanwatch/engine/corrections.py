"""The commands that correct sensors and alerts. Each returns what it did, or raises InputError."""

from spanwatch.base.errors import InputError, named, suggestion
from spanwatch.base.times import HOUR_NS, iso
from spanwatch.engine.alerts import MAINTENANCE, OVERSTRESS, SENSOR_FAULT, AlertWording, Event
from spanwatch.engine.commands import Acknowledge, Maintenance, Recalibrate, ReplaceGauge, ResetClock
from spanwatch.engine.engine import Engine
from spanwatch.engine.findings import Message, Wording
from spanwatch.engine.monitors.fatigue.monitor import FatigueMonitor
from spanwatch.engine.sources.sources import NEW_GAUGE, NEW_SCALE, ON_REQUEST
from spanwatch.engine.sources.trucks.health import CALIBRATED

_MEANWHILE = "until {until}. Meanwhile nothing is counted, and no overstress is seen."
REPLACED = AlertWording("gauge_replaced", SENSOR_FAULT, None, "{subject} has a new gauge from now on.")
IN_MAINTENANCE = AlertWording(
    "in_maintenance", MAINTENANCE, "warning", "{subject} is in maintenance ", _MEANWHILE
)
MAINTENANCE_BEGUN = Wording("maintenance_begun", "Maintenance of {subject} lasts ", _MEANWHILE)
MAINTENANCE_ENDED = Wording("maintenance_ended", "Maintenance of {subject} is over.")
CLOCK_RESET = Wording("clock_reset", "{subject} goes on from the time of its next frame.")
RECALIBRATING = Wording(
    "recalibrating", "The calibration begins anew with the next trucks, and applies {reach}."
)


def replace_gauge(engine: Engine, command: ReplaceGauge, time_ns: int) -> Message:
    """Start a gauge's next generation, or the scale's next reference."""
    sources, name = engine.sources, command.channel
    if named(sources.sensors, name, "channel") is sources.scale:
        sources.scale.note_calibration(time_ns)
        sources.drain_outputs(sources.scale)
        if names := list(sources.pairing.state.calibrations):
            sources.recalibrate(names, NEW_SCALE)
        return CALIBRATED(name)
    sources.renew(channel := sources.channels[name], "gauge replaced")
    channel.forget_references()
    if "neighbours" in channel.state.faults:  # its other faults clear on the new gauge's own samples
        channel.report_fault("neighbours", REPLACED.at(time_ns, name))
        sources.drain_outputs(channel)
    if names := [effect.name for effect in engine.config.effects if effect.channel == name]:
        sources.recalibrate(names, NEW_GAUGE, name)
    return REPLACED(name)


def recalibrate(engine: Engine, command: Recalibrate, _: int) -> Message:
    sources = engine.sources
    if not (virtual := [effect for effect in sources.effects.values() if effect.is_virtual_gauge]):
        raise InputError("this station has no virtual gauge to calibrate.")
    for effect in virtual if command.past else []:
        effect.forget_past_calibrations()
    sources.recalibrate(list(sources.pairing.state.calibrations), ON_REQUEST)
    for effect in virtual:  # only the factor has changed, which must not ease an untrusted limit state
        engine.monitor(FatigueMonitor).note_correction(effect)
    return RECALIBRATING(command.concerns, reach="to the past too" if command.past else "from now on")


def reset_clock(engine: Engine, command: ResetClock, _: int) -> Message:
    sensor = named(engine.sources.sensors, command.channel, "channel")
    sensor.forget_times()
    engine.sources.drain_outputs(sensor)
    return CLOCK_RESET(sensor.name)


def acknowledge(
    engine: Engine, command: Acknowledge, time_ns: int, user: str, note: str, *, has_lost_events: bool
) -> Message:
    """Record that someone has seen to an alert, however long ago it has cleared."""
    alerts, kind, subject = engine.alerts, command.kind, command.subject
    still_open, raised = alerts.naming(kind, subject), alerts.last_raised(kind, subject)
    alert = still_open or raised
    if not alert and has_lost_events and kind == OVERSTRESS.name:
        # The fleet remembers an overstress that a restored database has lost.
        named({detail.name: detail for detail in engine.config.details}, subject, "detail")
        alert = Event(0, time_ns, kind, "raised", subject, "critical", "", None, None)
    if not alert:
        nearest = suggestion(f"{kind} {subject}", sorted({" ".join(e.key) for e in alerts.raised.values()}))
        raise InputError(f"no {kind} alert of {subject!r} is open or on record. {nearest}")
    for news in (raised, alerts.outgrown.get(alert.key)):
        if (
            news
            and command.seq is not None
            and news.seq > command.seq
            and not alerts.acknowledgement_of(news)
        ):
            raise InputError(
                f"it would also cover event {news.seq}. Look at that, and acknowledge again: {news.text}"
            )
    outcome = alerts.acknowledge(alert, time_ns, user, note)
    for monitor in engine.monitors if still_open else ():
        monitor.note_acknowledgement(alert, time_ns)
    return outcome


def maintenance(engine: Engine, command: Maintenance, time_ns: int) -> Message:
    """Begin or end the maintenance of some sensors."""
    sources = engine.sources
    sensors = [named(sources.sensors, name, "channel") for name in command.channels or sources.sensors]
    if command.hours:
        length_ns = round(command.hours * HOUR_NS)
        until = iso(time_ns + length_ns)
        for sensor in sensors:
            sensor.begin_maintenance(time_ns, length_ns)
            sensor.outputs.append(IN_MAINTENANCE.at(time_ns, sensor.name, is_new=True, until=until))
            sources.drain_outputs(sensor)
        return MAINTENANCE_BEGUN(", ".join(sensor.name for sensor in sensors), until=until)
    if not (sensors := [sensor for sensor in sensors if engine.alerts.get(MAINTENANCE, sensor.name)]):
        raise InputError("none of these channels is in maintenance.")
    for sensor in sensors:
        sensor.count_all_held()
        sensor.end_maintenance(time_ns)
    sources.drain_outputs(*sensors)
    return MAINTENANCE_ENDED(", ".join(sensor.name for sensor in sensors))
