"""The overstresses that are computed from weighed vehicles, and the possible ones from rejected records."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats, Integers, runs
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, iso
from spanwatch.engine.alerts import OVERSTRESS, Alerts, AlertWording, Finding
from spanwatch.engine.sources.strain.overstress import CALM_NS, CALMED, OVERSTRESSED, PEAK_WAIT_S
from spanwatch.methods.traffic.crossing import ALWAYS_NS

_REPEAT_NS = 600 * SECOND_NS
_DOUBT_NS = HOUR_NS  # a failing scale may send nonsense every minute

MAY_HAVE_OVERSTRESSED = AlertWording(
    "possible_overstress_by_vehicle",
    OVERSTRESS,
    "warning",
    "Possible overstress at {subject}: screening rejected the scale's record of {time}. If its loads were "
    "real, stress moved {value:.1f} MPa, past the limit of {limit:g} MPa. Look at it in the export of "
    "`vehicles --each`, and inspect the detail unless it shows a fault.",
)
NO_FURTHER_DOUBT = AlertWording(
    "no_more_rejected_loads",
    OVERSTRESS,
    None,
    "For an hour no rejected record would have overstressed {subject}, after {count}. "
    "The worst would have given {value:.1f} MPa.",
)


class Magnitudes(NamedTuple):
    """Values of an effect or a stress, without their sign, that have yet to be judged for overstress."""

    times_ns: Integers
    sizes: Floats
    is_late: bool = False
    is_doubtful: bool = False
    """Whether they come from records that no profile of screening believes."""


def by_sort(parts: list[Magnitudes]) -> Iterator[list[Magnitudes]]:
    """The late parts and then the others, with the certain and the doubtful each joined in time order."""
    for is_late in sorted({one.is_late for one in parts}, reverse=True):
        joined = []
        for is_doubtful in (False, True):
            if alike := [one[:2] for one in parts if one[2:] == (is_late, is_doubtful)]:
                times_ns, sizes = map(np.concatenate, zip(*alike, strict=True))
                order = np.argsort(times_ns, kind="stable")
                joined.append(Magnitudes(times_ns[order], sizes[order], is_late, is_doubtful))
        yield joined


@dataclass(slots=True)
class Episode:
    """A run of values past a limit. A further one raises the alert if it is the worst, or much later."""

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
            raises_alert = size > self.peak or time_ns - self.told_ns >= max(_REPEAT_NS, calm_ns)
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


class PassageWatch(NamedTuple):
    """Raises and clears one detail's overstress. A possible one gives way to a certain one."""

    detail: str
    limit_mpa: float
    certain: Episode
    possible: Episode

    def judge(self, stresses: list[Magnitudes], alerts: Alerts, now_ns: int) -> None:
        """Judge stresses in MPa, as `by_sort` joins them."""
        is_late, is_present = any(one.is_late for one in stresses), self.certain.last_ns is not None
        found = [(finding, one.is_doubtful) for one in stresses for finding in self._findings(one, now_ns)]
        if not is_late:  # late findings are not dated by when they came
            found.sort(key=lambda pair: pair[0].time_ns)
        for finding, is_doubtful in found:
            if is_doubtful and alerts.severity(OVERSTRESS, self.detail) == "critical":
                continue
            if is_late and is_present and not finding.severity:  # the past clears no alert of the present
                continue
            alerts.report(finding)
            if is_late and finding.severity:
                alerts.prolong((finding.kind, self.detail), now_ns)

    def _findings(self, stress: Magnitudes, now_ns: int) -> Iterator[Finding]:
        times_ns, peaks_mpa = self._peaks(stress)
        if stress.is_doubtful:
            return self._possible(times_ns, peaks_mpa, now_ns, is_late=stress.is_late)
        if stress.is_late:
            return self._certain(Episode(), times_ns, peaks_mpa, ALWAYS_NS)
        return self._certain(self.certain, times_ns, peaks_mpa, now_ns)

    def _peaks(self, stress: Magnitudes) -> tuple[Integers, Floats]:
        """The time and the size of the peak of each passage that is past the limit."""
        over = np.flatnonzero(stress.sizes > self.limit_mpa)
        passages = runs(np.cumsum(np.diff(stress.times_ns[over], prepend=0) > PEAK_WAIT_S * SECOND_NS))
        peaks = [over[start + stress.sizes[over[start:end]].argmax()] for start, end in passages]
        return stress.times_ns[peaks], stress.sizes[peaks]

    def _certain(self, episode: Episode, times_ns: Integers, mpa: Floats, now_ns: int) -> Iterator[Finding]:
        detail, limit_mpa = self.detail, self.limit_mpa
        for at in episode.follow(times_ns, mpa, now_ns, CALM_NS):
            if at is None:
                calm_ns = (episode.last_ns or 0) + CALM_NS
                yield CALMED.at(calm_ns, detail, episode.peak, limit_mpa, peak=iso(episode.peak_ns))
            else:
                yield OVERSTRESSED.at(int(times_ns[at]), detail, float(mpa[at]), limit_mpa, is_new=True)

    def _possible(self, times_ns: Integers, mpa: Floats, now_ns: int, *, is_late: bool) -> Iterator[Finding]:
        detail, limit_mpa, _, episode = self
        came_ns = np.full(len(times_ns), now_ns) if is_late else times_ns
        for at in episode.follow(came_ns, mpa, now_ns, _DOUBT_NS):
            if at is None:
                calm_ns = (episode.last_ns or 0) + _DOUBT_NS
                yield NO_FURTHER_DOUBT.at(calm_ns, detail, episode.peak, limit_mpa, count=episode.count)
            else:
                yield MAY_HAVE_OVERSTRESSED.at(
                    int(times_ns[at]), detail, float(mpa[at]), limit_mpa, is_new=True
                )
