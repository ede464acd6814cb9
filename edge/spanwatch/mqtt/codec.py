"""What comes over the wire: sample frames as JSON or binary, and requests. See docs/messages.md."""

import struct
from datetime import datetime
from typing import Annotated, Any, NotRequired

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, with_config
from typing_extensions import TypedDict

from spanwatch.errors import InputError
from spanwatch.numeric import Floats
from spanwatch.station.frames import Frame
from spanwatch.station.times import EARLIEST_NS, LATEST_NS, SECOND_NS, to_ns

MAX_PAYLOAD_BYTES = 16 * 2**20
MAX_SAMPLES = 1_000_000
"""Of one channel in one frame."""
MAX_JSON_VALUES = 2_000_000
MAX_CHANNELS = 2000
_MAX_REQUEST_BYTES = 1024
_SHORT_BYTES = 2**16

_MAGIC = b"SWF1"
_HEADER = struct.Struct("<4sqqH")  # magic, time in ns, index or -1, number of channels
_CHANNEL = struct.Struct("<cI")  # sample type, number of samples
_SAMPLE_TYPES: dict[bytes, np.dtype[Any]] = {
    b"h": np.dtype("<i2"),
    b"i": np.dtype("<i4"),
    b"f": np.dtype("<f4"),
    b"d": np.dtype("<f8"),
}


_JsonSamples = Annotated[list[float | None], Field(max_length=MAX_SAMPLES, fail_fast=True)]


@with_config(ConfigDict(strict=True, allow_inf_nan=False))
class _JsonFrame(TypedDict):
    time: str | float
    channels: Annotated[dict[str, _JsonSamples], Field(max_length=MAX_CHANNELS)]
    boot: NotRequired[Annotated[str, Field(max_length=255)] | None]
    index: NotRequired[Annotated[int, Field(ge=0, lt=2**63)] | None]


class Resend(BaseModel):
    model_config = ConfigDict(strict=True)

    epoch: str | None = None
    from_seq: int = Field(ge=0, lt=2**63)


_parse_json = TypeAdapter(_JsonFrame).validator.validate_json


def decode(payload: bytes) -> Frame:
    if len(payload) > MAX_PAYLOAD_BYTES:
        raise InputError(f"the frame has {len(payload)} bytes and the limit is 16 MiB. Send shorter frames.")
    frame = _decode_binary(payload) if payload.startswith(_MAGIC) else _decode_json(payload)
    check_time(frame.time_ns)
    return frame


def check_time(time_ns: int) -> int:
    if not EARLIEST_NS <= time_ns < LATEST_NS:
        raise InputError("time: it lies outside the years 1900 to 2199. Unix time is in seconds.")
    return time_ns


def decode_resend(payload: bytes) -> Resend:
    try:
        return Resend.model_validate_json(payload if len(payload) <= _MAX_REQUEST_BYTES else b"")
    except ValidationError:
        raise InputError('send {"epoch": "...", "from_seq": 12}, in at most 1 KiB.') from None


def encode_binary(frame: Frame, sample_type: bytes = b"f") -> bytes:
    index = -1 if frame.boot is None else frame.index
    parts = [_HEADER.pack(_MAGIC, frame.time_ns, index, len(frame.channels)), _pack_text(frame.boot or "")]
    for name, values in frame.channels.items():
        samples = values.astype(_SAMPLE_TYPES[sample_type]).tobytes()
        parts += [_pack_text(name), _CHANNEL.pack(sample_type, len(values)), samples]
    return b"".join(parts)


