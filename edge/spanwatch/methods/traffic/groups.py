"""Axle groups, and the classes that they make."""

from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags, Floats, Integers
from spanwatch.methods.traffic.vehicles import Vehicles

USUAL_GROUP_SPACING_M = 2.4
_MOST_CLASSED_AXLES = 11


class Groups:
    """The axle groups of vehicles. Axles at most `spacing_m` apart form a group."""

    def __init__(self, vehicles: Vehicles, spacing_m: float) -> None:
        self._vehicles = vehicles
        self._begins: Flags = vehicles.is_front | (vehicles.spacings_m > spacing_m)
        firsts = np.flatnonzero(self._begins)
        self.sizes: Integers = np.diff(firsts, append=len(self._begins))
        self.loads_kn: Floats = np.add.reduceat(vehicles.axles_kn, firsts)
        self._fronts = np.searchsorted(firsts, vehicles.fronts)

    def heaviest_kn(self, size: int) -> Floats:
        """The load of each vehicle's heaviest group of `size` axles, or 0 if it has none."""
        return np.maximum.reduceat(np.where(self.sizes == size, self.loads_kn, 0), self._fronts)

    def classes(self) -> Integers:
        """Each vehicle's code for `class_name`: a bit for each axle, which is set if it begins a group."""
        vehicles, counts = self._vehicles, self._vehicles.axle_counts
        axles_behind = np.repeat(vehicles.fronts + counts - 1, counts) - np.arange(len(self._begins))
        bits = self._begins << np.minimum(axles_behind, _MOST_CLASSED_AXLES)
        return np.where(counts > _MOST_CLASSED_AXLES, 0, np.add.reduceat(bits, vehicles.fronts))


def class_name(code: int) -> str:
    """The axles of each group, front first: "1-2-3" is a three-axle tractor with a three-axle trailer."""
    if not code:
        return f"{_MOST_CLASSED_AXLES + 1}+ axles"
    return "-".join(str(len(rest) + 1) for rest in f"{code:b}".split("1")[1:])


class LegalLimits(NamedTuple):
    """The loads above which a vehicle is overweight. None sets no limit."""

    gross_kn: float | None = None
    axle_kn: float | None = None
    tandem_kn: float | None = None
    tridem_kn: float | None = None


def loads_and_limits(vehicles: Vehicles, groups: Groups, legal: LegalLimits) -> tuple[Floats, Floats]:
    """A row of loads for each field of the limits, and a column of those limits, infinite where unset."""
    loads_kn = [
        np.maximum(vehicles.gross_kn, vehicles.axle_sums_kn),
        np.maximum.reduceat(vehicles.axles_kn, vehicles.fronts),
        groups.heaviest_kn(2),
        groups.heaviest_kn(3),
    ]
    return np.array(loads_kn), np.array([[limit or np.inf] for limit in legal])
