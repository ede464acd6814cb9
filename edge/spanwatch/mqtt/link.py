"""An MQTT connection that reconnects by itself, in MQTT 5 or else 3.1.1."""

import logging
import select
import socket
import ssl
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from paho.mqtt.client import Client, ConnectFlags, DisconnectFlags
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from spanwatch.base.background import in_background
from spanwatch.config import Broker
from spanwatch.mqtt.client import QuickClient
from spanwatch.mqtt.security import check_secrets, secure

RECEIVE_MAXIMUM = 2000
FOR_EVER = 0xFFFFFFFF

_WINDOW = 20
_MQTT_LARGEST_BYTES = 2**28
_PUBLISH_HEAD_BYTES = 10  # at most, without the topic
_LARGEST_PACKET_BYTES = 32 * 2**20  # a bad frame up to this is reported; the broker drops a larger one
_GATHERED_BYTES = 2**15  # less than a socket's buffer, so that the broker need not wait
_HELD_BACK = (socket.TCP_CORK, 1, 0) if hasattr(socket, "TCP_CORK") else (socket.TCP_NODELAY, 0, 1)
_KEEPALIVE_S = 30
_ANSWER_WAIT_S = 5.0
_LONGEST_RETRY_S = 10.0
_WITHOUT_TLS = "; if it has no TLS, tls = false lets the password travel unencrypted"

_log = logging.getLogger(__name__)


def topic(station_id: str, name: str) -> str:
    """The full name of one of a station's topics, such as "state" or "in/samples"."""
    return f"spanwatch/{station_id}/{name}"