def _decode_json(payload: bytes) -> Frame:
    if len(payload) > _SHORT_BYTES:
        _check_json_size(payload)
    try:
        fields: _JsonFrame = _parse_json(payload.removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        problem = error.errors(include_url=False, include_input=False)[0]
        place = problem["loc"][: 1 if problem["loc"][:1] == ("time",) else None]
        cure = (
            "Send null for a missing sample." if len(place) == 3 else 'Send {"time": ..., "channels": {...}}.'
        )
        raise InputError(f"{'.'.join(map(str, place))[:100] or 'frame'}: {problem['msg']}. {cure}") from None
    channels = {name: _to_array(values) for name, values in fields["channels"].items()}
    time_ns, boot, index = to_time_ns(fields["time"]), fields.get("boot"), fields.get("index")
    if boot is None or index is None:
        return Frame(time_ns, channels)
    return Frame(time_ns, channels, boot, index)


def _check_json_size(payload: bytes) -> None:
    """Counting bytes is quick, where parsing millions of values takes seconds and their memory."""
    if payload.count(b",") > MAX_JSON_VALUES:
        raise InputError(f"the frame has over {MAX_JSON_VALUES} values. Send shorter frames.")
    if max(payload.count(b"[") + payload.count(b"{"), payload.count(b":")) > 2 * MAX_CHANNELS:
        raise InputError(
            f"the frame has over {2 * MAX_CHANNELS} keys, lists or objects. Send a list for each channel."
        )


def _to_array(values: list[float | None]) -> Floats:
    array = np.empty(len(values))
    try:
        struct.pack_into(f"{len(values)}d", array.data, 0, *values)  # three times as fast as np.array
    except struct.error:
        return np.array(values, dtype=np.float64)  # null becomes NaN
    return array


def to_time_ns(time: str | float) -> int:
    if not isinstance(time, str):
        return int(time // 1) * SECOND_NS + round(time % 1 * 1e6) * 1000
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        raise InputError(f"time: {time[:40]!r} is not ISO 8601. Send it as 2026-03-01T12:00:00Z.") from None
    if moment.tzinfo is None:  # local time is ambiguous for an hour each year
        raise InputError(f"time: {time[:40]!r} names no zone. Add Z or an offset.")
    return to_ns(moment)


def _decode_binary(payload: bytes) -> Frame:
    channels: dict[str, Floats] = {}
    try:
        _, time_ns, index, channel_count = _HEADER.unpack_from(payload)
        boot, offset = _unpack_text(payload, _HEADER.size)
        if channel_count > MAX_CHANNELS:
            raise InputError(
                f"the frame has {channel_count} channels and the limit is {MAX_CHANNELS}. Split it."
            )
        for _ in range(channel_count):
            name, offset = _unpack_text(payload, offset)
            if name in channels:
                raise InputError(f"channel {name!r} is in the frame twice. Send it once.")
            channels[name], offset = _unpack_samples(payload, offset, name)
    except (struct.error, IndexError, UnicodeDecodeError):
        raise InputError(
            "the binary frame is cut short, or a name is not UTF-8. Check its lengths."
        ) from None
    if offset != len(payload):
        raise InputError(
            f"the binary frame has {len(payload)} bytes, but declares {offset}. Check its lengths."
        )
    return Frame(time_ns, channels) if index < 0 else Frame(time_ns, channels, boot, index)


def _unpack_samples(payload: bytes, offset: int, name: str) -> tuple[Floats, int]:
    code, count = _CHANNEL.unpack_from(payload, offset)
    offset += _CHANNEL.size
    if code not in _SAMPLE_TYPES:
        raise InputError(f"channel {name!r}: there is no sample type {code!r}. Use h, i, f or d.")
    dtype = _SAMPLE_TYPES[code]
    end = offset + count * dtype.itemsize
    if count > MAX_SAMPLES or end > len(payload):
        raise InputError(
            f"channel {name!r}: {count} samples are more than the frame holds, or than {MAX_SAMPLES}."
        )
    raw = np.frombuffer(payload, dtype, count, offset)
    with np.errstate(invalid="ignore"):  # a signalling NaN is a missing sample too
        values = np.multiply(raw, 1.0, dtype=np.float64)
    if dtype.kind == "i":
        values[raw == np.iinfo(dtype).min] = np.nan
    return values, end


def _pack_text(text: str) -> bytes:
    encoded = text.encode()
    return bytes([len(encoded)]) + encoded


def _unpack_text(payload: bytes, offset: int) -> tuple[str, int]:
    end = offset + 1 + payload[offset]
    return payload[offset + 1 : end].decode(), end
