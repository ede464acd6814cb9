"""When a link connects again. Times are on the monotonic clock."""

_FIRST_S = 0.1
_LONGEST_RETRY_S = 10.0
_URGENT_PAUSE_S = 1.0
_STEADY_S = 45.0  # longer than any pause, during which a twin holds the connection
_SHORT_IN_A_ROW = 3


class Backoff:
    """Waits ever longer while attempts fail, and also while connections succeed but are soon cut.

    The second is what two clients with one id do to each other, and not every broker says so.
    """

    def __init__(self, longest_pause_s: float) -> None:
        self.is_urgent = False
        """Whether something waits that is worth cutting a pause short."""
        self._longest_pause_s = longest_pause_s
        self._retry_s = _FIRST_S
        self._since_s = self._wait_s = self._connected_s = 0.0
        self._short_connections = 0

    @property
    def keeps_being_cut(self) -> bool:
        return self._short_connections >= _SHORT_IN_A_ROW

    def is_due(self, now_s: float) -> bool:
        is_hurried = self.is_urgent and self._short_connections
        return now_s >= self._since_s + (min(self._wait_s, _URGENT_PAUSE_S) if is_hurried else self._wait_s)

    def was_steady(self, now_s: float) -> bool:
        """Whether the connection that has just ended had lasted."""
        return now_s - self._connected_s >= _STEADY_S

    def note_connection(self, now_s: float) -> None:
        self._connected_s, self._retry_s = now_s, _FIRST_S

    def note_failure(self, now_s: float, *, is_lasting: bool = False) -> None:
        """Note an attempt that has failed, or a connection that was of no use."""
        self._since_s, self._wait_s = now_s, _LONGEST_RETRY_S if is_lasting else self._retry_s
        self._retry_s = min(2 * self._retry_s, _LONGEST_RETRY_S)
        if self._wait_s > _URGENT_PAUSE_S:  # an outage explains the cuts before it
            self._short_connections = 0

    def note_cut(self, now_s: float, session_s: int | None) -> None:
        """Note the end of a connection. The pause lets no session of this length expire."""
        self._short_connections = 1 if self.was_steady(now_s) else min(self._short_connections + 1, 10)
        longest_s = min(self._longest_pause_s, session_s / 2) if session_s else self._longest_pause_s
        self._since_s, self._wait_s = now_s, min(_FIRST_S * 4 ** (self._short_connections - 1), longest_s)

    def note_cure(self, now_s: float) -> None:
        """Note that the cause of the latest cuts or failures is gone."""
        self._since_s, self._wait_s, self._short_connections = now_s, _FIRST_S, 0
