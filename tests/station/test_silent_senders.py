"""One alert for a logger that is quiet, and one that names the cause if all its messages are refused."""

import json

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine.silence import SilenceWatch
from spanwatch.mqtt.subscription import Message
from spanwatch.readers.samples.recording import FIRST_LINE, RecordedMessage
from spanwatch.station.messages import Decoder
from tests.stations import START_NS, Bench, toml, weighing_toml

SAMPLES, VEHICLES = "spanwatch/test/in/samples", "spanwatch/test/in/vehicles"
GAUGES = ["S", "B", "C"]
LOGGER = '[[logger]]\ntopic = "cabinet/#"\nformat = "{}"\n'


def channels(*names, rate_hz=0.1, unit="MPa"):
    return "".join(f'[[channel]]\nname = "{name}"\nrate_hz = {rate_hz}\nunit = "{unit}"\n' for name in names)


def gauges_toml(names="BC", more="", station=""):
    return toml(station, rate_hz=0.1, more=channels(*names) + more)


def at(second):
    return iso(START_NS + second * SECOND_NS)


def frame(second, names=GAUGES, value=None):
    values = [second % 30 / 10 if value is None else value]
    return SAMPLES, json.dumps({"time": at(second), "channels": dict.fromkeys(names, values)})


def vehicle(second, has_zone=True):
    time = at(second) if has_zone else at(second)[:-1]
    return VEHICLES, json.dumps({"time": time, "axles_kn": [60, 100], "spacings_m": [5.6], "speed_kmh": 80})


class Live(Bench):
    """A station that is given messages, and looks at the clock, every ten seconds."""

    second = 0

    def restart(self, **settings):
        super().restart(**settings)
        self.decoder, self.watch = Decoder(self.config), SilenceWatch(self.engine, self.second)

    def run(self, seconds, send=lambda _: []):
        for self.second in range(self.second, self.second + seconds + 1, 10)[:-1]:  # noqa: B020
            now_ns = START_NS + self.second * SECOND_NS
            for topic, text in send(self.second):
                self.decoder.take(self.engine, Message(text.encode(), topic), now_ns)
            self.watch.tick(self.second, now_ns, connected=True)
        self.second += 10
        return self

    def told(self):
        """The events of silence since the last call."""
        self.commit()
        events, self.events = [event for event in self.events if event.kind == "silent"], []
        return [(event.code, event.subjects) for event in events]

    def distrusted(self):
        sources = self.engine.sources
        return [name for name, channel in sources.channels.items() if not sources.is_trusted(channel)]


def all_gauges(second):
    return [frame(second)]


SENDERS = {
    "frames": ("", all_gauges),
    "frames that overlap": ("", lambda second: [frame(second, "SB" if second % 20 else "BC")]),
    "json": (LOGGER.format("json"), lambda s: [("cabinet/1", json.dumps(dict.fromkeys(GAUGES, s % 30)))]),
    "numbers": (LOGGER.format("number"), lambda s: [(f"cabinet/{name}", str(s % 30)) for name in GAUGES]),
}


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("sender", SENDERS)
def test_a_quiet_logger_is_one_alert_that_puts_each_of_its_channels_in_doubt(sender, restarts):
    more, send = SENDERS[sender]
    station = Live(gauges_toml, more=more).run(100, send)
    for _ in range(3):
        if restarts:
            station.restart()
        station.run(400)
    ((code, names),) = station.told()
    assert (code, sorted(names)) == ("no_data", sorted(GAUGES))
    assert ", ".join(names) in station.alerts("silent")[0]["text"]
    assert station.distrusted() == GAUGES
    reasons = station.status["verdict"]["reasons"]
    assert [(one["subject"], one["urgency"]) for one in reasons if one["code"] == "silent"] == [
        (name, "unknown") for name in names
    ]
    assert station.run(600, send).told() == [("data_again", names)]


def test_a_gauge_that_falls_silent_alone_keeps_its_own_alert():
    station = Live(gauges_toml).run(100, all_gauges).run(400, lambda second: [frame(second, "SC")])
    assert (station.told(), station.distrusted()) == ([("no_data", ["B"])], ["B"])
    assert station.run(400).told() == [("no_data", ["S", "C"])]
    assert station.run(400, lambda second: [frame(second, "SC")]).told() == [("data_again", ["S", "C"])]
    assert station.distrusted() == ["B"]


