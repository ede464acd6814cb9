"""The condition monitor: it records inspections, and ages each element by the calendar."""

from collections.abc import Iterator
from datetime import date
from typing import Self

from spanwatch.base.times import years_between, years_later
from spanwatch.config import ConditionConfig, Config
from spanwatch.engine.alerts import AlertKind, Alerts, AlertWording
from spanwatch.engine.changes import Changes, Saved
from spanwatch.engine.commands import ConditionEntry
from spanwatch.engine.findings import Message, Note, Reason, ReasonWording, Wording
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.engine.monitors.condition.entry import change
from spanwatch.engine.monitors.condition.status import ConditionStatus
from spanwatch.engine.monitors.monitor import Deadline, Monitor, NoState, Now
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.state import StateFormat
from spanwatch.engine.verdict import PLAN_YEARS

CONDITION = AlertKind("condition", "condition")
_CHANCE = "The chance that {subject} is in poor condition is {value:.1f%} on {day}, "
FOUND_POOR = AlertWording(
    "found_poor",
    CONDITION,
    "critical",
    _CHANCE,
    "and the inspection on {inspected} left it over a half. Have it assessed, and plan its repair.",
)
PAST_LIMIT = AlertWording(
    "poor_past_limit",
    CONDITION,
    "warning",
    _CHANCE,
    "past the limit of {limit:g%}. Inspect it, and record the rating.",
)
WITHIN_LIMIT = AlertWording(
    "poor_within_limit", CONDITION, None, _CHANCE, "within the limit of {limit:g%} again."
)

LIKELY_POOR = ReasonWording(
    "likely_poor", "warning", "The chance of a poor condition is {chance:share}.", covers=CONDITION.name
)
LIMIT_IN_SIGHT = ReasonWording(
    "poor_limit_in_sight", "plan", "The condition reaches its limit in {years:.1f} years."
)

_INTERVAL = "at the regular interval of {years:g} years from the "
AFTER_RECORD = Wording("interval_after_record", _INTERVAL, "{record}")
AFTER_OPENING = Wording(
    "interval_after_opening", _INTERVAL, "opening, with no inspection of {subject} on record"
)
PASSES_LIMIT = Wording(
    "passes_poor_limit", "when the chance that {subject} is in poor condition passes its limit of {limit:g%}"
)
LEFT_PAST_LIMIT = Wording(
    "rated_past_poor_limit",
    "since that day's rating left the chance that {subject} is in poor condition past its limit of "
    "{limit:g%}. A closer look or a repair settles it",
)

ON_RECORD = Wording("already_on_record", "The {record} is on record already.")
CHANGED = Wording(
    "record_changed",
    "The {record} is {change}.",
    " Its state is now {mean:.2f} ± {sd:.2f}, and the chance of poor condition {chance:.1f%}.",
)


