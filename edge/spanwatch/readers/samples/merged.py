"""Several logs of samples, merged in time order."""

import heapq
import logging
from collections.abc import Iterator
from itertools import pairwise

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import SECOND_NS
from spanwatch.config import Config
from spanwatch.readers.paths import Files
from spanwatch.readers.samples.log import Rows, SampleLog, open_logs
from spanwatch.readers.samples.overlap import repeats, settle_repeated_hour
from spanwatch.readers.tables.layout import NoRowsError, name_and_unit
from spanwatch.readers.vehicles.merged import no_vehicles

_log = logging.getLogger(__name__)


class MergedSampleLogs:
    """All the sample logs of one replay. Opening them checks their channels and units, and drops copies."""

    def __init__(self, files: Files, config: Config) -> None:
        self._config = config
        logs = _without_copies(_open_all(files, config))
        settle_repeated_hour(sorted(logs, key=lambda log: log.first_ns))
        self.logs = sorted(logs, key=lambda log: log.first_ns)
        self.undated = [log for log in self.logs if not log.is_dated]
        if 0 < len(self.undated) < len(logs) and not config.log.start:
            raise InputError(
                f"{self.undated[0].path}: it has no dates, but other logs have. Set start in [log]."
            )
        start_ns = config.station.to_ns(config.log.start) if config.log.start else 0
        for log in self.undated:
            log.offset_ns = start_ns - self.undated[0].first_ns

    @property
    def bytes_read(self) -> int:
        return sum({log.path: log.bytes_read for log in self.logs}.values())

    def rows(self) -> Iterator[tuple[SampleLog, Rows]]:
        """Yield every log's rows, merged by time. Only logs that overlap are open together."""
        series: dict[frozenset[str], list[SampleLog]] = {}
        for log in self.undated:
            series.setdefault(frozenset(log.columns), []).append(log)
        waiting = [(log.first_ns, self._dated_rows(log)) for log in self.logs if log.is_dated]
        waiting += [
            (alike[0].first_ns + alike[0].offset_ns, self._undated_rows(alike)) for alike in series.values()
        ]
        heap: list[tuple[int, int, tuple[SampleLog, Rows] | None]] = [
            (first_ns, number, None) for number, (first_ns, _) in enumerate(waiting)
        ]
        heapq.heapify(heap)
        while heap:
            _, number, ready = heapq.heappop(heap)
            if ready:
                yield ready
            if following := next(waiting[number][1], None):
                heapq.heappush(heap, (int(following[1].times_ns[0]), number, following))

    def _dated_rows(self, log: SampleLog) -> Iterator[tuple[SampleLog, Rows]]:
        for rows in log.rows():
            yield log, rows

    def _undated_rows(self, logs: list[SampleLog]) -> Iterator[tuple[SampleLog, Rows]]:
        """Yield the rows of logs without dates. One with other values for a time is placed afterwards."""
        end_ns, has_warned = None, False
        for before, log in pairwise([logs[0], *logs]):
            log.offset_ns = before.offset_ns
            if (
                end_ns is not None
                and log.first_ns + log.offset_ns <= end_ns
                and not (log.first_ns > before.first_ns and repeats(log, before))
            ):
                gap_s = self._config.station.max_gap_s + 3 / log.channels[0].rate_hz
                log.offset_ns = end_ns + round(gap_s * SECOND_NS) + 2 * log.tick_ns - log.first_ns
                if not has_warned:
                    _log.warning("Logs whose time starts again, as in %s, are separate recordings.", log.path)
                    has_warned = True
            for rows in log.rows():
                end_ns = max(int(rows.times_ns[-1]), end_ns or int(rows.times_ns[-1]))
                yield log, rows


def _open_all(files: Files, config: Config) -> list[SampleLog]:
    """Open the logs, passing over any without rows, and any from a folder that has no channel."""
    logs, passed_over = list[SampleLog](), list[str]()
    for path in files.paths:
        if not config.channels and path not in files.found:
            raise no_vehicles(path)
        try:
            logs += open_logs(path, config)
        except NoRowsError as error:
            passed_over.append(str(error))
    useful = [log for log in logs if log.channels or log.path not in files.found]
    if config.channels and files.paths:
        if not logs:
            raise InputError(passed_over[0])
        _check_channels(useful or logs, config)
        _check_units(useful)
    for reason in passed_over + [
        f"{log.path}: it has none of the channels." for log in logs if log not in useful
    ]:
        _log.warning("%s It is passed over.", reason)
    return useful


def _without_copies(logs: list[SampleLog]) -> list[SampleLog]:
    """The logs, keeping only the largest of undated ones that begin alike. Dated ones are compared later."""
    largest: dict[object, SampleLog] = {}
    for log in sorted((log for log in logs if not log.is_dated), key=lambda log: -log.path.stat().st_size):
        if (kept := largest.setdefault(log.fingerprint, log)) is not log:
            _log.warning(
                "%s begins with the same values as %s, and is taken for a copy.", log.path, kept.path
            )
    return [log for log in logs if log.is_dated or largest[log.fingerprint] is log]


def _check_units(logs: list[SampleLog]) -> None:
    """Refuse logs that give one channel in two units, since one `scale` cannot suit both."""
    first: dict[str, SampleLog] = {}
    for log in logs:
        for name, unit in log.units.items():
            if (other := first.setdefault(name, log)).units[name] != unit:
                raise InputError(
                    f"{log.path} has {name!r} in {unit}, but {other.path} in {other.units[name]}. "
                    "Replay them in turn with --db, each with its own scale."
                )


def _check_channels(logs: list[SampleLog], config: Config) -> None:
    """Refuse a log without a channel, or a channel without a log, since data would be missed unseen."""
    lacking = [(log, config.channels[0]) for log in logs if not log.channels]
    lacking += [(logs[0], c) for c in config.channels if not any(c.name in log.columns for log in logs)]
    if lacking:
        log, channel = lacking[0]
        wanted = channel.log_column
        others = " and the other logs" if log.channels and len(logs) > 1 else ""
        if isinstance(wanted, int):
            cure = "Columns count from 1."
        elif log.names:
            cure = suggestion(wanted, (name_and_unit(name)[0] for name in log.names))
        else:
            cure = "The file has no header."
        raise InputError(
            f"{log.path}{others}: there is no column {wanted!r} for channel {channel.name!r}. {cure} "
            "A channel's column key takes another name, or a number."
        )
