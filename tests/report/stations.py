"""Stations with a past, and their reports without the page."""

from datetime import date, timedelta

import numpy as np

from spanwatch.base.times import DAY_NS
from spanwatch.report.contents import read_contents
from tests.stations import START_NS, Bench

OLD = "opened = 1996-03-01\nmin_observed_days = 1"
SAMPLES_A_DAY = 144


def gauged(station=OLD, **settings):
    """A station whose gauge gives a sample every ten minutes."""
    return Bench(station=station, rate_hz=1 / 600, channel="screen = false", **settings)


def live(station, days, mpa=20.0, samples=SAMPLES_A_DAY):
    """Feed the station these days of noise. A day's signal depends on its number alone."""
    for day in days:
        station.feed(86400 * day, np.random.default_rng(day).normal(0, mpa, samples))
    return station.finish()


def report(station, on_day=None, as_of=None):
    """A report's contents at the start of `on_day`, or as its data ends. Days count from 0 on 2026-03-01."""
    station.commit()
    now_ns = station.engine.sources.last_data_ns or START_NS if on_day is None else START_NS + on_day * DAY_NS
    day = None if as_of is None else date(2026, 3, 1) + timedelta(days=as_of)
    return read_contents(station.config, station.db, day, now_ns)
