"""The trucks that the scale has counted, while they wait for the gauges' samples of the same time."""

from bisect import insort
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from spanwatch.base.arrays import Flags
from spanwatch.engine.sources.trucks.coverage import Coverage
from spanwatch.engine.stream.batches import Step
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

TruckStatus = Literal["sound", "doubted", "late", "rejected", "estimated"]


class WaitingTruck(NamedTuple):
    """A counted truck that waits for the gauges' samples."""

    vehicle: Vehicle
    standing: TruckStatus
    """How far it is trusted. Only a sound truck calibrates, and a rejected one may still spoil a reading."""
    since_ns: int
    """The time of the truck before it."""
    observed_ns: int
    """How much of the time since then the scale was working."""


@dataclass(slots=True)
class Waitlist:
    """The waiting trucks in time order."""

    trucks: list[WaitingTruck] = field(default_factory=list)
    latest_ns: int | None = None
    observed_ns: int = 0
    """The scale's observed time since the latest truck."""

    def add(self, screened: Screened, is_doubted: Flags, steps: list[Step]) -> None:
        """Append the trucks among these records, each with the observed time since the one before."""
        vehicles, is_truck = screened.vehicles, screened.is_accepted | ~screened.is_car
        trucks, observed_ns = vehicles[is_truck], np.full(int(is_truck.sum()) + 1, self.observed_ns)
        times_ns = np.append(trucks.times_ns, steps[-1].until_ns)
        for step in steps:
            observed_ns += times_ns.clip(step.from_ns, step.until_ns) - step.from_ns
        *parts_ns, self.observed_ns = np.diff(observed_ns, prepend=0).tolist()
        standings = np.where(screened.is_accepted, np.where(is_doubted, "doubted", "sound"), "rejected")
        for truck, standing, part_ns in zip(
            trucks.records(), standings[is_truck].tolist(), parts_ns, strict=True
        ):
            since_ns = truck.time_ns - part_ns if self.latest_ns is None else self.latest_ns
            self.trucks.append(WaitingTruck(truck, standing, since_ns, part_ns))
            self.latest_ns = truck.time_ns

    def add_out_of_turn(self, trucks: Vehicles, standing: TruckStatus, coverage: Coverage) -> None:
        """Insert late or estimated trucks, except in an outage of the scale, whose time is left out too."""
        for truck in trucks.records():
            if coverage.covers(truck.time_ns) and not coverage.is_in_an_outage(truck.time_ns):
                late = WaitingTruck(truck, standing, truck.time_ns, 0)
                insort(self.trucks, late, key=lambda waiting: waiting.vehicle.time_ns)
