"""The stress at a crack, against the concreteproperties library and the conditions of equilibrium."""

import platform
import sys
from dataclasses import replace

import numpy as np
import pytest
import rainflow

from spanwatch.base.times import DAY_NS
from spanwatch.config import Section
from spanwatch.demo.traffic import br381
from spanwatch.methods.fatigue.reinforcement import CURVED_TENDONS
from spanwatch.methods.structure.concrete import EmbeddedSteel
from spanwatch.methods.structure.cracked_section import CrackedSection
from spanwatch.methods.structure.influence import beam_line
from spanwatch.methods.traffic.crossing import Crossing
from tests.methods.structure.test_concrete import GIRDER, SECTION

T_BEAM = {"rectangles_m": [[1.2, 0.12], [0.3, 1.08]], "bars": {"area_cm2": 50, "depth_m": 1.12}}
STRAND = {"area_cm2": 18, "count": 2, "depth_m": 0.98, "jacking_mpa": 1400, "loss": 0.2}
GIRDERS = {
    "reinforced": Section.model_validate(SECTION | T_BEAM | {"tendons": None}).girder(),
    "prestressed": Section.model_validate(SECTION | T_BEAM | {"tendons": STRAND}).girder(),
    "with a bottom flange": GIRDER,
}


def peer_section(girder):
    """The same girder in concreteproperties, whose units are N and mm, with heights above the top face."""
    from concreteproperties import material, stress_strain_profile
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.pre import add_bar
    from concreteproperties.prestressed_section import PrestressedSection
    from sectionproperties.pre.library import rectangular_section

    elastic = stress_strain_profile.ConcreteLinear(girder.modulus_mpa)
    ultimate = stress_strain_profile.RectangularStressBlock(girder.strength_mpa, 0.85, 0.8, 0.003)
    concrete = material.Concrete("concrete", 0, elastic, "grey", ultimate, flexural_tensile_strength=0)
    geometry, bottom_mm = None, 0
    for width_mm, height_mm in (1000 * np.array(girder.rectangles_m)).round().tolist():
        bottom_mm -= height_mm
        part = rectangular_section(height_mm, width_mm, concrete).shift_section(-width_mm / 2, bottom_mm)
        geometry = geometry + part if geometry else part
    bars, tendons = girder.bars, girder.tendons
    bar = material.SteelBar(
        "bar", 0, stress_strain_profile.SteelElasticPlastic(500, bars.modulus_mpa, 0.05), "red"
    )
    geometry = add_bar(geometry, 1e6 * bars.area_m2, bar, 0, -1000 * bars.depth_m)
    if not tendons.area_m2:
        return ConcreteSection(geometry)
    hardening = stress_strain_profile.StrandHardening(1700, tendons.modulus_mpa, 0.035, 1900)
    strand = material.SteelStrand("strand", 0, hardening, "blue", girder.jacking_mpa - girder.loss_mpa)
    return PrestressedSection(add_bar(geometry, 1e6 * tendons.area_m2, strand, 0, -1000 * tendons.depth_m))


def peer_stresses_mpa(girder, section, moment_mnm):
    """Whether the section is open, and the tension in each steel, without a tendon's prestress."""
    moment = 1e9 * moment_mnm
    if not girder.tendons.area_m2:
        result = section.calculate_cracked_stress(section.calculate_cracked_properties(), m=moment)
        return True, {"bars": -result.lumped_reinforcement_stresses[0]}
    result = section.calculate_uncracked_stress(m=moment)
    if is_open := result.get_concrete_stress_limits()[0] < 0:
        result = section.calculate_cracked_stress(section.calculate_cracked_properties(moment))
    tendons_mpa = -result.strand_stresses[0] - (girder.jacking_mpa - girder.loss_mpa)
    return is_open, {"bars": -result.lumped_reinforcement_stresses[0], "tendons": tendons_mpa}


@pytest.mark.parametrize(
    ("name", "moments_mnm", "are_open"),
    [
        ("reinforced", [0.5, 1.5], [True, True]),
        ("prestressed", [0.9, 1.3, 2.0, 3.5], [False, False, True, True]),
        ("with a bottom flange", [5.0, 6.2, 7.0, 9.0], [False, False, True, True]),
    ],
)
def test_the_stress_at_a_crack_is_that_of_concreteproperties(name, moments_mnm, are_open):
    girder = replace(GIRDERS[name], dead_moments_mnm=(moments_mnm[0],))
    section = peer_section(girder)
    opened, peer = zip(*(peer_stresses_mpa(girder, section, moment) for moment in moments_mnm), strict=True)
    assert list(opened) == are_open
    traffic_mnm = np.array(moments_mnm) - moments_mnm[0]
    for steel in peer[0]:
        peer_mpa = np.array([one[steel] for one in peer])
        assert girder.cracked_stress_mpa(steel, traffic_mnm) == pytest.approx(peer_mpa, rel=0.001, abs=0.01)
        rated = EmbeddedSteel(girder, steel, "at_crack", 1000 * traffic_mnm[-1], 0)
        ranges_mpa = (peer_mpa - peer_mpa[0]) * (girder.bond_factor if steel == "bars" else 1)
        assert rated.peak_mpa(1000 * traffic_mnm) == pytest.approx(ranges_mpa, rel=0.001)
        assert rated.stress_mpa(1000 * traffic_mnm[-1:]) == pytest.approx(ranges_mpa[-1:], rel=0.001)


