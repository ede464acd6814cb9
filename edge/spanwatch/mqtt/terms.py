"""What a broker allows, as it says when it accepts a connection."""

from collections.abc import Iterator
from dataclasses import dataclass

from spanwatch.base.times import duration

WINDOW = 20
"""The most messages in flight, unless the broker allows fewer."""
KEEPALIVE_S = 30
LARGEST_BYTES = 2**28
ONLY_QOS_0 = "allows only QoS 0, and so keeps no message through an outage. Allow QoS 1 if you can"


@dataclass(frozen=True, slots=True)
class Terms:
    """The terms of one connection. A broker that says nothing, as in MQTT 3.1.1, has the defaults."""

    window: int = WINDOW
    packet_bytes: int = LARGEST_BYTES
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
            packet_bytes=getattr(connack, "MaximumPacketSize", LARGEST_BYTES),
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
