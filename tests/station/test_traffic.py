"""Records of vehicles through the commands and the real service."""

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS
from spanwatch.demo.traffic import br381
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.readers.tables.pairs import read_truck
from spanwatch.station.stored import load_config
from tests import measured
from tests.brokers import ROOT, Mosquitto, Peer, Service, wait_until
from tests.stations import START_NS, oracle, weighing_toml

HEADER = "time,lane,speed_kmh,axles_kn,spacings_m\n"


@pytest.fixture
def garage(wim_data):
    return wim_data / "btls_garage_1000.mon.txt"


def configure(folder, **settings):
    (folder / "station.toml").write_text(weighing_toml(**settings))
    return folder / "station.toml"


def write_trucks(path, hours, lane=1):
    rows = (
        f"2026-03-01T{hour:02}:{minute:02}:00Z,{lane},72,60 100,5.6\n"
        for hour in hours
        for minute in range(60)
    )
    path.write_text(HEADER + "".join(rows))
    return path


def test_the_published_rules_throw_away_two_fifths_of_real_trucks(cli, garage):
    published, default = (
        cli.json("traffic", garage, "--span", 30, *more) for more in (["--rules", "published"], [])
    )
    rejected = {rule: count for rule, count in published["rejected"].items() if count}
    assert (published["records"], published["accepted"], len(published["rejected"])) == (1000, 69, 13)
    assert rejected == {"light_vehicle": 886, "light_axle": 42, "short_vehicle": 3}
    assert default["accepted"] > 105
    shares = [survey["effects"]["midspan_moment"]["rejected_share"]["3"] for survey in (published, default)]
    assert shares[0] > 0.1 > 0.02 > shares[1]
    assert sum(default["classes"].values()) == sum(default["gross_kn"].values()) == default["accepted"]
    assert "needs 9,999 trucks" in cli("traffic", garage, "--span", 30).stdout


def test_real_records_run_through_to_the_damage_of_a_finely_sampled_history(cli, tmp_path, garage):
    times_s, moments_knm, peaks_knm = np.arange(0, 20_740, 0.004), np.zeros(5_185_000), []
    for line in garage.read_text().splitlines():
        at_s, axles = (
            3600 * int(line[17:19]) + 60 * int(line[19:21]) + int(line[21:26]) / 1000,
            int(line[26:28]),
        )
        kg, mm = np.array([int(line[at : at + 5]) for at in range(50, 50 + 10 * axles, 5)]).reshape(-1, 2).T
        crossing = slice(round(at_s / 0.004), round((at_s + 20) / 0.004))
        places_m = int(line[36:39]) / 3.6 * (times_s[crossing, None] - at_s) - (np.cumsum(mm) - mm) / 1000
        moment_knm = np.maximum(15 - np.abs(places_m - 15), 0) / 2 @ kg * 9.80665e-3
        moments_knm[crossing] += moment_knm
        peaks_knm.append(moment_knm.max())
    is_turning = np.diff(np.sign(np.diff(moments_knm, prepend=0, append=0))) != 0
    ranges_knm, counts = oracle([0, *moments_knm[is_turning], 0])
    config = configure(
        tmp_path,
        wim='rules = "none"',
        station='opened = 1990-01-01\nrecording = "sample"\nrepeats_per_day = 4',
    )
    detail = cli.json("replay", config, garage)["details"]["D"]
    assert detail["damage"] == pytest.approx((ranges_knm / 100 / 71) ** 3 @ counts / 2e6, rel=2e-3)
    assert detail["beta"] is not None
    survey = cli.json("traffic", garage, "--span", 30, "--rules", "none")
    assert survey["max_midspan_moment_knm"] == pytest.approx(max(peaks_knm), rel=1e-3)


