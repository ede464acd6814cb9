"""Decoding and encoding sample frames, as JSON or binary, and requests to resend. See docs/messages.md."""

import struct
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Annotated, Any, NotRequired

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, with_config
from typing_extensions import TypedDict

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.base.loose_json import BYTE_ORDER_MARK, parse_loosely
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, SECOND_NS, to_ns
from spanwatch.engine.stream.frames import Frame

MAX_PAYLOAD_BYTES = 16 * 2**20
MAX_SAMPLES = 1_000_000
"""The most samples of one channel in one frame."""
MAX_JSON_VALUES = 2_000_000
MAX_CHANNELS = 2000
_MAX_REQUEST_BYTES = 1024
_SHORT_BYTES = 2**16

MAGIC = b"SWF1"
_HEADER = struct.Struct("<4sqqH")  # magic, time in ns, index or -1, number of channels
_CHANNEL = struct.Struct("<cI")  # sample type, number of samples
_SAMPLE_TYPES: dict[bytes, np.dtype[Any]] = {
    b"h": np.dtype("<i2"),
    b"i": np.dtype("<i4"),
    b"f": np.dtype("<f4"),
    b"d": np.dtype("<f8"),
}

_LOWEST_INDEX = -(2**31)  # of a signed counter
_NO_INDEX = -1

_JsonSamples = Annotated[list[float | None], Field(max_length=MAX_SAMPLES, fail_fast=True)]


@with_config(ConfigDict(strict=True, allow_inf_nan=False))
class _JsonHead(TypedDict):
    time: str | float
    boot: NotRequired[Annotated[str, Field(max_length=255)] | None]
    index: NotRequired[Annotated[int, Field(ge=_LOWEST_INDEX, lt=2**63)] | None]


@with_config(ConfigDict(strict=True, allow_inf_nan=False))
class _SoundFrame(_JsonHead):
    """A JSON frame whose samples are all finite numbers or null."""

    channels: Annotated[dict[str, _JsonSamples], Field(max_length=MAX_CHANNELS)]


@with_config(ConfigDict(strict=True, allow_inf_nan=False))
class _FlawedFrame(_JsonHead):
    """A JSON frame whose channels must be checked one by one."""

    channels: Annotated[dict[str, Any], Field(max_length=MAX_CHANNELS)]


class BadMessageError(InputError):
    """A message that is refused, although it can be seen which channels it has."""

    def __init__(self, reason: object, channels: Iterable[str]) -> None:
        super().__init__(str(reason))
        self.channels = list(channels)


class Resend(BaseModel):
    """A request to send the events of an epoch again, from the number `from_seq` on."""

    model_config = ConfigDict(strict=True)

    epoch: str | None = None
    from_seq: int = Field(ge=0, lt=2**63)


_parse_sound = TypeAdapter(_SoundFrame).validator.validate_json
_check_flawed = TypeAdapter(_FlawedFrame).validator.validate_python


def decode(payload: bytes) -> Frame:
    """The frame in a message. A bad value or channel is left out, and is named in the frame's `flaws`."""
    if len(payload) > MAX_PAYLOAD_BYTES:
        raise InputError(f"the frame has {len(payload)} bytes and the limit is 16 MiB. Send shorter frames.")
    return _decode_binary(payload) if payload.startswith(MAGIC) else _decode_json(payload)


def check_time(time_ns: int) -> int:
    """The time as it is. Raises InputError if it lies outside the years 1900 to 2199."""
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise InputError("time: it lies outside the years 1900 to 2199. Unix time is in seconds.")
    return time_ns


def bad_value_flaw(value: object) -> str:
    """The text of the flaw of a channel that sent this value in place of a number."""
    shown = "a list or object" if isinstance(value, list | dict) else repr(value)[:40]
    return f"{shown} is not a finite number, and is left out. Send null for a missing sample."


def decode_resend(payload: bytes) -> Resend:
    try:
        return Resend.model_validate_json(payload if len(payload) <= _MAX_REQUEST_BYTES else b"")
    except ValidationError:
        raise InputError('send {"epoch": "...", "from_seq": 12}, in at most 1 KiB.') from None


