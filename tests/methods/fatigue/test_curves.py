import numpy as np
import pytest

from spanwatch import InputError, SNCurve, sn_curve
from spanwatch.methods.fatigue.curve import scaled_damage
from spanwatch.methods.fatigue.standards import CURVES


@pytest.mark.parametrize("category", [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36])
def test_en_1993_passes_through_its_three_points(category):
    curve = sn_curve(f"en1993-1-9:2005/{category}")
    lives = curve.cycles_to_failure(category * np.array([2, 1, 0.7368, 0.40472, 0.4047]))
    assert lives == pytest.approx([2.5e5, 2e6, 5e6, 1e8, np.inf], rel=2e-4)


def test_en_1993_shear_has_slope_5_and_its_own_cutoff():
    curve = sn_curve("en1993-1-9:2005/shear-100")
    assert curve.cycles_to_failure(200) == pytest.approx(2e6 / 32)
    assert curve.cutoff_mpa == pytest.approx(45.73, abs=0.005)


@pytest.mark.parametrize(
    ("category", "constant_1e8_ksi3", "threshold_ksi"),
    [
        ("A", 250, 24),
        ("B", 120, 16),
        ("B′", 61, 12),
        ("C", 44, 10),
        ("c'", 44, 12),
        ("D", 22, 7),
        ("E", 11, 4.5),
        ("E'", 3.9, 2.6),
    ],
)
def test_aashto_agrees_with_its_customary_units_also_below_the_threshold(
    category, constant_1e8_ksi3, threshold_ksi
):
    curve, ksi = sn_curve(f"aashto-lrfd/{category}"), 6.894757
    assert curve.cycles_to_failure(ksi) == pytest.approx(constant_1e8_ksi3 * 1e8, rel=2e-3)
    assert curve.threshold_mpa == pytest.approx(threshold_ksi * ksi, rel=4e-3)


@pytest.mark.parametrize(
    ("steel", "cycles", "above", "below", "knee_mpa"),
    [
        ("straight-bars", 1e6, 5, 9, 162.5),
        ("welded-bars", 1e7, 3, 5, 58.5),
        ("splices", 1e7, 3, 5, 35),
        ("pre-tensioning", 1e6, 5, 9, 185),
        ("straight-tendons", 1e6, 5, 10, 150),
        ("curved-tendons", 1e6, 5, 7, 120),
    ],
)
def test_en_1992_has_two_slopes_and_no_cutoff(steel, cycles, above, below, knee_mpa):
    lives = sn_curve(f"en1992-1-1:2004/{steel}").cycles_to_failure([2 * knee_mpa, knee_mpa, knee_mpa / 10])
    assert lives == pytest.approx([cycles / 2**above, cycles, cycles * 10.0**below])


def test_a_range_on_the_cutoff_takes_the_upper_branch():
    curve = sn_curve("en1993-1-9:2005/71")
    assert curve.damage(curve.cutoff_mpa) == pytest.approx(1e-8, rel=1e-12, abs=0)
    assert (
        curve.damage(curve.cutoff_mpa * 0.999) == 0 < curve.without_cutoff().damage(curve.cutoff_mpa * 0.999)
    )


@pytest.mark.parametrize("name", CURVES)
def test_running_sums_give_the_plain_miner_sum(name):
    rng = np.random.default_rng(0)
    ranges, counts, factors = (
        np.sort(rng.uniform(1, 250, 300)),
        rng.uniform(0, 1e4, 300),
        np.array([0.1, 1, 3]),
    )
    expected = [CURVES[name].damage(ranges * factor, counts) for factor in factors]
    assert scaled_damage(CURVES[name], ranges, counts, factors) == pytest.approx(expected, rel=1e-9, abs=0)


def test_an_unknown_curve_lists_its_standard():
    with pytest.raises(InputError, match=r"en1993-1-9:2005/ and one of 160, 140"):
        sn_curve("en1993-1-9/72")


@pytest.mark.parametrize(
    "wrong",
    [
        {"range_mpa": -1},
        {"cycles": np.nan},
        {"slopes": [-3]},
        {"slopes": [3, 5]},
        {"slopes": [3, 5], "knee_cycles": [1e6]},
        {"slopes": [3, 5], "knee_cycles": [1e8], "cutoff_cycles": 1e7},
    ],
)
def test_an_impossible_curve_is_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong)) + "|knee_cycles"):
        SNCurve(**{"range_mpa": 71, **wrong})


@pytest.mark.parametrize(("ranges", "counts"), [([-5], [1]), ([np.nan], [1]), ([5], [-1]), ([5, 6], [1])])
def test_bad_ranges_or_counts_are_not_mended(ranges, counts):
    with pytest.raises(InputError):
        SNCurve(range_mpa=71).damage(ranges, counts)
