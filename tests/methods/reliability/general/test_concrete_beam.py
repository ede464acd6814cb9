"""The concrete beam's two modes of failure, in a problem."""

import json
import math
from statistics import NormalDist

import pytest

from tests.methods.reliability.general.problems import problem, solved, variable

OA_1 = {"width_m": 0.31, "height_m": 0.556, "depth_m": 0.461, "bars_m2": 2632e-6, "yield_mpa": 555}
STIRRUPS = {"area_mm2": 200, "spacing_mm": 100, "fy_mpa": 500}


def beam(g, *variables, span_m=3.658, **figures):
    concrete = OA_1 | {"strength_mpa": 22.5, "dead_kn_per_m": 0} | figures
    return problem(g, *variables, model={"span_m": span_m, "elements": 1, "concrete": concrete})


def load(mean_kn):
    return variable("P", mean_kn, 0.1 * mean_kn, "lognormal")


def shear_beta(mean_kn):
    """Both the error of the formula and the load are lognormal, and the formula gives 295.3 kN."""
    error, of_load = math.log1p(0.24**2), math.log1p(0.1**2)
    return (math.log(1.14 * 295.3 / mean_kn) - (error - of_load) / 2) / math.sqrt(error + of_load)


@pytest.mark.parametrize("g", ["capacity() - P", "load_at_deflection(0.1) - P", "0.1 - deflection_m(P)"])
def test_the_error_of_the_shear_formula_counts_unasked(g):
    result = solved(beam(g, load(180)))
    assert result["mode"] == "shear"
    assert result["beta"] == pytest.approx(shear_beta(180), abs=0.03)


@pytest.mark.parametrize("method", ["form", "response-surface", "auto"])
@pytest.mark.parametrize("g", ["capacity() - P", "0.03 - deflection_m(P)"])
def test_shear_governs_beta_although_the_mean_beam_fails_in_bending(g, method):
    result = solved(beam(g, load(120), span_m=7), method)
    assert result["capacities"]["bending"] < result["capacities"]["shear"]
    assert result["mode"] == "shear"
    assert result["beta"] == pytest.approx(shear_beta(120), abs=0.03)


def test_an_error_of_one_s_own_takes_its_place():
    exact = {"name": "shear_error", "dist": "constant", "value": 1}
    result = solved(beam("capacity() - P", load(180), exact), "form")
    assert result["design_point"]["P"] == pytest.approx(295.3, rel=0.001)
    result = solved(beam("capacity() - 333", exact))
    assert (result["outcome"], result["mode"]) == ("always-fails", "shear")


def test_enough_stirrups_leave_bending():
    stirrups = STIRRUPS | {"fy_mpa": "fy"}
    result = solved(beam("capacity() - P", load(450), variable("fy", 500, 30), stirrups=stirrups), "form")
    assert result["mode"] == "bending"
    assert result["design_point"]["P"] == pytest.approx(554.1, rel=0.003)


def test_a_whole_matrix_of_correlations_leaves_out_the_added_variable():
    tables = beam("capacity() - P - Q", load(100), variable("Q", 80, 20))
    betas = [
        solved(tables | {"correlation": given}, "form")["beta"]
        for given in ([[1, 0.8], [0.8, 1]], [["P", "Q", 0.8]], None)
    ]
    assert betas[0] == betas[1] < betas[2]


@pytest.mark.parametrize("method", ["form", "auto"])
@pytest.mark.parametrize("most", [1, 5, 30])
def test_both_modes_share_the_evaluations(method, most):
    assert solved(beam("capacity() - P", load(180)), method, max_evaluations=most)["evaluations"] <= most


def test_people_are_told_the_mode(cli, tmp_path):
    (path := tmp_path / "beam.json").write_text(json.dumps(beam("capacity() - P", load(333))))
    text = " ".join(cli("reliability", path, "--method", "form").stdout.split())
    assert "The likelier mode of failure is shear" in text
    assert "295.3 kN in shear" in text
    assert "shear_error" in text
    assert cli.json("reliability", path)["pf"] == pytest.approx(NormalDist().cdf(-shear_beta(333)), abs=0.02)
