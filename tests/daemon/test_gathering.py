"""Reading, gathering and acknowledging messages, through a real Mosquitto."""

import select
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest
from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from spanwatch.config.text import parse_config
from spanwatch.mqtt import inbound, subscription
from spanwatch.mqtt.inbound import Inbound
from spanwatch.mqtt.subscription import Message
from tests.brokers import LOOPBACK, Peer, wait_until
from tests.daemon.test_loggers import logger
from tests.stations import toml

TOPIC = "spanwatch/test/in/samples"


@contextmanager
def subscribed(broker, more=""):
    listener = Inbound(parse_config(toml(more=f"[broker]\nport = {broker.port}\n{more}"), "test"))
    with closing(listener.link):
        wait_until(lambda: listener.receive() or listener.is_subscribed)
        yield listener


def receive(listener, count):
    messages = []
    wait_until(lambda: messages.extend(listener.receive()) or len(messages) >= count)
    return messages


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now_s=100.0)
    clock.monotonic = lambda: clock.now_s
    monkeypatch.setattr(inbound, "time", clock)
    monkeypatch.setattr(subscription, "time", clock)
    return clock


def flow(listener, peer, clock, frames, seconds):
    peer.publish([b"{}"] * frames)
    clock.now_s += seconds
    receive(listener, frames)


@pytest.mark.parametrize(("protocol", "by_paho"), [("5", 2), ("3.1.1", 1)])
def test_only_unusual_messages_go_through_pahos_parser(broker, monkeypatch, protocol, by_paho):
    calls, parse = [], Client._handle_publish
    monkeypatch.setattr(Client, "_handle_publish", lambda client: calls.append(1) or parse(client))
    labelled = Properties(PacketTypes.PUBLISH)
    labelled.ContentType = "application/json"
    sent = [(b"", 1, None), (bytes(range(256)) * 300, 1, None), (b"\0a", 1, labelled), (b"b", 0, None)]
    with subscribed(broker, f'protocol = "{protocol}"') as listener:
        sender = Client(CallbackAPIVersion.VERSION2, protocol=MQTTv5)
        sender.connect(LOOPBACK, broker.port)
        sender.loop_start()
        for payload, qos, properties in sent:
            sender.publish(TOPIC, payload, qos, properties=properties).wait_for_publish(60)
        sender.disconnect()
        sender.loop_stop()
        assert receive(listener, len(sent)) == [Message(payload, TOPIC) for payload, _, _ in sent]
    assert len(calls) == by_paho


def test_short_messages_gather_unseen_and_many_wake_the_service(broker):
    with subscribed(broker) as listener, Peer(broker.port) as peer:
        connection = listener.link.client.socket()
        with listener.link.gathering():
            peer.publish([b"a", b"b"])
            assert not select.select([connection], [], [], 0.1)[0]
            peer.publish([bytes(2**15)])
            assert select.select([connection], [], [], 60)[0]
        assert len(receive(listener, 3)) == 3
        peer.publish([b"c"])
        assert select.select([connection], [], [], 60)[0]
        with listener.link.gathering():
            assert select.select([connection], [], [], 0)[0]


@pytest.mark.parametrize(
    ("frames", "seconds", "more", "gathers"),
    [(60, 6, "", True), (6, 6, "", False), (20, 1, "", False), (60, 6, logger("number"), False)],
    ids=["steady", "few", "small window", "untimed"],
)
def test_only_a_steady_stream_with_its_own_times_gathers(broker, clock, frames, seconds, more, gathers):
    with subscribed(broker, more) as listener, Peer(broker.port) as peer:
        flow(listener, peer, clock, frames, seconds)
        assert listener.may_gather == gathers
        listener.acknowledge()
        assert listener.may_gather == gathers
        clock.now_s += 1
        assert not listener.may_gather


def test_a_commit_amid_the_stream_is_not_taken_for_the_brokers_window(broker, clock):
    with subscribed(broker) as listener, Peer(broker.port) as peer:
        flow(listener, peer, clock, 8, 1)
        listener.acknowledge()
        flow(listener, peer, clock, 8, 1)
        assert not listener.window_may_be_full
        clock.now_s += 3
        assert not listener.receive()
        assert listener.window_may_be_full
        listener.acknowledge()
        flow(listener, peer, clock, 8, 1)
        assert listener.window_may_be_full
