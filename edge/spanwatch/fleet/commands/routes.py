"""The pages and the API through which an operator answers an alert, and commands a station."""

import hashlib
import uuid
from collections.abc import Callable
from typing import Any

from flask import Flask, Response, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from spanwatch.base.errors import InputError
from spanwatch.engine.alerts import OVERSTRESS, has_outgrown
from spanwatch.fleet.access import Access
from spanwatch.fleet.commands import forms
from spanwatch.fleet.commands.history import CommandDocument, commands_of, file_of
from spanwatch.fleet.commands.outgoing import NewCommand, new_command
from spanwatch.fleet.commands.plot import trace_plot
from spanwatch.fleet.commands.wording import TITLES, taken
from spanwatch.fleet.documents import ReceivedEvent
from spanwatch.fleet.views import View
from spanwatch.station.remote import parse_message

# A report is a station's own HTML. The sandbox takes the fleet's origin from it, with scripts and forms.
_REPORT_POLICY = (
    "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)
_ALERT = "/stations/<station>/alerts/<int(max=9007199254740992):seq>"


def add_pages(
    app: Flask, view_of: Callable[..., View], access: Access, give: Callable[[NewCommand], None]
) -> None:
    """Add the pages. `give` returns once a command is stored."""

    @app.get(_ALERT)
    def alert_page(station: str, seq: int) -> str:
        view = view_of(station)
        event, *later = _course(view, seq)
        commands = commands_of(g.db, station, about=_about(event))
        traces = [one for one in commands if one["action"] == "trace"]
        content = next((file_of(g.db, station, one["id"]) for one in traces if one["has_file"]), None)
        return _page(
            "alert.html",
            view,
            event=event,
            later=later,
            worse=_worse(view, event),
            commands=commands,
            traces=traces,
            plot=trace_plot(content) if content else None,
        )

    @app.get("/stations/<station>/commands/<command_id>")
    def command_page(station: str, command_id: str) -> str:
        view, command = view_of(station), _command(station, command_id)
        content = file_of(g.db, station, command_id)
        plot = trace_plot(content) if content and command["action"] == "trace" else None
        return _page("command.html", view, commands=[command], is_whole=content is not None, plot=plot)

    @app.get("/stations/<station>/commands/<command_id>/file")
    def command_file(station: str, command_id: str) -> Response:
        view_of(station)
        command = _command(station, command_id)
        if (content := file_of(g.db, station, command_id)) is None:
            abort(404, "This file has not arrived whole. Fetch it again.")
        kind = "text/html" if command["action"] == "report" else "application/json"
        return Response(content, mimetype=kind, headers={"Content-Security-Policy": _REPORT_POLICY})

    @app.route("/stations/<station>/<action>/form", methods=["GET", "POST"])
    @app.route(f"{_ALERT}/<action>", methods=["GET", "POST"])
    def command_form(station: str, action: str, seq: int | None = None) -> ResponseReturnValue:
        operator, view = access.check_operator(), view_of(station)
        if action not in TITLES or (action in ("acknowledge", "trace")) != (seq is not None):
            abort(404, "There is no such form.")
        if action not in taken(view.bridges[0].state):
            abort(
                403, f"This station does not take {action} from the centre. List it in [upstream], commands."
            )
        event, *later = [None] if seq is None else _course(view, seq)
        parts = {"action": action, "event": event, "later": later, "worse": event and _worse(view, event)}
        if request.method != "POST":
            return _page("form.html", view, problem=None, **parts)
        page_id = access.check_form(station)
        try:
            fields = {**forms.fields_of(request.form), "action": action, **_fields_of_alert(action, event)}
            # A form that is posted twice, as by a double click, is one command.
            fields["id"] = command_id = hashlib.sha256(f"{page_id}{fields!r}".encode()).hexdigest()[:16]
            give(
                new_command(view.bridges[0].record, fields, operator, g.db.now_ns(), event and _about(event))
            )
        except InputError as error:
            problem = str(error).removeprefix(f"{action}: ")
            return _page("form.html", view, problem=problem, **parts), 400
        if event:
            return redirect(url_for("alert_page", station=station, seq=seq, epoch=event["epoch"]), 303)
        return redirect(url_for("command_page", station=station, command_id=command_id), 303)


def add_api(
    app: Flask, view_of: Callable[..., View], access: Access, give: Callable[[NewCommand], None]
) -> None:
    """Add the API's routes. `give` returns once a command is stored."""

    @app.get("/api/stations/<station>/commands")
    def commands(station: str) -> dict[str, list[CommandDocument]]:
        view_of(station)
        return {"commands": commands_of(g.db, station)}

    @app.post("/api/stations/<station>/commands")
    def give_command(station: str) -> tuple[CommandDocument, int]:
        operator, record = access.check_operator(), view_of(station).bridges[0].record
        if request.mimetype != "application/json":  # which no form can post, and no other site's script
            abort(415, "Send the command as application/json.")
        try:
            fields = parse_message(request.get_data(), "the command", '{"action": "maintenance", "hours": 4}')
            command = new_command(record, {"id": uuid.uuid4().hex[:16]} | fields, operator, g.db.now_ns())
            give(command)
        except InputError as error:
            abort(400, str(error))
        return _command(station, command.id), 202


def _page(template: str, view: View, **parts: Any) -> str:
    return render_template(template, fleet=view.heading(), bridge=view.station(), **parts)


def _course(view: View, seq: int) -> list[ReceivedEvent]:
    if not (events := view.course(request.args.get("epoch"), seq)):
        abort(404, "No such alert is stored.")
    return events


def _worse(view: View, event: ReceivedEvent) -> ReceivedEvent | None:
    """The worst overstress that an acknowledgement of this one covers too, if that is far worse."""
    if event["kind"] != OVERSTRESS.name or not (worst := view.worst_unseen(event)):
        return None
    if worst["severity"] != event["severity"]:
        return worst if worst["severity"] == "critical" else None
    return worst if has_outgrown(OVERSTRESS.name, event["value"], worst["value"]) else None


def _command(station: str, command_id: str) -> CommandDocument:
    if not (found := commands_of(g.db, station, id=command_id)):
        abort(404, "No command has this id.")
    return found[0]


def _about(event: ReceivedEvent) -> str:
    """What names an alert, also after a restore has given it another epoch."""
    return f"{event['time']}/{event['seq']}"


def _fields_of_alert(action: str, event: ReceivedEvent | None) -> dict[str, object]:
    """What a command takes from the event that the operator has looked at."""
    if not event:
        return {}
    if action == "trace":
        return {"epoch": event["epoch"], "subject": event["subject"], "time": event["time"]}
    seq = request.form.get("seq", event["seq"], type=int)  # the latest when the form was shown
    return {"epoch": event["epoch"], "kind": event["kind"], "subject": event["subject"], "seq": seq}
