"""What a broker allows: as it says when it accepts a connection, or as it shows by ending one."""

import math
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import DAY_S, duration

WINDOW = 20
"""The most messages in flight, unless the broker allows fewer."""
KEEPALIVE_S = 30
SAFE_BYTES = 1024
"""A payload of this size is never taken to be too large for a broker that has named no limit."""
ONLY_QOS_0 = "allows only QoS 0, and so keeps no message through an outage. Allow QoS 1 if you can"

_LARGEST_BYTES = 2**28
_FIRST_GUESS_LASTS_S = 900.0


@dataclass(frozen=True, slots=True)
class Terms:
    """The terms of one connection. A broker that says nothing, as in MQTT 3.1.1, has the defaults."""

    window: int = WINDOW
    packet_bytes: int = _LARGEST_BYTES
    keepalive_s: int = KEEPALIVE_S
    shortened_session_s: int | None = None
    qos: int = 1
    retains: bool = True
    has_wildcards: bool = True
    has_shares: bool = True

    @staticmethod
    def of(connack: object, asked_session_s: int) -> "Terms":
        """The terms in the properties of a CONNACK."""
        session_s = getattr(connack, "SessionExpiryInterval", asked_session_s)
        return Terms(
            window=min(getattr(connack, "ReceiveMaximum", WINDOW), WINDOW),
            packet_bytes=getattr(connack, "MaximumPacketSize", _LARGEST_BYTES),
            # Pinging more often than the broker asks is allowed, and finds a dead link sooner.
            keepalive_s=min(getattr(connack, "ServerKeepAlive", 0) or KEEPALIVE_S, KEEPALIVE_S),
            shortened_session_s=session_s if session_s < asked_session_s else None,
            qos=min(getattr(connack, "MaximumQoS", 1), 1),
            retains=bool(getattr(connack, "RetainAvailable", True)),
            has_wildcards=bool(getattr(connack, "WildcardSubscriptionAvailable", True)),
            has_shares=bool(getattr(connack, "SharedSubscriptionAvailable", True)),
        )

    def lack_for(self, topic_filter: str) -> str | None:
        """The reason for which the broker would hang up on a subscription to this filter, if any."""
        if topic_filter.startswith("$share/") and not self.has_shares:
            return "Shared subscription not supported"
        if set(topic_filter) & set("+#") and not self.has_wildcards:
            return "Wildcard subscription not supported"
        return None

    def drawbacks(self) -> Iterator[str]:
        """What the broker's user should know of these terms, as words that follow its name."""
        if (session_s := self.shortened_session_s) is not None:
            kept = f"for only {duration(session_s)}" if session_s else "for no time"
            yield (
                f"keeps the session {kept} after a connection ends, and then drops the messages for it. "
                "Raise its session expiry if you can"
            )
        if not self.qos:
            yield ONLY_QOS_0


class SizeGuess:
    """The largest payload of a broker that names no limit, but hangs up on a large message.

    A poor link looks the same, so a guess ends, and lasts longer each time that it is made anew.
    """

    def __init__(self) -> None:
        self._bytes, self._ends_s = 0, -math.inf
        self._lasts_s = _FIRST_GUESS_LASTS_S
        self._losses = Counter[str]()
        self._taken_bytes = 0

    @property
    def largest_bytes(self) -> int:
        return self._bytes if time.monotonic() < self._ends_s else _LARGEST_BYTES

    def note_answer(self, topic: str, size_bytes: int) -> None:
        del self._losses[topic]
        self._taken_bytes = max(self._taken_bytes, size_bytes)

    def note_loss(self, topic: str, size_bytes: int, *, is_certain: bool) -> bool:
        """Note the largest message that was in flight as a link broke. Returns whether the guess has fallen.

        Any link may break. Unless the broker gives the reason, it takes two times in a row, or six for a size
        like one that the broker has taken before.
        """
        if size_bytes <= SAFE_BYTES:
            return False
        self._losses[topic] += 1
        if not is_certain and self._losses[topic] < (2 if size_bytes > 2 * self._taken_bytes else 6):
            return False
        self._bytes = max(size_bytes // 2, SAFE_BYTES)
        self._taken_bytes = 0  # so that a guess which is still too high falls at the next loss
        if (now_s := time.monotonic()) >= self._ends_s:
            self._ends_s, self._lasts_s = now_s + self._lasts_s, min(4 * self._lasts_s, DAY_S)
        return True
