import os
import re
import shlex
import subprocess
import sys

import pytest

from spanwatch.demo.embedded_broker import embedded_broker
from tests.brokers import Service, wait_until
from tests.stations import write_config


def test_the_demo_shows_changing_figures_and_alerts_and_its_advice_works(cli, tmp_path):
    command = [sys.executable, "-m", "spanwatch", "demo"]
    result = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"TMPDIR": str(tmp_path)}
    )
    assert (result.returncode, result.stderr) == (0, "")
    rows = [line.split() for line in result.stdout.splitlines() if re.match(r" +\d+ ", line)]
    assert len(rows) == 16
    before, after = ([float(figure) for figure in row[3:7]] for row in (rows[7], rows[-1]))
    assert after[0] == pytest.approx(3 * before[0], rel=0.05), "eight days of twice the traffic"
    assert after[1:3] == pytest.approx(before[1:3], rel=0.01), "the past and β stay"
    assert after[3] == pytest.approx(before[3] / 2, rel=0.1), "the years left are halved"
    assert re.findall(r"events: (.*)", result.stdout) == [
        "overload warning raised",
        "overstress critical raised",
        "overstress critical cleared",
        "overload warning cleared",
        "beta warning raised",
        "traffic_change warning raised",
        "traffic_change warning raised",
    ]
    assert float(rows[-1][7]) == pytest.approx(float(rows[-1][3]), rel=0.03), (
        "gauge and scale saw the same trucks"
    )
    (report,) = tmp_path.glob("*/report.html")
    assert report.resolve().as_uri() in result.stdout
    assert f"Its β is {rows[-1][8]}," in report.read_text(encoding="utf-8")
    advice = [
        line for line in result.stdout.splitlines() if re.match(r"  /.* (status|replay|traffic) ", line)
    ]
    assert len(advice) == 3
    for line in advice:
        program, *arguments = shlex.split(line)
        assert os.access(program, os.X_OK)
        assert (
            "trucks" in cli(*arguments[arguments.index("spanwatch") + 1 if "-m" in arguments else 0 :]).stdout
        )


def test_the_service_falls_back_for_a_broker_without_mqtt_5(tmp_path):
    with (
        embedded_broker() as port,
        Service(write_config(tmp_path, more=f"[broker]\nport = {port}")) as service,
    ):
        wait_until(lambda: service.log_path.read_text().count("in MQTT 3.1.1") == 2)
