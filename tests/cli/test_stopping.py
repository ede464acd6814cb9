"""A command that is stopped by a signal leaves nothing behind."""

import os
import signal
import sqlite3
import tempfile
import time
from contextlib import closing
from functools import partial

import pytest

from spanwatch.base.times import HOUR_NS, iso
from spanwatch.store import checksums, counts
from tests.forked import Forked
from tests.stations import START_NS, write_config


class Dropped:
    def __init__(self, number):
        self.number = number

    def __del__(self):
        signal.raise_signal(self.number)


def signal_while_saving(scratch, number, place):
    """Have the signal come at a fixed point of the child's work, after it has saved an hour."""
    tempfile.tempdir = os.environ["TMPDIR"] = str(scratch)
    signal.signal(signal.SIGHUP, signal.SIG_IGN if place == "nohup" else signal.SIG_DFL)
    save, crc, has_saved = counts.save, checksums.crc, []

    def signalling_save(db, changes):
        has_saved.extend(changes.hours)
        save(db, changes)
        if has_saved and place == "destructor":
            Dropped(number)
            time.sleep(60)
        elif has_saved:
            signal.raise_signal(number)

    def signalling_crc(*values):
        if has_saved and place == "trigger":
            signal.raise_signal(number)
        return crc(*values)

    counts.save, checksums.crc = signalling_save, signalling_crc


def write_log(folder, day):
    rows = (f"{iso(START_NS + (24 * day + hour) * HOUR_NS)},{10 * (hour % 2)}\n" for hour in range(24))
    (path := folder / f"{day}.csv").write_text("time,S\n" + "".join(rows))
    return path


def replay(folder, number, place, *options):
    (scratch := folder / "scratch").mkdir()
    arguments = ["replay", write_config(folder, rate_hz=1 / 3600), write_log(folder, 1), *options]
    return Forked(arguments, scratch.with_name("log"), partial(signal_while_saving, scratch, number, place))


@pytest.mark.parametrize(
    ("number", "place"), [(signal.SIGTERM, ""), (signal.SIGHUP, ""), (signal.SIGTERM, "destructor")]
)
def test_a_stopped_replay_leaves_no_scratch_database(tmp_path, number, place):
    assert replay(tmp_path, number, place, "--report", tmp_path / "report.html").wait(50) == -number
    assert {path.name for path in tmp_path.rglob("*")} == {"scratch", "station.toml", "1.csv", "log"}
    assert "Traceback" not in (tmp_path / "log").read_text()


@pytest.mark.parametrize("place", ["", "trigger"])
def test_a_stopped_replay_leaves_its_database_as_it_was(cli, tmp_path, place):
    def contents():
        with closing(sqlite3.connect(database)) as connection:
            return list(connection.iterdump())

    database = tmp_path / "test.db"
    cli.json("replay", write_config(tmp_path, rate_hz=1 / 3600), write_log(tmp_path, 0), "--db", database)
    before = contents()
    assert replay(tmp_path, signal.SIGTERM, place, "--db", database).wait(50) == -signal.SIGTERM
    assert {path.name for path in tmp_path.glob("test.db*")} == {"test.db", "test.db.lock"}
    assert contents() == before
    assert "damaged" not in (tmp_path / "log").read_text()


def test_a_replay_under_nohup_goes_on(tmp_path):
    assert replay(tmp_path, signal.SIGHUP, "nohup", "--db", tmp_path / "test.db").wait(50) == 0
