"""The part of a replay's logs that a station has not counted. The rest is compared with its database."""

from collections.abc import Iterator
from itertools import chain

from spanwatch.base.times import EARLIEST_NS, HOUR_NS, LATEST_NS
from spanwatch.engine.changes import LogSpan
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.digests import Digest
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.readers.comparison import Comparisons
from spanwatch.readers.samples.framing import FrameBuilder
from spanwatch.readers.samples.log import Rows, SampleLog
from spanwatch.readers.samples.merged import MergedSampleLogs
from spanwatch.readers.samples.stored_rows import StoredChannel, StoredRows
from spanwatch.readers.vehicles.merged import MergedVehicleLogs, new_vehicles
from spanwatch.store import Database, backfill, checksums, replayed


class NewData:
    """Reads logs against an engine that holds nothing back, and its database if it has one."""

    def __init__(self, engine: Engine, db: Database | None, sample_logs: MergedSampleLogs) -> None:
        self._sources, self._db, self._sample_logs = engine.sources, db, sample_logs
        self._has_checked = False
        self.comparisons = Comparisons(self._stored_digests)
        spans = replayed.load(db) if db else []
        self._builders = {
            name: FrameBuilder(channel, self._stored(name, spans), self.comparisons if db else None)
            for name, channel in self._sources.channels.items()
        }

    @property
    def new_spans(self) -> list[LogSpan]:
        return [span for builder in self._builders.values() for span in builder.new_spans]

    @property
    def overlapping(self) -> list[SampleLog]:
        """The logs that repeated rows of another."""
        repeating = set().union(*(builder.overlapping for builder in self._builders.values()))
        return [log for log in self._sample_logs.logs if log in repeating]

    def stored_rows(self, channel: str) -> StoredRows | None:
        """What compares a channel's rows with the database, if that has any."""
        return self._builders[channel].stored_rows

    def steps(self, vehicles: MergedVehicleLogs) -> Iterator[Vehicles | Iterator[Frame]]:
        """All that is new, in order. Vehicles go before their time's samples, as they are smaller."""
        sources = self._sources
        days = new_vehicles(vehicles, sources.scale, self.comparisons)
        day = next(days, None)
        sources.note_logs_read_until(EARLIEST_NS)
        for log, rows in chain(self._sample_logs.rows(), [(None, None)]):
            first_ns, last_ns = rows.times_ns[[0, -1]].tolist() if rows else (LATEST_NS, LATEST_NS)
            paired_ns = last_ns - sources.pairing.state.matching.offset_ns + HOUR_NS
            while day and day.times_ns[0] < (
                max(paired_ns, first_ns) if sources.pairing.gauges else first_ns
            ):
                yield day
                sources.note_logs_read_until(min(first_ns, int(day.times_ns[-1])))
                day = next(days, None)
            if log and rows:
                sources.note_logs_read_until(first_ns)
                yield self._frames(log, rows)

    def _frames(self, log: SampleLog, rows: Rows) -> Iterator[Frame]:
        # Thermometers first, so that no gauge has to wait for one.
        for channel in sorted(log.channels, key=lambda channel: not channel.is_temperature):
            yield from self._builders[channel.name].frames(log, rows.times_ns, rows.values[channel.name])

    def _stored(self, name: str, spans: list[LogSpan]) -> StoredChannel:
        if not (self._db and self._sources.channels[name].has_begun):
            return StoredChannel([], [], [])
        self._check(self._db)
        own = [span for span in spans if span.source == name]
        return StoredChannel(own, backfill.holes(self._db, name), list(replayed.late_digests(self._db, name)))

    def _stored_digests(self, source: str, lane: str) -> Iterator[Digest]:
        assert self._db  # without one, no time has been counted
        self._check(self._db)
        return replayed.digests(self._db, source, lane)

    def _check(self, db: Database) -> None:
        if not self._has_checked:  # or damage would pass for other data
            checksums.check(db, [*checksums.INPUT_TABLES, "holes"])
            self._has_checked = True
