"""Frames that are counted together give what they give one by one."""

import json

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS
from spanwatch.engine.sources.strain.counting import CountingStage
from spanwatch.mqtt.subscription import Message
from spanwatch.station.messages import Decoder
from tests.signals import Bridge, Truck, random_trucks
from tests.stations import START_NS, Bench, cut_anywhere

RATE_HZ, SECONDS, FIRST_S = 20, 900, 3000
CHANNEL = "gate_mpa = 1\nlowpass_hz = 8\nremove_drift = true"
OTHERS = "".join(
    f'[[channel]]\nname = "{name}"\nrate_hz = {RATE_HZ}\nunit = "MPa"\n{CHANNEL}\n'
    f'[[detail]]\nname = "D{name}"\nchannel = "{name}"\ncurve = {{range_mpa = 71}}\noverstress_mpa = 100\n'
    for name in "AB"
)
TABLES = "gaps", "holes", "histograms ORDER BY 1, 2, 3, 4, 5", "digests ORDER BY 1, 2, 3"


def gauges(rng):
    """Simulated, over the end of an hour. Overloads and faults reach the last gauge first."""
    trucks = [*random_trucks(3000, SECONDS, rng), Truck(200, 1600), Truck(400, 1600)]
    stress = Bridge().stress_mpa(trucks, SECONDS, RATE_HZ, rng)
    sent = {name: np.roll(stress, -30 * n) + rng.normal(0, 0.1, len(stress)) for n, name in enumerate("SAB")}
    spike = rng.integers(700, 800) * RATE_HZ
    sent["B"][spike] = sent["A"][spike + 25] = 900
    sent["S"][spike + 900 : spike + 903] = np.nan
    return {name: np.where(np.isnan(one), None, one.round(3)).tolist() for name, one in sent.items()}


def messages(rng, senders, is_indexed):
    sent, frames, start = gauges(rng), [], 0
    while start < SECONDS * RATE_HZ:
        end = start + int(rng.integers(2, 30))
        for names in senders:
            frame = {"time": START_NS // SECOND_NS + FIRST_S + start / RATE_HZ}
            frame |= {"boot": names, "index": start} if is_indexed else {}
            frames.append(json.dumps(frame | {"channels": {name: sent[name][start:end] for name in names}}))
        start = end
    for at in rng.integers(50, len(frames) - 50, 3):
        frames[at], frames[at + 3] = frames[at + 3], frames[at]
        frames.insert(at + 30, frames[at])
        frames.insert(at + 40, '{"time": 1772323200, "channels": {"unknown": [1]}}')
        frames.insert(at + 41, "junk")
    del frames[rng.integers(50, len(frames) - 50)]
    return [Message(text.encode(), "spanwatch/test/in/samples") for text in frames]


def outcome(batches, *, together):
    station = Bench(rate_hz=RATE_HZ, channel=CHANNEL, detail="overstress_mpa = 100", more=OTHERS)
    decoder, engine, problems = Decoder(station.config), station.engine, []
    for batch in batches:
        if together:
            problems += decoder.take_together(engine, batch, START_NS + 4000 * SECOND_NS)
        else:
            problems += [decoder.take(engine, one, START_NS + 4000 * SECOND_NS) for one in batch]
    station.finish()
    states = [repr(one.state.position) for one in engine.sources.channels.values()]
    tables = [station.rows(f"SELECT * FROM {table}") for table in TABLES]
    return station.events, problems, station.status, states, tables


@pytest.mark.parametrize("is_indexed", [False, True])
@pytest.mark.parametrize("senders", [["SAB"], ["S", "AB"], ["SA", "AB"]])
def test_frames_together_give_the_same_counts_and_events_in_the_same_order(monkeypatch, senders, is_indexed):
    rng, calls, feed = np.random.default_rng([len(senders[0]), is_indexed]), [], CountingStage.feed
    sent = messages(rng, senders, is_indexed)
    batches = [sent[part] for part in cut_anywhere(len(sent), rng, 40)]
    monkeypatch.setattr(CountingStage, "feed", lambda *given, **more: calls.append(feed(*given, **more)))
    plain, plain_calls = outcome(batches, together=False), len(calls)
    assert {event.kind for event in plain[0]} >= {"overstress", "sensor_fault"}
    assert outcome(batches, together=True) == plain
    if senders != ["SA", "AB"]:  # which share a channel
        assert len(calls) - plain_calls < 0.6 * plain_calls
