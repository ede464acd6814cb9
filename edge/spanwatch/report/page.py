"""The station report as one HTML page."""

import re
from itertools import count
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from spanwatch.report import bridge_plots, fatigue_plots, wording
from spanwatch.station.status import Document
from spanwatch.station.times import duration

# In a name, one of these would turn the figures after it back to front.
_TURNING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_TIME = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)\.\d{3}Z")


def render(report: Document) -> str:
    templates = Environment(
        loader=PackageLoader("spanwatch.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_for_reading,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters = "number", "whole", "percent", "beta", "day", "minute", "listed"
    templates.filters |= {name: getattr(wording, name) for name in filters}
    templates.filters |= {"duration": duration, "years_left": wording.years, "g": "{:g}".format}
    templates.globals |= {
        "fatigue_plots": fatigue_plots,
        "bridge_plots": bridge_plots,
        "next_figure": count(1).__next__,
        "unknown": wording.UNKNOWN,
    }
    return templates.get_template("report.html").render(report, notes=_notes(report["status"]))


def _for_reading(value: Any) -> Any:
    """Of all text that enters the page. The times in messages lose their milliseconds."""
    if type(value) is not str:
        return value
    return _TIME.sub(r"\1 \2", _TURNING.sub("\N{REPLACEMENT CHARACTER}", value))


def _notes(status: Document) -> Document:
    """Each note once, with the names that it concerns."""
    sensors = (
        status["channels"] | status["effects"] | ({"wim": status["traffic"]} if status["traffic"] else {})
    )
    every = {"details": status["details"], "sensors": sensors, "limit_states": status["limit_states"]}
    grouped: Document = {kind: {} for kind in every}
    for kind, parts in every.items():
        for name, part in parts.items():
            for note in part["notes"]:
                grouped[kind].setdefault(note, []).append(name)
    return grouped
