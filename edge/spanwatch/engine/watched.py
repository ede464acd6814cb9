"""Bring the open alerts into line with a configuration that may have changed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from spanwatch.engine.alerts import Finding
from spanwatch.engine.sources.strain import neighbours
from spanwatch.engine.sources.trucks.episodes import Episode

if TYPE_CHECKING:
    from spanwatch.engine.engine import Engine


def clear_orphaned_alerts(engine: "Engine") -> None:
    """Nothing else would ever clear an alert whose check has left the configuration."""
    for name, channel in engine.channels.items():
        state = channel.state
        state.uncleared = {d: calm for d, calm in state.uncleared.items() if d in state.counting.excursions}
        fault = state.faults.get("neighbours")
        if fault and not neighbours.neighbours_of(state.settings, engine.config):
            channel.report_fault("neighbours", _unwatched(engine, "sensor_fault", name, fault.time_ns))
            engine.drain_outputs(channel)
    if not any(engine.config.wim.legal_limits):
        engine.scale.state.overload = Episode()
    if problem := engine.config.surrogate_problem:
        text = (
            f"The virtual gauges count nothing, since {problem}. Install a release of it that runs on "
            "this machine, and restart the service."
        )
        engine.report(
            Finding("surrogate", engine.config.station.id, "warning", engine.last_data_ns or 0, text)
        )
    watched = set(_watched(engine))
    for key, event in list(engine.alerts.open.items()):
        if key not in watched:
            engine.report(_unwatched(engine, *key, event.time_ns))


def _watched(engine: "Engine") -> Iterator[tuple[str, str]]:
    yield from ((kind, engine.config.station.id) for kind in ("disk", "crash"))
    yield from [("surrogate", engine.config.station.id)] if engine.config.surrogate_problem else []
    yield from (("calibration", name) for name in engine.pairing.state.calibrations)
    yield from (("beta", name) for name in engine.config.names_with_a_beta)
    yield from (("condition", name) for name in engine.inspections.watched)
    yield from ((kind, name) for kind in ("sensor_fault", "maintenance") for name in engine.sensors)
    yield from (
        ("silent", name) for name in engine.sensors if name in engine.channels or engine.config.weighs
    )
    if engine.scale.state.overload.last_ns is not None:
        yield "overload", engine.scale.name
    for state in (channel.state for channel in engine.channels.values()):
        high = [name for name, peak in state.counting.excursions.items() if peak.last_high_ns is not None]
        yield from (("overstress", name) for name in [*state.uncleared, *high])
    for effect in engine.effects.values():
        episodes = effect.state.overstresses.items()
        yield from (("overstress", name) for name, episode in episodes if episode.last_ns is not None)


def _unwatched(engine: "Engine", kind: str, subject: str, undated_ns: int) -> Finding:
    text = f"The configuration no longer has this check of {subject}."
    if kind == "surrogate" and engine.config.surrogate:
        text = "The surrogate runs again, and the virtual gauges count."
    return Finding(kind, subject, None, engine.last_data_ns or undated_ns, text)
