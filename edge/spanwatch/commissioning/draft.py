"""`spanwatch init`: a configuration drafted from logs. Whatever they do not say is marked as assumed."""

import json
import logging
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.base.names import folded, one_line
from spanwatch.base.units import gauge_unit
from spanwatch.config import WIM, Config
from spanwatch.config.channel import STRAIN_PER_UNIT
from spanwatch.engine.stream.frames import without_no_values
from spanwatch.methods.fatigue.gate import gate_for
from spanwatch.readers.kinds import holds_vehicles
from spanwatch.readers.paths import expand
from spanwatch.readers.samples.formats import open_sheets
from spanwatch.readers.samples.inventory import Inventory, Series, take_inventory
from spanwatch.readers.samples.recording import is_recording
from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.clock import UnknownDayOrderError
from spanwatch.readers.tables.dates import day_comes_first, may_be_either
from spanwatch.readers.tables.layout import NoRowsError

_STEEL_MPA = 200000
_CURVE = "en1993-1-9:2005/71"
_RATE_HZ, _SPAN_M = 100.0, 30
_LARGEST_STRAIN = 0.01
_GAUGE_NAME = re.compile(r"(?i)strain|stress|gau?ge|dehn|^(s|sg|dms|eps|e)[\W_]*\d")
_MOST_CHANNELS = 1000
_OTHER_NO_VALUES = (
    -999.0,
    -999.9,
    -999.99,
    -9999.9,
    -9999.99,
    999.9,
    9999.0,
    99999.0,
    7999.0,
    -32768.0,
    32767.0,
)

_log = logging.getLogger(__name__)


class Draft(TypedDict):
    """A drafted configuration, and each thing that it assumes."""

    toml: str
    assumed: list[str]


@dataclass(eq=False)
class _Channel:
    """A column of a log, as the channel that it may become."""

    series: Series
    rate_hz: float | None
    unit: str | None
    """None if the log gives one that no channel can have."""
    scale: float = 1.0
    doubt: str = ""
    """How the unit was guessed, if it was."""
    assumes_seconds: bool = False

    @property
    def has_values(self) -> bool:
        return bool(np.isfinite(self.series.values).any())


