"""The subscription to the sensors' frames, which are acknowledged only when told."""

import time
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.mqtt.link import RECEIVE_MAXIMUM, Link, topic
from spanwatch.station.config import Broker

_BATCH = 100
_BATCH_BYTES = 4 * 2**20
_SMALLEST_ASKED_WINDOW = 4  # in MQTT 5, where one is asked for
_STALL_S = 2.0
_PROBE_INTERVAL_S = 60.0


class Inbound:
    """QoS 1 in a session that the broker keeps, so what is not acknowledged comes again."""

    def __init__(self, broker: Broker, station_id: str) -> None:
        self.link = Link("sensor", broker, f"spanwatch-{station_id}", self._prepare, keep_session=True)
        self._topic = topic(station_id, "in/samples")
        self._subscribed = self._lost_session = False
        self._refusal: str | None = None
        self._payloads: list[bytes] = []
        self._payload_bytes = 0
        self._unacknowledged: list[int] = []
        self._drained = True
        self._least_window = 1
        self._heard_s = self._probe_due_s = 0.0

    @property
    def is_subscribed(self) -> bool:
        return self.link.is_up and self._subscribed

    @property
    def window_may_be_full(self) -> bool:
        """Whether the broker may be sending no more until it has acknowledgements.

        No broker tells its window, but it is at least the most that it has ever left unacknowledged.
        Now and then the frames are left to stall, to see whether it is larger.
        """
        waiting = len(self._unacknowledged)
        if waiting >= RECEIVE_MAXIMUM // 2:
            return True
        if waiting < self._least_window or not self._drained:
            return False
        now_s = time.monotonic()
        return now_s < self._probe_due_s or now_s - self._heard_s > _STALL_S

    def take_lost_session(self) -> bool:
        """Whether the broker has turned out to have no session, since the last call."""
        lost, self._lost_session = self._lost_session, False
        return lost

    def receive(self) -> list[bytes]:
        """The payloads that have come, in order, without waiting."""
        if self.link.attend() and self.link.client:
            self._subscribed, self._lost_session = False, not self.link.session_was_kept
            self._least_window, self._probe_due_s = _SMALLEST_ASKED_WINDOW if self.link.speaks_5 else 1, 0.0
            self._unacknowledged.clear()
            self.link.client.subscribe(self._topic, qos=1)
        client, payloads, count = self.link.client, self._payloads, 0
        while client and count < len(payloads) < _BATCH and self._payload_bytes < _BATCH_BYTES:
            count = len(payloads)
            client.loop_read()
        self._drained = count == len(payloads)
        if self._refusal:
            self.link.drop(f"refuses QoS 1 on {self._topic} ({self._refusal}); check its access rules")
            self._refusal = None
        if payloads:
            self._payloads, self._payload_bytes, self._heard_s = [], 0, time.monotonic()
        return payloads

    def acknowledge(self) -> None:
        """Release every frame received so far, in the order of arrival. Commit them first."""
        if self.link.is_up and self.link.client:
            for message_id in self._unacknowledged:
                self.link.client.ack(message_id, 1)
        if len(self._unacknowledged) >= self._least_window:
            self._least_window = len(self._unacknowledged)
            if (now_s := time.monotonic()) >= self._probe_due_s:
                self._probe_due_s = now_s + _PROBE_INTERVAL_S
        self._unacknowledged.clear()

    def _prepare(self, client: Client) -> None:
        client.on_message = self._on_message
        client.on_subscribe = self._on_subscribe

    def _on_message(self, _: Client, __: Any, message: MQTTMessage) -> None:
        # Each new subscription brings the retained frame, which a session that was kept has already had.
        if not (message.retain and self.link.session_was_kept and not message.dup):
            self._payloads.append(bytes(message.payload))
            self._payload_bytes += len(message.payload)
        if message.qos:
            self._unacknowledged.append(message.mid)

    def _on_subscribe(self, _: Client, __: Any, ___: int, granted: list[ReasonCode], ____: Any) -> None:
        self._subscribed = granted[0].value == 1
        self._refusal = None if self._subscribed else str(granted[0])
