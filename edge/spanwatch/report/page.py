"""The station report as one HTML page."""

from itertools import count
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from spanwatch.base.documents import labelled_values
from spanwatch.base.times import duration
from spanwatch.base.untyped import Document
from spanwatch.engine.wording import listed, readable
from spanwatch.report import bridge_plots, fatigue_plots, wording


def render(report: Document) -> str:
    templates = Environment(
        loader=PackageLoader("spanwatch.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_for_reading,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters = "number", "whole", "percent", "beta", "day", "minute"
    templates.filters |= {name: getattr(wording, name) for name in filters}
    templates.filters |= {
        "duration": duration,
        "listed": listed,
        "labelled_values": labelled_values,
        "years_left": wording.years,
        "g": "{:g}".format,
    }
    templates.globals |= {
        "fatigue_plots": fatigue_plots,
        "bridge_plots": bridge_plots,
        "next_figure": count(1).__next__,
        "unknown": wording.UNKNOWN,
    }
    return templates.get_template("report.html").render(report)


def _for_reading(value: Any) -> Any:
    """Of all text that enters the page."""
    return readable(value) if type(value) is str else value
