"""The scale as a sensor: it orders its records, withholds those in maintenance, and has the rest counted."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import Self

import numpy as np

from spanwatch.base.arrays import Flags
from spanwatch.base.times import SECOND_NS
from spanwatch.config import WIM, Config
from spanwatch.engine import clock
from spanwatch.engine.alerts import MAINTENANCE, OVERLOAD, SENSOR_FAULT, SILENT, AlertKey
from spanwatch.engine.changes import Changes, Saved
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.cycles.records import Checkpoint
from spanwatch.engine.sources.source import MAINTENANCE_OVER, Sensor
from spanwatch.engine.sources.trucks.arrivals import Arrivals
from spanwatch.engine.sources.trucks.counting import VehicleCounting
from spanwatch.engine.sources.trucks.coverage import OUTAGES_KEPT, Coverage
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.health import CALIBRATED, WimHealthCheck
from spanwatch.engine.sources.trucks.logbook import Logbook
from spanwatch.engine.sources.trucks.outages import union
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.engine.sources.trucks.state import SCALE_STATE, ScaleState
from spanwatch.engine.stream.digests import Digest, vehicle_digests
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.traffic.crossing import ALWAYS_NS
from spanwatch.methods.traffic.vehicles import (
    SAME_INSTANT_NS,
    Vehicle,
    Vehicles,
    is_whole_minute,
)


class WimSensor(Sensor):
    """The weigh-in-motion scale. A vehicle with a bad time still counts, since its damage is the same."""

    name = WIM

    def __init__(self, config: Config, effects: Mapping[str, LoadEffect], saved: Saved) -> None:
        self.state = state = SCALE_STATE.read(self.name, saved.scale.state) if saved.scale else ScaleState()
        self._config, self._effects = config, list(effects.values())
        for effect in self._effects:
            if effect.is_behind(state.logbook.latest.get(effect.counts_for, 0), state.counting.records):
                effect.await_recount()
        driven = [
            effects[one.name] for one in config.effects if not effects[one.name].loading.lacks_surrogate
        ]
        self.outputs: list[StageOutput] = []
        self._digests: list[Digest] = []
        self.changed = False
        reorder_ns = round(config.station.reorder_s * SECOND_NS)
        self.arrivals = Arrivals(state.queue, state.counting, reorder_ns, saved.identities)
        self._health = WimHealthCheck(state.health, state.faults, config.wim)
        self._roadway = Roadway(state.roadway, driven)
        self.logbook = Logbook(state.logbook)
        self._counting = VehicleCounting(
            state, config, self._roadway, self.logbook, self._health, self.outputs
        )

    @property
    def max_quiet_s(self) -> float:
        """The longest time after the latest record that would still count as observed."""
        return self._counting.rule.limit_ns(self.state.counting.rate, self.latest_ns) / SECOND_NS

    @property
    def is_present(self) -> bool:
        """Whether the station is meant to have a scale, or has heard from one."""
        return self._config.weighs or bool(self.state.totals) or self.holds_data

    @property
    def dependents(self) -> list[LoadEffect]:
        return self._effects

    @property
    def first_ns(self) -> int | None:
        return self.state.counting.first_ns

    @property
    def last_data_ns(self) -> int | None:
        return self.state.counting.end_ns

    @property
    def latest_ns(self) -> int:
        return self.state.latest_ns

    @property
    def silence_limit_s(self) -> float:
        if not self._config.weighs:
            return math.inf
        patience_s = self._counting.rule.patience_s(self.state.counting.rate, self.latest_ns)
        # A limit that suits gauges would take every quiet night for silence.
        return (not self._config.channels and self._config.station.silent_after_s) or patience_s

    @property
    def maintenance(self) -> Maintenance | None:
        return self.state.maintenance

    @property
    def has_begun(self) -> bool:
        return self.arrivals.latest_ns is not None

    @property
    def is_in_the_future(self) -> bool:
        return clock.is_ahead(self.state.counting.end_ns or 0, self.state.queue.station_ns)

    @property
    def holds_data(self) -> bool:
        state = self.state
        return (
            bool(state.queue.held or state.queue.stray or state.waitlist.trucks) or self._roadway.is_occupied
        )

    def watched(self) -> list[AlertKey]:
        kinds = [SENSOR_FAULT, MAINTENANCE]
        if self._config.weighs:
            kinds.append(SILENT)
        if any(self._config.wim.legal_limits):
            kinds.append(OVERLOAD)
        return [(kind.name, self.name) for kind in kinds]

    def total(self, measure: str) -> Counter[str]:
        """One measure of the census over all time, by its keys."""
        return Counter(self.state.totals.get(measure, {}))

    def feed(self, records: list[Vehicle], received_ns: int | None) -> None:
        """Count live records, which may be out of order or repeated."""
        queue, too_old = self.state.queue, self.state.queue.too_old
        self.blocks_received, self.changed, queue.station_ns = self.blocks_received + 1, True, received_ns
        self._end_silence(max((record.time_ns for record in records), default=0))
        for record in sorted(records, key=lambda record: record.time_ns):
            end_ns = self.state.counting.end_ns
            if end_ns is not None and clock.corrects(record.time_ns, end_ns, received_ns):
                self.forget_times()
            self.arrivals.add(record)
        self.outputs += self._health.note_times(queue.too_old - too_old, 0, self.latest_ns)
        self._take(self.arrivals.take_due())

    def lacks(self, vehicles: Vehicles) -> Flags:
        """Which of a log's vehicles, which are in time order, it has yet to count."""
        is_past = vehicles.times_ns <= (self.last_data_ns or -ALWAYS_NS)
        return self.arrivals.lacks(vehicles) & ~(is_past & self._is_withheld(vehicles))

    def feed_in_order(self, vehicles: Vehicles) -> None:
        """Count those that it lacks of vehicles that are in order and without repeats, as from a log.

        Vehicles with the same time must come in one call. Identities are kept only for a last time that is a
        whole minute, which later records may share.
        """
        self._take(self.arrivals.take_held())
        if not len(vehicles := vehicles[self.lacks(vehicles)]):
            return
        self._count(vehicles)
        for outage, own in self.state.counting.by_outage(vehicles.times_ns):
            outage.forget_log(vehicles[own])
        end_ns = self.state.counting.end_ns
        if end_ns is not None and len(last := vehicles[vehicles.times_ns > end_ns - SAME_INSTANT_NS]):
            self.state.queue.forgotten_until_ns = end_ns
            if is_whole_minute(end_ns):
                self.arrivals.keep_minute_open(last.records())

    def stop_waiting(self, idle_s: float) -> None:
        self._take(self.arrivals.take_held())
        self._clear_bridge(idle_s - self._config.station.reorder_s)

    def count_all_held(self) -> None:
        self._take(self.arrivals.take_held(rejects_future=True))
        self._clear_bridge(math.inf)

    def _clear_bridge(self, idle_s: float) -> None:
        """Count the vehicles on the bridge to their end, if no other can have joined them in this time."""
        if self._roadway.clear(idle_s):
            self.blocks_with_data, self.changed = self.blocks_with_data + 1, True

    def note_possible_loss(self) -> None:
        if (latest_ns := self.arrivals.latest_ns) is not None:
            self._mark_unobserved((latest_ns, latest_ns + 1))

    def note_unread_message(self, *, is_junk: bool) -> None:
        """Note that a message which may have held vehicles could not be read."""
        if (latest_ns := self.arrivals.latest_ns) is not None:
            stray = None if self.state.queue.is_stray_passed else self.state.queue.stray
            self.state.losses.note(max(latest_ns, stray.time_ns if stray else 0), latest_ns, is_junk=is_junk)
            self.changed = True

    def discard_held(self) -> None:
        queue = self.state.queue
        if queue.held or queue.stray:
            queue.held, queue.stray, self.changed = [], None, True
            self.note_possible_loss()

    def forget_times(self) -> None:
        self.count_all_held()
        state, self.changed = self.state, True
        state.counting.forget_times()
        self._counting.lanes.forget_times()
        state.queue.forgotten_until_ns, state.queue.trusts_any_time = None, True
        self._roadway.forget_times()
        state.waitlist.latest_ns = None

    def begin_maintenance(self, station_ns: int, length_ns: int) -> None:
        self.count_all_held()
        state, data_ns = self.state, self.state.counting.end_ns
        window = Maintenance.begin(
            station_ns, length_ns, data_ns, state.queue.latest_came_ns, state.maintenance
        )
        state.maintenance = window
        self._mark_unobserved((window.from_ns, window.from_ns + 1))

    def end_maintenance(self, station_ns: int) -> None:
        maintenance = self.state.maintenance
        self.state.maintenance = maintenance and maintenance.ended(station_ns)
        self._resume(station_ns)

    def note_calibration(self, time_ns: int) -> None:
        """Note that the scale has been calibrated or replaced, so that its lanes are learnt anew."""
        self.count_all_held()
        self.outputs += self._health.reset_references(time_ns)
        self._counting.lanes.forget_lanes(CALIBRATED.at(time_ns, WIM))
        self.changed = True

    def rewind(self, present: Self, census: Mapping[str, Counter[str]], coverage: Coverage) -> None:
        """Set this new scale to the state that `present` had at an earlier time."""
        self.state.totals = {measure: dict(census[measure]) for measure in present.state.totals}
        self.state.counting = coverage

    def hand_over(self, changes: Changes) -> None:
        """Add its checkpoint, census, new identities, vehicles and late hours to the changes."""
        if self.changed:
            state, digests, self._digests = SCALE_STATE.write(self.state), self._digests, []
            changes.checkpoints.append(Checkpoint(self.name, state, Histogram(), digests=digests))
            changes.traffic, self._counting.unsaved_census = self._counting.unsaved_census, {}
            changes.identities, self.arrivals.identities.unsaved = self.arrivals.identities.unsaved, []
            changes.batches, self.logbook.unsaved = self.logbook.unsaved, []
            changes.filled, self._counting.unsaved_filled = union(self._counting.unsaved_filled), []
            late_hours = {effect.name: effect.take_late_hours() for effect in self._effects}
            changes.late_hours = {name: hours for name, hours in late_hours.items() if hours}
            self.changed = False

    def _end_silence(self, until_ns: int) -> None:
        """Mark the silence before records up to this time as a gap, if a message was lost in it."""
        latest_ns, stray = self.arrivals.latest_ns, self.state.queue.stray
        if latest_ns is not None and until_ns > latest_ns and self.state.losses.end_silence(latest_ns):
            self._mark_unobserved(
                (latest_ns, 1 + (stray.time_ns if stray and stray.time_ns < until_ns else latest_ns))
            )

    def _mark_unobserved(self, stretch: Stretch) -> None:
        self.state.counting.blind = sorted({*self.state.counting.blind, stretch})
        self.changed = True

    def _resume(self, time_ns: int) -> None:
        self.outputs.append(MAINTENANCE_OVER.at(time_ns, self.name, sensor="the scale", data="records"))

    def _take(self, records: list[Vehicle]) -> None:
        if records:
            self._count(Vehicles.of(records).in_time_order())
        mistimed, self.arrivals.mistimed = self.arrivals.mistimed, []
        for is_untimed, alike in groupby(mistimed, key=lambda record: record.is_untimed):
            self._counting.count_out_of_turn(
                Vehicles.of(list(alike)), "untimed" if is_untimed else "mistimed"
            )
            self.blocks_with_data, self.changed = self.blocks_with_data + 1, True

    def _count(self, vehicles: Vehicles) -> None:
        state, self.changed = self.state, True
        self._digests += vehicle_digests(vehicles)
        if (window := state.maintenance) and vehicles.times_ns[-1] >= window.until_ns:
            state.withheld = [*state.withheld[1 - OUTAGES_KEPT :], (window.from_ns, window.until_ns)]
            state.maintenance = None
            self._resume(window.until_ns)
        vehicles = vehicles[~self._is_withheld(vehicles)]
        self._counting.count(vehicles)
        self.blocks_with_data += len(vehicles) > 0

    def _is_withheld(self, vehicles: Vehicles) -> Flags:
        window, is_withheld = self.state.maintenance, np.zeros(len(vehicles), np.bool_)
        for from_ns, until_ns in self.state.withheld + (
            [(window.from_ns, window.until_ns)] if window else []
        ):
            is_withheld |= (from_ns <= vehicles.times_ns) & (vehicles.times_ns < until_ns)
        return is_withheld
