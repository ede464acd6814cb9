"""What an engineer tells a station about its gauges, details and alerts. Each returns what it did."""

from spanwatch.errors import InputError, suggestion
from spanwatch.station.alerts import Finding
from spanwatch.station.channel import Channel, Repair
from spanwatch.station.engine import Engine
from spanwatch.station.maintenance import Maintenance
from spanwatch.station.times import HOUR_NS, iso


def channel_named(engine: Engine, name: str) -> Channel:
    if name not in engine.sources:
        raise InputError(f"there is no channel {name!r}. {suggestion(name, engine.sources)}")
    return engine.sources[name].channel


def replace_gauge(engine: Engine, name: str, time_ns: int) -> str:
    engine.renew(channel_named(engine, name).state.settings, "gauge replaced")
    channel = channel_named(engine, name)
    channel.forget_references()
    text = f"{name} has a new gauge from now on."
    if "neighbours" in channel.state.faults:  # its other faults clear on the new gauge's own samples
        channel.report_fault("neighbours", Finding("sensor_fault", name, None, time_ns, text))
        engine.collect_news(channel)
    return text


def repair_detail(engine: Engine, name: str, repaired_ns: int) -> str:
    """The gauge starts a generation, which keeps the cycles before and after apart."""
    channels = {detail.name: detail.channel for detail in engine.config.details}
    if name not in channels:
        raise InputError(f"there is no detail {name!r}. {suggestion(name, channels)}")
    engine.renew(channel_named(engine, channels[name]).state.settings, "detail repaired")
    state = channel_named(engine, channels[name]).state
    # All that comes after the station's last data is borne by the new detail, whatever its clock says.
    repaired_ns = min(repaired_ns, engine.present_ns().get(channels[name], repaired_ns))
    state.repairs[name] = Repair(state.generation, repaired_ns)
    engine.rate_anew(channels[name])
    return f"{name} counts as new from {iso(repaired_ns)}."


def reset_clock(engine: Engine, name: str) -> str:
    channel = channel_named(engine, name)
    channel.count_all_held()
    position = channel.state.position
    position.mistimed += sum(len(piece.values) for piece in position.held)
    position.held.clear()
    position.forget_times()
    channel.changed = True
    engine.collect_news(channel)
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
    for channel in [channel_named(engine, name) for name in names]:
        channel.count_all_held()
        state = channel.state
        state.maintenance = Maintenance.begin(time_ns, length_ns, state.position, state.maintenance)
        text = f"{channel.name} is in maintenance {consequence}"
        channel.news.append(Finding("maintenance", channel.name, "warning", time_ns, text, is_new=True))
        engine.collect_news(channel)
    return f"Maintenance of {', '.join(names)} lasts {consequence}"


def end_maintenance(engine: Engine, names: list[str], time_ns: int) -> str:
    channels = [channel_named(engine, name) for name in names]
    channels = [channel for channel in channels if engine.alerts.severity("maintenance", channel.name)]
    if not channels:
        raise InputError("none of these channels is in maintenance.")
    for channel in channels:
        channel.count_all_held()
        channel.end_maintenance(time_ns)
    engine.collect_news(*channels)
    return f"Maintenance of {', '.join(channel.name for channel in channels)} is over."
