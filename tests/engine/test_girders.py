"""Steel in concrete, and the configuration of a bridge without gauges."""

import pytest

from spanwatch import InputError, sn_curve
from spanwatch.config.text import parse_config
from tests.brokers import ROOT
from tests.stations import Bench, truck, weighing_toml

EXAMPLE = (ROOT / "config/weighed-bridge.toml").read_text()


def girder(*changes):
    """One axle of 100 kN in lane 1 bends it by 700 kN·m, and 5,500 kN·m are dead."""
    text = EXAMPLE.replace("girder = 3", "impact = 1").replace("[1420, 2700, 880]", "[1500, 3000, 1000]")
    text = text.replace("[wim]", 'recording = "sample"\nrepeats_per_day = 100\n[wim]\nrules = "none"')
    for old, new in changes:
        text = text.replace(old, new)
    return Bench(lambda: text)


def axle(at_s, moment_knm):
    return truck(at_s, [moment_knm / 7], [])


def stated(inertia):
    return 'steel = "bars"', f'steel = "bars"\ninertia = "{inertia}"'


@pytest.mark.slow
def test_the_default_is_the_stress_at_a_crack_which_is_small_until_decompression():
    """concreteproperties gives the bars 8.375 and 207.0 MPa more than at rest. Their bond adds 67 %."""
    station = girder().weigh(axle(0, 500)).finish()
    light = station.status["details"]["bars"]
    heavy = station.weigh(axle(7200, 3500)).finish().status["details"]["bars"]
    ranges_mpa = [light["max_range_mpa"], heavy["max_range_mpa"]]
    assert ranges_mpa == pytest.approx([1.672 * 8.375, 1.672 * 207.0], rel=0.002)
    assert [name for name, one in heavy["alternatives"].items() if one["used"]] == ["at_crack"]
    curve = sn_curve("fib-mc2010/straight-bars")
    assert heavy["damage"] == pytest.approx(curve.damage(ranges_mpa, [1, 1]), rel=0.01)
    kind, harsh = (
        girder(stated(inertia)).weigh(axle(0, 500), axle(7200, 3500)).finish().status["details"]["bars"]
        for inertia in ("effective", "cracked")
    )
    assert kind["beta"] - 1 > heavy["beta"] > harsh["beta"] + 1


def test_overstress_is_what_the_peak_adds_at_a_crack_whatever_came_before():
    limited = 'steel = "bars"', 'steel = "bars"\noverstress_mpa = 300'
    station = girder(limited).weigh(axle(0, 6000), axle(86400, 2000), axle(2 * 86400, 3500)).finish()
    events = [e for e in station.events if (e.kind, e.subject, e.action) == ("overstress", "bars", "raised")]
    assert len(events) == 2
    assert events[-1].value == pytest.approx(1.672 * 207.0, rel=0.002)


def test_with_the_effective_inertia_a_new_heaviest_truck_changes_the_damage_of_all_before_it():
    station = girder(stated("effective")).weigh(*(axle(60 * i, 2000) for i in range(10))).finish()
    before = station.status["details"]["bars"]
    station.weigh(axle(7200, 4000)).restart()
    bars, curve = station.status["details"]["bars"], sn_curve("fib-mc2010/straight-bars")
    assert bars["damage"] == pytest.approx(curve.damage([129.07, 2 * 129.07], [10, 1]), rel=0.01)
    assert before["max_range_mpa"] < 0.7 * 129.07
    assert before["beta"] > bars["beta"] + 1
    ranges_mpa = {name: (one["used"], one["max_range_mpa"]) for name, one in bars["alternatives"].items()}
    assert ranges_mpa.pop("at_crack")[1] > 1.5 * bars["max_range_mpa"]
    assert ranges_mpa == {
        "effective": (True, pytest.approx(2 * 129.07, rel=1e-3)),
        "cracked": (False, pytest.approx(2 * 314.36, rel=1e-3)),
    }


