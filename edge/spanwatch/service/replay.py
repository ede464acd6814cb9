"""Replay: logs through the same engine, with all time taken from the data."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path

from spanwatch.errors import InputError
from spanwatch.logs.record import Record
from spanwatch.logs.samples import Rows, SampleLog
from spanwatch.logs.splicer import Splicer
from spanwatch.logs.vehicle_record import VehicleRecord, holds_vehicles, unstored
from spanwatch.service.stored import full_status
from spanwatch.station.alerts import Event
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.silence import judge_silence_from_data
from spanwatch.station.status import Document
from spanwatch.station.times import EARLIEST_NS, HOUR_NS, LATEST_NS
from spanwatch.store import Database, counts, replayed
from spanwatch.store.database import open_for_writing
from spanwatch.traffic.vehicles import Vehicles

_SAVE_EVERY = 50
_EVENTS_SHOWN = 20

_log = logging.getLogger(__name__)


def replay(
    config: Config, paths: list[Path], database: Path | None, progress: Callable[[float], None]
) -> Document:
    """With a database, the whole replay is one transaction: an error leaves it as it was."""
    has_vehicles = {path: holds_vehicles(path, config) for path in paths}
    weighed = [path for path in has_vehicles if has_vehicles[path]]
    record = Record([path for path in has_vehicles if not has_vehicles[path]], config)
    weighed_bytes = sum(path.stat().st_size for path in weighed)
    total_bytes = weighed_bytes + sum(log.path.stat().st_size for log in record.logs)
    with closing(VehicleRecord(weighed, config, lambda done: progress(done / total_bytes))) as vehicles:
        undated = [] if config.log.start else [*(log.path for log in record.undated), *vehicles.undated]
        if undated and database:
            raise InputError(
                f"{undated[0]}: it has no dates, so in a database it would look like a repeat of any "
                "other such log. Set start in [log], such as start = 2026-03-01T12:00:00Z."
            )
        if undated and weighed and record.logs and not (record.undated and vehicles.undated):
            raise InputError(f"{undated[0]}: it has no dates, but other logs have. Set start in [log].")
        if undated:
            _log.warning("Times are shown from 1970, because there are no dates. Set start in [log].")
        if weighed and not config.effects:
            _log.warning("There is no [[effect]], so the vehicles are counted but do no damage.")

        def on_progress() -> None:
            progress((weighed_bytes + record.bytes_read) / total_bytes)

        if database is None:
            untraced = config.station.model_copy(update={"trace_quota_mb": 0})
            return _Replay(config.model_copy(update={"station": untraced}), record, None).run(
                vehicles, on_progress
            )
        with open_for_writing(database, config.station.id) as db, db.atomic():
            return _Replay(config, record, db).run(vehicles, on_progress)


class _Replay:
    def __init__(self, config: Config, record: Record, db: Database | None) -> None:
        self._record = record
        self._db = db
        self._engine = Engine(config, counts.load(db) if db else None)
        self._engine.release_all()
        stored = replayed.load(db) if db else []
        self._splicers = {name: Splicer(channel, stored) for name, channel in self._engine.channels.items()}
        self._events = Counter[str]()

    def run(self, vehicles: VehicleRecord, on_progress: Callable[[], None]) -> Document:
        engine = self._engine
        for number, count in enumerate(self._steps(unstored(vehicles, engine.scale)), 1):
            count()
            if number % _SAVE_EVERY == 0 or engine.pairing.given_back:
                self._save()
                on_progress()
        engine.release_all()
        judge_silence_from_data(engine)
        engine.rate_details()
        self._save()
        if self._db:
            replayed.save(self._db, [span for splicer in self._splicers.values() for span in splicer.spans])
        on_progress()
        self._report()
        return full_status(engine, self._db)

    def _steps(self, days: Iterator[Vehicles]) -> Iterator[Callable[[], None]]:
        """Vehicles go before the samples of their time, since they can wait for those in less memory."""
        engine, day = self._engine, next(days, None)
        engine.note_logs_read_until(EARLIEST_NS)
        for log, rows in chain(self._record.rows(), [(None, None)]):
            first_ns, last_ns = rows.times_ns[[0, -1]].tolist() if rows else (LATEST_NS, LATEST_NS)
            paired_ns = last_ns - engine.pairing.state.matching.offset_ns + HOUR_NS
            while day and day.times_ns[0] < (max(paired_ns, first_ns) if engine.pairing.gauges else first_ns):
                yield partial(engine.weigh_in_order, day)
                engine.note_logs_read_until(min(first_ns, int(day.times_ns[-1])))
                day = next(days, None)
            if log and rows:
                engine.note_logs_read_until(first_ns)
                yield partial(self._feed, log, rows)

    def _feed(self, log: SampleLog, rows: Rows) -> None:
        # Thermometers first, so that no gauge has to wait for one.
        for channel in sorted(log.channels, key=lambda channel: not channel.is_temperature):
            for frame in self._splicers[channel.name].frames(log, rows.times_ns, rows.values[channel.name]):
                self._engine.feed(frame)

    def _save(self) -> None:
        changes = self._engine.take_changes()
        if self._db:
            counts.save(self._db, changes)
            counts.reload_changed(self._db, self._engine, changes)
        for event in changes.events:
            self._show(event)

    def _show(self, event: Event) -> None:
        self._events[event.kind] += 1
        if self._events[event.kind] <= _EVENTS_SHOWN:
            _log.warning("Alert %s: %s", event.action, event.text)

    def _report(self) -> None:
        for kind, count in self._events.items():
            if count > _EVENTS_SHOWN:
                _log.warning("%d more %s events are not shown.", count - _EVENTS_SHOWN, kind)
        for log in self._record.logs:
            if any(log in splicer.already_stored for splicer in self._splicers.values()):
                _log.warning(
                    "%s: rows at times that the database already holds were skipped, uncompared.", log.path
                )
            if any(log in splicer.overlapping for splicer in self._splicers.values()):
                _log.warning("%s: rows at times that another log also covers were counted once.", log.path)
