"""The station report as one HTML page."""

from itertools import count

from jinja2 import Environment, PackageLoader, StrictUndefined

from spanwatch import __version__
from spanwatch.base.documents import as_json, labelled_values
from spanwatch.base.times import duration, iso
from spanwatch.config import WIM
from spanwatch.engine.wording import listed, readable, subjects_by_text, years_interval
from spanwatch.methods.traffic.census import AXLE_STEP_KN, GROSS_STEP_KN
from spanwatch.report import bridge_plots, fatigue_plots, wording
from spanwatch.report.answers import answers
from spanwatch.report.contents import OUTLOOK_YEARS, Contents
from spanwatch.report.settings import settings_tables


def render(report: Contents) -> str:
    """The page's HTML. Its templates see each field of the contents by name."""
    templates = Environment(
        loader=PackageLoader("spanwatch.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: readable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters = "number", "whole", "percent", "beta", "marked_beta", "years_left", "day", "minute"
    templates.filters |= {name: getattr(wording, name) for name in filters}
    templates.filters |= {
        "iso": iso,
        "duration": duration,
        "listed": listed,
        "years_interval": years_interval,
        "labelled_values": lambda section: labelled_values(as_json(section)),
        "g": "{:g}".format,
    }
    templates.globals |= {
        "fatigue_plots": fatigue_plots,
        "bridge_plots": bridge_plots,
        "next_figure": count(1).__next__,
        "standing": wording.standing,
        "tones": wording.TONES,
        "unknown": wording.UNKNOWN,
        "version": __version__,
        "outlook_years": OUTLOOK_YEARS,
        "axle_step_kn": AXLE_STEP_KN,
        "gross_step_kn": GROSS_STEP_KN,
    }
    return templates.get_template("report.html").render(
        vars(report),
        answers=answers(report),
        notes=_notes_by_section(report),
        settings=settings_tables(report.config, has_condition=report.status.condition is not None),
    )


def _notes_by_section(report: Contents) -> dict[str, dict[str, list[str]]]:
    """The texts of each section's notes, each with the names that it concerns."""
    status = report.status
    sensors = {name: one.notes for name, one in (status.channels | status.effects).items()}
    sections = {
        "details": {name: one.notes for name, one in status.details.items()},
        "sensors": sensors | {WIM: status.traffic.notes if status.traffic else []},
        "limit_states": {name: one.coded_notes for name, one in status.limit_states.items()},
    }
    return {
        section: subjects_by_text((name, note.text) for name, notes in parts.items() for note in notes)
        for section, parts in sections.items()
    }
