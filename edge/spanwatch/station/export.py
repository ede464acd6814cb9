"""`spanwatch export`: the stored past as tables."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, TextIO

from spanwatch.base.names import escaped
from spanwatch.base.times import DAY_NS, from_iso, iso
from spanwatch.config import WIM, Config
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.sources.source import CycleSource
from spanwatch.methods.traffic.screening import VERDICTS, Screened
from spanwatch.methods.traffic.vehicles import lane_name
from spanwatch.station.past import Past
from spanwatch.store import Database, checksums, vehicles

Row = tuple[Any, ...]
Table = tuple[list[str], Iterable[Row]]
"""The names of the columns, and the rows."""

_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@])")


class Export:
    """The tables of one station, for the periods that begin from `since` and before `before`."""

    def __init__(self, config: Config, db: Database, since: str, before: str) -> None:
        self._db, self._since, self._before = db, since, before
        self._past = Past(config, db)

    def histograms(self, span: str) -> Table:
        """Each source's cycles by range, for each hour, day or month, or for "all" time."""

        def totals_of(source: CycleSource) -> Iterable[tuple[str | None, PeriodTotals]]:
            if span != "all":
                return self._totals([source], span)
            return [(None, sum((totals for _, totals in self._totals([source], "month")), PeriodTotals()))]

        def rows() -> Iterator[Row]:
            for name, source in self._past.engine.sources.by_name.items():
                for start, totals in totals_of(source):
                    ranges, cycles = totals.histogram.ranges.tolist(), totals.histogram.cycles.tolist()
                    yield from ((name, start, source.unit, *row) for row in zip(ranges, cycles, strict=True))

        return ["source", "start", "unit", "range", "cycles"], rows()

    def damage(self) -> Table:
        """Each detail's damage by day."""

        def rows() -> Iterator[Row]:
            engine = self._past.engine
            for sources, assessments in self._past.assessments():
                days = list(self._totals(sources, "day"))
                for one in assessments:
                    for start, totals in days:
                        observed_s = totals.observed_s(engine.config.station.recording)
                        histogram = totals.histogram
                        yield (
                            one.detail.name,
                            start[:10],
                            observed_s,
                            histogram.total_cycles,
                            *one.life.model_at(from_iso(start) + DAY_NS // 2).damage(histogram),
                        )

        return ["detail", "day", "observed_seconds", "cycles", "damage", "damage_without_cutoff"], rows()

    def beta(self) -> Table:
        """Each detail's figures as they were reported at the end of each day."""
        names = ["detail", "day", "time", "curve", "damage", "damage_to_date", "beta", "years_to_target"]
        rows = self._select(
            f"{', '.join(names)}, provisional FROM ratings", "day || 'T00:00:00.000Z'", "detail, day"
        )
        return [*names, "provisional"], ((*row[:-1], bool(row[-1])) for row in rows)

    def events(self) -> Table:
        names = ["seq", "time", "kind", "action", "subject", "severity", "text", "value"]
        return [*names, "limit"], self._select(f"{', '.join(names)}, limit_value FROM events", "time", "seq")

    def vehicles(self) -> Table:
        """The daily census. Lanes and classes are spelt out, since a spreadsheet takes 2/1 for a date."""
        spell: dict[str, Callable[[str], str]] = {
            "lane": lane_name,
            "lane_records": lane_name,
            "class": "axles {}".format,
        }
        rows = self._select(
            "day, measure, key, count FROM traffic", "day || 'T00:00:00.000Z'", "day, measure, key + 0, key"
        )
        named = ((day, measure, spell.get(measure, str)(key), count) for day, measure, key, count in rows)
        return ["day", "measure", "key", "count"], named

    def each_vehicle(self) -> Table:
        """The stored records in the order of counting, with columns that `replay` reads."""
        checksums.check(self._db, checksums.VEHICLE_TABLES)
        stored = (batch for row in vehicles.read(self._db, since=self._since[:10]) for batch in row.batches)

        def rows() -> Iterator[Row]:
            for batch in chain(stored, self._past.unstored.batches):
                if batch.sensor == WIM:
                    yield from (
                        row for row in _records(batch.screened) if self._since <= row[0] < self._before
                    )

        figures = ["speed_kmh", "length_m", "gross_kn", "axles_kn", "spacings_m"]
        return ["time", "id", "direction", "lane", *figures, "verdict"], rows()

    def _select(self, what: str, time: str, order: str) -> Iterable[Row]:
        query = f"SELECT {what} WHERE {time} >= ? AND {time} < ? ORDER BY {order}"
        return self._db.execute(query, [self._since, self._before])

    def _totals(self, sources: list[CycleSource], span: str) -> Iterator[tuple[str, PeriodTotals]]:
        for start_ns, totals in self._past.totals(sources, span, self._since, self._before):
            yield iso(start_ns), totals


def _records(screened: Screened) -> Iterator[Row]:
    for one, verdict in zip(screened.vehicles.records(), screened.verdicts.tolist(), strict=True):
        time = iso(one.time_ns - one.time_ns % 10**6)
        if finer := f"{one.time_ns % 10**6:06}".rstrip("0"):
            time = f"{time[:-1]}{finer}Z"
        labels = (label or None for label in one.way.split("/"))
        figures = one.speed_kmh, one.length_m, one.gross_kn, one.axles_kn, one.spacings_m
        yield time, one.id, *labels, *figures, VERDICTS[verdict]


def write_csv(table: Table, file: TextIO) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(table[0])
    writer.writerows(map(_as_text, row) for row in table[1])


def write_json(table: Table, file: TextIO) -> None:
    """Write a list of objects, row by row so that years of hours fit in memory."""
    file.write("[")
    for number, row in enumerate(table[1]):
        file.write(("," if number else "") + "\n" + json.dumps(dict(zip(table[0], row, strict=True))))
    file.write("\n]\n")


def _as_text(cell: Any) -> Any:
    """The cell with a quote before anything that a spreadsheet would run as a formula."""
    if isinstance(cell, list):  # in brackets, so that it is taken for neither a formula nor a date
        return f"[{' '.join(map(str, cell))}]"
    return _FORMULA.sub(r"\1'", escaped(cell)) if isinstance(cell, str) else cell
