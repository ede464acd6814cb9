"""The pages, the JSON API and the metrics. Nothing here writes, and no page runs a script."""

import hmac
import math
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlsplit

from flask import Flask, Response, abort, g, jsonify, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, ServiceUnavailable

from spanwatch.config.table import is_loopback
from spanwatch.engine.status import Document
from spanwatch.engine.wording import readable
from spanwatch.fleet import charts, wording
from spanwatch.fleet.database import OutageError
from spanwatch.fleet.metrics import Scrape
from spanwatch.fleet.ranking import RankingCache
from spanwatch.fleet.urgency import URGENCIES
from spanwatch.fleet.views import View

_PAGE = 50
_PREVIEW = 6
_EVENTS_A_REQUEST = 1000
_NO_LIMIT = 2**62
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}

_Item = TypeVar("_Item")


def make_app(lookout: RankingCache, password: str | None, collector: Callable[[], Document]) -> Flask:
    """`collector` says how this process is doing."""
    app = Flask(__name__)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals |= {"charts": charts, "say": wording}
    app.jinja_env.filters["readable"] = readable
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.before_request(lambda: _admit(password))
    app.after_request(_with_headers)
    app.teardown_request(lambda _: g.db.close() if "db" in g else None)
    app.register_error_handler(HTTPException, _explain)
    app.register_error_handler(OutageError, _explain_outage)

    def look(station: str | None = None) -> View:
        g.db = lookout.connect()
        view = lookout.view(g.db, station)
        if station is not None and not view.bridges:
            abort(404, "No station has this id.")
        return view

    @app.get("/metrics")
    def metrics() -> Response:
        try:
            text = Scrape(collector(), look()).text()
        except OutageError:
            text = Scrape(collector(), None).text()
        return Response(text, content_type="text/plain; version=0.0.4; charset=utf-8")

    _add_pages(app, look)
    _add_api(app, look)
    return app


def _add_pages(app: Flask, look: Callable[..., View]) -> None:
    @app.get("/")
    def overview() -> str:
        view, (search, urgency) = look(), _filters()
        ranked, paging = _paged(view.ranked(search, urgency))
        return render_template(
            "overview.html",
            fleet=view.summary(),
            rows=view.rows(ranked),
            paging=paging,
            filters={"q": search or None, "urgency": urgency or None},
            alerts=view.alerts(),
            inspections=view.inspections(),
            preview=_PREVIEW,
            outlook=view.outlook(),
        )

    @app.get("/<any(alerts, inspections):what>")
    def listing(what: str) -> str:
        view = look()
        items, paging = _paged(view.alerts() if what == "alerts" else view.inspections())
        return render_template("listing.html", fleet=view.heading(), what=what, items=items, paging=paging)

    @app.get("/stations/<station>")
    def station_page(station: str) -> str:
        view = look(station)
        parts = {"bridge": view.station(), "events": view.events(None, _NO_LIMIT, _PAGE)}
        return render_template("station.html", fleet=view.heading(), **parts)


def _add_api(app: Flask, look: Callable[..., View]) -> None:
    @app.get("/api/fleet")
    def fleet() -> Document:
        view = look()
        return view.summary() | {"inspections": view.inspections(), "outlook": view.outlook()}

    @app.get("/api/stations")
    def stations() -> Document:
        view = look()
        return view.heading() | {"stations": view.rows(view.ranked(*_filters()))}

    @app.get("/api/stations/<station>")
    def one_station(station: str) -> Document:
        return look(station).station()

    @app.get("/api/stations/<station>/events")
    def events(station: str) -> Document:
        before_seq = _whole_number("before_seq", _NO_LIMIT)
        return {"events": look(station).events(request.args.get("epoch"), before_seq, _EVENTS_A_REQUEST)}


def _admit(password: str | None) -> None:
    if password is None:
        # Another site can point its own name at 127.0.0.1, but the browser then sends that name.
        try:
            host = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
        except ValueError:
            host = ""
        if not is_loopback(host):
            abort(403, "Without a password in [web], the page is only served as localhost or 127.0.0.1.")
        return
    given = request.authorization
    secret = (given.password if given.type == "basic" else given.token) if given else None
    if not hmac.compare_digest((secret or "").encode(errors="replace"), password.encode(errors="replace")):
        abort(401, "Give the password, with any user name or as a bearer token.")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = 'Basic realm="spanwatch", charset="UTF-8"'
    return response


def _explain(error: HTTPException) -> tuple[Any, int]:
    if request.path.startswith("/api/"):
        return jsonify(error=error.description), error.code or 500
    return render_template("error.html", error=error), error.code or 500


def _explain_outage(_: OutageError) -> tuple[Any, int]:
    return _explain(ServiceUnavailable("The database cannot be read now, so no bridge's state is known."))


def _filters() -> tuple[str, str]:
    if (urgency := request.args.get("urgency", "")) not in ("", *URGENCIES):
        abort(400, f"urgency must be one of {', '.join(URGENCIES)}.")
    return request.args.get("q", "").strip(), urgency


def _whole_number(name: str, default: int) -> int:
    text = request.args.get(name, str(default))
    if not (text.isascii() and text.isdigit() and len(text) < 20):
        abort(400, f"{name} must be a whole number.")
    return min(int(text), _NO_LIMIT)


def _paged(items: list[_Item]) -> tuple[list[_Item], Document]:
    pages = max(math.ceil(len(items) / _PAGE), 1)
    page = min(max(_whole_number("page", 1), 1), pages)
    return items[(page - 1) * _PAGE : page * _PAGE], {"page": page, "pages": pages, "items": len(items)}
