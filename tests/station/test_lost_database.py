"""A database that is gone, and a restore that is cut short."""

import os
import shutil
import sqlite3
from contextlib import closing, contextmanager
from itertools import count

import numpy as np
import pytest

from spanwatch.store import witness
from spanwatch.store.database import open_for_writing
from tests.brokers import Peer, wait_until
from tests.daemon.test_live import configure
from tests.station.test_corrections import DAY, Station
from tests.station.test_replay import query


@pytest.fixture
def station(cli, tmp_path):
    """It has a critical alert, and so has its automatic backup."""
    station = Station(cli, tmp_path).add(np.tile(DAY * 2, 2))
    station("backup", tmp_path / "test.db.backup")
    assert alerts(station) == [("beta", "critical")]
    return station


def alerts(station):
    return [(alert["kind"], alert["severity"]) for alert in station("status")["alerts"]]


def keep_only_the_first_page(path):
    """As when the -wal is lost before SQLite has first folded it in."""
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")


@pytest.mark.parametrize("lose", [os.remove, lambda path: os.truncate(path, 0), keep_only_the_first_page])
def test_no_writer_starts_blank_beside_a_backup(cli, station, tmp_path, lose):
    figures = station.figures
    lose(station.database)
    for command in (
        ["replay", station.config, tmp_path / "log.csv", "--db", station.database],
        ["condition", "inspect", station.config, "--rating", 2],
        ["repair-detail", station.config, "D"],
        ["status", station.config],
    ):
        result = cli(*command)
        assert (result.exit_code, f"`spanwatch restore {station.config}`" in result.stderr) == (1, True)
    station("restore")
    assert (alerts(station), station.figures) == ([("beta", "critical")], figures)


def test_the_service_stops_and_tells_the_centre(cli, station, tmp_path, broker):
    station.database.unlink()
    assert "is missing" in cli("run", configure(tmp_path, broker)).stderr
    assert not station.database.exists()
    with Peer(broker.port) as peer:
        wait_until(lambda: peer.health.get("reason") == "database damaged")


@pytest.mark.parametrize("trace", [".witness", "-wal", ".replaced-1", ".restoring", ".backup"])
def test_any_trace_of_a_record_stops_a_blank_start_until_it_is_asked_for(cli, station, tmp_path, trace):
    (tmp_path / "test.db.backup").unlink()
    station.database.unlink()
    (tmp_path / f"test.db{trace}").write_bytes(b"\xa5" * 64)
    assert f"test.db{trace}" in cli("condition", "inspect", station.config, "--rating", 2).stderr
    assert "blank record" in station("restore", "--blank")["outcome"]
    assert station("status")["channels"]["S"]["samples"] == 0


def test_a_blank_start_keeps_the_old_record(station, tmp_path):
    station("restore", "--blank", "--note", "simulated")
    assert alerts(station) == []
    assert [entry["note"] for entry in station("audit")["commands"]] == ["simulated"]
    assert station("status", "--db", tmp_path / "test.db.replaced-1")["alerts"]


def test_a_database_of_replays_may_be_removed_and_made_again(cli, station, tmp_path):
    for _ in range(2):
        station("replay", tmp_path / "log.csv", "--db", tmp_path / "trial.db")
        assert station("status", "--db", tmp_path / "trial.db")["channels"]["S"]["samples"] == 2 * len(DAY)
        (tmp_path / "trial.db").unlink()


@contextmanager
def photographing(folder, monkeypatch):
    """Copies of the folder before and after each change of a name in it: what a kill would leave."""
    copies, numbers = [], count()

    def watch(function):
        def watched(*arguments, **keywords):
            copies.append(shutil.copytree(folder, folder.with_name(f"{folder.name}-{next(numbers)}")))
            function(*arguments, **keywords)
            copies.append(shutil.copytree(folder, folder.with_name(f"{folder.name}-{next(numbers)}")))

        return watched

    with monkeypatch.context() as patch:
        for name in ("rename", "replace", "link", "unlink"):
            patch.setattr(os, name, watch(getattr(os, name)))
        yield copies


@pytest.mark.parametrize("has_links", [True, False])
def test_a_restore_leaves_a_whole_database_at_every_step(station, tmp_path, monkeypatch, has_links):
    """The old database's latest commit lies in its -wal, as after a kill."""
    with open_for_writing(station.database, "test") as db:
        witness.count_commit(db)
        killed = {path: path.read_bytes() for path in tmp_path.glob("test.db*") if path.is_file()}
    for path, content in killed.items():
        path.write_bytes(content)
    assert killed[tmp_path / "test.db-wal"]
    if not has_links:
        monkeypatch.setattr(os, "link", lambda *_: os.close(-1))
    with photographing(tmp_path, monkeypatch) as copies:
        station("restore")
    state = "SELECT commits, (SELECT count(*) FROM commands), (SELECT count(*) FROM alerts) FROM station"
    assert {query(copy / "test.db", state)[0] for copy in copies} == {(1, 0, 1), (0, 1, 1)}
    assert {query(copy / "test.db", "PRAGMA integrity_check")[0] for copy in copies} == {("ok",)}
    assert query(tmp_path / "test.db.replaced-1", state) == [(1, 0, 1)]
