import numpy as np
import pytest

from spanwatch.base.times import DAY_NS
from spanwatch.demo.traffic import br381
from spanwatch.methods.structure.influence import beam_line
from spanwatch.methods.traffic.crossing import Crossing, collides
from spanwatch.methods.traffic.groups import Groups, class_name
from spanwatch.methods.traffic.screening import PROFILES, screen
from spanwatch.methods.traffic.upper_quantile import UpperQuantile
from tests.brokers import Peer, Service, wait_until
from tests.stations import weighing_toml

GAUGES = """
[[channel]]
name = "=S"
rate_hz = 20
unit = "microstrain"
youngs_modulus_mpa = 200000
gate_mpa = 1
temperature_channel = "T"
temperature_mpa_per_degc = 2
[[channel]]
name = "T"
rate_hz = 0.1
unit = "degC"
[[detail]]
name = "gauged"
channel = "=S"
curve = {range_mpa = 71}
"""


@pytest.mark.slow
def test_the_traffic_has_the_statistics_of_br_381():
    vehicles = br381(0, 30 * DAY_NS, 3655, np.random.default_rng(0))
    accepted = screen(vehicles, Groups(vehicles, 2.4), PROFILES["published"]).is_accepted
    assert np.sum(~accepted) / 30 == pytest.approx(0.68 * 13_292, rel=0.02)
    trucks = vehicles[vehicles.gross_kn > 62]
    assert len(trucks) / 30 == pytest.approx(3655, rel=0.01)
    assert np.mean(trucks.ways == "/1") == pytest.approx(0.83, abs=0.005)
    assert [trucks.gross_kn.mean(), trucks.wheelbases_m.mean()] == pytest.approx([258.04, 10.961], rel=0.01)
    names = np.array(list(map(class_name, Groups(trucks, 2.4).classes())))
    for name, share, mean_kn in (("1-1", 14.96, 100.8), ("1-2-3", 14.77, 414.6), ("1-2-3-3", 2.68, 660.2)):
        assert np.mean(names == name) == pytest.approx(share / 94.45, rel=0.04)
        assert trucks.gross_kn[names == name].mean() == pytest.approx(mean_kn, rel=0.01)
    apart_m = np.diff(trucks.times_ns) / 1e9 * trucks.speeds_m_s[:-1]
    pairs = (trucks.ways[1:] != trucks.ways[:-1]) & (apart_m < trucks.wheelbases_m[:-1] / 2)
    assert 2 * pairs.mean() == pytest.approx(0.0235, rel=0.1)
    assert collides(vehicles).mean() < 1e-4

    rarest, trucks = UpperQuantile(len(vehicles)), vehicles[accepted]
    rarest.add(
        Crossing(beam_line("moment", [30], 15), trucks, np.ones(len(trucks)), trucks.ways == "").alone().peaks
    )
    assert rarest.value == pytest.approx(4608.5, rel=0.05)


def test_its_gauges_and_vehicles_describe_the_same_trucks(cli, tmp_path):
    config = tmp_path / "station.toml"
    config.write_text(weighing_toml(wim='rules = "none"', more=GAUGES))
    arguments = (
        "simulate",
        config,
        "--output",
        tmp_path / "logs",
        "--hours",
        1.5,
        "--start",
        "2026-03-01T10:20",
    )
    run = cli.json(*arguments)
    status = cli.json("replay", config, *run["files"])
    assert status["traffic"]["records"] == run["vehicles"]
    assert sum(channel["samples"] for channel in status["channels"].values()) == run["samples"] == 108_540
    assert status["details"]["gauged"]["damage"] == pytest.approx(status["details"]["D"]["damage"], rel=0.04)
    assert status["alerts"] == []
    assert (
        (tmp_path / "logs/samples-20hz.csv").read_text().startswith("# Simulated by spanwatch.\ntime, =S\n")
    )
    assert "is left alone" in cli.error(*arguments)


def test_what_it_publishes_is_what_it_writes_and_real_data_is_protected(cli, tmp_path, broker):
    config = tmp_path / "station.toml"
    config.write_text(weighing_toml("state_interval_s = 0.2", more=f"{GAUGES}[broker]\nport = {broker.port}"))
    arguments = "simulate", config, "--hours", 0.2, "--start", "2026-03-01T10:20"
    replayed = cli.json("replay", config, *cli.json(*arguments, "--output", tmp_path)["files"])
    with Peer(broker.port) as peer, Service(config):
        peer.await_health("up")
        run = cli.json(*arguments, "--publish", "--speed", 1000)
        wait_until(lambda: peer.state and peer.state["traffic"]["records"] == run["vehicles"])
        peer.await_samples("=S", 14_400)
    for name in ("D", "gauged"):
        assert peer.state["details"][name]["damage"] == pytest.approx(
            replayed["details"][name]["damage"], rel=1e-4
        )
    assert "--force" in cli.error(*arguments, "--publish")
