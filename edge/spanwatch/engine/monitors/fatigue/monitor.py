"""The fatigue monitor: it judges each detail's β as hours of data end, and records it once a day."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Self

from spanwatch.base.errors import named
from spanwatch.base.times import DAY_NS, HOUR_NS, from_iso, iso, years_later
from spanwatch.config import Config
from spanwatch.engine.alerts import Alerts, Event, unwatched
from spanwatch.engine.changes import Changes, FatigueSnapshot, Saved
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.findings import Message, Note, Reason, ReasonWording, Wording
from spanwatch.engine.monitors.beta import BETA, reasons_of_age, reasons_of_beta
from spanwatch.engine.monitors.fatigue.assessment import AGE_UNKNOWN, Assessment
from spanwatch.engine.monitors.fatigue.assessor import Assessor
from spanwatch.engine.monitors.fatigue.code_check import SteelCheck, check_steel
from spanwatch.engine.monitors.fatigue.findings import (
    SETTLED,
    SETTLING_NOTED,
    TRAFFIC_CHANGE,
    beta_finding,
    traffic_finding,
)
from spanwatch.engine.monitors.fatigue.leeway import Leeway
from spanwatch.engine.monitors.fatigue.lineage import Lineage
from spanwatch.engine.monitors.fatigue.state import FATIGUE_STATE, Confirmation, FatigueState, Repair
from spanwatch.engine.monitors.fatigue.status import DetailStatus, detail_status
from spanwatch.engine.monitors.monitor import Deadline, Monitor, Now
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.verdict import PLAN_YEARS

CODE_CHECK_FAILS = ReasonWording("code_check_fails", "warning", "The code check is not met at {subject}.")
NBR_6118_FAILS = ReasonWording("nbr_6118_fails", "warning", "NBR 6118 is not met at {subject}.")
NO_AGE = ReasonWording(
    AGE_UNKNOWN.code,
    "unknown",
    "There is no β for {subject}, as the bridge's age is unknown. Set opened in [station].",
)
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


class FatigueMonitor(Monitor[FatigueState, Details]):
    """Rates each `[[detail]]` from the cycles of its source."""

    name = "fatigue"
    state_format = FATIGUE_STATE
    alert_kinds = BETA, TRAFFIC_CHANGE

    def __init__(self, config: Config, sources: Sources, alerts: Alerts, saved: Saved) -> None:
        super().__init__(config, sources, alerts, saved)
        self._assessor = Assessor(config, self.state, Lineage(config, self.state, sources, saved))
        self._snapshots: list[FatigueSnapshot] = []
        self._leeways: dict[str, Leeway | None] = {}
        subjects = {BETA.name: config.names_with_a_beta, TRAFFIC_CHANGE.name: self._rated_sources}
        for (kind, subject), alert in list(alerts.open.items()):  # a detail may share its source's name
            if self.watches(subject) and subject not in subjects.get(kind, [subject]):
                alerts.report(unwatched(kind, subject, sources.last_data_ns or alert.time_ns))

    def assessments(self, counted: Sources) -> Iterator[tuple[CycleSource, Assessment]]:
        """Each detail's assessment at its source's present, after that source."""
        present_ns = counted.present_ns()
        for name, source in counted.by_name.items():
            if not source.stands_in_for:
                yield from (
                    (source, one) for one in self._assessor.assess(counted, source, present_ns.get(name, 0))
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
        end_ns, leeway = hour.start_ns + HOUR_NS, self._leeways.get(source.name)
        may_wait = more_follow or (leeway and leeway.takes(hour, is_trusted=self.sources.is_trusted(source)))
        if (ends_a_day := end_ns % DAY_NS == 0) or not may_wait:
            self._judge(source, end_ns, hour, record=ends_a_day)

    def judge_data(self) -> None:
        for name, now_ns in self.sources.present_ns().items():
            if not (source := self.sources.by_name[name]).stands_in_for:
                self._judge(source, now_ns, record=True)

    def note_correction(self, source: CycleSource) -> None:
        """A correction may ease an alert, whatever the state of the sensor."""
        if (now_ns := self.sources.present_ns().get(source.name)) is not None:
            self._judge(source, now_ns, record=True, is_corrected=True)

    def note_renaming(self, former_names: list[str], name: str) -> None:
        """Let its state follow an effect that has taken its generations to a new name."""
        state, gone = self.state, set(former_names) - self.sources.by_name.keys()
        state.repairs = [replace(one, source=name) if one.source in gone else one for one in state.repairs]
        for spells in state.spells.values():
            spells[:] = [replace(one, source=name) if one.source in gone else one for one in spells]
        state.confirmations += [
            replace(one, source=name) for one in state.confirmations if one.source in gone
        ]

    def note_acknowledgement(self, alert: Event, time_ns: int) -> None:
        """To acknowledge a change of traffic is to confirm it as real."""
        if alert.kind == TRAFFIC_CHANGE.name:
            source, found_ns = self.sources.by_name[alert.subject], from_iso(str(alert.figures["found"]))
            self.state.confirmations.append(Confirmation(source.name, found_ns, time_ns))
            self._judge(source, self.sources.present_ns().get(source.name, alert.time_ns), record=True)

    def watches(self, subject: str) -> bool:
        return subject in self._rated_sources or any(detail.name == subject for detail in self.config.details)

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
            beta, target, margin, _ = rated.standing or (None, detail.target, 0.0, False)
            if rated.why_no_beta and rated.why_no_beta.code == AGE_UNKNOWN.code:
                yield NO_AGE(name)
            else:
                yield from reasons_of_beta(name, beta, target, margin, station, provisional=rated.provisional)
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
        self.state.repairs = [repair for repair in present.state.repairs if repair.time_ns < then.time_ns]
        self.state.confirmations = [one for one in present.state.confirmations if one.time_ns < then.time_ns]
        self._assessor.lineage, self._assessor.until_ns = present._assessor.lineage, then.time_ns
        return True

    def hand_over(self, changes: Changes) -> None:
        super().hand_over(changes)
        changes.ratings, self._snapshots = self._snapshots, []

    @property
    def _rated_sources(self) -> list[str]:
        return [*map(self.config.source_of, self.config.details), *self.config.peaked_sources]

    def _judge(
        self,
        source: CycleSource,
        now_ns: int,
        ended: HourEnd | None = None,
        *,
        record: bool,
        is_corrected: bool = False,
    ) -> None:
        if gauge := source.stands_in_for:
            source, now_ns, ended = gauge, max(now_ns, gauge.last_data_ns or now_ns), None
        assessments = self._assessor.assess(self.sources, source, now_ns, ended)
        if assessments or (record and source.name in self.config.peaked_sources):
            changes = [one.traffics.unconfirmed for one in assessments]
            change = next(filter(None, changes or [self._assessor.unconfirmed(source, now_ns, ended)]), None)
            self.alerts.report(traffic_finding(source.name, change, self.alerts, now_ns))
        is_trusted = self.sources.is_trusted(source)
        for assessment in assessments:
            self._record_settling(assessment)
            may_ease = is_corrected or (is_trusted and not assessment.unseen_hours)
            if finding := beta_finding(assessment, self.alerts, is_trusted=may_ease):
                self.alerts.report(finding)
            if record:
                self._snapshots.append(assessment.snapshot())
        self._leeways.pop(source.name, None)
        is_measured = (
            source.name in self.sources.channels and not source.stand_in
        )  # a calibration moves hourly
        if assessments and ended and is_measured:
            self._leeways[source.name] = Leeway.of(assessments, ended, is_trusted=is_trusted)

    def _record_settling(self, assessment: Assessment) -> None:
        """Put it on record that a year has lowered a detail's past. That needs no answer, and so clears."""
        name, now_ns = assessment.detail.name, assessment.now_ns
        if assessment.why_no_beta or name in self.state.settled:
            return
        if before := assessment.traffics.reference.before_settling:
            self.state.settled.append(name)
            self.alerts.report(SETTLED.at(now_ns, name, 1 / before))
            self.alerts.report(SETTLING_NOTED.at(now_ns, name))
