"""From a message to the engine, whether it comes live or from a recording."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_S, SECOND_NS
from spanwatch.config import Config, Logger
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame, SampleBlock
from spanwatch.engine.stream.ordering import Sequencer
from spanwatch.engine.stream.position import TRUSTED_LEAD_NS, Position
from spanwatch.methods.traffic.vehicles import Vehicle
from spanwatch.mqtt.codec import MAGIC, BadMessageError, decode
from spanwatch.mqtt.link import topic
from spanwatch.mqtt.loggers import LoggerDecoder
from spanwatch.mqtt.subscription import Message
from spanwatch.mqtt.vehicles import decode_vehicles
from spanwatch.readers.samples.recording import RecordedMessage, read_recordings

# Each hour of a channel is judged and stored, and each minute may raise an alert with a trace.
_MOST_HOURS, _MOST_MINUTES = 10_000, 30_000
_MOST_DAYS_OF_VEHICLES = 100
_DIGIT = re.compile(rb"\d")


class Decoder:
    """Decodes messages by their topic, and feeds them to an engine."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self._samples = topic(config.station.id, "in/samples")
        self._loggers = LoggerDecoder(config)
        self._rates_hz = {channel.name: channel.rate_hz for channel in config.channels}
        self._short_bytes = _MOST_MINUTES * 60 * min(self._rates_hz.values(), default=1)
        """The size up to which a frame cannot cover too much time."""

    def take(
        self,
        engine: Engine,
        message: Message,
        received_ns: int,
        is_wanted: Callable[[Frame], bool] | None = None,
    ) -> str | None:
        """Feed the engine with all that is sound in a message. Returns what was bad, if anything was."""
        try:
            frames, vehicles = self.decode(message, received_ns)
        except InputError as error:
            channels = error.channels if isinstance(error, BadMessageError) else None
            self.note_unread(engine, message, channels)
            problem: str | None = str(error)
        else:
            try:
                wanted = filter(is_wanted, frames) if is_wanted else frames
                problem = _feed(engine, wanted, vehicles, received_ns)
            except InputError as error:
                problem = str(error)
        return f"{message.topic[:100]!r}: {problem}" if problem and self._logger_of(message) else problem

    def note_unread(self, engine: Engine, message: Message, channels: list[str] | None = None) -> None:
        """Keep the time around a message that is set aside from passing for a quiet road.

        Unless its channels are known, it may have been for any that use its topic.
        """
        payload, name = message.payload, message.topic
        if not payload or message.is_retained:  # neither stands for data of the present
            return
        if logger := self._logger_of(message):
            possible, looks_like_data = self._loggers.channels_of(logger, name), bool(_DIGIT.search(payload))
        elif name.endswith("/in/vehicles"):
            engine.sources.scale.note_unread_message(is_junk=b"axles" not in payload)
            return
        else:
            possible = list(engine.sources.channels) if not name or name.endswith("/in/samples") else []
            looks_like_data = payload.startswith(MAGIC) or b"channels" in payload
        for channel in engine.sources.channels.keys() & (possible if channels is None else channels):
            engine.sources.channels[channel].note_unread_message(is_junk=not looks_like_data)

    def decode(self, message: Message, received_ns: int) -> tuple[list[Frame], list[Vehicle] | None]:
        """A message's frames or vehicles. Its topic may have another station's id, as in a recording."""
        name = message.topic
        if logger := self._logger_of(message):
            frames = self._loggers.frames(logger, name, message.payload, received_ns)
            if logger.format == "csijson":
                self._check_time_covered(frames)
            # The arrival of a retained reading says nothing of its time.
            return [frame for frame in frames if not (frame.is_untimed and message.is_retained)], None
        if not name or name.endswith("/in/samples"):
            frames = [decode(message.payload)]
            if len(message.payload) > self._short_bytes:
                self._check_time_covered(frames)
            return frames, None
        if name.endswith("/in/vehicles"):
            vehicles = decode_vehicles(message.payload)
            self._check_time_between(vehicles)
            return [], vehicles
        raise InputError(f"{name[:100]!r}: no [[logger]] has this topic. Add one, or stop its messages.")

    def _logger_of(self, message: Message) -> Logger | None:
        if message.topic == self._samples or not message.topic:
            return None
        return next((logger for logger in self._config.loggers if logger.overlaps(message.topic)), None)

    def _check_time_covered(self, frames: list[Frame]) -> None:
        seconds, minutes, latest_ns = 0.0, 0.0, dict[str, int]()
        for frame in frames:
            for name, values in frame.channels.items():
                if name in self._rates_hz and len(values):
                    sampled_s = len(values) / self._rates_hz[name]
                    quiet_s = (frame.time_ns - latest_ns.get(name, frame.time_ns)) / SECOND_NS
                    seconds += sampled_s + min(quiet_s, self._config.station.max_quiet_s)
                    minutes += min(sampled_s / 60, len(values))
                    latest_ns[name] = frame.time_ns + round(sampled_s * SECOND_NS)
        if seconds > _MOST_HOURS * 3600 or minutes > _MOST_MINUTES:
            raise BadMessageError(
                f"its channels together cover {seconds / 3600:.0f} hours, and have samples in {minutes:.0f} "
                f"minutes. The limits are {_MOST_HOURS} and {_MOST_MINUTES}. Send less at a time.",
                latest_ns,
            )

    def _check_time_between(self, vehicles: list[Vehicle]) -> None:
        quiet_s = self._config.wim.max_quiet_s or max(self._config.station.max_quiet_s, DAY_S)
        times_s = sorted(vehicle.time_ns / SECOND_NS for vehicle in vehicles)
        days = math.ceil(sum(min(later - earlier, quiet_s) for earlier, later in pairwise(times_s)) / DAY_S)
        if days > _MOST_DAYS_OF_VEHICLES:
            raise InputError(
                f"vehicles: a list covers at most {_MOST_DAYS_OF_VEHICLES} days, not {days}. Split it."
            )


