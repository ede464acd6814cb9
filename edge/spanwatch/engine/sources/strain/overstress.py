"""Watch one detail for an excursion past its limit."""

from dataclasses import dataclass

import numpy as np

from spanwatch.base.arrays import Floats, Integers, first_true
from spanwatch.base.bounds import all_within
from spanwatch.base.times import SECOND_NS, iso
from spanwatch.config.channel import LARGEST_MPA
from spanwatch.config.detail import StressFactors
from spanwatch.engine.alerts import OVERSTRESS, AlertWording, Finding
from spanwatch.methods.signal.sampling import times_by_rate

PEAK_WAIT_S = 10.0  # the first axle past the limit is seldom the heaviest
_CALM_SHARE = 0.9
CALM_NS = 60 * SECOND_NS

OVERSTRESSED = AlertWording(
    "overstressed",
    OVERSTRESS,
    "critical",
    "Stress at {subject} moved {value:.1f} MPa from its baseline at {time}, past the limit of {limit:g} MPa. "
    "Find out what crossed, and inspect the detail.",
)
STOOD = AlertWording(
    "standing_overstress",
    OVERSTRESS,
    "critical",
    "Stress at {subject} has stood {value:.1f} MPa from its baseline at {time}, past the limit of "
    "{limit:g} MPa, as under a jam or after a fracture. A gauge that slips can look the same, and where the "
    "station cannot tell, it takes it for real. Find out what is on the bridge, and inspect the detail.",
)
LEFT_OUT = AlertWording(
    "possible_overstress",
    OVERSTRESS,
    "warning",
    "Possible overstress at {subject}: screening took samples of {gauge} at {time} for a fault. If they were "
    "real, stress moved at least {value:.1f} MPa, past the limit of {limit:g} MPa. Look at the gauge's "
    "trace, and inspect the detail unless it shows a fault.",
)
NOTHING_LEFT_OUT = AlertWording(
    "no_more_left_out",
    OVERSTRESS,
    None,
    "The gauge of {subject} is sound again, so an overstress would be seen.",
)
CALMED = AlertWording(
    "stress_back_under_limit",
    OVERSTRESS,
    None,
    "Stress at {subject} has been back under its limit for a minute. The peak was {value:.1f} MPa at {peak}.",
)


@dataclass(slots=True)
class Excursion:
    """The overstress in progress, if any."""

    peak_mpa: float = 0.0
    peak_ns: int = 0
    samples_to_wait: int | None = None
    """The samples in which the peak is still looked for. It is None once the alert is raised."""
    last_high_ns: int | None = None
    """The time of the latest sample near or past the limit. It is None once the alert is cleared."""
    has_stood: bool = False
    """Whether all samples have been near or past the limit while the peak was looked for."""

    @property
    def is_over(self) -> bool:
        return self.samples_to_wait is None and self.last_high_ns is None


class OverstressWatch:
    """Raises an overstress at its peak, and clears it after a minute of data under 90 % of the limit."""

    def __init__(
        self, state: Excursion, detail: str, limit_mpa: float, factors: StressFactors, rate_hz: float
    ) -> None:
        self._state = state
        self.detail = detail
        self._limit_mpa = limit_mpa
        self._factors = factors
        self._calm_gauge_mpa = _CALM_SHARE * limit_mpa / max(factors.factors)
        self._period_ns = SECOND_NS / rate_hz
        self._peak_samples = max(1, round(PEAK_WAIT_S * rate_hz))

    def feed(self, time_ns: int, gauge_excursions_mpa: Floats) -> list[Finding]:
        state = self._state
        at_rest = state.samples_to_wait is None and state.last_high_ns is None
        if at_rest and all_within(gauge_excursions_mpa, self._calm_gauge_mpa):
            return []
        times = times_by_rate(time_ns, len(gauge_excursions_mpa), self._period_ns)
        sizes = np.abs(gauge_excursions_mpa) * self._factors.at_each(times)
        findings: list[Finding] = []
        while len(sizes):
            if state.samples_to_wait is not None:
                used = self._follow_peak(sizes[: state.samples_to_wait], times, findings)
            elif state.last_high_ns is not None:
                used = self._await_calm(state.last_high_ns, sizes, times, findings)
            else:
                used = first_true(sizes > self._limit_mpa)
                if used < len(sizes):
                    state.samples_to_wait, state.peak_mpa, state.has_stood = self._peak_samples, 0.0, True
            sizes, times = sizes[used:], times[used:]
        return findings

    def first_left_out(self, time_ns: int, left_out_mpa: Floats, gauge: str) -> tuple[int, Finding] | None:
        """The first of the samples that screening left out which is past the limit, and what to say of it."""
        if all_within(left_out_mpa, self._calm_gauge_mpa):
            return None
        times = times_by_rate(time_ns, len(left_out_mpa), self._period_ns)
        sizes = np.abs(left_out_mpa) * self._factors.at_each(times)
        if (at := first_true(sizes > self._limit_mpa)) == len(sizes):
            return None
        size = min(float(sizes[at]), LARGEST_MPA)
        return at, LEFT_OUT.at(int(times[at]), self.detail, size, self._limit_mpa, gauge=gauge)

    def skip(self, missing_ns: int) -> None:
        """Leave time without good samples out of the minute of calm."""
        if self._state.last_high_ns is not None:
            self._state.last_high_ns += missing_ns

    def flush(self) -> list[Finding]:
        """Raise the alert for an excursion that is still waiting for its peak."""
        state = self._state
        if state.samples_to_wait is None:
            return []
        has_stood = state.has_stood and not state.samples_to_wait and self._peak_samples > 1
        state.samples_to_wait = None
        wording = STOOD if has_stood else OVERSTRESSED
        return [wording.at(state.peak_ns, self.detail, state.peak_mpa, self._limit_mpa)]

    def _follow_peak(self, sizes: Floats, times: Integers, findings: list[Finding]) -> int:
        state = self._state
        self._note_peak(sizes, times)
        if len(high := np.flatnonzero(sizes > _CALM_SHARE * self._limit_mpa)):
            state.last_high_ns = int(times[high[-1]])
        state.has_stood &= len(high) == len(sizes)
        state.samples_to_wait = (state.samples_to_wait or 0) - len(sizes)
        if not state.samples_to_wait:
            findings += self.flush()
        return len(sizes)

    def _await_calm(self, last_high_ns: int, sizes: Floats, times: Integers, findings: list[Finding]) -> int:
        state = self._state
        highs = np.where(sizes > _CALM_SHARE * self._limit_mpa, times, last_high_ns)
        high_before = np.maximum.accumulate(np.append(last_high_ns, highs))
        used = first_true(times - high_before[:-1] >= CALM_NS - round(self._period_ns / 2))
        self._note_peak(sizes[:used], times)
        state.last_high_ns = int(high_before[used])
        if used < len(sizes):
            state.last_high_ns = None
            findings.append(
                CALMED.at(
                    int(times[used]), self.detail, state.peak_mpa, self._limit_mpa, peak=iso(state.peak_ns)
                )
            )
        return used

    def _note_peak(self, sizes: Floats, times: Integers) -> None:
        if len(sizes) and sizes.max() > self._state.peak_mpa:
            self._state.peak_mpa, self._state.peak_ns = float(sizes.max()), int(times[sizes.argmax()])
