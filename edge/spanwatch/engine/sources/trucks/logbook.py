"""The numbering of batches, by which each load effect knows whether it has counted them all."""

from dataclasses import dataclass, field, replace

from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.stream.batches import Batch


@dataclass(slots=True)
class LogbookState:
    """The stored state of the logbook."""

    latest: dict[str, int] = field(default_factory=dict)
    """The number of the scale's latest batch, and of the latest that each gauge has missed."""
    counted_ns: int = 0
    recounts: int = 0
    """How often the stored vehicles have been counted again."""

    @property
    def number(self) -> int:
        return max(self.latest.values(), default=0)


class Logbook:
    """Numbers the batches that have been counted, and holds them until they are stored."""

    def __init__(self, state: LogbookState) -> None:
        self._state = state
        self.unsaved: list[Batch] = []

    def add(self, batch: Batch, effects: list[LoadEffect]) -> None:
        """Enter a batch that these effects have counted. A stand-in's is dated as the scale's latest."""
        state, generations = self._state, {effect.name: effect.generation for effect in effects}
        # By records, so that batching does not change the latest number.
        state.latest[batch.sensor] = number = state.number + max(len(batch.screened.vehicles), 1)
        state.counted_ns = now_ns = batch.counted_ns or state.counted_ns
        for effect in effects:
            if not effect.awaits_recount:
                effect.state.latest_batch, effect.changed = number, True
        self.unsaved.append(
            replace(batch, number=number, counted_ns=now_ns, generations=generations, recounts=state.recounts)
        )
