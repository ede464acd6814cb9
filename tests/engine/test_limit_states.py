import gc
import json
import math
import subprocess
import sys
from concurrent.futures import Future
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, iso
from spanwatch.config.text import parse_config
from spanwatch.daemon import live
from spanwatch.engine.alerts import Finding
from spanwatch.engine.changes import LimitStateResult
from spanwatch.engine.monitors.beta import BETA
from spanwatch.engine.monitors.limit_states.monitor import LimitStateMonitor
from spanwatch.station import commands
from spanwatch.station.jobs import JobRunner, do_jobs_now
from spanwatch.store.database import open_for_writing
from spanwatch.store.spool import Request
from tests.brokers import Peer, Service, wait_until
from tests.girders import girder_toml
from tests.stations import START_NS, Bench, toml, truck, weighing_toml, without_detail, write_config

STATION = {"rate_hz": 1 / 8640, "channel": "screen = false"}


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
    """A day is 10 samples on an offset, with one peak."""
    samples = np.full((len(peaks), 10), 500.0)
    samples[:, 2] += peaks
    return samples.ravel()


def gumbel(days, seed=0):
    return np.random.default_rng(seed).gumbel(40, 3, days)


def solved(bench):
    do_jobs_now(bench.engine)
    return bench.status["limit_states"]["yield"]


@pytest.mark.slow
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
    assert (list(bench.engine.jobs(0)), solved(bench)) == ([], result)
    bench.restart(**STATION, more=table(110, more="reference_years = 50"))
    assert bench.status["limit_states"]["yield"]["beta"] is None
    assert solved(bench)["beta"] < result["beta"] - 0.7


@pytest.mark.slow
def test_it_is_unknown_then_provisional_then_alerts_and_an_exclusion_clears_it():
    bench, peaks, seen = Bench(**STATION, more=table(150)), np.append(gumbel(60), 140), []
    for start, end in [(0, 5), (5, 12), (12, 60), (60, 61)]:
        result = solved(bench.feed(86400 * start, days_with(peaks[start:end])).finish())
        seen.append(
            (result["beta"] is None, result["provisional"], bench.engine.alerts.severity(BETA, "yield"))
        )
    assert seen == [(True, True, None), (False, True, None), (False, False, None), (False, False, "critical")]
    assert "far beyond the others" in " ".join(result["notes"])
    exclude(bench, 60, 61)
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(peaks[:60].max())
    assert bench.engine.alerts.severity(BETA, "yield") is None


@pytest.mark.slow
@pytest.mark.parametrize("other_way", [0, 0.7])
@pytest.mark.parametrize(
    ("sign", "right", "wrong"), [(1, "peak_of", "negative_peak_of"), (-1, "negative_peak_of", "peak_of")]
)
def test_a_peak_with_the_wrong_sign_gives_the_beta_of_the_right_one(sign, right, wrong, other_way):
    samples = days_with(sign * gumbel(40))
    samples[7::10] -= sign * other_way * gumbel(40)
    bench = Bench(**STATION, more=table(80, f'{wrong} = "S"')).feed(0, samples).finish()
    mistaken = solved(bench)
    assert "Check the sign" in " ".join(mistaken["notes"])
    assert [alert["subject"] for alert in bench.alerts("beta") if alert["severity"] == "critical"] == [
        "yield"
    ]
    bench.restart(**STATION, more=table(80, f'{right} = "S"'))
    assert solved(bench)["beta"] == mistaken["beta"] < 2
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(gumbel(40).max())
    bench.restart(**STATION, more=table(80, f'{wrong} = "S", sign_is_checked = true'))
    assert solved(bench)["variables"]["live"]["largest"] == pytest.approx(other_way * gumbel(40).max())


@pytest.mark.slow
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
    assert (solved(bench)["beta"], bench.engine.alerts.severity(BETA, "yield")) == (None, severity)


def test_a_solver_that_dies_is_reported_and_tried_again(monkeypatch):
    bench, solver = Bench(more=table(live='dist = "constant", value = 1')), JobRunner()
    monkeypatch.setattr("sys.executable", "false")
    wait_until(lambda: solver.poll(bench.engine, 0) or bench.alerts("beta"))
    assert "solver failed (status 1)" in bench.alerts("beta")[0]["text"]
    assert list(bench.engine.jobs(0))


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
    rows = "".join(f"{START_NS // 10**9 + 8640 * n},{value}\n" for n, value in enumerate(samples))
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


def settled(bench, **answer):
    """With a solver's answer, whether or not it is due."""
    (limit_states := bench.engine.monitor(LimitStateMonitor)).load([])
    (job,) = bench.engine.jobs(0)
    unknown = dict.fromkeys(["beta", "pf", "beta_at_least", "beta_at_most", "importance", "mode"])
    job.finish(
        limit_states, unknown | {"method": "auto", "converged": True, "beta_error": 0.1, "notes": []} | answer
    )
    return bench.status["limit_states"]["yield"]


def exclude(bench, first_day, last_day):
    days = {
        "from": iso(START_NS + first_day * DAY_NS),
        "to": iso(START_NS + last_day * DAY_NS),
        "undo": False,
    }
    command = Request(action="exclude", subject="", arguments=days, note="")
    commands.apply_once(bench.engine, bench.db, command, None)


def test_a_rough_beta_is_not_shown_and_may_raise_an_alert_but_not_ease_it():
    bench = Bench(more=table(live='dist = "constant", value = 1'))
    for rough, most in [(6.0, None), (2.0, pytest.approx(2.3)), (6.0, None)]:
        result = settled(bench, beta=rough, pf=1e-3, converged=False)
        assert (result["beta"], result["pf"], result["beta_at_most"]) == (None, None, most)
    assert bench.story("beta") == [("raised", "warning"), ("raised", "critical")]


