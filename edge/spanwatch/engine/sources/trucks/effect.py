"""One load effect as a source of cycles."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np
from pydantic import TypeAdapter

from spanwatch.base.arrays import Floats, Integers
from spanwatch.base.times import HOUR_NS
from spanwatch.config import Config, EffectConfig
from spanwatch.engine.changes import Checkpoint, Generation, Repair
from spanwatch.engine.cycles.hours import CounterState, HourlyCounter, StageOutput
from spanwatch.engine.sources.trucks.coverage import Step
from spanwatch.engine.sources.trucks.episodes import Episode
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.engine.stream import clock
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.rainflow import STREAM_LIMIT
from spanwatch.methods.traffic.crossing import LoneCrossings, in_portions
from spanwatch.methods.traffic.vehicles import Vehicles

GATE = 1e-3
"""In the effect's unit. It only takes out rounding."""
_MERGED_BINS = 8  # what is rejected only gives a share, so coarse bins do


class Calibrated(NamedTuple):
    cov: float
    """What the stress is more uncertain than a gauge's."""
    measured_ns: int | None
    """When its own gauge last showed its stress, if it has one."""


@dataclass(slots=True)
class EffectState:
    """Stored as JSON. A field may be added with a default, and never renamed or removed."""

    settings: str
    generation: int = 1
    settings_changed_ns: int | None = None
    repairs: dict[str, Repair] = field(default_factory=dict)
    overstresses: dict[str, Episode] = field(default_factory=dict)
    rejected: dict[int, tuple[float, float]] = field(default_factory=dict)
    """The cycles and the sum of ranges, in each bin, that rejected vehicles would have caused."""
    counting: CounterState = field(default_factory=CounterState)
    factor: float = 1.0
    """It multiplies the stored ranges: a virtual gauge's impact, or its calibration."""
    calibrated: Calibrated | None = None
    past_factors: dict[int, float] = field(default_factory=dict)
    """Of the generations that keep their own."""
    former_factor: float = 0.0
    """A calibration that has been given up. It is better than a lower impact, until there is a new one."""
    settings_generation: int = 1
    """The first that had the present settings."""


EFFECT_STATE = TypeAdapter(EffectState)


class Sizes(NamedTuple):
    """Of the effect, to be judged for overstress."""

    times_ns: Integers
    sizes: Floats


