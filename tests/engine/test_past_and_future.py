"""The past stays, whatever the traffic does later. All data is simulated."""

import gc
import math

import numpy as np
import pytest

from spanwatch import InputError
from spanwatch.base.times import DAY_NS
from spanwatch.config.text import parse_config
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from tests.roads import AGE_DAYS, Road, counted_damage, daily_damage, road_toml, step, trucks
from tests.stations import START_NS, Bench

pytestmark = pytest.mark.slow

EN_71 = '"en1993-1-9:2005/71"'
TRUE_PAST = AGE_DAYS * daily_damage()


def never_falls(damages):
    return len(damages) > 10 and (np.diff(damages) >= -1e-9 * damages[1:]).all()


@pytest.mark.parametrize("curve", ['"aashto-lrfd/D"', EN_71])
@pytest.mark.parametrize(
    "change",
    [
        {"per_day": step(9.4, 900, 70), "median_mpa": 36},
        {"median_mpa": step(14, 36, 27)},
        {"median_mpa": lambda day: np.interp(day, [8, 68], [36, 0.6 * 36])},
    ],
    ids=["ban", "weight limit", "fading gauge"],
)
def test_a_fall_leaves_the_damage_to_date_the_alert_and_the_years_left(curve, change):
    station = Road(curve=curve).drive(trucks(45, **change))
    assert never_falls(station.daily("damage_to_date"))
    assert np.ptp(station.daily("beta")) < 0.1
    assert station.story("beta") == [("raised", "critical")]
    assert station.alerts("traffic_change")[0]["code"] == "traffic_fell"


def test_a_ban_is_dated_and_sized_and_lengthens_the_life_only_once_it_is_acknowledged():
    stress = trucks(40, step(14, 900, 225), 22)
    station = Road().drive(stress, 0, 14)
    before = station.detail
    after, (alert,) = station.drive(stress, 14).detail, station.alerts("traffic_change")
    truth = AGE_DAYS * daily_damage(median_mpa=22) + counted_damage(stress)
    assert after["damage_to_date"] == pytest.approx(truth, rel=0.03)
    assert (alert["figures"]["since"], alert["value"]) == ("2026-03-15", pytest.approx(0.25, abs=0.03))
    assert after["traffic_change"] == {"since": "2026-03-15", "ratio": alert["value"]}
    assert after["years_to_target"] <= before["years_to_target"]
    assert (station.urgency, "fall_unconfirmed" in station.codes) == ("warning", True)

    station.give("acknowledge", START_NS + 40 * DAY_NS, kind="traffic_change", subject="S")
    station.restart()
    confirmed = station.detail
    assert confirmed["years_to_target"] == pytest.approx(4 * after["years_to_target"], rel=0.1)
    assert (confirmed["beta"], confirmed["damage_to_date"]) == (after["beta"], after["damage_to_date"])
    assert confirmed["beta_annual"] > after["beta_annual"] + 0.3
    assert (station.urgency, confirmed["traffic_change"], station.status["alerts"]) == ("ok", None, [])


def test_a_gauge_that_goes_on_fading_after_an_acknowledgement_is_raised_again():
    stress = trucks(75, median_mpa=lambda day: np.interp(day, [8, 68], [22, 0.55 * 22]))
    station = Road().drive(stress, 0, 45)
    station.give("acknowledge", START_NS + 45 * DAY_NS, kind="traffic_change", subject="S")
    assert not station.alerts("traffic_change")
    assert station.drive(stress, 45).alerts("traffic_change")


@pytest.mark.parametrize("day", [7, 13.5, 20])
def test_a_detour_shortens_the_years_left_and_leaves_the_past(day):
    stress = trucks(32, step(day, 300, 1200), 31)
    station = Road().drive(stress, 0, day)
    before, after = station.detail, station.drive(stress, day).detail
    assert after["damage_to_date"] == pytest.approx(TRUE_PAST / 3 + counted_damage(stress), rel=0.05)
    assert never_falls(station.daily("damage_to_date"))
    assert station.daily("damage_to_date").max() == pytest.approx(after["damage_to_date"])
    assert after["years_to_target"] == pytest.approx(before["years_to_target"] / 4, rel=0.15)
    (alert,) = station.alerts("traffic_change")
    assert (alert["code"], alert["value"]) == ("traffic_rose", pytest.approx(4, rel=0.15))
    assert ("raised", "critical") not in station.story("beta")


@pytest.mark.parametrize(("first", "days"), [(10, 3), (9.5, 4), (20, 4)])
def test_a_short_detour_is_counted_but_is_neither_the_past_nor_followed_by_a_fall(first, days):
    stress = trucks(60, median_mpa=lambda day: np.where((first <= day) & (day < first + days), 40, 22))
    station = Road().drive(stress)
    truth = AGE_DAYS * daily_damage(median_mpa=22) + counted_damage(stress)
    assert station.daily("damage_to_date").max() == pytest.approx(truth, rel=0.03)
    assert (station.events, station.urgency) == ([], "ok")


