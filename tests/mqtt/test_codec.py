import json
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import MAX_PAYLOAD_BYTES, decode, encode_binary
from tests.stations import START_NS

BINARY = encode_binary(Frame(START_NS, {"S": np.array([1.5, np.nan]), "Träger": np.array([2.0])}, "b", 7))


def frame(time="2026-03-01T00:00:00Z", values=(1,), **more):
    return json.dumps({"time": time, "channels": {"S": values}, **more}).encode()


@pytest.mark.parametrize(
    "time",
    ["2026-03-01T00:00:00.004Z", "2026-03-01 01:00:00.004+01:00", 1772323200.004],
)
def test_time_is_text_or_unix_seconds(time):
    assert decode(frame(time)).time_ns == START_NS + 4_000_000


def test_json_with_nulls_identity_and_fields_of_its_own():
    decoded = decode(frame(values=[1.2e-6, None, 3], boot="b", index=7, battery=12))
    np.testing.assert_array_equal(decoded.channels["S"], [1.2e-6, np.nan, 3])
    assert (decoded.boot, decoded.index) == ("b", 7)
    assert decode(frame(values=[], boot="b")).boot is None


def test_binary_round_trip():
    decoded = decode(BINARY)
    np.testing.assert_equal(decoded.channels, {"S": [1.5, np.nan], "Träger": [2]})
    assert (decoded.time_ns, decoded.boot, decoded.index) == (START_NS, "b", 7)


@pytest.mark.parametrize(
    ("code", "missing"), [("h", -(2**15)), ("i", -(2**31)), ("f", np.nan), ("d", np.nan)]
)
def test_the_documented_binary_layout(code, missing):
    payload = struct.pack(
        f"<4sqqHBB1scI3{code}", b"SWF1", START_NS, -1, 1, 0, 1, b"S", code.encode(), 3, 5, missing, -7
    )
    decoded = decode(payload)
    np.testing.assert_array_equal(decoded.channels["S"], [5, np.nan, -7])
    assert decoded.boot is None


@pytest.mark.parametrize(
    ("payload", "message"),
    [
        (b"", "frame: Invalid JSON"),
        (b"[]", "frame: Input should be an object"),
        (b'{"channels": {}}', "time: Field required"),
        (frame(time=True), "time: "),
        (frame(time="noon"), "not ISO 8601"),
        (frame(time="2026-03-01T00:00:00"), "names no zone"),
        (frame(time=1772323200004), "Unix time is in seconds"),
        (frame(time=1e308), "outside the years"),
        (frame(time="0001-01-01T00:00:00+14:00"), "outside the years"),
        (frame(boot="b", index=-(2**31) - 1), "index"),
        (b'{"time": 0, "channels": {"S": ' + b"[" * 1000, "recursion"),
        (b'{"time": 0, "channels": {"S": ' + b"[" * 100_000, "over 4000 keys, lists or objects"),
        (frame(own=[0] * 2_000_001), "over 2000000 values"),
        (json.dumps({"time": 0, "channels": dict.fromkeys(range(2001), ())}).encode(), "at most 2000"),
        (BINARY[:20] + b"\xff\xff" + BINARY[22:], "65535 channels"),
        (b" " * (MAX_PAYLOAD_BYTES + 1), "16 MiB"),
        (BINARY[:-1], "more than the frame holds"),
        (BINARY[:10], "cut short"),
        (BINARY + b"x", "declares"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_frame_says_what_is_wrong(payload, message):
    with pytest.raises(InputError, match=message):
        decode(payload)


@given(st.sampled_from([BINARY, frame(values=[1.5, None], boot="b", index=7)]), st.data())
def test_a_damaged_frame_is_decoded_or_refused(payload, data):
    start = data.draw(st.integers(0, len(payload)))
    damaged = (
        payload[:start] + data.draw(st.binary(max_size=4)) + payload[start + data.draw(st.integers(0, 4)) :]
    )
    try:
        channels = decode(damaged).channels
    except InputError:
        return
    assert all(values.dtype == np.float64 and len(values) < len(damaged) for values in channels.values())
