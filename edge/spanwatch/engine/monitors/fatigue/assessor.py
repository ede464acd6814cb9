"""Gathers what is known of each detail from its source, its stand-in, its former sources and its repairs."""

import math
from collections.abc import Hashable
from dataclasses import replace

from spanwatch.base.times import EARLIEST_NS, HOUR_NS, LATEST_NS
from spanwatch.config import Config, Detail
from spanwatch.config.detail import GAUGE_COV, WEIGHED_COV
from spanwatch.engine import clock
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.details.corrosion import DetailCorrosion
from spanwatch.engine.monitors.fatigue.assessment import Assessment, Evidence
from spanwatch.engine.monitors.fatigue.finished_days import FinishedDays
from spanwatch.engine.monitors.fatigue.life import Repaired
from spanwatch.engine.monitors.fatigue.lineage import Counted, Former, Lineage
from spanwatch.engine.monitors.fatigue.record import Record, SourceRecord
from spanwatch.engine.monitors.fatigue.state import FatigueState
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.methods.rates.periods import Unconfirmed, since_confirmed


class _KnownDays(dict[Hashable, FinishedDays]):
    """The finished days of each group of sources."""

    def __deepcopy__(self, _: object) -> "_KnownDays":
        return self  # the digest keeps it true for any copy of the engine


class Assessor:
    """Makes the assessments of a source's details."""

    def __init__(self, config: Config, state: FatigueState, lineage: Lineage) -> None:
        self._config, self._state, self.lineage = config, state, lineage
        self.until_ns = LATEST_NS
        """The time at which the former sources are cut off, for a station as it stood then."""
        self._corrosion = DetailCorrosion(config)
        self._known = _KnownDays()

    def assess(
        self, sources: Sources, source: CycleSource, now_ns: int, ended: HourEnd | None = None
    ) -> list[Assessment]:
        """The details of one source as it stands, or as it stood when this hour had `ended`."""
        if not source.history.details:
            return []
        records: dict[Hashable, Record] = {}
        assessments, under_gate = [], source.under_gate()
        for detail in source.history.details:
            formers = self.lineage.formers(detail, sources)
            key = source.name, *((one.source.name, *one[1:]) for one in formers)
            if key not in records:
                records[key] = _record(formers, source, now_ns, ended, self.until_ns)
            record = records[key]
            names = list(dict.fromkeys(one.name for one in record.sources))
            model, measured_ns = sources.stress_model(detail), source.measured_ns
            if source.is_virtual_gauge:
                model = replace(model, virtual_share=1.0, own_stress_cov=_virtual_cov(detail, source))
            elif (stand_in := source.stand_in) and stand_in.last_data_ns is not None:
                part, whole = (model.damage(one.histogram)[1] for one in (stand_in.total(), record.total))
                share = min(part / whole, 1.0) if whole else 0.0
                cov = (1 - share) * detail.stress_cov + share * _virtual_cov(detail, stand_in)
                model = replace(model, virtual_share=share, own_stress_cov=cov)
                measured_ns = measured_ns if stand_in.calibrated or share < 0.5 else None
            model = replace(model, corroding=self._corrosion.of(detail, record.now_ns, measured_ns))
            evidence = Evidence(
                record,
                self._finished_days(key, record),
                self._state.confirmed_ns(names),
                self._repaired(detail, record),
                [
                    name
                    for name in names
                    if name != source.name and name in {one.source.name for one in formers}
                ],
                self.lineage.possible_names(detail, source),
                under_gate,
            )
            assessments.append(Assessment(model, self._config, evidence))
        return assessments

    def unconfirmed(self, source: CycleSource, now_ns: int, ended: HourEnd | None) -> Unconfirmed | None:
        """The change of traffic at a source by itself, if nobody has confirmed it."""
        names = (source.name,)
        periods = self._finished_days(names, _record([], source, now_ns, ended, LATEST_NS)).periods
        return since_confirmed(periods, self._state.confirmed_ns(names))[1] if periods else None

    def _finished_days(self, key: Hashable, record: Record) -> FinishedDays:
        if key not in self._known or self._known[key].digest != record.digest_of_finished_days:
            self._known[key] = FinishedDays(record, self._config.station)
        return self._known[key]

    def _repaired(self, detail: Detail, record: Record) -> Repaired | None:
        if not (repairs := [one for one in self._state.repairs if one.detail == detail.name]):
            return None
        time_ns = repairs[-1].time_ns
        renewed = {one.source: one.generation for one in repairs if one.time_ns == time_ns}
        borne = [
            replace(one, from_generation=renewed[one.name]) if one.name in renewed else one.since(time_ns)
            for one in record.sources
        ]
        return Repaired(time_ns, replace(record, sources=borne))


def _record(
    formers: list[Former], source: CycleSource, now_ns: int, ended: HourEnd | None, until_ns: int
) -> Record:
    """The record of a source, with the times that only its `formers` have counted. These are latest first."""
    records = [_source_record(source, now_ns, ended)]
    for former in formers:
        whole = _source_record(former.source, max(now_ns, former.source.counting.end_ns or 0), None)
        first_ns = min(
            (max(one.first_ns, one.from_ns) for one in records if one.last_good_data_ns), default=LATEST_NS
        )
        is_covered = any(one.has_observed(former.from_ns, former.until_ns) for one in records)
        from_ns = former.from_ns if first_ns < former.from_ns else EARLIEST_NS
        end_ns = min(first_ns if is_covered else former.until_ns, until_ns)
        if max(from_ns + HOUR_NS, min(whole.first_ns + HOUR_NS, whole.last_good_data_ns or 0)) <= end_ns:
            records.insert(0, whole.on_the_scale_of(records[0], former.scale).since(from_ns).until(end_ns))
    now_ns = max([now_ns, *(one.last_good_data_ns or 0 for one in records[:-1])])
    if source.first_ns is None:
        records[-1] = _source_record(source, now_ns, ended)
    if (stand_in := source.stand_in) and stand_in.last_data_ns is not None:
        records.append(_source_record(stand_in, now_ns, None))
    return Record(records, now_ns)


def _source_record(source: Counted, now_ns: int, ended: HourEnd | None) -> SourceRecord:
    history, counting, generation = source.history, source.counting, len(source.factors)
    first_ns, end_ns = now_ns if counting.first_ns is None else counting.first_ns, counting.end_ns
    if end_ns is not None and clock.was_reset(end_ns, now_ns):
        first_ns += now_ns - end_ns  # an unset clock beside a set one must not age the bridge
    if ended:
        open_hour, unfinished = Period(ended.start_ns, generation, PeriodTotals(ended.residue)), []
    else:
        start_ns = counting.hour.start_ns if counting.hour else now_ns
        open_hour = Period(start_ns, generation, source.counter.open_totals())
        unfinished = source.counter.unfinished_hours(generation)
    last_good_ns = None if end_ns is None else min(end_ns, now_ns)
    if history.ends_excluded and not open_hour.totals.samples:
        last_good_ns = history.counted_until_ns
    return SourceRecord(source.name, history, source.factors, open_hour, unfinished, first_ns, last_good_ns)


def _virtual_cov(detail: Detail, virtual: CycleSource) -> float:
    """The error of a virtual gauge's stress. Once calibrated, it is a gauge's plus the calibration's own."""
    given = detail.uncertainty.stress_cov
    if calibrated := virtual.calibrated:
        return math.hypot(GAUGE_COV if given is None else given, calibrated.cov)
    return max(detail.stress_cov, WEIGHED_COV) if detail.channel else detail.stress_cov
