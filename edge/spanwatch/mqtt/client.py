"""paho's client, with a shortcut for the usual incoming message. Only this file knows paho's private names.

For each message, paho builds a table of all MQTT 5 properties and a lock, and copies the payload four times.
That costs more than counting the frame. If paho renames its method, it goes its own way again.
"""

from collections.abc import Callable
from typing import NamedTuple

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import MQTTErrorCode, MQTTProtocolVersion

_DUP, _QOS, _QOS_1, _RETAIN = 0b1000, 0b0110, 0b0010, 0b0001


class Publish(NamedTuple):
    """A PUBLISH packet, with the names of paho's `MQTTMessage`."""

    mid: int
    qos: int
    dup: bool
    retain: bool
    topic: str
    payload: bytes
    run: str = ""
    """The user property of this name, which a station gives its events."""


class QuickClient(Client):
    """A client that acknowledges only when told, and can hand messages on as `Publish`."""

    _on_each: Callable[[Publish], None] | None = None

    def hand_messages_to(self, receiver: Callable[[Publish], None]) -> None:
        """Use this in place of `on_message`."""
        self._on_each, self.on_message = receiver, lambda _, __, message: receiver(_as_publish(message))

    def ping_every(self, seconds: int) -> None:
        """Change the keep-alive of a connection that is up, which paho's own setter refuses."""
        self._keepalive = seconds

    def _handle_publish(self) -> MQTTErrorCode:
        try:
            flags, packet = self._in_packet["command"], self._in_packet["packet"]
            publish = _parse_plain(flags, packet, speaks_5=self.protocol == MQTTProtocolVersion.MQTTv5)
        except (AttributeError, LookupError, TypeError, UnicodeDecodeError):  # another paho, or a bad packet
            publish = None
        if not (publish and self._on_each):
            return super()._handle_publish()
        self._on_each(publish)
        return MQTTErrorCode.MQTT_ERR_SUCCESS


def _parse_plain(flags: int, packet: bytearray, *, speaks_5: bool) -> Publish | None:
    """The PUBLISH with these flags and this body, if it has QoS 1, a topic and no properties."""
    end = 2 + (packet[0] << 8 | packet[1])
    if flags & _QOS != _QOS_1 or end == 2 or (speaks_5 and packet[end + 2]):
        return None
    message_id, payload = packet[end] << 8 | packet[end + 1], bytes(memoryview(packet)[end + 2 + speaks_5 :])
    return Publish(message_id, 1, bool(flags & _DUP), bool(flags & _RETAIN), packet[2:end].decode(), payload)


def _as_publish(message: MQTTMessage) -> Publish:
    run = dict(getattr(message.properties, "UserProperty", ())).get("run", "")
    return Publish(
        message.mid, message.qos, message.dup, message.retain, message.topic, bytes(message.payload), run
    )
