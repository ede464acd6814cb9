"""Vehicles past a legal limit: an alert for each exceptional one, and a daily summary of the rest."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Integers
from spanwatch.base.times import DAY_NS, HOUR_NS, iso
from spanwatch.config import WIM
from spanwatch.engine.alerts import OVERLOAD, AlertWording, Finding
from spanwatch.methods.traffic.groups import Groups, LegalLimits, loads_and_limits
from spanwatch.methods.traffic.screening import VERDICTS, Screened
from spanwatch.methods.traffic.vehicles import Vehicles, lane_name

_LOADS = "a gross weight", "an axle", "a tandem", "a group of three axles"
_EXCEPTIONAL = 1.2  # times the limit, or what is usual on this road
_STEP = 1.02  # up for each heavier load and down for each day, so that about one a day is heavier

_VEHICLE = (
    "had {load} of {value:.1f} kN at {weighed}, past the legal {limit:g} kN. ",
    "It had {axles} axles, and was in {lane}. ",
    "Screening rejected it ({rule}), so its loads may be wrong. ",
)
OVERLOADED = AlertWording(
    "overloaded",
    OVERLOAD,
    "warning",
    "A vehicle ",
    *_VEHICLE,
    "That is exceptional for this road. Check for a permit, and tell the road authority.",
)
OVERLOADS_OF_A_DAY = AlertWording(
    "overloads_of_a_day",
    OVERLOAD,
    "warning",
    "On {day} the scale sent {count} records past a legal limit",
    ", besides {alerts} that raised an alert",
    ". The worst ",
    *_VEHICLE,
    "Tell the road authority.",
)
NO_OVERLOAD = AlertWording("no_further_overload", OVERLOAD, None, "No overload was recorded on {day}.")


class Overload(NamedTuple):
    """One of a vehicle's loads that is past its limit."""

    weighed_ns: int
    load: int
    """Its place among the legal limits."""
    load_kn: float
    limit_kn: float
    axles: int
    way: str
    rule: str | None
    """The rule of screening that has rejected the vehicle."""

    @property
    def ratio(self) -> float:
        return self.load_kn / self.limit_kn

    def finding(self, wording: AlertWording, time_ns: int, **figures: str | int | None) -> Finding:
        figures |= {"axles": self.axles, "lane": lane_name(self.way), "load": _LOADS[self.load]}
        figures |= {"weighed": iso(self.weighed_ns), "rule": self.rule}
        return wording.at(time_ns, WIM, self.load_kn, self.limit_kn, is_new=True, **figures)


@dataclass(slots=True)
class Overloads:
    """The overloads of the present UTC day, and what is usual on this road."""

    day_ns: int | None = None
    alerts: int = 0
    others: int = 0
    worst_other: Overload | None = None
    latest_alert: Overload | None = None
    usual: list[list[float]] = field(default_factory=lambda: [[1.0] * len(_LOADS) for _ in range(2)])
    """The multiple of each limit that about one record a day passes: of the rejected, and of the counted.

    They are kept apart so that a scale's nonsense hides no real vehicle.
    """

    def follow(
        self, vehicles: Vehicles, groups: Groups, screened: Screened, legal: LegalLimits, times_ns: Integers
    ) -> tuple[int, list[Finding]]:
        """The number of overloaded vehicles, rejected or not, and the findings. `times_ns` lie in one day."""
        findings = list(self._enter_day(int(times_ns[0] - times_ns[0] % DAY_NS)))
        loads_kn, limits_kn = loads_and_limits(vehicles, groups, legal)
        ratios = np.round(loads_kn / limits_kn, 9)

        def overload(vehicle: int, load: int) -> Overload:
            return Overload(
                int(vehicles.times_ns[vehicle]),
                load,
                float(loads_kn[load, vehicle]),
                float(limits_kn[load, 0]),
                int(vehicles.axle_counts[vehicle]),
                str(vehicles.ways[vehicle]),
                None if screened.is_counted[vehicle] else VERDICTS[screened.verdicts[vehicle]],
            )

        over = np.flatnonzero(ratios.max(axis=0) > 1)
        for vehicle, own in zip(over.tolist(), ratios[:, over].T.tolist(), strict=True):
            usual = self.usual[int(screened.is_counted[vehicle])]
            excess, load = max((ratio / usual[load], load) for load, ratio in enumerate(own))
            step = _STEP ** (
                1 + self.alerts
            )  # several alerts in a day show that the road is yet to be learnt
            usual[:] = [max(one, min(ratio, one * step)) for one, ratio in zip(usual, own, strict=True)]
            if excess > _EXCEPTIONAL and self._is_news(one := overload(vehicle, load)):
                self.alerts, self.latest_alert = self.alerts + 1, one
                findings.append(one.finding(OVERLOADED, int(times_ns[vehicle])))
                continue
            self.others += 1
            if not self.worst_other or max(own) > self.worst_other.ratio:
                self.worst_other = overload(vehicle, own.index(max(own)))
        return len(over), findings

    def _is_news(self, one: Overload) -> bool:
        """Within an hour of an alert only a far worse vehicle raises another, or one that is believed."""
        latest = self.latest_alert
        if latest is None or abs(one.weighed_ns - latest.weighed_ns) >= HOUR_NS:
            return True
        return one.ratio > _EXCEPTIONAL * latest.ratio or bool(latest.rule and not one.rule)

    def summary(self) -> Finding | None:
        """The present day's overloads that have raised no alert, dated by its last millisecond."""
        if self.day_ns is None or not (worst := self.worst_other):
            return None
        end_ns, day = self.day_ns + DAY_NS - 1_000_000, iso(self.day_ns)[:10]
        return worst.finding(
            OVERLOADS_OF_A_DAY, end_ns, day=day, count=self.others, alerts=self.alerts or None
        )

    def _enter_day(self, day_ns: int) -> Iterator[Finding]:
        if self.day_ns is not None and day_ns != self.day_ns:
            if summary := self.summary():
                yield summary
            elif not self.alerts:
                yield NO_OVERLOAD.at(self.day_ns + DAY_NS, WIM, day=iso(self.day_ns)[:10])
            self.alerts, self.others, self.worst_other = 0, 0, None
            self.usual = [[max(one / _STEP, 1.0) for one in row] for row in self.usual]
        self.day_ns = day_ns
