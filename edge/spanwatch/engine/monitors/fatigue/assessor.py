"""Gathers what is known of each detail from the sources and their past."""

import math
from collections.abc import Mapping
from dataclasses import replace

from spanwatch.config import Config, Detail
from spanwatch.config.detail import GAUGE_COV, WEIGHED_COV
from spanwatch.engine.changes import PeriodTotals, SavedSource
from spanwatch.engine.details.corrosion import DetailCorrosion
from spanwatch.engine.details.stress import DetailStressModel
from spanwatch.engine.history import Day, History
from spanwatch.engine.monitors.fatigue.assessment import Assessment, Evidence
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.stream import clock
from spanwatch.methods.structure.concrete import EmbeddedSteel, Girder


class Assessor:
    def __init__(
        self, whole: Config, effects: Mapping[str, LoadEffect], saved: Mapping[str, SavedSource]
    ) -> None:
        self._config = whole
        self._effects = effects
        self.weathering = DetailCorrosion(whole)
        self.stand_ins = {e.channel: effects[e.stand_in] for e in whole.effects if e.channel and e.stand_in}
        """By their gauge."""
        self.histories: dict[str, History] = {}
        for name in [*(channel.name for channel in whole.channels), *effects]:
            self.load(name, saved.get(name))
        self._girders: dict[str, Girder] = {
            detail.name: whole.section_named(detail.section).girder(
                detail.steel, effects[whole.source_of(detail)].loading.torques
            )
            for detail in whole.details
            if detail.steel
        }

    def load(self, name: str, saved: SavedSource | None) -> None:
        self.histories[name] = History(name, self._config, saved)

    def totals(
        self, source: Channel | LoadEffect, open_hour: PeriodTotals, from_generation: int = 1
    ) -> tuple[PeriodTotals, PeriodTotals]:
        """All time and the recent months, with a virtual gauge's factors."""
        factors = source.factors if isinstance(source, LoadEffect) else [1.0]
        return self.histories[source.name].scaled_totals(open_hour, factors, from_generation)

    def assess(self, source: Channel | LoadEffect, open_hour: PeriodTotals, now_ns: int) -> list[Assessment]:
        """The details of one source, from its history and the hour that is not in it yet."""
        details, assessments = self.histories[source.name].details, []
        if not details or source in self.stand_ins.values():
            return []
        own = self._evidence(source, open_hour, now_ns)
        stand_in = self.stand_ins.get(source.name)
        has_stood_in = stand_in and stand_in.state.counting.end_ns is not None
        filled = (
            self._evidence(stand_in, stand_in.hours.open_totals(), now_ns)
            if stand_in and has_stood_in
            else None
        )
        for number, detail in enumerate(details):
            evidence, response = own[number], self.response(detail)
            measured_ns = source.state.counting.end_ns if isinstance(source, Channel) else None
            if isinstance(source, LoadEffect) and source.loading.effect.is_virtual_gauge:
                response = replace(response, virtual_share=1.0, own_stress_cov=_virtual_cov(detail, source))
                measured_ns = source.state.calibrated and source.state.calibrated.measured_ns
            elif stand_in and filled:
                evidence = evidence.with_stand_in(filled[number])
                part, whole = (response.damage(one.total.histogram)[1] for one in (filled[number], evidence))
                share = min(part / whole, 1.0) if whole else 0.0
                cov = (1 - share) * detail.stress_cov + share * _virtual_cov(detail, stand_in)
                response = replace(response, virtual_share=share, own_stress_cov=cov)
                measured_ns = measured_ns if stand_in.state.calibrated or share < 0.5 else None
            if corroding := self.weathering.of(detail, now_ns, measured_ns):
                response = replace(response, corroding=corroding)
            assessments.append(Assessment(response, self._config.station, evidence))
        return assessments

    def _evidence(self, source: Channel | LoadEffect, open_hour: PeriodTotals, now_ns: int) -> list[Evidence]:
        """For each of its details."""
        history, counting = self.histories[source.name], source.state.counting
        from_ns = now_ns if counting.first_ns is None else counting.first_ns
        if counting.end_ns is not None and clock.was_reset(counting.end_ns, now_ns):
            from_ns += now_ns - counting.end_ns  # an unset clock beside a set one must not age the bridge
        total, recent = self.totals(source, open_hour)
        open_ns = min(now_ns, counting.end_ns or now_ns) - 1
        last_good_ns = None if counting.end_ns is None else min(counting.end_ns, now_ns)
        if history.ends_excluded and not open_hour.samples:
            last_good_ns = history.counted_until_ns
        evidence = []
        for detail in history.details:
            days, repaired = history.days(detail, open_ns, open_hour), None
            if isinstance(source, LoadEffect) and source.state.factor != 1:  # near enough, for their scatter
                more = source.state.factor ** detail.sn_curve.slopes[0]
                days = [Day(seconds, more * damage, more * uncut) for seconds, damage, uncut in days]
            if repair := source.state.repairs.get(detail.name):
                repaired = repair.time_ns, self.totals(source, open_hour, repair.generation)[0]
            evidence.append(Evidence(total, recent, days, from_ns, now_ns, last_good_ns, repaired))
        return evidence

    def response(self, detail: Detail) -> DetailStressModel:
        """In concrete it follows the largest effects, so a new heaviest truck changes all past damage."""
        if not detail.section or not detail.steel:
            return DetailStressModel(detail)
        section = self._config.section_named(detail.section)
        steel = EmbeddedSteel(
            self._girders[detail.name], detail.steel, detail.inertia, self._largest(section.moment), 0.0
        )
        if section.shear and detail.steel == "stirrups":
            opposite_share = self._effects[section.shear].loading.opposite_share
            steel = replace(steel, largest_kn=self._largest(section.shear), opposite_share=opposite_share)
        return DetailStressModel(detail, steel)

    def _largest(self, effect: str) -> float:
        return self.histories[effect].totals(self._effects[effect].hours.open_totals())[0].histogram.max_range


def _virtual_cov(detail: Detail, virtual: LoadEffect) -> float:
    """Calibrated, it is as good as a gauge, but for the calibration's own error."""
    given = detail.uncertainty.stress_cov
    if calibrated := virtual.state.calibrated:
        return math.hypot(GAUGE_COV if given is None else given, calibrated.cov)
    return max(detail.stress_cov, WEIGHED_COV) if detail.channel else detail.stress_cov
