import os
import pty
import subprocess
import sys

import pytest

from tests.brokers import ROOT
from tests.stations import write_config

SAMPLE = 'opened = 2006-03-01\nrecording = "sample"\nrepeats_per_day = 40'


@pytest.fixture
def log(tmp_path):
    rows = "".join(f"2026-03-01T00:00:00.{row}Z,{value}\n" for row, value in enumerate([0, 71, 0]))
    (tmp_path / "log.csv").write_text(f"time,S\n{rows}")
    return tmp_path / "log.csv"


def test_the_summary_is_for_people(cli, tmp_path, log):
    lines = cli("replay", write_config(tmp_path, station=SAMPLE), log).stdout.splitlines()
    assert lines[3].split() == ["S", "3", "0.3", "s", "1.0", "71.0", "0", "0", "0"]
    assert lines[6].split()[:4] == ["D", "5e-07", "5e-07", "0.146"]
    assert "provisional" in lines[lines.index("Notes") + 1]


def test_no_rate_does_not_read_as_a_long_life(cli, tmp_path, log):
    output = cli("replay", write_config(tmp_path), log).stdout
    assert output.splitlines()[6].split()[3:] == ["-", "-", "-", "2.3", "-"]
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


def test_the_service_imports_nothing_heavy(tmp_path):
    (tmp_path / "pandas.py").touch()  # as if it were installed
    code = "import sys, spanwatch.cli, spanwatch.daemon.live; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert "spanwatch.engine.engine" in modules
    assert not {"scipy.signal", "scipy.stats", "pandas", "rich", "amqtt", "spanwatch.demo"} & set(modules)
