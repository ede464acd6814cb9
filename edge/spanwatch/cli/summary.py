"""The commands' documents, laid out for people."""

import textwrap
from collections.abc import Iterator

from spanwatch.base.times import SECOND_NS, duration, from_iso, to_datetime
from spanwatch.cli import condition_summary, status_traffic
from spanwatch.cli.layout import WIDTH, bullets, each_once, figure, paragraphs, percent, table
from spanwatch.config import WIM
from spanwatch.engine.monitors.limit_states.monitor import period
from spanwatch.engine.status import Document, years_left
from spanwatch.engine.wording import rounded_beta

_LAG_NS = 60 * SECOND_NS


def of_status(status: Document) -> str:
    channels = [
        [
            name,
            f"{channel['samples']:,}",
            duration(channel["observed_seconds"]),
            f"{channel['cycles']:,.1f}",
            f"{channel['max_range_mpa']:.1f}",
            f"{channel['gaps']:,}",
            f"{channel['duplicates']:,}",
            f"{channel['rejected_samples']:,}",
        ]
        for name, channel in status["channels"].items()
    ]
    details = [
        [
            name,
            figure(detail["damage"], ".3g"),
            figure(detail["damage_without_cutoff"], ".3g"),
            figure(detail["damage_to_date"], ".3g"),
            percent(detail["measured_share"]),
            _beta(detail),
            f"{detail['target_beta']:g}",
            years_left(detail),
        ]
        for name, detail in status["details"].items()
    ]
    limit_states = [
        [
            name,
            period(one["reference_years"]),
            _beta(one),
            f"{one['target_beta']:g}",
            figure(one["pf"], ".2g"),
            one["method"] or "-",
        ]
        for name, one in status["limit_states"].items()
    ]
    alerts = [
        f"{a['severity'].upper()} {a['kind']}{' (acknowledged)' * a['acknowledged']}: {a['text']}"
        for a in status["alerts"]
    ]
    last_data = _last_data(status)
    return paragraphs(
        f"Station {status['station']}" + (f", data until {last_data}" if last_data else ", no data yet"),
        table(
            ["Channel", "Samples", "Observed", "Cycles", "Max range MPa", "Gaps", "Duplicates", "Rejected"],
            channels,
        ),
        *status_traffic.of_station(status),
        table(
            ["Detail", "Damage", "No cut-off", "To date", "Measured", "β", "Target", "Years left"], details
        ),
        status_traffic.of_concrete(status["details"]),
        table(["Limit state", "Period", "β", "Target", "Probability", "Method"], limit_states, 2),
        condition_summary.of_elements(status["condition"]) if status["condition"] else "",
        textwrap.fill(status["next_inspection"]["text"], WIDTH) if status["next_inspection"] else "",
        bullets("Alerts", alerts) or "No open alerts.",
        bullets(
            "Notes",
            [*each_once(_notes(status)), *(status["condition"] or {}).get("notes", []), *status["notes"]],
        ),
    )


def of_outcome(document: Document) -> str:
    return str(document["outcome"])


def of_audit(audit: Document) -> str:
    entries = [
        f"{entry['time']}  {entry['user']}  {entry['action']} {entry['subject']}\n"
        + textwrap.indent(
            f"Refused: {entry['refusal']}" if entry["refusal"] else entry["outcome"] or "Done.", "    "
        )
        + (f"\n    Note: {entry['note']}" if entry["note"] else "")
        for entry in audit["commands"]
    ]
    return "\n".join(entries) or "No command has been given."


def of_traces(listing: Document) -> str:
    rows = [
        [str(t["id"]), t["time"], t["channel"], t["reason"], f"{t['range_mpa']:.1f}", f"{t['samples']:,}"]
        for t in listing["traces"]
    ]
    return table(["Number", "Time", "Channel", "Reason", "Range MPa", "Samples"], rows, 4) or "No traces yet."


def of_trace(trace: Document) -> str:
    """CSV that holds no text of the user's."""
    start_ns, period_ns = from_iso(trace["start"]), SECOND_NS / trace["rate_hz"]
    rows = [
        to_datetime(start_ns + round(i * period_ns)).isoformat(timespec="microseconds")
        + (",," if raw is None else f",{raw:.7g},{raw * trace['mpa_per_raw']:.7g}")
        for i, raw in enumerate(trace["raw"])
    ]
    return "\n".join(["time,raw,stress (MPa)", *rows])


def _beta(rated: Document) -> str:
    """A star marks a provisional one."""
    for key, sign in (("beta", ""), ("beta_at_least", "> "), ("beta_at_most", "< ")):
        if rated.get(key) is not None:
            return f"{sign}{rounded_beta(rated[key], rated['target_beta']):.2f}{'*' * rated['provisional']}"
    return "-"


def _notes(status: Document) -> Iterator[tuple[str, str]]:
    groups = status["details"], status["limit_states"], status["effects"], _sensors(status)
    for name, part in (item for group in groups for item in group.items()):
        yield from ((name, note) for note in part["notes"])
        if (last_good := part.get("last_good_data")) and from_iso(_last_data(status)) - from_iso(
            last_good
        ) > _LAG_NS:
            yield name, f"Its last good data is from {last_good}."
        if share := part.get("share_above_threshold"):
            yield name, f"{percent(share)} of the cycles lie above the constant-amplitude limit."


def _sensors(status: Document) -> Document:
    return dict(status["channels"]) | ({WIM: status["traffic"]} if status["traffic"] else {})


def _last_data(status: Document) -> str:
    return max((channel["last_data"] or "" for channel in _sensors(status).values()), default="")
