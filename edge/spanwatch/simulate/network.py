"""A few simulated bridges on quiet roads, each with a scale and a story of its own."""

from typing import NamedTuple

import numpy as np

from spanwatch.simulate.traffic import br381
from spanwatch.station.times import DAY_NS, HOUR_NS, to_datetime
from spanwatch.traffic.vehicles import Vehicles

DAYS = 10


class Site(NamedTuple):
    id: str
    age_years: int
    span_m: float
    modulus_m3: float
    trucks_per_day: int = 300
    detour_from_day: int = DAYS
    """From then on it has twice as many trucks."""
    days: int = DAYS
    """After so many, its station is switched off."""

    def toml(self, now_ns: int) -> str:
        year = to_datetime(now_ns).year
        return f"""\
[station]
id = "{self.id}"
opened = {year - self.age_years}-01-01
future_growth = 0.02
min_observed_days = 3
state_interval_s = 0.1
silent_after_s = 1e7

[[effect]]
name = "midspan-moment"
spans_m = [{self.span_m}]
share = 0.5

[[detail]]
name = "cover-plate"
effect = "midspan-moment"
section_modulus_m3 = {self.modulus_m3}
curve = "en1993-1-9:2005/45"

"""

    def trucks(self, day: int, day_ns: int, rng: np.random.Generator) -> Vehicles:
        per_day = self.trucks_per_day * (2 if day >= self.detour_from_day else 1)
        hours_ns = range(day_ns, day_ns + DAY_NS, HOUR_NS)
        return Vehicles.joined([br381(ns, HOUR_NS, per_day, rng, with_cars=False) for ns in hours_ns])


SITES = [
    Site("river-crossing", 52, 30, 0.05, detour_from_day=4),
    Site("quarry-road", 41, 22, 0.032),
    Site("mill-lane", 58, 18, 0.035),
    Site("harbour-ramp", 27, 25, 0.05, days=6),
    Site("rail-overpass", 33, 28, 0.06),
    Site("north-bypass", 9, 35, 0.08),
]
