"""Who may read the fleet's pages, who may act, and what a browser may do with them."""

import hmac
import uuid
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from flask import Response, abort, request
from itsdangerous import BadData, URLSafeTimedSerializer

from spanwatch.base.errors import InputError
from spanwatch.config.table import is_loopback
from spanwatch.fleet.config import FleetConfig, Operators
from spanwatch.mqtt.security import read_secret

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_TOKEN_HEADER = "X-Spanwatch-Token"
_SHORTEST_TOKEN = 16
_FORM_LIFE_S = 86400


@dataclass(frozen=True)
class Access:
    """The page's guards. The proxy in front signs people in, and shows by its token that it is the proxy."""

    password: str | None = field(default=None, repr=False)
    operators: Operators | None = None
    proxy_token: str = field(default="", repr=False)

    @staticmethod
    def of(config: FleetConfig) -> "Access":
        web, operators = config.web, config.operators
        password = read_secret("password", web.password_file, web.password_env, "[web]")
        if not operators:
            return Access(password)
        token = read_secret("token", operators.token_file, operators.token_env, "[operators]") or ""
        token = token.strip()  # as HTTP does with a header
        if len(token) < _SHORTEST_TOKEN or not (token.isascii() and token.isprintable()) or token == password:
            raise InputError(
                f"[operators]: the token must have at least {_SHORTEST_TOKEN} ASCII characters, and differ "
                "from the page's password. Make one with `openssl rand -hex 32`."
            )
        return Access(password, operators, token)

    def visitor(self) -> str | None:
        """The name of whoever the proxy has signed in for this request."""
        if not (self.operators and _is_equal(request.headers.get(_TOKEN_HEADER), self.proxy_token)):
            return None
        name = request.headers.get(self.operators.header, "")
        return (
            name.encode("latin-1").decode(errors="replace").strip() or None
        )  # WSGI reads headers as Latin-1

    def operator(self) -> str | None:
        """The visitor's name, if that is one of those who may act."""
        name = self.visitor()
        return name if self.operators and name in self.operators.names else None

    def check_reader(self) -> None:
        """Refuse a request unless it is signed in, has the password or, with none set, is for loopback."""
        if self.visitor():
            return
        if self.password is None:
            # Another site can point its own name at 127.0.0.1, but the browser then sends that name.
            try:
                host = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
            except ValueError:
                host = ""
            if not is_loopback(host):
                abort(403, "Without a password in [web], the page is only served as localhost or 127.0.0.1.")
            return
        given = request.authorization
        if not _is_equal(
            (given.password if given.type == "basic" else given.token) if given else None, self.password
        ):
            abort(401, "Give the password, with any user name or as a bearer token.")

    def check_operator(self) -> str:
        """The operator's name. It refuses anyone else, and a post that another site has caused."""
        if not self.operators:
            abort(403, "This page only reads, since the fleet's file has no [operators].")
        if not (name := self.operator()):
            who = self.visitor()
            abort(
                403, f"{who} is not among the names in [operators]." if who else "Sign in at the proxy first."
            )
        if request.method == "POST" and request.headers.get("Sec-Fetch-Site", "none") not in (
            "same-origin",
            "none",
        ):
            abort(403, "This request came from another site, and is refused.")
        return name

    def form_token(self, station: str) -> str:
        """A token for the forms of one page, which only this operator can post, and only to this station."""
        return self._signer(station).dumps(uuid.uuid4().hex)

    def check_form(self, station: str) -> str:
        """The id of the page whose form was posted. It refuses a form that no page has given out."""
        try:
            return str(self._signer(station).loads(request.form.get("token", ""), max_age=_FORM_LIFE_S))
        except BadData:
            abort(403, "This form is over a day old, or is not this page's. Load it again.")

    def _signer(self, station: str) -> URLSafeTimedSerializer:
        return URLSafeTimedSerializer(self.proxy_token, salt=f"{station}/{self.operator()}")


def _is_equal(given: str | None, secret: str) -> bool:
    return hmac.compare_digest((given or "").encode(errors="replace"), secret.encode(errors="replace"))


def add_security_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = 'Basic realm="spanwatch", charset="UTF-8"'
    return response
