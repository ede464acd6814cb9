"""The overstresses that are computed from weighed vehicles."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spanwatch.base.arrays import Floats, Integers, runs
from spanwatch.base.times import DAY_NS, SECOND_NS, iso
from spanwatch.engine.alerts import Finding
from spanwatch.engine.sources.strain.overstress import CALM_NS, CALMED, OVERSTRESSED, PEAK_WAIT_S
from spanwatch.methods.traffic.crossing import ALWAYS_NS

_REPEAT_NS = 600 * SECOND_NS


@dataclass(slots=True)
class Episode:
    """A run of values past a limit. A further one raises the alert if it is the worst, or 10 min later."""

    last_ns: int | None = None
    told_ns: int = 0
    """When it last raised the alert."""
    peak: float = 0.0
    peak_ns: int = 0
    count: int = 0

    def follow(self, times_ns: Integers, sizes: Floats, now_ns: int, calm_ns: int) -> Iterator[int | None]:
        """Add values past the limit. Yields the index of each that raises the alert, and None at an end."""
        for index, (time_ns, size) in enumerate(zip(times_ns.tolist(), sizes.tolist(), strict=True)):
            yield from self._end_by(time_ns, calm_ns)
            raises_alert = size > self.peak or time_ns - self.told_ns >= _REPEAT_NS
            if size > self.peak:
                self.peak, self.peak_ns = size, time_ns
            self.last_ns, self.count = time_ns, self.count + 1
            if raises_alert:
                self.told_ns = time_ns
                yield index
        yield from self._end_by(now_ns, calm_ns)

    def _end_by(self, time_ns: int, calm_ns: int) -> Iterator[None]:
        if self.last_ns is not None and not -DAY_NS < time_ns - self.last_ns < calm_ns:  # a clock may go back
            yield None
            self.last_ns, self.peak, self.count = None, 0.0, 0


def overstresses(
    episode: Episode, detail: str, limit_mpa: float, times_ns: Integers, stress_mpa: Floats, now_ns: int
) -> Iterator[Finding]:
    """A detail's findings from its computed stress, with one peak for each passage."""
    over = np.flatnonzero(stress_mpa > limit_mpa)
    passages = np.cumsum(np.diff(times_ns[over], prepend=0) > PEAK_WAIT_S * SECOND_NS)
    peaks = np.array(
        [over[start + stress_mpa[over[start:end]].argmax()] for start, end in runs(passages)], np.int64
    )
    for index in episode.follow(times_ns[peaks], stress_mpa[peaks], now_ns, CALM_NS):
        if index is None:
            calm_ns = (episode.last_ns or 0) + CALM_NS
            yield CALMED.at(calm_ns, detail, episode.peak, limit_mpa, peak=iso(episode.peak_ns))
        else:
            peak = peaks[index]
            yield OVERSTRESSED.at(
                int(times_ns[peak]), detail, float(stress_mpa[peak]), limit_mpa, is_new=True
            )


def late_overstresses(
    present: Episode, detail: str, limit_mpa: float, times_ns: Integers, stress_mpa: Floats
) -> Iterator[Finding]:
    """The same for a time that is over. Nothing is cleared while the `present` has an overstress."""
    findings = overstresses(Episode(), detail, limit_mpa, times_ns, stress_mpa, ALWAYS_NS)
    return (finding for finding in findings if finding.severity or present.last_ns is None)
