"""Messages as loggers publish them by themselves: Campbell's JSON, a flat object, or a bare number."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.csijson import parse_csijson, reading
from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.loose_json import parse_loosely
from spanwatch.base.names import folded
from spanwatch.base.times import SECOND_NS, UNIX_FROM_S, to_datetime, to_ns
from spanwatch.config import Config, Logger
from spanwatch.engine.stream.frames import Frame, without_no_values
from spanwatch.methods.signal.sampling import JITTER_PERIODS, contradicting_rate_hz
from spanwatch.mqtt.codec import BadMessageError, bad_value_flaw, check_time

_LARGEST_BYTES = 2**20
_MOST_STRETCHES = 20_000
_TIME_KEYS = "time", "timestamp", "ts"
_NO_READING = re.compile(r"(?i)|nan|null|none|n/a|unavailable|unknown")


class LoggerDecoder:
    """Turns the messages of the configuration's `[[logger]]` topics into frames."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self._settings = {channel.name: channel for channel in config.channels}
        columns = [(c.column, c.name) for c in config.channels if isinstance(c.column, str)]
        self._topics: dict[str, tuple[str, str]] = {}
        """The last two topics that each channel's records have come on."""
        self._default_fields = dict([*((name, name) for name in self._settings), *columns])

    def frames(self, logger: Logger, topic: str, payload: bytes, received_ns: int) -> list[Frame]:
        """The frames in a logger's message. Raises InputError if none of it can be used."""
        if len(payload) > _LARGEST_BYTES:
            raise InputError(
                f"the message has {len(payload)} bytes and the limit is 1 MiB. Send fewer records."
            )
        if logger.format == "csijson":
            return self._noting_rivals(self._from_records(logger, payload, received_ns), topic)
        if logger.format == "json":
            return [self._from_object(logger, payload, received_ns)]
        text = payload[:100].decode("utf-8-sig", "replace").strip().strip('"\0')
        if len(payload) > 100 or (
            np.isnan(value := reading(text.replace(",", "."))) and not _NO_READING.fullmatch(text)
        ):
            raise InputError(f"{text[:40]!r} is not a number. Check the logger's format.")
        name = self._channel_of_a_number(logger, topic)
        return [
            Frame(
                received_ns,
                {name: self._without_codes(np.array([value]))},
                is_untimed=True,
                is_from_logger=True,
            )
        ]

    def channels_of(self, logger: Logger, topic: str) -> list[str]:
        """The channels that a message on this topic may be for."""
        if logger.format != "number":
            return list((logger.fields or self._default_fields).values())
        try:
            return [self._channel_of_a_number(logger, topic)]
        except InputError:
            return []

    def _channel_of_a_number(self, logger: Logger, topic: str) -> str:
        return logger.channel or next(iter(self._channels(logger, [topic.rpartition("/")[2]]).values()))

    def _noting_rivals(self, frames: list[Frame], topic: str) -> list[Frame]:
        """The frames, with a flaw where a wildcard lets two loggers take turns at a channel."""
        for frame in frames:
            (name,) = frame.channels
            earlier, latest = self._topics.get(name, ("", ""))
            if topic != latest:
                self._topics[name] = latest, topic
            if topic == earlier and not frame.flaws:
                frame.flaws = {name: f"it also comes on {latest[:100]!r}. Put one logger's own id in topic."}
        return frames

    def _from_records(self, logger: Logger, payload: bytes, received_ns: int) -> list[Frame]:
        """The frames in a CSIJSON message: one for each unbroken stretch of each channel."""
        records = parse_csijson(payload)
        channels, times_ns = self._channels(logger, records.names), records.times_ns
        if not records.are_utc and self._config.station.zone is not UTC:
            times_ns = np.array(
                [self._local_ns(to_datetime(ns), received_ns) for ns in times_ns.tolist()], np.int64
            )
        order = np.argsort(times_ns, kind="stable")
        times_ns, frames, stretches = times_ns[order], list[Frame](), 0
        for field, name in channels.items():
            row, settings = records.names.index(field), self._settings[name]
            try:
                if conflict := settings.unit_conflict(records.units[row][:100]):
                    raise InputError(f"field {field[:40]!r} {conflict}")
                if records.problems and not len(times_ns):
                    raise InputError(records.problems[0])
                starts = [0, *self._after_gaps(times_ns, name)] if len(times_ns) else []
            except InputError as error:
                frames.append(_unread_frame(name, str(error)))
                continue
            if (stretches := stretches + len(starts)) > _MOST_STRETCHES:
                reason = f"gaps break its channels into over {_MOST_STRETCHES} stretches. Send fewer records."
                raise BadMessageError(reason, channels.values())
            values = self._without_codes(records.values[row][order])
            missing = (records.as_sent[at][row] for at in np.flatnonzero(np.isnan(records.values[row])))
            flaw = next(iter(records.problems), None) or next(filter(None, map(_flaw, missing)), None)
            # Nothing tells when the records that are left out were taken, so no silence near them is quiet.
            is_long = len(records.problems) > self._config.station.max_gap_s * settings.rate_hz
            unread = [_unread_frame(name, records.problems[0])] if is_long else []
            flaws = {name: flaw} if flaw else None
            for start, end in pairwise([*starts, len(values)]):
                frame = Frame(
                    int(times_ns[start]), {name: values[start:end]}, is_from_logger=True, flaws=flaws
                )
                frames += [*unread, frame]
            frames += unread
        return frames

    def _after_gaps(self, times_ns: Integers, name: str) -> list[int]:
        """The indices of the records that follow a gap. Raises InputError if times contradict the rate."""
        rate_hz = self._settings[name].rate_hz
        periods = np.diff(times_ns) * (rate_hz / SECOND_NS)
        if not (np.abs(periods - 1) > 1e-3).any():  # the usual message, which needs no statistics
            return []
        last_digit_ns = next(10**power for power in range(9, -1, -1) if not (times_ns % 10**power).any())
        resolution = last_digit_ns * rate_hz / SECOND_NS
        # Times that were rounded to more than a period would not all differ.
        if found_hz := contradicting_rate_hz(periods, resolution if resolution < 1 else 0, rate_hz):
            raise InputError(
                f"it has {found_hz:.5g} records a second, but channel {name!r} has "
                f"rate_hz = {rate_hz:g}. Correct rate_hz."
            )
        return list((np.flatnonzero(periods > 1 + JITTER_PERIODS) + 1).tolist())

    def _from_object(self, logger: Logger, payload: bytes, received_ns: int) -> Frame:
        try:
            fields = parse_loosely(payload)
        except ValueError:
            fields = None
        if not isinstance(fields, dict):
            raise InputError('it is not a JSON object such as {"S24": 1.5}. Check the logger\'s format.')
        time_key = logger.time_key or next((key for key in fields if key.casefold() in _TIME_KEYS), None)
        channels, flaws = {}, {}
        for key, name in self._channels(logger, fields).items():
            if isinstance(fields[key], list | dict):
                channels[name], flaws[name] = np.empty(0), "give one reading for each key, or send frames."
                continue
            channels[name] = self._without_codes(np.array([value := reading(fields[key])]))
            if value != value and (flaw := _flaw(fields[key])):
                flaws[name] = flaw
        if time_key is None:
            return Frame(received_ns, channels, is_untimed=True, is_from_logger=True, flaws=flaws)
        try:
            time_ns = check_time(self._time_ns(fields.get(time_key), time_key, received_ns))
        except InputError as error:
            raise BadMessageError(error, channels) from None
        return Frame(time_ns, channels, is_from_logger=True, flaws=flaws)

    def _time_ns(self, time: object, key: str, received_ns: int) -> int:
        if UNIX_FROM_S <= (count := reading(time)) < 1e19:
            while count >= 1000 * UNIX_FROM_S:  # ms, µs or ns
                count /= 1000
            return round(count * 1e6) * 1000
        try:
            moment = datetime.fromisoformat(time if isinstance(time, str) else "")
            return to_ns(moment) if moment.tzinfo else self._local_ns(moment, received_ns)
        except (ValueError, OverflowError):
            raise InputError(f"{key[:40]}: {str(time)[:40]!r} is neither ISO 8601 nor Unix time.") from None

    def _local_ns(self, wall: datetime, received_ns: int) -> int:
        """A wall time of the station's zone in ns. In a repeated hour, the one nearer its arrival."""
        both = (to_ns(wall.replace(tzinfo=self._config.station.zone, fold=fold)) for fold in (0, 1))
        return min(both, key=lambda time_ns: abs(time_ns - received_ns))

    def _channels(self, logger: Logger, fields: Iterable[str]) -> dict[str, str]:
        """The channel of each wanted field, by the field's name. An exact name goes before a loose match."""
        wanted, fields = logger.fields or self._default_fields, list(fields)
        found = {wanted[field]: field for field in fields if field in wanted}
        if len(found) < min(len(fields), len(set(wanted.values()))):
            loosely = {folded(field): name for field, name in wanted.items() if name not in found}
            rest = (field for field in fields if field not in wanted)
            found |= {loosely[key]: field for field in rest if (key := folded(field[:200])) in loosely}
        if not found:
            first = next((field for field in fields if field.casefold() not in _TIME_KEYS), "")[:100]
            cure = suggestion(first, wanted)
            raise BadMessageError(f"no channel takes {first!r} or the rest of it. {cure}", [])
        return {field: name for name, field in found.items()}

    def _without_codes(self, values: Floats) -> Floats:
        """The values, with NaN for the logger's codes for a missing sample."""
        return without_no_values(values, self._config.log.no_values)


def _unread_frame(name: str, flaw: str) -> Frame:
    """A frame that stands for samples of this channel which could not be read."""
    return Frame(0, {name: np.empty(0)}, flaws={name: flaw})


def _flaw(missing: Any) -> str | None:
    """What is wrong with a value that gives no reading. The usual words for none are no flaw."""
    return None if _NO_READING.fullmatch(str(missing).strip()) else bad_value_flaw(missing)