class ConditionMonitor(Monitor[NoState, ConditionStatus | None]):
    """Forecasts the condition that inspectors rate. Its stored state is the store's table of inspections."""

    name = "condition"
    settings_table = ConditionConfig
    state_format = StateFormat(NoState)
    alert_kinds = (CONDITION,)

    def __init__(self, config: Config, sources: Sources, alerts: Alerts, saved: Saved) -> None:
        super().__init__(config, sources, alerts, saved)
        self.inspections = Inspections(config, saved.condition_records)
        self._unsaved = Changes().condition_records

    def record(self, entry: ConditionEntry, now_ns: int) -> list[Message]:
        """Record, correct or withdraw an inspection or a rehabilitation. A refusal changes nothing."""
        old, new = change(entry, self.config, self.inspections, self.config.station.day_of(now_ns))
        if new and old and (new == old or new.rating is None):
            self._judge(now_ns, is_corrected=True)
            return [ON_RECORD(new.element, record=str(new))]
        records = [new if one == old else one for one in self.inspections.records] + [None if old else new]
        self.inspections = known = self.inspections.with_records(filter(None, records))
        record = new or old
        assert record
        self._unsaved.append((record, new is not None))
        self._judge(now_ns, is_corrected=True, inspected=(name := record.element))
        what = "withdrawn" if not new else "corrected" if old else "recorded"
        if name not in known.watched:
            return [CHANGED(name, record=str(record), change=what, mean=None, sd=None, chance=None)]
        now = known.status(known.day_of(now_ns)).elements[name]
        changed = CHANGED(
            name, record=str(record), change=what, mean=now.mean, sd=now.sd, chance=now.poor_probability
        )
        return [changed, *known.elements[name].contradictions()]

    def pass_time(self, now_ns: int) -> None:
        self._judge(now_ns)

    def watches(self, subject: str) -> bool:
        return subject in self.inspections.watched

    def section(self, counted: Sources, now: Now) -> ConditionStatus | None:
        known = self.inspections
        return known.status(known.not_before_record(now.day)) if known.watched else None

    def notes(self, section: ConditionStatus | None) -> list[Note]:
        return section.notes if section else []

    def reasons(self, section: ConditionStatus | None, now: Now) -> Iterator[Reason]:
        if not section:
            return
        worst = max(section.elements, key=lambda name: section.elements[name].poor_probability)
        today, limit = (
            date.fromisoformat(section.date),
            section.limit_date and date.fromisoformat(section.limit_date),
        )
        if section.poor_probability >= section.poor_limit or (limit and limit <= today):
            yield LIKELY_POOR(worst, chance=section.poor_probability)
        elif limit and (years := years_between(today, limit)) < PLAN_YEARS:
            yield LIMIT_IN_SIGHT(worst, years=years)

    def deadlines(self, section: ConditionStatus | None) -> Iterator[Deadline]:
        for name in self.inspections.watched:
            element = self.inspections.elements[name]
            years, limit, records = (
                element.settings.interval_years,
                element.settings.poor_limit,
                element.records,
            )
            why = (
                AFTER_RECORD(name, years=years, record=str(records[-1]))
                if records
                else AFTER_OPENING(name, years=years)
            )
            yield Deadline(years_later(element.last_day, years), "interval", why)
            if element.limit_date:
                wording = (
                    LEFT_PAST_LIMIT if records and element.limit_date == element.last_day else PASSES_LIMIT
                )
                yield Deadline(element.limit_date, "condition", wording(name, limit=limit))

    def rewind(self, present: Self, then: Now) -> bool:
        known = present.inspections
        self.inspections = known.with_records(one for one in known.records if one.day <= then.day)
        if known.opened and then.day < known.opened:
            self.inspections.watched = []
        return True

    def take_over(self, former: Self) -> None:
        self.inspections = former.inspections.with_records(self.inspections.records)

    def hand_over(self, changes: Changes) -> None:
        changes.condition_records, self._unsaved = self._unsaved, []

    def _judge(self, now_ns: int, *, is_corrected: bool = False, inspected: str = "") -> None:
        """Report each element's finding. A clock that has gone back eases no alert, but a correction may.

        The alert of an element that was just `inspected` is raised again, so that it has the new figure.
        """
        known, limit = self.inspections, self.settings(ConditionConfig).poor_limit
        for name in known.watched:
            alert, element, day = self.alerts.get(CONDITION, name), known.elements[name], known.day_of(now_ns)
            if alert and alert.time_ns > now_ns and not is_corrected:
                continue
            is_past_limit = element.limit_date and element.limit_date <= day
            wording = FOUND_POOR if element.was_found_poor else PAST_LIMIT if is_past_limit else WITHIN_LIMIT
            is_new = name == inspected and alert is not None and alert.severity == wording.severity
            chance, last_day = known.status(day).elements[name].poor_probability, element.last_day.isoformat()
            self.alerts.report(
                wording.at(
                    now_ns, name, chance, limit, is_new=is_new, day=day.isoformat(), inspected=last_day
                )
            )
