"""The status document, which `status`, `replay` and the state topic share."""

from typing import Any

from spanwatch.reliability.fatigue import HORIZON_YEARS
from spanwatch.station import notes
from spanwatch.station.assessment import Assessment
from spanwatch.station.changes import Tally
from spanwatch.station.config import Station
from spanwatch.station.engine import Engine, Source
from spanwatch.station.times import iso_or_none

Document = dict[str, Any]


def status(engine: Engine) -> Document:
    """Totals include the samples that are still held back. Reading them changes nothing."""
    whole = engine.with_held_samples()
    station, present_ns = whole.config.station, whole.present_ns()
    channels, details = {}, {}
    for name, source in whole.sources.items():
        open_hour = source.channel.gauge.open_tally()
        channels[name] = _channel(source, open_hour, station)
        for assessment in whole.assess(source, open_hour, present_ns.get(name, 0)):
            details[assessment.detail.name] = _detail(assessment, engine)
    alerts = engine.alerts
    return {
        "station": station.id,
        "channels": channels,
        "details": {detail.name: details[detail.name] for detail in whole.config.details},
        "alerts": [
            event.as_json() | {"acknowledged": event.seq in alerts.acknowledged}
            for event in alerts.open.values()
        ],
        "notes": [notes.on_unconfigured(name) for name in engine.unconfigured],
    }


def _channel(source: Source, open_hour: Tally, station: Station) -> Document:
    state, total = source.channel.state, source.history.totals(open_hour)[0]
    return {
        "samples": total.samples,
        "cycles": total.histogram.total_cycles,
        "max_range_mpa": total.histogram.max_range,
        "observed_seconds": total.observed_s(station.recording),
        "gaps": total.gap_count(station.recording),
        "duplicates": state.position.duplicates,
        "late_samples": state.position.late,
        "rejected_samples": state.rejected + state.position.mistimed,
        "last_data": iso_or_none(state.counting.end_ns),
        "notes": list(notes.on_channel(state, total, source.history.excluded_s, station)),
    }


def _detail(assessment: Assessment, engine: Engine) -> Document:
    detail, station = assessment.detail, engine.config.station
    is_trusted = engine.is_trusted(detail.channel)
    return {
        "channel": detail.channel,
        "curve": detail.sn_curve.name,
        "damage": assessment.damage,
        "damage_without_cutoff": assessment.damage_without_cutoff,
        "share_above_threshold": assessment.share_above_threshold,
        "damage_to_date": assessment.damage_to_date,
        "measured_share": assessment.measured_share,
        "rate_cov": assessment.rate_cov,
        "beta": assessment.beta,
        "last_good_data": iso_or_none(assessment.last_good_data_ns),
        "target_beta": detail.target_beta,
        "provisional": assessment.provisional,
        "years_to_target": assessment.years_to_target,
        "notes": list(notes.on_detail(assessment, station, engine.alerts, gauge_is_trusted=is_trusted)),
    }


def years_left(detail: Document) -> str:
    """A detail's `years_to_target` for people, who must not take "no rate" for "no end"."""
    if detail["beta"] is None:
        return "-"
    years = detail["years_to_target"]
    return f"> {HORIZON_YEARS:g}" if years is None else f"{years:.1f}"
