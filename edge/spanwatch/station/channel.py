"""One channel's stages in a row: order, screen, convert, compensate, and on to filtering and counting."""

import json
from dataclasses import dataclass, field

import numpy as np
from pydantic import TypeAdapter

from spanwatch.fatigue.histogram import Histogram
from spanwatch.numeric import all_within
from spanwatch.station import config
from spanwatch.station.changes import Checkpoint, Generation
from spanwatch.station.compensation import Compensator, Temperatures
from spanwatch.station.frames import Piece
from spanwatch.station.gauge import Counting, Gauge, News
from spanwatch.station.ordering import TRUSTED_LEAD_NS, Position, Sequencer

LIMIT_MPA = 1e5
LIMIT_DEGC = 273.0
"""A sample beyond these is a wrong unit or a logger's code for no value, and is rejected."""

_NOT_OF_THE_SIGNAL = {"name", "column"}


@dataclass(slots=True)
class ChannelState:
    """Stored as JSON. A field may be added with a default, and never renamed or removed."""

    settings: config.Channel
    generation: int = 1
    settings_changed_ns: int | None = None
    rejected: int = 0
    position: Position = field(default_factory=Position)
    temperatures: Temperatures = field(default_factory=Temperatures)
    counting: Counting = field(default_factory=Counting)


_AS_JSON = TypeAdapter(ChannelState)


class Channel:
    """Runs with the settings in its state, which may be older than the configuration."""

    def __init__(self, state: ChannelState, bins: Histogram, whole: config.Config) -> None:
        settings = state.settings
        self.name = settings.name
        self.rate_hz = settings.rate_hz
        self.state = state
        self.news: list[News] = []
        self.compensates: list[Channel] = []
        self.pieces_received = 0
        self.pieces_with_data = 0
        self.changed = False
        self.sequencer = Sequencer(
            state.position,
            settings.rate_hz,
            whole.station.reorder_s,
            index_skips_quiet=whole.station.recording != "continuous",
        )
        self.gauge = Gauge(state.counting, bins, settings, whole, self.news)
        self._factor = settings.factor
        self._raw_limit = (LIMIT_DEGC if settings.is_temperature else LIMIT_MPA) / abs(self._factor)
        self._saved_bins = bins
        self._compensator = None
        if settings.temperature_mpa_per_degc is not None:
            rates_hz = {channel.name: channel.rate_hz for channel in whole.channels}
            thermometer_hz = rates_hz.get(settings.temperature_channel or "", settings.rate_hz)
            self._compensator = Compensator(
                state.temperatures, settings.temperature_mpa_per_degc, settings.rate_hz, thermometer_hz
            )

    @classmethod
    def restore(cls, checkpoint: Checkpoint, whole: config.Config) -> "Channel":
        return cls(_AS_JSON.validate_json(checkpoint.state), checkpoint.bins, whole)

    @property
    def is_holding(self) -> bool:
        return bool(self.state.position.held or self.state.temperatures.held)

    def feed(self, piece: Piece, *, in_order: bool) -> None:
        self.pieces_received += 1
        self.changed = True
        self._screen_and_convert(self.sequencer.advance(piece) if in_order else self.sequencer.add(piece))

    def count_duplicates(self, samples: int) -> None:
        """For a source that leaves out its own repeats."""
        self.state.position.duplicates += samples
        self.changed = True

    def stop_waiting_for_frames(self, lead_ns: int = TRUSTED_LEAD_NS) -> None:
        held = len(self.state.position.held)
        self._screen_and_convert(self.sequencer.release(lead_ns))
        self.changed |= held != len(self.state.position.held)

    def stop_waiting_for_temperature(self, *, overdue: bool = False) -> None:
        if self._compensator:
            self._count(self._compensator.release(overdue=overdue))

    def end_generation(self) -> None:
        """Count all that is held, close the residue, and hand over the open hour."""
        self.stop_waiting_for_frames()
        self.stop_waiting_for_temperature()
        self.gauge.end_record()
        self.gauge.end_hour()

    def successor(self, settings: config.Channel, whole: config.Config) -> "Channel":
        """The next generation, which goes on from the same place in the stream."""
        state, bins = self.state, self.gauge.save()
        if settings_differ(settings, state.settings):
            state.settings_changed_ns = state.counting.end_ns
        state.settings, state.generation = settings, state.generation + 1
        state.temperatures = Temperatures(uncompensated=state.temperatures.uncompensated)
        successor = Channel(state, bins, whole)
        successor.pieces_received, successor.pieces_with_data = self.pieces_received, self.pieces_with_data
        successor.changed = True
        return successor

    def generation(self, reason: str) -> Generation:
        state = self.state
        kind, unit = ("thermometer", "degC") if state.settings.is_temperature else ("gauge", "MPa")
        settings = json.dumps(state.settings.model_dump(exclude=_NOT_OF_THE_SIGNAL, exclude_none=True))
        return Generation(self.name, state.generation, kind, unit, settings, reason, state.counting.end_ns)

    def checkpoint(self, *, new_hour: bool) -> Checkpoint:
        """The state, and the bins that have changed since the last checkpoint."""
        bins = self.gauge.save()
        grown = bins if new_hour else bins.changed_since(self._saved_bins)
        self._saved_bins, self.changed = bins, False
        return Checkpoint(self.name, _AS_JSON.dump_json(self.state).decode(), grown)

    def _screen_and_convert(self, pieces: list[Piece]) -> None:
        for piece in pieces:
            if all_within(piece.values, self._raw_limit):
                self.pieces_with_data += 1
            else:
                impossible = np.abs(piece.values) > self._raw_limit
                self.state.rejected += int(impossible.sum())
                piece.values = np.where(impossible, np.nan, piece.values)
                self.pieces_with_data += not np.isnan(piece.values).all()
            piece.values = piece.values * self._factor
            for gauge in self.compensates:
                gauge._add_readings(piece)
            self._count(self._compensator.add_stress(piece) if self._compensator else [piece])

    def _add_readings(self, piece: Piece) -> None:
        if self._compensator:
            self.changed = True
            self._count(self._compensator.add_readings(piece))

    def _count(self, pieces: list[Piece]) -> None:
        for piece in pieces:
            self.changed = True
            self.gauge.feed(piece)


def settings_differ(one: config.Channel, other: config.Channel) -> bool:
    """Whether the same samples would give other cycles."""
    return one.model_dump(exclude=_NOT_OF_THE_SIGNAL) != other.model_dump(exclude=_NOT_OF_THE_SIGNAL)
