"""The station's connection to the operator: state, health and events go out, and requests come in."""

import json
import logging
import time
from collections import deque
from functools import partial
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from spanwatch.base.documents import as_json
from spanwatch.base.errors import InputError
from spanwatch.config import Broker
from spanwatch.mqtt.codec import Resend, decode_resend
from spanwatch.mqtt.link import FOR_EVER, RECEIVE_MAXIMUM, Link, topic, wait_for

_INBOUND = "in/resend", "in/inspections", "in/commands"

_log = logging.getLogger(__name__)


class Uplink:
    """Publishes a station's documents, which may be anything that `as_json` takes.

    It holds only what is in flight. The database is the queue, so an outage costs no memory.
    """

    def __init__(
        self, broker: Broker, station_id: str, delivered_seq: int, *, takes_commands: bool = False
    ) -> None:
        self._takes_commands = takes_commands
        client_id = f"{broker.session_of(station_id)}/out"
        self.link = Link("upstream", broker, client_id, self._set_callbacks, session_s=FOR_EVER)
        self.delivered_seq = delivered_seq
        """The broker has taken every event up to this one."""
        self.sent_seq = delivered_seq
        self._station_id = station_id
        self._in_flight: list[str] = []
        self._published_s = 0.0
        self._refusal: str | None = None
        self._undelivered: list[int] = []
        self._requests: list[Resend] = []
        self._unacknowledged = deque[tuple[MQTTMessage, bool]]()
        """Each message, and whether it is a command. Those wait until stored, and hold up the rest."""

    @property
    def room(self) -> int:
        """How many messages may be published now."""
        return self.link.room

    def is_in_flight(self, name: str) -> bool:
        """Whether the broker has yet to take a message on this topic. A new connection forgets those."""
        return name in self._in_flight

    def largest_payload_bytes(self, name: str) -> int:
        """The largest payload that the present connection takes on the topic of this name."""
        return self.link.largest_payload_bytes(topic(self._station_id, name))

    def poll(self) -> bool:
        """Serve the link without waiting. Returns whether it just came up: retained topics are then due."""
        came_up = self.link.poll()
        if came_up and self.link.client:
            self.link.client.subscribe(
                [(topic(self._station_id, name), self._how(name)) for name in _INBOUND]
            )
            self._unacknowledged.clear()
            self._in_flight.clear()
            self._undelivered.clear()
            self.sent_seq = self.delivered_seq
        if self._refusal:
            self.link.drop(f"{self._refusal}; check its access rules")
            self._refusal = None
        return came_up

    def take_requests(self) -> list[Resend]:
        """The requests to resend events that have come since the last call."""
        requests, self._requests = self._requests, []
        return requests

    @property
    def command(self) -> MQTTMessage | None:
        """The oldest unanswered message of in/commands or in/inspections, if there is room to answer it."""
        return self._unacknowledged[0][0] if self._unacknowledged and self.room else None

    def answer_command(self, receipt: object | None) -> None:
        """Publish the receipt of `command`, if any, and acknowledge it. Call it once that is stored."""
        if receipt:
            self._publish("receipts", receipt, None)
        self._unacknowledged[0] = self._unacknowledged[0][0], False
        self._acknowledge()

    def publish_event(self, seq: int, event: object) -> None:
        """Publish the event numbered `seq`. Give new ones in order; one up to `sent_seq` is a resend."""
        if seq > self.sent_seq:
            self.sent_seq = seq
            self._undelivered.append(seq)
        self._publish("events", event, seq)

    def publish_retained(self, name: str, document: object) -> None:
        """Publish the station's "state" or "health", which the broker retains."""
        self._publish(name, document, None)

    def publish_bytes(self, name: str, payload: bytes) -> None:
        """Publish a payload as it is, without retaining it. It needs `room`."""
        self._send(name, payload, None)

    def flush(self, timeout_s: float) -> None:
        """Wait a while for the broker to take what is in flight."""
        deadline_s = time.monotonic() + timeout_s
        while self._in_flight and self.link.is_up and time.monotonic() < deadline_s:
            wait_for([self.link], 0.05)
            self.poll()

    def _publish(self, name: str, document: object, seq: int | None) -> None:
        self._send(name, json.dumps(as_json(document), allow_nan=False, separators=(",", ":")).encode(), seq)

    def _send(self, name: str, payload: bytes, seq: int | None) -> None:
        on_answer, retain = partial(self._on_answer, name, seq), name in ("state", "health")
        if self.link.publish(topic(self._station_id, name), payload, on_answer, retain=retain):
            self._in_flight.append(name)
            self._published_s = time.monotonic()

    def _set_callbacks(self, client: Client) -> None:
        will = json.dumps({"status": "down", "station": self._station_id, "reason": "connection lost"})
        client.will_set(topic(self._station_id, "health"), will, qos=1, retain=True)
        client.on_message = self._on_message
        client.on_subscribe = self._on_subscribe

    def _how(self, name: str) -> Any:
        """The options of a subscription. A retained command must show as one, even if it comes at once."""
        return SubscribeOptions(qos=1, retainAsPublished=name == "in/commands") if self.link.speaks_5 else 1

    def _on_subscribe(self, _: Client, __: Any, ___: int, granted: list[ReasonCode], ____: Any) -> None:
        for name, reason in zip(_INBOUND, granted, strict=False):
            if reason.is_failure and (name != "in/commands" or self._takes_commands):
                _log.warning("The upstream broker refuses %s (%s). Check its access rules.", name, reason)

    def _acknowledge(self) -> None:
        while self._unacknowledged and not self._unacknowledged[0][1] and self.link.client:
            message, _ = self._unacknowledged.popleft()
            self.link.client.ack(message.mid, message.qos)

    def _on_message(self, _: Client, __: Any, message: MQTTMessage) -> None:
        is_command = not message.topic.endswith("/in/resend")
        if message.qos or (is_command and len(self._unacknowledged) < RECEIVE_MAXIMUM):
            self._unacknowledged.append((message, is_command))
        self._acknowledge()
        try:
            if not (is_command or message.retain):  # a retained one would be asked at every connection
                self._requests.append(decode_resend(bytes(message.payload)))
        except InputError as error:
            _log.warning("A request on %s is passed over: %s", message.topic, error)

    def _on_answer(self, name: str, seq: int | None, reason: ReasonCode) -> None:
        self._in_flight.remove(name)
        self.link.note_exchange(self._published_s)
        if reason.is_failure and name in ("receipts", "files"):  # no reason to give up the alerts
            _log.warning("The upstream broker refuses %s (%s). Check its access rules.", name, reason)
        elif reason.is_failure:  # paho calls this published too
            self._refusal = f"refuses messages on {topic(self._station_id, name)} ({reason})"
        elif self._undelivered and seq == self._undelivered[0]:
            self.delivered_seq = self._undelivered.pop(0)
