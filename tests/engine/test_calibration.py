"""Virtual gauges beside real ones, on a simulated bridge."""

import copy
from dataclasses import replace

import numpy as np
import pytest

from spanwatch import InputError
from spanwatch.base.times import DAY_NS
from spanwatch.config.text import parse_config
from spanwatch.engine.sources.source import Calibrated
from spanwatch.methods.signal.cusum import RATIO_SLACK, RatioCusum
from tests.girders import Site, deliver, girder_toml, trucks_until_the_alert
from tests.stations import Bench, ask_here, status_of, truck

pytestmark = pytest.mark.slow

SITE = Site(distance_m=60, clock_offset_s=7)
LANE = "distance_m = 60"


def lived(site, hours, **settings):
    station = Bench(girder_toml, **{"lane": LANE} | settings)
    site.replay(station.engine, range(hours), list(station.engine.sources.channels))
    return station


@pytest.fixture(scope="module")
def commissioned():
    engine = lived(SITE, 30).engine
    return lambda: copy.deepcopy(engine)


def alerts(engine):
    return {a["subject"]: a["text"] for a in status_of(engine)["alerts"] if a["kind"] == "calibration"}


def test_without_a_gauge_the_factor_is_the_impact():
    usual, fixed = (
        Bench(girder_toml, gauges=0, effect=text).weigh(truck(0)).status for text in ("", "impact = 1")
    )
    assert usual["effects"]["G1"]["max_range"] == pytest.approx(1.15 * fixed["effects"]["G1"]["max_range"])
    assert (usual["effects"]["G1"]["calibrated"], usual["details"]["V1"]["stress_cov"]) == (False, 0.10)


def test_a_virtual_gauge_raises_overstress_and_beta_alerts():
    sample = 'recording = "sample"\nrepeats_per_day = 1e5\nmin_observed_days = 0\nopened = 1950-01-01'
    station = (
        Bench(girder_toml, station=sample, gauges=0, detail="overstress_mpa = 15").weigh(truck(0)).finish()
    )
    (overstress,) = station.alerts("overstress")
    assert overstress["value"] == pytest.approx(station.status["details"]["V1"]["max_range_mpa"])
    assert "V1" in [alert["subject"] for alert in station.alerts("beta")]


def test_the_factor_takes_the_place_of_the_impact_and_narrows_beta(commissioned):
    document = status_of(commissioned())
    effects, details = document["effects"], document["details"]
    assert [effects[name]["factor"] for name in ("G1", "G2", "G3")] == pytest.approx([1.25] * 3, rel=0.02)
    assert effects["G1"]["calibration"]["scatter"] == pytest.approx(0.12, abs=0.02)
    assert details["V1"]["damage"] == pytest.approx(details["D1"]["damage"], rel=0.08)
    assert (
        0.05 == details["D1"]["stress_cov"] < details["V1"]["stress_cov"] < details["V3"]["stress_cov"] < 0.10
    )
    assert (details["D1"]["virtual_share"], document["alerts"]) == (0, [])


def test_more_scatter_and_girders_that_disagree_widen_beta():
    sites = replace(SITE, error=0.2), replace(SITE, error=2), replace(SITE, stress=(1.0, 1.5))
    exact, noisy, uneven = (lived(site, 3).status["details"] for site in sites)
    assert exact["V1"]["stress_cov"] < 0.052 < 0.08 < noisy["V1"]["stress_cov"]
    assert uneven["V3"]["stress_cov"] > 0.25


@pytest.mark.parametrize(("offset_s", "wim"), [(0, ""), (-26.5, ""), (3615, "clock_offset_s = 3600")])
@pytest.mark.parametrize("distance_m", [-200, 0, 200])
def test_the_clock_offset_is_learnt(offset_s, wim, distance_m):
    site = Site(distance_m=distance_m, clock_offset_s=offset_s)
    effects = lived(site, 2, wim=wim, lane=f"distance_m = {distance_m}").status["effects"]
    assert effects["G2"]["calibration"]["lanes"]["/1"]["offset_s"] == pytest.approx(offset_s, abs=0.5)
    assert effects["G2"]["factor"] == pytest.approx(1.25, rel=0.04)


def test_a_drifting_clock_is_followed_past_the_reach_of_the_search():
    station = Bench(girder_toml)
    for hour in range(12):
        Site(clock_offset_s=5 * hour).replay(station.engine, [hour])
    calibration = station.status["effects"]["G1"]["calibration"]
    assert calibration["lanes"]["/1"]["offset_s"] == pytest.approx(55, abs=0.5)
    assert (calibration["ratio"], alerts(station.engine)) == (pytest.approx(1.25, rel=0.03), {})


