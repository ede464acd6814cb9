"""A station's status, audit trail and traces, laid out for people."""

import textwrap
from collections.abc import Iterator

from spanwatch.base.documents import as_json, labelled_values
from spanwatch.base.times import SECOND_NS, duration, from_iso, iso, to_datetime
from spanwatch.cli import condition_summary, status_traffic
from spanwatch.cli.layout import WIDTH, bullets, each_once, figure, paragraphs, percent, table
from spanwatch.engine.alerts import Event
from spanwatch.engine.status import Status
from spanwatch.engine.verdict import MEANINGS, Verdict, sentences
from spanwatch.engine.wording import period, rounded_beta, years_interval, years_left
from spanwatch.station.commands import Outcome
from spanwatch.station.stored import AuditTrail, TraceList, TraceSamples

_LAG_NS = 60 * SECOND_NS
_MOST_REASONS = 8


def of_status(status: Status) -> str:
    alerts = [_of_alert(one.event, " (acknowledged)" * bool(one.acknowledgement)) for one in status.alerts]
    seen = [one.acknowledgement for one in status.alerts if one.acknowledgement] + status.acknowledgements
    seen_events = sorted({one.event.seq: one.event for one in seen}.items(), reverse=True)
    general = [*(status.condition.notes if status.condition else []), *status.notes]
    named = [(note.subject, note.text) for note in status.all_notes if note not in general]
    return paragraphs(
        f"Station {status.station}"
        + (f", data until {status.last_data}" if status.last_data else ", no data yet"),
        _of_verdict(status.verdict),
        _of_channels(status),
        *status_traffic.of_station(status),
        _of_details(status),
        status_traffic.of_concrete(status.details),
        _of_limit_states(status),
        condition_summary.of_elements(status.condition.elements, status.condition.poor_limit)
        if status.condition
        else "",
        *(
            table([name, ""], list(map(list, labelled_values(as_json(one)))), 2)
            for name, one in status.monitors.items()
        ),
        textwrap.fill(status.next_inspection.text, WIDTH) if status.next_inspection else "",
        bullets("Alerts", alerts) or "No open alerts.",
        bullets("Cleared, but not yet acknowledged", [_of_alert(event) for event in status.cleared_alerts]),
        bullets("Acknowledged", [f"{iso(event.time_ns)}: {event.text}" for _, event in seen_events]),
        bullets("Notes", [*each_once([*named, *_on_details(status)]), *(note.text for note in general)]),
    )


def _of_alert(event: Event, remark: str = "") -> str:
    return f"{event.severity.upper()} {event.kind}{remark}: {event.text}"


def of_outcome(outcome: Outcome) -> str:
    return outcome.outcome


def of_audit(audit: AuditTrail) -> str:
    entries = [
        f"{entry.time}  {entry.user}  {entry.action} {entry.subject}\n"
        + textwrap.indent(f"Refused: {entry.refusal}" if entry.refusal else entry.outcome or "Done.", "    ")
        + (f"\n    Note: {entry.note}" if entry.note else "")
        for entry in audit.commands
    ]
    return "\n".join(entries) or "No command has been given."


def of_traces(listing: TraceList) -> str:
    rows = [
        [str(t.id), t.time, t.channel, t.reason, f"{t.range_mpa:.1f}", f"{t.samples:,}"]
        for t in listing.traces
    ]
    return table(["Number", "Time", "Channel", "Reason", "Range MPa", "Samples"], rows, 4) or "No traces yet."


def of_trace(trace: TraceSamples) -> str:
    """The trace as CSV, which holds no text of the user's."""
    start_ns, period_ns = from_iso(trace.start), SECOND_NS / trace.rate_hz
    rows = [
        to_datetime(start_ns + round(i * period_ns)).isoformat(timespec="microseconds")
        + (",," if raw is None else f",{raw:.7g},{raw * trace.mpa_per_raw:.7g}")
        for i, raw in enumerate(trace.raw)
    ]
    return "\n".join(["time,raw,stress (MPa)", *rows])


def _of_verdict(verdict: Verdict) -> str:
    title, reasons = (
        f"Verdict: {verdict.urgency.upper()}. {MEANINGS[verdict.urgency]}.",
        sentences(verdict.reasons),
    )
    if more := reasons[_MOST_REASONS + 1 :]:
        reasons[_MOST_REASONS:] = [f"And {len(more) + 1} more, which --json lists."]
    return bullets(title, reasons) or title


def _of_channels(status: Status) -> str:
    rows = [
        [
            name,
            f"{channel.samples:,}",
            duration(channel.observed_seconds),
            f"{channel.cycles:,.1f}",
            f"{channel.max_range_mpa:.1f}",
            f"{channel.gaps:,}",
            f"{channel.duplicates:,}",
            f"{channel.rejected_samples:,}",
        ]
        for name, channel in status.channels.items()
    ]
    return table(
        ["Channel", "Samples", "Observed", "Cycles", "Max range MPa", "Gaps", "Duplicates", "Rejected"], rows
    )


def _of_details(status: Status) -> str:
    rows = [
        [
            name,
            figure(detail.damage, ".3g"),
            figure(detail.damage_without_cutoff, ".3g"),
            figure(detail.damage_to_date, ".3g"),
            percent(detail.measured_share),
            _beta(detail.target_beta, detail.provisional, detail.beta),
            f"{detail.target_beta:g}",
            _beta(detail.target_beta_annual, detail.provisional, detail.beta_annual),
            years_left(detail.beta, detail.years_to_target),
            years_interval(detail.years_to_target_interval),
        ]
        for name, detail in status.details.items()
    ]
    damages = ["Damage", "No cut-off", "To date", "Measured"]
    return table(["Detail", *damages, "β", "Target", "Annual β", "Years left", "90 % interval"], rows)


def _of_limit_states(status: Status) -> str:
    rows = [
        [
            name,
            period(one.reference_years),
            _beta(one.target_beta, one.provisional, one.beta, one.beta_at_least, one.beta_at_most),
            f"{one.target_beta:g}",
            figure(one.pf, ".2g"),
            one.method or "-",
        ]
        for name, one in status.limit_states.items()
    ]
    return table(["Limit state", "Period", "β", "Target", "Probability", "Method"], rows, 2)


def _beta(
    target: float | None,
    provisional: bool,
    beta: float | None,
    at_least: float | None = None,
    at_most: float | None = None,
) -> str:
    """β or a bound on it, with a star if it is provisional."""
    for value, sign in ((beta, ""), (at_least, "> "), (at_most, "< ")):
        if value is not None:
            return f"{sign}{rounded_beta(value, target):.2f}{'*' * provisional}"
    return "-"


def _on_details(status: Status) -> Iterator[tuple[str, str]]:
    """Figures of the details for which their table has no column, each after its detail's name."""
    for name, detail in status.details.items():
        last_good, last = detail.last_good_data, status.last_data
        if last_good and last and from_iso(last) - from_iso(last_good) > _LAG_NS:
            yield name, f"Its last good data is from {last_good}."
        if detail.infinite_life:
            yield (
                name,
                "Its factored ranges are within the threshold, so its life is infinite so far.",
            )
        if share := detail.share_above_threshold:
            yield name, f"{percent(share)} of the cycles lie above the constant-amplitude limit."
