"""Tell an outage from a quiet road, by the rate of events that has been learnt for each hour of the day.

At the rate λ, no event comes between two times with the probability exp(−∫ λ dt) (Poisson). The rate is
learnt from the wait between a tick of the clock and the next event, so that a platoon counts as one event.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import tzinfo
from functools import lru_cache

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, to_datetime

TICK_NS = 180 * SECOND_NS
LONGEST_SILENCE_NS = 3 * DAY_NS  # a long weekend
OUTAGE_EVENTS = 20.0
"""A silence in which so many events were expected is an outage. By chance, that is one in 500 million."""

_OVERDUE_EVENTS = 3.0
_SHORTEST_OUTAGE_NS = 300 * SECOND_NS  # longer than a red light
_WORKING_HOURS = range(8, 17)
_OFF_PEAK_SHARE = 1 / 8  # of the mean rate: what is expected of other hours until they have been seen
_WEAK_PRIOR_EVENTS, _FIRM_PRIOR_EVENTS = 0.5, 8.0
_HOUR_MEMORY = 100, 10 * 3600.0  # events, and seconds
_OVERALL_MEMORY = 2000, 30 * 86400.0
_SPREAD_MEMORY_EVENTS = 30.0
_LARGEST_SPREAD = 30.0


@dataclass(slots=True)
class Waits:
    """A number of events, and the time that was spent waiting for them."""

    events: float = 0.0
    seconds: float = 0.0

    def add(self, events: int, seconds: float, memory: tuple[int, float]) -> None:
        """Add to them. Past the `memory`, the older ones count half."""
        if self.events > memory[0] or self.seconds > memory[1]:
            self.events, self.seconds = self.events / 2, self.seconds / 2
        self.events, self.seconds = self.events + events, self.seconds + seconds

    def per_second(self, prior: float, prior_events: float) -> float:
        """Their rate, drawn towards a prior one that weighs as much as so many events (a gamma prior)."""
        return (self.events + prior_events) / (self.seconds + prior_events / prior)


@dataclass(slots=True)
class EventRate:
    """What has been learnt of one stream of events."""

    overall: Waits = field(default_factory=Waits)
    hours: dict[int, Waits] = field(default_factory=dict)
    """By the local hour of a working day, from 24 on of a Saturday, and from 48 on of a Sunday."""
    weekend: dict[int, Waits] = field(default_factory=dict)
    """Those of whole Saturdays under 1, and of Sundays under 2."""
    spread: float = 1.0
    """How many times longer than expected the latest waits were, as on a holiday or under a ban."""


@dataclass(frozen=True, slots=True)
class SilenceRule:
    """Judges silences against a rate, and teaches it those that were quiet."""

    zone: tzinfo
    longest_ns: int = LONGEST_SILENCE_NS
    """A longer silence is an outage, whatever the rate."""
    regular_ns: int = 0
    """An engineer has allowed silences up to this long, so one that keeps recurring is learnt as quiet."""

    @classmethod
    def up_to(cls, limit_s: float | None, zone: tzinfo) -> "SilenceRule":
        """The rule with an engineer's limit, if there is one."""
        limit_ns = max(round((limit_s or 0) * SECOND_NS), 1)
        return cls(zone, limit_ns, limit_ns) if limit_s else cls(zone)

    def limit_ns(self, rate: EventRate, from_ns: int) -> int:
        """The longest silence from this time that is not an outage."""
        if not rate.overall.events:
            return min(self.longest_ns, max(self.regular_ns, DAY_NS))
        few_events = 1 + OUTAGE_EVENTS / rate.overall.events  # the rate itself is still uncertain
        length_ns = self._time_for_ns(rate, from_ns, few_events * _most_expected(rate))
        return min(max(length_ns, _SHORTEST_OUTAGE_NS), self.longest_ns)

    def patience_s(self, rate: EventRate, from_ns: int) -> float:
        """How long to wait for data before an alert. It is at least an hour, as data may come in batches."""
        return max(self.limit_ns(rate, from_ns), min(HOUR_NS, self.longest_ns)) / SECOND_NS

    def overdue_ns(self, rate: EventRate, from_ns: int) -> int:
        """The length from which a silence is rare, and may yet prove to be an outage."""
        return self._time_for_ns(rate, from_ns, _OVERDUE_EVENTS) if rate.overall.events else 0

    def is_rare(self, rate: EventRate, from_ns: int, until_ns: int) -> bool:
        """Whether a silence may have been an outage, even if it is too short to prove one."""
        return until_ns - from_ns > TICK_NS and until_ns - from_ns > self.overdue_ns(rate, from_ns)

    def is_outage(self, rate: EventRate, from_ns: int, until_ns: int) -> bool:
        length_ns = until_ns - from_ns
        return length_ns > min(_SHORTEST_OUTAGE_NS, self.longest_ns) and length_ns > self.limit_ns(
            rate, from_ns
        )

    def was_quiet(self, rate: EventRate, from_ns: int, until_ns: int) -> bool:
        """Judge a silence that an event has ended, and learn from it."""
        is_outage = self.is_outage(rate, from_ns, until_ns)
        self.learn(rate, from_ns, until_ns)
        return not is_outage

    def learn(self, rate: EventRate, from_ns: int, until_ns: int) -> None:
        """Learn from the silence between two events. One that is improbable only widens the spread."""
        tick_ns = _next_tick_ns(from_ns)
        if until_ns < tick_ns or until_ns - from_ns > self.longest_ns:
            return
        parts = list(self._hours(tick_ns, max(until_ns, tick_ns + SECOND_NS)))
        if rate.overall.events:
            expected = sum(seconds * _per_second(rate, hour) for hour, seconds in parts)
            is_improbable = expected > _most_expected(rate)
            _adapt_spread(rate, _most_expected(rate) / 3 if is_improbable else expected)
            if is_improbable and until_ns - from_ns > max(self.regular_ns, _SHORTEST_OUTAGE_NS):
                return
        for number, (hour, seconds) in enumerate(parts, 1):
            rate.hours.setdefault(hour, Waits()).add(number == len(parts), seconds, _HOUR_MEMORY)
            rate.overall.add(number == len(parts), seconds, _OVERALL_MEMORY)
            if hour >= 24:
                rate.weekend.setdefault(hour // 24, Waits()).add(
                    number == len(parts), seconds, _OVERALL_MEMORY
                )

    def _time_for_ns(self, rate: EventRate, from_ns: int, events: float) -> int:
        """The time from `from_ns` until so many events are expected after the next tick."""
        tick_ns, waited_s = _next_tick_ns(from_ns), 0.0
        for hour, seconds in self._hours(tick_ns, from_ns + self.longest_ns):
            per_second = _per_second(rate, hour)
            if events < seconds * per_second:
                return tick_ns - from_ns + round((waited_s + events / per_second) * SECOND_NS)
            events, waited_s = events - seconds * per_second, waited_s + seconds
        return self.longest_ns

    def _hours(self, from_ns: int, until_ns: int) -> Iterator[tuple[int, float]]:
        """Each hour that this time touches, as a key of `EventRate.hours`, and its seconds in it."""
        while from_ns < until_ns:
            hour_ns = from_ns - from_ns % HOUR_NS
            end_ns = min(hour_ns + HOUR_NS, until_ns)
            yield _hour_key(hour_ns, self.zone), (end_ns - from_ns) / SECOND_NS
            from_ns = end_ns


