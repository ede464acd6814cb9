"""The whole service against a paho subscriber that only counts its messages.

Each drains a queue that Mosquitto has kept for it, so the publisher's speed plays no part. One alert
is raised at the start and one by the last frame. The service is timed
between the two, which leave after a commit.
"""

import tempfile
import time
from pathlib import Path

import numpy as np
from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.link import RECEIVE_MAXIMUM
from tests.benchmarks.station import as_json
from tests.brokers import LOOPBACK, Mosquitto, Peer, Service, wait_until
from tests.signals import Bridge, random_trucks

FRAMES = 30_000
ROUNDS = 4
CONFIG = """
station = {{id = "test", opened = 2020-01-01}}
broker = {{port = {port}}}
channel = [{{name = "S", rate_hz = 200, unit = "microstrain", youngs_modulus_mpa = 200000, gate_mpa = 2}}]
detail = [{{name = "weld", channel = "S", curve = "en1993-1-9:2005/71", overstress_mpa = 200}}]
"""


def results():
    rng = np.random.default_rng(2)
    microstrain = 5 * Bridge().stress_mpa(random_trucks(5000, FRAMES, rng), FRAMES, 200, rng)
    for start in (0, len(microstrain) - 2100):  # each alert waits 10 s from passing the limit
        microstrain[start : start + 200] = np.interp(range(200), [0, 100, 200], [0, 1100, 0])
    start_ns = from_iso("2026-03-01T12:00Z")
    rows = enumerate(microstrain.round(3).reshape(FRAMES, 200))
    frames = [Frame(start_ns + second * SECOND_NS, {"S": values}) for second, values in rows]
    for form, encode in (("JSON", as_json), ("binary", encode_binary)):
        payloads = [encode(frame) for frame in frames]
        rates = {"spanwatch": 0, "bare paho": 0}
        for _ in range(ROUNDS):
            for name, drain in (("spanwatch", _service_s), ("bare paho", _bare_paho_s)):
                with tempfile.TemporaryDirectory() as folder, Mosquitto(Path(folder)) as broker:
                    rates[name] = max(rates[name], FRAMES / drain(Path(folder), broker.port, payloads) / 1000)
        yield f"The whole service, 200-sample {form} frames", "thousand frames/s", 0.75, rates


def _service_s(folder, port, payloads):
    config = folder / "station.toml"
    config.write_text(CONFIG.format(port=port))
    with Peer(port) as peer:
        with Service(config):
            peer.await_health("up")
            peer.publish(payloads[:11])  # so that compiling is not timed
            wait_until(lambda: peer.events)
        for path in filter(Path.is_file, folder.glob("test.db*")):
            path.unlink()
        peer.events.clear()
        peer.arrivals_s.clear()
        peer.publish(payloads)
        with Service(config):
            wait_until(lambda: len(peer.events) == 3)
        peer.await_samples("S", 200 * FRAMES)
        # The first commit may already hold a batch of frames, so scale up to be on the safe side.
        return (peer.arrivals_s[2] - peer.arrivals_s[0]) * FRAMES / (FRAMES - 100)


def _bare_paho_s(_folder, port, payloads):
    arrivals_s = []

    def on_message(*_):
        arrivals_s.append(time.perf_counter())
        if len(arrivals_s) == FRAMES:
            client.disconnect()

    properties = Properties(PacketTypes.CONNECT)
    properties.ReceiveMaximum, properties.SessionExpiryInterval = RECEIVE_MAXIMUM, 3600
    client = Client(CallbackAPIVersion.VERSION2, "bare", protocol=MQTTv5)
    client.on_message, client.on_subscribe = on_message, lambda *_: client.disconnect()
    client.connect(LOOPBACK, port, clean_start=False, properties=properties)
    client.subscribe("spanwatch/test/in/samples", qos=1)
    client.loop_forever()
    with Peer(port) as peer:
        peer.publish(payloads)
    client.connect(LOOPBACK, port, clean_start=False, properties=properties)
    client.loop_forever()
    return arrivals_s[-1] - arrivals_s[0]
