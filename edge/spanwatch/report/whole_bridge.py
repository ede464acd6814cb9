"""What a report says of the bridge beyond fatigue: its limit states and its condition."""

from datetime import date, datetime, time

from spanwatch.base.documents import fields_as_json
from spanwatch.base.untyped import Document
from spanwatch.config import Config
from spanwatch.engine.monitors.beta import STALE, UNDATED
from spanwatch.engine.status import Status
from spanwatch.station import condition
from spanwatch.station.past import Past
from spanwatch.store import Database

_OUTLOOK_YEARS = 50


def rated_limit_states(past: Past, status: Status) -> Document:
    """Where a solver gives only a bound, that stands for β if it settles the matter."""
    sources, rated = past.as_stored.sources, {}
    for settings in past.engine.config.limit_states:
        result = status.limit_states[settings.name]
        is_bound = result.bounded_beta is not None and result.beta is None
        rated[settings.name] = fields_as_json(result) | {
            "beta": result.bounded_beta,
            "bound": "≥ " if result.is_lower_bound else "≤ " if is_bound else "",
            "warning_margin": 0.0 if result.is_lower_bound else settings.warning_margin,
            "is_trusted": all(sources.is_trusted(sources.by_name[name]) for name in settings.sources),
            "is_stale": is_stale(status, settings.name),
            "g": settings.g,
        }
    return rated


def is_stale(status: Status, name: str) -> bool:
    return any(
        one.subject == name and one.code in (STALE.code, UNDATED.code) for one in status.verdict.reasons
    )


def outlook(config: Config, db: Database, now: Document | None) -> Document | None:
    """From the opening on, with the inspections and what each trigger state would cost."""
    if now is None:
        return None
    at_ns = _noon_ns(config, date.fromisoformat(now["date"]))
    return fields_as_json(condition.forecast(config, db, at_ns, _OUTLOOK_YEARS)) | {"years": _OUTLOOK_YEARS}


def _noon_ns(config: Config, day: date) -> int:
    return config.station.to_ns(datetime.combine(day, time(12)))
