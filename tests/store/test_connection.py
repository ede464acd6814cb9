import sqlite3
from contextlib import closing, suppress

import pytest

from spanwatch.store import Database


@pytest.fixture
def db():
    with closing(Database(":memory:")) as db:
        db.execute("CREATE TABLE t (n UNIQUE)")
        yield db


def stored(db):
    assert not db.in_transaction
    return [n for (n,) in db.execute("SELECT n FROM t ORDER BY n")]


def test_an_exception_undoes_only_the_part_that_it_leaves(db):
    with db.atomic():
        db.execute("INSERT INTO t VALUES (1)")
        with suppress(KeyboardInterrupt), db.atomic():
            with db.atomic():
                db.execute("INSERT INTO t VALUES (2)")
            raise KeyboardInterrupt
        with db.atomic():
            db.execute("INSERT INTO t VALUES (3)")
    assert stored(db) == [1, 3]


def test_an_error_that_ends_the_whole_transaction_is_the_one_raised(db):
    with pytest.raises(sqlite3.IntegrityError), db.atomic(), db.atomic():
        db.execute("INSERT OR ROLLBACK INTO t VALUES (1), (1)")
    assert stored(db) == []


def test_a_commit_that_fails_is_undone(db):
    db.execute("PRAGMA foreign_keys = ON")
    db.execute("CREATE TABLE u (n REFERENCES t (n) DEFERRABLE INITIALLY DEFERRED)")
    with pytest.raises(sqlite3.IntegrityError), db.atomic():
        db.execute("INSERT INTO u VALUES (2)")
    assert stored(db) == db.execute("SELECT * FROM u").fetchall() == []