class Drafter:
    """Reads logs, and drafts a configuration that counts them.

    `settings` hold what the user has said of the logs' times. `rate_hz` and `unit` serve where a log states
    none.
    """

    def __init__(self, paths: list[Path], settings: Config, rate_hz: float | None, unit: str | None) -> None:
        self._settings, self._rate_hz, self._unit = settings, rate_hz, unit
        self._time = settings.log
        self._channels: dict[str | int, _Channel] = {}
        self._found: list[tuple[Sheet, Inventory]] = []
        self._has_vehicles = False
        self._assumed = Counter[str]()
        files = expand(paths)
        self._name = (paths[0] if paths[0].is_dir() else files.paths[0]).resolve().name
        self._shown_day_first = _day_order_among(files.paths)
        self._time = self._time.model_copy(update={"day_first": self._shown_day_first})
        for path in files.paths:
            try:
                self._read_log(path)
            except InputError as error:
                if len(files.paths) == 1 or not (path in files.found or isinstance(error, NoRowsError)):
                    raise
                _log.warning("%s It is passed over.", error)
        if not (any(one.has_values for one in self._channels.values()) or self._has_vehicles):
            raise InputError(
                f"{paths[0]}: it has no column of samples. Give a log of gauges, or of vehicles."
            )
        if len(self._channels) > _MOST_CHANNELS:
            raise InputError(f"{paths[0]}: it has over {_MOST_CHANNELS} channels. Is each sample in a row?")

    def draft(self) -> Draft:
        """The configuration. Each assumption is also logged as a warning."""
        text = "\n\n".join("\n".join(table) for table in self._tables()) + "\n"
        for what, count in self._assumed.items():
            _log.warning("Assumed%s: %s", f" {count} times" if count > 1 else "", what)
        return {"toml": text, "assumed": list(self._assumed)}

    def _read_log(self, path: Path) -> None:
        """Add a log's columns as channels, unless an earlier log had the same columns."""
        if is_recording(path):
            raise InputError(f"{path}: it was recorded with a configuration. Use that one.")
        if holds_vehicles(path, None):
            self._has_vehicles = True
            return
        for sheet in open_sheets(path, (), self._time.day_first):
            if any(
                sheet.table.names == known.table.names and sheet.columns == known.columns
                for known, _ in self._found
            ):
                continue
            try:
                inventory = take_inventory(sheet, self._time, self._settings.station.zone)
            except UnknownDayOrderError:
                self._time = self._time.model_copy(update={"day_first": True})
                inventory = take_inventory(sheet, self._time, self._settings.station.zone)
            self._found.append((sheet, inventory))
            for series in inventory.series:
                series = series._replace(values=without_no_values(series.values, self._time.no_values))
                key, channel = series.name or series.column, self._channel(series, inventory)
                channel.assumes_seconds = inventory.assumes_seconds
                if key not in self._channels or not self._channels[key].has_values:
                    self._channels[key] = channel

    def _channel(self, series: Series, inventory: Inventory) -> _Channel:
        """A column with its unit: from the log, else the user, else its name, else the size of its values."""
        rate_hz, units = inventory.rate_hz or self._rate_hz, [folded(unit) for unit in series.units]
        units = [unit for unit in units if unit not in ("-", "unitless")]
        if (stated := gauge_unit(units)) == "mm/m":
            return _Channel(series, rate_hz, "microstrain", 1000)
        if stated:
            return _Channel(series, rate_hz, stated)
        if units or not np.isfinite(series.values).any():
            return _Channel(series, rate_hz, None)
        if self._unit:
            return _Channel(series, rate_hz, self._unit)
        words = re.split(r"[\s_]+", series.name)
        if (
            len(words) > 1
            and len(words[-1]) > 1
            and (named := gauge_unit(words[-1:])) not in (None, "m/m", "mm/m")
        ):
            return _Channel(series, rate_hz, named, doubt="the unit is taken from the column's name.")
        if re.match(r"(?i)temp", series.name):
            return _Channel(series, rate_hz, "degC", doubt="the unit is taken from the column's name.")
        size = np.quantile(np.abs(series.values[np.isfinite(series.values)]), 0.9)
        unit = next(
            (unit for unit, strain in STRAIN_PER_UNIT.items() if size * strain < _LARGEST_STRAIN), None
        )
        return _Channel(
            series, rate_hz, unit, doubt="the log gives no unit, so it is guessed from the values."
        )

    def _tables(self) -> Iterator[list[str]]:
        """The lines of each table of the configuration, after a heading of comments."""
        channels = list(self._channels.values())
        has_other_units = any(one.series.units and not one.unit for one in channels)
        # Among columns in volts or metres, one without a unit is a gauge only if its name says so.
        gauges = [
            one
            for one in channels
            if one.unit not in (None, "degC")
            and not (one.doubt and has_other_units and not _GAUGE_NAME.search(one.series.name))
        ]
        chosen = gauges or [one for one in channels if one.has_values]
        yield self._heading([one for one in channels if one not in chosen])
        yield self._station()
        if log := self._log_table(chosen):
            yield ["[log]", *log]
        taken = {WIM}
        for channel in chosen:
            name = channel.series.name
            while not name or name in taken:
                name = (
                    f"{name} {channel.series.column + 1}" if name else f"column {channel.series.column + 1}"
                )
            taken.add(name)
            yield from self._channel_tables(channel, name, is_gauge=bool(gauges))
        if self._has_vehicles:
            span = f"spans_m = [{_SPAN_M}]  {self._assume('the span. Give yours.')}"
            yield ["[[effect]]", 'name = "midspan moment"', span]

    def _heading(self, left_out: list[_Channel]) -> list[str]:
        what = "vehicles"
        if self._found:
            sheet, inventory = self._found[0]
            where = " and ".join(inventory.time_names) or ("its header" if sheet.timing else "")
            what = f"{sheet.format}, " + (f"with the time in {where}" if where else "without times")
        lines = [f"Drafted from {self._name}: {what}.", "Correct each line that is marked ASSUMED."]
        if left_out:
            names = [one.series.name or f"column {one.series.column + 1}" for one in left_out]
            listed = ", ".join(names[:20]) + ", ..." * (len(names) > 20)
            lines.append(f"Not known to be strain or stress, and left out: {listed}")
        return [f"# {one_line(line, '?')}" for line in lines]

    def _station(self) -> list[str]:
        station_id = re.sub(r"[^A-Za-z0-9_]+", "-", self._name.partition(".")[0]).strip("-")[:40] or "station"
        lines = ["[station]", f'id = "{station_id}"']
        if zone := self._settings.station.timezone:
            lines.append(f"timezone = {_quoted(zone)}")
        elif any(inventory.is_dated and not inventory.has_zone for _, inventory in self._found):
            lines.append(
                f'timezone = "UTC"  {self._assume("its times name no zone. Give the one of its clock.")}'
            )
        return [*lines, "# opened = 1998-05-01  # Without it, there is no β."]

    def _log_table(self, channels: list[_Channel]) -> list[str]:
        given, lines = self._settings.log, []
        if given.time_column is not None:
            column = given.time_column
            lines.append(f"time_column = {_quoted(column) if isinstance(column, str) else column}")
        if given.time_format:
            lines.append(f"time_format = {_quoted(given.time_format)}")
        if self._shown_day_first is not None:
            lines.append(f"day_first = {json.dumps(self._shown_day_first)}")
        elif self._time.day_first:
            lines.append(
                f"day_first = true  {self._assume('no date shows whether the day or the month comes first.')}"
            )
        if codes := sorted({code for one in channels for code in _no_values_in(one.series.values)}):
            listed = ", ".join(f"{code:.9g}" for code in [*codes, *given.no_values])
            lines.append(
                f"no_values = [{listed}]  {self._assume(f'{codes[0]:g} stands for a missing sample.')}"
            )
        if any(not inventory.is_dated for _, inventory in self._found):
            if any(inventory.is_dated for _, inventory in self._found) or self._has_vehicles:
                lines.append(
                    f"start = 2000-01-01T00:00:00Z  {self._assume('when the logs without dates begin.')}"
                )
            else:
                lines.append(
                    "# start = 2026-03-01T12:00:00Z  # The log has no dates, so storing it needs this."
                )
        return lines

    def _channel_tables(self, channel: _Channel, name: str, *, is_gauge: bool) -> Iterator[list[str]]:
        """The lines of a [[channel]], and for a gauge those of a [[detail]] on it."""
        series, lines = channel.series, ["[[channel]]", f"name = {_quoted(name)}"]
        if name != series.name:
            lines.append(
                f"column = {series.column + 1}" + "  # No name in a header finds it." * (not series.name)
            )
        if channel.rate_hz and not 1e-4 <= channel.rate_hz <= 1e5:
            raise InputError(
                f"{self._name}: it has {channel.rate_hz:g} rows a second, and 0.0001 to 100,000 are counted. "
                "If its time was not found, give --time-column."
            )
        unknown = "" if channel.rate_hz else f"  {self._assume('the log has no times to show its rate.')}"
        if channel.assumes_seconds:
            unknown = f"  {self._assume('the time is in seconds. If not, name its unit, as in Time (ms).')}"
        lines.append(f"rate_hz = {channel.rate_hz or _RATE_HZ:.9g}{unknown}")
        if not is_gauge and (channel.unit != "degC" or channel.doubt):
            unit = f"in {one_line(series.units[0], '?')[:20]}" if series.units else "without a unit"
            doubt = self._assume(
                f"values {unit} are counted as they are. For a gauge, give its unit and scale."
            )
            yield [*lines, f'unit = "MPa"  {doubt}', "screen = false"]
            return
        lines.append(
            f'unit = "{channel.unit}"' + (f"  {self._assume(channel.doubt)}" if channel.doubt else "")
        )
        lines += [f"scale = {channel.scale:g}"] * (channel.scale != 1)
        if not is_gauge:
            yield lines
            return
        if channel.unit in STRAIN_PER_UNIT:
            lines.append(f"youngs_modulus_mpa = {_STEEL_MPA}  {self._assume('the gauge is on steel.')}")
        factor = channel.scale * STRAIN_PER_UNIT.get(channel.unit or "", 1 / _STEEL_MPA) * _STEEL_MPA
        rate_hz = channel.rate_hz or _RATE_HZ
        if channel.has_values and (gate_mpa := gate_for(factor * series.values, rate_hz)):
            lines.append(f"gate_mpa = {gate_mpa:g}")
        yield lines
        curve = f'curve = "{_CURVE}"  {self._assume("the detail category.")}'
        yield ["[[detail]]", f"name = {_quoted(name)}", f"channel = {_quoted(name)}", curve]

    def _assume(self, what: str) -> str:
        """Count an assumption, and return the comment that marks it."""
        self._assumed[what] += 1
        return f"# ASSUMED: {what}"


def _day_order_among(paths: list[Path]) -> bool | None:
    """Whether the day comes first, if some logs' first dates show it and others do not. Otherwise None."""
    orders = set[bool | None]()
    for path in paths if len(paths) > 1 else ():
        with suppress(InputError):  # it is reported when the log is read
            for sheet in open_sheets(path, (), None):
                dates = filter(may_be_either, sheet.table.first_rows[0])
                orders.update(map(day_comes_first, dates))
    return (orders - {None}).pop() if None in orders and len(orders) == 2 else None


def _no_values_in(values: Floats) -> Iterator[float]:
    """The usual codes for a missing sample that occur in `values`, far outside all other samples."""
    others = values[np.isfinite(values) & ~np.isin(values, _OTHER_NO_VALUES)]
    for code in _OTHER_NO_VALUES if len(others) else ():
        if (values == code).any() and np.abs(others - code).min() > np.ptp(others):
            yield code


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
