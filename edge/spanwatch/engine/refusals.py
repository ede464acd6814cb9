"""Telling a sensor whose every message is refused from a quiet one with a stranger on its topic."""

import math
from dataclasses import dataclass

from spanwatch.engine.sources.source import Refused, Sensor

_FEWEST, _BURST = 3, 10
"""The refusals in a row that are no accident: if they are spread over a minute, and if they are not."""
_SPREAD_S = 60.0
_SHORTEST_WAIT_S = 120.0
_MARGIN = 3
"""The factor on the usual pause between sound messages, and on the usual rate of refusals beside them."""
_FIRST_PAUSE_S = 180.0
"""The pause that junk must allow for, until the sensor has shown its own."""
_LONGEST_OWN_PAUSE_S = 100.0
"""The most that messages like its own must allow for, since they come at the pace of its data."""
_PAUSE_KEPT = 0.9
_MEMORY_S = 3600.0


def cause_of_silence(sensor: Sensor) -> Refused | None:
    """The refusals that have come in place of its data, if any. Its own go before junk."""
    return next((one for one in sensor.refusals if one.in_a_row >= _FEWEST), None)


@dataclass(slots=True)
class _Tally:
    """One sort of refusals, by the clock."""

    usual_pause_s: float
    longest_pause_s: float
    total: int = 0
    first_s: float = math.inf
    last_s: float = 0.0
    ended: int = 0
    """The number of those that sound messages have followed."""
    lately_ended: float = 0.0


class RefusalWatch:
    """Learns one sensor's pauses, and how many messages are refused although it is sound."""

    def __init__(self, clock_s: float, period_s: float) -> None:
        self._period_s = period_s
        self._blocks, self._sound_s, self._watched_s = 0, clock_s, 0.0
        self._tallies = _Tally(0.0, _LONGEST_OWN_PAUSE_S), _Tally(_FIRST_PAUSE_S, math.inf)

    def check(self, sensor: Sensor, clock_s: float, *, has_alert: bool) -> float | None:
        """If all its messages are refused, the time without a sound one after which that is certain."""
        if sensor.blocks_accepted != self._blocks:
            self._learn(sensor, clock_s, has_alert=has_alert)
        if not (sensor.refused.total or sensor.junk.total):
            return None
        pause_s, passed_s = clock_s - self._sound_s, []
        for refused, tally in zip(sensor.refusals, self._tallies, strict=True):
            if refused.in_a_row and refused.total != tally.total:
                tally.total, tally.first_s, tally.last_s = refused.total, min(tally.first_s, clock_s), clock_s
            usual = pause_s * tally.lately_ended / max(self._watched_s, 1)
            is_spread = tally.last_s - tally.first_s >= _SPREAD_S
            is_many = refused.in_a_row >= (_FEWEST if is_spread else _BURST) + _MARGIN * usual
            if is_many and clock_s - tally.first_s >= _SPREAD_S and pause_s > self._wait_s(tally):
                passed_s.append(self._wait_s(tally))
        return min(passed_s, default=None)

    def _wait_s(self, tally: _Tally) -> float:
        return max(_SHORTEST_WAIT_S, _MARGIN * tally.usual_pause_s, _MARGIN * self._period_s)

    def _learn(self, sensor: Sensor, clock_s: float, *, has_alert: bool) -> None:
        """Learn from the pause that a sound message has ended. An outage only lengthens the next wait."""
        pause_s, self._blocks, self._sound_s = clock_s - self._sound_s, sensor.blocks_accepted, clock_s
        kept = math.exp(-pause_s / _MEMORY_S)
        for refused, tally in zip(sensor.refusals, self._tallies, strict=True):
            ended = refused.total - refused.in_a_row
            if not has_alert:
                tally.lately_ended = kept * tally.lately_ended + ended - tally.ended
            shown_s = min(pause_s, self._wait_s(tally) if has_alert else tally.longest_pause_s)
            tally.usual_pause_s = max(_PAUSE_KEPT * tally.usual_pause_s, shown_s)
            tally.ended, tally.first_s = ended, math.inf
        if not has_alert:
            self._watched_s = kept * self._watched_s + pause_s
