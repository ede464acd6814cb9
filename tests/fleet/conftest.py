import pytest
import requests
from apprise import URLBase

from spanwatch.fleet.sending import forwarder
from tests.browser import chromium, visit
from tests.fleet.servers import MailServer, Postgres, Receiver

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


@pytest.fixture
def mail_server():
    with MailServer() as server:
        yield server


@pytest.fixture
def no_pauses(monkeypatch):
    monkeypatch.setattr(forwarder, "_POLL_S", 0)
    monkeypatch.setattr(URLBase, "throttle", lambda *_, **__: None)


@pytest.fixture
def chat(receiver, monkeypatch):
    """The receiver, in the place of every hosted service. It has the host at the start of each path."""
    send = requests.Session.send

    def send_here(session, request, **options):
        request.url = f"{receiver.url.partition('/hook')[0]}/{request.url.removeprefix('https://')}"
        return send(session, request, **options)

    monkeypatch.setattr(requests.Session, "send", send_here)
    receiver.answer = lambda _: 200
    return receiver
