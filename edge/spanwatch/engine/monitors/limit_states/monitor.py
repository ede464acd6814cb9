"""From the station's data to a limit state's problem, and from its result to an alert.

The solving is left to the caller, because it is slow and needs heavy libraries.
"""

import hashlib
import math
from dataclasses import dataclass, field, replace
from typing import Any

from spanwatch.base.times import DAY_NS, DAY_S, YEAR_S, iso
from spanwatch.config import LimitStateConfig, LiveVariable
from spanwatch.engine.alerts import Event, Finding, severity_of_beta
from spanwatch.engine.changes import LimitStateResult, Period
from spanwatch.engine.cycles.peaks import Days
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.methods.reliability.extremes import fit_tail

_FEWEST_DAYS = 10
_PROVISIONAL_DAYS = 30
_METHOD_EDITION = 2  # raise it when the same configuration and data come to give another β
_OF_THE_SOLVER = "method", "beta", "pf", "beta_error", "beta_at_least", "beta_at_most", "importance", "mode"
_CORRECTED = "corrected"
"""In place of a result's inputs, until it has been solved again."""

Result = dict[str, Any]


@dataclass
class Task:
    """A limit state with the station's data filled in."""

    settings: LimitStateConfig
    time_ns: int
    inputs: str = ""
    problem: LimitStateConfig | None = None
    """None while there is too little data."""
    provisional: bool = False
    is_corrected: bool = False
    is_trusted: bool = True
    measured: dict[str, Result] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def result(self, answer: Result) -> Result:
        if answer.get("beta") is not None and not answer["converged"]:
            answer = _without_its_rough_beta(answer, self.settings.target_beta)
        return {
            **{key: answer.get(key) for key in _OF_THE_SOLVER},
            "converged": answer.get("converged", False),
            "target_beta": self.settings.target_beta,
            "reference_years": self.settings.reference_years,
            "provisional": self.provisional,
            "time": iso(self.time_ns),
            "variables": self.measured,
            "notes": [*answer.get("notes", []), *self.notes],
        }


def due(engine: Engine, clock_ns: int) -> list[Task]:
    """Each once a day, and after a new record or a correction. The clock serves a station without data."""
    tasks = []
    now_ns = min(engine.present_ns().values(), default=clock_ns)  # a later one is a sensor's in the future
    for settings in engine.config.limit_states:
        task = Task(settings, now_ns)
        records = [_what_matters(_days(engine, name, is_raw=True)) for name in settings.sources]
        task.is_trusted = all(engine.is_trusted(engine.sources[name]) for name in settings.sources)
        losses = [_loss_mm(engine, variable, task.time_ns) for variable in settings.variables]
        generations = [engine.sources[name].state.generation for name in settings.sources]
        day = task.time_ns // DAY_NS
        task.inputs = _digest(repr([_METHOD_EDITION, day, records, losses, generations, task.is_trusted]))
        if not (solved := _solved(engine, settings)) or solved.inputs != task.inputs:
            task.is_corrected = bool(solved and solved.inputs == _CORRECTED)
            variables = [_filled_in(engine, task, variable) for variable in settings.variables]
            task.problem = settings.model_copy(update={"variables": variables}) if all(variables) else None
            tasks.append(task)
    return tasks


def settle(engine: Engine, task: Task, answer: Result) -> None:
    """An answer without a method is no solver's, and the task stays due."""
    settings, result = task.settings, task.result(answer)
    inputs = task.inputs if result["method"] or not task.problem else _CORRECTED * task.is_corrected
    engine.note_solved(LimitStateResult(settings.name, _definition(settings), inputs, result))
    if task.problem:
        engine.report(_finding(task, result, engine.alerts.open.get(("beta", settings.name))))
    elif task.is_corrected:
        text = f"After the correction, too little data is left for a β of {settings.name}."
        engine.report(Finding("beta", settings.name, None, task.time_ns, text))


