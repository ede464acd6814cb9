import math

import numpy as np
import pytest

from tests.methods.reliability.test_fatigue import DEFAULT, Scatter, closed_form
from tests.stations import START_NS, Bench

DAY_S = 86400
OPENED = "opened = 2006-03-01"  # 20 years before the data
NO_SEASON = "seasonal_swing = 0"
ONE_SLOPE = {"rate_hz": 1 / 1800, "curve": "{range_mpa = 71}"}
DAILY = 24 * (150 / 71) ** 3 / 2e6


def days(count, range_mpa=150):
    """One cycle an hour."""
    return np.tile([0, range_mpa], 24 * count)


def test_under_a_day_there_is_no_rate():
    detail = Bench(**ONE_SLOPE).feed(0, days(1)[:-1]).detail
    assert detail["damage"] > 0
    assert [detail[key] for key in ("damage_to_date", "beta", "years_to_target", "rate_cov")] == [None] * 4
    assert "repeats_per_day" in detail["notes"][0]


@pytest.mark.parametrize(("observed", "provisional"), [(1, True), (6, True), (7, False)])
def test_beta_is_provisional_for_a_week(observed, provisional):
    station = Bench(station="opened = 1900-01-01", **ONE_SLOPE).feed(0, days(observed)).finish()
    assert station.detail["beta"] < 2.3
    assert station.detail["provisional"] is provisional
    assert station.story("beta") == ([] if provisional else [("raised", "critical")])


@pytest.mark.parametrize(("growth", "years_before"), [(0, 20), (0.03, (1 - 1.03**-20) / math.log(1.03))])
def test_gaps_and_earlier_years_are_estimated(growth, years_before):
    station = Bench(station=f"{OPENED}\npast_growth = {growth}", **ONE_SLOPE)
    detail = station.feed(DAY_S, days(5)).feed(10 * DAY_S, days(5)).detail
    assert detail["damage_to_date"] == pytest.approx(DAILY * (365.25 * years_before + 15), rel=0.01)
    assert detail["measured_share"] == pytest.approx(detail["damage"] / detail["damage_to_date"])


@pytest.mark.parametrize("growth", [0, 0.04])
def test_beta_and_years_agree_with_the_closed_form(growth):
    station = Bench(station=f"opened = 2021-03-01\nfuture_growth = {growth}\n{NO_SEASON}", **ONE_SLOPE)
    detail = station.feed(0, days(2)).detail
    scatter = Scatter(0.3, 0.2, 0.05, detail["rate_cov"])
    assert detail["beta"] == pytest.approx(closed_form(detail["damage_to_date"], 3, scatter), abs=2e-3)
    years = detail["years_to_target"]
    equivalent = ((1 + growth) ** years - 1) / math.log1p(growth) if growth else years
    yearly = detail["damage_to_date"] / (5 + 1.75 / 365.25)
    assert yearly == pytest.approx(365.25 * DAILY, rel=0.02)
    at_the_end = detail["damage_to_date"] + yearly * equivalent
    assert closed_form(at_the_end, 3, scatter) == pytest.approx(2.3, abs=1e-3)


def test_the_season_enters_beta_as_the_manual_says():
    detail = Bench(station=OPENED, **ONE_SLOPE).feed(0, days(8, 100)).detail
    without = closed_form(detail["damage_to_date"], 3, DEFAULT)
    variance = (
        sum(math.log1p(cov**2) for cov in (0.3, 0.25)) + (0.2 * math.log(10)) ** 2 + 9 * math.log1p(0.05**2)
    )
    widening = math.sqrt(1 + (3 * detail["season_sd"]) ** 2 / variance)
    assert detail["beta"] == pytest.approx(without / widening, abs=0.005)


