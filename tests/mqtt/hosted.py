"""A small MQTT 5 broker on loopback, for what hosted brokers do and Mosquitto does not."""

import json
import select
import socket
import struct
import time
from threading import Thread

from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties, VariableByteIntegers

from spanwatch.demo.embedded_broker import LOOPBACK

TAKEN, NOT_AUTHORIZED, RECEIVE_MAXIMUM_EXCEEDED, QUOTA_EXCEEDED = 0, 0x87, 0x93, 0x97


def packet(kind, body):
    return bytes([kind << 4]) + VariableByteIntegers.encode(len(body)) + body


class Hosted:
    """It takes messages and passes none on. `terms` are the properties of its CONNACK.

    `answer` gives the reason code for a topic's last level and a payload. With `hold_s`, the answers wait
    that long, and then go last first.
    """

    def __init__(self, answer=lambda *_: TAKEN, hold_s=0, connack=TAKEN, suback=1, **terms):
        self.taken, self.pings, self.connections, self.most_in_flight = [], 0, 0, 0
        self._answer, self._hold_s, self._terms = answer, hold_s, terms
        self._connack, self._suback = connack, suback
        self._server = socket.create_server((LOOPBACK, 0))
        self.port = self._server.getsockname()[1]
        self._is_running, self._thread = True, Thread(target=self._serve)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._is_running = False
        self._thread.join()
        self._server.close()

    def documents(self, name):
        return [json.loads(payload) for level, payload in self.taken[:] if level == name]

    def _serve(self):
        while self._is_running:
            if select.select([self._server], [], [], 0.02)[0]:
                with self._server.accept()[0] as connection:
                    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    self.connections += 1
                    try:
                        self._talk(connection)
                    except ConnectionError:
                        continue

    def _talk(self, connection):
        held, due_s = [], 0
        while self._is_running:
            if held and time.monotonic() >= due_s:
                connection.sendall(b"".join(reversed(held)))
                held = []
            if not select.select([connection], [], [], 0.002)[0]:
                continue
            kind, body = _read(connection)
            if kind == PacketTypes.PUBLISH:
                due_s = due_s if held else time.monotonic() + self._hold_s
                held.append(self._take(body))
                self.most_in_flight = max(self.most_in_flight, len(held))
                if len(held) > self._terms.get("ReceiveMaximum", 2**16):
                    return connection.sendall(
                        packet(PacketTypes.DISCONNECT, bytes([RECEIVE_MAXIMUM_EXCEEDED]))
                    )
            elif kind == PacketTypes.DISCONNECT:
                break
            else:
                connection.sendall(self._reply(kind, body))
        return None

    def _take(self, body):
        end = 2 + struct.unpack_from(">H", body)[0]
        start = end + 2 + sum(VariableByteIntegers.decode(body[end + 2 :]))  # past the properties
        name, payload = body[2:end].decode().rpartition("/")[2], body[start:]
        if (code := self._answer(name, payload)) == TAKEN:
            self.taken.append((name, payload))
        return packet(PacketTypes.PUBACK, body[end : end + 2] + bytes([code]))

    def _reply(self, kind, body):
        if kind == PacketTypes.CONNECT:
            properties = Properties(PacketTypes.CONNACK)
            for name, value in self._terms.items():
                setattr(properties, name, value)
            return packet(PacketTypes.CONNACK, bytes([0, self._connack]) + properties.pack())
        if kind == PacketTypes.SUBSCRIBE:
            return packet(
                PacketTypes.SUBACK, body[:2] + bytes([0, *[self._suback] * body.count(b"spanwatch/")])
            )
        assert kind == PacketTypes.PINGREQ
        self.pings += 1
        return packet(PacketTypes.PINGRESP, b"")


def _read(connection):
    def exactly(count):
        if len(data := connection.recv(count, socket.MSG_WAITALL) if count else b"") < count:
            raise ConnectionError
        return data

    kind, length = exactly(1)[0] >> 4, exactly(1)
    while length[-1] & 128:
        length += exactly(1)
    return kind, exactly(VariableByteIntegers.decode(length)[0])
