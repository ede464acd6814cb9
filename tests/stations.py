"""Small stations, and ways to feed them."""

import json
from functools import cache

import numpy as np
import rainflow

from models.evaluate import in_this_process
from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.config.text import parse
from spanwatch.engine.monitors.registry import config_model
from spanwatch.engine.status import status
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic.vehicles import Vehicle
from spanwatch.station.actions import ACTIONS, Context
from spanwatch.station.backfill import sort_all_late_samples, sort_late_samples
from spanwatch.station.commands import request_for
from spanwatch.station.recount import load_engine
from spanwatch.station.stored import stored_status
from spanwatch.store import Database, audit, counts, events, schema

START_NS = from_iso("2026-03-01T00:00Z")

_opened = cache(in_this_process)


def ask_here(model, columns):
    """The surrogate, without the time that a child process takes."""
    return _opened(model)(model, columns)


def _with_opened(station):
    """A bridge that says nothing of its opening is new when the data begins. A comment says enough."""
    return station if "opened" in station else f"opened = 2026-03-01\n{station}"


def toml(station="", channel="", detail="", more="", rate_hz=10, unit="MPa", curve='"en1993-1-9:2005/71"'):
    """One channel S and one detail D."""
    return f"""
[station]
id = "test"
{_with_opened(station)}
[[channel]]
name = "S"
rate_hz = {rate_hz}
unit = {json.dumps(unit)}
{channel}
[[detail]]
name = "D"
channel = "S"
curve = {curve}
{detail}
{more}
"""


def without_detail(more="", **settings):
    return toml(**settings).partition("[[detail]]")[0] + more


def weighing_toml(station="", wim="", effect="spans_m = [30]\nimpact = 1", detail="", more=""):
    """A scale, one effect M, and one detail D with 0.01 MPa for each kN·m."""
    return f"""
[station]
id = "test"
{_with_opened(station)}
[wim]
{wim}
[[effect]]
name = "M"
{effect}
[[detail]]
name = "D"
effect = "M"
section_modulus_m3 = 0.1
curve = {{range_mpa = 71}}
{detail}
{more}
"""


def truck(at_s, axles_kn=(60, 100), spacings_m=(5.6,), way="/1", speed_kmh=72.0, **more):
    """As it is, it bends a 30 m span by 1,032 kN·m."""
    return Vehicle(START_NS + round(at_s * SECOND_NS), axles_kn, spacings_m, way, speed_kmh, **more)


def write_config(folder, **settings):
    path = folder / "station.toml"
    path.write_text(toml(**settings))
    return path


def status_of(engine, db=None, now_ns=None):
    """The status as JSON. Without a time, it is read as the data ends."""
    now_ns = now_ns or engine.sources.last_data_ns or START_NS
    return (stored_status(engine, db, now_ns) if db else status(engine, now_ns)).as_json()


class Bench:
    """An engine with a database in memory, so that it can be restarted."""

    def __init__(self, text_of=toml, ask=ask_here, **settings):
        self.ask = ask
        self._text_of = text_of
        self.db = Database(":memory:")
        self.db.execute("PRAGMA foreign_keys = ON")
        with self.db.atomic():
            schema.prepare_for_writing(self.db, "test")
        self.events, self.engine = [], None
        self.restart(**settings)

    def __del__(self):
        self.db.close()

    def restart(self, **settings):
        if self.engine:
            self.commit()
        if settings or not self.engine:
            self.config = parse(config_model(), self._text_of(**settings), "test", ask=self.ask)
        self.engine = load_engine(self.config, self.db)

    def commit(self):
        changes = self.engine.take_changes()
        with self.db.atomic():
            counts.save(self.db, changes)
        counts.reload_changed(self.db, self.engine, changes)
        self.events += changes.events

    def sort_late(self, now_s=None):
        """Count the late samples that are due at this time, or else all."""
        self.commit()
        seq = self.engine.alerts.last_seq
        if now_s is None:
            sort_all_late_samples(self.engine, self.db)
        else:
            sort_late_samples(self.engine, self.db, START_NS + round(now_s * SECOND_NS))
        self.events += events.after(self.db, seq, 10_000)
        return self

    def feed(self, at_s, values, name="S", **identity):
        frame = Frame(START_NS + round(at_s * SECOND_NS), {name: np.array(values, dtype=float)}, **identity)
        self.engine.sources.feed(frame)
        return self

    def weigh(self, *records, received_s=None):
        self.engine.sources.weigh(
            list(records), None if received_s is None else START_NS + received_s * SECOND_NS
        )
        return self

    def give(self, action, time_ns=START_NS, **fields):
        """Carry out a command as the writer does, and return its outcome. A refusal is raised."""
        request = request_for(action, fields, "").model_copy(update={"time": iso(time_ns)})
        command = ACTIONS[action].model.model_validate(request.arguments)
        outcome = ACTIONS[action].apply(Context(self.engine, self.db, request), command)
        audit.record(self.db, request, outcome)
        return outcome

    def stop_waiting(self, name="S"):
        self.engine.sources.stop_waiting(self.engine.sources.sensors[name], 60)
        return self

    def finish(self):
        self.engine.sources.release_all()
        if self.engine.sources.channels:
            self.sort_late().engine.sources.release_all()
        self.engine.judge_data()
        self.commit()
        return self

    def alerts(self, kind="sensor_fault"):
        return [alert for alert in self.status["alerts"] if alert["kind"] == kind]

    def story(self, kind):
        self.commit()
        return [(event.action, event.severity) for event in self.events if event.kind == kind]

    def rows(self, sql):
        self.commit()
        return self.db.execute(sql).fetchall()

    @property
    def status(self):
        return status_of(self.engine)

    @property
    def channel(self):
        return self.status["channels"]["S"]

    @property
    def traffic(self):
        return self.status["traffic"]

    @property
    def effect(self):
        return self.status["effects"]["M"]

    @property
    def detail(self):
        return self.status["details"]["D"]


def oracle(stress, gate=0.0):
    """Ranges and counts by the `rainflow` package."""
    doubled = [*map(float, stress), *map(float, stress[-1:])]  # it overlooks the end of a two-sample signal
    cycles = [(size, count) for size, count in rainflow.count_cycles(doubled) if size > gate]
    return np.array(cycles).reshape(-1, 2).T


def by_range(ranges, counts):
    table = {}
    for size, count in zip(ranges, counts, strict=True):
        table[float(size)] = table.get(float(size), 0) + count
    return table


def cut_anywhere(length, rng, pieces):
    """Slices that cover a signal."""
    edges = [0, *sorted(set(rng.integers(1, length, pieces).tolist())), length]
    return list(map(slice, edges, edges[1:]))
