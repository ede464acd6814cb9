"""A key that is left out never makes the bridge look safer."""

import numpy as np
import pytest

from tests import measured
from tests.girders import girder_toml
from tests.stations import Bench, truck, weighing_toml, write_config

LIMITS_MPA = {
    '"en1993-1-9:2005/71"': 117,
    '"aashto-lrfd/C"': 117,
    "{range_mpa = 71}": 117,
    '"en1993-1-9:2005/shear-80"': 67,
    '"en1992-1-1:2004/splices"': 200,
    '"fib-mc2010/straight-bars"': 200,
    '"en1992-1-1:2004/pre-tensioning"': 195,
    '"fib-mc2010/curved-tendons"': 195,
}


def crossing(peak_mpa):
    return peak_mpa * np.r_[np.zeros(50), np.hanning(101), np.zeros(50)]


@pytest.mark.parametrize(("curve", "limit_mpa"), LIMITS_MPA.items())
def test_every_detail_has_the_overstress_limit_of_its_material(curve, limit_mpa):
    assert not Bench(curve=curve).feed(0, crossing(limit_mpa - 2)).finish().alerts("overstress")
    station = Bench(curve=curve).feed(0, crossing(-limit_mpa - 2)).finish()
    (alert,) = station.alerts("overstress")
    assert (alert["severity"], alert["limit"]) == ("critical", limit_mpa)
    assert station.detail["overstress_mpa"] == limit_mpa


def test_450_mpa_is_an_overstress_by_default_at_a_gauge_and_under_a_weighed_vehicle():
    gauged = Bench().feed(0, crossing(450)).finish()
    weighed = Bench(weighing_toml, effect="spans_m = [30]\nimpact = 1", detail="stress_factor = 43.6")
    for station in (gauged, weighed.weigh(truck(0)).finish()):
        assert [alert["value"] for alert in station.alerts("overstress")] == [pytest.approx(450, abs=1)]


def test_a_stated_limit_takes_the_place_of_the_default(cli, tmp_path):
    assert not Bench(detail="overstress_mpa = 200").feed(0, crossing(190)).finish().alerts("overstress")
    said = " ".join(cli("check", write_config(tmp_path)).stdout.split())
    assert "overstress past 117 MPa (the default for structural steel)" in said


@pytest.mark.parametrize("log", measured.ALL.values(), ids=measured.ALL)
def test_the_measured_logs_raise_no_overstress_by_default(cli, tmp_path, strain_data, log):
    config = log.config(tmp_path, more="[log]\nstart = 2026-03-01")
    cli.json("replay", config, log.path(strain_data), "--db", tmp_path / "test.db")
    assert "overstress" not in [event["kind"] for event in cli.json("export", config, "events")]


def test_barriers_carry_nothing_unless_they_are_said_to():
    def largest_mpa(line):
        station = Bench(girder_toml, gauges=0, bridge=line)
        return station.weigh(truck(0)).finish().status["details"]["V1"]["max_range_mpa"]

    assert largest_mpa("") == largest_mpa("barriers = false") > 1.25 * largest_mpa("barriers = true")
