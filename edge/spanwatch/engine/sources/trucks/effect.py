"""One load effect as a source of cycles."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Self

import numpy as np

from spanwatch.base.arrays import Integers
from spanwatch.base.times import HOUR_NS
from spanwatch.config import WIM, Config, Detail, EffectConfig
from spanwatch.engine import clock
from spanwatch.engine.alerts import OVERSTRESS, AlertKey, Alerts
from spanwatch.engine.changes import Generation, GenerationReason, SavedSource
from spanwatch.engine.cycles.hours import CounterState, HourlyCounter, StageOutput
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.cycles.records import Checkpoint
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.history import History, SavedHistory
from spanwatch.engine.sources.source import Calibrated, CycleSource, SourceAsOf, drop_repairs
from spanwatch.engine.sources.trucks.episodes import Episode, Magnitudes, PassageWatch, by_sort
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.engine.sources.trucks.recounting import Recounting
from spanwatch.engine.state import StateFormat, add_fields
from spanwatch.engine.stream.batches import Step
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.rainflow import STREAM_LIMIT
from spanwatch.methods.traffic.crossing import LoneCrossings, in_portions
from spanwatch.methods.traffic.vehicles import Vehicles

GATE = 1e-3
"""The smallest range that is counted, in the effect's unit. It only takes out rounding."""
_MERGED_BINS = 8  # what is rejected only gives a share, so coarse bins do


@dataclass(slots=True)
class EffectState:
    """A load effect's stored state."""

    settings: str
    generation: int = 1
    has_mixed_settings: bool = False
    """Whether its generations have different settings, as the first release left them after a change."""
    overstresses: dict[str, Episode] = field(default_factory=dict)
    possible_overstresses: dict[str, Episode] = field(default_factory=dict)
    rejected: dict[int, tuple[float, float]] = field(default_factory=dict)
    """The cycles and the sum of ranges, in each bin, that rejected vehicles would have caused."""
    counting: CounterState = field(default_factory=CounterState)
    factor: float = 1.0
    """The factor on the stored ranges: a virtual gauge's impact, or its calibration."""
    calibrated: Calibrated | None = None
    past_factors: dict[int, float] = field(default_factory=dict)
    """The factors of the generations that keep their own."""
    former_factor: float = 0.0
    """The factor of a discarded calibration. Until there is a new one, it replaces a lower impact."""
    latest_batch: int = 0
    """The number of the latest batch of vehicles that it has counted."""
    former_names: list[str] = field(default_factory=list)
    recounting: Recounting | None = None
    lost_s: float = 0.0
    """The time that a former model observed, and whose vehicles were not stored."""
    owed_s: float = 0.0
    """The time that it must have observed before it may ease a β alert."""
    generation_ends_ns: dict[int, int] = field(default_factory=dict)
    """The end of each earlier generation's data, by which late vehicles find theirs."""

    @property
    def factors(self) -> list[float]:
        return [self.past_factors.get(number + 1, self.factor) for number in range(self.generation)]


def _mark_mixed_settings(state: dict[str, Any]) -> None:
    state["has_mixed_settings"] = state.pop("settings_changed_ns") is not None
    first = state.pop("settings_generation")
    state["past_factors"] = {n: factor for n, factor in state["past_factors"].items() if int(n) >= first}


EFFECT_STATE = StateFormat(
    EffectState, drop_repairs, add_fields, _mark_mixed_settings, add_fields, add_fields, add_fields
)


