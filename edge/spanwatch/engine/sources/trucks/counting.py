"""The scale's last stages: screen vehicles, take their census, and pass them on to the load effects."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.config import WIM, Config
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.cycles.records import Gap
from spanwatch.engine.sources.source import triggered_rule
from spanwatch.engine.sources.trucks.calibration.waitlist import Waitlist
from spanwatch.engine.sources.trucks.health import WimHealthCheck
from spanwatch.engine.sources.trucks.lanes import LaneDoubts, LaneWatch
from spanwatch.engine.sources.trucks.logbook import Logbook
from spanwatch.engine.sources.trucks.overloads import Overloads
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.engine.sources.trucks.state import ScaleState
from spanwatch.engine.stream.batches import Batch, OutOfTurn
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.traffic.census import Census, census
from spanwatch.methods.traffic.crossing import ALWAYS_NS, in_portions
from spanwatch.methods.traffic.event_rate import LONGEST_SILENCE_NS, SilenceRule
from spanwatch.methods.traffic.groups import Groups
from spanwatch.methods.traffic.screening import MALFORMED, Screened, screen
from spanwatch.methods.traffic.vehicles import (
    MOST_LANES,
    Vehicles,
)

_TOTALLED = ("verdict", "skipped", "lane_records", "overloaded", "alone", "estimated", "unobserved")


class VehicleCounting:
    """Counts vehicles that are in order and without repeats, and appends findings and gaps to `outputs`."""

    def __init__(
        self,
        state: ScaleState,
        config: Config,
        roadway: Roadway,
        logbook: Logbook,
        health: WimHealthCheck,
        outputs: list[StageOutput],
    ) -> None:
        self._state, self._roadway, self._health, self._outputs = state, roadway, health, outputs
        self._logbook = logbook
        self.unsaved_census: dict[tuple[int, str, str], float] = {}
        """The counts that have yet to be added to the stored ones, by day, measure and key."""
        self._settings = wim = config.wim
        self._is_paired = any(e.loading.effect.channel for e in roadway.effects)
        if not self._is_paired:
            state.waitlist = Waitlist()
        if not any(wim.legal_limits):
            state.overloads = Overloads()
        self.rule = SilenceRule.up_to(wim.max_quiet_s, config.station.zone)
        if not wim.max_quiet_s and config.station.recording == "triggered":
            self.rule = triggered_rule(config.station)
        self.lanes = LaneWatch(
            state.lanes, state.faults, replace(self.rule, longest_ns=LONGEST_SILENCE_NS), outputs
        )

    def count(self, vehicles: Vehicles) -> None:
        """Count vehicles that are sorted by time. Those from before the latest counted one are late."""
        end_ns = self._state.counting.end_ns
        if late := 0 if end_ns is None else int(vehicles.times_ns.searchsorted(end_ns)):
            self.count_out_of_turn(vehicles[:late], "late")
        vehicles = vehicles[late:]
        for start, end in runs(vehicles.times_ns // DAY_NS):
            for portion in in_portions(vehicles[start:end], self._roadway.points):
                for part, lanes in self.lanes.follow(portion):
                    self._count_in_turn(part, lanes)

    def _count_in_turn(self, vehicles: Vehicles, lanes: LaneDoubts) -> None:
        """Count vehicles of one day that follow on from the last ones."""
        screened, counts, is_failing = self._screen(vehicles, vehicles.times_ns)
        steps = self._state.counting.advance(
            vehicles.times_ns, screened.is_accepted, is_failing, lanes, self.rule
        )
        for step in steps:
            counts["unobserved", ""] += step.unobserved_trucks
            for hour_ns, observed_ns in step.withdrawn:
                self._add(hour_ns, "observed_s", "", -observed_ns / SECOND_NS)
            if step.gap_from_ns is not None:
                missing_s = (step.from_ns - step.gap_from_ns) / SECOND_NS
                self._outputs.append(Gap(WIM, step.gap_from_ns, step.from_ns, 1, missing_s, bridged=False))
        self._note_observed((step.from_ns, step.until_ns) for step in steps)
        # The time of a failing scale is a gap, for which the rate of the observed time stands in.
        estimates = self._estimate(screened, screened.is_estimated & ~is_failing, counts)
        counts["alone", "late"], counts["alone", "coarse"] = self._take(Batch(screened, estimates, steps))
        if self._is_paired:  # other causes change only between calls, and a surge is in `is_failing`
            is_doubted = is_failing | bool(self._state.faults.keys() - {"surge"})
            self._state.waitlist.add(screened, is_doubted, steps)
            self._state.waitlist.add_out_of_turn(estimates, "estimated", self._state.counting)
        self._add_to_day(self._state.latest_ns, counts)
        self._outputs += self._health.note_times(0, len(vehicles), self._state.latest_ns)

    def count_out_of_turn(self, vehicles: Vehicles, why: str) -> None:
        """Count late, mistimed or untimed vehicles in the open hour, each as if alone on the bridge.

        A late one still enters the census of its own day.
        """
        coverage, now_ns = self._state.counting, self._state.latest_ns
        observed, untimely, first_ns = list[Stretch](), 0, coverage.first_ns
        for time_ns in vehicles.times_ns[~vehicles.is_malformed & (why != "untimed")].tolist():
            observed += (coverage.fill if why == "late" else coverage.observe_mistimed)(time_ns, self.rule)
            untimely += abs(time_ns - now_ns) > HOUR_NS and not coverage.is_in_an_outage(time_ns)
        coverage.records += len(vehicles)
        if why == "late":
            self.lanes.note_late(vehicles)
        self._note_observed(observed)
        observed_ns = sum(end - start for start, end in observed)
        when = OutOfTurn(now_ns, observed_ns, None if coverage.first_ns == first_ns else coverage.first_ns)
        days_ns = np.where(why == "late", vehicles.times_ns, now_ns)
        for start, end in runs(days_ns // DAY_NS):
            for portion in in_portions(vehicles[start:end], self._roadway.points):
                times_ns = np.full(len(portion), now_ns)
                screened, counts, _ = self._screen(portion, times_ns, are_untimed=why == "untimed")
                estimates = self._estimate(screened, screened.is_estimated, counts)
                counts["alone", why], _ = self._take(Batch(screened, estimates, out_of_turn=when))
                when = OutOfTurn(now_ns)
                if self._is_paired and why != "mistimed":
                    trucks = screened.vehicles[screened.is_counted]
                    self._state.waitlist.add_out_of_turn(
                        trucks, "late" if why == "late" else "estimated", coverage
                    )
                    self._state.waitlist.add_out_of_turn(estimates, "estimated", coverage)
                self._add_to_day(int(days_ns[start]), counts)
        self._outputs += self._health.note_times(untimely, 0, now_ns)

    def _take(self, batch: Batch) -> tuple[int, int]:
        # Records that are all out of turn do not move the scale's time, and yet the store's days must end.
        now_ns = max(
            self._state.latest_ns, (batch.out_of_turn and self._state.queue.station_ns) or -ALWAYS_NS
        )
        self._logbook.add(replace(batch, counted_ns=now_ns), self._roadway.effects)
        return self._roadway.take(batch)

    def _estimate(self, screened: Screened, is_wanted: Flags, counts: Census) -> Vehicles:
        counts["estimated", ""] = int(is_wanted.sum())
        return self._state.estimator.estimate(screened, is_wanted, self._settings.screening_limits)

    def _screen(
        self, vehicles: Vehicles, times_ns: Integers, *, are_untimed: bool = False
    ) -> tuple[Screened, Census, Flags]:
        """The screened vehicles, their census, and for each whether the scale was failing."""
        settings = self._settings
        groups = Groups(vehicles, settings.group_spacing_m)
        screened = screen(vehicles, groups, settings.screening_limits)
        if are_untimed:  # plausible axles still count
            screened = screened._replace(verdicts=np.full(len(vehicles), MALFORMED), skipped={})
        if self._is_paired:  # only trucks wait for the gauges, and a stand-in must agree with its effect
            screened = screened._replace(is_counted=screened.is_counted & ~screened.is_car)
        counts = census(groups, screened)
        if any(legal := settings.legal_limits):
            counts["overloaded", ""], findings = self._state.overloads.follow(
                vehicles, groups, screened, legal, times_ns
            )
            self._outputs += findings
        findings, is_failing = self._health.check(vehicles, screened, times_ns)
        self._outputs += findings
        return screened, counts, is_failing

    def _add_to_day(self, time_ns: int, counts: Census) -> None:
        for (measure, key), count in (+counts).items():
            self._add(time_ns, measure, key, count)
            if measure in _TOTALLED:
                total = self._state.totals.setdefault(measure, {})
                if key in total or len(total) < MOST_LANES:
                    total[key] = total.get(key, 0) + count

    def _note_observed(self, stretches: Iterable[Stretch]) -> None:
        for from_ns, until_ns in stretches:
            for day_ns in range(from_ns - from_ns % DAY_NS, until_ns, DAY_NS):
                observed_ns = min(until_ns, day_ns + DAY_NS) - max(from_ns, day_ns)
                self._add(day_ns, "observed_s", "", observed_ns / SECOND_NS)

    def _add(self, time_ns: int, measure: str, key: str, count: float) -> None:
        place = time_ns - time_ns % DAY_NS, measure, key
        self.unsaved_census[place] = self.unsaved_census.get(place, 0) + count
