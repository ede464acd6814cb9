"""A command is applied once while its sender waits, or never."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from spanwatch.store.database import lock
from spanwatch.store.spool import Request, Spool
from tests.brokers import Peer, Service, wait_until
from tests.daemon.test_live import configure
from tests.forked import Forked
from tests.station.test_corrections import DAY, Station
from tests.station.test_replay import query

REPAIR = Request(
    action="repair-detail", subject="D", arguments={"detail": "D", "at": "2026-03-02T00:00:00.000Z"}, note=""
)


@pytest.fixture
def station(cli, tmp_path):
    return Station(cli, tmp_path).add(DAY)


def assert_no_repair_follows(station):
    station("maintenance", "--hours", 1)
    assert station.figures[0] > 0
    assert [command["action"] for command in station("audit")["commands"]] == ["maintenance"]
    assert list(station.database.with_name("test.db.spool").iterdir()) == []


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL, signal.SIGSTOP])
def test_a_command_whose_sender_is_gone_is_not_applied(station, tmp_path, number):
    with lock(station.database):
        sender = Forked(["repair-detail", station.config, "D"], tmp_path / "sender.log")
        (path,) = wait_until(lambda: list(tmp_path.glob("test.db.spool/*.json")))
        sender.send_signal(number)
        if number == signal.SIGSTOP:
            os.utime(path, (0, 0))  # it has been suspended for long
        else:
            sender.wait()
    try:
        assert_no_repair_follows(station)
    finally:
        sender.kill()


def test_a_command_that_a_power_cut_has_left_is_not_applied(station, tmp_path):
    (tmp_path / "test.db.spool").mkdir()
    (tmp_path / f"test.db.spool/{REPAIR.id}.json").write_text(REPAIR.model_dump_json())
    assert_no_repair_follows(station)


def test_a_sender_that_gives_up_waits_for_a_writer_that_has_begun(station):
    spool, begun, steps = Spool(station.database), threading.Event(), []

    def apply(_):
        begun.set()
        wait_until(lambda: not spool.is_waiting(REPAIR))
        steps.append("applied")

    with ThreadPoolExecutor() as pool:
        with spool.offering(REPAIR):
            pool.submit(spool.serve, apply)
            assert begun.wait(60)
        steps.append("given up")
    assert steps == ["applied", "given up"]


@pytest.mark.parametrize("is_served", [False, True])
def test_simultaneous_first_inspections_are_each_stored_once(tmp_path, broker, is_served):
    config = configure(tmp_path, broker, station="opened = 1990-01-01", more="[condition]")
    days = [f"{year}-06-01" for year in range(2000, 2008)]
    with Peer(broker.port) as peer, Service(config) if is_served else nullcontext():
        if is_served:
            peer.await_health("up")
        senders = [
            Forked(["condition", "inspect", config, "--date", day, "--rating", 2], tmp_path / "senders.log")
            for day in days
        ]
        assert {sender.wait() for sender in senders} == {0}, (tmp_path / "senders.log").read_text()
    for table in ("inspections", "commands"):
        assert query(tmp_path / "test.db", f"SELECT count(*) FROM {table}") == [(len(days),)]
