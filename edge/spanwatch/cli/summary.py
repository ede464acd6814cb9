"""The commands' documents, laid out for people."""

import textwrap
from collections.abc import Iterable

from spanwatch.station.status import Document, years_left
from spanwatch.station.times import SECOND_NS, duration, from_iso, to_datetime

_WIDTH = 100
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
            _figure(detail["damage"], ".3g"),
            _figure(detail["damage_without_cutoff"], ".3g"),
            _figure(detail["damage_to_date"], ".3g"),
            _percent(detail["measured_share"]),
            _figure(detail["beta"], ".2f")
            + ("*" if detail["provisional"] and detail["beta"] is not None else ""),
            f"{detail['target_beta']:g}",
            years_left(detail),
        ]
        for name, detail in status["details"].items()
    ]
    alerts = [
        f"{a['severity'].upper()} {a['kind']}{' (acknowledged)' * a['acknowledged']}: {a['text']}"
        for a in status["alerts"]
    ]
    last_data = _last_data(status)
    return _paragraphs(
        f"Station {status['station']}" + (f", data until {last_data}" if last_data else ", no data yet"),
        _table(
            ["Channel", "Samples", "Observed", "Cycles", "Max range MPa", "Gaps", "Duplicates", "Rejected"],
            channels,
        ),
        _table(
            ["Detail", "Damage", "No cut-off", "To date", "Measured", "β", "Target", "Years left"], details
        ),
        _bullets("Alerts", alerts) or "No open alerts.",
        _bullets("Notes", [*_notes(status), *status["notes"]]),
    )


def of_check(check: Document) -> str:
    return _paragraphs(
        f"The configuration of station {check['station']} is valid.",
        _table(
            ["Database", check["database"]],
            [["Sensors", check["subscribes"]], ["Reports", check["publishes"]]],
            2,
        ),
        textwrap.fill(check["history"], _WIDTH),
        _bullets("Channels", [f"{name}: {text}" for name, text in check["channels"].items()]),
        _bullets("Details", [f"{name}: {text}" for name, text in check["details"].items()]),
        _bullets("Notes", check["notes"]),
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
    return (
        _table(["Number", "Time", "Channel", "Reason", "Range MPa", "Samples"], rows, 4) or "No traces yet."
    )


def of_trace(trace: Document) -> str:
    """CSV that holds no text of the user's."""
    start_ns, period_ns = from_iso(trace["start"]), SECOND_NS / trace["rate_hz"]
    rows = [
        to_datetime(start_ns + round(i * period_ns)).isoformat(timespec="microseconds")
        + (",," if raw is None else f",{raw:.7g},{raw * trace['mpa_per_raw']:.7g}")
        for i, raw in enumerate(trace["raw"])
    ]
    return "\n".join(["time,raw,stress (MPa)", *rows])


def _notes(status: Document) -> list[str]:
    """Each note once, after the names of all that it concerns."""
    names: dict[str, list[str]] = {}
    for name, part in [*status["details"].items(), *status["channels"].items()]:
        for note in part["notes"]:
            names.setdefault(note, []).append(name)
        if (last_good := part.get("last_good_data")) and from_iso(_last_data(status)) - from_iso(
            last_good
        ) > _LAG_NS:
            names.setdefault(f"Its last good data is from {last_good}.", []).append(name)
        if share := part.get("share_above_threshold"):
            note = f"{_percent(share)} of the cycles lie above the constant-amplitude limit."
            names.setdefault(note, []).append(name)
    return [f"{', '.join(concerned)}: {note}" for note, concerned in names.items()]


def _last_data(status: Document) -> str:
    return max((channel["last_data"] or "" for channel in status["channels"].values()), default="")


def _figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def _percent(share: float | None) -> str:
    return "-" if share is None else "100 %" if share > 0.995 else f"{100 * share:.2g} %"


def _table(heading: list[str], rows: list[list[str]], text_columns: int = 1) -> str:
    if not rows:
        return ""
    widths = [max(map(len, column)) for column in zip(heading, *rows, strict=True)]
    aligns = [str.ljust if i < text_columns else str.rjust for i in range(len(heading))]
    lines = (zip(aligns, row, widths, strict=True) for row in [heading, *rows])
    return "\n".join("  ".join(align(cell, width) for align, cell, width in line).rstrip() for line in lines)


def _bullets(title: str, items: Iterable[str]) -> str:
    wrapper = textwrap.TextWrapper(_WIDTH, "- ", "  ", break_long_words=False, break_on_hyphens=False)
    lines = [wrapper.fill(item) for item in items]
    return "\n".join([title, *lines]) if lines else ""


def _paragraphs(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))
