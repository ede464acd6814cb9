"""Brokers and links that fail, with the real service and a real Mosquitto."""

import json
import time

import numpy as np
import pytest

from spanwatch.store import events
from tests.brokers import Cable, Mosquitto, Peer, Service, wait_until
from tests.daemon.test_live import configure, frame, in_process
from tests.station.test_replay import query
from tests.stations import oracle

OVERLOAD = [0, 50, 100, 150, 100, 50, *[0, 1] * 347]
"""70 s, in which an overstress is raised and cleared."""


def overloads(*numbers):
    return [frame(70 * number, OVERLOAD) for number in numbers]


def seqs(peer):
    return [event["seq"] for event in peer.events]


@pytest.mark.parametrize(("protocol", "window"), [("5", 20), ("3.1.1", 20), ("3.1.1", 1)])
def test_a_broker_with_default_settings_and_a_small_window_keeps_up(tmp_path, protocol, window):
    stress = np.random.default_rng(0).normal(0, 10, (900, 10)).round(3)
    with (
        Mosquitto(tmp_path, f"max_inflight_messages {window}", as_shipped=False) as broker,
        Peer(broker.port) as peer,
    ):
        config = configure(tmp_path, broker, more=f'protocol = "{protocol}"')
        config.write_text(config.read_text().replace("state_interval_s = 0.2", "state_interval_s = 10"))
        with Service(config):
            peer.await_health("up")
            peer.publish([frame(second, values) for second, values in enumerate(stress.tolist())])
            peer.await_samples("S", stress.size)  # at one window for each timed commit, it would take 7 min
    assert peer.state["channels"]["S"]["cycles"] == oracle(stress.ravel())[1].sum()


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_a_link_to_the_sensor_broker_that_keeps_breaking_loses_nothing(tmp_path, broker, protocol):
    stress = np.random.default_rng(0).normal(0, 10, (400, 10)).round(3)
    with Cable(broker.port) as cable, Peer(broker.port) as peer:
        config = configure(tmp_path, cable, more=f'protocol = "{protocol}"')
        with Service(config) as service:
            peer.await_health("up")
            for part in range(4):
                peer.publish([frame(s, stress[s].tolist()) for s in range(100 * part, 100 * part + 50)])
                cable.state = "swallowing"
                peer.publish([frame(s, stress[s].tolist()) for s in range(100 * part + 50, 100 * part + 100)])
                connections = service.log_path.read_text().count("Connected to the sensor")
                cable.cut()
                service.await_log("Connected to the sensor", connections + 1)
            peer.await_samples("S", stress.size)
    found = [peer.state["channels"]["S"][key] for key in ("samples", "cycles", "gaps")]
    assert found == [stress.size, oracle(stress.ravel())[1].sum(), 0]


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_a_lost_session_is_a_gap_even_in_a_triggered_recording(tmp_path, broker, protocol):
    config = configure(tmp_path, broker, 'recording = "triggered"\nreorder_s = 1', f'protocol = "{protocol}"')
    with Service(config) as service:
        for hour in (0, 2):
            with Peer(broker.port) as peer:
                peer.await_health("up")
                peer.publish([frame(3600 * hour, [200 * hour, 200 * hour + 9] * 10)])
                peer.await_samples("S", 20 + 10 * hour)
            broker.lose_everything()
            broker.start()
        service.await_log("had no session")
    channel = peer.state["channels"]["S"]
    assert [channel[key] for key in ("gaps", "observed_seconds", "max_range_mpa")] == [1, 4, 9]


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_frames_twice_overlapping_late_swapped_and_retained(tmp_path, broker, protocol):
    stress = np.random.default_rng(0).normal(0, 10, 1000).round(3)
    stress[600:] += 300  # a cycle across the gap would show

    def part(start, end):
        return frame(start / 10, stress[start:end].tolist())

    config = configure(tmp_path, broker, more=f'protocol = "{protocol}"')
    with Peer(broker.port) as peer:
        peer.publish([part(0, 20)], retain=True)
        with Service(config):
            peer.await_health("up")
            peer.publish([part(20, 200), part(20, 200), part(150, 300), part(350, 400), part(300, 350)])
            peer.publish([*(part(start, start + 50) for start in range(600, 950, 50)), part(500, 550)])
            peer.await_samples("S", 800)
        peer.await_health("down")
        with Service(config):
            peer.await_health("up")
            peer.publish([part(950, 1000)])
            peer.await_samples("S", 850)
    ranges, counts = np.hstack([oracle(stress[:400]), oracle(stress[500:550]), oracle(stress[600:])])
    keys = ("samples", "cycles", "max_range_mpa", "gaps", "late_samples", "duplicates")
    assert [peer.state["channels"]["S"][key] for key in keys] == [850, counts.sum(), ranges.max(), 2, 0, 230]
    assert query(tmp_path / "test.db", "SELECT start, missing_s FROM gaps") == [
        ("2026-03-01T00:00:40.000Z", 10),
        ("2026-03-01T00:00:55.000Z", 5),
    ]


