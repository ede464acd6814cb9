"""The vehicles on the bridge, whose effects add up."""

import math

import numpy as np

from spanwatch.base.arrays import Flags
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.late import LateTraffic
from spanwatch.engine.stream.batches import Batch, OutOfTurn, RoadwayState, Step
from spanwatch.methods.traffic.crossing import ALWAYS_NS, collides, exits_ns
from spanwatch.methods.traffic.screening import Screened, sort_rejected
from spanwatch.methods.traffic.vehicles import Vehicles

_NO_VEHICLES = Vehicles()


class Roadway:
    """Adds up the effects of the vehicles that are on the bridge together, and counts that history."""

    def __init__(self, state: RoadwayState, effects: list[LoadEffect]) -> None:
        self.effects = effects
        self.points = max((len(effect.loading.line.positions_m) for effect in effects), default=0)
        self._length_m = max((effect.loading.line.length_m for effect in effects), default=0.0)
        self._state = state
        self._late = LateTraffic(state.late, effects, self._length_m)

    @property
    def is_occupied(self) -> bool:
        return bool(self._state.on_bridge)

    def take(self, batch: Batch) -> tuple[int, int]:
        """Count a batch. Returns how many trucks were counted alone: out of turn, and for colliding."""
        if not self.effects:
            return 0, 0
        if batch.out_of_turn and batch.is_late:
            return 0, self._count_late(batch.screened, batch.estimates, batch.out_of_turn)
        if batch.out_of_turn:
            return self._count_alone(batch.screened, batch.estimates, batch.out_of_turn), 0
        if batch.steps:
            return self._count_in_turn(batch.screened, batch.estimates, batch.steps)
        self.clear(math.inf)
        for effect in self.effects:
            effect.counter.stream.close_residue()
            if batch.dropped_hours_ns:
                effect.counter.end()
        return 0, 0

    def _count_in_turn(self, screened: Screened, estimates: Vehicles, steps: list[Step]) -> tuple[int, int]:
        """Count the history up to the last of these records."""
        if (self._state.swept_ns or -ALWAYS_NS) > steps[0].until_ns + HOUR_NS:  # the clock has gone back
            self.clear(math.inf)
            self.forget_times()
        self._late.forget_old(steps[-1].until_ns)
        trucks, rejected = screened.vehicles[screened.is_counted], self._set_aside_rejected(screened)
        late, is_alone = self._count_trucks(trucks, estimates, rejected, steps)
        is_truck = screened.is_accepted[screened.is_counted]
        return int(is_truck[:late].sum()), int((is_truck[late:] & is_alone).sum())

    def _count_trucks(
        self, trucks: Vehicles, estimates: Vehicles, rejected: Vehicles, steps: list[Step]
    ) -> tuple[int, Flags]:
        """Count these trucks. Returns how many were late, and which of the others collided with another."""
        state, earlier = self._state, len(self._state.on_bridge)
        from_ns = -ALWAYS_NS if state.swept_ns is None else state.swept_ns
        late = int(trucks.times_ns.searchsorted(from_ns))
        crossing = Vehicles.joined([Vehicles.of(state.on_bridge), trucks[late:]])
        has_no_room = collides(crossing, self._length_m)
        has_no_room[:earlier] = False  # a part of their history has been counted
        alone = Vehicles.joined([trucks[:late], crossing[has_no_room]]).in_time_order()
        self._count_until(
            crossing[~has_no_room], estimates, rejected, max(from_ns, steps[-1].until_ns), steps
        )
        for effect in self.effects if len(alone) else []:
            effect.count_alone(alone, alone.times_ns)
        return late, has_no_room[earlier:]

    def _count_late(self, screened: Screened, estimates: Vehicles, when: OutOfTurn) -> int:
        """Count records in their own hours. Returns how many more trucks have collided with another."""
        for effect in self.effects if when.first_ns is not None else ():
            effect.add_to_open_hour(when.now_ns, 0, 0, when.first_ns)
        rejected = self._set_aside_rejected(screened, when)
        return self._late.count(screened, estimates, rejected, when.filled or (), when.now_ns)

    def _count_alone(self, screened: Screened, estimates: Vehicles, when: OutOfTurn) -> int:
        """Count each record as if it had the bridge to itself. Returns how many were accepted trucks."""
        for effect in self.effects:
            effect.add_to_open_hour(when.now_ns, len(screened.vehicles), when.observed_ns, when.first_ns)
        counted, rejected = screened.vehicles[screened.is_counted], self._set_aside_rejected(screened, when)
        for effect in self.effects:
            effect.count_estimates(estimates)
            if len(counted):
                effect.count_alone(counted, np.full(len(counted), when.now_ns))
            if len(rejected):
                effect.note_peaks_alone(rejected, np.full(len(rejected), when.now_ns))
        return int(screened.is_accepted.sum())

    def clear(self, idle_s: float) -> bool:
        """Count the vehicles on the bridge to their exit and return True, if that is within `idle_s`."""
        if not self.is_occupied:
            return False
        last = Vehicles.of(self._state.on_bridge)
        until_ns = int(np.max(exits_ns(last, self._length_m)))
        if has_left := until_ns - (self._state.swept_ns or 0) <= idle_s * SECOND_NS:
            self._count_until(last, _NO_VEHICLES, _NO_VEHICLES, until_ns, [])
        return has_left

    def forget_times(self) -> None:
        self._state.swept_ns, self._state.on_bridge = None, []
        self._state.late.clear()

    def _set_aside_rejected(self, screened: Screened, when: OutOfTurn | None = None) -> Vehicles:
        """Keep apart the cycles of the rejected vehicles, and return those whose peaks still count.

        The others may raise a possible overstress.
        """
        if screened.is_counted.all():
            return _NO_VEHICLES
        plausible, doubtful = sort_rejected(screened)
        is_late = bool(when and when.filled is not None)
        for effect in self.effects:
            if screened.may_be_real.any():
                effect.count_rejected(screened.vehicles[screened.may_be_real])
            effect.note_doubtful(
                doubtful, is_late=is_late, now_ns=when.now_ns if when and not is_late else None
            )
        return plausible

    def _count_until(
        self, vehicles: Vehicles, estimates: Vehicles, rejected: Vehicles, until_ns: int, steps: list[Step]
    ) -> None:
        state = self._state
        from_ns = -ALWAYS_NS if state.swept_ns is None else state.swept_ns
        state.swept_ns = until_ns = max(from_ns, until_ns)
        for effect in self.effects:
            effect.count_together(vehicles, estimates, rejected, from_ns, until_ns, steps)
        state.on_bridge = vehicles[exits_ns(vehicles, self._length_m) > until_ns].records()