def encode_binary(frame: Frame, sample_type: bytes = b"f") -> bytes:
    """A frame in the binary format, with samples of the type h, i, f or d."""
    index = _NO_INDEX if frame.boot is None else frame.index
    parts = [_HEADER.pack(MAGIC, frame.time_ns, index, len(frame.channels)), _pack_text(frame.boot or "")]
    for name, values in frame.channels.items():
        samples = values.astype(_SAMPLE_TYPES[sample_type]).tobytes()
        parts += [_pack_text(name), _CHANNEL.pack(sample_type, len(values)), samples]
    return b"".join(parts)


def _decode_json(payload: bytes) -> Frame:
    if len(payload) > _SHORT_BYTES:
        _check_json_size(payload)
    try:
        fields = _parse_sound(payload.removeprefix(BYTE_ORDER_MARK))
    except ValidationError:
        fields = None  # leaves the handler first, whose error holds all that was parsed
    if fields is None:
        return _decode_flawed_json(payload)
    return _frame(fields, _to_arrays(fields["channels"]))


def _decode_flawed_json(payload: bytes) -> Frame:
    cure = 'Send {"time": ..., "channels": {...}}.'
    try:
        document = parse_loosely(payload)
    except ValueError as error:
        raise InputError(f"frame: Invalid JSON: {error}. {cure}") from None
    if not isinstance(document, dict):
        raise InputError(f"frame: Input should be an object. {cure}")
    try:
        fields: _FlawedFrame = _check_flawed(document)
    except ValidationError as error:
        problem = error.errors(include_url=False, include_input=False)[0]
        reason, named = f"{problem['loc'][0]}: {problem['msg']}. {cure}", document.get("channels")
        raise (BadMessageError(reason, named) if isinstance(named, dict) else InputError(reason)) from None
    channels, flaws = {}, {}
    for name, values in fields["channels"].items():
        if not isinstance(values, list) or len(values) > MAX_SAMPLES:
            channels[name], flaws[name] = np.empty(0), f"send a list of at most {MAX_SAMPLES} samples."
            continue
        channels[name] = samples = np.fromiter(map(_sample, values), np.float64, len(values))
        for at in np.flatnonzero(~np.isfinite(samples)):
            if values[at] is not None:
                flaws[name] = bad_value_flaw(values[at])
                break
    frame = _frame(fields, channels)
    frame.flaws = flaws
    return frame


def _sample(value: Any) -> float:
    """A JSON value as a sample, or NaN if it is no number. Infinity stays, for screening to report."""
    return value if type(value) is float or (type(value) is int and abs(value) < 1e308) else np.nan


def _frame(fields: _JsonHead, channels: dict[str, Floats]) -> Frame:
    try:
        time_ns = check_time(to_time_ns(fields["time"]))
    except InputError as error:
        raise BadMessageError(error, channels) from None
    boot, index = fields.get("boot"), fields.get("index")
    if boot is None or index is None:
        return Frame(time_ns, channels)
    return Frame(time_ns, channels, boot, index)


def _check_json_size(payload: bytes) -> None:
    """Refuse a frame with too many values by counting bytes, since parsing them would take seconds."""
    if payload.count(b",") > MAX_JSON_VALUES:
        raise InputError(f"the frame has over {MAX_JSON_VALUES} values. Send shorter frames.")
    if max(payload.count(b"[") + payload.count(b"{"), payload.count(b":")) > 2 * MAX_CHANNELS:
        raise InputError(
            f"the frame has over {2 * MAX_CHANNELS} keys, lists or objects. Send a list for each channel."
        )


def _to_arrays(channels: dict[str, list[float | None]]) -> dict[str, Floats]:
    """Each channel's samples, as a part of one array, since making an array costs as much as 100 samples."""
    values, arrays, end = [], {}, 0
    for some in channels.values():
        values += some
    array = _to_array(values)
    for name, some in channels.items():
        arrays[name] = array[end : (end := end + len(some))]
    return arrays


def _to_array(values: list[float | None]) -> Floats:
    array = np.empty(len(values))
    try:
        struct.pack_into(f"{len(values)}d", array.data, 0, *values)  # three times as fast as np.array
    except struct.error:
        return np.array(values, dtype=np.float64)  # null becomes NaN
    return array


