"""All that a report says, as plain data. The figures are the engine's own."""

from calendar import monthrange
from datetime import UTC, date, datetime, timedelta

from spanwatch import __version__
from spanwatch.base.errors import InputError
from spanwatch.base.times import iso, iso_or_none, to_ns
from spanwatch.config import WIM, Config
from spanwatch.engine.monitors.fatigue.code_check import check_damage, check_steel
from spanwatch.engine.status import Document
from spanwatch.report import record, series, whole_bridge
from spanwatch.report.answers import answers, by_urgency, is_stale
from spanwatch.report.settings import settings
from spanwatch.report.wording import listed
from spanwatch.station.as_of import StationAsOf
from spanwatch.station.past import Past
from spanwatch.station.solver import solve_now
from spanwatch.station.stored import full_status
from spanwatch.store import Database

MOST_DRAWN = 20
"""Of the details, the most urgent have plots. All are in the tables."""


def contents(config: Config, db: Database, as_of: date | None, now_ns: int) -> Document:
    """`as_of` is a UTC day, which counts to its end."""
    past = now = Past(config, db)
    then = None
    if as_of:
        past = then = StationAsOf(now, _end_ns(as_of))
        figures = whole_bridge.status_then(then, date.fromisoformat(_day(then)))
        if not _has_anything(then, figures):
            raise _no_data(then, now, as_of)
    else:
        now.as_stored.judge_condition(now_ns)
        solve_now(now.as_stored)
        figures = full_status(now.as_stored, db)
    at_ns = min(then.until_ns, max(now_ns, then.engine.last_data_ns or 0)) if then else now_ns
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
                "time": iso_or_none(past.engine.present_ns().get(sources[0].name)),
                "is_trusted": past.as_stored.is_trusted(past.as_stored.sources[sources[0].name]),
                "is_stale": is_stale(one.last_good_data_ns, at_ns, config.station),
                "why_no_rate": one.why_no_rate,
                "warning_margin": one.detail.warning_margin,
                "settings": one.detail,
                "curve_used": one.response.curve,
                "reported": history.reported(one),
                "plots": history.of_detail(one, sources) if name in order[:MOST_DRAWN] else None,
            }
    report = {
        "station": config.station.id,
        "version": __version__,
        "made": iso(now_ns),
        "at": iso(at_ns),
        "as_of": _day(then) if then else None,
        "asked": as_of and as_of.isoformat(),
        "first_data": iso_or_none(history.first_ns),
        "last_data": iso_or_none(past.engine.last_data_ns),
        "config": config,
        "status": figures,
        "details": {name: figures["details"][name] | details[name] for name in order},
        "code_checks": {name: checks[name] for name in order},
        "limit_states": whole_bridge.rated_limit_states(past, figures["limit_states"], at_ns),
        "outlook": whole_bridge.outlook(config, db, figures["condition"]),
        "nbr_6118": _nbr_6118(config),
        "year_before": _year_before(now, as_of) if as_of else None,
        "not_reconstructed": _not_reconstructed(then, as_of, now_ns) if then and as_of else [],
        "unconfigured": past.engine.unconfigured,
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
    return report | {"answers": answers(report)}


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


def _end_ns(day: date) -> int:
    return to_ns(datetime(day.year, day.month, day.day, tzinfo=UTC) + timedelta(days=1))


def _day(then: StationAsOf) -> str:
    return iso(then.until_ns - 1000)[:10]


def _has_anything(then: StationAsOf, figures: Document) -> bool:
    return then.engine.last_data_ns is not None or figures["condition"] is not None


def _no_data(then: StationAsOf, now: Past, as_of: date) -> InputError:
    first_ns = series.Series(now).first_ns
    cure = "Leave out --as-of." if first_ns is None else f"Its data begins at {iso(first_ns)}."
    if then.until_ns != _end_ns(as_of):
        cure = "Only whole months are kept from that time, so give the last day of one."
    return InputError(f"--as-of: the station has no data up to {as_of}. {cure}")


def _year_before(now: Past, as_of: date) -> Document | None:
    is_month_end = (as_of + timedelta(days=1)).day == 1
    last_day = monthrange(as_of.year - 1, as_of.month)[1]
    then = StationAsOf(
        now, _end_ns(date(as_of.year - 1, as_of.month, last_day if is_month_end else as_of.day))
    )
    figures = whole_bridge.status_then(then, date.fromisoformat(_day(then)))
    if not _has_anything(then, figures):
        return None
    kept = {key: figures[key] for key in ("details", "limit_states", "condition")}
    return {"as_of": _day(then), **kept, "not_reconstructed": _lost(then)}


def _not_reconstructed(then: StationAsOf, asked: date, now_ns: int) -> list[str]:
    remarks = _lost(then)
    if then.until_ns != _end_ns(asked):
        remarks.insert(0, f"Only whole months are kept from that time, so {asked} gives way to {_day(then)}.")
    if then.until_ns > now_ns:
        remarks.insert(0, f"{asked} is not over yet, so more data may still come.")
    return remarks


def _lost(then: StationAsOf) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, remark in then.lost:
        names.setdefault(remark, []).append(name)
    return [f"{listed(all_)}: {remark}" if any(all_) else remark for remark, all_ in names.items()]


def _nbr_6118(config: Config) -> Document:
    """It needs the width of the roadway."""
    if not config.deck or config.surrogate_problem:
        return {}
    return check_steel(config, config.deck.roadway_m, {effect.name: None for effect in config.effects})
