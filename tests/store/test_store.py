import sqlite3
from contextlib import closing

import numpy as np
import pytest

from spanwatch.base.errors import DamageError
from spanwatch.engine.engine import Engine
from spanwatch.station.commands import apply_waiting
from spanwatch.station.stored import load_config
from spanwatch.store import counts, retention
from spanwatch.store.database import open_for_writing
from spanwatch.store.spool import Request, Spool
from tests.station.test_replay import query
from tests.stations import Bench, write_config


@pytest.fixture
def config(cli, tmp_path):
    path = write_config(tmp_path)
    (tmp_path / "log.csv").write_text("time,S\n2026-01-01T00:00:00.0Z,0\n2026-01-01T00:00:00.1Z,71\n")
    cli.json("replay", path, tmp_path / "log.csv", "--db", tmp_path / "test.db")
    return path


@pytest.mark.slow
def test_hours_roll_up_into_days_and_months_without_changing_a_total(monkeypatch):
    monkeypatch.setitem(retention.DAYS_KEPT, "day", 95)
    monkeypatch.setattr(retention, "FIRST_DAYS", 2)
    station, rng = Bench(rate_hz=1 / 900), np.random.default_rng(0)
    for day in range(100):
        station.feed(86400 * day, rng.normal(0, 30, 96)).commit()
    status = station.status
    station.restart()
    assert station.status == status
    assert station.rows("SELECT span, count(*) FROM periods GROUP BY 1") == [
        ("day", 2 + 95),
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


def test_old_gaps_share_a_row_for_each_day_without_changing_a_total(monkeypatch):
    monkeypatch.setattr(retention, "GAPS_KEPT", 30)
    station = Bench(rate_hz=1 / 900).feed(0, [0, 5, 0, np.nan] * 24 * 5 + [0] * 9).finish()
    assert station.rows("SELECT count(*), sum(gaps), sum(missing_s) FROM gaps") == [(3 + 48, 120, 120 * 900)]


def test_a_newer_format_is_refused(cli, config):
    query(config.with_name("test.db"), "PRAGMA user_version = 99")
    assert "Upgrade spanwatch" in cli.error("status", config)


@pytest.mark.parametrize("command", ["status", "replay"])
def test_a_format_from_before_the_first_release_is_refused_and_left_alone(cli, config, command):
    database = config.with_name("test.db")
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript("PRAGMA user_version = 3; DELETE FROM _sqlite_migrations")
    before, logs = database.read_bytes(), [config.with_name("log.csv")] * (command == "replay")
    assert "older than the first release" in cli.error(command, config, *logs, "--db", database)
    assert database.read_bytes() == before
    assert not database.with_name("test.db.suspect").exists()


def test_a_flipped_bit_in_the_format_is_damage_and_not_an_old_format(config):
    query(config.with_name("test.db"), "PRAGMA user_version = 1")
    with (
        pytest.raises(DamageError, match="claims format 1"),
        open_for_writing(config.with_name("test.db"), "test"),
    ):
        pass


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
    spool, command = (
        Spool(database),
        Request(action="replace-gauge", subject="S", arguments={"channel": "S"}, note=""),
    )
    for _ in range(2):
        with spool.offering(command), open_for_writing(database, "test") as db:
            apply_waiting(Engine(load_config(config), counts.load(db)), db, spool, None)
    assert query(database, "SELECT max(generation) FROM sources") == [(2,)]
    assert not spool.has_commands
