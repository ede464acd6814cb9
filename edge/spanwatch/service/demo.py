"""The demo: a simulated bridge, a real broker, the real service, and an operator who subscribes."""

import json
import queue
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion

from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.link import topic
from spanwatch.numeric import Floats
from spanwatch.simulate.bridge import Bridge, Truck, random_trucks, thermal_stress_mpa
from spanwatch.simulate.embedded_broker import LOOPBACK, embedded_broker
from spanwatch.station.frames import Frame
from spanwatch.station.status import Document, years_left
from spanwatch.station.times import DAY_NS, HOUR_NS, SECOND_NS, iso

_DAYS = 14
_OVERLOAD_HOUR = 3 * 24 + 14
_DETOUR_FROM_DAY = 8
_RATE_HZ = 10
_SECONDS_PER_DAY = 1.3
_PATIENCE_S = 120.0
_MODULUS_MPA = 200000

_CONFIG = f"""\
# A simulated bridge.
[station]
id = "demo"
opened = {{opened}}-01-01
future_growth = 0.02
state_interval_s = 0.2

[broker]
host = "{LOOPBACK}"
port = {{port}}
protocol = "3.1.1"

[[channel]]
name = "midspan"
rate_hz = {_RATE_HZ}
unit = "microstrain"
youngs_modulus_mpa = {_MODULUS_MPA}
gate_mpa = 2.0
remove_drift = true

[[detail]]
name = "cover-plate"
channel = "midspan"
curve = "en1993-1-9:2005/45"
overstress_mpa = 100
"""

Say = Callable[[str], None]


def run_demo(say: Say) -> Document:
    """Returns the last state that the operator received."""
    start_ns = (time.time_ns() // DAY_NS - _DAYS - 1) * DAY_NS
    with embedded_broker() as port:
        folder = Path(tempfile.mkdtemp(prefix="spanwatch-demo-"))
        config_path = folder / "station.toml"
        config_path.write_text(_CONFIG.format(port=port, opened=int(iso(start_ns)[:4]) - 30))
        say(f"A simulated 30-year-old bridge sends {_DAYS} days of strain through MQTT on {LOOPBACK}:{port}.")
        say("Starting the service. The first time, it compiles its counting code for some seconds.\n")
        with _Operator(port, say) as operator, _service(config_path):
            operator.listen_until(lambda: operator.health == "up")
            _play(operator, start_ns)
    _write_log(folder / "log.csv", start_ns)
    program, config = _program(), shlex.quote(str(config_path))
    say("\nThat was simulated data. What to try next:")
    say(f"  {program} status {config}")
    say(f"  {program} replay {config} {shlex.quote(str(folder / 'log.csv'))}")
    say("Change the curve in that station.toml and run status again: the stored past is rated anew.")
    say("For your own bridge, start from config/station.toml and docs/getting-started.md.")
    return operator.state


def _play(operator: "_Operator", start_ns: int) -> None:
    operator.say("Day     Cycles    Damage  To date      β  Years left")
    for day in range(_DAYS):
        next_day_s = time.monotonic() + _SECONDS_PER_DAY
        if day == _DETOUR_FROM_DAY:
            operator.say("     A detour sends twice as many trucks over the bridge from here on.")
        for hour in range(24 * day, 24 * day + 24):
            operator.publish(Frame(start_ns + hour * HOUR_NS, {"midspan": _microstrain(hour)}))
        operator.await_samples((day + 1) * 24 * 3600 * _RATE_HZ)
        operator.say(_row(day + 1, operator.state))
        time.sleep(max(next_day_s - time.monotonic(), 0))
    operator.say("     * provisional: under 7 days observed, so no alert yet")


def _microstrain(hour: int) -> Floats:
    rng = np.random.default_rng(hour)
    trucks = random_trucks(300 if hour < 24 * _DETOUR_FROM_DAY else 600, 3600, rng)
    if hour == _OVERLOAD_HOUR:
        trucks.append(Truck(arrival_s=1200, gross_kn=1500, speed_m_s=12))
    stress_mpa = Bridge().stress_mpa(trucks, 3600, _RATE_HZ, rng)
    stress_mpa += thermal_stress_mpa(3600 * hour + np.arange(len(stress_mpa)) / _RATE_HZ, 20)
    return stress_mpa / _MODULUS_MPA * 1e6


def _row(day: int, state: Document) -> str:
    cycles, detail = state["channels"]["midspan"]["cycles"], state["details"]["cover-plate"]
    beta = f"{detail['beta']:.2f}{'*' if detail['provisional'] else ' '}"
    damages = f"{detail['damage']:8.2e}  {detail['damage_to_date']:7.3f}"
    return f"{day:3}  {cycles:9,.1f}  {damages}  {beta:>6} {years_left(detail):>10}"


def _write_log(path: Path, start_ns: int) -> None:
    """The hour of the overload, as a logger would save it."""
    first_ns = start_ns + _OVERLOAD_HOUR * HOUR_NS
    values = enumerate(_microstrain(_OVERLOAD_HOUR))
    rows = (f"{iso(first_ns + row * SECOND_NS // _RATE_HZ)},{value:.2f}\n" for row, value in values)
    path.write_text("time,midspan (microstrain)\n" + "".join(rows))


def _program() -> str:
    script = Path(sys.executable).with_name("spanwatch")
    return shlex.quote(str(script)) if script.exists() else f"{shlex.quote(sys.executable)} -m spanwatch"


@contextmanager
def _service(config_path: Path) -> Iterator[None]:
    log_path = config_path.with_name("service.log")
    command = [sys.executable, "-m", "spanwatch", "run", str(config_path)]
    with log_path.open("w") as log, subprocess.Popen(command, stdout=log, stderr=log) as process:
        try:
            yield
        except queue.Empty:
            raise TimeoutError(f"the service stopped answering. See {log_path}.") from None
        finally:
            process.terminate()


class _Operator:
    """One MQTT client, which plays both the sensor and the operator."""

    def __init__(self, port: int, say: Say) -> None:
        self.say = say
        self.health = ""
        self.state: Document = {}
        self._last_seq = 0
        self._messages = queue.Queue[MQTTMessage]()
        self._client = Client(CallbackAPIVersion.VERSION2, "demo-operator")
        self._client.on_message = lambda _, __, message: self._messages.put(message)
        self._client.connect(LOOPBACK, port)
        self._client.subscribe([(topic("demo", name), 1) for name in ("state", "events", "health")])

    def __enter__(self) -> "_Operator":
        self._client.loop_start()
        return self

    def __exit__(self, *_: object) -> None:
        self._client.disconnect()
        self._client.loop_stop()

    def publish(self, frame: Frame) -> None:
        self._client.publish(topic("demo", "in/samples"), encode_binary(frame), qos=1).wait_for_publish(
            _PATIENCE_S
        )

    def await_samples(self, samples: int) -> None:
        self.listen_until(
            lambda: bool(self.state) and self.state["channels"]["midspan"]["samples"] >= samples
        )
        self.listen_until(lambda: self._last_seq >= self.state["last_seq"])

    def listen_until(self, is_done: Callable[[], bool]) -> None:
        while not is_done():
            message = self._messages.get(timeout=_PATIENCE_S)
            document = json.loads(message.payload)
            if message.topic.endswith("state"):
                self.state = document
            elif message.topic.endswith("health"):
                self.health = document["status"]
            else:
                self._last_seq = document["seq"]
                kind = f"{document['kind']} {document['severity']} {document['action']}"
                self.say(f"     >> alert received on {message.topic}: {kind}\n        {document['text']}")