def note_correction(engine: Engine, source: str) -> None:
    """What rests on this source is due, and may ease its alert whatever the state of the sensor."""
    for settings in engine.config.limit_states:
        if source in settings.sources and (solved := _solved(engine, settings)):
            engine.note_solved(replace(solved, inputs=_CORRECTED))


def results(engine: Engine) -> dict[str, Result]:
    """The status's `limit_states`."""
    waiting = {"notes": ["It has not been solved yet as it is configured now."]}
    return {
        settings.name: solved.result
        if (solved := _solved(engine, settings))
        else Task(settings, 0).result(waiting) | {"time": None}
        for settings in engine.config.limit_states
    }


def bounded_beta(result: Result) -> float | None:
    """β, or the bound on it that says on which side of the target it is."""
    if result["beta"] is not None:
        return float(result["beta"])
    most, least, target = result["beta_at_most"], result["beta_at_least"], result["target_beta"]
    return (
        most
        if most is not None and most < target
        else least
        if least is not None and least >= target
        else None
    )


def period(years: float) -> str:
    return "one year" if years == 1 else f"{years:g} years"


def _without_its_rough_beta(answer: Result, target: float) -> Result:
    """Sampling that stops short may have missed failures. So it can show that β is too low, but no more."""
    most = answer["beta"] + 3 * (answer["beta_error"] or math.inf)
    return {
        "method": answer["method"],
        "mode": answer.get("mode"),
        "beta_at_most": most if most < target else None,
        "notes": ["The solver has not converged. Try another method, or a simpler g.", *answer["notes"]],
    }


def _what_matters(days: Days) -> list[Any]:
    """Today's part counts only if it sets a record."""
    past = [days.observed[:-1].round(6), days.highs[:-1], days.depths[:-1]]
    return [*(one.tolist() for one in past), days.highs.max(initial=0), days.depths.max(initial=0)]


def _solved(engine: Engine, settings: LimitStateConfig) -> LimitStateResult | None:
    solved = engine.solved.get(settings.name)
    return solved if solved and solved.definition == _definition(settings) else None


def _definition(settings: LimitStateConfig) -> str:
    added = "".join(variable.name for variable in settings.added_variables)
    return _digest(settings.model_dump_json(exclude_defaults=True) + added)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _days(engine: Engine, name: str, *, is_raw: bool = False) -> Days:
    """Raw ones lack a virtual gauge's factor, which every truck moves a little."""
    source, peaks = engine.sources[name], engine.assessor.histories[name].peaks
    assert peaks
    hour = source.state.counting.hour
    open_hour = Period(hour.start_ns if hour else 0, source.state.generation, source.hours.open_totals())
    return peaks.days(open_hour, source.factors if isinstance(source, LoadEffect) and not is_raw else None)


def _loss_mm(engine: Engine, variable: LiveVariable, time_ns: int) -> float | None:
    detail = next((one for one in engine.config.details if one.name == variable.corrosion_loss_of), None)
    corroding = detail and engine.assessor.weathering.of(detail, time_ns - time_ns % DAY_NS, None)
    return corroding.loss_mm if corroding else None


def _filled_in(engine: Engine, task: Task, variable: LiveVariable) -> LiveVariable | None:
    if variable.source:
        figures = _extreme(engine, task, variable, variable.source)
    elif (loss_mm := _loss_mm(engine, variable, task.time_ns)) is not None:
        figures = {"mean": loss_mm, "sd": loss_mm * (variable.cov or 0)}
    else:
        return variable
    if not figures:
        return None
    task.measured[variable.name] = figures = {
        "dist": variable.dist if figures["sd"] else "constant"
    } | figures
    stated = (
        {"mean": figures["mean"], "sd": figures["sd"]}
        if figures["sd"]
        else {"mean": None, "value": figures["mean"]}
    )
    return variable.model_copy(update={"dist": figures["dist"], "cov": None, **stated})


