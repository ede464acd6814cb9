"""Only what is bad in a message is lost, its time is unobserved, and its cost is bounded."""

import json
import struct
import tracemalloc

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.subscription import Message
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.readers.samples.recording import FIRST_LINE, RecordedMessage
from spanwatch.station.messages import Decoder
from spanwatch.station.stored import load_config
from spanwatch.station.writer import StationWriter
from spanwatch.store.database import open_for_writing
from tests.stations import START_NS, Bench, oracle, status_of, truck, weighing_toml, write_config

SAMPLES, VEHICLES = "spanwatch/test/in/samples", "spanwatch/test/in/vehicles"
TRIGGERED = 'recording = "triggered"'
BARE = " -nan", "ovf", "INF", "-nan(ind)", "1.#QNAN", "-1.#IND", "N/A", "", "nullish", "1.2.3"
LOAD = [0, 3, 8, 12, 8, 3, 0, 1, 0, 1]


def gauges(*names, rate_hz=10):
    return "".join(f'[[channel]]\nname = "{name}"\nrate_hz = {rate_hz}\nunit = "MPa"\n' for name in names)


def logger(kind):
    return f'[[logger]]\ntopic = "log/#"\nformat = "{kind}"\n'


def at(seconds):
    return iso(START_NS + round(seconds * SECOND_NS))


def frame(at_s, more=None, **channels):
    return json.dumps({"time": at(at_s), "channels": channels or {"S": LOAD, "T": LOAD}} | (more or {}))


def table(times_s, rows, units=("MPa", "MPa")):
    fields = [{"name": name, "units": unit} for name, unit in zip("ST", units, strict=True)]
    data = [{"time": at(time_s), "vals": row} for time_s, row in zip(times_s, rows, strict=True)]
    return json.dumps({"head": {"fields": fields}, "data": data})


def hear(station, payloads, topic=SAMPLES):
    """Returns what was bad."""
    decoder = Decoder(station.config)
    messages = (Message(one if isinstance(one, bytes) else one.encode(), topic) for one in payloads)
    return [problem for one in messages if (problem := decoder.take(station.engine, one, START_NS))]


def of_channels(station, key):
    return [channel[key] for channel in station.status["channels"].values()]


@pytest.mark.parametrize(
    "bad",
    ["NaN", "Infinity", "-Infinity", "1e999", "9" * 400, '"x"', '"1"', "true", "[1]", "{}", *BARE],
)
def test_a_bad_value_in_a_frame_is_one_missing_sample(bad):
    station = Bench(more=gauges("T"))
    problems = hear(station, [frame(0), frame(1, S=LOAD, T=[*LOAD[:5], 777, *LOAD[6:]]).replace("777", bad)])
    assert (of_channels(station, "samples"), of_channels(station, "gaps")) == ([20, 19], [0, 1])
    assert station.channel["cycles"] == oracle(LOAD * 2)[1].sum()
    assert [problem.startswith("channel 'T': ") for problem in problems] == [True]


def binary(*channels):
    parts = (bytes([len(name)]) + name + struct.pack("<cI", code, n) + raw for name, code, n, raw in channels)
    return struct.pack("<4sqqHB", b"SWF1", START_NS, -1, len(channels), 0) + b"".join(parts)


SOUND = b"S", b"h", 10, np.array(LOAD, "<i2").tobytes()


@pytest.mark.parametrize(
    ("payload", "reason"),
    [
        *((frame(0, T=bad, S=LOAD), "send a list") for bad in (5, None, "broken", {"a": 1}, [0] * 1_000_001)),
        (binary((b"T", b"I", 3, bytes(12)), SOUND), "no sample type b'I'"),
        (binary((b"T", b"h", 1, bytes(2)), SOUND, (b"T", b"h", 1, bytes(2))), "in the frame twice"),
        (binary((b"T", b"h", 1_000_001, bytes(2_000_002)), SOUND), "at most 1000000"),
    ],
    ids=range(8),
)
def test_a_bad_channel_costs_only_that_channel(payload, reason):
    station = Bench(more=gauges("T"))
    [problem] = hear(station, [payload])
    assert problem.startswith("channel 'T': ")
    assert reason in problem
    assert of_channels(station, "samples") == [10, 0]


