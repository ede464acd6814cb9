"""Curves, lives and β of the steel in concrete, against Carneiro (2021) and Monte Carlo."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats

from spanwatch import SNCurve, count_cycles
from spanwatch.config import Section
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.reinforcement import CURVED_TENDONS, FAMILIES, STRAIGHT_BARS
from spanwatch.methods.reliability import concrete
from spanwatch.methods.reliability.fatigue import LimitState, Resistance
from spanwatch.methods.structure.concrete import EmbeddedSteel
from tests.methods.structure.test_concrete import SECTION
from tests.stations import by_range

BENT_5D, BENT_3D = FAMILIES["fib-mc2010/bent-bars-5d"], FAMILIES["fib-mc2010/bent-bars-3d"]
GIRDERS = list(csv.DictReader(Path(__file__).with_name("girders.csv").read_text().splitlines()[2:]))


@pytest.mark.parametrize(
    ("curve", "branches"),
    [
        (STRAIGHT_BARS.characteristic, [(210, 5, 4.08e17), (209, 9, 7.45e26)]),
        (CURVED_TENDONS.characteristic, [(120, 3, 1.73e12), (119, 7, 4.90e20)]),
        (BENT_5D.characteristic, [(100, 5, 1.00e16), (99, 9, 1.01e24)]),
        (BENT_3D.characteristic, [(90, 5, 5.90e15), (89, 9, 4.61e23)]),
        (STRAIGHT_BARS.median, [(245, 6, 4.33e20), (244, 9, 6.39e27), (204, 11, 2.69e32)]),
        (BENT_5D.median, [(115, 6, 4.63e18), (114, 9, 6.30e24), (94, 11, 5.69e28)]),
        (BENT_3D.median, [(105, 6, 2.68e18), (104, 9, 2.32e24), (84, 11, 1.67e28)]),
        (CURVED_TENDONS.median, [(165, 3, 165**3 * 1e6), (164, 7, 165**7 * 1e6)]),
    ],
)
def test_each_branch_has_its_printed_constant(curve, branches):
    ranges_mpa, slopes, constants = np.array(branches, dtype=float).T
    assert curve.cycles_to_failure(ranges_mpa) * ranges_mpa**slopes == pytest.approx(constants, rel=0.005)


def test_the_curves_agree_with_the_bend_factor_and_with_nbr_6118():
    for family, diameters in ((BENT_5D, 5), (BENT_3D, 3)):
        knees_mpa = [family.characteristic.range_mpa, family.median.range_mpa]
        assert knees_mpa == pytest.approx((0.35 + 0.026 * diameters) * np.array([210, 245]), abs=3.5)
    for family, limit_mpa in ((STRAIGHT_BARS, 190), (CURVED_TENDONS, 110), (BENT_3D, 85)):
        shorter, longer = family.characteristic.cycles_to_failure([limit_mpa + 5, limit_mpa - 5])
        assert shorter < 2e6 < longer
    shorter, longer = SNCurve(range_mpa=65, cycles=1e7).cycles_to_failure([112, 108])  # marine exposure
    assert shorter < 2e6 < longer


def test_the_weibull_miner_sums_are_the_printed_ones():
    fitted = [
        Resistance.weibull(*moments) for moments in (*STRAIGHT_BARS.miner_sums, *CURVED_TENDONS.miner_sums)
    ]
    printed = [(2.57, 1.24), (2.19, 1.30), (1.97, 1.32), (4.28, 1.14), (3.21, 1.20)]
    assert np.allclose(
        [(1 / r.log_scale, math.exp(r.log_location)) for r in fitted], printed, atol=0.02, rtol=0
    )


def test_the_life_of_the_worked_example():
    yearly = STRAIGHT_BARS.characteristic.damage([60, 120, 220], [9e5, 9e4, 50]) * 365 / 273 * 5000 / 3655
    assert 1 / yearly == pytest.approx(782.57, rel=0.005)


def test_the_cycles_of_table_2_2():
    ranges, _, counts = count_cycles([0, 2, -1, 3, 1, 2, 0, 1, -2, 2, -3, 2, -2, 0])
    assert by_range(ranges, counts) == {1: 2, 2: 1, 3: 0.5, 4: 2, 5: 0.5, 6: 0.5}


def beta_of(girder):
    mean, sd = float(girder["mean"]), float(girder["sd"])
    if girder["distribution"] == "weibull":
        shape = optimize.brentq(
            lambda k: special.gamma(1 + 2 / k) / special.gamma(1 + 1 / k) ** 2 - 1 - (sd / mean) ** 2,
            0.05,
            50,
        )
        damage = stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))
    elif girder["distribution"] == "lognormal":
        damage = stats.lognorm(math.sqrt(math.log1p((sd / mean) ** 2)), scale=mean / math.hypot(1, sd / mean))
    else:
        damage = stats.norm(mean, sd)
    normal = np.linspace(-8, 12, 2001)
    miner_sum = Resistance.weibull(float(girder["miner_mean"]), float(girder["miner_sd"]))
    limit_state = LimitState(np.exp(-(normal**2) / 2), miner_sum)
    return limit_state.chance(damage.isf(stats.norm.sf(normal)), np.zeros(len(normal)), 0).beta


def test_beta_of_all_seventy_girders():
    """The printed values are FORM's, and those above 6 are often misprinted."""
    betas = np.array([beta_of(girder) for girder in GIRDERS])
    exact, form, printed = (
        np.array([float(g[key]) for g in GIRDERS]) for key in ("exact", "form", "printed")
    )
    assert len(betas) == 70
    assert betas == pytest.approx(exact, abs=0.002)
    assert betas == pytest.approx(form, abs=0.1)
    assert np.sum(np.abs(betas - printed) <= 0.1) == 48