@pytest.mark.parametrize("trucks_per_day", [3655, 15000])
def test_trucks_that_are_not_in_the_signal_calibrate_nothing_and_are_reported(trucks_per_day):
    station = lived(Site(clock_offset_s=90, trucks_per_day=trucks_per_day), 3)
    assert "are not found in the signal of S1" in alerts(station.engine)["G1"]
    assert station.status["effects"]["G1"]["factor"] == 1.15


def test_an_incredible_factor_is_reported_and_not_used():
    station = lived(replace(SITE, stress=(3.0, 1.25)), 2)
    assert "S1 measures 3." in alerts(station.engine)["G1"]
    assert station.status["effects"]["G1"]["factor"] == station.status["effects"]["G2"]["factor"] < 1.3


def factors(station):
    return [station.status["effects"][name]["factor"] for name in ("G1", "G1 for S1", "G3")]


def reasons(station):
    return {reason["code"] for reason in station.status["verdict"]["reasons"]}


@pytest.mark.parametrize("stress", [0.5, 0.62, 0.87])
def test_a_weak_gauge_is_a_sensor_fault_and_lifts_no_beta(stress):
    sample = 'recording = "sample"\nrepeats_per_day = 12\nopened = 1950-01-01'
    weak, alone = (lived(replace(SITE, stress=(stress,)), 2, station=sample, gauges=n) for n in (1, 0))
    assert [(one["kind"], one["subject"]) for one in weak.status["alerts"]] == [
        ("calibration", "G1"),
        ("sensor_fault", "S1"),
    ]
    assert factors(weak) == [1.15] * 3
    assert weak.status["details"]["V3"]["beta"] <= alone.status["details"]["V3"]["beta"] + 0.01


@pytest.mark.parametrize(
    ("stress", "expected"),
    [((1.0,), 1.15), ((1.0, 1.0), 1.0), ((0.6, 1.0), 1.15), ((1.0, 2.0), 2.0)],
    ids=str,
)
def test_it_takes_two_gauges_that_agree_to_lower_another_girder(stress, expected):
    station = lived(replace(SITE, stress=stress), 2, gauges=len(stress))
    assert factors(station)[2] == pytest.approx(expected, rel=0.03)


def test_a_load_test_confirms_a_low_factor_for_its_own_girder():
    station = lived(replace(SITE, stress=(0.62,)), 2, gauges=1).finish()
    tested = girder_toml(lane=LANE, gauges=1).replace(
        'channel = "S1"', 'tested_factor = 0.6\nchannel = "S1"', 1
    )
    station._text_of = lambda **_: tested
    station.restart(is_tested=True)
    assert factors(station) == pytest.approx([0.62, 0.62, 1.15], rel=0.03)
    assert (station.status["alerts"], "counted_with_implausible_factor" in reasons(station)) == ([], False)


@pytest.mark.parametrize("cure", ["replace-gauge", "recalibrate", "rescale"])
def test_what_a_weak_gauge_has_counted_stays_in_doubt_until_it_is_put_right(cure):
    station = lived(replace(SITE, stress=(0.62,)), 2, gauges=1).finish()
    if cure == "rescale":
        station.restart(lane=LANE, gauges=1, channel="scale = 2")
    else:
        station.give(cure, **({"channel": "S1"} if cure == "replace-gauge" else {}))
    replace(SITE, stress=(0.62 if cure == "rescale" else 1.25,)).replay(station.engine, [2, 3], ["S1"])
    assert (station.finish().status["alerts"], "counted_with_implausible_factor" in reasons(station)) == (
        [],
        True,
    )
    if cure == "rescale":
        station.give("rescale", channel="S1", past=True)
    else:
        station.give("exclude", channels=["S1"], **{"from": "2026-03-01T00:00Z", "to": "2026-03-01T03:00Z"})
    assert "counted_with_implausible_factor" not in reasons(station)