def to_time_ns(time: str | float) -> int:
    """A message's time in nanoseconds, from Unix seconds or from ISO 8601 with a zone."""
    if not isinstance(time, str):
        return int(time // 1) * SECOND_NS + round(time % 1 * 1e6) * 1000
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        raise InputError(f"time: {time[:40]!r} is not ISO 8601. Send it as 2026-03-01T12:00:00Z.") from None
    if moment.tzinfo is None:  # local time is ambiguous for an hour each year
        raise InputError(f"time: {time[:40]!r} names no zone. Add Z or an offset.")
    return to_ns(moment)


def _decode_binary(payload: bytes, unknown_bytes: int = 0) -> Frame:
    """The frame in a binary message. `unknown_bytes` is the size to try for a sample of an unknown type."""
    channels: dict[str, Floats] = {}
    flaws: dict[str, str] = {}
    try:
        _, time_ns, index, channel_count = _HEADER.unpack_from(payload)
        boot, offset = _unpack_text(payload, _HEADER.size)
        if channel_count > MAX_CHANNELS:
            raise InputError(
                f"the frame has {channel_count} channels and the limit is {MAX_CHANNELS}. Split it."
            )
        for _ in range(channel_count):
            name, offset = _unpack_text(payload, offset)
            code, count = _CHANNEL.unpack_from(payload, offset)
            dtype, start = _SAMPLE_TYPES.get(code), offset + _CHANNEL.size
            if dtype is None and not unknown_bytes:
                return _decode_with_unknown_type(payload, name, code)
            offset = start + count * (unknown_bytes if dtype is None else dtype.itemsize)
            if offset > len(payload):
                raise InputError(f"channel {name!r}: {count} samples are more than the frame holds.")
            if dtype is None:
                flaws[name] = _unknown_type_flaw(code)
            elif count > MAX_SAMPLES:
                flaws[name] = f"send at most {MAX_SAMPLES} samples."
            elif name in channels:
                flaws[name] = "it is in the frame twice. Send it once."
            else:
                channels[name] = _unpack_samples(payload, dtype, count, start)
    except (struct.error, IndexError):
        raise InputError("the binary frame is cut short. Check its lengths.") from None
    if offset != len(payload):
        raise InputError(
            f"the binary frame has {len(payload)} bytes, but declares {offset}. Check its lengths."
        )
    try:
        check_time(time_ns)
    except InputError as error:
        raise BadMessageError(error, [*channels, *flaws]) from None
    has_index = index != _NO_INDEX and index >= _LOWEST_INDEX
    frame = Frame(time_ns, channels, boot, index) if has_index else Frame(time_ns, channels)
    if flaws:
        channels |= dict.fromkeys(flaws, np.empty(0))
        frame.flaws = flaws
    return frame


def _decode_with_unknown_type(payload: bytes, name: str, code: bytes) -> Frame:
    """Decode a frame with an unknown sample type. The other channels count if some size makes it add up."""
    for size in (1, 2, 3, 4, 8):
        with suppress(InputError):
            return _decode_binary(payload, size)
    raise InputError(f"channel {name!r}: {_unknown_type_flaw(code)}")


def _unknown_type_flaw(code: bytes) -> str:
    return f"there is no sample type {code!r}. Use h, i, f or d."


def _unpack_samples(payload: bytes, dtype: np.dtype[Any], count: int, offset: int) -> Floats:
    raw = np.frombuffer(payload, dtype, count, offset)
    with np.errstate(invalid="ignore"):  # a signalling NaN is a missing sample too
        values: Floats = np.multiply(raw, 1.0, dtype=np.float64)
    if dtype.kind == "i":
        values[raw == np.iinfo(dtype).min] = np.nan
    return values


def _pack_text(text: str) -> bytes:
    encoded = text.encode()
    return bytes([len(encoded)]) + encoded


def _unpack_text(payload: bytes, offset: int) -> tuple[str, int]:
    end = offset + 1 + payload[offset]
    return payload[offset + 1 : end].decode(errors="backslashreplace"), end
