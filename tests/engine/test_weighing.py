"""Vehicles through the engine: once each, in one history, and for the time that was observed."""

import numpy as np
import pytest

from spanwatch import InputError
from spanwatch.base.times import HOUR_NS, SECOND_NS
from spanwatch.demo.traffic import br381
from spanwatch.engine.silence import SilenceWatch
from spanwatch.engine.sources.trucks import arrivals
from spanwatch.store import traffic
from tests.stations import START_NS, Bench, toml, truck, weighing_toml

PEAK_KNM = 100 * 7.5 + 60 * (7.5 - 2.8)
TWO_LANES = "[[lane]]\nname = 1\n[[lane]]\nname = 2\nreverse = true"


def scale(**settings):
    return Bench(weighing_toml, **settings)


def steadily(from_s, until_s, every_s=60):
    return [truck(at_s) for at_s in range(from_s, until_s, every_s)]


def test_one_truck_is_one_cycle_of_its_peak():
    station = scale(station='recording = "sample"\nrepeats_per_day = 1000').weigh(truck(0))
    assert (station.effect["cycles"], station.effect["max_range"]) == (1, pytest.approx(PEAK_KNM))
    damage = (PEAK_KNM / 100 / 71) ** 3 / 2e6
    assert station.detail["damage"] == pytest.approx(damage)
    assert station.detail["life_years"] == pytest.approx(1 / (damage * 365_250))


def test_impact_follows_the_speed():
    station = scale(effect="spans_m = [10]").weigh(truck(0, [100], [], speed_kmh=80))
    assert station.effect["max_range"] == pytest.approx(250 * 1.2426, rel=1e-4)


def test_trucks_side_by_side_add_up_by_their_lanes_shares():
    settings = {"effect": "spans_m = [30]\nimpact = 1\nshares = [0.6, 0.3]", "more": TWO_LANES}
    together = scale(**settings).weigh(truck(0), truck(0, way="/2"))
    assert (together.effect["cycles"], together.effect["max_range"]) == (1, pytest.approx(0.9 * PEAK_KNM))
    stranger = scale(**settings).weigh(truck(0, way="/7"))
    assert stranger.effect["max_range"] == pytest.approx(0.6 * PEAK_KNM)
    assert "1 records of lane 7 fit no [[lane]], and took the largest share." in stranger.traffic["notes"]


def test_two_directions_in_one_configured_lane_and_a_lane_without_records_get_notes():
    station = scale(more=TWO_LANES).weigh(*(truck(9 * i, way=f"{1 + i % 2}/1") for i in range(200)))
    assert "took the share of one [[lane]]" in station.traffic["notes"][-2]
    assert "No record has come from lane 2" in station.traffic["notes"][-1]


def test_opposite_traffic_meets_the_line_from_its_far_end():
    effect = "spans_m = [30]\nat_m = 3\nimpact = 1"
    peaks = [scale(effect=effect).weigh(truck(0, way=way)).effect["max_range"] for way in ("1/1", "2/1")]
    assert peaks == pytest.approx([270 + 6 * (27 - 5.6), 162 + 10 * (27 - 5.6)])


def test_lanes_in_two_directions_must_say_which_is_reversed_if_that_changes_an_effect():
    lanes = "[[lane]]\nname = 1\ndirection = 1\n[[lane]]\nname = 1\ndirection = 2"
    effect, oncoming = "spans_m = [30]\nat_m = 3\nimpact = 1", truck(0, way="2/1")
    with pytest.raises(InputError, match="Give reverse = true"):
        scale(effect=effect, more=lanes)
    stated = scale(effect=effect, more=f"{lanes}\nreverse = true").weigh(oncoming)
    assert stated.effect["max_range"] == pytest.approx(162 + 10 * (27 - 5.6))
    assert scale(more=lanes).weigh(oncoming).effect["max_range"] == pytest.approx(PEAK_KNM)