def test_a_low_factor_that_an_earlier_release_believed_is_given_up():
    station = lived(replace(SITE, stress=(0.62,)), 2, gauges=1).finish()
    sources = station.engine.sources
    sources.pairing.state.calibrations["G1"].told = None
    sources.channels["S1"].state.faults.clear()
    for effect in sources.effects.values():
        effect.state.factor, effect.state.calibrated = 0.62, Calibrated(0.04, None)
        effect.keep_factor_for_the_past()
    for producer in (*sources.by_name.values(), sources.scale):
        producer.changed = True
    station.restart()
    assert {factor for effect in station.engine.sources.effects.values() for factor in effect.factors} == {
        1.15
    }
    assert station.story("calibration") == station.story("sensor_fault") == [("raised", "warning")] * 2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "change",
    [
        {"scale": 1.1},
        {"scale": 0.9},
        {"stress": (1.375, 1.375)},
        {"stress": (1.125, 1.25)},
        {"stress": (0.1, 1.25)},
    ],
)
def test_a_shift_is_caught_within_500_trucks_and_not_absorbed(commissioned, change, seed):
    engine, site = commissioned(), replace(SITE, seed=seed, **change)
    factor = engine.sources.effects["G1"].state.factor
    assert trucks_until_the_alert(engine, site, 30) <= 500
    site.replay(engine, range(35, 40))
    assert "has shifted" in alerts(engine)["G1"]
    assert engine.sources.effects["G1"].state.factor == pytest.approx(factor, rel=0.005)
    assert any("disagree" in note for note in status_of(engine)["details"]["V3"]["notes"])


def test_a_shift_of_shares_is_caught_though_the_scale_hides_it(commissioned):
    engine = commissioned()
    replace(SITE, stress=(1.37, 1.17), scale=1.045).replay(engine, range(30, 36))
    assert alerts(engine)["G1"].startswith("The share of the load at S1 has shifted by about +")


def test_a_year_of_pairs_gives_no_false_alarm():
    """`make bench` takes the whole engine through a year."""
    rng, level = np.random.default_rng(0), RatioCusum(RATIO_SLACK)
    times_ns = np.sort(rng.integers(0, 365 * DAY_NS, 900_000))
    warmth = 0.02 * np.sin(2 * np.pi * times_ns / DAY_NS)
    errors = (
        warmth
        + rng.normal(0, 0.11, len(times_ns))
        + rng.exponential(0.5, len(times_ns)) * (rng.random(len(times_ns)) < 0.01)
    )
    for time_ns, error in zip(times_ns.tolist(), errors.tolist(), strict=True):
        level.add(error, time_ns, 500, may_learn=True)
        assert not level.has_shifted
    assert level.is_frozen


def test_the_alert_clears_when_the_shift_is_undone(commissioned):
    engine = commissioned()
    replace(SITE, scale=1.15).replay(engine, range(30, 33))
    assert len(alerts(engine)) == 2
    SITE.replay(engine, range(33, 43))  # the left lane has few trucks
    assert alerts(engine) == {}


@pytest.mark.parametrize("past", [False, True])
def test_recalibrating_accepts_a_shift_and_says_what_the_past_keeps(past):
    station, changed = lived(SITE, 8), replace(SITE, stress=(1.5, 1.5))
    changed.replay(station.engine, [8])
    before = station.finish().status["details"]["V3"]["damage"]
    station.give("recalibrate", past=past)
    station.restart()
    changed.replay(station.engine, range(9, 13))
    assert station.story("calibration")[-1] == ("cleared", "warning")
    factor, new = station.status["effects"]["G3"]["factor"], Bench(girder_toml, gauges=0, effect="impact = 1")
    for vehicles, _ in map(changed.hour, range(9, 13)):  # a station that calibrates leaves light vehicles out
        new.engine.sources.weigh_in_order(vehicles[vehicles.axle_sums_kn > 62])
    assert factor == pytest.approx(1.5, rel=0.03)
    expected = before * (1.2**3 if past else 1) + new.status["details"]["V3"]["damage"] * factor**3
    assert station.status["details"]["V3"]["damage"] == pytest.approx(expected, rel=0.05 if past else 0.002)


def test_a_new_gauge_or_scale_or_changed_settings_begin_a_new_baseline():
    def baselines():
        effects = station.status["effects"]
        return [bool(effects[name]["calibration"]["lanes"]) for name in ("G1", "G2")]

    station = lived(SITE, 2).finish()
    station.restart(lane=LANE, channel="jump_mpa = 30", detail="stress_factor = 2")
    assert baselines() == [True, True]
    station.give("replace-gauge", channel="S2")
    assert baselines() == [True, False]
    SITE.replay(station.engine, [2])
    station.finish().give("replace-gauge", channel="wim")
    assert baselines() == [False, False]
    SITE.replay(station.engine, [3])
    station.finish().restart(lane=LANE, bridge="barriers = false", detail="stress_factor = 2")
    assert baselines() == [False, False]
    # The gauge reads too low for that model, so its factor is given up, as in a fresh replay.
    fresh = lived(SITE, 4, bridge="barriers = false", detail="stress_factor = 2").finish()
    assert station.status["details"]["V1"]["damage"] == pytest.approx(fresh.status["details"]["V1"]["damage"])


