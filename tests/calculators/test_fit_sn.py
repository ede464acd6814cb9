import re
import tomllib

import numpy as np
import pytest
from scipy import stats

from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.fitting import fit
from tests.brokers import ROOT

PAGE = (ROOT / "docs/sn-fitting.md").read_text()


@pytest.fixture
def simulated(tmp_path):
    """24 welds with a limit near 60 MPa."""
    random, stress = np.random.default_rng(4), np.repeat([200, 150, 110, 90, 78, 68], 4)
    excess = np.maximum(stress - 60 * random.lognormal(0, 0.06, 24), 1e-9)
    cycles = np.minimum(4e9 / excess**2 * random.lognormal(0, 0.3, 24), 3e7)
    lines = [
        f"{s},{n:.0f},{'failure' if n < 3e7 else 'run-out'}" for s, n in zip(stress, cycles, strict=True)
    ]
    (path := tmp_path / "tests.csv").write_text("\n".join(["range_mpa,cycles,outcome", *lines, ""]))
    return path


def replayed(cli, folder, pasted, range_mpa, cycles):
    """A detail that has borne just these cycles, and whose stress and Miner's sum are all but certain."""
    (folder / "log.csv").write_text("time,S\n" + "".join(f"{i},{i % 2 * range_mpa}\n" for i in range(21)))
    (folder / "station.toml").write_text(
        f"""
[station]
id = "test"
recording = "sample"
repeats_per_day = {cycles / 10 / 3653}
opened = 2016-01-01
[log]
start = 2026-01-01T00:00:00Z
[[channel]]
name = "S"
rate_hz = 1
unit = "MPa"
[[detail]]
name = "D"
channel = "S"
{pasted}
uncertainty.stress_cov = 0
uncertainty.unseen_years_cov = 0
uncertainty.miner_cov = 0.05
"""
    )
    return cli.json("replay", folder / "station.toml", folder / "log.csv")["details"]["D"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "scatter"),
    [
        ("linear", "lognormal"),
        ("linear", "weibull"),
        ("nonlinear", "lognormal"),
        ("nonlinear --varying-scatter", "weibull"),
        ("random-limit", "lognormal"),
    ],
)
def test_a_pasted_curve_gives_no_more_than_the_predicted_beta(cli, tmp_path, simulated, model, scatter):
    """At the life by which Φ(−β) of the specimens have failed, the station should report β."""
    betas = [1.5, 2.3, 3.1]
    options = [word for beta in betas for word in ("--probability", stats.norm.cdf(-beta))]
    text = cli(
        "fit-sn", simulated, "--model", *model.split(), "--scatter", scatter, "--at", 110, *options
    ).stdout
    pasted = text[text.index("# For a") : text.index("Notes")]
    lives = re.search(r"Cycles at S = 110 (.*)", text)[1].replace(",", "").split()
    *quantiles, for_detail = map(float, lives)
    for beta, cycles in zip(betas[::-1], quantiles, strict=True):
        detail = replayed(cli, tmp_path, pasted, 110, cycles)
        assert detail["damage"] == pytest.approx(10 / for_detail, rel=0.005)
        # Miner's sum cannot be made quite certain.
        life_sd = tomllib.loads(pasted)["uncertainty"]["log10_life_sd"] * np.log(10)
        alone = (detail["beta"] * np.hypot(life_sd, 0.05) + 0.05**2 / 2) / life_sd
        assert beta / 2 < alone < beta + 0.02


def written(folder, rows):
    (path := folder / "tests.csv").write_text("range_mpa,cycles,outcome\n" + "\n".join(rows))
    return path


