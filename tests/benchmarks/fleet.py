"""Stations through Mosquitto and two collectors into PostgreSQL. One collector is killed midway."""

import json
import multiprocessing
import statistics
import tempfile
import time
from collections import deque
from contextlib import ExitStack, closing
from pathlib import Path

from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import CallbackAPIVersion

from spanwatch.fleet.database import database_at
from spanwatch.simulate.embedded_broker import LOOPBACK
from spanwatch.station.times import iso
from tests.brokers import Mosquitto, Service, wait_until
from tests.fleet.network import UP, event, simulated_state
from tests.fleet.servers import Postgres, get

_STATE_INTERVAL_S = 10
_WINDOW = 200
_PATIENCE_S = 900


def results(stations=1000, events_each=100):
    total = stations * events_each
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        broker = stack.enter_context(Mosquitto(folder, "max_queued_bytes 0"))
        place = stack.enter_context(Postgres(durable=True)).new_fleet()
        survivor, victim = (
            stack.enter_context(_collector(folder, name, broker.port, place)) for name in "ab"
        )
        wait_until(lambda: all("subscribed 1.0" in get(one.page() + "metrics") for one in (survivor, victim)))
        db, page = stack.enter_context(closing(database_at(place))), survivor.page()
        sent_again = multiprocessing.Value("q", 0)
        network = multiprocessing.Process(target=_play, args=(broker.port, stations, events_each, sent_again))
        network.start()
        stack.callback(network.join)
        stack.callback(network.terminate)
        began_s, answers_s, killed = time.monotonic(), [], None
        while (stored := db.run("SELECT count(*) FROM events")[0][0]) < total:
            if time.monotonic() > began_s + _PATIENCE_S:
                break
            if stored >= total / 2 and not killed:
                victim.kill()
                killed = stored, time.monotonic() - began_s
            answers_s.append(_answer_s(page))
            time.sleep(0.5)
        ended_s = time.monotonic() - began_s
        time.sleep(15)  # for any repeat that is still on its way, and for the page to catch up
        rows = db.run("SELECT station, epoch, seq, text FROM events")
        sent = {(f"km{n}", "a", s, f"Event {s}.") for n in range(stations) for s in range(1, events_each + 1)}
        counted = get(page + "api/fleet")["events"]
        at_rest_s = statistics.median(_answer_s(page) for _ in range(5))
    yield f"of {total:,} events of {stations:,} stations not stored", len(sent - set(rows)), "events", 0
    yield "stored twice, or never sent", len(rows) - len(sent & set(rows)), "events", 0
    yield (
        "between the page's counts and the truth",
        abs(counted["stored"] - total) + counted["missing"],
        "events",
        0,
    )
    yield f"for the page, the slowest of {len(answers_s)} meanwhile", max(answers_s), "s", 1
    yield "for the page, their median", statistics.median(answers_s), "s", None
    yield "for the page afterwards", at_rest_s, "s", 1
    yield f"until the kill, at {killed[0]:,} events", killed[0] / killed[1], "events/s", None
    yield f"until the last was stored, with {sent_again.value:,} sent again", ended_s, "s", None


def _collector(folder, name, port, place):
    path = folder / f"{name}.toml"
    path.write_text(
        f'broker.port = {port}\nweb.port = 0\n[fleet]\ndatabase = "{place}"\ncollector = "{name}"'
    )
    return Service(path, command="fleet")


def _answer_s(page):
    began_s = time.perf_counter()
    assert "Most urgent first" in get(page)
    return time.perf_counter() - began_s


def _play(port, stations, events_each, sent_again):
    """All stations on one connection. Each sends its state every 10 s, and answers as a real one does."""
    client, last_seqs = Client(CallbackAPIVersion.VERSION2, protocol=MQTTv5), [0] * stations
    states, now = [simulated_state(n, time.time_ns()) for n in range(stations)], iso(time.time_ns())
    new = deque((number, seq) for seq in range(1, events_each + 1) for number in range(stations))
    asked, in_flight = {}, set()

    def story(seq):
        return event(seq, "raised" if seq % 2 else "cleared", time=now)

    def publish(number, name, document):
        payload = json.dumps(document)
        in_flight.add(client.publish(f"spanwatch/km{number}/{name}", payload, 1, name != "events").mid)

    def on_request(_client, _data, message):
        number, from_seq = int(message.topic.split("/")[1][2:]), json.loads(message.payload)["from_seq"]
        asked[number] = min(from_seq, asked.get(number, from_seq))

    client.on_message, client.on_publish = on_request, lambda _, __, mid, *___: in_flight.discard(mid)
    client.max_inflight_messages_set(0)
    client.connect(LOOPBACK, port)
    client.subscribe("spanwatch/+/in/resend", 1)
    began_s, turn = time.monotonic(), 0
    while True:
        client.loop(0.01)
        while len(in_flight) < _WINDOW:
            if turn < (time.monotonic() - began_s) / _STATE_INTERVAL_S * stations:
                (cycle, number), turn = divmod(turn, stations), turn + 1
                seq = last_seqs[number]
                stamp = {"time": iso(time.time_ns()), "last_seq": seq, "alerts": [story(seq)] * (seq % 2)}
                publish(number, "state", states[number] | stamp)
                if cycle % 6 == 0:
                    publish(number, "health", UP)
            elif new:
                number, last_seqs[number] = new.popleft()
                publish(number, "events", story(last_seqs[number]))
            elif asked:
                number = next(iter(asked))
                for seq in range(asked.pop(number), last_seqs[number] + 1):
                    publish(number, "events", story(seq))
                    sent_again.value += 1
            else:
                break
