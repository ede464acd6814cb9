"""The real service, through a real Mosquitto."""

import json
from contextlib import contextmanager

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.daemon import live
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.station.stored import load_config
from spanwatch.store.database import open_for_writing
from tests import measured
from tests.brokers import Mosquitto, Peer, Service, wait_until
from tests.station.test_replay import query
from tests.stations import START_NS, cut_anywhere, write_config

SAMPLE = 'opened = 1990-01-01\nrecording = "sample"\nrepeats_per_day = 99\nmin_observed_days = 0'
QUICK = "state_interval_s = 0.2"


def frame(at_s, values, **more):
    return json.dumps({"time": iso(START_NS + round(at_s * SECOND_NS)), "channels": {"S": values}, **more})


def configure(folder, broker, station="", more="", **settings):
    return write_config(
        folder, station=f"{QUICK}\n{station}", more=f"[broker]\nport = {broker.port}\n{more}", **settings
    )


def totals(status):
    keys = (
        "samples",
        "cycles",
        "max_range_mpa",
        "observed_seconds",
        "gaps",
        "late_samples",
        "rejected_samples",
    )
    channels = {name: [channel[key] for key in keys] for name, channel in status["channels"].items()}
    return channels, status["details"], status["bad_frames"]


@pytest.mark.parametrize(
    ("name", "pieces", "form", "protocol", "stop"),
    [
        ("truss", 300, "json", "5", "kill"),
        ("truss", 4000, "indexed", "3.1.1", "term"),
        ("truss", 20_000, "indexed", "3.1.1", "term"),
        ("lerelva", 3, "json", "5", "term"),
        ("munich-load", 500, "json", "3.1.1", "kill"),
        ("munich-lowering", 50, "indexed", "5", "term"),
        ("lerelva", 3000, "binary", "5", "kill"),
    ],
)
def test_a_measured_record_in_any_frames_with_a_restart_gives_its_replay(
    cli, tmp_path, broker, strain_data, name, pieces, form, protocol, stop
):
    record = measured.ALL[name]
    brokers = f'[broker]\nport = {broker.port}\nprotocol = "{protocol}"'
    config = record.config(tmp_path, QUICK, "gate_mpa = 0.2\nlowpass_hz = 30\nremove_drift = true", brokers)
    raw = record.raw(strain_data)
    first, payloads = next(iter(raw)), []
    replayed = cli.json("replay", config, record.path(strain_data))
    start_ns = (
        from_iso(replayed["channels"][first]["last_data"]) - len(raw[first]) * SECOND_NS // record.rate_hz
    )
    parts = cut_anywhere(len(raw[first]), np.random.default_rng(0), pieces)
    for part in parts:
        time_ns = start_ns + part.start * SECOND_NS // record.rate_hz
        for names in filter(None, (list(raw)[:2], list(raw)[2:])):  # two sensors
            if form == "binary":
                payloads.append(encode_binary(Frame(time_ns, {n: raw[n][part] for n in names}), b"d"))
            else:
                identity = {"boot": names[0], "index": part.start} if form == "indexed" else {}
                channels = {n: raw[n][part].tolist() for n in names}
                payloads.append(json.dumps({"time": time_ns / SECOND_NS, "channels": channels, **identity}))
    third = len(payloads) // 3
    with Peer(broker.port) as peer:
        with Service(config) as service:
            peer.await_health("up")
            peer.publish(payloads[:third])
            peer.await_samples(first, 1)
            peer.publish(payloads[third : 2 * third])
            if stop == "kill":
                service.kill()
        peer.await_health("down")
        peer.publish(payloads[2 * third - 2 :])  # while it is down, and two of them again
        with Service(config):
            for channel in raw:
                peer.await_samples(channel, replayed["channels"][channel]["samples"])
    assert totals(cli.json("status", config)) == totals(peer.state) == totals(replayed)


def test_bad_frames_are_counted_kept_within_a_bound_and_stop_nothing(cli, tmp_path, broker):
    config = configure(tmp_path, broker)
    bad = [b"\xff" * 50_000, b"", frame(0, "x"), frame(0, [1]).replace('"S"', '"Z"')] * 60
    with Peer(broker.port) as peer, Service(config):
        peer.await_health("up")
        peer.publish([frame(0, [0, 71]), *bad, frame(0, [0, 71]), frame(0.2, [0])])
        peer.await_samples("S", 3)
        status = cli.json("status", config)
    assert (status["bad_frames"], status["channels"]["S"]["duplicates"]) == (240, 2)
    assert status["details"]["D"]["damage"] == pytest.approx(5e-7)
    assert "none is named 'Z'" in status["notes"][0]
    assert query(tmp_path / "test.db", "SELECT count(*), max(length(payload)) FROM bad_frames") == [
        (100, 4096)
    ]


