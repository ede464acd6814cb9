"""The stress on both sides of each gap, to which late samples are joined."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.stream.frames import Samples
from spanwatch.engine.stream.holes import GapEnd, GapStart
from spanwatch.methods.fatigue.counter import Stream

_FOLLOWED_S = 120  # longer than a train


@dataclass(slots=True)
class BridgedGap:
    """The latest bridged gap, and the residue of the stress after it."""

    end_ns: int
    samples_left: int
    residue: Samples = field(default_factory=lambda: np.empty(0))


@dataclass(slots=True)
class EdgesState:
    """The gap whose far side is being followed, if any."""

    record_start_ns: int | None = None
    """The end of one that was not bridged, so that the counter's residue is that side's."""
    bridged: BridgedGap | None = None


class EdgeRecorder:
    """Appends the residue of each stretch between gaps to `outputs`. `stream` is the channel's counter."""

    def __init__(
        self, state: EdgesState, stream: Stream, gate_mpa: float, rate_hz: float, outputs: list[StageOutput]
    ) -> None:
        self._state, self._stream, self._outputs = state, stream, outputs
        self._gate_mpa = gate_mpa
        self.followed_samples = max(round(_FOLLOWED_S * rate_hz), 4)
        self._last_residue = np.empty(0)
        self.offset_mpa: Callable[[], float] = float
        """What to take off the counter's stress, so that all records of a gauge share one zero."""

    @property
    def residue(self) -> Floats:
        """That of the stress since the latest gap. Long after a bridged one, the counter's will do."""
        bridged = self._state.bridged
        return (bridged.residue if bridged else self._stream.residue) - self.offset_mpa()

    def note_gap(self, gap: GapStart) -> None:
        """Begin to follow the stress after a gap. If it is not bridged, its record has just been ended."""
        if gap.is_bridged:
            self.end_record()
            self._state.bridged = BridgedGap(gap.end_ns, self.followed_samples)
        else:
            self._state.record_start_ns = gap.end_ns
        self._outputs.append(replace(gap, residue=self._last_residue))

    def feed(self, stress_mpa: Floats) -> None:
        """Count the stress after a bridged gap by itself, since the counter has joined it to the past."""
        if bridged := self._state.bridged:
            alone = Stream(self._gate_mpa, bridged.residue)
            alone.feed(stress_mpa[: bridged.samples_left])
            bridged.residue, bridged.samples_left = alone.residue, bridged.samples_left - len(stress_mpa)
            if bridged.samples_left <= 0:
                self.end_record()

    def report(self) -> None:
        """Put out the far side of the latest gap as it stands."""
        state = self._state
        if (end_ns := state.bridged.end_ns if state.bridged else state.record_start_ns) is not None:
            self._outputs.append(GapEnd(end_ns, self.residue))

    def end_record(self) -> None:
        """Stop following the latest gap. Call this before the counter's residue is closed."""
        self.report()
        self._last_residue = self.residue
        self._state.record_start_ns = self._state.bridged = None
