"""Loggers' own messages, and recording them."""

import json
import subprocess
import sys
import time
from contextlib import closing
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.base.times import SECOND_NS, to_ns
from spanwatch.config.text import parse_config
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.inbound import Inbound
from spanwatch.mqtt.subscription import Message
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.readers.samples.recording import FIRST_LINE, RecordedMessage
from spanwatch.station.messages import Decoder
from tests.brokers import ROOT, Cable, Peer, Service, wait_until
from tests.readers.test_reading import START, STRESS, assert_whole
from tests.stations import Bench, toml, truck, write_config

START_NS = to_ns(START)


def logger(kind, more="", topic="site/+/data/#"):
    return f'[[logger]]\ntopic = "{topic}"\nformat = "{kind}"\n{more}\n'


def at(row, hours=0):
    return (START + timedelta(seconds=row / 10, hours=hours)).replace(tzinfo=None).isoformat()


def csijson(rows, hours=0, name="s", hz=10, digits=6):
    data = [{"time": at(10 * round(row / hz, digits), hours), "vals": ["NAN", STRESS[row]]} for row in rows]
    return json.dumps({"head": {"fields": [{"name": "BattV"}, {"name": name, "units": "MPa"}]}, "data": data})


def hear(station, messages, topic="site/7/data/S", delay_s=lambda number: number / 10):
    decoder = Decoder(station.config)
    for number, text in enumerate(messages):
        received_ns = START_NS + round(delay_s(number) * SECOND_NS)
        if problem := decoder.take(station.engine, Message(text.encode(), topic), received_ns):
            raise InputError(problem)
    return station


def test_csijson_in_local_time_and_newest_first_is_counted_in_order_and_once():
    tables = [csijson(range(first + 19, first - 1, -1), hours=1) for first in range(0, 400, 20)]
    tables[5:9] = reversed(tables[5:9])
    station = Bench(station='timezone = "Europe/Oslo"', more=logger("csijson"))
    assert_whole(hear(station, tables + tables[-2:]).status)


def test_two_loggers_under_one_wildcard_are_named_but_a_replaced_one_is_not():
    station = Bench(more=logger("csijson", topic="cs/v1/data/cr6/+/Fast/#"))
    decoder = Decoder(station.config)
    messages = (
        Message(csijson(range(20 * number, 20 * number + 20)).encode(), f"cs/v1/data/cr6/{serial}/Fast/cj")
        for number, serial in enumerate([7, 7, 8, 8, 7])
    )
    *sound, problem = (decoder.take(station.engine, message, START_NS) for message in messages)
    assert (sound, "also comes on 'cs/v1/data/cr6/8/Fast/cj'" in problem) == ([None] * 4, True)


def test_a_skipped_record_is_a_gap_and_fields_may_be_mapped():
    station = Bench(more=logger("csijson", 'fields = { "Strain(1)" = "S" }'))
    channel = hear(station, [csijson([*range(9), *range(12, 20)], name="Strain(1)")]).channel
    assert (channel["samples"], channel["gaps"]) == (17, 1)


