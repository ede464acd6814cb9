"""A subscription whose messages are acknowledged only when told."""

import time
from typing import Any, NamedTuple

from paho.mqtt.client import Client
from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.config import Broker
from spanwatch.mqtt.client import Publish, QuickClient
from spanwatch.mqtt.cures import explained
from spanwatch.mqtt.link import Link
from spanwatch.mqtt.terms import ONLY_QOS_0

_BATCH = 100
_BATCH_BYTES = 2**18
_FIRST_MESSAGE_S = 65.0  # in which every station sends its health


class Message(NamedTuple):
    """An MQTT message as it was received."""

    payload: bytes
    topic: str = ""
    """A message without a topic is taken for a frame."""
    is_retained: bool = False
    """Whether the broker had it from before the subscription, so that its age is unknown."""
    run: str = ""
    """The run of a station's service that has sent an event, if MQTT 5 has carried that."""


class Subscription:
    """A QoS 1 subscription in a session that the broker keeps, so what is not acknowledged comes again.

    `is_needed` has each topic, and whether the broker must grant it.
    """

    def __init__(
        self, role: str, broker: Broker, client_id: str, is_needed: dict[str, bool], session_s: int
    ) -> None:
        self.link = Link(role, broker, client_id, self._set_callbacks, session_s=session_s)
        self.is_drained = True
        """Whether the last `receive` left nothing to read."""
        self._is_needed = is_needed
        self._request_id: int | None = None
        self._subscribed = False
        self._refusal: str | None = None
        self._messages: list[Message] = []
        self._payload_bytes = 0
        self._unacknowledged: list[int] = []
        self._last_message_s = self._doubt_s = 0.0

    @property
    def is_subscribed(self) -> bool:
        return self.link.is_up and self._subscribed

    def receive(self, *, one_only: bool = False) -> list[Message]:
        """The messages that have come, in order, without waiting."""
        if self.link.poll() and self.link.client:
            self._subscribe(self.link.client)
        client, messages, count = self.link.client, self._messages, 0
        while (
            client and not one_only and count < len(messages) < _BATCH and self._payload_bytes < _BATCH_BYTES
        ):
            count = len(messages)
            client.loop_read()
        self.is_drained = count == len(messages)
        if self._refusal:
            self.link.drop(f"refuses the subscription to {self._refusal}")
            self._refusal = None
        if not (self._last_message_s or messages) and self.is_subscribed and time.monotonic() > self._doubt_s:
            # Mosquitto grants every subscription, and applies its rules only to the messages.
            topics = ", ".join(map(_shown, self._is_needed))
            self.link.advise(
                f"has granted the subscription, but has sent nothing on {topics}. "
                "If something is published there, check its access rules"
            )
        if messages:
            self._messages, self._payload_bytes, self._last_message_s = [], 0, time.monotonic()
        return messages[:]

    def acknowledge(self) -> None:
        """Acknowledge every message received so far, in order. Call it only once they are committed."""
        if self._unacknowledged:
            self.link.acknowledge(self._unacknowledged)
        self._unacknowledged.clear()

    def _subscribe(self, client: Client) -> None:
        """Subscribe on a connection that has just come up."""
        self._subscribed = False
        self._unacknowledged.clear()
        self._doubt_s = time.monotonic() + _FIRST_MESSAGE_S
        lacks = ((name, self.link.terms.lack_for(name)) for name in self._is_needed)
        self._refusal = next((f"{_shown(name)} {explained(lack)}" for name, lack in lacks if lack), None)
        if not self._refusal:
            self._request_id = client.subscribe([(name, 1) for name in self._is_needed])[1]

    def _set_callbacks(self, client: QuickClient) -> None:
        client.hand_messages_to(self._on_message)
        client.on_subscribe = self._on_subscribe

    def _note_qos_0(self) -> None:
        """Note that the broker will not queue or repeat this subscription's messages."""
        self.link.advise(ONLY_QOS_0)

    def _queue(self, _: Publish, message: Message) -> None:
        self._messages.append(message)
        self._payload_bytes += len(message.payload)

    def _on_message(self, packet: Publish) -> None:
        self._queue(packet, Message(packet.payload, packet.topic, packet.retain, packet.run))
        if packet.qos:
            self._unacknowledged.append(packet.mid)

    def _on_subscribe(self, _: Client, __: Any, request_id: int, granted: list[ReasonCode], ___: Any) -> None:
        if request_id != self._request_id:
            return
        answers = zip(self._is_needed.items(), granted, strict=False)
        needed = {name: code for (name, is_needed), code in answers if is_needed}
        refused = (f"{_shown(name)} {explained(code)}" for name, code in needed.items() if code.is_failure)
        self._refusal = next(refused, None)
        if any(code.value == 0 for code in needed.values()):
            self._note_qos_0()
        self._subscribed, self._request_id = not self._refusal, None


def _shown(topic_filter: str) -> str:
    """A filter for the log, without the name of a shared subscription's group, which is best a secret."""
    return topic_filter.split("/", 2)[2] if topic_filter.startswith("$share/") else topic_filter
