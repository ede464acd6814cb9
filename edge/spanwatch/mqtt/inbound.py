"""The subscription to the sensors' frames, which are acknowledged only when told."""

from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.mqtt.link import RECEIVE_MAXIMUM, Link, topic
from spanwatch.station.config import Broker

_BATCH = 100
_USUAL_WINDOW = 20  # MQTT 3.1.1 cannot ask for one, and this is Mosquitto's default


class Inbound:
    """QoS 1 in a session that the broker keeps, so what is not acknowledged comes again."""

    def __init__(self, broker: Broker, station_id: str) -> None:
        self.link = Link("sensor", broker, f"spanwatch-{station_id}", self._prepare, keep_session=True)
        self._topic = topic(station_id, "in/samples")
        self._subscribed = False
        self._refusal: str | None = None
        self._payloads: list[bytes] = []
        self._unacknowledged: list[int] = []
        self._drained = True

    @property
    def is_subscribed(self) -> bool:
        return self.link.is_up and self._subscribed

    @property
    def window_is_filling(self) -> bool:
        """Whether the broker will soon send no more until it has acknowledgements."""
        waiting = len(self._unacknowledged)
        if self.link.speaks_5 or not self._drained:
            return waiting >= RECEIVE_MAXIMUM // 2
        return waiting >= _USUAL_WINDOW - 4

    def receive(self) -> list[bytes]:
        """The payloads that have come, in order, without waiting."""
        if self.link.attend() and self.link.client:
            self._subscribed = False
            self._unacknowledged.clear()
            self.link.client.subscribe(self._topic, qos=1)
        client, count = self.link.client, 0
        while client and count < len(self._payloads) < _BATCH:
            count = len(self._payloads)
            client.loop_read()
        self._drained = len(self._payloads) < _BATCH
        if self._refusal:
            self.link.drop(f"refuses QoS 1 on {self._topic} ({self._refusal}); check its access rules")
            self._refusal = None
        payloads, self._payloads = self._payloads, []
        return payloads

    def acknowledge(self) -> None:
        """Release every frame received so far, in the order of arrival. Commit them first."""
        if self.link.is_up and self.link.client:
            for message_id in self._unacknowledged:
                self.link.client.ack(message_id, 1)
        self._unacknowledged.clear()

    def _prepare(self, client: Client) -> None:
        client.on_message = self._on_message
        client.on_subscribe = self._on_subscribe

    def _on_message(self, _: Client, __: Any, message: MQTTMessage) -> None:
        self._payloads.append(bytes(message.payload))
        if message.qos:
            self._unacknowledged.append(message.mid)

    def _on_subscribe(self, _: Client, __: Any, ___: int, granted: list[ReasonCode], ____: Any) -> None:
        self._subscribed = granted[0].value == 1
        self._refusal = None if self._subscribed else str(granted[0])
