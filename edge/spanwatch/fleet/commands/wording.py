"""Commands, their receipts and their traces, as the pages word them."""

from spanwatch.engine.alerts import OVERSTRESS, SENSOR_FAULT, STRUCTURAL_CHANGE
from spanwatch.fleet.commands.history import CommandDocument
from spanwatch.fleet.commands.plot import TracePlot
from spanwatch.fleet.documents import Link, StationDocument
from spanwatch.fleet.stored_state import StoredState
from spanwatch.fleet.wording import count, kind, moment

TITLES = {
    "acknowledge": "Acknowledge the alert",
    "trace": "Fetch the trace",
    "report": "Fetch the report",
    "inspection": "Record an inspection",
    "rehabilitation": "Record a rehabilitation",
    "maintenance": "Begin or end maintenance",
    "exclude": "Exclude a period",
    "repair-detail": "Record a repair",
}
"""Those of the actions that have a form."""
PROGRESS = {
    "waiting": ("Waiting", "plan"),
    "expired": ("Expired", "unknown"),
    "done": ("Done", "ok"),
    "refused": ("Refused", "critical"),
}
"""The label of each, and the urgency whose colour it has."""
TRACED = OVERSTRESS.name, SENSOR_FAULT.name, STRUCTURAL_CHANGE.name
"""The kinds of alert of which a gauge keeps a trace."""
BROKEN_FILE = "The file has not arrived whole. Fetch it again, and check the broker's access rules for files."

_SCALES = {"1-5": "from 1, the best, to 5", "nbi": "from 9, the best, to 0"}


def taken(station: StationDocument | StoredState | None) -> list[str]:
    """The actions that a station takes from the centre."""
    remote = station.get("remote") if station else None
    return remote["commands"] if remote else []


def scale(name: str) -> str:
    return _SCALES.get(name, "on the station's scale")


def title(command: CommandDocument) -> str:
    """A command's action with its fields, such as "Maintenance: hours 4"."""
    fields = []
    for name, value in command["arguments"].items():
        text = ", ".join(map(str, value)) if isinstance(value, list) else f"{value}".removesuffix(".0")
        fields.append(name if value is True else text if name in ("kind", "subject") else f"{name} {text}")
    shown = (text for text in fields if not text.startswith("seq "))
    return f"{kind(command['action']).replace('-', ' ').capitalize()}: {', '.join(shown)}".removesuffix(": ")


def progress(command: CommandDocument, link: Link) -> str:
    """What has come of a command."""
    if command["answered"]:
        answer = command["refusal"] or command["outcome"] or ""
        return f"Receipt of {moment(command['answered'])}: {answer[:1].upper()}{answer[1:]}"
    if command["progress"] == "expired":
        return (
            f"It expired at {moment(command['expires'])} without a receipt. If the station did carry it "
            "out in time, it will say so when it is heard."
        )
    if link == "up":
        return "Waiting for the station's receipt."
    standing = "is not heard" if link == "unheard" else "is away"
    return f"Waiting for the station, which {standing}. This holds until {moment(command['expires'])}."


def trace_caption(plot: TracePlot) -> str:
    trace = plot.trace
    place = f"gauge {trace.channel}"
    if trace.detail:
        place = f"{trace.detail}, from {place}" + f" times {trace.stress_factor:g}" * (
            trace.stress_factor != 1
        )
    missing = f", with {count(plot.missing_samples, 'sample')} missing" if plot.missing_samples else ""
    return (
        f"Stress in MPa at {place}, unfiltered and from the level at which the trace begins. "
        f"Its range is {plot.range_mpa:,.1f} MPa{missing}."
    )
