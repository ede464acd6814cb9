"""A logger's backlog and its card, with a real broker and a running service."""

import json
from threading import Thread

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS
from tests.brokers import Peer, Service, wait_until
from tests.daemon.test_live import configure
from tests.station.test_backfill import SETTINGS
from tests.station.test_cards import ROWS, STRESS, assert_whole, write_log
from tests.station.test_replay import query
from tests.stations import START_NS

BEFORE, HOLE, AFTER = range(480), range(480, 1080), range(1080, 1800)


def frames(seconds, **identity):
    return [
        json.dumps(
            {"time": START_NS // SECOND_NS + second, "channels": {"S": STRESS[10 * second :][:10].tolist()}}
            | (identity and {"index": 10 * second, **identity})
        )
        for second in map(int, seconds)
    ]


def test_a_backlog_in_any_order_counts_once_across_kills(cli, tmp_path, broker):
    rng, config = np.random.default_rng(0), configure(tmp_path, broker, **SETTINGS)
    mixed = [second for pair in zip(AFTER, rng.permutation(HOLE), strict=False) for second in pair]
    messages = frames([*BEFORE, *mixed, *AFTER[len(HOLE) :], *HOLE[::-1]])
    with Peer(broker.port) as peer:
        for start in range(0, len(messages), 400):
            with Service(config) as service:
                service.await_log("Connected to the sensor broker", 1 + start // 400)
                peer.await_health("up")
                (publisher := Thread(target=peer.publish, args=[messages[start : start + 400]])).start()
                publisher.join(rng.uniform(0, 0.3))
                if start % 1200 != 800:  # an orderly stop fills what has come so far
                    service.kill()
                publisher.join()
        with Service(config):
            peer.await_samples("S", len(STRESS))
            wait_until(lambda: peer.state["channels"]["S"]["duplicates"] >= 10 * len(HOLE))
    assert_whole(cli.json("status", config), error=0.01)
    assert {event["kind"] for event in peer.events} == {"overstress"}
    assert query(tmp_path / "test.db", "SELECT * FROM gaps") == []


@pytest.mark.parametrize("identity", [{}, {"boot": "a"}])
def test_a_card_is_replayed_while_the_service_runs(cli, tmp_path, broker, identity):
    config, database = configure(tmp_path, broker, **SETTINGS), tmp_path / "test.db"
    card = write_log(tmp_path / "card.csv", ROWS[:15000])
    with Peer(broker.port) as peer, Service(config):
        peer.await_health("up")
        peer.publish(frames([*BEFORE, *AFTER[:200]], **identity))
        peer.await_samples("S", 6800)
        wrong = write_log(tmp_path / "wrong.csv", stress=STRESS + 30 * (ROWS == 12000))
        assert "holds other values" in cli.error("replay", config, wrong, "--db", database)
        for _ in range(2):
            channel = cli.json("replay", config, card, "--db", database)["channels"]["S"]
            assert (channel["samples"], channel["gaps"]) == (15000, 0)
        wait_until(lambda: any(event["kind"] == "overstress" for event in peer.events))
        peer.publish(frames([*HOLE, *AFTER[200:]], **identity))  # the logger sends it all the same
        peer.await_samples("S", len(STRESS))
    assert_whole(cli.json("status", config))
    (entry,) = cli.json("audit", config)["commands"]
    assert (entry["action"], entry["subject"]) == ("replay", "card.csv")