def as_message(recorded: RecordedMessage) -> Message:
    return Message(recorded.payload, recorded.topic, recorded.is_retained)


def _feed(
    engine: Engine, frames: Iterable[Frame], vehicles: list[Vehicle] | None, received_ns: int
) -> str | None:
    """Feed frames and vehicles to the engine, and return the last flaw of a configured channel."""
    problem = None
    if vehicles is not None:
        engine.sources.weigh(vehicles, received_ns)
    for frame in frames:
        frame.received_ns = received_ns
        engine.sources.feed(frame)
        for name, flaw in frame.flaws.items() if frame.flaws else ():
            if name in engine.sources.channels:
                problem = f"channel {name!r}: {flaw}"
                if not len(frame.channels[name]):
                    engine.sources.channels[name].note_unread_message(is_junk=False)
    return problem


def recorded_samples(
    config: Config, paths: list[Path], *, timed_only: bool = False
) -> Iterator[tuple[str, SampleBlock]]:
    """Each channel's name and blocks from these recordings, in order and without repeats."""
    decoder = Decoder(config)
    sequencers = {c.name: Sequencer(Position(), c.rate_hz, config) for c in config.channels}
    for recorded, _ in read_recordings(paths):
        frames: list[Frame] = []
        with suppress(InputError):
            frames = decoder.decode(as_message(recorded), recorded.received_ns)[0]
        for frame in frames:
            for name, values in frame.channels.items():
                if name in sequencers and len(values) and not (timed_only and frame.is_untimed):
                    block = SampleBlock(frame.time_ns, values, frame.boot, frame.index)
                    ready = [block] if frame.is_untimed else sequencers[name].add(block, recorded.received_ns)
                    yield from ((name, one) for one in ready)
    for name, sequencer in sequencers.items():
        yield from ((name, block) for block in sequencer.release(TRUSTED_LEAD_NS))
