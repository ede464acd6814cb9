"""The limit-state monitor: it has each `[[limit_state]]` solved once a day, and judges the result."""

import hashlib
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Self

from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, from_iso, iso
from spanwatch.config import Config, LimitStateConfig
from spanwatch.engine.alerts import Alerts
from spanwatch.engine.changes import Changes, LimitStateResult, Saved
from spanwatch.engine.findings import Note, NoteWording, Reason, ReasonWording, Wording
from spanwatch.engine.monitors.beta import BETA, reasons_of_age, reasons_of_beta
from spanwatch.engine.monitors.limit_states.findings import NO_DATA_LEFT, beta_finding
from spanwatch.engine.monitors.limit_states.status import RESULT, LimitStateStatus
from spanwatch.engine.monitors.limit_states.variables import FilledIn, LiveVariables, daily_peaks
from spanwatch.engine.monitors.monitor import Deadline, Job, Monitor, NoState, Now
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.state import StateFormat

if TYPE_CHECKING:
    from spanwatch.engine.monitors.limit_states.answer import Answer

_METHOD_EDITION = 3  # raise it when the same configuration and data come to give another β
_CORRECTED = "corrected"
"""Stands in place of a result's inputs, until it has been solved again."""

NOT_SOLVED = NoteWording(
    "not_solved_yet", "information", "It has not been solved yet as it is configured now."
)
UNSOLVABLE = NoteWording("unsolvable", "caution", "It cannot be solved: {problem}.")
SOLVER_FAILED = NoteWording(
    "solver_failed", "caution", "Its solver failed ({problem}), and is tried again in an hour."
)
SOLVER_REMARK = NoteWording("solver_remark", "caution", "{remark}")
STOPPED_SHORT = NoteWording(
    "solver_stopped_short", "caution", "The solver has not converged. Try another method, or a simpler g."
)
NOT_CONVERGED = ReasonWording("not_converged", "unknown", "The search for β has not converged at {subject}.")
UNTRUSTED = ReasonWording(
    "untrusted_source", "unknown", "A source of {subject} is failing, or has failed in the last week."
)
WAS_UNDER_TARGET = Wording("beta_was_under_target", "when β of {subject} was under its target of {target:g}")

Results = dict[str, LimitStateStatus]


