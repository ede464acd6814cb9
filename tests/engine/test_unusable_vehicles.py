"""No vehicle is taken as zero: plausible axles count, and the others are estimated."""

from dataclasses import replace

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS, HOUR_NS
from spanwatch.demo.traffic import br381
from spanwatch.methods.traffic.vehicles import Vehicles
from tests.engine.test_weighing import PEAK_KNM, TWO_LANES, scale, steadily
from tests.stations import START_NS, truck

CRANE = [117.7] * 8, [1.7, 2.0, 1.65, 2.6, 1.65, 2.1, 1.65]


def replayed(vehicles, **settings):
    station = scale(**settings)
    station.engine.sources.weigh_in_order(vehicles)
    return station.finish()


def garbled(vehicles, is_garbled):
    return replace(
        vehicles,
        axles_kn=np.where(
            vehicles.is_front & np.repeat(is_garbled, vehicles.axle_counts), 900, vehicles.axles_kn
        ),
    )


def miner_sum(station):
    return station.detail["damage_without_cutoff"]


def test_wrong_lengths_and_gross_weights_change_nothing():
    sound = br381(START_NS, DAY_NS // 4, 3655, np.random.default_rng(0), with_cars=False)
    turn = np.arange(len(sound)) % 4
    wrong = replace(
        sound,
        lengths_m=sound.lengths_m + np.array([0, -3, 40, -99])[turn],
        stated_gross_kn=sound.gross_kn * np.array([1, 0.1, 10, -1])[turn],
    )
    one, other = replayed(sound), replayed(wrong)
    assert (one.effect, one.detail, one.traffic) == (other.effect, other.detail, other.traffic)


@pytest.mark.parametrize("speed_kmh", [None, -80, 0.2, 900])
def test_a_truck_without_a_credible_speed_has_the_impact_of_a_fast_one(speed_kmh):
    station, fast = (scale(effect="spans_m = [30]").weigh(truck(0, speed_kmh=v)) for v in (speed_kmh, 100))
    assert station.effect["max_range"] == pytest.approx(fast.effect["max_range"])
    assert any("without a credible speed" in note for note in station.traffic["notes"])


def test_a_crane_raises_overstress_and_is_the_largest_peak():
    settings = {"effect": "spans_m = [32]\nshare = 0.4", "detail": "overstress_mpa = 25"}
    station = scale(**settings).weigh(*steadily(0, 600), truck(700, *CRANE)).finish()
    assert station.story("overstress") == [("raised", "critical")]
    assert station.engine.sources.effects["M"].counter.open_totals().high == pytest.approx(2758, abs=1)


@pytest.mark.parametrize("wim", ['rules = "published"', "limits.max_gross_kn = 600"])
@pytest.mark.parametrize("is_late", [False, True])
def test_a_crane_that_stricter_limits_reject_does_so_too(wim, is_late):
    station = scale(effect="spans_m = [32]\nshare = 0.4", detail="overstress_mpa = 25", wim=wim)
    station.weigh(*steadily(0, 900 if is_late else 600)).finish().weigh(truck(700, *CRANE)).finish()
    assert sum(station.traffic["rejected"].values()) == 1
    assert station.story("overstress") == [("raised", "critical")] + [("cleared", "critical")] * is_late
    assert station.engine.sources.effects["M"].total().high == pytest.approx(2758, abs=1)


@pytest.mark.parametrize("rules", ["default", "published"])
@pytest.mark.parametrize("comes", ["in turn", "late", "mistimed"])
@pytest.mark.parametrize(
    ("axles_kn", "spacings_m"),
    [([400] * 4, [3] * 3), ([118] * 8, [0.4] + [2] * 6), ([118] * 7 + [-1], [2] * 7), ([118] * 8, [-1] * 7)],
    ids=["heavy axles", "close axles", "an unweighed axle", "no spacings"],
)
def test_a_rejected_record_past_the_limit_is_a_possible_overstress(axles_kn, spacings_m, comes, rules):
    station = scale(detail="overstress_mpa = 40", wim=f'rules = "{rules}"').weigh(*steadily(0, 600)).finish()
    at_s = {"in turn": 700, "late": 30, "mistimed": -9e8}[comes]
    station.weigh(truck(650, [60, 400]), truck(at_s, axles_kn, spacings_m)).finish().restart()
    assert [alert["code"] for alert in station.alerts("overstress")] == ["possible_overstress_by_vehicle"]
    station.weigh(*steadily(720, 4500)).finish()
    assert station.story("overstress") == [("raised", "warning"), ("cleared", "warning")]


def test_nonsense_raises_a_possible_overstress_once_an_hour_and_hides_no_certain_one():
    nonsense = [truck(at_s + 30, [60, 900]) for at_s in range(0, 7000, 300)]
    records = sorted([*steadily(0, 12_000), *nonsense, truck(3015, *CRANE)])
    whole, live = (scale(detail="overstress_mpa = 40") for _ in range(2))
    for record in records:
        live.weigh(record).stop_waiting("wim")
    possible, certain = ([("raised", how), ("cleared", how)] for how in ("warning", "critical"))
    assert whole.weigh(*records).finish().story("overstress") == [possible[0], *certain, *possible]
    assert live.finish().story("overstress") == whole.story("overstress")


def test_the_peak_of_a_rejected_crane_is_in_its_own_hour_whatever_the_batches():
    records = [*steadily(0, 3700), truck(3750, *CRANE), *steadily(3800, 7400)]
    whole, live = scale(wim='rules = "published"').weigh(*records), scale(wim='rules = "published"')
    for record in records:
        live.weigh(record).stop_waiting("wim")
    query = "SELECT high FROM periods WHERE span = 'hour' ORDER BY start"
    first, second = whole.finish().rows(query)
    assert live.finish().rows(query) == [first, second]
    assert second[0] > 3 * first[0]


def test_a_light_vehicle_is_no_truck_but_loads_the_bridge():
    station = scale().weigh(truck(0, [15, 25]))
    assert (station.traffic["accepted"], station.traffic["estimated"]) == (0, 0)
    assert station.effect["max_range"] == pytest.approx(PEAK_KNM / 4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fewest_axles", [2, 6], ids=["at random", "long trucks"])
def test_estimates_do_no_less_damage_than_the_trucks_that_they_stand_for(seed, fewest_axles):
    rng = np.random.default_rng(seed)
    sound = br381(START_NS, DAY_NS, 3655, rng, with_cars=False)
    is_garbled = (rng.random(len(sound)) < 0.15) & (sound.axle_counts >= fewest_axles)
    station = replayed(garbled(sound, is_garbled))
    assert (station.traffic["estimated"], station.alerts()) == (is_garbled.sum(), [])
    assert 1 <= miner_sum(station) / miner_sum(replayed(sound)) < 1.2


def test_an_estimate_takes_its_records_lane_and_is_neither_a_certain_overstress_nor_a_peak():
    settings = {"effect": "spans_m = [30]\nimpact = 1\nshares = [1, 0.5]", "detail": "overstress_mpa = 6"}
    station = scale(**settings, more=TWO_LANES).weigh(truck(0, way="/2"), truck(60, [60, 900])).finish()
    assert (station.effect["cycles"], station.effect["max_range"]) == (2, pytest.approx(PEAK_KNM))
    assert station.engine.sources.effects["M"].counter.open_totals().high == pytest.approx(PEAK_KNM / 2)
    assert station.story("overstress") == [("raised", "warning")]


def test_before_any_accepted_truck_the_estimate_is_the_fatigue_truck_of_the_code():
    assert scale().weigh(truck(0, [60, 900])).effect["max_range"] == pytest.approx(2736)


def test_a_late_record_is_estimated_too():
    station = scale().weigh(*steadily(0, 600)).finish().weigh(truck(30, [60, 900]))
    assert (station.effect["cycles"], station.traffic["estimated"]) == (11, 1)


def test_estimates_do_not_depend_on_batches_or_restarts():
    rng = np.random.default_rng(0)
    sound = br381(START_NS - HOUR_NS // 4, HOUR_NS // 2, 8000, rng)
    vehicles = garbled(sound, (rng.random(len(sound)) < 0.2) & (sound.axle_sums_kn > 62))
    whole, live, records = replayed(vehicles), scale(), vehicles.records()
    for number, batch in enumerate(np.split(np.arange(len(records)), np.sort(rng.choice(len(records), 80)))):
        live.weigh(*(records[index] for index in batch))
        if number % 10 == 0:
            live.restart()
    assert live.finish().traffic == whole.traffic
    assert live.traffic["estimated"] > 20
    assert live.rows("SELECT * FROM histograms") == whole.rows("SELECT * FROM histograms")


@pytest.mark.parametrize("batch", [1, 5])
def test_vehicles_past_the_bridges_room_count_alone(batch):
    """A span of 30 m has room for 130 axles, and each of these trains puts 16 on it."""
    trains = [truck(i, [200] * 900, [2] * 899, f"/{i}") for i in range(10)]
    station = scale(wim='rules = "none"')
    for start in range(0, 10, batch):
        station.weigh(*trains[start : start + batch]).stop_waiting("wim")
    one = replayed(Vehicles.of(trains[:1]), wim='rules = "none"').effect["max_range"]
    assert (station.traffic["accepted"], station.traffic["counted_alone"]) == (10, 2)
    assert station.effect["max_range"] == pytest.approx(8 * one, rel=0.01)
