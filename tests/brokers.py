"""A real Mosquitto on loopback, a client for it, and the real service as a child process."""

import json
import os
import re
import select
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from threading import Thread

from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from tests.forked import Forked

ROOT = Path(__file__).parent.parent


def wait_until(condition, timeout_s=90):
    deadline_s = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(0.02)
    return result


def program(name):
    folders = f"{ROOT}/.tools/sbin:{ROOT}/.tools/bin:{os.environ['PATH']}:/usr/sbin:/usr/local/sbin"
    found = shutil.which(name, path=f"{folders}:/opt/homebrew/sbin")
    assert found, f"no {name} was found: run `make test`"
    return found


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
        mosquitto = program(os.environ.get("MOSQUITTO", "mosquitto"))
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen([mosquitto, "-c", self._folder / "mosquitto.conf"], stderr=log)
        wait_until(self._is_listening)

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def reload(self):
        self._process.send_signal(signal.SIGHUP)

    def lose_everything(self):
        """As a broker does that has no persistence."""
        self._process.kill()
        self._process.wait()
        (self._folder / "mosquitto.db").unlink(missing_ok=True)

    def _is_listening(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0


class Cable:
    """A TCP link to a port on loopback, which can be cut."""

    def __init__(self, port):
        self._target = port
        self._server = socket.create_server((LOOPBACK, 0))
        self.port = self._server.getsockname()[1]
        self.state = "whole"
        """Or "down", or "swallowing", in which nothing arrives and nobody is told."""
        self.carried = defaultdict(bytearray)
        """What each end of each connection has sent."""
        self._thread = Thread(target=self._carry)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self.state = None
        self._thread.join()
        self._server.close()

    def cut(self):
        """End its connections, and let new ones through."""
        self.state = "cut"
        wait_until(lambda: self.state == "whole")

    def _carry(self):
        ends, is_broken = {}, False
        while self.state or ends:
            for end in select.select([self._server, *ends], [], [], 0.02)[0]:
                if end is self._server:
                    near, far = end.accept()[0], socket.create_connection((LOOPBACK, self._target))
                    ends |= {near: far, far: near}
                    continue
                try:
                    is_broken |= not (data := end.recv(2**16))
                    if self.state == "whole":
                        self.carried[end] += data
                        ends[end].sendall(data)
                except OSError:
                    is_broken = True
            is_cut = self.state == "cut"
            while ends and (is_broken or is_cut or self.state in ("down", None)):
                ends.popitem()[0].close()
            is_broken = False
            if is_cut:
                self.state = "whole"


class Peer:
    """Plays the sensor and the operator of the station "test"."""

    def __init__(self, port):
        self.events, self.arrivals_s, self.receipts, self.files = [], [], [], []
        self.state, self.health, self.retained = {}, {}, set()
        self._subscribed = False
        self._client = client = Client(CallbackAPIVersion.VERSION2)
        client.max_inflight_messages_set(500)
        client.reconnect_delay_set(1, 1)
        topics = [
            (f"spanwatch/test/{name}", 1) for name in ("state", "events", "health", "receipts", "files")
        ]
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

    def publish(self, payloads, topic="in/samples", retain=False):
        """A topic that begins with a slash is not under the station's."""
        topic = topic[1:] if topic.startswith("/") else f"spanwatch/test/{topic}"
        for start in range(0, len(payloads), 500):
            for payload in payloads[start : start + 500]:
                sent = self._client.publish(topic, payload, qos=1, retain=retain)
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
        elif name in ("receipts", "files"):
            getattr(self, name).append(document)
        else:
            setattr(self, name, document)


class Service:
    """`spanwatch run`, or `spanwatch fleet`."""

    forks = False
    """Tests set this to save time. One with an environment of its own still starts from nothing."""

    def __init__(self, config_path, exit_code=0, command="run", **environment):
        self._exit_code = exit_code
        self.log_path = config_path.with_suffix(".log")
        with self.log_path.open("a") as log:
            if self.forks and not environment:
                self.process = Forked([command, config_path], self.log_path)
            else:
                arguments = [sys.executable, "-m", "spanwatch", command, config_path]
                self.process = subprocess.Popen(
                    arguments, stdout=log, stderr=log, env=os.environ | environment
                )

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if self.process.poll() is None:
            self.process.terminate()
        code = self.process.wait(60)
        if failure:
            print(self.log_path.read_text())
        assert failure or code in (self._exit_code, -9), self.log_path.read_text()

    def await_log(self, text, times=1):
        wait_until(lambda: self.log_path.read_text().count(text) >= times)

    def page(self):
        return wait_until(lambda: re.search(r"The page is at (\S+)\n", self.log_path.read_text()))[1]

    def kill(self):
        self.process.kill()
        self.process.wait()