@pytest.mark.parametrize(
    ("steel", "inertia", "largest"),
    [
        ("bars", "at_crack", 2200.0),
        ("tendons", "at_crack", 2500.0),
        ("bars", "effective", 3300.0),
        ("tendons", "effective", 3800.0),
        ("stirrups", "effective", 950.0),
    ],
)
def test_beta_of_a_section_is_that_of_plain_monte_carlo(steel, inertia, largest):
    stirrups = {"area_cm2_per_m": 14.02, "web_m": 0.22, "dead_shears_kn": [80, 150, 50]}
    stirrups |= {"duct_m": 0, "strut_deg": 45, "torque_per_shear_m": 0}
    girder = Section.model_validate(SECTION | {"shear": "V", "stirrups": stirrups}).girder()
    embedded = EmbeddedSteel(girder, steel, inertia, 3300.0 if steel == "stirrups" else largest, largest)
    family = CURVED_TENDONS if steel == "tendons" else STRAIGHT_BARS
    total = Histogram.of(largest * np.array([0.3, 0.6, 1.0]), np.array([5e7, 2e6, 1e3]))
    cases = concrete.Sections(embedded, family, 1.0, 0.1, total.max_range)
    by_case = cases.damage(total.ranges, total.cycles, 1.0)
    beta = cases.limit_state(total).chance(by_case, np.zeros(concrete.SAMPLES), 0).beta

    normals = np.random.default_rng(1).normal(size=(100_000, concrete.variables(girder)))
    sections, error = concrete.sampled(embedded, 0.1, normals)
    damage = (total.cycles / family.median.cycles_to_failure(sections.stress_mpa(error * total.ranges))).sum(
        axis=1
    )
    resistance = concrete.miner_sum(family, embedded.stress_mpa(total.ranges), total.cycles)
    failure = stats.weibull_min(1 / resistance.log_scale, scale=math.exp(resistance.log_location)).cdf(damage)
    assert 1 < beta < 3.5
    assert beta == pytest.approx(stats.norm.isf(failure.mean()), abs=0.05)


def test_a_latin_hypercube_has_one_value_in_each_slice():
    slices = np.floor(50 * stats.norm.cdf(concrete.latin_hypercube(50, 4)))
    assert (np.sort(slices, axis=0) == np.arange(50)[:, None]).all()
