"""The simulated bridges of the fleet's demo, chosen so that each urgency appears."""

import json
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import DAY_NS, iso, to_datetime
from spanwatch.demo.traffic import br381
from spanwatch.methods.traffic.vehicles import Vehicles

DAYS = 6

_STATION = """\
[station]
id = "{id}"
opened = {opened}-01-01
future_growth = 0.02
min_observed_days = 2
state_interval_s = 0.1
silent_after_s = 1e7

[condition]
cost = {cost}
currency = "EUR"
"""
_FROM_TRUCKS = """
[[effect]]
name = "midspan-moment"
spans_m = [{span_m}]
share = 0.5

[[detail]]
name = "cover-plate"
effect = "midspan-moment"
section_modulus_m3 = {modulus_m3}
curve = "en1993-1-9:2005/45"
"""


class Site(NamedTuple):
    """A simulated bridge, its last inspection, and what happens to it during the demo."""

    id: str
    age_years: int
    span_m: float
    rating: int
    inspected_days_ago: int
    modulus_m3: float | None = None
    """The detail's section modulus. Without it the bridge has no scale, and is only inspected."""
    trucks_per_day: int = 250
    days: int = DAYS
    """The days of data after which its station is switched off."""

    def toml(self, now_ns: int) -> str:
        """Its station's configuration, without a broker."""
        figures = {"opened": to_datetime(now_ns).year - self.age_years, "cost": 12_000 * self.span_m}
        return (_STATION + (_FROM_TRUCKS if self.modulus_m3 else "")).format(**self._asdict(), **figures)

    def inspection_message(self, now_ns: int) -> bytes:
        date = iso(now_ns - self.inspected_days_ago * DAY_NS)[:10]
        return json.dumps({"date": date, "rating": self.rating}).encode()

    def trucks(self, day_ns: int, rng: np.random.Generator) -> Vehicles:
        return br381(day_ns, DAY_NS, self.trucks_per_day, rng, with_cars=False)


SITES = [
    Site("river-crossing", 52, 30, 2, 400, 0.045, trucks_per_day=500),
    Site("mill-lane", 38, 18, 3, 1000),
    Site("harbour-ramp", 27, 25, 2, 200, 0.04, days=3),
    Site("rail-overpass", 21, 28, 2, 1050, 0.06),
    Site("quarry-road", 16, 22, 2, 300, 0.035),
    Site("north-bypass", 4, 35, 1, 120),
]
