"""A message that kills the service is found and set aside, and no other."""

import time
from contextlib import contextmanager, suppress

import pytest

from spanwatch.base.times import DAY_NS
from spanwatch.engine.sources.strain.counting import CountingStage
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.mqtt.subscription import Message
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.station.stored import load_config
from spanwatch.station.writer import StationWriter
from spanwatch.store import counts
from spanwatch.store.database import open_for_writing
from tests.brokers import Peer, Service, wait_until
from tests.daemon.poison import kill_at_666
from tests.daemon.test_live import configure, frame
from tests.forked import Forked
from tests.stations import status_of, truck, weighing_toml, write_config

TRIGGERED = 'recording = "triggered"\nreorder_s = 0'


@contextmanager
def poisoned_service(config):
    service = Forked(["run", config], config.with_suffix(".log"), kill_at_666)
    try:
        yield service
    finally:
        service.terminate()
        service.wait(60)


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_a_message_that_kills_the_service_is_set_aside_with_an_alert(cli, tmp_path, broker, protocol):
    config = configure(tmp_path, broker, TRIGGERED, f'protocol = "{protocol}"', channel="screen = false")
    payloads = [frame(second, [0, 5] * 5) for second in (*range(20), *range(100, 120))]
    payloads.insert(20, frame(20, [0, 666]))
    with Peer(broker.port) as peer:
        with Service(config):
            peer.await_health("up")
        peer.publish(payloads)
        for _ in range(4):
            with poisoned_service(config) as service:
                assert service.wait(90) == -9
        with poisoned_service(config):
            peer.await_samples("S", 400)
            wait_until(lambda: peer.events)
    assert [(event["kind"], event["action"]) for event in peer.events] == [("crash", "raised")]
    assert "is acknowledged" in cli.json("acknowledge", config, "crash", "test")["outcome"]
    status = cli.json("status", config)
    keys = "samples", "observed_seconds", "gaps", "duplicates"
    assert [status["channels"]["S"][key] for key in keys] == [400, 40, 1, 0]
    assert (status["bad_frames"], status["alerts"][0]["acknowledged"]) == (1, True)
    assert not (tmp_path / "test.db.running").exists()


class Death(BaseException):
    """Nothing in the service handles it, as nothing can handle a kill."""


class Cabinet:
    """A ledger's lives, with a queue that keeps what was not committed."""

    def __init__(self, path, payloads, topic=""):
        self.config, self.database = load_config(path), path.with_name("test.db")
        self.queue = [Message(one if isinstance(one, bytes) else one.encode(), topic) for one in payloads]

    def live(self, batch=100):
        """The status at the end, or None after a death."""
        with open_for_writing(self.database, "test") as db, suppress(Death, MemoryError, ZeroDivisionError):
            self.ledger = ledger = StationWriter(self.config, db, self.database)
            ledger.try_held_data()
            while self.queue:
                size = 1 if ledger.suspects.is_isolating else batch
                ledger.take(self.queue[:size])
                ledger.commit(0)
                del self.queue[:size]
            return status_of(ledger.engine, db)
        return None

    def deaths_and_status(self, **settings):
        return next((deaths, status) for deaths in range(12) if (status := self.live(**settings)))


def plant(monkeypatch, owner, name, strikes, error=Death):
    sound = getattr(owner, name)

    def faulty(*arguments, **more):
        if strikes(*arguments):
            raise error
        return sound(*arguments, **more)

    monkeypatch.setattr(owner, name, faulty)


def at_666(_, piece):
    return 666 in piece.values


def frames(*poisoned, count=12):
    return [frame(second, [0, 666 if second in poisoned else 5] * 5) for second in range(count)]


def unscreened(tmp_path, station="reorder_s = 0"):
    return write_config(tmp_path, station=station, channel="screen = false", detail="overstress_mpa = 900")


@pytest.mark.parametrize("error", [Death, MemoryError])
def test_several_deadly_messages_are_found_one_after_the_other(tmp_path, monkeypatch, error):
    plant(monkeypatch, CountingStage, "feed", at_666, error)
    _, status = Cabinet(unscreened(tmp_path), frames(3, 4, count=20)).deaths_and_status()
    assert (status["channels"]["S"]["samples"], status["bad_frames"]) == (180, 2)


