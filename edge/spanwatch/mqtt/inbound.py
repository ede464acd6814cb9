"""The subscription to the sensors' frames and vehicles, which are acknowledged only when told."""

import time
import uuid
from collections import OrderedDict
from typing import Any, NamedTuple

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.mqtt.link import RECEIVE_MAXIMUM, Link, topic
from spanwatch.station.config import Config

_BATCH = 100
_BATCH_BYTES = 4 * 2**20
_SMALLEST_ASKED_WINDOW = 4  # in MQTT 5, where one is asked for
_STALL_S = 2.0
_PROBE_INTERVAL_S = 60.0
_REMEMBERED = 2 * RECEIVE_MAXIMUM


class Message(NamedTuple):
    payload: bytes
    topic: str = ""
    """Without one, it is a frame."""
    is_retained: bool = False
    """The broker had it from before the subscription, for nobody knows how long."""


class Inbound:
    """QoS 1 in a session that the broker keeps, so what is not acknowledged comes again."""

    def __init__(self, config: Config, *, only_listens: bool = False) -> None:
        """One that only listens has no session, and leaves the service's alone."""
        station_id = config.station.id
        client_id = (
            f"spanwatch-recorder-{uuid.uuid4().hex[:8]}" if only_listens else f"spanwatch-{station_id}"
        )
        self.link = Link("sensor", config.broker, client_id, self._prepare, keep_session=not only_listens)
        self._is_needed = {
            topic(station_id, "in/samples"): bool(config.channels and not config.loggers),
            topic(station_id, "in/vehicles"): config.weighs,
            **{logger.topic: True for logger in config.loggers},
        }
        self._subscribed = self._lost_session = False
        self._refusal: str | None = None
        self._messages: list[Message] = []
        self._payload_bytes = 0
        self._unacknowledged: list[int] = []
        self._handed_on = OrderedDict[int, int]()
        """The hash of the latest messages, by id. Also of acknowledged ones, since that may not arrive."""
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

    def receive(self) -> list[Message]:
        """The messages that have come, in order, without waiting."""
        if self.link.attend() and self.link.client:
            self._subscribed, self._lost_session = False, not self.link.session_was_kept
            self._least_window, self._probe_due_s = _SMALLEST_ASKED_WINDOW if self.link.speaks_5 else 1, 0.0
            self._unacknowledged.clear()
            if self._lost_session:
                self._handed_on.clear()
            self.link.client.subscribe([(name, 1) for name in self._is_needed])
        client, messages, count = self.link.client, self._messages, 0
        while client and count < len(messages) < _BATCH and self._payload_bytes < _BATCH_BYTES:
            count = len(messages)
            client.loop_read()
        self._drained = count == len(messages)
        if self._refusal:
            self.link.drop(f"refuses QoS 1 on {self._refusal}; check its access rules")
            self._refusal = None
        if messages:
            self._messages, self._payload_bytes, self._heard_s = [], 0, time.monotonic()
        return messages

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
        received = Message(bytes(message.payload), message.topic, bool(message.retain))
        fingerprint = hash((received.topic, received.payload))
        if message.dup:
            is_repeat = self._handed_on.get(message.mid) == fingerprint
        else:  # each new subscription brings the retained frame, which a kept session has already had
            is_repeat = received.is_retained and self.link.session_was_kept
        if not is_repeat:
            self._messages.append(received)
            self._payload_bytes += len(received.payload)
        if message.qos:
            self._unacknowledged.append(message.mid)
            self._handed_on[message.mid] = fingerprint
            self._handed_on.move_to_end(message.mid)
            if len(self._handed_on) > _REMEMBERED:
                self._handed_on.popitem(last=False)

    def _on_subscribe(self, _: Client, __: Any, ___: int, granted: list[ReasonCode], ____: Any) -> None:
        answers = zip(self._is_needed.items(), granted, strict=False)
        refused = (f"{name} ({code})" for (name, is_needed), code in answers if is_needed and code.value != 1)
        self._refusal = next(refused, None)
        self._subscribed = not self._refusal
