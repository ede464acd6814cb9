"""A stored gauge or effect that the configuration no longer names. A detail keeps what it counted."""

import math

from spanwatch.config import Config
from spanwatch.engine.changes import SavedSource
from spanwatch.engine.cycles.hours import CounterState, HourlyCounter
from spanwatch.engine.history import History
from spanwatch.engine.sources.strain.state import CHANNEL_STATE
from spanwatch.engine.sources.trucks.effect import EFFECT_STATE, GATE


class RetiredSource:
    """A source's counts as they stood when it left the configuration."""

    def __init__(self, name: str, saved: SavedSource, config: Config) -> None:
        self.name = name
        self.counting: CounterState
        if saved.kind == "gauge":
            gauge = CHANNEL_STATE.read(name, saved.checkpoint.state)
            self.counting, self.factors = gauge.counting, [1.0] * gauge.generation
            gate, rate_hz = gauge.settings.gate_mpa, gauge.settings.rate_hz
        else:
            effect = EFFECT_STATE.read(name, saved.checkpoint.state)
            self.counting, self.factors, gate, rate_hz = effect.counting, effect.factors, GATE, math.inf
        self.counter = HourlyCounter(self.counting, saved.checkpoint.bins, gate, rate_hz, [])
        self.history = History(name, config, saved.history)
