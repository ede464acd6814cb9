import json
import math
import subprocess
import sys
import tomllib

import numpy as np
import pytest

import spanwatch
from spanwatch import InputError, RandomField, Variable, solve_reliability
from spanwatch.methods.structure.layered_beam import LayeredBeam
from tests.brokers import ROOT
from tests.methods.reliability.general.problems import BAR, problem, solved, variable

EXAMPLES = ROOT / "config/reliability"
CAPACITY = tomllib.loads((EXAMPLES / "concrete-capacity.toml").read_text())
MEMBER = {"span_m": 4, "elements": 8}
R_AND_S = [Variable("R", "normal", 10, 1.5), Variable("S", "normal", 5, 2)]


@pytest.fixture
def saved(tmp_path):
    def save(tables, encoding="utf-8"):
        text = tables if isinstance(tables, str) else json.dumps(tables)
        (tmp_path / "problem.json").write_text(text, encoding)
        return tmp_path / "problem.json"

    return save


def with_concrete(**figures):
    return CAPACITY | {"model": CAPACITY["model"] | {"concrete": CAPACITY["model"]["concrete"] | figures}}


@pytest.mark.parametrize("name", ["bar", "clamped-beam", "concrete-capacity", "concrete-deflection"])
def test_on_the_examples_sampling_bears_out_form(cli, name):
    result = cli.json("reliability", EXAMPLES / f"{name}.toml", "--cov", 0.15, "--max-evaluations", 8000)
    assert result["converged"]
    assert result["beta"] == pytest.approx(result["form_beta"], abs=0.12)
    assert result["mode"] == ("bending" if "concrete" in name else None)
    page = (ROOT / "docs/reliability.md").read_text()
    assert [field for field in result if f"`{field}`" not in page] == []


def test_the_manuals_first_example_prints_what_it_shows(cli, tmp_path):
    page = (ROOT / "docs/reliability.md").read_text()
    (tmp_path / "bar.toml").write_text(page.split("```toml\n")[1].split("```")[0])
    assert cli("reliability", tmp_path / "bar.toml", "--method", "form").stdout in page


