"""Worked examples of Carneiro (2021), section 5.3."""

import math
from dataclasses import replace

import numpy as np
import pytest

from spanwatch.config import Section
from spanwatch.methods.structure.concrete import EmbeddedSteel, Web

SECTION = {
    "name": "like bridge 12",
    "moment": "M",
    "rectangles_m": [[3.4, 0.25], [1.0, 0.15], [0.22, 1.3], [0.58, 0.25]],
    "fck_mpa": 35,
    "modulus_mpa": 29400,
    "dead_moments_knm": [1500, 3000, 1000],
    "bars": {"area_cm2": 24.13, "depth_m": 1.89, "diameter_mm": 16, "modulus_mpa": 210000},
    "tendons": {
        "area_cm2": 40,
        "count": 4,
        "depth_m": 1.8,
        "jacking_mpa": 1400,
        "loss": 0.25,
        "modulus_mpa": 200000,
    },
}
GIRDER = Section.model_validate(SECTION).girder()


def test_flexure():
    g = GIRDER
    section = [g.area_m2, g.gross_m4, 1.95 - g.centroid_m, g.neutral_axis_m, g.cracked_m4, g.cracking_mnm]
    assert section == pytest.approx([1.431, 0.51093, 1.4469, 0.20635, 0.12792, 7.4356], rel=1e-4)
    assert [g.effective_m4(4.0), g.bond_factor] == pytest.approx([0.31157, 1.672], rel=1e-3)
    cases = ("tendons", "effective"), ("bars", "effective"), ("bars", "cracked")
    ranges_mpa = [g.flexure_mpa(steel, 2.0, 4.0, inertia) for steel, inertia in cases]
    assert ranges_mpa == pytest.approx([69.591, 129.07, 314.36], rel=1e-3)


@pytest.mark.parametrize(
    ("dead_kn", "strut_deg", "concrete_kn", "range_mpa"),
    [(750, 45, 812.2, 168.59), (750, 30, 601.84, 128.1), (450, 45, 812.2, 82.171), (450, 30, 722.68, 76.697)],
)
def test_stirrups(dead_kn, strut_deg, concrete_kn, range_mpa):
    web = Web(
        stirrups_m2_per_m=14.02e-4,
        width_m=0.1875,
        enclosed_m2=0.25,
        dead_shears_mn=(dead_kn / 1000,),
        torque_per_shear_m=15 / 300,
        tendon_slope_rad=math.asin(0.25 / GIRDER.prestress_mn),
        strut_deg=strut_deg,
    )
    girder = replace(GIRDER, web=web)
    concrete_mn = girder.concrete_shear_mn(0.5, 4.0, 0.7 * 9.5)
    assert [1000 * concrete_mn, girder.stirrups_mpa(0, 0.3, concrete_mn)] == pytest.approx(
        [concrete_kn, range_mpa], rel=1e-3
    )


def test_the_code_check_of_a_reinforced_section_is_the_textbook_cracked_stress():
    section = SECTION | {
        "rectangles_m": [[0.3, 1.0]],
        "bars": {"area_cm2": 30, "depth_m": 0.9},
        "tendons": None,
    }
    girder = Section.model_validate(section | {"dead_moments_knm": [100, 0, 0]}).girder()
    n_rho = 210000 / 29400 * 30e-4 / (0.3 * 0.9)
    k = math.sqrt(n_rho**2 + 2 * n_rho) - n_rho
    assert girder.cracked_stress_mpa("bars", 0.3) == pytest.approx(
        0.4 / (30e-4 * 0.9 * (1 - k / 3)), rel=1e-3
    )


def test_prestress_keeps_the_range_small_until_the_section_opens():
    closed, opened = (
        GIRDER.cracked_stress_mpa("bars", m + 0.5) - GIRDER.cracked_stress_mpa("bars", m) for m in (0, 5)
    )
    assert closed == pytest.approx(
        210000 / 29400 * 0.5 * (1.89 - GIRDER.centroid_m) / GIRDER.gross_m4, rel=0.2
    )
    assert opened == pytest.approx(
        GIRDER.flexure_mpa("bars", 0.5, 0, "cracked") / GIRDER.bond_factor, rel=0.05
    )


def test_shear_against_the_dead_load_counts_where_the_prestress_outweighs_that():
    web = Web(stirrups_m2_per_m=1e-3, width_m=0.2, enclosed_m2=1, dead_shears_mn=(0.0,), tendon_slope_rad=0.2)
    upwards, straddling = (
        EmbeddedSteel(replace(GIRDER, web=web), "stirrups", "effective", 2000, 900, share).stress_mpa(
            np.array(900.0)
        )
        for share in (0, 0.2)
    )
    assert straddling - upwards == pytest.approx(0.2 * 0.9 / (0.9 * 1.89 * 1e-3))
