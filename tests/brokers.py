"""A real Mosquitto on loopback, a client for it, and the real service as a child process."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from spanwatch.simulate.embedded_broker import LOOPBACK, free_port

ROOT = Path(__file__).parent.parent


def wait_until(condition, timeout_s=90):
    deadline_s = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(0.02)
    return result


class Mosquitto:
    """Runs with the configuration that the project ships."""

    def __init__(self, folder, more_settings="", as_shipped=True):
        self.port = free_port()
        self._folder = folder / f"mosquitto-{self.port}"
        self._folder.mkdir()
        shipped = (ROOT / "deploy/mosquitto.conf").read_text() if as_shipped else ""
        ours = f"user root\npersistence_location {self._folder}/\nlistener {self.port} {LOOPBACK}\n"
        ours += f"allow_anonymous true\n{more_settings}\n"
        (self._folder / "mosquitto.conf").write_text(shipped + ours)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        folders = f"{ROOT}/.tools/sbin:{os.environ['PATH']}:/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin"
        program = shutil.which(os.environ.get("MOSQUITTO", "mosquitto"), path=folders)
        assert program, "no Mosquitto was found: run `make test`"
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen([program, "-c", self._folder / "mosquitto.conf"], stderr=log)
        wait_until(self._is_listening)

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def _is_listening(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0


class Peer:
    """Plays the sensor and the operator of the station "test"."""

    def __init__(self, port):
        self.events, self.arrivals_s = [], []
        self.state, self.health, self.retained = {}, {}, set()
        self._subscribed = False
        self._client = client = Client(CallbackAPIVersion.VERSION2)
        client.max_inflight_messages_set(500)
        client.reconnect_delay_set(1, 1)
        topics = [(f"spanwatch/test/{name}", 1) for name in ("state", "events", "health")]
        client.on_connect = lambda *_: client.subscribe(topics)
        client.on_subscribe = lambda *_: setattr(self, "_subscribed", True)
        client.on_message = self._on_message
        client.connect(LOOPBACK, port)

    def __enter__(self):
        self._client.loop_start()
        wait_until(lambda: self._subscribed)
        return self

    def __exit__(self, *_):
        self._client.disconnect()
        self._client.loop_stop()
        self._client = None  # its destructor closes its sockets

    def publish(self, payloads):
        for start in range(0, len(payloads), 500):
            for payload in payloads[start : start + 500]:
                sent = self._client.publish("spanwatch/test/in/samples", payload, qos=1)
            sent.wait_for_publish(60)

    def await_health(self, status):
        wait_until(lambda: self.health.get("status") == status)

    def await_samples(self, channel, samples):
        wait_until(lambda: self.state and self.state["channels"][channel]["samples"] >= samples)

    def _on_message(self, _client, _data, message):
        name, document = message.topic.rpartition("/")[2], json.loads(message.payload)
        if message.retain:
            self.retained.add(name)
        if name == "events":
            self.arrivals_s.append(time.perf_counter())
            self.events.append(document)
        else:
            setattr(self, name, document)


class Service:
    """`spanwatch run`."""

    def __init__(self, config_path):
        self.log_path = config_path.with_suffix(".log")
        with self.log_path.open("a") as log:
            command = [sys.executable, "-m", "spanwatch", "run", config_path]
            self.process = subprocess.Popen(command, stdout=log, stderr=log)

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if self.process.poll() is None:
            self.process.terminate()
        code = self.process.wait(60)
        if failure:
            print(self.log_path.read_text())
        assert failure or code in (0, -9), self.log_path.read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()
