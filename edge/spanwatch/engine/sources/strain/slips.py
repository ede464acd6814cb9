"""Tell a bond that creeps from a jam, when a gauge's level moves faster than temperature could move it.

A jam stops the traffic, loads the gauge as trucks do, and shows in its neighbours. On top of a creep
the trucks go on crossing, and no neighbour moves. What cannot be shown to be a creep is a load.
"""

from dataclasses import dataclass

import numpy as np

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.engine.sources.strain.steps import Ask
from spanwatch.methods.signal.baseline import THERMAL_MPA_PER_S
from spanwatch.methods.signal.resting import Beat, RestTracker

_LEAST_CREEP_MPA, _LEAST_CREEP_S = 20.0, 30.0
_LEAST_SEEN = 0.25
_MOST_RETREAT_MPA = 10.0
_STEADY_MPA = 2.0
_STEADY_S, _STOPPED_S, _HEALED_S = 60.0, 120.0, 600.0
_KNOTS_APART_NS = 10 * SECOND_NS
_BEFORE_NS, _BEHIND_NS = 10 * SECOND_NS, 3 * SECOND_NS


@dataclass(slots=True)
class Shift:
    """A move of the gauge's rest away from its origin. Stresses are of steel, and from that origin."""

    start_ns: int
    loads_before: float
    steady_ns: int
    steady_mpa: float
    """Since when the rest has stood still, and where."""
    knots_ns: list[int]
    knots_mpa: list[float]
    """The rest at times between loads."""
    latest_mpa: float
    largest_mpa: float = 0.0
    seen_mpa: float = 0.0
    """The part of it that came from one beat at rest to the next, and not while a load hid the rest."""
    is_load: bool = False
    counted_mpa: float | None = None
    """The part that had been counted before it proved to be a creep. It is None until then."""


@dataclass(slots=True)
class SlipsState:
    """The stored state of a `SlipWatch`."""

    shift: Shift | None = None
    slipped_ns: int | None = None
    """When the gauge last crept."""
    receded_ns: int | None = None
    """When a shift last fell back. Dense traffic on a long span does so all the time, and hides any creep."""
    is_holding: bool = False
    """Whether samples must wait, since they may have to be put right."""


