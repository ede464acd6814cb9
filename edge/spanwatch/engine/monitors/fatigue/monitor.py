"""The fatigue monitor: it judges each detail's β as hours of data end, and records it once a day."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

from spanwatch.base.errors import named
from spanwatch.base.times import DAY_NS, HOUR_NS, from_iso, iso, years_later
from spanwatch.config import Config
from spanwatch.engine.alerts import Alerts
from spanwatch.engine.changes import Changes, FatigueSnapshot, Saved
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.findings import Message, Note, Reason, ReasonWording, Wording
from spanwatch.engine.monitors.beta import BETA, reasons_of_age, reasons_of_beta
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.monitors.fatigue.assessor import Assessor, Repair
from spanwatch.engine.monitors.fatigue.code_check import SteelCheck, check_steel
from spanwatch.engine.monitors.fatigue.findings import beta_finding
from spanwatch.engine.monitors.fatigue.status import DetailStatus, detail_status
from spanwatch.engine.monitors.monitor import Deadline, Monitor, Now
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.state import StateFormat
from spanwatch.engine.verdict import PLAN_YEARS

CODE_CHECK_FAILS = ReasonWording("code_check_fails", "warning", "The code check is not met at {subject}.")
NBR_6118_FAILS = ReasonWording("nbr_6118_fails", "warning", "NBR 6118 is not met at {subject}.")
TARGET_IN_SIGHT = ReasonWording(
    "target_in_sight", "plan", "β reaches its target at {subject} in {years:.1f} years."
)
REACHES_TARGET = Wording(
    "beta_reaches_target",
    "when ",
    "{is_provisional}the provisional ",
    "β of {subject} {verb} its target of {target:g}",
)
REPAIRED = Wording("detail_repaired", "{subject} counts as new from {time}.")

Details = dict[str, DetailStatus]


@dataclass(slots=True)
class FatigueState:
    """The fatigue monitor's stored state."""

    repairs: list[Repair] = field(default_factory=list)
    """Every repair, in the order in which they were recorded."""


