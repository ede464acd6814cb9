"""Who may read the fleet's pages, and what a browser may do with them."""

import hmac
from urllib.parse import urlsplit

from flask import Response, abort, request

from spanwatch.config.table import is_loopback

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def check_access(password: str | None) -> None:
    """Refuse the request unless it has the password or, if there is none, names a loopback host."""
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


def add_security_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = 'Basic realm="spanwatch", charset="UTF-8"'
    return response