def test_the_test_trains_moment_follows_the_gauges_of_the_railway_truss(cli, tmp_path, strain_data):
    train = read_truck(strain_data / "india_rail_truss/test_train_axles.csv")._replace(speed_kmh=40.5)
    path = configure(tmp_path, wim='rules = "none"', effect="spans_m = [45.7]\nimpact = 1")
    config, raw = load_config(path), measured.TRUSS.raw(strain_data)
    times_ns, moments_knm = Loading(config.effects[0], config).crossing(Vehicles.of([train])).history()
    for gauge, entry_s in (("S25", 18.4), ("S26", 19.0)):
        predicted = np.interp(np.arange(len(raw[gauge])) / 250, entry_s + times_ns / 1e9, moments_knm)
        assert np.corrcoef(predicted, -raw[gauge])[0, 1] > 0.99  # these gauges read tension as negative
    axles, spacings = (" ".join(map(str, values)) for values in train[1:3])
    (tmp_path / "train.csv").write_text(f"{HEADER}2026-03-01T00:00:00Z,1,40.5,{axles},{spacings}\n")
    assert cli.json("replay", path, tmp_path / "train.csv")["effects"]["M"]["max_range"] == pytest.approx(
        moments_knm.max()
    )
    own = "--truck", strain_data / "india_rail_truss/test_train_axles.csv"
    off = [
        f"--limit={name}=off"
        for name in ("max_tandem_kn", "max_axle_kn", "max_front_axle_kn", "max_gross_kn")
    ]
    survey = cli.json("traffic", tmp_path / "train.csv", "--span", 45.7, *own, *off)
    assert survey["effects"]["midspan_moment"]["models"]["own"]["bias"] == pytest.approx(1)


def test_a_measured_line_from_a_file_gives_what_the_beam_gives(cli, tmp_path):
    log = write_trucks(tmp_path / "trucks.csv", [0])
    beam = cli.json("replay", configure(tmp_path), log)["details"]["D"]["damage"]
    (tmp_path / "line.csv").write_text(
        "x (m),M\n" + "".join(f"{x},{7.5 - abs(x) / 2}\n" for x in range(-15, 16))
    )
    config = configure(tmp_path, effect='kind = "moment"\ninfluence = "line.csv"\nimpact = 1')
    assert cli.json("replay", config, log)["details"]["D"]["damage"] == pytest.approx(beam)
    (tmp_path / "line.csv").write_text("x,M\n0,0\n1,1\n2,one\n")
    assert "line.csv, line 4" in cli.error("check", config)


def test_the_code_check_of_a_concrete_girder(cli, tmp_path):
    log, config = write_trucks(tmp_path / "trucks.csv", [0]), tmp_path / "station.toml"
    text = (ROOT / "config/weighed-bridge.toml").read_text()
    config.write_text(text)
    checks = cli.json("traffic", log, "--config", config)["nbr_6118"]
    assert {name: check["limit_mpa"] for name, check in checks.items()} == {
        "bars": 190,
        "tendons": 110,
        "stirrups": 85,
    }
    assert all(check["measured_range_mpa"] < check["range_mpa"] for check in checks.values())
    reinforced = "rectangles_m = [[1, 1.95]]\nbars = { area_cm2 = 200, depth_m = 1.8 }\n"
    kept = (
        line for line in text.splitlines(True) if not line.startswith(("rectangles_m", "bars", "tendons"))
    )
    text = (
        "".join(kept)
        .replace("fck_mpa", f"{reinforced}fck_mpa")
        .replace('steel = "tendons"', 'steel = "bars"')
    )
    config.write_text(text.replace("girder = 3", "share = 1").replace("[28]", "[30]"))
    n_rho = 210000 / 29403 * 0.02 / 1.8
    lever_m = 1.8 * (1 - (np.sqrt(n_rho**2 + 2 * n_rho) - n_rho) / 3)
    bars = cli.json("traffic", log, "--config", config)["nbr_6118"]["bars"]
    assert bars["range_mpa"] == pytest.approx(0.5 * 1.265 * 7.2675 / (0.02 * lever_m), rel=0.005)
    assert bars["passes"]


