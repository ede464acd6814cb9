"""A full disk, a damaged database, backups, and a second service."""

import os
import resource
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest

from spanwatch.daemon import health
from spanwatch.station import commands, recovery
from spanwatch.store import database as store
from tests.brokers import Peer, Service, wait_until
from tests.daemon.test_live import configure, frame, in_process
from tests.station.test_replay import dump, query
from tests.stations import oracle

STRESS = np.random.default_rng(0).normal(0, 10, (300, 100)).round(3)


def frames(start, end):
    return [frame(10 * number, STRESS[number].tolist()) for number in range(start, end)]


def counted(cli, config):
    return cli.json("status", config)["channels"]["S"]["samples"]


@pytest.fixture
def stored(cli, tmp_path, broker):
    """A configuration whose database and automatic backup hold the first 100 frames."""
    config = configure(tmp_path, broker)
    rows = "".join(f"{1772323200 + row / 10:.1f},{value}\n" for row, value in enumerate(STRESS[:100].ravel()))
    (tmp_path / "log.csv").write_text(f"time,S\n{rows}")
    cli.json("replay", config, tmp_path / "log.csv", "--db", tmp_path / "test.db")
    cli.json("backup", config, tmp_path / "test.db.backup")
    return config


@pytest.mark.parametrize("is_killed", [False, True])
def test_nothing_is_acknowledged_while_the_disk_is_full_and_nothing_is_lost(cli, tmp_path, broker, is_killed):
    """A limit on the size of files makes writes fail as a full disk does, and needs no root."""
    config, unlimited = configure(tmp_path, broker), resource.RLIM_INFINITY
    with Peer(broker.port) as peer, Service(config) as service:
        peer.await_health("up")
        peer.publish(frames(0, 100))
        peer.await_samples("S", 10_000)
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (0, unlimited))
        peer.publish(frames(100, 200))
        wait_until(lambda: peer.health.get("storing") is False)
        peer.publish(frames(200, 300))
        assert counted(cli, config) == peer.state["channels"]["S"]["samples"] == 10_000
        if is_killed:
            service.kill()
            with Service(config):
                peer.await_samples("S", STRESS.size)
        else:
            resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
            peer.await_samples("S", STRESS.size)
            wait_until(lambda: peer.health["storing"])
    channel = cli.json("status", config)["channels"]["S"]
    assert [channel[key] for key in ("samples", "cycles", "gaps")] == [
        STRESS.size,
        oracle(STRESS.ravel())[1].sum(),
        0,
    ]


def test_a_disk_that_is_filling_raises_an_alert(tmp_path, broker, monkeypatch):
    with Peer(broker.port) as peer, in_process(configure(tmp_path, broker)) as service:
        for events, least_mb in enumerate([1e12, 0], 1):
            monkeypatch.setattr(health, "_LOW_DISK_MB", least_mb)
            wait_until(lambda events=events: service.step() or len(peer.events) == events)
    assert [(event["kind"], event["action"]) for event in peer.events] == [
        ("disk", "raised"),
        ("disk", "cleared"),
    ]


def overwrite(path, table):
    ((page,),) = query(path, "SELECT rootpage FROM sqlite_master WHERE name = ?", table)
    ((page_bytes,),) = query(path, "PRAGMA page_size")
    with path.open("r+b") as file:
        file.seek(page_bytes * (page - 1))
        file.write(b"\xa5" * page_bytes)


def garble_the_state(path):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE checkpoints SET state = replace(state, 'rate_hz', 'rat%_hz')")


