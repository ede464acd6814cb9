"""Dumps of the simulated record. Commit 2daa2ff wrote that of format 4. None is ever written again."""

import sqlite3
from contextlib import closing

import pytest

from spanwatch.station.stored import load_config, read_status
from spanwatch.store import counts, limit_states, schema
from spanwatch.store.database import check_whole, open_for_writing
from tests.station.test_replay import query
from tests.stations import Bench
from tests.store import record
from tests.store.record import FORMATS

REST = range(record.STOPPED, record.ENDED)
COUNTS = "samples", "cycles", "max_range_mpa", "gaps", "observed_seconds"


@pytest.fixture(params=range(schema.OLDEST_VERSION, schema.VERSION + 1))
def config(request, tmp_path):
    with closing(sqlite3.connect(tmp_path / "test.db")) as connection:
        connection.executescript((FORMATS / f"{request.param}.sql").read_text(encoding="utf-8"))
    (tmp_path / "station.toml").write_text(record.CONFIG)
    return tmp_path / "station.toml"


def figures(config):
    status = read_status(load_config(config), config.with_name("test.db"))
    return {
        **{(name, key): channel[key] for name, channel in status["channels"].items() for key in COUNTS},
        **{(name, "damage"): detail["damage"] for name, detail in status["details"].items()},
        **{("wim", key): status["traffic"][key] for key in ("records", "overloaded", "observed_seconds")},
        ("M", "cycles"): status["effects"]["M"]["cycles"],
    }


@pytest.fixture(scope="module")
def never_stopped(tmp_path_factory):
    return figures(record.write(tmp_path_factory.mktemp("never-stopped"), REST))


def test_it_shows_what_the_release_showed(cli, config):
    found = figures(config)
    assert [found["S", key] for key in COUNTS] == [5940, 103, pytest.approx(268.41894331), 2, 5940]
    assert [found["P", key] for key in COUNTS] == [5340, 2101.5, 80, 2, 5340]
    assert [found["wim", "records"], found["wim", "overloaded"], found["M", "cycles"]] == [99, 34, 99]
    damages = [found[name, "damage"] for name in "DEF"]
    assert damages == pytest.approx([1.04319733e-4, 2.97934491e-4, 7.52721362e-6])
    alerts = {(a["kind"], a["subject"], a["acknowledged"]) for a in cli.json("status", config)["alerts"]}
    assert alerts >= {("beta", "bar", True), ("overstress", "D", False), ("overload", "wim", False)}
    records = cli.json("condition", "list", config)["records"]
    assert [(r["date"], r["rating"], r["sd"]) for r in records] == [
        ("2020-05-04", 3, 0.4),
        ("2021-06-01", None, None),
    ]
    assert len(cli.json("audit", config)["commands"]) == 5


def test_its_migration_keeps_every_row(config):
    database = config.with_name("test.db")
    names = query(
        database, "SELECT name FROM sqlite_master WHERE type != 'index' AND name NOT LIKE '%sqlite%'"
    )
    before = {name: query(database, f"SELECT * FROM {name}") for (name,) in names}
    with open_for_writing(database, "test") as db:
        check_whole(db)
        assert limit_states.as_of(db, 2**62)["bar"]["beta"] == pytest.approx(2)
        assert [day.tally.high for day in counts.load_source(db, "M").peaks] == [pytest.approx(2556)]
    for name, rows in before.items():
        after = query(database, f"SELECT * FROM {name}")
        assert [new[: len(old)] for old, new in zip(rows, after, strict=True)] == rows
    assert query(database, "PRAGMA user_version") == [(schema.VERSION,)]


def test_it_has_the_tables_that_a_new_database_gets(config):
    new = Bench()
    with open_for_writing(config.with_name("test.db"), "test") as db:
        schema.check_definitions(db)
        assert set(db.table_names()) == set(new.db.table_names())


def test_it_counts_on_as_if_it_had_never_stopped(config, never_stopped):
    """The broker sends the last minutes again, as it does after a kill."""
    record.serve(config, [record.STOPPED - 2, record.STOPPED - 1, *REST])
    assert figures(config) == pytest.approx(never_stopped, rel=1e-9)
