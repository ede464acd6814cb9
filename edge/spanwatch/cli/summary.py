"""The commands' documents, laid out for people."""

import textwrap
from collections.abc import Iterable

from spanwatch.station.status import Document, years_left
from spanwatch.station.times import duration

_WIDTH = 100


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
    alerts = [f"{alert['severity'].upper()}: {alert['text']}" for alert in status["alerts"]]
    last_data = max((channel["last_data"] or "" for channel in status["channels"].values()), default="")
    return _paragraphs(
        f"Station {status['station']}" + (f", data until {last_data}" if last_data else ", no data yet"),
        _table(["Channel", "Samples", "Observed", "Cycles", "Max range MPa", "Gaps", "Duplicates"], channels),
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


def _notes(status: Document) -> list[str]:
    """Each note once, after the names of all that it concerns."""
    names: dict[str, list[str]] = {}
    for name, part in [*status["details"].items(), *status["channels"].items()]:
        for note in part["notes"]:
            names.setdefault(note, []).append(name)
        if share := part.get("share_above_threshold"):
            note = f"{_percent(share)} of the cycles lie above the constant-amplitude limit."
            names.setdefault(note, []).append(name)
    return [f"{', '.join(concerned)}: {note}" for note, concerned in names.items()]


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
