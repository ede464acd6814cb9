"""What an engineer tells a station about its sensors, details and alerts. Each returns what it did."""

from collections.abc import Mapping
from typing import TypeVar

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import HOUR_NS, iso
from spanwatch.engine.alerts import Finding
from spanwatch.engine.changes import Repair
from spanwatch.engine.engine import Engine, Source
from spanwatch.engine.sources.strain.channel import Channel

_Named = TypeVar("_Named")


def named(known: Mapping[str, _Named], name: str, kind: str = "channel") -> _Named:
    if name not in known:
        raise InputError(f"there is no {kind} {name!r}. {suggestion(name, known)}")
    return known[name]


def sources_named(engine: Engine, names: list[str]) -> list[Source]:
    """The scale's name stands for all of its effects."""
    known: dict[str, list[Source]] = {name: [source] for name, source in engine.sources.items()}
    if engine.effects:
        known[engine.scale.name] = list(engine.effects.values())
    return list(dict.fromkeys(source for name in names or known for source in named(known, name)))


def replace_gauge(engine: Engine, name: str, time_ns: int) -> str:
    if not isinstance(named(engine.sensors, name), Channel):
        text = "The scale counts as newly calibrated, and its front axles set a new reference."
        engine.scale.count_all_held()
        engine.scale.news += engine.scale.watch.start_anew(time_ns, text)
        engine.scale.changed = True
        engine.drain_outputs(engine.scale)
        if names := list(engine.pairing.state.calibrations):
            engine.recalibrate(names, "The scale has been calibrated.", keeps_shares=True)
        return text
    engine.renew(name, "gauge replaced")
    channel = engine.channels[name]
    channel.forget_references()
    text = f"{name} has a new gauge from now on."
    if "neighbours" in channel.state.faults:  # its other faults clear on the new gauge's own samples
        channel.report_fault("neighbours", Finding("sensor_fault", name, None, time_ns, text))
        engine.drain_outputs(channel)
    if names := [effect.name for effect in engine.config.effects if effect.channel == name]:
        engine.recalibrate(names, text)
    return text


def recalibrate(engine: Engine, past: bool) -> str:
    virtual = [effect for effect in engine.effects.values() if effect.loading.effect.is_virtual_gauge]
    if not virtual:
        raise InputError("this station has no virtual gauge to calibrate.")
    for effect in virtual if past else []:
        effect.forget_past_calibrations()
    engine.recalibrate(list(engine.pairing.state.calibrations), "An engineer has asked for it.")
    for effect in virtual:
        engine.rate_anew(effect.name)
    consequence = "applies to the past too" if past else "applies from now on"
    return f"The calibration begins anew with the next trucks, and {consequence}."


def repair_detail(engine: Engine, name: str, repaired_ns: int) -> str:
    """Its source starts a generation, which keeps the cycles before and after apart."""
    source = engine.config.source_of(named({d.name: d for d in engine.config.details}, name, "detail"))
    if source in engine.effects:
        engine.scale.count_all_held()
    stand_in = engine.assessor.stand_ins.get(source)
    if source in engine.channels:
        engine.channels[source].count_all_held()
        engine.drain_outputs(engine.channels[source])
    # All that comes after the station's last data is borne by the new detail, whatever its clock says.
    repaired_ns = min(repaired_ns, engine.present_ns().get(source, repaired_ns))
    for part in [source, stand_in.name] if stand_in else [source]:
        engine.renew(part, "detail repaired")
        state = engine.sources[part].state
        state.repairs[name] = Repair(state.generation, repaired_ns)
    engine.rate_anew(source)
    return f"{name} counts as new from {iso(repaired_ns)}."


def reset_clock(engine: Engine, name: str) -> str:
    sensor = named(engine.sensors, name)
    sensor.forget_times()
    engine.drain_outputs(sensor)
    return f"{name} goes on from the time of its next frame."


def acknowledge(engine: Engine, kind: str, subject: str, user: str, note: str, time_ns: int) -> str:
    alert = engine.alerts.open.get((kind, subject))
    if alert is None:
        open_alerts = [" ".join(key) for key in engine.alerts.open]
        raise InputError(
            f"no {kind} alert of {subject!r} is open. {suggestion(f'{kind} {subject}', open_alerts)}"
        )
    text = f"The {kind} alert of {subject} is acknowledged by {user}. {note}".strip()
    engine.acknowledge(alert, time_ns, text)
    return text


def begin_maintenance(engine: Engine, names: list[str], hours: float, time_ns: int) -> str:
    length_ns = round(hours * HOUR_NS)
    consequence = (
        f"until {iso(time_ns + length_ns)}. Meanwhile nothing is counted, and no overstress is seen."
    )
    names = names or list(engine.sensors)
    for sensor in [named(engine.sensors, name) for name in names]:
        sensor.begin_maintenance(time_ns, length_ns)
        text = f"{sensor.name} is in maintenance {consequence}"
        sensor.news.append(Finding("maintenance", sensor.name, "warning", time_ns, text, is_new=True))
        engine.drain_outputs(sensor)
    return f"Maintenance of {', '.join(names)} lasts {consequence}"


def end_maintenance(engine: Engine, names: list[str], time_ns: int) -> str:
    sensors = [named(engine.sensors, name) for name in names or engine.sensors]
    sensors = [sensor for sensor in sensors if engine.alerts.severity("maintenance", sensor.name)]
    if not sensors:
        raise InputError("none of these channels is in maintenance.")
    for sensor in sensors:
        sensor.count_all_held()
        sensor.end_maintenance(time_ns)
    engine.drain_outputs(*sensors)
    return f"Maintenance of {', '.join(sensor.name for sensor in sensors)} is over."