@pytest.mark.parametrize(
    "stamp",
    [
        lambda row: {"Time": at(row) + "Z"},
        lambda row: {"timestamp": at(row)},
        lambda row: {"ts": START_NS // 10**6 + 100 * row},
        lambda _: {},
    ],
)
def test_a_flat_object_has_one_reading_for_each_key(stamp):
    messages = [json.dumps(stamp(row) | {"S": value, "id": "x"}) for row, value in enumerate(STRESS)]
    assert_whole(hear(Bench(more=logger("json")), messages).status)


def test_bare_numbers_that_come_late_and_in_bunches_lose_nothing():
    jitter_s = np.sort(np.arange(400) / 10 + np.random.default_rng(0).exponential(0.3, 400))
    station = hear(Bench(more=logger("number")), map(str, STRESS), delay_s=jitter_s.__getitem__)
    assert_whole(station.status, None)
    backlog = hear(
        Bench(more=logger("number")), map(str, STRESS), delay_s=lambda n: n / 10 if n < 99 or n > 299 else 30
    )
    assert (backlog.channel["samples"], backlog.channel["gaps"]) == (400, 1)


@pytest.mark.parametrize(
    ("text", "samples"), [("1,5\r\n", 3), ('"2e1"', 3), ("NAN", 2), ("", 2), ("-9999", 2)]
)
def test_a_number_may_be_written_in_many_ways(text, samples):
    station = Bench(more=logger("number", 'channel = "S"'))
    assert hear(station, ["1", text, "2"], "site/1/data/any").channel["samples"] == samples


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("number", "12 MPa", "'12 MPa' is not a number"),
        ("json", "[1]", "not a JSON object"),
        ("json", '{"S": [1, 2]}', "one reading for each key"),
        ("json", '{"S1": 1}', "no channel takes 'S1'"),
        ("json", '{"S": 1, "time": 12}', "time: '12' is neither ISO 8601 nor Unix time"),
        ("csijson", '{"data": []}', "head: Field required"),
        ("csijson", csijson(range(0, 40, 2)), "it has 5 records a second"),
        ("csijson", csijson(range(4), hz=12.5), "it has 12.5 records a second"),
        ("csijson", csijson(range(4), hz=8), "it has 8 records a second"),
        ("csijson", csijson(range(40), hz=10.5), "it has 10.5 records a second"),
        ("csijson", csijson(range(20), digits=0), "data.1.time: records with different values share"),
        ("csijson", csijson([1]).replace("MPa", "microstrain"), "field 's' is in microstrain, but channel"),
        ("csijson", csijson([1]).replace('"NAN", ', ""), "data.0.vals: give one value for each"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_message_says_its_topic_and_cause(kind, text, message):
    with pytest.raises(InputError, match="site/7/data/S") as error:
        hear(Bench(more=logger(kind)), [text])
    assert message in str(error.value)


@pytest.mark.parametrize("hz", [8, 30, 31, 64])
def test_rounded_times_and_true_repeats_in_csijson_are_no_mistake(hz):
    tables = [csijson([*range(row, row + 4), row], hz=hz, digits=2) for row in range(0, 400, 4)]
    assert_whole(hear(Bench(rate_hz=hz, more=logger("csijson")), tables).status, None)


def send(station, times_s):
    """One reading in each message, which arrives at its time."""

    def text(row):
        time, value = at(10 * times_s[row]), STRESS[row % 400]
        table = {"head": {"fields": [{"name": "S"}]}, "data": [{"time": time, "vals": [value]}]}
        forms = {"number": value, "json": {"time": time, "S": value}, "csijson": table}
        return json.dumps(forms[station.config.loggers[0].format])

    return hear(station, map(text, range(len(times_s))), delay_s=times_s.__getitem__)


@pytest.mark.parametrize("kind", ["number", "json", "csijson"])
@pytest.mark.parametrize(("hz", "rate_hz"), [(1, 0.1), (10, 1), (10, 100), (0.1, 10), (2.1, 2), (8, 10)])
def test_a_rate_that_the_messages_contradict_is_a_fault_until_it_is_corrected(kind, hz, rate_hz):
    first_s, then_s = np.split(np.arange(2 * max(110, round(100 * hz))) / hz, 2)
    station = send(Bench(rate_hz=rate_hz, more=logger(kind)), first_s)
    assert f"sends {hz} readings a second, but has rate_hz = {rate_hz}," in station.alerts()[0]["text"]
    station.restart(rate_hz=hz, more=logger(kind))
    assert "rate" not in send(station, then_s).engine.sources.channels["S"].state.faults


@pytest.mark.parametrize("restarts", [(), (200,), (200, 3000)])
def test_a_backlog_that_takes_minutes_to_come_in_is_no_wrong_rate(restarts):
    times_s = np.arange(8000.0)
    times_s[200:] = np.maximum(times_s[200:], 7000 + np.arange(7800) / 20)
    station = Bench(rate_hz=1, more=logger("number"))
    for part_s in np.split(times_s, restarts):
        send(station, part_s).restart()
    assert station.story("sensor_fault") == []


STEADY_S = np.arange(3000) / 10


@pytest.mark.parametrize(
    ("kind", "recording", "times_s"),
    [
        ("json", "continuous", STEADY_S + np.random.default_rng(0).uniform(0, 0.09, 3000)),
        ("json", "continuous", STEADY_S[np.arange(3000) % 7 > 0]),
        ("json", "triggered", STEADY_S + STEADY_S // 8 * 50),
        ("number", "triggered", STEADY_S + STEADY_S // 8 * 50),
        ("number", "continuous", STEADY_S // 20 * 20 + STEADY_S % 20 / 1000),
        ("number", "continuous", np.sort(STEADY_S + np.random.default_rng(0).exponential(0.5, 3000))),
    ],
    ids=["jitter", "losses", "quiet", "untimed quiet", "batches", "delays"],
)
def test_an_uneven_stream_is_no_wrong_rate(kind, recording, times_s):
    station = Bench(station=f'recording = "{recording}"', more=logger(kind))
    assert send(station, times_s).story("sensor_fault") == []


def test_readings_that_share_whole_seconds_are_a_fault():
    station = send(Bench(more=logger("json")), STEADY_S[:400] // 1)
    assert "gives several readings the same time" in station.alerts()[0]["text"]


VALUES = (
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=9)
    | st.just(at(0))
    | st.just([[]])
)


@given(
    st.dictionaries(st.sampled_from(["S", "time", "ts", "x"]), VALUES),
    st.lists(st.tuples(VALUES, VALUES), max_size=5),
)
def test_no_message_breaks_the_engine(fields, records):
    table = {
        "head": {"fields": [{"name": "S"}]},
        "data": [{"time": time, "vals": [x]} for time, x in records],
    }
    for kind, document in (("json", fields), ("csijson", table), ("number", fields.get("S"))):
        station = Bench(station='timezone = "Europe/Oslo"', more=logger(kind))
        try:
            hear(station, [json.dumps(document)] * 2)
        except InputError:
            continue
        station.restart()
        assert station.channel["samples"] <= 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (logger("json", topic="a/b#"), "+ stands for a whole level"),
        (logger("json", topic="#"), "overlaps 'spanwatch/test/in/+'"),
        (logger("json") + logger("number", topic="site/1/data"), "overlaps 'site/+/data/#'"),
        (logger("json", 'channel = "S"'), "channel is not for the format 'json'"),
        (logger("json", 'fields = { a = "s" }'), "no channel is named 's'. Did you mean 'S'?"),
    ],
)
def test_a_mistake_in_a_logger_gets_its_cure(text, message):
    with pytest.raises(InputError) as error:
        parse_config(toml(more=text), "my.toml")
    assert message in str(error.value)


def test_a_recording_beside_the_service_replays_to_its_totals(cli, tmp_path, broker):
    more = f"[broker]\nport = {broker.port}\n[[effect]]\nname = 'M'\nspans_m = [30]\n"
    more += "".join(f'[[channel]]\nname = "{name}"\nrate_hz = 10\nunit = "MPa"\n' for name in ("B", "N"))
    more += logger("csijson", topic="cr6/#") + logger("number", topic="bare/+")
    config, file = write_config(tmp_path, station="state_interval_s = 0.1", more=more), tmp_path / "day.jsonl"
    command = [sys.executable, "-m", "spanwatch", "record", config, file, "--json", "--seconds", "100"]
    with (
        Peer(broker.port) as peer,
        Service(config),
        subprocess.Popen(command, stdout=-1, stderr=-1, text=True) as recorder,
    ):
        peer.await_health("up")
        next(line for line in recorder.stderr if "Recording" in line)
        for first in [*range(0, 400, 20), 380]:
            peer.publish([csijson(range(first, first + 20))], "/cr6/fast")
            peer.publish([str(first)], "/bare/N")
            peer.publish([encode_binary(Frame(START_NS + first * 10**8, {"B": STRESS[first : first + 20]}))])
        peer.publish([b"\xff"])
        peer.publish([encode_vehicles([truck(86400 * 14)])], "in/vehicles")
        wait_until(
            lambda: peer.state and peer.state["traffic"]["records"] and file.read_bytes().count(b"\n") == 66
        )
        recorder.terminate()
        assert json.loads(recorder.communicate()[0])["messages"] == 65
    live, replayed = cli.json("status", config), cli.json("replay", config, file)
    assert_whole(replayed)
    for key in ("samples", "cycles", "max_range_mpa", "duplicates", "gaps"):
        assert [one[key] for one in replayed["channels"].values()] == [
            one[key] for one in live["channels"].values()
        ]
    assert (replayed["effects"], replayed["bad_frames"]) == (live["effects"], 1)
    for _ in range(2):
        stored = cli.json("replay", config, file, "--db", tmp_path / "other.db")["channels"]
        assert [channel["samples"] for channel in stored.values()] == [400, 400, 21]
    assert cli.json("check", config, file)["gauges"]["B"]["samples"] == 400
    assert "it exists" in cli.error("record", config, file)


def test_a_recording_may_be_cut_off_or_overlap_but_not_be_damaged(cli, tmp_path):
    config = write_config(tmp_path, more=logger("number"))
    lines = [
        RecordedMessage(START_NS + row * 10**8, "site/1/data/S", str(x).encode()).as_line()
        for row, x in enumerate(STRESS)
    ]
    (tmp_path / "b.jsonl").write_bytes(b"".join([FIRST_LINE, *lines[:300]])[:-9])
    (tmp_path / "a.jsonl").write_bytes(b"".join([FIRST_LINE, *lines[250:]]))
    assert_whole(cli.json("replay", config, tmp_path))
    (tmp_path / "a.jsonl").write_bytes(b"".join([FIRST_LINE, lines[0], b'{"topic": 1}\n']))
    assert "a.jsonl, line 3: it is no recorded message" in cli.error("replay", config, tmp_path / "a.jsonl")


def test_replay_says_how_many_messages_it_skips(cli, tmp_path):
    config = write_config(tmp_path, more=logger("number"))
    for name, rows in (("holed", [*range(100), *range(300, 400)]), ("whole", range(50, 400))):
        heard = (
            RecordedMessage(START_NS + row * 10**8, "site/1/data/S", b"%f" % STRESS[row]) for row in rows
        )
        (tmp_path / f"{name}.jsonl").write_bytes(FIRST_LINE + b"".join(one.as_line() for one in heard))
    said = cli("replay", config, tmp_path, "--db", tmp_path / "test.db").stderr
    assert "whole.jsonl: 350 messages up to 2026-03-15T00:00:19.900Z were skipped" in said
    said = cli("replay", config, tmp_path / "whole.jsonl", "--db", tmp_path / "test.db").stderr
    assert "350 messages without a time were skipped" in said


@pytest.mark.parametrize("acknowledgements", ["unsent", "lost"])
def test_what_the_broker_sends_again_after_a_reconnection_is_handed_on_once(broker, acknowledgements):
    heard = []

    def has_heard(payload):
        heard.extend(message.payload for message in inbound.receive())
        return inbound.is_subscribed and (payload is None or payload in heard)

    with Cable(broker.port) as cable, Peer(broker.port) as peer:
        more = f"[broker]\nport = {cable.port}\n" + logger("number", topic="bare/S")
        inbound = Inbound(parse_config(toml(more=more), "test"))
        with closing(inbound.link):
            wait_until(lambda: has_heard(None))
            peer.publish(["1", "1", "2"], "/bare/S")
            wait_until(lambda: has_heard(b"2"))
            cable.state = "swallowing"
            peer.publish(["1"], "/bare/S")
            if acknowledgements == "lost":
                inbound.acknowledge()
            time.sleep(0.2)
            cable.cut()
            peer.publish(["3"], "/bare/S")
            wait_until(lambda: has_heard(b"3"))
    assert heard == [b"1", b"1", b"2", b"1", b"3"]


def test_a_retained_reading_without_a_time_counts_neither_live_nor_in_replay(cli, tmp_path, broker):
    more = f"[broker]\nport = {broker.port}\n" + logger("number", topic="bare/S")
    config, file = write_config(tmp_path, station="state_interval_s = 0.1", more=more), tmp_path / "day.jsonl"
    command = [sys.executable, "-m", "spanwatch", "record", config, file, "--seconds", "100"]
    with Peer(broker.port) as peer:
        peer.publish(["80"], "/bare/S", retain=True)
        with Service(config), subprocess.Popen(command, stdout=-1, stderr=-1, text=True) as recorder:
            wait_until(lambda: peer.state)
            next(line for line in recorder.stderr if "Recording" in line)
            peer.publish(["1", "5", "2"], "/bare/S", retain=True)
            wait_until(lambda: peer.state["channels"]["S"]["samples"] >= 3)
            wait_until(lambda: file.read_bytes().count(b"\n") == 5)
            recorder.terminate()
    for status in (cli.json("status", config), cli.json("replay", config, file)):
        assert [status["channels"]["S"][key] for key in ("samples", "max_range_mpa")] == [3, 4]


def test_the_example_of_the_manual_is_valid():
    example = (ROOT / "docs/loggers.md").read_text().split("```toml\n")[1].split("```")[0]
    assert len(parse_config(example, "loggers.md").loggers) == 3
