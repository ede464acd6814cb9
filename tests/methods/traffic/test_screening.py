import numpy as np
import pytest

from spanwatch.methods.traffic.groups import Groups, class_name
from spanwatch.methods.traffic.screening import PROFILES, RULES, VERDICTS, screen
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

SOUND = Vehicle(0, [60, 100, 100], [4.0, 1.3], "/1", 80.0, 9.0)
# For each rule: what just meets it, and what just passes.
EDGES = {
    "light_vehicle": ({"axles_kn": [31, 31], "spacings_m": [4]}, {"axles_kn": [31, 31.1], "spacings_m": [4]}),
    "light_axle": ({"axles_kn": [60, 100, 22]}, {"axles_kn": [60, 100, 22.1]}),
    "heavy_tandem": ({"axles_kn": [60, 160, 160.1]}, {"axles_kn": [60, 160.2, 159.8]}),
    "close_axles": ({"spacings_m": [4, 0.92]}, {"spacings_m": [4, 0.93]}),
    "long_vehicle": ({"length_m": 36.1}, {"length_m": 36}),
    "long_and_light": (
        {"length_m": 15.5, "axles_kn": [34.1, 35.1, 35.1]},
        {"length_m": 15.4, "axles_kn": [30, 30, 30]},
    ),
    "heavy_axle": ({"axles_kn": [60, 180.1, 100]}, {"axles_kn": [60, 180, 100]}),
    "gross_mismatch": ({"gross_kn": 286}, {"gross_kn": 234.1}),
    "wheelbase_over_length": ({"length_m": 5.29}, {"length_m": 5.3}),
    "short_vehicle": ({"spacings_m": [3, 1.3], "length_m": 4.9}, {"spacings_m": [3, 1.3], "length_m": 5}),
    "speed": ({"speed_kmh": 170.1}, {"speed_kmh": 170}),
    "heavy_front_axle": ({"axles_kn": [100.1, 100, 100]}, {"axles_kn": [100, 100, 100]}),
    "heavy_vehicle": tuple(
        {"axles_kn": [100] * 14 + [last], "spacings_m": [2] * 14, "length_m": 30} for last in (100.1, 100)
    ),
}


def screened(profile, *changes):
    vehicles = Vehicles.of([SOUND._replace(**change) for change in changes])
    return screen(vehicles, Groups(vehicles, 2.4), profile)


def verdicts(profile, *changes):
    return [VERDICTS[verdict] for verdict in screened(profile, *changes).verdicts]


@pytest.mark.parametrize(("rule", "limit"), list(zip(RULES, vars(PROFILES["published"]), strict=True)))
def test_each_rule_holds_to_its_limit_and_can_be_turned_off(rule, limit):
    assert verdicts(PROFILES["published"], *EDGES[rule]) == [rule, "accepted"]
    assert verdicts(PROFILES["published"].changed({limit: None}), *EDGES[rule]) == ["accepted"] * 2


def test_the_default_profile_accepts_every_truck_that_a_published_rule_rejects_at_its_limit():
    meeting = [edge[0] for edge in EDGES.values()]
    assert verdicts(PROFILES["default"], *meeting) == ["light_vehicle"] + ["accepted"] * 12


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"axles_kn": [117.7] * 8, "spacings_m": [1.7] * 7}, "accepted"),
        ({"axles_kn": [90] + [250] * 20, "spacings_m": [3.5] + [1.5] * 9 + [30] + [1.5] * 9}, "accepted"),
        ({"length_m": -4, "speed_kmh": 900, "gross_kn": 3}, "accepted"),
        ({"axles_kn": [60, 100, 0]}, "accepted"),
        ({"axles_kn": [60, 0, 0]}, "light_axle"),
        ({"axles_kn": [60, 301, 300]}, "heavy_tandem"),
        ({"spacings_m": [4, 0.5]}, "close_axles"),
        ({"spacings_m": [36.1, 1.3]}, "long_vehicle"),
        ({"axles_kn": [351, 100, 100]}, "heavy_axle"),
        ({"axles_kn": [6, 10, 10], "gross_kn": 260}, "gross_mismatch"),
        ({"axles_kn": [201] * 30, "spacings_m": [1.5] * 29}, "heavy_vehicle"),
        ({"axles_kn": [60, -1, 100]}, "malformed"),
    ],
)
def test_by_default_a_truck_is_judged_by_its_axles_and_is_either_counted_or_estimated(change, verdict):
    result = screened(PROFILES["default"], change)
    assert VERDICTS[result.verdicts[0]] == verdict
    assert result.is_counted[0] == (verdict == "accepted")
    assert result.is_estimated[0] == result.is_implausible[0] == (verdict != "accepted")


def test_the_published_rules_neither_count_nor_estimate_what_they_reject():
    result = screened(PROFILES["published"], *(edge[0] for edge in EDGES.values()), {"speed_kmh": -80})
    assert not (result.is_counted | result.is_estimated).any()


def test_a_rule_without_its_field_is_skipped_and_reported():
    result = screened(PROFILES["published"], {"length_m": None, "speed_kmh": None}, {"gross_kn": 260})
    assert result.is_accepted.all()
    lacking = (
        "long_vehicle",
        "long_and_light",
        "gross_mismatch",
        "wheelbase_over_length",
        "short_vehicle",
        "speed",
    )
    assert result.skipped == dict.fromkeys(lacking, 1)


def test_no_profile_accepts_what_cannot_drive():
    impossible = (
        {"axles_kn": [60, -5, 100]},
        {"spacings_m": [4, -1]},
        {"axles_kn": [0, 0, 0]},
        {"axles_kn": [9] * 31, "spacings_m": [0.49] * 30},
        {"spacings_m": [4, 9e4]},
    )
    result = screened(PROFILES["none"], *impossible)
    assert result.is_implausible.all()
    assert not result.is_accepted.any()


def test_a_car_or_a_light_axle_is_no_fault_but_a_truck_with_a_cars_gross_weight_is():
    result = screened(
        PROFILES["published"], {"axles_kn": [8, 4, 4]}, {"axles_kn": [60, 99, 5]}, {"gross_kn": 26}
    )
    assert result.is_implausible.tolist() == [False, False, True]


def test_classes_name_the_axle_groups():
    spacings = [[3.6, 1.3, 6, 1.3, 1.3], [], [2.0, 4.5, 1.3], [2.41], [3] * 11]
    vehicles = Vehicles.of([Vehicle(0, np.ones(len(one) + 1), one) for one in spacings])
    assert list(map(class_name, Groups(vehicles, 2.4).classes())) == ["1-2-3", "1", "2-2", "1-1", "12+ axles"]
