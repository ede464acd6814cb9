"""A status counts the data that is held back, as ending the stream would, and changes nothing."""

import copy
import tracemalloc

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.store import counts
from tests.engine.gauges import RATE_HZ, seconds, station_of, traffic
from tests.girders import Site, deliver, girder_toml
from tests.stations import START_NS, Bench, status_of

COMPENSATED = 'temperature_channel = "T"\ntemperature_mpa_per_degc = 2.4'
OTHERS = f"""
[[channel]]
name = "T"
rate_hz = 0.2
unit = "degC"
[[channel]]
name = "N"
rate_hz = {RATE_HZ}
unit = "MPa"
[[channel]]
name = "Q"
rate_hz = {RATE_HZ}
unit = "MPa"
"""


def figures(engine):
    """The status without what rests on alerts, which held data does not raise."""
    status = status_of(engine, now_ns=START_NS)
    details = {name: one | {"notes": None} for name, one in status["details"].items()}
    return [status["channels"], status["effects"], status["traffic"], details]


def flushed(station):
    """Another engine with the same state, whose stream has then ended."""
    station.commit()
    engine = Engine(station.config, counts.load(station.db))
    engine.sources.release_all()
    return engine


def stored(station):
    tables = "checkpoints", "latest", "journal", "periods", "events", "traces", "gaps", "monitors"
    return [station.rows(f"SELECT * FROM {table}") for table in tables]


def troubled_frames():
    """Frames of 5 s over the end of an hour, with steps, spikes, lost frames and a slow thermometer."""
    rng, times_s = np.random.default_rng(1), seconds(500)
    stresses = {name: traffic(times_s, seed) for seed, name in enumerate("SNQ")}
    stresses["N"] += 150 * (times_s > 204.9) + 200 * (np.abs(times_s % 50 - 49.95) < 0.02)
    stresses["S"] -= 150 * ((times_s > 299.9) & (times_s < 320))
    for at_s in range(0, 500, 5):
        own = slice(at_s * RATE_HZ, (at_s + 5) * RATE_HZ)
        channels = {name: stress[own] for name, stress in stresses.items() if rng.random() > 0.1}
        if at_s % 20 == 15 and at_s != 115:
            yield Frame(START_NS + (3285 + at_s) * SECOND_NS, {"T": 20 + rng.normal(0, 0.1, 4)})
        yield Frame(START_NS + (3300 + at_s) * SECOND_NS, channels or {"Q": stresses["Q"][own]})


@pytest.mark.slow
def test_the_status_of_gauges_is_that_of_the_ended_stream_and_changes_nothing():
    settings = {"rate_hz": RATE_HZ, "channel": f"gate_mpa = 2\n{COMPENSATED}", "more": OTHERS}
    read, unread, copied = Bench(**settings), Bench(**settings), set()
    for frame in troubled_frames():
        for station in (read, unread):
            station.engine.sources.feed(copy.deepcopy(frame))
            station.commit()
        if read.engine.sources.holds_data:
            assert figures(read.engine) == figures(flushed(read))
            copied.add("".join(read.engine.sources.unsettled_channels()))
    assert {"S", "SN", "SNQ"} <= copied
    assert any("T" in names for names in copied)
    assert stored(read.finish()) == stored(unread.finish())


@pytest.mark.slow
def test_the_status_of_a_scale_and_its_gauges_is_that_of_the_ended_stream_and_changes_nothing():
    messages = [one for one in Site().messages(range(2)) if 2400 < one[0] < 4000]
    messages = [one for one in messages if not (isinstance(one[1], Frame) and 3000 < one[0] < 3700)]
    read, unread = (Bench(girder_toml, station="opened = 2020-01-01") for _ in range(2))
    for first in range(0, len(messages), 8):
        for station in (read, unread):
            deliver(station, messages[first : first + 8]).commit()
        assert figures(read.engine) == figures(flushed(read))
    assert read.status["details"]["D1"]["virtual_share"] > 0
    assert stored(read.finish()) == stored(unread.finish())


def test_a_status_copies_only_the_channel_that_holds_data_and_not_its_trace():
    stress = traffic(seconds(20))
    station = station_of(dict.fromkeys(["S", *map(str, range(30))]))
    for name in station.engine.sources.channels:
        station.feed(0, stress, name)
    station.feed(22, stress)
    live, traces = station.engine.sources.channels, len(station.rows("SELECT * FROM traces"))
    tracemalloc.start()
    counted = station.engine.with_held_data().sources.channels
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [name for name in live if counted[name] is not live[name]] == ["S"]
    assert (counted["S"].total().samples, live["S"].total().samples) == (2 * len(stress), len(stress))
    assert len(station.rows("SELECT * FROM traces")) == traces
    assert peak_bytes < 500_000
