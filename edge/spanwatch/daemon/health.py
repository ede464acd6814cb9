"""How the service itself is doing."""

import shutil
import time
from pathlib import Path

from spanwatch import __version__
from spanwatch.base.times import iso, iso_or_none
from spanwatch.config import Config
from spanwatch.engine.alerts import Finding
from spanwatch.engine.engine import Engine
from spanwatch.engine.status import Document

_LOW_DISK_MB = 100.0


def heading(station_id: str, status: str) -> Document:
    return {"status": status, "station": station_id, "time": iso(time.time_ns()), "version": __version__}


def of_sensors(engine: Engine) -> Document:
    states = {name: sensor.state for name, sensor in engine.sensors.items()}
    return {name: {"last_data": iso_or_none(state.counting.end_ns)} for name, state in states.items()}


def of_surrogate(config: Config) -> Document:
    problem = config.surrogate_problem
    return {"working": not problem if config.surrogate else None, "problem": problem}


def held_samples(engine: Engine) -> int:
    return sum(len(piece.values) for channel in engine.channels.values() for piece in channel.held)


def of_disk(database: Path) -> Document:
    usage = shutil.disk_usage(database.parent)
    files = [database, Path(f"{database}-wal")]
    database_bytes = sum(file.stat().st_size for file in files if file.exists())
    return {"free_bytes": usage.free, "total_bytes": usage.total, "database_bytes": database_bytes}


def disk_finding(engine: Engine, database: Path, backup_problem: str | None) -> Finding:
    """The warning comes while there is still room to store it."""
    station_id, free_mb = engine.config.station.id, shutil.disk_usage(database.parent).free / 1e6
    is_open = bool(engine.alerts.severity("disk", station_id))
    if free_mb < _LOW_DISK_MB * (2 if is_open else 1):
        text = f"The station's disk has {free_mb:.0f} MB free. Free some: counting waits when it is full."
    elif backup_problem:
        text = f"The automatic backup fails: {backup_problem}"
    else:
        text = f"The station's disk has {free_mb:.0f} MB free."
        return Finding("disk", station_id, None, time.time_ns(), text, free_mb, _LOW_DISK_MB)
    return Finding("disk", station_id, "warning", time.time_ns(), text, free_mb, _LOW_DISK_MB)
