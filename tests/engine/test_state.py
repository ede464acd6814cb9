"""Stored state is read whole, migrated, or refused aloud."""

import json
import math
import random
from dataclasses import dataclass, field

import pytest

from spanwatch.base.errors import DamageError, InputError
from spanwatch.engine.cycles.records import Checkpoint
from spanwatch.engine.sources.strain.state import CHANNEL_STATE
from spanwatch.engine.state import StateFormat
from spanwatch.store import checkpoints
from spanwatch.store.database import open_for_writing
from tests.engine.state_shapes import formats, path_of, shape
from tests.stations import Bench, write_config


@dataclass
class Inner:
    residue: list[float] = field(default_factory=list)
    later: int = 7


@dataclass
class Outer:
    parts: list[Inner] = field(default_factory=list)


def add_defaults(_):
    pass


def rename(state):
    for part in state["parts"]:
        part["residue"] = part.pop("points")


@pytest.mark.parametrize("form", formats(), ids=lambda form: form.kind.__name__)
def test_no_shape_changes_without_a_migration(form):
    cure = "add a migration to its StateFormat, and run `python -m tests.engine.state_shapes`"
    assert path_of(form).exists(), cure
    assert shape(form.kind) == path_of(form).read_text(), cure


def test_the_shapes_reach_the_residue_and_the_order_of_a_vehicles_fields():
    shapes = {form.kind.__name__: shape(form.kind) for form in formats()}
    assert shapes.keys() == {"ChannelState", "EffectState", "ScaleState", "FatigueState", "LimitStateStatus"}
    assert ".counting.residue[]: float\n" in shapes["ChannelState"]
    assert ".settings.gate_mpa: float\n" in shapes["ChannelState"]
    assert ".queue.held[][0 time_ns]: int\n" in shapes["ScaleState"]


def test_an_older_state_is_migrated_and_takes_the_defaults_of_later_fields():
    form = StateFormat(Outer, rename, add_defaults)
    state = form.read("it", '{"version": 1, "parts": [{"points": [1, 2]}]}')
    assert state == Outer([Inner([1, 2], 7)]) == form.read("it", form.write(state))
    assert json.loads(form.write(state))["version"] == 3


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ('{"version": 1, "parts": [{"points": [1]}]}', "has the unknown field parts.points"),
        ('{"version": 2, "parts": [{"residue": [1]}]}', "lacks the field parts.later"),
        ('{"version": 2, "parts": [{"residue": "x", "later": 1}]}', "is unreadable at parts.0.residue"),
        ('{"parts": []}', "is unreadable"),
        ('{"version": 0, "parts": []}', "is unreadable"),
        ('{"version": "2", "parts": []}', "is unreadable"),
        ("[]", "is unreadable"),
        ("{", "is unreadable"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(text, problem):
    with pytest.raises(DamageError, match=f"the state of it {problem}$"):
        StateFormat(Outer, add_defaults).read("it", text)


def test_an_infinity_comes_back_as_it_was():
    form, state = StateFormat(Outer), Outer([Inner([math.inf, -math.inf])])
    assert form.read("it", form.write(state)) == state


def test_the_state_of_a_newer_release_asks_for_an_upgrade():
    with pytest.raises(InputError, match="Upgrade spanwatch"):
        StateFormat(Outer).read("it", '{"version": 2, "other": 1}')


def test_no_key_of_a_real_state_can_be_renamed_or_dropped_in_silence():
    station = Bench(channel="lowpass_hz = 2").feed(0, [0, 9, 1, 7] * 30).feed(60, [1, 2])
    station.commit()
    text, rng = checkpoints.load(station.db, "S"), random.Random(0)
    assert CHANNEL_STATE.write(CHANNEL_STATE.read("S", text)) == text
    for _ in range(200):
        table = state = json.loads(text)
        while (
            isinstance(inner := table[key := rng.choice(list(table))], dict) and inner and key != "excursions"
        ):
            table = inner
        value = table.pop(key)
        table |= rng.choice([{}, {f"old_{key}": value}])
        with pytest.raises(DamageError):
            CHANNEL_STATE.read("S", json.dumps(state))


def test_a_station_with_a_renamed_residue_gives_no_figure(cli, tmp_path):
    config, log = write_config(tmp_path), tmp_path / "log.csv"
    log.write_text("time,S\n" + "".join(f"2026-03-01T00:00:00.{n}Z,{9 * (n % 2)}\n" for n in range(9)))
    cli.json("replay", config, log, "--db", database := tmp_path / "test.db")
    with open_for_writing(database, "test") as db, db.atomic():
        state = checkpoints.load(db, "S").replace('"residue"', '"points"')
        checkpoints.save(db, Checkpoint("S", state, None))
    result = cli("status", config)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "the state of S has the unknown field counting.points" in result.stderr
