"""All that a report says, as plain data. The figures are the engine's own."""

from calendar import monthrange
from datetime import date, timedelta

from spanwatch import __version__
from spanwatch.base.errors import InputError
from spanwatch.base.times import iso, iso_or_none
from spanwatch.base.untyped import Document
from spanwatch.config import WIM, Config
from spanwatch.engine.findings import Note
from spanwatch.engine.monitors.fatigue.code_check import check_damage
from spanwatch.engine.monitors.fatigue.monitor import FatigueMonitor
from spanwatch.engine.status import Status
from spanwatch.engine.wording import listed
from spanwatch.report import record, series, whole_bridge
from spanwatch.report.answers import answers, by_urgency
from spanwatch.report.settings import settings
from spanwatch.station.as_of import StationAsOf
from spanwatch.station.past import Past
from spanwatch.store import Database

MOST_DRAWN = 20
"""Of the details, the most urgent have plots. All are in the tables."""


def contents(config: Config, db: Database, as_of: date | None, now_ns: int) -> Document:
    """`as_of` is a UTC day, which counts to its end."""
    now = Past(config, db)
    then = StationAsOf(now, as_of) if as_of else None
    past = then or now
    status, at_ns = past.status(now_ns), past.moment_ns(now_ns)
    if then and not _has_anything(then, status):
        raise _no_data(then, now)
    figures: Document = status.as_json()
    order = by_urgency(figures["details"])
    history = series.Series(past)
    details, checks = {}, {}
    for sources, assessments in past.assessments():
        for one in assessments:
            name = one.detail.name
            checks[name] = check_damage(one)
            details[name] = {
                "source": sources[0].name,
                "observed_seconds": one.recorded_s,
                "time": iso_or_none(past.engine.sources.present_ns().get(sources[0].name)),
                "is_trusted": past.as_stored.sources.is_trusted(
                    past.as_stored.sources.by_name[sources[0].name]
                ),
                "is_stale": whole_bridge.is_stale(status, name),
                "why_no_rate": one.why_no_rate and one.why_no_rate.text,
                "warning_margin": one.detail.warning_margin,
                "settings": one.detail,
                "curve_used": one.stress_model.curve,
                "reported": history.reported(one),
                "plots": history.of_detail(one, sources) if name in order[:MOST_DRAWN] else None,
            }
    report = {
        "station": config.station.id,
        "version": __version__,
        "made": iso(now_ns),
        "at": iso(at_ns),
        "as_of": then.day.isoformat() if then else None,
        "asked": as_of and as_of.isoformat(),
        "first_data": iso_or_none(history.first_ns),
        "last_data": iso_or_none(past.engine.sources.last_data_ns),
        "config": config,
        "status": figures,
        "details": {name: figures["details"][name] | details[name] for name in order},
        "code_checks": {name: checks[name] for name in order},
        "limit_states": whole_bridge.rated_limit_states(past, status),
        "outlook": whole_bridge.outlook(config, db, figures["condition"]),
        "nbr_6118": past.engine.monitor(FatigueMonitor).steel_checks,
        "year_before": _year_before(now, as_of, now_ns) if as_of else None,
        "not_reconstructed": _each_once(then.remarks(now_ns)) if then else [],
        "unconfigured": past.engine.sources.unconfigured,
        "notes": _notes(figures),
        "coverage": history.coverage(figures),
        "calibrations": history.calibrations(),
        "traffic": record.traffic(past),
        "gaps": record.gaps(past),
        "traces": record.largest_events(past),
        "events": record.events(past),
        "commands": record.commands(past),
        "settings": settings(config, has_condition=figures["condition"] is not None),
    }
    return report | {"answers": answers(report, status)}


def _notes(status: Document) -> Document:
    """Each note once, with the names that it concerns."""
    sensors = status["channels"] | status["effects"] | ({WIM: status["traffic"]} if status["traffic"] else {})
    every = {"details": status["details"], "sensors": sensors, "limit_states": status["limit_states"]}
    grouped: Document = {kind: {} for kind in every}
    for kind, parts in every.items():
        for name, part in parts.items():
            for note in part["notes"]:
                grouped[kind].setdefault(note, []).append(name)
    return grouped


def _has_anything(then: StationAsOf, status: Status) -> bool:
    return then.engine.sources.last_data_ns is not None or status.condition is not None


def _no_data(then: StationAsOf, now: Past) -> InputError:
    first_ns = series.Series(now).first_ns
    cure = "Leave out --as-of." if first_ns is None else f"Its data begins at {iso(first_ns)}."
    if then.day != then.asked:
        cure = "Only whole months are kept from that time, so give the last day of one."
    return InputError(f"--as-of: the station has no data up to {then.asked}. {cure}")


def _year_before(now: Past, as_of: date, now_ns: int) -> Document | None:
    is_month_end = (as_of + timedelta(days=1)).day == 1
    last_day = monthrange(as_of.year - 1, as_of.month)[1]
    then = StationAsOf(now, date(as_of.year - 1, as_of.month, last_day if is_month_end else as_of.day))
    if not _has_anything(then, status := then.status(now_ns)):
        return None
    kept = {key: status.as_json()[key] for key in ("details", "limit_states", "condition")}
    return {"as_of": then.day.isoformat(), **kept, "not_reconstructed": _each_once(then.lost)}


def _each_once(notes: list[Note]) -> list[str]:
    names: dict[str, list[str]] = {}
    for note in notes:
        names.setdefault(note.text, []).append(note.subject)
    return [f"{listed(all_)}: {text}" if any(all_) else text for text, all_ in names.items()]
