"""A station as its files hold it: configuration, status, audit trail and traces."""

import math
import time
from pathlib import Path

from spanwatch.base.errors import InputError
from spanwatch.base.outputs import refuse_inputs
from spanwatch.base.times import iso
from spanwatch.config import Config
from spanwatch.config.text import parse_config
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.condition.due import next_inspection
from spanwatch.engine.monitors.limit_states import monitor
from spanwatch.engine.status import Document, status
from spanwatch.readers.tables.pairs import read_influence_line
from spanwatch.readers.tables.text import read_short_text
from spanwatch.station.solver import solve_now
from spanwatch.station.surrogate import run_onnx_in_subprocess
from spanwatch.store import Database, bad_frames, counts, spool, traces
from spanwatch.store.database import open_for_reading, side_files


def load_config(path: Path) -> Config:
    paths = [path]

    def read_points(named: Path) -> list[list[float]]:
        paths.append(named)
        return read_influence_line(named)

    config = parse_config(read_short_text(path), str(path), read_points, run_onnx_in_subprocess)
    config.note_read_from(paths)
    return config


def own_files(config: Config, *databases: Path) -> list[Path]:
    """The files that no output may be, whether they exist yet or not: inputs, databases and side files."""
    return [*config.input_files, *databases, *(path for one in databases for path in side_files(one))]


def refuse_own_files(output: Path, config: Config, config_path: Path, *others: Path | None) -> None:
    """Raise InputError if an output is a file of the station, or of another database, such as --db."""
    database = config.database_path(config_path)
    refuse_inputs(output, [*own_files(config, database, *filter(None, others)), config.backup_path(database)])


def read_status(config: Config, database: Path) -> Document:
    """Rates the stored past with the details as they are configured now."""
    with open_for_reading(database, config.station.id) as db:
        engine = Engine(config, counts.load(db))
        engine.judge_condition(time.time_ns())  # it ages while no service runs
        solve_now(engine)
        return full_status(engine, db)


def full_status(engine: Engine, db: Database | None) -> Document:
    """The engine's status, with today's condition and the frames that never reached it."""
    document: Document = status(engine) | {"bad_frames": bad_frames.total(db) if db else 0}
    known, today = engine.inspections, engine.inspections.day_of(time.time_ns())
    document["condition"] = known.document(today) if known.watched else None
    document["limit_states"] = monitor.results(engine)
    document["next_inspection"] = next_inspection(engine, document, today)
    if db and document["bad_frames"]:
        document["notes"].append(on_bad_frames(document["bad_frames"], bad_frames.last_reason(db)))
    if db and (setback := spool.latest_setback(db)):
        document["notes"].append(f"At {setback[0]}: {setback[1]}")
    return document


def on_bad_frames(count: int, last_reason: str | None) -> str:
    return f"{count} bad frames were set aside, in whole or in part. The last: {last_reason}"


def read_audit_trail(config: Config, database: Path) -> Document:
    with open_for_reading(database, config.station.id) as db:
        return {"commands": spool.audit_trail(db)}


def list_traces(config: Config, database: Path) -> Document:
    with open_for_reading(database, config.station.id) as db:
        return {"traces": traces.listing(db)}


def read_trace(config: Config, database: Path, trace_id: int) -> Document:
    with open_for_reading(database, config.station.id) as db:
        trace = traces.read(db, trace_id)
    if trace is None:
        raise InputError(f"there is no trace {trace_id}. Leave out the number to list them.")
    return {
        "channel": trace.source,
        "reason": trace.reason,
        "time": iso(trace.time_ns),
        "start": iso(trace.start_ns),
        "rate_hz": trace.rate_hz,
        "mpa_per_raw": trace.mpa_per_raw,
        "raw": [float(f"{value:.7g}") if math.isfinite(value) else None for value in trace.raw.tolist()],
    }
