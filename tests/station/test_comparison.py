"""Replays at times that the database already holds."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.mqtt.codec import encode_binary
from spanwatch.readers.samples.recording import FIRST_LINE, RecordedMessage
from spanwatch.station.stored import load_config
from spanwatch.store import counts, retention
from spanwatch.store.database import open_for_writing
from tests.station.test_replay import dump, query
from tests.stations import START_NS, Bench, cut_anywhere, truck, weighing_toml, write_config
from tests.store import record

PERIOD_NS = SECOND_NS // 10
STRESS = 300 + np.random.default_rng(0).normal(0, 10, 6000)
STRESS[[700, 701, 2400]] = np.nan
ROWS = np.arange(len(STRESS))


class Station:
    def __init__(self, cli, config):
        self.cli, self.config, self.database = cli, config, config.with_name("test.db")

    def log(self, rows=ROWS, values=STRESS, name="log.csv", form="{}", step_ns=PERIOD_NS):
        lines = (f"{iso(START_NS + int(row) * step_ns)},{form.format(values[row])}\n" for row in rows)
        (path := self.config.with_name(name)).write_text("time,S\n" + "".join(lines))
        return path

    def live(self, feed):
        with open_for_writing(self.database, "test") as db, db.atomic():
            engine = Engine(load_config(self.config), counts.load(db))
            feed(engine)
            counts.save(db, engine.take_changes())

    def replay(self, *logs):
        return self.cli.json("replay", self.config, *logs, "--db", self.database)

    def accepts(self, *logs):
        """Returns the number of values that could not be compared."""
        before, status = dump(self.database), self.replay(*logs)
        assert dump(self.database) == before
        return sum(stretch["count"] for stretch in status.get("uncompared", []))

    def refuses(self, *logs):
        before, error = (
            dump(self.database),
            self.cli.error("replay", self.config, *logs, "--db", self.database),
        )
        assert dump(self.database) == before
        return error


def frames(jitter_ns=0, rows=STRESS.size):
    """Cut anywhere, and with the precision of a binary frame."""
    rng, values = np.random.default_rng(1), STRESS.astype(np.float32).astype(float)
    for part in cut_anywhere(rows, rng, 60):
        time_ns = START_NS + part.start * PERIOD_NS + int(rng.integers(-jitter_ns, jitter_ns + 1))
        yield Frame(time_ns, {"S": values[part]}, "boot", part.start)


def changed(row, value, values=STRESS):
    return np.where(np.arange(len(values)) == row, value, values)


@pytest.fixture
def empty(cli, tmp_path):
    return Station(cli, write_config(tmp_path, channel="screen = false"))


@pytest.fixture(params=["live", "log"])
def station(request, empty):
    if request.param == "live":
        empty.live(lambda engine: list(map(engine.sources.feed, frames())))
    empty.replay(empty.log(name="first.csv"))
    return empty


def test_the_same_samples_in_any_format_or_cut_change_nothing(station, tmp_path):
    times = pa.array(START_NS + ROWS * PERIOD_NS, pa.timestamp("ns", "UTC"))
    pq.write_table(pa.table({"time": times, "S": STRESS.astype(np.float32)}), tmp_path / "log.parquet")
    assert station.accepts(tmp_path / "log.parquet") == 0
    assert station.accepts(station.log(form="{:.6g}")) == 0
    assert station.accepts(station.log(ROWS[~np.isnan(STRESS)])) == 0
    parts = [station.log(ROWS[a:b], name=f"{a}.csv") for a, b in ((0, 777), (777, 4001), (3500, 6000))]
    assert station.accepts(*parts) == 0
    assert station.accepts(parts[1]) == (1200 - 777) + (4001 - 3600)


@pytest.mark.parametrize("table", ["full10", "full16"])
def test_a_loggers_binary_table_is_the_same_as_its_makers_text_export(cli, tmp_path, strain_data, table):
    config = write_config(tmp_path, rate_hz=200, channel='column = "rand"\nscreen = false')
    station, formats = Station(cli, config), strain_data.with_name("formats")
    assert station.replay(formats / f"tob/TOB1_{table}.dat")["channels"]["S"]["samples"] > 100
    assert station.accepts(*formats.glob(f"toa5/TOA5_TOB1_{table}_*")) == 0


def test_any_correction_is_refused_with_its_file_channel_and_time(station):
    error = station.refuses(station.log(values=changed(3333, STRESS[3333] + 0.5), name="corrected.csv"))
    assert "corrected.csv: it holds other values for channel 'S'" in error
    assert "between 2026-03-01T00:05:00.000Z and 2026-03-01T00:05:59.900Z" in error
    assert "into a new database" in error
    for rows, values in [
        (ROWS[1500:], 1.001 * STRESS),
        (ROWS, STRESS + 0.01),
        (ROWS, np.roll(STRESS, 1)),
        (ROWS, changed(5999, 0)),
        (ROWS, changed(5999, np.nan)),
        (ROWS, changed(700, 300)),
        (np.delete(ROWS, 4000), STRESS),
        (np.delete(ROWS, range(1200, 1800)), STRESS),
    ]:
        assert "other values" in station.refuses(station.log(rows, values))
    corrected = station.log(values=changed(3333, 0), name="corrected.csv")
    assert "corrected.csv" in station.refuses(station.log(), corrected)


def test_a_replay_that_can_neither_compare_nor_add_is_refused(station):
    assert "cannot be compared" in station.refuses(station.log(ROWS[10:500]))


@pytest.mark.parametrize("jitter_ms", [0, 200])
def test_a_loggers_file_is_compared_with_its_live_frames_and_adds_the_rest(empty, jitter_ms):
    empty.live(lambda engine: list(map(engine.sources.feed, frames(jitter_ms * 10**6, 4321))))
    assert "other values" in empty.refuses(empty.log(values=changed(4300, 0)))
    status = empty.replay(empty.log())
    left_out = sum(stretch["count"] for stretch in status.get("uncompared", []))
    assert left_out <= jitter_ms / 100  # at the seam, where the two clocks disagree
    assert status["channels"]["S"]["samples"] + left_out == 5997


def test_a_log_whose_clock_runs_fast_is_the_same_when_cut_otherwise(empty):
    empty.replay(empty.log(step_ns=99 * 10**6))
    parts = (empty.log(ROWS[a : a + 3000], name=f"{a}.csv", step_ns=99 * 10**6) for a in (0, 3000))
    assert empty.accepts(*parts) == 0


def test_a_recording_is_compared_too(station, tmp_path):
    def recording(scale):
        path, topic = tmp_path / "heard.jsonl", "spanwatch/test/in/samples"
        sent = (Frame(frame.time_ns, {"S": scale * frame.channels["S"]}) for frame in frames())
        path.write_bytes(
            FIRST_LINE + b"".join(RecordedMessage(f.time_ns, topic, encode_binary(f)).as_line() for f in sent)
        )
        return path

    assert "heard.jsonl: it holds other values" in station.refuses(recording(1.01))
    assert station.replay(recording(1))["channels"]["S"]["samples"] == 5997


def test_old_digests_are_added_up_and_still_compare(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(retention, "DIGEST_DAYS_KEPT", {"minute": 0, "hour": 1})
    station, step_ns = Station(cli, write_config(tmp_path, rate_hz=1 / 40)), 40 * SECOND_NS
    station.replay(station.log(step_ns=step_ns))
    spans = query(station.database, "SELECT span, count(*), sum(count) FROM digests GROUP BY 1")
    assert spans == [("day", 1, 2158), ("hour", 24, 2159), ("minute", 1120, 1680)]
    assert station.accepts(station.log(step_ns=step_ns, form="{:.6g}")) == 0
    for row in (100, 3000, 5000):
        corrected = station.log(values=changed(row, STRESS[row] + 1), step_ns=step_ns)
        assert "other values" in station.refuses(corrected)


@pytest.mark.parametrize("seed", range(3))
def test_digests_do_not_depend_on_frames_repeats_or_restarts(seed):
    rng, whole, cut = np.random.default_rng(seed), Bench().feed(0, STRESS).finish(), Bench()
    for part in cut_anywhere(len(STRESS), rng, 30):
        for _ in range(rng.integers(1, 3)):
            cut.feed(part.start / 10, STRESS[part])
        if rng.random() < 0.3:
            cut.restart()
    assert cut.finish().rows("SELECT * FROM digests") == whole.rows("SELECT * FROM digests")


def test_a_damaged_digest_is_damage_and_not_a_difference(cli, station, monkeypatch):
    monkeypatch.setattr("spanwatch.store.database._CHECKED_ON_OPENING_BYTES", 0)
    with closing(sqlite3.connect(station.database)) as connection, connection:
        connection.execute("UPDATE digests SET sum_a = 0")
    assert "is damaged" in cli("replay", station.config, station.log(), "--db", station.database).stderr


def dumped(cli, folder, version):
    """The station in that format's dump, and a function that writes some minutes of its samples as a log."""
    config = record.restore(folder, version)
    logged = (table for table in record.CONFIG.split("\n\n") if not any(f'"{n}"' in table for n in "QGW"))
    config.write_text("\n\n".join(logged))

    def log(start, end, scale=1):
        rows = np.hstack([list(record.samples(minute).values()) for minute in range(start, end)]).T
        times = (iso(record.START_NS + (60 * start + n) * SECOND_NS) for n in range(len(rows)))
        lines = (f"{time},{s},{t},{scale * p}\n" for time, (s, t, p) in zip(times, rows, strict=True))
        (folder / "log.csv").write_text("time,S,T,P\n" + "".join(lines))
        return folder / "log.csv"

    return Station(cli, config), log


