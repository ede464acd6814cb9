"""Whatever comes over the wire is counted or refused, and breaks nothing."""

import json
import struct
from contextlib import suppress

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.mqtt.codec import decode, decode_resend
from tests.engine.test_engine import COMPENSATED, THERMOMETER
from tests.stations import START_NS, Bench

NOW_S = START_NS // 10**9
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner, max_size=3),
    max_leaves=5,
)
SECONDS = st.integers(NOW_S - 99, NOW_S + 9999) | st.integers(-(2**32), 2**33)
INDEX = st.integers(0, 60) | st.integers(-1, 2**63 - 1)
SAMPLES = st.lists(
    st.none() | st.floats(-99, 99) | st.floats(allow_nan=False, allow_infinity=False), max_size=30
)
NAMES = st.sampled_from(["S", "T", "other"])
SOUND = st.fixed_dictionaries(
    {"time": SECONDS, "channels": st.dictionaries(NAMES, SAMPLES)},
    optional={"boot": st.sampled_from("ab"), "index": INDEX},
)
KEYS = st.sampled_from(["time", "channels", "boot", "index", "epoch", "from_seq"])
JSON = st.builds(
    lambda frame, odd: json.dumps(frame | odd).encode(), SOUND, st.dictionaries(KEYS, ANYTHING, max_size=1)
)


@st.composite
def binary(draw):
    code, count = draw(st.sampled_from("hifdx")), draw(st.integers(0, 20))
    size = count * {"h": 2, "d": 8}.get(code, 4)
    header = struct.pack("<4sqqH", b"SWF1", draw(SECONDS) * 10**9, draw(INDEX), 1) + b"\x01a\x01S"
    return header + struct.pack("<cI", code.encode(), count) + draw(st.binary(min_size=size, max_size=size))


@settings(phases=[Phase.generate])  # shrinking a whole station takes minutes
@given(
    st.lists(JSON | binary() | st.binary(max_size=40), max_size=12),
    st.sampled_from(["continuous", "triggered"]),
)
def test_any_payloads_leave_a_station_that_can_be_stored_and_reported(payloads, recording):
    station = Bench(
        station=f'recording = "{recording}"\nopened = 1990-01-01\nreorder_s = 1',
        channel=f"lowpass_hz = 2\nremove_drift = true\n{COMPENSATED}",
        detail="overstress_mpa = 50",
        more=THERMOMETER,
    )
    for payload in payloads:
        with suppress(InputError):
            decode_resend(payload)
        try:
            frame = decode(payload)
        except InputError:
            continue
        if frame.channels.keys() & {"S", "T"}:
            station.engine.sources.feed(frame)
    status = json.dumps(station.status, allow_nan=False)
    station.restart()
    assert json.dumps(station.status) == status
    assert station.finish().channel["max_range_mpa"] < 10_000