def _next_tick_ns(time_ns: int) -> int:
    return time_ns - time_ns % TICK_NS + TICK_NS


@lru_cache(maxsize=256)
def _hour_key(hour_ns: int, zone: tzinfo) -> int:
    local = to_datetime(hour_ns).astimezone(zone)
    return 24 * max(local.weekday() - 4, 0) + local.hour


def _per_second(rate: EventRate, hour: int) -> float:
    """An hour's rate. One that only outages have covered keeps its prior, so they never become normal."""
    mean = rate.overall.events / rate.overall.seconds
    prior = _OFF_PEAK_SHARE * mean
    if hour in _WORKING_HOURS:
        prior = mean
    elif hour % 24 in _WORKING_HOURS and (day := rate.weekend.get(hour // 24)):
        prior = day.per_second(prior, _FIRM_PRIOR_EVENTS)
    if not (seen := rate.hours.get(hour)):
        return prior
    # One long wait shows an hour to be quiet, but a few short ones do not show it to be busy.
    return min(
        seen.per_second(prior, _WEAK_PRIOR_EVENTS), seen.per_second(max(mean, prior), _FIRM_PRIOR_EVENTS)
    )


def _most_expected(rate: EventRate) -> float:
    """The most events that may be expected in a quiet spell. A spread of up to 4/3 is only chance."""
    return OUTAGE_EVENTS * max(0.75 * rate.spread, 1)


def _adapt_spread(rate: EventRate, expected: float) -> None:
    """Average the waits, each weighted by its length. At the learnt rate, that mean is two events."""
    weight = -math.expm1(-expected / _SPREAD_MEMORY_EVENTS)
    rate.spread = min(rate.spread + weight * (expected / 2 - rate.spread), _LARGEST_SPREAD)
