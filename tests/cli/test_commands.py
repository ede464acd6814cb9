import json
import os
import pkgutil
import pty
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec

import pytest

import spanwatch.cli
from spanwatch.cli import main
from spanwatch.cli.contents import COMMANDS_BY_JOB
from tests.brokers import ROOT, Peer, Service, wait_until
from tests.stations import write_config

SAMPLE = 'opened = 2006-03-01\nrecording = "sample"\nrepeats_per_day = 40'
HEAVY = [
    *("scipy.linalg", "scipy.optimize", "scipy.signal", "scipy.special", "scipy.stats"),
    *("amqtt", "jinja2", "matplotlib", "onnxruntime", "pandas", "pyarrow", "numba", "llvmlite"),
    *(f"spanwatch.{name}" for name in ("calculators", "commissioning", "demo", "fleet", "report")),
]
LISTS_MODULES_AT_EXIT = """
import atexit, os, pathlib, sys
atexit.register(lambda: pathlib.Path(__file__).with_name(str(os.getpid())).write_text(" ".join(sys.modules)))
"""
EVERY_MONITOR = """
[condition]
[[effect]]
name = "M"
spans_m = [30]
[[limit_state]]
name = "L"
g = "R - 1"
target_beta = 3
variables = [{name = "R", dist = "normal", mean = 5, sd = 1}]
"""


@pytest.fixture
def log(tmp_path):
    rows = "".join(f"2026-03-01T00:00:00.{row}Z,{value}\n" for row, value in enumerate([0, 71, 0]))
    (tmp_path / "log.csv").write_text(f"time,S\n{rows}")
    return tmp_path / "log.csv"


def test_the_summary_is_for_people(cli, tmp_path, log):
    lines = cli("replay", write_config(tmp_path, station=SAMPLE), log).stdout.splitlines()
    assert lines[2:4] == [
        "Verdict: UNKNOWN. Cannot be vouched for.",
        "- β is provisional at D: it rests on a sample.",
    ]
    first = next(number for number, line in enumerate(lines) if line.startswith("Channel"))
    assert lines[first + 1].split() == ["S", "3", "0.3", "s", "1.0", "71.0", "0", "0", "0"]
    assert lines[first + 4].split()[:4] == ["D", "5e-07", "5e-07", "0.146"]
    assert "provisional" in lines[lines.index("Notes") + 1]


def test_no_rate_does_not_read_as_a_long_life(cli, tmp_path, log):
    output = cli("replay", write_config(tmp_path), log).stdout
    row = next(line for line in output.splitlines() if line.startswith("D "))
    assert set(row.split()[3:]) == {"-", "2.3"}
    assert "repeats_per_day" in output


def test_check_says_what_a_configuration_means(cli):
    output = cli("check", ROOT / "config/road-bridge.toml").stdout
    assert "a raw value of 1 is 100.002 MPa" in output
    assert "operator.example:8883 with TLS" in output
    assert "since 1974-09-01, growing 1 % a year" in " ".join(output.split())
    assert cli.json("check", ROOT / "config/station.toml")["station"] == "km948"


@pytest.mark.parametrize("command", ["check", "run", "status"])
def test_a_missing_configuration_is_bad_input(cli, tmp_path, command):
    assert "nowhere.toml: cannot be read" in cli.error(command, tmp_path / "nowhere.toml")


@pytest.mark.slow
def test_a_terminal_gets_a_progress_bar_apart_from_the_result(tmp_path, log):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "spanwatch", "replay", write_config(tmp_path), log, "--json"]
    result = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    shown = os.read(screen, 2**16)
    os.close(screen)
    os.close(terminal)
    assert b"Replaying" in shown
    assert result.stdout.startswith(b"{")


def test_every_command_stands_under_exactly_one_job():
    for module in pkgutil.iter_modules(spanwatch.cli.__path__):
        import_module(f"spanwatch.cli.{module.name}")
    assert sorted(name for names in COMMANDS_BY_JOB.values() for name in names) == sorted(main.commands)


def test_the_help_lists_the_commands_by_job(cli):
    sections = [part.splitlines() for part in cli("--help").stdout.split("\n\n")[-len(COMMANDS_BY_JOB) :]]
    listed = [
        (heading, tuple(row.split()[0] for row in rows if row[2] != " ")) for heading, *rows in sections
    ]
    assert listed == [(f"{job}:", tuple(names)) for job, names in COMMANDS_BY_JOB.items()]


@pytest.mark.parametrize("path", [[], ["condition"]], ids=["spanwatch", "condition"])
def test_the_help_gives_each_command_a_whole_sentence(cli, path):
    shown = " ".join(cli(*path, "--help").stdout.split())
    group = main.get_command(None, path[0]) if path else main
    for name in group.list_commands(None):
        sentence = group.get_command(None, name).help.splitlines()[0].partition(". ")[0].removesuffix(".")
        assert f" {name} {sentence}." in shown


def test_a_running_service_loads_nothing_heavy(tmp_path, broker, monkeypatch):
    (site := tmp_path / "site").mkdir()
    (site / "sitecustomize.py").write_text(LISTS_MODULES_AT_EXIT)
    (site / "pandas.py").touch()  # as if it were installed
    monkeypatch.syspath_prepend(site)
    assert all(map(find_spec, HEAVY)), "a name that no module has would forbid nothing"
    config = write_config(
        tmp_path,
        station="opened = 2006-03-01\nstate_interval_s = 0.2",
        channel="lowpass_hz = 2",
        more=f"[broker]\nport = {broker.port}\n{EVERY_MONITOR}",
    )
    with Peer(broker.port) as peer, Service(config, PYTHONPATH=str(site)) as service:
        peer.await_health("up")
        peer.publish([json.dumps({"time": "2026-03-01T00:00:00Z", "channels": {"S": [0, 9, 0, 8, 0]}})])
        peer.await_samples("S", 5)
        wait_until(lambda: peer.state["limit_states"]["L"]["beta"])
    loaded = set((site / str(service.process.pid)).read_text().split())
    assert {"numpy", "paho.mqtt.client", "spanwatch.engine.engine"} <= loaded
    assert loaded & set(HEAVY) == set()