@pytest.mark.parametrize(
    ("inertia", "checked", "used", "is_doubted"),
    [
        ("", "at a crack", "At a crack", False),
        ('inertia = "effective"', "with the effective inertia", "Effective inertia", True),
    ],
)
def test_check_and_the_report_say_how_the_bars_are_rated(cli, tmp_path, inertia, checked, used, is_doubted):
    log, config = write_trucks(tmp_path / "trucks.csv", [0]), tmp_path / "station.toml"
    text = (ROOT / "config/weighed-bridge.toml").read_text().partition('steel = "bars"')[0]
    text = text.replace("[wim]", 'recording = "sample"\nrepeats_per_day = 1000\n[wim]')
    text = text.replace("girder = 3", "share = 2")
    config.write_text(f'{text}steel = "bars"\n{inertia}')
    assert f"the bars of edge-girder {checked}," in " ".join(cli("check", config).stdout.split())
    cli("replay", config, log, "--db", tmp_path / "km948.db")
    cli("report", config, "--output", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert f"{used} (used)" in page
    assert ("On a more cautious view" in page) == is_doubted


def test_replays_into_a_database_count_each_vehicle_once(cli, tmp_path):
    config, db = configure(tmp_path), tmp_path / "test.db"
    first, second = write_trucks(tmp_path / "a.csv", [1, 2]), write_trucks(tmp_path / "b.csv", [2, 3])
    together = cli.json("replay", config, second, first)
    for log in (first, second, first):
        status = cli.json("replay", config, log, "--db", db)
    assert (status["traffic"]["records"], together["traffic"]["duplicates"]) == (180, 60)
    assert (status["effects"], status["details"]) == (together["effects"], together["details"])
    for log in (write_trucks(tmp_path / "c.csv", [0]), write_trucks(tmp_path / "d.csv", [2], lane=2)):
        assert "is not in it" in cli.error("replay", config, log, "--db", db)
    assert cli.json("status", config) == status


def test_an_engineer_can_exclude_hours_repair_a_detail_and_restore_a_backup(cli, tmp_path):
    config = configure(tmp_path)
    cli.json("replay", config, write_trucks(tmp_path / "a.csv", range(4)), "--db", tmp_path / "test.db")
    cli.json("backup", config, tmp_path / "copy.db")
    outcome = cli.json(
        "exclude", config, "--channel", "wim", "--from", "2026-03-01T01:00", "--to", "2026-03-01T02:00"
    )
    assert "1032.0 kN·m" in outcome["outcome"]
    effect = cli.json("status", config)["effects"]["M"]
    assert (effect["cycles"], effect["observed_seconds"]) == (180, 3 * 3600 - 60)
    cli.json("repair-detail", config, "D")
    assert cli.json("status", config)["details"]["D"]["damage"] == 0
    cli.json("restore", config, tmp_path / "copy.db")
    assert cli.json("status", config)["effects"]["M"]["cycles"] == 240


def test_live_vehicles_count_once_through_kills_and_repeats(cli, tmp_path):
    records = br381(START_NS - HOUR_NS // 2, HOUR_NS, 5000, np.random.default_rng(0)).records()
    payloads = [encode_vehicles([record]) for record in records]
    rows = (
        f"{r.time_ns / 1e9:.3f},{r.way[1:]},{r.speed_kmh},{r.length_m},{r.axles_kn},{r.spacings_m}\n"
        for r in records
    )
    text = "time;lane;speed_kmh;length_m;axles_kn;spacings_m\n" + "".join(
        row.replace(",", ";", 4).replace("],", "];") for row in rows
    )
    (tmp_path / "log.csv").write_text(text)
    with Mosquitto(tmp_path) as broker, Peer(broker.port) as peer:
        station, more = "state_interval_s = 0.2\nreorder_s = 60", f"[broker]\nport = {broker.port}"
        config = configure(tmp_path, station=station, wim="legal.gross_kn = 600", more=more)
        for life, start in enumerate(range(0, 600, 200), 1):
            with Service(config) as service:
                service.await_log("Connected to the sensor broker", life)
                peer.await_health("up")
                peer.publish(payloads[max(start - 20, 0) : start + 200], "in/vehicles")
                wait_until(lambda: peer.state and peer.state["traffic"]["records"] > start)  # noqa: B023
                service.kill()
        peer.publish([*payloads[580:], b"{}"], "in/vehicles")
        with Service(config):
            wait_until(lambda: peer.state["traffic"]["records"] == len(records))
    live, replayed = cli.json("status", config), cli.json("replay", config, tmp_path / "log.csv")
    assert (live["effects"], live["details"]["D"]["damage"]) == (
        replayed["effects"],
        replayed["details"]["D"]["damage"],
    )
    assert live["traffic"]["overloaded"] == replayed["traffic"]["overloaded"] > 0
    assert live["traffic"]["duplicates"] >= 60
    assert "vehicle time: Field required" in live["notes"][0]


def test_the_report_has_the_worst_overload_of_a_day_that_has_not_ended(cli, tmp_path):
    config = configure(tmp_path, wim="legal.gross_kn = 150")
    cli.json("replay", config, write_trucks(tmp_path / "a.csv", [0]), "--db", tmp_path / "test.db")
    cli.json("report", config, "--output", tmp_path / "report.html")
    assert "the scale sent 60 records past a legal limit" in (tmp_path / "report.html").read_text()
