"""An engineer's commands: how they reach the database's one writer, and what it does with them."""

import logging
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from spanwatch.base.errors import DamageError, InputError
from spanwatch.base.times import HOUR_NS, from_iso, iso
from spanwatch.config import Config
from spanwatch.engine import corrections
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.limit_states import monitor
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.status import Document
from spanwatch.station import condition
from spanwatch.store import Database, counts, spool
from spanwatch.store import corrections as past
from spanwatch.store.database import DatabaseBusyError, NoDataError, open_for_reading, open_for_writing
from spanwatch.store.spool import Command, Spool

_COMMAND_WAIT_S = spool.WAIT_S

_log = logging.getLogger(__name__)


def give(config: Config, database: Path, command: Command, *, may_be_first: bool = False) -> Document:
    """Have a command applied once, and return its outcome. If this raises, it is not applied later.

    One that may be the first, before any data, makes the database.
    """
    deadline_s = time.monotonic() + _COMMAND_WAIT_S
    while not _has_database(config, database, may_be_first):
        with _patience(database, deadline_s), open_for_writing(database, config.station.id):
            pass
    folder = Spool(database)
    failure: BaseException = InputError(
        f"{database}: its writer did not apply the command. Check the service's log, and give it again."
    )
    try:
        with folder.offering(command):
            while folder.is_waiting(command):
                with _patience(database, deadline_s), open_for_writing(database, config.station.id) as db:
                    reload = partial(_load, config, db)
                    apply_once(apply_waiting(reload(), db, folder, reload), db, command, reload)
                    break
    except (OSError, sqlite3.Error, KeyboardInterrupt) as error:
        failure = error  # it may have been applied at the last moment
    with open_for_reading(database, config.station.id) as db:
        entry = spool.entry(db, command.id)
    if entry is None:
        raise failure
    if entry["refusal"]:
        raise InputError(entry["refusal"])
    return {"outcome": entry["outcome"]}


def _has_database(config: Config, database: Path, may_be_missing: bool) -> bool:
    try:
        with open_for_reading(database, config.station.id):
            return True
    except NoDataError:
        if may_be_missing:
            return False
        raise


@contextmanager
def _patience(database: Path, deadline_s: float) -> Iterator[None]:
    """Pause if another process is the writer, and raise TimeoutError once the deadline has passed."""
    try:
        yield
    except DatabaseBusyError:
        if time.monotonic() > deadline_s:
            raise TimeoutError(
                f"{database}: its writer did not take the command, which is withdrawn. Check the "
                "service's log, and give it again."
            ) from None
        time.sleep(0.1)


def apply_waiting(engine: Engine, db: Database, folder: Spool, reload: Callable[[], Engine]) -> Engine:
    """Apply the spool's commands, and return the engine as `apply_once` does."""

    def apply(command: Command) -> None:
        nonlocal engine
        engine = apply_once(engine, db, command, reload)

    folder.serve(apply)
    return engine


def apply_once(engine: Engine, db: Database, command: Command, reload: Callable[[], Engine]) -> Engine:
    """The command is committed together with its id, so that a crash cannot repeat it.

    A refused one may be half done, and then the engine that is returned has been loaded again.
    """
    if spool.entry(db, command.id):
        return engine
    is_begun = False
    try:
        condition.check(engine, command)  # a flood of these must not load the engine each time
        is_begun = True
        with db.atomic():
            outcome = _apply(engine, db, command)
            counts.save(db, engine.take_changes())
            spool.record(db, command, outcome=outcome)
        return engine
    except InputError as error:
        refusal = str(error)
    except (OSError, MemoryError, sqlite3.Error, DamageError):
        raise  # the machine's fault: the command must come again
    except Exception as error:  # a crash would bring it back for ever
        _log.exception("A command broke the engine, and is refused. Please report this.")
        refusal = f"internal error: {error!r}. Nothing has changed. Please report this."
    spool.record(db, command, refusal=refusal)
    return reload() if is_begun else engine


def _load(config: Config, db: Database) -> Engine:
    return Engine(config, counts.load(db))