@dataclass(slots=True)
class SlipWatch:
    """Follows each shift of the rest. No sample past `limit_mpa` of steel is kept waiting for a verdict."""

    state: SlipsState
    tracker: RestTracker
    apparent_mpa_per_s: float
    limit_mpa: float
    has_neighbours: bool = False

    @property
    def is_creeping(self) -> bool:
        return self.state.shift is not None and self.state.shift.counted_mpa is not None

    @property
    def known_until_ns(self) -> int:
        """The time up to which a creep is known."""
        return self.state.shift.knots_ns[-1] if self.state.shift else 0

    def creep_mpa(self, times_ns: Integers) -> Floats:
        shift = self.state.shift
        assert shift
        knots_ns = np.array(shift.knots_ns) - shift.start_ns
        return np.asarray(
            np.interp(times_ns - shift.start_ns, knots_ns, shift.knots_mpa) - (shift.counted_mpa or 0)
        )

    def forget_before(self, time_ns: int) -> None:
        shift = self.state.shift
        while shift and len(shift.knots_ns) > 1 and shift.knots_ns[1] <= time_ns:
            del shift.knots_ns[0], shift.knots_mpa[0]

    def observe(self, beat: Beat, now_ns: int) -> None:
        """Follow the rest through a beat that has just ended."""
        moved_mpa, beat_ns = beat.rest - beat.origin, round(self.tracker.beat_s * SECOND_NS)
        if not (shift := self.state.shift):
            if self.tracker.has_shifted:
                self.state.shift = Shift(
                    now_ns, beat.loads, now_ns, moved_mpa, [now_ns], [moved_mpa], moved_mpa
                )
            return
        if not beat.rested:
            return
        # The beats next to a load may hold its foot.
        if beat.rested >= 3 and now_ns - 3 * beat_ns // 2 > shift.knots_ns[-1]:
            shift.knots_ns.append(now_ns - 3 * beat_ns // 2)
            shift.knots_mpa.append(shift.latest_mpa)
            shift.largest_mpa = max(shift.largest_mpa, abs(shift.latest_mpa))
            shift.seen_mpa += moved_mpa - shift.latest_mpa
            if shift.largest_mpa - abs(shift.latest_mpa) > max(_MOST_RETREAT_MPA, shift.largest_mpa / 3):
                self.state.receded_ns = now_ns
        elif beat.rested < 3 and now_ns - shift.knots_ns[-1] > _KNOTS_APART_NS + 3 * beat_ns:
            shift.knots_ns.append(now_ns - beat_ns // 2)
            shift.knots_mpa.append(moved_mpa)
        shift.latest_mpa = moved_mpa
        thermal_mpa = THERMAL_MPA_PER_S * min((now_ns - shift.steady_ns) / SECOND_NS, _HEALED_S)
        if abs(moved_mpa - shift.steady_mpa) > _STEADY_MPA + thermal_mpa:
            shift.steady_ns, shift.steady_mpa = now_ns, moved_mpa

    def judge(self, beat: Beat, now_ns: int, held_from_ns: int, ask: Ask) -> bool:
        """Decide what the shift is, as far as that can be told. Returns whether it is over."""
        state = self.state
        if not (shift := state.shift):
            return False
        steady_s, moved_mpa = (now_ns - shift.steady_ns) / SECOND_NS, beat.rest - beat.origin
        if self.is_creeping:
            state.slipped_ns = now_ns
            return steady_s >= _HEALED_S and beat.rested > 0
        age_s = (now_ns - shift.start_ns) / SECOND_NS
        beyond_mpa = abs(moved_mpa) - (THERMAL_MPA_PER_S + self.apparent_mpa_per_s) * age_s
        has_slipped = state.slipped_ns is not None and now_ns - state.slipped_ns < DAY_NS
        # Apparent stress has either sign, so only neighbours can testify against a compensated gauge.
        is_suspect = has_slipped or (beat.is_against_loads(moved_mpa) and not self.apparent_mpa_per_s)
        is_smooth = has_slipped or state.receded_ns is None or now_ns - state.receded_ns > HOUR_NS
        may_creep = beat.loads > 0 and (is_suspect or self.has_neighbours) and is_smooth and not shift.is_load
        is_past_limit = max(beat.high - beat.origin, beat.origin - beat.low) > self.limit_mpa
        if abs(moved_mpa) > _LEAST_CREEP_MPA and shift.seen_mpa / moved_mpa < _LEAST_SEEN:
            may_creep = may_creep and age_s < _STEADY_S  # it came with the loads, unless a long one hid it
        is_gradual = age_s >= _LEAST_CREEP_S and abs(shift.seen_mpa) >= _LEAST_SEEN * abs(moved_mpa)
        if may_creep and is_gradual and beyond_mpa >= _LEAST_CREEP_MPA:
            answers = ask("slow", shift.start_ns - _BEFORE_NS, now_ns - _BEHIND_NS)
            is_urgent = is_past_limit or steady_s >= _STEADY_S or held_from_ns > shift.start_ns
            has_traffic = beat.loads - shift.loads_before >= (1 if is_urgent else 2)
            is_alone = answers.was_quiet and beyond_mpa >= beat.load
            if answers.stirred or (is_past_limit and abs(moved_mpa) > self.limit_mpa / 2):
                shift.is_load = True
            if not answers.stirred and has_traffic + is_alone + is_suspect >= 2:
                # A little on the loads' side is best taken back, since it is then a small cycle of its own.
                counted_mpa = float(self.creep_mpa(np.array([held_from_ns]))[0])
                is_taken_back = beat.is_against_loads(-moved_mpa) and abs(counted_mpa) < beat.load / 2
                shift.counted_mpa, state.is_holding = 0.0 if is_taken_back else counted_mpa, True
                return False
        state.is_holding = may_creep and not (shift.is_load or is_past_limit or steady_s >= _STOPPED_S)
        is_small = max(shift.largest_mpa, abs(moved_mpa)) < _LEAST_CREEP_MPA / 2
        return beyond_mpa <= self.tracker.least_shift / 2 and (is_small or steady_s >= _STEADY_S)

    def end_shift(self) -> None:
        self.state.shift, self.state.is_holding = None, False
        self.tracker.accept_rest()
