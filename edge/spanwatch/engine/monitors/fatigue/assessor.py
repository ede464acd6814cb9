"""Gathers what is known of each detail from its source, its stand-in and its repairs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from spanwatch.config import Config, Detail
from spanwatch.config.detail import GAUGE_COV, WEIGHED_COV
from spanwatch.engine import clock
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.details.corrosion import DetailCorrosion
from spanwatch.engine.history import DailyDamage
from spanwatch.engine.monitors.fatigue.assessment import Assessment, Evidence
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources


@dataclass(frozen=True, slots=True)
class Repair:
    """A detail that was made new, as one of its sources saw it."""

    detail: str
    source: str
    generation: int
    """The source's first generation whose cycles the repaired detail has borne."""
    time_ns: int


class Assessor:
    """Makes the assessments of a source's details."""

    def __init__(self, config: Config, repairs: Sequence[Repair]) -> None:
        self._station = config.station
        self._corrosion = DetailCorrosion(config)
        self._repairs = repairs

    def assess(
        self, sources: Sources, source: CycleSource, open_hour: PeriodTotals, now_ns: int
    ) -> list[Assessment]:
        """The details of one source, from its history and the hour that is not in it yet."""
        if not source.history.details:
            return []
        own, stand_in, assessments = self._evidence(source, open_hour, now_ns), source.stand_in, []
        has_stood_in = stand_in and stand_in.last_data_ns is not None
        filled = (
            self._evidence(stand_in, stand_in.counter.open_totals(), now_ns)
            if stand_in and has_stood_in
            else None
        )
        for number, detail in enumerate(source.history.details):
            evidence, model, measured_ns = own[number], sources.stress_model(detail), source.measured_ns
            if source.is_virtual_gauge:
                model = replace(model, virtual_share=1.0, own_stress_cov=_virtual_cov(detail, source))
            elif stand_in and filled:
                evidence = evidence.with_stand_in(filled[number])
                part, whole = (model.damage(one.total.histogram)[1] for one in (filled[number], evidence))
                share = min(part / whole, 1.0) if whole else 0.0
                cov = (1 - share) * detail.stress_cov + share * _virtual_cov(detail, stand_in)
                model = replace(model, virtual_share=share, own_stress_cov=cov)
                measured_ns = measured_ns if stand_in.calibrated or share < 0.5 else None
            if corroding := self._corrosion.of(detail, now_ns, measured_ns):
                model = replace(model, corroding=corroding)
            assessments.append(Assessment(model, self._station, evidence))
        return assessments

    def _evidence(self, source: CycleSource, open_hour: PeriodTotals, now_ns: int) -> list[Evidence]:
        """What one source shows of each of its details."""
        history, end_ns, factor = source.history, source.last_data_ns, source.factors[-1]
        from_ns = now_ns if source.first_ns is None else source.first_ns
        if end_ns is not None and clock.was_reset(end_ns, now_ns):
            from_ns += now_ns - end_ns  # an unset clock beside a set one must not age the bridge
        total, recent = source.totals(open_hour)
        open_ns = min(now_ns, end_ns or now_ns) - 1
        last_good_ns = None if end_ns is None else min(end_ns, now_ns)
        if history.ends_excluded and not open_hour.samples:
            last_good_ns = history.counted_until_ns
        latest_repairs, evidence = {one.detail: one for one in self._repairs if one.source == source.name}, []
        for detail in history.details:
            days, repaired = history.days(detail, open_ns, open_hour), None
            if factor != 1:  # near enough, for their scatter
                more = factor ** detail.sn_curve.slopes[0]
                days = [DailyDamage(seconds, more * damage, more * uncut) for seconds, damage, uncut in days]
            if repair := latest_repairs.get(detail.name):
                repaired = repair.time_ns, source.totals(open_hour, repair.generation)[0]
            evidence.append(Evidence(total, recent, days, from_ns, now_ns, last_good_ns, repaired))
        return evidence


def _virtual_cov(detail: Detail, virtual: CycleSource) -> float:
    """The error of a virtual gauge's stress. Once calibrated, it is a gauge's plus the calibration's own."""
    given = detail.uncertainty.stress_cov
    if calibrated := virtual.calibrated:
        return math.hypot(GAUGE_COV if given is None else given, calibrated.cov)
    return max(detail.stress_cov, WEIGHED_COV) if detail.channel else detail.stress_cov