def test_wild_clocks_and_oversized_frames_stop_nothing(tmp_path, broker):
    wild = [
        json.dumps({"time": start + s, "channels": {"S": [0, 9] * 5}})
        for start in (0, 4.07e9)
        for s in range(30)
    ]
    oversized = [b" " * (16 * 2**20 + 1), b"[" * 2**20]
    with Peer(broker.port) as peer, Service(configure(tmp_path, broker)):
        peer.await_health("up")
        peer.publish([frame(0, [0, 9] * 100), *wild, *oversized, frame(80, [0, 9] * 100)])
        peer.await_samples("S", 1000)
    keys = ("samples", "max_range_mpa", "rejected_samples", "gaps")
    assert [peer.state["channels"]["S"][key] for key in keys] == [1000, 9, 0, 0]
    assert (peer.state["bad_frames"], peer.state["alerts"][0]["kind"]) == (2, "sensor_fault")


@pytest.mark.parametrize("clock_s", [1772323200 - 3600, 0, 4.07e9], ids=["back", "1970", "2099"])
def test_a_sensor_that_reboots_with_a_wrong_clock_at_a_station_without_one(
    tmp_path, broker, monkeypatch, clock_s
):
    def boot(name, start_s, zero):
        values = {"channels": {"S": [zero, zero + 9] * 5}, "boot": name}
        return [json.dumps({"time": start_s + s, "index": 10 * s, **values}) for s in range(20)]

    monkeypatch.setattr(time, "time_ns", time.monotonic_ns)
    frames = [*boot("a", 1772323200, 0), *boot("b", clock_s, 200), *boot("c", 1772323300, 400)]
    with Peer(broker.port) as peer, in_process(configure(tmp_path, broker)) as service:
        wait_until(lambda: service.step() or peer.health)
        peer.publish(frames + frames)
        wait_until(
            lambda: service.step() or (peer.state and peer.state["channels"]["S"]["duplicates"] == 600)
        )
    keys = ("samples", "max_range_mpa", "gaps", "last_data")
    assert [peer.state["channels"]["S"][key] for key in keys] == [600, 9, 2, "2026-03-01T00:02:00.000Z"]
    assert peer.state["time"] < "1980"


def test_events_follow_in_order_after_a_dead_link_and_come_again_on_request(cli, tmp_path, broker):
    with (
        Mosquitto(tmp_path) as upstream,
        Cable(upstream.port) as cable,
        Peer(broker.port) as sensor,
        Peer(upstream.port) as operator,
    ):
        config = configure(
            tmp_path, broker, more=f"[upstream]\nport = {cable.port}", detail="overstress_mpa = 100"
        )
        with Service(config) as service:
            operator.await_health("up")
            cable.state = "swallowing"
            sensor.publish(overloads(*range(30)))
            wait_until(lambda: cli.json("status", config)["channels"]["S"]["samples"] == 21_000)
            assert not operator.events
            cable.cut()
            wait_until(lambda: len(operator.events) == 60 and operator.state.get("last_seq") == 60)
            requests = [{"epoch": "another", "from_seq": 1}, {"from_seq": "1"}, [], {"from_seq": 2**62}]
            requests.append({"epoch": operator.state["epoch"], "from_seq": 12})
            operator.publish(list(map(json.dumps, requests)), "in/resend")
            wait_until(lambda: len(operator.events) >= 109)
            service.await_log("passed over", 2)
    assert seqs(operator) == [*range(1, 61), *range(12, 61)]
    assert operator.events[60:] == operator.events[11:60]


def test_a_full_outbox_drops_its_oldest_events_and_says_from_where_it_is_whole(tmp_path, broker, monkeypatch):
    def step_until(condition):
        wait_until(lambda: service.step() or condition())

    monkeypatch.setattr(events, "EVENTS_KEPT", 10)
    monkeypatch.setattr("spanwatch.station.writer._COMMIT_INTERVAL_S", 0.5)
    with Cable(broker.port) as cable, Peer(broker.port) as peer:
        config = configure(
            tmp_path, broker, more=f"[upstream]\nport = {cable.port}", detail="overstress_mpa = 100"
        )
        with in_process(config) as service:
            step_until(lambda: peer.health)
            cable.state = "swallowing"
            peer.publish(overloads(*range(15)))
            step_until(lambda: query(tmp_path / "test.db", "SELECT max(seq) FROM events") == [(30,)])
            cable.cut()
            step_until(lambda: query(tmp_path / "test.db", "SELECT delivered_seq FROM station") == [(30,)])
    assert (seqs(peer), peer.state["first_seq"]) == (list(range(21, 31)), 21)
