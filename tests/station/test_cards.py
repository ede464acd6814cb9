"""A logger's card fills the gaps of a database through `replay --db`."""

import json
from contextlib import closing
from unittest import mock

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.store import Database, backfill, schema
from tests.station.test_backfill import RATE_HZ, SETTINGS, cubes, traffic
from tests.station.test_replay import dump, query
from tests.stations import START_NS, write_config
from tests.store import record

STRESS = traffic(0, overload_s=478.5).round(3)
ROWS = np.arange(len(STRESS))
RECEIVED = ROWS[(ROWS >= 600) & ~((ROWS >= 4800) & (ROWS < 10800)) & (ROWS // 10 != 1500)]


def write_log(path, rows=ROWS, stress=STRESS, late_ms=0):
    lines = (
        f"{iso(START_NS + row * SECOND_NS // RATE_HZ + late_ms * 10**6)},{stress[row]}\n"
        for row in rows.tolist()
    )
    path.write_text("time,S\n" + "".join(lines))
    return path


def write_recording(path, frames):
    """Each frame is its first row, the time that it bears, and that of its arrival."""
    lines = [{"spanwatch_recording": 1}] + [
        {
            "received_ns": START_NS + round(came_s * SECOND_NS),
            "topic": "spanwatch/test/in/samples",
            "text": json.dumps(
                {"time": START_NS / SECOND_NS + at_s, "channels": {"S": STRESS[row : row + 50].tolist()}}
            ),
        }
        for row, at_s, came_s in frames
    ]
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    return path


def assert_whole(status, error=0.002):
    channel = status["channels"]["S"]
    assert [channel[key] for key in ("samples", "gaps", "late_samples")] == [len(STRESS), 0, 0]
    assert status["details"]["D"]["damage"] * 2e6 * 71**3 == pytest.approx(cubes(STRESS), rel=error)


@pytest.fixture
def replay(cli, tmp_path):
    config = write_config(tmp_path, **SETTINGS)
    return lambda *logs, run=cli.json: run("replay", config, *logs, "--db", tmp_path / "test.db")


def test_a_card_fills_every_gap_once(replay, tmp_path):
    received, card = write_log(tmp_path / "received.csv", RECEIVED), write_log(tmp_path / "card.csv")
    assert replay(received)["channels"]["S"]["gaps"] == 2
    assert_whole(status := replay(card))
    assert "uncompared" not in status
    assert query(tmp_path / "test.db", "SELECT * FROM gaps") == []
    before = dump(tmp_path / "test.db")
    assert replay(card) == replay(received) == status
    assert dump(tmp_path / "test.db") == before


def test_files_that_each_hold_a_part_of_the_gap_fill_it_in_any_order(replay, tmp_path):
    replay(write_log(tmp_path / "received.csv", RECEIVED))
    for number in np.random.default_rng(0).permutation(9):
        status = replay(write_log(tmp_path / f"{number}.csv", ROWS[2000 * number :][:2000]))
    assert_whole(status)
    assert_whole(replay(write_log(tmp_path / "card.csv")))


@pytest.mark.parametrize("row", [2000, 7000])
def test_a_card_that_differs_is_refused_and_fills_nothing(cli, replay, tmp_path, row):
    replay(write_log(tmp_path / "received.csv", RECEIVED))
    replay(write_log(tmp_path / "part.csv", ROWS[6000:9000]))
    before, wrong = dump(tmp_path / "test.db"), STRESS + 30 * (row == ROWS)
    assert "holds other values" in replay(write_log(tmp_path / "card.csv", stress=wrong), run=cli.error)
    assert dump(tmp_path / "test.db") == before


@pytest.mark.parametrize("late_ms", [-70, 30, 260])
def test_a_card_whose_times_are_a_little_off_still_fills(replay, tmp_path, late_ms):
    replay(write_log(tmp_path / "received.csv", RECEIVED))
    card = write_log(tmp_path / "card.csv", ROWS[:17000], late_ms=late_ms)
    channel = replay(card)["channels"]["S"]
    assert (channel["samples"], channel["gaps"]) == (pytest.approx(len(STRESS), abs=3), 0)
    assert replay(card)["channels"]["S"] == channel


def test_a_maintenance_is_left_out_of_a_card_aloud(cli, replay, tmp_path):
    replay(write_log(tmp_path / "first.csv", ROWS[:4800]))
    with mock.patch("time.time_ns", return_value=START_NS + 720 * SECOND_NS):
        cli.json("maintenance", tmp_path / "station.toml", "--hours", 1 / 60)
    replay(write_log(tmp_path / "last.csv", ROWS[10800:]))
    status = replay(write_log(tmp_path / "card.csv"))
    assert status["channels"]["S"]["samples"] == len(STRESS) - 600
    assert [(one["from"], one["count"]) for one in status["uncompared"]] == [
        ("2026-03-01T00:12:00.000Z", 600)
    ]


@pytest.mark.parametrize("off_s", [0, -3600, -200, -START_NS / SECOND_NS])
def test_a_recording_counts_its_backlog_and_its_wrong_clock_once(cli, replay, tmp_path, off_s):
    frames = [(50 * n, 5 * n + off_s * (n >= 270), 5 * n + 5) for n in [*range(96), *range(216, 360)]]
    frames[120:120] = [(50 * n, 5 * n, 1200) for n in range(215, 95, -1)]
    recording = write_recording(tmp_path / "recording.jsonl", frames)
    assert_whole(cli.json("replay", tmp_path / "station.toml", recording))
    assert_whole(replay(recording))
    replay(recording, run=cli)
    assert_whole(cli.json("status", tmp_path / "station.toml"))


def test_the_gaps_of_the_first_releases_database_can_be_filled():
    with closing(Database(":memory:")) as db:
        db.executescript((record.FORMATS / "4.sql").read_text("utf-8"))
        schema.migrate(db)
        lead_in, hole = backfill.holes(db, "S")
    assert (hole.start_ns, hole.end_ns) == (
        record.minute_ns(record.LOST[0]),
        record.minute_ns(record.LOST[1] + 1),
    )
    assert (lead_in.end_ns, hole.generation) == (record.START_NS, 1)


def test_a_recording_fills_a_gap_too(replay, tmp_path):
    replay(write_log(tmp_path / "received.csv", RECEIVED))
    recording = write_recording(
        tmp_path / "recording.jsonl", [(50 * n, 5 * n, 5 * n + 5) for n in range(360)]
    )
    assert_whole(replay(recording))
    assert_whole(replay(recording))
