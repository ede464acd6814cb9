"""Simulated data as the files that a logger and a scale would save."""

import csv
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Literal, TextIO

import numpy as np

from spanwatch import config
from spanwatch.base.arrays import Integers
from spanwatch.base.errors import InputError
from spanwatch.base.outputs import writing
from spanwatch.base.times import SECOND_NS
from spanwatch.demo.bridge import SimulatedData
from spanwatch.methods.traffic.vehicles import Vehicles

_LABEL = "# Simulated by spanwatch.\n"
_VEHICLE_COLUMNS = [
    "time",
    "direction",
    "lane",
    "speed_kmh",
    "length_m",
    "gross_kn",
    "axles_kn",
    "spacings_m",
]


def write_logs(
    folder: Path, channels: list[config.ChannelConfig], steps: Iterable[SimulatedData]
) -> list[Path]:
    """Write a file of vehicles and one of samples for each rate, and return their paths. All must be new."""
    headings = {folder / "vehicles.csv": _VEHICLE_COLUMNS}
    log_of = {channel.name: folder / f"samples-{channel.rate_hz:.9g}hz.csv" for channel in channels}
    for channel in channels:
        if isinstance(channel.column, int):
            raise InputError(
                f"[[channel]] {channel.name!r}: simulated logs name their columns. Remove column."
            )
        headings.setdefault(log_of[channel.name], ["time"]).append(_as_text(channel.column or channel.name))
    rates_hz = {channel.name: channel.rate_hz for channel in channels}
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot write there ({error.strerror}). Name another folder.") from None
    with ExitStack() as stack:
        # Every file is closed before any takes its name.
        drafts = {path: stack.enter_context(writing(path)) for path in headings}
        files = {
            path: stack.enter_context(draft.open("w", encoding="utf-8", newline=""))
            for path, draft in drafts.items()
        }
        for path, file in files.items():
            file.write(_LABEL)
            csv.writer(file, lineterminator="\n").writerow(headings[path])
        for step in steps:
            _write_vehicles(files[folder / "vehicles.csv"], step.vehicles)
            for frame in step.frames:
                name, values = next(iter(frame.channels.items()))
                times_ns = frame.time_ns + np.rint(
                    np.arange(len(values)) * SECOND_NS / rates_hz[name]
                ).astype(np.int64)
                row = "{}" + ",{:.6g}" * len(frame.channels) + "\n"
                columns = (column.tolist() for column in frame.channels.values())
                files[log_of[name]].writelines(map(row.format, _iso(times_ns, "us"), *columns))
    return list(headings)


def _write_vehicles(file: TextIO, vehicles: Vehicles) -> None:
    writer = csv.writer(file, lineterminator="\n")
    for time, record in zip(_iso(vehicles.times_ns, "ms"), vehicles.records(), strict=True):
        direction, _, lane = record.way.partition("/")
        axles, spacings = (" ".join(map(str, values)) for values in (record.axles_kn, record.spacings_m))
        cells = (
            time,
            _as_text(direction),
            _as_text(lane),
            record.speed_kmh,
            record.length_m,
            record.gross_kn,
            axles,
            spacings,
        )
        writer.writerow(cells)


def _as_text(name: str) -> str:
    """The name, after a space if a spreadsheet would otherwise run it as a formula."""
    return f" {name}" if name.startswith(tuple("=+-@")) else name


def _iso(times_ns: Integers, unit: Literal["ms", "us"]) -> list[str]:
    return list(np.datetime_as_string(times_ns.astype("datetime64[ns]"), unit, "UTC").tolist())
