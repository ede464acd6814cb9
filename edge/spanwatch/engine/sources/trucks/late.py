"""Late vehicles, counted into the hours in which they crossed.

Trucks that meet do more damage than each alone, and they may come in any order. So an hour's late vehicles
are kept for a while. When more come, all are counted anew, and what the earlier ones gave is withdrawn.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.sources.trucks.effect import GATE, LoadEffect
from spanwatch.engine.sources.trucks.episodes import Magnitudes
from spanwatch.engine.stream.batches import LateHour
from spanwatch.engine.stream.position import Stretch
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.rainflow import STREAM_LIMIT
from spanwatch.methods.traffic.crossing import ALWAYS_NS, collides, exits_ns, in_portions
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import Vehicles

VEHICLES_KEPT = 10_000
_AXLES_KEPT = 10 * VEHICLES_KEPT
_KEPT_NS = 6 * HOUR_NS


class _Traffic(NamedTuple):
    """An hour's late vehicles in time order."""

    together: Vehicles
    alone: Vehicles
    """Those that found no room among the others."""
    trucks_alone: int


class LateTraffic:
    """Counts late vehicles for the effects of one roadway."""

    def __init__(self, kept: dict[int, LateHour], effects: list[LoadEffect], length_m: float) -> None:
        self._kept, self._effects, self._length_m = kept, effects, length_m

    def count(
        self,
        screened: Screened,
        estimates: Vehicles,
        rejected: Vehicles,
        filled: Iterable[Stretch],
        now_ns: int,
    ) -> int:
        """Count records, and the time that they have filled. Returns how many more trucks found no room.

        The plausible vehicles that were `rejected` give only their peaks.
        """
        observed_ns, trucks_alone = _by_hour(filled), 0
        hours_ns = screened.vehicles.times_ns // HOUR_NS * HOUR_NS
        # The estimates of a batch that has been cut are all in its first part.
        estimated_ns = estimates.times_ns // HOUR_NS * HOUR_NS
        for hour_ns in sorted({*hours_ns.tolist(), *estimated_ns.tolist(), *observed_ns}):
            is_new = (hours_ns == hour_ns) & screened.is_counted
            new = screened.vehicles[is_new]
            before, after = self._add(hour_ns, new, screened.is_accepted[is_new], now_ns)
            trucks_alone += after.trucks_alone - before.trucks_alone
            time = PeriodTotals(
                samples=int((hours_ns == hour_ns).sum()), sampled_s=observed_ns[hour_ns] / SECOND_NS
            )
            for effect in self._effects:
                totals = time + _count(effect, after, new) + _apart(effect, hour_ns, estimates, rejected)
                effect.add_late_hour(hour_ns, totals, _count(effect, before, Vehicles()).histogram)
        self._keep_within_limits()
        return trucks_alone

    def forget_old(self, now_ns: int) -> None:
        for hour_ns in [ns for ns, hour in self._kept.items() if abs(now_ns - hour.came_ns) > _KEPT_NS]:
            del self._kept[hour_ns]

    def _add(self, hour_ns: int, new: Vehicles, is_truck: Flags, now_ns: int) -> tuple[_Traffic, _Traffic]:
        """Keep more of an hour's vehicles, and return its traffic without and with them."""
        if not len(new):
            return self._traffic(LateHour(now_ns)), self._traffic(LateHour(now_ns))
        before = self._kept.pop(hour_ns, LateHour(now_ns))
        after = LateHour(now_ns, before.vehicles + new.records(), before.is_truck + is_truck.tolist())
        self._kept[hour_ns] = after
        return self._traffic(before), self._traffic(after)

    def _traffic(self, hour: LateHour) -> _Traffic:
        if not hour.vehicles:
            return _Traffic(Vehicles(), Vehicles(), 0)
        order = (vehicles := Vehicles.of(hour.vehicles)).time_order()
        has_no_room = collides(vehicles := vehicles[order], self._length_m)
        trucks_alone = int(np.array(hour.is_truck)[order][has_no_room].sum())
        return _Traffic(vehicles[~has_no_room], vehicles[has_no_room], trucks_alone)

    def _keep_within_limits(self) -> None:
        """Keep the hours of which the latest vehicles have come."""
        vehicles = axles = 0
        for hour_ns, hour in reversed(list(self._kept.items())):
            vehicles += len(hour.vehicles)
            axles += sum(len(one.axles_kn) for one in hour.vehicles)
            if vehicles > VEHICLES_KEPT or axles > _AXLES_KEPT:
                del self._kept[hour_ns]


def _count(effect: LoadEffect, traffic: _Traffic, new: Vehicles) -> PeriodTotals:
    """The cycles and peaks of an hour as if it repeated. The passages of `new` are judged for overstress."""
    stream, closed, low, high = Stream(GATE), Stream(GATE), 0.0, 0.0
    if len(traffic.together):
        crossing, points = effect.loading.crossing(traffic.together), len(effect.loading.line.positions_m)
        cuts_ns = [int(portion.times_ns[0]) for portion in in_portions(traffic.together, points)]
        for from_ns, until_ns in zip(cuts_ns, [*cuts_ns[1:], ALWAYS_NS], strict=True):
            times_ns, values = crossing.history(from_ns, until_ns)
            stream.feed(values := values.clip(-STREAM_LIMIT, STREAM_LIMIT))
            low, high = float(values.min(initial=low)), float(values.max(initial=high))
            _judge(effect, Magnitudes(times_ns, np.abs(values), is_late=True), new)
        closed.feed_loops(stream.residue, np.zeros(1, np.int64))
    for portion, alone in effect.alone_in_portions(traffic.alone):
        closed.feed_loops(*alone)
        low, high = float(alone.values.min(initial=low)), float(alone.values.max(initial=high))
        _judge(effect, Magnitudes(portion.times_ns, alone.peaks, is_late=True), new)
    return PeriodTotals(stream.closed() + closed.closed(), high=high, low=low)


def _apart(effect: LoadEffect, hour_ns: int, estimates: Vehicles, rejected: Vehicles) -> PeriodTotals:
    """The cycles of this hour's estimates, and the peaks of its rejected vehicles."""
    estimates, rejected = (
        some[some.times_ns // HOUR_NS == hour_ns // HOUR_NS] for some in (estimates, rejected)
    )
    peaks = _count(effect, _Traffic(Vehicles(), rejected, 0), rejected)
    cycles = _count(effect, _Traffic(Vehicles(), estimates, 0), Vehicles()).histogram
    return PeriodTotals(cycles, high=peaks.high, low=peaks.low)


def _judge(effect: LoadEffect, values: Magnitudes, new: Vehicles) -> None:
    """Have the values judged at which a new vehicle is on the bridge. The others have been."""
    if len(new) and effect.state.overstresses:
        new = new.in_time_order()
        gone_ns = np.append(-ALWAYS_NS, np.maximum.accumulate(exits_ns(new, effect.loading.line.length_m)))
        is_new = values.times_ns <= gone_ns[new.times_ns.searchsorted(values.times_ns, "right")]
        effect.unjudged.append(values._replace(times_ns=values.times_ns[is_new], sizes=values.sizes[is_new]))


def _by_hour(stretches: Iterable[Stretch]) -> defaultdict[int, int]:
    lengths_ns = defaultdict[int, int](int)
    for from_ns, until_ns in stretches:
        for hour_ns in range(from_ns - from_ns % HOUR_NS, until_ns, HOUR_NS):
            lengths_ns[hour_ns] += min(until_ns, hour_ns + HOUR_NS) - max(from_ns, hour_ns)
    return lengths_ns
