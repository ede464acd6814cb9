"""From a message to the engine, whether it comes live or from a recording."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from spanwatch.errors import InputError
from spanwatch.logs.recording import Heard, read_recordings
from spanwatch.mqtt.codec import decode
from spanwatch.mqtt.inbound import Message
from spanwatch.mqtt.link import topic
from spanwatch.mqtt.loggers import LoggerDecoder
from spanwatch.mqtt.vehicles import decode_vehicles
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.frames import Frame, Piece
from spanwatch.station.ordering import Sequencer
from spanwatch.station.position import TRUSTED_LEAD_NS, Position
from spanwatch.traffic.vehicles import Vehicle


class Decoder:
    def __init__(self, config: Config) -> None:
        self._config = config
        self._samples = topic(config.station.id, "in/samples")
        self._loggers = LoggerDecoder(config)

    def decode(self, message: Message, received_ns: int) -> tuple[list[Frame], list[Vehicle] | None]:
        """A recording's topics may have another station's id."""
        name = message.topic
        if name == self._samples or not name:
            return [decode(message.payload)], None
        if logger := next((logger for logger in self._config.loggers if logger.overlaps(name)), None):
            try:
                frames = self._loggers.frames(logger, name, message.payload, received_ns)
            except InputError as error:
                raise InputError(f"{name[:100]!r}: {error}") from None
            # The arrival of a retained reading says nothing of its time.
            return [frame for frame in frames if not (frame.is_untimed and message.is_retained)], None
        if name.endswith("/in/vehicles"):
            return [], decode_vehicles(message.payload)
        if name.endswith("/in/samples"):
            return [decode(message.payload)], None
        raise InputError(f"{name[:100]!r}: no [[logger]] has this topic. Add one, or stop its messages.")

    def decode_heard(self, heard: Heard) -> tuple[list[Frame], list[Vehicle] | None]:
        return self.decode(Message(heard.payload, heard.topic, heard.is_retained), heard.received_ns)


def feed(engine: Engine, frames: list[Frame], vehicles: list[Vehicle] | None, received_ns: int) -> None:
    if vehicles is not None:
        engine.weigh(vehicles, received_ns)
    for frame in frames:
        frame.received_ns = received_ns
        engine.feed(frame)


def recorded_samples(config: Config, paths: list[Path]) -> Iterator[tuple[str, Piece]]:
    """Each channel's, in order and once."""
    decoder = Decoder(config)
    sequencers = {c.name: Sequencer(Position(), c.rate_hz, config.station) for c in config.channels}
    for heard, _ in read_recordings(paths):
        frames: list[Frame] = []
        with suppress(InputError):
            frames = decoder.decode_heard(heard)[0]
        for frame in frames:
            for name, values in frame.channels.items():
                if name in sequencers and len(values):
                    piece = Piece(frame.time_ns, values, frame.boot, frame.index)
                    ready = [piece] if frame.is_untimed else sequencers[name].add(piece, heard.received_ns)
                    yield from ((name, one) for one in ready)
    for name, sequencer in sequencers.items():
        yield from ((name, piece) for piece in sequencer.release(TRUSTED_LEAD_NS))