def test_two_loggers_are_two_alerts():
    station = Live(gauges_toml, names="BCE").run(
        100, lambda second: [frame(second, "SB"), frame(second, "CE")]
    )
    assert station.run(400).told() == [("no_data", ["S", "B"]), ("no_data", ["C", "E"])]


def test_a_slow_thermometer_falls_silent_and_comes_back_with_its_logger():
    def send(second):
        return [frame(second, [*GAUGES, "T"] if second % 900 == 0 else GAUGES)]

    station = Live(gauges_toml, more=channels("T", rate_hz=1 / 900, unit="degC")).run(1000, send)
    assert station.run(3600).told() == [("no_data", [*GAUGES, "T"])]
    assert station.run(1000, send).told() == [("data_again", [*GAUGES, "T"])]


@pytest.mark.parametrize(
    ("back", "told"),
    [("SC", [("no_data", ["B"])]), ("BC", [("no_data", ["S"])])],
)
def test_a_gauge_that_does_not_come_back_with_its_logger_is_never_trusted(back, told):
    station = Live(gauges_toml).run(100, all_gauges).run(400)
    station.told()
    for _ in range(40):
        assert told[0][1][0] in station.run(10, lambda second: [frame(second, back)]).distrusted()
    assert station.told() == [("data_again", ["S", "C"])] * ("S" in back) + told
    assert station.distrusted() == told[0][1]


def test_the_alert_outlasts_the_removal_of_its_first_channel_but_not_of_all():
    station = Live(gauges_toml).run(100, all_gauges).run(400, lambda second: [frame(second, "S")])
    assert station.told() == [("no_data", ["B", "C"])]
    station.restart(names="C")
    assert station.distrusted() == ["C"]
    assert station.run(10).told() == [("no_longer_checked", ["B"]), ("no_data", ["C"])]
    station.restart(names="")
    assert station.told() == [("no_longer_checked", ["C"])]


def test_the_alert_is_acknowledged_by_any_of_its_channels():
    station = Live(gauges_toml).run(100, all_gauges).run(400)
    station.give("acknowledge", kind="silent", subject="C")
    station.restart()
    assert [alert["acknowledged"] for alert in station.run(400).alerts("silent")] == [True]
    assert station.distrusted() == GAUGES


def test_a_log_that_ends_early_is_one_alert_also_in_an_earlier_report(cli, tmp_path):
    def log(name, names, start_s, end_s):
        rows = (at(s) + f",{s % 30}" * len(names) for s in range(start_s, end_s, 10))
        (tmp_path / name).write_text("\n".join([",".join(["time", *names]), *rows]))
        return tmp_path / name

    (config := tmp_path / "station.toml").write_text(gauges_toml("BCE"))
    database, report = ["--db", tmp_path / "test.db"], tmp_path / "report.html"
    logs = log("1.csv", "SB", 0, 1000), log("2.csv", "C", 0, 1000), log("3.csv", "E", 0, 3000)
    alerts = cli.json("replay", config, *logs, *database)["alerts"]
    assert [(one["subject"], one["figures"]["channels"]) for one in alerts] == [
        ("S", ["S", "B"]),
        ("C", None),
    ]
    assert cli.json("replay", config, log("4.csv", "SBCE", 200_000, 201_000), *database)["alerts"] == []
    assert cli("report", config, "--output", report, "--as-of", "2026-03-01").exit_code == 0
    assert "The channels S, B have sent no usable data" in report.read_text()
    assert "No data comes from S, B and C." in report.read_text()


REFUSED = {
    "garbage": ("frames", lambda s: [(SAMPLES, "\x00\x01")], "JSON"),
    "no zone": ("frames", lambda s: [(SAMPLES, frame(s)[1].replace("Z", ""))], "zone"),
    "other names": ("frames", lambda s: [frame(s, ["X1", "X2"])], "none is named 'X1'"),
    "text for values": ("frames", lambda s: [frame(s, value="high")], "'high' is not a finite number"),
    "other keys": ("json", lambda s: [("cabinet/1", '{"X1": 1}')], "no channel takes 'X1'"),
    "no object": ("json", lambda s: [("cabinet/1", "1;2;3")], "not a JSON object"),
    "no numbers": ("numbers", lambda s: [(f"cabinet/{name}", "ERR") for name in GAUGES], "'ERR' is not"),
    "other topics": ("numbers", lambda s: [("cabinet/X1", "1")], "no channel takes 'X1'"),
}