def test_the_digests_of_format_5_still_compare(cli, tmp_path):
    station, log = dumped(cli, tmp_path, 5)
    with open_for_writing(station.database, "test"):  # a refused replay would still migrate it
        pass
    assert "other values for channel 'P'" in station.refuses(log(40, 100, 2))
    trucks = truck_file(tmp_path / "trucks.csv", map(record.truck, range(40, 100)))
    assert "uncompared" not in station.replay(log(40, 100), trucks)


def test_what_was_stored_without_digests_is_never_said_to_agree(cli, tmp_path):
    station, log = dumped(cli, tmp_path, 4)
    config = station.config
    record.serve(config, [100, 102])
    assert "from 2026-03-02T00:00:00.000Z to 2026-03-02T00:09:59.000Z cannot" in station.refuses(log(70, 80))
    result = cli("replay", config, log(90, 110), "--db", station.database, "--json")
    assert "'T', channel 'S', channel 'P' from 2026-03-02T00:20:00.000Z" in result.stderr
    (stretch,) = json.loads(result.stdout)["uncompared"]
    assert (stretch["to"], stretch["count"]) == ("2026-03-02T00:29:59.000Z", 3 * 600)
    assert "other values for channel 'P'" in station.refuses(log(90, 110, 2))


def trucks(count=400):
    rng = np.random.default_rng(2)
    return [
        truck(round(at_s, 2), (60.0, round(rng.uniform(60, 120), 1)), way=f"/{rng.integers(1, 3)}")
        for at_s in np.cumsum(rng.uniform(3, 40, count))
    ]


