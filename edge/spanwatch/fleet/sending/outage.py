"""Tells the receivers when the fleet cannot listen, since silence would then pass for good news.

It goes past the outbox, because the database may be what is lacking.
"""

import math
import time
from concurrent.futures import Future
from functools import partial

from spanwatch.base.background import in_background
from spanwatch.fleet.sending.alertmanager import Alertmanager
from spanwatch.fleet.sending.notice import NOT_LISTENING, post_of_fleet
from spanwatch.fleet.sending.receivers import Recipient

_BRIEF_S = 120.0  # a restart of the broker or the database takes less
_RETRY_S = 60.0


class OutageNotice:
    """Each receiver is told once that an outage has begun, and once that it is over."""

    def __init__(self, fleet_name: str, recipients: list[Recipient]) -> None:
        self._fleet_name = fleet_name
        # Alertmanager is sent what the database holds. Prometheus's rules tell it of an outage.
        self._senders = [one.sender for one in recipients if not isinstance(one.sender, Alertmanager)]
        self._is_told = [False] * len(self._senders)
        self._sending: dict[int, Future[int]] = {}
        self._since_s = math.inf
        self._retry_at_s = [0.0] * len(self._senders)

    def poll(self, lacking: str | None) -> None:
        """Send what is due, without waiting. `lacking` names what the fleet needs to listen, if anything."""
        now_s = time.monotonic()
        self._since_s = min(self._since_s, now_s) if lacking else math.inf
        for number, sending in list(self._sending.items()):
            if sending.done():
                del self._sending[number]
                self._is_told[number] ^= not sending.exception()
                self._retry_at_s[number] = now_s + _RETRY_S if sending.exception() else 0.0
        for number, is_told in enumerate(self._is_told):
            is_due = not lacking if is_told else now_s - self._since_s >= _BRIEF_S
            if is_due and number not in self._sending and now_s >= self._retry_at_s[number]:
                what = f"lacks {lacking}, so no bridge's alert gets through" if lacking else "listens again"
                text, action = f"The fleet {self._fleet_name} {what}.", "raised" if lacking else "cleared"
                post = post_of_fleet(NOT_LISTENING, action, "critical", text)
                self._sending[number] = in_background(partial(self._senders[number].send, [post]))