def test_no_beta_is_said_in_words(cli, saved):
    path = saved(problem("x", variable("x", 5, 1, "uniform")))
    assert "No failure was found. β is at least" in cli("reliability", path).stdout
    text = cli("reliability", saved(BAR), "--method", "monte-carlo", "--max-evaluations", 9000).stdout
    assert text.startswith("NOT CONVERGED")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_published_case_is_read_as_windows_saves_it(cli, saved, encoding):
    def field(d_ft):
        return {"correlation": "exp(-r / d)", "d_ft": d_ft}

    case = problem(
        "0.6 - 12*midspan_deflection_ft(EI, w)",
        variable("EI", 1125000.0, 225000.0, unit="kip ft2", field=field(32)),
        variable("w", 8, 2.4, field=field("inf")),
        model={"type": "clamped", "span_ft": 32, "elements": 32},
    )
    result = cli.json("reliability", saved(case, encoding), "--method", "form")
    assert result["beta"] == pytest.approx(2.98744, abs=1e-4)
    assert len(result["design_point"]["EI"]) == 32


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (BAR | {"corelation": []}, "Did you mean 'correlation'"),
        (BAR | {"rho": 0.5}, "unknown key"),
        (BAR | {"source": "a book"}, "source: unknown key. Choose from: g, variables, correlation, model."),
        (BAR | {"model": MEMBER | {"note": ""}}, "[model], note: unknown key"),
        (BAR | {"model": MEMBER | {"type": "both ends clamped"}}, "it must be 'simple' or 'clamped'"),
        (BAR | {"correlation": "independent"}, "correlation: it must be a valid list"),
        (BAR | {"correlation": [[1, 0.5], [0.5, 1]]}, "3 rows of 3"),
        (BAR | {"correlation": [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]]}, "symmetric"),
        (BAR | {"correlation": [[25, 0, 0], [0, 1, 0], [0, 0, 1]]}, "not covariances"),
        (BAR | {"correlation": [["A", "fy", 50]]}, "from -1 to 1"),
        (BAR | {"correlation": [["A", "Fy", 0.5]]}, "Did you mean 'fy'"),
        (BAR | {"correlation": [["A", "fy", 0.5], ["fy", "A", 0.4]]}, "stand twice"),
        (BAR | {"correlation": [["A", "fy", 0.9], ["A", "P", 0.9]]}, "A, fy, P contradict"),
        (BAR | {"g": "A*fu - P"}, "'fu', which is not a variable"),
        ({"cases": [BAR]}, "cases: unknown key"),
        ("[1]", "give one problem"),
        ('{"g": "x", "g": "y"}', "stands twice"),
        ('{"g": "x",}', "not valid JSON"),
        (problem("x", variable("x", math.nan, 1)), "finite"),
        (problem("x", variable("x", 1, -1)), "cannot be negative"),
        (problem("x", variable("x", 1, 1, cov=1)), "give mean and sd, or mean and cov"),
        (problem("x", variable("x", -1, 1, "lognormal")), "is positive"),
        (problem("x", variable("x", 1, 15, "weibull")), "Write 15 % as 0.15"),
        (problem("x", variable("x", 1, 1), variable("x", 1, 1)), "2 variables are named 'x'"),
        (problem("x", variable("yield", 1, 1)), "cannot be a name"),
        (problem("x", variable("x", 1, 1, field={"d_m": 1})), "add [model]"),
        (problem("x", variable("x", 1, 1, field={"d_m": 1}), model=MEMBER), "must be one number"),
        (
            problem(
                "min(x) - y",
                variable("x", 1, 1, field={"d_m": 1}),
                variable("y", 1, 1),
                model=MEMBER,
                correlation=[["x", "y", 0.5]],
            ),
            "fields of one length",
        ),
        (with_concrete(bars_m2=235), "bars_m2 must lie between"),
        (with_concrete(stirrups={"area_mm2": 57, "spacing_mm": 150}), "stirrups, fy_mpa: this is required"),
        (with_concrete(stirrups={"area_mm2": 57, "spacing_mm": 0.15, "fy_mpa": 500}), "spacing_mm must lie"),
        (with_concrete(stirrups={"area_mm2": 57e-6, "spacing_mm": 150, "fy_mpa": 500}), "Give it in mm²"),
        (with_concrete(yield_mpa="fc"), "yield_mpa has a value at each point"),
        (with_concrete(width_m="capacity()"), "width_m calls 'capacity'"),
        (CAPACITY | {"g": "deflection_m(fc)"}, "gives a field as the beam's load"),
        (CAPACITY | {"g": "+".join(["capacity()"] * 11)}, "over 10 times"),
    ],
)
def test_a_bad_problem_gets_one_clear_error(cli, saved, tables, message):
    error = cli.error("reliability", saved(tables))
    assert message in error
    assert "problem.json" in error


def test_a_cov_that_looks_like_a_percentage_is_questioned():
    strength = {"name": "R", "dist": "lognormal", "mean": 10, "cov": 5}
    assert "500 %" in solved(problem("R - 1", strength), "form")["notes"][-1]


def test_the_weakest_of_independent_cells():
    strength = variable("R", 30, 4, field={"d_m": 0})
    result = solved(problem("min(R - 5*x_m*(4 - x_m))", strength, model=MEMBER))
    x_m = np.arange(0.25, 4, 0.5)
    safe = [1 - math.erfc((30 - moment) / 4 / math.sqrt(2)) / 2 for moment in 5 * x_m * (4 - x_m)]
    assert result["pf"] == pytest.approx(1 - math.prod(safe), rel=4 * result["cov"])


@pytest.mark.parametrize(
    ("d_m", "stated", "elements"), [(2, {}, 20), (0.1, {}, 80), (0.1, {"elements": 8}, 8)]
)
def test_the_elements_follow_a_field_unless_they_are_stated(d_m, stated, elements):
    strength = variable("R", 30, 4) | {"field": {"d_m": d_m}}
    result = solved(problem("mean(R) - 25", strength, model={"span_m": 4, **stated}), "form")
    assert len(result["design_point"]["R"]) == elements


