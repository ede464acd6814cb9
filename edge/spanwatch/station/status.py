"""The status document, which `status`, `replay` and the state topic share."""

from typing import Any

from spanwatch.reliability.fatigue import HORIZON_YEARS
from spanwatch.station.alerts import Alerts
from spanwatch.station.assessment import Assessment
from spanwatch.station.changes import Tally
from spanwatch.station.channel import ChannelState
from spanwatch.station.config import Station
from spanwatch.station.engine import Engine
from spanwatch.station.times import SECOND_NS, YEAR_S, duration, iso

Document = dict[str, Any]

_IMPLAUSIBLE_RANGE_MPA = 1000.0


def status(engine: Engine) -> Document:
    """Totals include the samples that are still held back. Reading them changes nothing."""
    whole = engine.with_held_samples()
    station, now_ns = whole.config.station, whole.last_data_ns
    channels, details = {}, {}
    for name, source in whole.sources.items():
        open_hour = source.channel.gauge.open_tally()
        channels[name] = _channel(source.channel.state, source.history.totals(open_hour)[0], station)
        for assessment in whole.assess(source, open_hour, now_ns or 0):
            details[assessment.detail.name] = _detail(assessment, station, engine.alerts)
    return {
        "station": station.id,
        "channels": channels,
        "details": {detail.name: details[detail.name] for detail in whole.config.details},
        "alerts": [event.as_json() for event in engine.alerts.open.values()],
        "notes": [
            f"The database also holds a channel {name!r} that is not configured. If it was renamed, its "
            "past is missing from these figures: restore its name."
            for name in engine.unconfigured
        ],
    }


def _channel(state: ChannelState, total: Tally, station: Station) -> Document:
    rejected = state.rejected + state.position.mistimed
    notes = [
        state.rejected
        and f"{state.rejected} samples were impossibly large and rejected. Check unit and scale.",
        state.position.mistimed
        and f"{state.position.mistimed} samples had a wild time or index and were rejected.",
        state.position.late
        and f"{state.position.late} samples came for times that had been passed, and were left out. "
        "Check rate_hz and the sensor's clock, or raise reorder_s.",
        bool(state.position.held)
        and f"A frame dated {iso(state.position.held[0].time_ns)} is left out "
        "until a second one confirms its time.",
        _time_note(state, total, station),
        state.temperatures.uncompensated
        and f"{state.temperatures.uncompensated} samples were counted without a current temperature.",
        total.histogram.max_range > _IMPLAUSIBLE_RANGE_MPA
        and f"A range of {total.histogram.max_range:.0f} MPa was counted, which no bridge would survive. "
        "Check the gauge, its unit and its scale.",
        state.settings_changed_ns is not None
        and f"Its settings changed after {iso(state.settings_changed_ns)}. "
        "Earlier cycles stay as they were counted.",
    ]
    return {
        "samples": total.samples,
        "cycles": total.histogram.total_cycles,
        "max_range_mpa": total.histogram.max_range,
        "observed_seconds": total.observed_s(station.recording),
        "gaps": total.gap_count(station.recording),
        "duplicates": state.position.duplicates,
        "late_samples": state.position.late,
        "rejected_samples": rejected,
        "last_data": None if state.counting.end_ns is None else iso(state.counting.end_ns),
        "notes": [note for note in notes if note],
    }


def _time_note(state: ChannelState, total: Tally, station: Station) -> str | None:
    """A wrong rate or clock may lose no sample, and yet it changes the damage to date."""
    first_ns, end_ns = state.counting.first_ns, state.counting.end_ns
    if first_ns is None or end_ns is None:
        return None
    elapsed_s, observed_s = (end_ns - first_ns) / SECOND_NS, total.observed_s(station.recording)
    differ = abs(elapsed_s - observed_s) > 0.03 * elapsed_s + 2 / state.settings.rate_hz + 1
    unexplained = not total.pauses and not 0 < total.gaps < 20  # by an outage or two
    mostly_unseen = station.recording != "sample" and elapsed_s - observed_s > max(YEAR_S, observed_s)
    if differ and (unexplained or mostly_unseen):
        return (
            f"Its data spans {duration(elapsed_s)}, but stands for {duration(observed_s)}. "
            "Check rate_hz and the sensor's clock: the damage to date depends on them."
        )
    return None


def _detail(assessment: Assessment, station: Station, alerts: Alerts) -> Document:
    detail, has_beta = assessment.detail, assessment.beta is not None
    unjudged = assessment.finding(alerts.severity("beta", detail.name))
    notes = [
        assessment.why_no_rate,
        has_beta
        and assessment.provisional
        and f"β is provisional, and raises no alert, until {station.min_observed_days:g} days are observed "
        "(min_observed_days).",
        unjudged and f"{unjudged.text} The alerts follow when the service next judges β.",
        has_beta
        and not station.opened
        and "Counted as new when monitoring began. Set opened in [station] to add the years before.",
        assessment.damage_without_cutoff > assessment.damage == 0
        and "Every range lies below the curve's cut-off, so the damage is zero.",
    ]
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
        "target_beta": detail.target_beta,
        "provisional": assessment.provisional,
        "years_to_target": assessment.years_to_target,
        "notes": [note for note in notes if note],
    }


def years_left(detail: Document) -> str:
    """A detail's `years_to_target` for people, who must not take "no rate" for "no end"."""
    if detail["beta"] is None:
        return "-"
    years = detail["years_to_target"]
    return f"> {HORIZON_YEARS:g}" if years is None else f"{years:.1f}"
