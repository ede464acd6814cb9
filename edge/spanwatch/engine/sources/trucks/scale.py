"""The scale's stages in a row: order, screen, watch, and on to the load effects."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Self

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.config import WIM, Config
from spanwatch.engine.alerts import MAINTENANCE, OVERLOAD, SENSOR_FAULT, SILENT, AlertKey
from spanwatch.engine.changes import Changes, Saved
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.cycles.records import Checkpoint, Gap
from spanwatch.engine.sources.faults import Faults
from spanwatch.engine.sources.source import MAINTENANCE_OVER, Sensor
from spanwatch.engine.sources.trucks.arrivals import Arrivals, Queue
from spanwatch.engine.sources.trucks.calibration.state import PairingState
from spanwatch.engine.sources.trucks.calibration.waitlist import Waitlist
from spanwatch.engine.sources.trucks.coverage import Coverage
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.episodes import Episode, overloads
from spanwatch.engine.sources.trucks.health import WimHealthCheck, WimHealthState
from spanwatch.engine.sources.trucks.roadway import Roadway, RoadwayState
from spanwatch.engine.state import StateFormat
from spanwatch.engine.stream import clock
from spanwatch.engine.stream.digests import Digest, vehicle_digests
from spanwatch.engine.stream.losses import Losses
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.engine.stream.position import STRETCHES_KEPT, Stretch
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.traffic.census import Census, census
from spanwatch.methods.traffic.crossing import in_portions
from spanwatch.methods.traffic.estimates import Estimator
from spanwatch.methods.traffic.groups import Groups
from spanwatch.methods.traffic.screening import MALFORMED, Screened, screen
from spanwatch.methods.traffic.vehicles import (
    MOST_LANES,
    SAME_INSTANT_NS,
    Vehicle,
    Vehicles,
    is_whole_minute,
)

_TOTALLED = ("verdict", "skipped", "lane_records", "overloaded", "alone", "estimated")


@dataclass(slots=True)
class ScaleState:
    """The scale's stored state, with that of each of its stages."""

    totals: dict[str, dict[str, int]] = field(default_factory=dict)
    """Some measures of the daily census, over all time."""
    maintenance: Maintenance | None = None
    withheld: list[Stretch] = field(default_factory=list)
    """The latest maintenances that are over. A backlog may still hold their records."""
    faults: Faults = field(default_factory=dict)
    overload: Episode = field(default_factory=Episode)
    health: WimHealthState = field(default_factory=WimHealthState)
    counting: Coverage = field(default_factory=Coverage)
    queue: Queue = field(default_factory=Queue)
    roadway: RoadwayState = field(default_factory=RoadwayState)
    waitlist: Waitlist = field(default_factory=Waitlist)
    pairing: PairingState = field(default_factory=PairingState)
    estimator: Estimator = field(default_factory=Estimator)
    losses: Losses = field(default_factory=Losses)


def _rename_signs(state: dict[str, Any]) -> None:
    state["health"] = state.pop("signs")


SCALE_STATE = StateFormat(ScaleState, _rename_signs)


