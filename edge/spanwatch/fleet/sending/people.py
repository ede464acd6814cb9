"""Mail and chat, through Apprise."""

import logging
import re
import sys
from collections.abc import Sequence
from contextvars import ContextVar
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import requests
from apprise import Apprise, AppriseAsset, NotifyBase, NotifyFormat, NotifyType
from apprise.plugins.email import NotifyEmail

from spanwatch.base.errors import InputError
from spanwatch.config.table import is_loopback
from spanwatch.fleet.documents import WebhookPost
from spanwatch.fleet.sending.delivery import TIMEOUT_S, DeliveryError, breakdown, refusal
from spanwatch.fleet.sending.notice import TEST, Notice, notice_of

_BACKLOG = 10  # past so many, alerts share messages: services take about one a second, and people fewer
_LONGEST_DIGEST, _ROOM_FOR_A_TITLE = 7000, 100
_LOOK_ALIKES = str.maketrans("<>[]*`~", "\u2039\u203a()\u2217'\u223c")
# A mention, an address that would become a link, an HTML entity, and emphasis by underscores.
_ACTS_IN_CHAT = re.compile(r"@(?=\w)|:(?=//)|\bwww(?=\.)|&(?=#?\w+;)|\b_+|_+\b", re.IGNORECASE)

_failures = ContextVar[list[DeliveryError]]("failures")
"""What has gone wrong in this thread's present call of Apprise."""


class Messenger:
    """One of Apprise's services."""

    def __init__(self, service: NotifyBase, page_url: str | None) -> None:
        self._service = service
        self._page_url = page_url
        self._format = service.resolve_format(NotifyFormat.TEXT)

    def send(self, posts: Sequence[WebhookPost]) -> int:
        count, body = self._digest(posts) if len(posts) > _BACKLOG else (0, "")
        if count > 1:
            title = _digest_title(posts[:count])
        else:
            notice = notice_of(posts[0], self._page_url)
            count, title, body = 1, notice.title, self._text(notice)
        reset = _failures.set(failures := list[DeliveryError]())
        try:
            # Markdown is written here, as Apprise's escapes would show in Teams and break the link.
            given = NotifyFormat.MARKDOWN if self._format == NotifyFormat.MARKDOWN else NotifyFormat.TEXT
            if Apprise(self._service).notify(body, self._inert(title), _colour(posts[:count]), given):
                return count
        finally:
            _failures.reset(reset)
        raise failures[-1] if failures else DeliveryError("does not take the message")

    def _digest(self, posts: Sequence[WebhookPost]) -> tuple[int, str]:
        """How many of the posts fit into one message, and its text."""
        room, texts = min(self._service.body_maxlen - _ROOM_FOR_A_TITLE, _LONGEST_DIGEST), []
        for post in posts:
            notice = notice_of(post, self._page_url)
            text = self._text(notice, self._inert(notice.title))
            if (room := room - len(text) - 2) < 0:
                break
            texts.append(text)
        return len(texts), "\n\n".join(texts)

    def _text(self, notice: Notice, *heading: str) -> str:
        is_markdown = self._format == NotifyFormat.MARKDOWN
        lines = [*heading, f"What to do: {notice.advice}", self._inert(notice.story)]
        if link := notice.link:
            lines.append(f"[{link}]({link})" if is_markdown else link)
        return ("\n\n" if is_markdown else "\n").join(lines)

    def _inert(self, text: str) -> str:
        """A station's text, so that no chat takes it for markup. No way of escaping works in them all."""
        if isinstance(self._service, NotifyEmail):
            return text
        return _ACTS_IN_CHAT.sub(_broken_up, text.translate(_LOOK_ALIKES))


def _broken_up(found: re.Match[str]) -> str:
    return found[0].replace("_", "\uff3f") if "_" in found[0] else f"{found[0]}\u200b"


def _digest_title(posts: Sequence[WebhookPost]) -> str:
    stations = sorted({post["station"] for post in posts})
    where = ", ".join(stations) if len(stations) <= 3 else f"{len(stations)} stations"
    return f"{'Critical: ' * (_colour(posts) == NotifyType.FAILURE)}{len(posts)} alerts from {where}"


