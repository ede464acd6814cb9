"""What a report says of the bridge beyond fatigue: its limit states and its condition."""

import copy
from datetime import date, datetime, time

from spanwatch.config import Config
from spanwatch.engine.monitors.condition.bridge import Inspections
from spanwatch.engine.monitors.condition.due import next_inspection
from spanwatch.engine.monitors.limit_states import monitor
from spanwatch.engine.status import Document, status
from spanwatch.report.answers import is_stale
from spanwatch.station import condition
from spanwatch.station.as_of import StationAsOf
from spanwatch.station.past import Past
from spanwatch.station.solver import solve_now
from spanwatch.store import Database, inspections
from spanwatch.store.limit_states import latest

_OUTLOOK_YEARS = 50
_NO_PEAKS = "Not all daily peaks of that time are kept, so the limit states are as they were reported then."


def status_then(then: StationAsOf, day: date) -> Document:
    """The whole status. Solving judges alerts too, but only those that were open then are wanted."""
    engine, db, config = then.engine, then.db, then.engine.config
    if any(map(then.has_lost_days, config.peaked_sources)):
        engine.solved = {one.name: one for one in latest(db, day.isoformat())}
        then.lost.append(("", _NO_PEAKS))
    else:
        alerts = copy.deepcopy(engine.alerts)
        solve_now(engine)
        engine.alerts = alerts
    engine.inspections = Inspections(config, [visit for visit in inspections.load(db) if visit.day <= day])
    figures = status(engine)
    for detail in figures["details"].values():
        detail["rejected_share"] = None
    figures["condition"] = condition.condition_of(config, db, _noon_ns(config, day))
    figures["limit_states"] = monitor.results(engine)
    return figures | {"next_inspection": next_inspection(engine, figures, day)}


def rated_limit_states(past: Past, results: Document, at_ns: int) -> Document:
    """Where a solver gives only a bound, that stands for β if it settles the matter."""
    engine, rated = past.as_stored, {}
    for settings in engine.config.limit_states:
        result, sources = results[settings.name], [engine.sources[name] for name in settings.sources]
        beta, ends_ns = (
            monitor.bounded_beta(result),
            [past.engine.sources[s.name].state.counting.end_ns for s in sources],
        )
        is_bound = beta is not None and result["beta"] is None
        is_least = is_bound and beta == result["beta_at_least"]
        rated[settings.name] = result | {
            "beta": beta,
            "bound": "≥ " if is_least else "≤ " if is_bound else "",
            "warning_margin": 0.0 if is_least else settings.warning_margin,
            "is_trusted": all(map(engine.is_trusted, sources)),
            "is_stale": any(is_stale(end_ns, at_ns, engine.config.station) for end_ns in ends_ns),
            "source": ", ".join(dict.fromkeys(settings.sources)),
            "g": settings.g,
        }
    return rated


def outlook(config: Config, db: Database, now: Document | None) -> Document | None:
    """From the opening on, with the inspections and what each trigger state would cost."""
    if now is None:
        return None
    at_ns = _noon_ns(config, date.fromisoformat(now["date"]))
    return condition.forecast(config, db, at_ns, _OUTLOOK_YEARS) | {"years": _OUTLOOK_YEARS}


def _noon_ns(config: Config, day: date) -> int:
    return config.station.to_ns(datetime.combine(day, time(12)))
