import re
import tomllib

import numpy as np
import pytest
from scipy import stats

from spanwatch.fatigue.curve import SNCurve
from spanwatch.fatigue.fitting import fit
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
def test_a_pasted_curve_gives_the_fit_s_beta_or_a_little_less(cli, tmp_path, simulated, model, scatter):
    """At the life by which Φ(−β) of the specimens have failed, the station should report β."""
    betas = [1.5, 2.3, 3.1]
    options = [word for beta in betas for word in ("--probability", stats.norm.cdf(-beta))]
    text = cli(
        "fit-sn", simulated, "--model", *model.split(), "--scatter", scatter, "--at", 110, *options
    ).stdout
    pasted = text[text.index("# For a") : text.index("Notes")]
    lives = re.search(r"Cycles at S = 110 (.*)", text)[1].replace(",", "").split()
    *quantiles, for_detail = map(float, lives)
    slack = {"linear": 0.02, "nonlinear": 0.05}.get(model, 0.35) if scatter == "lognormal" else 0.35
    for beta, cycles in zip(betas[::-1], quantiles, strict=True):
        detail = replayed(cli, tmp_path, pasted, 110, cycles)
        assert detail["damage"] == pytest.approx(10 / for_detail, rel=0.005)
        # Miner's sum cannot be made quite certain.
        life_sd = tomllib.loads(pasted)["uncertainty"]["log10_life_sd"] * np.log(10)
        alone = (detail["beta"] * np.hypot(life_sd, 0.05) + 0.05**2 / 2) / life_sd
        assert beta - slack < alone < beta + 0.02


def test_a_linear_fit_enters_beta_as_it_is(cli, simulated):
    found = cli.json("fit-sn", simulated)
    (ln_k, m, sigma), detail = found["parameters"].values(), found["detail"]
    assert detail["uncertainty"]["log10_life_sd"] == pytest.approx(sigma / np.log(10), abs=1e-4)
    ranges_mpa = np.array([10, 100, 300])
    expected = np.exp(ln_k - 2 * sigma) / ranges_mpa**m
    assert SNCurve(**detail["curve"]).cycles_to_failure(ranges_mpa) == pytest.approx(expected, rel=0.002)


def test_the_lines_lie_just_under_a_bend_and_go_on_below_its_limit(cli, simulated):
    found = cli.json("fit-sn", simulated, "--model", "nonlinear")
    (ln_k, m, sigma, limit), curve = found["parameters"].values(), SNCurve(**found["detail"]["curve"])
    ranges_mpa = np.geomspace(78, 200, 500)
    ratios = curve.cycles_to_failure(ranges_mpa) / (np.exp(ln_k - 2 * sigma) / (ranges_mpa - limit) ** m)
    assert 0.975 < ratios.min() < ratios.max() < 1.001
    assert curve.threshold_mpa == pytest.approx(limit, rel=1e-5)
    assert curve.damage(limit / 2) > 0
    assert curve.without_threshold().damage(ranges_mpa) >= curve.damage(ranges_mpa)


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
    assert "on its bound" in cli("fit-sn", path).stdout


def test_a_search_that_fails_gives_no_curve(cli, simulated, monkeypatch):
    climb = fit.climb
    monkeypatch.setattr(fit, "climb", lambda *arguments: climb(*arguments)._replace(covariance=None))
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