def test_rate_cov_holds_the_standard_error_of_daily_damage():
    """The working days scatter. The weekend is lighter, which is no error."""
    ranges_mpa = [40, *np.random.default_rng(0).uniform(100, 200, 5), 40]
    station = Bench(station=f"{OPENED}\n{NO_SEASON}", **ONE_SLOPE)
    for day, range_mpa in enumerate(ranges_mpa):
        station.feed(day * DAY_S, days(1, range_mpa))
    daily = np.array(ranges_mpa) ** 3
    squares = 5 * daily[1:6].var() * 7 / (7 - 2)  # two means are estimated from the seven days
    expected = math.hypot(0.25, math.sqrt(squares) / daily.sum())
    assert station.detail["rate_cov"] == pytest.approx(expected, rel=0.03)


@pytest.mark.slow
def test_the_forecast_follows_the_traffic_after_a_long_outage_also_after_a_restart():
    station = Bench(station=NO_SEASON, **ONE_SLOPE)
    station.feed(0, days(20, 50)).feed(500 * DAY_S, days(20, 150)).finish()
    detail = station.detail
    at_the_end = detail["damage_to_date"] + DAILY * 365.25 * detail["years_to_target"]
    scatter = Scatter(0.3, 0.2, 0.05, detail["rate_cov"])
    assert closed_form(at_the_end, 3, scatter) == pytest.approx(2.3, abs=0.01)
    station.restart()
    assert station.detail == detail


def test_quiet_time_is_observed_in_a_triggered_recording_but_an_outage_is_not():
    station = Bench(station='recording = "triggered"')
    for hour in [*range(0, 49, 6), *range(120, 169, 6)]:
        station.feed(3600 * hour, [0, 71, 0])
    channel, detail = station.finish().channel, station.detail
    assert (channel["gaps"], channel["cycles"]) == (1, 18)
    assert channel["observed_seconds"] == pytest.approx(4 * DAY_S + 0.6)
    assert detail["damage_to_date"] == pytest.approx(5e-7 * (18 + 3 * 5), rel=0.02)  # five on a working day
    station.restart(station='recording = "continuous"')
    assert (station.channel["gaps"], station.channel["observed_seconds"]) == (17, pytest.approx(5.4))


def test_a_sample_stands_for_that_many_each_day():
    station = Bench(station=f'{OPENED}\nrecording = "sample"\nrepeats_per_day = 40', curve="{range_mpa = 71}")
    detail = station.feed(0, [0, 71, 0]).detail
    assert detail["damage_to_date"] == pytest.approx(5e-7 * 40 * 365.25 * 20)
    assert detail["beta"] == pytest.approx(closed_form(detail["damage_to_date"], 3, DEFAULT), abs=1e-3)
    assert detail["provisional"]


def test_data_from_before_the_bridge_opened_gives_no_beta():
    detail = Bench(station="opened = 2030-01-01", **ONE_SLOPE).feed(0, days(2)).detail
    assert detail["beta"] is None
    assert "before the bridge opened" in detail["notes"][0]


def test_damage_under_the_cutoff_and_the_share_above_the_threshold_are_shown():
    detail = Bench().feed(0, [0, 20, 0]).detail
    assert detail["damage"] == 0 < detail["damage_without_cutoff"]
    assert (
        Bench(curve='"aashto-lrfd/C"').feed(0, [0, 70, *[0, 68] * 3, 0]).detail["share_above_threshold"]
        == 0.25
    )


def test_a_clock_that_counts_from_1970_does_not_make_an_old_bridge_young():
    assert (
        Bench(station="opened = 1960-01-01", **ONE_SLOPE).feed(-START_NS / 1e9, days(2)).detail["beta"]
        is None
    )


def test_another_channels_early_clock_ages_no_detail():
    station = Bench(more='[[channel]]\nname = "T"\nrate_hz = 1\nunit = "degC"', **ONE_SLOPE)
    assert station.feed(-START_NS / 1e9, [5], "T").feed(0, days(2)).detail["measured_share"] == 1


def test_years_without_data_are_mentioned():
    assert "clock" in Bench(**ONE_SLOPE).feed(-5e8, [0]).feed(0, [0]).feed(1800, days(2)).channel["notes"][0]
