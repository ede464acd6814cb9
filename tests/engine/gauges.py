"""A station of one gauge S with a detail D, and of neighbours if there are any, under simulated trucks."""

import numpy as np

from tests.stations import Bench, cut_anywhere

RATE_HZ = 40


def seconds(length_s):
    return np.arange(length_s * RATE_HZ) / RATE_HZ


def crossing(times_s, at_s, length_s, mpa):
    return mpa * np.clip(1 - (2 * (times_s - at_s) / length_s - 1) ** 2, 0, None) ** 2


def traffic(times_s, seed=0):
    """Noise, and a truck of 28 MPa every 40 s."""
    return crossing(times_s % 40, 17, 2.5, 28) + np.random.default_rng(seed).normal(-300, 0.1, len(times_s))


def station_of(stresses, channel="", station=""):
    others = (
        f'[[channel]]\nname = "{name}"\nrate_hz = {RATE_HZ}\nunit = "MPa"\n' for name in list(stresses)[1:]
    )
    channel, detail = f"gate_mpa = 2\n{channel}", "overstress_mpa = 120"
    return Bench(rate_hz=RATE_HZ, station=station, channel=channel, detail=detail, more="".join(others))


def fed(channel="", **stresses):
    """A station that has had these stresses, each in one frame."""
    station = station_of(stresses, channel)
    for name, stress in stresses.items():
        station.feed(0, stress, name)
    return station


def raised(station, subjects="SD"):
    """The codes that have been raised."""
    station.commit()
    return [one.code for one in station.events if one.action == "raised" and one.subject in subjects]


def load(station):
    """The sum of the cubes of the ranges of S."""
    return station.engine.with_held_data().sources.channels["S"].total().histogram.load


def assert_no_framing_matters(**stresses):
    """Short frames in any turn, with restarts, give what whole ones do."""
    rng, station = np.random.default_rng(0), station_of(stresses)
    for part in cut_anywhere(len(stresses["S"]), rng, 300):
        for name in rng.permutation(list(stresses)):
            station.feed(part.start / RATE_HZ, stresses[name][part], name)
        if rng.random() < 0.1:
            station.restart()
    events = "SELECT subject, time, kind, action, round(value, 6), code FROM events ORDER BY 1, seq"
    cut, whole = (
        (one.finish().rows(events), one.channel["samples"], one.channel["cycles"], round(load(one), 3))
        for one in (station, fed(**stresses))
    )
    assert cut == whole