def _apply(engine: Engine, db: Database, command: Command) -> str:
    subject, now_ns = command.subject, from_iso(command.time)
    given: dict[str, Any] = command.arguments
    counts.save(db, engine.take_changes())  # a changed configuration may have begun a generation
    channels = given.get("channels") or []
    match command.action, given:
        case "replace-gauge", _:
            return corrections.replace_gauge(engine, subject, now_ns)
        case "recalibrate", {"past": bool(applies)}:
            return corrections.recalibrate(engine, applies)
        case "reset-clock", _:
            return corrections.reset_clock(engine, subject)
        case "repair-detail", {"at": str(at)}:
            return corrections.repair_detail(engine, subject, from_iso(at))
        case "acknowledge", {"kind": str(kind)}:
            return corrections.acknowledge(engine, kind, subject, command.user, command.note, now_ns)
        case "maintenance", {"hours": float(hours)}:
            return corrections.begin_maintenance(engine, channels, hours, now_ns)
        case "maintenance", {"end": True}:
            return corrections.end_maintenance(engine, channels, now_ns)
        case "inspection" | "rehabilitation", _:
            return condition.record(engine, db, given, now_ns)
        case "rescale", {"past": bool(applies)}:
            return _rescale(engine, db, subject, applies)
        case "exclude", {"from": str(start), "to": str(end), "undo": bool(undo)}:
            return _exclude(engine, db, channels, from_iso(start), from_iso(end), undo)
    raise InputError(f"the service does not know this {command.action!r}. Restart it after an upgrade.")


def _rate_anew(engine: Engine, db: Database, name: str) -> None:
    engine.rate_anew(name, counts.load_source(db, name))
    monitor.note_correction(engine, name)


def _rescale(engine: Engine, db: Database, name: str, applies: bool) -> str:
    channel = corrections.named(engine.channels, name)
    factors = past.rescale(db, name, past=applies)
    channel.state.scale_is_in_question, channel.changed = False, True
    _rate_anew(engine, db, name)
    stretches = ", then ".join(f"by {factor:.6g} until {until}" for until, factor in factors)
    outcome = f"The stored ranges of {name} are multiplied {stretches}."
    if applies and name in engine.pairing.gauges.values():
        outcome += (
            " It has also calibrated a virtual gauge: correct that with `spanwatch recalibrate --past`."
        )
    return outcome


def _exclude(engine: Engine, db: Database, names: list[str], from_ns: int, to_ns: int, undo: bool) -> str:
    from_ns, to_ns = from_ns - from_ns % HOUR_NS, to_ns + -to_ns % HOUR_NS
    period, lines = f"from {iso(from_ns)} to {iso(to_ns)}", []
    for source in corrections.sources_named(engine, names):
        name, sensor = source.name, source if isinstance(source, Channel) else engine.scale
        past.check_hours_are_kept(db, name, from_ns)
        sensor.count_all_held()
        source.hours.end()
        residue = source.hours.stream.take_residue()
        source.changed = True
        engine.drain_outputs(sensor)
        counts.save(db, engine.take_changes())
        past.date_the_residue(db, name, source.state.generation, residue, source.hours.gate)
        hours = past.exclude(db, name, from_ns, to_ns, undo=undo)
        _rate_anew(engine, db, name)
        if hours:
            lines.append(f"{name}: {hours} h {period} {'count again' if undo else 'are excluded'}.")
            if largest := past.largest_hourly_range(db, name):
                factor = 1 if isinstance(source, Channel) else source.state.factor
                size = f"{factor * largest[0]:.1f} {source.unit}"
                lines[-1] += f" Its largest range is now {size}, in the hour from {largest[1]}."
    if not lines:
        raise InputError(f"there is no {'excluded' if undo else 'counted'} hour {period}. Check the zone.")
    paired = {engine.scale.name, *engine.pairing.gauges, *engine.pairing.gauges.values()}
    if not undo and engine.pairing.gauges and paired.intersection(names or paired):
        lines.append("The calibration keeps what it learnt then, until `spanwatch recalibrate --past`.")
    if not undo and to_ns > (engine.last_data_ns or 0):
        lines.append("Data that has yet to come will count. To keep it out, use `spanwatch maintenance`.")
    if engine.config.station.recording == "sample":
        lines.append("What is left is the sample now. Check that repeats_per_day still fits it.")
    return "\n".join(lines)
