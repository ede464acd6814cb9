"""Stored figures that change behind spanwatch's back."""

import os
import shutil
import sqlite3
import struct
from contextlib import closing

import numpy as np
import pytest

from spanwatch.base.errors import DamageError
from spanwatch.station import recovery
from spanwatch.station.stored import load_config
from spanwatch.store import checksums, counts, periods, retention
from spanwatch.store import database as store
from tests.brokers import wait_until
from tests.station.test_corrections import Station
from tests.station.test_replay import query
from tests.stations import Bench

STRESS = np.random.default_rng(0).normal(0, 30, 3 * 144).round(2)
IN_THE_MONTH = "period_id IN (SELECT id FROM periods WHERE span = 'month')"
CHANGES = {
    "cycles": f"UPDATE bins SET cycles = cycles / 2 WHERE {IN_THE_MONTH}",
    "a bin's number": f"UPDATE bins SET bin = bin + 1000 WHERE {IN_THE_MONTH} AND bin % 7 = 0",
    "a bin's type": f"UPDATE bins SET cycles = 'x' WHERE {IN_THE_MONTH}",
    "a lost bin": f"DELETE FROM bins WHERE {IN_THE_MONTH} AND bin = (SELECT max(bin) FROM bins)",
    "observed time": "UPDATE periods SET sampled_s = sampled_s * 2 WHERE span = 'month'",
    "a peak": "UPDATE periods SET high = 1 WHERE span = 'day'",
    "a lost month": "DELETE FROM periods WHERE span = 'month'",
    "a lost day": "DELETE FROM periods WHERE span = 'day' AND start < '2026-03-02'",
    "the correction": "UPDATE sources SET correction = 0.5",
    "the open hour": "UPDATE journal SET range_sum = range_sum / 2",
    "a lost open hour": "DELETE FROM journal",
    "the state": "UPDATE checkpoints SET state = replace(state, '\"generation\":1', '\"generation\":3')",
    "a lost state": "DELETE FROM checkpoints",
    "a lost alert": "DELETE FROM alerts",
}


def change(database, sql):
    with closing(sqlite3.connect(database)) as connection, connection:
        assert connection.execute(sql).rowcount


@pytest.fixture
def station(cli, tmp_path):
    """Three days, an open hour and an overstress, with a backup."""
    station = Station(cli, tmp_path).add([*STRESS, 0, 9, 0, 9, 0, 900])
    station("backup", tmp_path / "test.db.backup")
    return station


@pytest.fixture
def large(monkeypatch):
    """Every database counts as too large to be checked whole when it is opened."""
    monkeypatch.setattr(store, "_CHECKED_ON_OPENING_BYTES", 0)


@pytest.mark.slow
@pytest.mark.usefixtures("large")
@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_figure_is_damage_to_status_backup_and_restore(cli, station, tmp_path, name):
    status = station("status")
    change(station.database, CHANGES[name])
    shutil.copy(station.database, tmp_path / "bad.db")
    for command in (["status"], ["backup", tmp_path / "copy.db"]):
        tmp_path.joinpath("test.db.suspect").unlink(missing_ok=True)
        result = cli(command[0], station.config, *command[1:])
        assert (result.exit_code, result.stdout, "is damaged" in result.stderr) == (1, "", True)
    assert not (tmp_path / "copy.db").exists()
    assert "backup is damaged" in station.error("restore", tmp_path / "bad.db")
    station("restore")
    assert station("status")["details"] == status["details"]


@pytest.mark.usefixtures("large")
@pytest.mark.parametrize(
    "sql",
    [
        f"UPDATE bins SET cycles = 2 * cycles WHERE {IN_THE_MONTH.replace('month', 'hour')}",
        "UPDATE ratings SET damage = 0",
    ],
)
def test_what_only_an_export_reads_is_checked_by_it_and_by_the_automatic_backup(cli, station, tmp_path, sql):
    backup = tmp_path / "test.db.backup"
    good, ((epoch,),) = backup.read_bytes(), query(backup, "SELECT epoch FROM station")
    change(station.database, sql)
    station("status")
    os.utime(backup, (0, 1))
    automatic = recovery.AutomaticBackup(load_config(station.config), station.database, epoch)
    with pytest.raises(DamageError):
        wait_until(lambda: automatic.poll(np.inf))
    assert backup.read_bytes() == good
    tmp_path.joinpath("test.db.suspect").unlink()
    assert "is damaged" in cli("export", station.config, "histograms", "--by", "hour").stderr


def test_no_flipped_bit_in_a_bin_goes_unnoticed(station):
    sound = station.database.read_bytes()
    rng = np.random.default_rng(1)
    sums = [size for (size,) in query(station.database, "SELECT range_sum FROM bins") if size % 1]
    for size in rng.choice(sums, 40):
        flipped = bytearray(sound)
        flipped[sound.index(struct.pack(">d", size)) + rng.integers(8)] ^= 1 << rng.integers(8)
        station.database.write_bytes(flipped)
        if query(station.database, "SELECT range_sum FROM bins") == query(
            station.database.with_suffix(".db.backup"), "SELECT range_sum FROM bins"
        ):
            continue  # the bytes were left over in a page's free space
        with pytest.raises(DamageError), store.open_for_reading(station.database, "test"):
            pass


def test_writing_on_does_not_hide_damage():
    station = Bench(rate_hz=1 / 600).feed(0, STRESS[:100]).finish()
    station.db.execute(CHANGES["cycles"])
    with pytest.raises(DamageError, match="bins of period"):
        station.feed(60_000, STRESS[100:]).finish()


def test_a_damaged_row_that_is_written_again_stays_damage(station):
    with store.open_for_writing(station.database, "test") as db:
        change(station.database, CHANGES["the correction"])
        db.execute("UPDATE sources SET correction = 3 * correction")
        with pytest.raises(DamageError, match="sources"):
            counts.load(db)


def test_retention_and_odd_values_keep_the_checksums_right(monkeypatch):
    monkeypatch.setattr(retention, "DAYS_KEPT", {"hour": 1, "day": 2})
    monkeypatch.setattr(retention, "FIRST_DAYS", 0)
    station = Bench(rate_hz=1 / 600).feed(0, STRESS).finish()
    assert station.rows("SELECT count(*) FROM periods WHERE span = 'day'") == [(2,)]
    for value in (-0.0, 1, 2.0**70, np.inf, np.nan, None):
        station.db.execute("UPDATE periods SET low = ?, gaps = 1.0", [value])
        station.db.execute("REPLACE INTO traffic VALUES ('2026-03-01', 'µ', '', 2.0)")
        checksums.check(station.db, checksums.TABLES)
    periods.check_bins(station.db)


def test_every_table_of_figures_has_a_checksum():
    station = Bench()
    names = set(station.db.table_names()) - {"_sqlite_migrations", "sqlite_sequence"}
    assert names - checksums.TABLES.keys() == {"station", "bins", "bad_frames"}


@pytest.mark.parametrize(
    ("sound", "flipped"), [(b"result TEXT", b"resuld TEXT"), (b"refusal TEXT", b"refusal TEXD")]
)
def test_a_changed_definition_never_enters_a_backup(cli, station, tmp_path, sound, flipped):
    station.database.write_bytes(station.database.read_bytes().replace(sound, flipped))
    result = cli("backup", station.config, tmp_path / "copy.db")
    assert (result.exit_code, (tmp_path / "copy.db").exists()) == (1, False)
    assert "is not as it was defined" in result.stderr
