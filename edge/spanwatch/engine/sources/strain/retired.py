"""A stored gauge that the configuration no longer names. A detail keeps the past that it has counted."""

from spanwatch.config import Config
from spanwatch.engine.changes import SavedSource
from spanwatch.engine.cycles.hours import HourlyCounter
from spanwatch.engine.history import History
from spanwatch.engine.sources.strain.state import ChannelState


class RetiredGauge:
    """A gauge's counts as they stood when it left the configuration."""

    def __init__(self, state: ChannelState, saved: SavedSource, config: Config) -> None:
        settings = state.settings
        self.name, self.counting, self.factors = settings.name, state.counting, [1.0] * state.generation
        self.counter = HourlyCounter(
            self.counting, saved.checkpoint.bins, settings.gate_mpa, settings.rate_hz, []
        )
        self.history = History(self.name, config, saved.history)