def test_the_user_may_choose_the_cracked_inertia_and_gets_its_alerts():
    choice = 'steel = "bars"', 'steel = "bars"\ninertia = "cracked"\noverstress_mpa = 300'
    station = girder(choice, ("[wim]", "min_observed_days = 0\n[wim]")).weigh(axle(0, 2000)).finish()
    assert station.status["details"]["bars"]["max_range_mpa"] == pytest.approx(314.36, rel=1e-3)
    alerts = {(alert["kind"], alert["subject"], alert["severity"]) for alert in station.status["alerts"]}
    assert alerts >= {("overstress", "bars", "critical"), ("beta", "bars", "critical")}


def test_stirrups_are_also_shown_with_the_design_strength_and_thick_bars_have_a_lower_curve():
    thin, thick = (
        girder(("diameter_mm = 16", f"diameter_mm = {mm}")).weigh(axle(0, 3000)).status["details"]
        for mm in (16, 40)
    )
    fck, fcd = thin["stirrups"]["alternatives"].values()
    assert (
        fcd["life_years"]
        < fck["life_years"]
        == thin["stirrups"]["life_years"]
        == thick["stirrups"]["life_years"]
    )
    curve = sn_curve("fib-mc2010/straight-bars")
    assert thick["bars"]["damage"] == pytest.approx(curve.damage(thick["bars"]["max_range_mpa"] * 210 / 160))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[station]\nid = "a"', "add a [[channel]], an [[effect]]"),
        (weighing_toml(wim="limits.max_gros_kn = 1"), "Did you mean 'max_gross_kn'?"),
        (weighing_toml(wim="limits.max_gross_kn = true"), "or false to turn its rule off"),
        (weighing_toml(effect="spans_m = 30"), "such as [30]"),
        (weighing_toml(effect="spans_m = [30, 30]"), "a continuous beam needs it"),
        (weighing_toml(effect="spans_m = [30]\nat_m = 31"), "the beam ends at 30 m"),
        (weighing_toml(effect="spans_m = [30]\nat_m = 0"), "zero everywhere"),
        (weighing_toml(effect="spans_m = [30]\nshares = [1, 1]"), "one for each [[lane]]"),
        (weighing_toml(effect="spans_m = [30]\ngirder = 1"), "it needs [deck]"),
        (weighing_toml(effect='spans_m = [30]\nkind = "shear"'), "give area_m2 alone"),
        (weighing_toml(effect="influence = [[0, 0], [5, 1], [9, 0]]"), "needs its kind, and impact"),
        (weighing_toml().replace('"M"', '"wim"'), "the name of the scale"),
        (weighing_toml(detail='channel = "S"'), "give one of channel, effect and section"),
        (EXAMPLE.replace("depth_m = 1.89", "depth_m = 0.06"), "Measure from the compressed face"),
        (EXAMPLE.replace('shear = "near-support"', 'shear = "midspan"'), "no shear effect is named"),
        (EXAMPLE.replace("area_cm2 = 40,", "area_cm = 40,"), "tendons, area_cm: unknown key. Did you mean"),
        (
            EXAMPLE.replace('steel = "bars"', 'steel = "bars"\ncurve = "aashto-lrfd/B"'),
            "needs a median curve",
        ),
        (EXAMPLE.replace("offset_m = 1.8", "offset_m = 4.5"), "off the roadway of 8.4 m"),
        (EXAMPLE.replace("[-3.4, 0, 3.4]", "[1.2, 4.6, 8]"), "from the middle of the roadway"),
        (EXAMPLE.replace("girder = 3", "girder = 4"), "[deck] has only 3"),
    ],
)
def test_a_mistake_gets_one_line_with_its_place_and_cure(text, message):
    with pytest.raises(InputError) as error:
        parse_config(text, "my.toml")
    (line,) = str(error.value).splitlines()
    assert message in line


def test_the_damage_to_date_is_in_proportion_to_the_daily_traffic():
    damages = [
        girder(("repeats_per_day = 100", f"repeats_per_day = {adtt}")).weigh(axle(0, 3000)).status["details"]
        for adtt in (2500, 7500)
    ]
    for name, fewer in damages[0].items():
        assert damages[1][name]["damage_to_date"] == pytest.approx(3 * fewer["damage_to_date"])