class Link:
    """A connection to a broker, which `poll` keeps up. `set_callbacks` sets each new client's callbacks.

    It runs in its caller's thread, so paho's callbacks race with nothing and cannot die unseen. Each
    connection has a new paho client, so no packet, such as an acknowledgement, outlives the connection that
    it belongs to.

    The broker keeps the session for `session_s` after a connection ends. In 3.1.1, any time means for ever.
    """

    def __init__(
        self,
        role: str,
        broker: Broker,
        client_id: str,
        set_callbacks: Callable[[QuickClient], None],
        *,
        session_s: int = 0,
    ) -> None:
        check_secrets(broker)
        self.client: Client | None = None
        self.is_up = False
        self.session_was_kept = False
        self.speaks_5 = broker.protocol != "3.1.1"
        self._name = f"the {role} broker at {broker}"
        self._broker = broker
        self._client_id = client_id
        self._set_callbacks = set_callbacks
        self._session_s = session_s
        self._attempt: Future[Client] | None = None
        self._was_answered = False
        self._retry_at_s = self._answer_due_s = 0.0
        self._no_ping_until_s = 0.0
        self._retry_s = 0.1
        self._last_warning = ""
        self._window, self._packet_bytes = _WINDOW, _MQTT_LARGEST_BYTES
        self._in_flight: dict[int, Callable[[ReasonCode], None] | None] = {}

    @property
    def room(self) -> int:
        """How many messages may be published now."""
        return self._window - len(self._in_flight) if self.is_up else 0

    def largest_payload_bytes(self, topic: str) -> int:
        """The largest payload that the present connection takes on this topic."""
        return self._packet_bytes - _PUBLISH_HEAD_BYTES - len(topic.encode())

    def publish(
        self,
        topic: str,
        payload: bytes,
        on_answer: Callable[[ReasonCode], None] | None = None,
        *,
        retain: bool = False,
    ) -> bool:
        """Publish at QoS 1, unless there is no room or the payload is too large. Returns whether it did.

        `on_answer` gets the broker's answer, unless the connection ends first.
        """
        if not (self.client and self.room and len(payload) <= self.largest_payload_bytes(topic)):
            return False
        self._in_flight[self.client.publish(topic, payload, qos=1, retain=retain).mid] = on_answer
        return True

    @property
    def is_connecting(self) -> bool:
        """Whether a connection is due or being opened, so that `poll` is needed with no socket ready."""
        return self.client is None and time.monotonic() >= self._retry_at_s

    def poll(self) -> bool:
        """Connect, write, and read one packet, all without waiting. Returns whether it has just come up."""
        was_up = self.is_up
        if self.client is None:
            self._connect()
        elif self.client.loop_read() or self.client.loop_write() or self._keep_alive(self.client):
            self._on_lost()
        elif not self.is_up and self._may_fall_back and time.monotonic() > self._answer_due_s:
            self.close()
            self._on_lost()
        return self.is_up and not was_up

    def note_exchange(self, sent_s: float) -> None:
        """Note that the broker has answered, and when it was last sent something. That saves a ping."""
        self._no_ping_until_s = sent_s + _KEEPALIVE_S

    def close(self) -> None:
        """Disconnect, after the broker has read all that was sent."""
        if self._attempt:  # OpenSSL crashes a process that ends while a thread is loading certificates
            wait([self._attempt], timeout=2)
        client, self.client, self.is_up = self.client, None, False
        if client and isinstance(connection := client.socket(), socket.socket):
            # Closing with unread data would reset the connection, and the last packets could be lost.
            with socket.fromfd(connection.fileno(), connection.family, connection.type) as duplicate:
                client.disconnect()
                deadline_s = time.monotonic() + 1
                try:
                    while select.select([duplicate], [], [], max(deadline_s - time.monotonic(), 0))[0]:
                        if not duplicate.recv(2**16) or time.monotonic() > deadline_s:
                            break
                except OSError:
                    pass

    def drop(self, reason: str) -> None:
        """Close this connection, log the reason, and make a new one in a while."""
        self.close()
        self._retry_s = _LONGEST_RETRY_S
        self._retry_later(reason)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Let `wait_for` sleep on through a few short messages, unless some have come already."""
        connection = self.client and self.client.socket()
        if not isinstance(connection, socket.socket) or select.select([connection], [], [], 0)[0]:
            yield
            return
        with _option(connection, socket.SOL_SOCKET, socket.SO_RCVLOWAT, _GATHERED_BYTES, 1):
            yield

    def acknowledge(self, message_ids: list[int]) -> None:
        """Acknowledge these messages of QoS 1, in as few TCP segments as they fit into."""
        if self.is_up and self.client and isinstance(connection := self.client.socket(), socket.socket):
            with _option(connection, socket.IPPROTO_TCP, *_HELD_BACK):
                for message_id in message_ids:
                    self.client.ack(message_id, 1)

    @property
    def _may_fall_back(self) -> bool:
        """Whether 3.1.1 is still to be tried. A broker without MQTT 5 may say so, hang up, or be mute."""
        return self.speaks_5 and self._broker.protocol is None

    def _keep_alive(self, client: Client) -> bool:
        """Ping if that is due, and return whether the link is dead. paho alone would ping a busy link too."""
        return time.monotonic() >= self._no_ping_until_s and bool(client.loop_misc())

    def _connect(self) -> None:
        if self._attempt is None and time.monotonic() >= self._retry_at_s:
            # Looking up a name and opening a socket can take many seconds, and counting must go on.
            self._attempt, self._was_answered = in_background(self._open), False
        elif self._attempt and self._attempt.done():
            attempt, self._attempt = self._attempt, None
            try:
                self.client, self._answer_due_s = attempt.result(), time.monotonic() + _ANSWER_WAIT_S
            except ssl.SSLCertVerificationError as error:
                self._retry_later(
                    f"is refused for its certificate ({error.verify_message}); "
                    "check ca_file, host and the station's clock"
                )
            except (OSError, ValueError) as error:
                cure = _WITHOUT_TLS if self._broker.has_tls_by_default else ""
                self._retry_later(f"cannot be reached ({error}){cure}")

    def _open(self) -> Client:
        client, address = self._new_client(), (self._broker.host, self._broker.tcp_port)
        if self.speaks_5:
            properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
            properties.ReceiveMaximum = RECEIVE_MAXIMUM
            properties.MaximumPacketSize = _LARGEST_PACKET_BYTES
            properties.SessionExpiryInterval = self._session_s
            client.connect(*address, _KEEPALIVE_S, clean_start=not self._session_s, properties=properties)
        else:
            client.connect(*address, _KEEPALIVE_S)
        if isinstance(connection := client.socket(), socket.socket):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return client

    def _new_client(self) -> Client:
        client = QuickClient(
            CallbackAPIVersion.VERSION2,
            self._client_id,
            clean_session=None if self.speaks_5 else not self._session_s,
            protocol=MQTTProtocolVersion.MQTTv5 if self.speaks_5 else MQTTProtocolVersion.MQTTv311,
            reconnect_on_failure=False,
            manual_ack=True,
        )
        client.on_connect, client.on_disconnect = self._on_connect, self._on_disconnect
        client.on_publish = self._on_publish
        secure(client, self._broker)
        self._set_callbacks(client)
        return client

    def _on_connect(self, _: Client, __: Any, flags: ConnectFlags, reason: ReasonCode, told: Any) -> None:
        self._was_answered = reason != "Unsupported protocol version"
        if not reason.is_failure:
            self.is_up, self._retry_s, self._last_warning = True, 0.1, ""
            self.session_was_kept = flags.session_present
            self._window = min(getattr(told, "ReceiveMaximum", _WINDOW), _WINDOW)
            self._packet_bytes = getattr(told, "MaximumPacketSize", _MQTT_LARGEST_BYTES)
            self._in_flight.clear()
            _log.info("Connected to %s in MQTT %s", self._name, "5" if self.speaks_5 else "3.1.1")
        elif self._was_answered:
            self._warn_once(f"refuses the connection ({reason}); check username and the password")

    def _on_publish(self, _: Client, __: Any, message_id: int, reason: ReasonCode, ___: Any) -> None:
        if on_answer := self._in_flight.pop(message_id, None):
            on_answer(reason)

    def _on_disconnect(self, _: Client, __: Any, ___: DisconnectFlags, reason: ReasonCode, ____: Any) -> None:
        if reason == "Session taken over":
            self._warn_once("has another client with this id; stop it, or it takes some of the messages")

    def _on_lost(self) -> None:
        was_up = self.is_up
        self.client, self.is_up = None, False
        falls_back = self._may_fall_back and not self._was_answered
        self.speaks_5 = self._broker.protocol != "3.1.1" and not falls_back
        was_refused = self._was_answered and not was_up
        cure = "" if was_up else "; check the port, tls and cert_file"
        self._retry_later(None if falls_back or was_refused else f"has closed the connection{cure}")

    def _retry_later(self, problem: str | None) -> None:
        self._retry_at_s = time.monotonic() + self._retry_s
        self._retry_s = min(2 * self._retry_s, _LONGEST_RETRY_S)
        if problem:
            self._warn_once(problem)

    def _warn_once(self, problem: str) -> None:
        """Log a problem, unless it is the one that was logged last."""
        if problem != self._last_warning:
            self._last_warning = problem
            _log.warning("%s %s. Trying again.", self._name[0].upper() + self._name[1:], problem)


@contextmanager
def _option(connection: socket.socket, level: int, name: int, inside: int, after: int) -> Iterator[None]:
    """Set a socket's option for a while. It only saves work, so a closed socket may refuse it."""
    with suppress(OSError):
        connection.setsockopt(level, name, inside)
    try:
        yield
    finally:
        with suppress(OSError):
            connection.setsockopt(level, name, after)


def wait_for(links: list[Link], timeout_s: float) -> None:
    """Sleep until one of the links has something to do."""
    sockets = {link.client: link.client.socket() for link in links if link.client}
    readers = [connection for connection in sockets.values() if connection]
    writers = [connection for client, connection in sockets.items() if connection and client.want_write()]
    if any(isinstance(connection, ssl.SSLSocket) and connection.pending() for connection in readers):
        return  # what TLS has already decrypted, select cannot see
    select.select(readers, writers, [], timeout_s)
