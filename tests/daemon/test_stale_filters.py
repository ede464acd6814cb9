"""Subscriptions that earlier configurations have left in the broker's session."""

from contextlib import closing, contextmanager
from itertools import product

import pytest
from paho.mqtt.client import topic_matches_sub

from spanwatch.config.text import parse_config
from spanwatch.mqtt.inbound import Inbound
from spanwatch.mqtt.link import FOR_EVER
from spanwatch.mqtt.stale import filters_matching
from spanwatch.mqtt.subscription import Subscription
from tests.brokers import Mosquitto, Peer, Service, wait_until
from tests.daemon.test_loggers import logger
from tests.stations import toml, write_config

TOPIC = "/site/7/data/S"
READINGS = [b"1", b"1", b"2", b"3", b"3", b"3", b"3", b"4"]

both_protocols = pytest.mark.parametrize("protocol", ["5", "3.1.1"])


class Station:
    """The receiving end of a station that is started and stopped."""

    def __init__(self, folder, broker, protocol):
        (folder / "test.db").touch()
        self.notes, self.heard = folder / "test.db.topics", []
        self.tables = f'[broker]\nport = {broker.port}\nprotocol = "{protocol}"\n'

    def subscribe_as_the_release(self, *filters):
        broker = parse_config(toml(more=self.tables), "test").broker
        old = Subscription("sensor", broker, "spanwatch-test", dict.fromkeys(filters, True), FOR_EVER)
        with closing(old.link):
            wait_until(lambda: old.receive() or old.is_subscribed)

    @contextmanager
    def running(self, topic):
        config = parse_config(toml(more=self.tables + logger("number", topic=topic)), "test")
        self.inbound = Inbound(config, self.notes)
        with closing(self.inbound.link):
            self.hear_until(lambda: self.inbound.is_subscribed)
            yield

    def hear_until(self, is_done):
        def listen():
            self.heard += [message.payload for message in self.inbound.receive()]
            self.inbound.acknowledge()
            return is_done()

        wait_until(listen)

    def hear_to_the_end(self, peer):
        """All that it has heard, up to a frame that is sent after everything else."""
        peer.publish([b"end"])
        self.hear_until(lambda: b"end" in self.heard)
        heard, self.heard = self.heard[:-1], []
        return heard


def test_every_filter_that_matches_a_topic_is_found():
    tried = {"/".join(levels) for depth in range(1, 5) for levels in product("abc+#", repeat=depth)}
    valid = (name for name in tried if "#" not in name[:-1])
    assert sorted(filters_matching("a/b/c")) == sorted(
        one for one in valid if topic_matches_sub(one, "a/b/c")
    )


@both_protocols
def test_a_changed_topic_keeps_its_queue_and_doubles_nothing(tmp_path, broker, protocol):
    station = Station(tmp_path, broker, protocol)
    with station.running("site/#"):
        pass
    with Peer(broker.port) as peer:
        peer.publish([b"5", b"5"], TOPIC)
        with station.running("site/+/data/S"):
            assert station.hear_to_the_end(peer) == [b"5", b"5"]
            peer.publish([b"unwanted"], "/site/7/status")
            peer.publish(READINGS, TOPIC)
            assert station.hear_to_the_end(peer) == READINGS
    assert "site/#" not in station.notes.read_text()


@both_protocols
@pytest.mark.parametrize(
    "filters", [["site/+/data/S"], ["site/#", "site/+/data/S"], ["+/7/#", "site/#", TOPIC[1:]]]
)
@pytest.mark.parametrize("queued", [[], READINGS * 150])
def test_a_session_of_the_release_gives_each_reading_once(tmp_path, broker, protocol, filters, queued):
    station = Station(tmp_path, broker, protocol)
    station.subscribe_as_the_release(*filters)
    with Peer(broker.port) as peer:
        if queued:
            peer.publish(queued, TOPIC)
        with station.running("site/+/data/S"):
            peer.publish([b"7", b"8"], TOPIC)
            assert station.hear_to_the_end(peer) == [*queued, b"7", b"8"]
            peer.publish([b"9", *READINGS], TOPIC)
            assert station.hear_to_the_end(peer) == [b"9", *READINGS]
        peer.publish([b"5", b"5"], TOPIC)
        with station.running("site/+/data/S"):
            assert station.hear_to_the_end(peer) == [b"5", b"5"]


@both_protocols
def test_a_steady_reading_in_a_sound_session_of_the_release_loses_nothing(tmp_path, broker, protocol):
    station = Station(tmp_path, broker, protocol)
    station.subscribe_as_the_release("site/#")
    with Peer(broker.port) as peer:
        peer.publish([b"5"] * 12, TOPIC)
        with station.running("site/#"):
            assert station.hear_to_the_end(peer) == [b"5"] * 12


@pytest.mark.slow
def test_copies_are_still_left_out_after_a_restart_within_the_queue(tmp_path):
    readings = [b"%d" % number for number in range(200)]
    with Mosquitto(tmp_path, as_shipped=False) as broker, Peer(broker.port) as peer:
        station = Station(tmp_path, broker, "3.1.1")
        station.subscribe_as_the_release("site/#", "site/+/data/S")
        peer.publish(readings, TOPIC)
        with station.running("site/#"):
            station.hear_until(lambda: station.heard)
        assert len(station.heard) < 100
        with station.running("site/#"):
            assert station.hear_to_the_end(peer) == readings


def test_the_service_counts_the_doubled_queue_of_the_release_once(tmp_path, broker):
    station = Station(tmp_path, broker, "5")
    station.subscribe_as_the_release("site/#", "site/+/data/#")
    config = write_config(tmp_path, station="state_interval_s = 0.1", more=station.tables + logger("number"))
    with Peer(broker.port) as peer:
        peer.publish(READINGS * 5, TOPIC)
        with Service(config) as service:
            service.await_log("'site/#' is from an earlier configuration")
            peer.publish([b"50"], TOPIC)
            wait_until(lambda: peer.state and peer.state["channels"]["S"]["max_range_mpa"] == 49)
    assert peer.state["channels"]["S"]["samples"] == 41
