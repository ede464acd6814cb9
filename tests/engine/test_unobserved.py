"""What was not seen is not quiet, and a sound bridge is no worse than its evidence. All data is simulated."""

import math

import numpy as np
import pytest

from spanwatch.base.arrays import runs
from tests.roads import AGE_DAYS, Road, daily_damage, trucks
from tests.stations import Bench

pytestmark = pytest.mark.slow

EN_71, E = '"en1993-1-9:2005/71"', '"aashto-lrfd/E"'
SAMPLE = 'recording = "sample"\nmin_observed_days = 0\n'


def weekly(day):
    """Busy by day, and quiet at the weekend. Day 0 is a Sunday."""
    return 700 * (1 - 0.85 * np.cos(2 * np.pi * day)) * np.where(np.isin(day // 1 % 7, (0, 6)), 0.3, 1)


def seen_only(is_seen, days=22, **settings):
    stress, day = trucks(days, weekly), np.arange(days * 5760) / 5760
    station, kept = Road(**settings), is_seen(day // 1, day % 1 * 24)
    for first, last in runs(kept):
        if kept[first]:
            station.feed(15 * first, stress[first:last])
    return station.finish()


TRUE_PAST = AGE_DAYS * daily_damage(700 * 5.6 / 7)


def is_daytime(hour):
    return (hour >= 6) & (hour < 18)


def test_a_station_that_is_dark_on_most_working_days_gives_the_rate_of_the_days_that_it_saw():
    detail = seen_only(lambda day, hour: ~is_daytime(hour) | np.isin(day % 7, (0, 3, 6)), 29).detail
    assert detail["damage_to_date"] == pytest.approx(TRUE_PAST, rel=0.06)
    assert not detail["provisional"]


@pytest.mark.parametrize(
    ("is_seen", "hours", "least", "most"),
    [
        (
            lambda day, hour: ~is_daytime(hour) | np.isin(day % 7, (0, 6)),
            "06 to 18 h on Monday to Friday",
            0.8,
            1.25,
        ),
        (lambda day, hour: is_daytime(hour), "00 to 06 h on Monday to Friday, 18 to 24 h on Monday", 1, 2.2),
        (lambda day, hour: ~np.isin(day % 7, (0, 6)), "00 to 24 h on Saturday and Sunday", 1, 1.35),
    ],
)
def test_hours_that_were_never_seen_are_named_and_keep_beta_provisional(is_seen, hours, least, most):
    station = seen_only(is_seen)
    assert least < station.detail["damage_to_date"] / TRUE_PAST < most
    assert station.detail["provisional"]
    assert hours in station.detail["notes"][0]
    assert station.urgency != "ok"


def test_the_hours_are_named_in_the_stations_zone():
    station = seen_only(lambda _, hour: (hour < 3) | (hour >= 5), 9, station='timezone = "Asia/Tokyo"')
    assert "12 to 14 h on Monday to Friday" in station.detail["notes"][0]


def test_once_the_blind_hours_are_seen_beta_is_firm_and_right():
    detail = seen_only(lambda day, hour: ~is_daytime(hour) | (day >= 16), 30).detail
    assert not detail["provisional"]
    assert detail["damage_to_date"] == pytest.approx(TRUE_PAST, rel=0.06)


def test_the_season_widens_beta_and_both_intervals_until_it_is_declared_absent():
    stress = trucks(22, median_mpa=24)
    doubted, known = (Road(station=f"seasonal_swing = {swing}").drive(stress) for swing in (0.2, 0))
    wide, narrow = doubted.detail, known.detail
    assert (wide["season_sd"], narrow["season_sd"]) == (pytest.approx(0.14, abs=0.002), 0)
    assert wide["damage_to_date"] == narrow["damage_to_date"]
    assert math.log1p(wide["rate_cov"] ** 2) == pytest.approx(
        math.log1p(narrow["rate_cov"] ** 2) + 9 * wide["season_sd"] ** 2
    )
    assert wide["beta"] < 2.8 < narrow["beta"]
    assert "season_lowers_beta" in doubted.codes - known.codes
    for figure in ("damage_to_date", "years_to_target"):
        (lowest, highest), (low, high) = wide[f"{figure}_interval"], narrow[f"{figure}_interval"]
        assert lowest < low < high < highest
        assert lowest < wide[figure] < highest


def test_without_opened_there_is_no_beta_and_the_verdict_says_why():
    station = Road(opened="# not opened").drive(trucks(9, median_mpa=5))
    detail, (reason,) = station.detail, station.status["verdict"]["reasons"]
    assert [detail[key] for key in ("beta", "beta_annual", "damage_to_date", "years_to_target")] == [None] * 4
    assert (station.urgency, reason["code"]) == ("unknown", "age_unknown")
    assert "opened" in reason["text"]
    assert detail["damage"] > 0 < detail["life_years"]


def test_beta_counts_the_cycles_under_the_cut_off_once_the_limit_is_passed():
    stress = trucks(9, 1400, 24, 0.05)
    stress[1::1200] = 90
    cut = Road(curve=EN_71).drive(stress).detail
    uncut = Road(curve="{range_mpa = 71, slopes = [3, 5], knee_cycles = [5e6]}").drive(stress).detail
    assert cut["damage"] < 0.6 * cut["damage_without_cutoff"]
    assert cut["damage_to_date"] < 0.6 * uncut["damage_to_date"]
    assert cut["beta"] == pytest.approx(uncut["beta"])


def test_beta_allows_for_what_a_wide_gate_hides():
    def rated(gate_mpa):
        station = Road(edit=("gate_mpa = 1", f"gate_mpa = {gate_mpa}"))
        return station.drive(trucks(9, median_mpa=27, scatter=0.35))

    fine, wide, blind = rated(1), rated(31), rated(200)
    assert wide.detail["damage"] < 0.8 * fine.detail["damage"]
    assert wide.detail["beta"] == pytest.approx(fine.detail["beta"], abs=0.1)
    assert ("gate_hides_most" in blind.codes, blind.urgency) == (True, "unknown")


def light(median_mpa=8, **settings):
    """Two centuries of such traffic spend the weakest category's straight line."""
    settings = {"curve": '"aashto-lrfd/E\'"', "opened": "opened = 1726-03-01", **settings}
    more = settings.pop("more", "") + "\n[[era]]\nuntil = 2026-01-01\ncount_factor = 5"
    return Road(more=more, **settings).drive(trucks(30, 1400, median_mpa, 0.03))


def test_ranges_that_stay_well_under_the_limit_give_an_infinite_life():
    station = light()
    detail = station.detail
    assert detail["damage_to_date"] > 2
    assert detail["beta"] > 3.1
    assert (detail["infinite_life"], detail["passes_code_check"], detail["years_to_target"]) == (
        True,
        True,
        None,
    )
    assert station.urgency == "ok"


@pytest.mark.parametrize(
    "settings",
    [
        {"median_mpa": 16},
        {"more": '[[heavy_vehicles]]\nsource = "S"\nper_year = 4\nmedian = 20'},
        {"more": "[[era]]\nuntil = 1800-01-01\nload_factor = 2.5"},
        {"more": '[corrosion]\nenvironment = "rural"', "detail": "thickness_mm = 40"},
    ],
    ids=["near the limit", "permit loads", "a heavier era", "corrosion"],
)
def test_what_may_pass_the_limit_takes_the_infinite_life_away(settings):
    assert light(**settings).detail["beta"] < 2.3


def test_one_range_past_the_limit_takes_the_infinite_life_away_for_good():
    stress = trucks(20, 1400, 8, 0.03)
    stress[9 * 5760 + 2001] = 30
    station = Road(
        curve='"aashto-lrfd/E\'"',
        opened="opened = 1726-03-01",
        more="[[era]]\nuntil = 2026-01-01\ncount_factor = 5",
    )
    assert (station.drive(stress).detail["infinite_life"], station.urgency) == (False, "critical")
    assert station.alerts("beta")[0]["time"] == "2026-03-10T09:00:00.000Z"


@pytest.mark.parametrize(
    ("curve", "max_range_mpa", "passes"),
    [
        (E, 30, True),
        (E, 32, False),
        (EN_71, 38, True),
        (EN_71, 40, False),
        ('"en1993-1-9:2005/56"', 28, True),
    ],
)
def test_the_codes_check_of_infinite_life_agrees_with_the_worked_values(curve, max_range_mpa, passes):
    stress = np.tile([0, max_range_mpa], 4 * 5760)
    assert Road(curve=curve).drive(stress).detail["infinite_life"] is passes
    assert Road(curve=curve).drive(stress, 0, 3).detail["infinite_life"] is (None if passes else False)


def sampled(detail="", age_years=30, yearly=0.01):
    """A sample that does this design damage a year on AASHTO's category C."""
    repeats = yearly * 14.4e11 / 200**3 / 365.25
    station = f"{SAMPLE}repeats_per_day = {repeats}\nopened = {2026 - age_years}-03-01"
    bench = Bench(
        station=station,
        curve='"aashto-lrfd/C"',
        detail=f"overstress_mpa = 900\n{detail}",
        channel="screen = false",
    )
    return bench.feed(0, [0, 200, 0]).finish()


@pytest.mark.parametrize(
    ("cov", "stress_cov", "beta", "years"), [(0, 0.05, 3.426, 60.1), (0.2, 0.2064, 2.538, 36.8)]
)
def test_a_stress_concentration_agrees_with_the_worked_values(cov, stress_cov, beta, years):
    detail = sampled(f"uncertainty = {{concentration_cov = {cov}}}").detail
    assert detail["stress_cov"] == pytest.approx(stress_cov, rel=0.002)
    assert detail["beta"] == pytest.approx(beta, abs=0.01)
    assert 30 + detail["years_to_target"] == pytest.approx(years, abs=0.3)


@pytest.mark.parametrize(("factor", "cov"), [(1, 0), (0.8, 0.1), (1.49, 0.1), (1.5, 0.2)])
def test_a_stress_factor_brings_its_own_uncertainty(factor, cov):
    found = sampled(f"stress_factor = {factor}").detail["stress_cov"]
    assert 1 + found**2 == pytest.approx((1 + 0.05**2) * (1 + cov**2))


def test_an_annual_target_is_judged_beside_the_cumulative_one():
    plain = sampled(age_years=50, yearly=0.6015 / 50).detail
    assert (plain["beta"], plain["beta_annual"]) == pytest.approx((2.3, 3.105), abs=0.01)
    lenient, strict = (sampled(f"target_beta_annual = {target}") for target in (3.1, 4.2))
    assert (lenient.story("beta"), strict.story("beta")) == ([], [("raised", "critical")])
    assert strict.alerts("beta")[0]["text"].startswith("The annual β of D is 3.")
    assert (strict.detail["years_to_target"], strict.status["verdict"]["urgency"]) == (0, "critical")
    sooner = sampled("target_beta_annual = 3.3").detail["years_to_target"]
    assert sampled(age_years=30 + round(sooner)).detail["beta_annual"] == pytest.approx(3.3, abs=0.02)
    assert sooner < lenient.detail["years_to_target"]


def test_the_warning_comes_ahead_on_the_years_left():
    young = {"age_years": 2, "yearly": 0.17}
    station = sampled(**young)
    assert (station.detail["beta"] > 3.1, station.detail["years_to_target"] < 2) == (True, True)
    assert (station.story("beta"), station.status["verdict"]["urgency"]) == (
        [("raised", "warning")],
        "warning",
    )
    assert sampled("warning_years = 1", **young).story("beta") == []