def test_a_message_that_kills_the_commit_is_found(tmp_path, monkeypatch):
    plant(
        monkeypatch, counts, "save", lambda _, changes: any("666.0" in c.state for c in changes.checkpoints)
    )
    _, status = Cabinet(unscreened(tmp_path), frames(3)).deaths_and_status()
    assert (status["channels"]["S"]["samples"], status["bad_frames"]) == (110, 1)


@pytest.mark.parametrize("error", [Death, ZeroDivisionError])
@pytest.mark.parametrize("batch", [1, 100])
def test_the_message_that_releases_deadly_data_is_not_blamed(tmp_path, monkeypatch, batch, error):
    plant(monkeypatch, Roadway, "take", lambda _, batch: 66.6 in batch.screened.vehicles.axles_kn, error)
    (path := tmp_path / "station.toml").write_text(weighing_toml())
    payloads = [encode_vehicles([truck(60 * n, (60, 66.6 if n == 3 else 100))]) for n in range(9)]
    _, status = Cabinet(path, payloads, "spanwatch/test/in/vehicles").deaths_and_status(batch=batch)
    assert [status["traffic"][key] for key in ("records", "gaps", "observed_seconds")] == [8, 1, 360]
    assert [alert["kind"] for alert in status["alerts"]] == ["crash"]


def test_deadly_samples_that_are_already_stored_as_held_are_left_out(tmp_path, monkeypatch):
    plant(monkeypatch, CountingStage, "feed", at_666)
    payloads = frames(2)
    cabinet = Cabinet(unscreened(tmp_path), [payloads[0], payloads[2]])
    _, status = cabinet.deaths_and_status()
    assert [status["channels"]["S"][key] for key in ("samples", "rejected_samples")] == [10, 10]
    assert [alert["kind"] for alert in status["alerts"]] == ["crash"]


@pytest.mark.parametrize("cause", ["power cuts", "kills elsewhere too", "the disk"])
def test_an_innocent_message_outlasts_any_number_of_other_deaths(tmp_path, monkeypatch, cause):
    cabinet, note = Cabinet(unscreened(tmp_path), frames(3)), tmp_path / "test.db.running"
    with monkeypatch.context() as patch:
        plant(patch, CountingStage, "feed", at_666, OSError if cause == "the disk" else Death)
        for life in range(10):
            with suppress(OSError):
                assert cabinet.live() is None
            if cause == "power cuts":
                note.write_text("another-boot" + note.read_text())
            elif cause == "kills elsewhere too" and life % 2 == 0:  # in the pause before the last trial
                with open_for_writing(cabinet.database, "test") as db:
                    StationWriter(cabinet.config, db, cabinet.database)
    status = cabinet.live()
    assert (status["channels"]["S"]["samples"], status["bad_frames"], status["alerts"]) == (120, 0, [])


def test_normal_running_writes_no_note_for_a_message(tmp_path, monkeypatch):
    cabinet, notes = Cabinet(unscreened(tmp_path), frames(3)), []
    plant(
        monkeypatch,
        CountingStage,
        "feed",
        lambda *_: notes.append((tmp_path / "test.db.running").read_text()),
    )
    cabinet.live()
    assert {note.strip() for note in notes} == {""}


def test_internal_errors_raise_one_alert_which_clears_after_a_day(tmp_path, monkeypatch):
    plant(monkeypatch, CountingStage, "feed", at_666, ZeroDivisionError)
    payloads = frames()
    payloads[3:3] = [frame(3, [666] * samples) for samples in (1, 2, 3)]
    cabinet = Cabinet(unscreened(tmp_path), payloads)
    deaths, status = cabinet.deaths_and_status()
    assert (deaths, status["bad_frames"], status["channels"]["S"]["samples"]) == (0, 3, 120)
    [alert] = status["alerts"]
    assert (alert["seq"], "ZeroDivisionError" in alert["text"]) == (1, True)
    for days, is_open in ((0.9, True), (1.1, False)):
        cabinet.ledger.expire_crash_alert(time.time_ns() + round(days * DAY_NS))
        assert bool(cabinet.ledger.engine.alerts.open) == is_open
