"""The surrogate against the structural model, and the calibration's alert in a simulated year."""

import copy
import time
from dataclasses import replace
from itertools import islice

import numpy as np
from threadpoolctl import threadpool_limits

from models.bridges import random_bridges
from models.finite_strips import Surface
from spanwatch.methods.structure.onnx_model import OnnxModel
from spanwatch.methods.structure.surrogate import SHIPPED
from tests.girders import Site, girder_toml, trucks_until_the_alert
from tests.stations import Bench

SHIFTS = {
    "the bridge +10 %": {"stress": (1.375, 1.375)},
    "the scale +10 %": {"scale": 1.1},
    "the scale −10 %": {"scale": 0.9},
    "one girder +10 %": {"stress": (1.375, 1.25)},
}


def results():
    """Every girder's influence line under the outer lane. Both get their input ready-made, and one thread."""
    decks, model = list(islice(random_bridges(np.random.default_rng(0)), 200)), OnnxModel(str(SHIPPED))
    rows = [
        deck.figures() | {"girder": girder + 1, "offset_m": deck.outer_lane_m}
        for deck in decks
        for girder in range(deck.girders)
    ]
    columns = {name: np.array([row[name] for row in rows], np.float32) for name in model.inputs}
    ends = np.cumsum([deck.girders for deck in decks])
    singly = [
        {name: column[end - deck.girders : end] for name, column in columns.items()}
        for deck, end in zip(decks, ends, strict=True)
    ]

    def by_finite_strips():
        for deck in decks:
            lane_m = np.full(deck.girders, deck.outer_lane_m)
            Surface(deck).lines(np.arange(deck.girders) + 1, lane_m, np.linspace(0, deck.span_m, 41))

    with threadpool_limits(1):
        slow = {"finite strips": len(decks) / _best_s(by_finite_strips)}
    for work, target, call in (
        ("The surrogate on 200 bridges at once", 100, lambda: model.run(columns)),
        ("The surrogate on one bridge at a time", None, lambda: list(map(model.run, singly))),
    ):
        yield work, "bridges/s", target, {"spanwatch": len(decks) / _best_s(call), **slow}


def shifts():
    """The whole engine, with the scale 60 m before the bridge and 7 s behind the gauges."""
    site, station = Site(distance_m=60, clock_offset_s=7), Bench(girder_toml, lane="distance_m = 60")
    delays = {name: [] for name in SHIFTS}
    for day in range(365):
        site.replay(station.engine, range(24 * day, 24 * day + 24))
        station.commit()
        if day % 14 == 1:
            hour = 24 * day + 24
            for name, changes in SHIFTS.items():
                twin = copy.deepcopy(station.engine)
                site.replay(twin, range(hour, hour + day % 24))
                delays[name].append(trucks_until_the_alert(twin, replace(site, **changes), hour + day % 24))
    trucks = station.traffic["accepted"]
    yield f"false alarms in a year of {trucks:,} trucks", len(station.story("calibration")), "", 0
    for name, trucks in delays.items():
        what = f"until the alert for {name}, the most of {len(trucks)} (median {np.median(trucks):.0f})"
        yield what, max(trucks), "trucks", 500


def _best_s(work):
    times_s = []
    for _ in range(5):
        began_s = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - began_s)
    return min(times_s)
