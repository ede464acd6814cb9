"""What a broker does not say, but shows by refusing or ending connections."""

import math
import time
from collections import Counter
from dataclasses import replace

from spanwatch.base.times import DAY_S
from spanwatch.mqtt.terms import LARGEST_BYTES, Terms

SAFE_BYTES = 1024
"""A payload of this size is never taken to be too large for a broker that has named no limit."""

_FIRST_GUESS_LASTS_S = 900.0
_MAY_MEAN_TOO_LARGE = "", "Packet too large", "Quota exceeded", "Protocol error", "Malformed packet"


class Lessons:
    """How to make the next connection to a broker. `protocol` is the version that the user has chosen.

    A reason is the name of the broker's reason code, and is empty if it gave none.
    """

    def __init__(self, protocol: str | None) -> None:
        self.speaks_5 = protocol != "3.1.1"
        self._protocol = protocol
        self._shown = Terms()
        self._has_spoken_5 = self._tries_plain_will = False

    @property
    def may_fall_back(self) -> bool:
        """Whether 3.1.1 is still to be tried."""
        return self.speaks_5 and self._protocol is None

    @property
    def will_flags(self) -> tuple[int, bool]:
        """The will's QoS, and whether it is retained."""
        return self._shown.qos, self._shown.retains and not self._has_plain_will

    def note_connection(self, told: Terms) -> Terms:
        """Note that the broker has accepted a connection with these terms, and return those to keep to."""
        self._has_spoken_5 = self.speaks_5
        return replace(told, qos=min(told.qos, self._shown.qos), retains=told.retains and self._shown.retains)

    def note_limit(self, reason: str, *, has_lost_a_retained: bool) -> bool:
        """Whether the end of a connection has shown a new limit."""
        before = self._shown
        if reason == "Retain not supported" or (has_lost_a_retained and self._has_plain_will):
            self._shown = replace(before, retains=False)
        elif reason == "QoS not supported":
            self._shown = replace(before, qos=0)
        return self._shown != before

    def note_cut(self, *, was_steady: bool) -> None:
        """Note the end of a connection that was up."""
        self.speaks_5, self._tries_plain_will = self._protocol != "3.1.1", False
        if was_steady:  # the broker may have been set up anew
            self._shown = Terms()

    def note_refusal(self, reason: str) -> bool:
        """Note a connection that never came up, and return whether the next falls back to 3.1.1.

        A broker without MQTT 5 may say so, hang up, or be mute. But so does a poor link, or a proxy whose
        broker is away, and 3.1.1 would then hide the broker's limits and refusals.
        """
        lacks_5 = reason == "Unsupported protocol version" or not (reason or self._has_spoken_5)
        falls_back = self.may_fall_back and lacks_5
        if not (falls_back or reason):  # 3.1.1 has no way but this to refuse a will that is to be retained
            self._tries_plain_will = not (self._tries_plain_will or self.speaks_5)
        self.speaks_5 = self._protocol != "3.1.1" and not falls_back
        return falls_back

    @property
    def _has_plain_will(self) -> bool:
        return self._tries_plain_will and not self.speaks_5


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
        return self._bytes if time.monotonic() < self._ends_s else LARGEST_BYTES

    def note_answer(self, topic: str, size_bytes: int) -> None:
        del self._losses[topic]
        self._taken_bytes = max(self._taken_bytes, size_bytes)

    def note_loss(self, topic: str, size_bytes: int, reason: str) -> bool:
        """Note the largest message that was in flight as a link broke. Returns whether the guess has fallen.

        Any link may break. Unless the broker gives the reason, it takes two times in a row, or six for a size
        like one that the broker has taken before.
        """
        if size_bytes <= SAFE_BYTES or reason not in _MAY_MEAN_TOO_LARGE:
            return False
        self._losses[topic] += 1
        enough = 1 if reason == "Packet too large" else 2 if size_bytes > 2 * self._taken_bytes else 6
        if self._losses[topic] < enough:
            return False
        self._bytes = max(size_bytes // 2, SAFE_BYTES)
        self._taken_bytes = 0  # so that a guess which is still too high falls at the next loss
        if (now_s := time.monotonic()) >= self._ends_s:
            self._ends_s, self._lasts_s = now_s + self._lasts_s, min(4 * self._lasts_s, DAY_S)
        return True