class LimitStateMonitor(Monitor[NoState, Results]):
    """Keeps each limit state's latest result. Its stored state is the store's row for each day."""

    name = "limit_states"
    state_format = StateFormat(NoState)
    alert_kinds = (BETA,)

    def __init__(self, config: Config, sources: Sources, alerts: Alerts, saved: Saved) -> None:
        super().__init__(config, sources, alerts, saved)
        self._variables = LiveVariables(config, sources)
        self._unsaved: list[LimitStateResult] = []
        self.load(saved.limit_states)

    def load(self, stored: Iterable[LimitStateResult]) -> None:
        """Take these as the latest results."""
        self._latest = {
            one.name: (one, RESULT.read(f"the limit state {one.name}", one.result)) for one in stored
        }

    def jobs(self, clock_ns: int) -> Iterator["SolveJob"]:
        """Each limit state is due once a day, and after a new record or a correction."""
        method = _METHOD_EDITION, self.config.station.seasonal_swing
        # A later present is that of a sensor in the future.
        now_ns = min(self.sources.present_ns().values(), default=clock_ns)
        for settings in self.config.limit_states:
            sources = [self.sources.by_name[name] for name in settings.sources]
            records, generations = list(map(_what_matters, sources)), [one.generation for one in sources]
            losses = [self._variables.loss_mm(variable, now_ns) for variable in settings.variables]
            is_trusted = all(map(self.sources.is_trusted, sources))
            inputs = _digest(repr([method, now_ns // DAY_NS, records, losses, generations, is_trusted]))
            if not (stored := self._stored_for(settings)) or stored.inputs != inputs:
                filled = self._variables.fill_in(settings, now_ns)
                yield SolveJob(settings.name, inputs, settings, now_ns, is_trusted, filled)

    def settle(self, job: "SolveJob", result: LimitStateStatus) -> None:
        """Store a job's result, and judge it. Without a method it is no solver's, and the job stays due."""
        settings, filled, stored = job.settings, job.filled, self._stored_for(job.settings)
        is_corrected = bool(stored and stored.inputs == _CORRECTED)
        notes = [*result.coded_notes, *filled.notes]
        result = replace(
            result,
            provisional=filled.provisional,
            time=iso(job.time_ns),
            variables=filled.measured,
            notes=[note.text for note in notes],
            coded_notes=notes,
        )
        inputs = job.inputs if result.method or not filled.is_complete else _CORRECTED * is_corrected
        row = LimitStateResult(
            job.name, iso(job.time_ns)[:10], self._definition(settings), inputs, RESULT.write(result)
        )
        self._keep(row, result)
        if filled.is_complete:
            alert, is_trusted = self.alerts.get(BETA, job.name), job.is_trusted or is_corrected
            self.alerts.report(beta_finding(settings, result, job.time_ns, alert, is_trusted=is_trusted))
        elif is_corrected:
            self.alerts.report(NO_DATA_LEFT.at(job.time_ns, job.name))

    def note_correction(self, source: CycleSource) -> None:
        """What rests on this source is due, and may ease its alert whatever the state of the sensor."""
        for settings in self.config.limit_states:
            if source.name in settings.sources and (stored := self._stored_for(settings)):
                self._keep(replace(stored, inputs=_CORRECTED), self._latest[settings.name][1])

    def watches(self, subject: str) -> bool:
        return any(settings.name == subject for settings in self.config.limit_states)

    def section(self, counted: Sources, now: Now) -> Results:
        return {
            settings.name: self._latest[settings.name][1]
            if self._stored_for(settings)
            else _result(settings, NOT_SOLVED(settings.name))
            for settings in self.config.limit_states
        }

    def notes(self, section: Results) -> Iterator[Note]:
        return (replace(note, subject=name) for name, one in section.items() for note in one.coded_notes)

    def reasons(self, section: Results, now: Now) -> Iterator[Reason]:
        station = self.config.station
        for settings in self.config.limit_states:
            name, result = settings.name, section[settings.name]
            beta, margin = result.bounded_beta, 0.0 if result.is_lower_bound else settings.warning_margin
            yield from reasons_of_beta(
                name, beta, settings.target_beta, margin, station, provisional=result.provisional
            )
            if beta is None or result.time is None:
                continue
            if not result.converged:
                yield NOT_CONVERGED(name)
            sources = [self.sources.by_name[source] for source in settings.sources]
            data_ns = min([from_iso(result.time), *(source.last_data_ns or 0 for source in sources)])
            yield from reasons_of_age(name, data_ns, now.time_ns, station)
            is_noted = any(note.weight == "doubt" for note in result.coded_notes)
            if not (is_noted or all(map(self.sources.is_trusted, sources))):
                yield UNTRUSTED(name)

    def deadlines(self, section: Results) -> Iterator[Deadline]:
        for name, result in section.items():
            beta = result.bounded_beta
            if result.time and beta is not None and beta < result.target_beta and not result.provisional:
                alert = self.alerts.get(BETA, name)
                day = self.config.station.day_of(alert.time_ns if alert else from_iso(result.time))
                yield Deadline(day, "beta", WAS_UNDER_TARGET(name, target=result.target_beta))

    def rewind(self, present: Self, then: Now) -> bool:
        return True  # its jobs solve anew, from the sources as they were

    def hand_over(self, changes: Changes) -> None:
        changes.limit_states, self._unsaved = self._unsaved, []

    def _keep(self, row: LimitStateResult, result: LimitStateStatus) -> None:
        self._latest[row.name] = row, result
        self._unsaved.append(row)

    def _stored_for(self, settings: LimitStateConfig) -> LimitStateResult | None:
        """The latest result, unless it was for another configuration."""
        latest = self._latest.get(settings.name)
        return latest[0] if latest and latest[0].definition == self._definition(settings) else None

    def _definition(self, settings: LimitStateConfig) -> str:
        added = "".join(variable.name for variable in settings.added_variables)
        heavy = "".join(repr(one) for one in map(self.config.heavy_class_of, settings.sources) if one)
        loadings = (one.loading for one in map(self.sources.effects.get, settings.sources) if one)
        models = "".join(f"{one.settings}{one.effect.impact}" for one in loadings)
        return _digest(settings.model_dump_json(exclude_defaults=True) + added + heavy + models)


@dataclass
class SolveJob(Job[LimitStateMonitor, "Answer | str | None"]):
    """One limit state to be solved. Its answer is the result, or why there can be none."""

    owner = LimitStateMonitor
    name: str
    inputs: str
    settings: LimitStateConfig
    time_ns: int
    is_trusted: bool
    filled: FilledIn

    @property
    def work(self) -> Callable[[], "Answer | str | None"]:
        return partial(_solve, self.settings, self.filled)

    @property
    def is_light(self) -> bool:
        return not self.filled.is_complete

    def finish(self, monitor: LimitStateMonitor, answer: "Answer | str | None") -> None:
        settings = self.settings
        if answer is None:
            result = _result(settings)
        elif isinstance(answer, str):
            result = replace(_result(settings, UNSOLVABLE(self.name, problem=answer)), method=settings.method)
        else:
            result = _from_solver(settings, answer)
        monitor.settle(self, result)

    def fail(self, monitor: LimitStateMonitor, problem: str) -> None:
        monitor.settle(self, _result(self.settings, SOLVER_FAILED(self.name, problem=problem)))


def _solve(settings: LimitStateConfig, filled: FilledIn) -> "Answer | str | None":
    if not filled.is_complete:
        return None
    from spanwatch.engine.monitors.limit_states.answer import solve_limit_state  # it loads scipy

    try:
        return solve_limit_state(settings, filled)
    except InputError as error:
        return str(error).rstrip(".")


def _result(settings: LimitStateConfig, *notes: Note) -> LimitStateStatus:
    """A result without a β."""
    return LimitStateStatus(
        target_beta=settings.target_beta,
        reference_years=settings.reference_years,
        notes=[note.text for note in notes],
        coded_notes=list(notes),
    )


def _from_solver(settings: LimitStateConfig, answer: "Answer") -> LimitStateStatus:
    remarks = [SOLVER_REMARK(settings.name, remark=remark) for remark in answer["notes"]]
    if answer["beta"] is not None and not answer["converged"]:
        # Sampling that stops short may have missed failures. So it can show that β is too low, but no more.
        most = answer["beta"] + 3 * (answer["beta_error"] or math.inf)
        result = _result(settings, STOPPED_SHORT(settings.name), *remarks)
        bound = most if most < settings.target_beta else None
        return replace(result, method=answer["method"], mode=answer["mode"], beta_at_most=bound)
    return replace(
        _result(settings, *answer.get("doubts", []), *remarks),
        method=answer["method"],
        beta=answer["beta"],
        pf=answer["pf"],
        beta_error=answer["beta_error"],
        beta_at_least=answer["beta_at_least"],
        beta_at_most=answer["beta_at_most"],
        importance=answer["importance"],
        mode=answer["mode"],
        converged=answer["converged"],
    )


def _what_matters(source: CycleSource) -> list[object]:
    """The peaks whose change calls for a new solution. Today's count only if they set a record."""
    days = daily_peaks(source, with_factors=False)  # every truck moves a virtual gauge's factor a little
    past = [days.observed[:-1].round(6), days.highs[:-1], days.depths[:-1]]
    return [*(one.tolist() for one in past), days.highs.max(initial=0), days.depths.max(initial=0)]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
