"""The stored sources that the configuration no longer names. A detail keeps the past that one has counted."""

import math
from dataclasses import dataclass

from spanwatch.config import Config
from spanwatch.engine.changes import SavedSource
from spanwatch.engine.cycles.hours import CounterState, HourlyCounter
from spanwatch.engine.history import History
from spanwatch.engine.sources.strain.state import CHANNEL_STATE
from spanwatch.engine.sources.trucks.effect import EFFECT_STATE, GATE


@dataclass(frozen=True)
class RetiredSource:
    """A gauge or a load effect as it stood when it left the configuration."""

    details: list[str]
    """The details that were rated from it then."""
    model: str | None
    """The settings from which an effect's cycles were computed."""
    factors: list[float]
    counting: CounterState
    counter: HourlyCounter
    history: History


def retired_source(name: str, saved: SavedSource, config: Config, wanted: set[str]) -> RetiredSource | None:
    """A stored source, if it is `wanted` by name or was that of a detail which is still configured."""
    counting: CounterState
    if saved.kind == "effect":
        effect = EFFECT_STATE.read(name, saved.checkpoint.state)
        details, model, factors, counting = (
            list(effect.overstresses),
            effect.settings,
            effect.factors,
            effect.counting,
        )
        gate, rate_hz = GATE, math.inf
    else:
        gauge = CHANNEL_STATE.read(name, saved.checkpoint.state)
        details, model, factors, counting = (
            list(gauge.counting.excursions),
            None,
            [1.0] * gauge.generation,
            gauge.counting,
        )
        gate, rate_hz = gauge.settings.gate_mpa, gauge.settings.rate_hz
    if name not in wanted and not any(detail.name in details for detail in config.details):
        return None
    counter = HourlyCounter(counting, saved.checkpoint.bins, gate, rate_hz, [])
    history = History(name, config, saved.history)
    return RetiredSource(details, model, factors, counting, counter, history)