@pytest.mark.parametrize("sound_s", [0, 600])
@pytest.mark.parametrize("fault", REFUSED)
def test_a_logger_whose_every_message_is_refused_is_one_alert_with_the_cause(fault, sound_s):
    sender, send_bad, cause = REFUSED[fault]
    more, send = SENDERS[sender]
    station = Live(gauges_toml, more=more)
    if sound_s:
        station.run(sound_s, send)
    assert station.run(150 if sound_s else 320, send_bad).told() == [("messages_refused", GAUGES)]
    assert cause in station.alerts("silent")[0]["text"]
    station.run(1000, send_bad).restart()
    assert (station.run(1000, send_bad).told(), station.distrusted()) == ([], GAUGES)
    assert station.run(100, send).told() == [("data_again", GAUGES)]


def test_a_silence_is_raised_again_when_refused_messages_show_its_cause():
    station = Live(gauges_toml).run(600, all_gauges).run(400).run(1000, REFUSED["no zone"][1])
    assert station.told() == [("no_data", GAUGES), ("messages_refused", GAUGES)]


def test_a_strangers_junk_is_not_blamed_for_one_dead_gauge():
    station = Live(gauges_toml).run(600, all_gauges)
    station.run(1000, lambda second: [frame(second, "SC"), (SAMPLES, "hello")])
    assert station.told() == [("no_data", ["B"])]


def test_the_cause_is_one_short_line_of_text():
    station = Live(gauges_toml, more=LOGGER.format("json"))
    station.run(400, lambda _: [("cabinet/{value}\u202e" + "x" * 5000, json.dumps({"{time}\n" * 999: 1}))])
    text = station.alerts("silent")[0]["text"]
    assert (text.isprintable(), len(text) < 700, "{value}" in text, "{time}" in text) == (True,) * 4


def trucks(every_s, has_zone=True):
    return lambda second: [vehicle(second, has_zone)] * (second % every_s == 0)


@pytest.mark.parametrize("beside", [[], [(VEHICLES, "hello")]])
def test_a_scale_that_drops_its_zone_is_an_alert_within_minutes(beside):
    station = Live(weighing_toml).run(1200, lambda second: trucks(30)(second) + beside)
    station.run(150, lambda second: trucks(30, has_zone=False)(second) + beside)
    assert station.told() == [("messages_refused", ["wim"])]
    assert "zone" in station.alerts("silent")[0]["figures"]["cause"]
    station.restart()
    assert station.run(5000, trucks(30, has_zone=False)).told() == []
    assert station.run(100, trucks(30)).told() == [("data_again", ["wim"])]


def test_on_a_quiet_road_the_third_refused_truck_is_enough():
    station = Live(weighing_toml).run(7200, trucks(300))
    assert station.run(610, trucks(300, has_zone=False)).told() == [("messages_refused", ["wim"])]


@pytest.mark.parametrize("junk", ["hello", vehicle(0, has_zone=False)[1]])
@pytest.mark.parametrize("junk_share", [0.02, 1])
def test_junk_beside_a_scale_on_a_quiet_road_raises_nothing(junk, junk_share):
    rng = np.random.default_rng(0)

    def send(second):
        has_truck = second < 30 or rng.random() < 1 / 30
        return [vehicle(second)] * has_truck + [(VEHICLES, junk)] * (rng.random() < junk_share)

    assert Live(weighing_toml).run(6 * 3600, send).told() == []


def test_a_scale_that_is_mostly_refused_does_not_flood():
    station = Live(weighing_toml).run(600, trucks(10))
    station.run(4 * 3600, lambda second: [vehicle(second, has_zone=second % 600 == 0)])
    assert 1 <= len(station.told()) <= 4


@pytest.mark.parametrize(("sound", "is_open"), [([], True), (range(600), True), (range(900, 1200), False)])
def test_the_replay_of_a_recording_has_the_alert_too(cli, tmp_path, sound, is_open):
    lines = []
    for second in range(0, 1200, 20):
        topic, text = vehicle(second, has_zone=second in sound)
        lines.append(RecordedMessage(START_NS + second * SECOND_NS, topic, text.encode()).as_line())
    (recording := tmp_path / "day.jsonl").write_bytes(FIRST_LINE + b"".join(lines))
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    result = cli("replay", config, recording, "--json")
    assert result.stderr.count("have been refused") == 1
    assert [alert["code"] for alert in json.loads(result.stdout)["alerts"]] == ["messages_refused"] * is_open
