"""The past belongs to the detail, whichever source has counted it. All data is simulated."""

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS
from tests.report.stations import report
from tests.roads import Road, counted_damage, road_toml, step, trucks
from tests.stations import START_NS, Bench, truck, weighing_toml

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("knows_its_sources", [True, False])
def test_a_renamed_channel_keeps_the_past_and_the_critical_alert(knows_its_sources):
    stress = trucks(30, step(8.4, 900, 100), 36)
    whole, station = Road().drive(stress), Road().drive(stress, 0, 8.4)
    before = station.detail
    if not knows_its_sources:  # as in a database of the first release
        station.db.execute("DELETE FROM monitors")
    station.restart(name="S1")
    assert station.detail["beta"] == pytest.approx(before["beta"])
    after = station.drive(stress, 8.4, name="S1").detail
    assert after["damage_to_date"] == pytest.approx(whole.detail["damage_to_date"], rel=1e-3)
    assert after["damage"] == pytest.approx(whole.detail["damage"], rel=1e-3)
    assert station.story("beta") == [("raised", "critical")]
    assert station.codes >= {"former_sources", "fall_unconfirmed"}
    assert "unconfigured_source" not in station.codes


def test_a_detail_that_moves_to_a_later_gauge_takes_its_past_along_on_that_gauges_scale():
    other = f'[[channel]]\nname = "T"\nrate_hz = {4 / 60}\nunit = "MPa"\nscreen = false\nneighbours = []'
    stress = trucks(30, step(10, 900, 100))
    station = Road(more=other).drive(stress).drive(1.2 * stress, 20, name="T")
    before = station.detail
    station.restart(more=other, edit=('channel = "S"', 'channel = "T"'))
    assert station.detail["damage_to_date"] == pytest.approx(1.2**3 * before["damage_to_date"], rel=0.005)
    assert station.detail["damage"] == pytest.approx(1.2**3 * before["damage"], rel=0.005)


def test_a_repair_survives_the_renaming_of_the_channel():
    stress = trucks(20)
    station = Road().drive(stress, 0, 9)
    station.give("repair-detail", START_NS + 9 * DAY_NS, detail="D")
    station.drive(stress, 9, 14).restart(name="S1")
    detail = station.drive(stress, 14, name="S1").detail
    assert detail["damage_to_date"] == pytest.approx(counted_damage(stress[9 * 5760 :]), rel=0.002)


def test_the_alert_of_a_removed_detail_clears_although_a_channel_has_its_name():
    station = Road(edit=('"D"', '"S"'))
    station.drive(trucks(8, median_mpa=36)).restart(edit=('"D"', '"weld"'))
    assert station.story("beta") == [("raised", "critical"), ("cleared", "critical")]


def test_a_repaired_detail_that_moves_to_a_gauge_which_ran_all_along_keeps_what_it_has_borne_since():
    other = f'[[channel]]\nname = "T"\nrate_hz = {4 / 60}\nunit = "MPa"\nscreen = false\nneighbours = []'
    stress, station = trucks(12), Road(more=other)
    station.drive(stress, 0, 5).drive(stress, 0, 5, "T").give(
        "repair-detail", START_NS + 5 * DAY_NS, detail="D"
    )
    station.drive(stress, 5, name="T").restart(more=other, edit=('channel = "S"', 'channel = "T"'))
    # That gauge's residue was not closed at the repair, so it may hold the largest range of the time before.
    assert 1 <= station.detail["damage"] / counted_damage(stress[5 * 5760 :]) < 1.01
    assert station.detail["measured_share"] == 1


@pytest.mark.parametrize(
    ("factor", "past_share"),
    [
        ("stress_factor = 0.5", 1),
        ("changes = [{date = 2026-03-10, stress_factor = 0.5}]", 1),
        ("stress_factor = 2", 8),
    ],
)
def test_a_factor_that_changes_with_the_gauge_never_lowers_the_past(factor, past_share):
    stress = trucks(12)
    station = Road().drive(stress, 0, 9)
    before = station.detail["damage_to_date"]
    station.restart(name="T", detail=factor)
    after = station.drive(2 * stress, 9, name="T").detail["damage_to_date"]
    assert after == pytest.approx(past_share * before, rel=0.01)


def test_a_factor_that_is_corrected_after_a_renaming_reaches_the_former_gauge():
    station = Road(detail="stress_factor = 2").drive(trucks(9))
    before = station.detail["damage"]
    station.restart(name="T", detail="stress_factor = 2")
    station.restart(name="T")
    assert station.detail["damage"] == pytest.approx(before / 8)


@pytest.mark.parametrize("names", ["STS", "STSU", "STST"])
def test_each_spell_of_a_spare_gauge_stays_in_the_past(names):
    new, days = "opened = 2026-03-01", 3 * len(names)
    stress = trucks(days, median_mpa=lambda day: np.where(day // 3 == 1, 60, 25))
    station = Road(opened=new)
    for number, name in enumerate(names):
        station.restart(name=name, opened=new)
        if number:
            assert station.detail["damage"] == pytest.approx(
                counted_damage(stress[: 3 * number * 5760]), rel=0.005
            )
        station.drive(stress, 3 * number, 3 * number + 3, name)
    assert station.detail["damage_to_date"] == pytest.approx(counted_damage(stress), rel=0.005)
    if names[-1] == "S":
        then = report(station, as_of=4).status.details["D"]
        assert then.damage == pytest.approx(counted_damage(stress[: 5 * 5760]), rel=0.02)


def test_a_detail_keeps_its_past_from_a_gauge_to_an_effect_and_back():
    opened, stress = "opened = 1976-03-01", trucks(14, median_mpa=36)
    station = Bench(lambda weighs=False, name="S": weighing_toml(opened) if weighs else road_toml(name=name))
    before = station.feed(0, stress[: 9 * 5760]).finish().detail
    station.restart(weighs=True)
    weighed = station.weigh(*(truck(9 * 86400 + 600 * number) for number in range(288))).finish().detail
    assert weighed["max_range_mpa"] == pytest.approx(before["max_range_mpa"])
    assert station.story("beta") == [("raised", "critical")]
    cycles = station.effect["cycles"]
    station.restart(name="T")
    station.feed(11 * 86400, stress[11 * 5760 :], "T").finish()
    assert station.detail["damage_to_date"] == pytest.approx(before["damage_to_date"], rel=0.01)
    assert (cycles > 200, station.detail["notes"][-1]) == (True, "Its past includes the cycles of S, M.")


@pytest.mark.parametrize("asks_first", [False, True])
def test_a_detail_that_is_renamed_with_its_gauge_is_in_doubt_until_its_former_name_is_given(asks_first):
    stress, renamed = trucks(20, step(9, 900, 300), 22), {"name": "T", "edit": ('name = "D"', 'name = "E"')}
    station = Road().drive(stress, 0, 9)
    before = station.detail["damage_to_date"]
    if asks_first:
        station.restart(**renamed)
        station.drive(stress, 9, 17, "T")
        assert (station.urgency, "maybe_renamed" in station.codes) == ("unknown", True)
        station.restart(**renamed, detail="former_names = []")
        assert station.urgency == "ok"
    station.restart(**renamed, detail='former_names = ["D"]')
    station.drive(stress, 17, name="T").restart(**renamed)
    assert station.status["details"]["E"]["damage_to_date"] == pytest.approx(before, rel=0.01)
    assert "maybe_renamed" not in station.codes
