"""Whether live samples come at the configured rate. Each one counts as a period of observed time."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Floats
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.alerts import SENSOR_FAULT, AlertWording, Finding
from spanwatch.engine.stream.frames import SampleBlock
from spanwatch.engine.stream.position import NETWORK_DELAY_NS
from spanwatch.engine.stream.runs import Run
from spanwatch.methods.signal.sampling import FEWEST_STEPS, RATE_TOLERANCE

_WINDOW_STEPS = 32
_WINDOW_NS = 30 * SECOND_NS
_WINDOWS = 3  # in a row, so that neither an outage nor a delay passes for a rate
_LONG_WINDOW_STEPS, _LONG_WINDOW_NS = 8, HOUR_NS // 2  # long frames are judged from fewer
_SCHEDULE_S, _LEAST_BUSY_SHARE = 600, 0.3  # records further apart, which fill less of the time, are scheduled
_WRONG_RATES_KEPT = 32

_Blocks = dict[int, tuple[int, float]]
"""The number of samples and the index of each block, by its time. Without an index, that is NaN."""

SHARED_TIMES = AlertWording(
    "readings_share_a_time",
    SENSOR_FAULT,
    "warning",
    "{subject} gives several readings the same time, so new ones may be taken for repeats. "
    "Send times with fractions of a second, or none.",
)
WRONG_RATE = AlertWording(
    "wrong_rate",
    SENSOR_FAULT,
    "warning",
    "{subject} sends {sent_hz:.3g} readings a second, but has rate_hz = {rate_hz:g}, so its observed time "
    "and its life are wrong. Correct rate_hz",
    "{is_slow}, or find where readings are lost",
    ".",
)
RATE_RECOVERED = AlertWording("rate_recovered", SENSOR_FAULT, None, "{subject} sends at its rate_hz.")


@dataclass(slots=True)
class OverdueReadings:
    """The stored state of the rate check."""

    samples: float = 0.0
    """The number of untimed readings that are overdue, and so may yet come in a burst."""


@dataclass(slots=True)
class WrongRate:
    """Whole hours in a row that were counted while the rate was known to be wrong."""

    start_ns: int
    end_ns: int
    sampled_s: float
    sent_hz: float
    rate_hz: float

    def counted_s(self, excluded_hours: Mapping[int, float]) -> float:
        """The sampled time that is left, given the excluded time in each hour by its start."""
        inside = (s for hour_ns, s in excluded_hours.items() if self.start_ns <= hour_ns < self.end_ns)
        return max(self.sampled_s - sum(inside), 0.0)


def note_wrong_rate(stretches: list[WrongRate], fault: Finding, hour_ns: int, sampled_s: float) -> None:
    """Add an hour that has ended with this fault of the rate open. Only the longest stretches are kept."""
    sent_hz, rate_hz = fault.figures.get("sent_hz"), fault.figures.get("rate_hz")
    if not (isinstance(sent_hz, float) and isinstance(rate_hz, float)):
        return
    if not stretches or not stretches[-1].start_ns <= hour_ns <= stretches[-1].end_ns:
        if len(stretches) == _WRONG_RATES_KEPT:
            stretches.remove(min(stretches, key=lambda one: one.sampled_s))
        stretches.append(WrongRate(hour_ns, hour_ns, 0.0, sent_hz, rate_hz))
    stretches[-1].end_ns = max(stretches[-1].end_ns, hour_ns + HOUR_NS)
    stretches[-1].sampled_s += sampled_s


class SampleRateCheck:
    """Compares samples with elapsed time, from message to message."""

    def __init__(
        self, backlog: OverdueReadings, settings: config.ChannelConfig, station: config.Station
    ) -> None:
        self._backlog = backlog
        self._name, self._rate_hz = settings.name, settings.rate_hz
        self._has_quiet = station.recording != "continuous"
        self._blocks: _Blocks = {}
        self._start_ns = 0
        self._latest: tuple[int, float] | None = None
        self._shared_times = self._steps_back = 0
        self._ratios: list[float] = []
        """The measured rate over the configured one, in each of the latest windows."""

    def add(self, block: SampleBlock, *, is_untimed: bool, is_from_logger: bool) -> Finding | None:
        """Add a block, and return a finding if the latest windows agree on whether the rate is right."""
        time_ns, samples, first = block.time_ns, len(block.values), float(block.values[0])
        if self._latest is None:
            self._start_ns = time_ns
            self._backlog.samples += block.missing_before if is_untimed else 0
        elif time_ns < self._latest[0]:
            self._steps_back += 1
        elif (
            not is_untimed
            and block.boot is None
            and time_ns == self._latest[0]
            and abs(first - self._latest[1]) > 0
        ):
            self._shared_times += 1
        self._latest = time_ns, first
        if is_untimed and time_ns in self._blocks:
            samples += self._blocks[time_ns][0]
        self._blocks[time_ns] = samples, math.nan if block.boot is None else block.index
        elapsed_ns = abs(time_ns - self._start_ns)
        if elapsed_ns < _WINDOW_NS or len(self._blocks) <= (
            _WINDOW_STEPS if elapsed_ns < _LONG_WINDOW_NS else _LONG_WINDOW_STEPS
        ):
            return None
        window, self._blocks, self._start_ns = self._blocks, {time_ns: self._blocks[time_ns]}, time_ns
        shares_times, self._shared_times = self._shared_times >= FEWEST_STEPS, 0
        if shares_times:
            self._ratios.clear()
            return SHARED_TIMES.at(time_ns, self._name)
        ratio = self._ratio(window, is_untimed=is_untimed, is_from_logger=is_from_logger)
        if self._steps_back >= FEWEST_STEPS and ratio and _side(ratio) < 0:
            ratio = None  # a backlog in any order leaves holes that it has yet to fill
        self._steps_back = 0
        self._ratios = [] if ratio is None else [*self._ratios, ratio][-_WINDOWS:]
        return self._judge(time_ns) if len(self._ratios) == _WINDOWS else None

    def add_within_window(self, run: Run, lengths: list[int], last: Floats) -> bool:
        """Add a run of timed frames that follow on, unless one may end the window. Returns whether it has."""
        times_ns = run.times_ns
        if not self._latest or not self._start_ns <= self._latest[0] < times_ns[0]:
            return False
        if times_ns[-1] - self._start_ns >= _WINDOW_NS:
            return False
        for time_ns, index, length in zip(times_ns, run.indices, lengths, strict=True):
            self._blocks[time_ns] = length, math.nan if run.boot is None else index
        self._latest = times_ns[-1], float(last[0])
        return True

    def _ratio(self, window: _Blocks, *, is_untimed: bool, is_from_logger: bool) -> float | None:
        """The measured rate over the configured one. It is 1 where a lower one may be a pause."""
        first_ns, last_ns = min(window), max(window)
        sent = sum(samples for samples, _ in window.values()) - window[last_ns][0]
        if not (is_untimed or _side(sent * SECOND_NS / (last_ns - first_ns) / self._rate_hz)):
            return 1.0  # the usual case, which must cost next to nothing
        times_ns = sorted(window)
        counts, indices = np.array([window[time_ns] for time_ns in times_ns], np.float64).T
        periods = np.diff(times_ns).astype(np.float64) * (self._rate_hz / SECOND_NS)
        steps = np.diff(indices)
        samples = np.where(steps > 0, steps, counts[:-1])  # an index also shows those lost on the way
        if is_untimed:
            return self._ratio_by_arrival(periods, samples)
        ratio, usual = self._ratio_between_gaps(periods, samples), float(np.median(samples / periods))
        if _side(ratio) != _side(usual):  # lost readings move only the mean, and rounded times the median
            return 1.0
        if ratio > 1:
            return ratio
        if is_from_logger:  # a longer message has shown its rate by itself, so the time after it is a gap
            return ratio if np.median(samples) <= FEWEST_STEPS else 1.0
        may_be_scheduled = np.isnan(steps).all() and np.median(periods) > _SCHEDULE_S * self._rate_hz
        is_busy_and_even = (
            ratio >= _LEAST_BUSY_SHARE and np.median(np.abs(samples / periods / usual - 1)) < RATE_TOLERANCE
        )
        return ratio if is_busy_and_even or not (self._has_quiet or may_be_scheduled) else 1.0

    def _ratio_by_arrival(self, periods: Floats, samples: Floats) -> float | None:
        """The measured rate over the configured one, or None while overdue readings may be coming in."""
        count, backlog = float(samples.sum()), self._backlog
        ratio = (
            self._ratio_between_gaps(periods, samples) if self._has_quiet else count / float(periods.sum())
        )
        due, overdue = count / ratio, backlog.samples
        backlog.samples = max(overdue + due - count, 0) if _side(ratio) else 0
        return None if _side(ratio) > 0 >= _side((count - overdue) / due) else ratio

    def _ratio_between_gaps(self, periods: Floats, samples: Floats) -> float:
        usual = max(float(np.median(periods / samples)), 1)
        is_steady = periods <= 1.5 * usual * samples + NETWORK_DELAY_NS * self._rate_hz / SECOND_NS
        return float(samples[is_steady].sum() / periods[is_steady].sum())

    def _judge(self, time_ns: int) -> Finding | None:
        sides = set(map(_side, self._ratios))
        if sides == {0}:
            return RATE_RECOVERED.at(time_ns, self._name)
        if len(sides) > 1:
            return None
        sent_hz, is_slow = median(self._ratios) * self._rate_hz, sides != {1}
        return WRONG_RATE.at(time_ns, self._name, sent_hz=sent_hz, rate_hz=self._rate_hz, is_slow=is_slow)


def _side(ratio: float) -> int:
    """1 for a ratio of rates that is too high, -1 for one that is too low, and else 0."""
    return (ratio > 1 + RATE_TOLERANCE) - (ratio < 1 - RATE_TOLERANCE)
