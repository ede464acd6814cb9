"""What all kinds of receiver share: their interface, their failures, and plain HTTP."""

import http.client
import json
import smtplib
import ssl
from base64 import b64encode
from collections.abc import Sequence
from contextlib import closing, suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Protocol
from urllib.parse import unquote, urlsplit

from spanwatch import __version__
from spanwatch.fleet.documents import WebhookPost

TIMEOUT_S = 10.0
LONGEST_WAIT_S = 900.0
"""The most of a `Retry-After` that is honoured, since an alarm may be waiting."""
_BODY_IS_REFUSED = 400, 413, 422


class DeliveryError(Exception):
    """A receiver has not taken a post. The text follows its name, and quotes nothing that may be secret."""

    def __init__(self, problem: str, *, is_the_bodys_fault: bool = False, retry_after_s: float = 0) -> None:
        super().__init__(problem)
        self.is_the_bodys_fault = is_the_bodys_fault
        self.retry_after_s = retry_after_s


class Sender(Protocol):
    """The way to one receiver."""

    def send(self, posts: Sequence[WebhookPost]) -> int:
        """Send the first post, or the first few as one, and return how many. Raises DeliveryError."""


def refusal(status: int, retry_after: str | None, date: str | None) -> DeliveryError:
    """The failure that an HTTP answer stands for, given its status and two of its headers."""
    wait_s = min(max(_wait_s((retry_after or "").strip(), date), 0), LONGEST_WAIT_S)
    return DeliveryError(
        f"answers {status}", is_the_bodys_fault=status in _BODY_IS_REFUSED, retry_after_s=wait_s
    )


def _wait_s(retry_after: str, date: str | None) -> float:
    """The wait that is asked for. A date is taken by the receiver's own clock, if it gives that."""
    if retry_after.isascii() and retry_after.replace(".", "", 1).isdigit():
        return float(retry_after)
    until = _http_date(retry_after)
    return (until - (_http_date(date) or datetime.now(UTC))).total_seconds() if until else 0


def _http_date(text: str | None) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(text or "")
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None


def breakdown(error: BaseException) -> DeliveryError:
    """The failure that an exception stands for. Its own text may hold the address, and is not used."""
    while not isinstance(error, smtplib.SMTPException) and (cause := error.__cause__ or error.__context__):
        error = cause
    match error:
        case ssl.SSLCertVerificationError():
            return DeliveryError(f"has a certificate that is not trusted ({error.verify_message})")
        case smtplib.SMTPAuthenticationError():
            return DeliveryError("refuses the user or the password")
        case smtplib.SMTPRecipientsRefused():
            return DeliveryError("refuses the recipient")
        case smtplib.SMTPNotSupportedError():
            return DeliveryError("does not offer STARTTLS, or takes no password")
        case smtplib.SMTPResponseException(smtp_code=code):
            is_for_good = isinstance(error, smtplib.SMTPDataError) and code >= 500
            return DeliveryError(f"answers {code}", is_the_bodys_fault=is_for_good)
        case OSError():
            return DeliveryError(f"cannot be reached ({error.strerror or type(error).__name__})")
    return DeliveryError(f"gives no proper answer ({type(error).__name__})")


class Endpoint:
    """An HTTP address with its credentials. A redirection could leak them, and is not followed."""

    def __init__(self, address: str, token: str | None) -> None:
        self._url = url = urlsplit(address)
        self._headers = {"Content-Type": "application/json", "User-Agent": f"spanwatch/{__version__}"}
        if token:
            self._headers["Authorization"] = f"Bearer {token}"
        elif url.username is not None:
            login = unquote(f"{url.username}:{url.password or ''}")
            self._headers["Authorization"] = f"Basic {b64encode(login.encode()).decode()}"

    def post(self, document: object) -> None:
        self._request("POST", "", json.dumps(document).encode())

    def get(self, query: str) -> bytes:
        return self._request("GET", query, None)

    def _request(self, method: str, query: str, body: bytes | None) -> bytes:
        url = self._url
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        query = "&".join(filter(None, [url.query, query]))
        try:
            with closing(kind(url.netloc.rpartition("@")[2], timeout=TIMEOUT_S)) as connection:
                connection.request(method, (url.path or "/") + (query and f"?{query}"), body, self._headers)
                with connection.getresponse() as answer:
                    if not 200 <= answer.status < 300:
                        raise refusal(answer.status, answer.headers["Retry-After"], answer.headers["Date"])
                    return answer.read() if method == "GET" else b""
        except (OSError, http.client.HTTPException) as error:
            raise breakdown(error) from None


class JsonWebhook(Endpoint):
    """A program that takes each post as it is."""

    def send(self, posts: Sequence[WebhookPost]) -> int:
        self.post(posts[0])
        return 1
