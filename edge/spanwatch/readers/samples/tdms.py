"""NI's TDMS, through npTDMS. Channels of one length and one timing make a sheet."""

import logging
from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.readers.samples.arrays import Arrays, ArrayTable
from spanwatch.readers.samples.log_format import LogFile, LogFormat
from spanwatch.readers.samples.sheet import HeaderTiming, Sheet
from spanwatch.readers.tables.layout import NoRowsError, Row

_UNSET = HeaderTiming(None, 1.0)  # what LabVIEW writes for a plain array

_log = logging.getLogger(__name__)


def _open(log: LogFile) -> list[Sheet]:
    path = log.path
    with _opened(path) as (file, channels):
        if file.file_status.incomplete_final_segment:
            _log.warning("%s: it was not closed, so its last samples may be missing.", path)
        uses = Counter(channel.name for channel in channels)
        names = [one.name if uses[one.name] == 1 else f"{one.group_name}/{one.name}" for one in channels]
        units = [_repaired_unit(str(channel.properties.get("unit_string", ""))) for channel in channels]
        columns_by_timing = defaultdict[tuple[str, int, HeaderTiming | None], list[int]](list)
        timed = {
            (one.group_name, len(one))
            for one in channels
            if len(one) and (one.dtype.kind == "M" or one.name.casefold().startswith("time"))
        }
        for column, channel in enumerate(channels):
            timing, group = _timing(channel.properties), (channel.group_name, len(channel))
            if len(channel):
                columns_by_timing[*group, None if timing == _UNSET and group in timed else timing].append(
                    column
                )
        moments = [
            column for column, channel in enumerate(channels) if len(channel) and channel.dtype.kind == "M"
        ]
    if not columns_by_timing:
        raise NoRowsError(f"{path}: there are no samples in it.")
    return [
        Sheet("NI TDMS", _Tdms(path, names, units, own, [c for c in moments if c in own][:1]), own, timing)
        for (_, _, timing), own in columns_by_timing.items()
    ]


class _Tdms(ArrayTable):
    moments_are_utc = True

    def __init__(self, path: Path, names: Row, units: Row, own: list[int], moments: list[int]) -> None:
        self.moment_columns, self._own = moments, own
        super().__init__(path, names, units, own)

    def _read(self, columns: Collection[int], rows: int, *, quiet: bool) -> Generator[tuple[Arrays, int]]:
        with _opened(self.path) as (_, channels):
            length, size = len(channels[self._own[0]]), self.path.stat().st_size
            if any(len(channels[column]) != length for column in columns):
                raise InputError(
                    f"{self.path}: the time_column of [log] has another length than the channels."
                )
            for start in range(0, length, rows):
                arrays = {column: np.asarray(channels[column].read_data(start, rows)) for column in columns}
                yield arrays, size * min(start + rows, length) // length


@contextmanager
def _opened(path: Path) -> Iterator[tuple[Any, list[Any]]]:
    """The open file and all its channels. Any failure to read it becomes an InputError."""
    from nptdms import TdmsFile  # only a TDMS file pays for loading it

    logging.getLogger("nptdms.reader").disabled = logging.getLogger("nptdms.tdms_segment").disabled = True
    try:
        # Given a file and not a path, npTDMS does not trust an index that may be stale.
        with path.open("rb") as raw, TdmsFile.open(raw) as file:
            yield file, [channel for group in file.groups() for channel in group.channels()]
    except InputError:
        raise
    except Exception as error:  # it has no error of its own
        reason = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(
            f"{path}: the TDMS file is damaged ({reason}). Copy it from the logger again."
        ) from None


def _timing(properties: dict[str, Any]) -> HeaderTiming | None:
    """A channel's timing from its waveform properties, or None if it has none."""
    if "wf_increment" not in properties:
        return None
    start, offset = (
        properties.get("wf_start_time"),
        np.timedelta64(round(1e6 * properties.get("wf_start_offset", 0)), "us"),
    )
    moment: datetime | None = None
    if isinstance(start, np.datetime64) and start > np.datetime64("1905"):  # relative times count from 1904
        moment = (start + offset).astype("datetime64[us]").item().replace(tzinfo=UTC)
    return HeaderTiming(moment, float(properties["wf_increment"]))


def _repaired_unit(unit: str) -> str:
    """The unit's text, repaired if it was encoded in UTF-8 twice, as some programs do."""
    with suppress(UnicodeError):
        return unit.encode("latin-1").decode()
    return unit


TDMS = LogFormat(lambda file: file.first_bytes.startswith(b"TDSm"), _open, is_binary=True)