def test_alerts_state_and_health_reach_the_upstream_broker_also_after_its_outage(cli, tmp_path, broker):
    with Mosquitto(tmp_path) as upstream, Peer(broker.port) as sensor:
        config = configure(
            tmp_path,
            broker,
            f"{SAMPLE}\nsilent_after_s = 6",
            f"[upstream]\nport = {upstream.port}",
            detail="overstress_mpa = 100",
        )
        with Service(config), Peer(upstream.port) as operator:
            operator.await_health("up")
            wait_until(lambda: operator.events)
            sensor.publish([frame(0, [0, 150, *[0] * 700])])
            wait_until(lambda: len(operator.events) == 6 and operator.state["last_seq"] == 6)
            assert operator.state["alerts"] == cli.json("status", config)["alerts"]
            wait_until(lambda: query(tmp_path / "test.db", "SELECT delivered_seq FROM station") == [(6,)])
            upstream.stop()
            sensor.publish([frame(70.2, [0, 160, *[0] * 100])])
            wait_until(lambda: query(tmp_path / "test.db", "SELECT 1 FROM events WHERE seq = 8"))
        assert not sensor.events
        upstream.start()
        with Peer(upstream.port) as later, Service(config) as service:
            wait_until(lambda: len(later.events) >= 2)
            service.kill()
            later.await_health("down")
        with Peer(upstream.port) as newcomer:
            wait_until(lambda: newcomer.retained == {"state", "health"})
    events = [*operator.events, *later.events[:2]]
    assert [event["seq"] for event in events] == list(range(1, 9))
    assert {event["epoch"] for event in events} == {newcomer.state["epoch"]}
    assert [(event["kind"], event["action"]) for event in events[:1] + events[4:6]] == [
        ("silent", "raised"),
        ("beta", "raised"),
        ("silent", "raised"),
    ]
    assert {(event["kind"], event["action"]) for event in events[1:4]} == {
        ("overstress", "raised"),
        ("overstress", "cleared"),
        ("silent", "cleared"),
    }


def test_the_service_waits_for_its_broker_and_outlives_its_restart(tmp_path, broker):
    broker.stop()
    with Service(configure(tmp_path, broker)) as service:
        wait_until(lambda: "cannot be reached" in service.log_path.read_text())
        for second in range(2):
            broker.start()
            with Peer(broker.port) as peer:
                peer.await_health("up")
                peer.publish([frame(second, [0, 5] * 5)])
                peer.await_samples("S", 10 * second + 10)
            broker.stop()
    assert peer.state["channels"]["S"]["cycles"] == 9.5


def test_an_event_that_the_broker_refuses_is_not_marked_delivered(tmp_path):
    (tmp_path / "acl").write_text("topic readwrite spanwatch/#\ntopic deny spanwatch/test/events\n")
    with Mosquitto(tmp_path, f"acl_file {tmp_path / 'acl'}") as broker:
        config = configure(tmp_path, broker, "silent_after_s = 0.5")
        with Service(config) as service:
            wait_until(lambda: "refuses messages on spanwatch/test/events" in service.log_path.read_text())
    assert query(
        tmp_path / "test.db", "SELECT delivered_seq, (SELECT count(*) FROM events) FROM station"
    ) == [(0, 1)]


def test_there_is_one_writer_and_commands_reach_it_through_the_spool(cli, tmp_path, broker):
    config = configure(tmp_path, broker)
    (recording := tmp_path / "heard.jsonl").write_text('{"spanwatch_recording": 1}\n')
    with Peer(broker.port) as peer, Service(config):
        peer.await_health("up")
        assert "another spanwatch" in cli.error("run", config)
        assert "another spanwatch" in cli.error("replay", config, recording, "--db", tmp_path / "test.db")
        peer.publish([frame(0, [0, 10])])
        peer.await_samples("S", 2)
        assert "new gauge" in cli.json("replace-gauge", config, "S")["outcome"]
        peer.publish([frame(0.2, [400, 410])])
        peer.await_samples("S", 4)
    assert peer.state["channels"]["S"]["max_range_mpa"] == 10


@contextmanager
def in_process(config_path):
    config = load_config(config_path)
    database = config.database_path(config_path)
    with open_for_writing(database, "test") as db:
        service = live.Service(config, db, database)
        try:
            yield service
        finally:
            service.close()


def test_a_frame_that_breaks_the_engine_is_set_aside_with_what_it_half_did(tmp_path, broker, monkeypatch):
    def break_on_666(sources, frame, *more, feed=Sources.feed):
        feed(sources, frame, *more)
        assert 666 not in frame.channels["S"]

    monkeypatch.setattr(Sources, "feed", break_on_666)
    with Peer(broker.port) as peer, in_process(configure(tmp_path, broker)) as service:
        wait_until(lambda: service.step() or peer.health)
        peer.publish([frame(0, [0, 10]), frame(0.2, [666]), frame(0.2, [0, 20])])
        wait_until(lambda: service.step() or (peer.state and peer.state["channels"]["S"]["samples"] == 4))
    assert (peer.state["channels"]["S"]["max_range_mpa"], peer.state["bad_frames"]) == (20, 1)
