"""Estimates for rejected trucks: their own axles with the bad figures filled in, or recent accepted trucks.

The latter is sequential hot-deck imputation. It keeps the spread of the weights, which a mean would lose.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from spanwatch.base.arrays import Flags
from spanwatch.methods.traffic.load_models import FATIGUE_TRUCKS
from spanwatch.methods.traffic.screening import TANDEM_M, Limits, Screened
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

_TRUCKS_KEPT = 32
_DOUBLED_EVERY = 10  # a margin for chance, and for the meetings of trucks that estimates lack
_SPACINGS_M = 0.5, 36.0


@dataclass(slots=True)
class Estimator:
    """Makes trucks to count in place of rejected records."""

    recent: list[Vehicle] = field(default_factory=list)
    """The latest accepted trucks, oldest first."""
    made: int = 0
    """The number of estimates so far."""

    def estimate(self, screened: Screened, is_wanted: Flags, limits: Limits) -> Vehicles:
        """Trucks at the times and in the lanes of the wanted records. Batching does not change them."""
        vehicles, accepted = screened.vehicles, np.flatnonzero(screened.is_accepted)
        wanted, estimates, known = np.flatnonzero(is_wanted), list[Vehicle](), len(self.recent)
        # Only the trucks just before a wanted record, or before the end, need to be looked at.
        ends = np.append(accepted.searchsorted(wanted), len(accepted))
        needed = np.unique(ends[:, None] - np.arange(1, _TRUCKS_KEPT + 1))
        needed = needed[needed >= 0]
        trucks = self.recent + vehicles[accepted[needed]].records()
        ends = known + needed.searchsorted(ends[:-1])
        for record, end in zip(vehicles[wanted].records(), ends.tolist(), strict=True):
            recent = trucks[max(end - _TRUCKS_KEPT, 0) : end]
            truck = _with_bad_figures_replaced(record, limits) or self._choose(recent, len(record.axles_kn))
            self.made += 1
            truck = truck._replace(time_ns=record.time_ns, way=record.way)
            estimates += [truck] * (1 if self.made % _DOUBLED_EVERY else 2)
        self.recent = trucks[-_TRUCKS_KEPT:]
        return Vehicles.of(estimates)

    def _choose(self, trucks: list[Vehicle], axles: int) -> Vehicle:
        """The next in turn of the trucks with at least `axles` axles, since a record may have lost some."""
        if not trucks:
            return FATIGUE_TRUCKS["flm3"]
        axles = min(axles, max(len(truck.axles_kn) for truck in trucks))
        fitting = [truck for truck in trucks if len(truck.axles_kn) >= axles]
        return fitting[-1 - self.made % len(fitting)]


def _with_bad_figures_replaced(record: Vehicle, limits: Limits) -> Vehicle | None:
    """The record with a cautious figure for each bad one, if most of its loads show a plausible truck."""
    known_kn = [load for load in record.axles_kn if 0 < load <= limits.max_axle_kn]
    if 2 * len(known_kn) <= len(record.axles_kn):
        return None
    heaviest_kn, (closest_m, furthest_m) = max(known_kn), _SPACINGS_M
    loads_kn = [load if 0 <= load <= heaviest_kn else heaviest_kn for load in record.axles_kn]
    pair_kn = max(map(sum, pairwise(loads_kn)), default=0)
    if pair_kn > limits.max_tandem_kn or not limits.min_gross_kn < sum(loads_kn) <= limits.max_gross_kn:
        return None
    spacings_m = [one if closest_m < one <= furthest_m else TANDEM_M for one in record.spacings_m]
    return Vehicle(record.time_ns, loads_kn, spacings_m)
