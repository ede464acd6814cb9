from contextlib import ExitStack, closing

import pytest

from tests.browser import chromium, visit
from tests.fleet.network import Centre
from tests.fleet.servers import Postgres, Receiver

__all__ = ["chromium", "visit"]


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgres"])
def place(request, tmp_path):
    """Of an empty database. Whatever uses it runs on both kinds."""
    if request.param == "sqlite":
        return str(tmp_path / "fleet.db")
    return request.getfixturevalue("postgres").new_fleet()


@pytest.fixture
def new_centre(monkeypatch):
    with ExitStack() as stack:

        def new_centre(place, **settings):
            centre = Centre(str(place), monkeypatch, **settings)
            stack.enter_context(closing(centre.db))
            return centre

        yield new_centre


@pytest.fixture
def centre(new_centre, place):
    return new_centre(place)


@pytest.fixture
def small_centre(new_centre, tmp_path):
    """For what does not depend on the kind of database."""
    return new_centre(tmp_path / "fleet.db")


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server
