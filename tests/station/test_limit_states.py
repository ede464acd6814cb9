import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from spanwatch.errors import InputError
from spanwatch.reliability.extremes import fit_tail
from spanwatch.service import commands
from spanwatch.service.solver import Solver, solve_now
from spanwatch.station import limit_states
from spanwatch.station.config.text import parse_config
from spanwatch.station.times import DAY_NS, iso
from spanwatch.store.spool import Command
from tests.brokers import Peer, Service, wait_until
from tests.stations import START_NS, Bench, toml, truck, weighing_toml, write_config

STATION = {"rate_hz": 1 / 21600, "channel": "screen = false"}


def table(strength=200, live='peak_of = "S"', g="fy - live", more=""):
    return f"""
[[limit_state]]
name = "yield"
g = "{g}"
target_beta = 3.8
variables = [{{name = "fy", dist = "normal", mean = {strength}, cov = 0.08}}, {{name = "live", {live}}}]
{more}
"""


def days_with(peaks):
    """A day is 4 samples on an offset, with one peak."""
    samples = np.full((len(peaks), 4), 500.0)
    samples[:, 2] += peaks
    return samples.ravel()


def without_detail(more, **settings):
    return toml(**settings).partition("[[detail]]")[0] + more


def gumbel(days, seed=0):
    return np.random.default_rng(seed).gumbel(40, 3, days)


def solved(bench):
    solve_now(bench.engine)
    return limit_states.results(bench.engine)["yield"]


def test_the_tail_is_scipys_censored_gumbel():
    maxima = gumbel(200)
    tail = fit_tail(maxima, np.ones(200))
    censored = stats.CensoredData.left_censored(np.maximum(maxima, tail.threshold), maxima <= tail.threshold)
    location = tail.threshold + tail.scale * math.log(tail.per_day)
    assert (location, tail.scale) == pytest.approx(stats.gumbel_r.fit(censored), rel=1e-3)


@pytest.mark.parametrize("days", [30, 365])
def test_the_design_load_is_passed_as_often_as_it_claims_despite_weekends_and_gaps(days):
    rng, chances = np.random.default_rng(days), []
    for _ in range(400):
        observed, is_weekday = rng.choice([1, 1, 1, 0.3], days), np.arange(days) % 7 < 5
        mean, sd = fit_tail(rng.gumbel(25 + 15 * is_weekday + 3 * np.log(observed), 3), observed).largest_in(
            365, 3.8
        )
        scale = sd * math.sqrt(6) / math.pi
        design = stats.gumbel_r.ppf(stats.norm.cdf(0.7 * 3.8), mean - np.euler_gamma * scale, scale)
        chances.append(stats.gumbel_r.sf(design, 40 + 3 * math.log(365 * 5 / 7), 3))
    assert 0.2 < np.mean(chances) / stats.norm.sf(0.7 * 3.8) < 1.3


def test_beta_is_the_integral_over_the_fitted_extreme_and_survives_a_restart():
    peaks = gumbel(400)
    bench = Bench(without_detail, **STATION, more=table(110)).feed(0, days_with(peaks)).finish()
    result = solved(bench)
    live = result["variables"]["live"]
    assert (live["largest"], live["observed_days"]) == pytest.approx((peaks.max(), 400))
    assert live["mean"] == pytest.approx(40 + 3 * (math.log(365.25) + np.euler_gamma), abs=2.5)
    scale = live["sd"] * math.sqrt(6) / math.pi
    load, strength = stats.gumbel_r(live["mean"] - np.euler_gamma * scale, scale), stats.norm(110, 8.8)
    pf = integrate.quad(lambda x: load.pdf(x) * strength.cdf(x), 40, 200)[0]
    assert result["beta"] == pytest.approx(-stats.norm.ppf(pf), abs=0.05)
    bench.restart()
    assert (limit_states.due(bench.engine, 0), solved(bench)) == ([], result)
    bench.restart(**STATION, more=table(110, more="reference_years = 50"))
    assert limit_states.results(bench.engine)["yield"]["beta"] is None
    assert solved(bench)["beta"] < result["beta"] - 0.7


def test_it_is_unknown_then_provisional_then_alerts_and_an_exclusion_clears_it():
    bench, peaks, seen = Bench(**STATION, more=table(150)), np.append(gumbel(60), 140), []
    for start, end in [(0, 5), (5, 12), (12, 60), (60, 61)]:
        result = solved(bench.feed(86400 * start, days_with(peaks[start:end])).finish())
        seen.append(
            (result["beta"] is None, result["provisional"], bench.engine.alerts.severity("beta", "yield"))
        )
    assert seen == [(True, True, None), (False, True, None), (False, False, None), (False, False, "critical")]
    assert "far beyond the others" in " ".join(result["notes"])
    day = {"from": iso(START_NS + 60 * DAY_NS), "to": iso(START_NS + 61 * DAY_NS), "undo": False}
    commands.apply_once(
        bench.engine, bench.db, Command(action="exclude", subject="", arguments=day, note=""), None
    )
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(peaks[:60].max())
    assert bench.engine.alerts.severity("beta", "yield") is None