def _colour(posts: Sequence[WebhookPost]) -> NotifyType:
    raised = [post for post in posts if post["action"] in ("raised", "lowered") and post["kind"] != TEST]
    if any(post["severity"] == "critical" for post in raised):
        return NotifyType.FAILURE
    return NotifyType.WARNING if raised else NotifyType.INFO


def messengers(address: str, page_url: str | None, *, may_be_plain: bool) -> list[Messenger]:
    """The messenger for an address. Mail gets one for each recipient, so that a wrong one stops no other."""
    service = _service_at(address)
    if _is_exposed(service, address) and not may_be_plain:
        raise InputError(
            "its secrets would cross the network unencrypted. Use the scheme with TLS, such as mailtos:// "
            "for mailto://, or accept that with tls = false."
        )
    if not isinstance(service, NotifyEmail):
        return [Messenger(service, page_url)]
    if service.invalid_targets:
        raise InputError("a recipient in it is no mail address. Correct that.")
    found = []
    for target in [*service.targets, *((False, copy) for copy in sorted(service.cc | service.bcc))]:
        mail: Any = _service_at(address)
        mail.targets, mail.cc, mail.bcc = [target], set(), set()
        found.append(Messenger(mail, page_url))
    return found


def _service_at(address: str) -> NotifyBase:
    _watch_apprise()
    asset = AppriseAsset(
        app_id="spanwatch",
        app_desc="spanwatch",
        app_url="",
        image_url_mask="",
        image_url_logo="",
        async_mode=False,
        http_redirects=False,
        service_timeout=0,  # or it would send from a thread of its own
    )
    try:
        service = Apprise.instantiate(address, asset)
    except Exception:  # its text may quote the address
        service = None
    if service is None:
        raise InputError(
            "Apprise cannot use this address. Copy all of it, or write it as https://appriseit.com/services/ "
            "shows. Mail needs a sender, as in mailtos://user:password@host?from=a@b.example&to=c@d.example."
        )
    service.socket_connect_timeout = max(service.socket_connect_timeout, TIMEOUT_S)
    service.socket_read_timeout = max(service.socket_read_timeout, TIMEOUT_S)
    return service


def _is_exposed(service: NotifyBase, address: str) -> bool:
    """Whether a secret may go to another computer without TLS. A hosted service has no plain scheme."""
    if isinstance(service, NotifyEmail):
        return bool(service.secure_mode == "insecure" and service.password) and not is_loopback(
            service.smtp_host.strip("[]")
        )
    plain = [service.protocol] if isinstance(service.protocol, str) else service.protocol or ()
    is_plain = address.partition(":")[0].lower() in plain and not service.secure
    return is_plain and not is_loopback((service.host or "localhost").strip("[]"))


@cache
def _watch_apprise() -> None:
    """Have each failure noted, as Apprise tells only that there was one, and passes over `Retry-After`.

    Its log may quote addresses, and is dropped. It has no hook for requests, so their one way out is wrapped.
    """
    send = requests.adapters.HTTPAdapter.send

    def note_exception(_: logging.LogRecord) -> bool:
        if (failures := _failures.get(None)) == [] and (error := sys.exception()):
            failures.append(breakdown(error))
        return False

    def send_and_note(adapter: Any, request: Any, **options: Any) -> requests.Response:
        if (failures := _failures.get(None)) is None:
            return send(adapter, request, **options)
        if is_loopback(urlsplit(request.url).hostname or ""):
            options["proxies"] = {}
        answer = send(adapter, request, **options)
        if answer.status_code >= 300:
            failures.append(refusal(answer.status_code, *map(answer.headers.get, ["Retry-After", "Date"])))
        return answer

    requests.adapters.HTTPAdapter.send = send_and_note  # type: ignore[assignment, method-assign]
    logging.getLogger("apprise").setLevel(logging.DEBUG)
    logging.getLogger("apprise").addFilter(note_exception)
    logging.getLogger("urllib3").setLevel(logging.ERROR)  # its warnings quote the address too
