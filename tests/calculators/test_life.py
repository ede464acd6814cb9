"""`spanwatch life`, and models that users bring."""

import csv
import json
import math
import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import onnx
import pytest
from onnx import helper, numpy_helper

from tests.brokers import ROOT
from tests.girders import girder_toml
from tests.stations import Bench, truck

CAUTIOUS = (ROOT / "config/life/bridge.toml").read_text()
EXAMPLE = re.sub(r"# (\w+ = )", r"\1", CAUTIOUS)
PUBLISHED = defaultdict(dict)
with (Path(__file__).parents[1] / "methods/reliability/lives.csv").open() as file:
    for row in csv.DictReader(line for line in file if not line.startswith("#")):
        PUBLISHED[row["environment"], row["adtt"], row["growth"]][int(row["maintenance"])] = int(row["years"])


@pytest.fixture
def bridge(tmp_path):
    def write(*changes, more=""):
        text = EXAMPLE
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "bridge.toml").write_text(text + more)
        return tmp_path / "bridge.toml"

    return write


def own_model(path, name="span_m", weights=((0.004,),), shape=("rows", 1), ranges=None):
    """Its output is its one input times the weights."""
    graph = helper.make_graph(
        [helper.make_node("MatMul", [name, "weights"], ["stress"])],
        "own",
        [helper.make_tensor_value_info(name, onnx.TensorProto.DOUBLE, shape)],
        [helper.make_tensor_value_info("stress", onnx.TensorProto.DOUBLE, None)],
        [numpy_helper.from_array(np.array(weights), "weights")],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    helper.set_model_props(model, {"ranges": ranges} if ranges else {})
    onnx.save(model, path / "own.onnx")
    return "lanes = 2", 'lanes = 2\nmodel = "own.onnx"'


def test_there_are_72_published_lives():
    assert sum(map(len, PUBLISHED.values())) == 72


@pytest.mark.parametrize(("environment", "adtt", "growth"), PUBLISHED)
def test_the_published_lives_with_the_range_given_and_from_geometry(cli, bridge, environment, adtt, growth):
    changes = "marine", environment, "adtt = 5000", f"adtt = {adtt}", "growth = 0.03", f"growth = {growth}"
    for more, years, share in (("stress_range_mpa = 26.47", 1, 0.03), ("", 2, 0.10)):
        lives = list(cli.json("life", bridge(*changes, more=more))["life_years"].values())
        for maintenance, published in PUBLISHED[environment, adtt, growth].items():
            assert abs(lives[maintenance] - published) <= max(years, share * published)


def test_beta_is_the_closed_form_of_the_source(cli, bridge):
    life = cli.json("life", bridge("stress_cov = 0.0", "stress_cov = 0.1", more="stress_range_mpa = 80"))
    variances = [math.log1p(cov**2) for cov in (0.3, 0.35, 0.1)]
    cycles = 365 * 5000 * 0.85 * (1.03**10 - 1) / math.log(1.03)
    margin = math.log(2.573e13 / 80**3 / cycles) - (variances[0] + variances[1] - 3 * variances[2]) / 2
    beta = margin / math.sqrt(variances[0] + variances[1] + 9 * variances[2])
    assert life["beta_by_year"]["no_maintenance"][9] == pytest.approx(beta, abs=0.001)


@pytest.mark.parametrize(
    ("traffic", "lanes", "cycles"),
    [
        ('adt = 10000\nroad = "rural-interstate"', 1, 2000),
        ('adt = 10000\nroad = "other-rural"', 2, 1275),
        ('adt = 10000\nroad = "other-urban"', 4, 800),
    ],
)
def test_trucks_follow_from_all_traffic(cli, bridge, traffic, lanes, cycles):
    path = bridge("adtt = 5000", traffic, "lanes = 2", f"lanes = {lanes}", more="stress_range_mpa = 9")
    assert cli.json("life", path)["cycles_per_day"] == pytest.approx(cycles)


def test_the_default_statistics_are_more_cautious_than_the_source(cli, bridge):
    life = cli.json("life", bridge(EXAMPLE, CAUTIOUS))
    assert life["life_years"]["no_maintenance"] < 40
    assert not any(life["meets_required"].values())


def test_a_cut_off_ends_with_the_coating(cli, bridge):
    text = EXAMPLE[EXAMPLE.index("curve =") :]
    life = cli.json(
        "life", bridge(text, 'curve = "en1993-1-9:2005/36"\nstress_cov = 0\nstress_range_mpa = 14')
    )
    assert life["beta_by_year"]["no_maintenance"][14] == 10
    assert life["life_years"] == {"no_maintenance": 16, "wash_after_coating": 16, "wash_from_start": 26}


@pytest.mark.parametrize(
    ("curve", "range_mpa", "largest_mpa", "passes"),
    [
        ("aashto-lrfd/B", 28.235 * 0.75 / 0.80, 61.764, True),
        ("aashto-lrfd/E", 28.235 * 0.75 / 0.80, 61.764, False),
        ("en1993-1-9:2005/71", 38 * 0.75 / 1.75, 38, True),
        ("en1993-1-9:2005/71", 40 * 0.75 / 1.75, 40, False),
    ],
)
def test_infinite_life_sets_the_factored_heaviest_truck_against_the_threshold(
    cli, bridge, curve, range_mpa, largest_mpa, passes
):
    path = bridge(EXAMPLE[EXAMPLE.index("curve =") :], f'curve = "{curve}"\nstress_range_mpa = {range_mpa}')
    life = cli.json("life", path)
    assert life["infinite_life"]["max_range_mpa"] == pytest.approx(largest_mpa, abs=0.001)
    assert life["infinite_life"]["passes_while_coated"] is passes
    assert ("passes until the coating fails" in cli("life", path).stdout) is passes
    assert life["life_years"]["no_maintenance"] < 75


def test_a_curve_without_a_threshold_has_no_infinite_life(cli, bridge):
    path = bridge(EXAMPLE[EXAMPLE.index("curve =") :], "curve.range_mpa = 90\nstress_range_mpa = 1")
    assert cli.json("life", path)["infinite_life"] is None
    assert "no check of infinite life" in cli("life", path).stdout


def test_people_get_a_table_and_a_plot_and_every_field_is_described(cli, bridge, tmp_path):
    path = bridge("adtt = 5000", "adtt = 50", "growth = 0.03", "growth = 0")
    output = cli("life", path, "--plot", tmp_path / "life.svg").stdout
    assert "> 500" in output
    assert "6.5 times its design constant" in " ".join(output.split())
    assert "75 years required" in (tmp_path / "life.svg").read_text()
    page = (ROOT / "docs/corrosion.md").read_text()
    assert [field for field in cli.json("life", path) if f"`{field}`" not in page] == []
    assert "one of .png" in cli.error("life", path, "--plot", tmp_path / "life.doc")
    assert "cannot write" in cli.error("life", path, "--plot", tmp_path / "none/life.png")


def test_the_truck_takes_the_worst_place_across_the_deck(cli, bridge):
    life = cli.json(
        "life", bridge("overhang_m = 1.1", "overhang_m = 0.6", "spacing_m = 3.0", "spacing_m = 3")
    )
    assert life["girders_mpa_per_kn"][0] == pytest.approx(life["unit_stress_mpa_per_kn"])
    life = cli.json("life", bridge("span_m = 25", "span_m = 16", "overhang_m = 1.1", "overhang_m = 0.6"))
    assert "further from the barrier stresses girder 2" in life["notes"][0]
    assert life["stress_range_mpa"] > 1.03 * life["unit_stress_mpa_per_kn"] * 240 * 1.15


def test_a_fitted_curve_brings_its_own_scatter(cli, bridge):
    pasted = "curve.range_mpa = 61.07\ncurve.slopes = [2.6]\nuncertainty.log10_life_sd = 0.36\n"
    path = bridge(EXAMPLE[EXAMPLE.index("curve =") :], pasted, more="stress_cov = 0\nstress_range_mpa = 20")
    damage = 365 * 5000 * 0.85 * 0.03 / math.log(1.03) / (2e6 * (61.07 / 20) ** 2.6)
    sd, miner = 0.36 * math.log(10), math.log1p(0.3**2)
    beta = (2 * sd - miner / 2 - math.log(damage)) / math.sqrt(sd**2 + miner)
    assert cli.json("life", path)["beta_by_year"]["no_maintenance"][0] == pytest.approx(beta, abs=0.001)
    assert "remove uncertainty" in cli.error("life", bridge(more="uncertainty.log10_life_sd = 0.3"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (("span_m = 25", "span_m = 80"), "span_m is 80, and it knows 15 to 60"),
        (("web_mm = 12", "web_mm = 28"), "web_height_mm / web_mm is 35.714, and it knows 40 to 170"),
        (("lanes = 2", ""), "[bridge], lanes: this is required"),
        (('"marine"', '"coastal"'), "[bridge], environment: it must be 'rural'"),
        (("adtt = 5000", "adt = 5000"), "give adtt alone, or adt with a road"),
        (("growth = 0.03", "growth = 3"), "Write 3 % as 0.03"),
        (("lrfd/B", "lrfd/E'"), "is 201 times the design constant of aashto-lrfd/E'"),
        (("constant_cov = 0.35", ""), "go together"),
        (("web_mm", "web"), "[bridge], girder, web: unknown key. Did you mean 'web_mm'?"),
        (("deck_mm = 200", "deck_mm = 0.2"), "[bridge], deck_mm: it must be greater than or equal to 50"),
        (("lanes = 2", 'lanes = 2\nmodel = "lost.onnx"'), "lost.onnx: it must be an ONNX file"),
        (("lanes = 2", 'lanes = 2\nmodel = "bridge.toml"'), "Protobuf parsing failed"),
    ],
)
def test_a_mistake_gets_its_place_and_cure(cli, bridge, changes, message):
    assert message in cli.error("life", bridge(*changes))


def test_a_given_range_needs_no_surrogate(cli, bridge, broken_onnxruntime):
    assert cli.json("life", bridge("span_m = 25", "span_m = 80", more="stress_range_mpa = 30"))["life_years"]
    result = cli("life", bridge())
    assert (result.exit_code, "onnxruntime does not load" in result.stderr) == (1, True)


@pytest.mark.parametrize("shape", [("rows", 1), (1, 1)])
def test_an_own_model_may_give_the_stress_under_the_fatigue_truck(cli, bridge, tmp_path, shape):
    life = cli.json("life", bridge(*own_model(tmp_path, shape=shape)))
    assert (life["unit_stress_mpa_per_kn"], life["girders_mpa_per_kn"]) == (pytest.approx(0.1), None)
    assert "states no ranges" in life["notes"][0]
    assert "no input for girder or offset_m" in life["notes"][1]


def test_an_own_model_may_give_each_girder_a_line(tmp_path):
    own_model(tmp_path, "girder", [[0, 0.1, 0.05, 0]])
    station = Bench(girder_toml, bridge=f"model = {json.dumps(str(tmp_path / 'own.onnx'))}", gauges=0)
    effects = station.weigh(truck(0, (50, 100), (9,))).status["effects"]
    assert effects["G3"]["max_range"] == pytest.approx(
        1.15 * 3 * (10 + 50 * 0.05 * (25 - 25 / 3 - 9) / (25 / 3))
    )


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"name": "x"}, "it has an input 'x'. Name each one of: span_m"),
        ({"ranges": '{"span_m": [30, 40]}'}, "span_m is 25, and it knows 30 to 40"),
        ({"ranges": '{"length": [30, 40]}'}, 'write "ranges" in its metadata'),
        ({"ranges": "[1"}, 'write "ranges" in its metadata'),
        ({"weights": [[math.nan]]}, "gives up to nan"),
        ({"weights": [[4.0]]}, "in MPa for each kN. An axle gives up to"),
        ({"weights": [[4e-6]]}, "in MPa for each kN"),
        ({"weights": [[0.004, 0.002, 0.001, 0]]}, "zero at the supports. It gave 4"),
        ({"weights": [[0.001, 0.002]]}, "It gave 2"),
        ({"weights": [[1.0]] * 13, "shape": ("rows", 13)}, "of shape [rows] or [rows, 1]"),
    ],
)
def test_a_model_that_cannot_be_believed_is_refused(cli, bridge, tmp_path, model, message):
    assert message in cli.error("life", bridge(*own_model(tmp_path, **model)))