# Only where pyproject.toml installs the library.
test_the_stress_at_a_crack_is_that_of_concreteproperties.__test__ = (
    platform.machine() != "aarch64" and sys.version_info < (3, 14)
)


@pytest.mark.parametrize("seed", range(5))
def test_any_section_is_in_equilibrium_and_its_stress_grows_ever_faster(seed):
    rng, samples = np.random.default_rng(seed), 20
    widths_m, heights_m = 10 ** rng.uniform(-1, 0.6, (2, seed + 1, samples, 1))
    height_m = heights_m.sum(axis=0)
    areas_m2 = 10 ** rng.uniform(-4, -2, (2, samples, 1))
    depths_m = height_m * rng.uniform(0.6, 0.98, (2, samples, 1))
    force_mn = areas_m2[1] * rng.choice([0, 500, 1200], (samples, 1))
    layers = [(area_m2, depth_m, 7.0) for area_m2, depth_m in zip(areas_m2, depths_m, strict=True)]
    section = CrackedSection(list(zip(widths_m, heights_m, strict=True)), layers, force_mn, depths_m[1])
    moments_mnm = 1500 * areas_m2.sum(axis=0) * height_m * np.linspace(0, 1, 12)
    plane = section.plane(moments_mnm)

    def in_concrete_mpa(depth_m):
        return np.where(plane.mpa_per_m > 0, np.minimum(plane.at(depth_m), 0), plane.at(depth_m))

    slices = (np.arange(1000)[:, None, None, None] + 0.5) / 1000
    slices_m = heights_m.cumsum(axis=0) - heights_m * slices
    concrete_mn = in_concrete_mpa(slices_m) * widths_m * heights_m / 1000
    steel_mn = (7 * plane.at(depths_m) - in_concrete_mpa(depths_m)) * areas_m2
    steel_mn[1] += force_mn
    assert concrete_mn.sum(axis=(0, 1)) == pytest.approx(-steel_mn.sum(axis=0), rel=0.005)
    inner_mnm = (concrete_mn * slices_m).sum(axis=(0, 1)) + (steel_mn * depths_m).sum(axis=0)
    assert inner_mnm == pytest.approx(moments_mnm, rel=0.001, abs=1e-3)
    assert (np.diff(plane.at(depths_m.max(axis=0)), 2) > -1e-6).all()


@pytest.mark.parametrize(
    ("span_m", "trucks_per_day", "shares"),
    [(4, 3655, (0.55, 0.1)), (8, 3655, (0.55, 0.1)), (28, 3655, (0.55, 0.1)), (60, 15000, (1, 1))],
)
def test_ranges_alone_give_at_least_the_damage_of_the_whole_history(span_m, trucks_per_day, shares):
    trucks = br381(
        0, 1500 * DAY_NS // trucks_per_day, trucks_per_day, np.random.default_rng(0), with_cars=False
    )
    line, is_right = beam_line("moment", [span_m], span_m / 2), trucks.ways == "/1"
    history = Crossing(line, trucks, np.where(is_right, *shares), np.zeros_like(is_right)).history().values
    history_mnm = 3 * history / history.max()

    def counted(values):
        ranges, _, cycles, *_ = np.array(list(rainflow.extract_cycles(values))).T
        return ranges, cycles

    ranges_mnm, cycles = counted(history_mnm)
    for dead_mnm in (2, 4, 5, 6, 7):  # from closed under every truck to open under none
        girder = replace(GIRDER, dead_moments_mnm=(dead_mnm,))
        true = CURVED_TENDONS.median.damage(*counted(girder.cracked_stress_mpa("tendons", history_mnm)))
        rated_mpa = girder.flexure_mpa("tendons", ranges_mnm, 3.0, "at_crack")
        assert true * (1 - 1e-9) <= CURVED_TENDONS.median.damage(rated_mpa, cycles) < 2.5 * true