def test_a_bad_channel_that_is_not_configured_is_passed_over():
    station = Bench()
    assert hear(station, [frame(1, S=LOAD, X="?"), binary((b"\xff", b"h", 1, bytes(2)), SOUND)]) == []
    assert station.channel["samples"] == 20


TIMES_S = np.arange(10) / 10
ROWS = [[value, value] for value in LOAD]


@pytest.mark.parametrize(
    ("kind", "payloads", "samples", "reason"),
    [
        ("json", ['{"S": 1, "T": [1, 2]}'], [1, 0], "one reading for each key"),
        ("json", ['{"S": 1, "T": "ERR"}', '{"S": 1, "T": nan}'], [2, 0], "'ERR' is not a finite number"),
        ("csijson", [table(TIMES_S, [[1, "ERR"], *ROWS[1:]])], [10, 9], "'ERR' is not a finite number"),
        ("csijson", [table(TIMES_S, ROWS, ("MPa", "degC"))], [10, 0], "field 'T' is in"),
        ("csijson", [table(TIMES_S, [*ROWS[:4], [1], *ROWS[5:]])], [9, 9], "data.4.vals"),
        ("csijson", [table(TIMES_S, ROWS).replace(at(0.3), "noon")], [9, 9], "data.3.time"),
        ("csijson", [table([*TIMES_S, 0.3], [*ROWS, [5, 5]])], [9, 9], "different values share"),
    ],
    ids=range(7),
)
def test_a_logger_loses_only_the_bad_value_field_or_record(kind, payloads, samples, reason):
    station = Bench(more=gauges("T") + logger(kind))
    [problem] = hear(station, payloads, "log/1")
    assert problem.startswith("'log/1': ")
    assert reason in problem
    assert of_channels(station, "samples") == samples


def records(instead=None, between=None, indexed=False):
    """A record of 1 s every 100 s, 30 in all. Every third may be replaced, and each followed by something."""
    for number in range(30):
        payload = frame(100 * number, {"boot": "a", "index": 10 * number} if indexed else None)
        yield instead(payload) if instead and number % 3 == 1 else payload
        yield from between(number) if between else ()


@pytest.mark.parametrize(
    ("damage", "observed_s"),
    [
        (lambda text: text[:-30], [911, 911]),
        (lambda _: "ERROR", [911, 911]),
        (lambda text: text.replace("Z", ""), [911, 911]),
        (lambda text: text.replace('"T": [', '"T": 0, "X": ['), [2901, 911]),
    ],
    ids=["cut off", "junk", "no zone", "one channel"],
)
@pytest.mark.parametrize("indexed", [False, True])
def test_the_silence_around_an_unread_record_is_a_gap(damage, observed_s, indexed):
    station = Bench(station=TRIGGERED, more=gauges("T"))
    for payload in records(damage, indexed=indexed):
        hear(station, [payload])
        station.restart()
    assert of_channels(station, "observed_seconds") == pytest.approx(observed_s)
    assert of_channels(station, "gaps")[1] == 10


@pytest.mark.parametrize(
    ("between", "indexed", "lost_s"),
    [
        (lambda number: ["{"] * 50 * (number == 7), False, 99),
        (lambda _: ["ping", b"\xff" * 5000, '{"uptime": 12}'], False, 99),
        (lambda _: ["", frame(0, X=LOAD), frame(0, X=LOAD).replace("Z", "")], False, 0),
        (lambda _: [frame(0)[:-9]], True, 0),
    ],
    ids=["once", "chatter", "not ours", "the index shows no loss"],
)
def test_a_bad_message_costs_no_more_than_it_can_have_held(between, indexed, lost_s):
    station = Bench(station=TRIGGERED, more=gauges("T"))
    hear(station, records(between=between, indexed=indexed))
    assert of_channels(station, "observed_seconds") == pytest.approx([2901 - lost_s] * 2)


def test_an_unread_message_costs_a_continuous_recording_nothing_but_its_samples():
    station = Bench()
    hear(station, [payload for second in range(20) for payload in (frame(second), frame(0)[:-9])])
    assert (station.channel["observed_seconds"], station.channel["gaps"]) == (20, 0)


