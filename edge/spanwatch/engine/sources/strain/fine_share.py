"""The share of a gauge's samples that is counted a second time, more finely."""

from dataclasses import dataclass
from typing import Self

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S
from spanwatch.config import ChannelConfig
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.stream.frames import Samples
from spanwatch.methods.fatigue.fine_count import FineCount
from spanwatch.methods.fatigue.gate import extrapolated_cycles
from spanwatch.methods.fatigue.histogram import Histogram

_FIRST_SAMPLES = 2**20
_STRETCH_S, _FEWEST_SAMPLES = 61, 1024
_ONE_IN = 17  # with the stretch, it keeps in step with no timetable


@dataclass(slots=True)
class FineShare:
    """The fine count of a gauge with one set of settings: of its first samples, then of one stretch in 17."""

    gate_mpa: float
    rate_hz: float
    arrays: list[Samples]
    to_skip: int = 0
    to_count: int = _FIRST_SAMPLES
    weight: float = 1.0
    """The number of samples that each counted one stands for at present."""
    represented: float = 0.0
    """The number of samples that the hidden cycles stand for."""
    hour_ns: int = 0

    @classmethod
    def new(cls, settings: ChannelConfig) -> Self:
        gate_mpa, rate_hz, *arrays = FineCount.new(settings.gate_mpa, settings.rate_hz)
        return cls(gate_mpa, rate_hz, arrays)

    @property
    def _count(self) -> FineCount:
        return FineCount(self.gate_mpa, self.rate_hz, *self.arrays)

    def begin_with_estimate(self, counted: PeriodTotals) -> None:
        """Estimate the hidden cycles of a past without a fine count. The estimate weighs a day at most."""
        count, days = self._count, counted.sampled_s / DAY_S
        cycles = extrapolated_cycles(counted.histogram, days, self.gate_mpa, count.hidden_edges_mpa)
        count.hidden_cycles[:] = cycles / max(days, 1)
        self.represented = min(days, 1) * DAY_S * self.rate_hz

    def feed(self, hour_ns: int, stress_mpa: Floats) -> None:
        """Count those of these samples that are due. All lie in the hour that begins at `hour_ns`."""
        while len(stress_mpa) > self.to_skip:
            count, part = self._count, stress_mpa[self.to_skip : self.to_skip + self.to_count]
            if hour_ns != self.hour_ns:
                count.end_period()
            count.feed(part, self.weight)
            stress_mpa, self.to_skip, self.hour_ns = stress_mpa[self.to_skip + len(part) :], 0, hour_ns
            self.represented += self.weight * len(part)
            self.to_count -= len(part)
            if not self.to_count:
                self.end_record()
                self.to_count = max(round(_STRETCH_S * self.rate_hz), _FEWEST_SAMPLES)
                self.to_skip, self.weight = (_ONE_IN - 1) * self.to_count, float(_ONE_IN)
        self.to_skip -= len(stress_mpa)

    def end_record(self) -> None:
        self._count.end_record(self.weight)

    def hidden_in(self, sampled_s: float) -> Histogram:
        """The real cycles that the gate hides in so much sampled time."""
        count = self._count.ended(self.weight)
        cycles = count.hidden_cycles * (sampled_s * self.rate_hz / max(self.represented, 1))
        return Histogram.of(count.hidden_ranges_mpa[cycles > 0], cycles[cycles > 0])

    @property
    def sampling_loss(self) -> float:
        """The share of the damage that is lost between samples."""
        return self._count.ended(self.weight).sampling_loss
