"""Several files of vehicles, merged in time order and without repeats, in flat memory."""

import logging
import pickle
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from spanwatch.base.arrays import runs
from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, SECOND_NS
from spanwatch.config import Config
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.engine.stream.digests import lanes_of
from spanwatch.methods.traffic.vehicles import MOST_LANES, SLACK_NS, Vehicles, is_whole_minute
from spanwatch.readers.comparison import Comparison, Comparisons, Extent
from spanwatch.readers.paths import each_once
from spanwatch.readers.tables.layout import NoRowsError
from spanwatch.readers.tables.text import read_head
from spanwatch.readers.vehicles import fixed_width
from spanwatch.readers.vehicles.columns import find_header
from spanwatch.readers.vehicles.table import VehicleTable

_IN_MEMORY_BYTES = 2**22
_SORTED_AT_ONCE = 2**15

_log = logging.getLogger(__name__)


def no_vehicles(path: Path) -> InputError:
    """The error for a file that should hold vehicles and does not."""
    return InputError(
        f"{path}: no vehicles were found. Give MON, CASTOR, BeDIT or DITIS records, or CSV with the "
        "columns time, lane, speed_kmh, axles_kn and spacings_m."
    )


class MergedVehicleLogs:
    """All the vehicle files of one replay or survey. Close it when done.

    It reads every file at once, so that a bad line is refused before anything is counted. Each day's vehicles
    then wait in a temporary file.
    """

    def __init__(self, paths: list[Path], config: Config, progress: Callable[[int], None]) -> None:
        self.records = self.repeats = 0
        self.undated: list[Path] = []
        self._config = config
        self._spool_file: IO[bytes] = SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115 (see close)
        self._offsets_by_day = defaultdict[int, list[int]](list)
        self._ends_ns = defaultdict[Path, list[int]](list)
        self._ways = defaultdict[Path, set[str]](set)
        try:
            self._spool_all(each_once(paths), progress)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._spool_file.close()

    def days(self) -> Iterator[Vehicles]:
        """Yield each day's vehicles in time order, without repeats, which are added up in `repeats`."""
        for _, offsets in sorted(self._offsets_by_day.items()):
            day = Vehicles.joined([self._load(offset) for offset in offsets]).in_time_order()
            unique = day.without_repeats()
            self.repeats += len(day) - len(unique)
            yield unique
        if self.repeats:
            _log.warning("%d records were in the files twice, and were counted once.", self.repeats)

    def extents(self, way: str) -> list[Extent]:
        """The times of the files that have this lane. A minute without seconds may be split between two."""
        found = []
        for path in (path for path, ways in self._ways.items() if way in ways):
            first_ns, last_ns = min(self._ends_ns[path]), max(self._ends_ns[path])
            first_ns += SECOND_NS * is_whole_minute(first_ns)
            last_ns -= SECOND_NS * is_whole_minute(last_ns)
            found.append(Extent(path, first_ns, last_ns, path not in self.undated))
        return found

    def _spool_all(self, paths: list[Path], progress: Callable[[int], None]) -> None:
        waiting, ways, done_bytes = list[Vehicles](), set[str](), 0
        for path in paths:
            for vehicles, bytes_read in self._read(path, is_alone=len(paths) == 1):
                if len(vehicles):
                    self._ends_ns[path] += int(vehicles.times_ns.min()), int(vehicles.times_ns.max())
                    self._ways[path].update(vehicles.ways.tolist())
                    ways |= self._ways[path]
                if len(ways) > MOST_LANES:
                    raise InputError(f"{path}: it has over {MOST_LANES} lanes. Check its lane and direction.")
                waiting.append(vehicles.with_twins_apart())
                if sum(map(len, waiting)) >= _SORTED_AT_ONCE:
                    self._spool(waiting)
                progress(done_bytes + bytes_read)
            done_bytes += path.stat().st_size
        self._spool(waiting)
        if self.undated and len(paths) > 1:
            raise InputError(
                f"{self.undated[0]}: it has no dates, so it cannot be joined to others. Add them."
            )

    def _read(self, path: Path, *, is_alone: bool) -> Iterator[tuple[Vehicles, int]]:
        head, config = read_head(path), self._config
        if header := find_header(head):
            try:
                table = VehicleTable(path, header, config)
            except NoRowsError as error:
                if is_alone:
                    raise
                _log.warning("%s It is passed over.", error)
                return
            start_ns = config.station.to_ns(config.log.start) if config.log.start else 0
            for vehicles, bytes_read in table.read():
                yield (
                    vehicles if table.clock.is_dated else vehicles.at_times(vehicles.times_ns + start_ns),
                    bytes_read,
                )
            self.undated += [] if table.clock.is_dated else [path]
        elif layout := fixed_width.recognise(head):
            yield from fixed_width.read(path, layout, config.station.zone)
        else:
            raise no_vehicles(path)

    def _spool(self, waiting: list[Vehicles]) -> None:
        """Move the waiting vehicles to the temporary file, day by day."""
        vehicles = Vehicles.joined(waiting).in_time_order()
        waiting.clear()
        self.records += len(vehicles)
        days = vehicles.times_ns // DAY_NS
        for start, end in runs(days):
            self._offsets_by_day[int(days[start])].append(self._spool_file.tell())
            pickle.dump(replace(vehicles[start:end]), self._spool_file)  # a copy has no cached columns

    def _load(self, offset: int) -> Vehicles:
        self._spool_file.seek(offset)
        vehicles: Vehicles = pickle.load(self._spool_file)
        return vehicles


def new_vehicles(record: MergedVehicleLogs, scale: WimSensor, comparisons: Comparisons) -> Iterator[Vehicles]:
    """Yield each day's vehicles that the scale lacks, late ones too. The others are compared."""
    first_ns, end_ns, known_ways = scale.first_ns or 0, scale.last_data_ns, scale.total("lane_records")
    lanes = dict[str, Comparison]()
    for day in record.days():
        is_new = scale.lacks(day)
        old = list(lanes_of(day[~is_new]))
        if end_ns is not None and day.times_ns[0] <= end_ns:  # before late ones add to the digests
            ways = {*known_ways, *(way for way, _, _ in old)} - lanes.keys()
            lanes |= {way: comparisons.of_lane(way, end_ns) for way in sorted(ways)}
        for way, times_ns, values in old:
            lanes[way].extents = lanes[way].extents or record.extents(way)
            if way not in known_ways or times_ns[0] < first_ns - SLACK_NS:
                raise lanes[way].not_stored(int(times_ns[0]))
            lanes[way].add(times_ns, values)
        if is_new.any():
            yield day[is_new]
    if record.repeats:
        scale.state.queue.duplicates, scale.changed = scale.state.queue.duplicates + record.repeats, True
