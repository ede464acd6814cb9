"""Which of a sensor's silences held a message that could not be read, and so were not quiet."""

import math
from dataclasses import dataclass, field


@dataclass(slots=True)
class UnreadMessages:
    """Each unread message is known by the time of the sensor's latest data when it came."""

    damaged_ns: list[int] = field(default_factory=list)
    """Messages that look like the sensor's data."""
    junk_ns: list[int] = field(default_factory=list)
    """Messages that show no sign of it."""
    had_junk: bool = False
    """The previous silence held junk."""

    def note(self, latest_ns: int, counted_ns: int, *, is_junk: bool) -> None:
        """Add a message. Those from before `counted_ns` can lie in no further silence."""
        times_ns = self.junk_ns if is_junk else self.damaged_ns
        times_ns[:] = sorted({latest_ns, *(time_ns for time_ns in times_ns if time_ns >= counted_ns)})

    def end_silence(self, from_ns: int, until_ns: float = math.inf) -> bool:
        """Whether data may have been lost in this silence.

        Junk may stand in place of a record. Junk in one silence after another is somebody's chatter.
        """
        has_damage, has_junk = (
            any(from_ns <= time_ns < until_ns for time_ns in times_ns)
            for times_ns in (self.damaged_ns, self.junk_ns)
        )
        for times_ns in (self.damaged_ns, self.junk_ns):
            times_ns[:] = [time_ns for time_ns in times_ns if time_ns >= until_ns]
        had_junk_before, self.had_junk = self.had_junk, has_junk
        return has_damage or (has_junk and not had_junk_before)
