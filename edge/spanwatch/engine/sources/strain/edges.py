"""The stress on both sides of each gap, to which late samples are joined."""

from dataclasses import dataclass, field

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
    """The gaps whose far side is still being followed."""

    record_start_ns: int | None = None
    """The end of the gap from which the counter's residue dates."""
    bridged: BridgedGap | None = None


class EdgeRecorder:
    """Appends the residues before and after each gap to `outputs`. `stream` is the channel's counter."""

    def __init__(
        self, state: EdgesState, stream: Stream, gate_mpa: float, rate_hz: float, outputs: list[StageOutput]
    ) -> None:
        self._state, self._stream, self._outputs = state, stream, outputs
        self._gate_mpa = gate_mpa
        self._followed_samples = max(round(_FOLLOWED_S * rate_hz), 4)

    def note_gap(self, gap: GapStart) -> None:
        """Begin to follow the stress after a gap. If it is not bridged, its record has been ended."""
        self._outputs.append(gap)
        if gap.is_bridged:
            self._end_bridged()
            self._state.bridged = BridgedGap(gap.end_ns, self._followed_samples)
        else:
            self._state.record_start_ns = gap.end_ns

    def feed(self, stress_mpa: Floats) -> None:
        """Count the stress after a bridged gap by itself, since the counter has joined it to the past."""
        if bridged := self._state.bridged:
            alone = Stream(self._gate_mpa, bridged.residue)
            alone.feed(stress_mpa[: bridged.samples_left])
            bridged.residue, bridged.samples_left = alone.residue, bridged.samples_left - len(stress_mpa)
            if bridged.samples_left <= 0:
                self._end_bridged()

    def report(self) -> None:
        """Put out the far sides as they stand."""
        state = self._state
        if state.bridged:
            self._outputs.append(GapEnd(state.bridged.end_ns, state.bridged.residue))
        if state.record_start_ns is not None:
            self._outputs.append(GapEnd(state.record_start_ns, self._stream.residue))

    def end_record(self) -> None:
        """Call this before the counter's residue is closed."""
        self.report()
        self._state.record_start_ns = self._state.bridged = None

    def _end_bridged(self) -> None:
        if bridged := self._state.bridged:
            self._outputs.append(GapEnd(bridged.end_ns, bridged.residue))
        self._state.bridged = None
