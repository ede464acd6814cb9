"""A database that cannot be written to, as on a card that has failed."""

import ctypes
import os
import shutil
import sqlite3
from contextlib import closing, contextmanager

import pytest

from spanwatch.store import database as store
from spanwatch.store import schema, witness
from tests.station.test_replay import query
from tests.store.record import FORMATS

_CAP_DAC_OVERRIDE = 1 << 1
_CAPABILITY_VERSION_3 = 0x20080522


@contextmanager
def read_only(folder):
    """Root would still write there, so this thread does without that privilege meanwhile."""
    libc, header, sets = (
        ctypes.CDLL(None),
        (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3),
        (ctypes.c_uint32 * 6)(),
    )
    assert libc.capget(header, sets) == 0
    effective = sets[0]
    for path in folder.iterdir():
        path.chmod(0o444)
    folder.chmod(0o555)
    sets[0] &= ~_CAP_DAC_OVERRIDE
    assert libc.capset(header, sets) == 0
    try:
        with pytest.raises(PermissionError):
            (folder / "probe").touch()
        yield
    finally:
        sets[0] = effective
        libc.capset(header, sets)
        folder.chmod(0o755)


def crashed(tmp_path, version, endings):
    """A card with these of a database's files, as a kill leaves them. Its last commit notes 7 bad frames."""
    running, card = tmp_path / "running.db", tmp_path / "card"
    card.mkdir()
    with closing(sqlite3.connect(running)) as connection:
        connection.executescript((FORMATS / "4.sql").read_text("utf-8"))
    with closing(store.connect(running, "rw")) as db:
        db.execute("PRAGMA journal_mode = WAL")
        schema.migrate(db, version)
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        with db.atomic():
            db.execute("UPDATE station SET bad_frames = 7")
            witness.count_commit(db)
        witness.note(db, running)
        for ending in ("", *endings):
            shutil.copy(f"{running}{ending}", card / f"test.db{ending}")
    return shutil.copy(FORMATS / "record.toml", card / "station.toml"), card


@pytest.mark.slow
@pytest.mark.parametrize("version", [schema.OLDEST_VERSION, schema.VERSION])
@pytest.mark.parametrize("endings", [(), ("-wal",), ("-wal", "-shm"), ("-shm",)], ids=str)
def test_it_is_read_backed_up_and_restored_with_all_its_commits(cli, tmp_path, version, endings):
    config, card = crashed(tmp_path, version, endings)
    new_config, bad_frames = shutil.copy(config, tmp_path), 7 if "-wal" in endings else 0
    before = {path: path.read_bytes() for path in card.iterdir()}
    with read_only(card):
        status = cli.json("status", config)
        assert (status["channels"]["S"]["cycles"], status["bad_frames"]) == (103, bad_frames)
        assert (
            sum(row["cycles"] for row in cli.json("export", config, "histograms") if row["source"] == "S")
            == 103
        )
        assert cli("audit", config).exit_code == 0
        cli.json("backup", config, tmp_path / "copy.db")
        cli.json("restore", new_config, card / "test.db")
    assert {path: path.read_bytes() for path in card.iterdir()} == before
    for name in ("copy.db", "test.db"):
        assert query(tmp_path / name, "SELECT bad_frames FROM station") == [(bad_frames,)]
    assert cli.json("status", new_config)["details"] == status["details"]


@pytest.mark.slow
def test_its_report_is_written_elsewhere(cli, tmp_path):
    config, card = crashed(tmp_path, schema.OLDEST_VERSION, ["-wal"])
    with read_only(card):
        report = cli.json("report", config, "--output", tmp_path / "report.html")
        assert report["details"]["D"]["damage"] == cli.json("status", config)["details"]["D"]["damage"]


def test_a_lost_log_is_told_and_an_unreadable_one_is_not_passed_over(cli, tmp_path):
    config, card = crashed(tmp_path, schema.VERSION, [".witness"])
    with read_only(card):
        assert "lacks its latest 1 commits" in cli("backup", config, tmp_path / "copy.db").stderr
    (card / "test.db-wal").mkdir()
    with read_only(card):
        assert cli("status", config).exit_code == 1


def test_a_writer_that_starts_while_it_is_read_without_locks_is_noticed(tmp_path):
    _, card = crashed(tmp_path, schema.VERSION, [])
    with read_only(card), pytest.raises(OSError, match="Try again"):  # noqa: SIM117
        with store.open_for_reading(card / "test.db", "test"):
            os.utime(card / "test.db", (0, 0))