@pytest.mark.parametrize(("beta", "then"), [(4.4, "cleared"), (4.0, "raised")])
def test_an_alert_that_beta_is_unknown_ends_when_it_is_known(beta, then):
    bench = Bench(more=table(live='dist = "constant", value = 1'))
    for answer in (None, beta, beta):
        settled(bench, beta=answer)
    assert bench.story("beta") == [("raised", "warning"), (then, "warning")]


def test_a_rare_heavy_kind_of_load_is_not_averaged_away():
    peaks = gumbel(120)
    peaks[::30] = 100
    result = settled(Bench(without_detail, **STATION, more=table()).feed(0, days_with(peaks)).finish())
    assert result["variables"]["live"]["mean"] > 100
    assert "on 4 days, up to 100, lie far beyond" in " ".join(result["notes"])


@pytest.mark.parametrize("first_day", [0, 35])
def test_a_correction_eases_the_alert_of_a_silent_gauge_also_after_a_restart(first_day):
    bench = Bench(without_detail, **STATION, more=table(200, more='method = "form"'))
    bench.feed(0, days_with(np.append(gumbel(35), 200))).finish()
    solved(bench)
    bench.engine.alerts.report(Finding("silent", "S", "warning", 0, ""))
    assert "missing or in doubt" in " ".join(solved(bench)["notes"])
    exclude(bench, first_day, 36)
    bench.restart()
    assert bench.alerts("beta")
    solved(bench)
    assert (bool(bench.alerts("silent")), bench.alerts("beta")) == (True, [])


def test_a_gauge_in_the_future_does_not_age_a_limit_state(monkeypatch):
    bench = Bench(more=table(live='dist = "constant", value = 1'))
    monkeypatch.setattr(
        bench.engine.sources, "present_ns", lambda: {"S": START_NS, "T": START_NS + 9000 * DAY_NS}
    )
    assert settled(bench, beta=5.0)["time"] == iso(START_NS)


def test_a_command_restarts_the_solver_only_if_it_changes_the_problem(monkeypatch):
    bench, solver, started = (
        Bench(**STATION, more=table()).feed(0, days_with(gumbel(12))).finish(),
        JobRunner(),
        [],
    )
    monkeypatch.setattr(solver, "_start", lambda task: started.append(task) or Future())
    for now_s in range(3):
        solver.look_again()
        solver.poll(bench.engine, now_s)
    exclude(bench, 0, 1)
    solver.look_again()
    solver.poll(bench.engine, 3)
    assert [task.filled.measured["live"]["observed_days"] for task in started] == pytest.approx([12, 11])


def test_a_solver_that_ends_with_the_service_raises_no_alert(tmp_path, monkeypatch):
    monkeypatch.setattr(gc, "freeze", lambda: None)
    monkeypatch.setattr(live, "compile_kernels", lambda _: None)
    monkeypatch.setattr(JobRunner, "_start", lambda *_: answer)
    answer, config = Future(), parse_config(toml(more=table(live='dist = "constant", value = 1')), "")
    with open_for_writing(tmp_path / "test.db", "test") as db:
        service = live.Service(config, db, tmp_path / "test.db")
        service._tick(0)
        service.stop()
        answer.set_exception(ChildProcessError("status -15"))
        service._tick(1)
    assert ("beta", "yield") not in service._writer.engine.alerts.open


@pytest.mark.slow
def test_a_fresh_replay_has_the_linear_algebra_that_a_method_needs(tmp_path):
    more = table(live='dist = "normal", mean = 152, sd = 12', more='method = "rbf"')
    (tmp_path / "log.csv").write_text("S\n0\n5\n0\n")
    command = [
        sys.executable,
        "-m",
        "spanwatch",
        "replay",
        write_config(tmp_path, more=more),
        "log.csv",
        "--json",
    ]
    status = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert status["limit_states"]["yield"]["beta"] == pytest.approx(48 / 20, abs=0.01)


BEAM = """method = "form"
[limit_state.model]
span_m = 3.658
elements = 1
[limit_state.model.concrete]
width_m = 0.31
height_m = 0.556
depth_m = 0.461
bars_m2 = 2632e-6
yield_mpa = "fy"
strength_mpa = 22.5
"""


@pytest.mark.slow
def test_a_concrete_beam_that_would_shear_raises_an_alert_that_says_so():
    bench = Bench(without_detail, **STATION, more=table(555, g="capacity() - 4 * live", more=BEAM))
    bench.feed(0, days_with(gumbel(40))).finish()
    result, alert = solved(bench), bench.engine.alerts.open["beta", "yield"]
    assert (result["mode"], alert.severity) == ("shear", "critical")
    assert result["importance"]["shear_error"] > 0.5
    assert "mode of failure is shear" in alert.text


def test_a_stored_beta_of_a_beam_that_could_not_shear_is_not_shown():
    """The digest is that of this table in a database of format 4."""
    bench = Bench(without_detail, **STATION, more=table(555, g="capacity() - 4 * live", more=BEAM))
    result = '{"version": 1, "beta": 6.0, "target_beta": 3.8, "reference_years": 1, "notes": []}'
    bench.engine.monitor(LimitStateMonitor).load(
        [LimitStateResult("yield", "", "e609ff8fd475513e", "", result)]
    )
    assert bench.status["limit_states"]["yield"]["beta"] is None


def test_a_new_calibration_does_not_make_a_limit_state_trusted():
    bench = Bench(girder_toml, more=table(live='peak_of = "G1"'))
    solved(bench)
    bench.commit()
    bench.give("recalibrate")
    assert bench.engine.take_changes().limit_states == []