def _extreme(engine: Engine, task: Task, variable: LiveVariable, source: str) -> Result | None:
    days = _days(engine, source)
    named, opposite = (days.highs, days.depths) if variable.peak_of else (days.depths, days.highs)
    # A gauge may be wired either way round, and the wrong side of it holds only noise.
    is_reversed = not variable.sign_is_checked and opposite.sum() > named.sum()
    maxima, observed_days = opposite if is_reversed else named, float(days.observed.sum())
    task.provisional |= observed_days < max(_PROVISIONAL_DAYS, engine.config.station.min_observed_days) - 1e-6
    if observed_days < _FEWEST_DAYS - 1e-6:
        task.notes.append(
            f"The peaks of {source} are known for {observed_days:.1f} days, and β needs {_FEWEST_DAYS}."
        )
        return None
    tail, largest = fit_tail(maxima, days.observed), float(maxima.max())
    mean, sd = tail.largest_in(task.settings.reference_years * YEAR_S / DAY_S, task.settings.target_beta)
    shortfall, heavy_days = tail.shortfall(maxima, observed_days)
    mean += shortfall
    heavy = (
        f"The largest peak of {source}, {largest:.4g}, lies"
        if heavy_days == 1
        else f"The peaks of {source} on {heavy_days} days, up to {largest:.4g}, lie"
    )
    remarks = [
        observed_days < 330
        and f"{variable.name} rests on {observed_days:.0f} days, so a season may be missing.",
        not sd and f"The daily peaks of {source} do not vary, so {variable.name} is taken as a constant.",
        shortfall > 0.01 * mean
        and f"{heavy} far beyond the others, so {variable.name} is raised by {shortfall:.3g}. If a heavier "
        "kind of load crosses, β may still be too high. If the sensor erred, exclude that time.",
        is_reversed
        and f"{source} reaches only {named.max():.4g} in the direction that {variable.name} names, so its "
        f"peaks in the other, up to {largest:.4g}, are taken. Check the sign, and then either change the key "
        "or add sign_is_checked = true.",
        not engine.is_trusted(engine.sources[source])
        and f"The latest data of {source} is missing or in doubt.",
    ]
    task.notes += [remark for remark in remarks if remark]
    return {"mean": mean, "sd": sd, "observed_days": observed_days, "largest": largest}


def _finding(task: Task, result: Result, alert: Event | None) -> Finding:
    settings, beta, current = task.settings, bounded_beta(result), alert.severity if alert else None
    name, target = settings.name, settings.target_beta
    text = f"β of {name} for {period(settings.reference_years)} "
    if beta is None:
        text += f"is unknown at {result['time']}. {' '.join(result['notes'][:2])}"
        severity = current or (None if task.provisional else "warning")
        return Finding("beta", name, severity, task.time_ns, text, None, target)
    was_unknown = alert is not None and alert.value is None
    current, is_trusted = None if was_unknown else current, task.is_trusted or task.is_corrected
    is_least = result["beta"] is None and beta >= target
    margin = 0.0 if is_least else settings.warning_margin
    severity = severity_of_beta(
        beta, target, margin, current, provisional=task.provisional, is_trusted=is_trusted
    )
    bound = "" if result["beta"] is not None else "at least " if is_least else "at most "
    text += f"is {bound}{math.floor(beta * 100) / 100:.2f} at {result['time']}, "
    text += {
        "critical": f"below its target of {target:g}. Have it assessed, and consider a load limit.",
        "warning": f"near its target of {target:g}. Review its variables, and plan an assessment.",
        None: "which is provisional." if task.provisional else f"clear of its target of {target:g} again.",
    }[severity]
    if severity and result["mode"]:
        text += f" The likelier mode of failure is {result['mode']}."
    return Finding("beta", name, severity, task.time_ns, text, beta, target, was_unknown and bool(severity))
