"""Which of a sensor's silences held a message that could not be read, and so were not quiet."""

import math
from dataclasses import dataclass, field


@dataclass(slots=True)
class UnreadMessages:
    """A sensor's unreadable messages, each known by the time of the sensor's latest data when it came."""

    damaged_ns: list[int] = field(default_factory=list)
    """The messages that look like the sensor's data."""
    junk_ns: list[int] = field(default_factory=list)
    """The messages that do not look like its data."""
    had_junk: bool = False
    """Whether the previous silence held junk."""

    def note(self, latest_ns: int, counted_ns: int, *, is_junk: bool) -> None:
        """Add a message, and forget those from before `counted_ns`, which can lie in no further silence."""
        times_ns = self.junk_ns if is_junk else self.damaged_ns
        times_ns[:] = sorted({latest_ns, *(time_ns for time_ns in times_ns if time_ns >= counted_ns)})

    def end_silence(self, from_ns: int, until_ns: float = math.inf) -> bool:
        """Whether data may have been lost in this silence. Its messages are then forgotten.

        Junk may stand in place of a record, but junk in one silence after another comes from another sender.
        """
        has_damage, has_junk = (
            any(from_ns <= time_ns < until_ns for time_ns in times_ns)
            for times_ns in (self.damaged_ns, self.junk_ns)
        )
        for times_ns in (self.damaged_ns, self.junk_ns):
            times_ns[:] = [time_ns for time_ns in times_ns if time_ns >= until_ns]
        had_junk_before, self.had_junk = self.had_junk, has_junk
        return has_damage or (has_junk and not had_junk_before)