DAMAGE = {
    "a page": lambda path: overwrite(path, "gaps"),
    "the beginning": lambda path: path.write_bytes(b"\xa5" * 4096 + path.read_bytes()[4096:]),
    "cut off": lambda path: os.truncate(path, path.stat().st_size // 2),
    "emptied": lambda path: os.truncate(path, 0),
    "the state": garble_the_state,
    "a column": lambda path: path.write_bytes(path.read_bytes().replace(b" quiet_s REAL", b" quiet_x REAL")),
    "the format": lambda path: query(path, "PRAGMA user_version = 1073741826"),
}


@pytest.mark.parametrize("name", DAMAGE)
def test_a_damaged_database_is_told_kept_and_restored(cli, stored, broker, name):
    path = stored.with_name("test.db")
    status, epoch = cli.json("status", stored), query(path, "SELECT epoch FROM station")
    DAMAGE[name](path)
    damaged = path.read_bytes()
    for command in ("status", "run"):
        result = cli(command, stored)
        assert (result.exit_code, result.stdout) == (1, "")
        assert "is damaged" in result.stderr
        assert f"`spanwatch restore {stored}`" in result.stderr
    with Peer(broker.port) as peer:
        wait_until(lambda: peer.health.get("reason") == "database damaged")
    assert "test.db.replaced-1" in cli.json("restore", stored, "--note", "a bad card")["outcome"]
    assert stored.with_name("test.db.replaced-1").read_bytes() == damaged
    restored = cli.json("status", stored)
    assert "was restored" in restored["notes"].pop()
    assert restored["coded_notes"].pop()["code"] == "database_went_back"
    assert restored == status
    assert query(path, "SELECT epoch FROM station") != epoch
    assert [(c["action"], c["note"]) for c in cli.json("audit", stored)["commands"]] == [
        ("restore", "a bad card")
    ]


def test_a_backup_of_a_running_service_restores_and_the_time_after_it_is_a_gap(cli, stored, broker, tmp_path):
    with Peer(broker.port) as peer:
        with Service(stored):
            peer.await_health("up")
            peer.publish(frames(100, 150))
            peer.await_samples("S", 15_000)
            cli.json("backup", stored, tmp_path / "mine.db")
            assert "another spanwatch" in cli.error("restore", stored)
            peer.publish(frames(150, 200))
            peer.await_samples("S", 20_000)
        peer.await_health("down")
        epoch = peer.state["epoch"]
        cli.json("restore", stored, tmp_path / "mine.db")
        with Service(stored):
            peer.publish(frames(200, 300))
            peer.await_samples("S", 25_000)
    assert peer.state["epoch"] != epoch
    assert query(tmp_path / "test.db", "SELECT missing_s FROM gaps") == [(500,)]


def test_no_backup_or_restore_destroys_a_file(cli, stored, tmp_path):
    before = dump(tmp_path / "test.db")
    shutil.copy(tmp_path / "test.db.backup", tmp_path / "bad.db")
    overwrite(tmp_path / "bad.db", "gaps")
    assert "own files" in cli.error("backup", stored, tmp_path / "test.db")
    assert "folder does not exist" in cli.error("backup", stored, tmp_path / "no" / "copy.db")
    assert "backup is damaged" in cli.error("restore", stored, tmp_path / "bad.db")
    assert "not a spanwatch database" in cli.error("restore", stored, tmp_path / "log.csv")
    assert "no such backup" in cli.error("restore", stored, tmp_path / "none.db")
    assert dump(tmp_path / "test.db") == before


def test_the_automatic_backup_is_made_and_spares_that_of_a_lost_database(cli, stored, tmp_path, monkeypatch):
    monkeypatch.setattr(recovery, "_FIRST_AFTER_S", 0)
    earlier = (tmp_path / "test.db.backup").read_bytes()
    (tmp_path / "test.db").unlink()
    cli.json("restore", stored, "--blank")
    with in_process(stored) as service:
        wait_until(lambda: service.step() or (tmp_path / "test.db.backup").exists())
    assert (tmp_path / "test.db.backup.earlier-1").read_bytes() == earlier
    assert (
        len(
            {query(tmp_path / name, "SELECT epoch FROM station")[0] for name in ("test.db", "test.db.backup")}
        )
        == 1
    )


def test_damage_in_a_large_database_is_found_by_its_backup_which_keeps_the_good_copy(
    cli, stored, monkeypatch
):
    monkeypatch.setattr(recovery, "_FIRST_AFTER_S", 0)
    monkeypatch.setattr(store, "_CHECKED_ON_OPENING_BYTES", 0)
    backup = stored.with_name("test.db.backup")
    os.utime(backup, (0, 1))
    good = backup.read_bytes()
    overwrite(stored.with_name("test.db"), "logs")
    cli.json("status", stored)
    with pytest.raises(store.DamageError), in_process(stored) as service:
        wait_until(service.step)
    assert backup.read_bytes() == good
    assert "is damaged" in cli("status", stored).stderr


@pytest.mark.parametrize("name", ["a page", "removed"])
def test_damage_while_it_runs_stops_the_service_before_it_acknowledges_more(cli, stored, broker, name):
    path = stored.with_name("test.db")
    with Peer(broker.port) as peer, Service(stored, exit_code=1) as service:
        peer.await_health("up")
        if name == "removed":
            path.unlink()
            peer.publish(frames(100, 101))
        else:
            overwrite(path, "logs")
            assert "is damaged" in cli("status", stored).stderr
        wait_until(lambda: peer.health.get("reason") == "database damaged")
        service.process.wait()
    assert "spanwatch restore" in service.log_path.read_text()


def test_commits_that_a_damaged_log_takes_with_it_are_noticed(stored, broker):
    with Peer(broker.port) as peer:
        with Service(stored) as service:
            peer.await_health("up")
            peer.publish(frames(100, 150))
            peer.await_samples("S", 15_000)
            service.kill()
        epoch = peer.state["epoch"]
        with stored.with_name("test.db-wal").open("r+b") as log:
            log.seek(200)
            log.write(b"\xa5" * 16)
        with Service(stored):
            wait_until(lambda: peer.state["epoch"] != epoch)
    assert "had lost its latest" in peer.state["notes"][0]


def test_a_backup_whose_state_is_unreadable_is_not_made(cli, stored):
    garble_the_state(stored.with_name("test.db"))
    assert "is damaged" in cli("backup", stored, stored.with_name("copy.db")).stderr
    assert not list(stored.parent.glob("copy.db*"))


def test_a_command_that_fails_is_withdrawn(cli, stored, monkeypatch):
    monkeypatch.setattr(commands, "_COMMAND_WAIT_S", 0)
    with store.lock(stored.with_name("test.db")):
        result = cli("repair-detail", stored, "D")
    assert (result.exit_code, "withdrawn" in result.stderr) == (1, True)
    cli.json("replace-gauge", stored, "S")
    assert [command["action"] for command in cli.json("audit", stored)["commands"]] == ["replace-gauge"]


def test_a_second_service_with_another_database_is_refused(cli, tmp_path, broker):
    (tmp_path / "copy").mkdir()
    with Peer(broker.port) as peer, Service(configure(tmp_path, broker)):
        peer.await_health("up")
        assert "another spanwatch runs station" in cli.error("run", configure(tmp_path / "copy", broker))
