import time

import pytest

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from spanwatch.fleet import webhook
from spanwatch.fleet.webhook import Forwarder
from tests.fleet.network import event


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(webhook, "_POLL_S", 0)


def drain(*forwarders):
    """Until none has anything to post."""
    for _ in range(20_000):
        for forwarder in forwarders:
            forwarder.poll()
        if not any(forwarder.is_busy for forwarder in forwarders):
            return
        time.sleep(0.001)
    pytest.fail("they do not stop")


def ids(receiver):
    return [body["id"] for body in receiver.taken]


def test_alerts_outlast_a_failing_receiver_and_a_restart_in_their_order(centre, receiver, caplog):
    centre.send("events", event(1, value=70.5), event(2, "cleared"))
    forwarder = Forwarder(centre.db, f"http://{LOOPBACK}:{free_port()}/secret", None)
    for status in (None, 503, 302, 200):
        drain(forwarder)
        assert len(centre.outbox()) == 2
        forwarder.close()
        centre.second += 60
        receiver.answer = lambda _, status=status: status or 500
        forwarder = Forwarder(centre.db, receiver.url, "token")
    drain(forwarder)
    assert receiver.taken[0] == event(1, value=70.5, limit=None, id="s/a/1", station="s", open=True)
    assert (ids(receiver), centre.outbox()) == (["s/a/1", "s/a/2"], [])
    assert receiver.requests == [("/hook?key=secret", "Bearer token")] * 5
    assert "secret" not in caplog.text


def test_a_failing_receiver_is_not_stormed(small_centre, receiver):
    for number in range(20):
        small_centre.send("events", event(1), station=str(number))
    receiver.answer = lambda _: 500
    drain(Forwarder(small_centre.db, receiver.url, None))
    assert len(receiver.requests) == 1


def test_a_body_that_is_refused_holds_up_only_its_station_and_not_for_ever(centre, receiver):
    centre.send("events", event(1), event(2))
    centre.send("events", event(1), station="t")
    receiver.answer = lambda body: 400 if body["id"] == "s/a/1" else 200
    drain(forwarder := Forwarder(centre.db, receiver.url, None))
    assert ids(receiver) == ["t/a/1"]
    for _ in range(9):
        centre.second += 60
        drain(forwarder)
    assert ids(receiver) == ["t/a/1", "s/a/2"]
    assert centre.view.summary()["webhook"] == {"waiting": 0, "given_up": 1, "oldest": None}
    assert "refused 1 alert for good" in centre.app().test_client().get("/").text


def test_one_collector_posts_and_another_takes_over_when_it_dies(centre, receiver):
    first, second = (Forwarder(centre.db, receiver.url, token) for token in "12")
    centre.send("events", event(1), event(2))
    drain(first, second)
    centre.send("events", event(3))
    drain(second)
    assert len(receiver.taken) == 2
    centre.second += 31
    drain(second, first)
    assert [token for _, token in receiver.requests] == ["Bearer 1", "Bearer 1", "Bearer 2"]
