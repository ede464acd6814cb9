import pytest

from tests.browser import chromium, visit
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
def centre(new_centre, place):
    return new_centre(place)


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server