def test_a_gauge_in_compression_is_noticed_and_has_its_own_key():
    bench = Bench(**STATION, more=table()).feed(0, days_with(-gumbel(40))).finish()
    assert "Check the sign" in " ".join(solved(bench)["notes"])
    bench.restart(**STATION, more=table(live='negative_peak_of = "S"'))
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(gumbel(40).max())


def test_an_effect_has_its_peaks_before_any_limit_state_asks():
    bench, sizes = Bench(weighing_toml), np.random.default_rng(0).uniform(1, 1.4, 12 * 48)
    for number, size in enumerate(sizes):
        bench.weigh(truck(1800 * number, (60 * size, 100 * size)))
    bench.finish().restart(more=table(4000, 'peak_of = "M"'))
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(1032 * sizes.max())


def test_the_loss_is_that_of_the_detail():
    more = '[corrosion]\nenvironment = "marine"\n' + table(3, 'corrosion_loss_of = "D", cov = 0.2')
    bench = (
        Bench(station="opened = 1960-01-01", detail="thickness_mm = 20", more=more).feed(0, [0, 1]).finish()
    )
    loss_mm, live = bench.detail["corrosion"]["loss_mm"], solved(bench)["variables"]["live"]
    assert loss_mm > 0.1
    assert (live["mean"], live["sd"]) == pytest.approx((loss_mm, 0.2 * loss_mm))


@pytest.mark.parametrize(
    ("g", "severity"), [("sqrt(live - fy)", "warning"), ("-1 - abs(fy * live)", "critical")]
)
def test_no_answer_is_no_silence(g, severity):
    bench = Bench(more=table(g=g, live='dist = "constant", value = 1'))
    assert (solved(bench)["beta"], bench.engine.alerts.severity("beta", "yield")) == (None, severity)


def test_a_solver_that_dies_is_reported_and_tried_again(monkeypatch):
    bench, solver = Bench(more=table(live='dist = "constant", value = 1')), Solver()
    monkeypatch.setattr("sys.executable", "false")
    wait_until(lambda: solver.attend(bench.engine, 0) or bench.engine.solved)
    assert "solver failed (status 1)" in bench.alerts("beta")[0]["text"]
    assert limit_states.due(bench.engine, 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"more": table(live='peak_of = "s"')}, "Did you mean 'S'"),
        ({"more": table(live='peak_of = "S", mean = 3')}, "remove mean"),
        ({"more": table(live='corrosion_loss_of = "D"')}, "no corroding detail"),
        ({"more": table(g="fy - 1")}, "does not use live"),
        ({"more": table().replace("yield", "D")}, "are named 'D'"),
        ({"more": table(), "station": 'recording = "sample"\nrepeats_per_day = 1'}, "no daily peaks"),
    ],
)
def test_a_bad_limit_state_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        parse_config(toml(**settings), "")


def test_the_service_solves_in_a_child_what_replay_solves_itself(cli, tmp_path, broker):
    config = write_config(tmp_path, **STATION, more=f"{table(100)}\n[broker]\nport = {broker.port}")
    samples = days_with(gumbel(40))
    rows = "".join(f"{START_NS // 10**9 + 21600 * n},{value}\n" for n, value in enumerate(samples))
    (tmp_path / "log.csv").write_text(f"time,S\n{rows}")
    expected = cli.json("replay", config, tmp_path / "log.csv")
    assert (
        expected["next_inspection"]["subject"],
        "one year" in cli("replay", config, tmp_path / "log.csv").stdout,
    ) == ("yield", True)
    with Peer(broker.port) as operator, Service(config) as service:
        operator.await_health("up")
        operator.publish([json.dumps({"time": iso(START_NS), "channels": {"S": samples.tolist()}})])
        wait_until(lambda: operator.state and operator.state["channels"]["S"]["samples"])
        cli("acknowledge", config, "none", "none")  # any command makes it look before its minute is over
        wait_until(lambda: operator.state["limit_states"]["yield"]["beta"])
        assert "scipy/special" not in Path(f"/proc/{service.process.pid}/maps").read_text()
    assert operator.state["limit_states"]["yield"]["beta"] == pytest.approx(
        expected["limit_states"]["yield"]["beta"], abs=0.05
    )
    assert [event["severity"] for event in operator.events if event["subject"] == "yield"] == ["critical"]