def test_bursts_that_recur_are_part_of_the_traffic():
    stress = trucks(72, median_mpa=lambda day: np.where(day % 17 > 14, 40, 22))
    assert Road().drive(stress).detail["damage_to_date"] > AGE_DAYS * counted_damage(stress) / 72 * 0.95


@pytest.mark.parametrize("day", [2, 3, 5])
def test_a_ban_within_the_first_week_does_not_stand_for_the_past(day):
    station = Road().drive(trucks(24, median_mpa=step(day, 35, 19)))
    assert station.detail["damage_to_date"] == pytest.approx(AGE_DAYS * daily_damage(median_mpa=35), rel=0.05)
    assert station.story("beta")[-1] == ("raised", "critical")


@pytest.mark.parametrize("per_day", [0, 30])
def test_a_road_that_was_closed_at_first_has_the_past_of_its_later_traffic(per_day):
    station = Road().drive(trucks(24, step(8, per_day, 900)))
    assert station.detail["damage_to_date"] == pytest.approx(TRUE_PAST, rel=0.05)
    assert "began_closed" in station.codes


def test_a_gauge_that_has_seen_no_traffic_vouches_for_nothing():
    station = Road().drive(trucks(9, 0))
    assert (station.urgency, "no_load_seen" in station.codes) == ("unknown", True)


def test_a_repair_that_is_recorded_late_has_borne_the_traffic_of_each_period_since():
    stress = trucks(40, median_mpa=step(14, 22, 40))
    station = Road().drive(stress)
    station.give("repair-detail", START_NS + 40 * DAY_NS, detail="D", at="2026-03-11T00:00Z")
    assert station.detail["damage_to_date"] == pytest.approx(counted_damage(stress[10 * 5760 :]), rel=0.03)


def test_a_holiday_week_is_no_change_and_a_longer_closure_clears_by_itself():
    def closed(days):
        return Road().drive(trucks(50, lambda day: np.where((day >= 14) & (day < 14 + days), 0, 900), 22))

    assert closed(7).story("traffic_change") == []
    reopened = closed(16)
    assert reopened.story("traffic_change") == [("raised", "warning"), ("cleared", "warning")]
    assert reopened.urgency == "ok"


def test_a_gap_takes_the_traffic_of_its_own_period_and_a_change_within_it_counts_against_the_bridge():
    stress, new = trucks(70, step(30, 300, 900)), "opened = 2026-03-01"
    gappy = Road(opened=new).drive(stress, 0, 20).drive(stress, 40, 60).drive(stress, 65)
    assert gappy.detail["damage_to_date"] == pytest.approx(daily_damage() * (20 / 3 + 50), rel=0.03)


def test_no_figure_or_event_depends_on_restarts():
    stress = trucks(50, step(16, 900, 300))
    whole, broken = Road(curve=EN_71).drive(stress), Road(curve=EN_71)
    for first, last in zip([0, 3.3, 7, 14.01, 29.5, 31], [3.3, 7, 14.01, 29.5, 31, 50], strict=True):
        broken.feed(round(first * 5760) * 15, stress[round(first * 5760) : round(last * 5760)]).restart()
    assert broken.finish().detail == whole.detail
    assert broken.events == whole.events
    assert (broken.daily("beta") == whole.daily("beta")).all()


def test_excluding_a_faulty_fortnight_takes_back_the_change_that_it_made():
    station = Road().drive(trucks(30, median_mpa=step(14, 22, 10)))
    station.give("exclude", channels=["S"], **{"from": "2026-03-15T00:00Z", "to": "2026-03-31T00:00Z"})
    assert station.story("traffic_change") == [("raised", "warning"), ("cleared", "warning")]


def test_an_era_multiplies_the_count_and_the_ranges_before_the_curve():
    stress = trucks(9)

    def past(curve, eras="", **settings):
        detail = Road(curve=curve, more=eras, **settings).drive(stress).detail
        return detail["damage_to_date"] - detail["damage"]

    era = "[[era]]\nuntil = {}\ncount_factor = {}\nload_factor = {}\n".format
    half, whole = era("2001-03-01", 0.6, 0.9), era("2026-03-01", 1, 0.8)
    assert past('"aashto-lrfd/D"', half) / past('"aashto-lrfd/D"') == pytest.approx((0.6 * 0.9**3 + 1) / 2)
    assert past(EN_71, whole) == pytest.approx(past(EN_71, detail="stress_factor = 0.8"))
    assert past(EN_71, whole) < 0.7 * 0.8**3 * past(EN_71)
    grown = (1 - 1.03**-25) / math.log(1.03) / 50
    both = past(EN_71, era("1986-03-01", 0, 1) + era("2001-03-01", 2, 1), station="past_growth = 0.03")
    assert both / past(EN_71) == pytest.approx(2 * 15 / 50 + grown, rel=1e-3)