def test_five_tests_give_student_s_bound_and_a_scatter_that_allows_for_so_few(cli, tmp_path):
    stress, cycles = [200, 160, 120, 100, 80], [182e3, 600e3, 920e3, 2400e3, 5200e3]
    path = written(tmp_path, [f"{s},{n},failure" for s, n in zip(stress, cycles, strict=True)])
    found = cli.json("fit-sn", path, "--at", 300, "--at", 100, "--at", 40, "--at", 15)
    x, at = np.log(stress), np.log(found["stresses"])
    line = stats.linregress(x, np.log(cycles))
    s = np.std(np.log(cycles) - line.slope * x, ddof=2)
    median = line.intercept + line.slope * at
    spread = s * np.sqrt(1 + 1 / 5 + (at - x.mean()) ** 2 / (5 * x.var()))
    for quantile in found["quantiles"]:
        bound = median + stats.t.ppf(quantile["probability"], 3) * spread
        assert quantile["cycles"] == pytest.approx(np.exp(bound), rel=1e-3)
    assert found["quantiles"][0]["fitted_cycles"] == pytest.approx(
        np.exp(median - 2 * s * 0.6**0.5), rel=1e-3
    )
    assert np.all(np.array(found["detail_cycles"]) < found["quantiles"][0]["cycles"])
    assert found["detail"]["uncertainty"]["log10_life_sd"] > stats.t.ppf(0.97725, 3) / 2 * spread[1] / np.log(
        10
    )
    assert found["detail"]["uncertainty"]["degrees_of_freedom"] == 3
    assert found["detail_life_ratios"][0] > 0.6


def test_levels_with_run_outs_do_not_flatten_the_design_curve(cli, tmp_path):
    finite = [f"{s},{2e12 / s**3 * k:.0f},failure" for s in (240, 200, 160, 130) for k in (0.71, 1, 1.41)]
    mixed = ["100,2.5e6,failure", "90,8.5e6,failure", *(f"{s},1e7,run-out" for s in (100, 90, 80) * 2)]
    options = "--at", 80, "--at", 40, "--at", 10
    alone = cli.json("fit-sn", written(tmp_path, finite), *options)
    found = cli.json("fit-sn", written(tmp_path, finite + mixed), *options)
    assert found["parameters"]["m"] == pytest.approx(4.73, abs=0.02)
    assert found["finite_life_parameters"] == pytest.approx(alone["parameters"])
    assert found["quantiles"][0]["cycles"] == pytest.approx(alone["quantiles"][0]["cycles"])
    assert np.all(np.array(found["detail_cycles"]) < alone["quantiles"][0]["cycles"])
    assert found["detail_cycles"][1] == pytest.approx(alone["detail_cycles"][1], rel=0.1)
    assert found["detail_cycles"][1] < 1.78e7
    too_few = cli.json("fit-sn", written(tmp_path, finite[::3] + mixed))
    assert too_few["detail"] is None
    assert "needs 5 failures at two or more stresses above" in too_few["notes"][0]


@pytest.mark.parametrize(
    ("stress", "factors", "why"),
    [
        (
            [200, 160, 120, 80],
            [1, 1.2, 0.8, 1],
            "4 failures say too little of the scatter, and this model needs 5",
        ),
        ([110, 105, 100] * 3, [1.2, 1, 0.8, 0.8, 1.2, 1, 1, 0.8, 1.2], "at stresses far apart"),
        ([400, 200, 100, 50, 25], [1, 7, 0.15, 5, 0.5], "under 0.1 % of the predicted life"),
    ],
)
def test_tests_that_prove_too_little_give_no_curve(cli, tmp_path, stress, factors, why):
    rows = [f"{s},{2e12 / s**3 * k:.0f},failure" for s, k in zip(stress, factors, strict=True)]
    found = cli.json("fit-sn", written(tmp_path, rows))
    assert found["detail"] is None
    assert why in found["notes"][0]


def test_the_lines_lie_just_under_a_bend_and_go_on_below_its_limit(cli, simulated):
    ranges_mpa = np.geomspace(200, 78, 100)
    options = [word for one in (*ranges_mpa, 20) for word in ("--at", one)]
    found = cli.json("fit-sn", simulated, "--model", "nonlinear", *options)
    curve, (*predicted, under_limit) = SNCurve(**found["detail"]["curve"]), found["quantiles"][0]["cycles"]
    ratios = curve.cycles_to_failure(ranges_mpa) / predicted
    assert 0.85 < ratios.min() < ratios.max() < 1.001
    assert 20 < curve.threshold_mpa < found["parameters"]["limit"] - 2 * found["standard_errors"]["limit"]
    assert curve.cycles_to_failure(20) < under_limit
    assert found["quantiles"][0]["fitted_cycles"][-1] is None