@pytest.mark.parametrize("damage", [lambda text: text[:-9], lambda text: text.replace(":50.", ":xx.")])
def test_the_silence_around_a_loggers_unread_records_is_a_gap(damage):
    station = Bench(station=TRIGGERED, more=gauges("T") + logger("csijson"))
    tables = [table(start_s + np.arange(20) / 10, ROWS * 2) for start_s in (0, 100, 230, 300, 400)]
    tables[2] = damage(tables[2]).replace(":51.", ":xx.")
    hear(station, tables, "log/1")
    assert (station.channel["observed_seconds"], station.channel["gaps"]) == (pytest.approx(204), 1)


def batches(instead=None, between=()):
    for number in range(30):
        payload = encode_vehicles([truck(600 * number + 60 * place) for place in range(10)])
        yield instead(payload) if instead and number % 3 == 1 else payload
        yield from between


@pytest.mark.parametrize("damage", [lambda payload: payload[:-30], lambda _: b"ERROR"])
def test_unread_vehicles_do_not_lower_the_rate_of_traffic(damage):
    station = Bench(weighing_toml)
    for payload in batches(damage):
        hear(station, [payload], VEHICLES)
        station.restart()
    assert [station.traffic[key] for key in ("records", "gaps")] == [200, 10]
    assert station.traffic["observed_seconds"] == 299 * 60 - 10 * 660


def test_chatter_costs_the_scale_one_headway():
    station = Bench(weighing_toml)
    hear(station, batches(between=[b"ping"]), VEHICLES)
    assert station.traffic["observed_seconds"] == 298 * 60


def test_live_and_replay_treat_bad_messages_alike(cli, tmp_path):
    path = write_config(
        tmp_path, station=TRIGGERED, more=gauges("T") + "[[effect]]\nname = 'M'\nspans_m = [30]"
    )
    messages = [Message(one.encode(), SAMPLES) for one in records(lambda text: text[:-30])]
    messages += [Message(frame(3000, S=LOAD, T=[np.nan, *LOAD]).encode(), SAMPLES)]
    messages += [Message(one, VEHICLES) for one in batches(lambda payload: payload[:-30])]
    lines = (
        RecordedMessage(START_NS + 3000 * SECOND_NS, one.topic, one.payload).as_line() for one in messages
    )
    (tmp_path / "day.jsonl").write_bytes(FIRST_LINE + b"".join(lines))
    with open_for_writing(tmp_path / "test.db", "test") as db:
        ledger = StationWriter(load_config(path), db, tmp_path / "test.db")
        ledger.take(messages)
        ledger.commit(0)
        live = status_of(ledger.engine, db)
    for status in (live, cli.json("replay", path, tmp_path / "day.jsonl")):
        assert status["channels"]["S"]["observed_seconds"] == pytest.approx(1011)
        assert (status["traffic"]["gaps"], status["bad_frames"]) == (10, 21)


def test_a_failure_of_frames_together_is_logged_and_each_counts_once(tmp_path, monkeypatch, caplog):
    feed_together = Sources.feed_together
    monkeypatch.setattr(Sources, "feed_together", lambda *given: feed_together(*given) or 1 / 0)
    messages = [Message(frame(second, S=LOAD).encode(), SAMPLES) for second in range(20)]
    with open_for_writing(tmp_path / "test.db", "test") as db:
        writer = StationWriter(load_config(write_config(tmp_path)), db, tmp_path / "test.db")
        writer.take(messages[:1])
        writer.take(messages[1:])
        channel = status_of(writer.engine)["channels"]["S"]
    assert (channel["samples"], channel["duplicates"]) == (200, 0)
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize("fault", [np.nan, 400, 1e9], ids=["holes", "spikes", "out of range"])
def test_a_frame_full_of_holes_keeps_its_longest_stretches_in_bounded_memory(fault):
    station = Bench(rate_hz=1000, detail="overstress_mpa = 100", more=gauges(*map(str, range(99))))
    stress = np.random.default_rng(0).normal(0, 0.1, 200_000)
    stress[150_000:153_000] += 150 * np.sin(np.arange(3000) / 3000 * np.pi)
    stress[1000:140_000:3] = fault
    payload = encode_binary(Frame(START_NS, {"S": stress}))
    tracemalloc.start()
    assert hear(station, [payload]) == []
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 12 * stress.nbytes
    assert station.channel["gaps"] == 1999
    assert (
        61_000
        < station.channel["samples"]
        == 200_000 - station.channel["rejected_samples"] - np.isnan(stress).sum()
    )
    assert station.story("overstress") == [("raised", "warning")] * (fault > 0) + [("raised", "critical")]
    assert station.alerts()


