"""Virtual gauges through the commands and the real service."""

import csv
from pathlib import Path

import numpy as np
import pytest

from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.station.surrogate import run_onnx_in_subprocess
from tests.brokers import ROOT, Peer, Service, wait_until
from tests.girders import Site, deliver, girder_toml
from tests.stations import Bench


def publish(peer, messages):
    for _, what in messages:
        if isinstance(what, Frame):
            peer.publish([encode_binary(what, b"d")])
        else:
            peer.publish([encode_vehicles([what])], "in/vehicles")


def test_the_example_calibrates_on_simulated_logs_and_stands_in_when_one_ends(cli, tmp_path):
    config, db = ROOT / "config/steel-girders.toml", tmp_path / "station.db"
    cli.json("simulate", config, "--output", tmp_path, "--hours", 2, "--start", "2026-03-01T23:00")
    logs = tmp_path / "vehicles.csv", tmp_path / "samples-50hz.csv"
    whole = cli.json("replay", config, *logs)
    assert whole["effects"]["G4"]["factor"] == pytest.approx(1.15, rel=0.01)
    assert whole["effects"]["G1"]["calibration"]["lanes"]["/1"]["offset_s"] == pytest.approx(0, abs=0.3)
    page = (ROOT / "docs/status.md").read_text()
    calibration = whole["effects"]["G1"]["calibration"]
    fields = [*calibration, *calibration["lanes"]["/1"], *whole["details"]["weld-1"]["corrosion"]]
    assert [field for field in fields if f"`{field}`" not in page] == []

    (tmp_path / "half.csv").write_text("".join(logs[1].read_text().splitlines(True)[:150_000]))
    half = cli.json("replay", config, logs[0], tmp_path / "half.csv", "--db", db)["details"]["weld-1"]
    assert half["virtual_share"] > 0.3
    assert half["damage"] == pytest.approx(whole["details"]["weld-1"]["damage"], rel=0.03)
    later = cli.json("replay", config, logs[1], "--db", db)["details"]["weld-1"]
    assert (later["virtual_share"], later["damage"]) == (
        0,
        pytest.approx(whole["details"]["weld-1"]["damage"]),
    )
    assert "applies from now on" in cli("recalibrate", config, "--db", db).stdout
    assert "assumed" in cli("status", config, "--db", db).stdout
    assert cli.json("traffic", logs[0], "--config", config)["effects"]["G1"]["max"] > 20


def test_the_service_calibrates_through_a_kill_without_loading_onnxruntime(tmp_path, broker):
    config, messages = tmp_path / "station.toml", Site(clock_offset_s=3).messages([0])
    settings = {"station": "state_interval_s = 0.1", "more": f"[broker]\nport = {broker.port}"}
    config.write_text(girder_toml(**settings))
    expected = deliver(Bench(girder_toml, **settings), messages).status["effects"]
    with Peer(broker.port) as peer:
        with Service(config) as service:
            peer.await_health("up")
            assert peer.health["surrogate"] == {"working": True, "problem": None}
            assert "onnxruntime" not in Path(f"/proc/{service.process.pid}/maps").read_text()
            publish(peer, messages[:500])
            service.kill()
        publish(peer, messages[500:])
        with Service(config):
            wait_until(lambda: peer.state and peer.state["effects"] == expected)
    assert expected["G3"]["calibrated"]


def test_without_onnxruntime_the_gauges_go_on_and_health_says_so(
    cli, tmp_path, broker, broken_onnxruntime, monkeypatch
):
    config = tmp_path / "station.toml"
    config.write_text(girder_toml("state_interval_s = 0.1", more=f"[broker]\nport = {broker.port}"))
    with Peer(broker.port) as peer, Service(config):
        peer.await_health("up")
        assert peer.health["surrogate"] == {
            "working": False,
            "problem": "onnxruntime does not load (status -4)",
        }
        publish(peer, Site().messages([0])[:200])
        wait_until(lambda: peer.state and peer.state["details"]["D1"]["damage"] and peer.events)
    assert [event["kind"] for event in peer.events] == ["surrogate"]
    assert peer.state["details"]["V1"]["beta"] is None
    assert "It counts nothing" in peer.state["effects"]["G1"]["notes"][0]
    (tmp_path / "trucks.csv").write_text("time,axles_kn,spacings_m\n2026-04-01T00:00Z,60 100,5\n")
    assert cli("replay", config, tmp_path / "trucks.csv", "--db", tmp_path / "other.db").exit_code == 1
    monkeypatch.delenv("PYTHONPATH")
    status = cli.json("status", config)
    assert (status["alerts"], status["details"]["V1"]["damage"] > 0) == ([], True)


def test_real_trucks_are_paired_with_a_real_bridge(cli, tmp_path, strain_data):
    """Šentvid's gauges are in volts of unknown worth, and its line is a guess, so only the scatter tells."""
    folder = strain_data / "sentvid_bwim"
    with (folder / "events.csv").open() as file:
        starts = {
            row["event"]: np.datetime64(row["start"])
            for row in csv.DictReader(file)
            if "-08-" in row["event"]
        }
    with (tmp_path / "strain.csv").open("w") as log:
        log.write("time,w04\n")
        end = np.datetime64("2014")
        for event, start in starts.items():
            volts = np.loadtxt(folder / f"{event}.csv", delimiter=",", skiprows=1, usecols=4)
            times = start + np.rint(np.arange(len(volts)) * 1e6 / 512).astype("timedelta64[us]")
            log.writelines(
                f"{time}Z,{value}\n" for time, value in zip(times, volts, strict=True) if time > end
            )
            end = times[-1] + np.timedelta64(1, "ms")  # two events overlap
    (tmp_path / "station.toml").write_text(
        """
        station = { id = "sentvid", recording = "triggered", max_gap_s = 0.01 }
        wim = { rules = "none" }
        lane = [{ name = "axle11" }, { name = "axle21" }]
        channel = [{ name = "w04", rate_hz = 512, unit = "MPa", scale = 20, screen = false }]
        [[effect]]
        name = "slab"
        kind = "stress"
        influence = [[0, 0], [2.5, 0.1], [5, 0]]
        shares = [1, 0.1]
        impact = 1
        channel = "w04"
        """
    )
    status = cli.json("replay", tmp_path / "station.toml", tmp_path / "strain.csv", folder / "vehicles.csv")
    calibration = status["effects"]["slab"]["calibration"]
    assert calibration["pairs"] >= 5
    assert calibration["scatter"] < 0.15
    assert abs(calibration["lanes"]["/axle11"]["offset_s"]) < 0.5


def test_onnxruntime_leaves_no_device_id_or_telemetry(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("ORT_DISABLE_TELEMETRY", "0")
    for name in ("XDG_CACHE_HOME", "CI"):  # it spares a computer that it takes for a CI's
        monkeypatch.delenv(name, raising=False)
    assert not Bench(girder_toml, ask=run_onnx_in_subprocess).config.surrogate_problem
    assert list(tmp_path.iterdir()) == []