def test_giving_up_a_calibration_never_lowers_the_past():
    station = lived(replace(SITE, stress=(1.7, 1.2)), 2).finish()
    before = station.status["details"]["V1"]["damage"]
    station.give("recalibrate", past=True)
    assert station.status["details"]["V1"]["damage"] == pytest.approx(before)
    replace(SITE, stress=(1.7, 1.2)).replay(station.engine, [2])
    before = station.finish().status["details"]["V1"]["damage"]
    station.restart(lane=LANE, gauges=0)
    document = station.status
    assert (document["details"]["V1"]["damage"], document["effects"]["G1"]["calibrated"]) == (
        pytest.approx(before),
        False,
    )
    assert "give the effect its channel again" in " ".join(document["notes"])


def test_pairing_goes_on_when_a_drifted_clock_is_set_right():
    station = Bench(girder_toml)
    for hour, offset_s in enumerate([0, 15, 30, 45, 0, 0]):
        Site(clock_offset_s=offset_s).replay(station.engine, [hour])
    assert station.status["effects"]["G1"]["calibration"]["lanes"]["/1"]["offset_s"] == pytest.approx(
        0, abs=0.5
    )


def test_a_truck_in_no_known_lane_takes_the_worst_place_on_the_deck():
    known, unknown = (Bench(girder_toml, gauges=0).weigh(truck(0, way=way)).status for way in ("/1", "/7"))
    assert unknown["effects"]["G1"]["max_range"] > 1.5 * known["effects"]["G1"]["max_range"]


def test_a_faulty_gauge_pauses_its_calibration():
    station = lived(SITE, 1)
    pairs = station.finish().status["effects"]["G1"]["calibration"]["pairs"]
    vehicles, frame = replace(SITE, stress=(0.6, 1.25)).hour(1)
    frame.channels["S1"][::4000] = 9000
    station.engine.sources.weigh_in_order(vehicles)
    station.engine.sources.feed(frame)
    effects = station.status["effects"]
    assert effects["G1"]["calibration"]["pairs"] == pairs < effects["G2"]["calibration"]["pairs"] - 100
    assert alerts(station.engine) == {}


def test_a_faulty_scale_pauses_the_calibration():
    station = lived(SITE, 24, wim="steering_kn = 30")
    SITE.replay(station.engine, [24])
    before = copy.deepcopy(station.engine.sources.pairing.state.calibrations["G1"])
    SITE.replay(station.engine, range(25, 29))
    after = station.engine.sources.pairing.state.calibrations["G1"]
    assert (after.sums, after.on_trial) == (before.sums, before.on_trial)
    assert after.pairs > before.pairs + 300


def test_live_data_in_any_frames_and_with_restarts_equals_its_replay():
    messages, rng = SITE.messages(range(2), frame_s=3), np.random.default_rng(0)
    station = Bench(girder_toml, lane=LANE)
    for part in np.array_split(np.arange(len(messages)), np.sort(rng.integers(0, len(messages), 30))):
        deliver(station, [messages[number] for number in part]).restart()
    assert station.finish().status["effects"] == lived(SITE, 2).finish().status["effects"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (girder_toml().replace("girder = 3", "girder = 5"), "'G3', girder: [bridge] has only 4"),
        (
            girder_toml().replace("offset_m = 1.2", "offset_m = 5"),
            "past 4.3 m its trucks would hit the barrier",
        ),
        (girder_toml().replace("offset_m = 1.2", ""), "a [[lane]] with offset_m"),
        (girder_toml().replace("span_m = 25", "span_m = 12"), "span_m is 12, and it knows 15 to 60"),
        (
            girder_toml().replace('channel = "S2"', 'channel = "S1"'),
            "two [[effect]] tables have the channel 'S1'",
        ),
        (
            girder_toml().replace('channel = "S2"', 'channel = "S9"'),
            "no strain or stress channel is named 'S9'",
        ),
        (girder_toml().replace("rate_hz = 20", "rate_hz = 2"), "under 10 Hz it misses a truck's peak"),
        (girder_toml(effect="tested_factor = 0.6"), "give its channel"),
        (girder_toml(effect="at_m = 5"), "only the stress at midspan"),
        (girder_toml(effect="spans_m = [25]"), "a gauge measures a stress"),
        (girder_toml().replace('name = "G3"', 'name = "G1 for S1"'), "are named 'G1 for S1'"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_gets_its_place_and_cure(text, message):
    with pytest.raises(InputError) as error:
        parse_config(text, "my.toml", ask=ask_here)
    assert message in str(error.value)
