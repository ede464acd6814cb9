import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from spanwatch.config.text import parse_config
from spanwatch.engine.engine import Engine
from spanwatch.engine.status import status as status_of
from spanwatch.station.commands import apply_waiting
from spanwatch.station.stored import load_config
from spanwatch.store import counts, retention
from spanwatch.store.database import open_for_writing
from spanwatch.store.spool import Command, Spool
from tests.station.test_replay import query
from tests.stations import Bench, truck, write_config

FORMATS = Path(__file__).parent / "formats"


@pytest.fixture
def config(cli, tmp_path):
    path = write_config(tmp_path)
    (tmp_path / "log.csv").write_text("time,S\n2026-01-01T00:00:00.0Z,0\n2026-01-01T00:00:00.1Z,71\n")
    cli.json("replay", path, tmp_path / "log.csv", "--db", tmp_path / "test.db")
    return path


def test_hours_roll_up_into_days_and_months_without_changing_a_total(monkeypatch):
    monkeypatch.setitem(retention.DAYS_KEPT, "day", 95)
    station, rng = Bench(rate_hz=1 / 900), np.random.default_rng(0)
    for day in range(100):
        station.feed(86400 * day, rng.normal(0, 30, 96)).commit()
    status = station.status
    station.restart()
    assert station.status == status
    assert station.rows("SELECT span, count(*) FROM periods GROUP BY 1") == [
        ("day", 95),
        ("hour", 90 * 24 - 1),
        ("month", 4),
    ]
    assert station.rows("SELECT sum(cycles) FROM spectrum") == [(status["channels"]["S"]["cycles"],)]
    in_may = "SELECT sum(cycles) FROM histograms WHERE start LIKE '2026-05%' GROUP BY span"
    assert len(set(station.rows(in_may))) == 1
    assert station.rows("SELECT count(*) FROM bins WHERE period_id NOT IN (SELECT id FROM periods)") == [(0,)]
    assert station.rows("SELECT count(*), count(beta) FROM ratings") == [(99, 99)]


def test_a_commit_writes_only_what_changed():
    station = Bench(more='[[channel]]\nname = "idle"\nrate_hz = 1\nunit = "MPa"').feed(0, [0, 90, 10, 20, 0])
    station.finish()
    assert station.engine.take_changes().checkpoints == []
    (checkpoint,) = station.feed(0.5, [30, 0]).engine.take_changes().checkpoints
    assert (checkpoint.source, checkpoint.bins.ranges.tolist()) == ("S", [30])


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_database_of_an_early_format_opens_whole_and_counts_on(cli, tmp_path, version):
    """The dumps hold simulated data. Later formats are in test_formats.py."""
    with closing(sqlite3.connect(tmp_path / "test.db")) as connection:
        connection.executescript((FORMATS / f"{version}.sql").read_text())
    (tmp_path / "station.toml").write_text((FORMATS / "station.toml").read_text())
    status = cli.json("status", tmp_path / "station.toml")
    keys = ("samples", "cycles", "max_range_mpa", "gaps")
    assert [status["channels"]["S"][key] for key in keys] == [13, 5.5, 142, 2]
    assert [alert["kind"] for alert in status["alerts"]] == ["overstress"]
    (tmp_path / "log.csv").write_text("time,S,T\n2026-04-01T00:00:00Z,0,5\n2026-04-01T00:00:01Z,20,5\n")
    status = cli.json("replay", tmp_path / "station.toml", tmp_path / "log.csv", "--db", tmp_path / "test.db")
    assert [status["channels"]["S"][key] for key in keys] == [15, 6, 142, 3]
    assert query(tmp_path / "test.db", "SELECT sum(cycles) FROM spectrum WHERE source = 'S'") == [(6,)]


def test_the_vehicles_of_format_3_open_whole_and_are_not_counted_again(tmp_path):
    with closing(sqlite3.connect(tmp_path / "test.db")) as connection:
        connection.executescript((FORMATS / "3.sql").read_text())
    config = parse_config((FORMATS / "station.toml").read_text() + (FORMATS / "scale.toml").read_text(), "")
    with open_for_writing(tmp_path / "test.db", "test") as db:
        engine = Engine(config, counts.load(db))
    engine.weigh([truck(0), truck(3700)])
    document = status_of(engine)
    assert [document["traffic"][key] for key in ("records", "accepted", "duplicates", "overloaded")] == [
        6,
        5,
        1,
        1,
    ]
    assert (document["effects"]["M"]["cycles"], document["effects"]["M"]["notes"]) == (5, [])


def test_a_migration_keeps_every_cycle_in_the_spectrum(tmp_path):
    with closing(sqlite3.connect(tmp_path / "test.db")) as connection:
        connection.executescript((FORMATS / "1.sql").read_text())
    before = query(tmp_path / "test.db", "SELECT * FROM spectrum")
    with open_for_writing(tmp_path / "test.db", "test") as db:
        assert db.execute("SELECT * FROM spectrum").fetchall() == before


def test_old_gaps_share_a_row_for_each_day_without_changing_a_total(monkeypatch):
    monkeypatch.setattr(retention, "GAPS_KEPT", 30)
    station = Bench(rate_hz=1 / 900).feed(0, [0, 5, 0, np.nan] * 24 * 5 + [0] * 9).finish()
    assert station.rows("SELECT count(*), sum(gaps), sum(missing_s) FROM gaps") == [(3 + 48, 120, 120 * 900)]


def test_a_newer_format_is_refused(cli, config):
    query(config.with_name("test.db"), "PRAGMA user_version = 99")
    assert "Upgrade spanwatch" in cli.error("status", config)


def test_another_stations_database_is_refused(cli, config):
    config.write_text(config.read_text().replace('"test"', '"other"'))
    assert "belongs to station 'test'" in cli.error("status", config, "--db", config.with_name("test.db"))


@pytest.mark.parametrize("name", ["log.csv", "foreign.db"])
def test_a_file_that_is_not_ours_is_left_alone(cli, config, tmp_path, name):
    query(tmp_path / "foreign.db", "CREATE TABLE theirs (x)")
    before = (tmp_path / name).read_bytes()
    assert "not a spanwatch database" in cli.error(
        "replay", config, tmp_path / "log.csv", "--db", tmp_path / name
    )
    assert (tmp_path / name).read_bytes() == before


def test_status_creates_no_database(cli, tmp_path):
    assert "no station data" in cli.error("status", write_config(tmp_path))
    assert not (tmp_path / "test.db").exists()


def test_without_a_service_a_command_applies_itself(cli, config):
    note = "'); DROP TABLE sources; --"
    assert "new gauge" in cli.json("replace-gauge", config, "S", "--note", note)["outcome"]
    assert query(config.with_name("test.db"), "SELECT note, refusal FROM commands") == [(note, None)]
    assert cli.json("status", config)["details"]["D"]["damage"] == pytest.approx(2.5e-7)
    assert "Did you mean 'S'" in cli.error("replace-gauge", config, "s")


def test_a_command_whose_file_outlives_a_crash_is_applied_once(config):
    database = config.with_name("test.db")
    spool, command = Spool(database), Command(action="replace-gauge", subject="S", note="")
    for _ in range(2):
        with spool.offering(command), open_for_writing(database, "test") as db:
            apply_waiting(Engine(load_config(config), counts.load(db)), db, spool, None)
    assert query(database, "SELECT max(generation) FROM sources") == [(2,)]
    assert not spool.has_commands