def test_holes_within_the_limit_or_in_a_log_cost_no_sound_sample():
    stress = np.where(np.arange(6000) % 2, np.nan, np.random.default_rng(0).normal(0, 1, 6000))
    more = gauges(*map(str, range(99)))
    assert Bench(more=more).feed(0, stress[:4000]).channel["samples"] == 2000
    assert Bench(more=more).feed(0, stress, missing_before=0).channel["samples"] == 3000


def test_no_cycle_joins_two_levels_across_stretches_that_are_left_out():
    stress = np.random.default_rng(0).normal(0, 0.1, 30_000)
    stress[10_000:] += 900
    stress[::4], stress[10_000:10_400:2] = np.nan, np.nan
    assert Bench(more=gauges(*map(str, range(99)))).feed(0, stress).channel["max_range_mpa"] < 1


@pytest.mark.parametrize(
    ("rate_hz", "payload", "topic", "reason"),
    [
        (0.1, frame(0, S=[0] * 400_000), SAMPLES, "samples in 66667 minutes"),
        (0.001, frame(0, S=[0] * 40_000), SAMPLES, "cover 11111 hours"),
        (10, table(np.arange(900) // 3 * 86_000 + np.arange(900) % 3 / 10, ROWS * 90), "log/1", "hours"),
        (10, table(np.arange(20_100) / 10 + np.arange(20_100) // 2, ROWS * 2010), "log/1", "stretches"),
    ],
    ids=range(4),
)
def test_a_message_past_a_limit_is_refused_before_it_is_counted(rate_hz, payload, topic, reason):
    station = Bench(rate_hz=rate_hz, more=gauges("T") + logger("csijson"))
    [problem] = hear(station, [payload.replace(" ", "").replace("00Z", "Z")], topic)
    assert reason in problem
    assert station.channel["samples"] == 0


def test_long_frames_do_not_pile_up_behind_holes():
    station = Bench(rate_hz=1000, more=gauges(*map(str, range(99))))
    for number in range(5):
        station.feed(100 * number, np.random.default_rng(number).normal(0, 1, 50_000))
        assert len(station.engine.sources.channels["S"].held) <= 1
    assert station.channel["samples"] == 250_000


@pytest.mark.parametrize("bad", BARE)
def test_a_bare_word_costs_only_its_sample_in_a_loggers_table(bad):
    station = Bench(more=gauges("T") + logger("csijson"))
    rows = [[777 if at == 5 else load, load] for at, load in enumerate(LOAD)]
    hear(station, [table(np.arange(10) / 10, rows).replace("777", bad)], "log/a")
    assert of_channels(station, "samples") == [9, 10]


@pytest.mark.parametrize("bad", [*map(str.encode, BARE), b'"\xfc"'])
def test_a_bare_word_costs_only_its_field_in_a_list_of_vehicles(bad):
    station = Bench(weighing_toml)
    trucks = [truck(0, speed_kmh=77.5, id="a,b,c"), truck(10), truck(20)]
    payload = encode_vehicles(trucks)
    assert hear(station, [payload.replace(b"77.5", bad), payload], VEHICLES) == []
    assert (station.traffic["accepted"], station.traffic["duplicates"]) == (3, 3)


def test_a_list_of_vehicles_covers_a_limited_time():
    station = Bench(weighing_toml)
    years, with_a_wild_time = ([truck(-23 * 3600 * day) for day in days] for days in (range(999), (0, 999)))
    (problem,) = hear(station, map(encode_vehicles, (years, with_a_wild_time)), VEHICLES)
    assert ("at most 100 days, not 957" in problem, station.traffic["records"]) == (True, 2)