class LoadEffect(CycleSource):
    """A moment, a shear or a stress that weighed vehicles cause at one place."""

    sensor_name = WIM
    counts_ahead = True

    def __init__(self, name: str, settings: EffectConfig, config: Config, saved: SavedSource | None) -> None:
        self.name = name
        self.unit = settings.unit
        self._station = config.station
        self.is_virtual_gauge = settings.is_virtual_gauge
        self.counts_for = settings.channel if settings.channel and name == settings.stand_in else WIM
        """The sensor whose batches it counts: the scale, or the gauge that it stands in for."""
        self.loading = Loading(settings, config)
        self.state = (
            EFFECT_STATE.read(name, saved.checkpoint.state) if saved else EffectState(self.loading.settings)
        )
        if not (self.has_new_settings or self.calibrated):
            self.forget_calibration()
        self.outputs: list[StageOutput] = []
        self.unjudged: list[Magnitudes] = []
        self._late_hours: dict[tuple[int, int], tuple[PeriodTotals, Histogram]] = {}
        """What is to be added to each past hour and generation, and what withdrawn."""
        self.changed = self._is_new = saved is None
        bins = saved.checkpoint.bins if saved else Histogram()
        self.counter = HourlyCounter(self.state.counting, bins, GATE, math.inf, self.outputs)
        self.history = History(name, config, saved.history if saved else SavedHistory())
        self.take_episodes(self.state)
        self._is_rewound = False

    @property
    def counting(self) -> CounterState:
        return self.state.counting

    @property
    def factors(self) -> list[float]:
        return self.state.factors

    @property
    def calibrated(self) -> Calibrated | None:
        return self.state.calibrated

    @property
    def measured_ns(self) -> int | None:
        return self.calibrated.measured_ns if self.calibrated else None

    @property
    def has_new_settings(self) -> bool:
        return self.state.settings != self.loading.settings or self.state.has_mixed_settings

    @property
    def lacks_evidence(self) -> bool:
        """Whether a corrected model has left it with less observed time than it had."""
        return self.state.owed_s > self.total().sampled_s + self.history.excluded_s

    def is_behind(self, latest_batch: int, records: int) -> bool:
        """Whether its counts are those of another model, or lack some of the scale's `records`."""
        if self.has_new_settings or self.state.recounting:
            return True
        has_missed = self.state.latest_batch < latest_batch or (self._is_new and records > 0)
        return has_missed and not self.loading.lacks_surrogate

    def await_recount(self) -> None:
        """Go on without a past. Until the store has counted that again, it only watches for overstress."""
        state = self.state
        generation = state.recounting.inherited.generation if state.recounting else state.generation
        self.state = EffectState(self.loading.settings, generation)
        self.take_episodes(state)
        self.forget_calibration()
        self.counter = HourlyCounter(self.state.counting, Histogram(), GATE, math.inf, self.outputs)
        self.revise(SavedHistory())
        self.awaits_recount = True

    def take_episodes(self, other: EffectState) -> None:
        """Go on with the overstresses that are under way in this state, at the details that it has now."""
        self.state.overstresses, self.state.possible_overstresses = (
            {detail.name: episodes.get(detail.name, Episode()) for detail in self.history.details}
            for episodes in (other.overstresses, other.possible_overstresses)
        )

    def calibrations(self, gauges: Mapping[str, str]) -> list[str]:
        """Its own calibration or, for a girder of the surrogate, those of all girders that have a gauge."""
        return list(gauges) if self.loading.effect.is_predicted else [self.loading.effect.name]

    def watched(self) -> list[AlertKey]:
        episodes = [*self.state.overstresses.items(), *self.state.possible_overstresses.items()]
        return [(OVERSTRESS.name, detail) for detail, episode in episodes if episode.last_ns is not None]

    def rewind(self, present: Self, then: SourceAsOf) -> None:
        super().rewind(present, then)
        state, factors, self._is_rewound = self.state, present.factors[: then.generation], True
        state.generation, state.factor = then.generation, factors[-1]
        state.past_factors = dict(enumerate(factors, 1))
        if calibrated := present.calibrated:
            measured_ns = calibrated.measured_ns and min(calibrated.measured_ns, then.until_ns)
            state.calibrated = calibrated._replace(measured_ns=measured_ns)

    def keep_factor_for_the_past(self) -> None:
        """Fix the factor of each generation so far, so that a later calibration does not change it."""
        self.state.past_factors = dict(enumerate(self.factors, 1))

    def forget_calibration(self) -> None:
        state, is_virtual = self.state, self.loading.effect.is_virtual_gauge
        state.former_factor = state.factor if state.calibrated else state.former_factor
        state.factor = max(self.loading.usual_impact, state.former_factor) if is_virtual else 1.0
        state.calibrated = None

    def forget_past_calibrations(self) -> None:
        """Let the next calibration apply to all that was counted."""
        state, self.changed = self.state, True
        self.forget_calibration()
        state.former_factor = state.factor = max(self.factors)
        state.past_factors = {}

    def count_together(
        self,
        vehicles: Vehicles,
        estimates: Vehicles,
        rejected: Vehicles,
        from_ns: int,
        until_ns: int,
        steps: list[Step],
    ) -> None:
        """Count the history of these vehicles between two times, and the time that was observed meanwhile.

        Each estimate is counted alone at its own time, so that batching changes no hour and no sum. The
        plausible vehicles that were `rejected` give only their peaks.
        """
        times_ns, values = self.loading.crossing(vehicles).history(from_ns, until_ns)
        values, fed = values.clip(-STREAM_LIMIT, STREAM_LIMIT), 0
        loops = zip(estimates.times_ns.tolist(), self._each_alone(estimates), strict=True)
        due = np.diff(estimates.times_ns.searchsorted([step.until_ns for step in steps], "right"), prepend=0)

        def feed_until(time_ns: int) -> int:
            end = max(int(times_ns.searchsorted(time_ns)), fed)
            self.counter.stream.feed(values[fed:end])
            self.counter.note_peaks(values[fed:end])
            return end

        for step, due_estimates in zip(steps, due.tolist(), strict=True):
            fed, time_ns = feed_until(step.from_ns), step.from_ns
            self._follow_clock_correction(step)
            if step.lost_from_ns is not None:
                self.counter.withdraw_weighing(step.lost_from_ns)
            self.counter.hold_hours(step.doubted_from_ns)
            while (hour := self.counter.at(time_ns)).start_ns + HOUR_NS <= step.until_ns:
                hour.weighing_ns += hour.start_ns + HOUR_NS - time_ns
                fed = feed_until(time_ns := hour.start_ns + HOUR_NS)
            hour.weighing_ns += step.until_ns - time_ns
            hour.samples += step.records
            hour.gaps += step.new_gaps
            for estimate_ns, loop in islice(loops, due_estimates):
                fed = feed_until(estimate_ns)
                self.counter.stream.feed_loops(*loop)
            if len(rejected) and (come := int(rejected.times_ns.searchsorted(step.until_ns, "right"))):
                self.note_peaks_alone(rejected[:come], rejected.times_ns[:come])
                rejected = rejected[come:]
        feed_until(until_ns)
        self.changed = True
        if self.state.overstresses:
            self.unjudged.append(Magnitudes(times_ns, np.abs(values)))

    def count_alone(self, vehicles: Vehicles, times_ns: Integers) -> None:
        """Count each vehicle as if it had the bridge to itself. `times_ns` date their alerts."""
        alone = self._alone(vehicles)
        self.counter.stream.feed_loops(*alone)
        self._note_peaks(alone, times_ns)

    def note_peaks_alone(self, vehicles: Vehicles, times_ns: Integers) -> None:
        """Let each vehicle enter overstress and the extreme, without counting its cycles."""
        self._note_peaks(self._alone(vehicles), times_ns)

    def _note_peaks(self, alone: LoneCrossings, times_ns: Integers) -> None:
        self.counter.note_peaks(alone.values)
        self.changed = True
        if self.state.overstresses:
            self.unjudged.append(Magnitudes(times_ns, alone.peaks))

    def count_estimates(self, estimates: Vehicles) -> None:
        """Count estimated trucks' cycles in the open hour. They give neither peaks nor overstresses."""
        for loop in self._each_alone(estimates):
            self.counter.stream.feed_loops(*loop)
            self.changed = True

    def add_late_hour(self, hour_ns: int, totals: PeriodTotals, withdrawn: Histogram) -> None:
        """Add to an hour that the scale has passed, in place of cycles that were added to it before."""
        if self.awaits_recount:
            return
        ends_ns = self.state.generation_ends_ns.items()
        key = hour_ns, min((number for number, ns in ends_ns if hour_ns <= ns), default=self.generation)
        for part in _exchange(*key, totals, withdrawn):
            self.history.add_late_hour(part)
        earlier, earlier_withdrawn = self._late_hours.get(key, (PeriodTotals(), Histogram()))
        self._late_hours[key], self.changed = (earlier + totals, earlier_withdrawn + withdrawn), True

    def take_late_hours(self) -> list[Period]:
        """What the store is to add to past hours, in this order."""
        hours, self._late_hours = self._late_hours, {}
        return [part for key, change in hours.items() for part in _exchange(*key, *change)]

    def add_to_open_hour(self, now_ns: int, records: int, observed_ns: int, first_ns: int | None) -> None:
        """Add records that are out of turn, and the time that they show to have been observed."""
        state = self.state.counting
        hour = state.hour or self.counter.at(now_ns)
        hour.samples += records
        hour.weighing_ns += observed_ns
        if first_ns is not None and state.first_ns is not None:
            state.first_ns = min(state.first_ns, first_ns)
        self.changed = True

    def count_rejected(self, vehicles: Vehicles) -> None:
        """Keep apart the cycles that these rejected vehicles would have caused."""
        stream, rejected = Stream(GATE), self.state.rejected
        stream.feed_loops(*self._alone(vehicles))
        counted = stream.closed()
        columns = (
            (counted.bins // _MERGED_BINS).tolist(),
            counted.cycles.tolist(),
            counted.range_sums.tolist(),
        )
        for merged, cycles, range_sum in zip(*columns, strict=True):
            earlier_cycles, earlier_sum = rejected.get(merged, (0.0, 0.0))
            rejected[merged] = earlier_cycles + cycles, earlier_sum + range_sum
        self.changed = True

    def note_doubtful(self, vehicles: Vehicles, *, is_late: bool, now_ns: int | None = None) -> None:
        """Let rejected records raise a possible overstress, at their own times or else at `now_ns`."""
        for portion, alone in self.alone_in_portions(vehicles) if self.state.overstresses else ():
            times_ns = portion.times_ns if now_ns is None else np.full(len(portion), now_ns)
            self.unjudged.append(Magnitudes(times_ns, alone.peaks, is_late, is_doubtful=True))

    def judge_peaks(
        self, model_of: Callable[[Detail], DetailStressModel], alerts: Alerts, now_ns: int
    ) -> None:
        """Report its details' overstresses under the vehicles that have been counted since the last call."""
        unjudged, self.unjudged, state = self.unjudged, [], self.state
        if unjudged and any(episode.last_ns is not None for episode in state.possible_overstresses.values()):
            unjudged.append(Magnitudes(np.empty(0, np.int64), np.empty(0), is_doubtful=True))  # it may end
        for sorts in by_sort(unjudged):
            for detail in self.history.details:
                factors, model, name = detail.stress_factors(self._station), model_of(detail), detail.name
                stresses = [
                    one._replace(
                        sizes=model.peak_mpa(state.factor * one.sizes, factors.at_each(one.times_ns))
                    )
                    for one in sorts
                ]
                episodes = state.overstresses[name], state.possible_overstresses[name]
                PassageWatch(name, detail.overstress_limit_mpa, *episodes).judge(stresses, alerts, now_ns)

    @property
    def rejected(self) -> Histogram | None:
        if self._is_rewound:  # they have no dates
            return None
        cycles, range_sums = np.array(list(self.state.rejected.values())).reshape(-1, 2).T
        return Histogram.of(range_sums / cycles, cycles).scaled(self.state.factor)

    def end_generation(self) -> None:
        self.counter.stream.close_residue()
        self.counter.end()
        if self.counting.end_ns is not None:
            self.state.generation_ends_ns[self.generation] = self.counting.end_ns

    def begin_generation(self) -> None:
        self.state.generation, self.changed = self.generation + 1, True

    def describe_generation(self, reason: GenerationReason) -> Generation:
        state = self.state
        return Generation(
            self.name, state.generation, "effect", self.unit, state.settings, reason, state.counting.end_ns
        )

    def checkpoint(self, *, new_hour: bool) -> Checkpoint:
        self.changed = False
        return self.counter.checkpoint(self.name, lambda: EFFECT_STATE.write(self.state), new_hour=new_hour)

    def alone_in_portions(self, vehicles: Vehicles) -> Iterator[tuple[Vehicles, LoneCrossings]]:
        """Each portion of these vehicles, with the histories that they give alone on the bridge."""
        for portion in in_portions(vehicles, len(self.loading.line.positions_m)) if len(vehicles) else ():
            yield portion, self._alone(portion)

    def _alone(self, vehicles: Vehicles) -> LoneCrossings:
        values, starts = self.loading.crossing(vehicles).alone()
        return LoneCrossings(values.clip(-STREAM_LIMIT, STREAM_LIMIT), starts)

    def _each_alone(self, vehicles: Vehicles) -> Iterator[LoneCrossings]:
        for _, (values, starts) in self.alone_in_portions(vehicles):
            yield from (LoneCrossings(own, starts[:1]) for own in np.split(values, starts[1:]))

    def _follow_clock_correction(self, step: Step) -> None:
        """Follow a clock that has been set right, so that it ages no bridge and holds no hour open."""
        state = self.state.counting
        if state.hour and step.from_ns < state.hour.start_ns:
            self.counter.end()
            state.hour, ends_ns = None, self.state.generation_ends_ns
            ends_ns |= {number: min(ns, step.from_ns) for number, ns in ends_ns.items()}
        if state.first_ns is None or state.end_ns is None:
            state.first_ns = step.from_ns
        elif clock.was_reset(state.end_ns, step.from_ns):
            state.first_ns += step.from_ns - state.end_ns
        state.first_ns, state.end_ns = min(state.first_ns, step.from_ns), step.until_ns


def _exchange(hour_ns: int, generation: int, added: PeriodTotals, withdrawn: Histogram) -> list[Period]:
    """An addition to an hour, and then a withdrawal as negative cycles, so that no bin falls below zero."""
    negative = PeriodTotals(Histogram(withdrawn.bins, -withdrawn.cycles, -withdrawn.range_sums))
    return [Period(hour_ns, generation, part) for part in (added, negative)[: 1 + bool(len(withdrawn.bins))]]
