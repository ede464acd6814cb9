"""The scale's last stages: screen vehicles, take their census, and pass them on to the load effects."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from spanwatch.base.arrays import Flags, Integers, runs
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.config import WIM, Config
from spanwatch.engine.cycles.hours import StageOutput
from spanwatch.engine.cycles.records import Gap
from spanwatch.engine.sources.source import triggered_rule
from spanwatch.engine.sources.trucks.calibration.waitlist import TruckStatus, Waitlist
from spanwatch.engine.sources.trucks.health import WimHealthCheck
from spanwatch.engine.sources.trucks.lanes import LaneDoubts, LaneWatch
from spanwatch.engine.sources.trucks.logbook import Logbook
from spanwatch.engine.sources.trucks.outages import ALL_LANES, Silences
from spanwatch.engine.sources.trucks.overloads import Overloads
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.engine.sources.trucks.state import ScaleState
from spanwatch.engine.stream.batches import Batch, OutOfTurn
from spanwatch.engine.stream.position import LONGEST_QUIET_NS, Stretch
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
        self.unsaved_filled: list[Stretch] = []
        """The time that has yet to be taken out of the stored gaps."""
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
        coverage = self._state.counting
        if coverage.end_ns is not None and len(vehicles) and vehicles.times_ns[0] < coverage.end_ns:
            earliest_ns = (coverage.first_ns or 0) - LONGEST_QUIET_NS
            wild, late = vehicles.times_ns.searchsorted([earliest_ns, coverage.end_ns])
            if wild:
                self.count_out_of_turn(vehicles[:wild], "mistimed")
            for portion in self._portions(vehicles[wild:late]):
                self._count_late(portion)
            vehicles = vehicles[late:]
        for portion in self._portions(vehicles):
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
                self._note_gap(step.gap_from_ns, step.from_ns)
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

    def _count_late(self, vehicles: Vehicles) -> None:
        """Count vehicles of one day into their own hours, and close the gaps that they fill."""
        state, now_ns, earliest_ns = self._state, self._state.latest_ns, int(vehicles.times_ns[0])
        coverage, when = state.counting, OutOfTurn(now_ns)
        self.lanes.note_late(vehicles)
        screened, counts, is_failing = self._screen(vehicles, np.full(len(vehicles), now_ns))
        if coverage.first_ns is not None and earliest_ns < coverage.first_ns:
            self._note_gap(earliest_ns, coverage.first_ns)
            when = when._replace(first_ns=earliest_ns)
        silences = {ALL_LANES: Silences(self.rule, coverage.rate), **self.lanes.silences}
        filled = coverage.fill(vehicles, is_failing, silences, state.withheld)
        self.unsaved_filled += filled
        self._note_observed(filled)
        times_ns = vehicles.times_ns.tolist()
        in_outage = np.array([coverage.outage_at(time_ns) is not None for time_ns in times_ns])
        is_unobserved = is_failing & np.array(list(map(coverage.is_in_an_outage, times_ns)))
        estimates = self._estimate(screened, screened.is_estimated & ~is_unobserved, counts)
        batch = Batch(screened, estimates, out_of_turn=when._replace(filled=filled))
        _, counts["alone", "coarse"] = self._take(batch)
        if self._roadway.effects:  # they have not met those that came in time
            counts["alone", "late"] = int((screened.is_accepted & ~in_outage).sum())
        counts["unobserved", ""] = int((screened.is_accepted & is_unobserved).sum())
        self._pair_out_of_turn(screened, estimates, "late")
        self._add_to_day(earliest_ns, counts)
        untimely = int((vehicles.times_ns[~in_outage & ~vehicles.is_malformed] < now_ns - HOUR_NS).sum())
        self._outputs += self._health.note_times(untimely, 0, now_ns)

    def _portions(self, vehicles: Vehicles) -> Iterator[Vehicles]:
        for start, end in runs(vehicles.times_ns // DAY_NS):
            yield from in_portions(vehicles[start:end], self._roadway.points)

    def count_out_of_turn(self, vehicles: Vehicles, why: Literal["mistimed", "untimed"]) -> None:
        """Count vehicles without a credible time in the open hour, each as if alone on the bridge."""
        coverage, now_ns = self._state.counting, self._state.latest_ns
        observed, untimely = list[Stretch](), 0
        for time_ns in vehicles.times_ns[~vehicles.is_malformed & (why != "untimed")].tolist():
            observed += coverage.observe_mistimed(time_ns, self.rule)
            untimely += abs(time_ns - now_ns) > HOUR_NS
        coverage.records += len(vehicles)
        self._note_observed(observed)
        when = OutOfTurn(now_ns, sum(end - start for start, end in observed))
        for portion in in_portions(vehicles, self._roadway.points):
            times_ns = np.full(len(portion), now_ns)
            screened, counts, _ = self._screen(portion, times_ns, are_untimed=why == "untimed")
            estimates = self._estimate(screened, screened.is_estimated, counts)
            counts["alone", why], _ = self._take(Batch(screened, estimates, out_of_turn=when))
            when = OutOfTurn(now_ns)
            if why == "untimed":
                self._pair_out_of_turn(screened, estimates, "estimated")
            self._add_to_day(now_ns, counts)
        self._outputs += self._health.note_times(untimely, 0, now_ns)

    def _pair_out_of_turn(self, screened: Screened, estimates: Vehicles, standing: TruckStatus) -> None:
        if self._is_paired:
            waitlist, coverage = self._state.waitlist, self._state.counting
            waitlist.add_out_of_turn(screened.vehicles[screened.is_counted], standing, coverage)
            waitlist.add_out_of_turn(estimates, "estimated", coverage)

    def _note_gap(self, from_ns: int, until_ns: int) -> None:
        self._outputs.append(Gap(WIM, from_ns, until_ns, 1, (until_ns - from_ns) / SECOND_NS, bridged=False))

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