@pytest.mark.parametrize("model", ["linear", "nonlinear"])
def test_corrosion_makes_no_range_kinder(cli, simulated, model):
    curve = SNCurve(**cli.json("fit-sn", simulated, "--model", model)["detail"]["curve"])
    ranges_mpa = np.geomspace(1, 300, 100)
    corroded = curve.without_threshold().cycles_to_failure(ranges_mpa)
    assert np.all(corroded < 1.0001 * curve.cycles_to_failure(ranges_mpa))
    assert corroded[-1] == pytest.approx(curve.cycles_to_failure(300))


def test_units_change_the_curve_and_not_the_fit(cli, simulated):
    plain = cli.json("fit-sn", simulated)
    other = cli.json("fit-sn", simulated, "--unit", 0.25, "--measure", "amplitude")
    assert other["parameters"] == plain["parameters"]
    assert other["detail"]["curve"]["range_mpa"] == pytest.approx(
        plain["detail"]["curve"]["range_mpa"] / 2, 1e-5
    )
    simulated.write_text(simulated.read_text().replace("range_mpa", "Load (kN)"))
    loads = cli.json("fit-sn", simulated)
    assert (loads["parameters"], loads["detail"]) == (plain["parameters"], None)
    assert "--unit" in loads["notes"][0]


def test_tests_without_scatter_give_no_curve(cli, tmp_path):
    (path := tmp_path / "tests.csv").write_text("S,N\n200,125000\n100,1000000\n50,8000000\n")
    found = cli.json("fit-sn", path)
    assert found["parameters"]["m"] == pytest.approx(3)
    assert (found["on_bound"], found["detail"]) == (["sigma"], None)
    assert [quantile["probability"] for quantile in found["quantiles"]] == [0.5]
    assert "on its bound" in cli("fit-sn", path).stdout


def test_a_refused_fit_repeats_only_what_was_assumed_of_the_outcomes(cli, tmp_path):
    rows = "".join(f"{stress},{cycles},1,x\n" for stress, cycles in [(300, 1e5), (200, 4e5), (100, 3e6)])
    (tmp_path / "tests.csv").write_text(f"stress range (MPa),cycles,runout,run-out rig\n{rows}")
    message = cli.error("fit-sn", tmp_path / "tests.csv", "--outcome", "runout")
    assert "'1' in 'runout' is a run-out" in message
    assert "rig" not in message


def test_a_search_that_fails_gives_no_curve(cli, simulated, monkeypatch):
    search = fit.maximise_likelihood
    monkeypatch.setattr(
        fit, "maximise_likelihood", lambda *arguments: search(*arguments)._replace(covariance=None)
    )
    found = cli.json("fit-sn", simulated)
    assert (found["converged"], found["detail"], set(found["standard_errors"].values())) == (
        False,
        None,
        {None},
    )
    assert cli("fit-sn", simulated).stdout.startswith("NOT CONVERGED")


@pytest.mark.parametrize(
    "options",
    [
        "--method least-squares --scatter weibull",
        "--model random-limit --varying-scatter",
        "--limit-scatter weibull",
        "--probability 5",
    ],
)
def test_options_that_do_not_go_together_are_refused(cli, simulated, options):
    assert re.search(
        "--(method|varying-scatter|limit-scatter|probability)",
        cli.error("fit-sn", simulated, *options.split()),
    )


@pytest.mark.slow
def test_the_plot_marks_the_run_outs(cli, simulated, tmp_path):
    assert cli("fit-sn", simulated, "--model", "nonlinear", "--plot", tmp_path / "fit.svg").exit_code == 0
    drawing = (tmp_path / "fit.svg").read_text()
    assert all(label in drawing for label in ("Run-out", "50 % failed", "Curve for a detail"))


def test_the_manual_s_example_and_fields(cli, tmp_path):
    (path := tmp_path / "tests.csv").write_text(re.search(r"```text\n(.*?)```", PAGE, re.DOTALL)[1])
    found = cli.json("fit-sn", path)
    shown = tomllib.loads(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1])["detail"][0]
    assert {key: shown[key] for key in found["detail"]} == found["detail"]
    assert [field for field in [*found, *found["quantiles"][0]] if f"`{field}`" not in PAGE] == []