@pytest.mark.parametrize(
    ("date", "past_share", "counted_share"),
    [("2001-03-01", (1 + 0.125) / 2, 0.125), ("2026-03-06", 1, (1 + 0.125) / 2), ("2030-01-01", 1, 1)],
)
def test_a_strengthening_holds_from_its_date_on(date, past_share, counted_share):
    stress, exact = trucks(10, median_mpa=24), "uncertainty = {concentration_cov = 0}\n"
    plain = Road().drive(stress).detail
    changed = Road(detail=f"{exact}changes = [{{date = {date}, stress_factor = 0.5}}]").drive(stress).detail
    assert changed["damage"] == pytest.approx(counted_share * plain["damage"], rel=0.02)
    assert changed["damage_to_date"] == pytest.approx(past_share * plain["damage_to_date"], rel=1e-3)
    assert changed["years_to_target"] > 4 * plain["years_to_target"]


def test_overstress_is_judged_with_the_factor_of_its_time():
    change = "changes = [{date = 2026-03-02, stress_factor = 0.5}]"
    station, stress = Road(detail=change, edit=("= 900", "= 100")), np.zeros(2 * 5760)
    stress[[3000, 8000, 10000]] = 150, 150, 250
    peaks = [event.value for event in station.drive(stress).events if event.action == "raised"]
    assert peaks == [150, 125]


def test_corrosion_acts_from_when_it_began():
    corrosion = '[corrosion]\nenvironment = "rural"'  # the coating lasts 30 years
    settings = {"curve": EN_71, "opened": "opened = 1996-03-12"}
    stress = trucks(14, 1400, 28, 0.13)
    station = Road(detail="thickness_mm = 22", more=corrosion, **settings).drive(stress)
    sound = Road(**settings).drive(stress).detail
    assert station.detail["corrosion"]["loss_mm"] > 0
    assert station.detail["beta"] == pytest.approx(sound["beta"], abs=0.01)
    assert np.abs(np.diff(station.daily("beta"))).max() < 0.02
    assert 3 < station.detail["years_to_target"] < 0.6 * sound["years_to_target"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"more": "[[era]]\nuntil = 1960-01-01"}, "[[era]] until 1960-01-01: give a date after the bridge's"),
        ({"more": "[[era]]\nuntil = 2000-01-01\n[[era]]\nuntil = 1990-01-01"}, "List the eras oldest first"),
        ({"more": "[[era]]\nuntil = 2000-01-01", "opened": "# not opened"}, "Add opened to [station]"),
        ({"more": "[[era]]\nuntil = 2000-01-01\nload_factor = 0"}, "load_factor"),
        ({"detail": "changes = [{date = 1900-01-01, stress_factor = 2}]"}, "'D', changes of 1900-01-01"),
        ({"detail": f"changes = [{'{date = 2000-01-01, stress_factor = 2},' * 2}]"}, "two have one date"),
    ],
)
def test_a_mistake_in_the_history_gets_its_place_and_cure(settings, message):
    with pytest.raises(InputError) as error:
        parse_config(road_toml(**settings), "my.toml")
    assert message in str(error.value)


def test_a_fall_at_a_gauge_that_only_a_limit_state_uses_is_raised_and_holds_its_alert():
    limit_state = (
        '[[limit_state]]\nname = "yield"\ng = "60 - live"\ntarget_beta = 3\n'
        'variables = [{name = "live", peak_of = "S"}]'
    )
    station = Bench(lambda: road_toml().partition("[[detail]]")[0] + limit_state)
    station.feed(0, trucks(22, median_mpa=step(9, 31, 15))).finish()
    assert station.alerts("traffic_change")[0]["code"] == "traffic_fell"
    assert not station.engine.alerts.may_ease(("beta", "yield"))
    station.give("acknowledge", START_NS + 22 * DAY_NS, kind="traffic_change", subject="S")
    assert (station.alerts("traffic_change"), station.engine.alerts.may_ease(("beta", "yield"))) == ([], True)


def test_an_assessment_is_freed_as_soon_as_it_has_been_used():
    station = Road().drive(trucks(3))
    gc.collect()
    gc.disable()
    try:
        assert station.detail["beta"]
        before = sum(type(one) is Assessment for one in gc.get_objects())
        assert station.drive(trucks(6), 3).detail["beta"]
        assert sum(type(one) is Assessment for one in gc.get_objects()) == before
    finally:
        gc.enable()