class LoadEffect:
    def __init__(self, name: str, settings: EffectConfig, config: Config, saved: Checkpoint | None) -> None:
        self.name = name
        self.unit = settings.unit
        self.loading = Loading(settings, config)
        self.state = saved.parsed(EFFECT_STATE) if saved else EffectState(self.loading.settings)
        if self.state.settings == self.loading.settings and not self.state.calibrated:
            self.forget_calibration()
        self.news: list[StageOutput] = []
        self.unjudged: list[Sizes] = []
        self.changed = saved is None
        self.hours = HourlyCounter(
            self.state.counting, saved.bins if saved else Histogram(), GATE, math.inf, self.news
        )
        details = [detail.name for detail in config.details_of(self.name)]
        self.state.overstresses = {name: self.state.overstresses.get(name, Episode()) for name in details}

    @property
    def factors(self) -> list[float]:
        """Of each generation."""
        state = self.state
        return [state.past_factors.get(number + 1, state.factor) for number in range(state.generation)]

    def keep_factor_for_the_past(self) -> None:
        """Up to the generation that is ending."""
        self.state.past_factors = dict(enumerate(self.factors, 1))

    def forget_calibration(self) -> None:
        state, is_virtual = self.state, self.loading.effect.is_virtual_gauge
        state.former_factor = state.factor if state.calibrated else state.former_factor
        state.factor = max(self.loading.usual_impact, state.former_factor) if is_virtual else 1.0
        state.calibrated = None

    def forget_past_calibrations(self) -> None:
        """The next one applies to all that was counted with the present settings."""
        state, self.changed = self.state, True
        self.forget_calibration()
        state.former_factor = state.factor = max(self.factors[state.settings_generation - 1 :])
        state.past_factors = {n: f for n, f in state.past_factors.items() if n < state.settings_generation}

    def count_together(
        self, vehicles: Vehicles, estimates: Vehicles, from_ns: int, until_ns: int, steps: list[Step]
    ) -> None:
        """Count the history of these vehicles between two times, and the time that was observed meanwhile.

        Each estimate is counted alone at its own time, so that batching changes no hour and no sum.
        """
        times_ns, values = self.loading.crossing(vehicles).history(from_ns, until_ns)
        values, fed = values.clip(-STREAM_LIMIT, STREAM_LIMIT), 0
        loops = zip(estimates.times_ns.tolist(), self._each_alone(estimates), strict=True)
        due = np.diff(estimates.times_ns.searchsorted([step.until_ns for step in steps], "right"), prepend=0)

        def feed_until(time_ns: int) -> int:
            end = max(int(times_ns.searchsorted(time_ns)), fed)
            self.hours.stream.feed(values[fed:end])
            self.hours.note_peaks(values[fed:end])
            return end

        for step, due_estimates in zip(steps, due.tolist(), strict=True):
            fed, time_ns = feed_until(step.from_ns), step.from_ns
            self._mind_the_clock(step)
            while (hour := self.hours.at(time_ns)).start_ns + HOUR_NS <= step.until_ns:
                hour.weighing_ns += hour.start_ns + HOUR_NS - time_ns
                fed = feed_until(time_ns := hour.start_ns + HOUR_NS)
            hour.weighing_ns += step.until_ns - time_ns
            hour.samples += step.records
            hour.gaps += step.new_gaps
            for estimate_ns, loop in islice(loops, due_estimates):
                fed = feed_until(estimate_ns)
                self.hours.stream.feed_loops(*loop)
        feed_until(until_ns)
        self.changed = True
        if self.state.overstresses:
            self.unjudged.append(Sizes(times_ns, np.abs(values)))

    def count_alone(self, vehicles: Vehicles, times_ns: Integers) -> None:
        """Vehicles whose place in the history is lost. `times_ns` date their alerts."""
        alone = self._alone(vehicles)
        self.hours.stream.feed_loops(*alone)
        self.hours.note_peaks(alone.values)
        self.changed = True
        if self.state.overstresses:
            self.unjudged.append(Sizes(times_ns, alone.peaks))

    def count_estimates(self, estimates: Vehicles) -> None:
        """Count their cycles in the open hour. An estimate is neither a peak nor an overstress."""
        for loop in self._each_alone(estimates):
            self.hours.stream.feed_loops(*loop)
            self.changed = True

    def credit(self, now_ns: int, records: int, observed_ns: int, first_ns: int | None) -> None:
        """Late records, and the time that they show to have been observed. They go into the open hour."""
        state = self.state.counting
        hour = state.hour or self.hours.at(now_ns)
        hour.samples += records
        hour.weighing_ns += observed_ns
        if first_ns is not None and state.first_ns is not None:
            state.first_ns = min(state.first_ns, first_ns)
        self.changed = True

    def count_rejected(self, vehicles: Vehicles) -> None:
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

    def take_unjudged(self) -> Sizes:
        (times_ns, sizes), self.unjudged = map(np.concatenate, zip(*self.unjudged, strict=True)), []
        order = np.argsort(times_ns, kind="stable")
        return Sizes(times_ns[order], self.state.factor * sizes[order])

    @property
    def rejected(self) -> Histogram:
        cycles, range_sums = np.array(list(self.state.rejected.values())).reshape(-1, 2).T
        return Histogram.of(range_sums / cycles, cycles).scaled(self.state.factor)

    def end_generation(self) -> None:
        self.hours.stream.close_residue()
        self.hours.end()

    def begin_generation(self) -> None:
        state, self.changed = self.state, True
        if state.settings != self.loading.settings:
            state.settings_changed_ns, state.settings_generation = state.counting.end_ns, state.generation + 1
            self.keep_factor_for_the_past()
            state.calibrated, state.former_factor = None, 0.0
            self.forget_calibration()
        state.settings, state.generation = self.loading.settings, state.generation + 1

    def generation(self, reason: str) -> Generation:
        state = self.state
        return Generation(
            self.name, state.generation, "effect", self.unit, state.settings, reason, state.counting.end_ns
        )

    def checkpoint(self, *, new_hour: bool) -> Checkpoint:
        self.changed = False
        return self.hours.checkpoint(self.name, lambda: EFFECT_STATE.dump_json(self.state), new_hour=new_hour)

    def _alone(self, vehicles: Vehicles) -> LoneCrossings:
        values, starts = self.loading.crossing(vehicles).alone()
        return LoneCrossings(values.clip(-STREAM_LIMIT, STREAM_LIMIT), starts)

    def _each_alone(self, vehicles: Vehicles) -> Iterator[LoneCrossings]:
        for portion in in_portions(vehicles, len(self.loading.line.positions_m)) if len(vehicles) else ():
            values, starts = self._alone(portion)
            yield from (LoneCrossings(own, starts[:1]) for own in np.split(values, starts[1:]))

    def _mind_the_clock(self, step: Step) -> None:
        """A clock that has been set right must not age the bridge, or hold an hour open."""
        state = self.state.counting
        if state.hour and step.from_ns < state.hour.start_ns:
            self.hours.end()
            state.hour = None
        if state.first_ns is None or state.end_ns is None:
            state.first_ns = step.from_ns
        elif clock.was_reset(state.end_ns, step.from_ns):
            state.first_ns += step.from_ns - state.end_ns
        state.first_ns, state.end_ns = min(state.first_ns, step.from_ns), step.until_ns
