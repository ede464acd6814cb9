"""A damaged database, and PostgreSQL's roles, settings and pooler."""

import random
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg
import pytest

from spanwatch.base.errors import InputError
from spanwatch.demo.embedded_broker import LOOPBACK
from spanwatch.fleet.config import Fleet
from spanwatch.fleet.database import DamagedDatabaseError, OutageError, database_at
from spanwatch.fleet.writer import FleetWriter
from tests.brokers import ROOT
from tests.fleet.network import condition, drain, event, state
from tests.fleet.servers import pgbouncer

PAGE = 4096


@pytest.fixture
def filled(small_centre):
    """The file of a fleet that has stopped."""
    small_centre.send("state", state(60, condition=condition()))
    small_centre.send("events", *(event(seq) for seq in range(1, 61)))
    small_centre.db.close()
    return Path(small_centre.place)


def start(place):
    with closing(database_at(str(place))) as db:
        FleetWriter(db, Fleet(), forwards=True)


def page_of(path, name):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [name]).fetchone()[0] - 1


def spoil(path, page):
    with path.open("r+b") as file:
        file.seek(page * PAGE + (100 if page == 0 else 0))
        file.write(random.Random(page).randbytes(PAGE - 100))


def test_no_spoilt_page_and_no_cut_file_passes_the_start(filled):
    whole = filled.read_bytes()
    with closing(sqlite3.connect(filled)) as db:
        (free,) = db.execute("PRAGMA freelist_count").fetchone()
    assert (len(whole) > 20 * PAGE, free) == (True, 0)
    for page in range(len(whole) // PAGE):
        for harm in (spoil, lambda path, page: path.write_bytes(whole[: page * PAGE + 200])):
            filled.write_bytes(whole)
            harm(filled, page)
            harmed = filled.read_bytes()
            with pytest.raises(DamagedDatabaseError, match="Restore its backup"):
                start(filled)
            assert filled.read_bytes() == harmed
    filled.write_bytes(whole)
    start(filled)


@pytest.mark.parametrize(
    "harm",
    [
        "UPDATE stations SET record = '{}'",
        "UPDATE states SET state = '{\"time'",
        "UPDATE forecasts SET forecast = ''",
        "UPDATE outbox SET body = 'x'",
        "DELETE FROM fleet",
        "DROP TABLE events",
        "ALTER TABLE trends RENAME day TO dax",
    ],
)
def test_rows_that_cannot_be_read_do_not_pass_the_start(centre, harm):
    centre.send("state", state(1, alerts=[event(1)], condition=condition()))
    centre.db.run(harm)
    with pytest.raises(DamagedDatabaseError):
        start(centre.place)


def test_the_command_refuses_a_damaged_file_with_the_cure(cli, filled):
    spoil(filled, page_of(filled, "events"))
    filled.with_name("fleet.toml").write_text("web.port = 0")
    result = cli("fleet", filled.with_name("fleet.toml"))
    assert (result.exit_code, "is damaged" in result.stderr, "Restore" in result.stderr) == (1, True, True)


@pytest.mark.parametrize("harm", ["UPDATE stations SET record = '{}'", "DELETE FROM fleet"])
def test_no_good_message_is_set_aside_for_damaged_rows(centre, harm, caplog):
    centre.send("events", event(1))
    centre.db.run(harm)
    with pytest.raises(DamagedDatabaseError):
        centre.send("events", event(2), event(3))
    assert "set aside" not in caplog.text


def test_no_good_message_is_set_aside_for_a_wrong_index(small_centre, filled, caplog):
    """The index holds a key that its table lacks, so a new event seems to be stored already."""
    index = page_of(filled, "sqlite_autoindex_events_1") * PAGE
    before = filled.read_bytes()[index : index + PAGE]
    small_centre.db.run("DELETE FROM events WHERE seq = 60")
    small_centre.db.close()
    with filled.open("r+b") as file:
        file.seek(index)
        file.write(before)
    with pytest.raises(DamagedDatabaseError):
        small_centre.send("events", event(60))
    assert "set aside" not in caplog.text


def test_damage_that_only_the_page_meets_stops_the_writer_too(small_centre, filled):
    spoil(filled, page_of(filled, "trends"))
    small_centre.send("events", event(61))
    answer = small_centre.app().test_client().get("/api/stations/s")
    assert (answer.status_code, "is damaged" in answer.json["error"]) == (503, True)
    with pytest.raises(DamagedDatabaseError):
        small_centre.send("events", event(62))


@pytest.mark.usefixtures("no_pauses")
def test_nothing_leaks_through_pgbouncer(postgres, tmp_path, new_centre, receiver):
    postgres.run("CREATE DATABASE pooled")
    with pgbouncer(tmp_path, postgres, "pooled") as pool:
        place = f"postgresql://test@{LOOPBACK}:{pool.port}/pooled"
        with psycopg.connect(place, autocommit=True, prepare_threshold=None) as other:
            settings = other.execute("SHOW ALL").fetchall()
            centre = new_centre(place)
            for seq in (1, 2):
                assert centre.app().test_client().get("/").status_code == 200
                centre.send("events", event(seq))
            drain(centre.forwarder(hook=receiver.url))
            with closing(database_at(place, read_only=True)) as reader:
                assert reader.run("SHOW statement_timeout") == [("20s",)]
                with pytest.raises(OutageError, match="read-only"):
                    reader.run("DELETE FROM events")
            assert other.execute("SHOW ALL").fetchall() == settings
            other.execute("SET default_transaction_read_only = on")  # as the first release leaves a session
            centre.send("events", event(3))
            assert (len(centre.stored()), len(receiver.taken)) == (3, 2)


@pytest.mark.parametrize("given", ["off", "local", "remote_write", "on", "remote_apply"])
def test_a_weak_synchronous_commit_is_raised_and_a_strict_one_kept(postgres, given):
    with closing(database_at(f"{postgres.new_fleet()}%20-csynchronous_commit%3D{given}")) as db:
        assert db.run("SHOW synchronous_commit") == [(given if given == "remote_apply" else "on",)]


def test_the_manuals_recipes_work_and_a_role_without_rights_is_told_the_cure(postgres):
    def place(role, database):
        return f"postgresql://{role}@{LOOPBACK}:{postgres.port}/{database}"

    manual = (ROOT / "docs/fleet.md").read_text()
    postgres.run(*re.findall(r"^CREATE .*?;", manual, re.MULTILINE), "CREATE DATABASE others")
    start(place("spanwatch", "spanwatch"))
    postgres.run("REVOKE CREATE ON SCHEMA public FROM PUBLIC", database="others")  # as from version 15 on
    with pytest.raises(InputError, match="may not create tables") as refusal:
        start(place("spanwatch", "others"))
    (cure,) = re.findall("GRANT .*? TO spanwatch", str(refusal.value))
    assert cure in manual
    postgres.run(cure, database="others")
    start(place("spanwatch", "others"))