def test_the_concrete_beam_has_its_recomputed_capacity():
    figures = {"depth_m": 0.221, "yield_mpa": 550, "strength_mpa": 31.1, "modulus_mpa": 30653}
    tables = with_concrete(**figures, dead_kn_per_m=0) | {"g": "capacity() - P"}
    assert solved(tables, "form")["design_point"]["P"] == pytest.approx(35.58, rel=0.003)


def test_the_design_point_of_concrete_fields_lies_on_the_limit():
    tables = tomllib.loads((EXAMPLES / "concrete-deflection.toml").read_text())
    result = solved(tables, "form")
    point = result["design_point"]
    fields = {"strength_mpa": point["fc"], "modulus_mpa": point["Ec"], "tensile_mpa": point["ft"]}
    beam = LayeredBeam(span_m=3, **tables["model"]["concrete"] | fields)
    assert beam.deflection_m(point["q"]) == pytest.approx(0.012, rel=1e-3)
    assert np.argmin(point["ft"]) == 5
    other_way = solved(tables | {"g": "0.012 - deflection_m(q)"}, "form")
    assert other_way["beta"] == pytest.approx(result["beta"], abs=1e-3)


def test_a_callable_is_counted_and_gives_what_text_does():
    calls = []
    result = solve_reliability(lambda **x: calls.append(x) or x["R"] - x["S"], R_AND_S, method="form")
    assert (result.beta, result.evaluations) == (pytest.approx(2), len(calls))
    options = {"method": "subset", "seed": 4}
    at_once = solve_reliability(lambda **x: x["R"] - x["S"], R_AND_S, np.eye(2), vectorised=True, **options)
    assert at_once == solve_reliability("R - S", R_AND_S, [("R", "S", 0)], **options)


@pytest.mark.parametrize("vectorised", [False, True])
def test_a_callable_gets_a_field_as_an_array(vectorised):
    cells = [Variable("f", "normal", 6, 2, field=RandomField([0, 1, 2, 3], 0))]
    result = solve_reliability(lambda f: f.mean(axis=0) - 3, cells, method="form", vectorised=vectorised)
    assert result.beta == pytest.approx(3)


@pytest.mark.parametrize("g", [lambda x: math.sqrt(x) + 1, lambda x: x**0.5 + 1, lambda x: 1 / max(x, 0)])
def test_arithmetic_that_fails_in_a_callable_is_undefined(g):
    assert solve_reliability(g, [Variable("x", "normal", 1, 1)]).outcome == "undefined"


def test_misuse_from_python_is_named():
    for arguments, options, message in [
        ((lambda x: x[0], R_AND_S), {}, "function of R, S"),
        ((lambda **x: x["R"] > x["S"], R_AND_S), {}, "not True or False"),
        ((lambda **x: x["R"].min(), R_AND_S), {"vectorised": True}, "for each sample"),
        (("R", [{"name": "R"}]), {}, "spanwatch.Variable"),
        (("R", R_AND_S), {"method": "FROM"}, "Did you mean 'form'"),
        (("R", R_AND_S), {"cov": 5}, "cov must lie"),
        (("R", R_AND_S), {"seed": None}, "seed must be"),
    ]:
        with pytest.raises(InputError, match=message):
            solve_reliability(*arguments, **options)
    with pytest.raises(ValueError, match="invalid literal"):  # a bug in g is not swallowed
        solve_reliability(lambda **_: int("a"), R_AND_S)
    assert set(spanwatch.__all__) <= set(dir(spanwatch))


def test_reading_a_problem_loads_no_method():
    code = (
        "import sys; from spanwatch.config.problem import Problem;"
        f"Problem.model_validate({CAPACITY!r});"
        "print([name for name in sys.modules if name.endswith(('scipy.special', 'general.solve'))])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