def truck_file(path, records, in_kg=False):
    rows = (
        f"{iso(r.time_ns)},{r.way[1:]},{r.speed_kmh},"
        f"{' '.join(f'{kn / 9.80665e-3:.1f}' if in_kg else str(kn) for kn in r.axles_kn)},"
        f"{' '.join(map(str, r.spacings_m))}\n"
        for r in records
    )
    path.write_text(f"time,lane,speed_kmh,axles_{'kg' if in_kg else 'kn'},spacings_m\n" + "".join(rows))
    return path


@pytest.mark.parametrize("came", ["live", "log"])
def test_vehicles_are_compared(cli, tmp_path, came):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    station, records, path = Station(cli, config), trucks(), tmp_path / "trucks.csv"
    if came == "live":  # one of them comes late
        order = [*records[:50], *records[51:90], records[50], *records[90:]]
        station.live(lambda engine: [engine.sources.weigh([one]) for one in order])
    assert station.replay(truck_file(path, records))["traffic"]["records"] == 400
    assert station.accepts(truck_file(path, records, in_kg=True)) == 0
    assert station.accepts(truck_file(path, [one for one in records if one.way == "/1"])) == 0
    assert (
        station.accepts(truck_file(path, records[:123]), truck_file(tmp_path / "b.csv", records[123:])) == 0
    )
    assert station.accepts(truck_file(path, records[57:301])) < 5
    one = records[200]
    for others in (
        [one._replace(axles_kn=(60, one.axles_kn[1] + 0.1))],
        [one._replace(axles_kn=one.axles_kn[::-1])],
        [one._replace(spacings_m=(5.7,))],
        [one._replace(speed_kmh=75)],
        [one._replace(time_ns=one.time_ns + SECOND_NS)],
        [one, one._replace(time_ns=one.time_ns + SECOND_NS)],
        [],
    ):
        error = station.refuses(truck_file(path, [*records[:200], *others, *records[201:]]))
        assert ("trucks.csv" in error, f"vehicles in lane {one.way[1:]}" in error) == (True, True)


def test_files_that_split_a_minute_without_seconds_are_each_the_same_again(cli, tmp_path):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    station = Station(cli, config)
    records = [truck(60 * (number // 3), (60, 70 + number)) for number in range(30)]
    files = truck_file(tmp_path / "a.csv", records[:14]), truck_file(tmp_path / "b.csv", records[14:])
    assert [station.replay(file)["traffic"]["records"] for file in files] == [14, 30]
    assert [station.accepts(files[0]), station.accepts(files[1]), station.accepts(*files)] == [2, 1, 0]


def test_a_vehicle_at_the_last_stored_instant_is_not_dropped_without_a_word(cli, tmp_path):
    (config := tmp_path / "station.toml").write_text(weighing_toml())
    station = Station(cli, config)
    station.replay(truck_file(tmp_path / "a.csv", [truck(5, way="/2"), truck(70)]))
    status = station.replay(truck_file(tmp_path / "b.csv", [truck(70, way="/2"), truck(90)]))
    assert [(one["from"], one["count"]) for one in status["uncompared"]] == [("2026-03-01T00:01:10.000Z", 1)]


def test_a_loggers_code_for_an_overload_hides_no_correction(cli, tmp_path):
    station = Station(cli, write_config(tmp_path, unit="m/m", channel="youngs_modulus_mpa = 200000"))
    strain = changed(100, 32767, STRESS / 2e5)
    station.replay(station.log(values=strain))
    assert "holds other values" in station.refuses(station.log(values=changed(200, 0.002, strain)))