class WimSensor(Sensor):
    """The weigh-in-motion scale. A vehicle with a bad time still counts, since its damage is the same."""

    name = WIM

    def __init__(self, config: Config, effects: Mapping[str, LoadEffect], saved: Saved) -> None:
        station, wim = config.station, config.wim
        self.state = state = SCALE_STATE.read(self.name, saved.scale.state) if saved.scale else ScaleState()
        self._config, self._effects = config, list(effects.values())
        driven = [effects[one.name] for one in config.effects if not effects[one.name].loading.is_blind]
        self.outputs: list[StageOutput] = []
        self._traffic: dict[tuple[int, str, str], float] = {}
        """What is yet to be added to the stored days."""
        self._digests: list[Digest] = []
        self.changed = False
        reorder_ns = round(station.reorder_s * SECOND_NS)
        self.arrivals = Arrivals(state.queue, state.counting, reorder_ns, saved.identities)
        self.health = WimHealthCheck(state.health, state.faults, wim)
        self._roadway = Roadway(state.roadway, driven)
        self._settings = wim
        self._is_paired = any(e.loading.effect.channel for e in driven)
        if not self._is_paired:
            state.waitlist = Waitlist()
        if not any(wim.legal_limits):
            state.overload = Episode()
        quiet_s = wim.max_quiet_s or (station.max_quiet_s if station.recording == "triggered" else None)
        self._quiet_ns = max(round(quiet_s * SECOND_NS), 1) if quiet_s else None

    @property
    def max_quiet_s(self) -> float:
        return (self._quiet_ns or self.state.counting.usual_quiet_ns) / SECOND_NS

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
        return self.state.queue.station_ns or 0 if self.last_data_ns is None else self.last_data_ns

    @property
    def silence_limit_s(self) -> float:
        if not self._config.weighs:
            return math.inf
        # A limit that suits gauges would take every quiet night for silence.
        return (not self._config.channels and self._config.station.silent_after_s) or self.max_quiet_s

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

    @property
    def open_minute_ns(self) -> int | None:
        """The whole minute on which the record ends, if the identities of its vehicles are known."""
        end_ns, forgotten_ns = self.state.counting.end_ns, self.state.queue.forgotten_until_ns
        if end_ns is None or not is_whole_minute(end_ns) or forgotten_ns == end_ns:
            return None
        return end_ns - end_ns % SAME_INSTANT_NS

    def watched(self) -> list[AlertKey]:
        kinds = [SENSOR_FAULT, MAINTENANCE, *[SILENT] * self._config.weighs]
        return [
            (kind.name, self.name)
            for kind in [*kinds, *[OVERLOAD] * (self.state.overload.last_ns is not None)]
        ]

    def total(self, measure: str) -> Counter[str]:
        """One measure of the census over all time, by its keys."""
        return Counter(self.state.totals.get(measure, {}))

    def feed(self, records: list[Vehicle], received_ns: int | None) -> None:
        """Take live records, in any order and perhaps repeated."""
        queue, too_old = self.state.queue, self.state.queue.too_old
        self.blocks_received, self.changed, queue.station_ns = self.blocks_received + 1, True, received_ns
        self._end_silence(max((record.time_ns for record in records), default=0))
        for record in sorted(records, key=lambda record: record.time_ns):
            end_ns = self.state.counting.end_ns
            if end_ns is not None and clock.corrects(record.time_ns, end_ns, received_ns):
                self.forget_times()
            self.arrivals.add(record)
        self.outputs += self.health.note_times(queue.too_old - too_old, 0, self.latest_ns)
        self._take(self.arrivals.take_due())

    def feed_in_order(self, vehicles: Vehicles) -> None:
        """Take vehicles that are in order and without repeats, as from a log.

        Identities are kept only for a last time that is a whole minute, which later records may share.
        """
        if len(vehicles):
            self._count(vehicles)
        self.state.queue.forgotten_until_ns = end_ns = self.state.counting.end_ns
        if end_ns is not None and is_whole_minute(end_ns):
            self.arrivals.keep_open(vehicles[vehicles.times_ns > end_ns - SAME_INSTANT_NS].records())

    def stop_waiting(self, idle_s: float) -> None:
        self._take(self.arrivals.take_held())
        self._let_drive_off(idle_s - self._config.station.reorder_s)

    def count_all_held(self) -> None:
        self._take(self.arrivals.take_held(gives_up=True))
        self._let_drive_off(math.inf)

    def _let_drive_off(self, idle_s: float) -> None:
        """Count the vehicles on the bridge to their end, if no other can have joined them in this time."""
        if self._roadway.clear(idle_s):
            self.blocks_with_data, self.changed = self.blocks_with_data + 1, True

    def note_possible_loss(self) -> None:
        if (latest_ns := self.arrivals.latest_ns) is not None:
            self._mark_unobserved((latest_ns, latest_ns + 1))

    def note_unread_message(self, *, is_junk: bool) -> None:
        """Note that a message which may have held vehicles could not be read."""
        if (latest_ns := self.arrivals.latest_ns) is not None:
            stray = self.state.queue.stray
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
        """The scale has been calibrated or replaced, so its front axles set a new reference."""
        self.count_all_held()
        self.outputs += self.health.start_anew(time_ns)
        self.changed = True

    def rewind(self, present: Self, census: Mapping[str, Counter[str]], coverage: Coverage) -> None:
        """Make this new scale stand as the present one did at an earlier time."""
        self.state.totals = {measure: dict(census[measure]) for measure in present.state.totals}
        self.state.counting = coverage

    def hand_over(self, changes: Changes) -> None:
        """Add its checkpoint, its census and its new identities to the changes."""
        if self.changed:
            state, digests, self._digests = SCALE_STATE.write(self.state), self._digests, []
            changes.checkpoints.append(Checkpoint(self.name, state, Histogram(), digests=digests))
            changes.traffic, changes.identities = self._traffic, self.arrivals.memory.unsaved
            self._traffic, self.arrivals.memory.unsaved, self.changed = {}, [], False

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
            self._count_out_of_turn(Vehicles.of(list(alike)), "untimed" if is_untimed else "mistimed")

    def _count(self, vehicles: Vehicles) -> None:
        state, self.changed = self.state, True
        self._digests += vehicle_digests(vehicles)
        windows = list(state.withheld)
        if window := state.maintenance:
            windows.append((window.from_ns, window.until_ns))
            if vehicles.times_ns[-1] >= window.until_ns:
                state.maintenance, state.withheld = None, windows[-STRETCHES_KEPT:]
                self._resume(window.until_ns)
        for from_ns, until_ns in windows:
            vehicles = vehicles[(vehicles.times_ns < from_ns) | (vehicles.times_ns >= until_ns)]
        late = (
            0 if state.counting.end_ns is None else int(vehicles.times_ns.searchsorted(state.counting.end_ns))
        )
        if late:
            self._count_out_of_turn(vehicles[:late], "late")
        vehicles = vehicles[late:]
        for start, end in runs(vehicles.times_ns // DAY_NS):
            for portion in in_portions(vehicles[start:end], self._roadway.points):
                self._count_in_turn(portion)

    def _count_in_turn(self, vehicles: Vehicles) -> None:
        """Count vehicles of one day that follow on from the last ones."""
        screened, counts, is_failing = self._judge(vehicles, vehicles.times_ns)
        steps = self.state.counting.advance(vehicles.times_ns, is_failing, self._quiet_ns)
        for step in steps:
            if step.gap_from_ns is not None:
                missing_s = (step.from_ns - step.gap_from_ns) / SECOND_NS
                self.outputs.append(
                    Gap(self.name, step.gap_from_ns, step.from_ns, 1, missing_s, bridged=False)
                )
        self._note_observed((step.from_ns, step.until_ns) for step in steps)
        # The time of a failing scale is a gap, for which the rate of the observed time stands in.
        estimates = self._estimate(screened, screened.is_estimated & ~is_failing, counts)
        counts["alone", "late"], counts["alone", "coarse"] = self._roadway.drive(screened, estimates, steps)
        if self._is_paired:  # these causes change only between days, and a surge is in `is_failing`
            is_doubted = is_failing | bool(self.state.faults.keys() - {"surge"})
            self.state.waitlist.add(screened, is_doubted, steps)
            self.state.waitlist.add_out_of_turn(estimates, "estimated", self.state.counting)
        self._add_to_day(self.latest_ns, counts)
        self.outputs += self.health.note_times(0, len(vehicles), self.latest_ns)

    def _count_out_of_turn(self, vehicles: Vehicles, why: str) -> None:
        """Count each as if alone on the bridge, in the open hour. A late one keeps its day's census."""
        coverage, now_ns, self.changed = self.state.counting, self.latest_ns, True
        observed, untimely, first_ns = list[Stretch](), 0, coverage.first_ns
        for time_ns in vehicles.times_ns[~vehicles.is_malformed & (why != "untimed")].tolist():
            observed += (coverage.fill if why == "late" else coverage.follow_astray)(time_ns, self._quiet_ns)
            untimely += abs(time_ns - now_ns) > HOUR_NS and not coverage.is_in_an_outage(time_ns)
        coverage.records += len(vehicles)
        self._note_observed(observed)
        observed_ns = sum(end - start for start, end in observed)
        for effect in self._roadway.effects:
            effect.credit(
                now_ns,
                len(vehicles),
                observed_ns,
                None if coverage.first_ns == first_ns else coverage.first_ns,
            )
        days_ns = np.where(why == "late", vehicles.times_ns, now_ns)
        for start, end in runs(days_ns // DAY_NS):
            for portion in in_portions(vehicles[start:end], self._roadway.points):
                times_ns = np.full(len(portion), now_ns)
                screened, counts, _ = self._judge(portion, times_ns, are_untimed=why == "untimed")
                estimates = self._estimate(screened, screened.is_estimated, counts)
                counts["alone", why] = self._roadway.drive_alone(screened, estimates, times_ns)
                if self._is_paired and why != "mistimed":
                    trucks = screened.vehicles[screened.is_counted]
                    self.state.waitlist.add_out_of_turn(
                        trucks, "late" if why == "late" else "estimated", coverage
                    )
                    self.state.waitlist.add_out_of_turn(estimates, "estimated", coverage)
                self._add_to_day(int(days_ns[start]), counts)
        self.outputs += self.health.note_times(untimely, 0, now_ns)

    def _estimate(self, screened: Screened, is_wanted: Flags, counts: Census) -> Vehicles:
        counts["estimated", ""] = int(is_wanted.sum())
        return self.state.estimator.estimate(screened, is_wanted, self._settings.screening_limits)

    def _judge(
        self, vehicles: Vehicles, times_ns: Integers, *, are_untimed: bool = False
    ) -> tuple[Screened, Census, Flags]:
        settings = self._settings
        groups = Groups(vehicles, settings.group_spacing_m)
        screened = screen(vehicles, groups, settings.screening_limits)
        if are_untimed:  # plausible axles still count
            screened = screened._replace(verdicts=np.full(len(vehicles), MALFORMED), skipped={})
        if self._is_paired:  # only trucks wait for the gauges, and a stand-in must agree with its effect
            screened = screened._replace(is_counted=screened.is_counted & ~screened.is_car)
        counts = census(groups, screened)
        if any(legal := settings.legal_limits):
            counts["overloaded", ""], findings = overloads(
                self.state.overload, vehicles, groups, screened, legal, times_ns
            )
            self.outputs += findings
        findings, is_failing = self.health.see(vehicles, screened, times_ns)
        self.outputs += findings
        self.blocks_with_data += 1
        return screened, counts, is_failing

    def _add_to_day(self, time_ns: int, counts: Census) -> None:
        for (measure, key), count in (+counts).items():
            self._add(time_ns, measure, key, count)
            if measure in _TOTALLED:
                total = self.state.totals.setdefault(measure, {})
                if key in total or len(total) < MOST_LANES:
                    total[key] = total.get(key, 0) + count

    def _note_observed(self, stretches: Iterable[Stretch]) -> None:
        for from_ns, until_ns in stretches:
            for day_ns in range(from_ns - from_ns % DAY_NS, until_ns, DAY_NS):
                self._add(
                    day_ns,
                    "observed_s",
                    "",
                    (min(until_ns, day_ns + DAY_NS) - max(from_ns, day_ns)) / SECOND_NS,
                )

    def _add(self, time_ns: int, measure: str, key: str, count: float) -> None:
        place = time_ns - time_ns % DAY_NS, measure, key
        self._traffic[place] = self._traffic.get(place, 0) + count
