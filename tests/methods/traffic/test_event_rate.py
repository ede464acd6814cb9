"""Outages and real quiet in simulated traffic. Run as a module, it prints the manual's figures."""

from datetime import UTC
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS, from_iso
from spanwatch.methods.traffic.event_rate import EventRate, SilenceRule

MONDAY_NS = from_iso("2026-03-02T00:00Z")
RULE = SilenceRule(UTC)


def road(hours):
    """The share of a working day's mean rate: a fifth of it at night, and a third of that at weekends."""
    return (1 - 0.8 * np.cos(2 * np.pi * (hours - 1) / 24)) * np.where(hours // 24 % 7 < 5, 1, 1 / 3)


def arrivals(per_day, days, shape=road, seed=0):
    """The times of a Poisson process, in hours from a Monday."""
    rng = np.random.default_rng(seed)
    hours = np.sort(rng.uniform(0, 24 * days, rng.poisson(2 * per_day * days)))
    return hours[rng.uniform(0, 2, len(hours)) < shape(hours)]


def in_platoons(hours, size=8):
    rng = np.random.default_rng(1)
    hours = np.repeat(hours, rng.geometric(1 / size, len(hours)))
    return np.sort(hours + rng.uniform(0, 30 / 3600, len(hours)))


def railway(hours):
    return 1.0 * (hours % 24 > 5.5)


def outages(hours, rule=RULE):
    """The start and end of each silence that is taken for an outage."""
    rate, times_ns = EventRate(), (MONDAY_NS + np.rint(hours * HOUR_NS).astype(np.int64)).tolist()
    return [
        (hours[i], hours[i + 1])
        for i, pair in enumerate(pairwise(times_ns))
        if not rule.was_quiet(rate, *pair)
    ]


QUIET = {
    "20 trucks a day": lambda days: arrivals(20, days),
    "20 trucks a day, in working hours only": lambda days: arrivals(
        50, days, lambda h: (abs(h % 24 - 12) < 5) * (h // 24 % 7 < 5)
    ),
    "200 trucks a day": lambda days: arrivals(200, days),
    "5,000 trucks a day": lambda days: arrivals(5000, days),
    "1,600 trucks a day in platoons of 8": lambda days: in_platoons(arrivals(200, days)),
    "150 trains a day, with a night pause": lambda days: arrivals(200, days, railway),
    "A timetable with a night pause": lambda days: np.array(
        [h for h in np.arange(0, 24 * days, 0.25) if railway(h)]
    ),
}


@pytest.mark.parametrize("name", QUIET)
def test_real_quiet_is_no_outage(name):
    assert outages(QUIET[name](16)) == []


@pytest.mark.parametrize(("per_day", "length_h"), [(200, 3), (1000, 0.5), (5000, 1 / 6)])
def test_a_short_outage_by_day_is_found(per_day, length_h):
    hours = arrivals(per_day, 4)
    ((start, end),) = outages(hours[(hours < 83) | (hours > 83 + length_h)])
    assert start < 83 < 83 + length_h < end


@pytest.mark.parametrize(("from_h", "until_h"), [(7, 12.5), (13, 15), (22, 30)])
def test_an_outage_that_recurs_from_the_first_day_is_never_learnt(from_h, until_h):
    hours = arrivals(1000, 19.5, np.ones_like) + 6
    found = outages(hours[(hours - from_h) % 24 > until_h - from_h])
    assert len(found) >= 19
    assert all((start - from_h) % 24 > 23 for start, _ in found)


@pytest.mark.parametrize("per_day", [200, 5000])
def test_a_ban_costs_a_few_gaps_and_is_then_learnt(per_day):
    found = outages(arrivals(per_day, 21, lambda h: road(h) * np.where(h < 9.5 * 24, 1, 0.1)))
    assert len(found) <= 3
    assert sum(end - start for start, end in found) < 2000 / per_day + 3


def test_an_engineers_limit_lets_a_regular_closure_be_learnt_and_still_bounds_it():
    hours = arrivals(2000, 12, railway)
    assert len(outages(hours)) == 11
    assert len(outages(hours, SilenceRule.up_to(7 * 3600, UTC))) == 3  # one for each kind of day
    assert len(outages(hours, SilenceRule.up_to(5 * 3600, UTC))) == 11


def test_night_is_that_of_the_stations_zone():
    hours = arrivals(200, 5, railway) - 14
    assert outages(hours)
    assert outages(hours, SilenceRule(ZoneInfo("Pacific/Kiritimati"))) == []


def _bias(per_day, length_h, days=120):
    """By how much the rate of trucks is off, with one outage a day at any hour."""
    hours, starts = arrivals(per_day, days), np.random.default_rng(2).uniform(0, 24 - length_h, days)
    into_h = hours % 24 - starts[(hours // 24).astype(int)]
    seen = hours[(into_h < 0) | (into_h > length_h)]
    grid = np.arange(0, 24 * days, 1 / 60)
    is_observed = np.ones(len(grid), bool)
    for start, end in outages(seen):
        is_observed[grid.searchsorted(start) : grid.searchsorted(end)] = False
    return len(seen) / road(grid[is_observed]).sum() / (len(hours) / road(grid).sum()) - 1, len(seen) / len(
        hours
    ) - 1


if __name__ == "__main__":
    for name, traffic in QUIET.items():
        print(f"{name}: {len(outages(traffic(730)))} false gaps in two years")
    for per_day in (200, 1000, 5000):
        holidays = outages(arrivals(per_day, 730, lambda h: road(h) * np.where(h // 24 % 35 == 17, 0.1, 1)))
        print(f"{per_day} a day: {len(holidays)} false gaps on 21 holidays with a tenth of the traffic")
        for length_h in (1 / 6, 0.5, 1, 3, 6):
            print(
                "  {:.0f} min: rate {:+.1%}, trucks {:+.1%}".format(60 * length_h, *_bias(per_day, length_h))
            )
