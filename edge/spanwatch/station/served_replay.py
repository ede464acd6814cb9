"""A replay into the database of a running service. It is checked against a copy, and then handed over."""

import logging
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from spanwatch.base.times import SECOND_NS
from spanwatch.config import Config
from spanwatch.engine.commands import LONGEST_NOTE
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.readers.comparison import UncomparedJson
from spanwatch.readers.samples.merged import MergedSampleLogs
from spanwatch.readers.vehicles.merged import MergedVehicleLogs
from spanwatch.station.commands import give, request_for
from spanwatch.station.handover import Parcel, Part
from spanwatch.station.new_data import NewData
from spanwatch.station.recount import load_engine
from spanwatch.store import Database, counts
from spanwatch.store.database import DatabaseBusyError, beside, lock, open_for_reading, scratch_copy

_log = logging.getLogger(__name__)


def is_served(database: Path) -> bool:
    """Whether a service is the database's writer."""
    if not beside(database, "running").exists():
        return False
    try:
        with lock(database):
            return False
    except DatabaseBusyError:
        return True


def replay_through_service(
    config: Config,
    database: Path,
    sample_logs: MergedSampleLogs,
    vehicles: MergedVehicleLogs,
    paths: list[Path],
    on_progress: Callable[[], None],
) -> list[UncomparedJson]:
    """Have the service count what is new, and return what could not be compared.

    The logs are read twice, so that a fault in them is found before anything has changed.
    """
    with open_for_reading(database, config.station.id) as db:
        copy = scratch_copy(db)
    with closing(copy):
        engine = _released(config, copy)
        trial, has_news = NewData(engine, copy, sample_logs), False
        for _ in _parcels(engine, trial, vehicles, on_progress):
            has_news = True
        uncompared = trial.comparisons.conclude(has_added=has_news)
        if has_news:
            engine = _released(config, copy)
            files = {"files": ", ".join(path.name for path in paths)[:LONGEST_NOTE]}
            for parcel in _parcels(engine, NewData(engine, copy, sample_logs), vehicles, on_progress):
                request = request_for("replay", files, "").model_copy(update={"data": parcel.as_text()})
                _log.info("%s", give(config, database, request).outcome)
    return uncompared


def _released(config: Config, db: Database) -> Engine:
    engine = load_engine(config, db)
    engine.sources.release_all()
    counts.store(db, engine)
    return engine


def _parcels(
    engine: Engine, new: NewData, vehicles: MergedVehicleLogs, on_progress: Callable[[], None]
) -> Iterator[Parcel]:
    parcel = Parcel()
    next_ns = {name: channel.state.position.next_ns for name, channel in engine.sources.channels.items()}
    for step in new.steps(vehicles):
        if isinstance(step, Vehicles):
            parcel.vehicles += step.records()
        else:
            parcel.parts += [_part(engine, frame, next_ns) for frame in step]
        if parcel.is_full:
            yield parcel
            parcel = Parcel()
        on_progress()
    if parcel.parts or parcel.vehicles:
        yield parcel


def _part(engine: Engine, frame: Frame, next_ns: dict[str, int | None]) -> Part:
    """A log's frame as a part of a parcel. `next_ns` follows where each channel's stream would stand."""
    ((name, values),) = frame.channels.items()
    rate_hz = engine.sources.channels[name].rate_hz
    part = Part(
        name, rate_hz, frame.time_ns, values.astype("<f8").tobytes(), frame.missing_before, next_ns[name]
    )
    if not frame.is_late:
        next_ns[name] = frame.time_ns + round(len(values) * SECOND_NS / rate_hz)
    return part