def test_trucks_whose_times_put_one_inside_another_are_counted_apart():
    station = scale().weigh(truck(0, id="a"), truck(0, id="b"))
    assert (station.effect["cycles"], station.effect["max_range"]) == (2, pytest.approx(PEAK_KNM))
    assert any("inside the one ahead" in note for note in station.traffic["notes"])


@pytest.mark.parametrize("effect", ["spans_m = [30]", "spans_m = [40, 60, 40]\nat_m = 40"])
def test_any_order_repeats_and_restarts_give_the_figures_of_a_sorted_log(effect):
    rng = np.random.default_rng(0)
    vehicles = br381(START_NS - HOUR_NS // 10, HOUR_NS // 5, 12_000, rng)
    settings = {"effect": effect, "wim": "legal.gross_kn = 500", "detail": "overstress_mpa = 30"}
    in_order, live = scale(**settings), scale(**settings)
    in_order.engine.sources.weigh_in_order(vehicles)
    records = [
        vehicles.records()[i] for i in np.argsort(vehicles.times_ns + rng.uniform(0, 9e9, len(vehicles)))
    ]
    for number, record in enumerate(records):
        live.weigh(record, *records[number // 2 : number // 2 + (number % 9 == 1)])
        if number % 40 == 0:
            live.restart()
    assert live.traffic["duplicates"] > 30
    assert live.traffic | {"duplicates": 0} == in_order.traffic
    assert (live.effect, live.detail["damage"]) == (in_order.effect, in_order.detail["damage"])
    for table in ("histograms", "traffic WHERE measure != 'observed_s'"):
        assert live.finish().rows(f"SELECT * FROM {table}") == in_order.finish().rows(
            f"SELECT * FROM {table}"
        )
    assert live.story("overload") == in_order.story("overload") != []


def test_an_id_identifies_a_vehicle_unless_it_has_come_round_again():
    station = scale().weigh(truck(0, id="7"), truck(30, id="7"), truck(0, [61, 99], id="7"))
    assert (station.traffic["records"], station.traffic["duplicates"]) == (1, 2)
    assert any("left out as repeats" in note for note in station.traffic["notes"])
    assert station.weigh(truck(900, [70, 90], id="7")).traffic["records"] == 2


def test_a_repeat_from_beyond_the_memory_is_left_out(monkeypatch):
    for module in (arrivals, traffic):
        monkeypatch.setattr(module, "IDENTITIES_KEPT", 10)
    station = scale().weigh(*steadily(0, 3000))
    station.restart()
    station.weigh(*steadily(0, 3000))
    assert [station.traffic[key] for key in ("records", "duplicates", "late_records")] == [50, 10, 40]
    assert station.rows("SELECT count(*) FROM identities") == [(10,)]


@pytest.mark.slow
@pytest.mark.parametrize("memory", [50, 5000])
def test_an_outage_is_a_gap_until_its_backlog_fills_it(monkeypatch, memory):
    monkeypatch.setattr(arrivals, "IDENTITIES_KEPT", memory)
    whole = scale().weigh(*steadily(0, 50_000)).finish()
    station = scale().weigh(*steadily(6000, 18_000), *steadily(42_000, 50_000)).finish()
    assert (station.traffic["gaps"], station.traffic["observed_seconds"]) == (1, 11_940 + 7980)
    assert station.rows("SELECT source, missing_s FROM gaps") == [("wim", 24_060)]
    for record in [*steadily(0, 6000), *steadily(18_000, 42_000)]:
        station.weigh(record)
    assert station.effect["observed_seconds"] == whole.effect["observed_seconds"] == 49_980
    assert station.detail["damage"] == pytest.approx(whole.detail["damage"])
    assert station.alerts() == []


def test_a_quiet_road_is_observed_all_night_unless_records_may_have_been_lost():
    station = scale().weigh(*steadily(0, 20 * 86400, 6 * 3600)).finish()
    assert (station.traffic["gaps"], station.traffic["trucks_per_day"]) == (0, pytest.approx(4, rel=0.02))
    station.engine.sources.note_possible_loss()
    assert station.weigh(truck(20 * 86400)).traffic["gaps"] == 1


@pytest.mark.parametrize("wrong_s", [7200, 40 * 86400, 100 * 365 * 86400, -START_NS // SECOND_NS])
def test_one_wrong_time_costs_no_truck_and_no_observed_time(wrong_s):
    station = scale()
    for at_s in range(0, 1200, 60):
        station.weigh(truck(wrong_s if at_s == 600 else at_s), received_s=at_s).stop_waiting("wim")
    assert [station.traffic[key] for key in ("accepted", "observed_seconds", "counted_alone")] == [
        20,
        1140,
        1,
    ]
    assert (station.effect["cycles"], station.alerts()) == (20, [])


def test_a_clock_that_stays_wrong_is_a_fault_until_it_is_reset():
    station = scale().weigh(*steadily(0, 600)).finish()
    for at_s in range(-400 * 86400, -400 * 86400 + 1800, 60):
        station.weigh(truck(at_s))
    assert "Check its clock" in station.alerts()[0]["text"]
    station.give("reset-clock", channel="wim")
    station.weigh(*steadily(-399 * 86400, -399 * 86400 + 1800)).finish()
    assert (station.alerts(), station.effect["cycles"], station.effect["observed_seconds"]) == (
        [],
        70,
        540 + 2 * 1740,
    )


def test_a_clock_that_ran_in_the_future_is_followed_back():
    station = scale()
    for at_s in range(0, 1200, 60):
        station.weigh(truck(at_s + 90 * 86400 * (300 <= at_s < 600)), received_s=at_s)
    assert (station.effect["cycles"], station.traffic["last_data"]) == (20, "2026-03-01T00:19:00.000Z")


def test_maintenance_withholds_records_and_is_a_gap():
    station = scale().weigh(*steadily(0, 600), received_s=540)
    station.weigh(truck(540), received_s=599)
    station.give("maintenance", START_NS + 600 * SECOND_NS, channels=[], hours=0.25)
    station.weigh(*steadily(900, 2100)).weigh(*steadily(600, 900)).finish()
    assert [station.traffic[key] for key in ("records", "gaps", "observed_seconds")] == [20, 1, 1080]
    assert station.story("maintenance") == [("raised", "warning"), ("cleared", "warning")]


def test_changed_settings_and_a_changed_detail_both_reach_the_past():
    station = scale().weigh(truck(0)).finish()
    damage = station.detail["damage"]
    station.restart(effect="spans_m = [30]\nimpact = 1\nshare = 0.5", detail="stress_factor = 4")
    assert station.weigh(truck(60)).detail["damage"] == pytest.approx(2 * 8 * damage)


def test_a_name_cannot_pass_from_a_gauge_to_an_effect():
    station = Bench(lambda text: text, text=toml())
    with pytest.raises(InputError, match="another kind"):
        station.restart(text=weighing_toml().replace('"M"', '"S"'))


def test_a_station_without_effects_still_counts_its_traffic():
    station = Bench()
    assert station.traffic is None
    station.weigh(truck(0), truck(9, [8, 7], [2.6]), truck(86400)).finish()
    assert station.rows(
        "SELECT day, measure, key, count FROM traffic WHERE measure IN ('class', 'gross_kn', 'verdict')"
    ) == [
        ("2026-03-01", "class", "1-1", 1),
        ("2026-03-01", "gross_kn", "160", 1),
        ("2026-03-01", "verdict", "accepted", 1),
        ("2026-03-01", "verdict", "light_vehicle", 1),
        ("2026-03-02", "class", "1-1", 1),
        ("2026-03-02", "gross_kn", "160", 1),
        ("2026-03-02", "verdict", "accepted", 1),
    ]


def test_the_share_of_rejected_damage_is_what_turning_the_rule_off_adds():
    records = [*steadily(0, 600), truck(700, [120, 200])]
    strict, lenient = (scale(wim=f'rules = "{rules}"').weigh(*records) for rules in ("published", "none"))
    assert strict.detail["rejected_share"] == pytest.approx(
        1 - strict.detail["damage"] / lenient.detail["damage"]
    )
    assert any("44 % of the damage" in note for note in strict.detail["notes"])


def test_a_detail_without_a_gauge_is_rated_as_the_same_stress_from_a_gauge_is():
    common = {
        "station": "opened = 1960-01-01\nmin_observed_days = 2",
        "detail": "uncertainty.stress_cov = 0.1",
    }
    weighed = scale(
        **common | {"detail": f"{common['detail']}\nstress_factor = 6\nuncertainty.concentration_cov = 0"}
    ).weigh(*steadily(0, 3 * 86400 + 1, 120))
    gauged = Bench(rate_hz=1 / 60, curve="{range_mpa = 71}", **common).feed(
        0, [0, 0.06 * PEAK_KNM] * 2160 + [0]
    )
    for key in ("damage", "damage_to_date", "beta", "years_to_target"):
        assert weighed.finish().detail[key] == pytest.approx(gauged.finish().detail[key], rel=2e-3)
    assert weighed.story("beta") == gauged.story("beta") == [("raised", "critical")]


def test_a_train_stays_on_the_bridge_for_another_that_comes_on_time():
    trains = [truck(at_s, [200] * 80, [7] * 79, way) for at_s, way in ((0, "/1"), (15, "/2"))]
    settings = {"wim": 'rules = "none"', "detail": "overstress_mpa = 40"}
    live = scale(**settings)
    watch = SilenceWatch(live.engine, 0)
    for clock_s in range(90):
        if clock_s in (0, 15):
            live.weigh(trains[clock_s // 15])
        watch.tick(clock_s, START_NS, connected=True)
    assert live.effect == scale(**settings).weigh(*trains).effect
    assert (live.traffic["counted_alone"], live.story("overstress")) == (0, [("raised", "critical")])


@pytest.mark.slow
@pytest.mark.parametrize("axles_kn", [(60, -1), (6, 10)], ids=["nonsense", "tonnes"])
def test_the_time_in_which_a_scale_loses_its_trucks_is_a_gap(axles_kn):
    """Twenty records show nonsense, and four days show that trucks are missing. A day shows them back."""
    station = scale()
    for day in range(40):
        station.weigh(
            *(
                truck(86400 * day + at_s, axles_kn if 5 <= day < 35 else (60, 100))
                for at_s in range(0, 86400, 600)
            )
        )
    assert station.traffic["observed_seconds"] / 86400 == pytest.approx(
        9.13 if axles_kn[1] < 0 else 13, abs=0.01
    )
    assert station.finish().rows("SELECT count(*) FROM gaps") == [(station.traffic["gaps"],)] == [(1,)]
    assert any("losing trucks" in note for note in station.traffic["notes"])


@pytest.mark.slow
def test_a_spell_with_an_unset_clock_changes_no_damage_to_date():
    right, wrong = scale(), scale()
    for at_s in range(0, 3 * 86400, 600):
        right.weigh(truck(at_s))
        wrong.weigh(truck(at_s - 26 * 365 * 86400 * (86400 <= at_s < 2 * 86400)))
    assert wrong.detail["damage_to_date"] == pytest.approx(right.detail["damage_to_date"], rel=0.01)


def test_a_scale_with_an_unset_clock_beside_a_gauge_does_not_age_its_details():
    station = scale(more='[[channel]]\nname = "S"\nrate_hz = 1\nunit = "MPa"').feed(0, [0, 1])
    station.weigh(*steadily(-26 * 365 * 86400, -26 * 365 * 86400 + 90_000, 600))
    assert station.detail["damage_to_date"] == pytest.approx(station.detail["damage"])
