"""The shipped listeners and access rules, on a real Mosquitto, with plain clients."""

import json
import os
import re
import socket
import subprocess
import time
from contextlib import ExitStack
from itertools import product

import pytest
import trustme
from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from tests.brokers import ROOT, Service, program, wait_until

LOCAL, NETWORK, TLS = 1883, 1884, 8883
SAMPLES = "spanwatch/test/in/samples"
NAMES = ["in/samples", "in/vehicles", "in/resend", "in/inspections", "state", "events", "health", "receipts"]
TOPICS = [f"spanwatch/{station}/{name}" for station in ("test", "other") for name in NAMES]


def shipped(name):
    return (ROOT / "deploy" / name).read_text()


class Cabinet(ExitStack):
    """The broker as installed, with both listeners for sensors switched on and moved to loopback."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.ports = folder, {port: free_port() for port in (LOCAL, NETWORK, TLS)}
        access = re.sub(r"^#(?=\w)", "", shipped("mosquitto_access.conf"), flags=re.MULTILINE)
        access = re.sub(
            r"listener (\d+) \S+", lambda m: f"listener {self.ports[int(m[1])]} {LOOPBACK}", access
        )
        for name in ("conf.d", "certs"):
            (folder / name).mkdir()
        (folder / "conf.d/spanwatch.conf").write_text(shipped("mosquitto.conf"))
        (folder / "conf.d/spanwatch_access.conf").write_text(access.replace("/etc/mosquitto", str(folder)))
        main = f"user root\npersistence_location {folder}/\ninclude_dir {folder}/conf.d\n"
        (folder / "mosquitto.conf").write_text(main)
        # One user who may do anything shows what the others are kept from.
        rules = shipped("mosquitto.acl").replace("@STATION@", "test") + "user all\ntopic readwrite #\n"
        (folder / "spanwatch.acl").write_text(rules)
        users = ["station", "sensor", "operator", "all"]
        (folder / "spanwatch.passwd").write_text("".join(f"{user}:{user}-secret\n" for user in users))
        subprocess.run([program("mosquitto_passwd"), "-U", folder / "spanwatch.passwd"], check=True)
        authority = trustme.CA()
        certificate = authority.issue_cert(LOOPBACK)
        authority.cert_pem.write_to_path(folder / "ca.crt")
        certificate.cert_chain_pems[0].write_to_path(folder / "certs/cabinet.crt")
        certificate.private_key_pem.write_to_path(folder / "certs/cabinet.key")
        self.callback(self.stop)

    def start(self):
        command = [program(os.environ.get("MOSQUITTO", "mosquitto")), "-c", self.folder / "mosquitto.conf"]
        self._process = subprocess.Popen(command)
        wait_until(self._is_listening)

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def _is_listening(self):
        assert self._process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.ports[TLS])) == 0

    def connect(self, user, listener=LOCAL, client_id="", password=None, keep_session=False):
        client = Client(CallbackAPIVersion.VERSION2, client_id, protocol=MQTTv5)
        if user:
            client.username_pw_set(user, password or f"{user}-secret")
        if listener == TLS:
            client.tls_set(str(self.folder / "ca.crt"))
        connection = Connection(client, self.ports[listener], keep_session)
        self.callback(connection.close)
        return connection

    def connect_station(self):
        return self.connect("station", client_id="spanwatch-test", keep_session=True)


class Connection:
    def __init__(self, client, port, keep_session):
        self._client = client
        self.messages, self._answers = messages, answers = [], []
        client.on_connect = lambda _, __, ___, reason, ____: answers.append(str(reason))
        client.on_publish = lambda _, __, ___, reason, ____: answers.append(str(reason))
        client.on_subscribe = lambda _, __, ___, reasons, ____: answers.append(str(reasons[0]))
        client.on_message = lambda _, __, message: messages.append(message)
        properties = Properties(PacketTypes.CONNECT)
        properties.SessionExpiryInterval = 3600 * keep_session
        client.connect(LOOPBACK, port, clean_start=not keep_session, properties=properties)
        self.welcome = self._answer()

    def publish(self, topic, payload=b"x"):
        self._client.publish(topic, payload, qos=1)
        return self._answer()

    def subscribe(self, topic):
        self._client.subscribe(topic, qos=1)
        assert self._answer() == "Granted QoS 1"

    def receive_until(self, payload):
        assert self._loop_until(lambda: self.messages and self.messages[-1].payload == payload)
        return self.messages[:-1]

    def wait_for(self, is_it):
        assert self._loop_until(lambda: any(is_it(json.loads(one.payload)) for one in self.messages))

    def close(self):
        if self._client:
            self._client.disconnect()
            self._client = None  # its destructor closes its sockets

    def _answer(self):
        return self._answers.pop() if self._loop_until(lambda: self._answers) else "Dropped"

    def _loop_until(self, condition):
        deadline_s = time.monotonic() + 20
        while not condition():
            assert time.monotonic() < deadline_s, "waited in vain"
            if self._client.loop(0.1):
                break
        return condition()


@pytest.fixture
def cabinet(tmp_path):
    with Cabinet(tmp_path) as cabinet:
        cabinet.start()
        yield cabinet


@pytest.mark.parametrize("name", ["mosquitto.conf", "mosquitto_access.conf", "fleet/mosquitto.conf"])
def test_every_number_fits_mosquittos_32_bits(name):
    assert max(map(int, re.findall(r"^\w+ (\d+)\b", shipped(name), re.MULTILINE))) < 2**31


def test_as_shipped_it_listens_on_loopback_only():
    listeners = re.findall(r"^listener (.*)", shipped("mosquitto_access.conf"), re.MULTILINE)
    assert listeners == ["1883 127.0.0.1"]


@pytest.mark.parametrize("listener", [LOCAL, NETWORK, TLS])
def test_every_listener_wants_a_password(cabinet, listener):
    assert cabinet.connect(None, listener).welcome == "Not authorized"
    assert cabinet.connect("sensor", listener, password="wrong").welcome == "Not authorized"
    assert cabinet.connect("sensor", listener).welcome == "Success"


@pytest.mark.parametrize(
    ("user", "writes", "reads"),
    [
        ("sensor", ["in/samples", "in/vehicles"], []),
        (
            "station",
            ["state", "events", "health", "receipts"],
            ["in/samples", "in/vehicles", "in/resend", "in/inspections"],
        ),
        ("operator", ["in/resend", "in/inspections"], ["state", "events", "health", "receipts"]),
    ],
)
def test_a_user_has_its_topics_and_no_others(cabinet, user, writes, reads):
    client, other = cabinet.connect(user), cabinet.connect("all")
    written = [topic for topic in TOPICS if client.publish(topic) != "Not authorized"]
    assert written == [f"spanwatch/test/{name}" for name in writes]

    client.subscribe("#")
    for topic in TOPICS:
        assert other.publish(topic) != "Not authorized"
    client.subscribe("#")  # its answer comes after all that was published
    assert [message.topic for message in client.messages] == [f"spanwatch/test/{name}" for name in reads]


def test_frames_queue_for_an_absent_station_across_a_restart(cabinet):
    station = cabinet.connect_station()
    station.subscribe("spanwatch/test/in/#")
    station.close()
    frames = [b"%d" % number for number in range(1200)]  # more than Mosquitto queues by default
    sensor = cabinet.connect("sensor", NETWORK)
    for frame in frames[:1100]:
        sensor.publish(SAMPLES, frame)
    sensor.close()
    cabinet.stop()
    cabinet.start()
    sensor = cabinet.connect("sensor", NETWORK)
    for frame in [*frames[1100:], b"end"]:
        sensor.publish(SAMPLES, frame)
    assert [message.payload for message in cabinet.connect_station().receive_until(b"end")] == frames


@pytest.mark.parametrize("listener", [NETWORK, TLS])
def test_a_sensor_with_the_stations_client_id_does_not_erase_its_queue(cabinet, listener):
    station = cabinet.connect_station()
    station.subscribe(SAMPLES)
    station.close()
    assert cabinet.connect("sensor", listener, "spanwatch-test").publish(SAMPLES, b"end") == "Success"
    cabinet.connect_station().receive_until(b"end")


def test_no_user_can_guess_the_installed_stations_client_id_and_erase_its_queue(cabinet, cli, tmp_path):
    (tmp_path / "station.password").write_text("station-secret")
    text = shipped("station.toml").replace("@STATION@", "test").replace("@SECRET@", "5f0c9a")
    text = re.sub("/etc/spanwatch|/var/lib/spanwatch", str(tmp_path), text)
    text = text.replace(f"port = {LOCAL}", f"port = {cabinet.ports[LOCAL]}")
    (config := tmp_path / "station.toml").write_text(text)
    operator = cabinet.connect("operator")
    operator.subscribe("spanwatch/test/health")
    with Service(config):
        operator.wait_for(lambda health: health.get("subscribed"))
    cabinet.connect("sensor").publish(SAMPLES, json.dumps({"time": 1.7e9, "channels": {"S1": [0, 9] * 125}}))
    for user, client_id in product(["sensor", "operator"], ["spanwatch-test", "station", "test"]):
        cabinet.connect(user, client_id=client_id).close()
    with Service(config):
        wait_until(lambda: cli.json("status", config)["channels"]["S1"]["samples"] == 250)


def test_the_largest_frame_passes_and_a_larger_packet_does_not(cabinet):
    station, sensor = cabinet.connect_station(), cabinet.connect("sensor")
    station.subscribe(SAMPLES)
    assert sensor.publish(SAMPLES, bytes(16 * 2**20)) == "Success"
    station.receive_until(bytes(16 * 2**20))
    assert sensor.publish(SAMPLES, bytes(17 * 2**20)) == "Dropped"
