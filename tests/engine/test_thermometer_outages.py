"""A compensated gauge whose thermometer is missing for a while. The signals are simulated."""

import numpy as np
import pytest

from tests.stations import Bench, cut_anywhere, oracle

HOURS, RATE_HZ, EVERY_S = 16, 2, 10
SECONDS = np.arange(HOURS * 3600 * RATE_HZ) / RATE_HZ
DEGC = 15 - 15 * np.cos(2 * np.pi * (SECONDS - 7200) / 86400)
TRUCKS = 25 * np.sin(np.pi * np.clip(SECONDS % 97 - 40, 0, 6) / 6) ** 2
LOADS = TRUCKS + np.random.default_rng(0).normal(0, 0.05, len(SECONDS))
READ_S = SECONDS[:: RATE_HZ * EVERY_S]

OUTAGES = {
    "twelve hours": (READ_S >= 2 * 3600) & (READ_S < 14 * 3600),
    "from the start": READ_S < 12 * 3600,
    "to the end": READ_S >= 2 * 3600,
    "ten minutes of each twenty": READ_S % 1200 >= 600,
    "two minutes of each three": READ_S % 180 >= 60,
}


def counted(is_out, loads=LOADS, *, as_nulls=False, per_degc=2.4, degc=DEGC, cuts=None):
    """A station that has had these loads and a day's warming, in frames of ten minutes or between `cuts`."""
    station = Bench(
        rate_hz=RATE_HZ,
        channel=f'gate_mpa = 2\ntemperature_channel = "T"\ntemperature_mpa_per_degc = {per_degc}',
        detail="overstress_mpa = 60",
        more=f'[[channel]]\nname = "T"\nrate_hz = {1 / EVERY_S}\nunit = "degC"',
    )
    step, stress = RATE_HZ * EVERY_S, loads + per_degc * DEGC
    readings = np.where(is_out, np.nan, degc[::step])
    for cut in cuts or [slice(start, start + 60) for start in range(0, len(readings), 60)]:
        if as_nulls or not is_out[cut].all():
            station.feed(READ_S[cut.start], readings[cut], "T")
        station.feed(READ_S[cut.start], stress[cut.start * step : cut.stop * step])
        if cuts:
            station.restart()
    return station.finish()


def cubes(station):
    return station.engine.sources.channels["S"].total().histogram.load


def assert_counts_only(station, loads, slack_mpa=2.0):
    ranges, counts = oracle(loads, 2)
    assert station.channel["cycles"] == pytest.approx(counts.sum(), abs=1)
    assert station.channel["max_range_mpa"] == pytest.approx(ranges.max(), abs=slack_mpa)
    assert cubes(station) == pytest.approx(counts @ ranges**3, rel=0.01)


@pytest.mark.parametrize(("as_nulls", "per_degc"), [(False, 2.4), (True, -2.4)])
@pytest.mark.parametrize("outage", OUTAGES)
def test_an_outage_makes_no_cycle_and_no_overstress(outage, as_nulls, per_degc):
    station = counted(OUTAGES[outage], as_nulls=as_nulls, per_degc=per_degc)
    assert_counts_only(station, LOADS)
    assert station.story("overstress") == []


def test_a_thermometer_that_comes_back_with_another_zero_makes_no_cycle():
    station = counted(OUTAGES["twelve hours"], degc=DEGC + 8 * (SECONDS > 8 * 3600))
    assert_counts_only(station, LOADS)


@pytest.mark.parametrize("at_s", [2 * 3600 + 15, 8 * 3600, 14 * 3600])
def test_an_overload_counts_in_full_as_the_outage_begins_lasts_and_ends(at_s):
    loads = LOADS + 80 * np.cos(np.pi * np.clip(SECONDS - at_s, -4, 4) / 8) ** 2
    station = counted(OUTAGES["twelve hours"], loads)
    assert_counts_only(station, loads)
    assert [action for action, _ in station.story("overstress")] == ["raised", "cleared"]


@pytest.mark.parametrize("rise_s", [480, 1800])
def test_a_jam_in_the_outage_is_not_taken_for_drift(rise_s):
    jam = np.interp(SECONDS - 3 * 3600, [0, rise_s, rise_s + 600, rise_s + 900], [0, 170, 170, 0])
    station = counted(OUTAGES["twelve hours"], LOADS + jam)
    assert station.channel["max_range_mpa"] == pytest.approx(np.ptp(LOADS + jam), rel=0.03)


def test_drift_is_followed_under_traffic_that_never_rests():
    loads = 12.5 * np.sin(2 * np.pi * SECONDS / 600)
    assert counted(OUTAGES["twelve hours"], loads).channel["max_range_mpa"] < 35


@pytest.mark.parametrize("outage", ["twelve hours", "from the start", "two minutes of each three"])
def test_neither_framing_nor_restarts_matter(outage):
    cuts = cut_anywhere(len(READ_S), np.random.default_rng(1), 25)
    whole, cut = (counted(OUTAGES[outage], cuts=one, as_nulls=True) for one in (None, cuts))
    for figure in ("cycles", "max_range_mpa"):
        assert cut.channel[figure] == pytest.approx(whole.channel[figure], rel=1e-9)
    assert cubes(cut) == pytest.approx(cubes(whole), rel=1e-9)