class FatigueMonitor(Monitor[FatigueState, Details]):
    """Rates each `[[detail]]` from the cycles of its source."""

    name = "fatigue"
    state_format = StateFormat(FatigueState)
    alert_kinds = (BETA,)

    def __init__(self, config: Config, sources: Sources, alerts: Alerts, saved: Saved) -> None:
        super().__init__(config, sources, alerts, saved)
        self._assessor = Assessor(config, self.state.repairs)
        self._snapshots: list[FatigueSnapshot] = []

    def assessments(self, counted: Sources) -> Iterator[tuple[CycleSource, Assessment]]:
        """Each detail's assessment at its source's present, after that source."""
        present_ns = counted.present_ns()
        for name, source in counted.by_name.items():
            if not source.stands_in_for:
                open_hour, now_ns = source.counter.open_totals(), present_ns.get(name, 0)
                yield from (
                    (source, one) for one in self._assessor.assess(counted, source, open_hour, now_ns)
                )

    @cached_property
    def steel_checks(self) -> dict[str, SteelCheck]:
        """NBR 6118's check of each detail in concrete. It needs `[deck]` for the width of the roadway."""
        config = self.config
        if not config.deck or config.surrogate_problem:
            return {}
        return check_steel(config, config.deck.roadway_m, {effect.name: None for effect in config.effects})

    def repair(self, name: str, repaired_ns: int) -> Message:
        """Count a detail as new. Its source starts a generation, which keeps old and new cycles apart."""
        sources, detail = self.sources, named({one.name: one for one in self.config.details}, name, "detail")
        source = sources.by_name[self.config.source_of(detail)]
        sources.count_all_held(sources.sensors[source.sensor_name])
        # All that comes after the station's last data is borne by the new detail, whatever its clock says.
        repaired_ns = min(repaired_ns, sources.present_ns().get(source.name, repaired_ns))
        for part in filter(None, (source, source.stand_in)):
            sources.renew(part, "detail repaired")
            self.state.repairs.append(Repair(name, part.name, part.generation, repaired_ns))
        self.note_correction(source)
        return REPAIRED(name, time=iso(repaired_ns))

    def end_hour(self, source: CycleSource, hour: HourEnd, more_follow: bool) -> None:
        end_ns = hour.start_ns + HOUR_NS
        if (ends_a_day := end_ns % DAY_NS == 0) or not more_follow:
            self._judge(source, PeriodTotals(hour.residue), end_ns, record=ends_a_day)

    def judge_data(self) -> None:
        for name, now_ns in self.sources.present_ns().items():
            if not (source := self.sources.by_name[name]).stands_in_for:
                self._judge(source, source.counter.open_totals(), now_ns, record=True)

    def note_correction(self, source: CycleSource) -> None:
        """A correction may ease an alert, whatever the state of the sensor."""
        if (now_ns := self.sources.present_ns().get(source.name)) is not None:
            self._judge(source, source.counter.open_totals(), now_ns, record=True, is_corrected=True)

    def watches(self, subject: str) -> bool:
        return any(detail.name == subject for detail in self.config.details)

    def section(self, counted: Sources, now: Now) -> Details:
        details = {
            assessment.detail.name: detail_status(assessment, source, self.sources, self.alerts)
            for source, assessment in self.assessments(counted)
        }
        return {detail.name: details[detail.name] for detail in self.config.details}

    def notes(self, section: Details) -> Iterator[Note]:
        return (note for detail in section.values() for note in detail.notes)

    def reasons(self, section: Details, now: Now) -> Iterator[Reason]:
        station = self.config.station
        for detail in self.config.details:
            name, rated = detail.name, section[detail.name]
            yield from reasons_of_beta(
                name, rated.beta, detail.target, detail.warning_margin, station, provisional=rated.provisional
            )
            if rated.beta is not None:
                data_ns = from_iso(rated.last_good_data) if rated.last_good_data else None
                yield from reasons_of_age(name, data_ns, now.time_ns, station)
            if rated.years_to_target and rated.years_to_target < PLAN_YEARS:
                yield TARGET_IN_SIGHT(name, years=rated.years_to_target)
        yield from (CODE_CHECK_FAILS(name) for name, one in section.items() if one.passes_code_check is False)
        yield from (NBR_6118_FAILS(name) for name, check in self.steel_checks.items() if not check["passes"])

    def deadlines(self, section: Details) -> Iterator[Deadline]:
        config, present_ns = self.config, self.sources.present_ns()
        for detail in config.details:
            if (years := section[detail.name].years_to_target) is not None:
                day = config.station.day_of(
                    present_ns.get(config.source_of(detail), self.sources.last_data_ns or 0)
                )
                alert = self.alerts.get(BETA, detail.name)
                if (
                    not years and alert and alert.severity == "critical"
                ):  # or the date would move with the data
                    day = min(day, config.station.day_of(alert.time_ns))
                verb, is_provisional = (
                    "reaches" if years else "was already under",
                    section[detail.name].provisional,
                )
                why = REACHES_TARGET(
                    detail.name, is_provisional=is_provisional, verb=verb, target=detail.target
                )
                yield Deadline(years_later(day, years), "beta", why)

    def rewind(self, present: Self, then: Now) -> bool:
        self.state.repairs[:] = [repair for repair in present.state.repairs if repair.time_ns < then.time_ns]
        return True

    def hand_over(self, changes: Changes) -> None:
        super().hand_over(changes)
        changes.ratings, self._snapshots = self._snapshots, []

    def _judge(
        self,
        source: CycleSource,
        open_hour: PeriodTotals,
        now_ns: int,
        *,
        record: bool,
        is_corrected: bool = False,
    ) -> None:
        if gauge := source.stands_in_for:
            source, open_hour, now_ns = (
                gauge,
                gauge.counter.open_totals(),
                max(now_ns, gauge.last_data_ns or now_ns),
            )
        is_trusted = is_corrected or self.sources.is_trusted(source)
        for assessment in self._assessor.assess(self.sources, source, open_hour, now_ns):
            if finding := beta_finding(assessment, self.alerts, is_trusted=is_trusted):
                self.alerts.report(finding)
            if record:
                self._snapshots.append(assessment.snapshot())
